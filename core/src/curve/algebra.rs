//! The birational questions, for a curve of any kind. An arc stands for its whole algebraic curve.

use super::Curve;
use crate::algebra::polynomials::{T, X, Y};
use crate::birational::absolute::absolute_factors;
use crate::birational::parametrize::{Parametrization, parametrize};
use crate::birational::resolvent::PlaneModel;
use crate::birational::singular::Resolution;
use crate::birational::space::Decomposition;
use crate::error::{Error, Result, attempt, undefined};
use crate::expr::Expr;
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::part::Part;
use crate::space::shadow::Source;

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
        let component = |equations, complex_components, is_finite| Component {
            curve: Self::new(self.dimension, vec![Part::whole(equations)]).rounded(self.is_rounded),
            complex_components,
            is_finite,
        };
        self.algebraically(|| {
            Ok(match self.dimension {
                2 => self
                    .equation()
                    .0
                    .factors()
                    .into_iter()
                    .map(|(f, _)| component(vec![f.clone()], absolute_factors(&f), false))
                    .collect(),
                _ => Decomposition::new(&self.sources())
                    .parts()
                    .iter()
                    .map(|part| component(part.equations(), part.complex_components(), part.is_finite()))
                    .collect(),
            })
        })
    }

    /// The same algebraic curve, given by equations.
    pub fn implicitize(&self) -> Result<Self> {
        self.algebraically(|| {
            Ok(Self::new(self.dimension, vec![Part::whole(self.defining_equations())]).rounded(self.is_rounded))
        })
    }

    /// Polynomials whose common zeros are the whole algebraic curve.
    pub fn equations(&self) -> Result<Vec<Expr>> {
        self.algebraically(|| Ok(self.defining_equations().into_iter().map(Expr::polynomial).collect()))
    }

    fn defining_equations(&self) -> Vec<MPoly> {
        match &self.sources()[..] {
            [Source::Equations(equations)] => equations.clone(),
            _ if self.dimension == 2 => vec![self.equation().0.radical()],
            _ => Decomposition::new(&self.sources()).equations(),
        }
    }

    /// The geometric genus; an error if the curve is reducible over C.
    pub fn genus(&self) -> Result<usize> {
        self.algebraically(|| match self.only_map() {
            Some(map) => Ok(map.p().degree().saturating_sub(1) / 2),
            None => Ok(Resolution::new(&absolutely_irreducible(self.irreducible_image()?)?).genus()),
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
    pub fn parametrize(&self) -> Result<Parametrization> {
        self.algebraically(|| {
            if let Some(map) = self.only_map().filter(|map| map.is_rational()) {
                let coordinates = map.coordinates.iter().map(|f| Expr::ratio(f.b.to_mpoly(T), &f.a.to_mpoly(T)));
                return Ok(Parametrization::over_rationals(coordinates.collect()));
            }
            let not_rational = |genus| {
                undefined(format!(
                    "this curve has genus {genus}, and only a curve of genus 0 has a rational parametrization"
                ))
            };
            if let Some(genus @ 1..) = self.only_map().map(|_| self.genus()).transpose()? {
                return not_rational(genus);
            }
            let image = absolutely_irreducible(self.irreducible_image()?)?;
            let model = (self.dimension == 3).then(|| PlaneModel::new(&self.equations()?, 3)).transpose()?;
            let resolution = Resolution::new(model.as_ref().map_or(&image, |model| &model.equation.numerator));
            if resolution.genus() > 0 {
                return not_rational(resolution.genus());
            }
            let (coordinates, equations) = match model {
                Some(model) => (model.inverse, self.defining_equations()),
                None => ([X, Y].map(|var| Expr::polynomial(MPoly::var(var))).to_vec(), vec![image]),
            };
            Ok(parametrize(&resolution, &coordinates, &equations))
        })
    }

    /// The birational map from an irreducible curve, if that is how the curve was given.
    fn only_map(&self) -> Option<&Map> {
        let [only] = &self.parts[..] else { return None };
        Some(&only.birational()?.map).filter(|map| map.is_rational() || !map.p().is_constant())
    }

    /// The equation of a birational plane image, if the curve is irreducible over Q.
    fn irreducible_image(&self) -> Result<MPoly> {
        let (image, points) =
            if self.dimension == 2 { (self.equation().0, 0) } else { Decomposition::new(&self.sources()).image() };
        let mut factors = image.factors();
        match (factors.len(), points) {
            (0, _) => undefined("these equations define no curve, even over C"),
            (1, 0) => Ok(factors.remove(0).0),
            (count, _) => undefined(format!(
                "this curve is reducible: it has {} components over Q; take one of components(C)",
                count + points
            )),
        }
    }
}

fn absolutely_irreducible(f: MPoly) -> Result<MPoly> {
    match absolute_factors(&f) {
        1 => Ok(f),
        count => undefined(format!("this curve is reducible over C: it splits into {count} conjugate components")),
    }
}
