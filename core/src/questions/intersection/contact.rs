//! How two curves touch at a common point that lies on no shared arc.

use crate::algebra::number::{Number, Terms, is_plainly_nonzero};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_field::RealField;
use crate::algebra::solve::multiplicity_at;
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::part::layout::{Layout, Location};
use crate::part::meet::{Hit, Passage, all_vanish};
use crate::part::{Image, Parameter, Part, Zeros, are_parallel};
use crate::sweep::Point;

#[derive(Default)]
pub struct Contact {
    pub multiplicity: Option<usize>,
    pub is_tangent: Option<bool>,
}

/// What a curve is near a point, if it consists of complete branches there.
enum Germ<'a> {
    Branches(Vec<Branch<'a>>),
    /// All the zeros of a square-free equation: a plane curve, or a surface.
    Zeros(Equation),
}

struct Branch<'a> {
    image: &'a Image,
    at: &'a Parameter,
}

struct Equation {
    f: MPoly,
    field: RealField,
}

impl Contact {
    pub fn at(hit: &Hit) -> Self {
        let point = &hit.point[..];
        let germs = hit.passages.each_ref().map(|own| Germ::new(own, point));
        let [Some(first), Some(second)] = &germs else {
            // Equations in space have a tangent only where they are smooth, and then cross a surface once.
            let is_tangent = have_common_tangent(hit);
            let is_implicit = matches!(&hit.passages[0][..], [only] if only.member.part.image().is_none());
            let meets_surface = point.len() == 3 && matches!(germs[1], Some(Germ::Zeros(_)));
            return Self {
                multiplicity: (is_implicit && meets_surface && is_tangent == Some(false)).then_some(1),
                is_tangent,
            };
        };
        let multiplicity = multiplicity([first, second], point);
        let is_tangent = match multiplicity {
            Some(count) if count == 1 || (first.is_smooth(point) && second.is_smooth(point)) => Some(count > 1),
            _ => have_common_tangent(hit),
        };
        Self { multiplicity, is_tangent }
    }
}

impl<'a> Germ<'a> {
    fn new(passages: &'a [Passage], point: &[Number]) -> Option<Self> {
        let parts: Vec<&Part> = passages.iter().map(|own| &own.member.part).collect();
        if let Some(branches) = passages.iter().map(Branch::inside).collect::<Option<Vec<_>>>() {
            // Two rational images on one curve have been merged. Two others may have one branch.
            let is_rational = |own: &Branch| own.image.map.is_rational();
            if branches.iter().all(is_rational) || parts.iter().all(|&part| std::ptr::eq(part, parts[0])) {
                return Some(Self::Branches(branches));
            }
        }
        if point.len() == 3 {
            let zeros = surface(passages).filter(|zeros| zeros.guards_at(point).is_empty())?;
            let equation = Equation { f: zeros.equations[0].clone(), field: zeros.field.clone() };
            return equation.is_smooth(point).then_some(Self::Zeros(equation));
        }
        // A smooth carrier has one branch, and a part that goes on to both sides has all of it.
        let goes_on = |own: &Passage| match &own.member.part {
            Part::Zeros(zeros) => zeros.guards_at(point).is_empty(),
            Part::Image(_) => Branch::inside(own).is_some(),
        };
        let are_whole = parts.iter().all(|part| part.is_whole());
        if !are_whole && !passages.iter().any(goes_on) {
            return None;
        }
        let equation = Equation::of(&parts);
        (are_whole || equation.is_smooth(point)).then_some(Self::Zeros(equation))
    }

    /// False also where enclosures do not show it.
    fn is_smooth(&self, point: &[Number]) -> bool {
        match self {
            Self::Branches(all) => matches!(&all[..], [only] if only.at.place(&only.image.map).tangent().order == 1),
            Self::Zeros(equation) => equation.is_smooth(point),
        }
    }
}

/// The part, if the passages are those of a surface.
fn surface(passages: &[Passage]) -> Option<&Zeros> {
    match &passages.first()?.member.part {
        Part::Zeros(zeros) if zeros.equations.len() == 1 => Some(zeros),
        _ => None,
    }
}

fn multiplicity(germs: [&Germ; 2], point: &[Number]) -> Option<usize> {
    match germs {
        [Germ::Zeros(first), Germ::Zeros(second)] => first.multiplicity_with(second, point),
        [Germ::Branches(all), Germ::Zeros(equation)] | [Germ::Zeros(equation), Germ::Branches(all)] => {
            all.iter().map(|branch| branch.order_of(equation)).sum()
        }
        [Germ::Branches(_), Germ::Branches(_)] if point.len() == 3 => None,
        [Germ::Branches(first), Germ::Branches(second)] => {
            let are_whole = |all: &[Branch]| all.iter().all(|own| own.image.is_whole());
            let by_pairs = first.iter().flat_map(|a| second.iter().map(|b| a.multiplicity_with(b, point)));
            by_pairs.sum::<Option<usize>>().or_else(|| {
                // Whole images have no branch but these, so their equations serve for all at once.
                let (own, whole) = if are_whole(second) { (first, second) } else { (second, first) };
                let parts: Vec<Part> = whole.iter().map(|branch| Part::Image(branch.image.clone())).collect();
                let equation = are_whole(whole).then(|| Equation::of(&parts.iter().collect::<Vec<_>>()))?;
                own.iter().map(|branch| branch.order_of(&equation)).sum()
            })
        }
    }
}

impl<'a> Branch<'a> {
    /// For a place of a birational image that arcs leave to both sides.
    fn inside(passage: &'a Passage) -> Option<Self> {
        let (image, at) = (passage.member.part.birational()?, passage.parameter.as_ref()?);
        (image.arcs_from(at) == 2).then_some(Self { image, at })
    }

