//! The common points of two parts whose carriers share no curve: the finitely many solutions of their
//! equations that pass both tests.

use std::sync::Arc;

use super::zeros::Probe;
use super::{Image, Parameter, Part, Zeros};
use crate::algebra::number::{Number, same_point};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::common_zeros;
use crate::birational::space::has_curve;
use crate::flint::MPoly;
use crate::parametric;
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::pairs::{self, Choice, Comparison};
use crate::parametric::place::Places;
use crate::space::{self, shadow::Source};
use crate::sweep::Point;
use crate::sweep::frame::Frame;
use crate::term::tower::Tower;

/// How many projections of two images in space are tried. It affects speed alone.
const PROJECTIONS: usize = 4;

/// A part that is no constant image. A surface is one too: a [`Zeros`] in space with one equation.
pub struct Member {
    pub part: Part,
    /// For a whole birational image, the real points that complex places give.
    complex_points: Vec<Point>,
}

/// One way in which a part has a point.
#[derive(Clone)]
pub struct Passage {
    pub member: Arc<Member>,
    /// `None` for equations, and for the complex places of an image.
    pub parameter: Option<Parameter>,
}

/// A common point.
pub struct Hit {
    pub point: Point,
    /// False for a transcendental end of a range.
    pub is_algebraic: bool,
    /// On the first curve, and on the second.
    pub passages: [Vec<Passage>; 2],
}

impl Passage {
    pub fn equals(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.member, &other.member)
            && match (&self.parameter, &other.parameter) {
                (Some(a), Some(b)) => a.equals(b),
                (a, b) => a.is_none() && b.is_none(),
            }
    }
}

impl Member {
    pub fn new(part: Part) -> Arc<Self> {
        let mut complex_points = Vec::new();
        if let Some(image) = part.birational().filter(|image| image.is_whole()) {
            let swept = parametric::sweep(&[image.piece()], parametric::Method::Equations)
                .expect("one piece is never given up");
            let events = swept.assembly.events.iter().filter(|event| event.visits.iter().any(|visit| !visit.is_real));
            complex_points.extend(events.map(|event| swept.sweep.frame.numbers(&event.at)));
        }
        Arc::new(Self { part, complex_points })
    }

    pub fn passage(self: &Arc<Self>, parameter: Option<Parameter>) -> Passage {
        Passage { member: self.clone(), parameter }
    }

    /// At any algebraic point.
    fn passages(self: &Arc<Self>, point: &[Number]) -> Vec<Passage> {
        match &self.part {
            Part::Zeros(zeros) if all_vanish(&zeros.equations, &zeros.field, point) && zeros.passes(point) => {
                vec![self.passage(None)]
            }
            Part::Zeros(_) => Vec::new(),
            Part::Image(image) => {
                let mut passages: Vec<Passage> =
                    image.held_at(point).into_iter().map(|at| self.passage(Some(at))).collect();
                if self.complex_points.iter().any(|other| same_point(other, point)) {
                    passages.push(self.passage(None));
                }
                passages
            }
        }
    }

    /// The points of an image that equations in a finite, real parameter do not see.
    fn unseen_points(&self) -> Vec<Point> {
        let Some(image) = self.part.image() else { return Vec::new() };
        let far = image.held_over(None).into_iter().filter_map(|at| at.place(&image.map).point());
        far.chain(self.complex_points.iter().cloned()).collect()
    }
}

impl Zeros {
    /// The indices of the guards that vanish at a point.
    pub fn guards_at(&self, point: &[Number]) -> Vec<usize> {
        (0..self.guards.len()).filter(|&guard| all_vanish(&self.guards[guard..=guard], &self.field, point)).collect()
    }

    /// Whether a point of the carrier belongs to the part, and not merely as a limit.
    fn passes(&self, point: &[Number]) -> bool {
        let guards = self.guards_at(point);
        self.test().map_or(guards.is_empty(), |test| test.holds(&Probe { point, guards: &guards, is_limit: false }))
    }
}

