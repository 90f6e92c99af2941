//! The resolvent of Gao and Chou (1992): a hypersurface birational to an irreducible variety.

use crate::algebra::eliminate::{common_factor, eliminate};
use crate::algebra::polynomials::Y;
use crate::algebra::search::{MOST_POINTS, Search};
use crate::error::{Result, attempt, undefined};
use crate::expr::{Expr, homogeneous};
use crate::flint::MPoly;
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
    /// For the zeros of polynomials in the first `variables` variables. Their part of highest
    /// dimension must be irreducible over Q, and parts of lower dimension are passed over. Both maps
    /// are verified exactly.
    pub fn new(equations: &[Expr], variables: usize) -> Result<Self> {
        equations
            .iter()
            .try_for_each(|f| f.require_only(&(0..variables).collect::<Vec<_>>(), "an equation of this variety"))?;
        let equations: Vec<MPoly> = equations.iter().filter(|f| !f.is_zero()).map(|f| f.numerator.radical()).collect();
        if equations.is_empty() {
            return undefined("there is no equation but 0 = 0");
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

    /// `Ok(None)` if the frame does not suit.
    fn in_frame(original: &[MPoly], frame: &Frame) -> Result<Option<Self>> {
        let variables = frame.dimension();
        let equations: Vec<MPoly> = original.iter().map(|f| frame.express(f)).collect();
        let Some((kept, image)) = project(equations.clone(), variables) else { return Ok(None) };
        match image.factors().len() {
            0 => return undefined("the equations have no common zero"),
            1 => (),
            _ => return undefined("this variety is reducible over Q"),
        }
        let mut framed: Vec<Expr> = (0..kept).map(|var| Expr::polynomial(MPoly::var(var))).collect();
        for var in kept..variables {
            let Some(coordinate) = recover(&equations, variables, kept, &image, var) else { return Ok(None) };
            framed.push(coordinate);
        }
        let combine = |row: MPoly, values: &[Expr]| {
            (0..variables).fold(Expr::from(0), |sum, i| sum + Expr::polynomial(row.coefficient(i, 1)) * &values[i])
        };
        let inverse: Vec<Expr> = (0..variables).map(|var| combine(frame.express(&MPoly::var(var)), &framed)).collect();
        let forward: Vec<MPoly> = (0..kept).map(|var| frame.restore(&MPoly::var(var))).collect();
        let point = homogeneous(&inverse);
        assert!(
            !image.divides(&point[variables]) && original.iter().all(|f| image.divides(&f.at_point(&point))),
            "the inverse map lands on the variety"
        );
        assert!(
            forward.iter().zip(&framed).all(|(form, own)| combine(form.clone(), &inverse) == *own),
            "the maps are inverse"
        );
        Ok(Some(Self {
            equation: Expr::polynomial(image),
            forward: forward.into_iter().map(Expr::polynomial).collect(),
            inverse,
        }))
    }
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
    let linear = remainders.filter(|f| {
        f.degree(var) == 1 && f.variables().iter().all(|&v| v < kept || v == var) && !image.divides(&f.leading_in(var))
    });
    let shorter = linear
        .map(|f| Expr::ratio(-f.coefficient(var, 0), &f.leading_in(var)))
        .filter(|f| image.divides(&(f - &general).numerator));
    shorter.chain([general.clone()]).min_by_key(|f| f.numerator.term_count() + f.denominator.term_count())
}
