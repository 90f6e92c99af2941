//! A part that is the image of a parameter curve.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cover::Cover;
use super::standing::Standing;
use super::zeros::Zeros;
use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::roots::{samples_around, separate};
use crate::flint::MPoly;
use crate::parametric::arc::Arc as MonotoneArc;
use crate::parametric::map::Map;
use crate::parametric::place::{Places, Visit};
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
        let satisfies = |system: &Arc<System>| {
            let places = Places::over(&self.map, t);
            places.all[places.index(sheet)].point().is_some_and(|point| system.holds(&point, |_| false, false))
        };
        let of_cover = |cover: &Cover| match cover.standing(t, sheet) {
            standing if standing != Standing::Out && cover.conditions.iter().all(satisfies) => standing,
            _ => Standing::Out,
        };
        self.covers.iter().map(of_cover).max().unwrap_or(Standing::Out)
    }

    /// Whether the part leaves out a place to which its arcs may tend.
    pub fn leaves_out(&self, visit: &Visit) -> bool {
        visit.is_guard && !self.is_whole() && self.standing_of_visit(visit) == Standing::Out
    }

    /// The parameters at which the standing may change.
    fn guards(&self) -> Vec<Number> {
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
        Piece { map: self.map.clone(), guards: self.guards(), test: (!self.is_whole()).then(|| Arc::new(test) as _) }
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
