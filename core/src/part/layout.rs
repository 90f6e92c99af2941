//! An overlay that is read instead of drawn: which parts have each strand and site.
//!
//! Its frame has no vertical line or asymptote, so every half-branch is a strand, and one that goes to
//! infinity does so with x.

use std::sync::Arc;

use super::cusp;
pub use super::overlay::SiteId;
use super::overlay::{Guarded, Overlay};
use super::selection::Selection;
use super::{Parameter, Part, Standing};
use crate::algebra::number::{Number, same_point};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::side::Side;
use crate::flint::MPoly;
use crate::parametric::place::Visit;
use crate::sweep::frame::Frame;
use crate::sweep::{Arm, Point, Sweep};

/// The points that several unions of parts all have.
pub struct Layout {
    overlay: Overlay,
    /// For each part of the overlay.
    origins: Vec<Origin>,
    unions: usize,
}

/// A part by its union, and its index in that.
#[derive(Clone, Copy)]
pub struct Origin {
    pub union: usize,
    pub index: usize,
}

/// Where a point lies.
pub enum Location {
    Site(SiteId),
    /// Inside a strand that every union has.
    Inside,
    Elsewhere,
}

/// A part that has a site, with the places that give it if it is an image.
pub struct Holding {
    pub origin: Origin,
    pub parameters: Vec<Parameter>,
}

