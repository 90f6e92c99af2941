//! `compare` on curves and graphs whose answer is known by construction. Their ends and islands lie on
//! the walls and in the corners of their bounding boxes.

use curvetop_core::{Curve, Error, Expr, Rational, Topology};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use serde_json::json;

use crate::common::{affine, config, moved, var};

type Point = [i64; 2];

fn are_isotopic(a: &Topology, b: &Topology) -> bool {
    a.compare(b).unwrap().difference.is_none()
}

fn zeros(f: &Expr) -> Topology {
    Curve::implicit(std::slice::from_ref(f)).unwrap().topology().unwrap()
}

fn line([a, b, c]: [i64; 3]) -> Expr {
    var(0) * Expr::from(a) + var(1) * Expr::from(b) + Expr::from(c)
}

fn dot([x, y]: Point) -> Expr {
    line([1, 0, -x]).pow(2) + line([0, 1, -y]).pow(2)
}

/// Of radius 1/4, so that it misses each of the [`lines`] that misses its centre.
fn oval(centre: Point) -> Expr {
    dot(centre) - Expr::from(Rational::from((1, 16)))
}

fn lines() -> impl Strategy<Value = [i64; 3]> {
    [-2..3i64, -2..3i64, -1..2i64].prop_filter("a line", |&[a, b, _]| (a, b) != (0, 0))
}

/// Distinct lattice points, each with whether an oval stands there instead.
fn islands() -> impl Strategy<Value = Vec<(Point, bool)>> {
    (btree_set([-2..3i64, -2..3i64], 2..4), vec(prop::bool::weighted(0.2), 3))
        .prop_map(|(points, are_ovals)| points.into_iter().zip(are_ovals).collect())
}

fn with_islands(f: Expr, islands: &[(Point, bool)]) -> Expr {
    islands.iter().fold(f, |f, &(at, is_oval)| f * if is_oval { oval(at) } else { dot(at) })
}

/// A graph of polylines, which share the points that they have in common.
#[derive(Clone, Debug)]
struct Sketch {
    paths: Vec<Vec<Point>>,
    ends: Vec<Point>,
}

impl Sketch {
    fn new(paths: &[&[Point]], ends: &[Point]) -> Self {
        Self { paths: paths.iter().map(|path| path.to_vec()).collect(), ends: ends.to_vec() }
    }

    fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let all = |points: &Vec<Point>| points.iter().copied().map(&map).collect();
        Self { paths: self.paths.iter().map(all).collect(), ends: all(&self.ends) }
    }

    fn turned(&self, quarters: usize) -> Self {
        (0..quarters).fold(self.clone(), |sketch, _| sketch.mapped(|[x, y]| [-y, x]))
    }

    fn topology(&self) -> Topology {
        let mut points = self.paths.concat();
        points.sort_unstable();
        points.dedup();
        let index = |point: &Point| points.binary_search(point).unwrap();
        let edges: Vec<[usize; 2]> =
            self.paths.iter().flat_map(|path| path.windows(2)).map(|pair| [index(&pair[0]), index(&pair[1])]).collect();
        let vertex = |p: &Point| json!({"point": p.map(|c| c.to_string()), "approx": p, "singular": false, "at_infinity": self.ends.contains(p)});
        let vertices: Vec<_> = points.iter().map(vertex).collect();
        let document = json!({"format": "curvetop.topology/1", "dimension": 2, "vertices": vertices, "edges": edges});
        Topology::from_json(&document.to_string()).unwrap()
    }
}

/// The lattice points on the sides of the square of radius 2, anticlockwise.
fn rim() -> Vec<Point> {
    let side = Sketch::new(&[&[[2, -2], [2, -1], [2, 0], [2, 1]]], &[]);
    (0..4).flat_map(|quarters| side.turned(quarters).paths.concat()).collect()
}

