//! Space curves given by equations, after Cheng, Jin, Pouget, Wen and Zhang (2024): shear, sweep
//! one projection, and lift it with the help of a second. Where the paper takes worst-case bounds
//! to make a frame generic, each frame is checked after the fact instead.

mod lift;
pub mod lone;
mod merge;
mod screen;
pub mod shadow;

use crate::sweep::Sweep;
use crate::sweep::frame::Frame;
use shadow::{Source, View};

/// The precision at which the first frame is given up, and that which none exceeds.
const FIRST_BITS: u32 = 1 << 10;
const LAST_BITS: u32 = 1 << 26;

/// The degree of the number fields that a frame may need rises with its precision. It affects speed alone.
const BITS_PER_DEGREE: u32 = 512;

/// The sweep of the union of the sources, in a frame that `suits`, which a general frame must.
pub fn sweep(sources: &[Source], suits: impl Fn(&Frame) -> bool) -> Sweep {
    // A general frame fails only for want of precision or degree, so each gets more than the last.
    let mut most_bits = FIRST_BITS;
    View::sequence(sources).first(|view| {
        if !suits(&view.frame) {
            return None;
        }
        let swept = in_view(&view, most_bits);
        most_bits = (2 * most_bits).min(LAST_BITS);
        swept
    })
}

/// `None` if the view does not suit, as far as `most_bits` of precision show.
fn in_view(view: &View, most_bits: u32) -> Option<Sweep> {
    let points = lone::real_points(view, (most_bits / BITS_PER_DEGREE) as usize)?;
    let members = view.members.iter().map(|member| lift::lift(member, most_bits)).collect::<Option<_>>()?;
    let frame = view.frame.clone().sheared(2, 1, 1);
    Some(Sweep {
        shadows: view.shadows.iter().cloned().map(Into::into).collect(),
        ..merge::sweep(frame, members, points)
    })
}
