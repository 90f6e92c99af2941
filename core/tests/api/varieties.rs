//! Curves in many variables against plane curves and known values, and the forms of parametrizations.

use curvetop_core::{AffineCurve, Curve, Error, Expr, Parametrization, PlaneModel, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{affine, config, degenerate, in_t, map, moved, sparse, var};

fn n(value: i64) -> Expr {
    value.into()
}

fn over(top: Expr, bottom: Expr) -> Expr {
    top.divide(&bottom).unwrap()
}

fn text(parametrization: &Parametrization) -> String {
    parametrization.formulas().into_iter().map(|f| f.text).collect::<Vec<_>>().join(", ")
}

/// Puts all values at once, by way of variables that none of them has.
fn at(f: &Expr, point: &[Expr]) -> Expr {
    let apart = (0..point.len()).fold(f.clone(), |f, i| f.substitute(Var::new(i as u8), &var(16 + i)).unwrap());
    point.iter().zip(16..).fold(apart, |f, (value, i)| f.substitute(Var::new(i), value).unwrap())
}

/// For each component whether it is finite, and how many it splits into.
fn kinds(curve: &AffineCurve) -> Vec<(bool, usize)> {
    let mut kinds: Vec<_> = curve.components().unwrap().iter().map(|c| (c.is_finite, c.complex_components)).collect();
    kinds.sort_unstable();
    kinds
}

fn products(first: &[Expr], second: &[Expr]) -> Vec<Expr> {
    first.iter().flat_map(|f| second.iter().map(move |g| f * g)).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_rational_curve_is_implicitized_and_parametrized_again(coordinates in (4..7usize).prop_flat_map(|d| map(d, 3, false))) {
        let given = curve!(AffineCurve::rational(&coordinates));
        let equations = given.equations().unwrap();
        let implicit = AffineCurve::implicit(&equations, coordinates.len()).unwrap();
        prop_assert_eq!(kinds(&implicit), [(false, 1)]);
        let found = implicit.parametrize().unwrap();
        prop_assert_eq!(&found.radicand, &None);
        for point in [&coordinates, &found.coordinates] {
            prop_assert!(equations.iter().all(|f| at(f, point).is_zero()));
        }
        let degrees = |p: &Parametrization| p.coordinates.iter().map(Expr::degree).collect::<Vec<_>>();
        prop_assert_eq!(degrees(&found), degrees(&given.parametrize().unwrap()));
    }

    #[test]
    fn an_embedded_curve_is_like_the_plane_one(f in degenerate(2, 2), heights in vec(sparse(2, 2), 2..4), steps in affine(4)) {
        prop_assume!(f.degree() > 0);
        let plane = curve!(AffineCurve::implicit(std::slice::from_ref(&f), 2));
        let graphs = heights.iter().zip(2..).map(|(height, i)| var(i) - height);
        let equations: Vec<Expr> = graphs.chain([f]).map(|g| moved(&g, &steps[..3])).collect();
        let embedded = AffineCurve::implicit(&equations, 2 + heights.len()).unwrap();
        prop_assert_eq!(embedded.genus(), plane.genus());
        prop_assert_eq!(kinds(&embedded), kinds(&plane));
    }

    #[test]
    fn a_space_curve_keeps_its_components_in_four_variables(equations in vec(degenerate(3, 1), 2..4), height in sparse(3, 1)) {
        let space = curve!(AffineCurve::implicit(&equations, 3));
        let embedded = AffineCurve::implicit(&[equations, vec![var(3) - height]].concat(), 4).unwrap();
        prop_assert_eq!(kinds(&embedded), kinds(&space));
    }

    #[test]
    fn the_index_of_a_composition_is_a_product(coordinates in map(2, 3, false), top in in_t(3), bottom in in_t(2)) {
        let inner = over(top, bottom);
        prop_assume!(inner.degree() > 0);
        let outer = curve!(Curve::rational(&coordinates)).proper().unwrap();
        let composed: Vec<Expr> = coordinates.iter().map(|f| f.substitute(Var::T, &inner).unwrap()).collect();
        let found = Curve::rational(&composed).unwrap().proper().unwrap();
        let index = outer.index.unwrap() * inner.degree();
        prop_assert_eq!((found.index, found.was_proper), (Some(index), Some(index == 1)));
        prop_assert_eq!(found.parametrization.coordinates == composed, index == 1);
        prop_assert_eq!(found.parametrization.curve().unwrap().proper().unwrap().index, Some(1));
    }

    #[test]
    fn one_place_at_infinity_gives_polynomials(coordinates in vec(in_t(4), 2..4)) {
        let implicit = curve!(Curve::rational(&coordinates)).implicitize().unwrap();
        let found = implicit.parametrize().unwrap();
        prop_assert!(found.coordinates.iter().all(|f| f.parts()[1] == n(1)), "{}", text(&found));
    }

    #[test]
    fn a_conic_has_a_rational_denominator(a in 1..12i64, b in -12..12i64, c in 1..30i64, steps in affine(2)) {
        prop_assume!(b != 0);
        let conic = moved(&(n(a) * var(0).pow(2) + n(b) * var(1).pow(2) - n(c)), &steps);
        let found = Curve::implicit(&[conic]).unwrap().parametrize().unwrap();
        prop_assert!(found.coordinates.iter().all(|f| f.parts()[1].degree_in(Var::S) == 0), "{}", text(&found));
        prop_assert!(found.radicand.is_none_or(|radicand| radicand > 1));
    }
}

#[test]
fn parametrizations_have_their_textbook_forms() {
    let [x, y, z, w] = [0, 1, 2, 3].map(var);
    let square = x.pow(2) + y.pow(2);
    let cases = [
        (vec![&y - n(5) * x.pow(2) - n(7) * &x - n(11)], "t, 5*t^2 + 7*t + 11"),
        (vec![&x * &y - n(1)], "t, 1/t"),
        (vec![&x - y.pow(2)], "t^2, t"),
        (vec![&x - n(2)], "2, t"),
        (vec![y.pow(2) - x.pow(3)], "t^2, t^3"),
        (vec![y.pow(2) - n(2) * x.pow(3)], "2*t^2, 4*t^3"),
        (vec![(&y - n(7)).pow(3) - (&x + n(4)).pow(5)], "t^3 - 4, t^5 + 7"),
        (vec![y.pow(2) - x.pow(3) - x.pow(2)], "t^2 - 1, t^3 - t"),
        (vec![&square - n(1)], "(1 - t^2)/(t^2 + 1), 2*t/(t^2 + 1)"),
        (vec![&square - n(3)], "(sqrt(3) - sqrt(3)*t^2)/(t^2 + 1), 2*sqrt(3)*t/(t^2 + 1)"),
        (vec![x.pow(3) + y.pow(3) - n(3) * &x * &y], "3*t/(t^3 + 1), 3*t^2/(t^3 + 1)"),
        (vec![y.pow(2) * (n(1) - &x) - x.pow(3)], "t^2/(t^2 + 1), t^3/(t^2 + 1)"),
        (vec![&y - x.pow(2), &z - &x * &y], "t, t^2, t^3"),
        (vec![&y - x.pow(2), &z - x.pow(3), &w - x.pow(4)], "t, t^2, t^3, t^4"),
        (vec![&x - w.pow(40), &y - w.pow(3), &z - w.pow(2)], "t^40, t^3, t^2, t"),
        (vec![&y - over(n(1), x.clone()), &z - over(y.clone(), x.clone()), &w - &x], "t, 1/t, 1/t^2, t"),
    ];
    let mut wrong = Vec::new();
    for (equations, expected) in cases {
        let found = text(&AffineCurve::implicit(&equations, equations.len() + 1).unwrap().parametrize().unwrap());
        if found != expected {
            wrong.push(format!("{found} is not {expected}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_square_root_stays_out_of_the_denominators_in_four_variables() {
    let [x, y, z, w] = [0, 1, 2, 3].map(var);
    let equations = [x.pow(2) + y.pow(2) - n(3), z - &x * &y, w - &x - y.pow(3)];
    let found = AffineCurve::implicit(&equations, 4).unwrap().parametrize().unwrap();
    assert!(found.radicand.as_ref().is_some_and(|radicand| *radicand > 1));
    assert!(found.coordinates.iter().all(|f| f.parts()[1].degree_in(Var::S) == 0), "{}", text(&found));
}

#[test]
fn symmetric_poles_give_a_rational_denominator() {
    let [x, y] = [0, 1].map(var);
    // The inverse of a hyperbola has four poles, and this image of a circle has six.
    let inverse = (x.pow(2) + y.pow(2)).pow(2) - n(2) * x.pow(2) + n(3) * y.pow(2);
    let (s, t) = (Expr::from(Var::S), Expr::from(Var::T));
    let poles = t.pow(3) + &t + n(5);
    let map = [over(s.clone(), poles.clone()), over(&t + &s, poles)];
    let image = Curve::hyperelliptic(&(s.pow(2) + t.pow(2) - n(3)), &map).unwrap();
    for curve in [Curve::implicit(&[inverse]).unwrap(), image] {
        let found = curve.parametrize().unwrap();
        assert!(found.radicand.as_ref().is_some_and(|radicand| *radicand > 1), "{}", text(&found));
        assert!(found.coordinates.iter().all(|f| f.parts()[1].degree_in(Var::S) == 0), "{}", text(&found));
    }
}

#[test]
fn known_curves_in_four_variables() {
    let [x, y, z, w] = [0, 1, 2, 3].map(var);
    let roots = [y.pow(2) - x.pow(2) - n(1), z.pow(2) - x.pow(2) - n(2), w.pow(2) - x.pow(2) - n(3)];
    let canonical = AffineCurve::implicit(&roots, 4).unwrap();
    assert_eq!(canonical.genus(), Ok(5));
    assert_eq!(canonical.plane_model().unwrap().equation.degree(), 8);
    assert!(canonical.parametrize().unwrap_err().to_string().contains("genus 5"));
    let lines = AffineCurve::implicit(&[&x * &y, &z - &x, w.pow(2) - x.pow(2) - y.pow(2)], 4).unwrap();
    let form = |c: &curvetop_core::AffineComponent| text(&c.curve.parametrize().unwrap());
    let mut forms: Vec<String> = lines.components().unwrap().iter().map(form).collect();
    forms.sort();
    assert_eq!(forms, ["0, t, 0, -t", "0, t, 0, t", "t, 0, t, -t", "t, 0, t, t"]);
    // A circle along which a sphere touches a cylinder counts once.
    let double = [x.pow(2) + y.pow(2) - n(1), x.pow(2) + y.pow(2) + z.pow(2) - n(1), w - &x * &z];
    assert_eq!(AffineCurve::implicit(&double, 4).unwrap().genus(), Ok(0));
}

#[test]
fn isolated_points_are_components_and_embedded_ones_are_not() {
    let [x, y, z, w] = [0, 1, 2, 3].map(var);
    let parabola = [&y - x.pow(2), z.clone(), w.clone()];
    let with = |points: &[Expr]| AffineCurve::implicit(&products(&parabola, points), 4).unwrap();
    // These lie over the curve in the plane of x and y.
    let apart = with(&[x.pow(2) - n(2), &y - n(2), &z - n(1), w.clone()]);
    assert_eq!(kinds(&apart), [(false, 1), (true, 2)]);
    assert!(apart.genus().unwrap_err().to_string().contains("2 components"));
    let points = apart.components().unwrap().remove(1).curve.equations().unwrap();
    assert_eq!(kinds(&AffineCurve::implicit(&points, 4).unwrap()), [(true, 2)]);
    assert_eq!(kinds(&with(&[&x - n(1), &y - n(1), z, w])), [(false, 1)]);
}

#[test]
fn the_most_variables_work_and_more_are_refused() {
    let t = Expr::from(Var::T);
    let powers: Vec<Expr> = (1..=16).map(|k| t.pow(k)).collect();
    let equations = AffineCurve::rational(&powers).unwrap().equations().unwrap();
    assert_eq!(AffineCurve::implicit(&equations, 16).unwrap().parametrize().unwrap().coordinates, powers);
    assert!(matches!(AffineCurve::implicit(&equations, 17), Err(Error::Refused(_))));
    let roots: Vec<Expr> = (1..9).map(|i| var(i).pow(2) - var(0) - n(i as i64)).collect();
    assert!(matches!(AffineCurve::implicit(&roots, 9).unwrap().genus(), Err(Error::Refused(_))));
    let surface = AffineCurve::implicit(&roots[..2], 4).unwrap();
    assert!(surface.genus().unwrap_err().to_string().contains("surface"));
}

#[test]
fn a_variety_of_any_dimension_has_a_model() {
    for dimension in 2..4 {
        let equations: Vec<Expr> = (0..dimension).map(|i| var(dimension + i).pow(2) - var(i)).collect();
        let model = PlaneModel::new(&equations, 2 * dimension).unwrap();
        assert_eq!((model.forward.len(), model.equation.degree()), (dimension + 1, 1 << dimension));
        let roots = [2, 3, 7].map(n)[..dimension].to_vec();
        let point = [roots.iter().map(|root| root.pow(2)).collect(), roots].concat();
        let image: Vec<Expr> = model.forward.iter().map(|f| at(f, &point)).collect();
        assert!(at(&model.equation, &image).is_zero());
        assert_eq!(model.inverse.iter().map(|f| at(f, &image)).collect::<Vec<_>>(), point);
    }
}

#[test]
fn the_limit_point_is_reached_or_not() {
    let t = Expr::from(Var::T);
    let describe = |curve: Curve| {
        let found = curve.proper().unwrap();
        let list = |all: &[curvetop_core::Real]| all.iter().map(|x| x.to_string()).collect::<Vec<_>>().join(", ");
        (found.limit.as_deref().map(list), list(&found.reached_at), found.is_reached)
    };
    let rational = |tops: [Expr; 2], bottom: Expr| Curve::rational(&tops.map(|f| over(f, bottom.clone()))).unwrap();
    let point = |text: &str| Some(text.to_owned());
    assert_eq!(describe(rational([t.pow(2), t.pow(3)], n(1))), (None, String::new(), false));
    assert_eq!(
        describe(rational([n(1) - t.pow(2), n(2) * &t], t.pow(2) + n(1))),
        (point("-1, 0"), String::new(), false)
    );
    assert_eq!(describe(rational([t.clone(), t.pow(2)], t.pow(3) + n(1))), (point("0, 0"), "0".to_owned(), true));
    let complex = rational([t.pow(2) + n(1), t.pow(3) + &t], t.pow(4) + n(2));
    assert_eq!(describe(complex), (point("0, 0"), String::new(), true));
    let circle = Curve::implicit(&[var(0).pow(2) + var(1).pow(2) - n(3)]).unwrap();
    assert_eq!(circle.proper().unwrap().was_proper, None);
    assert_eq!(describe(circle), (point("-sqrt(3), 0"), String::new(), false));
}