/// Spokes from the centre to the rim, and isolated points on the rim between them.
fn wheel(spokes: &[usize], dots: &[usize]) -> Topology {
    let ends: Vec<Point> = spokes.iter().map(|&i| rim()[i]).collect();
    let paths = ends.iter().map(|&end| vec![[0, 0], end]).chain(dots.iter().map(|&i| vec![rim()[i]])).collect();
    Sketch { paths, ends }.topology()
}

/// How many dots follow each of the ascending spokes, from the start that makes the list least.
fn necklace(spokes: &[usize], dots: &[usize]) -> Vec<usize> {
    let mut counts = vec![0; spokes.len()];
    for dot in dots {
        counts[spokes.partition_point(|spoke| spoke < dot) % spokes.len()] += 1;
    }
    (0..counts.len()).map(|start| [&counts[start..], &counts[..start]].concat()).min().unwrap()
}

/// Distinct places on the rim for ascending spokes and for dots.
fn places(spokes: usize, dots: usize) -> impl Strategy<Value = (Vec<usize>, Vec<usize>)> {
    Just((0..16).collect::<Vec<usize>>()).prop_shuffle().prop_map(move |all| {
        let mut first = all[..spokes].to_vec();
        first.sort_unstable();
        (first, all[spokes..spokes + dots].to_vec())
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn lines_and_islands_are_like_their_affine_images(lines in vec(lines(), 1..3), islands in islands(), steps in affine(2)) {
        let f = with_islands(lines.into_iter().map(line).fold(Expr::from(1), |f, g| f * g), &islands);
        let own = zeros(&f);
        for count in 1..=steps.len() {
            prop_assert!(are_isotopic(&own, &zeros(&moved(&f, &steps[..count]))));
        }
    }

    #[test]
    fn a_line_is_known_by_the_islands_on_its_sides(lines in vec(lines(), 6), islands in islands()) {
        let mut curves = Vec::new();
        for [a, b, c] in lines {
            let side = |&([x, y], _): &(Point, bool)| (a * x + b * y + c).signum();
            if islands.iter().any(|island| side(island) == 0) {
                continue;
            }
            let count = |sign, is_oval| islands.iter().filter(|i| side(i) == sign && i.1 == is_oval).count();
            let mut sides = [-1, 1].map(|sign| [count(sign, false), count(sign, true)]);
            sides.sort_unstable();
            curves.push((sides, zeros(&with_islands(line([a, b, c]), &islands))));
        }
        for (sides, curve) in &curves {
            for (other_sides, other) in &curves {
                prop_assert_eq!(are_isotopic(curve, other), sides == other_sides);
            }
        }
    }

    #[test]
    fn a_wheel_is_known_by_the_dots_between_its_spokes(wheels in (1..5usize, 1..4usize).prop_flat_map(|(s, d)| vec(places(s, d), 6))) {
        for (spokes, dots) in &wheels {
            for (other_spokes, other_dots) in &wheels {
                let expected = necklace(spokes, dots) == necklace(other_spokes, other_dots);
                prop_assert_eq!(are_isotopic(&wheel(spokes, dots), &wheel(other_spokes, other_dots)), expected);
            }
        }
    }
}

#[test]
fn an_end_in_a_corner_parts_the_points_beside_it() {
    let [apart, together] = [[0, -1], [0, 2]].map(|at| zeros(&(line([1, 1, 0]) * dot(at) * dot([0, 1]))));
    assert!(!are_isotopic(&apart, &together));
    let f = dot([0, 2]) * line([2, 1, -1]) * dot([2, -2]);
    assert!(are_isotopic(&zeros(&f), &zeros(&moved(&f, &[(1, 0, -2, 0)]))));
    for slope in -3..=3 {
        assert!(are_isotopic(&apart, &zeros(&(line([slope, 1, 0]) * dot([0, -1]) * dot([0, 1])))));
    }
}

/// The sketches of one class are isotopic in every position, and those of different classes never.
fn assert_classes(classes: &[&[Sketch]]) {
    let mut all = Vec::new();
    for (class, sketches) in classes.iter().enumerate() {
        for sketch in *sketches {
            all.extend((0..4).map(|quarters| (class, sketch.turned(quarters))));
        }
    }
    for (class, a) in &all {
        for (other, b) in &all {
            assert_eq!(are_isotopic(&a.topology(), &b.topology()), class == other, "{a:?} and {b:?}");
        }
    }
}

#[test]
fn a_box_may_be_flat() {
    let [a, b, c, d] = [[0, 0], [1, 0], [2, 0], [3, 0]];
    assert_classes(&[
        &[Sketch::new(&[], &[])],
        &[Sketch::new(&[&[a]], &[])],
        &[Sketch::new(&[&[a, b]], &[]), Sketch::new(&[&[a, b, [1, 1]]], &[])],
        &[Sketch::new(&[&[a, b]], &[a, b]), Sketch::new(&[&[a, [1, 1], c]], &[a, c])],
        &[
            Sketch::new(&[&[a, b], &[c]], &[a]),
            Sketch::new(&[&[a, b], &[c]], &[b]),
            Sketch::new(&[&[a, b], &[[0, 1]]], &[a]),
        ],
        &[Sketch::new(&[&[a], &[b, c], &[d]], &[b, c]), Sketch::new(&[&[[0, 1]], &[a, b], &[[1, 1]]], &[a, b])],
        &[Sketch::new(&[&[[0, 1]], &[a, b], &[[1, -1]]], &[a, b])],
    ]);
}

#[test]
fn free_ends_lie_in_regions() {
    let square: &[Point] = &[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]];
    let with = |paths: &[&[Point]]| Sketch::new(&[&[square], paths].concat(), &[]);
    assert_classes(&[
        &[with(&[&[[0, 0], [1, 1]]]), with(&[&[[4, 4], [3, 2], [1, 3]]])],
        &[with(&[&[[0, 0], [-1, 0]]]), with(&[&[[0, 4], [0, 5]]])],
        &[with(&[&[[1, 1], [1, 2]]]), with(&[&[[1, 3], [3, 3]]])],
        &[with(&[&[[5, 0], [5, 4]]]), with(&[&[[-2, 4], [-1, 4]]])],
        &[with(&[&[[0, 0], [2, 2]], &[[3, 2]]]), with(&[&[[0, 0], [2, 2]], &[[1, 2]]])],
    ]);
}

#[test]
fn a_mirror_image_is_named() {
    let [a, b] = [[1, 6, 7], [1, 2, 6]].map(|dots| wheel(&[0, 5, 10], &dots));
    assert!(a.compare(&b).unwrap().difference.unwrap().contains("mirror images"));
}

#[test]
fn deep_nests_are_compared() {
    // Each level can be entered at four corners, which makes 4^40 ways in all.
    let nest = |dot: Point| {
        let mut paths = vec![vec![dot]];
        for size in (1..=40).map(|level| 4 * level) {
            let side = Sketch::new(&[&[[size, -size], [size, size], [size + 1, size + 1]]], &[]);
            paths.extend((0..4).flat_map(|quarters| side.turned(quarters).paths));
        }
        Sketch { paths, ends: Vec::new() }.topology()
    };
    assert!(are_isotopic(&nest([6, 0]), &nest([0, -7])));
    assert!(!are_isotopic(&nest([6, 0]), &nest([0, 0])));
}

#[test]
fn an_end_must_be_a_tip_on_the_box() {
    let inside = Sketch::new(&[&[[0, 0], [1, 1]], &[[2, 2]]], &[[1, 1]]);
    let bare = Sketch::new(&[&[[0, 0]]], &[[0, 0]]);
    for bad in [inside.topology(), bare.topology()] {
        assert!(matches!(bad.compare(&bad), Err(Error::Undefined(text)) if text.contains("bounding box")));
    }
}
