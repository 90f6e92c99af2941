//! Where the arcs cross in the projection, without a resultant.
//!
//! The arcs are cut until they are convex and monotone in x and y, and then halved until two cells miss
//! each other or have no slope in common. In the latter case they cross at most once, and Newton's method
//! encloses that crossing. Where a tangency or the end of an arc defeats this, the two pieces are left to
//! the equations of [`pairs`](super::pairs).

mod cell;
mod newton;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::arc::Arc;
use super::events::Assembly;
use super::map::Map;
use super::sheet::Sheet;
use crate::algebra::lazy::{Ladder, Lazy};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Complex;
use cell::Cell;
use newton::Both;

/// The most pairs of cells that are looked at for two arcs, and the most halvings on the way to one.
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 80;

/// How many pairs of arcs one thread takes at a time.
const BATCH: usize = 16;

/// Two pieces, the lesser first, or one twice.
pub type Pieces = [usize; 2];

/// A transversal crossing inside two arcs.
pub struct Crossing {
    pub pieces: Pieces,
    pub parameters: [Number; 2],
    pub sheets: [Sheet; 2],
}

pub struct Found {
    /// All those of the pairs of pieces that are wanted and not unsettled.
    pub crossings: Vec<Crossing>,
    pub unsettled: BTreeSet<Pieces>,
}

/// The pairs of arcs of two pieces whose boxes meet.
#[derive(Default)]
struct Group<'a, 'b> {
    pairs: Vec<[&'a Cell<'b>; 2]>,
    /// One failure settles the matter for the two pieces, and failing takes long.
    has_failed: AtomicBool,
}

/// A crossing whose parameters are only enclosed.
struct Enclosed<'a> {
    arcs: [&'a Arc; 2],
    parameters: Ladder<Both>,
}

/// For convex plane arcs on which y is monotone too. `None` if floats cannot hold them.
pub fn find(assembly: &Assembly, wanted: &BTreeSet<Pieces>) -> Option<Found> {
    let cells = progress::map("enclosing the arcs", &assembly.arcs, Cell::whole);
    let cells: Vec<Cell> = cells.into_iter().collect::<Option<_>>()?;
    let mut groups: BTreeMap<Pieces, Group> = BTreeMap::new();
    for pair in neighbours(&cells) {
        let pieces = pair.map(|cell| cell.arc.interval.piece);
        if wanted.contains(&pieces) {
            groups.entry(pieces).or_default().pairs.push(pair);
        }
    }
    let batches: Vec<_> =
        groups.values().flat_map(|group| group.pairs.chunks(BATCH).map(move |batch| (group, batch))).collect();
    let mut searched =
        progress::map("finding the crossings", &batches, |(group, batch)| group.search(batch)).into_iter();
    let mut found = Found { crossings: Vec::new(), unsettled: BTreeSet::new() };
    for (&pieces, group) in &groups {
        let enclosed = searched.by_ref().take(group.pairs.len().div_ceil(BATCH)).flatten().collect();
        let crossings = with_exact_parameters(pieces, enclosed);
        if group.has_failed.load(Relaxed) || (pieces[0] == pieces[1] && may_coincide(&crossings)) {
            found.unsettled.insert(pieces);
        } else {
            found.crossings.extend(crossings);
        }
    }
    Some(found)
}

/// The pairs whose boxes meet, with the lesser piece first.
fn neighbours<'a, 'b>(cells: &'a [Cell<'b>]) -> Vec<[&'a Cell<'b>; 2]> {
    let mut sorted: Vec<&Cell> = cells.iter().collect();
    sorted.sort_by(|a, b| a.sides[0].low.total_cmp(&b.sides[0].low));
    let mut pairs = Vec::new();
    for (i, &a) in sorted.iter().enumerate() {
        for &b in sorted[i + 1..].iter().take_while(|b| !a.sides[0].is_below(b.sides[0])) {
            if !a.sides[1].misses(b.sides[1]) {
                pairs.push(if a.arc.interval.piece <= b.arc.interval.piece { [a, b] } else { [b, a] });
            }
        }
    }
    pairs
}

