//! Whether some parts of an overlay hold a site.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::overlay::{Holder, Overlay, SiteId};
use super::standing::Standing;
use super::zeros::{Probe, Test};
use super::{Image, Part, carrier};
use crate::algebra::lazy::Memo;
use crate::algebra::side::Side;
use crate::parametric::place::Visit;
use crate::sweep::{Arm, Describe};

/// All the parts of an overlay, or one as though the others were not there.
pub struct Selection<'a> {
    pub overlay: &'a Overlay,
    only: Option<usize>,
    /// The singular sites of the union of some whole parts.
    singular: Memo<Vec<usize>, Arc<HashMap<SiteId, Describe>>>,
}

/// A strand that the selection holds, as seen from a site.
pub struct HeldArm {
    pub arm: Arm,
    /// Of the site.
    pub side: Side,
    /// The parts that hold it.
    pub holders: Vec<Holder>,
}

/// What a part has on some arms.
pub fn holders_of(part: usize, arms: &[HeldArm]) -> impl Iterator<Item = &Holder> {
    arms.iter().flat_map(|arm| &arm.holders).filter(move |holder| holder.part == part)
}

impl<'a> Selection<'a> {
    pub fn all(overlay: &'a Overlay) -> Self {
        Self { overlay, only: None, singular: Memo::default() }
    }

    pub fn one(overlay: &'a Overlay, part: usize) -> Self {
        Self { only: Some(part), ..Self::all(overlay) }
    }

    fn includes(&self, part: usize) -> bool {
        self.only.is_none_or(|only| only == part)
    }

    pub fn arms(&self, id: SiteId) -> Vec<HeldArm> {
        let is_held = |holder: &&Holder| holder.standing != Standing::Out && self.includes(holder.part);
        let mut arms = Vec::new();
        for arm in self.overlay.sweep.arms_at(id.column, id.index) {
            let holders: Vec<Holder> =
                self.overlay.holders[arm.strip][arm.strand].iter().filter(is_held).copied().collect();
            if !holders.is_empty() {
                let side = if arm.strip == id.column { Side::Left } else { Side::Right };
                arms.push(HeldArm { arm, side, holders });
            }
        }
        arms
    }

    /// The places at a site at which the arcs of its images are cut.
    pub fn visits_at(&self, id: SiteId) -> impl Iterator<Item = &Visit> {
        let events = self.overlay.assembly.events.iter().zip(&self.overlay.event_sites);
        let visits = events.filter(move |(_, site)| **site == Some(id)).flat_map(|(event, _)| &event.visits);
        visits.filter(|visit| self.includes(visit.piece))
    }

    pub fn whole_parts(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let parts = &self.overlay.parts;
        (0..parts.len()).filter(|&part| self.includes(part) && parts[part].is_whole() && is_wanted(part)).collect()
    }

    pub fn is_guard(&self, part: usize, id: SiteId) -> bool {
        self.overlay.guards_at(part, id).next().is_some()
    }

    pub fn test(&self, part: usize) -> Option<&dyn Test> {
        if let Part::Zeros(zeros) = &self.overlay.parts[part] { zeros.test() } else { None }
    }

    /// Whether a site off the vertical lines belongs to the parts, and not merely as a limit. `arms` are its own.
    pub fn holds(&self, id: SiteId, arms: &[HeldArm]) -> bool {
        let has_arm = |part: usize| holders_of(part, arms).next().is_some();
        if (0..self.overlay.parts.len()).any(|part| has_arm(part) && self.holds_limit(part, id, arms)) {
            return true;
        }
        let defined = self.whole_parts(|part| !self.is_guard(part, id));
        self.lone_standing(id, &defined) != Standing::Out
    }

    /// A part's test, unless that gives at this site the answer that it gave on the strands.
    fn test_to_repeat(&self, part: usize, id: SiteId) -> Option<&dyn Test> {
        let test = self.test(part)?;
        (self.is_guard(part, id) || self.overlay.site(id).singular.is_some()).then_some(test)
    }

