//! The formulas that define curves.

use rug::Rational;

use crate::computation::error::{Result, undefined};
use crate::flint::{MPoly, negation, operator};
use crate::notation::formula::Formula;

/// A variable. The first eight have the names that the language reserves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) usize);

#[allow(missing_docs)]
impl Var {
    pub const X: Self = Self(0);
    pub const Y: Self = Self(1);
    pub const Z: Self = Self(2);
    pub const T: Self = Self(3);
    pub const S: Self = Self(4);
    pub const U: Self = Self(5);
    pub const V: Self = Self(6);
    pub const W: Self = Self(7);

    /// The variable with this index, counted from x.
    pub const fn new(index: u8) -> Self {
        Self(index as usize)
    }
}

/// A rational function over Q, in lowest terms.
///
/// It remembers what it was divided by, so that a curve can drop the components on which a
/// denominator vanished, even one that has cancelled.
///
/// ```
/// use curvetop_core::{Expr, Var};
/// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
/// assert_eq!((y.pow(2) - x.pow(3) - Expr::from(1)).to_string(), "-x^3 + y^2 - 1");
/// ```
#[derive(Clone)]
pub struct Expr {
    pub(crate) numerator: MPoly,
    /// Primitive.
    pub(crate) denominator: MPoly,
    pub(crate) divisors: Vec<MPoly>,
    /// If it was made as a product of polynomials, those. To find them again would take far longer.
    pub(crate) factors: Vec<MPoly>,
}

impl Expr {
    pub(crate) fn polynomial(numerator: MPoly) -> Self {
        Self { numerator, denominator: MPoly::int(1), divisors: Vec::new(), factors: Vec::new() }
    }

    pub(crate) fn ratio(numerator: MPoly, denominator: &MPoly) -> Self {
        let lowest = if denominator.is_constant() {
            MPoly::int(1)
        } else {
            (denominator / denominator.gcd(&numerator)).primitive()
        };
        Self {
            numerator: numerator / (denominator / &lowest),
            denominator: lowest,
            divisors: Vec::new(),
            factors: Vec::new(),
        }
    }

