//! Formulas as people write them: with roots, absolute values, irrational numbers and angles.

pub(crate) mod angle;
pub(crate) mod bundle;
mod derivative;
pub(crate) mod limits;
pub(crate) mod symbols;
pub(crate) mod system;
pub(crate) mod tower;
mod writing;

use rug::Rational;
use rug::ops::Pow;

use crate::algebra::number::Number;
use crate::algebra::polynomials::{T, THETA};
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real, split_square};
use bundle::Bundle;
use limits::{MOST_DEGREE, Size};
use symbols::{ANGLES, Atom, PI, Symbols, TANGENT};
use tower::Tower;

/// A real algebraic function of the first sixteen variables, or of sines and cosines of t, u and v.
///
/// It is defined where no denominator is zero and no even root is taken of a negative number, even
/// one that has cancelled. Every operation checks the limits on the size of a formula first.
///
/// ```
/// use curvetop_core::{Term, Var};
/// let golden = Term::from(5).sqrt()?.plus(&1.into())?.divide(&2.into())?;
/// assert_eq!(golden.times(&golden)?.minus(&golden)?.to_rational(), Some(1.into()));
/// assert_eq!(Term::variable(Var::X)?.abs()?.sqrt()?.to_string(), "sqrt(abs(x))");
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Term {
    expr: Expr,
    symbols: Symbols,
}

impl Term {
    /// A rational function; an error if it has a variable past the sixteenth.
    pub fn new(expr: Expr) -> Result<Self> {
        if expr.all_variables().iter().any(|&var| var >= THETA) {
            return Err(Error::Refused(format!("a formula with roots may use only the first {THETA} variables")));
        }
        Ok(Self::plain(expr))
    }

    /// One of the first sixteen variables.
    pub fn variable(var: Var) -> Result<Self> {
        Self::new(var.into())
    }

    /// π. It is exact in an angle or a range, and rounded anywhere else.
    pub fn pi() -> Self {
        Self::plain(Var(PI).into())
    }

    fn plain(expr: Expr) -> Self {
        Self { expr, symbols: Symbols::default() }
    }

    pub(crate) fn bundle(terms: &[&Self]) -> Result<Bundle> {
        let mut bundle = Bundle::for_angles_of(terms.iter().map(|term| &term.symbols))?;
        for term in terms {
            bundle.push(&term.expr, &term.symbols)?;
        }
        Ok(bundle)
    }

    /// The rational function, and what its symbols stand for.
    pub(crate) fn written(&self) -> (&Expr, &Symbols) {
        (&self.expr, &self.symbols)
    }

    fn tidied(expr: Expr, symbols: Symbols) -> Result<Self> {
        let Bundle { mut exprs, symbols } = Bundle { exprs: vec![symbols.reduced(expr)?], symbols }.pruned();
        Ok(Self { expr: exprs.swap_remove(0), symbols })
    }

