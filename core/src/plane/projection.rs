//! The x at which the sweep of a plane curve must stop: the roots of the resultant of its equation and the
//! derivative in y, and its vertical lines.

use crate::algebra::bivariate::Bivariate;
use crate::algebra::coprime::coprime_factors;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{THETA, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::{real_resultant, resultant_powers};
use crate::algebra::roots::{RootClass, root_classes};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};

/// An equation without repeated factors and vertical lines, and the x at which a sweep must stop.
pub struct Projection {
    pub f: RealBivariate,
    /// The product of the vertical lines.
    pub vertical: RealPoly,
    /// With their multiplicities in the resultant of `f` and its derivative in y.
    pub critical: Vec<RootClass>,
}

impl Projection {
    /// The roots of `extra` count as critical too.
    pub fn new(equation: &MPoly, field: &RealField, extra: &[Poly]) -> Self {
        let equation = field.normalised(equation);
        if equation.degree(THETA) > 0 {
            return Self::irrational(&equation, field, extra);
        }
        let CriticalFactors { f, vertical, factors } = critical_factors(&equation, extra);
        Self { f: f.real(), vertical: vertical.into(), critical: root_classes(factors) }
    }

    /// The critical x are found among the roots of norms, which hold those of the conjugate curves too.
    fn irrational(equation: &MPoly, field: &RealField, extra: &[Poly]) -> Self {
        let vertical = field.content(equation, Y);
        let f = RealBivariate::over_field(&field.radical(&field.quotient(equation, &vertical)), X, Y, field);
        let vertical = RealPoly::from_mpoly(&vertical, X, field);
        let resultant = if f.degree() == 0 { RealPoly::one() } else { real_resultant(&f, &f.dy()) };
        let uncounted = extra.iter().cloned().chain([vertical.norm()]).map(|poly| (poly, 0));
        let of_norms = root_classes(coprime_factors(uncounted.chain([(resultant.norm(), 1)])));
        let order_if_critical = |x: &Number, order_in_norm: usize| {
            let order = resultant.order_at(x, order_in_norm);
            (order > 0 || vertical.vanishes_at(x) || extra.iter().any(|poly| x.is_root_of(poly))).then_some(order)
        };
        let critical = of_norms.into_iter().flat_map(|class| class.regrouped(order_if_critical)).collect();
        Self { f, vertical, critical }
    }
}

/// The same for an equation over Q, before any root is isolated.
pub struct CriticalFactors {
    pub f: Bivariate,
    pub vertical: Poly,
    /// Coprime, with their multiplicities in the resultant.
    pub factors: Vec<(Poly, usize)>,
}

/// The factors of `extra` and of the vertical lines are among them, if need be with multiplicity 0.
pub fn critical_factors(equation: &MPoly, extra: &[Poly]) -> CriticalFactors {
    progress::begin("factoring the equation", 0);
    let vertical = equation.content(Y);
    let (rest, vertical) = (equation / &vertical, vertical.to_poly(X));
    let factors = rest.cheap_factors();
    let parts: Vec<Bivariate> = factors.iter().map(|f| Bivariate::from_mpoly(f, X, Y)).collect();
    // The resultant of a product is the product of those of its factors and, twice, of their pairs.
    let mut product: Vec<(Poly, usize)> = extra.iter().chain([&vertical]).map(|f| (f.clone(), 0)).collect();
    for (i, part) in parts.iter().enumerate() {
        product.extend(resultant_powers(part, &part.dy()));
        for earlier in &parts[..i] {
            product.extend(resultant_powers(part, earlier).into_iter().map(|(factor, power)| (factor, 2 * power)));
        }
    }
    progress::begin("factoring a resultant", 0);
    CriticalFactors {
        f: Bivariate::from_mpoly(&MPoly::product(factors), X, Y),
        vertical,
        factors: coprime_factors(product),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, xy};

    #[test]
    fn a_fold_counts_once_a_crossing_twice_and_a_vertical_line_not_at_all() {
        let [x, y] = xy();
        let equation = (y.pow(2) - &x).pow(2) * (y - int(2)) * (x + int(3));
        let mut found = Vec::new();
        for class in Projection::new(&equation, &RealField::default(), &[]).critical {
            found.extend(integers(&class.roots).into_iter().map(|x| (x, class.multiplicity)));
        }
        found.sort_unstable();
        assert_eq!(found, [(-3, 0), (0, 1), (4, 2)]);
    }
}
