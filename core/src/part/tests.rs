//! Each fast method against the general one beside it, on seeded degenerate curves; and small parts for
//! the tests of each step.

use std::sync::Arc;

use rug::Rational;

use super::cover::{Cover, Domain};
use super::range::Range;
use super::{Image, Kinds, Part, judged};
use crate::algebra::real_field::RealField;
use crate::algebra::search::scrambled;
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::parametric::{self, Method};
use crate::sweep::Sweep;
use crate::sweep::graph::{Graph, turn};
use crate::{Curve, Expr, Term, Topology, Var, plane};

pub fn range(low: i64, high: i64) -> Range {
    Range::new([low, high].map(|end| Rational::from(end).into()), None).unwrap()
}

/// For a birational map.
pub fn arc(map: Map, low: i64, high: i64) -> Image {
    Image::birational(map, vec![Cover::new(Domain::line()).within(&range(low, high))])
}

struct Dice(u64);

impl Dice {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0 += 1;
        low + (scrambled(self.0) >> 33) as i64 % (high - low + 1)
    }

    /// A line, a conic, a point or a singular cubic, on a small lattice so that they often touch.
    fn factor(&mut self) -> MPoly {
        let [x, y] = [Var::X, Var::Y].map(|var| Expr::from(var) - Expr::from(self.between(-1, 1)));
        let [a, b] = [self.between(-1, 2), self.between(0, 2)].map(Expr::from);
        let f = match self.between(0, 6) {
            0 => y - a * x,
            1 => x,
            2 | 3 => x.pow(2) + y.pow(2) - b,
            4 => x * y - a,
            5 => y - a * x.pow(2),
            _ => y.pow(2) - x.pow(3) - a * x.pow(2),
        };
        f.numerator
    }

    fn bezier(&mut self, dimension: usize, count: usize) -> Option<Curve> {
        let mut point = |_| (0..dimension).map(|_| Rational::from(self.between(-3, 3))).collect();
        Curve::bezier(&(0..count).map(&mut point).collect::<Vec<_>>()).ok()
    }

    /// A sum of circular motions with a rotational symmetry, or a Lissajous curve.
    fn harmonic(&mut self) -> Option<Curve> {
        let number = |n: i64| Term::from(Rational::from(n));
        let wave = |size: i64, rate: i64, is_sine: bool| {
            let angle = Term::variable(Var::T).unwrap().times(&number(rate)).unwrap();
            if is_sine { angle.sin() } else { angle.cos() }.unwrap().times(&number(size)).unwrap()
        };
        let (first, order, is_lissajous) = (self.between(1, 3), self.between(2, 5), self.between(0, 3) == 0);
        let sizes = [self.between(1, 3), self.between(1, 3), self.between(0, 1)];
        let coordinates = [false, true].map(|is_sine| match is_lissajous {
            true => wave(1, if is_sine { first } else { order }, is_sine),
            false => (0..3)
                .fold(number(1), |sum, k| sum.plus(&wave(sizes[k], first + [0, -order, order][k], is_sine)).unwrap()),
        });
        Curve::parametrized(&coordinates, None).ok()
    }
}

fn assert_alike(a: &Topology, b: &Topology) {
    assert_eq!(a.summary(), b.summary());
    assert_eq!(a.caption().unwrap(), b.caption().unwrap());
    assert!(a.dimension() == 3 || a.compare(b).unwrap().difference.is_none());
}

fn assert_methods_agree(parts: &[Part]) {
    let images = Arc::new(Kinds::of(parts).images);
    let pieces: Vec<_> = images.iter().map(Image::piece).collect();
    if pieces.is_empty() || !images.iter().all(|image| image.is_birational) {
        return;
    }
    let [exact, quick] = [Method::Equations, Method::Enclosures].map(|method| parametric::sweep(&pieces, method));
    if let Some(exact) = exact {
        assert_alike(&Topology::new(judged(exact, &images)), &Topology::new(judged(quick.unwrap(), &images)));
    }
}

#[test]
fn enclosures_find_the_crossings_of_arcs() {
    let mut dice = Dice(1);
    for round in 0..60 {
        let arcs: Vec<Curve> = (0..3).filter_map(|k| dice.bezier(2 + round % 3 / 2, 2 + (round + k) % 4)).collect();
        assert_methods_agree(&Curve::union(&arcs).unwrap().parts);
    }
}

#[test]
fn enclosures_find_the_crossings_of_offsets() {
    let mut dice = Dice(2000);
    for _ in 0..12 {
        let Some(base) = dice.bezier(2, 4) else { continue };
        assert_methods_agree(&base.offset(&(dice.between(1, 4), 4).into()).unwrap().parts);
    }
}

#[test]
fn harmonics_find_the_isolated_points() {
    let (mut dice, mut isolated) = (Dice(3000), 0);
    for curve in (0..40).filter_map(|_| dice.harmonic()) {
        assert_methods_agree(&curve.parts);
        isolated += curve.topology().unwrap().summary().isolated;
    }
    assert!(isolated > 0);
}

fn products() -> impl Iterator<Item = Vec<MPoly>> {
    let mut dice = Dice(4000);
    (0..60).map(move |_| (0..5).map(|_| dice.factor()).collect())
}

#[test]
fn an_arrangement_is_the_sweep_of_the_product() {
    let field = RealField::default();
    for factors in products() {
        let whole = plane::sweep(&MPoly::product(factors.clone()), &field);
        assert_alike(&Topology::new(plane::sweep_of_product(&factors, &field)), &Topology::new(whole));
    }
}

fn assert_embedded(graph: &Graph) {
    let point = |v: usize| &graph.vertices[v].point[..];
    let side = |[a, b]: [usize; 2], v: usize| turn(point(a), point(b), point(v)).cmp0();
    for (i, &edge) in graph.edges.iter().enumerate() {
        let [low, high] = [point(edge[0]).min(point(edge[1])), point(edge[0]).max(point(edge[1]))];
        let is_inside = |v: usize| !edge.contains(&v) && low <= point(v) && point(v) <= high && side(edge, v).is_eq();
        assert!(!(0..graph.vertices.len()).any(is_inside));
        let parts = |line, other: [usize; 2]| side(line, other[0]) as i8 * (side(line, other[1]) as i8) < 0;
        assert!(!graph.edges[..i].iter().any(|&other| parts(edge, other) && parts(other, edge)));
    }
}

#[test]
fn a_sparse_graph_is_isotopic_to_the_full_one() {
    let (mut dice, field, mut saved) = (Dice(5000), RealField::default(), 0);
    let traced: Vec<Sweep> =
        (0..10).filter_map(|_| dice.harmonic()).map(|curve| super::sweep(2, &curve.parts)).collect();
    for sweep in products().take(30).map(|factors| plane::sweep_of_product(&factors, &field)).chain(traced) {
        let [sparse, full] = [0, usize::MAX].map(|most| {
            let mut topology = Topology::new(sweep.clone());
            topology.graph = Arc::new(sweep.graph_with(most));
            topology
        });
        assert_embedded(&sparse.graph);
        assert_alike(&sparse, &full);
        saved += full.vertices().len() - sparse.vertices().len();
    }
    assert!(saved > 0);
}
