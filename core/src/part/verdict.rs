//! Which strands and sites of an overlay stay, and what each point then is.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::judge::{self, Whole};
use super::overlay::{Holder, Overlay, SiteId};
use super::standing::{Standing, Tally};
use super::zeros::{Probe, Test};
use super::{Part, carrier, cusp};
use crate::algebra::lazy::Memo;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::computation::progress;
use crate::parametric::place::{Departure, Visit};
use crate::sweep::{self, Describe, Local, Shape, Site, Sweep};

/// A strand that stays, as seen from a site.
struct Arm {
    /// 0 on the left of the site, 1 on the right.
    side: usize,
    strand: usize,
    /// The parts that keep it.
    holders: Vec<Holder>,
}

/// A site that stays.
struct Kept {
    site: Site,
    /// For an isolated point.
    standing: Option<Standing>,
}

pub struct Court<'a> {
    overlay: &'a Overlay,
    /// If one part is judged as though the others were not there.
    only: Option<usize>,
    /// The singular sites of the union of some whole parts.
    singular: Memo<Vec<usize>, Arc<HashMap<SiteId, Describe>>>,
    is_unclear: Cell<bool>,
}

/// `None` if the frame does not show what some point is.
pub fn finish(overlay: &Overlay) -> Option<Sweep> {
    progress::begin("judging the points", 0);
    let court = Court::new(overlay, None);
    let (mut sweep, mut tally) = (overlay.sweep.clone(), Tally::default());
    let mut sites: Vec<Vec<bool>> = sweep.columns.iter().map(|column| vec![false; column.sites.len()]).collect();
    for (column, index, _) in overlay.sweep.sites() {
        let Some(kept) = court.examine(SiteId { column, index }) else { continue };
        tally.isolated.extend(kept.standing);
        tally.missing += usize::from(kept.site.is_missing);
        sweep.columns[column].sites[index] = kept.site;
        sites[column][index] = true;
    }
    let best = |holders: &Vec<Holder>| holders.iter().map(|holder| holder.standing).max().unwrap_or(Standing::Out);
    tally.strands = overlay.holders.iter().flatten().map(best).collect();
    let strands =
        overlay.holders.iter().map(|strip| strip.iter().map(|own| best(own) != Standing::Out).collect()).collect();
    (!court.is_unclear.get()).then(|| Sweep { notes: tally.notes(), ..sweep.keeping(strands, &sites) })
}

impl<'a> Court<'a> {
    pub fn new(overlay: &'a Overlay, only: Option<usize>) -> Self {
        Self { overlay, only, singular: Memo::default(), is_unclear: Cell::new(false) }
    }

    fn hears(&self, part: usize) -> bool {
        self.only.is_none_or(|only| only == part)
    }

    /// Whether a site off the vertical lines belongs to the parts, and not merely as a limit.
    pub fn holds(&self, id: SiteId) -> bool {
        self.holds_with(id, &self.arms(id))
    }

    fn holds_with(&self, id: SiteId, arms: &[Arm]) -> bool {
        let has_arm = |part: usize| arms.iter().flat_map(|arm| &arm.holders).any(|holder| holder.part == part);
        if (0..self.overlay.parts.len()).any(|part| has_arm(part) && self.holds_limit(part, id, arms)) {
            return true;
        }
        let defined = self.whole_parts(|part| !self.is_guard(part, id));
        self.lone_standing(id, &defined, self.singular_in(&defined, id).is_some()) != Standing::Out
    }

    fn site(&self, id: SiteId) -> &Site {
        &self.overlay.sweep.columns[id.column].sites[id.index]
    }

