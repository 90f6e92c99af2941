//! PNG and PDF from a picture's SVG. The one typeface is built in, so they are the same everywhere.

use std::sync::{Arc, LazyLock, OnceLock};

use curvetop_core::Picture;
use resvg::{tiny_skia, usvg};

use super::palette::{Colour, Indexed, indexed};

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

/// A picture whose text has been set.
pub struct Drawing {
    tree: usvg::Tree,
    size: [u32; 2],
    has_italics: bool,
}

impl Drawing {
    pub fn new(picture: &Picture) -> Result<Self, String> {
        let svg = picture.svg();
        Ok(Self { tree: tree(&svg)?, size: picture.size(), has_italics: svg.contains("font-style=") })
    }

    pub fn png(&self) -> Result<Vec<u8>, String> {
        self.encoded(self.pixels()?.as_flattened(), None)
    }

    /// With a palette, for a notebook, which saves every picture.
    pub fn small_png(&self) -> Result<Vec<u8>, String> {
        let Indexed { palette, pixels } = indexed(&self.pixels()?);
        self.encoded(&pixels, Some(&palette))
    }

    /// A picture is opaque.
    fn pixels(&self) -> Result<Vec<Colour>, String> {
        let [width, height] = self.size.map(|side| side * SHARPNESS);
        let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or("the picture is too large for a PNG")?;
        let scale = tiny_skia::Transform::from_scale(SHARPNESS as f32, SHARPNESS as f32);
        resvg::render(&self.tree, scale, &mut pixels.as_mut());
        Ok(pixels.data().as_chunks::<4>().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect())
    }

    fn encoded(&self, data: &[u8], palette: Option<&[Colour]>) -> Result<Vec<u8>, String> {
        let [width, height] = self.size.map(|side| side * SHARPNESS);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(if palette.is_some() { png::ColorType::Indexed } else { png::ColorType::Rgb });
        if let Some(palette) = palette {
            encoder.set_palette(palette.as_flattened());
        }
        // A picture is mostly blank, so plain rows compress best.
        encoder.set_filter(png::FilterType::NoFilter);
        encoder.set_compression(png::Compression::Default);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(data))
            .map_err(|error| error.to_string())?;
        Ok(bytes)
    }

    pub fn pdf(&self) -> Result<Vec<u8>, String> {
        // svg2pdf embeds two fonts in an order that changes from run to run, so then it gets outlines.
        let options = svg2pdf::ConversionOptions { embed_text: !self.has_italics, ..Default::default() };
        svg2pdf::to_pdf(&self.tree, options, svg2pdf::PageOptions { dpi: 96.0 }).map_err(|error| error.to_string())
    }
}
