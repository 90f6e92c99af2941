//! A point of the parameter curve, with its image.

use super::function::Ordinate;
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
        if chart.is_rational() || t.is_root_of(chart.p()) {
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
        maps.map(|map| {
            map.velocity()
                .coordinates
                .iter()
                .map(|f| f.value(&self.t, &self.s).expect("regular where the image is"))
                .collect()
        })
    }

    /// False if x is plainly not critical at a place with a finite image.
    pub fn may_turn(&self) -> bool {
        self.chart.velocity().coordinates[0].enclose(&self.t.complex(128), || (*self.s.at(128)).clone()).may_be_zero()
    }

    /// The order of the branch, and its tangent: the first derivative that is not zero.
    pub fn tangent(&self) -> (usize, Point) {
        let is_nonzero = |v: &Point| {
            is_plainly_nonzero(|bits| v.iter().map(|c| c.complex(bits)).collect()) || !v.iter().all(Number::is_zero)
        };
        (1..).zip(self.derivatives()).find(|(_, v)| is_nonzero(v)).expect("the map is not constant")
    }
}
