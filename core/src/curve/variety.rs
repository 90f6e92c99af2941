//! Curves in any number of variables, and the birational questions about them (Gao and Chou 1992).

use std::sync::{Arc, OnceLock};

use crate::algebra::eliminate::groebner::{MOST_VARIABLES, saturated};
use crate::algebra::lazy::once;
use crate::algebra::polynomials::T;
use crate::algebra::real_poly::RealPoly;
use crate::birational::absolute::{absolutely_irreducible, require_irreducible};
use crate::birational::affine::{self, HIGHEST_DEGREE, Ideal};
use crate::birational::lowering::Lowered;
use crate::birational::parametrize::{Parametrization, parametrize};
use crate::birational::part::Part;
pub use crate::birational::properness::Properness;
use crate::birational::resolvent::PlaneModel;
use crate::birational::textbook::textbook;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::curve::{Component, Curve};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var, homogeneous};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::proper;

/// An algebraic curve over Q in 2 to 16 variables, which are `Var::new(0)`, `Var::new(1)` and so on.
/// It answers the birational questions of a [`Curve`], and has no topology. Cloning is cheap.
///
/// In four or more variables, a question is refused if more than 32 points lie over a general value of
/// the coordinate along which the curve is projected, or if a Gröbner basis takes more than a fixed
/// amount of work.
///
/// ```
/// use curvetop_core::{AffineCurve, Expr, Var};
/// let [x, y, z, w] = [0, 1, 2, 3].map(|i| Expr::from(Var::new(i)));
/// let quartic = AffineCurve::implicit(&[y - x.pow(2), z - x.pow(3), w - x.pow(4)], 4)?;
/// assert_eq!(quartic.genus()?, 0);
/// assert_eq!(quartic.parametrize()?.coordinates[3].to_string(), "t^4");
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone)]
pub struct AffineCurve {
    variables: usize,
    given: Given,
}

/// A component of an [`AffineCurve`] that is irreducible over Q.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AffineComponent {
    /// The component.
    pub curve: AffineCurve,
    /// How many components it splits into over C.
    pub complex_components: usize,
    /// Whether it is a finite set of isolated points.
    pub is_finite: bool,
}

impl AffineComponent {
    fn of_curve(Component { curve, complex_components, is_finite }: Component) -> Self {
        Self { curve: AffineCurve::of_curve(curve), complex_components, is_finite }
    }
}

#[derive(Clone)]
enum Given {
    /// In the plane or in space, where resultants are quicker.
    Curve(Curve),
    Equations(Arc<Zeros>),
    /// A proper parametrization in t.
    Rational(Arc<Vec<Expr>>),
}

/// The closure of the zeros at which a divisor does not vanish.
struct Zeros {
    equations: Vec<MPoly>,
    divisor: MPoly,
    variables: usize,
    ideal: OnceLock<Result<Ideal>>,
    parts: OnceLock<Vec<Part>>,
}

impl Zeros {
    fn ideal(&self) -> Result<&Ideal> {
        let ideal = once(&self.ideal, || {
            let equations = match self.divisor.is_constant() {
                true => self.equations.clone(),
                false => saturated(&self.equations, &self.divisor, self.variables),
            };
            Ideal::new(equations, self.variables)
        });
        ideal.as_ref().map_err(Error::clone)
    }

    fn parts(&self) -> Result<&[Part]> {
        let ideal = self.ideal()?;
        Ok(once(&self.parts, || ideal.parts()).as_slice())
    }

    /// The one component; an error if there are several, or if it is no curve.
    fn only_part(&self) -> Result<&Part> {
        let parts = self.parts()?;
        let points = parts.iter().filter(|part| part.is_finite()).count();
        require_irreducible(parts.len() - points, points)?;
        Ok(&parts[0])
    }

    /// The equation of a birational plane curve; an error if that is reducible over C.
    fn plane_image(&self) -> Result<MPoly> {
        absolutely_irreducible(self.only_part()?.domain[0].clone())
    }
}

impl std::fmt::Debug for AffineCurve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("AffineCurve").field("variables", &self.variables).finish_non_exhaustive()
    }
}

fn check_count(variables: usize) -> Result<()> {
    if variables < 2 {
        return undefined(format!("a curve needs two or more coordinates, not {variables}"));
    }
    if variables > MOST_VARIABLES {
        return Err(Error::Refused(format!("a curve may have {MOST_VARIABLES} coordinates at most, not {variables}")));
    }
    Ok(())
}

impl AffineCurve {
    /// The closure of the points at which the formulas are defined and zero. That they define more than
    /// a curve may be found only by the first question.
    pub fn implicit(equations: &[Expr], variables: usize) -> Result<Self> {
        check_count(variables)?;
        let all: Vec<usize> = (0..variables).collect();
        equations.iter().try_for_each(|f| f.require_only(&all, "an equation of this curve"))?;
        if equations.is_empty() {
            return undefined("a curve needs an equation");
        }
        let divisor = MPoly::product(equations.iter().flat_map(|f| f.undefined(&all))).radical();
        if divisor.is_constant() && matches!((variables, equations.len()), (2, 1) | (3, 2..)) {
            return Ok(Self::of_curve(Curve::implicit(equations)?));
        }
        let numerators = equations.iter().filter(|f| !f.is_zero()).map(|f| f.numerator.radical());
        Ok(Self::of_zeros(numerators.collect(), divisor, variables, OnceLock::new()))
    }