impl Layout {
    /// No image may be constant. There is a column through each of the `marks`.
    pub fn new(dimension: usize, unions: &[&[Part]], marks: &[Point]) -> Self {
        let (mut images, mut zeros, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for (union, parts) in unions.iter().enumerate() {
            for (index, part) in parts.iter().enumerate() {
                match part {
                    Part::Image(image) => images.push(image.clone()),
                    Part::Zeros(part) => zeros.push(part.clone()),
                }
                origins.push(Origin { union, index });
            }
        }
        // In an overlay the images come first.
        origins.sort_by_key(|origin| unions[origin.union][origin.index].image().is_none());
        let guarded = Guarded::new(dimension, Arc::new(images), zeros);
        // In space every frame of a sweep is such. In the plane each point at infinity rules out one slope.
        let plane: Vec<MPoly> =
            guarded.parts.iter().filter(|_| dimension == 2).map(|part| part.equation(&part.field())).collect();
        let is_proper = |frame: &Frame| plane.iter().all(|f| frame.express(f).leading_in(Y).is_number());
        Self { overlay: Overlay::new(&guarded, marks, is_proper), origins, unions: unions.len() }
    }

    /// Of all the carriers.
    pub fn sweep(&self) -> &Sweep {
        &self.overlay.sweep
    }

    /// The square-free equation of plane carriers in the frame, and its field.
    pub fn equation(&self) -> (MPoly, &RealField) {
        (self.overlay.field.radical(&self.sweep().shadows[0]), &self.overlay.field)
    }

    pub fn sites(&self) -> impl Iterator<Item = SiteId> {
        self.overlay.site_ids()
    }

    /// In the user's coordinates.
    pub fn point(&self, id: SiteId) -> Point {
        self.sweep().frame.numbers(&self.overlay.site(id).at)
    }

    /// False for a site over a transcendental end of a range.
    pub fn is_algebraic(&self, id: SiteId) -> bool {
        self.sweep().columns[id.column].edges[0].is_algebraic()
    }

    /// The strands of a strip that every union has.
    pub fn strands(&self, strip: usize) -> Vec<usize> {
        (0..self.overlay.holders[strip].len()).filter(|&strand| self.is_common(strip, strand)).collect()
    }

    fn is_common(&self, strip: usize, strand: usize) -> bool {
        let holders = self.overlay.holders[strip][strand].iter().filter(|holder| holder.standing != Standing::Out);
        self.meet_every_union(holders.map(|holder| holder.part))
    }

    fn meet_every_union(&self, parts: impl Iterator<Item = usize> + Clone) -> bool {
        (0..self.unions).all(|union| parts.clone().any(|part| self.origins[part].union == union))
    }

    pub fn has_strands(&self) -> bool {
        (0..self.sweep().strips.len()).any(|strip| !self.strands(strip).is_empty())
    }

    /// Those of them that end in a site.
    pub fn arms(&self, id: SiteId) -> Vec<Arm> {
        self.sweep().arms_at(id.column, id.index).filter(|arm| self.is_common(arm.strip, arm.strand)).collect()
    }

    /// In the plane, the direction in the user's coordinates in which each arm leaves an algebraic site.
    pub fn directions(&self, id: SiteId) -> Vec<Point> {
        let (sweep, arms) = (self.sweep(), self.arms(id));
        if arms.is_empty() {
            return Vec::new();
        }
        let framed = cusp::directions(sweep, &self.overlay.field, &self.overlay.site(id).at, &arms);
        framed.iter().map(|direction| sweep.frame.numbers(direction)).collect()
    }

    /// For an algebraic point in the user's coordinates.
    pub fn locate(&self, point: &[Number]) -> Location {
        let (sweep, at) = (self.sweep(), self.sweep().frame.framed(point));
        match sweep.column_at(&at[0]) {
            Ok(column) => {
                let index = sweep.columns[column].sites.iter().position(|site| same_point(&site.at[1..], &at[1..]));
                index.map_or(Location::Elsewhere, |index| Location::Site(SiteId { column, index }))
            }
            Err(strip) => {
                let strands = self.strands(strip);
                let points = if strands.is_empty() { Vec::new() } else { sweep.trace(strip, &at[0]) };
                let is_inside = strands.iter().any(|&strand| same_point(&points[strand][1..], &at[1..]));
                if is_inside { Location::Inside } else { Location::Elsewhere }
            }
        }
    }

    /// How many half-branches that every union has leave an algebraic point.
    pub fn half_branches(&self, point: &[Number]) -> usize {
        match self.locate(point) {
            Location::Site(id) => self.arms(id).len(),
            Location::Inside => 2,
            Location::Elsewhere => 0,
        }
    }

    /// For each of these sites that every union holds, and not merely as a limit, the parts that do.
    pub fn held(&self, sites: impl IntoIterator<Item = SiteId>) -> Vec<(SiteId, Vec<Holding>)> {
        let alone: Vec<Selection> = (0..self.origins.len()).map(|part| Selection::one(&self.overlay, part)).collect();
        let mut held = Vec::new();
        for id in sites {
            let parts: Vec<usize> =
                (0..alone.len()).filter(|&part| alone[part].holds(id, &alone[part].arms(id))).collect();
            if self.meet_every_union(parts.iter().copied()) {
                let holding = |part| Holding { origin: self.origins[part], parameters: parameters(&alone[part], id) };
                held.push((id, parts.into_iter().map(holding).collect()));
            }
        }
        held
    }
}

/// The real places that one part holds at a site: those at which its arcs are cut, and those inside an arc.
fn parameters(part: &Selection, id: SiteId) -> Vec<Parameter> {
    let Overlay { sweep, assembly, event_sites, images, .. } = part.overlay;
    let is_held = |visit: &&Visit| visit.is_real && images[visit.piece].standing_of_visit(visit) != Standing::Out;
    let mut visits: Vec<Visit> = part.visits_at(id).filter(is_held).cloned().collect();
    for arm in part.arms(id).iter().filter(|arm| arm.side == Side::Left) {
        for arc in arm.holders.iter().filter_map(|holder| holder.arc).map(|arc| &assembly.arcs[arc]) {
            let goes_on = arc.ends[Side::Right].event().and_then(|event| event_sites[event]) != Some(id);
            if goes_on {
                visits.push(arc.visit(&sweep.columns[id.column].edges[Side::Left]));
            }
        }
    }
    visits.into_iter().map(|visit| Parameter { sheet: visit.sheet(), t: visit.t }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::sheet::Sheet;
    use crate::parametric::tests::{point, polynomial_map};
    use crate::part::tests::arc;

    #[test]
    fn two_segments_on_one_line_share_what_lies_between_their_inner_ends() {
        let segment = |low, high| [Part::Image(arc(polynomial_map(&[&[0, 1], &[0]]), low, high))];
        let layout = Layout::new(2, &[&segment(0, 4), &segment(2, 6)], &[]);
        assert_eq!([1, 2, 3, 4, 5].map(|x| layout.half_branches(&point(&[x, 0]))), [0, 1, 2, 1, 0]);
        let held = layout.held(layout.sites());
        assert_eq!(held.len(), 2);
        for ((_, holdings), t) in held.iter().zip([2, 4]) {
            let at = Parameter { t: Some(number(t)), sheet: Sheet::Upper };
            assert!(holdings.iter().all(|holding| matches!(&holding.parameters[..], [only] if only.equals(&at))));
        }
    }
}
