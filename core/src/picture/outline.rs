//! A sweep as the eye sees it: features, and the paths between them. From these come the window
//! that holds every feature, and the places that are too small to see in it.

use rug::Rational;

use super::viewport::{Bounds, Spot, Viewport, distance};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::roots::{dyadic_between, separate};
use crate::graph::{Graph, Partition};
use crate::progress;
use crate::sweep::{Link, Point, Sweep};

/// Features nearer than this, in units of half the window, run together.
const BLUR: f64 = 0.012;

/// A chain of strands, from feature to feature or to infinity.
#[derive(Default)]
struct Path {
    features: Vec<usize>,
    strands: Vec<usize>,
    is_unbounded: bool,
}

/// Everything is known by its vertex in the graph.
pub struct Outline<'a> {
    pub sweep: &'a Sweep,
    pub graph: &'a Graph,
    /// The first vertex of each strip and column, alternately.
    firsts: Vec<usize>,
    /// The point of each vertex but the ends.
    pub points: Vec<&'a Point>,
    /// Marked points, folds, the ends of arcs, and points above one another.
    features: Vec<usize>,
    paths: Vec<Path>,
    /// Whether each vertex is on a path to infinity.
    pub on_tail: Vec<bool>,
}

impl<'a> Outline<'a> {
    pub fn new(sweep: &'a Sweep, graph: &'a Graph) -> Self {
        let (mut firsts, mut points, mut features, mut strands) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (k, strip) in sweep.strips.iter().enumerate() {
            firsts.push(points.len());
            strands.extend(points.len()..points.len() + strip.strands.len());
            points.extend(strip.strands.iter().map(|strand| &strand.at));
            firsts.push(points.len());
            for (i, site) in sweep.columns.get(k).into_iter().flat_map(|column| column.sites.iter().enumerate()) {
                let is_crossing = sweep.columns[k].sites.iter().filter(|other| other.level == site.level).count() > 1;
                let is_marked = site.singular.is_some() || site.is_missing;
                features.extend((is_crossing || is_marked || sweep.arms(k, i) != [1, 1]).then_some(points.len()));
                points.push(&site.at);
            }
        }
        let is_feature = |v: usize| features.binary_search(&v).is_ok();
        let mut sets = Partition::new(graph.vertices.len());
        graph.edges.iter().filter(|edge| !edge.iter().any(|&v| is_feature(v))).for_each(|&[a, b]| sets.join(a, b));
        let labels = sets.labels();
        let mut paths: Vec<Path> = labels.iter().map(|_| Path::default()).collect();
        strands.into_iter().for_each(|v| paths[labels[v]].strands.push(v));
        (points.len()..labels.len()).for_each(|end| paths[labels[end]].is_unbounded = true);
        graph
            .edges
            .iter()
            .filter(|edge| is_feature(edge[1]))
            .for_each(|&[strand, feature]| paths[labels[strand]].features.push(feature));
        let on_tail = labels.iter().map(|&label| paths[label].is_unbounded).collect();
        paths.retain(|path| !path.strands.is_empty());
        Self { sweep, graph, firsts, points, features, paths, on_tail }
    }

    pub fn strand(&self, strip: usize, index: usize) -> usize {
        self.firsts[2 * strip] + index
    }

    pub fn site(&self, column: usize, index: usize) -> usize {
        self.firsts[2 * column + 1] + index
    }

    /// The strip or column of a vertex, counted alternately.
    fn line_of(&self, vertex: usize) -> usize {
        self.firsts.partition_point(|&first| first <= vertex) - 1
    }

    /// A window that holds every feature and bounded path, and part of every other path.
    pub fn window(&self) -> Viewport {
        let least = if self.features.len() < 2 { 2 } else { 0 };
        let margin = if self.graph.vertices.len() > self.points.len() { 1.7 } else { 1.2 };
        let mut bounds = self.bounds(&self.features, &self.paths.iter().collect::<Vec<_>>());
        // Vertical lines and asymptotes, which occur only in the user's own frame.
        for (k, column) in self.sweep.columns.iter().enumerate() {
            let leaves = |side: usize| {
                self.sweep.strips[k + side]
                    .strands
                    .iter()
                    .any(|strand| matches!(strand.links[1 - side], Link::Off { .. }))
            };
            if column.is_covered || leaves(0) || leaves(1) {
                let x = self.interior(k)[1].clone().expect("the strip before a column");
                bounds[0] = if self.paths.is_empty() && k == 0 {
                    (x.clone(), x)
                } else {
                    (x.clone().min(bounds[0].0.clone()), x.max(bounds[0].1.clone()))
                };
            }
        }
        Viewport::around(&bounds, margin, &least.into())
    }

