//! The set of points that satisfy equations and inequalities.

use std::sync::Arc;

use super::Curve;
use super::implicit::space_equations;
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::birational::space::Decomposition;
use crate::computation::error::{Result, attempt, undefined};
use crate::computation::progress;
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::notation::words::counted;
use crate::part::region::Cells;
use crate::part::{self, Part, Standing, Zeros};
use crate::picture::{Picture, Plot};
use crate::space::shadow::Source;
use crate::term::Term;
use crate::term::system::{Clause, Condition, System, Wanted};
use crate::topology::Topology;

/// How many combinations of two equations are tried, when their norms share a surface.
const COMBINATIONS: i64 = 3;

/// Up to this total degree, the pieces of an equation are swept without asking which of them matter.
const LOW_DEGREE: usize = 8;

/// What equations and inequalities in x, y and z define.
///
/// ```
/// use curvetop_core::{Condition, Figure, Term, Var};
/// let [x, y] = [Term::variable(Var::X)?, Term::variable(Var::Y)?];
/// let Figure::Curve(root) = Figure::new(&[Condition::zero(y.minus(&x.sqrt()?)?)])? else { panic!() };
/// assert_eq!(root.topology()?.summary().ends, 1);
/// let Figure::Region(quadrants) = Figure::new(&[Condition::positive(x.times(&y)?)])? else { panic!() };
/// assert_eq!(quadrants.components(), 2);
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Figure {
    /// The closure of the points that satisfy them.
    Curve(Curve),
    /// Just those points.
    Region(Region),
}

/// A part of the plane. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Region {
    boundary: Topology,
    components: usize,
    bounded: usize,
}

impl Figure {
    /// One equation gives a plane curve, and two or more a space curve, which inequalities cut.
    /// Inequalities alone give a plane region, and so does an equation that holds on an area.
    pub fn new(conditions: &[Condition]) -> Result<Self> {
        let as_expr = |condition: &Condition| condition.term.to_expr().filter(|_| condition.is_equation()).cloned();
        if let Some(formulas) = conditions.iter().map(as_expr).collect::<Option<Vec<Expr>>>() {
            return Curve::implicit(&formulas).map(Self::Curve);
        }
        conditions
            .iter()
            .try_for_each(|condition| condition.term.require_only(&[X, Y, Z], "an equation or inequality"))?;
        let equations: Vec<&Term> =
            conditions.iter().filter(|condition| condition.is_equation()).map(Condition::term).collect();
        let has_z = conditions.iter().any(|condition| condition.term.has(Var::Z));
        let is_rounded = conditions.iter().any(|condition| condition.term.is_rounded());
        let figure = match equations.len() {
            0 if has_z => {
                return undefined("inequalities with z in them give a solid, and only plane regions are drawn");
            }
            1 if has_z => {
                return undefined(
                    "one equation in space is a surface, not a curve; give a second one, as in curve(f, g)",
                );
            }
            0 | 1 => attempt(|| Ok(Self::in_plane(System::new(conditions)?, equations.len(), is_rounded)))?,
            _ => Self::Curve(attempt(|| in_space(conditions, &equations))?),
        };
        Ok(if let Self::Curve(curve) = figure { Self::Curve(curve.rounded(is_rounded)) } else { figure })
    }

    fn in_plane(system: System, equations: usize, is_rounded: bool) -> Self {
        let system = Arc::new(system);
        let curve = |zeros| Self::Curve(Curve::new(2, vec![Part::Zeros(zeros)]));
        if let Some(equation) = system.equations().next() {
            return curve(plane_zeros(&system, equation));
        }
        let cells = Cells::new(system);
        if equations > 0 && !cells.has_area() {
            return curve(cells.to_curve());
        }
        let count = cells.components();
        let mut sweep = cells.boundary();
        sweep.notes.extend(is_rounded.then(super::rounding_note));
        Self::Region(Region { boundary: Topology::new(sweep), components: count.all, bounded: count.bounded })
    }
}

/// For a system with an equation that holds on no area.
fn plane_zeros(system: &Arc<System>, equation: &Clause) -> Zeros {
    let field = system.field();
    let carrier = field.radical(&field.product(carrier_factors(system, equation, &field)));
    let is_algebraic =
        |clause: &Clause| matches!(clause.wanted, Wanted::Zero | Wanted::NonZero) && clause.tower.roots.is_empty();
    if !system.clauses.iter().all(is_algebraic) {
        return Zeros { field, ..Zeros::whole(vec![carrier]) }.narrowed(system);
    }
    // Denominators alone need no test: the curve is whole, but for the points at which they vanish.
    let divisors = system.clauses.iter().filter(|clause| clause.wanted == Wanted::NonZero);
    let divisors: Vec<MPoly> = divisors.flat_map(|clause| clause.factors(Some(&field))).collect();
    let carrier = divisors.iter().fold(carrier, |f, divisor| field.without(f, divisor));
    let mut zeros = Zeros { field, ..Zeros::whole(vec![carrier]) };
    for divisor in divisors {
        zeros.add_guard(divisor);
    }
    zeros
}

