//! A variety of dimension d as a finite cover of the space of d coordinates, and its resolvent from the
//! traces of that cover (the rational univariate representation of Rouillier).
//!
//! The first d coordinates of the frame are the *base*, and the others the *fibre*. Over the rational
//! functions of the base, the polynomials modulo the equations are an algebra of finite dimension. Its
//! points are those of the components of dimension d over a general point of the base.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::algebra::eliminate::groebner::{Basis, Order, standard_monomials};
use crate::algebra::polynomials::{X, small_integers};
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::computation::error::refuse;
use crate::computation::progress;
use crate::flint::{MPoly, Matrix, Poly, polynomial_determinant};
use crate::notation::expr::Expr;
use crate::sweep::frame::Frame;

/// The most points over a general point of the base, counted with multiplicity.
const MOST_SHEETS: usize = 32;
/// The same for a finite set, whose base is a point.
const MOST_LONE_POINTS: usize = 64;
/// The most generators of the coordinate ring of a curve over the polynomials in x.
const MOST_GENERATORS: usize = 256;

/// The powers in a monomial of the fibre.
type Powers = Vec<usize>;
/// An element of the algebra, by its coefficients at the standard monomials.
type Element = Vec<Expr>;

pub struct Projection {
    pub frame: Frame,
    dimension: usize,
    /// In the frame, for an order in which the fibre outweighs the base.
    basis: Basis,
    /// A basis of the algebra, with 1 first.
    standard: Vec<Powers>,
    normal_forms: BTreeMap<Powers, Element>,
    /// Of the standard monomials. They are polynomials, since the cover is finite.
    traces: Vec<MPoly>,
}

/// A hypersurface that is birational to the components of highest dimension.
pub struct Resolvent {
    /// Its first `kept` coordinates are those of the hypersurface.
    pub frame: Frame,
    pub kept: usize,
    /// Square-free, and monic in the last of them.
    pub equation: MPoly,
    /// Of the other coordinates.
    numerators: Vec<MPoly>,
    denominator: MPoly,
}

/// Frames that add multiples of the fibre to the base. By Noether's normalization lemma, the multiples
/// for which the cover is not finite lie on a hypersurface, which the [`general_points`] leave.
fn frames(variables: usize, dimension: usize) -> Search<impl Iterator<Item = Frame>> {
    let size = variables - dimension;
    let single = move |shift: usize| -> Vec<Integer> {
        (0..dimension * size).map(|i| Integer::from(i % size == (i / size + shift) % size)).collect()
    };
    let frame = move |weights: Vec<Integer>| {
        let shear = |frame: Frame, (i, weight)| frame.sheared(i / size, dimension + i % size, weight);
        weights.into_iter().enumerate().fold(Frame::identity(variables), shear)
    };
    let weights = [Vec::new()].into_iter().chain((0..size).map(single)).chain(general_points(dimension * size));
    Search::new("finite projection of this variety", 1 + size + MOST_POINTS, weights.map(frame))
}

/// A basis for the order in which the fibre outweighs the base.
fn block_basis(equations: &[MPoly], graded: &Basis, frame: &Frame, dimension: usize) -> Basis {
    let variables = frame.dimension();
    let order = Order::blocks([dimension..variables, 0..dimension]);
    if dimension == 0 {
        return Basis::of_members(&graded.polynomials(), order);
    }
    if let Some(basis) = plain_basis(equations, frame, dimension) {
        return basis;
    }
    // Forms are completed one degree after another, which keeps the coefficients small.
    let form = |f: &MPoly| frame.express(f).homogenized(variables, f.total_degree());
    let forms: Vec<MPoly> = graded.polynomials().iter().map(form).collect();
    let complete = Basis::new(&forms, Order::blocks([dimension..variables, 0..dimension, variables..variables + 1]));
    let members: Vec<MPoly> = complete.polynomials().iter().map(|f| f.with_value(variables, &1.into())).collect();
    Basis::of_members(&members, order)
}

/// The equations themselves, if they are plainly such a basis.
fn plain_basis(equations: &[MPoly], frame: &Frame, dimension: usize) -> Option<Basis> {
    let framed: Vec<MPoly> = equations.iter().map(|f| frame.express(f)).collect();
    Basis::if_plain(&framed, &Order::blocks([dimension..frame.dimension(), 0..dimension]))
}

