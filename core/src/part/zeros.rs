//! A part that is given by equations.

use std::sync::Arc;

use super::standing::Standing;
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::algebra::solve::common_zeros;
use crate::flint::MPoly;
use crate::space::{self, shadow::Source};
use crate::sweep::{Point, Shape, Site};

/// A point of a part's carrier, and what is known of it.
pub struct Probe<'a> {
    /// In the user's coordinates.
    pub point: &'a [Number],
    /// The indices of guards that are known to vanish there.
    pub guards: &'a [usize],
    /// Whether points of the part tend to it.
    pub is_limit: bool,
}

pub trait Test: Send + Sync {
    fn holds(&self, probe: &Probe) -> bool;

    /// For a whole algebraic curve in a larger carrier, whether its own equations lose rank.
    fn is_critical(&self, _point: &[Number]) -> bool {
        false
    }

    /// Points of the carrier at which the answer may change although no guard vanishes.
    fn landmarks(&self) -> Vec<Point> {
        Vec::new()
    }

    /// For a path, the user's parameters that give an algebraic point.
    fn parameters(&self, _point: &[Number]) -> Vec<Number> {
        Vec::new()
    }
}

/// Stands for the index of a guard at one of a test's landmarks.
const LANDMARK: usize = usize::MAX;

#[derive(Clone)]
pub struct Zeros {
    /// The carrier: one equation in the plane; in space, two or more without a common factor.
    pub equations: Vec<MPoly>,
    /// In the plane, polynomials over Q whose product has the same zeros, if several are known.
    pub factors: Vec<MPoly>,
    /// Of the equations and guards. In space it is Q.
    pub field: RealField,
    /// In the plane, none vanishes on a component of the carrier.
    pub guards: Vec<MPoly>,
    pub filter: Filter,
    pub standing: Standing,
}

/// Which points of the carrier count. The part is their closure.
#[derive(Clone)]
pub enum Filter {
    /// Those at which no guard vanishes. Then none may vanish on a component.
    OffGuards,
    /// Those that pass the test. Along a branch its answer changes only where a guard vanishes, at
    /// its landmarks, or where the carrier is singular.
    Test(Arc<dyn Test>),
}

/// A point of a carrier at which a guard vanishes.
pub struct GuardPoint {
    pub guard: usize,
    pub at: Point,
}

impl Zeros {
    /// All the zeros of equations over Q.
    pub fn whole(equations: Vec<MPoly>) -> Self {
        let (field, filter) = (RealField::default(), Filter::OffGuards);
        Self { equations, factors: Vec::new(), field, guards: Vec::new(), filter, standing: Standing::Typed }
    }

    pub fn test(&self) -> Option<&dyn Test> {
        if let Filter::Test(test) = &self.filter { Some(&**test) } else { None }
    }

    /// Whether it is all of its carrier.
    pub fn is_plain(&self) -> bool {
        self.guards.is_empty() && self.test().is_none()
    }

    /// Over a field that holds its own.
    pub fn over(&self, field: &RealField) -> Self {
        let lifted = |all: &[MPoly]| all.iter().map(|f| field.lift(f, &self.field)).collect();
        Self { equations: lifted(&self.equations), guards: lifted(&self.guards), field: field.clone(), ..self.clone() }
    }

    /// Adds what of a square-free guard does not vanish on a component, and returns its index. The
    /// rest meets the other components only in singular points of the carrier.
    pub fn add_guard(&mut self, guard: MPoly) -> Option<usize> {
        let guard = if let [equation] = &self.equations[..] { self.field.without(guard, equation) } else { guard };
        if guard.is_number() {
            return None;
        }
        if !self.guards.contains(&guard) {
            self.guards.push(guard.clone());
        }
        self.guards.iter().position(|known| *known == guard)
    }

    /// In the user's coordinates.
    pub fn guard_points(&self) -> Vec<GuardPoint> {
        let landmarks = self.test().map(Test::landmarks).unwrap_or_default();
        let landmarks = landmarks.into_iter().map(|at| GuardPoint { guard: LANDMARK, at });
        if self.guards.is_empty() || self.equations.iter().any(MPoly::is_number) {
            return landmarks.collect();
        }
        let equations: Vec<MPoly> = self.equations.iter().map(|f| self.field.radical(f)).collect();
        let mut points = Vec::new();
        for (guard, f) in self.guards.iter().enumerate() {
            points.extend(self.common_points(&equations, f).into_iter().map(|at| GuardPoint { guard, at }));
        }
        points.extend(landmarks);
        points
    }

    /// The real common zeros of the carrier and a guard, but for those on a curve of them.
    fn common_points(&self, equations: &[MPoly], guard: &MPoly) -> Vec<Point> {
        if let [equation] = equations {
            return common_zeros([equation, guard], &self.field).expect("a guard vanishes on no component");
        }
        let both = space::sweep(&[Source::Equations([equations, std::slice::from_ref(guard)].concat())], |_| true);
        let is_lone =
            |site: &&Site| site.singular.as_ref().is_some_and(|describe| describe().shape == Some(Shape::Lone));
        let sites = both.columns.iter().flat_map(|column| &column.sites);
        sites.filter(is_lone).map(|site| both.frame.numbers(&site.at)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::same_point;
    use crate::algebra::polynomials::{X, Y};
    use crate::parametric::tests::point;

    #[test]
    fn a_guard_loses_the_factor_that_vanishes_on_a_component() {
        let (y, line) = (MPoly::var(Y), MPoly::var(X) - MPoly::int(2));
        let mut axis = Zeros::whole(vec![y.clone()]);
        assert_eq!([y.clone(), &y * &line, line].map(|guard| axis.add_guard(guard)), [None, Some(0), Some(0)]);
        assert!(matches!(&axis.guard_points()[..], [only] if same_point(&only.at, &point(&[2, 0]))));
    }
}
