//! A formula whose numbers have been put into one field, and whose roots are functions of a point:
//! its exact sign at a point, and its norm.
//!
//! Giving each root any of its complex values, and each absolute value either sign, makes the
//! *conjugates* of a formula. Their product, the *norm*, is free of roots.

use std::cmp::Ordering;

use rug::Rational;

use super::angle::rounded;
use super::symbols::{Atom, Bundle, COSINE, FIRST_ATOM, PI};
use crate::algebra::lazy::{precisions, refine};
use crate::algebra::number::{Annihilator, Number, PATIENCE, Terms, is_plainly_nonzero};
use crate::algebra::polynomials::{THETA, U};
use crate::algebra::real_field::{HIGHEST_DEGREE, RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::{Error, Result, refuse, undefined};
use crate::flint::{Ball, Complex, MPoly, Poly};
use crate::notation::expr::{Expr, Var};

/// The highest estimate of the degree of a norm over two or more roots.
const HIGHEST_NORM_DEGREE: f64 = 60.0;

/// The highest degree of all the pieces that absolute values give.
const HIGHEST_TOTAL_DEGREE: usize = 200;

/// Conjugates are ruled out one by one only if there are no more than this.
const MOST_CONJUGATES: usize = 1024;

#[derive(Clone, Default)]
pub struct Tower {
    pub field: RealField,
    /// Each argument holds only earlier ones.
    pub roots: Vec<Root>,
}

#[derive(Clone)]
pub struct Root {
    pub var: usize,
    pub argument: Expr,
    /// `None` for an absolute value.
    pub index: Option<u32>,
    terms: [Terms; 2],
}

/// The factors of the conjugates' product.
#[derive(Default)]
pub struct Norm {
    /// Outside their zeros, a conjugate vanishes only if it does so all around.
    pub factors: Vec<MPoly>,
    /// Whether a conjugate may vanish all around.
    pub is_zero: bool,
}

impl Tower {
    pub fn over(field: &RealField) -> Self {
        Self { field: field.clone(), roots: Vec::new() }
    }

    /// The tower of a bundle, and its formulas over that. An angle must have been renamed.
    pub fn resolve(bundle: &Bundle) -> Result<(Self, Vec<Expr>)> {
        let span = numbers(bundle)?;
        let put = |expr: &Expr| {
            let [numerator, denominator] = [&expr.numerator, &expr.denominator].map(|f| span.evaluate(f));
            let mut divisors: Vec<MPoly> = expr.divisors.iter().map(|f| span.evaluate(f)).collect();
            if divisors.iter().chain([&denominator]).any(MPoly::is_zero) {
                return undefined("division by zero");
            }
            divisors.retain(|f| !f.is_number());
            Ok(Expr { numerator, denominator, divisors, factors: Vec::new() })
        };
        let mut tower = Self::over(&span.field);
        for (var, atom) in (FIRST_ATOM..).zip(&bundle.symbols.atoms).filter(|(var, _)| !span.has(*var)) {
            let argument = put(atom.argument().expect("an atom without an argument is a number"))?;
            let index = if let Atom::Root { index, .. } = atom { Some(*index) } else { None };
            let terms = [&argument.numerator, &argument.denominator].map(Terms::new);
            tower.roots.push(Root { var, argument, index, terms });
        }
        Ok((tower, bundle.exprs.iter().map(put).collect::<Result<_>>()?))
    }

    /// The part of the tower that `f` depends on.
    pub fn below(&self, f: &MPoly) -> Self {
        let (mut used, mut roots) = (f.variables(), Vec::new());
        for root in self.roots.iter().rev() {
            if used.contains(&root.var) {
                used.extend([&root.argument.numerator, &root.argument.denominator].iter().flat_map(|g| g.variables()));
                roots.insert(0, root.clone());
            }
        }
        Self { field: if used.contains(&THETA) { self.field.clone() } else { RealField::default() }, roots }
    }

    /// An error if the norm of `f` would be too large.
    fn check_degree(&self, f: &MPoly) -> Result<()> {
        let mut weights = vec![1.0; FIRST_ATOM.max(self.roots.last().map_or(0, |root| root.var + 1))];
        weights[THETA] = 0.0;
        let degree = |g: &MPoly, weights: &[f64]| {
            let of_term =
                |(powers, _): (Vec<usize>, _)| powers.iter().zip(weights).map(|(&e, w)| e as f64 * w).sum::<f64>();
            g.terms().map(of_term).fold(0.0, f64::max)
        };
        let (mut sheets, mut count) = (1.0, 0);
        for root in &self.roots {
            let index = f64::from(root.index.unwrap_or(1));
            weights[root.var] =
                [&root.argument.numerator, &root.argument.denominator].map(|g| degree(g, &weights)).iter().sum::<f64>()
                    / index;
            (sheets, count) = (sheets * index, count + usize::from(root.index.is_some()));
        }
        let (estimate, limit) =
            (sheets * degree(f, &weights), if count > 1 { HIGHEST_NORM_DEGREE } else { super::limits::MOST_DEGREE });
        if count > 0 && (estimate > limit || sheets > super::limits::MOST_DEGREE) {
            return Err(Error::Refused(format!(
                "each root multiplies the degree, and removing {} here gives a degree of about {:.0}, past the limit of {limit}",
                if count == 1 { "the one".to_owned() } else { format!("the {count}") },
                estimate.max(sheets)
            )));
        }
        Ok(())
    }

    /// For a tower that is all [`below`](Self::below) `f`.
    pub fn norm(&self, f: &MPoly) -> Result<Norm> {
        self.check_degree(f)?;
        let norm = self.eliminate(f)?;
        if !norm.is_zero || self.roots.iter().all(|root| root.index.is_none()) {
            return Ok(norm);
        }
        // A factor that some conjugates make zero may hold the zeros of others. Those of f - u
        // make none zero, and the lowest coefficient in u is the product of those that are not.
        let shifted = self.eliminate(&(f - MPoly::var(U)))?;
        if shifted.is_zero {
            return Err(Error::Refused(
                "a denominator under a root may be zero on a whole region, which is not supported".into(),
            ));
        }
        let mut norm = Norm { factors: Vec::new(), is_zero: true };
        for factor in shifted.factors {
            norm.add(factor.coefficients(U).into_iter().find(|c| !c.is_zero()).expect("a factor is not zero"));
        }
        Ok(norm)
    }

    /// One factor at a time, so that the pieces of a maximum are not repeated.
    fn eliminate(&self, f: &MPoly) -> Result<Norm> {
        let mut norm = Norm::default();
        norm.add(f.clone());
        for root in self.roots.iter().rev() {
            let Expr { numerator: top, denominator: bottom, .. } = &root.argument;
            for factor in std::mem::take(&mut norm.factors) {
                let degree = factor.degree(root.var);
                let conjugates = match root.index {
                    _ if degree == 0 => vec![factor],
                    None => [top, &-top].map(|top| factor.at_fraction(root.var, top, bottom, degree)).to_vec(),
                    Some(index) => {
                        vec![factor.resultant(&(bottom * MPoly::var(root.var).pow(index as usize) - top), root.var)]
                    }
                };
                conjugates.into_iter().for_each(|g| norm.add(self.field.reduce(g)));
            }
            let total: usize = norm.factors.iter().map(MPoly::degree_in_unknowns).sum();
            if root.index.is_none() && norm.factors.len() > 2 && total > HIGHEST_TOTAL_DEGREE {
                return Err(Error::Refused(format!(
                    "each absolute value, min or max may double the number of pieces, and the degrees of these add \
                    up to more than the limit of {HIGHEST_TOTAL_DEGREE}"
                )));
            }
        }
        Ok(norm)
    }

    /// The exact sign of `f` at a point where it is defined, for a tower that is all below it.
    /// `is_on_norm` may be true only if the norm over Q is known to vanish there.
    pub fn sign(&self, f: &Polynomial, point: &[Number], is_on_norm: bool) -> Ordering {
        let enclose = |bits| self.enclose(f, point, bits);
        if let Some(sign) = enclose(64).re().sign() {
            return sign;
        }
        let mut patiently = precisions().take_while(|&bits| bits <= PATIENCE);
        let is_zero = (is_on_norm && patiently.any(|bits| self.is_only_zero(f, point, bits)))
            || (!is_plainly_nonzero(|bits| vec![enclose(bits)]) && self.vanishes(&f.exact, point));
        if is_zero { Ordering::Equal } else { refine(|bits| enclose(bits).re().sign()) }
    }

    pub fn enclose(&self, f: &Polynomial, point: &[Number], bits: u32) -> Complex {
        let mut values = self.values(point, self.field.generator().complex(bits), bits);
        for root in &self.roots {
            let argument = root.argument_at(&values, bits).re();
            values[root.var] = Complex::real(&root.index.map_or_else(|| argument.abs(), |index| argument.root(index)));
        }
        f.terms.at(&values, bits)
    }

    fn values(&self, point: &[Number], generator: Complex, bits: u32) -> Vec<Complex> {
        let mut values: Vec<Complex> = point.iter().map(|c| c.complex(bits)).collect();
        values.resize(self.roots.last().map_or(THETA, |root| root.var) + 1, Complex::real(&Ball::zero()));
        values[THETA] = generator;
        values
    }

    /// Whether enclosures leave `f` as the only conjugate that can be zero.
    fn is_only_zero(&self, f: &Polynomial, point: &[Number], bits: u32) -> bool {
        let count = self
            .roots
            .iter()
            .fold(self.field.degree(), |count, root| count.saturating_mul(root.index.unwrap_or(2) as usize));
        if count > MOST_CONJUGATES {
            return false;
        }
        let mut sheets: Vec<Vec<Complex>> =
            self.field.conjugates(bits).iter().map(|generator| self.values(point, generator.clone(), bits)).collect();
        for root in &self.roots {
            let mut above = Vec::new();
            for values in sheets {
                let argument = root.argument_at(&values, bits);
                for value in
                    root.index.map_or_else(|| vec![-&argument, argument.clone()], |index| argument.all_roots(index))
                {
                    above.push(values.clone());
                    above.last_mut().expect("just added")[root.var] = value;
                }
            }
            sheets = above;
        }
        // Where a conjugate has a pole, the norm may vanish without any conjugate doing so.
        let is_finite = |z: &Complex| z.re().is_finite() && z.im().is_finite();
        sheets.iter().flatten().all(is_finite)
            && sheets.iter().filter(|values| f.terms.at(values, bits).may_be_zero()).count() == 1
            && self.enclose(f, point, bits).may_be_zero()
    }

    /// By exact arithmetic in the field of the point and its roots.
    fn vanishes(&self, f: &MPoly, point: &[Number]) -> bool {
        let arguments = self.roots.iter().flat_map(|root| [&root.argument.numerator, &root.argument.denominator]);
        let used: Vec<usize> =
            arguments.chain([f]).flat_map(MPoly::variables).filter(|&var| var < point.len()).collect();
        let coordinates = || point.iter().enumerate().filter(|(var, _)| used.contains(var));
        let mut irrational = coordinates().filter(|(_, c)| c.exact().is_none());
        if let (true, Some((var, only)), None) = (self.roots.is_empty(), irrational.next(), irrational.next()) {
            let put =
                |f: MPoly, (var, c): (usize, &Number)| c.exact().map_or_else(|| f.clone(), |q| f.with_value(var, q));
            return RealPoly::from_mpoly(&coordinates().fold(f.clone(), put), var, &self.field).vanishes_at(only);
        }
        let mut span = Span::new(&self.field);
        coordinates().for_each(|(var, c)| span.add(var, c));
        for root in &self.roots {
            add_atom(&mut span, root.var, &root.argument, root.index)
                .expect("a sign is asked for only where it is defined");
        }
        span.element(f).is_zero()
    }
}

impl Root {
    fn argument_at(&self, values: &[Complex], bits: u32) -> Complex {
        self.terms[0].at(values, bits) / self.terms[1].at(values, bits)
    }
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

impl Norm {
    fn add(&mut self, f: MPoly) {
        if f.is_zero() {
            self.is_zero = true;
            return;
        }
        // Factoring only saves time, and on a sparse polynomial of high degree it would take most of it.
        let is_sparse = f.total_degree() > 30.max(f.term_count());
        for (factor, _) in if is_sparse { f.squarefree_factors() } else { f.factors() } {
            if !factor.is_number() && !self.factors.contains(&factor) {
                self.factors.push(factor);
            }
        }
    }
}

/// `None` if it is not defined.
fn add_atom(span: &mut Span, var: usize, argument: &Expr, index: Option<u32>) -> Option<()> {
    let value = span.ratio(&argument.numerator, &argument.denominator)?;
    match index {
        Some(index) => span.add_root(var, &value, index)?,
        None => span.set(var, if span.is_negative(&value) { -value } else { value }),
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
        let enclose =
            move |bits| Complex::real(&(Ball::pi(bits) * Ball::rational(&Rational::from((1, order)), bits)).cos());
        span.add(COSINE, &Number::algebraic(enclose, move || Annihilator::of_squarefree(Poly::cosine_minimal(order))));
    }
    for (var, atom) in (FIRST_ATOM..).zip(&symbols.atoms) {
        let (argument, index) = match atom {
            Atom::Rounded { value, .. } => {
                span.set(var, Poly::constant(value));
                continue;
            }
            Atom::Value(value) => {
                span.add(var, value);
                continue;
            }
            Atom::Root { radicand, index } => (radicand, Some(*index)),
            Atom::Abs(argument) => (argument, None),
        };
        if !symbols.is_constant(argument) {
            continue;
        }
        // Only a long computation could show that the field grows less than this.
        let degree = span.field.degree();
        if index.is_some_and(|index| 2 * degree > HIGHEST_DEGREE || degree * index as usize > 2 * HIGHEST_DEGREE) {
            refuse(format!(
                "together, the irrational numbers here may have a degree past the limit of {HIGHEST_DEGREE}"
            ));
        }
        if add_atom(&mut span, var, argument, index).is_none() {
            let name = symbols.formula(&Var(var).into(), &[]).text;
            return undefined(format!("{name} is not a real number"));
        }
        span.field = span.field.limited();
    }
    Ok(span)
}
