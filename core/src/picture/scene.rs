//! Shapes on a page, and how they are written as SVG and as TikZ. The origin is at the top left.

mod svg;
mod tikz;

pub use svg::to_svg;
pub use tikz::to_tikz;

use super::text::{Atom, latex};

pub type Pixel = [f64; 2];
pub type Colour = u32;

pub const INK: Colour = 0x22_22_22;
pub const GREY: Colour = 0x8c_8c_8c;
pub const FAINT: Colour = 0xe6_e6_e6;
pub const PAPER: Colour = 0xff_ff_ff;

/// Okabe and Ito's colours for colour-blind readers, less yellow and black.
pub const PALETTE: [Colour; 6] = [0x00_72_b2, 0xd5_5e_00, 0x00_9e_73, 0xcc_79_a7, 0xe6_9f_00, 0x56_b4_e9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// How much of a text lies before its anchor.
    pub fn share(self) -> f64 {
        [0.0, 0.5, 1.0][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Shape {
    Lines {
        runs: Vec<Vec<Pixel>>,
        colour: Colour,
        width: f64,
    },
    /// Filled as one, so that no seam shows between rings that touch.
    Area {
        rings: Vec<Vec<Pixel>>,
        fill: Colour,
    },
    Circle {
        centre: Pixel,
        radius: f64,
        fill: Option<Colour>,
        outline: Colour,
    },
    /// `at` is on the baseline.
    Text {
        at: Pixel,
        text: String,
        size: f64,
        anchor: Anchor,
    },
    /// Text with formulas in it.
    Typeset {
        at: Pixel,
        atoms: Vec<Atom>,
        size: f64,
        anchor: Anchor,
    },
}

impl Shape {
    pub fn line(points: &[Pixel], colour: Colour, width: f64) -> Self {
        Self::Lines { runs: vec![points.to_vec()], colour, width }
    }

    /// Control characters, which XML forbids, become spaces.
    pub fn text(at: Pixel, text: &str, size: f64, anchor: Anchor) -> Self {
        Self::Text {
            at,
            text: text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " "),
            size,
            anchor,
        }
    }

    pub fn shifted(mut self, by: Pixel) -> Self {
        let points: Vec<&mut Pixel> = match &mut self {
            Self::Lines { runs: all, .. } | Self::Area { rings: all, .. } => all.iter_mut().flatten().collect(),
            Self::Circle { centre: at, .. } | Self::Text { at, .. } | Self::Typeset { at, .. } => vec![at],
        };
        points.into_iter().for_each(|p| *p = [p[0] + by[0], p[1] + by[1]]);
        self
    }

    /// Its text, which is empty for a shape that has none.
    pub fn latex(&self) -> latex::Latex {
        match self {
            Self::Text { text, .. } => latex::written(&text.chars().map(Atom::Prose).collect::<Vec<_>>()),
            Self::Typeset { atoms, .. } => latex::written(atoms),
            _ => latex::Latex::default(),
        }
    }
}

/// An estimate that is rather too wide than too narrow.
pub fn text_width(text: &str, size: f64) -> f64 {
    0.58 * size * text.chars().count() as f64
}

/// To a tenth of a pixel.
fn short(x: f64) -> f64 {
    (x * 10.0).round() / 10.0 + 0.0
}
