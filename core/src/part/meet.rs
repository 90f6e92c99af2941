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
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::place::Places;
use crate::parametric::{self, pairs};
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
        let (parameters, has_other) = match &self.part {
            Part::Zeros(zeros) => {
                (Vec::new(), all_vanish(&zeros.equations, &zeros.field, point) && zeros.passes(point))
            }
            Part::Image(image) => (image.held_at(point), self.complex_points.iter().any(|own| same_point(own, point))),
        };
        parameters.into_iter().map(Some).chain(has_other.then_some(None)).map(|own| self.passage(own)).collect()
    }

    /// The points of an image that equations in a finite, real parameter do not see.
    fn unseen_points(&self) -> Vec<Point> {
        let Some(image) = self.part.image() else { return Vec::new() };
        let far = image.held_over(None).into_iter().filter_map(|own| own.place(&image.map).point());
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
    polynomials.iter().all(|f| Tower::over(field).sign(&f.clone().into(), point, false).is_eq())
}

/// The common points at t = ∞ or at complex places of either part, which [`solve`] may not find.
pub fn unseen(members: [&Arc<Member>; 2]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (own, other) in [(0, 1), (1, 0)] {
        for point in members[own].unseen_points() {
            let mut passages = [Vec::new(), Vec::new()];
            passages[other] = members[other].passages(&point);
            if !passages[other].is_empty() {
                passages[own] = members[own].passages(&point);
                hits.push(Hit { point, is_algebraic: true, passages });
            }
        }
    }
    hits
}

/// All the other common points. `None` if the carriers may share a curve, or if complex places trace
/// arcs of one.
pub fn solve(members: [&Arc<Member>; 2]) -> Option<Vec<Hit>> {
    let parts = members.map(|own| &own.part);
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
            on_zeros(image, zeros)?.into_iter().map(|own| hit(point_of(image, &own), [Some(own), None])).collect()
        }
        [Part::Zeros(zeros), Part::Image(image)] => {
            on_zeros(image, zeros)?.into_iter().map(|own| hit(point_of(image, &own), [None, Some(own)])).collect()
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

fn of_images(images: [&Image; 2]) -> Option<Vec<[Parameter; 2]>> {
    let dimension = images[0].map.coordinates.len();
    let (maps, solutions) =
        Frame::sequence(dimension).take(if dimension == 2 { 1 } else { PROJECTIONS }).find_map(|frame| {
            let maps = images.map(|image| image.map.in_frame(&frame));
            pairs::between(&maps[0], &maps[1]).map(|solutions| (maps, solutions))
        })?;
    let mut found = Vec::new();
    for ts in solutions.into_iter().map(<[Number; 2]>::from) {
        let held = [0, 1].map(|i| images[i].held_over(Some(&ts[i])));
        let at = |i: usize, index: usize| held[i].iter().find(|own| own.sheet == maps[i].sheets()[index]).cloned();
        let points =
            [0, 1].map(|i| Places::over(&maps[i], Some(&ts[i])).all.into_iter().map(|own| own.image).collect());
        for (i, j) in pairs::meetings(maps.each_ref(), &points, |i, j| at(0, i).is_some() && at(1, j).is_some()) {
            found.extend(at(0, i).zip(at(1, j)).map(<[Parameter; 2]>::from));
        }
    }
    Some(found)
}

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
        f.e.is_zero() || at.place(&Map::new(vec![f.clone()])).image[0].as_ref().is_some_and(Number::is_zero)
    };
    let mut found: Vec<Parameter> = common.real_roots().iter().flat_map(|t| image.held_over(Some(t))).collect();
    found.retain(|at| functions.iter().all(|f| is_zero(f, at)) && zeros.passes(&point_of(image, at)));
    Some(found)
}

/// The real common points. For a surface they include those on its conjugates, which fail its test.
fn of_carriers(both: [&Zeros; 2]) -> Option<Vec<Point>> {
    if both.iter().flat_map(|own| &own.equations).any(MPoly::is_number) {
        return Some(Vec::new());
    }
    if both.iter().all(|own| own.equations.len() == 1) {
        let field = RealField::join(both.map(|own| &own.field));
        let [f, g] = both.map(|own| field.radical(&field.lift(&own.equations[0], &own.field)));
        return common_zeros([&f, &g], &field);
    }
    let norms = both.iter().flat_map(|own| own.equations.iter().map(|f| own.field.norm(f).radical()));
    let equations: Vec<MPoly> = norms.collect();
    if has_curve(&equations) {
        return None;
    }
    let sweep = space::sweep(&[Source::Equations(equations)], |_| true);
    Some(sweep.sites().map(|(_, _, site)| sweep.frame.numbers(&site.at)).collect())
}
