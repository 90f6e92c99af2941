//! Patches of parametrized surfaces, and the curves that other surfaces cut out of them.
//!
//! A cut is swept in the plane of the parameters and then [`mapped`], wherever enclosures show how its
//! image lies. Otherwise, and in a union, it is a part like any other, which [`general`] makes.

mod cells;
mod chains;
mod chart;
mod crossing;
mod events;
mod general;
mod jet;
mod mapped;
mod preimage;
mod screen;
mod source;
mod span;
mod surface_map;

use std::sync::Arc;

use super::{Curve, Surface};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{U, V, X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::part::Part;
use crate::part::range::{Bound, Range};
use crate::sweep::Sweep;
use crate::term::Term;
use crate::term::system::{Condition, System};
use crate::term::tower::Tower;
use chart::{Chart, Extent};
use surface_map::SurfaceMap;

/// The points that real values of u and v in their ranges give under three formulas.
///
/// ```
/// use curvetop_core::{Bound, Condition, Patch, Rational, Term, Var};
/// let [u, v, z] = [Term::variable(Var::U)?, Term::variable(Var::V)?, Term::variable(Var::Z)?];
/// let range = || Some([-1, 1].map(|end| Bound::from(Rational::from(end))));
/// let saddle = Patch::new(&[u.clone(), v.clone(), u.times(&v)?], [range(), range()])?;
/// let cross = saddle.intersect(&[Condition::zero(z)])?;
/// assert_eq!(cross.topology()?.singularities()?[0].half_branches, 4);
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Patch {
    chart: Chart,
    formulas: [Term; 3],
    is_rounded: bool,
}

impl std::fmt::Debug for Patch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Patch").field(&self.formulas).finish()
    }
}

impl Patch {
    /// For formulas that are rational in u and v, or in their sines and cosines, with any real algebraic
    /// coefficients. A parameter without a range takes all real values.
    ///
    /// An end at which the formulas are not algebraic is rounded, and a note on each curve says so.
    pub fn new(coordinates: &[Term; 3], ranges: [Option<[Bound; 2]>; 2]) -> Result<Self> {
        coordinates.iter().try_for_each(|f| f.require_only(&[U, V], "the parametrization of a surface"))?;
        let (bundle, [_, rates @ ..]) = Term::bundle(&coordinates.each_ref())?.in_tangents()?;
        attempt(|| {
            let (tower, exprs) = Tower::resolve(&bundle)?;
            if !tower.roots.is_empty() {
                let text = "the formulas of a patch may have no roots or absolute values of u and v; \
                    give the surface by an equation instead";
                return Err(Error::Refused(text.to_owned()));
            }
            let map = SurfaceMap::of_formulas(&exprs, &tower.field);
            if map.is_degenerate() {
                return undefined("these formulas trace only a curve or a point, not a surface");
            }
            let mut is_rounded = coordinates.iter().any(Term::is_rounded);
            let mut extents = [Extent::Line, Extent::Line];
            // Only an angle has a rate.
            for (extent, (rate, bounds)) in extents.iter_mut().zip(rates.into_iter().zip(ranges)) {
                let Some(bounds) = bounds else {
                    *extent = if rate.is_some() { Extent::Turn } else { Extent::Line };
                    continue;
                };
                let range = Range::new(bounds, rate)?;
                is_rounded |= !range.has_full_turn() && range.ends.iter().flatten().any(Number::is_transcendental);
                *extent = Extent::of_range(&range)?;
            }
            Ok(Self { chart: Chart { map, extents }, formulas: coordinates.clone(), is_rounded })
        })
    }

    /// The curve in which the surface of one equation in x, y and z cuts it, as far as the inequalities
    /// hold. An error if the patch lies in that surface.
    pub fn intersect(&self, conditions: &[Condition]) -> Result<Curve> {
        conditions
            .iter()
            .try_for_each(|condition| condition.term.require_only(&[X, Y, Z], "the equation of a surface"))?;
        if conditions.iter().filter(|condition| condition.is_equation()).count() != 1 {
            return undefined("a patch is cut by a surface, which has exactly one equation");
        }
        attempt(|| {
            let cut = Arc::new(Cut::new(&self.chart, System::new(conditions)?)?);
            let curve = Curve { cut: Some(cut.clone()), ..Curve::lazy(3, move || vec![general::part(&cut)]) };
            Ok(curve.rounded(self.is_rounded || conditions.iter().any(|condition| condition.term.is_rounded())))
        })
    }

    /// The curve in which two patches meet. The equations of their surfaces must have degree 8 or
    /// less.
    pub fn intersect_patch(&self, other: &Self) -> Result<Curve> {
        attempt(|| {
            let zeros = general::common_part([&self.chart, &other.chart])?;
            Ok(Curve::new(3, vec![Part::Zeros(zeros)]).rounded(self.is_rounded || other.is_rounded))
        })
    }

    /// Its whole algebraic surface. That takes long if the degree is high, as a bicubic patch's is.
    pub fn surface(&self) -> Result<Surface> {
        let map = &self.chart.map;
        if !map.field.is_rational() {
            let text = "the equation of a parametrized surface is found only if its coefficients are rational";
            return Err(Error::Refused(text.to_owned()));
        }
        let coordinate = |axis: usize| Expr::ratio(map.forms[axis].clone(), map.denominator());
        Surface::parametric(&[X, Y, Z].map(|axis| coordinate(axis).renamed(&[(X, U), (Y, V)])))
    }

    /// An equation of a surface that holds it, unless that has a high degree.
    pub(crate) fn low_equation(&self) -> Result<MPoly> {
        self.chart.map.equation(general::LOW_DEGREE).ok_or_else(|| {
            Error::Refused(format!(
                "a curve meets a patch only if the equation of the patch has degree {} or less; \
                any patch can be cut by a surface that is given by an equation",
                general::LOW_DEGREE
            ))
        })
    }

    /// Whether real parameters in the ranges give a point with algebraic coordinates.
    pub(crate) fn contains(&self, point: &[Number]) -> bool {
        self.chart.gives(point)
    }
}

/// A patch and the conditions that cut a curve out of it.
pub(super) struct Cut {
    chart: Chart,
    system: Arc<System>,
    /// The norm over Q of the equation, square-free. The patch does not lie in its zeros.
    surface: MPoly,
}

impl Cut {
    fn new(chart: &Chart, system: System) -> Result<Self> {
        let Some(equation) = system.equations().next() else {
            return undefined("this equation may hold in a solid part of space, so it gives no surface");
        };
        let surface = MPoly::product(equation.factors(None)).radical();
        if chart.map.pull_back(&surface).is_zero() {
            return undefined(if equation.tower.roots.is_empty() && equation.tower.field.is_rational() {
                "the patch lies in the surface, so they meet in no curve"
            } else {
                "the patch lies in the surface, at least for other signs of its roots, so they meet in no curve"
            });
        }
        Ok(Self { chart: chart.clone(), system: Arc::new(system), surface })
    }

    /// `None` if that does not show how the curve lies in space.
    pub(super) fn sweep_by_parameters(&self) -> Option<Sweep> {
        let has_roots = self.system.clauses.iter().any(|clause| !clause.tower.roots.is_empty());
        if has_roots || self.chart.extents.iter().any(Extent::has_infinity) {
            return None;
        }
        let field = RealField::join([&self.chart.map.field, &self.system.field()]);
        mapped::sweep(&Chart { map: self.chart.map.over(&field), ..self.chart.clone() }, &self.system)
    }
}
