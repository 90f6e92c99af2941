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
use crate::algebra::lazy::{Ladder, Lazy};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::computation::progress;
use crate::flint::Complex;
use cell::{Cell, Knot};
use newton::Both;

/// The most pairs of cells that are looked at for two arcs, and the most halvings on the way to one.
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 80;

/// Two pieces, the lesser first, or one twice.
pub type Pieces = [usize; 2];

/// A transversal crossing inside two arcs.
pub struct Crossing {
    pub pieces: Pieces,
    pub parameters: [Number; 2],
    pub sheets: [i8; 2],
}

pub struct Found {
    /// All those of the pairs of pieces that are wanted and not unsettled.
    pub crossings: Vec<Crossing>,
    pub unsettled: BTreeSet<Pieces>,
}

/// For convex plane arcs on which y is monotone too. `None` if floats cannot hold them.
pub fn find(assembly: &Assembly, is_wanted: impl Fn(Pieces) -> bool) -> Option<Found> {
    let cells = progress::map("enclosing the arcs", &assembly.arcs, Cell::whole);
    let cells: Vec<Cell> = cells.into_iter().collect::<Option<_>>()?;
    let mut groups: BTreeMap<Pieces, Vec<[&Cell; 2]>> = BTreeMap::new();
    for pair in neighbours(&cells).filter(|&pair| is_wanted(pieces_of(pair))) {
        groups.entry(pieces_of(pair)).or_default().push(pair);
    }
    // One failure settles the matter for two pieces, and failing takes long.
    let has_failed: Vec<AtomicBool> = groups.iter().map(|_| AtomicBool::new(false)).collect();
    let tasks: Vec<(&[[&Cell; 2]], &AtomicBool)> = groups
        .values()
        .zip(&has_failed)
        .flat_map(|(pairs, flag)| pairs.chunks(16).map(move |chunk| (chunk, flag)))
        .collect();
    let searched = progress::map("finding the crossings", &tasks, |(pairs, has_failed)| {
        let mut found = Vec::new();
        for &pair in pairs.iter().take_while(|_| !has_failed.load(Relaxed)) {
            let mut hunt = Hunt { steps: 0, found: Vec::new() };
            has_failed.fetch_or(hunt.search(pair, 0).is_none(), Relaxed);
            found.extend(hunt.found.into_iter().map(|both| (pair.map(|cell| cell.arc), both)));
        }
        found
    });
    let mut searched = searched.into_iter();
    let mut found = Found { crossings: Vec::new(), unsettled: BTreeSet::new() };
    for ((&pieces, pairs), has_failed) in groups.iter().zip(&has_failed) {
        let own: Vec<_> = searched.by_ref().take(pairs.len().div_ceil(16)).flatten().collect();
        let crossings = numbered(pieces, own);
        if has_failed.load(Relaxed) || (pieces[0] == pieces[1] && may_coincide(&crossings)) {
            found.unsettled.insert(pieces);
        } else {
            found.crossings.extend(crossings);
        }
    }
    Some(found)
}

fn pieces_of(pair: [&Cell; 2]) -> Pieces {
    pair.map(|cell| cell.arc.interval.piece)
}

/// The pairs whose boxes meet, with the lesser piece first.
fn neighbours<'a, 'b>(cells: &'a [Cell<'b>]) -> impl Iterator<Item = [&'a Cell<'b>; 2]> {
    let mut sorted: Vec<&Cell> = cells.iter().collect();
    sorted.sort_by(|a, b| a.sides[0].low.total_cmp(&b.sides[0].low));
    let mut pairs = Vec::new();
    for (i, &own) in sorted.iter().enumerate() {
        let beside = sorted[i + 1..].iter().take_while(|other| !own.sides[0].is_below(other.sides[0]));
        pairs.extend(beside.filter(|other| !own.sides[1].misses(other.sides[1])).map(|&other| [own, other]));
    }
    pairs.into_iter().map(|[a, b]| if a.arc.interval.piece <= b.arc.interval.piece { [a, b] } else { [b, a] })
}

/// The search on two arcs.
struct Hunt {
    steps: usize,
    found: Vec<Ladder<Both>>,
}