impl<'b> Group<'_, 'b> {
    /// The crossings of some of its pairs. They are of no use once it has failed.
    fn search(&self, batch: &[[&Cell<'b>; 2]]) -> Vec<Enclosed<'b>> {
        let mut found = Vec::new();
        for &pair in batch.iter().take_while(|_| !self.has_failed.load(Relaxed)) {
            let mut halving = Halving::default();
            self.has_failed.fetch_or(halving.search(pair, 0).is_err(), Relaxed);
            let arcs = pair.map(|cell| cell.arc);
            found.extend(halving.found.into_iter().map(|parameters| Enclosed { arcs, parameters }));
        }
        found
    }
}

/// The search on two arcs.
#[derive(Default)]
struct Halving {
    steps: usize,
    found: Vec<Ladder<Both>>,
}

struct GivenUp;

impl Halving {
    fn search(&mut self, [a, b]: [&Cell; 2], depth: usize) -> Result<(), GivenUp> {
        self.steps += 1;
        if a.misses(b) || meet_only_at_a_tip(a, b) {
            return Ok(());
        }
        // The difference of the two functions of x is strictly monotone.
        if a.tilts.misses(b.tilts)
            && let Some(crossing) = newton::crossing([a, b])
        {
            self.found.push(crossing);
            return Ok(());
        }
        if self.steps > MOST_STEPS || depth > DEEPEST {
            return Err(GivenUp);
        }
        // Of two unbounded cells, each is halved in turn.
        if a.size() > b.size() || (a.size() == b.size() && depth.is_multiple_of(2)) {
            a.halves().ok_or(GivenUp)?.iter().try_for_each(|half| self.search([half, b], depth + 1))
        } else {
            b.halves().ok_or(GivenUp)?.iter().try_for_each(|half| self.search([a, half], depth + 1))
        }
    }
}

/// Whether two cells end in one point, and leave it on different sides or with no other slope in common.
fn meet_only_at_a_tip(a: &Cell, b: &Cell) -> bool {
    let share_a_tip = |end_of_a: Side, end_of_b: Side| match (&a.knots[end_of_a].tip, &b.knots[end_of_b].tip) {
        (Some(first), Some(second)) => first.event == second.event,
        _ => false,
    };
    if Side::BOTH.into_iter().any(|end| share_a_tip(end, end.opposite())) {
        return true;
    }
    Side::BOTH.into_iter().any(|end| share_a_tip(end, end) && (a.tilts.misses(b.tilts) || bend_apart(a, b, end)))
}

/// Whether two cells have one tangent at an end that they share, and bend away from it to different sides.
fn bend_apart(a: &Cell, b: &Cell, end: Side) -> bool {
    let (Some(first), Some(second)) = (a.bend_from(end), b.bend_from(end)) else { return false };
    if first == second || a.knots[end].tilt.misses(b.knots[end].tilt) {
        return false;
    }
    let [first, second] = [&a.knots[end], &b.knots[end]].map(|knot| knot.tip.as_ref()?.slope.as_ref());
    first.zip(second).is_some_and(|(first, second)| first.equals(second))
}

/// Whether a parameter may occur twice, as at a triple point. The equations prove that far sooner.
fn may_coincide(crossings: &[Crossing]) -> bool {
    let mut parameters: Vec<_> =
        crossings.iter().flat_map(|crossing| &crossing.parameters).map(|t| t.ball(64)).collect();
    parameters.sort_by(|a, b| a.to_f64().total_cmp(&b.to_f64()));
    parameters.windows(2).any(|pair| pair[0].overlaps(&pair[1]))
}

fn with_exact_parameters(pieces: Pieces, found: Vec<Enclosed>) -> Vec<Crossing> {
    let Some(&Enclosed { arcs: [a, b], .. }) = found.first() else { return Vec::new() };
    let first = meeting_annihilator(&a.map, &b.map);
    let second = if pieces[0] == pieces[1] { first.clone() } else { meeting_annihilator(&b.map, &a.map) };
    let annihilators = [first, second];
    let mut crossings = Vec::new();
    for Enclosed { arcs, parameters } in found {
        let parameters = [0, 1].map(|which| {
            let (both, annihilator) = (parameters.clone(), annihilators[which].clone());
            Number::algebraic(move |bits| Complex::real(&both.at(bits)[which]), move || annihilator.get().clone())
        });
        crossings.push(Crossing { pieces, parameters, sheets: arcs.map(|arc| arc.interval.sheet) });
    }
    crossings
}

/// For the parameters of a plane map at which a branch of `other` crosses its own. They give points of
/// the other's curve, and if that is its own curve too, singular ones.
pub fn meeting_annihilator(map: &Map, other: &Map) -> std::sync::Arc<Lazy<Annihilator>> {
    let (map, other) = (map.clone(), other.clone());
    std::sync::Arc::new(Lazy::new(move || {
        let field = RealField::join([&map.field(), &other.field()]);
        let equation = field.lift(&other.equation(), &other.field());
        let on_curve = map.compose(&equation, &field);
        let vanishing =
            if on_curve.zeros().is_zero() { map.compose(&equation.derivative(Y), &field) } else { on_curve };
        Annihilator::new(&vanishing.zeros().norm())
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::arc::Limit;
    use crate::parametric::tests::{arc_between, polynomial_map};

    /// How often the graphs of two polynomials cross between two x. `None` if the search is given up.
    fn count(graphs: [&[i64]; 2], low: i64, high: i64) -> Option<usize> {
        let mut arcs = graphs.map(|y| arc_between(polynomial_map(&[&[0, 1], y]), low, high));
        // They share their left end if they both start at the origin, and never their right one.
        if low != 0 {
            arcs[1].ends[Side::Left].limit = Limit::Point { event: 2 };
        }
        arcs[1].ends[Side::Right].limit = Limit::Point { event: 3 };
        let [a, b] = arcs.each_ref().map(|arc| Cell::whole(arc).unwrap());
        let mut halving = Halving::default();
        halving.search([&a, &b], 0).ok().map(|()| halving.found.len())
    }

    #[test]
    fn a_secant_crosses_twice_and_a_tangent_is_left_to_the_equations() {
        assert_eq!(count([&[0, 0, 1], &[-6, 5]], 1, 4), Some(2));
        assert_eq!(count([&[0, 0, 1], &[-4, 4]], 1, 4), None);
    }

    #[test]
    fn arcs_that_bend_apart_from_one_tangent_meet_only_there() {
        assert_eq!(count([&[0, 0, 1], &[0, 0, -1]], 0, 1), Some(0));
    }
}
