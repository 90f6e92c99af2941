//! The types of singular points, and real schemes: identities on seeded curves, and known answers.

use curvetop_core::{ComplexSingularity, Curve, Expr, Projective, Singularity, Term, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{affine, config, degenerate, map, moved, sparse, var};
use crate::read::{curve, term};

fn expr(text: &str) -> Expr {
    term(text).to_expr().unwrap().clone()
}

fn implicit(f: &Expr) -> Curve {
    Curve::implicit(std::slice::from_ref(f)).unwrap()
}

fn projective(form: &Expr) -> Projective {
    Projective::new(&Term::new(form.clone()).unwrap()).unwrap()
}

fn homogenized(f: &Expr) -> Expr {
    let over_z = |f: Expr, own: Var| f.substitute(own, &Expr::from(own).divide(&var(2)).unwrap()).unwrap();
    let [form, _] = over_z(over_z(f.clone(), Var::X), Var::Y).parts();
    form
}

/// Shears of the homogeneous coordinates.
fn linear() -> impl Strategy<Value = Vec<(usize, usize, i64, i64)>> {
    affine(3).prop_map(|steps| steps.into_iter().map(|(to, from, c, _)| (to, from, c, 0)).collect())
}

/// "A1 1 1": Arnold's name, μ and δ, with "-" for what is not given.
fn kind(point: &Singularity) -> String {
    let shown = |number: Option<usize>| number.map_or("-".to_owned(), |number| number.to_string());
    format!("{} {} {}", point.arnold.as_deref().unwrap_or("-"), shown(point.milnor), shown(point.delta))
}

fn kinds(curve: &Curve) -> Vec<String> {
    let mut all: Vec<String> = curve.singularities().unwrap().iter().map(kind).collect();
    all.sort();
    all
}

fn total_delta(points: &[ComplexSingularity]) -> usize {
    points.iter().map(|point| point.conjugates * point.delta).sum()
}

fn arithmetic_genus(degree: usize) -> usize {
    (degree - 1) * degree.saturating_sub(2) / 2
}

/// A polynomial, and the kind and complex branches of its origin.
const NORMAL_FORMS: [(&str, &str, usize); 18] = [
    ("y^2 - x^2", "A1 1 1", 2),
    ("y^2 + x^2", "A1 1 1", 2),
    ("y^2 - x^3", "A2 2 1", 1),
    ("y^2 + x^4", "A3 3 2", 2),
    ("(y - x^2)^2 - x^5", "A4 4 2", 1),
    ("y^2 - x^7", "A6 6 3", 1),
    ("(y - x^2)^2 - 2*x^8", "A7 7 4", 2),
    ("x^2*y - y^3", "D4 4 3", 3),
    ("x^2*y + y^3", "D4 4 3", 3),
    ("x^2*y + y^4", "D5 5 3", 2),
    ("x^2*y - y^5", "D6 6 4", 3),
    ("x^3 + y^4", "E6 6 3", 1),
    ("x^3 + x*y^3", "E7 7 4", 2),
    ("x^3 - y^5", "E8 8 4", 1),
    ("x^4 + y^4", "- 9 6", 4),
    ("x^3 - y^6", "- 10 6", 3),
    ("(x^2 + y^2)^3 - 4*x^2*y^2", "- 13 8", 4),
    ("x^4 - y^5", "- 12 6", 1),
];

/// The x and y of the centre of a circle, and its radius.
type Circle = (i64, i64, i64);

/// Those that meet none before them.
fn disjoint(all: Vec<Circle>) -> Vec<Circle> {
    let mut kept: Vec<Circle> = Vec::new();
    for a in all {
        if kept.iter().all(|&b| encloses(a, b) || encloses(b, a) || apart(a, b) > (a.2 + b.2).pow(2)) {
            kept.push(a);
        }
    }
    kept
}

fn apart(a: Circle, b: Circle) -> i64 {
    (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)
}

fn encloses(outer: Circle, inner: Circle) -> bool {
    outer.2 > inner.2 && apart(outer, inner) < (outer.2 - inner.2).pow(2)
}

proptest! {
    #![proptest_config(config())]

    /// The genus of a parametrized curve is that of its parameter curve, so it takes no blow-up.
    #[test]
    fn the_deltas_of_a_rational_curve_use_up_its_genus(coordinates in map(2, 3, false)) {
        let curve = curve!(Curve::rational(&coordinates));
        let degree = curve.equations().unwrap()[0].degree();
        prop_assert_eq!(arithmetic_genus(degree), total_delta(&curve.complex_singularities().unwrap()));
        prop_assert_eq!(kinds(&curve), kinds(&curve.implicitize().unwrap()));
    }

    /// The line of a distant segment makes the carrier differ, so that power series must decide.
    #[test]
    fn arcs_have_the_type_of_their_equation(branches in vec((1..4u32, 1..6u32, -2..3i64, any::<bool>()), 1..4)) {
        let (mut whole, mut arcs) = (Vec::new(), vec!["param t, 5*t for 2, 3".to_owned()]);
        for (low, gain, c, is_swapped) in branches {
            let mut coordinates = [format!("t^{low}"), format!("({c})*t^{} + t^{}", low + gain - 1, low + gain)];
            coordinates.rotate_left(is_swapped.into());
            whole.push(format!("param {}", coordinates.join(", ")));
            arcs.push(format!("param {} for -1/4, 1/4", coordinates.join(", ")));
            // Otherwise the map may fold at the origin.
            prop_assume!(low == 1 || (low + gain) % low != 0);
        }
        let at_origin = |members: Vec<String>| {
            let points = curve(&members.join(";")).singularities().unwrap();
            points.iter().find(|own| own.point.iter().all(|c| c.approx == 0.0)).map(kind)
        };
        prop_assert_eq!(at_origin(arcs), at_origin(whole));
    }

    /// y² = p(x) has genus ⌊(d − 1)/2⌋, where p has d roots of odd multiplicity.
    #[test]
    fn the_genus_formula_holds_on_hyperelliptic_curves(powers in vec(1..4u32, 1..4), steps in linear()) {
        let p = powers.iter().zip(1..).fold(var(0), |p, (&power, root)| p * (var(0) - Expr::from(root)).pow(power));
        let genus = powers.iter().filter(|&&power| power % 2 == 1).count() / 2;
        let f = moved(&homogenized(&(var(1).pow(2) - p)), &steps).substitute(Var::Z, &1.into()).unwrap();
        let delta = total_delta(&implicit(&f).complex_singularities().unwrap());
        prop_assert_eq!(arithmetic_genus(f.degree()), genus + delta);
        prop_assert_eq!(implicit(&f).genus().unwrap(), genus);
    }

    #[test]
    fn milnors_formula_holds_and_real_points_agree(f in degenerate(2, 3)) {
        let curve = curve!(Curve::implicit(&[f]));
        let (complex, real) = (curve.complex_singularities().unwrap(), curve.singularities().unwrap());
        prop_assert!(real.iter().all(|point| point.milnor.is_some()));
        prop_assert_eq!(real.is_empty(), complex.iter().all(|class| class.point.is_empty()));
        for class in &complex {
            prop_assert_eq!(class.milnor + class.branches, 2 * class.delta + 1);
            if !class.point.is_empty() {
                let decimals = |point: &[curvetop_core::Real]| point.iter().map(|c| c.decimal.clone()).collect::<Vec<_>>();
                let own = real.iter().find(|own| decimals(&own.point) == decimals(&class.point)).unwrap();
                prop_assert_eq!((&own.arnold, own.milnor, own.delta), (&class.arnold, Some(class.milnor), Some(class.delta)));
            }
        }
    }

    #[test]
    fn a_scheme_survives_a_projective_map(a in sparse(2, 2), b in sparse(2, 3), c in sparse(2, 4), steps in linear()) {
        let f = a * b * Expr::from(16) + c + Expr::from(1);
        prop_assume!(f.degree() > 0);
        let form = homogenized(&f);
        let (before, after) = (projective(&form), projective(&moved(&form, &steps)));
        prop_assert_eq!((before.components(), before.scheme()), (after.components(), after.scheme()));
        if let Some(scheme) = before.scheme().filter(|_| before.notes().is_empty()) {
            prop_assert!(before.components() <= arithmetic_genus(f.degree()) + 1);
            prop_assert_eq!(scheme.is_one_sided, f.degree() % 2 == 1);
            // A line through the innermost oval meets each oval of a nest twice.
            prop_assert!(scheme.depths.iter().all(|depth| 2 * (depth + 1) <= f.degree()));
        }
    }

    #[test]
    fn disjoint_circles_keep_their_nesting(
        circles in vec((-3..4i64, -2..3i64, prop_oneof![Just(1i64), 1..9i64]), 1..6).prop_map(disjoint),
        has_line in any::<bool>(),
        steps in linear(),
    ) {
        let mut form = var(2).pow(has_line.into());
        for &(x, y, r) in &circles {
            form = form * expr(&format!("(x - ({x})*z)^2 + (y - ({y})*z)^2 - {r}^2*z^2"));
        }
        let mut depths: Vec<usize> =
            circles.iter().map(|&inner| circles.iter().filter(|&&outer| encloses(outer, inner)).count()).collect();
        depths.sort_unstable();
        let scheme = projective(&moved(&form, &steps)).scheme().cloned().unwrap();
        prop_assert_eq!((scheme.is_one_sided, scheme.depths), (has_line, depths));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases.div_ceil(8), ..config() })]

    #[test]
    fn normal_forms_survive_an_affine_map(steps in affine(2)) {
        for (text, expected, branches) in NORMAL_FORMS {
            let curve = implicit(&moved(&expr(text), &steps));
            prop_assert_eq!(kinds(&curve), [expected], "{}", text);
            let class = curve.complex_singularities().unwrap().remove(0);
            let found = format!("{} {} {}", class.arnold.as_deref().unwrap_or("-"), class.milnor, class.delta);
            prop_assert_eq!((&found[..], class.branches), (expected, branches), "{}", text);
        }
    }
}

