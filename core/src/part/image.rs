//! A part that is the image of a parameter curve.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use super::cover::{Cover, Domain, Extent};
use super::range::{Range, are_equal};
use super::standing::Standing;
use super::zeros::Zeros;
use crate::algebra::number::{Number, insert_sorted, same_point};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::{samples_around, separate};
use crate::flint::MPoly;
use crate::parametric::arc::Arc as MonotoneArc;
use crate::parametric::map::Map;
use crate::parametric::place::{Place, Places, Visit};
use crate::parametric::{Piece, proper};
use crate::term::system::System;

#[derive(Clone)]
pub struct Image {
    pub map: Map,
    /// The part is the union of what these reach.
    pub covers: Vec<Cover>,
    pub is_birational: bool,
    /// If it is not, the equations of its image, over the field of the map; in space, only over Q.
    pub equations: Option<Vec<MPoly>>,
}

/// A place over a real proper parameter.
#[derive(Clone)]
pub struct Parameter {
    /// `None` is infinity.
    pub t: Option<Number>,
    /// 1 where there is only one place.
    pub sheet: i8,
}

impl Parameter {
    pub fn equals(&self, other: &Self) -> bool {
        self.sheet == other.sheet && are_equal(self.t.as_ref(), other.t.as_ref())
    }

    /// For any map from its parameter curve.
    pub fn place(&self, map: &Map) -> Place {
        let mut places = Places::over(map, self.t.as_ref());
        places.all.swap_remove(places.index(self.sheet))
    }
}

impl Image {
    /// Whether the whole algebraic curve is meant.
    pub fn is_whole(&self) -> bool {
        self.covers.iter().any(Cover::is_whole)
    }

    /// Whether its carrier holds the conjugate curves too, as one in space does.
    pub fn has_conjugates(&self) -> bool {
        self.map.coordinates.len() == 3 && !self.map.field().is_rational()
    }

    /// How the place over a real parameter (`None` is infinity) belongs to the part.
    pub fn standing(&self, t: Option<&Number>, sheet: i8) -> Standing {
        let of_cover = |cover: &Cover| match cover.standing(t, sheet) {
            standing if standing != Standing::Out && self.meets_conditions(cover, t, sheet) => standing,
            _ => Standing::Out,
        };
        self.covers.iter().map(of_cover).max().unwrap_or(Standing::Out)
    }

    fn meets_conditions(&self, cover: &Cover, t: Option<&Number>, sheet: i8) -> bool {
        if cover.conditions.is_empty() {
            return true;
        }
        let Some(point) = (Parameter { t: t.cloned(), sheet }).place(&self.map).point() else { return false };
        cover.conditions.iter().all(|system| system.holds(&point, |_| false, false))
    }

    /// Whether the part leaves out a place to which its arcs may tend.
    pub fn leaves_out(&self, visit: &Visit) -> bool {
        visit.is_guard && !self.is_whole() && self.standing_of_visit(visit) == Standing::Out
    }

