//! The places in a window where separate things run together.

use std::collections::BTreeMap;

use rug::Rational;

use super::outline::{Outline, Path};
use super::viewport::{Lens, Spot, Viewport, distance, is_visible, span};
use crate::algebra::side::Side;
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

/// Such a place, with a window of its own.
pub struct Blur {
    pub spot: Spot,
    pub window: Viewport,
}

/// A site, or a strand of the first strip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    /// `None` for the first strip.
    column: Option<usize>,
    index: usize,
}

impl Key {
    fn is_next_to(self, other: Self) -> bool {
        self.column == other.column && self.index.abs_diff(other.index) == 1
    }
}

/// A feature, or a point of a strand that may be too close to something.
struct Speck<'a> {
    key: Key,
    at: &'a Point,
    joint: Option<usize>,
    spot: Spot,
}

impl Speck<'_> {
    /// Whether it was taken only for being above or below a feature.
    fn is_bystander(&self) -> bool {
        self.joint.is_none() && self.key.column.is_some()
    }
}

struct Inspection<'a, 'b> {
    outline: &'a Outline<'b>,
    lens: Lens,
    /// Those inside the window.
    specks: BTreeMap<Key, Speck<'a>>,
}

impl Outline<'_> {
    pub fn blurs(&self, viewport: &Viewport) -> Vec<Blur> {
        let mut inspection =
            Inspection { outline: self, lens: Lens::new(self.sweep, viewport), specks: BTreeMap::new() };
        inspection.find_specks();
        let thin = inspection.thin_paths();
        let mut clusters = inspection.clusters(&thin);
        if clusters.len() > FEW_CLUSTERS {
            self.keep_whole_components(&mut clusters);
        }
        let between = self.bounded_paths();
        let magnified = |cluster: &Vec<&Speck>| {
            let inner = paths_within(cluster, &between).into_iter();
            let short = inner.filter(|path| thin.contains(path) || inspection.stays_near(&self.paths[*path], cluster));
            inspection.magnified(cluster, &short.map(|path| &self.paths[path]).collect::<Vec<_>>())
        };
        clusters.iter().filter_map(magnified).take(MOST_BLURS).collect()
    }

    /// Keeps the clusters that hold all the features of some component.
    fn keep_whole_components(&self, clusters: &mut Vec<Vec<&Speck>>) {
        let sizes = self.count_by_component(self.features());
        clusters.retain(|cluster| {
            let counts = self.count_by_component(cluster.iter().filter_map(|speck| speck.joint));
            counts.iter().any(|(component, count)| *count == sizes[component])
        });
    }

    fn count_by_component(&self, joints: impl Iterator<Item = usize>) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        for joint in joints {
            *counts.entry(self.joints[joint].component).or_default() += 1;
        }
        counts
    }

    fn bounded_paths(&self) -> PathsByEnds {
        let mut by_ends = PathsByEnds::new();
        for (index, path) in self.paths.iter().enumerate() {
            if let [Some(left), Some(right)] = path.features {
                by_ends.entry([left, right]).or_default().push(index);
            }
        }
        by_ends
    }
}

/// The bounded paths, by the features at their left and right end.
type PathsByEnds = BTreeMap<[usize; 2], Vec<usize>>;

/// Those with both ends in a cluster.
fn paths_within(cluster: &[&Speck], paths: &PathsByEnds) -> Vec<usize> {
    let joints = || cluster.iter().filter_map(|speck| speck.joint);
    let mut found = Vec::new();
    for (&[_, right], between) in joints().flat_map(|left| paths.range([left, 0]..[left + 1, 0])) {
        if joints().any(|joint| joint == right) {
            found.extend(between);
        }
    }
    found
}

/// The features at the two ends of a path that has both.
fn ends(path: &Path) -> [usize; 2] {
    path.features.map(|joint| joint.expect("the path is bounded"))
}