#[test]
fn a_point_has_a_type_where_its_germ_is_algebraic() {
    let rows: &[(&str, &[&str])] = &[
        ("y^3 - (x^2 - 2)^4", &["E6 6 3", "E6 6 3"]),
        ("(y - sqrt(3)*x)^3 - (x^2 - sqrt(2))^5", &["E8 8 4", "E8 8 4"]),
        ("(x - sqrt(2))*(y^2 - (x - sqrt(2))^3)", &["D5 5 3"]),
        ("(y^2 - x^3)^2 - 4*x^5*y - x^7", &["- 16 8", "A1 1 1"]),
        ("param t^3, t^5", &["E8 8 4"]),
        ("param t^2 + 2^(1/3), t^7", &["A6 6 3"]),
        ("param t^3, t^4 for -1, 1", &["E6 6 3"]),
        ("param t^2 - 1, t^3 - t for -2, 2", &["A1 1 1"]),
        ("param t^2 - 1, t^3 - t for -1, 2", &["- - -"]),
        ("param t^2 - 1, t^3 - t for -1, 1", &["- - -"]),
        ("traced t^2 - 1, t^3 - t", &["A1 1 1"]),
        ("traced cos(2*t)*cos(t), cos(2*t)*sin(t)", &["- 13 8"]),
        ("traced cos(5*t)*cos(t), cos(5*t)*sin(t)", &["- 16 10"]),
        ("traced t^3*(t^2 + 1), t^4*(t^2 + 1)", &["E6 6 3"]),
        ("param cos(2*t)*cos(t), cos(2*t)*sin(t) for 0, 3*pi/2", &["D6 6 4"]),
        ("param t, t^2 for -1, 1; param t, t^2 + t^5 for -1, 1; param 0, t for 2, 3", &["A9 9 5"]),
        ("polar 1 + cos(t) - s", &["A2 2 1"]),
        ("polar s^2 - cos(2*t)", &["A1 1 1"]),
        ("y; param t, t^3", &["A5 5 3"]),
        ("y; param t, t^2 for -1, 1", &["A3 3 2"]),
        ("y; param t, t^2 for 0, 1", &["- - -"]),
        ("param t, 0 for -1, 1; param t, t^2 for -1, 1", &["A3 3 2"]),
        ("param t, 0 for 0, 1; param 0, t for 0, 1", &["- - -"]),
        ("param t, 0 for -1, 1; param t, t for 0, 1; param t, -t for 0, 1", &["- - -"]),
        ("y^2 - x^4 if x", &["- - -"]),
        ("y^2 - x^4 if 1 - x", &["A3 3 2"]),
        ("y - x^(2/3)", &["A2 2 1"]),
        ("abs(x) - abs(y)", &["A1 1 1"]),
        ("param t^2, t^3, t^4", &["- - -"]),
    ];
    for (text, expected) in rows {
        assert_eq!(kinds(&curve(text)), *expected, "{text}");
    }
}

