//! Lifting the sweep of one member's first projection into space (Cheng et al. 2024, Sections 3.3 and 3.4).
//!
//! The second projection gives the candidates for the height y + z of each point, and the [`Sieve`] picks
//! the true ones. A strand ends in the point that both of its projections run into.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::Rational;

use super::shadow::member::Member;
use super::sieve::{Sieve, Witnesses};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::fibre::{Fibre, origin_over, roots_over, simple_roots_over};
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::{Lazy, Memo};
use crate::algebra::number::{Number, Origin};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Poly;
use crate::plane::analysis::{Analysis, Line};
use crate::plane::connect::Fences;
use crate::plane::projection::Projection;
use crate::sweep::{Describe, Link, Local, Point, Site, strip_beside};

/// The sweep of one member.
pub struct Lifted {
    pub lifter: Arc<Lifter>,
    /// Over its critical x, ascending.
    pub slices: Vec<Slice>,
    /// How many strands there are left of them all.
    pub first_strands: usize,
}

/// The points of a member over one x.
#[derive(Clone)]
pub struct Slice {
    pub x: Number,
    /// All the real points of the first projection, ascending. The level of a site is an index into them.
    pub ys: Vec<Number>,
    pub sites: Vec<Site>,
    /// The site in which each strand on the left ends, and each on the right.
    pub ends: [Vec<usize>; 2],
}

/// Finds the points of a member over any x.
pub struct Lifter {
    degree: usize,
    /// The two projections.
    pub first: Arc<RealBivariate>,
    second: Arc<RealBivariate>,
    witnesses: Arc<Witnesses>,
}

/// A real point of the curve over a critical line, by the indices of its roots in the two projections.
struct KeyPoint {
    level: usize,
    height: usize,
    is_singular: bool,
}

/// `None` if the view does not suit, as far as `most_bits` of precision show.
///
/// A general frame suits. Its first projection adds only transversal double points, none under a
/// singular point. Over each of the finitely many critical x, all but finitely many slopes
/// of the second projection then keep the points of the curve apart.
pub fn lift(member: &Arc<Member>, most_bits: u32) -> Option<Lifted> {
    let analysis = Analysis::new(Projection::new(&member.shadows[0], &RealField::default(), &[]));
    let (lifter, tables) = (Lifter::new(member), Memo::default());
    let indices: Vec<usize> = (0..analysis.lines.len()).collect();
    // One line that fails decides the matter, and failing takes all of the precision.
    let has_failed = AtomicBool::new(false);
    let slices = progress::map("lifting the critical lines", &indices, |&k| {
        if has_failed.load(Relaxed) {
            return None;
        }
        let line = &analysis.lines[k];
        let samples = Side::BOTH.map(|side| &analysis.samples[strip_beside(k, side)]);
        let slice = lifter.critical_slice(line, &lifter.second_fibre(line, &tables), samples, most_bits);
        has_failed.fetch_or(slice.is_none(), Relaxed);
        slice
    });
    let slices = slices.into_iter().collect::<Option<_>>()?;
    Some(Lifted { lifter, slices, first_strands: analysis.strands[0].len() })
}

impl Lifter {
    fn new(member: &Arc<Member>) -> Arc<Self> {
        let [first, second] = member.shadows.each_ref().map(|f| Arc::new(Bivariate::from_mpoly(f, X, Y).real()));
        Arc::new(Self { degree: member.degree(), first, second, witnesses: Witnesses::new(member) })
    }

    /// The `count` points over an x inside a strip, each found only when it is looked at. The projection
    /// is smooth there, and birational, so each of its points has exactly one above it.
    pub fn points(&self, x: &Number, count: usize) -> Vec<Point> {
        if let (Some(at), 1) = (x.exact(), self.degree) {
            return vec![vec![x.clone(), only_root(&self.first, at), only_root(&self.second, at)]];
        }
        let fibre = Arc::new(PlainFibre {
            ys: lazy_roots(&self.first, x, simple_roots_over),
            heights: lazy_roots(&self.second, x, roots_over),
            sieve: Sieve::new(&self.witnesses, x),
        });
        let (y_origin, height_origin) = (origin_over(&self.first, x), origin_over(&self.second, x));
        let mut points = Vec::with_capacity(count);
        for strand in 0..count {
            let (for_y, for_height) = (fibre.clone(), fibre.clone());
            let y = deferred(&y_origin, move || for_y.y(strand).clone());
            let height = deferred(&height_origin, move || for_height.height(strand).clone());
            points.push(vec![x.clone(), y, height]);
        }
        points
    }