impl<'a> Inspection<'a, '_> {
    /// The features, and what is above and below them. Where there is none, the strands of one strip.
    fn find_specks(&mut self) {
        let sweep = self.outline.sweep;
        let mut first: Vec<(Key, Option<usize>)> =
            self.outline.features().map(|joint| (self.key(joint), Some(joint))).collect();
        if first.is_empty() {
            first.extend((0..sweep.strips[0].strands.len()).map(|index| (Key { column: None, index }, None)));
        }
        self.add(&first);
        if self.specks.len() > FEW_FEATURES {
            return;
        }
        let mut beside = Vec::new();
        for &Key { column, index } in self.specks.keys() {
            let sites = column.map_or(0, |k| sweep.columns[k].sites.len());
            let keys = (index.saturating_sub(1)..sites.min(index + 2)).map(|index| Key { column, index });
            beside.extend(keys.filter(|key| !self.specks.contains_key(key)).map(|key| (key, None)));
        }
        self.add(&beside);
    }

    /// Adds those that are in the window. Each key comes with its joint, if it is a feature.
    fn add(&mut self, keys: &[(Key, Option<usize>)]) {
        let sweep = self.outline.sweep;
        let specks = progress::map("looking for small features", keys, |&(key, joint)| {
            let at: &'a Point = match key.column {
                Some(column) => &sweep.columns[column].sites[key.index].at,
                None => &sweep.strips[0].strands[key.index].at,
            };
            Speck { key, at, joint, spot: self.lens.locate(at) }
        });
        self.specks.extend(specks.into_iter().filter(|speck| is_visible(&speck.spot)).map(|speck| (speck.key, speck)));
    }

    fn key(&self, joint: usize) -> Key {
        let joint = &self.outline.joints[joint];
        Key { column: Some(joint.column), index: joint.index }
    }

    /// The sides of the loops in the window that are too thin to see into.
    fn thin_paths(&self) -> Vec<usize> {
        let mut by_ends = self.outline.bounded_paths();
        by_ends.retain(|ends, _| ends.iter().all(|&joint| self.specks.contains_key(&self.key(joint))));
        let pairs: Vec<&[usize]> = by_ends.values().flat_map(|paths| paths.windows(2)).collect();
        let are_thin = progress::map("looking for small features", &pairs, |pair| self.are_beside(pair[0], pair[1]));
        pairs.into_iter().zip(are_thin).filter(|(_, is_thin)| *is_thin).flat_map(|(pair, _)| pair).copied().collect()
    }

    /// For two paths with the same ends.
    fn are_beside(&self, a: usize, b: usize) -> bool {
        let Outline { sweep, joints, legs, paths, .. } = self.outline;
        let [first, last] = ends(&paths[a]).map(|joint| joints[joint].column);
        let spot = |path: usize, strip: usize| {
            let run = paths[path]
                .legs
                .iter()
                .map(|&leg| &legs[leg].run)
                .find(|run| run.strip(Side::Right) >= strip)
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
    fn have_forked(&self, feature: &Speck, Key { column, index }: Key) -> bool {
        let Outline { sweep, legs, paths, .. } = self.outline;
        // The strip on the left of a column has its number.
        let Some(strip) = column else { return false };
        let mut spanning =
            legs.iter().filter(|leg| (leg.run.strip(Side::Left)..=leg.run.strip(Side::Right)).contains(&strip));
        let Some(leg) = spanning.find(|leg| leg.run.strand(sweep, strip).links[Side::Right] == Link::Site(index))
        else {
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
            labels.iter().map(|label| labels.iter().filter(|&other| other == label).count() > 1).collect();
        for a in (0..specks.len()).filter(|&a| is_clustered[a]) {
            for b in (0..specks.len()).filter(|&b| is_clustered[b] || self.is_marked(specks[b])) {
                if distance(&specks[a].spot, &specks[b].spot) < RING {
                    sets.join(a, b);
                }
            }
        }
    }

    /// A bystander counts only against its own feature, and not if the two have just forked.
    fn run_together(&self, a: &Speck, b: &Speck) -> bool {
        distance(&a.spot, &b.spot) < BLUR
            && match (a.is_bystander(), b.is_bystander()) {
                (false, false) => true,
                (true, true) => false,
                (false, true) => a.key.is_next_to(b.key) && !self.have_forked(a, b.key),
                (true, false) => a.key.is_next_to(b.key) && !self.have_forked(b, a.key),
            }
    }

    /// The groups of two or more specks that are chained by nearness, or by thin loops.
    fn clusters(&self, thin: &[usize]) -> Vec<Vec<&Speck<'a>>> {
        let specks: Vec<&Speck> = self.specks.values().collect();
        let mut sets = Partition::new(specks.len());
        let mut by_x: Vec<usize> = (0..specks.len()).collect();
        by_x.sort_by(|&a, &b| specks[a].spot[0].total_cmp(&specks[b].spot[0]));
        for (i, &a) in by_x.iter().enumerate() {
            for &b in by_x[i + 1..].iter().take_while(|&&b| specks[b].spot[0] - specks[a].spot[0] < BLUR) {
                if self.run_together(specks[a], specks[b]) {
                    sets.join(a, b);
                }
            }
        }
        for &path in thin {
            let [a, b] = ends(&self.outline.paths[path]).map(|joint| {
                specks
                    .binary_search_by_key(&self.key(joint), |speck| speck.key)
                    .expect("a thin loop ends in the window")
            });
            sets.join(a, b);
        }
        if specks.len() <= FEW_FEATURES {
            self.gather(&specks, &mut sets);
        }
        let mut clusters: Vec<Vec<&Speck>> = vec![Vec::new(); specks.len()];
        specks.into_iter().zip(sets.labels()).for_each(|(speck, label)| clusters[label].push(speck));
        clusters.retain(|cluster| cluster.len() > 1);
        clusters
    }

    /// Whether a cluster with its short paths is a tree through at most one singular point, which looks like what it is.
    fn is_harmless(&self, cluster: &[&Speck], short: &[&Path]) -> bool {
        let mut joined = Partition::new(cluster.len());
        for path in short {
            let [a, b] = path.features.map(|joint| {
                cluster.iter().position(|speck| speck.joint == joint).expect("a short path ends in its cluster")
            });
            joined.join(a, b);
        }
        let is_tree = short.len() + 1 == cluster.len() && joined.labels().iter().all(|&label| label == 0);
        let Outline { sweep, joints, .. } = self.outline;
        let features = cluster.iter().filter_map(|speck| Some(&joints[speck.joint?]));
        is_tree
            && features.filter(|joint| sweep.columns[joint.column].sites[joint.index].singular.is_some()).count() < 2
    }

    fn magnified(&self, cluster: &[&Speck], short: &[&Path]) -> Option<Blur> {
        if self.is_harmless(cluster, short) {
            return None;
        }
        let bounds = self.outline.bounds(&cluster.iter().map(|speck| speck.at).collect::<Vec<_>>(), short);
        let mut window = Viewport::around(&bounds, if short.is_empty() { 4.0 } else { 2.0 }, &Rational::new());
        let longest = window.longest().clone();
        // Only a path has a shape that is worth stretching.
        if short.is_empty() || window.half.iter().all(|side| side.clone() * MOST_ELONGATION >= longest) {
            window.half.fill(longest);
        }
        let middle =
            [0, 1, 2].map(|axis| span(cluster.iter().map(|speck| &speck.spot), axis)).map(|[a, b]| (a + b) / 2.0);
        // The middle of a long thin loop may be off the curve.
        Some(Blur { spot: if distance(&middle, &cluster[0].spot) < RING { middle } else { cluster[0].spot }, window })
    }
}
