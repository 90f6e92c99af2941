//! The linear conditions that the singular points put on adjoint curves.

use rug::Rational;

use super::Resolution;
use super::centre::{Centre, terms_of_order};
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::relations::{conditions, monomials, small_kernel, weighted_sum};
use crate::birational::forms::monomial;
use crate::flint::{MPoly, Matrix, Poly};

impl Resolution {
    /// A small basis of the adjoint curves of this degree, in x and y: those with multiplicity at
    /// least m - 1 at every point of multiplicity m.
    pub fn adjoints(&self, degree: usize) -> Vec<MPoly> {
        let forms: Vec<MPoly> = monomials(3, degree).iter().map(|powers| monomial(powers)).collect();
        let mut rows: Vec<Vec<Rational>> =
            self.centres.iter().flat_map(|centre| centre.conditions(&forms, 0)).collect();
        let line = if self.simple.is_empty() { None } else { LinearRemainder::of(&self.f) };
        for roots in &self.simple {
            match &line {
                Some(line) if line.lead.gcd(roots).is_constant() => rows.extend(line.conditions(roots, degree)),
                _ => rows.extend(Centre::over(&self.f, roots).iter().flat_map(|centre| centre.conditions(&forms, 0))),
            }
        }
        let kernel = small_kernel(&Matrix::of_conditions(rows, forms.len()), forms.len());
        kernel.iter().map(|weights| weighted_sum(weights, &forms).with_value(Z, &1.into())).collect()
    }
}

impl Centre {
    /// Terms of an adjoint of this order and higher affect no condition here or nearer.
    fn reach(&self) -> usize {
        self.multiplicity - 1 + self.near.iter().map(Self::reach).max().unwrap_or(0)
    }

    /// That a combination of polynomials be adjoint here and at the points infinitely near. They are in the
    /// coordinates before, and the exceptional line is divided out `shed` times.
    fn conditions(&self, before: &[MPoly], shed: usize) -> Vec<Vec<Rational>> {
        let order = self.multiplicity - 1;
        let local: Vec<MPoly> = before.iter().map(|f| self.chart.transform(f, shed)).collect();
        let too_low: Vec<MPoly> = local.iter().map(|f| terms_of_order(f, 0..order)).collect();
        let rest: Vec<MPoly> = local.iter().map(|f| terms_of_order(f, order..self.reach())).collect();
        let mut rows = conditions(&too_low);
        rows.extend(self.near.iter().flat_map(|centre| centre.conditions(&rest, order)));
        rows
    }
}

/// The remainder lead × y + constant of an equation and its derivative in y. It vanishes at each double point.
struct LinearRemainder {
    lead: Poly,
    constant: Poly,
}

impl LinearRemainder {
    fn of(f: &MPoly) -> Option<Self> {
        let line = f.remainder_sequence(&f.derivative(Y), Y).into_iter().find(|g| g.degree(Y) == 1)?;
        Some(Self { lead: line.coefficient(Y, 1).to_poly(X), constant: line.coefficient(Y, 0).to_poly(X) })
    }

    /// That a form of this degree vanish at the zero over each of the `roots`, which are none of `lead`.
    fn conditions(&self, roots: &Poly, degree: usize) -> Vec<Vec<Rational>> {
        // The powers of y are huge, but not when multiplied by the derivative of the modulus.
        let weight = roots.derivative();
        let weighted_y = quotient_modulo(&(-&self.constant * &weight), &self.lead, roots);
        let mut ys = vec![weight.clone()];
        for k in 0..degree {
            ys.push(quotient_modulo(&(&ys[k] * &weighted_y), &weight, roots));
        }
        let values: Vec<Poly> = monomials(3, degree).iter().map(|e| Poly::x().pow(e[X]) * &ys[e[Y]] % roots).collect();
        (0..roots.degree()).map(|k| values.iter().map(|value| value.coefficient(k)).collect()).collect()
    }
}

/// `a / b` modulo a polynomial that is coprime to `b`, without finding the inverse of `b`.
fn quotient_modulo(a: &Poly, b: &Poly, modulus: &Poly) -> Poly {
    let size = modulus.degree();
    let length = (a.degree() + 1).max(b.degree() + size);
    let shifts = |f: &Poly, count: usize| (0..count).map(|k| f * Poly::x().pow(k)).collect::<Vec<_>>();
    let columns = [shifts(b, size), shifts(modulus, length - size), vec![a.clone()]].concat();
    Poly::from_rationals(&Poly::solve(&columns)[..size])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn the_adjoint_lines_of_a_nodal_cubic_pass_through_the_node() {
        let (x, y) = (MPoly::var(X) - int(2), MPoly::var(Y) - int(3));
        let lines = Resolution::new(&(y.pow(2) - x.pow(2) - x.pow(3))).adjoints(1);
        assert_eq!(lines.len(), 2);
        assert!(lines.iter().all(|line| line.with_value(X, &2.into()).with_value(Y, &3.into()).is_zero()));
    }

    #[test]
    fn an_adjoint_touches_the_branches_of_a_tacnode() {
        let [x, y] = xy();
        let lines = Resolution::new(&(y.pow(2) - x.pow(4) - y.pow(4))).adjoints(1);
        assert_eq!(lines.iter().map(MPoly::primitive).collect::<Vec<_>>(), [y]);
    }
}
