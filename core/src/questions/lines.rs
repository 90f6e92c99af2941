//! The lines that real branches of a plane curve follow: asymptotes and tangents.
//!
//! Each part is laid out alone, which shows the strands of its carrier that are really there.

mod asymptotes;
mod drawn;
mod inflections;

use super::listing::Equality;
use crate::algebra::number::{Number, same_point};
use crate::algebra::polynomials::{U, V, X, Y};
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::formula::{Formula, Real};
use crate::part::layout::{Layout, Location};
use crate::part::meet::all_vanish;
use crate::part::{self, Part};
use crate::sweep::Point;
use crate::term::Term;
use asymptotes::Asymptotes;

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
                let Some(directions) = directions_at(part, &at) else { continue };
                is_on_curve = true;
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

/// Those of the half-branches of a part that leave a point. `None` if it neither has nor reaches the point.
fn directions_at(part: Part, at: &Point) -> Option<Vec<Point>> {
    if !all_vanish(&[part.equation(&part.field())], &part.field(), at) {
        return None;
    }
    let layout = Layout::new(2, &[&[part]], std::slice::from_ref(at));
    let Location::Site(id) = layout.locate(at) else { unreachable!("a marked point of a carrier is a site") };
    let directions = layout.directions(id);
    (!directions.is_empty() || !layout.held([id]).is_empty()).then_some(directions)
}

/// Distinct lines.
#[derive(Default)]
struct Lines {
    /// The coefficients of each.
    lines: Vec<Point>,
}

impl Lines {
    fn add(&mut self, point: &[Number], direction: &[Number]) {
        let mut span = Span::new(&RealField::default());
        [X, Y, U, V].into_iter().zip(point.iter().chain(direction)).for_each(|(var, c)| span.add(var, c));
        let [x, y, dx, dy] = [X, Y, U, V].map(MPoly::var);
        let all = [dy.clone(), -&dx, dx * y - dy * x];
        let first = if span.element(&all[0]).is_zero() { &all[1] } else { &all[0] };
        let scaled = |c: &MPoly| span.field.number(&span.ratio(c, first).expect("a direction is not zero"));
        let line: Point = all.iter().map(scaled).collect();
        if !self.has(&line) {
            self.lines.push(line);
        }
    }

    fn has(&self, line: &Point) -> bool {
        self.lines.iter().any(|known| same_point(known, line))
    }

    /// Those with a = 1 first, by falling b, and then by rising c.
    fn finish(mut self) -> Vec<Line> {
        self.lines.sort_by(|a, b| Equality::Exact.order(&b[..2], &a[..2]).then_with(|| a[2].compare(&b[2])));
        let shown = |line: &Point| [0, 1, 2].map(|k| Real::algebraic(&line[k], &Formula::plain(["a", "b", "c"][k])));
        self.lines.iter().map(|line| Line { coefficients: shown(line) }).collect()
    }
}