fn times(a: &[usize], b: &[usize]) -> Powers {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn times_variable(powers: &[usize], var: usize) -> Powers {
    let mut product = powers.to_vec();
    product[var] += 1;
    product
}

fn add_multiple(sum: &mut Element, weight: &Expr, element: &Element) {
    for (to, c) in sum.iter_mut().zip(element) {
        if !weight.is_zero() && !c.is_zero() {
            *to = &*to + weight * c;
        }
    }
}

/// The trace of an element, from those of the standard monomials or of their multiples by one factor.
fn trace(element: &Element, traces: &[MPoly]) -> MPoly {
    let mut sum = Expr::from(0);
    for (c, trace) in element.iter().zip(traces).filter(|(c, trace)| !c.is_zero() && !trace.is_zero()) {
        sum = sum + c * Expr::polynomial(trace.clone());
    }
    assert!(sum.denominator.is_constant(), "the trace of an integral element is a polynomial");
    sum.numerator
}

impl Projection {
    /// For non-zero equations, their basis in the graded order, and the dimension of their zeros.
    pub fn new(equations: &[MPoly], graded: &Basis, variables: usize, dimension: usize) -> Self {
        progress::begin("projecting the variety", 0);
        let limit = if dimension == 0 { MOST_LONE_POINTS } else { MOST_SHEETS };
        let fibre: Vec<usize> = (dimension..variables).collect();
        let finite = |frame: Frame, basis: Basis| {
            // The cover is finite if each coordinate of the fibre has a monic equation.
            let leads = basis.leads();
            let is_integral = |&var: &usize| leads.iter().any(|lead| lead[var] == lead.iter().sum::<usize>());
            fibre.iter().all(is_integral).then_some((frame, basis))
        };
        let first = frames(variables, dimension).first(|frame| {
            let basis = block_basis(equations, graded, &frame, dimension);
            finite(frame, basis)
        });
        // Where that has too many sheets, the equations may be solved for all coordinates but a later one.
        let later = fibre.iter().filter(|_| dimension == 1).filter_map(|&var| {
            let frame = Frame::identity(variables).sheared(X, var, 1).sheared(var, X, -1).sheared(X, var, 1);
            let basis = plain_basis(equations, &frame, dimension)?;
            finite(frame, basis)
        });
        let small = [first].into_iter().chain(later).find_map(|(frame, basis)| {
            let standard = standard_monomials(&basis.leads(), &fibre, limit)?;
            Some((frame, basis, standard))
        });
        let Some((frame, basis, standard)) = small else {
            refuse(format!("these equations have degree above {limit}, the limit in {variables} variables"));
        };
        let mut own = Self { frame, dimension, basis, standard, normal_forms: BTreeMap::new(), traces: Vec::new() };
        own.traces = own.standard.clone().iter().map(|powers| own.diagonal_sum(powers)).collect();
        own
    }

    fn zero(&self) -> Element {
        vec![Expr::from(0); self.standard.len()]
    }

    fn fibre_part(&self, powers: &[usize]) -> Powers {
        let power = |var: usize| if var < self.dimension { 0 } else { powers.get(var).copied().unwrap_or(0) };
        (0..self.standard[0].len()).map(power).collect()
    }

    /// The recursion ends, since it asks only for monomials that are lower in the order.
    fn normal_form(&mut self, powers: &Powers) -> Element {
        if let Some(known) = self.normal_forms.get(powers) {
            return known.clone();
        }
        let mut sum = self.zero();
        match self.standard.iter().position(|own| own == powers) {
            Some(index) => sum[index] = Expr::from(1),
            None => {
                for (lower, weight) in self.rewritten(powers) {
                    add_multiple(&mut sum, &weight, &self.normal_form(&lower));
                }
            }
        }
        self.normal_forms.insert(powers.clone(), sum.clone());
        sum
    }

    /// A monomial that is not standard, as a combination of lower ones.
    fn rewritten(&mut self, powers: &Powers) -> Vec<(Powers, Expr)> {
        for var in (0..powers.len()).filter(|&var| powers[var] > 0) {
            let mut divisor = powers.clone();
            divisor[var] -= 1;
            if !self.standard.contains(&divisor) {
                let weights = self.normal_form(&divisor);
                let terms = self.standard.iter().map(|own| times_variable(own, var)).zip(weights);
                return terms.filter(|(_, weight)| !weight.is_zero()).collect();
            }
        }
        let lead = self.basis.leads().into_iter().find(|lead| self.fibre_part(lead) == *powers);
        let relation = lead.and_then(|lead| self.basis.relation(&lead)).expect("a least such monomial leads a member");
        let mut coefficients = self.coefficients(&relation);
        let scale = -coefficients.remove(powers).expect("the leading monomial");
        coefficients.into_iter().map(|(lower, c)| (lower, Expr::ratio(c, &scale))).collect()
    }

    /// The coefficients of the monomials of the fibre.
    fn coefficients(&self, f: &MPoly) -> BTreeMap<Powers, MPoly> {
        let mut terms: BTreeMap<Powers, Vec<(Powers, Rational)>> = BTreeMap::new();
        for (powers, c) in f.terms() {
            terms.entry(self.fibre_part(&powers)).or_default().push((powers[..self.dimension].to_vec(), c));
        }
        terms.into_iter().map(|(powers, terms)| (powers, MPoly::from_terms(terms))).collect()
    }

    /// The trace of the multiplication by a monomial.
    fn diagonal_sum(&mut self, powers: &Powers) -> MPoly {
        let mut diagonal = self.zero();
        for (i, entry) in diagonal.iter_mut().enumerate() {
            *entry = self.normal_form(&times(powers, &self.standard[i])).swap_remove(i);
        }
        trace(&diagonal, &vec![MPoly::int(1); diagonal.len()])
    }

    /// The products of a polynomial with the standard monomials.
    fn multiples(&mut self, f: &MPoly) -> Vec<Element> {
        let mut products = vec![self.zero(); self.standard.len()];
        for (powers, c) in self.coefficients(f) {
            let weight = Expr::polynomial(c);
            for (i, product) in products.iter_mut().enumerate() {
                add_multiple(product, &weight, &self.normal_form(&times(&powers, &self.standard[i])));
            }
        }
        products
    }

    /// The traces of those products.
    fn traces_with(&mut self, f: &MPoly) -> Vec<MPoly> {
        self.multiples(f).iter().map(|product| trace(product, &self.traces)).collect()
    }

    /// The powers of a polynomial, from 0 to the dimension of the algebra.
    fn powers(&mut self, f: &MPoly) -> Vec<Element> {
        let multiples = self.multiples(f);
        let mut powers = vec![self.normal_form(&self.standard[0].clone())];
        for k in 0..self.standard.len() {
            let mut next = self.zero();
            for (weight, multiple) in powers[k].iter().zip(&multiples) {
                add_multiple(&mut next, weight, multiple);
            }
            powers.push(next);
        }
        powers
    }

    /// The square-free, monic equation of the values of an element, by Newton's identities.
    fn values(&self, powers: &[Element]) -> MPoly {
        let sums: Vec<MPoly> = powers.iter().map(|power| trace(power, &self.traces)).collect();
        let mut coefficients = vec![MPoly::int(1)];
        for k in 1..sums.len() {
            let sum = MPoly::sum((1..=k).map(|i| &coefficients[k - i] * &sums[i]));
            coefficients.push(sum.scaled(&(-1, k).into()));
        }
        coefficients.reverse();
        let radical = MPoly::from_coefficients(coefficients, self.dimension).radical();
        &radical / radical.leading_in(self.dimension)
    }

    /// The equation of the image under the base and one more function, given in the frame.
    pub fn image(&mut self, f: &MPoly) -> MPoly {
        let powers = self.powers(f);
        self.values(&powers)
    }

    /// How many distinct points lie over a general one: the rank of Hermite's trace form.
    fn distinct_points(&mut self) -> usize {
        let monomial = |powers: Powers| MPoly::from_terms(vec![(powers, 1.into())]);
        let form: Vec<Vec<MPoly>> = self.standard.clone().into_iter().map(|b| self.traces_with(&monomial(b))).collect();
        // Full rank at one point proves it in general, and saves the elimination.
        let value = |f: &MPoly| (0..self.dimension).fold(f.clone(), |f, v| f.with_value(v, &(17 + 6 * v * v).into()));
        let rows = form.iter().map(|row| row.iter().map(|f| value(f).leading()).collect());
        if Matrix::of_conditions(rows, form.len()).nullity_bound() == 0 { form.len() } else { rank(form) }
    }

    /// The resolvent in w = y + c z + c² t + ..., with y the first coordinate of the fibre. Two points
    /// have one w for fewer values of c than there are variables.
    pub fn resolvent(&mut self) -> Resolvent {
        progress::begin("finding the resolvent", 0);
        let (last, variables, sheets) = (self.dimension, self.frame.dimension(), self.standard.len());
        let mut distinct = None;
        Search::new("coordinate that separates the points", variables * sheets * sheets, small_integers()).first(|c| {
            let (mut frame, mut form, mut weight) = (self.frame.clone(), MPoly::var(last), Integer::from(1));
            for var in last + 1..variables {
                weight *= c;
                frame = frame.sheared(last, var, weight.clone());
                form = form + MPoly::var(var).scaled(&(&weight).into());
            }
            let powers = self.powers(&form);
            let equation = self.values(&powers);
            let count = equation.degree(last);
            if count < sheets && count < *distinct.get_or_insert_with(|| self.distinct_points()) {
                return None;
            }
            let mut weighted = |f: MPoly| interpolant(&equation, last, &powers, &self.traces_with(&f));
            let denominator = weighted(MPoly::int(1));
            let numerators = (last + 1..variables).map(|var| weighted(MPoly::var(var))).collect();
            Some(Resolvent { frame, kept: last + 1, equation, numerators, denominator })
        })
    }

    /// For a curve, a polynomial in x that vanishes under every isolated point.
    ///
    /// Such a point is torsion of the coordinate ring as a module over the polynomials in x. There the
    /// matrix of the module's relations drops rank, so all combinations of its largest minors vanish.
    /// Any of them will do, and a few leave hardly a root over which no such point lies.
    pub fn torsion(&mut self) -> Poly {
        let leads = self.basis.leads();
        let monic: Vec<Powers> = leads.iter().filter(|lead| lead[X] == 0).cloned().collect();
        let fibre: Vec<usize> = (1..self.frame.dimension()).collect();
        let Some(generators) = standard_monomials(&monic, &fibre, MOST_GENERATORS) else {
            refuse(format!("the search for isolated points is limited to {MOST_GENERATORS} monomials"));
        };
        let (mut relations, mut torsion) = (Vec::new(), Poly::one());
        for powers in &generators {
            let divisors = leads.iter().filter(|lead| fibre.iter().all(|&var| lead[var] <= powers[var]));
            let Some(least) = divisors.map(|lead| lead[X]).min() else { continue };
            let relation = self.basis.relation(&[&[least], &powers[1..]].concat()).expect("a multiple of a lead");
            let coefficients = self.coefficients(&relation);
            let entry = |powers: &Powers| coefficients.get(powers).map_or_else(Poly::zero, |c| c.to_poly(X));
            // The minor of the leading monomials is triangular.
            torsion = torsion * entry(powers);
            relations.push(generators.iter().map(entry).collect::<Vec<Poly>>());
        }
        for weights in general_points(generators.len() * relations.len()).skip(10).take(3) {
            if torsion.is_constant() {
                break;
            }
            torsion = torsion.gcd(&combined_minors(&relations, &weights));
        }
        torsion
    }
}

/// The determinant of the product of `rows` with a matrix of weights, given column after column.
fn combined_minors(rows: &[Vec<Poly>], weights: &[Integer]) -> Poly {
    let entry = |row: &[Poly], column: &[Integer]| {
        row.iter().zip(column).fold(Poly::zero(), |sum, (f, weight)| sum + f.scaled(&weight.into()))
    };
    let product = |row: &Vec<Poly>| weights.chunks(row.len()).map(|column| entry(row, column)).collect();
    polynomial_determinant(&rows.iter().map(product).collect::<Vec<_>>())
}

/// The sum of `f(p) * equation / (w - w(p))` over the points p, with their multiplicities. `traces` are
/// those of the multiples of f. At a root of the equation only the terms of its own point are left.
fn interpolant(equation: &MPoly, w: usize, powers: &[Element], traces: &[MPoly]) -> MPoly {
    let (mut sum, mut horner) = (MPoly::zero(), MPoly::zero());
    for k in (0..equation.degree(w)).rev() {
        horner = horner * MPoly::var(w) + equation.coefficient(w, k + 1);
        sum = sum + trace(&powers[k], traces) * &horner;
    }
    sum
}

/// The rank of a square matrix, by Bareiss's elimination.
fn rank(mut rows: Vec<Vec<MPoly>>) -> usize {
    let (size, mut divisor) = (rows.len(), MPoly::int(1));
    for column in 0..size {
        let Some(index) = rows.iter().position(|row| !row[column].is_zero()) else { continue };
        let pivot = rows.remove(index);
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(a, b)| (a * &pivot[column] - b * &row[column]) / &divisor).collect();
        }
        divisor = pivot[column].clone();
    }
    size - rows.len()
}

impl Resolvent {
    /// The coordinates of the frame, as functions on one factor of the equation.
    pub fn coordinates(&self, factor: &MPoly) -> Vec<Expr> {
        let w = self.kept - 1;
        let monic = factor / factor.leading_in(w);
        let denominator = self.denominator.pseudo_remainder(&monic, w);
        let others = self.numerators.iter().map(|f| Expr::ratio(f.pseudo_remainder(&monic, w), &denominator));
        (0..self.kept).map(|var| Expr::polynomial(MPoly::var(var))).chain(others).collect()
    }
}
