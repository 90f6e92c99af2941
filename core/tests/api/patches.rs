//! Cuts of patches against the same sets by equations, the two methods for a cut against each other, and
//! one-sided offsets against two-sided ones.

use curvetop_core::{Bound, Condition, Curve, Expr, Figure, Patch, Rational, Side, Term, Topology, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{assert_embedded, config, in_t, singular, sparse};

fn term(expr: Expr) -> Term {
    Term::new(expr).unwrap()
}

fn n(value: i64) -> Expr {
    value.into()
}

fn q(numerator: i64, denominator: i64) -> Expr {
    Rational::from((numerator, denominator)).into()
}

fn variables() -> [Expr; 6] {
    [Var::X, Var::Y, Var::Z, Var::T, Var::U, Var::V].map(Expr::from)
}

fn range(low: i64, high: i64) -> Option<[Bound; 2]> {
    Some([low, high].map(|end| Rational::from(end).into()))
}

/// In halves of π.
fn angles(low: i64, high: i64) -> Option<[Bound; 2]> {
    Some([low, high].map(|end| Bound::new(Rational::new(), (end, 2).into())))
}

fn on_square(coordinates: [Expr; 3]) -> Patch {
    Patch::new(&coordinates.map(term), [range(-1, 1), range(-1, 1)]).unwrap()
}

fn cut(patch: &Patch, equation: Expr) -> Curve {
    patch.intersect(&[Condition::zero(term(equation))]).unwrap()
}

/// A further condition takes a cut through its carrier, and not through its parameters.
fn by_carrier(curve: &Curve) -> Curve {
    curve.such_that(&[Condition::positive(1.into())]).unwrap()
}

fn by_conditions(conditions: &[Condition]) -> curvetop_core::Result<Curve> {
    Figure::new(conditions).map(|figure| if let Figure::Curve(curve) = figure { curve } else { panic!("a region") })
}

fn degrees(topology: &Topology) -> Vec<usize> {
    let mut degrees = vec![0; topology.vertices().len()];
    topology.edges().iter().flatten().for_each(|&vertex| degrees[vertex] += 1);
    degrees
}

/// The places of the finite vertices with one edge.
fn tips(topology: &Topology) -> Vec<Vec<i64>> {
    let tips = topology.vertices().iter().zip(degrees(topology)).filter(|(v, degree)| *degree == 1 && !v.at_infinity);
    let mut tips: Vec<Vec<i64>> =
        tips.map(|(v, _)| v.approx.iter().map(|c| (c * 1e5).round() as i64).collect()).collect();
    tips.sort();
    tips
}

/// Components, ends, isolated points, cycles and tips; and the degrees of the forks.
fn shape(curve: &Curve) -> ([usize; 5], Vec<usize>) {
    let topology = curve.topology().unwrap();
    assert_embedded(&topology);
    let (summary, mut forks) = (topology.summary(), degrees(&topology));
    forks.retain(|&degree| degree > 2);
    forks.sort_unstable();
    ([summary.components, summary.ends, summary.isolated, summary.cycles, tips(&topology).len()], forks)
}

fn assert_same(a: &Curve, b: &Curve) {
    assert_eq!(shape(a), shape(b));
    let [a, b] = [a, b].map(|curve| curve.topology().unwrap());
    assert_eq!(tips(&a), tips(&b));
    assert_eq!(singular(&a), singular(&b));
}

fn in_parameters(f: &Expr) -> Expr {
    f.substitute(Var::X, &Var::U.into()).unwrap().substitute(Var::Y, &Var::V.into()).unwrap()
}

/// The cosine and the sine.
fn turn(angle: Var) -> [Term; 2] {
    let angle = Term::variable(angle).unwrap();
    [angle.cos().unwrap(), angle.sin().unwrap()]
}

/// With a tube of radius 1. A sphere if `radius` is 0.
fn torus(radius: &Term, ranges: [Option<[Bound; 2]>; 2]) -> Patch {
    let ([cos_u, sin_u], [cos_v, sin_v]) = (turn(Var::U), turn(Var::V));
    let reach = radius.plus(&cos_v).unwrap();
    let coordinates = [reach.times(&cos_u).unwrap(), reach.times(&sin_u).unwrap(), sin_v];
    Patch::new(&coordinates, ranges).unwrap()
}

/// A bicubic Bézier patch over the unit square. Its control points are those of a grid with step 1, moved
/// by up to `wobble` in x and y and by up to 2 in z.
fn bicubic(mut seed: u64, wobble: i64) -> Patch {
    let [.., u, v] = variables();
    let mut noise = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        q((seed >> 33) as i64 % 2001 - 1000, 1000)
    };
    let bernstein = |t: &Expr, k: u32| n([1, 3, 3, 1][k as usize]) * t.pow(k) * (n(1) - t).pow(3 - k);
    let mut sums = [n(0), n(0), n(0)];
    for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
        let point = [n(i.into()) + noise() * n(wobble), n(j.into()) + noise() * n(wobble), noise() * n(2)];
        for (sum, coordinate) in sums.iter_mut().zip(point) {
            *sum = &*sum + coordinate * bernstein(&u, i) * bernstein(&v, j);
        }
    }
    Patch::new(&sums.map(term), [range(0, 1), range(0, 1)]).unwrap()
}

