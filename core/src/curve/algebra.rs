//! The birational questions, for a curve of any kind. An arc stands for its whole algebraic curve.

use rug::Rational;

use super::Curve;
use crate::algebra::real_poly::RealPoly;
use crate::birational::absolute::{absolute_factors, absolutely_irreducible, require_irreducible};
use crate::birational::lowering::Lowered;
use crate::birational::parametrize::{Parametrization, parametrize, require_rational};
use crate::birational::properness::Properness;
use crate::birational::resolvent::PlaneModel;
use crate::birational::space::Decomposition;
use crate::birational::textbook::textbook;
use crate::birational::union;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::parametric::map::Map;
use crate::parametric::proper;
use crate::part::Part;
use crate::space::shadow::Source;

impl Parametrization {
    /// The curve that it traces, in the plane or in space.
    pub fn curve(&self) -> Result<Curve> {
        match &self.radicand {
            None => Curve::rational(&self.coordinates),
            Some(n) => {
                Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - Expr::from(Rational::from(n))), &self.coordinates)
            }
        }
    }
}

/// A component that is irreducible over Q.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The component, by its equations.
    pub curve: Curve,
    /// How many components it splits into over C.
    pub complex_components: usize,
    /// Whether it is a finite set, which three or more equations can define beside a curve.
    pub is_finite: bool,
}

