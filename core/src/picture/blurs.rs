//! The places in a window where separate things run together.

use std::collections::BTreeMap;

use rug::Rational;

use super::outline::{Outline, Path};
use super::viewport::{Lens, Spot, Viewport, distance, span};
use crate::computation::progress;
use crate::sweep::graph::Partition;
use crate::sweep::{Link, Point};

/// Features nearer than this, in units of half the window, run together.
const BLUR: f64 = 0.012;

/// What is nearer than this to a blur lies under its ring, and so belongs in its inset.
const RING: f64 = 0.05;

/// So far from a cusp or a tacnode, its branches are expected to be close.
const FORK: f64 = 0.15;

/// An inset keeps angles unless what it shows is more times longer than wide than this.
const MOST_ELONGATION: u32 = 16;

/// Among more features than this, a strand that passes close by one is no surprise.
const FEW_FEATURES: usize = 100;

/// With more clusters than this a picture is just crowded, and only whole components among them count.
const FEW_CLUSTERS: usize = 12;

/// The most blurs that are returned.
const MOST_BLURS: usize = 24;

/// A feature, or a point of a strand that may be too close to something.
struct Speck<'a> {
    at: &'a Point,
    joint: Option<usize>,
    spot: Spot,
}

struct Inspection<'a, 'b> {
    outline: &'a Outline<'b>,
    lens: Lens,
    /// Those inside the window, by their column and index; strands of the first strip count as a column before all.
    specks: BTreeMap<[usize; 2], Speck<'a>>,
}

impl Outline<'_> {
    /// Each with a window of its own.
    pub fn blurs(&self, viewport: &Viewport) -> Vec<(Spot, Viewport)> {
        let mut inspection =
            Inspection { outline: self, lens: Lens::new(self.sweep, viewport), specks: BTreeMap::new() };
        inspection.find_specks();
        let thin = inspection.thin_paths();
        let mut clusters = inspection.clusters(&thin);
        if clusters.len() > FEW_CLUSTERS {
            let mut sizes: BTreeMap<usize, usize> = BTreeMap::new();
            self.features().for_each(|joint| *sizes.entry(self.joints[joint].component).or_default() += 1);
            clusters.retain(|cluster| {
                let components: Vec<usize> =
                    cluster.iter().filter_map(|own| Some(self.joints[own.joint?].component)).collect();
                components.iter().any(|own| components.iter().filter(|&other| other == own).count() == sizes[own])
            });
        }
        let mut ending: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, path) in self.paths.iter().enumerate().filter(|(_, path)| !path.is_unbounded()) {
            ending.entry(path.features[0].expect("bounded")).or_default().push(index);
        }
        let magnified = |cluster: &Vec<&Speck>| {
            let joints = || cluster.iter().filter_map(|speck| speck.joint);
            let between = joints().filter_map(|joint| ending.get(&joint)).flatten().copied();
            let between = between.filter(|&path| joints().any(|joint| self.paths[path].features[1] == Some(joint)));
            let short =
                between.filter(|path| thin.contains(path) || inspection.stays_near(&self.paths[*path], cluster));
            inspection.magnified(cluster, &short.map(|path| &self.paths[path]).collect::<Vec<_>>())
        };
        clusters.iter().filter_map(magnified).take(MOST_BLURS).collect()
    }
}

