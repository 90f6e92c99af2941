//! The resolvent of Gao and Chou (1992): a hypersurface birational to an irreducible variety.

use super::affine::short_coordinates;
use super::projection::Projection;
use crate::algebra::eliminate::groebner::{Basis, MOST_VARIABLES, Order};
use crate::algebra::eliminate::{common_factor, eliminate};
use crate::algebra::polynomials::Y;
use crate::algebra::search::{MOST_POINTS, Search};
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, homogeneous};
use crate::sweep::frame::Frame;

/// A plane curve, or in general a hypersurface, with birational maps to and from a variety.
///
/// ```
/// use curvetop_core::{Expr, PlaneModel, Var};
/// let [x, y, z, t] = [0, 1, 2, 3].map(|i| Expr::from(Var::new(i)));
/// let model = PlaneModel::new(&[&y - x.pow(2), &z - x.pow(3), &t - &y * &z], 4)?;
/// assert_eq!(model.equation.to_string(), "x^2 - y");
/// assert_eq!(model.inverse[3].to_string(), "x^5");
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaneModel {
    /// The irreducible equation, in as many of the first variables as `forward` has entries.
    pub equation: Expr,
    /// The coordinates of the model, as linear forms in those of the variety.
    pub forward: Vec<Expr>,
    /// The coordinates of the variety, as rational functions of those of the model.
    pub inverse: Vec<Expr>,
}

impl PlaneModel {
    /// For the zeros of polynomials in the first `variables` variables, of any dimension. Both maps
    /// are verified exactly.
    ///
    /// It is a model of their part of highest dimension, which must be irreducible over Q. Components of
    /// lower dimension are passed over; for a curve, [`AffineCurve`](crate::AffineCurve) finds them.
    pub fn new(equations: &[Expr], variables: usize) -> Result<Self> {
        equations
            .iter()
            .try_for_each(|f| f.require_only(&(0..variables).collect::<Vec<_>>(), "an equation of this variety"))?;
        let equations: Vec<MPoly> = equations.iter().filter(|f| !f.is_zero()).map(|f| f.numerator.radical()).collect();
        if equations.is_empty() {
            return undefined("there is no equation but 0 = 0");
        }
        if (4..=MOST_VARIABLES).contains(&variables) && equations.len() > 1 {
            match attempt(|| Self::by_traces(&equations, variables)) {
                // Resultants have no limit on the number of sheets, and sparse equations may suit them.
                Err(Error::Refused(_)) => (),
                settled => return settled,
            }
        }
        // The paper's choice comes first: keep x, and let w = y + c z + ...
        let separating = |c: i64| {
            (2..variables)
                .fold(Frame::identity(variables), |frame, var| frame.sheared(Y, var, c.pow(var.min(20) as u32 - 1)))
        };
        // In a general frame every equation is monic in the variable that is eliminated, and every
        // projection down to a hypersurface is birational.
        let frames = [0, 1, -1, 2].into_iter().map(separating).chain(Frame::sequence(variables).skip(1));
        let frames = Search::new("birational projection of this variety", MOST_POINTS, frames);
        attempt(|| frames.first(|frame| Self::in_frame(&equations, &frame).transpose()))
    }

    /// Iterated resultants square the degree with each variable, and traces do not.
    fn by_traces(equations: &[MPoly], variables: usize) -> Result<Self> {
        let graded = Basis::new(equations, Order::graded(variables));
        let Some(dimension) = graded.dimension(variables) else { return undefined(NO_ZERO) };
        let resolvent = Projection::new(equations, &graded, variables, dimension).resolvent();
        let image = resolvent.equation.primitive();
        require_one_factor(&image)?;
        let framed = short_coordinates(&resolvent, &image, equations);
        Ok(Self::verified(equations, &resolvent.frame, resolvent.kept, image, &framed))
    }

    /// `Ok(None)` if the frame does not suit.
    fn in_frame(original: &[MPoly], frame: &Frame) -> Result<Option<Self>> {
        let variables = frame.dimension();
        let equations: Vec<MPoly> = original.iter().map(|f| frame.express(f)).collect();
        let Some((kept, image)) = project(equations.clone(), variables) else { return Ok(None) };
        require_one_factor(&image)?;
        let mut framed: Vec<Expr> = (0..kept).map(|var| Expr::polynomial(MPoly::var(var))).collect();
        for var in kept..variables {
            let Some(coordinate) = recover(&equations, variables, kept, &image, var) else { return Ok(None) };
            framed.push(coordinate);
        }
        Ok(Some(Self::verified(original, frame, kept, image, &framed)))
    }