fn ellipsoid() -> Expr {
    let [x, y, z, ..] = variables();
    (&x - q(3, 2)).pow(2) + (&y - q(7, 5)).pow(2) + n(3) * z.pow(2) + q(1, 3) * x * z - n(1)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_graph_over_a_box_is_its_equation_with_conditions(height in sparse(2, 3), surface in sparse(3, 2)) {
        let [x, y, z, _, u, v] = variables();
        let inside = |c: &Expr| Condition::non_negative(term(n(1) - c.pow(2)));
        let equations = [z - &height, surface.clone()].map(|f| Condition::zero(term(f)));
        let expected = curve!(by_conditions(&[&equations[..], &[inside(&x), inside(&y)]].concat()));
        let found = curve!(on_square([u, v, in_parameters(&height)]).intersect(&equations[1..]));
        assert_same(&found, &expected);
    }

    #[test]
    fn the_two_methods_agree(coordinates in [sparse(2, 2), sparse(2, 2), sparse(2, 2)], plane in sparse(3, 1)) {
        let coordinates = coordinates.map(|f| term(in_parameters(&f)));
        let patch = curve!(Patch::new(&coordinates, [range(-1, 2), range(-2, 1)]));
        let found = curve!(patch.intersect(&[Condition::zero(term(plane))]));
        assert_same(&found, &by_carrier(&found));
    }

    #[test]
    fn the_two_methods_agree_on_folded_patches(weights in vec(-9..10i64, 18), bend in 0..2i64) {
        let [x, y, z, _, u, v] = variables();
        let monomials = [u.clone(), v.clone(), u.pow(2), &u * &v, v.pow(2), u.pow(3) * n(1 - bend)];
        let coordinate = |k: usize| monomials.iter().zip(&weights[6 * k..]).fold(n(0), |sum, (f, &c)| sum + f * n(c));
        let patch = curve!(Patch::new(&[0, 1, 2].map(coordinate).map(term), [range(-2, 2), range(-2, 2)]));
        let found = curve!(patch.intersect(&[Condition::zero(term(n(5) * z + &x + x * y * n(bend) - n(1)))]));
        assert_same(&found, &by_carrier(&found));
    }

    #[test]
    fn two_sides_make_the_offset_of_an_arc(coordinates in [in_t(2), in_t(2)], low in -2..1i64) {
        let arc = curve!(Curve::parametrized(&coordinates.map(term), range(low, low + 2)));
        let sides = [Side::Left, Side::Right].map(|side| arc.offset_on(&1.into(), side).unwrap());
        assert_eq!(shape(&Curve::union(&sides).unwrap()), shape(&arc.offset_by(&1.into()).unwrap()));
    }
}

