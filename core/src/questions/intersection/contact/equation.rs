//! The equation of a plane curve or a surface, near one of its points.

use crate::algebra::number::{Number, is_plainly_nonzero};
use crate::algebra::real_field::RealField;
use crate::algebra::solve::multiplicity_at;
use crate::flint::MPoly;
use crate::part::meet::{Passage, all_vanish};
use crate::part::{Part, Zeros};
use crate::sweep::Point;

/// It is square-free.
pub struct Equation {
    pub f: MPoly,
    pub field: RealField,
}

impl Equation {
    /// Of the carriers of plane parts.
    pub fn of(parts: &[&Part]) -> Self {
        let field = RealField::join(&parts.iter().map(|part| part.field()).collect::<Vec<_>>());
        Self { f: field.radical(&field.product(parts.iter().map(|part| part.equation(&field)))), field }
    }

    pub fn of_surface(surface: &Zeros) -> Self {
        Self { f: surface.equations[0].clone(), field: surface.field.clone() }
    }

    pub fn gradient(&self, point: &[Number]) -> Point {
        values(&(0..point.len()).map(|var| self.f.derivative(var)).collect::<Vec<_>>(), &self.field, point)
    }

    /// False also where enclosures do not show it.
    pub fn is_smooth(&self, point: &[Number]) -> bool {
        is_plainly_not_null(&self.gradient(point))
    }

    /// In the plane. `None` on a common component.
    pub fn multiplicity_with(&self, other: &Self, point: &[Number]) -> Option<usize> {
        if plainly_cross(&self.gradient(point), &other.gradient(point)) {
            return Some(1);
        }
        let field = RealField::join([&self.field, &other.field]);
        let (f, g) = (field.lift(&self.f, &self.field), field.lift(&other.f, &other.field));
        let common = field.gcd(&f, &g);
        let rests = [&f, &g].map(|h| field.quotient(h, &common));
        (!all_vanish(&[common], &field, point)).then(|| multiplicity_at(rests.each_ref(), &field, point))
    }
}

/// The part, if the passages through a point in space are those of a surface.
pub fn surface(passages: &[Passage]) -> Option<&Zeros> {
    match &passages.first()?.member.part {
        Part::Zeros(zeros) if zeros.equations.len() == 1 => Some(zeros),
        _ => None,
    }
}

/// Whether enclosures show that two vectors in the plane are independent.
pub fn plainly_cross(a: &[Number], b: &[Number]) -> bool {
    is_plainly_nonzero(|bits| vec![a[0].complex(bits) * b[1].complex(bits) - a[1].complex(bits) * b[0].complex(bits)])
}

/// The values of polynomials over a field at a point.
pub fn values(polynomials: &[MPoly], field: &RealField, point: &[Number]) -> Point {
    let at = field.values_at(point);
    polynomials.iter().map(|f| Number::evaluate(f, &at)).collect()
}

pub fn is_plainly_not_null(vector: &[Number]) -> bool {
    is_plainly_nonzero(|bits| vector.iter().map(|c| c.complex(bits)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, number, xy};

    #[test]
    fn a_common_component_matters_only_if_it_passes_through_the_point() {
        let [x, y] = xy();
        let origin = [0, 0].map(number);
        let multiplicity_beside = |common: MPoly| {
            let [a, b] = [&y - x.pow(3), y.clone()].map(|f| Equation { f: f * &common, field: RealField::default() });
            a.multiplicity_with(&b, &origin)
        };
        assert_eq!(multiplicity_beside(&x - int(1)), Some(3));
        assert_eq!(multiplicity_beside(x.clone()), None);
    }
}
