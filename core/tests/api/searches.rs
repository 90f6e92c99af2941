//! Curves that are special for the first frames, slopes and sample points, with answers that are known
//! by construction.

use std::collections::{BTreeMap, BTreeSet};

use curvetop_core::{Curve, Error, Expr, Rational, Topology, Var};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::common::{assert_embedded, config, singular, var};

type Vector = [i64; 3];

fn int(n: i64) -> Expr {
    n.into()
}

fn implicit(equations: &[Expr]) -> Curve {
    Curve::implicit(equations).unwrap()
}

/// Components, ends, isolated points and cycles.
fn counts(curve: &Curve) -> [usize; 4] {
    let topology = curve.topology().unwrap();
    assert_embedded(&topology);
    let summary = topology.summary();
    [summary.components, summary.ends, summary.isolated, summary.cycles]
}

/// The half-branches at each singular point, ascending.
fn forks(curve: &Curve) -> Vec<usize> {
    singular(&curve.topology().unwrap()).into_iter().map(|point| point.0).collect()
}

/// Shapes in the planes of the even lattice. Two of them meet only in points with integer coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Point(Vector),
    /// Along an axis, through a point whose coordinate on that axis is 0.
    Line {
        axis: usize,
        through: Vector,
    },
    /// Of radius 1, around an axis.
    Circle {
        axis: usize,
        centre: Vector,
    },
}

impl Shape {
    fn equations(self) -> Vec<Expr> {
        let from = |point: Vector, axis: usize| var(axis % 3) - int(point[axis % 3]);
        match self {
            Self::Point(at) => (0..3).map(|axis| from(at, axis)).collect(),
            Self::Line { axis, through } => vec![from(through, axis + 1), from(through, axis + 2)],
            Self::Circle { axis, centre } => {
                vec![from(centre, axis), from(centre, axis + 1).pow(2) + from(centre, axis + 2).pow(2) - int(1)]
            }
        }
    }

    fn holds(self, point: Vector) -> bool {
        let from = |origin: Vector, axis: usize| (point[axis % 3] - origin[axis % 3]).pow(2);
        match self {
            Self::Point(at) => at == point,
            Self::Line { axis, through } => from(through, axis + 1) + from(through, axis + 2) == 0,
            Self::Circle { axis, centre } => {
                from(centre, axis) == 0 && from(centre, axis + 1) + from(centre, axis + 2) == 1
            }
        }
    }
}

fn shape() -> impl Strategy<Value = Shape> {
    let line = (0..3usize, [-1..2i64, -1..2i64, -1..2i64]).prop_map(|(axis, mut through)| {
        through[axis] = 0;
        Shape::Line { axis, through }
    });
    let circle = (0..3usize, [0..2i64, 0..2i64, 0..2i64])
        .prop_map(|(axis, centre)| Shape::Circle { axis, centre: centre.map(|c| 2 * c) });
    prop_oneof![5 => line, 2 => circle, 1 => [-1..2i64, -1..2i64, -1..2i64].prop_map(Shape::Point)]
}

/// The [`counts`] and [`forks`] of a union, from the lattice points that its shapes share.
fn expected(shapes: &[Shape]) -> ([usize; 4], Vec<usize>) {
    let shapes: BTreeSet<Shape> = shapes.iter().copied().collect();
    let mut labels: BTreeMap<Shape, usize> = shapes.iter().copied().zip(0..).collect();
    let (mut forks, mut joins) = (Vec::new(), 0);
    for point in (0..125).map(|n| [n / 25 - 1, n / 5 % 5 - 1, n % 5 - 1]) {
        let here: Vec<Shape> = shapes.iter().copied().filter(|shape| shape.holds(point)).collect();
        let Some(first) = here.first() else { continue };
        let branches = here.iter().filter(|shape| !matches!(shape, Shape::Point(_))).count();
        if branches != 1 {
            forks.push(2 * branches);
        }
        joins += here.len() - 1;
        for other in &here {
            let (from, to) = (labels[other], labels[first]);
            labels.values_mut().filter(|label| **label == from).for_each(|label| *label = to);
        }
    }
    forks.sort_unstable();
    let components = labels.values().collect::<BTreeSet<_>>().len();
    let lines = shapes.iter().filter(|shape| matches!(shape, Shape::Line { .. })).count();
    let circles = shapes.iter().filter(|shape| matches!(shape, Shape::Circle { .. })).count();
    let isolated = forks.iter().filter(|&&fork| fork == 0).count();
    ([components, 2 * lines, isolated, circles + joins + components - shapes.len()], forks)
}