#[test]
fn whole_curves_have_parameters() {
    let rows = [
        ("param t^2 - 1, t^3 - t", "-1 1"),
        ("param t^2 + 1, t^3 + t", ""),
        ("param t^4 - 1, t^6 - t^2", "-1 1"),
        ("param t^2 - 2, t^3 - 2*t, t^4 - 4", "-sqrt(2) sqrt(2)"),
        ("param t^2 - 1, t^3 - t; x", "-1 1"),
        ("param t, t^2; param 2*t + 4, 0 for -3, 3", "-2 0"),
        ("y - abs(x); param t + 1, 0 for -2, 2", "-1"),
        ("param cos(t), sin(2*t)", "1.570796327 4.71238898"),
        ("param 2*cos(t) - cos(2*t), 2*sin(t) - sin(2*t); x - 5", "0"),
        ("param cos(t)*(1 + cos(t)), sin(t)*(1 + cos(t))", "3.141592654"),
        ("traced abs(t), t^(1/3)*(t^2 - 1)", "-1 1"),
        ("param t, (t - 1)*sqrt(t)", "1"),
    ];
    for (text, expected) in rows {
        let points = curve(text).singularities().unwrap();
        let found: Vec<String> = points.iter().flat_map(|point| &point.parameters).map(ToString::to_string).collect();
        assert_eq!(found.join(" "), expected, "{text}");
    }
}

