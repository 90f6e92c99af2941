//! Laying every part over one sweep of all the carriers.
//!
//! A point that is known to be on the carriers is found among the strands or sites by enclosures
//! alone, since they rule out all the others.

use std::collections::HashSet;
use std::sync::Arc;

use super::standing::Standing;
use super::zeros::{GuardPoint, Probe, Test, Zeros};
use super::{Image, Part, carrier, verdict};
use crate::algebra::lazy::{precisions, survivor};
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::computation::progress;
use crate::parametric::events::Assembly;
use crate::parametric::place::{Place, Places};
use crate::parametric::{self, Piece};
use crate::space::shadow::Source;
use crate::sweep::course::Course;
use crate::sweep::frame::Frame;
use crate::sweep::{Link, Point, Strand, Sweep};
use crate::term::tower::{Polynomial, Tower};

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

pub struct Overlay {
    /// The images come first, so that the index of a piece is that of its part.
    pub parts: Vec<Part>,
    pub images: Arc<Vec<Image>>,
    /// Of the carriers.
    pub field: RealField,
    carriers: Vec<Framed>,
    pub sweep: Sweep,
    /// All the real arcs of the images' carriers.
    pub assembly: Assembly,
    /// The site of each of its events but the asymptotes.
    pub event_sites: Vec<Option<SiteId>>,
    /// For each part, its guards by index with the sites at which they vanish.
    pub guard_sites: Vec<Vec<(usize, SiteId)>>,
    /// For each strand of each strip.
    pub holders: Vec<Vec<Vec<Holder>>>,
}

