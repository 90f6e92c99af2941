//! Exact arithmetic in a number field, and polynomials over it.

use super::bivariate::Bivariate;
use super::number::{Annihilator, Number};
use super::polynomials::{X, Y, small_integers};
use super::search::Search;
use crate::flint::{MPoly, Poly};

/// Q\[x\] modulo an irreducible polynomial. A [`Bivariate`] is a polynomial in y over it.
#[derive(Clone, PartialEq)]
pub struct Field(pub Poly);

/// A field that extends another by one root of a polynomial.
pub struct Extension {
    pub field: Field,
    /// The generator of the smaller field.
    pub generator: Poly,
    pub root: Poly,
}

impl Extension {
    /// An element of the smaller field, in the larger.
    pub fn image(&self, element: &Poly) -> Poly {
        let step = |sum: Poly, k| self.field.mul(&sum, &self.generator) + Poly::constant(&element.coefficient(k));
        (0..=element.degree()).rev().fold(Poly::zero(), step)
    }
}

/// A polynomial in w = y + shift * x whose norm is square-free, so that w generates each extension.
pub struct SeparatingNorm {
    pub shift: i64,
    shifted: MPoly,
    norm: Poly,
}

impl SeparatingNorm {
    pub fn factors(&self) -> Vec<Poly> {
        self.norm.factors().into_iter().map(|(factor, _)| factor).collect()
    }
}

