//! Laying every part over one sweep of all the carriers.
//!
//! A point that is known to be on the carriers is found among the strands or sites by enclosures
//! alone, since they rule out all the others.

use std::sync::Arc;

use super::standing::Standing;
use super::zeros::{Filter, Zeros};
use super::{Image, Part, carrier, verdict};
use crate::algebra::lazy::{precisions, survivor};
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::Y;
use crate::flint::MPoly;
use crate::parametric::events::Assembly;
use crate::parametric::place::{Place, Places};
use crate::parametric::{self, Piece};
use crate::progress;
use crate::space::shadow::Source;
use crate::sweep::frame::Frame;
use crate::sweep::{Point, Shape, Sweep};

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
    pub sweep: Sweep,
    /// All the real arcs of the images' carriers.
    pub assembly: Assembly,
    /// The site of each of its events but the asymptotes.
    pub event_sites: Vec<Option<SiteId>>,
    /// For each part, the sites at which one of its guards vanishes.
    pub guard_sites: Vec<Vec<SiteId>>,
    /// For each strand of each strip.
    pub holders: Vec<Vec<Vec<Holder>>>,
}

pub fn sweep(dimension: usize, images: Arc<Vec<Image>>, mut zeros: Vec<Zeros>) -> Sweep {
    let mut guard_points: Vec<Vec<Point>> = vec![Vec::new(); images.len()];
    for own in &mut zeros {
        let points = own.guard_points();
        if points.is_empty() && matches!(own.filter, Filter::Off { .. }) {
            own.filter = Filter::None;
        }
        guard_points.push(points);
    }
    let is_plain = |own: &Zeros| own.standing == Standing::Typed && matches!(own.filter, Filter::None);
    let is_plain = images.is_empty() && zeros.iter().all(is_plain);
    let parts: Vec<Part> = images.iter().cloned().map(Part::Image).chain(zeros.into_iter().map(Part::Zeros)).collect();
    if is_plain {
        return carrier::sweep(dimension, &parts, |_| true);
    }
    verdict::finish(Overlay::new(dimension, parts, images, &guard_points))
}

impl Overlay {
    fn new(dimension: usize, parts: Vec<Part>, images: Arc<Vec<Image>>, guard_points: &[Vec<Point>]) -> Self {
        let pieces: Vec<Piece> = images.iter().map(|image| Piece { test: None, ..image.piece() }).collect();
        let ends = transcendental_points(&pieces);
        let sweep = carrier::sweep(dimension, &parts, |frame| suits(frame, &parts, &ends));
        let assembly = parametric::monotone_arcs(&pieces, &sweep.frame);

        let framed = |points: &[Point]| points.iter().map(|point| sweep.frame.framed(point)).collect::<Vec<Point>>();
        let guards: Vec<Vec<Point>> = guard_points.iter().map(|points| framed(points)).collect();
        let lone = framed(&lone_points(dimension, &parts));
        let events = assembly.events.iter().map(|event| &event.at);
        let xs: Vec<Number> = events.chain(guards.iter().flatten()).chain(&lone).map(|at| at[0].clone()).collect();
        let (sweep, columns) = sweep.split(&xs);

        let (event_columns, mut guard_columns) =
            (&columns[..assembly.events.len()], columns[assembly.events.len()..].iter());
        let event_sites = (assembly.events.iter().zip(event_columns))
            .map(|(event, &column)| (!event.visits.is_empty()).then(|| site_in(&sweep, column, &event.at)))
            .collect();
        let guard_sites = (guards.iter())
            .map(|points| {
                points.iter().zip(&mut guard_columns).map(|(at, &column)| site_in(&sweep, column, at)).collect()
            })
            .collect();
        let mut overlay = Self { parts, images, sweep, assembly, event_sites, guard_sites, holders: Vec::new() };
        overlay.holders = overlay.find_holders(event_columns);
        overlay
    }

    fn find_holders(&self, event_columns: &[usize]) -> Vec<Vec<Vec<Holder>>> {
        let arcs = &self.assembly.arcs;
        let standings =
            progress::map("testing the arcs", arcs, |arc| self.images[arc.interval.piece].standing_of_arc(arc));
        let carriers = self.framed_equations();
        let strips: Vec<usize> = (0..self.sweep.strips.len()).collect();
        progress::map("testing the strands", &strips, |&k| {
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
            for (strand, holders) in strip.strands.iter().zip(&mut holders) {
                let others = carriers.iter().filter(|own| holders.iter().all(|holder| holder.part != own.part));
                let on = through(others.collect(), &strand.at, holders.is_empty());
                holders.extend(on.into_iter().map(|part| self.tested(part, &strand.at)));
            }
            holders
        })
    }

    /// The carriers that are given by equations.
    fn framed_equations(&self) -> Vec<Framed> {
        let framed = |(part, own): (usize, &Part)| {
            let Source::Equations(equations) = own.carrier() else { return None };
            let equations: Vec<MPoly> = equations.iter().map(|f| self.sweep.frame.express(f)).collect();
            Some(Framed { part, terms: equations.iter().map(Terms::new).collect(), equations })
        };
        self.parts.iter().enumerate().filter_map(framed).collect()
    }

    /// For a point inside a strand of the part's carrier that no arc of the part runs along.
    fn tested(&self, part: usize, at: &Point) -> Holder {
        let standing = match &self.parts[part] {
            Part::Zeros(Zeros { filter: Filter::Test { test, .. }, .. }) if !test(&self.sweep.frame.numbers(at)) => {
                Standing::Out
            }
            Part::Zeros(zeros) => zeros.standing,
            Part::Image(image) if image.is_whole() => Standing::Complex,
            Part::Image(_) => Standing::Out,
        };
        Holder { part, standing, arc: None }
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
    equations: Vec<MPoly>,
    terms: Vec<Terms>,
}

/// The parts whose carriers pass through a point. If one is known to, enclosures mostly leave no
/// other; where several vanish together, exact algebra decides.
fn through(mut possible: Vec<&Framed>, at: &Point, is_on_one: bool) -> Vec<usize> {
    for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
        if possible.len() <= usize::from(is_on_one) {
            return possible.iter().map(|own| own.part).collect();
        }
        possible.retain(|own| own.terms.iter().all(|f| f.enclose(at, bits).may_be_zero()));
    }
    possible.retain(|own| own.equations.iter().all(|f| Number::evaluate(f, at).is_zero()));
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
        Part::Zeros(Zeros { filter: Filter::None, .. }) => false,
        Part::Zeros(zeros) => frame.dimension() == 2 && !frame.express(&zeros.equations[0]).content(Y).is_constant(),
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

/// The points that are components of the whole parts. One may hide in a strand that is cut away.
fn lone_points(dimension: usize, parts: &[Part]) -> Vec<Point> {
    let may_have_some =
        |part: &&Part| matches!(part, Part::Zeros(zeros) if part.is_whole() && zeros.equations.len() > 2);
    let mut points = Vec::new();
    for part in parts.iter().filter(may_have_some).filter(|_| !parts.iter().all(Part::is_whole)) {
        let singular = carrier::singular_points(dimension, std::slice::from_ref(part));
        points.extend(
            singular.into_iter().filter(|(_, describe)| describe().shape == Some(Shape::Lone)).map(|(at, _)| at),
        );
    }
    points
}
