//! Lowering the degree of a plane curve by plain birational changes, before the methods whose cost grows
//! with it. A high singularity is mostly a sign of poor coordinates: y² = x⁴¹ is y² = x after y → x²⁰ y.
//!
//! Every change keeps one coordinate and is of degree 1 in the other, so it is birational on any curve
//! whose equation holds that other. Which changes are made affects only the time.

use rug::Rational;

use super::singular::Resolution;
use crate::algebra::polynomials::{X, Y};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::Expr;

/// A curve up to this degree is left as it is.
const LOW_DEGREE: usize = 6;

/// A resolved curve that is birational to a given one.
pub struct Lowered {
    pub resolution: Resolution,
    changes: Vec<Change>,
}

impl Lowered {
    /// For a polynomial in x and y that is irreducible over C. Each round lowers the degree or the number of terms.
    pub fn new(f: &MPoly) -> Self {
        let mut model = Model { f: f.clone(), changes: Vec::new() };
        model = model.lower(model.clone()).unwrap_or(model);
        loop {
            let resolution = Resolution::new(&model.f);
            match resolution.highest_rational_point().and_then(|point| model.lower(model.centred_on(point))) {
                Some(lower) => model = lower,
                None => return Self { resolution, changes: model.changes },
            }
        }
    }

    /// A function on the given curve, as one on this.
    pub fn function(&self, given: &Expr) -> Expr {
        self.changes.iter().fold(given.clone(), |g, change| {
            let degree = g.numerator.degree(change.var).max(g.denominator.degree(change.var));
            Expr::ratio(change.put_in(&g.numerator, degree), &change.put_in(&g.denominator, degree))
        })
    }
}

/// The old value of a coordinate, as a fraction in the new ones. The denominator is free of that coordinate.
#[derive(Clone)]
struct Change {
    var: usize,
    numerator: MPoly,
    denominator: MPoly,
}

impl Change {
    fn shift(var: usize, by: MPoly) -> Self {
        Self { var, numerator: MPoly::var(var) + by, denominator: MPoly::int(1) }
    }

    fn put_in(&self, f: &MPoly, degree: usize) -> MPoly {
        f.at_fraction(self.var, &self.numerator, &self.denominator, degree)
    }
}

/// A polynomial in x by which y may be multiplied.
struct Scale {
    factor: Poly,
    /// The degree of its power that can then be divided out of the equation.
    shed: usize,
}

impl Scale {
    /// From the coefficients of the powers of y: 1, and the factors over whose roots y = 0 is a multiple root.
    fn all(coefficients: &[Poly]) -> Vec<Self> {
        let mut scales = vec![Self { factor: Poly::one(), shed: 0 }];
        let shared = coefficients[0].gcd(&coefficients[1]);
        if shared.is_constant() {
            return scales;
        }
        for (factor, _) in shared.factors() {
            let nonzero = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
            let least = nonzero.map(|(k, c)| k + order(c, &factor)).min().unwrap_or(0);
            scales.push(Self { shed: least * factor.degree(), factor });
        }
        scales
    }
}

/// How often a factor of positive degree divides a non-zero polynomial.
fn order(f: &Poly, factor: &Poly) -> usize {
    let (mut rest, mut count) = (f.clone(), 0);
    while (&rest % factor).is_zero() {
        rest = &rest / factor;
        count += 1;
    }
    count
}

/// The degree in x after y → y × zero / pole, before anything is divided out, from the coefficients of the powers of y.
fn scaled_degree(coefficients: &[Poly], zero: &Scale, pole: &Scale) -> usize {
    let top = coefficients.len() - 1;
    let nonzero = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
    nonzero.map(|(k, c)| c.degree() + k * zero.factor.degree() + (top - k) * pole.factor.degree()).max().unwrap_or(0)
}

/// y for x, and x for y.
fn other_than(var: usize) -> usize {
    if var == X { Y } else { X }
}

/// Of an equation. Less is better, and the first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    /// Those in x and in y, added.
    degrees: usize,
    terms: usize,
}

/// An equation, and the changes that led to it.
#[derive(Clone)]
struct Model {
    f: MPoly,
    changes: Vec<Change>,
}

impl Model {
    fn changed(&self, change: Change) -> Self {
        let f = change.put_in(&self.f, self.f.degree(change.var));
        Self { f: (&f / f.content(change.var)).primitive(), changes: [&self.changes[..], &[change]].concat() }
    }

    fn size(&self) -> Size {
        Size { degrees: self.f.degree(X) + self.f.degree(Y), terms: self.f.term_count() }
    }

    /// What `start` simplifies to, if that has a lower degree than this, or the same and far fewer terms.
    fn lower(&self, start: Self) -> Option<Self> {
        let degree = self.f.total_degree();
        if degree <= LOW_DEGREE {
            return None;
        }
        let simple = start.simplified();
        let is_sparser = simple.f.total_degree() == degree && 2 * simple.f.term_count() < self.f.term_count();
        (simple.f.total_degree() < degree || is_sparser).then_some(simple)
    }

