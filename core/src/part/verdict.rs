//! Which strands and sites of an overlay stay, and what each point then is.

use std::sync::Arc;

use super::judge::{self, Whole};
use super::overlay::{Holder, Overlay, SiteId};
use super::selection::{HeldArm, Selection, holders_of};
use super::standing::{Standing, Tally};
use super::{Part, cusp};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::parametric::place::{Departure, Visit};
use crate::sweep::{Describe, Local, Shape, Site, Sweep};

/// The frame does not show what some point is.
#[derive(Debug)]
pub struct Unclear;

/// What becomes of a site.
enum Verdict {
    Dropped,
    Isolated(Site, Standing),
    OnBranches(Site),
}

/// An arc of an image that leaves a site.
struct HalfArc {
    arc: usize,
    side: Side,
}

pub fn finish(overlay: &Overlay) -> Result<Sweep, Unclear> {
    progress::begin("judging the points", 0);
    let selection = Selection::all(overlay);
    let (mut sweep, mut tally) = (overlay.sweep.clone(), Tally::default());
    let mut sites: Vec<Vec<bool>> = sweep.columns.iter().map(|column| vec![false; column.sites.len()]).collect();
    for id in overlay.site_ids() {
        let site = match Case::new(&selection, id).verdict()? {
            Verdict::Dropped => continue,
            Verdict::Isolated(site, standing) => {
                tally.isolated.push(standing);
                site
            }
            Verdict::OnBranches(site) => site,
        };
        tally.missing += usize::from(site.is_missing);
        sweep.columns[id.column].sites[id.index] = site;
        sites[id.column][id.index] = true;
    }
    let best = |holders: &Vec<Holder>| holders.iter().map(|holder| holder.standing).max().unwrap_or(Standing::Out);
    tally.strands = overlay.holders.iter().flatten().map(best).collect();
    let strands = overlay
        .holders
        .iter()
        .map(|strip| strip.iter().map(|holders| best(holders) != Standing::Out).collect())
        .collect();
    Ok(Sweep { notes: tally.notes(), ..sweep.keeping(strands, &sites) })
}

/// One site, with what the parts have there.
struct Case<'a> {
    selection: &'a Selection<'a>,
    overlay: &'a Overlay,
    id: SiteId,
    arms: Vec<HeldArm>,
    /// Whether it is on a vertical line of the curve.
    is_covered: bool,
    /// The whole parts, but for those that have nothing here but a point at which they are not defined.
    whole: Vec<usize>,
    /// What those alone are here, if they are singular.
    singular: Option<Describe>,
}

impl<'a> Case<'a> {
    fn new(selection: &'a Selection<'a>, id: SiteId) -> Self {
        let (overlay, arms) = (selection.overlay, selection.arms(id));
        let whole =
            selection.whole_parts(|part| holders_of(part, &arms).next().is_some() || !selection.is_guard(part, id));
        let singular = selection.singular_in(&whole, id);
        Self { selection, overlay, id, arms, is_covered: overlay.sweep.columns[id.column].is_covered, whole, singular }
    }

    /// As the sweep of the carriers has it.
    fn site(&self) -> &Site {
        self.overlay.site(self.id)
    }

    fn verdict(&self) -> Result<Verdict, Unclear> {
        if self.arms.is_empty() && !self.is_covered {
            return Ok(self.without_branches());
        }
        let mut site = self.site().clone();
        site.is_missing = !self.is_covered && !self.selection.holds(self.id, &self.arms);
        // Where the carriers are smooth, so is what is left of them.
        if site.singular.is_some() {
            site.singular = self.judge()?;
        }
        Ok(if self.arms.is_empty() && site.singular.is_none() { Verdict::Dropped } else { Verdict::OnBranches(site) })
    }