#[test]
fn ranges_cut_and_nothing_is_added() {
    let [_, _, z, _, u, v] = variables();
    let bowl = on_square([u.clone(), v.clone(), u.pow(2) + v.pow(2)]);
    assert_eq!(shape(&cut(&bowl, &z - q(3, 2))), ([4, 0, 0, 0, 8], vec![]));
    assert_eq!(shape(&cut(&bowl, &z - n(2))), ([4, 0, 4, 0, 0], vec![]));
    let umbrella = [&u * &v, u.clone(), v.pow(2)];
    assert_eq!(shape(&cut(&on_square(umbrella.clone()), &z + n(1))), ([0; 5], vec![]));
    let whole = Patch::new(&umbrella.map(term), [None, None]).unwrap();
    assert_eq!(shape(&cut(&whole, &z + n(1))), ([0; 5], vec![]));
    assert_eq!(shape(&cut(&whole, &z - n(1))), ([1, 4, 0, 0, 0], vec![4]));
}

#[test]
fn a_cut_ends_at_a_limit_that_no_parameters_give() {
    let [_, y, _, _, u, v] = variables();
    let strip = [n(1).divide(&(n(1) + u.pow(2))).unwrap(), v.clone(), v.pow(2)];
    let segment = cut(&Patch::new(&strip.map(term), [None, None]).unwrap(), y);
    assert_eq!(tips(&segment.topology().unwrap()), [[0, 0, 0], [100_000, 0, 0]]);
}

#[test]
fn level_curves_of_a_bicubic_patch() {
    let [_, _, z, _, u, v] = variables();
    let wave = |t: &Expr| n(4) * t.pow(3) - n(3) * t;
    let x = &u + (u.pow(3) * v.pow(3) - v.pow(2)) * q(1, 10);
    let patch = on_square([x, &v + (u.pow(2) * v.pow(3) + u.pow(3)) * q(1, 10), wave(&u) * wave(&v)]);
    let level = cut(&patch, &z - q(1, 2));
    assert_eq!(shape(&level), ([8, 0, 0, 2, 12], vec![]));
    assert_same(&level, &by_carrier(&level));
    assert_eq!(shape(&cut(&patch, &z - n(1))), ([8, 0, 8, 0, 0], vec![]));
    let grid = cut(&patch, z);
    assert_eq!(shape(&grid), ([1, 0, 0, 4, 12], vec![4; 9]));
    assert_eq!(grid.topology().unwrap().singularities().unwrap().len(), 9);
}

#[test]
fn a_patch_that_passes_through_itself() {
    let [x, y, z, _, u, v] = variables();
    let coordinates = [u.pow(2) + &v * q(1, 5), u.pow(3) - n(2) * &u + v.pow(2) * q(1, 7), v.clone()];
    let patch = Patch::new(&coordinates.map(term), [range(-2, 2), range(-2, 2)]).unwrap();
    for surface in [&z - q(1, 3), n(9) * &z - &x - &y, n(20) * &z - x.pow(2)] {
        let found = cut(&patch, surface);
        assert_eq!(shape(&found), ([1, 0, 0, 1, 2], vec![4]));
        assert_same(&found, &by_carrier(&found));
    }
    let node = cut(&patch, z).topology().unwrap().singularities().unwrap().remove(0);
    let exact: Vec<String> = node.point.iter().map(|c| c.exact.clone().unwrap().text).collect();
    assert_eq!(exact, ["2", "0", "0"]);
}

