//! The lines that real branches of a plane curve follow: asymptotes and tangents.
//!
//! Each part is laid out alone, which shows the strands of its carrier that are really there.

mod drawn;
mod inflections;

use rug::Rational;

use super::intersection::in_order;
use crate::algebra::lazy::refine;
use crate::algebra::number::{Number, same_point};
use crate::algebra::polynomials::{U, V, W, X, Y};
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::{samples_around, separate};
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::Curve;
use crate::flint::{Ball, MPoly};
use crate::notation::formula::{Formula, Real};
use crate::part::layout::{Layout, Location};
use crate::part::meet::all_vanish;
use crate::part::{self, Part};
use crate::sweep::Point;
use crate::term::Term;

/// A real line in the plane.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// The a, b and c of ax + by + c = 0. The first that is not zero is 1.
    pub coefficients: [Real; 3],
}

impl Curve {
    /// The lines that real branches of a plane curve follow to infinity. A line is its own asymptote.
    ///
    /// ```
    /// use curvetop_core::{Curve, Expr, Var};
    /// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
    /// let folium = Curve::implicit(&[x.pow(3) + y.pow(3) - Expr::from(3) * x * y])?;
    /// assert_eq!(folium.asymptotes()?[0].coefficients.each_ref().map(|c| c.approx), [1.0; 3]);
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn asymptotes(&self) -> Result<Vec<Line>> {
        self.require_plane("asymptotes")?;
        attempt(|| Ok(Asymptotes::of(&self.parts).all.finish()))
    }

    /// The tangents of the real branches of a plane curve that reach a point, from one side or both. An
    /// isolated point has none, and a point off the curve is an error.
    pub fn tangents(&self, point: &[Term]) -> Result<Vec<Line>> {
        self.require_plane("tangents")?;
        let [x, y] = point else {
            return undefined(format!("a point of a plane curve has two coordinates, not {}", point.len()));
        };
        attempt(|| {
            let at: Point = Term::values(&[x, y])?.iter().map(RealPoly::number).collect();
            let (mut lines, mut is_on_curve) = (Lines::default(), false);
            for part in part::tidied(&self.parts) {
                if !all_vanish(&[part.equation(&part.field())], &part.field(), &at) {
                    continue;
                }
                let layout = Layout::new(2, &[&[part]], std::slice::from_ref(&at));
                let Location::Site(id) = layout.locate(&at) else {
                    unreachable!("a marked point of a carrier is a site")
                };
                let directions = layout.directions(id);
                is_on_curve = is_on_curve || !directions.is_empty() || !layout.held([id]).is_empty();
                directions.iter().for_each(|direction| lines.add(&at, direction));
            }
            if !is_on_curve {
                let is_rounded = x.is_rounded() || y.is_rounded() || !self.notes().is_empty();
                let caveat = if is_rounded { ", once the numbers that are not algebraic are rounded" } else { "" };
                return undefined(format!("the point ({x}, {y}) is not on the curve{caveat}"));
            }
            Ok(lines.finish())
        })
    }

    fn require_plane(&self, sought: &str) -> Result<()> {
        if self.dimension != 2 {
            return undefined(format!("{sought} are found only for plane curves, and this is a space curve"));
        }
        Ok(())
    }
}

/// False only to save time: for an image that has no real pole, or only ranges that miss its poles.
fn may_be_unbounded(part: &Part) -> bool {
    let Some(image) = part.birational().filter(|image| image.map.is_rational()) else { return true };
    let mut poles: Vec<Option<Number>> =
        image.map.coordinates.iter().flat_map(|f| f.a.real_roots()).map(Some).collect();
    poles.extend(image.map.coordinates.iter().any(|f| f.b.degree() > f.a.degree()).then_some(None));
    poles.iter().any(|t| image.covers.iter().any(|cover| cover.may_approach(t.as_ref())))
}

/// The terms of highest degree, at x = 1 and y = w.
fn slope_equation(f: &MPoly) -> MPoly {
    f.substitute(&[(Y, MPoly::var(W) * MPoly::var(X))]).leading_in(X)
}

#[derive(Default)]
struct Asymptotes {
    all: Lines,
    /// Those that lie in a carrier.
    contained: Lines,
}

impl Asymptotes {
    fn of(parts: &[Part]) -> Self {
        let mut found = Self::default();
        for part in part::tidied(parts).iter().filter(|part| may_be_unbounded(part)) {
            found.add(&Layout::new(2, &[std::slice::from_ref(part)], &[]));
        }
        found
    }

