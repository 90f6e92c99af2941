//! Notes on the characters of a picture that a format cannot show.

use std::collections::BTreeSet;

use curvetop_core::Picture;

use super::raster;

/// How many characters a note names.
const MOST_NAMED: usize = 8;

/// For the format that the ending of a file names. An SVG is set in the fonts of its viewer, and gets none.
pub fn notes(picture: &Picture, ending: &str) -> Vec<String> {
    let (lacking, lacker, outcome): (BTreeSet<char>, _, _) = match ending {
        "png" | "pdf" => (
            picture.svg().chars().filter(|&c| !raster::has_glyph(c)).collect(),
            "The built-in font",
            "PNG and PDF show a box instead; SVG uses the fonts of its viewer",
        ),
        "tex" => (
            picture.beyond_pdflatex().into_iter().collect(),
            "pdflatex",
            "it prints a boxed ? instead; XeLaTeX and LuaLaTeX use the font of the document",
        ),
        _ => return Vec::new(),
    };
    if lacking.is_empty() {
        return Vec::new();
    }
    let named: Vec<String> = lacking.iter().take(MOST_NAMED).map(|&c| format!("{c} (U+{:04X})", c as u32)).collect();
    let others =
        if lacking.len() > MOST_NAMED { format!(" and {} more", lacking.len() - MOST_NAMED) } else { String::new() };
    vec![format!("{lacker} lacks {}{others}, so {outcome}.", named.join(", "))]
}
