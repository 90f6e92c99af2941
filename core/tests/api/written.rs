//! Formulas with roots and absolute values against interval arithmetic, and curves with irrational
//! coefficients against the same curves with rational ones.

use curvetop_core::{Condition, Curve, Expr, Figure, Rational, Term, Topology, Var};
use proptest::prelude::*;

use crate::common::{assert_alike, assert_embedded, config, degenerate, map};

#[derive(Clone, Debug)]
enum Tree {
    /// a x + b y + c.
    Line([i64; 3]),
    Sum(Box<[Tree; 2]>),
    Product(Box<[Tree; 2]>),
    Max(Box<[Tree; 2]>),
    Abs(Box<Tree>),
    Root(Box<Tree>, u32),
}

fn tree() -> impl Strategy<Value = Tree> {
    let line = || [-2..3i64, -2..3i64, -2..3i64].prop_map(Tree::Line);
    let part = line().prop_recursive(2, 4, 2, |inner| {
        let pair = || [inner.clone(), inner.clone()].prop_map(Box::new);
        prop_oneof![
            pair().prop_map(Tree::Product),
            pair().prop_map(Tree::Max),
            inner.clone().prop_map(|own| Tree::Abs(own.into())),
            (inner.clone(), 2..4u32).prop_map(|(own, index)| Tree::Root(own.into(), index)),
        ]
    });
    let root = (line(), 0..2u32)
        .prop_map(|(own, kind)| if kind == 0 { Tree::Abs(own.into()) } else { Tree::Root(own.into(), 2) });
    (part, root, line()).prop_map(|(a, b, c)| Tree::Sum([Tree::Sum([a, b].into()), c].into()))
}

/// Bounds that are widened after every operation by more than its rounding.
#[derive(Clone, Copy)]
struct Interval(f64, f64);

impl Interval {
    fn around(values: &[f64]) -> Self {
        let (low, high) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        Self(low - 1e-12 * (1.0 + low.abs()), high + 1e-12 * (1.0 + high.abs()))
    }

    fn sign(self) -> Option<bool> {
        (self.0 > 0.0 || self.1 < 0.0).then_some(self.0 > 0.0)
    }
}

/// What a formula is on a box.
#[derive(Clone, Copy)]
enum Value {
    Undefined,
    /// Defined on part of it, perhaps.
    Partly(Interval),
    Defined(Interval),
}

impl Tree {
    fn term(&self) -> curvetop_core::Result<Term> {
        match self {
            Self::Line([a, b, c]) => {
                Term::new(Expr::from(*a) * Expr::from(Var::X) + Expr::from(*b) * Expr::from(Var::Y) + Expr::from(*c))
            }
            Self::Sum(pair) => pair[0].term()?.plus(&pair[1].term()?),
            Self::Product(pair) => pair[0].term()?.times(&pair[1].term()?),
            Self::Max(pair) => pair[0].term()?.max(&pair[1].term()?),
            Self::Abs(own) => own.term()?.abs(),
            Self::Root(own, index) => own.term()?.root(*index),
        }
    }

    fn on(&self, x: Interval, y: Interval) -> Value {
        let children: &[Self] = match self {
            Self::Line(_) => &[],
            Self::Sum(pair) | Self::Product(pair) | Self::Max(pair) => &pair[..],
            Self::Abs(own) | Self::Root(own, _) => std::slice::from_ref(own),
        };
        let (mut is_defined, mut values) = (true, Vec::new());
        for child in children {
            match child.on(x, y) {
                Value::Undefined => return Value::Undefined,
                Value::Partly(value) => (is_defined, _) = (false, values.push(value)),
                Value::Defined(value) => values.push(value),
            }
        }
        let corners = |a: Interval, b: Interval, f: &dyn Fn(f64, f64) -> f64| {
            Interval::around(&[f(a.0, b.0), f(a.0, b.1), f(a.1, b.0), f(a.1, b.1)])
        };
        let value = match (self, &values[..]) {
            (Self::Line([a, b, c]), _) => corners(x, y, &|x, y| *a as f64 * x + *b as f64 * y + *c as f64),
            (Self::Sum(_), &[a, b]) => corners(a, b, &|a, b| a + b),
            (Self::Product(_), &[a, b]) => corners(a, b, &|a, b| a * b),
            (Self::Max(_), &[a, b]) => corners(a, b, &f64::max),
            (Self::Abs(_), &[a]) => Interval::around(&[a.0.abs(), a.1.abs(), 0f64.clamp(a.0, a.1).abs()]),
            (Self::Root(_, 2), &[a]) if a.1 < 0.0 => return Value::Undefined,
            (Self::Root(_, 2), &[a]) => {
                is_defined &= a.0 > 0.0;
                Interval::around(&[a.0.max(0.0).sqrt(), a.1.sqrt()])
            }
            (_, values) => Interval::around(&[values[0].0.cbrt(), values[0].1.cbrt()]),
        };
        if is_defined { Value::Defined(value) } else { Value::Partly(value) }
    }