    /// The parameters at which the standing may change.
    pub fn guards(&self) -> Vec<Number> {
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
        if visit.is_real || visit.t.as_ref().is_some_and(|t| t.complex(64).im().sign() == Some(Ordering::Equal)) {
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
        let mut parameters = Vec::new();
        self.covers.iter().flat_map(Cover::guards).for_each(|t| drop(insert_sorted(&mut parameters, t)));
        parameters.extend(samples_around(&separate(&parameters)).into_iter().map(Number::from));
        let standing = parameters.iter().map(Some).chain([None]).map(|t| self.standing(t, 1)).max()?;
        (standing != Standing::Out).then_some(Zeros {
            field: self.map.field(),
            standing,
            ..Zeros::whole(self.equations.clone()?)
        })
    }

    /// The carrier, guards and test, on the parameter curve.
    pub fn piece(&self) -> Piece {
        let own = self.clone();
        let test = move |t: Option<&Number>, sheet| own.standing(t, sheet) != Standing::Out;
        let inner = self.covers.iter().find(|cover| cover.is_whole()).unwrap_or(&self.covers[0]).inner.clone();
        Piece {
            map: self.map.clone(),
            inner,
            guards: self.guards(),
            test: (!self.is_whole()).then(|| Arc::new(test) as _),
        }
    }

    /// The places over a real parameter that belong to the part and have a real, finite image.
    pub fn held_over(&self, t: Option<&Number>) -> Vec<Parameter> {
        let (places, mut held) = (Places::over(&self.map, t), Vec::new());
        for (place, &sheet) in places.all.iter().zip(self.map.sheets()) {
            let Some(point) = place.point() else { continue };
            // Two conjugate places with a real image count as one.
            let is_real = places.are_real || (sheet > 0 && point.iter().all(Number::is_real));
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
        held.retain(|own| own.place(&self.map).point().is_some_and(|image| same_point(&image, point)));
        held
    }

    /// The user's parameters that give a place, under the covers that reach it.
    pub fn parameters(&self, at: &Parameter) -> Vec<Number> {
        let covers = self.covers.iter().filter(|cover| self.meets_conditions(cover, at.t.as_ref(), at.sheet));
        covers.flat_map(|cover| cover.parameters_on(at.t.as_ref(), at.sheet)).collect()
    }

    /// How many arcs of the part leave a place that it holds: 2 inside, and 1 at an end.
    pub fn arcs_from(&self, Parameter { t, sheet }: &Parameter) -> usize {
        let (map, places) = (&self.map, Places::over(&self.map, t.as_ref()));
        if !places.are_real || self.is_whole() {
            return 2 * usize::from(places.are_real);
        }
        let guards = self.guards();
        if t.as_ref().is_some_and(|t| !guards.iter().any(|guard| guard.equals(t))) {
            return 2;
        }
        let stops = self.stops(guards);
        let samples = samples_around(&separate(&stops));
        let beside = match t.as_ref().and_then(|t| stops.iter().position(|stop| stop.equals(t))) {
            Some(k) => [(k, *sheet), (k + 1, *sheet)],
            None => [(0, map.flipped_sheet(*sheet, false)), (stops.len(), *sheet)],
        };
        let mut count = 0;
        for (k, sheet) in beside {
            let sheets = if places.all.len() == 1 { map.sheets() } else { &[sheet] };
            count += sheets.iter().filter(|&&own| self.has_arc_at(&samples[k], own)).count();
        }
        count
    }

    /// Whether it is more than finitely many points.
    pub fn has_arcs(&self) -> bool {
        let samples = samples_around(&separate(&self.stops(self.guards())));
        samples.iter().any(|t| self.map.sheets().iter().any(|&sheet| self.has_arc_at(t, sheet)))
    }

    /// Its guards, poles and ramified parameters, ascending.
    fn stops(&self, guards: Vec<Number>) -> Vec<Number> {
        let breaks = self.map.coordinates.iter().map(|f| &f.a).chain([self.map.p()]).flat_map(RealPoly::real_roots);
        let mut stops = Vec::new();
        guards.into_iter().chain(breaks).for_each(|stop| drop(insert_sorted(&mut stops, stop)));
        stops
    }

    /// For a parameter that is no stop.
    fn has_arc_at(&self, t: &Rational, sheet: i8) -> bool {
        let t = Number::from(t.clone());
        self.map.p().sign_at(&t).is_gt() && self.standing(Some(&t), sheet) != Standing::Out
    }

    /// Those of its real places whose images satisfy a system. A whole curve has them all, whatever the
    /// user's parameter reaches, and so has a full turn of an angle whose tangent is the proper parameter.
    pub fn real_places_such_that(&self, system: &Arc<System>) -> Self {
        let turn = Extent::Turn(Range::full_turn(1.into()));
        let all = [Cover::new(Domain::line()).reaching(&turn, [Standing::Typed; 2])];
        let covers = if self.is_whole() { &all[..] } else { &self.covers };
        Self { covers: covers.iter().map(|cover| cover.such_that(system)).collect(), ..self.clone() }
    }

    /// The covers of `other` on this parameter curve, if the two are rational and have one image, or
    /// have one map.
    fn adopt(&self, other: &Self) -> Option<Vec<Cover>> {
        if self.map.is_rational() && other.map.is_rational() {
            let change = proper::reparametrization(&self.map, &other.map)?;
            return Some(other.covers.iter().map(|cover| cover.through(&change)).collect());
        }
        (self.map.field() == other.map.field()
            && self.map.p() == other.map.p()
            && self.map.homogeneous() == other.map.homogeneous())
        .then(|| other.covers.clone())
    }
}

/// Images that plainly lie on one algebraic curve become one, with the covers of all.
pub fn merged<'a>(images: impl IntoIterator<Item = &'a Image>) -> Vec<Image> {
    let mut distinct: Vec<Image> = Vec::new();
    for image in images {
        match distinct.iter_mut().find_map(|known| Some((known.adopt(image)?, known))) {
            Some((covers, known)) => known.covers.extend(covers),
            None => distinct.push(image.clone()),
        }
    }
    distinct
}