impl Hunt {
    /// `None` if it is given up.
    fn search(&mut self, [a, b]: [&Cell; 2], depth: usize) -> Option<()> {
        self.steps += 1;
        if a.misses(b) || meet_only_at_a_tip([a, b]) {
            return Some(());
        }
        // The difference of the two functions of x is strictly monotone.
        if a.tilts.misses(b.tilts)
            && let Some(crossing) = newton::crossing([a, b])
        {
            self.found.push(crossing);
            return Some(());
        }
        if self.steps > MOST_STEPS || depth > DEEPEST {
            return None;
        }
        // Of two unbounded cells, each is halved in turn.
        if a.size() > b.size() || (a.size() == b.size() && depth.is_multiple_of(2)) {
            a.halves()?.iter().try_for_each(|half| self.search([half, b], depth + 1))
        } else {
            b.halves()?.iter().try_for_each(|half| self.search([a, half], depth + 1))
        }
    }
}

/// Whether two cells end in one point, and leave it on different sides or with no other slope in common.
fn meet_only_at_a_tip([a, b]: [&Cell; 2]) -> bool {
    for (i, j) in [(0, 1), (1, 0), (0, 0), (1, 1)] {
        let (Some(own), Some(other)) = (&a.knots[i].tip, &b.knots[j].tip) else { continue };
        if own.event != other.event {
            continue;
        }
        if i != j || a.tilts.misses(b.tilts) {
            return true;
        }
        // They may also have one tangent there, and bend away from it to different sides.
        let bend = |cell: &Cell| {
            let (near, far): (&Knot, &Knot) = (&cell.knots[i], &cell.knots[1 - i]);
            i8::from(near.tilt.is_below(far.tilt)) - i8::from(far.tilt.is_below(near.tilt))
        };
        let have_one_slope = || match (&own.slope, &other.slope) {
            (Some(own), Some(other)) => own.equals(other),
            _ => false,
        };
        if bend(a) * bend(b) < 0 && !a.knots[i].tilt.misses(b.knots[i].tilt) && have_one_slope() {
            return true;
        }
    }
    false
}

/// Whether a parameter may occur twice, as at a triple point. The equations prove that far sooner.
fn may_coincide(crossings: &[Crossing]) -> bool {
    let mut parameters: Vec<_> = crossings.iter().flat_map(|own| &own.parameters).map(|t| t.ball(64)).collect();
    parameters.sort_by(|a, b| a.to_f64().total_cmp(&b.to_f64()));
    parameters.windows(2).any(|pair| pair[0].overlaps(&pair[1]))
}

fn numbered(pieces: Pieces, found: Vec<([&Arc; 2], Ladder<Both>)>) -> Vec<Crossing> {
    let Some((arcs, _)) = found.first() else { return Vec::new() };
    let annihilators = [0, 1].map(|which| meeting_annihilator(&arcs[which].map, &arcs[1 - which].map));
    let crossing = |(arcs, both): ([&Arc; 2], Ladder<Both>)| {
        let parameters = [0, 1].map(|which| {
            let (both, annihilator) = (both.clone(), annihilators[which * usize::from(pieces[0] != pieces[1])].clone());
            Number::algebraic(move |bits| Complex::real(&both.at(bits)[which]), move || annihilator.get().clone())
        });
        Crossing { pieces, parameters, sheets: arcs.map(|arc| arc.interval.sheet) }
    };
    found.into_iter().map(crossing).collect()
}

/// For the parameters of the plane map `own` at which a branch of `other` crosses its own. They give
/// points of the other's curve, and if that is its own curve too, singular ones.
pub fn meeting_annihilator(own: &Map, other: &Map) -> std::sync::Arc<Lazy<Annihilator>> {
    let (own, other) = (own.clone(), other.clone());
    std::sync::Arc::new(Lazy::new(move || {
        let field = RealField::join([&own.field(), &other.field()]);
        let equation = field.lift(&other.equation(), &other.field());
        let on_curve = own.compose(&equation, &field);
        let vanishing =
            if on_curve.zeros().is_zero() { own.compose(&equation.derivative(Y), &field) } else { on_curve };
        Annihilator::new(&vanishing.zeros().norm())
    }))
}
