//! An image in at most 256 colours. A picture has a few, and the shades between them along its edges.

use std::cmp::Reverse;
use std::collections::HashMap;

pub type Colour = [u8; 3];

const MOST_COLOURS: usize = 256;
/// Colours whose channels differ by no more than this become one, if that leaves few enough.
const FIRST_TOLERANCE: u8 = 4;

pub struct Indexed {
    pub palette: Vec<Colour>,
    pub pixels: Vec<u8>,
}

pub fn indexed(pixels: &[Colour]) -> Indexed {
    let runs = || pixels.chunk_by(|a, b| a == b);
    let mut counts: HashMap<Colour, usize> = HashMap::new();
    for run in runs() {
        *counts.entry(run[0]).or_default() += run.len();
    }
    let mut colours: Vec<Colour> = counts.keys().copied().collect();
    colours.sort_unstable_by_key(|colour| (Reverse(counts[colour]), *colour));
    let palette = (FIRST_TOLERANCE..=u8::MAX)
        .find_map(|tolerance| palette(&colours, tolerance))
        .expect("at the last tolerance one colour stands for all");
    let nearest = |colour| (0..palette.len()).min_by_key(|&index| distance(palette[index], colour)).unwrap_or(0) as u8;
    let indices: HashMap<Colour, u8> = colours.iter().map(|&colour| (colour, nearest(colour))).collect();
    let mut pixels = Vec::with_capacity(pixels.len());
    for run in runs() {
        pixels.resize(pixels.len() + run.len(), indices[&run[0]]);
    }
    Indexed { palette, pixels }
}

fn distance(a: Colour, b: Colour) -> u8 {
    a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])).max(a[2].abs_diff(b[2]))
}

/// Each colour that is not near an earlier one; `None` if those are too many.
fn palette(colours: &[Colour], tolerance: u8) -> Option<Vec<Colour>> {
    let mut palette = Vec::new();
    for &colour in colours {
        if palette.iter().all(|&kept| distance(kept, colour) > tolerance) {
            if palette.len() == MOST_COLOURS {
                return None;
            }
            palette.push(colour);
        }
    }
    Some(palette)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_commonest_colour_stays_and_a_rare_one_stays_near() {
        let mut pixels: Vec<Colour> = (0..=255).flat_map(|k| [[k, k, k], [0, k / 2, k], [k, 0, 0]]).collect();
        pixels.push([0, 255, 0]);
        pixels.extend([[254, 254, 254]; 9]);
        let Indexed { palette, pixels: indices } = indexed(&pixels);
        let shown: Vec<Colour> = indices.iter().map(|&index| palette[usize::from(index)]).collect();
        assert_eq!((shown.len(), shown.last()), (pixels.len(), pixels.last()));
        assert!(shown.iter().zip(&pixels).all(|(&a, &b)| distance(a, b) <= FIRST_TOLERANCE));
    }
}
