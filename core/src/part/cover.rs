//! Which places of a parameter curve the user's real parameters reach.
//!
//! The user's formulas are in a variable u, which is t or the tangent of a multiple of it. The map
//! that is swept has a proper parameter, which is a function of u.

use std::sync::Arc;

use rug::Rational;

use super::range::{Range, are_equal};
use super::standing::{Standing, Standings};
use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::real_poly::RealPoly;
use crate::parametric::function::Function;
use crate::parametric::sheet::Sheet;
use crate::term::system::System;

/// The real points of one component of the user's parameter curve.
#[derive(Clone)]
pub struct Domain {
    /// There are real points over u if this is positive, and one if it is zero.
    pub discriminant: RealPoly,
    /// Vanishes at those of its roots where the formulas are not defined.
    pub undefined: RealPoly,
    /// Vanishes at any other u that is left out.
    pub holes: RealPoly,
    /// Whether the formulas give a real point at u = ∞, which an angle reaches.
    pub has_infinity: bool,
    /// Vanishes wherever the discriminant or the sign of the root does, but for the branch points of
    /// the map.
    pub guards: RealPoly,
    /// If s is a square root.
    pub root: Option<Root>,
    /// For a component on which the user's variable has this value, and s serves as u.
    pub fixed: Option<Number>,
}

/// The sign of s.
#[derive(Clone)]
pub struct Root {
    /// Of u.
    pub sign: RealPoly,
    /// Whether the sheet is a further factor.
    pub by_sheet: bool,
    pub vanishes_at_infinity: bool,
}

impl Domain {
    /// Every real u.
    pub fn line() -> Self {
        let one = RealPoly::one;
        Self {
            discriminant: one(),
            undefined: one(),
            holes: one(),
            has_infinity: true,
            guards: one(),
            root: None,
            fixed: None,
        }
    }

    fn has(&self, u: Option<&Number>) -> bool {
        let Some(u) = u else { return self.has_infinity };
        let sign = self.discriminant.sign_at(u);
        (sign.is_gt() || (sign.is_eq() && !self.undefined.vanishes_at(u))) && !self.holes.vanishes_at(u)
    }

    fn has_negative_root(&self, u: Option<&Number>, sheet: Sheet) -> bool {
        let Some(root) = &self.root else { return false };
        let sign = match u {
            Some(u) if !self.discriminant.vanishes_at(u) => root.sign.sign_at(u),
            None if !root.vanishes_at_infinity => root.sign.leading().sign_at(&Rational::new().into()),
            _ => return false,
        };
        if root.by_sheet && sheet == Sheet::Lower { sign.is_gt() } else { sign.is_lt() }
    }
}

/// Which values of the user's parameter count.
#[derive(Clone)]
pub enum Extent {
    /// Complex ones too. An angle has the turn in which its real values are listed.
    Whole(Option<Range>),
    Real,
    /// Every real value of an angle.
    Turn(Range),
    Range(Range),
}

impl Extent {
    pub fn range(&self) -> Option<&Range> {
        if let Self::Turn(range) | Self::Range(range) = self { Some(range) } else { None }
    }
}

/// How the user's parameter runs over the proper one.
#[derive(Clone)]
pub struct Cover {
    /// The proper parameter as a function of u.
    pub(crate) inner: Function,
    pub(crate) domain: Arc<Domain>,
    pub(crate) extent: Extent,
    /// The images of the ends of a range.
    ends: Vec<Option<Number>>,
    pub(crate) standings: Standings,
    /// What a point that it reaches must also satisfy.
    pub conditions: Vec<Arc<System>>,
    /// The spans of one spline share this, and so do the components of one parametrization.
    pub owner: usize,
}

impl Cover {
    /// Of a whole curve, whose parameter is u.
    pub fn new(domain: Domain) -> Self {
        Self {
            inner: Function::identity(),
            domain: Arc::new(domain),
            extent: Extent::Whole(None),
            ends: Vec::new(),
            standings: Standings::both(Standing::Typed),
            conditions: Vec::new(),
            owner: 0,
        }
    }

    /// The same cover, with `change` of the proper parameter as the new one.
    pub fn through(&self, change: &Function) -> Self {
        Self { inner: change.after(&self.inner), ..self.clone() }.with_ends()
    }

    pub fn within(&self, range: &Range) -> Self {
        self.reaching(&Extent::Range(range.clone()), self.standings)
    }

    pub fn reaching(&self, extent: &Extent, standings: Standings) -> Self {
        Self { extent: extent.clone(), standings, ..self.clone() }.with_ends()
    }

    /// What real parameters reach of it, where a system holds.
    pub fn such_that(&self, system: &Arc<System>) -> Self {
        let extent = if self.is_whole() { Extent::Real } else { self.extent.clone() };
        Self { conditions: [&self.conditions, std::slice::from_ref(system)].concat(), extent, ..self.clone() }
    }

    fn range(&self) -> Option<&Range> {
        self.extent.range()
    }

    fn with_ends(mut self) -> Self {
        self.ends.clear();
        if let (Some(Range { ends: [low, high], .. }), None) = (self.range(), &self.domain.fixed) {
            let first = self.inner.image(low.as_ref());
            let is_closed = low.as_ref().zip(high.as_ref()).is_some_and(|(a, b)| a.is(b));
            self.ends = vec![first.clone(), if is_closed { first } else { self.inner.image(high.as_ref()) }];
        }
        self
    }