    /// From the coordinates of the frame as functions of the first `kept`, whose equation is `image`.
    fn verified(original: &[MPoly], frame: &Frame, kept: usize, image: MPoly, framed: &[Expr]) -> Self {
        let (variables, inverse) = (frame.dimension(), unframed(frame, framed));
        let forward: Vec<MPoly> = (0..kept).map(|var| frame.restore(&MPoly::var(var))).collect();
        let point = homogeneous(&inverse);
        assert!(
            !image.divides(&point[variables]) && original.iter().all(|f| image.divides(&f.at_point(&point))),
            "the inverse map lands on the variety"
        );
        assert!(forward.iter().zip(framed).all(|(form, own)| combine(form, &inverse) == *own), "the maps are inverse");
        Self {
            equation: Expr::polynomial(image),
            forward: forward.into_iter().map(Expr::polynomial).collect(),
            inverse,
        }
    }
}

const NO_ZERO: &str = "the equations have no common zero";

fn require_one_factor(image: &MPoly) -> Result<()> {
    match image.factors().len() {
        0 => undefined(NO_ZERO),
        1 => Ok(()),
        _ => undefined("this variety is reducible over Q"),
    }
}

/// The value of a linear form.
fn combine(form: &MPoly, values: &[Expr]) -> Expr {
    form.variables()
        .into_iter()
        .fold(Expr::from(0), |sum, i| sum + Expr::polynomial(form.coefficient(i, 1)) * &values[i])
}

/// The user's coordinates, from those of a frame.
pub fn unframed(frame: &Frame, framed: &[Expr]) -> Vec<Expr> {
    (0..frame.dimension()).map(|var| combine(&frame.express(&MPoly::var(var)), framed)).collect()
}

/// What `f = 0` gives for a coordinate on the image, if it is linear in that and has no other but the kept.
pub fn linear_value(f: &MPoly, var: usize, kept: usize, image: &MPoly) -> Option<Expr> {
    if f.degree(var) != 1 || f.variables().iter().any(|&v| v >= kept && v != var) || image.divides(&f.leading_in(var)) {
        return None;
    }
    Some(Expr::ratio(-f.coefficient(var, 0), &f.leading_in(var)))
}

/// Eliminates the last variables until a hypersurface is left: how many remain, and its square-free
/// equation. Variable number `variables` may occur as a symbol.
fn project(mut equations: Vec<MPoly>, variables: usize) -> Option<(usize, MPoly)> {
    for kept in (1..=variables).rev() {
        let factors = common_factor(&equations).squarefree_factors();
        let image = MPoly::product(factors.into_iter().map(|f| f.0));
        let symbolic = (0..kept).fold(image.clone(), |content, var| content.content(var));
        let image = image / symbolic;
        if !image.is_constant() || kept == 1 || equations.iter().any(MPoly::is_constant) {
            return Some((kept, image));
        }
        let (free, bound): (Vec<MPoly>, Vec<MPoly>) = equations.into_iter().partition(|f| f.degree(kept - 1) == 0);
        equations = free;
        for f in eliminate(&bound, kept - 1, variables)?.iter().map(MPoly::radical) {
            if !equations.contains(&f) {
                equations.push(f);
            }
        }
    }
    None
}

/// An eliminated coordinate as a function on the image; `None` if it has several values there.
fn recover(equations: &[MPoly], variables: usize, kept: usize, image: &MPoly, var: usize) -> Option<Expr> {
    // Tilt the last coordinate by a symbol times this one. The degree stays if and only if the
    // coordinate has one value, and the derivative by the symbol then gives it.
    let (last, slope) = (kept - 1, variables);
    let tilt = [(last, MPoly::var(last) - MPoly::var(slope) * MPoly::var(var))];
    let (own_kept, pencil) = project(equations.iter().map(|f| f.substitute(&tilt)).collect(), variables)?;
    let level = pencil.coefficient(slope, 0);
    (own_kept == kept
        && image.degree(last) > 0
        && pencil.degree(last) == image.degree(last)
        && level.primitive() == image.primitive())
    .then_some(())?;
    let general = Expr::ratio(-pencil.coefficient(slope, 1), &level.derivative(last));
    // A remainder that is linear in the coordinate often gives a shorter formula.
    let remainders = equations.windows(2).flat_map(|pair| pair[0].remainder_sequence(&pair[1], var));
    let shorter = remainders
        .filter_map(|f| linear_value(&f, var, kept, image))
        .filter(|f| image.divides(&(f - &general).numerator));
    shorter.chain([general.clone()]).min_by_key(|f| f.numerator.term_count() + f.denominator.term_count())
}