    /// Over an x inside a strip with `count` strands.
    pub fn passing_slice(&self, x: &Number, count: usize) -> Slice {
        let points = self.points(x, count);
        Slice {
            x: x.clone(),
            ys: points.iter().map(|at| at[Y].clone()).collect(),
            sites: points.into_iter().enumerate().map(|(level, at)| Site::new(at, level, None)).collect(),
            ends: [(0..count).collect(), (0..count).collect()],
        }
    }

    /// That of the second projection over a critical line of the first. The roots of one factor of the
    /// resultant share one of the `tables`.
    fn second_fibre(&self, line: &Line, tables: &Memo<Poly, Arc<GcdTable>>) -> Fibre {
        // A simple root of the resultant is a fold of the curve, and so of every projection.
        let least_degree = usize::from(line.multiplicity == 1);
        let table = tables.get(line.factor.poly(), || {
            Arc::new(GcdTable::new(&line.factor, &self.second, &self.second.dy(), least_degree))
        });
        Fibre::new(&self.second, &table, &line.fibre.x)
    }

    /// `samples` lie in the strips beside the line.
    fn critical_slice(&self, line: &Line, second: &Fibre, samples: [&Rational; 2], most_bits: u32) -> Option<Slice> {
        let points = self.key_points(line, second, most_bits)?;
        let ends = Side::BOTH.map(|side| self.connect(&points, &line.links[side], second, samples[side]));
        let (x, ys) = (&line.fibre.x, line.fibre.ys());
        let mut sites = Vec::new();
        for KeyPoint { level, height, is_singular } in points {
            let singular: Option<Describe> = if is_singular { Some(Arc::new(Local::default)) } else { None };
            let at = vec![x.clone(), ys[level].clone(), second.roots[height].y.clone()];
            sites.push(Site::new(at, level, singular));
        }
        Some(Slice { x: x.clone(), ys, sites, ends })
    }

    /// Ascending in y, and then in height. `None` if the two projections do not show which they are, or
    /// which of them are singular.
    ///
    /// A point is smooth if one of its projections is. And a smooth point stays smooth in one of two
    /// projections that map it one to one.
    fn key_points(&self, line: &Line, second: &Fibre, most_bits: u32) -> Option<Vec<KeyPoint>> {
        let (sieve, heights) = (Sieve::new(&self.witnesses, &line.fibre.x), second.ys());
        let mut points = Vec::new();
        for (level, below) in line.fibre.roots.iter().enumerate() {
            if !line.singular[level] {
                points.push(KeyPoint { level, height: sieve.only_height(&below.y, &heights), is_singular: false });
                continue;
            }
            for height in sieve.heights_above(below, second, most_bits)? {
                let multiplicity = second.roots[height].multiplicity;
                let is_singular = multiplicity > 1 && second.vanishes(&self.second.dx(), height);
                let shares_its_y = multiplicity < below.multiplicity;
                if is_singular && shares_its_y {
                    return None;
                }
                points.push(KeyPoint { level, height, is_singular });
            }
        }
        Some(points)
    }

    /// The key point in which each strand ends, on the side of their line that is `toward` a sample. `links`
    /// says where the strands go in the first projection. The second is asked only if that leaves a choice.
    fn connect(&self, points: &[KeyPoint], links: &[Link], second: &Fibre, toward: &Rational) -> Vec<usize> {
        let has_choice = points.windows(2).any(|pair| pair[0].level == pair[1].level);
        let second_links = has_choice.then(|| self.second_links(second, toward, links.len()));
        let ends_in = |strand: usize, point: &KeyPoint| {
            links[strand] == Link::Site(point.level)
                && second_links.as_ref().is_none_or(|links| links[strand] == Link::Site(point.height))
        };
        let mut ends = Vec::new();
        for strand in 0..links.len() {
            let end = points.iter().position(|point| ends_in(strand, point));
            ends.push(end.expect("a strand is bounded, so it ends in a real point of the curve"));
        }
        ends
    }

