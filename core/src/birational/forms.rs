//! Homogeneous polynomials, and the moving points at which they are evaluated.

use rug::Integer;

use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T};
use crate::flint::{MPoly, Poly};

pub fn monomial(powers: &[usize]) -> MPoly {
    MPoly::from_terms(vec![(powers.to_vec(), 1.into())])
}

/// slope × t + constant.
pub fn line(slope: &Integer, constant: &Integer) -> MPoly {
    MPoly::var(T).scaled(&slope.into()) + MPoly::constant(&constant.into())
}

/// With the coordinates of a point put for the first variables.
pub fn composed(form: &MPoly, point: &[MPoly]) -> MPoly {
    form.substitute(&point.iter().cloned().enumerate().collect::<Vec<_>>())
}

/// The field that a square root generates.
pub fn field_of(radicand: Option<&Integer>) -> Field {
    radicand.map_or_else(Field::rationals, |n| Field(Poly::x().pow(2) - Poly::constant(&n.into())))
}

/// A point of a projective line or plane that depends on t.
pub struct MovingPoint {
    /// Polynomials in t, in which s stands for the square root of `radicand`.
    pub coordinates: Vec<MPoly>,
    /// `None` if the coefficients are rational.
    pub radicand: Option<Integer>,
}

impl MovingPoint {
    pub fn field(&self) -> Field {
        field_of(self.radicand.as_ref())
    }

    /// The value of a form, of degree at most 1 in s.
    pub fn value(&self, form: &MPoly) -> MPoly {
        composed(form, &self.coordinates) % MPoly::from_poly(&self.field().0, S)
    }

    /// Its image under the map whose coordinates are these forms.
    pub fn mapped(&self, forms: &[MPoly]) -> Self {
        Self { coordinates: forms.iter().map(|form| self.value(form)).collect(), radicand: self.radicand.clone() }
    }
}
