//! The image of a cut in one frame of space, as arcs on which x is monotone.

use std::sync::Arc;

use super::source::{Source, divided};
use super::span::{BITS, Span, Station, Track, balls};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::frame::Frame;
use crate::sweep::{Describe, Link, Point, Site};

/// A site of the parameters.
pub struct Joint {
    pub station: Station,
    pub singular: Option<Describe>,
    pub is_missing: bool,
    /// Whether x may be stationary there, where Newton's method would not find it.
    is_critical: bool,
    /// The pieces whose images lie on its left, and on its right.
    pieces: [Vec<usize>; 2],
}

impl Joint {
    fn new(track: &Track, site: &Site) -> Self {
        let Site { at, singular, is_missing, .. } = site.clone();
        let is_critical = singular.is_some() || track.heading(&balls(&at, BITS), Y, BITS)[X].may_be_zero();
        Self { station: track.station(at.to_vec()), singular, is_missing, is_critical, pieces: Default::default() }
    }

    /// Whether a chain passes through it.
    pub fn is_plain(&self) -> bool {
        !self.is_critical && !self.is_missing && self.pieces.iter().all(|side| side.len() == 1)
    }

    /// Whether its image is to be marked just as it is itself, which may fail where the map is critical.
    fn is_regular(&self, track: &Track) -> bool {
        let cell = balls(&self.station.at, BITS);
        let has_tangent = || !track.heading(&cell, Y, BITS).iter().all(Ball::may_be_zero);
        self.pieces.iter().map(Vec::len).sum::<usize>() < 2 || track.is_injective(&cell) || has_tangent()
    }
}

/// A strand of the parameters.
struct Piece {
    span: Arc<Span>,
    /// The joint at its right end.
    last: usize,
}

pub struct Chain {
    /// Ascending in x.
    pub spans: Arc<[Arc<Span>]>,
    /// The joints at its left and right end.
    pub ends: [usize; 2],
}

pub struct Chains {
    pub track: Arc<Track>,
    pub joints: Vec<Joint>,
    pub all: Vec<Chain>,
}

impl Chains {
    /// `None` if x is constant on a component, or if the image may have a singular point at a smooth joint.
    /// Inside a strand x is not stationary, so there the image is smooth.
    pub fn new(source: &Source, frame: &Frame) -> Option<Self> {
        let map = source.map.in_frame(frame);
        let rates = [X, Y].map(|axis| map.rate_along(&source.f, axis));
        if !map.field.gcd(&source.f, &rates[X]).is_number() {
            return None;
        }
        let sweep = divided(source.sweep.clone(), &source.f, &rates, &map);
        let track = Arc::new(Track::new(sweep, &source.f, map));
        let mut joints: Vec<Joint> = track.sweep.sites().map(|(_, _, site)| Joint::new(&track, site)).collect();
        progress::map("mapping the sites", &joints, |joint| drop(balls(&joint.station.image, BITS)));
        let pieces = attach_pieces(&track, &mut joints);
        if !joints.iter().all(|joint| joint.is_regular(&track)) {
            return None;
        }
        Some(Self { all: chains(&joints, &pieces), track, joints })
    }

    pub fn point(&self, chain: usize, x: &Number) -> Point {
        self.track.point(&self.all[chain].spans, x)
    }

    /// Those whose end on this side is a joint.
    pub fn ending_in(&self, joint: usize, side: Side) -> Vec<usize> {
        (0..self.all.len()).filter(|&chain| self.all[chain].ends[side] == joint).collect()
    }
}

/// One piece for each strand. The joints, which are in the order of the sites, are told of theirs.
fn attach_pieces(track: &Track, joints: &mut [Joint]) -> Vec<Piece> {
    let mut first_joints = vec![0];
    for (k, column) in track.sweep.columns.iter().enumerate() {
        first_joints.push(first_joints[k] + column.sites.len());
    }
    let mut pieces = Vec::new();
    for (k, strip) in track.sweep.strips.iter().enumerate() {
        for (index, strand) in strip.strands.iter().enumerate() {
            let [Link::Site(from), Link::Site(to)] = strand.links else { unreachable!("the parameters are bounded") };
            let (from, to) = (first_joints[k - 1] + from, first_joints[k] + to);
            let span = Span::new(k, index, [from, to].map(|joint| joints[joint].station.clone()));
            let (left, right) = if span.is_rising { (from, to) } else { (to, from) };
            joints[left].pieces[Side::Right].push(pieces.len());
            joints[right].pieces[Side::Left].push(pieces.len());
            pieces.push(Piece { span: Arc::new(span), last: right });
        }
    }
    pieces
}

/// Each ends, since x rises along it.
fn chains(joints: &[Joint], pieces: &[Piece]) -> Vec<Chain> {
    let mut chains = Vec::new();
    for (first, joint) in joints.iter().enumerate().filter(|(_, joint)| !joint.is_plain()) {
        for mut piece in joint.pieces[Side::Right].iter().map(|&index| &pieces[index]) {
            let mut spans = vec![piece.span.clone()];
            while joints[piece.last].is_plain() {
                piece = &pieces[joints[piece.last].pieces[Side::Right][0]];
                spans.push(piece.span.clone());
            }
            chains.push(Chain { spans: spans.into(), ends: [first, piece.last] });
        }
    }
    chains
}
