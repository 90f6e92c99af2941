//! A point of the parameter curve, with its image.

use super::function::{Function, Ordinate};
use super::map::Map;
use super::sheet::{Direction, Sheet};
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
    pub sheet: Sheet,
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
    /// The way in which the place's local parameter moves into the arc.
    pub direction: Direction,
}

impl Visit {
    /// Of a real place that no arc is known to leave.
    pub fn new(piece: usize, t: Option<Number>, place: Place) -> Self {
        Self { piece, t, place, is_real: true, departures: Vec::new(), is_guard: false }
    }

    pub fn sheet(&self) -> Sheet {
        self.place.sheet
    }

    /// Whether its t is finite and real, although its s may not be.
    pub fn has_real_parameter(&self) -> bool {
        self.t.as_ref().is_some_and(|t| self.is_real || t.complex(64).im().sign().is_some_and(|sign| sign.is_eq()))
    }

    pub fn is_end_of(&self, arc: usize) -> bool {
        self.departures.iter().any(|departure| departure.arc == arc)
    }
}

impl Places {
    /// `None` is t = ∞.
    pub fn over(map: &Map, t: Option<&Number>) -> Self {
        let (chart, t) = match t {
            Some(t) => (map, t.clone()),
            None => (map.flipped(), rug::Rational::new().into()),
        };
        if chart.is_rational() || chart.p().vanishes_at(&t) {
            let s = Ladder::new(|_| Complex::real(&Ball::zero()));
            return Self { all: vec![Place::in_chart(chart, &t, s, Sheet::Upper)], are_real: true };
        }
        // Keep away from the square root's branch cut, across which enclosures would not shrink.
        let square = refine(|bits| Some(chart.p().at_complex(&t.complex(bits))).filter(|square| !square.may_be_zero()));
        let are_real = square.re().middle().sign().is_some_and(|sign| sign.is_ge());
        let ordinate = |sheet: Sheet| {
            let (p, t) = (chart.p().clone(), t.clone());
            Ladder::new(move |bits| {
                let square = p.at_complex(&t.complex(bits));
                let root = if are_real { square.sqrt() } else { (-square).sqrt().times_i() };
                if sheet == Sheet::Upper { root } else { -root }
            })
        };
        Self { all: Sheet::BOTH.map(|sheet| Place::in_chart(chart, &t, ordinate(sheet), sheet)).into(), are_real }
    }

    /// The index in `all` of the place on a sheet.
    pub fn index(&self, sheet: Sheet) -> usize {
        (sheet as usize).min(self.all.len() - 1)
    }

    pub fn on(&self, sheet: Sheet) -> &Place {
        &self.all[self.index(sheet)]
    }

    /// For a real t, the finite images of the real places.
    pub fn real_points(&self) -> Vec<Point> {
        if self.are_real { self.all.iter().filter_map(Place::point).collect() } else { Vec::new() }
    }
}

impl Place {
    /// The place on one sheet over t. `None` is t = ∞.
    pub fn new(map: &Map, t: Option<&Number>, sheet: Sheet) -> Self {
        let mut places = Places::over(map, t);
        places.all.swap_remove(places.index(sheet))
    }

    fn in_chart(chart: &Map, t: &Number, s: Ordinate, sheet: Sheet) -> Self {
        let image = chart.coordinates.iter().map(|f| f.value(t, &s)).collect();
        Self { chart: chart.clone(), t: t.clone(), s, sheet, image }
    }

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
        let value =
            |f: &Function| f.value(&self.t, &self.s).expect("a derivative has a pole only where its function has");
        derivative.coordinates.iter().map(value).collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::algebra::number::same_point;
    use crate::parametric::tests::{point, polynomial_map, unit_circle, weierstrass_cubic};

    #[test]
    fn the_limit_at_infinity_is_a_place_like_any() {
        assert!(same_point(&Place::new(&unit_circle(), None, Sheet::Upper).point().unwrap(), &point(&[-1, 0])));
    }

    #[test]
    fn the_sign_of_p_decides_what_lies_over_a_parameter() {
        // t³ - t is 0 at 1, 6 at 2, and -6 at -2.
        let [ramified, real, imaginary] = [1, 2, -2].map(|t| Places::over(&weierstrass_cubic(), Some(&number(t))));
        assert!(ramified.all.len() == 1 && ramified.are_real);
        assert!(real.all.len() == 2 && real.are_real);
        assert!(real.on(Sheet::Lower).point().unwrap()[1].compare(&number(0)).is_lt());
        assert!(imaginary.all.len() == 2 && !imaginary.are_real);
    }

    #[test]
    fn a_ramified_place_is_smooth_and_a_cusp_has_order_two() {
        let ramified = Place::new(&weierstrass_cubic(), Some(&number(1)), Sheet::Upper).tangent();
        assert!(ramified.order == 1 && same_point(&ramified.direction, &point(&[0, 1])));
        let cusp = Place::new(&polynomial_map(&[&[0, 0, 1], &[0, 0, 0, 1]]), Some(&number(0)), Sheet::Upper).tangent();
        assert!(cusp.order == 2 && same_point(&cusp.direction, &point(&[2, 0])));
    }
}