    fn near(&self, point: &[f64], radius: f64) -> Value {
        let side = |c: f64| Interval(c - radius * (1.0 + c.abs()), c + radius * (1.0 + c.abs()));
        self.on(side(point[0]), side(point[1]))
    }
}

fn coordinate(var: Var, less: Rational) -> Term {
    Term::new(Expr::from(var) - Expr::from(less)).unwrap()
}

/// Whether a curve has a point in a closed box.
fn meets(curve: &Curve, low: [Rational; 2], high: [Rational; 2]) -> bool {
    let sides =
        |(var, (low, high)): (Var, (Rational, Rational))| [coordinate(var, low), coordinate(var, high).negated()];
    let conditions =
        [Var::X, Var::Y].into_iter().zip(low.into_iter().zip(high)).flat_map(sides).map(Condition::non_negative);
    curve.such_that(&conditions.collect::<Vec<_>>()).unwrap().topology().unwrap().summary().components > 0
}

/// x and y, turned by π over `order`.
fn turned([x, y]: [&Term; 2], order: i64) -> [Term; 2] {
    let angle = Term::pi().divide(&order.into()).unwrap();
    let mixed = |a: &Term, b: &Term| a.times(&angle.cos()?)?.plus(&b.times(&angle.sin()?)?);
    [mixed(x, &y.negated()).unwrap(), mixed(y, x).unwrap()]
}

/// `f`, a polynomial in the first variables, at these formulas.
fn at(f: &Expr, point: &[Term]) -> Term {
    let Some((last, rest)) = point.split_last() else { return Term::new(f.clone()).unwrap() };
    let var = Var::new(rest.len() as u8);
    let step = |sum: Term, power| sum.times(last).unwrap().plus(&at(&f.coefficient(var, power), rest)).unwrap();
    (0..=f.degree_in(var)).rev().fold(0.into(), step)
}

fn names(topology: &Topology) -> String {
    topology.caption().unwrap()
}

fn variables() -> [Term; 3] {
    [Var::X, Var::Y, Var::Z].map(|var| Term::variable(var).unwrap())
}

