//! Lifting the sweep of the first projection into space.
//!
//! A point of the curve is a pair: a root y of the first projection, and a root of the second over
//! the same x, which serves as its height. Further projections rule out the false pairs by
//! enclosures. What is left is true if it is the only candidate, or if multiplicities add up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::Rational;

use super::lone;
use super::shadow::{View, Witness};
use crate::algebra::bivariate::{Bivariate, RealBivariate};
use crate::algebra::fibre::{Fibre, roots_over, simple_roots_over};
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::{Ladder, Memo, precisions, survivor};
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_field::RealField;
use crate::algebra::roots::real_roots;
use crate::algebra::search::Search;
use crate::flint::{Ball, Complex, Poly};
use crate::plane::analysis::{Analysis, Line, Projection};
use crate::plane::connect;
use crate::progress;
use crate::sweep::{self, Column, Link, Local, Point, Shape, Site, Sweep};

struct Lifter {
    view: View,
    /// The two projections of each part.
    parts: Vec<[Arc<RealBivariate>; 2]>,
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

/// `None` if the view does not suit, as far as `most_bits` of precision show.
///
/// A general frame suits. Its first projection adds only transversal double points, none under a
/// singular or lone point. Over each of the finitely many critical x, all but finitely many slopes
/// of the second projection then keep the points of the curve apart.
pub fn sweep(view: View, most_bits: u32) -> Option<Sweep> {
    let orbits = lone::orbits(&view, |field| !real_roots(&field.0).is_empty())?;
    let lone_xs: Vec<Poly> = orbits.iter().map(|orbit| orbit.field.0.clone()).collect();
    let analysis = Analysis::new(Projection::new(&view.shadows[0], &RealField::default(), &lone_xs));
    let (frame, second) =
        (view.frame.clone().sheared(2, 1, 1), Arc::new(Bivariate::from_mpoly(&view.shadows[1], X, Y).real()));
    let parts = view
        .part_shadows
        .iter()
        .map(|pair| pair.each_ref().map(|f| Arc::new(Bivariate::from_mpoly(f, X, Y).real())))
        .collect();
    let lifter = Arc::new(Lifter { view, parts, second, witnesses: Memo::default() });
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
        let (mut column, mut links) = lifter.column(line, &heights, &analysis.samples[k..k + 2], most_bits)?;
        for orbit in orbits.iter().filter(|orbit| line.fibre.x.is_root_of(&orbit.field.0)) {
            let [y, height] = [orbit.y.clone(), &orbit.y + &orbit.z].map(|c| orbit.field.embed(&c, &line.fibre.x));
            insert_isolated(&mut column, &mut links, vec![line.fibre.x.clone(), y, height])?;
        }
        Some((column, links))
    };
    // One line that fails decides the matter, and failing takes all of the precision.
    let has_failed = AtomicBool::new(false);
    let lifted = progress::map("lifting the critical lines", &indices, |&k| {
        let lifted = if has_failed.load(Relaxed) { None } else { lift(k) };
        has_failed.fetch_or(lifted.is_none(), Relaxed);
        lifted
    });
    let (columns, links): (Vec<Column>, Vec<[Vec<Link>; 2]>) =
        lifted.into_iter().collect::<Option<Vec<_>>>()?.into_iter().unzip();
    let points = progress::map("lifting the strips", &analysis.samples, |x| lifter.points(&x.clone().into()));
    let strips = sweep::strips(&analysis.samples, points, |k, side| links[k][side].clone());
    let shadows = lifter.view.shadows.to_vec();
    Some(Sweep { shadows, ..Sweep::new(frame, columns, strips, Arc::new(move |_, x| lifter.points(x))) })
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
        let enough = self.view.degree().saturating_sub(1);
        let wanted = ((bits / (2 * PATIENCE)) as usize).min(enough).max(1);
        let indices = Search::new("further projection of the curve", wanted + self.view.most_unfit_slopes(), 0..);
        let witness = |index| self.witnesses.get(&index, || self.view.witness(index).map(Arc::new));
        indices.filter_map(witness).take(wanted).collect()
    }

    /// The points over an x inside a strip. The projection is smooth there, and birational, so each
    /// of its points has exactly one above it.
    fn points(self: &Arc<Self>, x: &Number) -> Vec<Point> {
        let (sieve, mut points) = (self.sieve(x), Vec::<Point>::new());
        for [first, second] in &self.parts {
            let (ys, heights) = (simple_roots_over(first, x), roots_over(second, x));
            points.extend(ys.iter().map(|y| vec![x.clone(), y.clone(), heights[sieve.only(y, &heights)].clone()]));
        }
        points.sort_by(|a, b| a[1].compare_distinct(&b[1]));
        points
    }

    fn column(
        self: &Arc<Self>,
        line: &Line,
        second: &Fibre,
        samples: &[Rational],
        most_bits: u32,
    ) -> Option<(Column, [Vec<Link>; 2])> {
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
        let links = [0, 1].map(|side| {
            let crossing = pairs.windows(2).any(|pair| pair[0].0 == pair[1].0);
            let limits = crossing.then(|| self.limits(second, &samples[side]));
            let site = |(strand, link): (usize, &Link)| {
                let fits = |&(level, j): &(usize, usize)| {
                    *link == Link::Site(level) && limits.as_ref().is_none_or(|l| l[strand] == Link::Site(j))
                };
                Link::Site(pairs.iter().position(fits).expect("a strand ends in a point of the curve"))
            };
            line.links[side].iter().enumerate().map(site).collect()
        });
        Some((Column { edges: [x.clone(), x.clone()], sites, is_covered: false }, links))
    }

    /// The height that each strand beside a line tends to.
    fn limits(self: &Arc<Self>, second: &Fibre, toward: &Rational) -> Vec<Link> {
        let fences = connect::fences(&self.second, second, toward);
        self.points(&fences.x.clone().into()).iter().map(|point| fences.link(&point[2])).collect()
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

/// `None` if the point shares its y with another.
fn insert_isolated(column: &mut Column, links: &mut [Vec<Link>; 2], at: Point) -> Option<()> {
    let index = column.sites.binary_search_by(|site| site.at[1].compare(&at[1])).err()?;
    let level = column.sites.iter().map(|site| site.level + 1).max().unwrap_or(0);
    let describe = || Local { shape: Some(Shape::Lone), ..Local::default() };
    column.sites.insert(index, Site::new(at, level, Some(Arc::new(describe))));
    for link in links.iter_mut().flatten() {
        if let Link::Site(site) = link {
            *site += usize::from(*site >= index);
        }
    }
    Some(())
}