    /// For a site on the part's carrier. `is_limit` is as in a [`Probe`].
    fn passes(&self, test: &dyn Test, part: usize, id: SiteId, is_limit: bool) -> bool {
        let guards: Vec<usize> = self.overlay.guards_at(part, id).collect();
        let point = self.overlay.sweep.frame.numbers(&self.overlay.site(id).at);
        test.holds(&Probe { point: &point, guards: &guards, is_limit })
    }

    /// Whether a part holds a site at which one of its strands ends.
    fn holds_limit(&self, part: usize, id: SiteId, arms: &[HeldArm]) -> bool {
        if let Part::Image(image) = &self.overlay.parts[part] {
            return holders_of(part, arms)
                .any(|holder| holder.arc.is_none_or(|arc| !self.leaves_out_end(image, arc, id)));
        }
        match self.test_to_repeat(part, id) {
            Some(test) => self.passes(test, part, id, true),
            None => !self.is_guard(part, id),
        }
    }

    fn leaves_out_end(&self, image: &Image, arc: usize, id: SiteId) -> bool {
        self.visits_at(id).any(|visit| visit.is_end_of(arc) && image.leaves_out(visit))
    }

    /// How a site belongs to parts that have no strand there. Of the whole parts, only those in `whole` count.
    pub fn lone_standing(&self, id: SiteId, whole: &[usize]) -> Standing {
        let isolated = self.standing_as_isolated(id, whole);
        let reached = self.visits_at(id).map(|visit| self.overlay.images[visit.piece].standing_of_visit(visit));
        let reached = reached.filter(|&standing| standing > Standing::Complex);
        let tested = (0..self.overlay.parts.len()).filter(|&part| self.passes_alone(part, id));
        reached.chain(tested.map(|part| self.standing_of_carrier(part))).fold(isolated, Standing::max)
    }

    fn passes_alone(&self, part: usize, id: SiteId) -> bool {
        let Some(test) = self.test_to_repeat(part, id) else { return false };
        self.includes(part) && self.overlay.is_on_carrier(part, id) && self.passes(test, part, id, false)
    }

    /// That of a point which a part has only because its carrier does.
    fn standing_of_carrier(&self, part: usize) -> Standing {
        if let Part::Zeros(zeros) = &self.overlay.parts[part] { zeros.standing } else { Standing::Complex }
    }

    /// The best standing at which those `whole` parts that are at least as good have the site as a singular
    /// point, which an isolated one is.
    fn standing_as_isolated(&self, id: SiteId, whole: &[usize]) -> Standing {
        if self.singular_in(whole, id).is_none() {
            return Standing::Out;
        }
        let standings: BTreeSet<Standing> = whole.iter().map(|&part| self.standing_of_carrier(part)).collect();
        for least in standings.into_iter().rev() {
            let good: Vec<usize> =
                whole.iter().copied().filter(|&part| self.standing_of_carrier(part) >= least).collect();
            if self.singular_in(&good, id).is_some() {
                return least;
            }
        }
        Standing::Out
    }

    /// What the union of some whole parts is at a site, if it is singular there. It can be so only
    /// where all the carriers are, but for a lone point in space, which is a site all the same.
    pub fn singular_in(&self, whole: &[usize], id: SiteId) -> Option<Describe> {
        let of_carriers = &self.overlay.site(id).singular;
        if whole.len() == self.overlay.parts.len() {
            return of_carriers.clone();
        }
        if whole.is_empty() || (self.overlay.sweep.frame.dimension() == 2 && of_carriers.is_none()) {
            return None;
        }
        self.singular.get(&whole.to_vec(), || Arc::new(self.singular_sites(whole))).get(&id).cloned()
    }

    /// From a sweep of these parts alone.
    fn singular_sites(&self, whole: &[usize]) -> HashMap<SiteId, Describe> {
        let frame = &self.overlay.sweep.frame;
        let parts: Vec<Part> = whole.iter().map(|&part| self.overlay.parts[part].clone()).collect();
        let points = carrier::singular_points(frame.dimension(), &parts).into_iter();
        points.map(|point| (self.overlay.site_at(&frame.framed(&point.at)), point.describe)).collect()
    }
}