#[test]
fn branches_that_only_seem_to_cross_stay_apart() {
    let [x, y, z, _, u, v] = variables();
    // The line v = 0 gives a curve on the surface whose projection along z has a node.
    let coordinates = [u.pow(2), u.pow(3) - n(2) * &u + v, u.clone()];
    let patch = Patch::new(&coordinates.map(term), [range(-2, 3), range(-1, 1)]).unwrap();
    let found = cut(&patch, y - z * (x - n(2)));
    assert_eq!(shape(&found), ([1, 0, 0, 0, 2], vec![]));
    // The graph shows that crossing, with each branch at its own height.
    let topology = found.topology().unwrap();
    let over_node = topology.vertices().iter().filter(|v| (v.approx[0] - 2.0).abs() + v.approx[1].abs() < 1e-9);
    let heights: Vec<(bool, bool)> = over_node.map(|v| (v.approx[2] > 0.0, v.point[2] > 0)).collect();
    assert_eq!(heights, [(false, false), (true, true)]);
}

#[test]
fn a_cut_has_a_knot_and_joins_a_union() {
    let [x, y, z, _, u, v] = variables();
    let saddle = on_square([u.clone(), v.clone(), u * v]);
    let ring = cut(&saddle, x.pow(2) + y.pow(2) - q(1, 4));
    assert_eq!(ring.topology().unwrap().knot().unwrap().determinant, 1);
    assert_eq!(shape(&Curve::union(&[ring.clone(), cut(&saddle, z)]).unwrap()), ([1, 0, 0, 4, 4], vec![4; 5]));
    assert!(ring.genus().is_err());
}

#[test]
fn a_torus_is_its_equation() {
    let [x, y, z, ..] = variables();
    let equation = (x.pow(2) + y.pow(2) + z.pow(2) + n(3)).pow(2) - n(16) * (x.pow(2) + y.pow(2));
    let patch = torus(&2.into(), [None, None]);
    let villarceau = term(z.clone()).times(&Term::from(3).sqrt().unwrap()).unwrap().minus(&term(x.clone())).unwrap();
    let planes = [&x + n(1), &x + n(3), &x - n(1), &z - n(1), z.clone(), y.clone(), &x + &y - n(4) * &z].map(term);
    for plane in planes.into_iter().chain([villarceau.clone()]).map(Condition::zero) {
        let expected = by_conditions(&[Condition::zero(term(equation.clone())), plane.clone()]).unwrap();
        assert_same(&patch.intersect(&[plane]).unwrap(), &expected);
    }
    assert_eq!(shape(&patch.intersect(&[Condition::zero(villarceau)]).unwrap()), ([1, 0, 0, 3, 0], vec![4, 4]));
}

#[test]
fn seams_poles_and_ranges_of_angles() {
    let [x, y, z, ..] = variables();
    let sphere = torus(&0.into(), [angles(0, 4), angles(-1, 1)]);
    assert_eq!(shape(&cut(&sphere, &x - &y)), ([1, 0, 0, 1, 0], vec![]));
    assert_eq!(shape(&cut(&sphere, &z - n(1))), ([1, 0, 1, 0, 0], vec![]));
    assert_eq!(shape(&cut(&sphere, &x * &y)), ([1, 0, 0, 3, 0], vec![4, 4]));
    let back = cut(&torus(&2.into(), [angles(1, 3), angles(-1, 1)]), z.clone());
    assert_eq!(tips(&back.topology().unwrap()), [[0, -300_000, 0], [0, 300_000, 0]]);
    let radians = cut(&torus(&2.into(), [range(0, 1), range(-1, 1)]), z.clone());
    assert_eq!(tips(&radians.topology().unwrap()), [[162_091, 252_441, 0], [300_000, 0, 0]]);
    assert_eq!(radians.notes().len(), 1);
    let irrational = torus(&Term::from(2).sqrt().unwrap(), [angles(0, 2), None]);
    assert_eq!(shape(&cut(&irrational, z)), ([2, 0, 0, 0, 4], vec![]));
}

