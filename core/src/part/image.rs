//! A part that is the image of a parameter curve.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::cover::{Cover, Domain, Extent};
use super::range::{Range, are_equal};
use super::standing::{Standing, Standings};
use super::zeros::Zeros;
use crate::algebra::lazy::once;
use crate::algebra::number::{Number, insert_sorted, same_point};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::samples::{samples_around, separate};
use crate::flint::MPoly;
use crate::parametric::arc::Arc as MonotoneArc;
use crate::parametric::map::Map;
use crate::parametric::place::{Place, Places, Visit};
use crate::parametric::sheet::{Direction, Sheet};
use crate::parametric::{Piece, proper};
use crate::term::system::System;

#[derive(Clone)]
pub struct Image {
    pub map: Map,
    /// The part is the union of what these reach. [`Self::with_covers`] gives it others.
    pub covers: Vec<Cover>,
    pub is_birational: bool,
    /// If it is not, the equations of its image, over the field of the map; in space, only over Q.
    pub equations: Option<Vec<MPoly>>,
    guards: Arc<OnceLock<Vec<Number>>>,
}

/// A place over a real proper parameter.
#[derive(Clone)]
pub struct Parameter {
    /// `None` is infinity.
    pub t: Option<Number>,
    pub sheet: Sheet,
}

impl Parameter {
    pub fn equals(&self, other: &Self) -> bool {
        self.sheet == other.sheet && are_equal(self.t.as_ref(), other.t.as_ref())
    }

    /// For any map from its parameter curve.
    pub fn place(&self, map: &Map) -> Place {
        Place::new(map, self.t.as_ref(), self.sheet)
    }
}

impl Image {
    pub fn birational(map: Map, covers: Vec<Cover>) -> Self {
        Self { map, covers, is_birational: true, equations: None, guards: Arc::default() }
    }

    pub fn with_covers(&self, covers: Vec<Cover>) -> Self {
        let (map, equations) = (self.map.clone(), self.equations.clone());
        Self { map, covers, is_birational: self.is_birational, equations, guards: Arc::default() }
    }

    /// Whether the whole algebraic curve is meant.
    pub fn is_whole(&self) -> bool {
        self.covers.iter().any(Cover::is_whole)
    }

    /// Whether its carrier holds the conjugate curves too, as one in space does.
    pub fn has_conjugates(&self) -> bool {
        self.map.dimension() == 3 && !self.map.field().is_rational()
    }

    /// How the place over a real parameter (`None` is infinity) belongs to the part.
    pub fn standing(&self, t: Option<&Number>, sheet: Sheet) -> Standing {
        let of_cover = |cover: &Cover| match cover.standing(t, sheet) {
            standing if standing != Standing::Out && self.meets_conditions(cover, t, sheet) => standing,
            _ => Standing::Out,
        };
        self.covers.iter().map(of_cover).max().unwrap_or(Standing::Out)
    }

    fn meets_conditions(&self, cover: &Cover, t: Option<&Number>, sheet: Sheet) -> bool {
        if cover.conditions.is_empty() {
            return true;
        }
        let Some(point) = Place::new(&self.map, t, sheet).point() else { return false };
        cover.conditions.iter().all(|system| system.holds_at(&point))
    }

    /// Whether the part leaves out a place to which its arcs may tend.
    pub fn leaves_out(&self, visit: &Visit) -> bool {
        visit.is_guard && !self.is_whole() && self.standing_of_visit(visit) == Standing::Out
    }

    /// The parameters at which the standing may change.
    pub fn guards(&self) -> &[Number] {
        once(&self.guards, || self.find_guards()).as_slice()
    }

    fn find_guards(&self) -> Vec<Number> {
        let mut guards: Vec<Number> = self.covers.iter().flat_map(Cover::guards).collect();
        for system in self.covers.iter().flat_map(|cover| &cover.conditions) {
            let factors = system.clauses.iter().flat_map(|clause| clause.factors(None)).flat_map(|f| f.factors());
            let pulled = factors.map(|(factor, _)| self.map.pull_back(&factor)).filter(|f| !f.is_zero());
            guards.extend(pulled.flat_map(|f| f.real_roots()));
        }
        guards
    }

    pub fn standing_of_arc(&self, arc: &MonotoneArc) -> Standing {
        self.standing(Some(&arc.interval.sample.clone().into()), arc.interval.sheet)
    }

