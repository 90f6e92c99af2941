//! The strands of an equation of degree 1 or 2 in y, which a formula encloses far sooner than root isolation.

use std::sync::Arc;

use crate::algebra::bivariate::RealBivariate;
use crate::algebra::number::Number;
use crate::flint::Ball;
use crate::sweep::course::Course;
use crate::sweep::{Point, Strip};

struct Root {
    f: Arc<RealBivariate>,
    is_upper: bool,
    exact: Arc<dyn Course>,
}

impl Course for Root {
    fn point(&self, x: &Number) -> Point {
        self.exact.point(x)
    }

    fn enclose(&self, x: &Ball) -> Vec<Ball> {
        let y = match &self.f.over(x)[..] {
            [c, b] => -(c / b),
            [c, b, a] => {
                let (middle, reach) = (-(b / a), (b * b - (a * c).times_power_of_two(2)).sqrt() / a.abs());
                if self.is_upper { middle + reach } else { middle - reach }.times_power_of_two(-1)
            }
            _ => unreachable!("the degree is 1 or 2"),
        };
        vec![x.clone(), y]
    }
}

/// Gives the strands of `f` their formulas, if it has such a degree.
pub fn solve(f: &Arc<RealBivariate>, strips: &mut [Strip]) {
    for (index, strand) in
        strips.iter_mut().filter(|_| f.degree() <= 2).flat_map(|own| own.strands.iter_mut().enumerate())
    {
        strand.course = Arc::new(Root { f: f.clone(), is_upper: index == 1, exact: strand.course.clone() });
    }
}
