//! The kinds of curve check one another. Random curves are all smooth, so these are drawn from
//! products, symmetric and tangent polynomials with tiny coefficients. `PROPTEST_CASES` runs more.

use curvetop_core::{Curve, Expr, Integer, PlaneModel, Rational, Topology, Var};
use proptest::prelude::*;

use crate::common::{affine, assert_alike, clash, config, degenerate, in_t, map, moved, var};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_plane_curve_is_like_its_affine_image(f in degenerate(2, 3), steps in affine(2)) {
        assert_alike(&curve!(Curve::implicit(std::slice::from_ref(&f))), &Curve::implicit(&[moved(&f, &steps)]).unwrap(), false);
    }

    #[test]
    fn a_space_curve_is_like_its_affine_image(f in degenerate(3, 1), g in degenerate(3, 1), steps in affine(3)) {
        let image = Curve::implicit(&[moved(&f, &steps), moved(&g, &steps)]);
        assert_alike(&curve!(Curve::implicit(&[f, g])), &image.unwrap(), false);
    }

    #[test]
    fn a_rational_plane_curve_is_like_its_equation(coordinates in map(2, 5, false)) {
        let curve = curve!(Curve::rational(&coordinates));
        assert_alike(&curve, &curve.implicitize().unwrap(), true);
    }

    #[test]
    fn a_rational_space_curve_is_like_its_equations(coordinates in map(3, 3, false)) {
        let curve = curve!(Curve::rational(&coordinates));
        assert_alike(&curve, &curve.implicitize().unwrap(), true);
    }

    #[test]
    fn a_hyperelliptic_curve_is_like_its_equations(p in in_t(4), sign in prop_oneof![Just(1), Just(-1)], coordinates in (2..4usize).prop_flat_map(|d| map(d, 4 - d, true))) {
        let curve = curve!(Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - p * Expr::from(sign)), &coordinates));
        assert_alike(&curve, &curve.implicitize().unwrap(), true);
    }

    #[test]
    fn a_union_is_the_same_for_any_kinds(first in map(2, 3, false), second in map(2, 2, false), is_arc in any::<bool>()) {
        let (first, second) = (curve!(Curve::rational(&first)), curve!(Curve::rational(&second)));
        let first = if is_arc { first.arc(Rational::from(-1).into(), Rational::from(2).into()).unwrap() } else { first };
        let unions = [second.implicitize().unwrap(), second].map(|second| Curve::union(&[first.clone(), second]).unwrap());
        assert_alike(&unions[0], &unions[1], true);
    }

    #[test]
    fn an_implicitized_curve_is_parametrized_again(coordinates in (2..4usize).prop_flat_map(|d| map(d, 7 - 3 * d / 2, false))) {
        let implicit = curve!(Curve::rational(&coordinates)).implicitize().unwrap();
        prop_assert_eq!(implicit.genus(), Ok(0));
        let found = implicit.parametrize().unwrap();
        prop_assert_eq!(&found.radicand, &None);
        for equation in implicit.equations().unwrap() {
            let value = found.coordinates.iter().zip(0..).fold(equation, |f, (c, index)| f.substitute(Var::new(index), c).unwrap());
            prop_assert!(value.is_zero());
        }
        assert_alike(&implicit, &found.curve().unwrap(), true);
    }

    #[test]
    fn a_conic_needs_a_root_exactly_when_it_has_no_rational_point(n in 1..2000u32, steps in affine(2)) {
        // Fermat: n is a sum of two rational squares if and only if it is one of two integer squares.
        let is_sum = (0..45).any(|a| Integer::from(n as i32 - a * a).is_perfect_square());
        let circle = var(0).pow(2) + var(1).pow(2) - Expr::from(i64::from(n));
        let radicand = Curve::implicit(&[moved(&circle, &steps)]).unwrap().parametrize().unwrap().radicand;
        prop_assert_eq!(radicand.map(|d| d > 0), if is_sum { None } else { Some(true) });
    }

    #[test]
    fn json_reads_back(f in degenerate(2, 2)) {
        let topology = curve!(Curve::implicit(&[f])).topology().unwrap();
        let read = Topology::from_json(&topology.to_json()).unwrap();
        prop_assert_eq!((read.vertices(), read.edges()), (topology.vertices(), topology.edges()));
        prop_assert!(read.picture().unwrap().svg().len() < 50_000 && topology.picture().unwrap().svg().len() < 50_000);
    }
}

#[test]
fn the_check_for_embedding_can_fail() {
    let [a, b, c, d, e] = [[0, 0, 0], [2, 2, 2], [0, 2, 1], [2, 0, 1], [2, 0, 2]].map(|p| p.map(Rational::from));
    assert!(clash([&a, &b], [&c, &d]) && !clash([&a, &b], [&c, &e]) && !clash([&a, &b], [&b, &c]));
}

#[test]
fn a_surface_in_four_dimensions_maps_to_one_in_three() {
    let [x, y, z, t] = [0, 1, 2, 3].map(var);
    let equations = [z.pow(2) - &x, t.pow(2) - &y];
    let model = PlaneModel::new(&equations, 4).unwrap();
    assert_eq!((model.forward.len(), model.equation.degree()), (3, 4));
    let point = [4, 9, 2, 3].map(Expr::from);
    let at = |f: &Expr, point: &[Expr]| {
        point.iter().zip(0..).fold(f.clone(), |f, (c, index)| f.substitute(Var::new(index), c).unwrap())
    };
    let image: Vec<Expr> = model.forward.iter().map(|f| at(f, &point)).collect();
    assert!(at(&model.equation, &image).is_zero());
    assert_eq!(model.inverse.iter().map(|f| at(f, &image)).collect::<Vec<_>>(), point);
}
