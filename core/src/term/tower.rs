//! A formula whose numbers have been put into one field, and whose roots are functions of a point:
//! its exact sign at a point, and its norm.
//!
//! Giving each root any of its complex values, and each absolute value either sign, makes the
//! *conjugates* of a formula. Their product, the *norm*, is free of roots.

mod norm;
mod sign;

use rug::Rational;

use super::angle::rounded;
use super::bundle::Bundle;
use super::symbols::{Atom, COSINE, FIRST_ATOM, PI};
use crate::algebra::number::{Annihilator, Number, Terms};
use crate::algebra::polynomials::THETA;
use crate::algebra::real_field::{HIGHEST_DEGREE, RealField, Span};
use crate::computation::error::{Result, refuse, undefined};
use crate::flint::{Ball, Complex, MPoly, Poly};
use crate::notation::expr::{Expr, Var};
pub use norm::Norm;

#[derive(Clone, Default)]
pub struct Tower {
    pub field: RealField,
    /// Each argument holds only earlier ones.
    pub roots: Vec<Root>,
}

/// A root or an absolute value that depends on the point.
#[derive(Clone)]
pub struct Root {
    pub var: usize,
    pub argument: Expr,
    pub kind: Kind,
    /// The argument, ready to be enclosed.
    numerator: Terms,
    denominator: Terms,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// With its index.
    Root(u32),
    Abs,
}

/// A polynomial in the coordinates and the roots of a tower.
#[derive(Clone)]
pub struct Polynomial {
    pub exact: MPoly,
    terms: Terms,
}

impl From<MPoly> for Polynomial {
    fn from(exact: MPoly) -> Self {
        Self { terms: Terms::new(&exact), exact }
    }
}

impl Tower {
    pub fn over(field: &RealField) -> Self {
        Self { field: field.clone(), roots: Vec::new() }
    }

    /// The tower of a bundle, and its formulas over that. An angle must have been renamed.
    pub fn resolve(bundle: &Bundle) -> Result<(Self, Vec<Expr>)> {
        let span = numbers(bundle)?;
        let mut tower = Self::over(&span.field);
        for (var, atom) in (FIRST_ATOM..).zip(&bundle.symbols.atoms).filter(|(var, _)| !span.has(*var)) {
            let argument = with_numbers(atom.argument().expect("an atom without an argument is a number"), &span)?;
            let kind = if let Atom::Root { index, .. } = atom { Kind::Root(*index) } else { Kind::Abs };
            let (numerator, denominator) = (Terms::new(&argument.numerator), Terms::new(&argument.denominator));
            tower.roots.push(Root { var, argument, kind, numerator, denominator });
        }
        Ok((tower, bundle.exprs.iter().map(|expr| with_numbers(expr, &span)).collect::<Result<_>>()?))
    }

    /// The part of the tower that `f` depends on.
    pub fn below(&self, f: &MPoly) -> Self {
        let (mut used, mut roots) = (f.variables(), Vec::new());
        for root in self.roots.iter().rev() {
            if used.contains(&root.var) {
                used.extend(root.fraction().into_iter().flat_map(MPoly::variables));
                roots.insert(0, root.clone());
            }
        }
        Self { field: if used.contains(&THETA) { self.field.clone() } else { RealField::default() }, roots }
    }
}

impl Root {
    /// The numerator and the denominator of its argument.
    fn fraction(&self) -> [&MPoly; 2] {
        [&self.argument.numerator, &self.argument.denominator]
    }
}

/// A formula with the numbers of a span put for their symbols.
fn with_numbers(expr: &Expr, span: &Span) -> Result<Expr> {
    let [numerator, denominator] = [&expr.numerator, &expr.denominator].map(|f| span.evaluate(f));
    let mut divisors: Vec<MPoly> = expr.divisors.iter().map(|f| span.evaluate(f)).collect();
    if divisors.iter().chain([&denominator]).any(MPoly::is_zero) {
        return undefined("division by zero");
    }
    divisors.retain(|f| !f.is_number());
    Ok(Expr { numerator, denominator, divisors, factors: Vec::new() })
}

/// Adjoins a root or an absolute value of a number of the span. `None` if it is not defined.
fn adjoin(span: &mut Span, var: usize, argument: &Expr, kind: Kind) -> Option<()> {
    let value = span.ratio(&argument.numerator, &argument.denominator)?;
    match kind {
        Kind::Root(index) => span.add_root(var, &value, index)?,
        Kind::Abs => span.set(var, if span.is_negative(&value) { -value } else { value }),
    }
    Some(())
}

/// The values of all the symbols that are numbers.
fn numbers(bundle: &Bundle) -> Result<Span> {
    let (symbols, mut span) = (&bundle.symbols, Span::new(&RealField::default()));
    let arguments = symbols.atoms.iter().filter_map(Atom::argument);
    if arguments.chain(&bundle.exprs).any(|expr| expr.all_variables().contains(&PI)) {
        span.set(PI, Poly::constant(&rounded(Ball::pi)));
    }
    if let Some(order) = symbols.order {
        span.add(COSINE, &cosine_of_pi_over(order));
    }
    for (var, atom) in (FIRST_ATOM..).zip(&symbols.atoms) {
        match atom {
            Atom::Rounded { value, .. } => span.set(var, Poly::constant(value)),
            Atom::Value(value) => span.add(var, value),
            Atom::Root { radicand, index } if symbols.is_constant(radicand) => {
                check_growth(span.field.degree(), *index);
                add_number(&mut span, bundle, var, radicand, Kind::Root(*index))?;
            }
            Atom::Abs(argument) if symbols.is_constant(argument) => {
                add_number(&mut span, bundle, var, argument, Kind::Abs)?
            }
            Atom::Root { .. } | Atom::Abs(_) => (),
        }
    }
    Ok(span)
}

fn cosine_of_pi_over(order: u32) -> Number {
    let enclose =
        move |bits| Complex::real(&(Ball::pi(bits) * Ball::rational(&Rational::from((1, order)), bits)).cos());
    Number::algebraic(enclose, move || Annihilator::of_squarefree(Poly::cosine_minimal(order)))
}

/// Refuses a root that may take a field past the limit. Only a long computation could show that it does not.
fn check_growth(degree: usize, index: u32) {
    if 2 * degree > HIGHEST_DEGREE || degree * index as usize > 2 * HIGHEST_DEGREE {
        refuse(format!("together, the irrational numbers here may have a degree past the limit of {HIGHEST_DEGREE}"));
    }
}

fn add_number(span: &mut Span, bundle: &Bundle, var: usize, argument: &Expr, kind: Kind) -> Result<()> {
    if adjoin(span, var, argument, kind).is_none() {
        let name = bundle.symbols.formula(&Var(var).into(), &[]).text;
        return undefined(format!("{name} is not a real number"));
    }
    span.field = span.field.clone().limited();
    Ok(())
}
