//! The singular points of a plane curve in the complex projective plane.

use super::generator::Generator;
use crate::algebra::polynomials::{T, THETA};
use crate::algebra::real_poly::RealPoly;
use crate::birational::singular::invariants::Class;
use crate::computation::error::{Error, Result, attempt};
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::formula::{Formula, Real};

/// A singular point in the complex projective plane, which stands for its conjugates over Q too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComplexSingularity {
    /// Its homogeneous coordinates (x : y : z), with z = 1 or 0. They are polynomials in α, or in one
    /// square root if there are two conjugates.
    pub coordinates: [Formula; 3],
    /// The minimal polynomial of α, if that occurs. Each root gives one of the conjugates.
    pub minimal_polynomial: Option<Formula>,
    /// The x and y of a real affine point among the conjugates; empty if there is none.
    pub point: Vec<Real>,
    /// How many points it stands for, itself included.
    pub conjugates: usize,
    /// Whether z is 0.
    pub is_at_infinity: bool,
    /// The multiplicity of each of the points.
    pub multiplicity: usize,
    /// The number of complex branches at each.
    pub branches: usize,
    /// The Milnor number of each.
    pub milnor: usize,
    /// The δ of each: what it takes from the genus.
    pub delta: usize,
    /// Arnold's name, such as "A6", "D4" or "E8", if the points are simple.
    pub arnold: Option<String>,
}

impl Curve {
    /// All singular points of a whole plane curve with rational coefficients, in the complex projective
    /// plane: one for each class of conjugates over Q, the affine ones first.
    pub fn complex_singularities(&self) -> Result<Vec<ComplexSingularity>> {
        self.require_whole_in_plane("complex singular points")?;
        attempt(|| {
            let (equation, field) = self.equation();
            let f = field.radical(&equation);
            if f.degree(THETA) > 0 {
                let text = "complex singular points are listed only for a curve with rational coefficients";
                return Err(Error::Refused(text.to_owned()));
            }
            Ok(Class::all(&f).iter().map(ComplexSingularity::new).collect())
        })
    }
}

impl ComplexSingularity {
    fn new(class: &Class) -> Self {
        let Class { field, coordinates, invariants } = class;
        let root = RealPoly::from(field.0.clone()).real_roots().pop();
        let generator = Generator::new(&field.0, root.as_ref());
        let mut point = Vec::new();
        if let Some(root) = root.filter(|_| !class.is_at_infinity()) {
            for (element, name) in coordinates.iter().zip(["x", "y"]) {
                point.push(Real::algebraic(&field.embed(element, &root), &Formula::plain(name)));
            }
        }
        Self {
            coordinates: coordinates.each_ref().map(|c| generator.formula(&MPoly::from_poly(c, T), T)),
            minimal_polynomial: generator.minimal_polynomial,
            point,
            conjugates: field.degree(),
            is_at_infinity: class.is_at_infinity(),
            multiplicity: invariants.multiplicity,
            branches: invariants.branches,
            milnor: invariants.milnor,
            delta: invariants.delta,
            arnold: invariants.arnold(),
        }
    }
}
