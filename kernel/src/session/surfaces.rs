//! Surfaces and patches, and the curves in which they meet.

use std::cell::OnceCell;
use std::rc::Rc;

use curvetop_core::{Bound, Condition, Expr, Patch, Plot, Surface, Term};

use super::fault::Fallible;

/// A surface, or a part of one.
#[derive(Clone)]
pub enum Sheet {
    /// All the zeros of a rational function.
    Algebraic(Surface),
    /// One of the conditions is an equation.
    Written(Vec<Condition>),
    /// The whole algebraic surface of a parametrization.
    Closure(Rc<Closure>),
    /// With the formulas and ranges that it was made of.
    Patch(Rc<Patch>, Rc<Chart>),
}

pub struct Closure {
    coordinates: [Expr; 3],
    /// Its equation may take long to find.
    surface: OnceCell<Surface>,
}

/// Coordinates in u and v, and the ends of the range of each.
pub struct Chart {
    pub coordinates: [Term; 3],
    pub ranges: [Option<[Term; 2]>; 2],
}

pub const NO_BOUND: &str = "an end of a range must be an algebraic number, plus a rational multiple of pi perhaps";

impl Sheet {
    pub fn of_conditions(conditions: Vec<Condition>) -> Fallible<Self> {
        if conditions.iter().filter(|own| own.is_equation()).count() != 1 {
            return Err("a surface has one equation".into());
        }
        Ok(match (conditions.len(), conditions[0].term().to_expr()) {
            (1, Some(expr)) => Self::Algebraic(Surface::implicit(expr)?),
            _ => Self::Written(conditions),
        })
    }

    /// Rational formulas over Q with no range stand for their whole algebraic surface.
    pub fn of_chart(chart: Chart) -> Fallible<Self> {
        let bounds = |[from, to]: &[Term; 2]| Some([from.to_bound()?, to.to_bound()?]);
        let mut ranges: [Option<[Bound; 2]>; 2] = [None, None];
        for (range, ends) in ranges.iter_mut().zip(&chart.ranges) {
            *range = ends.as_ref().map(|ends| bounds(ends).ok_or(NO_BOUND)).transpose()?;
        }
        let patch = Patch::new(&chart.coordinates, ranges)?;
        Ok(match (chart.coordinates.each_ref().map(|own| own.to_expr().cloned()), &chart.ranges) {
            ([Some(x), Some(y), Some(z)], [None, None]) => {
                Self::Closure(Rc::new(Closure { coordinates: [x, y, z], surface: OnceCell::new() }))
            }
            _ => Self::Patch(Rc::new(patch), Rc::new(chart)),
        })
    }

    /// If it is a whole algebraic surface over the rationals.
    pub fn whole(&self) -> curvetop_core::Result<Option<&Surface>> {
        Ok(match self {
            Self::Algebraic(surface) => Some(surface),
            Self::Closure(closure) => Some(match closure.surface.get() {
                Some(surface) => surface,
                None => {
                    let surface = Surface::parametric(&closure.coordinates)?;
                    closure.surface.get_or_init(|| surface)
                }
            }),
            Self::Written(_) | Self::Patch(..) => None,
        })
    }

    pub fn conditions(&self) -> Fallible<Vec<Condition>> {
        match (self, self.whole()?) {
            (_, Some(surface)) => Ok(vec![Condition::zero(Term::new(surface.equation().clone())?)]),
            (Self::Written(conditions), _) => Ok(conditions.clone()),
            _ => Err("a patch has no equation of its own; intersect(P, S) cuts it by a surface".into()),
        }
    }

    pub fn added_to(&self, plot: Plot) -> Fallible<Plot> {
        Ok(match self {
            Self::Patch(_, chart) => {
                let mut ranges = [None; 2];
                for (range, ends) in ranges.iter_mut().zip(&chart.ranges) {
                    if let Some([from, to]) = ends {
                        *range = Some([from.approximation()?.to_f64(), to.approximation()?.to_f64()]);
                    }
                }
                plot.patch(&chart.coordinates, ranges)
            }
            Self::Closure(closure) => {
                let [x, y, z] = closure.coordinates.clone().map(Term::new);
                plot.patch(&[x?, y?, z?], [None; 2])
            }
            Self::Algebraic(_) | Self::Written(_) => plot.surface(&self.conditions()?),
        })
    }

    pub fn notes(&self) -> Vec<String> {
        let note =
            "A parametrized surface is taken whole, so the answer may hold points that real u and v do not give.";
        matches!(self, Self::Closure(_)).then(|| note.to_owned()).into_iter().collect()
    }
}
