//! A variety of dimension d as a finite cover of the space of d coordinates, and its resolvent from the
//! traces of that cover (the rational univariate representation of Rouillier).
//!
//! The first d coordinates of the frame are the *base*, and the others the *fibre*. Over the rational
//! functions of the base, the polynomials modulo the equations are an algebra of finite dimension. Its
//! points are those of the components of dimension d over a general point of the base.

mod quotient;
mod torsion;

use rug::Integer;

use crate::algebra::eliminate::groebner::{Basis, Order, standard_monomials};
use crate::algebra::polynomials::{X, small_integers};
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::computation::error::refuse;
use crate::computation::progress;
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::sweep::frame::Frame;
use quotient::Quotient;

/// The most points over a general point of the base, counted with multiplicity.
const MOST_SHEETS: usize = 32;

/// The same for a finite set, whose base is a point.
const MOST_LONE_POINTS: usize = 64;

pub struct Projection {
    pub frame: Frame,
    /// In the frame.
    quotient: Quotient,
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
    // The weights are a matrix with a row of this size for each coordinate of the base.
    let size = variables - dimension;
    let diagonal = move |shift: usize| -> Vec<Integer> {
        (0..dimension * size).map(|i| Integer::from(i % size == (i / size + shift) % size)).collect()
    };
    let frame = move |weights: Vec<Integer>| {
        let mut frame = Frame::identity(variables);
        for (i, weight) in weights.into_iter().enumerate() {
            frame = frame.sheared(i / size, dimension + i % size, weight);
        }
        frame
    };
    let weights = [Vec::new()].into_iter().chain((0..size).map(diagonal)).chain(general_points(dimension * size));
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

/// A frame in which the projection to the base is finite.
struct FiniteCover {
    frame: Frame,
    dimension: usize,
    basis: Basis,
}

impl FiniteCover {
    /// `None` unless each coordinate of the fibre has a monic equation.
    fn new(frame: Frame, dimension: usize, basis: Basis) -> Option<Self> {
        let leads = basis.leads();
        let is_integral = |var: usize| leads.iter().any(|lead| lead[var] == lead.iter().sum::<usize>());
        (dimension..frame.dimension()).all(is_integral).then_some(Self { frame, dimension, basis })
    }

    /// For a curve whose equations are plainly solved for all coordinates but this one.
    fn over_axis(equations: &[MPoly], variables: usize, var: usize) -> Option<Self> {
        let exchanged = Frame::identity(variables).sheared(X, var, 1).sheared(var, X, -1).sheared(X, var, 1);
        let basis = plain_basis(equations, &exchanged, 1)?;
        Self::new(exchanged, 1, basis)
    }

    /// `None` if it has more sheets than the limit.
    fn within(self, limit: usize) -> Option<Projection> {
        let fibre: Vec<usize> = (self.dimension..self.frame.dimension()).collect();
        let standard = standard_monomials(&self.basis.leads(), &fibre, limit)?;
        Some(Projection { frame: self.frame, quotient: Quotient::new(self.dimension, self.basis, standard) })
    }
}

impl Projection {
    /// For non-zero equations, their basis in the graded order, and the dimension of their zeros.
    pub fn new(equations: &[MPoly], graded: &Basis, variables: usize, dimension: usize) -> Self {
        progress::begin("projecting the variety", 0);
        let limit = if dimension == 0 { MOST_LONE_POINTS } else { MOST_SHEETS };
        let first = frames(variables, dimension).first(|frame| {
            let basis = block_basis(equations, graded, &frame, dimension);
            FiniteCover::new(frame, dimension, basis)
        });
        let mut found = first.within(limit);
        if found.is_none() && dimension == 1 {
            found = (1..variables).find_map(|var| FiniteCover::over_axis(equations, variables, var)?.within(limit));
        }
        found.unwrap_or_else(|| {
            refuse(format!("these equations have degree above {limit}, the limit in {variables} variables"))
        })
    }

    /// The equation of the image under the base and one more function, given in the frame.
    pub fn image(&mut self, f: &MPoly) -> MPoly {
        let powers = self.quotient.powers(f);
        self.quotient.values(&powers)
    }

    /// The resolvent in w = y + c z + c² t + ..., with y the first coordinate of the fibre. Two points
    /// have one w for fewer values of c than there are variables.
    pub fn resolvent(&mut self) -> Resolvent {
        progress::begin("finding the resolvent", 0);
        let Self { frame: old, quotient } = self;
        let (w, variables, sheets) = (quotient.dimension, old.dimension(), quotient.sheets());
        let mut distinct = None;
        Search::new("coordinate that separates the points", variables * sheets * sheets, small_integers()).first(|c| {
            let (mut frame, mut form, mut weight) = (old.clone(), MPoly::var(w), Integer::from(1));
            for var in w + 1..variables {
                weight *= c;
                frame = frame.sheared(w, var, weight.clone());
                form = form + MPoly::var(var).scaled(&(&weight).into());
            }
            let powers = quotient.powers(&form);
            let equation = quotient.values(&powers);
            let values = equation.degree(w);
            let separates = values == sheets || values >= *distinct.get_or_insert_with(|| quotient.distinct_points());
            if !separates {
                return None;
            }
            let denominator = quotient.interpolant(&MPoly::int(1), &powers, &equation);
            let numerators =
                (w + 1..variables).map(|var| quotient.interpolant(&MPoly::var(var), &powers, &equation)).collect();
            Some(Resolvent { frame, kept: w + 1, equation, numerators, denominator })
        })
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy, xyz};

    fn of_curve(equations: &[MPoly], variables: usize) -> Projection {
        Projection::new(equations, &Basis::new(equations, Order::graded(variables)), variables, 1)
    }

    #[test]
    fn a_hyperbola_is_finite_only_in_a_sheared_frame() {
        let [x, y] = xy();
        assert!(of_curve(&[y.pow(2) - &x], 2).frame.is_identity());
        let hyperbola = of_curve(&[x * y - int(1)], 2);
        assert!(!hyperbola.frame.is_identity());
        assert_eq!(hyperbola.quotient.sheets(), 2);
    }

    #[test]
    fn the_resolvent_separates_all_points_of_a_fibre() {
        // Four points lie over an x, and y has two values on them. The sum w = y + z has four.
        let [x, y, z] = xyz();
        let resolvent = of_curve(&[y.pow(2) - &x, z.pow(2) - int(1)], 3).resolvent();
        let shifted = |by: i64| (&y + int(by)).pow(2) - &x;
        assert_eq!(resolvent.equation, shifted(1) * shifted(-1));
    }

    #[test]
    fn the_torsion_lies_under_an_isolated_point() {
        // The x-axis, and the point (3, 1).
        let [x, y] = xy();
        let torsion = of_curve(&[(&x - int(3)) * &y, y.pow(2) - &y], 2).torsion();
        assert_eq!(MPoly::from_poly(&torsion, X).primitive(), x - int(3));
    }
}
