//! The parts that formulas with roots, absolute values, irrational numbers and conditions define.
//!
//! The carrier of an equation is its norm. The guards are the norms of the radicands, denominators
//! and inequalities, and the test takes the exact sign of each.

use std::sync::Arc;

use super::zeros::{Filter, Probe, Test, Zeros};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::computation::error::Result;
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::sweep::Point;
use crate::term::system::{System, Wanted};
use crate::term::tower::{Polynomial, Tower};

struct Written {
    /// What the part was before, with its first so many guards.
    before: Filter,
    guards_before: usize,
    system: Arc<System>,
    /// For each clause, the guards that are factors of its norm.
    guards: Vec<Vec<usize>>,
    /// If the system is equations with denominators and nothing else.
    minors: Option<Minors>,
}

/// Those of order 2 of the Jacobian matrix of equations in space.
struct Minors {
    tower: Tower,
    all: Vec<Polynomial>,
}

impl Test for Written {
    fn holds(&self, probe: &Probe) -> bool {
        let held_before = match &self.before {
            Filter::OffGuards => probe.guards.iter().all(|&guard| guard >= self.guards_before),
            Filter::Test(test) => test.holds(probe),
        };
        let is_on_norm = |clause: usize| {
            self.system.clauses[clause].wanted == Wanted::Zero
                || self.guards[clause].iter().any(|guard| probe.guards.contains(guard))
        };
        held_before && self.system.holds(probe.point, is_on_norm, probe.is_limit)
    }

    fn parameters(&self, point: &[Number]) -> Vec<Number> {
        if let Filter::Test(test) = &self.before { test.parameters(point) } else { Vec::new() }
    }

    fn is_critical(&self, point: &[Number]) -> bool {
        let Some(Minors { tower, all }) = &self.minors else { return false };
        all.iter().all(|f| tower.sign(f, point).is_eq())
    }

    fn landmarks(&self) -> Vec<Point> {
        if let Filter::Test(test) = &self.before { test.landmarks() } else { Vec::new() }
    }
}

impl Zeros {
    /// The points of this part that satisfy a system. The norm of each of the system's equations must
    /// vanish on the carrier.
    pub fn narrowed(&self, system: &Arc<System>) -> Self {
        let is_plane = self.equations.len() == 1;
        let field = is_plane.then(|| RealField::join([&self.field, &system.field()]));
        let mut narrowed = self.over(&field.clone().unwrap_or_default());
        let mut guards = Vec::new();
        for clause in &system.clauses {
            let factors = if clause.wanted == Wanted::Zero { Vec::new() } else { clause.factors(field.as_ref()) };
            guards.push(factors.into_iter().filter_map(|guard| narrowed.add_guard(guard)).collect());
        }
        let minors = if !is_plane && self.is_plain() { minors(system) } else { None };
        let (before, guards_before) = (self.filter.clone(), self.guards.len());
        narrowed.filter =
            Filter::Test(Arc::new(Written { before, guards_before, system: system.clone(), guards, minors }));
        narrowed
    }

    /// A plane part, in the plane z = 0 of space. There a carrier is over Q.
    pub fn in_space(&self) -> Result<Self> {
        let norms = |all: &[MPoly]| all.iter().map(|f| self.field.norm(f).radical()).collect::<Vec<MPoly>>();
        let mut carrier = Self { equations: norms(&self.equations), field: RealField::default(), ..self.clone() };
        carrier.equations.push(MPoly::var(Z));
        if self.field.is_rational() {
            return Ok(carrier);
        }
        // The norms hold the conjugate curves too, which the equation itself rules out.
        let (tower, mut system) = (Tower::over(&self.field), System::default());
        for f in [self.field.radical(&self.equations[0]), MPoly::var(Z)] {
            system.add_sign(&tower, &Expr::polynomial(f), Wanted::Zero)?;
        }
        if self.test().is_some() {
            carrier.guards = norms(&self.guards);
        } else {
            carrier.guards.clear();
            for guard in &self.guards {
                system.add_sign(&tower, &Expr::polynomial(guard.clone()), Wanted::NonZero)?;
            }
        }
        Ok(carrier.narrowed(&Arc::new(system)))
    }
}

fn minors(system: &System) -> Option<Minors> {
    let (field, mut gradients) = (system.field(), Vec::new());
    for clause in &system.clauses {
        match clause.wanted {
            Wanted::Zero if clause.tower.roots.is_empty() => {
                let f = field.lift(&clause.polynomial.exact, &clause.tower.field);
                gradients.push([X, Y, Z].map(|var| f.derivative(var)));
            }
            Wanted::NonZero => (),
            _ => return None,
        }
    }
    let mut minors = Vec::new();
    for (k, a) in gradients.iter().enumerate() {
        for b in &gradients[..k] {
            minors.extend([(X, Y), (Y, Z), (Z, X)].map(|(i, j)| field.reduce(&a[i] * &b[j] - &a[j] * &b[i]).into()));
        }
    }
    Some(Minors { tower: Tower::over(&field), all: minors })
}
