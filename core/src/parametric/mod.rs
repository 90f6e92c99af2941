//! Curves given as images of the line (Alcázar and Díaz-Toca 2010) or of a Weierstrass curve
//! (Alcázar, Caravantes, Díaz-Toca and Tsigaridas 2020), in the plane and in space, whole or in
//! arcs. No implicit equation is used.
//!
//! The parameter curve is cut into arcs on which x is monotone and that meet no other arc, even in
//! the projection along z. The images of the cuts are the events, and a sweep orders them.

pub mod arc;
mod columns;
mod crossings;
mod cuts;
pub mod events;
pub mod function;
mod harmonics;
pub mod map;
mod meet;
pub mod pairs;
mod piece;
pub mod place;
pub mod proper;
pub mod sheet;
#[cfg(test)]
pub mod tests;

use crate::sweep::frame::Frame;
pub use columns::Swept;
use cuts::Skeleton;
use events::Assembly;
pub use meet::Method;
pub use piece::Piece;

/// Several pieces are given up after their pairs were infinite in this many frames.
const MOST_FAILURES: usize = 12;

/// The sweep of birational pieces, of which no two rational ones lie on one curve. `None` if the
/// search is given up, as it is when two others do.
///
/// Distinct curves have distinct and birational projections in a general frame, and x is finite
/// wherever they are, so such a frame suits.
pub fn sweep(pieces: &[Piece], method: Method) -> Option<Swept> {
    let conjugates = meet::known_conjugates(pieces, method);
    let are_distinct = pieces.len() == 1 || pieces.iter().all(|piece| piece.map.is_rational());
    let mut failures = 0;
    for frame in Frame::sequence(pieces[0].map.dimension()) {
        let framed = in_frame(pieces, &frame);
        if !framed.iter().all(|piece| piece.suits(&frame)) {
            continue;
        }
        if let Some(skeleton) = Skeleton::new(framed).with_crossings(method, &conjugates) {
            return Some(columns::sweep(skeleton, frame));
        }
        failures += 1;
        if failures == MOST_FAILURES && !are_distinct {
            break;
        }
    }
    None
}

/// The arcs on which x is monotone, and their ends, with no regard to where they cross. The maps
/// need not be birational, but none may have a constant x in this frame.
pub fn monotone_arcs(pieces: &[Piece], frame: &Frame) -> Assembly {
    events::assemble(&Skeleton::new(in_frame(pieces, frame)))
}

fn in_frame(pieces: &[Piece], frame: &Frame) -> Vec<Piece> {
    pieces.iter().map(|piece| Piece { map: piece.map.in_frame(frame), ..piece.clone() }).collect()
}
