//! Formulas with their symbols in common.

use rug::{Integer, Rational};

use super::limits::Size;
use super::symbols::{
    ANGLES, Atom, COSINE, FIRST_ATOM, Symbols, TANGENT, chebyshev, checked_order, tangent_of_multiple,
};
use crate::computation::error::{Result, undefined};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var};

#[derive(Clone)]
pub struct Bundle {
    pub exprs: Vec<Expr>,
    pub symbols: Symbols,
}

/// Takes the symbols of one formula to those of a bundle.
struct Translation {
    /// The old and the new variable of each atom so far.
    atoms: Vec<(usize, usize)>,
    /// Its tangents and its cosine, in terms of the bundle's.
    angles: Vec<(Var, Expr)>,
}

impl Translation {
    fn new(from: &Symbols, to: &Symbols) -> Result<Self> {
        let mut angles = Vec::new();
        for (index, rate) in from.angles() {
            let Some(common) = to.rates[index].as_ref().filter(|common| rate != *common) else { continue };
            let multiple = Rational::from(rate / common).to_f64();
            Size::of_degree(multiple).check()?;
            let tangent = tangent_of_multiple(multiple as u32);
            let [top, bottom] = [tangent.numerator, tangent.denominator].map(|f| MPoly::from_poly(&f, TANGENT + index));
            angles.push((Var(TANGENT + index), Expr::ratio(top, &bottom)));
        }
        if let (Some(order), Some(common)) = (from.order, to.order)
            && order != common
        {
            let modulus = MPoly::from_poly(&Poly::cosine_minimal(common), COSINE);
            angles.push((Var(COSINE), Expr::polynomial(chebyshev(common / order).numerator % modulus)));
        }
        Ok(Self { atoms: Vec::new(), angles })
    }

    fn apply(&self, expr: &Expr, to: &Symbols) -> Result<Expr> {
        let mut expr = expr.renamed(&self.atoms);
        for (var, value) in &self.angles {
            if expr.all_variables().contains(&var.0) {
                Size::of_degree((expr.degree_in(*var) * value.degree()) as f64).check()?;
                expr = to.reduced(expr.substitute(*var, value)?)?;
            }
        }
        Ok(expr)
    }
}

/// The greatest rational of which both are whole multiples.
fn common_measure(a: Rational, b: Rational) -> Rational {
    Rational::from((a.numer().clone().gcd(b.numer()), a.denom().clone().lcm(b.denom())))
}

