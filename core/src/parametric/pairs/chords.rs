//! Equations for the crossings of a hyperelliptic map that tell the sheets apart.
//!
//! Both coordinates are linear in s, so the two points over t lie on a line whose coefficients are
//! polynomials in t: the *chord*. Where the chords over t and u are not parallel, a common point can
//! only be where they meet. So t and u have one exactly if each chord passes through a point over the
//! other parameter. These equations have about half the degree of the double-point equations.

use super::poles::{Poles, Pruned, coprime_part};
use super::symmetric::{System, bezoutian, equation, in_sum_and_product};
use crate::algebra::polynomials::{S, T};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::eliminant;
use crate::flint::MPoly;
use crate::parametric::function::Function;

pub struct Chords<'a> {
    x: &'a Function,
    y: &'a Function,
    /// A, B and C of the line A x + B y + C = 0. They are coprime, so it is a line for every t.
    line: [RealPoly; 3],
}

/// The sums of the pairs that cross, in two coprime parts.
pub struct Sums {
    pub system: System,
    /// Every solution over it is a crossing, unless a chord is the line at infinity.
    pub clear: Pruned,
    /// Over its roots the chords may be parallel, and the system proves nothing.
    pub doubtful: RealPoly,
}

impl<'a> Chords<'a> {
    /// `None` unless both coordinates hold s.
    pub fn new(x: &'a Function, y: &'a Function) -> Option<Self> {
        if x.is_free_of_s() || y.is_free_of_s() {
            return None;
        }
        Some(Self { x, y, line: coprime([&y.e * &x.a, -(&x.e * &y.a), &x.e * &y.b - &y.e * &x.b]) })
    }

    /// If all chords are parallel, a constant combination of x and y that is free of s.
    pub fn level(&self) -> Option<Function> {
        let [a, b, c] = &self.line;
        (a * b.leading() == b * a.leading()).then(|| Function::new(c, &RealPoly::zero(), a, &self.x.p))
    }

    /// `None` if infinitely many pairs solve the system, or the equation of parallels with it.
    pub fn sums(&self, field: &RealField) -> Option<Sums> {
        let one_way = self.incidence(field);
        let other_way = one_way.renamed(&[(T, S), (S, T)]);
        let difference = (&one_way - &other_way) / (MPoly::var(T) - MPoly::var(S));
        let both = [difference, one_way + other_way].map(|f| in_sum_and_product(&f.primitive(), field));
        // Where A and B both vanish, the chord is the line at infinity. Elsewhere they give its direction.
        let [a, b] = coprime([self.line[0].clone(), self.line[1].clone()]);
        let parallel = eliminant(&equation(bezoutian(&a, &b), field), &both[0])?;
        let system = System::new(both, field);
        let Pruned { sums, mut known } = self.poles().prune(system.eliminant()?);
        let doubtful = sums.gcd(&parallel).radical();
        known.retain(|pair| !doubtful.vanishes_at(&pair.sum()));
        Some(Sums { system, clear: Pruned { sums: coprime_part(sums, &doubtful), known }, doubtful })
    }

    /// The parameters whose chord is the line at infinity. That passes through both points over any other
    /// of them. So where s is not zero, each equation vanishes twice at such a pair.
    fn poles(&self) -> Poles {
        let roots = self.line[0].gcd(&self.line[1]).radical();
        Poles { multiplicity: roots.gcd(&self.x.p).is_constant().then_some(4), roots }
    }

    /// Off the diagonal, it vanishes exactly where the chord over s (the variable) passes through a
    /// point over t, which may be at infinity.
    fn incidence(&self, field: &RealField) -> MPoly {
        let (x, y, [a, b, c]) = (self.x, self.y, &self.line);
        // The product of A x + B y + C over both sheets is a quadratic form in A, B and C. With coprime
        // coefficients it is that of the two projective points at poles and base points too, by continuity.
        let twice = |f: RealPoly| f.scaled(&2.into());
        let mixed = &x.b * &y.b - &x.e * &y.e * &x.p;
        let form =
            coprime([&x.c * &y.a, &y.c * &x.a, &x.a * &y.a, twice(mixed), twice(&x.b * &y.a), twice(&y.b * &x.a)]);
        let monomials = [a * a, b * b, c * c, a * b, a * c, b * c];
        let product = MPoly::sum(form.iter().zip(monomials).map(|(f, monomial)| f.to_mpoly(T) * monomial.to_mpoly(S)));
        // Both points over t lie on their own chord.
        field.reduce(product) / (MPoly::var(T) - MPoly::var(S)).pow(2)
    }
}

/// Divided by their gcd.
fn coprime<const N: usize>(all: [RealPoly; N]) -> [RealPoly; N] {
    let common = all.iter().fold(RealPoly::zero(), |gcd, f| gcd.gcd(f));
    all.map(|f| f / &common)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::hyperelliptic_map;

    #[test]
    fn parallel_chords_give_a_combination_that_is_free_of_s() {
        // For x = t + s and y = 2s, the chord is 2x - y - 2t = 0, so the level is -t.
        let map = hyperelliptic_map(&[1, 0, 0, 1], [[&[0, 1], &[1]], [&[0], &[2]]]);
        let level = Chords::new(&map.coordinates[0], &map.coordinates[1]).unwrap().level().unwrap();
        assert!(level.is_free_of_s() && level.image(Some(&number(3))).unwrap().equals(&number(-3)));
    }

    #[test]
    fn the_incidence_vanishes_where_a_chord_passes_through_a_point() {
        // For x = s and y = t s every chord passes through the origin, which is the point over t = -1.
        let map = hyperelliptic_map(&[1, 0, 0, 1], [[&[0], &[1]], [&[0], &[0, 1]]]);
        let chords = Chords::new(&map.coordinates[0], &map.coordinates[1]).unwrap();
        assert!(chords.level().is_none());
        assert_eq!(chords.incidence(&map.field()).primitive(), MPoly::var(T).pow(3) + MPoly::int(1));
    }
}