    pub fn standing_of_visit(&self, visit: &Visit) -> Standing {
        if visit.is_real || visit.has_real_parameter() {
            return self.standing(visit.t.as_ref(), visit.sheet());
        }
        // Conjugate places over t = ∞ are reached by an angle, if at all.
        match visit.t {
            _ if self.is_whole() => Standing::Complex,
            None => self.standing(None, visit.sheet()),
            Some(_) => Standing::Out,
        }
    }

    /// The point that a constant map gives, unless no parameter reaches it.
    pub fn to_point(&self) -> Option<Zeros> {
        let mut parameters = sorted(self.covers.iter().flat_map(Cover::guards));
        parameters.extend(samples_around(&separate(&parameters)).into_iter().map(Number::from));
        let standing = parameters.iter().map(Some).chain([None]).map(|t| self.standing(t, Sheet::Upper)).max()?;
        let equations = self.equations.clone()?;
        (standing != Standing::Out).then(|| Zeros { field: self.map.field(), standing, ..Zeros::whole(equations) })
    }

    /// The carrier, guards and test, on the parameter curve.
    pub fn piece(&self) -> Piece {
        let inner = self.covers.iter().find(|cover| cover.is_whole()).unwrap_or(&self.covers[0]).inner.clone();
        let mut piece = Piece { map: self.map.clone(), inner, guards: self.guards().to_vec(), test: None };
        if !self.is_whole() {
            let image = self.clone();
            piece.test = Some(Arc::new(move |t, sheet| image.standing(t, sheet) != Standing::Out));
        }
        piece
    }

    /// The places over a real parameter that belong to the part and have a real, finite image.
    pub fn held_over(&self, t: Option<&Number>) -> Vec<Parameter> {
        let (places, mut held) = (Places::over(&self.map, t), Vec::new());
        for place in &places.all {
            let (sheet, Some(point)) = (place.sheet, place.point()) else { continue };
            // Two conjugate places with a real image count as one.
            let is_real = places.are_real || (sheet == Sheet::Upper && point.iter().all(Number::is_real));
            if is_real && (self.is_whole() || self.standing(t, sheet) != Standing::Out) {
                held.push(Parameter { t: t.cloned(), sheet });
            }
        }
        held
    }

    /// Those that give an algebraic point. The map must not be constant.
    pub fn held_at(&self, point: &[Number]) -> Vec<Parameter> {
        let finite = self.map.preimages(point).real_roots();
        let mut held: Vec<Parameter> = finite.iter().map(Some).chain([None]).flat_map(|t| self.held_over(t)).collect();
        held.retain(|at| at.place(&self.map).point().is_some_and(|image| same_point(&image, point)));
        held
    }

    /// The user's parameters that give a place, under the covers that reach it.
    pub fn parameters(&self, at: &Parameter) -> Vec<Number> {
        let covers = self.covers.iter().filter(|cover| self.meets_conditions(cover, at.t.as_ref(), at.sheet));
        covers.flat_map(|cover| cover.parameters_on(at.t.as_ref(), at.sheet)).collect()
    }

    /// How many arcs of the part leave a place that it holds: 2 inside, and 1 at an end.
    pub fn arcs_from(&self, at: &Parameter) -> usize {
        let places = Places::over(&self.map, at.t.as_ref());
        if !places.are_real {
            return 0;
        }
        if self.is_whole() || at.t.as_ref().is_some_and(|t| !self.guards().iter().any(|guard| guard.equals(t))) {
            return 2;
        }
        let stops = self.stops();
        let samples = samples_around(&separate(&stops));
        let arcs_over = |sample: &Rational, sheet: Sheet| {
            // Both sheets leave a ramified place.
            let sheets = if places.all.len() == 1 { self.map.sheets() } else { &[sheet] };
            sheets.iter().filter(|&&sheet| self.has_arc_at(sample, sheet)).count()
        };
        match at.t.as_ref().and_then(|t| stops.iter().position(|stop| stop.equals(t))) {
            Some(k) => arcs_over(&samples[k], at.sheet) + arcs_over(&samples[k + 1], at.sheet),
            None => {
                let from_below = self.map.flipped_sheet(at.sheet, Direction::Down);
                arcs_over(&samples[0], from_below) + arcs_over(&samples[stops.len()], at.sheet)
            }
        }
    }

