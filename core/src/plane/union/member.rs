//! One factor of a product, swept alone, and where it meets another.

use rug::Rational;

use crate::algebra::lazy::{Lazy, survivor};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::resultant::real_resultant;
use crate::algebra::solve::{eliminant, real_solutions};
use crate::flint::{Ball, MPoly};
use crate::plane::single;
use crate::sweep::{Describe, Germ, Link, Local, Point, Sweep};
use crate::term::tower::Tower;

/// A square-free equation that has no vertical line, or nothing else.
pub struct Member {
    pub equation: MPoly,
    f: RealBivariate,
    gradient: Lazy<[RealBivariate; 2]>,
    pub sweep: Sweep,
    /// Encloses x and y, if the curve is bounded.
    bounds: Option<[Ball; 2]>,
}

impl Member {
    pub fn new(equation: &MPoly, field: &RealField) -> Self {
        let (f, sweep) = (RealBivariate::over_field(equation, X, Y, field), single::sweep(equation, field));
        let own = f.clone();
        let gradient = Lazy::new(move || [own.dx(), own.dy()]);
        Self { equation: equation.clone(), f, gradient, bounds: bounds(equation, field, &sweep), sweep }
    }

    pub fn is_vertical(&self) -> bool {
        self.f.degree() == 0
    }

    /// False only if they have no common real point but on vertical lines.
    pub fn may_cross(&self, other: &Self) -> bool {
        let are_apart = |(a, b): (&[Ball; 2], &[Ball; 2])| !a[0].overlaps(&b[0]) || !a[1].overlaps(&b[1]);
        !self.is_vertical()
            && !other.is_vertical()
            && !self.bounds.as_ref().zip(other.bounds.as_ref()).is_some_and(are_apart)
    }

    /// `None` if they have a common factor.
    pub fn crossings(&self, other: &Self) -> Option<Vec<(Number, Number)>> {
        Some(real_solutions(&self.f, &other.f, &eliminant(&self.f, &other.f)?))
    }

    /// The index of the point with this y, among some of which one has it.
    pub fn find(count: usize, point: impl Fn(usize) -> Point, y: &Number) -> usize {
        if count == 1 {
            return 0;
        }
        let ys: Vec<Number> = (0..count).map(|index| point(index).swap_remove(1)).collect();
        survivor(count, |index, bits| ys[index].ball(bits).overlaps(&y.ball(bits)))
    }

    /// Whether two members that are smooth at a common point have one tangent there.
    fn touches(&self, other: &Self, at: &Point, field: &RealField) -> bool {
        let [x, y] = [0, 1].map(|axis| at[axis].ball(64));
        let [[a, b], [c, d]] = [self, other].map(|own| own.gradient.get().each_ref().map(|g| g.at(&x, &y)));
        if !(a * d - b * c).may_be_zero() {
            return false;
        }
        let (f, g) = (&self.equation, &other.equation);
        let jacobian = field.reduce(f.derivative(X) * g.derivative(Y) - f.derivative(Y) * g.derivative(X));
        Tower::over(field).sign(&jacobian.into(), at, false).is_eq()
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
}

/// A point of two or more members. Multiplicities add up.
pub fn describe(members: &[Member], present: &[Presence], at: &Point, field: &RealField) -> Local {
    let multiplicity = |own: &Presence| {
        own.singular.as_ref().map_or(1, |describe| describe().germ.expect("a plane point has a germ").multiplicity())
    };
    let germ = match present.iter().map(multiplicity).sum() {
        2 if members[present[0].member].touches(&members[present[1].member], at, field) => Germ::Degenerate(None),
        2 => Germ::TwoTangents,
        multiplicity => Germ::Multiple(multiplicity),
    };
    Local { germ: Some(germ), ..Local::default() }
}

/// Each coordinate of a bounded curve is extreme where the derivative in the other vanishes.
fn bounds(equation: &MPoly, field: &RealField, sweep: &Sweep) -> Option<[Ball; 2]> {
    let mut links = sweep.strips.iter().flat_map(|strip| &strip.strands).flat_map(|strand| strand.links);
    // The resultant for a larger curve costs as much as the crossings that it might save.
    if equation.degree_in_unknowns() > 4 || equation.degree(X) == 0 || !links.all(|link| matches!(link, Link::Site(_)))
    {
        return None;
    }
    let hull = |numbers: Vec<Number>| {
        let hull = numbers.iter().map(|own| own.ball(64)).reduce(|a, b| a.hull(&b));
        hull.unwrap_or_else(|| Ball::rational(&Rational::new(), 64))
    };
    let turned = RealBivariate::over_field(equation, Y, X, field);
    let xs = sweep.columns.iter().map(|column| column.edges[0].clone()).collect();
    Some([hull(xs), hull(real_resultant(&turned, &turned.dy()).real_roots())])
}
