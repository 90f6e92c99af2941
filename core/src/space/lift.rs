//! Lifting the sweep of one member's first projection into space.
//!
//! A point of the curve is a pair: a root y of the first projection, and a root of the second over
//! the same x, which serves as its height. Further projections rule out the false pairs by
//! enclosures. What is left is true if it is the only candidate, or if multiplicities add up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::Rational;

use super::shadow::{Member, Witness};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::fibre::{Fibre, origin_over, roots_over, simple_roots_over};
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::{Ladder, Lazy, Memo, precisions, survivor};
use crate::algebra::number::{Number, Origin, PATIENCE};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::search::Search;
use crate::computation::progress;
use crate::flint::{Ball, Complex, Poly};
use crate::plane::analysis::{Analysis, Line, Projection};
use crate::plane::connect;
use crate::sweep::{Link, Local, Point, Site};

/// The sweep of one member.
pub struct Lifted {
    pub lifter: Arc<Lifter>,
    /// Over its critical x, ascending.
    pub slices: Vec<Slice>,
    /// How many strands there are before, between and after them.
    pub counts: Vec<usize>,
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

pub struct Lifter {
    member: Arc<Member>,
    pub first: Arc<RealBivariate>,
    second: Arc<RealBivariate>,
    witnesses: Memo<usize, Option<Arc<Witness>>>,
}

/// The further projections over one x: the slope of each, and its coefficients.
struct Sieve(Ladder<Vec<(Ball, Vec<Ball>)>>);

impl Sieve {
    fn passes(&self, y: &Number, height: &Number, bits: u32) -> bool {
        let (y, height) = (y.ball(bits), height.ball(bits));
        self.0.at(bits).iter().all(|(slope, f)| (&y + slope * (&height - &y)).horner(f).may_be_zero())
    }

    fn passes_complex(&self, y: &Number, height: &Complex, bits: u32) -> bool {
        let y = y.complex(bits);
        self.0.at(bits).iter().all(|(slope, f)| (&y + Complex::real(slope) * (height - &y)).horner(f).may_be_zero())
    }

    /// Which height belongs to a y that has exactly one point above it.
    fn only(&self, y: &Number, heights: &[Number]) -> usize {
        survivor(heights.len(), |j, bits| self.passes(y, &heights[j], bits))
    }
}

/// What the points over one x inside a strip share.
struct Over {
    ys: Lazy<Vec<Number>>,
    heights: Lazy<Vec<Number>>,
    sieve: Sieve,
}

impl Over {
    fn height(&self, strand: usize) -> Number {
        let heights = self.heights.get();
        heights[self.sieve.only(&self.ys.get()[strand], heights)].clone()
    }
}

/// `None` if the view does not suit, as far as `most_bits` of precision show.
///
/// A general frame suits. Its first projection adds only transversal double points, none under a
/// singular point. Over each of the finitely many critical x, all but finitely many slopes
/// of the second projection then keep the points of the curve apart.
pub fn lift(member: &Arc<Member>, most_bits: u32) -> Option<Lifted> {
    let analysis = Analysis::new(Projection::new(&member.shadows[0], &RealField::default(), &[]));
    let [first, second] = member.shadows.each_ref().map(|f| Arc::new(Bivariate::from_mpoly(f, X, Y).real()));
    let lifter = Arc::new(Lifter { member: member.clone(), first, second, witnesses: Memo::default() });
    let tables: Memo<Poly, Arc<GcdTable>> = Memo::default();
    let indices: Vec<usize> = (0..analysis.lines.len()).collect();
    let lift = |k: usize| {
        let line = &analysis.lines[k];
        // A simple root of the resultant is a fold of the curve, and so of every projection.
        let least = usize::from(line.multiplicity == 1);
        let table = tables.get(line.factor.poly(), || {
            Arc::new(GcdTable::new(&line.factor, &lifter.second, &lifter.second.dy(), least))
        });
        let heights = Fibre::new(&lifter.second, &table, &line.fibre.x);
        lifter.critical_slice(line, &heights, &analysis.samples[k..k + 2], most_bits)
    };
    // One line that fails decides the matter, and failing takes all of the precision.
    let has_failed = AtomicBool::new(false);
    let slices = progress::map("lifting the critical lines", &indices, |&k| {
        let slice = if has_failed.load(Relaxed) { None } else { lift(k) };
        has_failed.fetch_or(slice.is_none(), Relaxed);
        slice
    });
    let slices = slices.into_iter().collect::<Option<_>>()?;
    Some(Lifted { lifter, slices, counts: analysis.strands.iter().map(Vec::len).collect() })
}

/// An algebraic number that is not looked for until something is asked of it.
fn deferred(origin: &Origin, find: impl Fn() -> Number + Send + Sync + 'static) -> Number {
    let number = Arc::new(Lazy::new(find));
    let own = number.clone();
    Number::derived(move |bits| own.get().complex(bits), move || number.get().annihilator(), origin.clone())
}

/// The root of a polynomial over Q that has degree 1 in y.
fn only_root(f: &RealBivariate, x: &Rational) -> Number {
    let [constant, slope] = [0, 1].map(|power| f.coefficients()[power].rational().expect("it is over Q").value(x));
    (-constant / slope).into()
}

impl Lifter {
    fn sieve(self: &Arc<Self>, x: &Number) -> Sieve {
        let (own, x) = (self.clone(), x.clone());
        Sieve(Ladder::new(move |bits| {
            let over =
                |witness: &Arc<Witness>| (Ball::rational(&witness.slope, bits), witness.shadow.over(&x.ball(bits)));
            own.witnesses(bits).iter().map(over).collect()
        }))
    }