    fn bounds(&self, vertices: &[usize], paths: &[&Path]) -> Bounds {
        let dimension = self.sweep.frame.dimension();
        let extent = |axis: usize| {
            let values = vertices.iter().map(|&v| &self.graph.vertices[v].point[axis]);
            values.clone().max().zip(values.min()).map(|(high, low)| Rational::from(high - low))
        };
        let unit = (0..dimension).filter_map(extent).max().filter(|unit| !unit.is_zero()).unwrap_or(1.into());
        let fine = i64::from(unit.numer().significant_bits()) - i64::from(unit.denom().significant_bits()) - 24;
        let enclose = |point: &Point| -> Bounds {
            let balls = |bits| {
                Some(self.sweep.frame.balls(point, bits))
                    .filter(|balls| balls.iter().all(|b| b.radius_exponent() < fine))
            };
            refine(balls).iter().map(|ball| ball.ends()).collect()
        };
        let mut strips: Vec<usize> =
            paths.iter().flat_map(|path| &path.strands).map(|&v| self.line_of(v) / 2).collect();
        strips.sort_unstable();
        strips.dedup();
        let surveys = progress::map("choosing the window", &strips, |&k| {
            self.survey_xs(k, &unit)
                .iter()
                .map(|x| (self.sweep.trace)(k, &x.clone().into()).iter().map(enclose).collect())
                .collect::<Vec<Vec<Bounds>>>()
        });
        let mut held: Vec<Bounds> = vertices.iter().map(|&v| enclose(self.points[v])).collect();
        let anchor = held.first().cloned().unwrap_or(vec![Default::default(); dimension]);
        for path in paths {
            let samples = path.strands.iter().map(|&v| {
                let k = self.line_of(v) / 2;
                surveys[strips.binary_search(&k).expect("listed")]
                    .iter()
                    .map(|line| &line[v - self.strand(k, 0)])
                    .collect::<Vec<&Bounds>>()
            });
            if !path.is_unbounded {
                held.extend(samples.flatten().cloned());
                continue;
            }
            let samples: Vec<Vec<&Bounds>> = samples.collect();
            let remoteness = |p: &&&Bounds| {
                p.iter().zip(&anchor).map(|(a, b)| Rational::from(&a.0 - &b.0).square()).sum::<Rational>()
            };
            held.extend(
                samples
                    .iter()
                    .flatten()
                    .min_by_key(remoteness)
                    .filter(|_| path.features.is_empty())
                    .map(|&p| p.clone()),
            );
            let turns = |p: &&[&Bounds]| {
                (0..dimension).any(|i| {
                    p[1][i].0 > p[0][i].1.clone().max(p[2][i].1.clone())
                        || p[1][i].1 < p[0][i].0.clone().min(p[2][i].0.clone())
                })
            };
            held.extend(samples.iter().flat_map(|strand| strand.windows(3)).filter(turns).map(|p| p[1].clone()));
        }
        // The inner ends of the enclosures, so that their widths do not count as extent.
        let side = |axis: usize| (held.iter().map(|p| &p[axis].1).min(), held.iter().map(|p| &p[axis].0).max());
        (0..dimension)
            .map(side)
            .map(|(low, high)| (low.cloned().unwrap_or_default(), high.cloned().unwrap_or_default()))
            .collect()
    }

    /// Rationals just inside the edges of a strip, far nearer to them than to its sample.
    pub fn interior(&self, strip: usize) -> [Option<Rational>; 2] {
        let sample = Number::from(self.sweep.strips[strip].x.clone());
        let left = strip
            .checked_sub(1)
            .map(|k| separate(&[self.sweep.columns[k].edges[1].clone(), sample.clone()]).remove(0).1);
        [
            left,
            self.sweep
                .columns
                .get(strip)
                .map(|column| separate(&[sample.clone(), column.edges[0].clone()]).remove(1).0),
        ]
    }