    /// The closure of the image of rational functions of [`Var::T`]. In the answers, that variable is
    /// the parameter of a [`Parametrization`], and otherwise the fourth coordinate.
    pub fn rational(coordinates: &[Expr]) -> Result<Self> {
        check_count(coordinates.len())?;
        if coordinates.len() <= 3 {
            return Ok(Self::of_curve(Curve::rational(coordinates)?));
        }
        coordinates.iter().try_for_each(|f| f.require_only(&[T], "a parametrization"))?;
        if coordinates.iter().all(|f| f.degree() == 0) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let in_t = |f: &MPoly| RealPoly::from(f.to_poly(T));
        let map =
            Map::new(coordinates.iter().map(|f| Function::ratio(&in_t(&f.numerator), &in_t(&f.denominator))).collect());
        let (map, _) = attempt(|| Ok(proper::decompose(&map)))?;
        Ok(Self { variables: coordinates.len(), given: Given::Rational(Arc::new(proper::formulas(&map))) })
    }

    fn of_curve(curve: Curve) -> Self {
        Self { variables: curve.dimension(), given: Given::Curve(curve) }
    }

    fn of_zeros(equations: Vec<MPoly>, divisor: MPoly, variables: usize, parts: OnceLock<Vec<Part>>) -> Self {
        let zeros = Zeros { equations, divisor, variables, ideal: OnceLock::new(), parts };
        Self { variables, given: Given::Equations(Arc::new(zeros)) }
    }

    /// The number of coordinates.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The irreducible components over Q, with each set of conjugate isolated points as one.
    pub fn components(&self) -> Result<Vec<AffineComponent>> {
        match &self.given {
            Given::Curve(curve) => Ok(curve.components()?.into_iter().map(AffineComponent::of_curve).collect()),
            Given::Rational(_) => {
                Ok(vec![AffineComponent { curve: self.clone(), complex_components: 1, is_finite: false }])
            }
            Given::Equations(zeros) => attempt(|| self.components_of(zeros)),
        }
    }

    fn components_of(&self, zeros: &Zeros) -> Result<Vec<AffineComponent>> {
        let parts = zeros.parts()?;
        let bound = zeros.ideal()?.degree().unwrap_or(HIGHEST_DEGREE);
        let mut components = Vec::new();
        for part in parts {
            let curve = if parts.len() == 1 {
                self.clone()
            } else {
                let known = OnceLock::from(vec![part.clone()]);
                Self::of_zeros(affine::equations(part, bound), MPoly::int(1), self.variables, known)
            };
            let (complex_components, is_finite) = (part.complex_components(), part.is_finite());
            components.push(AffineComponent { curve, complex_components, is_finite });
        }
        Ok(components)
    }

    /// The geometric genus; an error if the curve is reducible over C.
    pub fn genus(&self) -> Result<usize> {
        match &self.given {
            Given::Curve(curve) => curve.genus(),
            Given::Rational(_) => Ok(0),
            Given::Equations(zeros) => attempt(|| Ok(Lowered::new(&zeros.plane_image()?).resolution.genus())),
        }
    }

    /// A birational plane curve with both maps; an error if the curve is reducible over Q.
    pub fn plane_model(&self) -> Result<PlaneModel> {
        match &self.given {
            Given::Curve(curve) => return curve.plane_model(),
            Given::Equations(zeros) => attempt(|| zeros.only_part().map(drop))?,
            Given::Rational(_) => (),
        }
        PlaneModel::new(&self.equations()?, self.variables)
    }

    /// A proper parametrization, in the form that [`Curve::parametrize`] describes.
    pub fn parametrize(&self) -> Result<Parametrization> {
        match &self.given {
            Given::Curve(curve) => curve.parametrize(),
            Given::Rational(coordinates) => Ok(Parametrization::over_rationals(textbook(coordinates))),
            Given::Equations(zeros) => attempt(|| {
                let part = zeros.only_part()?;
                let (numerators, denominator) = (&part.map[..self.variables], &part.map[self.variables]);
                let coordinates: Vec<Expr> = numerators.iter().map(|f| Expr::ratio(f.clone(), denominator)).collect();
                parametrize(&zeros.plane_image()?, &coordinates, &zeros.ideal()?.equations)
            }),
        }
    }

    /// Polynomials whose common zeros over C are exactly the curve.
    pub fn equations(&self) -> Result<Vec<Expr>> {
        let equations = match &self.given {
            Given::Curve(curve) => return curve.equations(),
            Given::Equations(zeros) => attempt(|| Ok(zeros.ideal()?.equations.clone()))?,
            Given::Rational(coordinates) => attempt(|| implicitize(coordinates))?,
        };
        Ok(equations.into_iter().map(Expr::polynomial).collect())
    }
}

/// The equations of the image of a proper parametrization.
fn implicitize(coordinates: &[Expr]) -> Result<Vec<MPoly>> {
    let coordinates = textbook(coordinates);
    let axis = coordinates.iter().position(|f| *f == Expr::from(Var::T));
    if let Some(axis) = axis.filter(|_| coordinates.iter().all(|f| f.denominator.is_constant())) {
        // The graph of polynomials.
        let equation = |var: usize| (coordinates[var].numerator.renamed(&[(T, axis)]) - MPoly::var(var)).primitive();
        return Ok((0..coordinates.len()).filter(|&var| var != axis).map(equation).collect());
    }
    let map = homogeneous(&coordinates);
    let degree = map.iter().map(|f| f.degree(T)).max().unwrap_or(0);
    if degree > HIGHEST_DEGREE {
        return Err(Error::Refused(format!("this curve has degree {degree}, past the limit of {HIGHEST_DEGREE}")));
    }
    // The line is birational to the curve, and so stands for its plane image.
    Ok(affine::equations(&Part { map, domain: Vec::new(), shadow: Some(MPoly::var(0)) }, degree))
}