    /// More witnesses as the precision rises, up to a number that rules out every false pair.
    ///
    /// A false pair is a point off the curve. It shares its projection with each of the n points of
    /// the curve over its x for one slope at most, and 0 and 1 are two of those. So of any n - 1
    /// further slopes, one rules it out.
    fn witnesses(&self, bits: u32) -> Vec<Arc<Witness>> {
        let enough = self.member.degree().saturating_sub(1);
        let wanted = ((bits / (2 * PATIENCE)) as usize).min(enough).max(1);
        let indices = Search::new("further projection of the curve", wanted + self.member.most_unfit_slopes(), 0..);
        let witness = |index| self.witnesses.get(&index, || self.member.witness(index).map(Arc::new));
        indices.filter_map(witness).take(wanted).collect()
    }

    /// The `count` points over an x inside a strip, each found only when it is looked at. The projection
    /// is smooth there, and birational, so each of its points has exactly one above it.
    pub fn points(self: &Arc<Self>, x: &Number, count: usize) -> Vec<Point> {
        if let (Some(at), 1) = (x.exact(), self.member.degree()) {
            return vec![vec![x.clone(), only_root(&self.first, at), only_root(&self.second, at)]];
        }
        let roots = |f: &Arc<RealBivariate>, find: fn(&Arc<RealBivariate>, &Number) -> Vec<Number>| {
            let (f, x) = (f.clone(), x.clone());
            Lazy::new(move || find(&f, &x))
        };
        let over = Arc::new(Over {
            ys: roots(&self.first, simple_roots_over),
            heights: roots(&self.second, roots_over),
            sieve: self.sieve(x),
        });
        let origins = [&self.first, &self.second].map(|f| origin_over(f, x));
        let point = |strand: usize| {
            let (below, above) = (over.clone(), over.clone());
            let y = deferred(&origins[0], move || below.ys.get()[strand].clone());
            vec![x.clone(), y, deferred(&origins[1], move || above.height(strand))]
        };
        (0..count).map(point).collect()
    }

    /// Over an x inside a strip with `count` strands.
    pub fn passing_slice(self: &Arc<Self>, x: &Number, count: usize) -> Slice {
        let points = self.points(x, count);
        Slice {
            x: x.clone(),
            ys: points.iter().map(|at| at[1].clone()).collect(),
            sites: points.into_iter().enumerate().map(|(level, at)| Site::new(at, level, None)).collect(),
            ends: [(0..count).collect(), (0..count).collect()],
        }
    }