    pub fn is_arc(&self) -> bool {
        matches!(self.extent, Extent::Range(_))
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.extent, Extent::Whole(_))
    }

    /// The finite proper parameters at which the standing may change.
    pub fn guards(&self) -> Vec<Number> {
        let mut guards: Vec<Number> = self.ends.iter().flatten().cloned().collect();
        let mut special = [self.domain.guards.real_roots(), self.domain.holes.real_roots()].concat();
        if self.inner.degree() > 1 {
            special.extend(self.inner.derivative().zeros().real_roots());
        }
        guards.extend(special.iter().filter_map(|u| self.inner.image(Some(u))));
        guards.extend(self.inner.image(None));
        guards
    }

    /// How the place over a real proper parameter (`None` is infinity) belongs, but for the conditions.
    pub fn standing(&self, proper: Option<&Number>, sheet: Sheet) -> Standing {
        let mut best = if self.is_whole() { Standing::Complex } else { Standing::Out };
        for u in self.preimages(proper) {
            if !self.values(u.as_ref()).is_empty() {
                best = best.max(self.standing_by_root(u.as_ref(), sheet));
            }
        }
        best
    }

    fn standing_by_root(&self, u: Option<&Number>, sheet: Sheet) -> Standing {
        if self.domain.has_negative_root(u, sheet) { self.standings.negative_root } else { self.standings.plain }
    }

    /// The user's parameters that give a real proper one.
    pub fn parameters(&self, proper: Option<&Number>) -> Vec<Number> {
        self.preimages(proper).iter().flat_map(|u| self.values(u.as_ref())).collect()
    }

    /// False only if its range stays away from a real proper parameter.
    pub fn may_approach(&self, proper: Option<&Number>) -> bool {
        let Some(range) = self.range() else { return true };
        let mut closed = range.clone();
        closed.is_open = [false; 2];
        self.domain.fixed.is_some() || self.preimages(proper).iter().any(|u| !closed.parameters(u.as_ref()).is_empty())
    }

    /// The user's parameters that reach one sheet over a real proper one.
    pub fn parameters_on(&self, proper: Option<&Number>, sheet: Sheet) -> Vec<Number> {
        let mut preimages = self.preimages(proper);
        preimages.retain(|u| self.standing_by_root(u.as_ref(), sheet) != Standing::Out);
        preimages.iter().flat_map(|u| self.values(u.as_ref())).collect()
    }

    /// The user's parameters that give this u.
    fn values(&self, u: Option<&Number>) -> Vec<Number> {
        if !self.domain.has(u) {
            return Vec::new();
        }
        let u = self.domain.fixed.as_ref().or(u);
        match &self.extent {
            Extent::Whole(Some(range)) | Extent::Turn(range) | Extent::Range(range) => range.parameters(u),
            Extent::Whole(None) | Extent::Real => u.into_iter().cloned().collect(),
        }
    }

    /// The real values of u that give a proper parameter. `None` is infinity, in and out.
    fn preimages(&self, proper: Option<&Number>) -> Vec<Option<Number>> {
        if let Some(proper) = proper.filter(|proper| proper.is_transcendental()) {
            return self.ends_over(proper).into_iter().map(Some).collect();
        }
        if self.inner.a == RealPoly::one() && self.inner.b == RealPoly::x() {
            // The number itself has its minimal polynomial, which a copy would find again.
            return vec![proper.cloned()];
        }
        if self.inner.degree() == 1 {
            return vec![mobius_inverse(&self.inner).image(proper)];
        }
        let finite = match proper {
            Some(proper) => self.inner.solutions(proper),
            None => self.inner.a.real_roots(),
        };
        let mut preimages: Vec<Option<Number>> = finite.into_iter().map(Some).collect();
        if are_equal(self.inner.image(None).as_ref(), proper) {
            preimages.push(None);
        }
        preimages
    }

    /// A transcendental proper parameter is the image of an end of some range. Of its preimages, only the
    /// ends of this range are found.
    fn ends_over(&self, proper: &Number) -> Vec<Number> {
        let mut found = Vec::new();
        for (u, image) in self.range().into_iter().flat_map(|range| &range.ends).zip(&self.ends) {
            if let (Some(u), Some(image)) = (u, image)
                && image.is(proper)
            {
                insert_sorted(&mut found, u.clone());
            }
        }
        found
    }
}

/// For a function of degree 1 on the line.
fn mobius_inverse(f: &Function) -> Function {
    let [[b0, b1], [a0, a1]] = [&f.b, &f.a].map(|g| [g.coefficient(0), g.coefficient(1)]);
    Function::ratio(&(b0 - a0 * RealPoly::x()), &(a1 * RealPoly::x() - b1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{integers, number};
    use crate::parametric::tests::ratio;
    use crate::part::tests::range;

    #[test]
    fn real_values_of_a_square_miss_the_negative_parameters() {
        let cover = Cover::new(Domain::line()).through(&ratio(&[0, 0, 1], &[1]));
        assert_eq!(integers(&cover.guards()), [0]);
        assert_eq!(
            [-4, 0, 4].map(|t| cover.standing(Some(&number(t)), Sheet::Upper)),
            [Standing::Complex, Standing::Typed, Standing::Typed]
        );
        assert_eq!(integers(&cover.parameters(Some(&number(4)))), [-2, 2]);
    }

    #[test]
    fn a_range_that_folds_is_guarded_at_its_ends_and_at_the_fold() {
        let cover = Cover::new(Domain::line()).within(&range(-1, 3)).through(&ratio(&[0, 0, 1], &[1]));
        assert_eq!(integers(&cover.guards()), [1, 9, 0]);
        assert_eq!(integers(&cover.parameters(Some(&number(4)))), [2]);
        assert_eq!(cover.standing(Some(&number(16)), Sheet::Upper), Standing::Out);
    }

    #[test]
    fn a_mobius_change_takes_infinity_back_to_its_pole() {
        assert!(mobius_inverse(&ratio(&[1, 2], &[-3, 1])).image(None).unwrap().equals(&number(3)));
    }
}