/// Exactly whether polynomials over a field are all zero at a point.
pub fn all_vanish(polynomials: &[MPoly], field: &RealField, point: &[Number]) -> bool {
    polynomials.iter().all(|f| Tower::over(field).sign(&f.clone().into(), point).is_eq())
}

/// The common points at t = ∞ or at complex places of either part, which [`solve`] may not find.
pub fn unseen(members: [&Arc<Member>; 2]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (searched, other) in [(0, 1), (1, 0)] {
        for point in members[searched].unseen_points() {
            let mut passages = [Vec::new(), Vec::new()];
            passages[other] = members[other].passages(&point);
            if !passages[other].is_empty() {
                passages[searched] = members[searched].passages(&point);
                hits.push(Hit { point, is_algebraic: true, passages });
            }
        }
    }
    hits
}

/// All the other common points. `None` if the carriers may share a curve, or if complex places trace
/// arcs of one.
pub fn solve(members: [&Arc<Member>; 2]) -> Option<Vec<Hit>> {
    let parts = members.map(|member| &member.part);
    if parts.iter().filter_map(|part| part.image()).any(|image| image.is_whole() && !image.is_birational) {
        return None;
    }
    let hit = |point: Point, [first, second]: [Option<Parameter>; 2]| Hit {
        point,
        is_algebraic: true,
        passages: [vec![members[0].passage(first)], vec![members[1].passage(second)]],
    };
    Some(match parts {
        [Part::Image(first), Part::Image(second)] => {
            let pairs = of_images([first, second])?;
            pairs.into_iter().map(|pair| hit(point_of(first, &pair[0]), pair.map(Some))).collect()
        }
        [Part::Image(image), Part::Zeros(zeros)] => {
            on_zeros(image, zeros)?.into_iter().map(|at| hit(point_of(image, &at), [Some(at), None])).collect()
        }
        [Part::Zeros(zeros), Part::Image(image)] => {
            on_zeros(image, zeros)?.into_iter().map(|at| hit(point_of(image, &at), [None, Some(at)])).collect()
        }
        [Part::Zeros(first), Part::Zeros(second)] => {
            let points = of_carriers([first, second])?.into_iter();
            points.filter(|at| first.passes(at) && second.passes(at)).map(|at| hit(at, [None, None])).collect()
        }
    })
}

fn point_of(image: &Image, parameter: &Parameter) -> Point {
    parameter.place(&image.map).point().expect("a place that is held is finite")
}

/// From the first projection in which the two meet only finitely often.
fn of_images(images: [&Image; 2]) -> Option<Vec<[Parameter; 2]>> {
    let dimension = images[0].map.dimension();
    for frame in Frame::sequence(dimension).take(if dimension == 2 { 1 } else { PROJECTIONS }) {
        let maps = images.map(|image| image.map.in_frame(&frame));
        if let Some(solutions) = pairs::between(&maps[0], &maps[1]) {
            return Some(solutions.iter().flat_map(|pair| held_meetings(images, maps.each_ref(), pair)).collect());
        }
    }
    None
}

/// The places over a pair of parameters that the images hold, and that have one image under the `maps`.
fn held_meetings(images: [&Image; 2], maps: [&Map; 2], pair: &[Number; 2]) -> Vec<[Parameter; 2]> {
    let held = [0, 1].map(|k| images[k].held_over(Some(&pair[k])));
    let is_held = |choice: Choice| (0..2).all(|k| held[k].iter().any(|at| at.sheet == choice[k]));
    let comparison = Comparison::new(maps, [0, 1].map(|k| Places::over(maps[k], Some(&pair[k]))));
    let parameters = |choice: Choice| [0, 1].map(|k| Parameter { t: Some(pair[k].clone()), sheet: choice[k] });
    comparison.meetings(is_held).into_iter().map(parameters).collect()
}

