//! The resolvent of Gao and Chou (1992): a hypersurface birational to an irreducible variety.

use super::inverse::{combine, length, linear_value, short_coordinates, unframed};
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
        let all: Vec<usize> = (0..variables).collect();
        equations.iter().try_for_each(|f| f.require_only(&all, "an equation of this variety"))?;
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
        attempt(|| frames(variables).first(|frame| Self::by_resultants(&equations, &frame).transpose()))
    }

    /// Iterated resultants square the degree with each variable, and traces do not.
    fn by_traces(equations: &[MPoly], variables: usize) -> Result<Self> {
        let graded = Basis::new(equations, Order::graded(variables));
        let Some(dimension) = graded.dimension(variables) else { return undefined(NO_ZERO) };
        let resolvent = Projection::new(equations, &graded, variables, dimension).resolvent();
        let image = Hypersurface { kept: resolvent.kept, equation: resolvent.equation.primitive() };
        image.require_irreducible()?;
        let framed = short_coordinates(&resolvent, &image.equation, equations);
        Ok(Self::verified(equations, &resolvent.frame, image, &framed))
    }

    /// `Ok(None)` if the frame does not suit.
    fn by_resultants(original: &[MPoly], frame: &Frame) -> Result<Option<Self>> {
        let variables = frame.dimension();
        let equations: Vec<MPoly> = original.iter().map(|f| frame.express(f)).collect();
        let Some(image) = project(equations.clone(), variables) else { return Ok(None) };
        image.require_irreducible()?;
        let mut framed: Vec<Expr> = (0..image.kept).map(|var| Expr::polynomial(MPoly::var(var))).collect();
        for var in image.kept..variables {
            let Some(coordinate) = recover(&equations, variables, &image, var) else { return Ok(None) };
            framed.push(shortest(coordinate, &equations, &image, var));
        }
        Ok(Some(Self::verified(original, frame, image, &framed)))
    }

    /// The two maps of Theorem 3.4, from the coordinates of the frame as functions on the image.
    fn verified(original: &[MPoly], frame: &Frame, image: Hypersurface, framed: &[Expr]) -> Self {
        let Hypersurface { kept, equation } = image;
        let forward: Vec<MPoly> = (0..kept).map(|var| frame.restore(&MPoly::var(var))).collect();
        let inverse = unframed(frame, framed);
        let point = homogeneous(&inverse);
        let is_defined = !equation.divides(&point[frame.dimension()]);
        assert!(
            is_defined && original.iter().all(|f| equation.divides(&f.at_point(&point))),
            "the inverse map lands on the variety"
        );
        assert!(
            forward.iter().zip(framed).all(|(form, coordinate)| combine(form, &inverse) == *coordinate),
            "the maps are inverse"
        );
        let forward = forward.into_iter().map(Expr::polynomial).collect();
        Self { equation: Expr::polynomial(equation), forward, inverse }
    }
}

const NO_ZERO: &str = "the equations have no common zero";

/// The paper's choice comes first (Modification 3.7): keep x, and let w = y + c z + c² t + ... In a general
/// frame every equation is monic in the variable that is eliminated, and every projection down to a
/// hypersurface is birational.
fn frames(variables: usize) -> Search<impl Iterator<Item = Frame>> {
    let separating = move |c: i64| {
        let mut frame = Frame::identity(variables);
        for var in 2..variables {
            frame = frame.sheared(Y, var, c.pow(var.min(20) as u32 - 1));
        }
        frame
    };
    let frames = [0, 1, -1, 2].into_iter().map(separating).chain(Frame::sequence(variables).skip(1));
    Search::new("birational projection of this variety", MOST_POINTS, frames)
}

/// The image of a variety under its first coordinates.
struct Hypersurface {
    /// How many coordinates it has.
    kept: usize,
    /// Square-free.
    equation: MPoly,
}

