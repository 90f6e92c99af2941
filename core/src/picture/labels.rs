//! Typeset lines on a page: titles, captions and legends.

use super::scene::{Anchor, PALETTE, Pixel, Shape};
use super::text::setting::Setting;
use super::text::{self, Atom};

/// The least height of a line, and the least room between two.
const LINE: f64 = 18.0;
const LEADING: f64 = 4.0;
const LEGEND_SIZE: f64 = 12.0;
/// Where the text of a legend starts, and how wide it may be.
const INDENT: f64 = 30.0;
const WIDEST_LEGEND: f64 = 400.0;

/// Lines one below the other, from the origin down.
#[derive(Default)]
pub struct Block {
    pub shapes: Vec<Shape>,
    pub size: Pixel,
}

impl Block {
    /// Text that is centred in a width, and broken to fit it.
    pub fn centred(text: &str, size: f64, width: f64) -> Self {
        let mut block = Self::default();
        for line in text::broken(&text::read(text), size, width - 12.0) {
            block.add(line, width / 2.0, size, Anchor::Middle);
        }
        block
    }

    /// A stroke of each colour, with the beginning of its label.
    pub fn legend(labels: &[String]) -> Self {
        let mut block = Self::default();
        for (label, &colour) in labels.iter().zip(PALETTE.iter().cycle()) {
            let mut lines = text::broken(&text::read(label), LEGEND_SIZE, WIDEST_LEGEND).into_iter();
            let mut line = lines.next().unwrap_or_default();
            if lines.next().is_some() {
                line.extend([' ', '…'].map(Atom::Prose));
            }
            let y = block.add(line, INDENT, LEGEND_SIZE, Anchor::Start) - 4.0;
            block.shapes.push(Shape::line(&[[0.0, y], [INDENT - 8.0, y]], colour, 2.0));
        }
        block
    }

    pub fn at(self, corner: Pixel) -> impl Iterator<Item = Shape> {
        self.shapes.into_iter().map(move |shape| shape.shifted(corner))
    }

    /// Returns the baseline.
    fn add(&mut self, atoms: Vec<Atom>, x: f64, size: f64, anchor: Anchor) -> f64 {
        let Setting { width, ascent, descent, .. } = Setting::new(&atoms, size);
        let height = (ascent + descent + LEADING).max(LINE).ceil();
        let baseline = (self.size[1] + (height + ascent - descent) / 2.0).round();
        self.shapes.push(match text::as_prose(&atoms) {
            Some(prose) => Shape::text([x, baseline], &prose, size, anchor),
            None => Shape::Typeset { at: [x, baseline], atoms, size, anchor },
        });
        self.size = [self.size[0].max(x + (1.0 - anchor.share()) * width + 4.0), self.size[1] + height];
        baseline
    }
}