    /// The size is a pair of natural numbers that falls at every step.
    fn simplified(mut self) -> Self {
        loop {
            let mut candidates = Vec::new();
            for var in [Y, X].into_iter().filter(|&var| self.f.degree(var) > 0) {
                candidates.push(self.clone().rescaled(var));
                candidates.extend(self.centring(var).map(|change| self.changed(change).rescaled(var)));
            }
            match candidates.into_iter().min_by_key(Self::size) {
                Some(best) if best.size() < self.size() => self = best,
                _ => return self,
            }
        }
    }

    /// Multiplies a coordinate by fractions in the other, for as long as the degrees fall.
    fn rescaled(mut self, var: usize) -> Self {
        while let Some(next) = self.rescaling(var).map(|change| self.changed(change)) {
            assert!(next.size().degrees < self.size().degrees, "the degree falls as predicted");
            self = next;
        }
        self
    }

    /// A change y → y × zero / pole that lowers the degree in x, or the same with x and y exchanged.
    fn rescaling(&self, var: usize) -> Option<Change> {
        let other = other_than(var);
        let rising: Vec<Poly> = self.f.coefficients(var).iter().map(|c| c.to_poly(other)).collect();
        let falling: Vec<Poly> = rising.iter().rev().cloned().collect();
        let (zeros, poles) = (Scale::all(&rising), Scale::all(&falling));
        for zero in &zeros {
            for pole in poles.iter().filter(|pole| pole.factor != zero.factor) {
                if scaled_degree(&rising, zero, pole) < self.f.degree(other) + zero.shed + pole.shed {
                    let numerator = MPoly::var(var) * MPoly::from_poly(&zero.factor, other);
                    return Some(Change { var, numerator, denominator: MPoly::from_poly(&pole.factor, other) });
                }
            }
        }
        None
    }

    /// Moves the mean of the values of a coordinate to 0. For more than two values only its polynomial
    /// part is taken, and only if that cannot raise the degrees through the leading term.
    fn centring(&self, var: usize) -> Option<Change> {
        let (count, other) = (self.f.degree(var), other_than(var));
        let lead = self.f.leading_in(var).scaled(&count.into());
        let next = self.f.coefficient(var, count - 1);
        if count <= 2 && !next.is_zero() {
            return Some(Change { var, numerator: MPoly::var(var) - next, denominator: lead });
        }
        let mean = (&next % &lead - next) / &lead;
        let fits = lead.degree(other) + count * mean.degree(other) <= self.f.degree(other);
        (fits && !mean.is_zero()).then(|| Change::shift(var, mean))
    }

    /// With a point of the projective plane at the origin, or at the end of an axis.
    fn centred_on(&self, [x, y, z]: [Rational; 3]) -> Self {
        if !z.is_zero() {
            let shift = |var: usize, by: Rational| Change::shift(var, MPoly::constant(&(by / &z)));
            return self.changed(shift(X, x)).changed(shift(Y, y));
        }
        if x.is_zero() { self.clone() } else { self.changed(Change::shift(Y, MPoly::var(X).scaled(&(y / x)))) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::notation::expr::homogeneous;

    #[test]
    fn a_high_cusp_is_lowered_to_a_line() {
        let [x, y] = xy();
        assert_eq!(Lowered::new(&(y.pow(2) - x.pow(41))).resolution.f.total_degree(), 1);
    }

    #[test]
    fn a_lowered_curve_has_the_same_genus_and_maps_to_the_given_one() {
        let [x, y] = xy();
        let curves = [
            y.pow(3) - x.pow(8),
            x.pow(2) * y.pow(7) - (&y + int(1)).pow(7),
            y.pow(2) - x.pow(6) * (x.pow(3) + int(2)),
            (&y - x.pow(4)).pow(2) - x.pow(3),
            y.pow(2) * x.pow(5) - (x.pow(2) + int(1)).pow(2),
            x.pow(7) + y.pow(7) - x.pow(2) * y.pow(4) + x.pow(6) * int(2),
        ];
        let frames = [[x.clone(), y.clone()], [&x - int(2), &y + int(1)], [&x + &y, &x - &y * int(2) + int(1)]];
        for curve in &curves {
            let genus = Resolution::new(curve).genus();
            for [a, b] in frames.clone() {
                let f = curve.substitute(&[(X, a), (Y, b)]);
                let lowered = Lowered::new(&f);
                let point = homogeneous(&[X, Y].map(|var| lowered.function(&Expr::polynomial(MPoly::var(var)))));
                assert!(lowered.resolution.f.total_degree() < f.total_degree(), "{f:?}");
                assert!(lowered.resolution.f.divides(&f.at_point(&point)));
                assert_eq!(lowered.resolution.genus(), genus);
            }
        }
    }
}
