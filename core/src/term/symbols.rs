//! What is not rational in a formula. Each such thing is one more variable of a rational function.
//!
//! All the sines and cosines of a parameter are rational in the tangent of one angle, and those of
//! rational multiples of π are polynomials in one cosine.

use rug::Rational;

use super::limits::Size;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{T, THETA, U, V};
use crate::algebra::real_field::HIGHEST_DEGREE;
use crate::computation::error::{Error, Result};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::Formula;

pub const PI: usize = THETA + 1;
/// The variables that may stand in a sine or cosine.
pub const ANGLES: [usize; 3] = [T, U, V];
/// That of t. Those of the other [`ANGLES`] follow.
pub const TANGENT: usize = THETA + 2;
pub const COSINE: usize = TANGENT + ANGLES.len();
pub const FIRST_ATOM: usize = COSINE + 1;

const MOST_ATOMS: usize = 60;

/// Its argument may hold earlier atoms.
#[derive(Clone)]
pub enum Atom {
    /// The non-negative root if the index is even, and the real one if not.
    Root {
        radicand: Expr,
        index: u32,
    },
    Abs(Expr),
    /// The tangent of half an angle, and the rational that stands for it in a curve.
    Rounded {
        angle: Formula,
        value: Rational,
    },
    /// The value of the parameter of a family.
    Value(Number),
}

impl Atom {
    pub fn argument(&self) -> Option<&Expr> {
        match self {
            Self::Root { radicand: argument, .. } | Self::Abs(argument) => Some(argument),
            Self::Rounded { .. } | Self::Value(_) => None,
        }
    }

    pub fn is_square_root(&self) -> bool {
        matches!(self, Self::Root { index: 2, .. })
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Result<Expr>) -> Result<Self> {
        Ok(match self {
            Self::Root { radicand, index } => Self::Root { radicand: change(radicand)?, index: *index },
            Self::Abs(argument) => Self::Abs(change(argument)?),
            Self::Rounded { .. } | Self::Value(_) => self.clone(),
        })
    }

    /// With variables of its argument renamed, all at once.
    pub fn renamed(&self, names: &[(usize, usize)]) -> Self {
        self.map(|argument| Ok(argument.renamed(names))).expect("the change returns no error")
    }

    /// For a root or an absolute value.
    fn relation(&self) -> Option<Relation> {
        match self {
            Self::Root { radicand, index } => Some(Relation { power: *index as usize, value: radicand.clone() }),
            Self::Abs(argument) => Some(Relation { power: 2, value: argument.pow(2) }),
            Self::Rounded { .. } | Self::Value(_) => None,
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        let are_alike = |a: &Expr, b: &Expr| a == b && a.divisors == b.divisors;
        match (self, other) {
            (Self::Root { radicand: a, index: m }, Self::Root { radicand: b, index: n }) => m == n && are_alike(a, b),
            (Self::Abs(a), Self::Abs(b)) => are_alike(a, b) || are_alike(a, &-b),
            (Self::Rounded { value: a, .. }, Self::Rounded { value: b, .. }) => a == b,
            _ => false,
        }
    }
}

/// The least power of an atom that is rational in its argument.
struct Relation {
    power: usize,
    value: Expr,
}

impl Relation {
    /// A polynomial, with the value put for that power of the atom's variable.
    fn apply(&self, f: &Expr, var: Var) -> Expr {
        let mut sum = Expr::from(0);
        for k in 0..=f.degree_in(var) {
            let (quotient, remainder) = ((k / self.power) as u32, (k % self.power) as u32);
            sum = sum + f.coefficient(var, k) * self.value.pow(quotient) * Expr::from(var).pow(remainder);
        }
        sum
    }
}

#[derive(Clone, Default)]
pub struct Symbols {
    /// Atom `i` is the variable `FIRST_ATOM + i`.
    pub atoms: Vec<Atom>,
    /// The variable `TANGENT + i` is the tangent of `rates[i]` times `ANGLES[i]`.
    pub rates: Box<[Option<Rational>; 3]>,
    /// [`COSINE`] is the cosine of π over this.
    pub order: Option<u32>,
}

impl Symbols {
    /// Adds an atom unless it is there, and returns its variable.
    pub fn insert(&mut self, atom: Atom) -> Result<usize> {
        let index = self.atoms.iter().position(|known| known.is_same(&atom)).unwrap_or(self.atoms.len());
        if index == self.atoms.len() {
            self.atoms.push(atom);
        }
        if index == MOST_ATOMS {
            return Err(Error::Refused(format!(
                "this has more roots and absolute values than the limit of {MOST_ATOMS}"
            )));
        }
        Ok(FIRST_ATOM + index)
    }

    /// The index and the rate of each angle that occurs.
    pub fn angles(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.rates.iter().enumerate().filter_map(|(index, rate)| Some((index, rate.as_ref()?)))
    }