impl Curve {
    /// Runs a computation that needs an algebraic curve over Q.
    fn algebraically<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.is_on_patch() {
            return undefined("this question is about a whole algebraic curve, and a patch holds only part of one");
        }
        if self.parts.iter().any(|part| matches!(part, Part::Zeros(_)) && !part.is_whole()) {
            return undefined(
                "this question is about a whole algebraic curve with rational coefficients, and roots, absolute values \
                or conditions give only part of one",
            );
        }
        if self.parts.iter().any(|part| !part.field().is_rational()) {
            return Err(Error::Refused(
                "this question is answered only for a curve with rational coefficients".to_owned(),
            ));
        }
        attempt(work)
    }

    /// The irreducible components over Q.
    pub fn components(&self) -> Result<Vec<Component>> {
        self.algebraically(|| {
            let mut components = Vec::new();
            if self.dimension == 2 {
                for (f, _) in self.plane_equation().factors() {
                    let complex_components = absolute_factors(&f);
                    components.push(Component {
                        curve: self.defined_by(vec![f]),
                        complex_components,
                        is_finite: false,
                    });
                }
            } else {
                for part in Decomposition::new(&self.sources()).parts() {
                    components.push(Component {
                        curve: self.defined_by(part.equations()),
                        complex_components: part.complex_components(),
                        is_finite: part.is_finite(),
                    });
                }
            }
            Ok(components)
        })
    }

    /// The zeros of equations that were derived from this curve.
    fn defined_by(&self, equations: Vec<MPoly>) -> Self {
        Self::new(self.dimension, vec![Part::whole(equations)]).rounded(self.is_rounded)
    }

    /// For a plane curve over Q.
    fn plane_equation(&self) -> MPoly {
        let (equation, _) = self.equation();
        equation
    }

    /// The same algebraic curve, given by equations.
    pub fn implicitize(&self) -> Result<Self> {
        self.algebraically(|| {
            if self.dimension == 2 || self.parts.len() == 1 {
                return Ok(self.defined_by(self.defining_equations()));
            }
            // A union in space keeps its members, which have the same points and are far easier to sweep.
            let closure = |part: &Part| match part.birational() {
                Some(image) if image.is_whole() => part.clone(),
                _ => Part::whole(union::of_member(&part.carrier())),
            };
            let members = Self::new(3, self.parts.iter().map(closure).collect());
            Ok(Self { is_implicitized: true, ..members.rounded(self.is_rounded) })
        })
    }

    /// Polynomials whose common zeros are the whole algebraic curve.
    pub fn equations(&self) -> Result<Vec<Expr>> {
        self.algebraically(|| Ok(self.defining_equations().into_iter().map(Expr::polynomial).collect()))
    }

    fn defining_equations(&self) -> Vec<MPoly> {
        match &self.sources()[..] {
            [Source::Equations(equations)] => equations.clone(),
            _ if self.dimension == 2 => vec![self.plane_equation().radical()],
            sources => union::equations(sources),
        }
    }

    /// The geometric genus; an error if the curve is reducible over C.
    pub fn genus(&self) -> Result<usize> {
        self.algebraically(|| match self.only_map() {
            Some(map) => Ok(map.p().degree().saturating_sub(1) / 2),
            None => Ok(Lowered::new(&absolutely_irreducible(self.irreducible_image()?)?).resolution.genus()),
        })
    }

    /// A birational plane curve with both maps; an error if the curve is reducible over Q.
    pub fn plane_model(&self) -> Result<PlaneModel> {
        self.algebraically(|| {
            self.irreducible_image()?;
            PlaneModel::new(&self.equations()?, self.dimension)
        })
    }

    /// A proper parametrization, verified by substitution. It is over Q if any is, and otherwise
    /// over a quadratic field, a real one if the curve has a real branch.
    ///
    /// It has the form that a textbook prints. If the curve is a graph over a coordinate, the first such
    /// is the parameter. If it has one place at infinity, the coordinates are polynomials. A square root
    /// stands in the numerators only if a symmetry of the poles is found that allows it, as it always is
    /// for two places at infinity. The coefficients are small, but not proved to be the smallest.
    pub fn parametrize(&self) -> Result<Parametrization> {
        self.algebraically(|| {
            if let Some(map) = self.only_map() {
                if map.is_rational() {
                    return Ok(Parametrization::over_rationals(textbook(&proper::formulas(map))));
                }
                require_rational(self.genus()?)?;
            }
            let image = absolutely_irreducible(self.irreducible_image()?)?;
            if self.dimension == 2 {
                return parametrize(&image, &[Var::X, Var::Y].map(Expr::from), std::slice::from_ref(&image));
            }
            let model = PlaneModel::new(&self.equations()?, 3)?;
            parametrize(&model.equation.numerator, &model.inverse, &self.defining_equations())
        })
    }

    /// Whether a rational parametrization is proper, one that is, and its limit point at t = ∞. For a
    /// curve that was given otherwise, the parametrization is that of [`Self::parametrize`].
    pub fn proper(&self) -> Result<Properness> {
        self.algebraically(|| {
            let parametrization = match self.only_map().filter(|map| map.is_rational()) {
                Some(map) => Parametrization::over_rationals(proper::formulas(map)),
                None => self.parametrize()?,
            };
            Ok(Properness::new(parametrization, self.index()))
        })
    }

    /// How many parameters give a general point, if the curve was given by rational functions of one.
    fn index(&self) -> Option<usize> {
        let [only] = &self.parts[..] else { return None };
        let image = only.birational()?;
        let [cover] = &image.covers[..] else { return None };
        let domain = &cover.domain;
        let is_line = domain.root.is_none() && domain.fixed.is_none() && domain.discriminant == RealPoly::one();
        (is_line && image.map.is_rational()).then(|| cover.inner.degree())
    }

    /// The birational map from an irreducible curve, if that is how the curve was given.
    fn only_map(&self) -> Option<&Map> {
        let [only] = &self.parts[..] else { return None };
        let map = &only.birational()?.map;
        (map.is_rational() || !map.p().is_constant()).then_some(map)
    }

    /// The equation of a birational plane image, if the curve is irreducible over Q.
    fn irreducible_image(&self) -> Result<MPoly> {
        let (mut factors, finite_parts) = if self.dimension == 2 {
            (self.plane_equation().factors(), 0)
        } else {
            let decomposition = Decomposition::new(&self.sources());
            (decomposition.shadow().factors(), decomposition.finite_parts())
        };
        require_irreducible(factors.len(), finite_parts)?;
        let (image, _) = factors.remove(0);
        Ok(image)
    }
}