#[test]
fn inequalities_and_irrational_numbers() {
    let [x, _, z, _, u, v] = variables();
    let root = Term::from(2).sqrt().unwrap();
    let coordinates = [term(u.clone()).times(&root).unwrap(), term(v.clone()), term(u.pow(2) + v.pow(2))];
    let bowl = Patch::new(&coordinates, [range(-1, 1), range(-1, 1)]).unwrap();
    let half = bowl.intersect(&[Condition::zero(term(z - q(1, 2))), Condition::positive(term(x))]).unwrap();
    assert_eq!(shape(&half), ([1, 0, 0, 0, 2], vec![]));
    assert_eq!(half.topology().unwrap().vertices().iter().filter(|vertex| vertex.missing).count(), 2);
    assert_same(&half, &by_carrier(&half));
}

#[test]
fn two_patches() {
    let [.., u, v] = variables();
    let bowl = on_square([u.clone(), v.clone(), u.pow(2) + v.pow(2)]);
    let lid = Patch::new(&[u, v, q(3, 2)].map(term), [range(0, 3), range(-3, 3)]).unwrap();
    assert_eq!(shape(&bowl.intersect_patch(&lid).unwrap()), ([2, 0, 0, 0, 4], vec![]));
    assert!(bowl.intersect_patch(&bowl).unwrap_err().to_string().contains("one algebraic surface"));
    assert!(bowl.intersect_patch(&bicubic(1, 1)).unwrap_err().to_string().contains("degree 8"));
}

#[test]
fn what_is_no_curve_is_an_error() {
    let [x, y, z, t, u, v] = variables();
    let saddle = on_square([u.clone(), v.clone(), &u * &v]);
    assert_eq!(saddle.surface().unwrap().equation().degree(), 2);
    let inside = saddle.intersect(&[Condition::zero(term(z - &x * &y))]);
    assert!(inside.unwrap_err().to_string().contains("lies in the surface"));
    assert!(Patch::new(&[u.clone(), u.pow(2), n(1)].map(term), [None, None]).is_err());
    assert!(Patch::new(&[u, v, t].map(term), [None, None]).is_err());
    let implicit = Curve::implicit(&[y - x.pow(2)]).unwrap().offset_on(&1.into(), Side::Left);
    assert!(implicit.unwrap_err().to_string().contains("no direction"));
}

#[test]
fn dense_bicubic_cuts_are_embedded() {
    let [x, y, z, ..] = variables();
    for (seed, wobble) in [(1, 1), (2, 4), (3, 8)] {
        for surface in [n(7) * &z + &x - &y, ellipsoid()] {
            let (counts, forks) = shape(&cut(&bicubic(seed, wobble), surface));
            assert!(counts[0] > 0 && counts[1] + counts[2] == 0 && forks.iter().all(|&degree| degree == 4));
        }
    }
}

fn side_of(coordinates: [Term; 2], range: Option<[Bound; 2]>, distance: Expr, side: Side) -> Curve {
    Curve::parametrized(&coordinates, range).unwrap().offset_on(&term(distance), side).unwrap()
}

#[test]
fn left_is_seen_along_the_users_parameter() {
    let t = Expr::from(Var::T);
    let tips_of = |x: Expr, y: Expr, range, distance, side| {
        let offset = side_of([x, y].map(term), range, n(distance), side);
        assert_eq!(shape(&offset).0[2], 0, "an isolated point");
        tips(&offset.topology().unwrap()).concat().iter().map(|c| (*c as f64 / 1e3).round() as i64).collect::<Vec<_>>()
    };
    assert_eq!(tips_of(t.clone(), n(0), range(0, 1), 1, Side::Left), [0, 100, 100, 100]);
    assert_eq!(tips_of(t.clone(), n(0), range(0, 1), -1, Side::Left), [0, -100, 100, -100]);
    assert_eq!(tips_of(-&t, n(0), range(0, 1), 1, Side::Left), [-100, -100, 0, -100]);
    // There and back again.
    assert_eq!(tips_of(t.pow(2), n(0), range(-1, 2), 1, Side::Left), [0, -100, 0, 100, 100, -100, 400, 100]);
    assert_eq!(tips_of(t.pow(2), t.pow(4), range(-1, 0), 1, Side::Left), [0, -100, 189, 55]);
    // The side jumps at a cusp, and a range that ends there has one of the limits.
    assert_eq!(tips_of(t.pow(2), t.pow(3), range(-1, 1), 1, Side::Left), [0, -100, 0, 100, 17, -155, 17, 155]);
    assert_eq!(tips_of(t.pow(2), t.pow(3), range(0, 1), 1, Side::Left), [0, 100, 17, 155]);
    assert_eq!(tips_of(t.pow(2), t.pow(3), range(-1, 0), 1, Side::Right), [0, 100, 183, -45]);
}