/// The places of an image at which equations hold. `None` if they may hold along it.
fn on_zeros(image: &Image, zeros: &Zeros) -> Option<Vec<Parameter>> {
    let field = RealField::join([&image.map.field(), &zeros.field]);
    let compose = |f: &MPoly| image.map.compose(&field.lift(f, &zeros.field), &field);
    let functions: Vec<Function> = zeros.equations.iter().map(compose).collect();
    let common = functions.iter().fold(RealPoly::zero(), |gcd, f| gcd.gcd(f.zeros()));
    if common.is_zero() {
        return None;
    }
    // A function that sees the sheet may vanish on the other one alone.
    let is_zero = |f: &Function, at: &Parameter| {
        f.is_free_of_s() || at.place(&Map::new(vec![f.clone()])).image[0].as_ref().is_some_and(Number::is_zero)
    };
    let mut found: Vec<Parameter> = common.real_roots().iter().flat_map(|t| image.held_over(Some(t))).collect();
    found.retain(|at| functions.iter().all(|f| is_zero(f, at)) && zeros.passes(&point_of(image, at)));
    Some(found)
}

/// The real common points. For a surface they include those on its conjugates, which fail its test.
fn of_carriers(both: [&Zeros; 2]) -> Option<Vec<Point>> {
    if both.iter().flat_map(|zeros| &zeros.equations).any(MPoly::is_number) {
        return Some(Vec::new());
    }
    if both.iter().all(|zeros| zeros.equations.len() == 1) {
        let field = RealField::join(both.map(|zeros| &zeros.field));
        let [f, g] = both.map(|zeros| field.radical(&field.lift(&zeros.equations[0], &zeros.field)));
        return common_zeros([&f, &g], &field);
    }
    let norms = both.iter().flat_map(|zeros| zeros.equations.iter().map(|f| zeros.field.norm(f).radical()));
    let equations: Vec<MPoly> = norms.collect();
    if has_curve(&equations) {
        return None;
    }
    let sweep = space::sweep(&[Source::Equations(equations)], |_| true);
    Some(sweep.columns.iter().flat_map(|column| &column.sites).map(|site| sweep.frame.numbers(&site.at)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::Y;
    use crate::parametric::tests::{point, polynomial_map, unit_circle, weierstrass_cubic};
    use crate::part::cover::{Cover, Domain};
    use crate::part::tests::arc;

    #[test]
    fn a_range_keeps_one_of_the_two_points_that_the_carriers_share() {
        let parabola = Member::new(Part::Image(arc(polynomial_map(&[&[0, 1], &[0, 0, 1]]), 0, 5)));
        let line = Member::new(Part::Image(arc(polynomial_map(&[&[0, 1], &[4]]), -5, 5)));
        assert!(matches!(&solve([&parabola, &line]).unwrap()[..], [hit] if same_point(&hit.point, &point(&[2, 4]))));
        assert!(solve([&line, &line]).is_none());
    }

    #[test]
    fn the_point_at_an_infinite_parameter_is_found_apart() {
        let circle = Member::new(Part::Image(Image::birational(unit_circle(), vec![Cover::new(Domain::line())])));
        let axis = Member::new(Part::whole(vec![MPoly::var(Y)]));
        assert!(matches!(&solve([&circle, &axis]).unwrap()[..], [hit] if same_point(&hit.point, &point(&[1, 0]))));
        assert!(matches!(&unseen([&circle, &axis])[..], [hit] if same_point(&hit.point, &point(&[-1, 0]))));
    }

    #[test]
    fn an_equation_may_hold_on_one_sheet_alone() {
        // s = 1 where t³ - t = 1, which has one real root; the norm also vanishes where s = -1.
        let line = Zeros::whole(vec![MPoly::var(Y) - MPoly::int(1)]);
        assert_eq!(on_zeros(&arc(weierstrass_cubic(), 1, 2), &line).unwrap().len(), 1);
    }
}
