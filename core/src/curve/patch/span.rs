//! Short arcs of the curve of parameters, and the points of their images over a given x.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::jet::{Grid, Jet, LevelSet, Pair, cross, hull, size};
use super::surface_map::{DENOMINATOR, SurfaceMap};
use crate::algebra::lazy::{Ladder, Memo, once, refine_from};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::samples::{dyadic_between, separate};
use crate::algebra::side::Side;
use crate::flint::{Ball, Complex, MPoly};
use crate::sweep::{Point, Sweep};

/// The precision of the tests on spans. Where it is not enough, the general method takes over.
pub const BITS: u32 = 128;

/// If more spans than this may hold one x, halving them tells no more at that precision.
const MOST_SPANS: usize = 4;

/// The curve of parameters, and the map into one frame of space.
pub struct Track {
    /// Its strands are monotone in both parameters, and in the first two coordinates of the image.
    pub sweep: Sweep,
    pub map: Arc<SurfaceMap>,
    f: MPoly,
    curve: Grid,
    forms: Vec<Grid>,
    shadows: Memo<usize, MPoly>,
}

/// Parameters with their image.
#[derive(Clone)]
pub struct Station {
    pub at: Point,
    pub image: Point,
}

/// Part of one strand. As that is monotone, the boxes of the ends hold it.
pub struct Span {
    strip: usize,
    strand: usize,
    /// Ascending in the first parameter.
    pub ends: [Station; 2],
    /// Whether x rises with that.
    pub is_rising: bool,
    /// The box of its parameters.
    pub cell: Pair,
    /// The box of its projection.
    pub bounds: Pair,
    pub depth: u32,
    halves: OnceLock<[Arc<Span>; 2]>,
    heading: OnceLock<Pair>,
}

pub fn balls(point: &[Number], bits: u32) -> Pair {
    [point[0].ball(bits), point[1].ball(bits)]
}

impl Span {
    /// A whole strand, on which x is not constant.
    pub fn new(strip: usize, strand: usize, ends: [Station; 2]) -> Self {
        let is_rising = ends[0].image[X].compare_distinct(&ends[1].image[X]).is_lt();
        let cell = hull(&balls(&ends[0].at, BITS), &balls(&ends[1].at, BITS));
        let bounds = hull(&balls(&ends[0].image, BITS), &balls(&ends[1].image, BITS));
        let (halves, heading) = Default::default();
        Self { strip, strand, ends, is_rising, cell, bounds, depth: 0, halves, heading }
    }

    /// As they lie in the image.
    pub fn end(&self, side: Side) -> &Station {
        &self.ends[if self.is_rising { side } else { side.opposite() }]
    }

    pub fn x(&self, side: Side) -> &Number {
        &self.end(side).image[X]
    }

    /// It is divided a little off its middle, where a symmetric curve would have a crossing.
    pub fn halves(&self, track: &Track) -> &[Arc<Self>; 2] {
        once(&self.halves, || {
            let boxes = separate(&self.ends.each_ref().map(|end| end.at[X].clone()));
            let ((_, low), (high, _)) = (&boxes[0], &boxes[1]);
            let width = Rational::from(high - low);
            let [from, to] = [486, 487].map(|share| width.clone() * share / 1000 + low);
            let at = track.sweep.trace(self.strip, &dyadic_between(&from, &to).into()).swap_remove(self.strand);
            let middle = track.station(at);
            [[self.ends[0].clone(), middle.clone()], [middle, self.ends[1].clone()]]
                .map(|ends| Arc::new(Self { depth: self.depth + 1, ..Self::new(self.strip, self.strand, ends) }))
        })
    }

    /// Holds a multiple of each tangent of its projection.
    pub fn heading(&self, track: &Track) -> &Pair {
        once(&self.heading, || track.heading(&self.cell, Y, BITS))
    }

    fn may_reach(&self, x: &Ball, bits: u32) -> bool {
        let is_past = || x.is_below(&self.x(Side::Left).ball(bits)) || self.x(Side::Right).ball(bits).is_below(x);
        self.bounds[X].overlaps(x) && !is_past()
    }

    fn cell_at(&self, bits: u32) -> Pair {
        if bits <= BITS {
            self.cell.clone()
        } else {
            hull(&balls(&self.ends[0].at, bits), &balls(&self.ends[1].at, bits))
        }
    }
}

impl Track {
    /// `f` and the map are in the frame of the sweep.
    pub fn new(sweep: Sweep, f: &MPoly, map: Arc<SurfaceMap>) -> Self {
        let forms = map.forms.iter().map(|form| Grid::new(form, &map.field)).collect();
        Self { sweep, f: f.clone(), curve: Grid::new(f, &map.field), forms, map, shadows: Memo::default() }
    }

    pub fn station(&self, at: Point) -> Station {
        Station { image: self.map.image(&at), at }
    }

