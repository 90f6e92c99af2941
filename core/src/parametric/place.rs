//! A point of the parameter curve, with its image.

use super::function::{Function, Ordinate};
use super::map::Map;
use crate::algebra::lazy::{Ladder, refine};
use crate::algebra::number::{Number, is_plainly_nonzero};
use crate::flint::{Ball, Complex};
use crate::sweep::Point;

#[derive(Clone)]
pub struct Place {
    /// The map in the chart of this place, and its t in that chart.
    chart: Map,
    t: Number,
    s: Ordinate,
    /// `None` for a coordinate with a pole.
    pub image: Vec<Option<Number>>,
}

/// The places over one value of t.
pub struct Places {
    /// One for each sheet, in the order of [`Map::sheets`]; one in all where s is zero.
    pub all: Vec<Place>,
    /// For a real t, whether s is real.
    pub are_real: bool,
}

/// A place whose image is a real point of the curve.
#[derive(Clone)]
pub struct Visit {
    pub piece: usize,
    /// Its parameter; `None` is infinity.
    pub t: Option<Number>,
    /// Its index among the places over that.
    pub index: usize,
    pub place: Place,
    /// If not, it stands for itself and its conjugate.
    pub is_real: bool,
    pub departures: Vec<Departure>,
    /// Whether its parameter is a guard, or infinite.
    pub is_guard: bool,
}

/// An arc that leaves a place.
#[derive(Clone, Copy)]
pub struct Departure {
    pub arc: usize,
    /// The sign of the place's local parameter on the arc.
    pub sign: i8,
}

impl Visit {
    pub fn new(piece: usize, t: Option<Number>, index: usize, place: Place, is_real: bool) -> Self {
        Self { piece, t, index, place, is_real, departures: Vec::new(), is_guard: false }
    }

    pub fn sheet(&self) -> i8 {
        if self.index == 0 { 1 } else { -1 }
    }
}

impl Places {
    /// `None` is t = ∞.
    pub fn over(map: &Map, t: Option<&Number>) -> Self {
        let (chart, t) = t.map_or_else(|| (map.flipped(), rug::Rational::new().into()), |t| (map, t.clone()));
        let place = |s: Ordinate| Place {
            chart: chart.clone(),
            t: t.clone(),
            image: chart.coordinates.iter().map(|f| f.value(&t, &s)).collect(),
            s,
        };
        if chart.is_rational() || chart.p().vanishes_at(&t) {
            return Self { all: vec![place(Ladder::new(|_| Complex::real(&Ball::zero())))], are_real: true };
        }
        // Keep away from the square root's branch cut, across which enclosures would not shrink.
        let square = refine(|bits| Some(chart.p().at_complex(&t.complex(bits))).filter(|square| !square.may_be_zero()));
        let are_real = square.re().middle().sign().is_some_and(|sign| sign.is_ge());
        let sheet = |&sheet: &i8| {
            let (p, t) = (chart.p().clone(), t.clone());
            place(Ladder::new(move |bits| {
                let square = p.at_complex(&t.complex(bits));
                let root = if are_real { square.sqrt() } else { (-square).sqrt().times_i() };
                if sheet > 0 { root } else { -root }
            }))
        };
        Self { all: chart.sheets().iter().map(sheet).collect(), are_real }
    }

    /// The index in `all` of the place on a sheet.
    pub fn index(&self, sheet: i8) -> usize {
        usize::from(sheet < 0).min(self.all.len() - 1)
    }
}

impl Place {
    /// The image, if it is finite.
    pub fn point(&self) -> Option<Point> {
        self.image.iter().cloned().collect()
    }

    /// The derivatives of a finite image, from the first on, with respect to a local parameter.
    pub fn derivatives(&self) -> impl Iterator<Item = Point> + '_ {
        let maps = std::iter::successors(Some(&self.chart), |map| Some(map.velocity()));
        // `successors` runs one step ahead, which is the step wanted.
        maps.map(|map| self.values(map.velocity()))
    }

    fn values(&self, derivative: &Map) -> Point {
        derivative.coordinates.iter().map(|f| f.value(&self.t, &self.s).expect("regular where the image is")).collect()
    }

    /// The derivative of y by x, or its limit; `None` if that is infinite. x must not be constant.
    pub fn slope(&self) -> Option<Number> {
        self.chart.slope().value(&self.t, &self.s)
    }

    /// False if x is plainly not critical at a place with a finite image.
    pub fn may_turn(&self) -> bool {
        self.chart.velocity().coordinates[0].enclose(&self.t.complex(128), || (*self.s.at(128)).clone()).may_be_zero()
    }

    /// For a map that is not constant, some derivative is not zero.
    pub fn tangent(&self) -> Tangent {
        // A coordinate takes no value more often than its degree.
        let most = self.chart.coordinates.iter().map(Function::degree).max().unwrap_or(0);
        let mut map = &self.chart;
        for order in 1..=2 * most {
            map = map.velocity();
            let direction = self.values(map);
            let is_plain = is_plainly_nonzero(|bits| direction.iter().map(|c| c.complex(bits)).collect());
            if is_plain || !map.coordinates.iter().all(|f| f.has_zero(&self.t, &self.s)) {
                return Tangent { order, direction };
            }
        }
        unreachable!("the map is not constant")
    }
}

/// The first derivative of a branch that is not zero.
pub struct Tangent {
    pub order: usize,
    pub direction: Point,
}