fn union(shapes: &[Shape]) -> Curve {
    Curve::union(&shapes.iter().map(|shape| implicit(&shape.equations())).collect::<Vec<_>>()).unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_union_on_a_lattice_has_the_counts_of_its_incidences(shapes in vec(shape(), 2..7)) {
        let curve = union(&shapes);
        prop_assert_eq!((counts(&curve), forks(&curve)), expected(&shapes));
    }

    #[test]
    fn so_do_the_products_of_its_equations(shapes in vec(shape(), 2..4)) {
        let mut products = vec![int(1)];
        for shape in &shapes {
            products = shape.equations().iter().flat_map(|f| products.iter().map(move |g| f * g)).collect();
        }
        let curve = implicit(&products);
        prop_assert_eq!((counts(&curve), forks(&curve)), expected(&shapes));
        prop_assert_eq!(curve.components().unwrap().len(), irreducible(&shapes));
    }

    #[test]
    fn so_do_the_equations_that_are_found_for_it(shapes in vec(shape(), 2..5)) {
        let found = union(&shapes).implicitize().unwrap();
        for curve in [implicit(&found.equations().unwrap()), found] {
            prop_assert_eq!((counts(&curve), forks(&curve)), expected(&shapes));
        }
    }
}

/// How many distinct shapes lie on no other.
fn irreducible(shapes: &[Shape]) -> usize {
    let is_covered = |shape: &Shape| matches!(*shape, Shape::Point(at) if shapes.iter().any(|other| other != shape && other.holds(at)));
    shapes.iter().filter(|shape| !is_covered(shape)).collect::<BTreeSet<_>>().len()
}

#[test]
fn lines_along_the_axes() {
    let [x, y, z] = [0, 1, 2].map(var);
    let three = Curve::union(&[implicit(&[y.pow(2) - &y]), implicit(&[x.clone(), &z - int(1)])]).unwrap();
    assert_eq!((counts(&three), forks(&three)), ([3, 6, 0, 0], vec![]));
    let [a, b, c] = [&x, &y, &z].map(|v| v.pow(2) - int(1));
    let seven = implicit(&[x * &b, y * &c]);
    assert_eq!((counts(&seven), forks(&seven)), ([1, 14, 0, 0], vec![4; 6]));
    let cube = implicit(&[&a * &b, &b * &c, &a * &c]);
    assert_eq!((counts(&cube), forks(&cube)), ([1, 24, 0, 5], vec![6; 8]));
    let edges: Vec<Curve> = cube.components().unwrap().into_iter().map(|edge| edge.curve).collect();
    assert_eq!(edges.len(), 12);
    let found = Curve::union(&edges).unwrap().implicitize().unwrap();
    assert_eq!((found.equations().unwrap().len(), counts(&found)), (3, [1, 24, 0, 5]));
}

#[test]
fn members_that_are_lifted_apart_give_the_curve_that_is_lifted_whole() {
    let [x, y, z] = [0, 1, 2].map(var);
    let sphere = x.pow(2) + y.pow(2) + z.pow(2) - int(3);
    // They cut it in circles that cross, touch or are one point, and in a figure of eight.
    let surfaces = [
        &z - int(1),
        &x + &y - int(2),
        &x - int(2) * &y,
        &x + &y + &z - int(3),
        (&x - int(1)).pow(2) + (&y - int(1)).pow(2) - (&z - int(1)).pow(2),
    ];
    for chosen in [[0, 1, 2], [0, 2, 3], [1, 2, 4], [0, 3, 4]] {
        let product = chosen.iter().fold(int(1), |product, &i| product * &surfaces[i]);
        let [apart, whole] = [product.clone(), product + &sphere].map(|f| implicit(&[sphere.clone(), f]));
        assert_eq!((counts(&apart), forks(&apart)), (counts(&whole), forks(&whole)));
    }
}

