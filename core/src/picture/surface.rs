//! Lines on a surface: plane sections, or those of a constant parameter. They are sampled, and prove nothing.

mod contour;

use rug::Rational;

use super::floats::Function;
use super::line::{Line, joined};
use super::viewport::{Bounds, Spot, Viewport, distance};
use crate::algebra::polynomials::{U, V};
use crate::flint::{Ball, MPoly};
use crate::notation::expr::Expr;
use crate::term::Term;
use crate::term::system::Condition;
use contour::contour;

/// How many planes cut the window across each axis, and how many cells a side of each has.
#[derive(Clone, Copy)]
struct Grid {
    planes: usize,
    cells: usize,
}

const FINE: Grid = Grid { planes: 9, cells: 36 };
const ROUGH: Grid = Grid { planes: 5, cells: 16 };

/// How many times larger than the first guess are the cubes in which a surface is sought.
const CUBES: [u32; 5] = [1, 4, 16, 64, 256];

/// How many gaps there are between the lines of each parameter, and how many steps along a line.
const PATCH_GAPS: u32 = 16;
const PATCH_STEPS: u32 = 96;

#[derive(Clone, Debug)]
pub enum Surface {
    /// An equation, and perhaps inequalities.
    Level(Vec<Condition>),
    Patch {
        coordinates: Box<[Term; 3]>,
        ranges: [Option<[f64; 2]>; 2],
    },
}

impl Surface {
    pub fn of_equation(f: &MPoly) -> Self {
        Self::Level(Term::new(Expr::polynomial(f.clone())).into_iter().map(Condition::zero).collect())
    }

    pub fn lines(&self, viewport: &Viewport, colour: usize) -> Vec<Line> {
        let lines = match self {
            Self::Level(conditions) => sections(conditions, viewport, FINE),
            Self::Patch { coordinates, ranges } => {
                let frame: Vec<[f64; 2]> =
                    (0..3).map(|i| [viewport.centre[i].to_f64(), viewport.half[i].to_f64()]).collect();
                let spot = |point: &Spot| [0, 1, 2].map(|i| (point[i] - frame[i][0]) / frame[i][1]);
                let placed = |points: &Vec<Spot>| unbroken(&points.iter().map(spot).collect::<Vec<_>>());
                parameter_lines(coordinates, ranges).iter().flat_map(placed).flat_map(|line| line.clipped()).collect()
            }
        };
        lines.into_iter().map(|line| Line { component: colour, ..line }).collect()
    }

    /// The box that it asks for. Beside the window of some curves, one that does not end nearby
    /// asks only that the window is not flat.
    pub fn bounds(&self, near: Option<&Viewport>) -> Option<Bounds> {
        let cube = |centre: Vec<Rational>, half: Rational| Viewport { centre, half: vec![half; 3] };
        let unit = cube(vec![0.into(); 3], 1.into());
        match (self, near) {
            (Self::Patch { coordinates, ranges }, _) => {
                let points = parameter_lines(coordinates, ranges).concat();
                let points = without_poles(points.into_iter().filter(is_finite).collect());
                (!points.is_empty()).then(|| Viewport::around(&unit.hull(&points), 1.1, &Rational::new()).bounds())
            }
            (Self::Level(conditions), Some(near)) => {
                let longest = near.longest();
                let whole = enclosed(conditions, &cube(near.centre.clone(), longest.clone()).scaled(3));
                Some(whole.unwrap_or_else(|| cube(near.centre.clone(), longest.clone() / 2u32).bounds()))
            }
            (Self::Level(conditions), None) => {
                let equation = conditions.iter().find(|condition| condition.is_equation())?.term().to_expr();
                let guess = equation.map_or_else(|| unit.scaled(3), |f| home(&f.numerator));
                let cubes = CUBES.map(|factor| guess.scaled(factor));
                let mut met = cubes.iter().filter(|cube| !sections(conditions, cube, ROUGH).is_empty()).peekable();
                let first = met.peek()?.bounds();
                Some(met.take(3).find_map(|cube| enclosed(conditions, cube)).unwrap_or(first))
            }
        }
    }
}

/// A cube in which the zeros of a polynomial are likely to show their shape: around the mean of its roots on
/// each axis, and so large that the terms of highest degree begin to outweigh the others.
fn home(f: &MPoly) -> Viewport {
    let mean = |axis: usize| {
        let on_axis = (1..3).fold(f.clone(), |f, k| f.with_value((axis + k) % 3, &Rational::new()));
        let degree = on_axis.degree(axis);
        if degree == 0 || on_axis.variables() != [axis] {
            return Rational::new();
        }
        let on_axis = on_axis.to_poly(axis);
        -on_axis.coefficient(degree - 1) / on_axis.leading() / degree
    };
    let centre = [0, 1, 2].map(mean);
    let moved = f.substitute(&[0, 1, 2].map(|i| (i, MPoly::var(i) + MPoly::constant(&centre[i]))));
    let sizes: Vec<(i64, i64)> = moved
        .terms()
        .map(|(powers, c)| (powers.iter().sum::<usize>() as i64, Ball::rational(&c, 64).exponent()))
        .collect();
    let (degree, top) = sizes.iter().max().copied().unwrap_or_default();
    let lower = sizes.iter().filter(|(of_term, _)| *of_term < degree);
    let octaves = lower.map(|(of_term, size)| (size - top).div_euclid(degree - of_term)).max().unwrap_or(0);
    Viewport { centre: centre.to_vec(), half: vec![Rational::from((9, 4)) << octaves as i32; 3] }
}