pub fn sweep(dimension: usize, images: Arc<Vec<Image>>, zeros: Vec<Zeros>) -> Sweep {
    let guarded = Guarded::new(dimension, images, zeros);
    let parts = &guarded.parts;
    let is_plain = |part: &Part| matches!(part, Part::Zeros(own) if own.standing == Standing::Typed && own.is_plain());
    if parts.iter().all(is_plain) {
        return carrier::sweep(dimension, parts, &Part::common_field(dimension, parts), |_| true);
    }
    // Each round passes over one more frame, and the frames are a bounded search.
    let mut unclear: Vec<Frame> = Vec::new();
    loop {
        let overlay = Overlay::new(&guarded, &[], |frame| unclear.iter().all(|own| own.rows[0] != frame.rows[0]));
        match verdict::finish(&overlay) {
            Some(sweep) => return sweep,
            None => unclear.push(overlay.sweep.frame),
        }
    }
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
        for own in &mut zeros {
            let points = own.guard_points();
            if points.is_empty() && own.test().is_none() {
                own.guards.clear();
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
        let (dimension, guard_points) = (guarded.dimension, &guarded.guard_points);
        let (parts, images) = (guarded.parts.clone(), guarded.images.clone());
        let pieces: Vec<Piece> = images.iter().map(|image| Piece { test: None, ..image.piece() }).collect();
        let (ends, field) = (transcendental_points(&pieces), Part::common_field(dimension, &parts));
        let sweep = carrier::sweep(dimension, &parts, &field, |frame| is_allowed(frame) && suits(frame, &parts, &ends));
        let assembly = parametric::monotone_arcs(&pieces, &sweep.frame);

        let guards: Vec<Point> = guard_points.iter().flatten().map(|point| sweep.frame.framed(&point.at)).collect();
        let marks: Vec<Point> = marks.iter().map(|point| sweep.frame.framed(point)).collect();
        let events = assembly.events.iter().map(|event| &event.at);
        let xs: Vec<Number> = events.chain(&guards).chain(&marks).map(|at| at[0].clone()).collect();
        let (sweep, columns) = sweep.split(&xs);

        let (event_columns, guard_columns) = columns.split_at(assembly.events.len());
        let event_sites = (assembly.events.iter().zip(event_columns))
            .map(|(event, &column)| (!event.visits.is_empty()).then(|| site_in(&sweep, column, &event.at)))
            .collect();
        let mut sites = guards.iter().zip(guard_columns).map(|(at, &column)| site_in(&sweep, column, at));
        let guard_sites =
            guard_points.iter().map(|own| own.iter().map(|point| point.guard).zip(&mut sites).collect()).collect();
        let carriers = framed_equations(&parts, &field, &sweep.frame);
        let mut overlay =
            Self { parts, images, field, carriers, sweep, assembly, event_sites, guard_sites, holders: Vec::new() };
        overlay.holders = overlay.find_holders(event_columns);
        overlay
    }

    fn find_holders(&self, event_columns: &[usize]) -> Vec<Vec<Vec<Holder>>> {
        let arcs = &self.assembly.arcs;
        let standings =
            progress::map("testing the arcs", arcs, |arc| self.images[arc.interval.piece].standing_of_arc(arc));
        let has_conjugates = self.images.iter().any(Image::has_conjugates);
        let strips: Vec<usize> = (0..self.sweep.strips.len()).collect();
        let continued = self.continued_strands();
        let mut holders = progress::map("testing the strands", &strips, |&k| {
            let strip = &self.sweep.strips[k];
            let mut holders: Vec<Vec<Holder>> = vec![Vec::new(); strip.strands.len()];
            for (index, arc) in arcs.iter().enumerate() {
                if arc.strips(event_columns, self.sweep.columns.len()).contains(&k) {
                    let point = arc.point(&strip.x.clone().into());
                    let strand = survivor(holders.len(), |i, bits| may_be(&strip.strands[i].at, &point, bits));
                    holders[strand].push(Holder {
                        part: arc.interval.piece,
                        standing: standings[index],
                        arc: Some(index),
                    });
                }
            }
            for ((strand, holders), before) in strip.strands.iter().zip(&mut holders).zip(&continued[k]) {
                if before.is_some() {
                    continue;
                }
                let others = self.carriers.iter().filter(|own| holders.iter().all(|holder| holder.part != own.part));
                let on = through(others.collect(), &strand.at, holders.is_empty() && !has_conjugates);
                holders.extend(on.into_iter().map(|part| self.tested(part, &strand.at)));
            }
            holders
        });
        for (k, continued) in continued.iter().enumerate() {
            for (strand, before) in continued.iter().enumerate() {
                if let Some(before) = *before {
                    holders[k][strand] = holders[k - 1][before].clone();
                }
            }
        }
        holders
    }

    /// For each strand, that of the last strip which it continues through a smooth site with no guard
    /// and no event. Neither a carrier nor the answer of a test changes there.
    fn continued_strands(&self) -> Vec<Vec<Option<usize>>> {
        let guards = self.guard_sites.iter().flatten().map(|guard| &guard.1);
        let marked: HashSet<&SiteId> = guards.chain(self.event_sites.iter().flatten()).collect();
        let mut continued = vec![vec![None; self.sweep.strips[0].strands.len()]];
        for (column, beside) in self.sweep.strips.windows(2).enumerate() {
            let before = |strand: &Strand| {
                let Link::Site(index) = strand.links[0] else { return None };
                if self.sweep.columns[column].sites[index].singular.is_some()
                    || marked.contains(&SiteId { column, index })
                {
                    return None;
                }
                beside[0].strands.iter().position(|own| own.links[1] == Link::Site(index))
            };
            continued.push(beside[1].strands.iter().map(before).collect());
        }
        continued
    }

    /// For a point inside a strand of the part's carrier that no arc of the part runs along.
    fn tested(&self, part: usize, at: &Point) -> Holder {
        let fails = |test: &dyn Test| {
            !test.holds(&Probe { point: &self.sweep.frame.numbers(at), guards: &[], is_limit: false })
        };
        let standing = match &self.parts[part] {
            Part::Zeros(zeros) if zeros.test().is_some_and(fails) => Standing::Out,
            Part::Zeros(zeros) => zeros.standing,
            Part::Image(image) if image.is_whole() => Standing::Complex,
            Part::Image(_) => Standing::Out,
        };
        Holder { part, standing, arc: None }
    }

    /// Whether a site is on the carrier of a part that is given by equations.
    pub fn is_on_carrier(&self, part: usize, id: SiteId) -> bool {
        let mut holders = self.sweep.arms_at(id.column, id.index).flat_map(|arm| &self.holders[arm.strip][arm.strand]);
        let at = &self.sweep.columns[id.column].sites[id.index].at;
        holders.any(|holder| holder.part == part)
            || !through(self.carriers.iter().filter(|own| own.part == part).collect(), at, self.parts.len() == 1)
                .is_empty()
    }

    /// The site of a point, in the frame's coordinates, that is known to be one.
    pub fn site_at(&self, at: &Point) -> SiteId {
        let columns = &self.sweep.columns;
        site_in(&self.sweep, survivor(columns.len(), |k, bits| may_be(&columns[k].edges[..1], at, bits)), at)
    }
}

/// The carrier of a part, in the frame of the sweep.
struct Framed {
    part: usize,
    tower: Tower,
    equations: Vec<Polynomial>,
}

/// The carriers that are given by equations.
fn framed_equations(parts: &[Part], field: &RealField, frame: &Frame) -> Vec<Framed> {
    let framed = |(part, own): (usize, &Part)| {
        let Source::Equations(equations) = own.carrier() else { return None };
        let equations = equations.iter().map(|f| frame.express(&field.lift(f, &own.field())).into()).collect();
        Some(Framed { part, tower: Tower::over(field), equations })
    };
    parts.iter().enumerate().filter_map(framed).collect()
}

/// The parts whose carriers pass through a point. If one is known to, enclosures mostly leave no
/// other; where several vanish together, exact algebra decides.
fn through(mut possible: Vec<&Framed>, at: &Point, is_on_one: bool) -> Vec<usize> {
    for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
        if possible.len() <= usize::from(is_on_one) {
            return possible.iter().map(|own| own.part).collect();
        }
        possible.retain(|own| own.equations.iter().all(|f| own.tower.enclose(f, at, bits).may_be_zero()));
    }
    possible.retain(|own| own.equations.iter().all(|f| own.tower.sign(f, at, false).is_eq()));
    possible.iter().map(|own| own.part).collect()
}