#[test]
fn equations_that_are_monic_at_two_slopes_alone() {
    let [x, y, z] = [0, 1, 2].map(var);
    let first = &y + &x * &z;
    let curve = implicit(&[z.pow(4) - &x + &first * y.pow(2) * (&y + &z).pow(2), first]);
    assert_eq!((counts(&curve), forks(&curve)), ([1, 2, 0, 0], vec![]));
    assert_eq!((curve.components().unwrap().len(), curve.genus()), (1, Ok(0)));
    assert_eq!(counts(&curve.parametrize().unwrap().curve().unwrap()), [1, 2, 0, 0]);
}

#[test]
fn lines_that_cast_the_shadow_of_a_false_one_at_many_slopes() {
    // The line y = z = 0 is not among them, but at each slope one of them hides it.
    let slopes = [Rational::from(0), Rational::from(1)].into_iter().chain((0..20).map(|k| (17 + 12 * k, 7).into()));
    let line = |(slope, z): (Rational, i64)| implicit(&[var(1) + Expr::from(slope * z), var(2) - int(z)]);
    let mut curves: Vec<Curve> = slopes.zip(1..).map(line).collect();
    // Over the folds of a distant circle, every y is paired with every height.
    curves.push(implicit(&[var(0).pow(2) + (var(1) - int(1000)).pow(2) - int(1), var(2)]));
    assert_eq!(counts(&Curve::union(&curves).unwrap()), [23, 44, 0, 1]);
}

#[test]
fn a_leading_coefficient_may_vanish_at_large_integers() {
    let lead = (1..4).fold(int(1), |f, k| f * (var(0) - int(k * 123_456_791)));
    assert_eq!(counts(&implicit(&[lead * var(1).pow(2) - int(1)])), [4, 8, 0, 0]);
}

#[test]
fn a_leading_coefficient_may_vanish_modulo_the_first_primes() {
    let lead = [1_073_741_789, 1_073_741_783, 1_073_741_741].into_iter().fold(int(1), |n, p| n * int(p));
    assert_eq!(counts(&implicit(&[lead * var(1).pow(2) + var(0).pow(2) - int(1)])), [1, 0, 0, 1]);
}

#[test]
fn a_curve_of_high_degree_is_parametrized() {
    let t = Expr::from(Var::T);
    for coordinates in [[t.pow(7), t.pow(2) + t.pow(3)], [t.pow(6) - &t, t.pow(4)]] {
        let curve = Curve::rational(&coordinates).unwrap();
        assert_eq!(counts(&curve.implicitize().unwrap().parametrize().unwrap().curve().unwrap()), counts(&curve));
    }
}

#[test]
fn a_polygon_that_meets_itself_has_no_diagram() {
    let polygon = |points: &[Vector]| {
        let vertex = |p: &Vector| json!({"point": p.map(|c| c.to_string()), "approx": p, "singular": false, "at_infinity": false});
        let vertices: Vec<_> = points.iter().map(vertex).collect();
        let edges: Vec<[usize; 2]> = (0..points.len()).map(|i| [i, (i + 1) % points.len()]).collect();
        let document = json!({"format": "curvetop.topology/1", "dimension": 3, "vertices": vertices, "edges": edges});
        Topology::from_json(&document.to_string()).unwrap()
    };
    let through = |last: Vector| polygon(&[[0, 0, 0], [2, 2, 0], [2, 0, 0], last, [0, 3, 1]]).knot();
    assert_eq!(through([0, 2, 1]).unwrap().matches, Some("0_1"));
    for last in [[1, 1, 0], [0, 2, 0]] {
        assert!(matches!(through(last), Err(Error::Refused(text)) if text.contains("no direction")));
    }
}