fn is_finite(spot: &Spot) -> bool {
    spot.iter().all(|c| c.is_finite())
}

/// Drops the points that are many times further from the middle than most are.
fn without_poles(mut points: Vec<Spot>) -> Vec<Spot> {
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or_default()
    };
    let middle = [0, 1, 2].map(|i| median(points.iter().map(|point| point[i]).collect()));
    let usual = median(points.iter().map(|point| distance(point, &middle)).collect());
    points.retain(|point| distance(point, &middle) <= 8.0 * usual);
    points
}

/// The box around a surface, if it is seen in a window and keeps off its walls. A first look can miss
/// as much as lies between two planes, so a second one is taken from closer by.
fn enclosed(conditions: &[Condition], window: &Viewport) -> Option<Bounds> {
    let look = |window: &Viewport, margin: f64| {
        let spots: Vec<Spot> = sections(conditions, window, ROUGH).into_iter().flat_map(|line| line.spots).collect();
        let is_inside = !spots.is_empty() && spots.iter().flatten().all(|c| c.abs() < 0.999);
        is_inside.then(|| Viewport::around(&window.hull(&spots), margin, &Rational::new()))
    };
    Some(look(&look(window, 1.8)?, 1.12)?.bounds())
}

/// In the user's coordinates.
fn parameter_lines(coordinates: &[Term; 3], ranges: &[Option<[f64; 2]>; 2]) -> Vec<Vec<Spot>> {
    let mut functions = coordinates.each_ref().map(|term| Function::new(term, &[]));
    let ranges = [0, 1].map(|k| {
        let period = functions.iter().filter_map(|f| f.period([U, V][k])).reduce(f64::max);
        ranges[k].or(period.map(|turn| [0.0, turn])).unwrap_or([-2.0, 2.0])
    });
    let mut lines = Vec::new();
    for (fixed, gap) in (0..2).flat_map(|fixed| (0..=PATCH_GAPS).map(move |gap| (fixed, gap))) {
        let point = |step: u32| {
            let mut shares = [f64::from(step) / f64::from(PATCH_STEPS); 2];
            shares[fixed] = f64::from(gap) / f64::from(PATCH_GAPS);
            let at = [0, 1].map(|k| ([U, V][k], ranges[k][0] + shares[k] * (ranges[k][1] - ranges[k][0])));
            functions.each_mut().map(|f| f.at(&at))
        };
        lines.push((0..=PATCH_STEPS).map(point).collect());
    }
    lines
}

/// The runs of a sampled line between its poles, which show as leaps across the window.
fn unbroken(spots: &[Spot]) -> Vec<Line> {
    let is_outside = |spot: &Spot| spot.iter().any(|c| c.abs() > 1.0);
    let goes_on = |a: &Spot, b: &Spot| is_finite(a) && is_finite(b) && !(is_outside(a) && is_outside(b));
    spots.chunk_by(goes_on).filter(|run| run.len() > 1).map(|run| Line::plain(run.to_vec(), 0)).collect()
}

fn sections(conditions: &[Condition], viewport: &Viewport, grid: Grid) -> Vec<Line> {
    let image = |i: usize| (i, MPoly::var(i).scaled(&viewport.half[i]) + MPoly::constant(&viewport.centre[i]));
    let function = |condition: &Condition| Function::new(condition.term(), &[0, 1, 2].map(image));
    let Some(mut equation) = conditions.iter().find(|condition| condition.is_equation()).map(function) else {
        return Vec::new();
    };
    let mut limits: Vec<Function> =
        conditions.iter().filter(|condition| !condition.is_equation()).map(function).collect();
    let named = |spot: &Spot| [0, 1, 2].map(|i| (i, spot[i]));
    let mut lines = Vec::new();
    for (axis, plane) in (0..3).flat_map(|axis| (0..grid.planes).map(move |plane| (axis, plane))) {
        let height = (2 * plane + 1) as f64 / grid.planes as f64 - 1.0;
        let mut pieces = contour(&mut |spot| equation.numerator_at(&named(spot)), axis, height, grid.cells);
        pieces.retain(|piece| piece.line.spots.iter().all(|spot| limits.iter_mut().all(|f| f.at(&named(spot)) >= 0.0)));
        lines.extend(joined(pieces, |_| true));
    }
    lines
}