fn may_be(a: &[Number], b: &[Number], bits: u32) -> bool {
    a.iter().zip(b).all(|(a, b)| a.ball(bits).overlaps(&b.ball(bits)))
}

/// The site of a point of the carriers that is known to lie in this column.
pub fn site_in(sweep: &Sweep, column: usize, at: &Point) -> SiteId {
    let sites = &sweep.columns[column].sites;
    SiteId { column, index: survivor(sites.len(), |i, bits| may_be(&sites[i].at[1..], &at[1..], bits)) }
}

/// A sweep holds a vertical line whole or not at all, and cannot prove two transcendental x equal.
/// Each line, and each pair of points, rules out only the frames whose x is constant along it.
fn suits(frame: &Frame, parts: &[Part], transcendental: &[Point]) -> bool {
    let has_vertical = |part: &Part| match part {
        Part::Image(image) => image.map.in_frame(frame).coordinates[0].degree() == 0,
        Part::Zeros(zeros) if zeros.is_plain() || frame.dimension() == 3 => false,
        Part::Zeros(zeros) => !zeros.field.content(&frame.express(&zeros.equations[0]), Y).is_number(),
    };
    let are_confused = |a: &Point, b: &Point| {
        a.iter().zip(b).any(|(a, b)| a.is_plainly_not(b)) && !frame.framed(a)[0].is_plainly_not(&frame.framed(b)[0])
    };
    !parts.iter().any(has_vertical)
        && !transcendental.iter().enumerate().any(|(i, a)| transcendental[..i].iter().any(|b| are_confused(a, b)))
}

fn transcendental_points(pieces: &[Piece]) -> Vec<Point> {
    let mut points = Vec::new();
    for piece in pieces {
        for t in piece.guards.iter().filter(|t| t.is_transcendental()) {
            let places = Places::over(&piece.map, Some(t));
            points.extend(places.all.iter().filter(|_| places.are_real).filter_map(Place::point));
        }
    }
    points
}