#[test]
fn sides_of_whole_curves() {
    let t = Term::variable(Var::T).unwrap();
    let parabola = || [t.clone(), t.times(&t).unwrap()];
    assert_eq!(shape(&side_of(parabola(), None, n(1), Side::Left)), ([1, 2, 0, 1, 0], vec![4]));
    assert_eq!(shape(&side_of(parabola(), None, n(1), Side::Right)), ([1, 2, 0, 0, 0], vec![]));
    let circle = || [t.cos().unwrap(), t.sin().unwrap()];
    assert_eq!(shape(&side_of(circle(), None, n(1), Side::Left)), ([1, 0, 1, 0, 0], vec![]));
    let ellipse = [t.cos().unwrap().times(&2.into()).unwrap(), t.sin().unwrap()];
    for outer in [circle(), ellipse].map(|curve| side_of(curve, None, n(1), Side::Right)) {
        assert_eq!(shape(&outer), ([1, 0, 0, 1, 0], vec![]));
        assert!(outer.topology().unwrap().notes().is_empty());
    }
}

#[test]
fn each_quarter_of_an_astroid_has_one_arc_on_a_side() {
    let t = Term::variable(Var::T).unwrap();
    let astroid = || [t.cos(), t.sin()].map(|f| f.unwrap().pow(&3.into()).unwrap());
    let cardioid = || [t.cos(), t.sin()].map(|f| f.unwrap().times(&t.cos().unwrap().plus(&1.into()).unwrap()).unwrap());
    for quarter in 0..4 {
        for curve in [astroid(), cardioid()] {
            let offset = side_of(curve, angles(quarter, quarter + 1), q(1, 10), Side::Right);
            assert_eq!(shape(&offset), ([1, 0, 0, 0, 2], vec![]), "quarter {quarter}");
            assert!(offset.topology().unwrap().notes().is_empty(), "quarter {quarter}");
        }
    }
}

#[test]
fn the_offset_of_a_spline_crosses_itself_inside_a_corner() {
    let numbers = |all: &[i64]| all.iter().map(|&c| Rational::from(c)).collect::<Vec<_>>();
    let points = [[-3, 0], [0, 0], [0, 3]].map(|point| numbers(&point));
    let legs = Curve::nurbs(&points, &numbers(&[1, 1, 1]), &numbers(&[0, 0, 1, 2, 2])).unwrap();
    let side = |side| shape(&legs.offset_on(&1.into(), side).unwrap());
    assert_eq!(side(Side::Left), ([1, 0, 0, 0, 4], vec![4]));
    assert_eq!(side(Side::Right), ([2, 0, 0, 0, 4], vec![]));
}

#[test]
fn a_repeated_control_point_adds_nothing_on_the_other_side() {
    let points = [[0, 0], [0, 0], [2, 1], [3, 0]].map(|point| point.map(Rational::from).to_vec());
    let offset = Curve::bezier(&points).unwrap().offset_on(&1.into(), Side::Left).unwrap();
    assert_eq!(shape(&offset), ([1, 0, 0, 0, 2], vec![]));
    assert_eq!(tips(&offset.topology().unwrap()), [[-44_721, 89_443], [370_711, 70_711]]);
}