    /// To which an equation that holds at the point vanishes along the branch, unless it is infinite.
    fn order_of(&self, equation: &Equation) -> Option<usize> {
        let along = self.image.map.compose(&equation.f, &equation.field);
        (!along.zeros().is_zero()).then(|| self.at.place(&Map::new(vec![along])).tangent().order)
    }

    /// With distinct tangents it is the product of the orders. A smooth carrier is its one branch.
    fn multiplicity_with(&self, other: &Self, point: &[Number]) -> Option<usize> {
        let [a, b] = [self, other].map(|own| own.at.place(&own.image.map).tangent());
        if plainly_cross(&a.direction, &b.direction) {
            return Some(a.order * b.order);
        }
        for (own, other) in [(self, other), (other, self)] {
            let equation = Equation { f: other.image.map.equation(), field: other.image.map.field() };
            if equation.is_smooth(point) {
                return own.order_of(&equation);
            }
        }
        (!are_parallel(&a.direction, &b.direction)).then_some(a.order * b.order)
    }
}

/// Whether enclosures show that two vectors in the plane are independent.
fn plainly_cross(a: &[Number], b: &[Number]) -> bool {
    is_plainly_nonzero(|bits| vec![a[0].complex(bits) * b[1].complex(bits) - a[1].complex(bits) * b[0].complex(bits)])
}

/// The values of polynomials over a field at a point.
fn values(polynomials: &[MPoly], field: &RealField, point: &[Number]) -> Point {
    let at = field.values_at(point);
    polynomials.iter().map(|f| Number::evaluate(f, &at)).collect()
}

fn is_plainly_not_null(vector: &[Number]) -> bool {
    is_plainly_nonzero(|bits| vector.iter().map(|c| c.complex(bits)).collect())
}

impl Equation {
    /// Of the carriers of plane parts.
    fn of(parts: &[&Part]) -> Self {
        let field = RealField::join(&parts.iter().map(|part| part.field()).collect::<Vec<_>>());
        Self { f: field.radical(&field.product(parts.iter().map(|part| part.equation(&field)))), field }
    }

    fn gradient(&self, point: &[Number]) -> Point {
        values(&(0..point.len()).map(|var| self.f.derivative(var)).collect::<Vec<_>>(), &self.field, point)
    }

    fn is_smooth(&self, point: &[Number]) -> bool {
        is_plainly_not_null(&self.gradient(point))
    }

    /// In the plane. `None` on a common component.
    fn multiplicity_with(&self, other: &Self, point: &[Number]) -> Option<usize> {
        if plainly_cross(&self.gradient(point), &other.gradient(point)) {
            return Some(1);
        }
        let field = RealField::join([&self.field, &other.field]);
        let both = [self, other].map(|own| field.lift(&own.f, &own.field));
        let common = field.gcd(&both[0], &both[1]);
        let rests = both.each_ref().map(|f| field.quotient(f, &common));
        (!all_vanish(&[common], &field, point)).then(|| multiplicity_at(rests.each_ref(), &field, point))
    }
}

fn have_common_tangent(hit: &Hit) -> Option<bool> {
    let point = &hit.point[..];
    let tangents = |side: usize| -> Option<Vec<Point>> {
        Some(hit.passages[side].iter().map(|own| tangents(own, point)).collect::<Option<Vec<_>>>()?.concat())
    };
    let first = tangents(0)?;
    let Some(surface) = surface(&hit.passages[1]).filter(|_| point.len() == 3) else {
        let second = tangents(1)?;
        return Some(first.iter().any(|a| second.iter().any(|b| are_parallel(a, b))));
    };
    let normal = Equation { f: surface.equations[0].clone(), field: surface.field.clone() }.gradient(point);
    let dot = MPoly::sum((0..3).map(|axis| MPoly::var(axis) * MPoly::var(axis + 3)));
    let is_level = |tangent: &Point| {
        let both = [&normal[..], tangent].concat();
        !is_plainly_nonzero(|bits| vec![Terms::new(&dot).enclose(&both, bits)])
            && Number::evaluate(&dot, &both).is_zero()
    };
    is_plainly_not_null(&normal).then(|| first.iter().any(is_level))
}

/// The directions of the real branches of one passage.
fn tangents(passage: &Passage, point: &[Number]) -> Option<Vec<Point>> {
    let part = &passage.member.part;
    match (part, &passage.parameter) {
        (Part::Image(image), at) if image.is_birational || !image.is_whole() => {
            let at = at.iter().filter(|at| image.arcs_from(at) > 0);
            return Some(at.map(|at| at.place(&image.map).tangent().direction).collect());
        }
        (Part::Zeros(zeros), _) if zeros.guards_at(point).is_empty() => {
            if let Some(tangent) = smooth_tangent(zeros, point) {
                return Some(vec![tangent]);
            }
        }
        _ => (),
    }
    if point.len() == 3 {
        return None;
    }
    let layout = Layout::new(2, &[std::slice::from_ref(part)], &[point.to_vec()]);
    let Location::Site(id) = layout.locate(point) else { unreachable!("a marked point of a carrier is a site") };
    Some(layout.directions(id))
}

/// Where enclosures show that the equations are those of a smooth curve.
fn smooth_tangent(zeros: &Zeros, point: &[Number]) -> Option<Point> {
    let tangent = match &zeros.equations[..] {
        [f] => vec![f.derivative(Y), -f.derivative(X)],
        [f, g] => {
            let minor = |(i, j)| f.derivative(i) * g.derivative(j) - f.derivative(j) * g.derivative(i);
            [(1, 2), (2, 0), (0, 1)].map(minor).to_vec()
        }
        _ => return None,
    };
    Some(values(&tangent, &zeros.field, point)).filter(|tangent| is_plainly_not_null(tangent))
}
