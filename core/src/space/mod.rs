//! Space curves given by equations, after Cheng, Jin, Pouget, Wen and Zhang (2024): shear, sweep
//! one projection, and lift it with the help of a second. Where the paper takes worst-case bounds
//! to make a frame generic, each frame is checked after the fact instead.

mod lift;
pub mod lone;
pub mod shadow;

use crate::flint::Poly;
use crate::sweep::Sweep;
use crate::sweep::frame::Frame;
use shadow::{Source, View};

/// The sweep of the union of the sources, with columns also at the roots of `extra` in its frame.
pub fn sweep(sources: &[Source], extra: impl Fn(&Frame) -> Vec<Poly>) -> Sweep {
    // A frame may fail for want of precision alone, so each gets more than the last.
    let swept = View::sequence(sources).zip(0..).find_map(|(view, tried): (View, u32)| {
        let extra = extra(&view.frame);
        lift::sweep(view, extra, 1024 << tried.min(16))
    });
    swept.expect("the frames do not end")
}