/// The factors of the equation's norm, perhaps without those on which the system holds nowhere.
fn carrier_factors(system: &Arc<System>, equation: &Clause, field: &RealField) -> Vec<MPoly> {
    let factors = equation.factors(Some(field));
    let degree: usize = factors.iter().map(MPoly::degree_in_unknowns).sum();
    if factors.len() <= 1 || degree <= LOW_DEGREE || equation.tower.roots.is_empty() {
        return factors;
    }
    // Most choices of signs hold nowhere, and each is far cheaper alone than among the others.
    let is_met = progress::map("dropping the pieces that hold nowhere", &factors, |factor| {
        let alone = Zeros { field: field.clone(), ..Zeros::whole(vec![factor.clone()]) }.narrowed(system);
        !part::sweep(2, &[Part::Zeros(alone)]).is_empty()
    });
    factors.into_iter().zip(is_met).filter_map(|(factor, is_met)| is_met.then_some(factor)).collect()
}

/// The carrier is given by the norms. They also vanish where different conjugates of the equations
/// do, and so may share a surface; the norm of a combination does so for one weight at most.
fn in_space(conditions: &[Condition], equations: &[&Term]) -> Result<Curve> {
    let norms = |system: &System| -> Vec<MPoly> {
        system.equations().map(|clause| MPoly::product(clause.factors(None)).radical()).collect()
    };
    let system = Arc::new(System::new(conditions)?);
    let mut carrier = norms(&system);
    for weight in 1..=COMBINATIONS {
        if common_factor(&carrier).is_constant() && !carrier.is_empty() {
            break;
        }
        let combined = equations.iter().try_fold(Term::from(0), |sum, f| sum.times(&(weight + 1).into())?.plus(f))?;
        carrier.extend(norms(&System::new(&[Condition::zero(combined)])?));
    }
    if carrier.is_empty() || !common_factor(&carrier).is_constant() {
        return undefined(
            "these equations may hold on a whole surface, at least for other signs of their roots, so they give no curve",
        );
    }
    Ok(Curve::new(3, vec![Part::Zeros(Zeros::whole(space_equations(carrier)?).narrowed(&system))]))
}

impl Curve {
    /// The closure of the points of the curve that satisfy inequalities in its coordinates.
    pub fn such_that(&self, conditions: &[Condition]) -> Result<Self> {
        if conditions.is_empty() {
            return Ok(self.clone());
        }
        if conditions.iter().any(Condition::is_equation) {
            return undefined("a condition on a curve must be an inequality");
        }
        let role = if self.dimension == 2 { "a condition on a plane curve" } else { "a condition on a space curve" };
        conditions.iter().try_for_each(|condition| condition.term.require_only(&[X, Y, Z][..self.dimension], role))?;
        attempt(|| {
            let system = Arc::new(System::new(conditions)?);
            let mut parts = Vec::new();
            for part in self.parts.iter() {
                let Part::Image(image) = part else {
                    parts.push(Part::Zeros(self.zeros_of(part)?.narrowed(&system)));
                    continue;
                };
                // What real parameters miss of a whole curve has only its equations.
                if image.is_whole() {
                    parts.push(Part::Zeros(self.zeros_of(part)?.narrowed(&system)));
                }
                if !image.map.is_constant() {
                    let covers = image.covers.iter().map(|cover| cover.such_that(&system)).collect();
                    parts.push(Part::Image(image.with_covers(covers)));
                }
            }
            let curve = Self::new(self.dimension, parts);
            Ok(curve.rounded(self.is_rounded || conditions.iter().any(|condition| condition.term.is_rounded())))
        })
    }

    /// A part by its equations. For an image, that is the whole algebraic curve.
    fn zeros_of(&self, part: &Part) -> Result<Zeros> {
        let field = part.field();
        let equations = match (part, part.carrier()) {
            (Part::Zeros(zeros), _) => return Ok(zeros.clone()),
            (_, Source::Equations(equations)) => equations,
            _ if self.dimension == 2 => vec![part.equation(&field)],
            (_, image) if field.is_rational() => Decomposition::new(&[image]).equations(),
            _ => {
                return undefined(
                    "a parametrized space curve with irrational numbers takes conditions only if it has a range",
                );
            }
        };
        Ok(Zeros { field, standing: Standing::Complex, ..Zeros::whole(equations) })
    }
}

impl Region {
    /// The number of its connected components. Edges that `<` leaves out connect nothing.
    pub fn components(&self) -> usize {
        self.components
    }

    /// How many of them are bounded.
    pub fn bounded(&self) -> usize {
        self.bounded
    }

    /// The topology of its boundary. A [`Plot`] of that is shaded.
    pub fn boundary(&self) -> &Topology {
        &self.boundary
    }

    /// One line such as "a region with 2 components, 1 of them bounded".
    pub fn caption(&self) -> String {
        let extent = match (self.components, self.bounded) {
            (0, _) => return "no real points".to_owned(),
            (1, 1) => return "a bounded region, 1 component".to_owned(),
            (1, _) => return "an unbounded region, 1 component".to_owned(),
            (_, 0) => "none".to_owned(),
            (all, bounded) if all == bounded => "all".to_owned(),
            (_, bounded) => bounded.to_string(),
        };
        format!("a region, {}, {extent} of them bounded", counted(self.components, "component"))
    }

    /// The shaded drawing, with the caption below it.
    pub fn picture(&self) -> Result<Picture> {
        Plot::new(&self.boundary).caption(&self.caption()).draw()
    }
}