    /// Whether a variable occurs in a formula, or in the argument of an atom that does.
    pub fn occurs(&self, expr: &Expr, is_wanted: &impl Fn(usize) -> bool) -> bool {
        self.used(&[expr]).into_iter().any(is_wanted)
    }

    /// Whether it depends on none of the user's variables.
    pub fn is_constant(&self, expr: &Expr) -> bool {
        !self.occurs(expr, &|var| var < THETA || (TANGENT..COSINE).contains(&var))
    }

    /// The variables that these formulas depend on, in value or in domain.
    pub(super) fn used(&self, exprs: &[&Expr]) -> Vec<usize> {
        let mut used: Vec<usize> = exprs.iter().flat_map(|expr| expr.all_variables()).collect();
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            if used.contains(&(FIRST_ATOM + index)) {
                used.extend(atom.argument().into_iter().flat_map(Expr::all_variables));
            }
        }
        used
    }

    /// Whether an atom is undefined anywhere, so that it matters even when it has cancelled.
    pub(super) fn limits_domain(&self, atom: &Atom) -> bool {
        let is_even = matches!(atom, Atom::Root { index, .. } if index.is_multiple_of(2));
        atom.argument()
            .is_some_and(|argument| !self.is_constant(argument) && (is_even || !argument.divisors.is_empty()))
    }

    /// With every atom to a power below that of its relation, and the cosine reduced.
    pub fn reduced(&self, mut expr: Expr) -> Result<Expr> {
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            let var = Var(FIRST_ATOM + index);
            if expr.degree_in(var) < 2 {
                continue;
            }
            let Some(relation) = atom.relation().filter(|relation| expr.degree_in(var) >= relation.power) else {
                continue;
            };
            Size::of_power(&relation.value, (expr.degree_in(var) / relation.power) as f64).check()?;
            let [top, bottom] = expr.parts().map(|part| relation.apply(&part, var));
            expr = top.divide(&bottom)?.remembering(&expr.divisors);
        }
        if let Some(order) = self.order {
            let modulus = MPoly::from_poly(&Poly::cosine_minimal(order), COSINE);
            let [top, bottom] = [&expr.numerator, &expr.denominator].map(|f| Expr::polynomial(f % &modulus));
            expr = top.divide(&bottom)?.remembering(&expr.divisors);
        }
        Size::of(&expr).check()?;
        Ok(expr)
    }
}

/// The cosine of `k` times an angle, as a polynomial in that of the angle.
pub fn chebyshev(k: u32) -> Expr {
    let (mut before, mut last) = (Poly::x(), Poly::one());
    for _ in 0..k {
        (last, before) = (Poly::x().scaled(&2.into()) * &last - before, last);
    }
    Expr::polynomial(MPoly::from_poly(&last, COSINE))
}

pub struct Fraction {
    pub numerator: Poly,
    pub denominator: Poly,
}

/// The tangent of `k` times an angle, in that of the angle: the imaginary over the real part of (1 + ix)^k.
pub fn tangent_of_multiple(k: u32) -> Fraction {
    let [re, im] = Poly::power_of_one_plus_ix(k as usize);
    Fraction { numerator: im, denominator: re }
}

/// The order itself, if the cosine of π over it is within the limit.
pub fn checked_order(order: &rug::Integer) -> Result<u32> {
    // The degree is half of Euler's function of twice the order, so over a sixth of the order.
    let is_small = |&n: &u32| n <= 8 * HIGHEST_DEGREE as u32 && Poly::cosine_minimal(n).degree() <= HIGHEST_DEGREE;
    order.to_u32().filter(is_small).ok_or_else(|| {
        Error::Refused(format!(
            "these angles need the cosine of pi/{order}, whose degree is past the limit of {HIGHEST_DEGREE}; \
            an angle in decimals is rounded instead"
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triple_angle_has_the_textbook_cosine_and_tangent() {
        assert_eq!(chebyshev(3).numerator.to_poly(COSINE), Poly::small(&[0, -3, 0, 4]));
        let Fraction { numerator, denominator } = tangent_of_multiple(3);
        assert_eq!([numerator, denominator], [Poly::small(&[0, 3, 0, -1]), Poly::small(&[1, 0, -3])]);
    }

    #[test]
    fn a_power_of_a_root_falls_below_its_index() {
        let (mut symbols, x) = (Symbols::default(), Expr::from(Var::X));
        let root = Expr::from(Var(symbols.insert(Atom::Root { radicand: x.clone(), index: 3 }).unwrap()));
        assert_eq!(symbols.reduced(root.pow(7)).unwrap(), x.pow(2) * root);
    }

    #[test]
    fn opposite_formulas_have_one_absolute_value() {
        let (mut symbols, x) = (Symbols::default(), Expr::from(Var::X));
        assert_eq!(symbols.insert(Atom::Abs(-&x)), symbols.insert(Atom::Abs(x)));
    }
}