    fn critical_slice(
        self: &Arc<Self>,
        line: &Line,
        second: &Fibre,
        samples: &[Rational],
        most_bits: u32,
    ) -> Option<Slice> {
        let x = &line.fibre.x;
        let (sieve, heights) = (self.sieve(x), second.roots.iter().map(|root| root.0.clone()).collect::<Vec<_>>());
        let (mut sites, mut pairs) = (Vec::new(), Vec::new());
        for (level, (y, multiplicity)) in line.fibre.roots.iter().enumerate() {
            let above = if line.singular[level] {
                heights_above(&sieve, y, *multiplicity, second, most_bits)?
            } else {
                vec![sieve.only(y, &heights)]
            };
            for j in above {
                // A smooth point stays smooth in one of two projections that map it one to one.
                let singular = line.singular[level] && second.roots[j].1 > 1 && second.vanishes(&self.second.dx(), j);
                if singular && second.roots[j].1 < *multiplicity {
                    return None;
                }
                pairs.push((level, j));
                sites.push(Site::new(
                    vec![x.clone(), y.clone(), heights[j].clone()],
                    level,
                    singular.then(|| Arc::new(Local::default) as _),
                ));
            }
        }
        let ends = [0, 1].map(|side| {
            let crossing = pairs.windows(2).any(|pair| pair[0].0 == pair[1].0);
            let limits = crossing.then(|| self.limits(second, &samples[side], line.links[side].len()));
            let site = |(strand, link): (usize, &Link)| {
                let fits = |&(level, j): &(usize, usize)| {
                    *link == Link::Site(level) && limits.as_ref().is_none_or(|l| l[strand] == Link::Site(j))
                };
                pairs.iter().position(fits).expect("a strand ends in a point of the curve")
            };
            line.links[side].iter().enumerate().map(site).collect()
        });
        Some(Slice { x: x.clone(), ys: line.fibre.roots.iter().map(|root| root.0.clone()).collect(), sites, ends })
    }

    /// The height that each strand beside a line tends to.
    fn limits(self: &Arc<Self>, second: &Fibre, toward: &Rational, count: usize) -> Vec<Link> {
        let fences = connect::fences(&self.second, second, toward);
        self.points(&fences.x.clone().into(), count).iter().map(|point| fences.link(&point[2])).collect()
    }
}

/// The real heights over a singular point of the projection. The true heights, complex ones too,
/// have multiplicities that add up to at least that of y. If those of the candidates add up to
/// exactly that, all are true, and no other point of the curve has one of them.
fn heights_above(sieve: &Sieve, y: &Number, multiplicity: usize, second: &Fibre, most_bits: u32) -> Option<Vec<usize>> {
    precisions().take_while(|&bits| bits <= most_bits).find_map(|bits| {
        let real: Vec<usize> = (0..second.roots.len()).filter(|&j| sieve.passes(y, &second.roots[j].0, bits)).collect();
        let total: usize = real.iter().map(|&j| second.roots[j].1).sum();
        let missing = multiplicity.checked_sub(total)?;
        let mut complex = nonreal_roots(second, bits)?;
        complex.retain(|root| sieve.passes_complex(y, root, bits));
        let all_simple = complex.iter().all(|root| !root.horner(&second.repeated.coefficients.at(bits)).may_be_zero());
        (all_simple && complex.len() == missing).then_some(real)
    })
}

/// Enclosures of the distinct roots that are not real. `None` if this precision does not isolate them.
fn nonreal_roots(fibre: &Fibre, bits: u32) -> Option<Vec<Complex>> {
    let count = fibre.distinct.degree - fibre.roots.len();
    if count == 0 {
        return Some(Vec::new());
    }
    let mut roots = Complex::roots(&fibre.distinct.coefficients.at(bits), bits)?;
    roots.retain(|root| !root.im().may_be_zero());
    (roots.len() == count).then_some(roots)
}
