//! One factor of a product, swept alone, and where it meets another.

use crate::algebra::lazy::Lazy;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::resultant::real_resultant;
use crate::flint::{Ball, MPoly};
use crate::plane::single;
use crate::sweep::{Describe, Germ, Local, Point, Strand, Sweep};
use crate::term::tower::Tower;

/// A square-free equation that has no vertical line, or nothing else.
pub struct Member {
    equation: MPoly,
    pub f: RealBivariate,
    gradient: Lazy<[RealBivariate; 2]>,
    pub sweep: Sweep,
    /// Encloses x and y, if the curve is bounded.
    bounds: Option<[Ball; 2]>,
}

impl Member {
    pub fn new(equation: &MPoly, field: &RealField) -> Self {
        let (f, sweep) = (RealBivariate::over_field(equation, X, Y, field), single::sweep(equation, field));
        let gradient = {
            let f = f.clone();
            Lazy::new(move || [f.dx(), f.dy()])
        };
        Self { equation: equation.clone(), f, gradient, bounds: bounds(equation, field, &sweep), sweep }
    }

    pub fn is_vertical(&self) -> bool {
        self.f.degree() == 0
    }

    /// False only if they have no common real point but on vertical lines.
    pub fn may_cross(&self, other: &Self) -> bool {
        if self.is_vertical() || other.is_vertical() {
            return false;
        }
        match (&self.bounds, &other.bounds) {
            (Some(a), Some(b)) => a[X].overlaps(&b[X]) && a[Y].overlaps(&b[Y]),
            _ => true,
        }
    }

    /// Whether two members that are smooth at a common point have one tangent there.
    fn touches(&self, other: &Self, at: &Point, field: &RealField) -> bool {
        let [x, y] = [X, Y].map(|axis| at[axis].ball(64));
        let gradient = |member: &Self| member.gradient.get().each_ref().map(|partial| partial.at(&x, &y));
        let ([f_x, f_y], [g_x, g_y]) = (gradient(self), gradient(other));
        if !(f_x * g_y - f_y * g_x).may_be_zero() {
            return false;
        }
        let (f, g) = (&self.equation, &other.equation);
        let jacobian = field.reduce(f.derivative(X) * g.derivative(Y) - f.derivative(Y) * g.derivative(X));
        Tower::over(field).sign(&jacobian.into(), at).is_eq()
    }
}

/// A member at a point, with its own description if it is singular there.
pub struct Presence {
    pub member: usize,
    pub singular: Option<Describe>,
}

impl Presence {
    pub fn smooth(member: usize) -> Self {
        Self { member, singular: None }
    }

    fn multiplicity(&self) -> usize {
        let Some(describe) = &self.singular else { return 1 };
        describe().germ.expect("the sweep of one equation gives each singular point a germ").multiplicity()
    }
}

/// A point of two or more members. Multiplicities add up.
pub fn describe(members: &[Member], present: &[Presence], at: &Point, field: &RealField) -> Local {
    let germ = match present.iter().map(Presence::multiplicity).sum() {
        2 if members[present[0].member].touches(&members[present[1].member], at, field) => Germ::Degenerate(None),
        2 => Germ::TwoTangents,
        multiplicity => Germ::Multiple(multiplicity),
    };
    Local { germ: Some(germ), ..Local::default() }
}

/// Each coordinate of a bounded curve is extreme where the derivative in the other vanishes.
fn bounds(equation: &MPoly, field: &RealField, sweep: &Sweep) -> Option<[Ball; 2]> {
    // The resultant for a larger curve costs as much as the crossings that it might save.
    if equation.degree_in_unknowns() > 4 {
        return None;
    }
    let mut strands = sweep.strips.iter().flat_map(|strip| &strip.strands);
    if equation.degree(X) == 0 || strands.any(Strand::is_unbounded) {
        return None;
    }
    let turned = RealBivariate::over_field(equation, Y, X, field);
    let xs: Vec<Number> = sweep.columns.iter().map(|column| column.edges[0].clone()).collect();
    Some([hull(&xs), hull(&real_resultant(&turned, &turned.dy()).real_roots())])
}

/// Any ball serves for no numbers.
fn hull(numbers: &[Number]) -> Ball {
    numbers.iter().map(|number| number.ball(64)).reduce(|a, b| a.hull(&b)).unwrap_or_else(Ball::zero)
}