    /// `None` for a site that is dropped.
    fn examine(&self, id: SiteId) -> Option<Kept> {
        let (arms, mut site) = (self.arms(id), self.site(id).clone());
        let has_arm = |part: usize| arms.iter().flat_map(|arm| &arm.holders).any(|holder| holder.part == part);
        let is_covered = self.overlay.sweep.columns[id.column].is_covered;
        // A whole part is left out where it has nothing but a point at which it is not defined.
        let present = self.whole_parts(|part| has_arm(part) || !self.is_guard(part, id));
        let singular = self.singular_in(&present, id);
        if arms.is_empty() && !is_covered {
            let standing = self.lone_standing(id, &present, singular.is_some());
            let whole = singular.map_or(Whole::Absent, Whole::Singular);
            site.singular = judge::judge(&self.overlay.images, self.lone_visits(id), whole);
            return (standing != Standing::Out).then_some(Kept { site, standing: Some(standing) });
        }
        site.is_missing = !is_covered && !self.holds_with(id, &arms);
        // Where the carriers are smooth, so is what is left of them.
        if site.singular.is_some() {
            site.singular = self.judge(id, &arms, &present, singular);
        }
        (!arms.is_empty() || site.singular.is_some()).then_some(Kept { site, standing: None })
    }

    fn arms(&self, id: SiteId) -> Vec<Arm> {
        let mut arms = Vec::new();
        for sweep::Arm { strip, strand } in self.overlay.sweep.arms_at(id.column, id.index) {
            let is_kept = |own: &&Holder| own.standing != Standing::Out && self.hears(own.part);
            let holders: Vec<Holder> = self.overlay.holders[strip][strand].iter().filter(is_kept).copied().collect();
            if !holders.is_empty() {
                arms.push(Arm { side: strip - id.column, strand, holders });
            }
        }
        arms
    }

    fn whole_parts(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let parts = &self.overlay.parts;
        (0..parts.len()).filter(|&part| self.hears(part) && parts[part].is_whole() && is_wanted(part)).collect()
    }

    fn is_guard(&self, part: usize, id: SiteId) -> bool {
        self.overlay.guard_sites[part].iter().any(|(_, site)| *site == id)
    }

    fn test(&self, part: usize) -> Option<&dyn Test> {
        if let Part::Zeros(zeros) = &self.overlay.parts[part] { zeros.test() } else { None }
    }

    /// For a site on the part's carrier.
    fn passes(&self, test: &dyn Test, part: usize, id: SiteId, is_limit: bool) -> bool {
        let here = self.overlay.guard_sites[part].iter().filter(|(_, site)| *site == id);
        let guards: Vec<usize> = here.map(|(guard, _)| *guard).collect();
        test.holds(&Probe { point: &self.overlay.sweep.frame.numbers(&self.site(id).at), guards: &guards, is_limit })
    }

    /// Whether a part holds a site at which one of its strands ends.
    fn holds_limit(&self, part: usize, id: SiteId, arms: &[Arm]) -> bool {
        if let Part::Image(image) = &self.overlay.parts[part] {
            let is_left_out = |arc: usize| {
                self.visits_at(id)
                    .any(|visit| visit.departures.iter().any(|own| own.arc == arc) && image.leaves_out(visit))
            };
            let mut holders = arms.iter().flat_map(|arm| &arm.holders).filter(|holder| holder.part == part);
            return holders.any(|holder| !holder.arc.is_some_and(is_left_out));
        }
        match self.test(part) {
            Some(test) if self.is_guard(part, id) || self.site(id).singular.is_some() => {
                self.passes(test, part, id, true)
            }
            _ => !self.is_guard(part, id),
        }
    }