    fn without_branches(&self) -> Verdict {
        let standing = self.selection.lone_standing(self.id, &self.whole);
        if standing == Standing::Out {
            return Verdict::Dropped;
        }
        let whole = self.singular.clone().map_or(Whole::Absent, Whole::Singular);
        let singular = judge::judge(&self.overlay.images, self.lone_visits(), whole);
        Verdict::Isolated(Site { singular, ..self.site().clone() }, standing)
    }

    /// The places that cut images hold at a site where none of their arcs ends.
    fn lone_visits(&self) -> Vec<Visit> {
        let is_held = |visit: &&Visit| {
            let image = &self.overlay.images[visit.piece];
            !image.is_whole() && image.standing_of_visit(visit) != Standing::Out
        };
        let held = self.selection.visits_at(self.id).filter(is_held);
        held.map(|visit| Visit { departures: Vec::new(), ..visit.clone() }).collect()
    }

    /// For a site with branches. `None` for a regular point.
    fn judge(&self) -> Result<Option<Describe>, Unclear> {
        let whole = self.whole_curves();
        let Some(arcs) = self.cut_arcs() else { return self.judge_strands(&whole) };
        // One arc that passes through is smooth, as x is monotone on it.
        if matches!((&arcs[..], &whole), ([a, b], Whole::Absent) if a.arc == b.arc) {
            return Ok(None);
        }
        Ok(judge::judge(&self.overlay.images, self.visits_along(&arcs), whole))
    }

    fn is_on_whole(&self, arm: &HeldArm) -> bool {
        arm.holders.iter().any(|holder| self.overlay.parts[holder.part].is_whole())
    }

    /// What the whole parts bring to a site with branches. A lone point in space brings nothing.
    fn whole_curves(&self) -> Whole {
        if let Some(describe) = &self.singular
            && (self.overlay.sweep.frame.dimension() == 2 || describe().shape != Some(Shape::Lone))
        {
            return Whole::Singular(describe.clone());
        }
        if !self.is_covered && !self.arms.iter().any(|arm| self.is_on_whole(arm)) {
            return Whole::Absent;
        }
        let parts: Vec<Part> = self.whole.iter().map(|&part| self.overlay.parts[part].clone()).collect();
        let (frame, field) = (self.overlay.sweep.frame.clone(), self.overlay.field.clone());
        let at = field.values_at(&self.site().at);
        Whole::Smooth(Arc::new(move || {
            let f = frame.express(&field.radical(&field.product(parts.iter().map(|part| part.equation(&field)))));
            [f.derivative(Y), -f.derivative(X)].iter().map(|g| Number::evaluate(g, &at)).collect()
        }))
    }

    /// An arc along each arm that no whole part has. `None` if some such arm has none.
    fn cut_arcs(&self) -> Option<Vec<HalfArc>> {
        let mut arcs = Vec::new();
        for arm in self.arms.iter().filter(|arm| !self.is_on_whole(arm)) {
            arcs.push(HalfArc { arc: arm.holders.iter().find_map(|holder| holder.arc)?, side: arm.side });
        }
        Some(arcs)
    }

    /// The places of these arcs at the site, with no other departures.
    fn visits_along(&self, arcs: &[HalfArc]) -> Vec<Visit> {
        let mut visits: Vec<Visit> = self.selection.visits_at(self.id).cloned().collect();
        for visit in &mut visits {
            visit.departures.retain(|departure| arcs.iter().any(|half| half.arc == departure.arc));
        }
        visits.retain(|visit| !visit.departures.is_empty());
        // An arc that does not end here has a place inside it, which it may leave on both sides.
        let ending = visits.len();
        for half in arcs {
            if visits[..ending].iter().any(|visit| visit.is_end_of(half.arc)) {
                continue;
            }
            let arc = &self.overlay.assembly.arcs[half.arc];
            let departure = Departure { arc: half.arc, direction: arc.ends[half.side].outward.on(arc.interval.sheet) };
            match visits.iter_mut().find(|visit| visit.is_end_of(half.arc)) {
                Some(visit) => visit.departures.push(departure),
                None => visits.push(Visit { departures: vec![departure], ..arc.visit(&self.site().at[0]) }),
            }
        }
        visits
    }