    /// In the frame of a layout no asymptote is vertical, so its slope is a root of the terms of
    /// highest degree.
    fn add(&mut self, layout: &Layout) {
        let ((f, field), frame) = (layout.equation(), &layout.sweep().frame);
        let outermost = [(0, -1), (layout.sweep().columns.len(), 1)];
        if outermost.iter().all(|&(strip, _)| layout.strands(strip).is_empty()) {
            return;
        }
        for slope in RealPoly::from_mpoly(&slope_equation(&f), W, field).real_roots() {
            let pencil = Parallels::new(&f, field, &slope);
            for intercept in outermost.iter().flat_map(|&(strip, sign)| pencil.followed(layout, strip, sign)) {
                let start = [Rational::new().into(), intercept];
                let (point, direction) =
                    (frame.numbers(&start), frame.numbers(&[Rational::from(1).into(), slope.clone()]));
                self.all.add(&point, &direction);
                if all_vanish(&pencil.coefficients, &pencil.field, &start) {
                    self.contained.add(&point, &direction);
                }
            }
        }
    }
}

/// Distinct lines, by their coefficients.
#[derive(Default)]
struct Lines(Vec<Point>);

impl Lines {
    fn add(&mut self, point: &[Number], direction: &[Number]) {
        let mut span = Span::new(&RealField::default());
        [X, Y, U, V].into_iter().zip(point.iter().chain(direction)).for_each(|(var, c)| span.add(var, c));
        let [x, y, dx, dy] = [X, Y, U, V].map(MPoly::var);
        let all = [dy.clone(), -&dx, dx * y - dy * x];
        let first = &all[usize::from(span.element(&all[0]).is_zero())];
        let scaled = |c: &MPoly| span.field.number(&span.ratio(c, first).expect("a direction is not zero"));
        let line: Point = all.iter().map(scaled).collect();
        if !self.has(&line) {
            self.0.push(line);
        }
    }

    fn has(&self, line: &Point) -> bool {
        self.0.iter().any(|known| same_point(known, line))
    }

    /// Those with a = 1 first, by falling b, and then by rising c.
    fn finish(mut self) -> Vec<Line> {
        self.0.sort_by(|a, b| in_order(&b[..2], &a[..2], true).then_with(|| a[2].compare(&b[2])));
        let shown = |line: &Point| [0, 1, 2].map(|k| Real::algebraic(&line[k], &Formula::plain(["a", "b", "c"][k])));
        self.0.iter().map(|line| Line { coefficients: shown(line) }).collect()
    }
}

/// The lines y = slope * x + c of one slope.
///
/// If y - slope * x is bounded along a strand, it tends to a root of the equation's leading coefficient
/// in x. The lines between those roots miss the curve far out, so they fence the strands in.
struct Parallels {
    slope: Number,
    /// The roots, ascending.
    intercepts: Vec<Number>,
    fences: Vec<Rational>,
    /// No fence meets the curve where |x| is this or more.
    reach: Rational,
    /// Of the powers of x in the equation along such a line, with y for its c.
    coefficients: Vec<MPoly>,
    field: RealField,
}

impl Parallels {
    fn new(f: &MPoly, field: &RealField, slope: &Number) -> Self {
        let mut span = Span::new(field);
        span.add(W, slope);
        let tilted = span.evaluate(&f.substitute(&[(Y, MPoly::var(W) * MPoly::var(X) + MPoly::var(Y))]));
        let intercepts = RealPoly::from_mpoly(&tilted.leading_in(X), Y, &span.field).real_roots();
        let fences = samples_around(&separate(&intercepts));
        let bound = |c: &Rational| root_bound(&RealPoly::from_mpoly(&tilted.with_value(Y, c), X, &span.field));
        let reach = fences.iter().map(bound).max().unwrap_or_default();
        Self {
            slope: slope.clone(),
            intercepts,
            fences,
            reach,
            coefficients: tilted.coefficients(X),
            field: span.field,
        }
    }

    /// The c of each line that a strand of an outermost strip follows, as x goes to infinity with this sign.
    fn followed(&self, layout: &Layout, strip: usize, sign: i32) -> Vec<Number> {
        let sweep = layout.sweep();
        let x = (sweep.strips[strip].x.clone().abs() + &self.reach).ceil() * sign;
        let (points, mut found) = (sweep.trace(strip, &x.clone().into()), Vec::new());
        for strand in layout.strands(strip) {
            let height = |bits| points[strand][1].ball(bits) - self.slope.ball(bits) * Ball::rational(&x, bits);
            let is_above = |c: &Rational| refine(|bits| (height(bits) - Ball::rational(c, bits)).sign()).is_gt();
            let below = self.fences.partition_point(is_above);
            if below > 0 && below < self.fences.len() {
                found.push(self.intercepts[below - 1].clone());
            }
        }
        found
    }
}

/// Cauchy's: every root of a non-zero polynomial is smaller in size.
fn root_bound(f: &RealPoly) -> Rational {
    refine(|bits| {
        let balls = f.balls(bits);
        let sum = balls.iter().fold(Ball::zero(), |sum, c| sum + c.abs()) / balls[f.degree()].abs();
        sum.is_finite().then(|| sum.ends().1 + 1u32)
    })
}