impl Hypersurface {
    fn require_irreducible(&self) -> Result<()> {
        match self.equation.factors().len() {
            0 => undefined(NO_ZERO),
            1 => Ok(()),
            _ => undefined("this variety is reducible over Q"),
        }
    }
}

/// Eliminates the last variables until a hypersurface is left. Variable number `variables` may occur as a
/// symbol. `None` if the coordinates do not suit.
fn project(mut equations: Vec<MPoly>, variables: usize) -> Option<Hypersurface> {
    for kept in (1..=variables).rev() {
        let common = common_factor(&equations).radical();
        let in_symbol_alone = (0..kept).fold(common.clone(), |content, var| content.content(var));
        let equation = common / in_symbol_alone;
        if !equation.is_constant() || kept == 1 || equations.iter().any(MPoly::is_constant) {
            return Some(Hypersurface { kept, equation });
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
///
/// Tilt the last coordinate that is kept by a symbol times this one. The degree stays if and only if the
/// coordinate has one value, and the derivative by the symbol then gives it.
fn recover(equations: &[MPoly], variables: usize, image: &Hypersurface, var: usize) -> Option<Expr> {
    let (w, slope) = (image.kept - 1, variables);
    let tilt = [(w, MPoly::var(w) - MPoly::var(slope) * MPoly::var(var))];
    let pencil = project(equations.iter().map(|f| f.substitute(&tilt)).collect(), variables)?;
    let degree = image.equation.degree(w);
    if pencil.kept != image.kept || degree == 0 || pencil.equation.degree(w) != degree {
        return None;
    }
    let level = pencil.equation.coefficient(slope, 0);
    if level.primitive() != image.equation.primitive() {
        return None;
    }
    Some(Expr::ratio(-pencil.equation.coefficient(slope, 1), &level.derivative(w)))
}

/// The same function on the image. A remainder that is linear in the coordinate often gives a shorter formula.
fn shortest(coordinate: Expr, equations: &[MPoly], image: &Hypersurface, var: usize) -> Expr {
    let remainders = equations.windows(2).flat_map(|pair| pair[0].remainder_sequence(&pair[1], var));
    let values = remainders.filter_map(|f| linear_value(&f, var, image.kept, &image.equation));
    match values.filter(|f| image.equation.divides(&(f - &coordinate).numerator)).min_by_key(length) {
        Some(value) if length(&value) <= length(&coordinate) => value,
        _ => coordinate,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy, xyz};

    /// Example 5.2 of Gao and Chou (1992).
    fn example() -> Vec<MPoly> {
        let [x, y, z] = xyz();
        vec![z.pow(2) + y.pow(3) - y.pow(2) - int(1), z.pow(2) - y.pow(2) - x.pow(2)]
    }

    #[test]
    fn a_projection_that_is_two_to_one_is_no_resolvent() {
        let [x, y] = xy();
        let image = project(example(), 3).unwrap();
        assert_eq!(image.equation.primitive(), (y.pow(3) + x.pow(2) - int(1)).primitive());
        assert_eq!(recover(&example(), 3, &image, 2), None);
    }

    #[test]
    fn resultants_and_traces_find_the_resolvent_in_y_plus_z() {
        // With w = y + z and z² - y² = x², y is (w² - x²) / 2w. Then y³ + x² = 1 is the resolvent.
        let [x, w] = xy();
        let (top, bottom) = (w.pow(2) - x.pow(2), int(2) * w);
        let expected = top.pow(3) + (x.pow(2) - int(1)) * bottom.pow(3);
        let equations: Vec<Expr> = example().into_iter().map(Expr::polynomial).collect();
        for model in [PlaneModel::new(&equations, 3), PlaneModel::by_traces(&example(), 3)].map(Result::unwrap) {
            assert_eq!(model.equation.numerator.primitive(), expected.primitive());
            assert_eq!(model.forward[1], Expr::polynomial(MPoly::var(1) + MPoly::var(2)));
            assert!(expected.divides(&(&model.inverse[1] - Expr::ratio(top.clone(), &bottom)).numerator));
        }
    }
}