    /// How a site belongs to parts that have no strand there. `is_on_whole` says whether it is an
    /// isolated point of the union of the parts in `whole`.
    fn lone_standing(&self, id: SiteId, whole: &[usize], is_on_whole: bool) -> Standing {
        let parts = &self.overlay.parts;
        // Elsewhere a test gives the answer that it gave on the strands.
        let may_differ = |part: usize| self.is_guard(part, id) || self.site(id).singular.is_some();
        let passes = |&part: &usize| {
            let test = self.test(part).filter(|_| self.hears(part) && may_differ(part));
            test.is_some_and(|test| self.overlay.is_on_carrier(part, id) && self.passes(test, part, id, false))
        };
        let reached = self.visits_at(id).map(|visit| self.overlay.images[visit.piece].standing_of_visit(visit));
        let reached = reached.filter(|&standing| standing > Standing::Complex).max();
        let standing =
            |part: usize| if let Part::Zeros(zeros) = &parts[part] { zeros.standing } else { Standing::Complex };
        let standings: BTreeSet<Standing> = whole.iter().map(|&part| standing(part)).collect();
        let tested = (0..parts.len()).filter(passes).map(standing).max();
        // The best standing at which the parts that are at least as good have the point.
        let has_it = |least: &Standing| {
            let good: Vec<usize> = whole.iter().copied().filter(|&part| standing(part) >= *least).collect();
            is_on_whole && self.singular_in(&good, id).is_some()
        };
        let found = standings.into_iter().rev().find(has_it);
        reached.max(found).max(tested).unwrap_or(Standing::Out)
    }

    pub fn visits_at(&self, id: SiteId) -> impl Iterator<Item = &Visit> {
        let events = self.overlay.assembly.events.iter().zip(&self.overlay.event_sites);
        let visits = events.filter(move |(_, site)| **site == Some(id)).flat_map(|(event, _)| &event.visits);
        visits.filter(|visit| self.hears(visit.piece))
    }

    /// The places that cut images hold at a site where none of their arcs ends.
    fn lone_visits(&self, id: SiteId) -> Vec<Visit> {
        let is_held = |visit: &&Visit| {
            let image = &self.overlay.images[visit.piece];
            !image.is_whole() && image.standing_of_visit(visit) != Standing::Out
        };
        self.visits_at(id).filter(is_held).map(|visit| Visit { departures: Vec::new(), ..visit.clone() }).collect()
    }

    /// What the union of some whole parts is at a site, if it is singular there. It can be so only
    /// where all the carriers are, but for a lone point in space, which is a site all the same.
    fn singular_in(&self, whole: &[usize], id: SiteId) -> Option<Describe> {
        let Overlay { parts, sweep, .. } = self.overlay;
        if whole.len() == parts.len() {
            return self.site(id).singular.clone();
        }
        if whole.is_empty() || (sweep.frame.dimension() == 2 && self.site(id).singular.is_none()) {
            return None;
        }
        let locate = || {
            let own: Vec<Part> = whole.iter().map(|&part| parts[part].clone()).collect();
            let points = carrier::singular_points(sweep.frame.dimension(), &own).into_iter();
            Arc::new(points.map(|(at, describe)| (self.overlay.site_at(&sweep.frame.framed(&at)), describe)).collect())
        };
        self.singular.get(&whole.to_vec(), locate).get(&id).cloned()
    }

    /// For a site with branches. `singular` is what the `whole` parts alone are there.
    fn judge(&self, id: SiteId, arms: &[Arm], whole: &[usize], singular: Option<Describe>) -> Option<Describe> {
        let Overlay { parts, sweep, images, .. } = self.overlay;
        let is_covered = sweep.columns[id.column].is_covered;
        let (on_whole, cut): (Vec<&Arm>, Vec<&Arm>) =
            arms.iter().partition(|arm| arm.holders.iter().any(|holder| parts[holder.part].is_whole()));
        let rest =
            match singular.filter(|describe| sweep.frame.dimension() == 2 || describe().shape != Some(Shape::Lone)) {
                Some(describe) => Whole::Singular(describe),
                None if on_whole.is_empty() && !is_covered => Whole::Absent,
                None => self.smooth(id, whole),
            };
        let arc = |arm: &&Arm| arm.holders.iter().find_map(|holder| Some((holder.arc?, arm.side)));
        let Some(arcs) = cut.iter().map(arc).collect::<Option<Vec<_>>>() else {
            return self.judge_strands(id, arms, matches!(rest, Whole::Singular(_)));
        };
        // One arc that passes through is smooth, as x is monotone on it.
        if matches!((&arcs[..], &rest), ([a, b], Whole::Absent) if a.0 == b.0) {
            return None;
        }
        judge::judge(images, self.visits_along(id, &arcs), rest)
    }