    /// The gradients of x and of another coordinate, each times the square of the denominator. They are
    /// unbounded if that may vanish.
    fn gradients(&self, cell: &Pair, axis: usize, bits: u32) -> [Pair; 2] {
        let bottom = self.forms[DENOMINATOR].jet(cell, bits);
        let gradient = |top: Jet| {
            [0, 1].map(|var| match bottom.range.may_be_zero() {
                true => Ball::unbounded(),
                false => &top.gradient[var] * &bottom.range - &top.range * &bottom.gradient[var],
            })
        };
        [X, axis].map(|axis| gradient(self.forms[axis].jet(cell, bits)))
    }

    /// Whether the projection is shown to be one to one on a box. By the mean value theorem for each
    /// coordinate, it is if every matrix with its rows in the two enclosures is regular.
    pub fn is_injective(&self, cell: &Pair) -> bool {
        let [dx, dy] = self.gradients(cell, Y, BITS);
        !cross(&dx, &dy).may_be_zero()
    }

    /// The tangents of the image of the curve in a box, in x and one other coordinate.
    pub fn heading(&self, cell: &Pair, axis: usize, bits: u32) -> Pair {
        let normal = self.curve.jet(cell, bits).gradient;
        self.gradients(cell, axis, bits).map(|gradient| cross(&gradient, &normal))
    }

    /// The parameters of the one point over `x` of spans that join to an arc on which x is monotone.
    /// Each round halves the spans, so the boxes converge even where Newton's method does not apply.
    pub fn locate(&self, spans: &[Arc<Span>], x: &Ball, bits: u32) -> Pair {
        let mut spans: Vec<Arc<Span>> = spans.iter().filter(|span| span.may_reach(x, bits)).cloned().collect();
        let mut rounds = 0;
        loop {
            let cells = spans.iter().map(|span| span.cell_at(bits));
            let cell = cells.reduce(|a, b| hull(&a, &b)).expect("the arc has a point over x");
            if let Some(narrow) = self.contract(cell.clone(), x, bits) {
                return narrow;
            }
            if rounds == bits / 2 || spans.len() > MOST_SPANS {
                return cell;
            }
            let halves = spans.iter().flat_map(|span| span.halves(self));
            spans = halves.filter(|span| span.may_reach(x, bits)).cloned().collect();
            rounds += 1;
        }
    }

    /// Newton's method on boxes, as long as they shrink. `None` if they stay wide.
    fn contract(&self, mut cell: Pair, x: &Ball, bits: u32) -> Option<Pair> {
        let over_x =
            LevelSet { curve: &self.curve, numerator: &self.forms[X], denominator: &self.forms[DENOMINATOR], value: x };
        let precision = i64::from(bits);
        while size(&cell) > 16 - precision {
            match over_x.newton_step(&cell, bits) {
                Some(next) if size(&next) < size(&cell) => cell = next,
                _ => break,
            }
        }
        (size(&cell) < -precision / 2).then_some(cell)
    }

    /// One coordinate of the image of a box.
    pub fn value(&self, cell: &Pair, axis: usize, bits: u32) -> Ball {
        self.forms[axis].jet(cell, bits).range / self.forms[DENOMINATOR].jet(cell, bits).range
    }

    /// The equation of the projection to x and another coordinate, which is written y. It is costly, and
    /// wanted only for exact coordinates.
    pub fn shadow(&self, axis: usize) -> MPoly {
        self.shadows.get(&axis, || self.map.shadow(&self.f, axis))
    }

    /// For a coordinate of the points over `x`. No component lies in a plane x = c, so it is not zero.
    pub fn annihilator_over(&self, x: &Number, axis: usize) -> Annihilator {
        Annihilator::new(&self.shadow(axis).resultant(&MPoly::from_poly(x.minimal().poly(), X), X).to_poly(Y))
    }

    /// The point over `x` of an arc, as for [`Self::locate`].
    pub fn point(self: &Arc<Self>, spans: &Arc<[Arc<Span>]>, x: &Number) -> Point {
        let (track, spans, at) = (self.clone(), spans.clone(), x.clone());
        let y_and_z = Ladder::new(move |bits| refine_from(bits, |bits| track.y_and_z(&spans, &at.ball(bits), bits)));
        let coordinate = |axis: usize| {
            let (track, y_and_z, x) = (self.clone(), y_and_z.clone(), x.clone());
            let enclose = move |bits| Complex::real(&y_and_z.at(bits)[axis - Y]);
            Number::algebraic(enclose, move || track.annihilator_over(&x, axis))
        };
        vec![x.clone(), coordinate(Y), coordinate(Z)]
    }

    /// `None` if the denominator may vanish at this precision.
    fn y_and_z(&self, spans: &[Arc<Span>], x: &Ball, bits: u32) -> Option<Pair> {
        let cell = self.locate(spans, x, bits);
        let values = [Y, Z].map(|axis| self.value(&cell, axis, bits));
        values.iter().all(Ball::is_finite).then_some(values)
    }
}
