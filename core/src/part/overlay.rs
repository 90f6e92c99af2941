//! Laying every part over one sweep of all the carriers.
//!
//! A point that is known to be on the carriers is found among the strands or sites by enclosures
//! alone, since they rule out all the others.

mod carriers;
mod holders;

use std::sync::Arc;

use super::standing::Standing;
use super::zeros::{GuardPoint, Zeros};
use super::{Image, Part, carrier};
use crate::algebra::lazy::survivor;
use crate::algebra::number::Number;
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::parametric::events::Assembly;
use crate::parametric::place::Places;
use crate::parametric::{self, Piece};
use crate::sweep::frame::Frame;
use crate::sweep::{Point, Site, Sweep};
use carriers::Carriers;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SiteId {
    pub column: usize,
    pub index: usize,
}

/// A part whose carrier has a strand.
#[derive(Clone, Copy)]
pub struct Holder {
    pub part: usize,
    pub standing: Standing,
    /// For an image, the arc that runs along the strand.
    pub arc: Option<usize>,
}

/// A site at which a guard of some part vanishes.
pub struct GuardSite {
    pub guard: usize,
    pub site: SiteId,
}

pub struct Overlay {
    /// The images come first, so that the index of a piece is that of its part.
    pub parts: Vec<Part>,
    pub images: Arc<Vec<Image>>,
    /// Of the carriers.
    pub field: RealField,
    carriers: Carriers,
    pub sweep: Sweep,
    /// All the real arcs of the images' carriers.
    pub assembly: Assembly,
    /// The site of each of its events but the asymptotes.
    pub event_sites: Vec<Option<SiteId>>,
    /// For each part.
    pub guard_sites: Vec<Vec<GuardSite>>,
    /// For each strand of each strip.
    pub holders: Vec<Vec<Vec<Holder>>>,
}

/// Parts with the points at which their guards vanish, which no frame changes.
pub struct Guarded {
    dimension: usize,
    /// The images come first.
    pub parts: Vec<Part>,
    images: Arc<Vec<Image>>,
    guard_points: Vec<Vec<GuardPoint>>,
}

impl Guarded {
    pub fn new(dimension: usize, images: Arc<Vec<Image>>, mut zeros: Vec<Zeros>) -> Self {
        let mut guard_points: Vec<Vec<GuardPoint>> = images.iter().map(|_| Vec::new()).collect();
        for part in &mut zeros {
            let points = part.guard_points();
            if points.is_empty() && part.test().is_none() {
                part.guards.clear();
            }
            guard_points.push(points);
        }
        let parts = images.iter().cloned().map(Part::Image).chain(zeros.into_iter().map(Part::Zeros)).collect();
        Self { dimension, parts, images, guard_points }
    }
}

impl Overlay {
    /// With a column through each of the `marks` too, in a frame that `is_allowed`, which a general one must be.
    pub fn new(guarded: &Guarded, marks: &[Point], is_allowed: impl Fn(&Frame) -> bool) -> Self {
        let (dimension, parts, images) = (guarded.dimension, guarded.parts.clone(), guarded.images.clone());
        let pieces: Vec<Piece> = images.iter().map(|image| Piece { test: None, ..image.piece() }).collect();
        let (ends, field) = (transcendental_points(&pieces), Part::common_field(dimension, &parts));
        let sweep = carrier::sweep(dimension, &parts, &field, |frame| is_allowed(frame) && suits(frame, &parts, &ends));
        let assembly = parametric::monotone_arcs(&pieces, &sweep.frame);

        let guards: Vec<Point> =
            guarded.guard_points.iter().flatten().map(|point| sweep.frame.framed(&point.at)).collect();
        let marks: Vec<Point> = marks.iter().map(|point| sweep.frame.framed(point)).collect();
        let events = assembly.events.iter().map(|event| &event.at);
        let xs: Vec<Number> = events.chain(&guards).chain(&marks).map(|at| at[0].clone()).collect();
        let (sweep, columns) = sweep.split(&xs);

        let (event_columns, guard_columns) = columns.split_at(assembly.events.len());
        let event_sites = (assembly.events.iter().zip(event_columns))
            .map(|(event, &column)| (!event.is_asymptote()).then(|| site_in(&sweep, column, &event.at)))
            .collect();
        let mut sites = guards.iter().zip(guard_columns).map(|(at, &column)| site_in(&sweep, column, at));
        let mut guard_sites = Vec::new();
        for points in &guarded.guard_points {
            guard_sites.push(
                points.iter().zip(&mut sites).map(|(point, site)| GuardSite { guard: point.guard, site }).collect(),
            );
        }
        let carriers = Carriers::new(&parts, &field, &sweep.frame);
        let mut overlay =
            Self { parts, images, field, carriers, sweep, assembly, event_sites, guard_sites, holders: Vec::new() };
        overlay.holders = overlay.find_holders(event_columns);
        overlay
    }