fn curve_of(conditions: &[Condition]) -> Curve {
    let Ok(Figure::Curve(curve)) = Figure::new(conditions) else { panic!("{conditions:?} is no curve") };
    curve
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_curve_with_roots_agrees_with_the_signs_on_a_grid(tree in tree()) {
        let Figure::Curve(curve) = curve!(Figure::new(&[Condition::zero(curve!(tree.term()))])) else { return Ok(()) };
        let topology = curve.topology().unwrap();
        assert_embedded(&topology);
        for vertex in topology.vertices().iter().filter(|vertex| !vertex.at_infinity) {
            let may_vanish = matches!(tree.near(&vertex.approx, 1e-8), Value::Partly(v) | Value::Defined(v) if v.sign().is_none());
            prop_assert!(may_vanish, "{:?} is off the curve", vertex.approx);
        }
        // A cell with two signs in it holds part of the curve, and one with one sign holds none.
        let (mut crossed, mut clear) = (Vec::new(), Vec::new());
        for (i, j) in (-8..8).flat_map(|i| (-8..8).map(move |j| (i, j))) {
            let (x, y) = (f64::from(i) / 2.0, f64::from(j) / 2.0);
            let sign = |dx, dy| if let Value::Defined(v) = tree.near(&[x + dx, y + dy], 0.0) { v.sign() } else { None };
            let signs = [sign(0.0, 0.0), sign(0.5, 0.0), sign(0.0, 0.5), sign(0.5, 0.5)];
            match tree.on(Interval(x, x + 0.5), Interval(y, y + 0.5)) {
                Value::Defined(_) if signs.contains(&Some(true)) && signs.contains(&Some(false)) => crossed.push([i, j]),
                Value::Partly(v) | Value::Defined(v) if v.sign().is_none() => (),
                _ => clear.push([i, j]),
            }
        }
        for (cells, expected) in [(crossed, true), (clear, false)] {
            for cell in cells.iter().step_by(cells.len() / 3 + 1) {
                let corner = |step: i32| cell.map(|k| Rational::from((k + step, 2)));
                prop_assert_eq!(meets(&curve, corner(0), corner(1)), expected, "in the cell {:?}", cell);
            }
        }
    }

    #[test]
    fn a_region_with_roots_holds_the_points_of_its_sign(tree in tree(), point in [-6..6i64, -6..6i64]) {
        // A small disc around a point where the sign is known lies inside the region, or outside.
        let Value::Defined(value) = tree.near(&point.map(|c| c as f64 / 2.0 + 0.125), 1e-3) else { return Ok(()) };
        let Some(is_inside) = value.sign() else { return Ok(()) };
        let [x, y] = [(Var::X, point[0]), (Var::Y, point[1])].map(|(var, c)| coordinate(var, (4 * c + 1, 8).into()).pow(&2.into()).unwrap());
        let disc = Term::from(Rational::from((1, 1 << 24))).minus(&x).unwrap().minus(&y).unwrap();
        let figure = curve!(Figure::new(&[Condition::positive(curve!(tree.term())), Condition::positive(disc)]));
        let Figure::Region(region) = figure else { panic!("inequalities give a region") };
        prop_assert_eq!([region.components(), region.bounded()], [usize::from(is_inside); 2]);
    }

    #[test]
    fn turning_an_equation_keeps_its_invariants(f in degenerate(2, 2), order in prop_oneof![Just(4), Just(6)]) {
        let (plain, [x, y, _]) = (curve!(Curve::implicit(std::slice::from_ref(&f))), variables());
        let image = curve_of(&[Condition::zero(at(&f, &turned([&x, &y], order)))]);
        assert_alike(&plain, &image, false);
        prop_assert_eq!(names(&plain.topology().unwrap()), names(&image.topology().unwrap()));
    }

    #[test]
    fn turning_a_region_keeps_its_components(f in degenerate(2, 2), is_strict in any::<bool>(), order in prop_oneof![Just(4), Just(6)]) {
        let [x, y, _] = variables();
        let counts = |point: &[Term]| {
            let condition = if is_strict { Condition::positive } else { Condition::non_negative };
            let Ok(Figure::Region(region)) = Figure::new(&[condition(at(&f, point))]) else { panic!("an inequality gives a region") };
            (region.components(), region.bounded())
        };
        prop_assert_eq!(counts(&turned([&x, &y], order)), counts(&[x, y]));
    }

    #[test]
    fn turning_a_space_curve_keeps_its_invariants(f in degenerate(3, 1), plane in crate::common::sparse(3, 1), order in prop_oneof![Just(4), Just(6)]) {
        let (plain, [x, y, z]) = (curve!(Curve::implicit(&[f.clone(), plane.clone()])), variables());
        let point = [&turned([&x, &y], order)[..], &[z]].concat();
        let image = curve_of(&[f, plane].map(|own| Condition::zero(at(&own, &point))));
        prop_assert_eq!(plain.topology().unwrap().summary(), image.topology().unwrap().summary());
    }

    #[test]
    fn turning_a_parametrization_keeps_its_invariants(coordinates in (2..4usize).prop_flat_map(|d| map(d, 6 - d, false)), order in prop_oneof![Just(4), Just(6)]) {
        let plain = curve!(Curve::rational(&coordinates));
        let terms: Vec<Term> = coordinates.into_iter().map(|f| Term::new(f).unwrap()).collect();
        let image = Curve::parametrized(&[&turned([&terms[0], &terms[1]], order)[..], &terms[2..]].concat(), None).unwrap();
        assert_alike(&plain, &image, false);
        prop_assert_eq!(names(&plain.topology().unwrap()), names(&image.topology().unwrap()));
    }

    #[test]
    fn a_graph_is_the_same_by_its_parameter_and_by_its_equation(tree in tree()) {
        let [x, y, _] = variables();
        let f = curve!(curve!(tree.term()).substitute(Var::Y, &1.into()));
        let traced = curve!(Curve::traced(&[&x, &f].map(|own| own.substitute(Var::X, &Var::T.into()).unwrap()), &[]));
        let [a, b] = [traced, curve_of(&[Condition::zero(y.minus(&f).unwrap())])].map(|curve| curve.topology().unwrap());
        prop_assert_eq!(a.summary(), b.summary());
    }
}