    fn survey_xs(&self, strip: usize, unit: &Rational) -> Vec<Rational> {
        let outward = |from: &Rational, sign: i32| {
            let octaves = if self.features.len() < 2 { -3..6 } else { -3..3 };
            let steps: Vec<Rational> =
                octaves.flat_map(|e: i32| [2, 3].map(|m| ((unit.clone() * m * sign) << (e - 1)) + from)).collect();
            steps
                .windows(2)
                .map(|pair| dyadic_between((&pair[0]).min(&pair[1]), (&pair[0]).max(&pair[1])))
                .collect::<Vec<_>>()
        };
        match self.interior(strip) {
            [Some(low), Some(high)] => {
                let cells = if self.sweep.strips.len() > 12 { 3 } else { 9 };
                let edge = |i: u32| Rational::from(&high - &low) * i / cells + &low;
                (0..cells).map(|i| dyadic_between(&edge(i), &edge(i + 1))).collect()
            }
            [Some(low), None] => outward(&low, 1),
            [None, Some(high)] => outward(&high, -1),
            [None, None] => {
                outward(&0.into(), -1).into_iter().rev().chain([0.into()]).chain(outward(&0.into(), 1)).collect()
            }
        }
    }

    /// The places in a window where separate things run together, each with a window of its own.
    pub fn blurs(&self, viewport: &Viewport) -> Vec<(Spot, Viewport)> {
        let spots =
            progress::map("looking for small features", &self.points, |point| viewport.locate(self.sweep, point));
        let near = |a: usize, b: usize| distance(&spots[a], &spots[b]) < BLUR;
        let is_inside = |v: &usize| spots[*v].iter().all(|c| c.abs() <= 1.0);
        // A strand that passes close by a feature counts too; so do two strands, where there is none.
        let seeds: Vec<usize> =
            if self.features.is_empty() { (0..self.firsts[1]).collect() } else { self.features.clone() };
        let seeds: Vec<usize> = seeds.into_iter().filter(is_inside).collect();
        let mut clusters = Partition::new(self.points.len());
        let mut members = seeds.clone();
        for (i, &a) in seeds.iter().enumerate() {
            let neighbours = [a.wrapping_sub(1), a + 1]
                .into_iter()
                .filter(|&b| b < self.points.len() && self.line_of(b) == self.line_of(a));
            for b in seeds[..i].iter().copied().chain(neighbours).filter(|&b| near(a, b)) {
                clusters.join(a, b);
                members.push(b);
            }
        }
        // So do the two sides of a loop that is too thin to see into.
        let is_beside = |a: &Path, b: &Path| {
            let are_near = |(&a, &b): (&usize, &usize)| a != b && self.line_of(a) == self.line_of(b) && near(a, b);
            a.features.len() == 2
                && a.features == b.features
                && a.strands.len() == b.strands.len()
                && a.strands.iter().zip(&b.strands).all(are_near)
        };
        let is_thin = |path: &Path| self.paths.iter().any(|other| is_beside(path, other));
        self.paths
            .iter()
            .filter(|path| is_thin(path) && path.features.iter().all(is_inside))
            .for_each(|path| clusters.join(path.features[0], path.features[1]));
        members.sort_by_key(|&v| (clusters.find(v), v));
        members.dedup();
        let labels = clusters.labels();
        let magnified = |cluster: &[usize]| {
            let is_short = |path: &&Path| {
                path.features.len() == 2
                    && path.features.iter().all(|v| cluster.contains(v))
                    && (is_thin(path)
                        || path.strands.iter().all(|&v| distance(&spots[v], &spots[cluster[0]]) < 3.0 * BLUR))
            };
            let short: Vec<&Path> = self.paths.iter().filter(is_short).collect();
            let mut joined = Partition::new(self.points.len());
            short.iter().for_each(|path| joined.join(path.features[0], path.features[1]));
            // A tree through at most one singular point looks like what it is.
            let is_tree =
                short.len() + 1 == cluster.len() && cluster.iter().all(|&v| joined.find(v) == joined.find(cluster[0]));
            let is_plain = is_tree && cluster.iter().filter(|&&v| self.graph.vertices[v].singular).count() < 2;
            (!is_plain).then(|| {
                let mut close = Viewport::around(
                    &self.bounds(cluster, &short),
                    if short.is_empty() { 4.0 } else { 2.0 },
                    &Rational::new(),
                );
                if short.is_empty() {
                    // Only a path has a shape that is worth stretching.
                    let longest = close.half.iter().max().expect("an axis").clone();
                    close.half.fill(longest);
                }
                (spots[cluster[0]], close)
            })
        };
        members.chunk_by(|&a, &b| labels[a] == labels[b]).filter_map(magnified).collect()
    }
}
