//! The invariants of a real singular point of a plane curve, from the branches that are there.

use super::series;
use crate::algebra::lazy::Memo;
use crate::algebra::number::{Number, Terms, is_plainly_nonzero};
use crate::algebra::polynomials::{T, THETA, U, V, X, Y};
use crate::algebra::real_field::{RealField, Span};
use crate::birational::singular::invariants::Invariants;
use crate::computation::progress;
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::part::Part;
use crate::sweep::{Branches, Germ, Shape};
use crate::topology::singularity::SingularPoint;

pub struct Germs<'a> {
    curve: &'a Curve,
    /// Of each part's carrier, over its own field. Nodes and cusps need none.
    equations: Memo<usize, MPoly>,
}

impl<'a> Germs<'a> {
    pub fn new(curve: &'a Curve) -> Self {
        Self { curve, equations: Memo::default() }
    }

    /// `None` unless the germ is shown to be that of a plane algebraic curve.
    pub fn invariants(&self, point: &SingularPoint) -> Option<Invariants> {
        let SingularPoint { at, half_branches, local } = point;
        if at.len() != 2 || half_branches % 2 == 1 || matches!(local.shape, Some(Shape::Corner | Shape::Junction)) {
            return None;
        }
        let is_complete = matches!(local.branches, Branches::Complete | Branches::Transversal)
            || self.curve.parts.iter().all(Part::is_whole);
        // A germ with r branches has at most 2r real half-branches, so if that many are there, all are.
        let has_all = |invariants: &Invariants| *half_branches == 2 * invariants.branches;
        if let Some(known) = local.germ.and_then(|germ| without_blowing_up(germ, local.branches)) {
            if !is_complete && !has_all(&known) {
                return None;
            }
            if is_complete || local.branches == Branches::OfCarrier {
                return Some(known);
            }
        }
        if !is_complete && *half_branches == 0 {
            return None;
        }
        // Complete branches that have the multiplicity of the carrier are all of its branches.
        let carrier = self.of_carrier(at)?;
        let has_multiplicity = local.germ.is_some_and(|germ| germ.multiplicity() == carrier.multiplicity);
        if (is_complete && has_multiplicity) || has_all(&carrier) {
            return Some(carrier);
        }
        // Without a germ, a map may be ramified at one of the places.
        local.germ.and(local.jets.as_ref()).map(series::invariants)
    }

    /// By blowing up over the field of the point.
    fn of_carrier(&self, at: &[Number]) -> Option<Invariants> {
        if !at.iter().all(Number::is_algebraic) {
            return None;
        }
        progress::begin("resolving the singular points", 0);
        let parts = &self.curve.parts;
        let near: Vec<usize> = (0..parts.len()).filter(|&part| self.may_pass_through(part, at)).collect();
        let field = RealField::join(&near.iter().map(|&part| parts[part].field()).collect::<Vec<_>>());
        let lifted = near.iter().map(|&part| field.lift(&self.equation(part), &parts[part].field()));
        let f = field.radical(&field.product(lifted));

        let mut span = Span::new(&field);
        span.add(X, &at[0]);
        span.add(Y, &at[1]);
        let moved = f.substitute(&[(X, MPoly::var(X) + MPoly::var(U)), (Y, MPoly::var(Y) + MPoly::var(V))]);
        Invariants::at_origin(&span.evaluate(&moved).renamed(&[(THETA, T)]), &span.field.abstracted())
    }

    fn equation(&self, part: usize) -> MPoly {
        let parts = &self.curve.parts;
        self.equations.get(&part, || parts[part].equation(&parts[part].field()))
    }

    /// Only to save time: a carrier that misses the point does not change its germ.
    fn may_pass_through(&self, part: usize, at: &[Number]) -> bool {
        let (terms, point) = (Terms::new(&self.equation(part)), self.curve.parts[part].field().values_at(at));
        !is_plainly_nonzero(|bits| vec![terms.enclose(&point, bits)])
    }
}

/// What the sweep has proved already.
fn without_blowing_up(germ: Germ, branches: Branches) -> Option<Invariants> {
    match germ {
        Germ::TwoTangents => Some(Invariants::of_double_point(1)),
        Germ::Cusp => Some(Invariants::of_double_point(2)),
        Germ::Degenerate(milnor) => milnor.map(Invariants::of_double_point),
        Germ::Multiple(count) => (branches == Branches::Transversal).then(|| Invariants::of_ordinary_point(count)),
    }
}