    /// Where a formula with roots or conditions has a branch, a point is marked if three or more
    /// half-branches leave it, or two in one direction.
    fn judge_strands(&self, whole: &Whole) -> Result<Option<Describe>, Unclear> {
        let halves = self.arms.len() + if self.is_covered { 2 } else { 0 };
        if halves > 2 || matches!(whole, Whole::Singular(_)) {
            return Ok(self.marked(halves, (halves % 2 == 1).then_some(Shape::Junction)));
        }
        let [first, second] = &self.arms[..] else { return Ok(None) };
        if self.loses_rank(first) {
            return Ok(self.marked(halves, None));
        }
        let Overlay { sweep, field, .. } = self.overlay;
        let is_cusp = cusp::is_cusp(sweep, field, &self.site().at, [first.arm, second.arm]).ok_or(Unclear)?;
        Ok(if is_cusp { self.marked(halves, Some(Shape::Cusp)) } else { None })
    }

    /// The carrier's germ is the point's own if it can have no branch that is not there.
    fn marked(&self, halves: usize, shape: Option<Shape>) -> Option<Describe> {
        let carrier = self.site().singular.clone()?;
        let has_all = halves == self.overlay.sweep.half_branches(self.id.column, self.id.index);
        Some(Arc::new(move || {
            let germ = carrier()
                .germ
                .filter(|germ| germ.multiplicity() == 2 || (has_all && 2 * germ.multiplicity() == halves));
            Local { germ, shape, ..Local::default() }
        }))
    }

    /// Whether the equations of a part have full rank along one of its arms, and not at the site.
    fn loses_rank(&self, HeldArm { arm, holders, .. }: &HeldArm) -> bool {
        let sweep = &self.overlay.sweep;
        let here = sweep.frame.numbers(&self.site().at);
        let beside = sweep.frame.numbers(&sweep.strips[arm.strip].strands[arm.strand].at);
        let mut tests = holders.iter().filter_map(|holder| self.selection.test(holder.part));
        tests.any(|test| test.is_critical(&here) && !test.is_critical(&beside))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::MPoly;
    use crate::parametric::tests::polynomial_map;
    use crate::part::overlay::Guarded;
    use crate::part::tests::arc;
    use crate::part::{Image, Zeros};

    fn sites(images: Vec<Image>, zeros: Zeros) -> Vec<Site> {
        let overlay = Overlay::new(&Guarded::new(2, Arc::new(images), vec![zeros]), &[], |_| true);
        finish(&overlay).unwrap().columns.into_iter().flat_map(|column| column.sites).collect()
    }

    #[test]
    fn a_segment_crosses_a_line_ends_on_it_or_stops_short_of_it() {
        let singular = |low: i64| -> Vec<Option<Shape>> {
            let sites =
                sites(vec![arc(polynomial_map(&[&[0, 1], &[0, 1]]), low, 2)], Zeros::whole(vec![MPoly::var(Y)]));
            sites.iter().filter_map(|site| site.singular.as_ref()).map(|describe| describe().shape).collect()
        };
        assert!(singular(-1) == [None]);
        assert!(singular(0) == [Some(Shape::Junction)]);
        assert!(singular(1).is_empty());
    }

    #[test]
    fn a_guard_leaves_a_hole_in_a_branch_and_takes_an_isolated_point_away() {
        let off_the_y_axis = |f| sites(Vec::new(), Zeros { guards: vec![MPoly::var(X)], ..Zeros::whole(vec![f]) });
        assert!(matches!(&off_the_y_axis(MPoly::var(Y))[..], [hole] if hole.is_missing));
        assert!(off_the_y_axis(MPoly::var(X).pow(2) + MPoly::var(Y).pow(2)).is_empty());
    }
}