    /// Where a formula with roots or conditions has a branch, a point is marked if three or more
    /// half-branches leave it, or two in one direction.
    fn judge_strands(&self, id: SiteId, arms: &[Arm], is_singular: bool) -> Option<Describe> {
        let Overlay { sweep, field, .. } = self.overlay;
        let count = arms.len() + 2 * usize::from(sweep.columns[id.column].is_covered);
        let shape = match arms {
            _ if count > 2 || is_singular => (count % 2 == 1).then_some(Shape::Junction),
            [first, _] if self.loses_rank(id, first) => None,
            [first, second] => {
                let arms = [first, second].map(|arm| sweep::Arm { strip: id.column + arm.side, strand: arm.strand });
                let is_cusp = cusp::is_cusp(sweep, field, &self.site(id).at, arms);
                self.is_unclear.set(self.is_unclear.get() || is_cusp.is_none());
                Some(is_cusp?.then_some(Shape::Cusp)?)
            }
            _ => return None,
        };
        // The carrier's germ is the point's own if it can have no branch that is not there.
        let (carrier, has_all) = (self.site(id).singular.clone()?, count == sweep.half_branches(id.column, id.index));
        Some(Arc::new(move || {
            let germ =
                carrier().germ.filter(|germ| germ.multiplicity() == 2 || (has_all && 2 * germ.multiplicity() == count));
            Local { germ, shape, ..Local::default() }
        }))
    }

    /// Whether the equations of a part have full rank along one of its arms, and not at the site.
    fn loses_rank(&self, id: SiteId, arm: &Arm) -> bool {
        let sweep = &self.overlay.sweep;
        let [here, beside] = [&self.site(id).at, &sweep.strips[id.column + arm.side].strands[arm.strand].at]
            .map(|at| sweep.frame.numbers(at));
        arm.holders
            .iter()
            .filter_map(|holder| self.test(holder.part))
            .any(|test| test.is_critical(&here) && !test.is_critical(&beside))
    }

    fn smooth(&self, id: SiteId, whole: &[usize]) -> Whole {
        let own: Vec<Part> = whole.iter().map(|&part| self.overlay.parts[part].clone()).collect();
        let (frame, field) = (self.overlay.sweep.frame.clone(), self.overlay.field.clone());
        let at = field.values_at(&self.site(id).at);
        Whole::Smooth(Arc::new(move || {
            let f = frame.express(&field.radical(&field.product(own.iter().map(|part| part.equation(&field)))));
            [f.derivative(Y), -f.derivative(X)].iter().map(|g| Number::evaluate(g, &at)).collect()
        }))
    }

    /// The places at a site of these arcs, each given with the side on which it leaves.
    fn visits_along(&self, id: SiteId, arcs: &[(usize, usize)]) -> Vec<Visit> {
        let ends_here = |arc: usize| self.visits_at(id).any(|visit| visit.departures.iter().any(|own| own.arc == arc));
        let mut visits: Vec<Visit> = self.visits_at(id).cloned().collect();
        visits.iter_mut().for_each(|visit| visit.departures.retain(|own| arcs.iter().any(|arc| arc.0 == own.arc)));
        visits.retain(|visit| !visit.departures.is_empty());
        for &(index, side) in arcs.iter().filter(|arc| !ends_here(arc.0)) {
            let arc = &self.overlay.assembly.arcs[index];
            let departure = Departure { arc: index, sign: arc.ends[side].side * arc.interval.sheet };
            match visits.iter_mut().find(|visit| visit.departures[0].arc == index) {
                Some(visit) => visit.departures.push(departure),
                None => visits.push(Visit { departures: vec![departure], ..arc.visit(&self.site(id).at[0]) }),
            }
        }
        visits
    }
}
