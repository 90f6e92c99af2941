//! How two curves touch at a common point that lies on no shared arc.

mod equation;
mod tangent;

use crate::algebra::number::Number;
use crate::parametric::map::Map;
use crate::part::meet::{Hit, Passage};
use crate::part::{Image, Parameter, Part, are_parallel};
use equation::{Equation, plainly_cross, surface};
use tangent::have_common_tangent;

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

impl Contact {
    pub fn at(hit: &Hit) -> Self {
        let point = &hit.point[..];
        let [first, second] = hit.passages.each_ref().map(|passages| Germ::new(passages, point));
        match (&first, &second) {
            (Some(first), Some(second)) => Self::of_germs(first, second, hit),
            (None, Some(Germ::Zeros(_))) if point.len() == 3 => Self::with_smooth_surface(hit),
            _ => Self { multiplicity: None, is_tangent: have_common_tangent(hit) },
        }
    }

    fn of_germs(first: &Germ, second: &Germ, hit: &Hit) -> Self {
        let multiplicity = first.multiplicity_with(second, &hit.point);
        let is_tangent = match multiplicity {
            Some(1) => Some(false),
            Some(count) if first.is_smooth(&hit.point) && second.is_smooth(&hit.point) => Some(count > 1),
            _ => have_common_tangent(hit),
        };
        Self { multiplicity, is_tangent }
    }

    /// Equations in space have a tangent only where they are smooth, and then cross a surface once.
    fn with_smooth_surface(hit: &Hit) -> Self {
        let (is_tangent, [on_curve, _]) = (have_common_tangent(hit), &hit.passages);
        let is_implicit = matches!(&on_curve[..], [only] if only.member.part.image().is_none());
        Self { multiplicity: (is_implicit && is_tangent == Some(false)).then_some(1), is_tangent }
    }
}

impl<'a> Germ<'a> {
    fn new(passages: &'a [Passage], point: &[Number]) -> Option<Self> {
        if let Some(branches) = distinct_branches(passages) {
            return Some(Self::Branches(branches));
        }
        let equation = if point.len() == 3 { smooth_surface(passages, point) } else { plane_carrier(passages, point) };
        equation.map(Self::Zeros)
    }

    /// False also where enclosures do not show it.
    fn is_smooth(&self, point: &[Number]) -> bool {
        match self {
            Self::Branches(all) => matches!(&all[..], [only] if only.at.place(&only.image.map).tangent().order == 1),
            Self::Zeros(equation) => equation.is_smooth(point),
        }
    }

    fn multiplicity_with(&self, other: &Self, point: &[Number]) -> Option<usize> {
        match (self, other) {
            (Self::Zeros(first), Self::Zeros(second)) => first.multiplicity_with(second, point),
            (Self::Branches(all), Self::Zeros(equation)) | (Self::Zeros(equation), Self::Branches(all)) => {
                total_order(all, equation)
            }
            (Self::Branches(_), Self::Branches(_)) if point.len() == 3 => None,
            (Self::Branches(first), Self::Branches(second)) => {
                let by_pairs = first.iter().flat_map(|a| second.iter().map(|b| a.multiplicity_with(b, point)));
                by_pairs.sum::<Option<usize>>().or_else(|| multiplicity_on_whole_images(first, second))
            }
        }
    }
}

/// If each passage is a complete branch of an image, and no two are the same.
fn distinct_branches(passages: &[Passage]) -> Option<Vec<Branch<'_>>> {
    let branches: Vec<Branch> = passages.iter().map(Branch::inside).collect::<Option<_>>()?;
    // Two rational images on one curve have been merged. Two others may have one branch.
    let are_rational = branches.iter().all(|branch| branch.image.map.is_rational());
    let is_one_part = passages.iter().all(|passage| std::ptr::eq(&passage.member.part, &passages[0].member.part));
    (are_rational || is_one_part).then_some(branches)
}

/// The equation of a surface that is smooth at the point, and is not cut off there.
fn smooth_surface(passages: &[Passage], point: &[Number]) -> Option<Equation> {
    let zeros = surface(passages)?;
    if !zeros.guards_at(point).is_empty() {
        return None;
    }
    let equation = Equation::of_surface(zeros);
    equation.is_smooth(point).then_some(equation)
}

/// The equation of the carriers, if the parts have all their branches at the point.
fn plane_carrier(passages: &[Passage], point: &[Number]) -> Option<Equation> {
    let parts: Vec<&Part> = passages.iter().map(|passage| &passage.member.part).collect();
    if parts.iter().all(|part| part.is_whole()) {
        return Some(Equation::of(&parts));
    }
    // A smooth carrier has one branch, and a part that goes on to both sides has all of it.
    let goes_on = |passage: &Passage| match &passage.member.part {
        Part::Zeros(zeros) => zeros.guards_at(point).is_empty(),
        Part::Image(_) => Branch::inside(passage).is_some(),
    };
    if !passages.iter().any(goes_on) {
        return None;
    }
    let equation = Equation::of(&parts);
    equation.is_smooth(point).then_some(equation)
}

fn total_order(branches: &[Branch], equation: &Equation) -> Option<usize> {
    branches.iter().map(|branch| branch.order_of(equation)).sum()
}

/// If the branches of one curve are on whole images, those have no others, so their equation serves for all at once.
fn multiplicity_on_whole_images<'a>(first: &[Branch<'a>], second: &[Branch<'a>]) -> Option<usize> {
    for (branches, others) in [(first, second), (second, first)] {
        if others.iter().all(|branch| branch.image.is_whole()) {
            let parts: Vec<Part> = others.iter().map(|branch| Part::Image(branch.image.clone())).collect();
            return total_order(branches, &Equation::of(&parts.iter().collect::<Vec<_>>()));
        }
    }
    None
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
        let [a, b] = [self, other].map(|branch| branch.at.place(&branch.image.map).tangent());
        if plainly_cross(&a.direction, &b.direction) {
            return Some(a.order * b.order);
        }
        for (branch, other) in [(self, other), (other, self)] {
            let equation = Equation { f: other.image.map.equation(), field: other.image.map.field() };
            if equation.is_smooth(point) {
                return branch.order_of(&equation);
            }
        }
        (!are_parallel(&a.direction, &b.direction)).then_some(a.order * b.order)
    }
}