impl Bundle {
    /// With no formula yet, and with angles of which all those of these symbols are multiples.
    pub fn for_angles_of<'a>(all: impl Iterator<Item = &'a Symbols> + Clone) -> Result<Self> {
        let rates =
            [0, 1, 2].map(|i| all.clone().filter_map(|symbols| symbols.rates[i].clone()).reduce(common_measure));
        let orders = all.filter_map(|symbols| symbols.order.map(Integer::from));
        let order = orders.reduce(|a, b| a.lcm(&b)).map(|order| checked_order(&order)).transpose()?;
        Ok(Self { exprs: Vec::new(), symbols: Symbols { atoms: Vec::new(), rates: rates.into(), order } })
    }

    /// Adds a formula whose angles are multiples of the bundle's.
    pub fn push(&mut self, expr: &Expr, symbols: &Symbols) -> Result<()> {
        let mut translation = Translation::new(symbols, &self.symbols)?;
        for (var, atom) in (FIRST_ATOM..).zip(&symbols.atoms) {
            let atom = atom.map(|argument| translation.apply(argument, &self.symbols))?;
            translation.atoms.push((var, self.symbols.insert(atom)?));
        }
        self.exprs.push(translation.apply(expr, &self.symbols)?);
        Ok(())
    }

    /// With `value` put for a variable, also inside the atoms. It may hold only earlier atoms.
    pub fn substituted(&self, var: usize, value: &Expr) -> Result<Self> {
        let put = |expr: &Expr| {
            if !expr.all_variables().contains(&var) {
                return Ok(expr.clone());
            }
            // A divisor that has cancelled must not become zero either.
            for divisor in &expr.divisors {
                Expr::from(1).divide(&Expr::polynomial(divisor.clone()).substitute(Var(var), value)?)?;
            }
            expr.substitute(Var(var), value)
        };
        let atoms = self.symbols.atoms.iter().map(|atom| atom.map(put)).collect::<Result<_>>()?;
        Ok(Self {
            exprs: self.exprs.iter().map(put).collect::<Result<_>>()?,
            symbols: Symbols { atoms, ..self.symbols.clone() },
        })
    }

    /// With each angle's own variable put for its tangent, and the rates of the [`ANGLES`].
    pub fn in_tangents(mut self) -> Result<(Self, [Option<Rational>; 3])> {
        let rates = std::mem::take(&mut *self.symbols.rates);
        for index in (0..ANGLES.len()).filter(|&index| rates[index].is_some()) {
            let var = Var(ANGLES[index]);
            let arguments = self.symbols.atoms.iter().filter_map(Atom::argument);
            if arguments.chain(&self.exprs).any(|expr| expr.degree_in(var) > 0) {
                let (parameter, figure) = if index == 0 { ("the", "curve") } else { ("a", "surface") };
                return undefined(format!(
                    "{parameter} parameter occurs both inside and outside sin or cos, so this {figure} is not algebraic"
                ));
            }
            self = self.substituted(TANGENT + index, &var.into())?;
        }
        Ok((self, rates))
    }

    /// Without the symbols that do not occur, unless they limit the domain.
    pub fn pruned(self) -> Self {
        let limiting = (FIRST_ATOM..).zip(&self.symbols.atoms).filter(|(_, atom)| self.symbols.limits_domain(atom));
        let limiting: Vec<Expr> = limiting.map(|(var, _)| Var(var).into()).collect();
        self.keeping_symbols_of(&limiting)
    }

    /// Without any symbol that does not occur. The domain may grow.
    pub fn pruned_of_domain(self) -> Self {
        self.keeping_symbols_of(&[])
    }

    /// With only the symbols that its formulas or these others use.
    fn keeping_symbols_of(self, others: &[Expr]) -> Self {
        let Self { exprs, symbols } = self;
        let used = symbols.used(&exprs.iter().chain(others).collect::<Vec<_>>());
        let kept: Vec<usize> =
            (FIRST_ATOM..FIRST_ATOM + symbols.atoms.len()).filter(|var| used.contains(var)).collect();
        let names: Vec<(usize, usize)> = kept.iter().copied().zip(FIRST_ATOM..).collect();
        Self {
            exprs: exprs.iter().map(|expr| expr.renamed(&names)).collect(),
            symbols: Symbols {
                atoms: kept.iter().map(|var| symbols.atoms[var - FIRST_ATOM].renamed(&names)).collect(),
                rates: [0, 1, 2].map(|i| symbols.rates[i].clone().filter(|_| used.contains(&(TANGENT + i)))).into(),
                order: symbols.order.filter(|_| used.contains(&COSINE)),
            },
        }
    }

    /// Square roots that differ by a rational function become one. That may change their signs.
    pub fn with_related_roots_merged(mut self) -> Result<Self> {
        for index in 0..self.symbols.atoms.len() {
            if let Some(value) = self.by_an_earlier_root(index) {
                self = self.substituted(FIRST_ATOM + index, &value)?;
                // What is left of it is a constant that nothing uses.
                self.symbols.atoms[index] = Atom::Abs(1.into());
            }
        }
        self.exprs = self.exprs.iter().map(|expr| self.symbols.reduced(expr.clone())).collect::<Result<_>>()?;
        Ok(self.pruned())
    }

    /// A square root, up to sign, as a rational function times an earlier one.
    fn by_an_earlier_root(&self, index: usize) -> Option<Expr> {
        let Atom::Root { radicand, index: 2 } = &self.symbols.atoms[index] else { return None };
        for (var, earlier) in (FIRST_ATOM..).zip(&self.symbols.atoms[..index]) {
            if let Atom::Root { radicand: other, index: 2 } = earlier
                && let Ok(quotient) = radicand.divide(other)
                && let Some(factor) = quotient.square_root()
            {
                return Some(factor * Expr::from(Var(var)));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Term;

    #[test]
    fn two_rates_are_written_in_their_common_measure() -> Result<()> {
        let t = Term::variable(Var::T)?;
        let bundle = Term::bundle(&[&t.times(&4.into())?.cos()?, &t.times(&6.into())?.cos()?])?;
        // They are rational in the tangents of 2t and 3t.
        assert_eq!(bundle.symbols.rates[0], Some(1.into()));
        assert_eq!([bundle.exprs[0].degree(), bundle.exprs[1].degree()], [4, 6]);
        Ok(())
    }

    #[test]
    fn a_root_that_has_cancelled_still_limits_the_domain() -> Result<()> {
        let root = Term::variable(Var::X)?.sqrt()?;
        let bundle = Term::bundle(&[&root.minus(&root)?])?;
        assert_eq!(bundle.clone().pruned().symbols.atoms.len(), 1);
        assert!(bundle.pruned_of_domain().symbols.atoms.is_empty());
        Ok(())
    }

    #[test]
    fn roots_whose_quotient_is_rational_become_one() -> Result<()> {
        let t = Term::variable(Var::T)?;
        let bundle = Term::bundle(&[&t.sqrt()?, &t.pow(&3.into())?.sqrt()?])?.with_related_roots_merged()?;
        assert_eq!(bundle.symbols.atoms.len(), 1);
        assert_eq!(bundle.exprs[1], Expr::from(Var::T) * &bundle.exprs[0]);
        Ok(())
    }
}