#[test]
fn complex_points_are_written_exactly() {
    let rows: &[(&str, &[&str])] = &[
        ("(x^2 + y^2)^2 - x^2 + y^2", &["1 A1 (0 : 0 : 1)", "2 A1 (1 : sqrt(-1) : 0)"]),
        ("y - x^3", &["1 A2 (0 : 1 : 0)"]),
        ("x^2 - 1", &["1 A1 (0 : 1 : 0)"]),
        ("(x^2 - x - 1)*(y - x)", &["2 A1 ((sqrt(5) + 1)/2 : (sqrt(5) + 1)/2 : 1)", "1 A1 (0 : 1 : 0)"]),
        ("(y - x^3 + 2)*y", &["3 A1 (α : 0 : 1) α^3 - 2", "1 A2 (0 : 1 : 0)"]),
        ("x^3 + y^3 - 1", &[]),
    ];
    let written = |class: &ComplexSingularity| {
        let coordinates = class.coordinates.each_ref().map(|c| &c.text[..]).join(" : ");
        let minimal = class.minimal_polynomial.as_ref().map_or(String::new(), |own| format!(" {}", own.text));
        format!("{} {} ({coordinates}){minimal}", class.conjugates, class.arnold.as_ref().unwrap())
    };
    for (text, expected) in rows {
        let found: Vec<String> = curve(text).complex_singularities().unwrap().iter().map(written).collect();
        assert_eq!(found, *expected, "{text}");
    }
}

#[test]
fn projective_curves_have_their_captions() {
    let rows = [
        ("x*y - 1", "1 component, real scheme ⟨1⟩"),
        ("y - x^2", "1 component, real scheme ⟨1⟩"),
        ("param t, 2^(1/3)*t^2", "1 component, real scheme ⟨1⟩"),
        ("x", "1 component, real scheme ⟨J⟩"),
        ("x^2 + y^2 + 1", "no real points"),
        ("y^2 - x^3 + 2^(1/3)*x", "2 components, real scheme ⟨J ⊔ 1⟩"),
        ("(x^2 - y^2 - 1)*(x^2 - 2*y^2 - 4)", "2 components, real scheme ⟨1⟨1⟩⟩"),
        ("144*(x^4 + y^4) - 225*(x^2 + y^2) + 350*x^2*y^2 + 81", "4 components, real scheme ⟨4⟩"),
        (
            "x^2 + y^2 - 16; (x - 2)^2 + y^2 - 1; (x + 2)^2 + y^2 - 1; (x - 7)^2 + y^2 - 1; y - 5",
            "5 components, real scheme ⟨J ⊔ 1 ⊔ 1⟨2⟩⟩",
        ),
        ("x^2 + 1", "1 component, 1 isolated point at infinity"),
        ("y*(x^2 + 1) - 1", "2 components, 1 isolated point at infinity"),
        ("y - x^3", "1 component, 1 cusp at infinity"),
        ("x*y*(x - 1)", "1 component, 2 nodes, 1 node at infinity"),
    ];
    for (text, expected) in rows {
        assert_eq!(curve(text).projective().unwrap().caption(), expected, "{text}");
    }
    let forms = [
        ("z", "1 component, real scheme ⟨J⟩"),
        ("z^2*(x^2 + y^2 - sqrt(2)*z^2)", "2 components, real scheme ⟨J ⊔ 1⟩"),
        ("z*(y*z - x^2)", "1 component, 1 tacnode at infinity"),
        ("x*y*z", "1 component, 1 node, 2 nodes at infinity"),
    ];
    for (text, expected) in forms {
        assert!(Projective::is_form(&term(text)), "{text}");
        let curve = Projective::new(&term(text)).unwrap();
        assert_eq!(curve.picture().unwrap().description(), expected, "{text}");
    }
    assert_eq!(curve("x^2 - sqrt(2)*y").projective().unwrap().equation().text, "x^2 - sqrt(2)*y*z");
}

#[test]
fn other_input_is_refused() {
    for text in ["x^2 - y", "0", "sqrt(2)", "x*t", "x^2/y", "x^2/x", "abs(x) - z", "sin(t)*x"] {
        assert!(!Projective::is_form(&term(text)) && Projective::new(&term(text)).is_err(), "{text}");
    }
    assert!(curve("y^2 - sqrt(2)*x^3").complex_singularities().is_err());
    for text in ["y - abs(x)", "param t, t^2 for 0, 1", "param t, t^2, t^3", "traced t^2, t^4"] {
        assert!(curve(text).projective().is_err() && curve(text).complex_singularities().is_err(), "{text}");
    }
}
