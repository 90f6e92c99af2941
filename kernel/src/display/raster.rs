//! PNG and PDF from a picture's SVG. The one typeface is built in, so they are the same everywhere.

use std::sync::{Arc, LazyLock, OnceLock};

use curvetop_core::Picture;
use resvg::{tiny_skia, usvg};

/// Device pixels for each pixel of a picture.
const SHARPNESS: u32 = 2;

pub fn has_glyph(c: char) -> bool {
    static FACE: LazyLock<ttf_parser::Face> =
        LazyLock::new(|| ttf_parser::Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is sound"));
    c.is_ascii() || c.is_whitespace() || FACE.glyph_index(c).is_some()
}

fn tree(svg: &str) -> Result<usvg::Tree, String> {
    static FONTS: OnceLock<Arc<usvg::fontdb::Database>> = OnceLock::new();
    let fonts = FONTS.get_or_init(|| {
        let mut fonts = usvg::fontdb::Database::new();
        for font in [dejavu::sans::regular(), dejavu::sans::oblique()] {
            fonts.load_font_source(usvg::fontdb::Source::Binary(Arc::new(font)));
        }
        Arc::new(fonts)
    });
    usvg::Tree::from_str(svg, &usvg::Options { fontdb: fonts.clone(), ..Default::default() })
        .map_err(|error| error.to_string())
}

pub fn png(picture: &Picture) -> Result<Vec<u8>, String> {
    let [width, height] = picture.size().map(|side| side * SHARPNESS);
    let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or("the picture is too large for a PNG")?;
    resvg::render(
        &tree(&picture.svg())?,
        tiny_skia::Transform::from_scale(SHARPNESS as f32, SHARPNESS as f32),
        &mut pixels.as_mut(),
    );
    // A picture is opaque and mostly blank, so plain rows of RGB compress best.
    let colours: Vec<u8> = pixels.data().as_chunks::<4>().0.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::FilterType::NoFilter);
    encoder.set_compression(png::Compression::Default);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&colours))
        .map_err(|error| error.to_string())?;
    Ok(bytes)
}

pub fn pdf(picture: &Picture) -> Result<Vec<u8>, String> {
    svg2pdf::to_pdf(&tree(&picture.svg())?, svg2pdf::ConversionOptions::default(), svg2pdf::PageOptions { dpi: 96.0 })
        .map_err(|error| error.to_string())
}