    fn combine(&self, other: &Self, operation: impl FnOnce(&Expr, &Expr) -> Result<Expr>) -> Result<Self> {
        let Bundle { exprs, symbols } = Self::bundle(&[self, other])?;
        Self::tidied(operation(&exprs[0], &exprs[1])?, symbols)
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.combine(other, |a, b| {
            if a.term_count() * b.term_count() > 100_000 {
                [(a, b), (b, a)].iter().try_for_each(|(f, g)| Size::of_product(f, &g.parts()[1]).check())?;
            }
            Ok(a + b)
        })
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.negated())
    }

    /// With the other sign.
    pub fn negated(&self) -> Self {
        Self { expr: -&self.expr, symbols: self.symbols.clone() }
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        self.combine(other, |a, b| Size::of_product(a, b).check().map(|()| a * b))
    }

    /// The quotient; an error if `divisor` is zero.
    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        if divisor.to_rational().is_some_and(|q| q.is_zero()) {
            return undefined("division by zero");
        }
        self.times(&Self { expr: Expr::from(1).divide(&divisor.expr)?, symbols: divisor.symbols.clone() })
    }

    /// A power. That with the exponent p/q, in lowest terms, is the p-th of the q-th [`root`](Self::root).
    pub fn pow(&self, exponent: &Rational) -> Result<Self> {
        let base = self.root(exponent.denom().to_u32().unwrap_or(u32::MAX))?;
        let count = exponent.numer().clone().abs();
        Size::of_power(&base.expr, count.to_f64().min(1e300)).check()?;
        // Only 0, 1 and -1 get here with a huge exponent, and for them its parity is enough.
        let power = Self::tidied(base.expr.pow(count.to_u32().unwrap_or(2 + count.mod_u(2))), base.symbols)?;
        if exponent.is_negative() { Self::from(1).divide(&power) } else { Ok(power) }
    }

    /// The non-negative square root.
    pub fn sqrt(&self) -> Result<Self> {
        self.root(2)
    }

    /// The non-negative root if `index` is even, and the real one if it is odd.
    pub fn root(&self, index: u32) -> Result<Self> {
        match index {
            0 => return undefined("a root needs a positive index"),
            1 => return Ok(self.clone()),
            _ if f64::from(index) > MOST_DEGREE => {
                return Err(Error::Refused("this is a root whose index is past the limit of 1,000".to_owned()));
            }
            _ => (),
        }
        match self.expr.to_rational() {
            Some(q) if !q.is_negative() || index == 2 || index % 2 == 1 => self.root_of_rational(&q, index),
            _ => self.applied(Atom::Root { radicand: self.expr.clone(), index }),
        }
    }

    /// For a term that is `q` wherever it is defined. What is rational comes out of the root.
    fn root_of_rational(&self, q: &Rational, index: u32) -> Result<Self> {
        // The root of p/q is that of the integer p q^(index - 1), over q.
        Size::of_power(&Expr::from(Rational::from(q.denom())), index.into()).check()?;
        let integer = q.numer() * q.denom().clone().pow(index - 1);
        let (outside, inside) = match index {
            2 if !integer.is_zero() => split_square(&integer),
            _ if integer.clone().root(index).pow(index) == integer => (integer.root(index), 1.into()),
            _ => (1.into(), integer),
        };
        let scale = Self {
            expr: Expr::from(Rational::from((outside, q.denom()))).remembering(&self.expr.divisors),
            ..self.clone()
        };
        if inside == 1 {
            return Ok(scale);
        }
        Self::from(0).applied(Atom::Root { radicand: Rational::from(inside).into(), index })?.times(&scale)
    }

    /// The absolute value.
    pub fn abs(&self) -> Result<Self> {
        match self.exact_value() {
            Some(value) if value.sign_at(&Rational::new().into()).is_lt() => Ok(self.negated()),
            Some(_) => Ok(self.clone()),
            None => self.applied(Atom::Abs(self.expr.clone())),
        }
    }

    /// The greater of the two.
    pub fn max(&self, other: &Self) -> Result<Self> {
        self.plus(other)?.plus(&self.minus(other)?.abs()?)?.divide(&2.into())
    }

    /// The lesser of the two.
    pub fn min(&self, other: &Self) -> Result<Self> {
        Ok(self.negated().max(&other.negated())?.negated())
    }

    /// An atom whose argument is in the symbols of this term.
    fn applied(&self, atom: Atom) -> Result<Self> {
        let mut symbols = self.symbols.clone();
        let var = symbols.insert(atom)?;
        Self::tidied(Var(var).into(), symbols)
    }

    /// With a rational function put for a variable, but not inside an angle.
    pub fn substitute(&self, var: Var, value: &Expr) -> Result<Self> {
        let Bundle { mut exprs, symbols } =
            Self::bundle(&[self])?.substituted(var.0, &Self::new(value.clone())?.expr)?;
        Ok(Self { expr: symbols.reduced(exprs.swap_remove(0))?, symbols })
    }

    /// With the second variable of each pair put for the first, all at once. Inside an angle, that
    /// must be t, u or v.
    pub fn renamed(&self, pairs: &[(Var, Var)]) -> Result<Self> {
        for &(from, to) in pairs {
            Self::variable(from)?;
            Self::variable(to)?;
        }
        let mut names: Vec<(usize, usize)> = pairs.iter().map(|(from, to)| (from.0, to.0)).collect();
        let mut rates: Box<[Option<Rational>; 3]> = Default::default();
        for (old, rate) in self.symbols.angles() {
            let var = names.iter().find(|(from, _)| *from == ANGLES[old]).map_or(ANGLES[old], |&(_, to)| to);
            let Some(new) = ANGLES.iter().position(|&angle| angle == var).filter(|&new| rates[new].is_none()) else {
                return undefined("this is not algebraic: a variable on an axis cannot stand in sin or cos");
            };
            rates[new] = Some(rate.clone());
            names.push((TANGENT + old, TANGENT + new));
        }
        let atoms = self.symbols.atoms.iter().map(|atom| atom.renamed(&names)).collect();
        Ok(Self { expr: self.expr.renamed(&names), symbols: Symbols { atoms, rates, order: self.symbols.order } })
    }

    /// With an algebraic number put for a variable.
    pub(crate) fn at(&self, var: Var, value: &Number) -> Result<Self> {
        if let Some(q) = value.to_rational() {
            return self.substitute(var, &q.into());
        }
        // The number comes first, so that the other atoms may use it.
        let number = Self::from(0).applied(Atom::Value(value.clone()))?;
        let united = Self::bundle(&[&number, self])?;
        let Bundle { mut exprs, symbols } = united.substituted(var.0, &united.exprs[0])?;
        Ok(Self { expr: exprs.swap_remove(1), symbols })
    }

    /// The coefficients of the powers of a variable in the numerator, unless a root holds it.
    pub(crate) fn coefficients(&self, var: Var) -> Option<Vec<Self>> {
        if self.symbols.atoms.iter().filter_map(Atom::argument).any(|argument| argument.degree_in(var) > 0) {
            return None;
        }
        let divisors: Vec<_> = self.expr.divisors.iter().filter(|f| f.degree(var.0) == 0).cloned().collect();
        let term = |c| Self { expr: Expr::polynomial(c).remembering(&divisors), symbols: self.symbols.clone() };
        Some(self.expr.numerator.coefficients(var.0).into_iter().map(term).collect())
    }

    /// Whether its value, or one of its roots, depends on the variable.
    pub fn has(&self, var: Var) -> bool {
        let arguments = self.symbols.atoms.iter().filter_map(Atom::argument);
        arguments.chain([&self.expr]).any(|expr| expr.degree_in(var) > 0)
            || self.symbols.angles().any(|(index, _)| ANGLES[index] == var.0)
    }

    /// Whether it holds a sine or cosine of a variable.
    pub fn has_angle(&self) -> bool {
        self.symbols.angles().next().is_some()
    }

    /// Whether it is a number.
    pub fn is_constant(&self) -> bool {
        !self.has_angle() && (0..THETA).all(|var| !self.has(Var(var)))
    }

    /// Whether it holds a transcendental number, which a curve has to round.
    pub fn is_rounded(&self) -> bool {
        let is_rounded = |atom: &Atom| matches!(atom, Atom::Rounded { .. });
        self.has(Var(PI)) || self.symbols.atoms.iter().any(is_rounded)
    }

    /// The rational function, if it is written as one.
    pub fn to_expr(&self) -> Option<&Expr> {
        let is_plain = self.symbols.atoms.is_empty() && self.expr.all_variables().iter().all(|&var| var < THETA);
        is_plain.then_some(&self.expr)
    }

    /// The value, if it is a rational number.
    pub fn to_rational(&self) -> Option<Rational> {
        if let Some(q) = self.expr.to_rational().filter(|_| self.is_constant()) {
            return Some(q);
        }
        Some(self.exact_value()?.rational()?.leading())
    }

    /// The value of a real number. A transcendental one is rounded first, as in a curve.
    pub fn to_real(&self) -> Result<Real> {
        attempt(|| {
            let number = self.value()?.number();
            Ok(if self.is_rounded() {
                Real { exact: None, ..Real::decimals(&number) }
            } else {
                Real::algebraic(&number, &Formula::plain("x"))
            })
        })
    }

    /// A rational within 2^-60 of a real number, relative to its size.
    pub fn approximation(&self) -> Result<Rational> {
        attempt(|| {
            let number = self.value()?.number();
            let narrow = |bits| Some(number.ball(bits)).filter(|ball| ball.radius_exponent() < ball.exponent() - 61);
            Ok(number.exact().cloned().unwrap_or_else(|| crate::algebra::lazy::refine(narrow).centre()))
        })
    }

    /// A number, as a constant polynomial.
    pub(crate) fn value(&self) -> Result<RealPoly> {
        Ok(Self::values(&[self])?.swap_remove(0))
    }

    /// Numbers, as constant polynomials over one field.
    pub(crate) fn values(terms: &[&Self]) -> Result<Vec<RealPoly>> {
        if let Some(other) = terms.iter().find(|term| !term.is_constant()) {
            return undefined(format!("expected a number, but {other} is a formula"));
        }
        let (tower, exprs) = Tower::resolve(&Self::bundle(terms)?)?;
        let constant = |f| RealPoly::from_mpoly(f, 0, &tower.field);
        Ok(exprs.iter().map(|expr| constant(&expr.numerator) / constant(&expr.denominator)).collect())
    }

    /// For a real algebraic number that is within the limits.
    fn exact_value(&self) -> Option<RealPoly> {
        if !self.is_constant() || self.is_rounded() {
            return None;
        }
        attempt(|| self.value()).ok()
    }

    /// `a + b * var`, as `a` and the rational `b`.
    pub(crate) fn affine(&self, var: usize) -> Option<(Self, Rational)> {
        let slope = self.expr.coefficient(Var(var), 1).to_rational()?;
        let rest = Self { expr: &self.expr - Expr::from(Var(var)) * Expr::from(slope.clone()), ..self.clone() };
        (!rest.has(Var(var))).then_some((rest, slope))
    }

    /// An algebraic number and a rational multiple of π that add up to it.
    pub(crate) fn split_pi(&self) -> Option<(Number, Rational)> {
        let (rest, multiple) = self.affine(PI)?;
        Some((rest.exact_value()?.number(), multiple))
    }

    /// Whether it is written as 0, wherever it is defined.
    pub(crate) fn is_zero(&self) -> bool {
        self.expr.is_zero()
    }

    /// An error that names `role` unless only the variables in `allowed` occur.
    pub(crate) fn require_only(&self, allowed: &[usize], role: &str) -> Result<()> {
        if self.symbols.rates[0].is_some() && !allowed.contains(&T) {
            return undefined(format!("sin and cos of t belong in a parametrization, not in {role}"));
        }
        (0..THETA).map(Var).filter(|&var| self.has(var)).try_for_each(|var| Expr::from(var).require_only(allowed, role))
    }

    /// The degree of the rational function of its variables and roots.
    pub fn degree(&self) -> usize {
        self.expr.degree()
    }

    /// The formula, with `names` for variables that stand for something else.
    pub fn formula(&self, names: &[(Var, Formula)]) -> Formula {
        self.symbols.formula(&self.expr, names)
    }
}

impl From<Rational> for Term {
    fn from(q: Rational) -> Self {
        Self::plain(q.into())
    }
}

impl From<i64> for Term {
    fn from(n: i64) -> Self {
        Self::plain(n.into())
    }
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.formula(&[]).text)
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