    /// The height that each of the `count` strands beside a line tends to.
    fn second_links(&self, second: &Fibre, toward: &Rational, count: usize) -> Vec<Link> {
        let fences = Fences::new(&self.second, second, toward);
        self.points(&fences.x.clone().into(), count).iter().map(|point| fences.link(&point[2])).collect()
    }
}

/// What the points over one x inside a strip share.
struct PlainFibre {
    ys: Lazy<Vec<Number>>,
    heights: Lazy<Vec<Number>>,
    sieve: Sieve,
}

impl PlainFibre {
    fn y(&self, strand: usize) -> &Number {
        &self.ys.get()[strand]
    }

    fn height(&self, strand: usize) -> &Number {
        let heights = self.heights.get();
        &heights[self.sieve.only_height(self.y(strand), heights)]
    }
}

fn lazy_roots(
    f: &Arc<RealBivariate>,
    x: &Number,
    find: fn(&Arc<RealBivariate>, &Number) -> Vec<Number>,
) -> Lazy<Vec<Number>> {
    let (f, x) = (f.clone(), x.clone());
    Lazy::new(move || find(&f, &x))
}

/// An algebraic number that is not looked for until something is asked of it.
fn deferred(origin: &Origin, find: impl Fn() -> Number + Send + Sync + 'static) -> Number {
    let number = Arc::new(Lazy::new(find));
    let enclosed = number.clone();
    Number::derived(move |bits| enclosed.get().complex(bits), move || number.get().annihilator(), origin.clone())
}

/// The root of a polynomial over Q that has degree 1 in y.
fn only_root(f: &RealBivariate, x: &Rational) -> Number {
    let coefficient = |power: usize| f.coefficients()[power].rational().expect("shadows are over Q").value(x);
    (-coefficient(0) / coefficient(1)).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, number, xyz};
    use crate::flint::MPoly;
    use crate::space::shadow::Source;
    use crate::space::shadow::member::Framed;

    fn lifted(equations: &[MPoly]) -> Lifted {
        let part = Framed(Source::Equations(equations.to_vec()));
        lift(&Arc::new(Member::group(vec![part]).unwrap().remove(0)), 1024).unwrap()
    }

    fn singular(slice: &Slice) -> Vec<bool> {
        slice.sites.iter().map(|site| site.singular.is_some()).collect()
    }

    #[test]
    fn skew_lines_pass_each_other_over_the_node_of_their_shadow() {
        // The line y = x at z = 1 is the lower one on the left, and y = -x at z = -1 on the right.
        let [x, y, z] = xyz();
        let Lifted { lifter, slices, .. } = lifted(&[z.pow(2) - int(1), y - x * z]);
        let [slice] = &slices[..] else { panic!("the shadow has one critical line") };
        assert_eq!(slice.sites.iter().map(|site| integers(&site.at)).collect::<Vec<_>>(), [[0, 0, -1], [0, 0, 1]]);
        assert_eq!(singular(slice), [false, false]);
        assert_eq!(slice.ends, [[1, 0], [0, 1]]);
        let points = lifter.points(&number(3), 2);
        assert_eq!([integers(&points[0]), integers(&points[1])], [[3, -3, -4], [3, 3, 4]]);
    }

    #[test]
    fn lines_that_meet_have_a_singular_point() {
        let [x, y, z] = xyz();
        let slices = lifted(&[&z - &y, y.pow(2) - x.pow(2)]).slices;
        assert_eq!(singular(&slices[0]), [true]);
        assert_eq!(slices[0].ends, [[0, 0], [0, 0]]);
    }

    #[test]
    fn a_smooth_point_stays_smooth_over_a_cusp() {
        // The twisted cubic (t^2, t^3, t), seen along its tangent at the origin.
        let [x, y, z] = xyz();
        let slices = lifted(&[z.pow(2) - &x, y - x * z]).slices;
        assert_eq!(singular(&slices[0]), [false]);
        assert_eq!(slices[0].ends, [vec![], vec![0, 0]]);
    }
}