    pub fn site(&self, id: SiteId) -> &Site {
        &self.sweep.columns[id.column].sites[id.index]
    }

    pub fn site_ids(&self) -> impl Iterator<Item = SiteId> {
        let columns = self.sweep.columns.iter().enumerate();
        columns.flat_map(|(column, of_column)| (0..of_column.sites.len()).map(move |index| SiteId { column, index }))
    }

    /// The indices of a part's guards that vanish at a site.
    pub fn guards_at(&self, part: usize, id: SiteId) -> impl Iterator<Item = usize> {
        self.guard_sites[part].iter().filter(move |guard| guard.site == id).map(|guard| guard.guard)
    }

    /// Whether a site is on the carrier of a part that is given by equations.
    pub fn is_on_carrier(&self, part: usize, id: SiteId) -> bool {
        let mut holders = self.sweep.arms_at(id.column, id.index).flat_map(|arm| &self.holders[arm.strip][arm.strand]);
        holders.any(|holder| holder.part == part)
            || !self.carriers.through(&self.site(id).at, |other| other == part, self.parts.len() == 1).is_empty()
    }

    /// The site of a point, in the frame's coordinates, that is known to be one.
    pub fn site_at(&self, at: &Point) -> SiteId {
        let columns = &self.sweep.columns;
        site_in(&self.sweep, survivor(columns.len(), |k, bits| may_be(&columns[k].edges[..1], at, bits)), at)
    }
}

fn may_be(a: &[Number], b: &[Number], bits: u32) -> bool {
    a.iter().zip(b).all(|(a, b)| a.ball(bits).overlaps(&b.ball(bits)))
}

/// The site of a point of the carriers that is known to lie in this column.
fn site_in(sweep: &Sweep, column: usize, at: &Point) -> SiteId {
    let sites = &sweep.columns[column].sites;
    SiteId { column, index: survivor(sites.len(), |i, bits| may_be(&sites[i].at[1..], &at[1..], bits)) }
}

/// A sweep holds a vertical line whole or not at all, and cannot prove two transcendental x equal.
/// Each line, and each pair of points, rules out only the frames whose x is constant along it.
fn suits(frame: &Frame, parts: &[Part], transcendental: &[Point]) -> bool {
    let is_confused = |i: usize| transcendental[..i].iter().any(|other| are_confused(frame, &transcendental[i], other));
    !parts.iter().any(|part| may_cut_a_vertical_line(frame, part)) && !(0..transcendental.len()).any(is_confused)
}

fn may_cut_a_vertical_line(frame: &Frame, part: &Part) -> bool {
    match part {
        Part::Image(image) => image.map.in_frame(frame).coordinates[0].degree() == 0,
        Part::Zeros(zeros) if zeros.is_plain() || frame.dimension() == 3 => false,
        Part::Zeros(zeros) => !zeros.field.content(&frame.express(&zeros.equations[0]), Y).is_number(),
    }
}

/// Whether two points plainly differ, but not in the frame's x.
fn are_confused(frame: &Frame, a: &Point, b: &Point) -> bool {
    a.iter().zip(b).any(|(a, b)| a.is_plainly_not(b)) && !frame.framed(a)[0].is_plainly_not(&frame.framed(b)[0])
}

fn transcendental_points(pieces: &[Piece]) -> Vec<Point> {
    let mut points = Vec::new();
    for piece in pieces {
        for t in piece.guards.iter().filter(|t| t.is_transcendental()) {
            points.extend(Places::over(&piece.map, Some(t)).real_points());
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::MPoly;
    use crate::parametric::tests::polynomial_map;
    use crate::part::tests::arc;

    #[test]
    fn a_segment_on_a_whole_line_holds_only_the_strand_between_its_ends() {
        let segment = arc(polynomial_map(&[&[0, 1], &[0]]), 0, 1);
        let guarded = Guarded::new(2, Arc::new(vec![segment]), vec![Zeros::whole(vec![MPoly::var(Y)])]);
        let overlay = Overlay::new(&guarded, &[], |_| true);
        let standings =
            |strip: usize| overlay.holders[strip][0].iter().map(|holder| holder.standing).collect::<Vec<_>>();
        assert_eq!(overlay.holders.len(), 3);
        assert_eq!([0, 2].map(standings), [[Standing::Out, Standing::Typed]; 2]);
        assert_eq!(standings(1), [Standing::Typed; 2]);
    }

    #[test]
    fn a_vertical_segment_needs_another_frame_and_a_whole_line_does_not() {
        let segment = [Part::Image(arc(polynomial_map(&[&[0], &[0, 1]]), 0, 1))];
        assert!(!suits(&Frame::identity(2), &segment, &[]));
        assert!(suits(&Frame::identity(2).sheared(0, 1, 1), &segment, &[]));
        assert!(suits(&Frame::identity(2), &[Part::whole(vec![MPoly::var(0)])], &[]));
    }
}