impl Field {
    pub fn rationals() -> Self {
        Self(Poly::x())
    }

    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    pub fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        a * b % &self.0
    }

    pub fn inverse(&self, a: &Poly) -> Poly {
        a.inverse_modulo(&self.0).expect("the modulus is irreducible, and the element is not zero")
    }

    pub fn reduce(&self, f: &Bivariate) -> Bivariate {
        f.map(|c| c % &self.0)
    }

    /// The value of `f` at an element.
    pub fn value(&self, f: &Bivariate, y: &Poly) -> Poly {
        f.coefficients().iter().rev().fold(Poly::zero(), |sum, c| (sum * y + c) % &self.0)
    }

    fn monic(&self, f: &Bivariate) -> Bivariate {
        if f.is_zero() {
            return f.clone();
        }
        if f.degree() == 0 {
            return Bivariate::new(vec![Poly::one()]);
        }
        let inverse = self.inverse(&f.leading());
        f.map(|c| self.mul(c, &inverse))
    }

    /// Quotient and remainder by a monic polynomial.
    pub fn divide(&self, a: &Bivariate, b: &Bivariate) -> (Bivariate, Bivariate) {
        let (mut rest, mut quotient) = (a.coefficients().to_vec(), Vec::new());
        while rest.len() > b.degree() {
            let term = rest.pop().expect("it is longer than the degree of the divisor");
            let shift = rest.len() - b.degree();
            rest[shift..].iter_mut().zip(b.coefficients()).for_each(|(to, c)| *to = &*to - self.mul(&term, c));
            quotient.insert(0, term);
        }
        (Bivariate::new(quotient), Bivariate::new(rest))
    }

    /// The monic gcd of all; zero if they all are.
    pub fn gcd<'a>(&self, all: impl IntoIterator<Item = &'a Bivariate>) -> Bivariate {
        let mut all: Vec<Bivariate> = all.into_iter().cloned().collect();
        if let [a, b, ..] = &all[..]
            && let Some(remainder) = self.last_remainder(a, b)
        {
            all.insert(0, remainder);
        }
        let mut gcd = Bivariate::new(Vec::new());
        for f in &all {
            let mut other = self.reduce(f);
            while !gcd.is_zero() {
                let (_, remainder) = self.divide(&other, &gcd);
                (other, gcd) = (gcd, self.monic(&remainder));
            }
            gcd = self.monic(&other);
        }
        gcd
    }

    /// A short cut, where it pays. Each inverse in a large field is huge. The remainders over Q\[x\] belong to
    /// the same ideal, and the last that survives is mostly the gcd already, which then takes just one inverse.
    fn last_remainder(&self, a: &Bivariate, b: &Bivariate) -> Option<Bivariate> {
        let degree_in_x = a.weighted_degree(0).max(b.weighted_degree(0));
        if self.degree() <= 4 || a.degree().min(b.degree()) <= 1 || degree_in_x + 1 >= self.degree() {
            return None;
        }
        let sequence = a.to_mpoly(X, Y).remainder_sequence(&b.to_mpoly(X, Y), Y);
        sequence.iter().rev().map(|f| self.reduce(&Bivariate::from_mpoly(f, X, Y))).find(|f| !f.is_zero())
    }

    /// The monic product of the distinct factors of a non-zero polynomial.
    pub fn radical(&self, f: &Bivariate) -> Bivariate {
        let (quotient, _) = self.divide(&self.reduce(f), &self.gcd([f, &f.dy()]));
        self.monic(&quotient)
    }

    /// One root of each irreducible factor of a non-zero polynomial, by the norms of Trager (1976).
    pub fn roots(&self, f: &Bivariate) -> Vec<Extension> {
        let f = self.radical(f);
        match f.coefficients() {
            [_] => Vec::new(),
            [constant, _] => vec![self.trivial_extension(-constant)],
            _ => {
                let norm = self.separating_norm(&f);
                norm.factors().iter().map(|factor| self.extension(&norm, factor)).collect()
            }
        }
    }

    fn trivial_extension(&self, root: Poly) -> Extension {
        Extension { field: self.clone(), generator: Poly::x() % &self.0, root }
    }

    /// For a square-free polynomial. Each two of the norm's roots agree for one shift at most.
    pub fn separating_norm(&self, f: &Bivariate) -> SeparatingNorm {
        let modulus = MPoly::from_poly(&self.0, X);
        let limit = (self.degree() * f.degree()).pow(2);
        Search::new("generator of a number field", limit, small_integers()).first(|shift| {
            let shifted = f.to_mpoly(X, Y).substitute(&[(Y, MPoly::var(Y) - MPoly::var(X).scaled(&shift.into()))]);
            let norm = modulus.resultant(&shifted, X).to_poly(Y);
            (norm.radical().degree() == norm.degree()).then_some(SeparatingNorm { shift, shifted, norm })
        })
    }

    /// The extension that belongs to one irreducible factor of the norm.
    pub fn extension(&self, norm: &SeparatingNorm, factor: &Poly) -> Extension {
        let SeparatingNorm { shift, shifted, .. } = norm;
        if factor.degree() == self.degree() {
            let line = self.gcd(&[shifted, &MPoly::from_poly(factor, Y)].map(|g| Bivariate::from_mpoly(g, X, Y)));
            return self.trivial_extension((-&line.coefficients()[0] - Poly::x().scaled(&(*shift).into())) % &self.0);
        }
        let (field, modulus) = (Self(factor.clone()), MPoly::from_poly(&self.0, X));
        let generator = -&field.gcd(&[&modulus, shifted].map(|g| Bivariate::from_mpoly(g, Y, X))).coefficients()[0];
        let root = (Poly::x() - generator.scaled(&(*shift).into())) % &field.0;
        Extension { field, generator, root }
    }

    /// An element, with `root` of the modulus put for the generator.
    pub fn embed(&self, element: &Poly, root: &Number) -> Number {
        if element.is_constant() {
            return element.coefficient(0).into();
        }
        let (modulus, graph) = (MPoly::from_poly(&self.0, X), MPoly::var(Y) - MPoly::from_poly(element, X));
        let (element, root) = (element.clone(), root.clone());
        Number::algebraic(
            move |bits| element.at_complex(&root.complex(bits)),
            move || Annihilator::new(&modulus.resultant(&graph, X).to_poly(Y)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn a_root_extends_the_field_only_if_it_is_not_there() {
        // Over Q(√2), the norm of y^2 - 2 is a square until y is shifted.
        let ([_, y], field) = (xy(), Field(Poly::small(&[-2, 0, 1])));
        for (radicand, degrees) in [(2, vec![2, 2]), (3, vec![4])] {
            let roots = field.roots(&Bivariate::from_mpoly(&(y.pow(2) - int(radicand)), X, Y));
            assert_eq!(roots.iter().map(|extension| extension.field.degree()).collect::<Vec<_>>(), degrees);
            for Extension { field, generator, root } in roots {
                assert_eq!([generator, root].map(|a| field.mul(&a, &a)), [2, radicand].map(|n| Poly::small(&[n])));
            }
        }
    }
}