    /// Whether it is more than finitely many points.
    pub fn has_arcs(&self) -> bool {
        let samples = samples_around(&separate(&self.stops()));
        samples.iter().any(|t| self.map.sheets().iter().any(|&sheet| self.has_arc_at(t, sheet)))
    }

    /// Its guards, poles and ramified parameters, ascending.
    fn stops(&self) -> Vec<Number> {
        let breaks = self.map.coordinates.iter().map(|f| &f.a).chain([self.map.p()]).flat_map(RealPoly::real_roots);
        sorted(self.guards().iter().cloned().chain(breaks))
    }

    /// For a parameter that is no stop.
    fn has_arc_at(&self, t: &Rational, sheet: Sheet) -> bool {
        let t = Number::from(t.clone());
        self.map.p().sign_at(&t).is_gt() && self.standing(Some(&t), sheet) != Standing::Out
    }

    /// Those of its real places whose images satisfy a system. A whole curve has them all, whatever the
    /// user's parameter reaches, and so has a full turn of an angle whose tangent is the proper parameter.
    pub fn real_places_such_that(&self, system: &Arc<System>) -> Self {
        let turn = Extent::Turn(Range::full_turn(1.into()));
        let all = [Cover::new(Domain::line()).reaching(&turn, Standings::both(Standing::Typed))];
        let covers = if self.is_whole() { &all[..] } else { &self.covers };
        self.with_covers(covers.iter().map(|cover| cover.such_that(system)).collect())
    }

    /// The covers of `other` on this parameter curve, if the two are rational and have one image, or
    /// have one map.
    fn adopt(&self, other: &Self) -> Option<Vec<Cover>> {
        if self.map.is_rational() && other.map.is_rational() {
            let change = proper::reparametrization(&self.map, &other.map)?;
            return Some(other.covers.iter().map(|cover| cover.through(&change)).collect());
        }
        let have_one_map = self.map.field() == other.map.field()
            && self.map.p() == other.map.p()
            && self.map.homogeneous() == other.map.homogeneous();
        have_one_map.then(|| other.covers.clone())
    }
}

/// Ascending, and each once.
fn sorted(numbers: impl Iterator<Item = Number>) -> Vec<Number> {
    let mut sorted = Vec::new();
    for number in numbers {
        insert_sorted(&mut sorted, number);
    }
    sorted
}

/// Images that plainly lie on one algebraic curve become one, with the covers of all.
pub fn merged<'a>(images: impl IntoIterator<Item = &'a Image>) -> Vec<Image> {
    let mut distinct: Vec<Image> = Vec::new();
    'images: for image in images {
        for known in &mut distinct {
            if let Some(adopted) = known.adopt(image) {
                known.covers.extend(adopted);
                known.guards = Arc::default();
                continue 'images;
            }
        }
        distinct.push(image.clone());
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{integers, number};
    use crate::parametric::tests::{nodal_cubic, point, weierstrass_cubic};
    use crate::part::tests::arc;

    fn arcs_from(image: &Image, t: i64) -> usize {
        image.arcs_from(&Parameter { t: Some(number(t)), sheet: Sheet::Upper })
    }

    #[test]
    fn one_arc_leaves_an_end_unless_the_curve_is_ramified_there() {
        let image = arc(weierstrass_cubic(), 1, 3);
        assert_eq!([1, 2, 3].map(|t| arcs_from(&image, t)), [2, 2, 1]);
    }

    #[test]
    fn a_range_holds_only_its_own_branch_of_a_node() {
        let held = arc(nodal_cubic(), 0, 2).held_at(&point(&[0, 0]));
        assert_eq!(integers(&held.into_iter().filter_map(|at| at.t).collect::<Vec<_>>()), [1]);
    }

    #[test]
    fn two_ranges_of_one_curve_join_at_their_common_end() {
        let (first, second) = (arc(nodal_cubic(), 0, 2), arc(nodal_cubic(), 2, 3));
        assert_eq!(arcs_from(&first, 2), 1);
        let [joined] = &merged([&first, &second])[..] else { panic!("they lie on one curve") };
        assert_eq!([2, 3].map(|t| arcs_from(joined, t)), [2, 1]);
    }
}
