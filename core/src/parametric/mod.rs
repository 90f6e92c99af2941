//! Curves given as images of the line (Alcázar and Díaz-Toca 2010) or of a Weierstrass curve
//! (Alcázar, Caravantes, Díaz-Toca and Tsigaridas 2020), in the plane and in space, whole or in
//! arcs. No implicit equation is used.
//!
//! The parameter curve is cut into arcs on which x is monotone and that meet no other arc, even in
//! the projection along z. The images of the cuts are the events, and a sweep orders them.

mod arc;
mod columns;
mod cuts;
mod events;
pub mod function;
pub mod map;
pub mod pairs;
mod place;
pub mod proper;
pub mod range;
mod singular;

use crate::algebra::number::{Number, same_point};
use crate::algebra::roots::real_roots;
use crate::flint::Poly;
use crate::sweep::frame::Frame;
use crate::sweep::{Point, Sweep};
use cuts::Skeleton;
use function::Function;
use map::Map;
use place::{Place, Places};
use range::Cover;

/// A map, with the parts of its image that belong to the curve.
#[derive(Clone)]
pub struct Piece {
    pub map: Map,
    pub covers: Vec<Cover>,
}

impl Piece {
    /// Whether the whole algebraic curve is meant.
    pub fn is_whole(&self) -> bool {
        self.covers.iter().any(|cover| cover.range.is_none())
    }

    /// Whether a real place that belongs to the piece gives this point.
    pub fn reaches(&self, point: &[Number]) -> bool {
        let common = self.map.coordinates.iter().zip(point).fold(Poly::zero(), |gcd, (f, c)| gcd.gcd(&f.preimages(c)));
        let gives_point = |t: &Option<Number>| self.points_over(t.as_ref()).iter().any(|own| same_point(own, point));
        let mut parameters = real_roots(&common).into_iter().map(Some).chain([None]).filter(gives_point);
        parameters.any(|t| self.is_whole() || self.covers.iter().any(|cover| !cover.parameters(t.as_ref()).is_empty()))
    }

    /// The points at which the covered part may stop.
    pub fn stops(&self) -> Vec<Point> {
        self.covers
            .iter()
            .flat_map(Cover::cuts)
            .map(Some)
            .chain([None])
            .flat_map(|t| self.points_over(t.as_ref()))
            .collect()
    }

    fn points_over(&self, t: Option<&Number>) -> Vec<Point> {
        let places = Places::over(&self.map, t);
        places.all.iter().filter(|_| places.are_real).filter_map(Place::point).collect()
    }
}

/// Several pieces are given up after this many frames: two of them may lie on one curve.
const MOST_FRAMES: usize = 40;

/// The sweep of birational pieces. `None` if two share a curve and are not both rational.
pub fn sweep(pieces: &[Piece]) -> Option<Sweep> {
    let pieces = merged(pieces);
    let frames =
        if pieces.len() == 1 || pieces.iter().all(|piece| piece.map.is_rational()) { usize::MAX } else { MOST_FRAMES };
    Frame::sequence(pieces[0].map.coordinates.len()).take(frames).find_map(|frame| {
        let framed: Vec<Piece> = pieces
            .iter()
            .map(|piece| Piece { map: piece.map.in_frame(&frame), covers: piece.covers.clone() })
            .collect();
        Some(columns::sweep(Skeleton::new(framed, frame.is_identity())?, frame))
    })
}

/// Pieces of one algebraic curve become one piece with several covers.
fn merged(pieces: &[Piece]) -> Vec<Piece> {
    let mut distinct: Vec<Piece> = Vec::new();
    for piece in pieces {
        let same = distinct
            .iter_mut()
            .filter(|known| known.map.is_rational() && piece.map.is_rational())
            .find_map(|known| Some((proper::reparametrization(&known.map, &piece.map)?, known)));
        let moved =
            |change: &Function, cover: &Cover| Cover::new(change.after(&cover.inner), cover.range.clone(), cover.owner);
        match same {
            Some((change, known)) => known.covers.extend(piece.covers.iter().map(|cover| moved(&change, cover))),
            None => distinct.push(piece.clone()),
        }
    }
    distinct
}
