//! The exact sign of a formula at a point.

use std::cmp::Ordering;

use super::{Kind, Polynomial, Root, Tower, adjoin};
use crate::algebra::lazy::{precisions, refine};
use crate::algebra::number::{Number, PATIENCE, is_plainly_nonzero};
use crate::algebra::polynomials::THETA;
use crate::algebra::real_field::Span;
use crate::algebra::real_poly::RealPoly;
use crate::flint::{Ball, Complex, MPoly};

/// Conjugates are ruled out one by one only if there are no more than this.
const MOST_CONJUGATES: usize = 1024;

/// An enclosure for each variable: the coordinates, the generator of the field, and the roots.
type Values = Vec<Complex>;

impl Tower {
    /// The exact sign of `f` at a point where it is defined, for a tower that is all below it.
    pub fn sign(&self, f: &Polynomial, point: &[Number]) -> Ordering {
        self.plain_sign(f, point).unwrap_or_else(|| self.doubtful_sign(f, point))
    }

    /// The same where the norm over Q is known to vanish. Then some conjugate does, and enclosures
    /// mostly show which.
    pub fn sign_on_norm(&self, f: &Polynomial, point: &[Number]) -> Ordering {
        if let Some(sign) = self.plain_sign(f, point) {
            return sign;
        }
        let mut patiently = precisions().take_while(|&bits| bits <= PATIENCE);
        if patiently.any(|bits| self.is_only_zero(f, point, bits)) {
            Ordering::Equal
        } else {
            self.doubtful_sign(f, point)
        }
    }

    /// If the first enclosure shows it.
    pub fn plain_sign(&self, f: &Polynomial, point: &[Number]) -> Option<Ordering> {
        self.enclose(f, point, 64).re().sign()
    }

    fn doubtful_sign(&self, f: &Polynomial, point: &[Number]) -> Ordering {
        let enclose = |bits| self.enclose(f, point, bits);
        if !is_plainly_nonzero(|bits| vec![enclose(bits)]) && self.vanishes(&f.exact, point) {
            return Ordering::Equal;
        }
        refine(|bits| enclose(bits).re().sign())
    }

    pub fn enclose(&self, f: &Polynomial, point: &[Number], bits: u32) -> Complex {
        let mut values = self.values(point, self.field.generator().complex(bits), bits);
        for root in &self.roots {
            let argument = root.argument_at(&values, bits).re();
            values[root.var] = Complex::real(&match root.kind {
                Kind::Root(index) => argument.root(index),
                Kind::Abs => argument.abs(),
            });
        }
        f.terms.at(&values, bits)
    }

    /// With zero for each root.
    fn values(&self, point: &[Number], generator: Complex, bits: u32) -> Values {
        let mut values: Values = point.iter().map(|c| c.complex(bits)).collect();
        values.resize(self.roots.last().map_or(THETA, |root| root.var) + 1, Complex::real(&Ball::zero()));
        values[THETA] = generator;
        values
    }

    /// Whether enclosures leave `f` as the only conjugate that can be zero.
    fn is_only_zero(&self, f: &Polynomial, point: &[Number], bits: u32) -> bool {
        if self.roots.iter().map(Root::count).fold(self.field.degree(), usize::saturating_mul) > MOST_CONJUGATES {
            return false;
        }
        let conjugates = self.conjugate_values(point, bits);
        // Where a conjugate has a pole, the norm may vanish without any conjugate doing so.
        let is_finite = |z: &Complex| z.re().is_finite() && z.im().is_finite();
        conjugates.iter().flatten().all(is_finite)
            && conjugates.iter().filter(|values| f.terms.at(values, bits).may_be_zero()).count() == 1
            && self.enclose(f, point, bits).may_be_zero()
    }

    /// For every choice of a conjugate of the generator, and of a value of each root.
    fn conjugate_values(&self, point: &[Number], bits: u32) -> Vec<Values> {
        let mut choices: Vec<Values> =
            self.field.conjugates(bits).iter().map(|generator| self.values(point, generator.clone(), bits)).collect();
        for root in &self.roots {
            for below in std::mem::take(&mut choices) {
                for value in root.all_values(&below, bits) {
                    let mut values = below.clone();
                    values[root.var] = value;
                    choices.push(values);
                }
            }
        }
        choices
    }

    /// By exact arithmetic in the field of the point and its roots.
    fn vanishes(&self, f: &MPoly, point: &[Number]) -> bool {
        let occurring: Vec<usize> =
            self.roots.iter().flat_map(Root::fraction).chain([f]).flat_map(MPoly::variables).collect();
        let used: Vec<usize> = (0..point.len()).filter(|var| occurring.contains(var)).collect();
        let irrational: Vec<usize> = used.iter().copied().filter(|&var| point[var].exact().is_none()).collect();
        // A polynomial in one number needs no larger field.
        if let ([], &[only]) = (&self.roots[..], &irrational[..]) {
            let f = Number::substitute_exact(f, point);
            return RealPoly::from_mpoly(&f, only, &self.field).vanishes_at(&point[only]);
        }
        let mut span = Span::new(&self.field);
        for &var in &used {
            span.add(var, &point[var]);
        }
        for root in &self.roots {
            adjoin(&mut span, root.var, &root.argument, root.kind)
                .expect("a sign is asked for only where it is defined");
        }
        span.element(f).is_zero()
    }
}

impl Root {
    fn argument_at(&self, values: &[Complex], bits: u32) -> Complex {
        self.numerator.at(values, bits) / self.denominator.at(values, bits)
    }

    /// How many values it has in the conjugates.
    fn count(&self) -> usize {
        if let Kind::Root(index) = self.kind { index as usize } else { 2 }
    }

    fn all_values(&self, below: &[Complex], bits: u32) -> Vec<Complex> {
        let argument = self.argument_at(below, bits);
        match self.kind {
            Kind::Root(index) => argument.all_roots(index),
            Kind::Abs => vec![-&argument, argument],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::notation::expr::Var;
    use crate::term::Term;

    /// √x + √y - √(9x).
    fn formula() -> (Tower, Polynomial) {
        let [x, y] = [Var::X, Var::Y].map(|var| Term::variable(var).unwrap());
        let [a, b, c] = [&x, &y, &x.times(&9.into()).unwrap()].map(|radicand| radicand.sqrt().unwrap());
        let term = a.plus(&b).and_then(|sum| sum.minus(&c)).unwrap();
        let (tower, mut exprs) = Tower::resolve(&Term::bundle(&[&term]).unwrap()).unwrap();
        (tower, exprs.remove(0).numerator.into())
    }

    #[test]
    fn a_zero_is_proved_in_the_field_of_the_roots() {
        let (tower, f) = formula();
        let signs = [7, 8, 9].map(|y| tower.sign(&f, &[2, y].map(number)));
        assert_eq!(signs, [Ordering::Less, Ordering::Equal, Ordering::Greater]);
    }

    #[test]
    fn enclosures_prove_a_zero_of_the_norm_only_if_no_other_conjugate_shares_it() {
        // With all three signs changed, the formula is its own negative.
        let (tower, f) = formula();
        assert!(!tower.is_only_zero(&f, &[2, 8].map(number), 64));
        let term = Term::variable(Var::X).and_then(|x| x.sqrt()?.minus(&Term::variable(Var::Y)?)).unwrap();
        let (tower, mut exprs) = Tower::resolve(&Term::bundle(&[&term]).unwrap()).unwrap();
        let f = exprs.remove(0).numerator.into();
        assert!(tower.is_only_zero(&f, &[4, 2].map(number), 64) && !tower.is_only_zero(&f, &[4, -2].map(number), 64));
    }
}