impl<'a> Inspection<'a, '_> {
    /// The features, and what is above and below them. Where there is none, the strands of one strip.
    fn find_specks(&mut self) {
        let (outline, sweep) = (self.outline, self.outline.sweep);
        let features = outline.features().map(|joint| (&outline.joints[joint], joint));
        let mut found: Vec<_> =
            features.map(|(own, joint)| ([own.column + 1, own.index], own.at, Some(joint))).collect();
        if found.is_empty() {
            found.extend(
                sweep.strips[0].strands.iter().enumerate().map(|(index, strand)| ([0, index], &*strand.at, None)),
            );
        }
        self.add(&found);
        if self.specks.len() <= FEW_FEATURES {
            let beside =
                self.specks.keys().filter(|key| key[0] > 0).flat_map(|&[k, i]| [[k, i.wrapping_sub(1)], [k, i + 1]]);
            let fresh =
                beside.filter(|key| !self.specks.contains_key(key) && key[1] < sweep.columns[key[0] - 1].sites.len());
            let fresh: Vec<[usize; 2]> = fresh.collect();
            let points = progress::map("looking for small features", &fresh, |&[k, i]| {
                ([k, i], &*sweep.columns[k - 1].sites[i].at, None)
            });
            self.add(&points);
        }
    }

    fn add(&mut self, points: &[([usize; 2], &'a Point, Option<usize>)]) {
        let spots = progress::map("looking for small features", points, |(_, at, _)| self.lens.locate(at));
        let inside = points.iter().zip(spots).filter(|(_, spot)| spot.iter().all(|c| c.abs() <= 1.0));
        self.specks.extend(inside.map(|(&(key, at, joint), spot)| (key, Speck { at, joint, spot })));
    }

    fn key(&self, joint: usize) -> [usize; 2] {
        [self.outline.joints[joint].column + 1, self.outline.joints[joint].index]
    }

    /// The sides of the loops in the window that are too thin to see into.
    fn thin_paths(&self) -> Vec<usize> {
        let mut by_ends: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for (index, path) in self.outline.paths.iter().enumerate() {
            if let [Some(from), Some(to)] = path.features
                && [from, to].iter().all(|&joint| self.specks.contains_key(&self.key(joint)))
            {
                by_ends.entry([from, to]).or_default().push(index);
            }
        }
        let pairs: Vec<&[usize]> = by_ends.values().flat_map(|paths| paths.windows(2)).collect();
        let are_thin = progress::map("looking for small features", &pairs, |pair| self.are_beside(pair[0], pair[1]));
        pairs.into_iter().zip(are_thin).filter(|(_, is_thin)| *is_thin).flat_map(|(pair, _)| pair).copied().collect()
    }

    /// For two paths with the same ends.
    fn are_beside(&self, a: usize, b: usize) -> bool {
        let Outline { sweep, joints, legs, paths, .. } = self.outline;
        let [first, last] = paths[a].features.map(|joint| joints[joint.expect("bounded")].column);
        let spot = |path: usize, strip: usize| {
            let run = paths[path]
                .legs
                .iter()
                .map(|&leg| &legs[leg].run)
                .find(|run| run.strip(1) >= strip)
                .expect("it spans the strip");
            self.lens.locate(&run.strand(sweep, strip).at)
        };
        let mut strips = [4, 2, 6, 1, 7, 3, 5].into_iter().map(|eighths| first + 1 + (last - first) * eighths / 8);
        strips.all(|strip| distance(&spot(a, strip), &spot(b, strip)) < BLUR)
    }

    fn stays_near(&self, path: &Path, cluster: &[&Speck]) -> bool {
        let middle = |leg: usize| self.lens.refined(&mut 0, |bits| self.outline.inner_stretch(leg).enclose(0.5, bits));
        let is_near = |spot: Spot| cluster.iter().any(|speck| distance(&spot, &speck.spot) < 3.0 * BLUR);
        path.legs.iter().all(|&leg| is_near(middle(leg)))
    }

    fn is_marked(&self, speck: &Speck) -> bool {
        speck.joint.is_some_and(|joint| self.outline.joints[joint].mark.is_some())
    }

    /// Whether a feature and the strand through a site of its column both come from a marked point close by.
    fn have_forked(&self, feature: &Speck, [column, index]: [usize; 2]) -> bool {
        let Outline { sweep, legs, paths, .. } = self.outline;
        let strip = column - 1;
        let mut spanning = legs.iter().filter(|leg| (leg.run.strip(0)..=leg.run.strip(1)).contains(&strip));
        let Some(leg) = spanning.find(|leg| leg.run.strand(sweep, strip).links[1] == Link::Site(index)) else {
            return false;
        };
        let ends = paths[leg.path].features.into_iter().flatten().filter_map(|joint| self.specks.get(&self.key(joint)));
        ends.filter(|fork| self.is_marked(fork) && distance(&fork.spot, &feature.spot) < FORK).any(|fork| {
            paths.iter().any(|path| path.features.contains(&fork.joint) && path.features.contains(&feature.joint))
        })
    }

    /// Joins each cluster with the other clusters and the marked points under its ring.
    fn gather(&self, specks: &[&Speck], sets: &mut Partition) {
        let labels: Vec<usize> = (0..specks.len()).map(|speck| sets.find(speck)).collect();
        let is_clustered: Vec<bool> =
            labels.iter().map(|own| labels.iter().filter(|&other| other == own).count() > 1).collect();
        for a in (0..specks.len()).filter(|&a| is_clustered[a]) {
            for b in (0..specks.len()).filter(|&b| is_clustered[b] || self.is_marked(specks[b])) {
                if distance(&specks[a].spot, &specks[b].spot) < RING {
                    sets.join(a, b);
                }
            }
        }
    }

    /// The groups of two or more specks that are chained by nearness, or by thin loops.
    fn clusters(&self, thin: &[usize]) -> Vec<Vec<&Speck<'a>>> {
        let (keys, specks): (Vec<[usize; 2]>, Vec<&Speck>) =
            self.specks.iter().map(|(key, speck)| (*key, speck)).unzip();
        let (mut sets, mut by_x) = (Partition::new(specks.len()), (0..specks.len()).collect::<Vec<usize>>());
        by_x.sort_by(|&a, &b| specks[a].spot[0].total_cmp(&specks[b].spot[0]));
        for (i, &a) in by_x.iter().enumerate() {
            for &b in by_x[i + 1..].iter().take_while(|&&b| specks[b].spot[0] - specks[a].spot[0] < BLUR) {
                let are_neighbours = keys[a][0] == keys[b][0] && keys[a][1].abs_diff(keys[b][1]) == 1;
                let counts = || match [a, b].map(|own| specks[own].joint.is_some() || keys[own][0] == 0) {
                    [true, true] => true,
                    [false, false] => false,
                    [true, false] => are_neighbours && !self.have_forked(specks[a], keys[b]),
                    [false, true] => are_neighbours && !self.have_forked(specks[b], keys[a]),
                };
                if distance(&specks[a].spot, &specks[b].spot) < BLUR && counts() {
                    sets.join(a, b);
                }
            }
        }
        for &path in thin {
            let [a, b] =
                self.outline.paths[path].features.map(|joint| keys.binary_search(&self.key(joint.expect("bounded"))));
            sets.join(a.expect("inside"), b.expect("inside"));
        }
        if specks.len() <= FEW_FEATURES {
            self.gather(&specks, &mut sets);
        }
        let mut clusters: Vec<Vec<&Speck>> = vec![Vec::new(); specks.len()];
        specks.into_iter().zip(sets.labels()).for_each(|(speck, label)| clusters[label].push(speck));
        clusters.retain(|cluster| cluster.len() > 1);
        clusters
    }

    /// `None` for a tree through at most one singular point, which looks like what it is.
    fn magnified(&self, cluster: &[&Speck], short: &[&Path]) -> Option<(Spot, Viewport)> {
        let index =
            |joint: Option<usize>| cluster.iter().position(|speck| speck.joint == joint).expect("in the cluster");
        let mut joined = Partition::new(cluster.len());
        short.iter().for_each(|path| joined.join(index(path.features[0]), index(path.features[1])));
        let is_tree = short.len() + 1 == cluster.len() && joined.labels().iter().all(|&label| label == 0);
        let is_singular = |joint: &usize| {
            let own = &self.outline.joints[*joint];
            self.outline.sweep.columns[own.column].sites[own.index].singular.is_some()
        };
        if is_tree && cluster.iter().filter_map(|speck| speck.joint).filter(is_singular).count() < 2 {
            return None;
        }
        let bounds = self.outline.bounds(&cluster.iter().map(|speck| speck.at).collect::<Vec<_>>(), short);
        let mut close = Viewport::around(&bounds, if short.is_empty() { 4.0 } else { 2.0 }, &Rational::new());
        let longest = close.half.iter().max().expect("an axis").clone();
        // Only a path has a shape that is worth stretching.
        if short.is_empty() || close.half.iter().all(|side| side.clone() * MOST_ELONGATION >= longest) {
            close.half.fill(longest);
        }
        let middle =
            [0, 1, 2].map(|axis| span(cluster.iter().map(|speck| &speck.spot), axis)).map(|[a, b]| (a + b) / 2.0);
        // The middle of a long thin loop may be off the curve.
        Some((if distance(&middle, &cluster[0].spot) < RING { middle } else { cluster[0].spot }, close))
    }
}