    pub(crate) fn remembering<'a>(mut self, divisors: impl IntoIterator<Item = &'a MPoly>) -> Self {
        for divisor in divisors {
            if !divisor.is_constant() && !self.divisors.contains(divisor) {
                self.divisors.push(divisor.clone());
            }
        }
        self
    }

    fn known_factors(&self) -> Vec<MPoly> {
        if self.factors.is_empty() && !self.numerator.is_constant() {
            vec![self.numerator.clone()]
        } else {
            self.factors.clone()
        }
    }

    /// The quotient; an error if `divisor` is zero.
    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        if divisor.is_zero() {
            return undefined("division by zero");
        }
        let quotient = Self::ratio(&self.numerator * &divisor.denominator, &(&self.denominator * &divisor.numerator));
        Ok(quotient.remembering(self.divisors.iter().chain(&divisor.divisors).chain([&divisor.numerator.primitive()])))
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Self {
        let [numerator, denominator] = [&self.numerator, &self.denominator].map(|f| f.pow(exponent as usize));
        let factors = if exponent == 0 || self.term_count() < 2 { Vec::new() } else { self.known_factors() };
        Self { numerator, denominator, divisors: self.divisors.clone(), factors }
    }

    /// With `value` put for `var`; an error if that divides by zero.
    pub fn substitute(&self, var: Var, value: &Self) -> Result<Self> {
        let degree = self.numerator.degree(var.0).max(self.denominator.degree(var.0));
        let put = |f: &MPoly, degree| f.at_fraction(var.0, &value.numerator, &value.denominator, degree);
        let divisors: Vec<MPoly> = self.divisors.iter().map(|f| put(f, f.degree(var.0)).primitive()).collect();
        let denominator = put(&self.denominator, degree);
        if denominator.is_zero() {
            return undefined("division by zero");
        }
        Ok(Self::ratio(put(&self.numerator, degree), &denominator).remembering(divisors.iter().chain(&value.divisors)))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value of a constant.
    pub fn to_rational(&self) -> Option<Rational> {
        (self.numerator.is_constant() && self.denominator.is_constant()).then(|| self.numerator.leading())
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> Vec<Var> {
        let mut all: Vec<Var> =
            [&self.numerator, &self.denominator].iter().flat_map(|f| f.variables()).map(Var).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> [Self; 2] {
        [&self.numerator, &self.denominator].map(|f| Self::polynomial(f.clone()))
    }

    /// The coefficient of `var^power` in the numerator, over the denominator.
    pub fn coefficient(&self, var: Var, power: usize) -> Self {
        Self::ratio(self.numerator.coefficient(var.0, power), &self.denominator)
    }

    /// The total degree of the numerator or the denominator, whichever is higher.
    pub fn degree(&self) -> usize {
        self.numerator.total_degree().max(self.denominator.total_degree())
    }

    /// The degree in one variable, likewise.
    pub fn degree_in(&self, var: Var) -> usize {
        self.numerator.degree(var.0).max(self.denominator.degree(var.0))
    }

    /// The number of terms, likewise.
    pub fn term_count(&self) -> usize {
        self.numerator.term_count().max(self.denominator.term_count())
    }

    /// A bound, at most two too high, on the bits of any integer in it.
    pub fn bits(&self) -> usize {
        self.numerator.bits().max(self.denominator.bits())
    }

    /// A rational function whose square is this one, if there is one.
    pub fn square_root(&self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        let product = &self.numerator * &self.denominator;
        let root = MPoly::product(product.squarefree_factors().into_iter().map(|(f, power)| f.pow(power / 2)));
        let rest = product / root.pow(2);
        if !rest.is_constant() {
            return None;
        }
        let (p, q) = rest.leading().into_numer_denom();
        (p.is_perfect_square() && q.is_perfect_square())
            .then(|| Self::ratio(root.scaled(&(p.sqrt(), q.sqrt()).into()), &self.denominator))
    }

    /// The formula, with `names` for variables that stand for something else.
    pub fn formula(&self, names: &[(Var, Formula)]) -> Formula {
        Formula::fraction(
            &self.numerator,
            &self.denominator,
            &names.iter().map(|(var, name)| (var.0, name.clone())).collect::<Vec<_>>(),
        )
    }

    /// The variables that its value or its domain depends on, in any order.
    pub(crate) fn all_variables(&self) -> Vec<usize> {
        self.divisors.iter().chain([&self.numerator, &self.denominator]).flat_map(MPoly::variables).collect()
    }

    /// With variables renamed, all at once.
    pub(crate) fn renamed(&self, names: &[(usize, usize)]) -> Self {
        if names.iter().all(|(from, to)| from == to) {
            return self.clone();
        }
        let divisors: Vec<MPoly> = self.divisors.iter().map(|f| f.renamed(names).primitive()).collect();
        Self::ratio(self.numerator.renamed(names), &self.denominator.renamed(names)).remembering(&divisors)
    }

    /// The polynomials in `allowed` at whose zeros it is not defined, whatever other variables are.
    pub(crate) fn undefined(&self, allowed: &[usize]) -> Vec<MPoly> {
        let mut found = Vec::new();
        for divisor in self.divisors.iter().chain([&self.denominator]) {
            let others = divisor.variables().into_iter().filter(|var| !allowed.contains(var));
            found.push(others.fold(divisor.clone(), |f, var| f.content(var)));
        }
        found.retain(|f| !f.is_constant());
        found
    }

    /// An error that names `role` unless only the variables in `allowed` occur.
    pub(crate) fn require_only(&self, allowed: &[usize], role: &str) -> Result<()> {
        let name = |var: &usize| Self::from(Var(*var)).to_string();
        match self.variables().into_iter().find(|var| !allowed.contains(&var.0)) {
            Some(stray) => undefined(format!(
                "{role} may use only {}, but this one uses {}",
                allowed.iter().map(name).collect::<Vec<_>>().join(", "),
                name(&stray.0)
            )),
            None => Ok(()),
        }
    }
}

/// Numerators over the least common denominator, which comes last.
pub(crate) fn homogeneous(coordinates: &[Expr]) -> Vec<MPoly> {
    let common = coordinates.iter().fold(MPoly::int(1), |lcm, f| &lcm / lcm.gcd(&f.denominator) * &f.denominator);
    coordinates.iter().map(|f| &common / &f.denominator * &f.numerator).chain([common.clone()]).collect()
}

operator!(Add, add, Expr, |a, b| {
    let mut sum = if a.denominator == b.denominator {
        Expr::ratio(&a.numerator + &b.numerator, &a.denominator)
    } else {
        Expr::ratio(&a.numerator * &b.denominator + &b.numerator * &a.denominator, &(&a.denominator * &b.denominator))
    };
    if b.is_zero() {
        sum.factors = a.factors.clone();
    } else if a.is_zero() {
        sum.factors = b.factors.clone();
    }
    sum.remembering(a.divisors.iter().chain(&b.divisors))
});
operator!(Sub, sub, Expr, |a, b| a + -b);
operator!(Mul, mul, Expr, |a, b| {
    let mut product = Expr::ratio(&a.numerator * &b.numerator, &(&a.denominator * &b.denominator));
    if product.term_count() > 1 && a.denominator.is_constant() && b.denominator.is_constant() {
        product.factors = [a.known_factors(), b.known_factors()].concat();
    }
    product.remembering(a.divisors.iter().chain(&b.divisors))
});
negation!(Expr, |a| Expr {
    numerator: -&a.numerator,
    denominator: a.denominator.clone(),
    divisors: a.divisors.clone(),
    factors: a.factors.clone()
});

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self::polynomial(MPoly::var(var.0))
    }
}

impl From<Rational> for Expr {
    fn from(q: Rational) -> Self {
        Self::polynomial(MPoly::constant(&q))
    }
}

impl From<i64> for Expr {
    fn from(n: i64) -> Self {
        Self::polynomial(MPoly::int(n))
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl std::fmt::Display for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.formula(&[]).text)
    }
}

impl std::fmt::Debug for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_divisor_that_has_cancelled_is_remembered() {
        let x = Expr::from(Var::X);
        let quotient = x.pow(2).divide(&x).unwrap() + Expr::from(1);
        assert_eq!(quotient, &x + Expr::from(1));
        assert_eq!(quotient.undefined(&[0]), [x.numerator]);
    }

    #[test]
    fn a_square_root_needs_even_powers_and_a_square_constant() {
        let x = Expr::from(Var::X);
        let root = |scale: i64, power| Expr::from(scale).divide(&x.pow(power)).unwrap().square_root();
        assert_eq!(root(4, 2), Expr::from(2).divide(&x).ok());
        assert_eq!([root(2, 2), root(-4, 2), root(4, 3)], [None, None, None]);
    }
}
