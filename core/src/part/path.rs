//! The points that real values of a parameter give, under formulas with any roots and absolute values.
//!
//! The norm of `value - formula` relates each coordinate to the parameter. Eliminating the parameter
//! from the factors that hold on an interval gives a carrier. A point of it passes the test if one of
//! the parameters that its coordinates allow gives it.

use std::sync::Arc;

use rug::Rational;

use super::range::Range;
use super::standing::Standing;
use super::zeros::{Filter, Probe, Test, Zeros};
use crate::algebra::number::{Annihilator, Number, PATIENCE, Terms, same_point};
use crate::algebra::polynomials::{T, X, Y};
use crate::algebra::roots::real_roots;
use crate::algebra::samples::{samples_around, separate};
use crate::computation::error::{Error, Result};
use crate::flint::{Ball, MPoly, Poly};
use crate::notation::expr::Expr;
use crate::term::bundle::Bundle;
use crate::term::system::{System, Wanted};
use crate::term::tower::{Polynomial, Tower};

/// Formulas in a parameter that is written x.
struct Chart {
    domain: System,
    coordinates: Vec<Coordinate>,
}

#[derive(Clone)]
struct Coordinate {
    tower: Tower,
    numerator: Polynomial,
    denominator: Polynomial,
    /// The irreducible factors over Q of the norm of y minus the coordinate, if they hold y.
    relations: Vec<MPoly>,
}

struct Path {
    chart: Chart,
    /// For an angle, the formulas in the reciprocal of the parameter.
    far: Option<Chart>,
    range: Option<Range>,
    /// The parameters at which the domain or a relation may change, and one between each two.
    landmarks: Vec<Number>,
}

/// `bundle` holds the coordinates, and then one formula for each of the `signs`, all in t. With a
/// range that has a rate, t stands for the tangent of an angle.
pub fn parts(bundle: &Bundle, signs: &[Wanted], range: Option<Range>, standing: Standing) -> Result<Vec<Zeros>> {
    let chart_in = |value: Expr| Chart::new(&bundle.substituted(T, &value)?, signs);
    let chart = chart_in(Expr::polynomial(MPoly::var(X)))?;
    let has_angle = range.as_ref().is_some_and(|range| range.rate.is_some());
    let far = if has_angle { Some(chart_in(Expr::ratio(MPoly::int(1), &MPoly::var(X)))?) } else { None };
    let stops = stops(&chart, range.as_ref())?;
    let samples = odd_samples(&stops);
    let path = Arc::new(Path { chart, far, range, landmarks: [&stops[..], &samples].concat() });

    let mut parts: Vec<Zeros> = Vec::new();
    for piece in path.pieces(&stops, &samples) {
        let mut part = Zeros { filter: Filter::Test(path.clone()), standing, ..Zeros::whole(carrier(&piece)) };
        if parts.iter().any(|known| known.equations == part.equations) {
            continue;
        }
        if let Some(moving) = piece.iter().position(|graph| graph.relation.degree(X) > 0) {
            for guard in path.guards(moving, &stops) {
                part.add_guard(guard);
            }
        }
        parts.push(part);
    }
    Ok(parts)
}

/// Ascending parameters, among which are all at which the domain or a relation may change.
fn stops(chart: &Chart, range: Option<&Range>) -> Result<Vec<Number>> {
    let factors = chart.domain.clauses.iter().flat_map(|clause| clause.factors(None));
    let mut product = factors.fold(Poly::one(), |product, f| product * f.to_poly(X));
    for end in range.iter().flat_map(|range| &range.ends).flatten() {
        if end.is_transcendental() {
            let text = "with several roots or an absolute value, the range of an angle must end in multiples of pi, \
                and any other range in algebraic numbers";
            return Err(Error::Refused(text.to_owned()));
        }
        product = product * end.annihilator().poly();
    }
    Ok(real_roots(&product))
}

/// A rational before, between and after the stops. At a simple one, such as 0 or 1, other relations
/// often hold too, and would make the carrier larger.
fn odd_samples(stops: &[Number]) -> Vec<Number> {
    let enclosures = separate(stops);
    let nudged = |(index, simple): (usize, Rational)| {
        let room = enclosures.get(index).map_or(1.into(), |(next, _)| Rational::from(next - &simple));
        Number::from(simple + room * Rational::from((37, 101)))
    };
    samples_around(&enclosures).into_iter().enumerate().map(nudged).collect()
}

/// One coordinate on an interval of the parameter, or at one value of it.
struct Graph {
    /// Between the parameter x and the coordinate y.
    relation: MPoly,
    /// At some parameter of the interval.
    sample: Number,
}

/// The [`Graph`] of each coordinate.
type Piece = Vec<Graph>;

impl Path {
    fn admits(&self, t: &Number) -> bool {
        self.range.as_ref().is_none_or(|range| !range.parameters(Some(t)).is_empty()) && self.chart.is_defined(t)
    }

    /// The chart at infinity, if the path reaches that.
    fn at_infinity(&self) -> Option<&Chart> {
        let is_in_range = self.range.as_ref().is_some_and(|range| !range.parameters(None).is_empty());
        self.far.as_ref().filter(|far| is_in_range && far.is_defined(&Rational::new().into()))
    }

    /// For each interval of the domain, and each isolated value in it.
    fn pieces(&self, stops: &[Number], samples: &[Number]) -> Vec<Piece> {
        let inside: Vec<bool> = samples.iter().map(|t| self.admits(t)).collect();
        let mut pieces: Vec<Piece> =
            (0..samples.len()).filter(|&k| inside[k]).map(|k| self.chart.piece_around(&samples[k])).collect();
        for (k, t) in stops.iter().enumerate() {
            if !inside[k] && !inside[k + 1] && self.admits(t) {
                pieces.push(self.chart.piece_at(t));
            }
        }
        if let Some(far) = self.at_infinity()
            && !inside[0]
            && !inside[stops.len()]
        {
            pieces.push(far.piece_at(&Rational::new().into()));
        }
        pieces
    }

    fn gives(&self, t: &Number, point: &[Number]) -> bool {
        self.chart.may_give(t, point) && self.admits(t) && self.chart.gives(t, point)
    }

    fn gives_at_infinity(&self, point: &[Number]) -> bool {
        self.at_infinity().is_some_and(|far| far.gives(&Rational::new().into(), point))
    }

    /// The values of a coordinate at which the path may end or turn back.
    fn guards(&self, axis: usize, stops: &[Number]) -> Vec<MPoly> {
        let (mut guards, mut parameters) = (Vec::new(), stops.to_vec());
        let moving: Vec<&MPoly> = self.chart.coordinates[axis].relations.iter().filter(|f| f.degree(X) > 0).collect();
        for relation in &moving {
            parameters.extend(real_roots(&relation.resultant(&relation.derivative(X), Y).to_poly(X)));
        }
        for relation in moving {
            let values = parameters.iter().map(|t| relation.resultant(&MPoly::from_poly(t.minimal().poly(), X), X));
            for (factor, _) in values.chain([relation.leading_in(X)]).flat_map(|f| f.factors()) {
                if !real_roots(&factor.to_poly(Y)).is_empty() {
                    guards.push(factor.renamed(&[(Y, axis)]));
                }
            }
        }
        guards
    }

    /// Finite parameters among which are all that give a point, or one of each interval that does.
    fn candidates(&self, point: &[Number]) -> Vec<Number> {
        let mut coordinates: Vec<(&Coordinate, &Number)> = self.chart.coordinates.iter().zip(point).collect();
        coordinates.sort_by_key(|(_, value)| value.exact().is_none());
        let mut candidates = Vec::new();
        for (coordinate, value) in coordinates {
            let minimal = MPoly::from_poly(value.minimal().poly(), Y);
            let (moving, constant): (Vec<&MPoly>, Vec<&MPoly>) =
                coordinate.relations.iter().partition(|f| f.degree(X) > 0);
            candidates.extend(moving.iter().flat_map(|f| real_roots(&f.resultant(&minimal, Y).to_poly(X))));
            // Unless the coordinate may keep this value on a whole interval, those are all.
            if !constant.iter().any(|f| minimal.divides(f)) {
                return candidates;
            }
        }
        [candidates, self.landmarks.clone()].concat()
    }
}

impl Test for Path {
    fn holds(&self, probe: &Probe) -> bool {
        self.candidates(probe.point).iter().any(|t| self.gives(t, probe.point)) || self.gives_at_infinity(probe.point)
    }

    fn parameters(&self, point: &[Number]) -> Vec<Number> {
        // A plane path lies in z = 0 of space.
        let (point, rest) = point.split_at(self.chart.coordinates.len());
        let mut values = Vec::new();
        if !rest.iter().all(Number::is_zero) {
            return values;
        }
        for t in self.candidates(point).into_iter().filter(|t| self.gives(t, point)) {
            match &self.range {
                Some(range) => values.extend(range.parameters(Some(&t))),
                None => values.push(t),
            }
        }
        if self.gives_at_infinity(point) {
            values.extend(self.range.iter().flat_map(|range| range.parameters(None)));
        }
        values
    }
}

impl Coordinate {
    fn new(tower: &Tower, Expr { numerator, denominator, .. }: &Expr) -> Result<Self> {
        let difference = numerator - MPoly::var(Y) * denominator;
        let tower = tower.below(&difference);
        let norms = tower.norm(&difference)?.factors.into_iter().flat_map(|f| tower.field.norm(&f).factors());
        let relations = norms.map(|(factor, _)| factor).filter(|f| f.degree(Y) > 0).collect();
        Ok(Self { tower, numerator: numerator.clone().into(), denominator: denominator.clone().into(), relations })
    }

    fn enclose(&self, t: &Number, bits: u32) -> Ball {
        let [top, bottom] =
            [&self.numerator, &self.denominator].map(|f| self.tower.enclose(f, std::slice::from_ref(t), bits));
        (top / bottom).re()
    }

    /// At a parameter where it is defined.
    fn value(&self, t: &Number) -> Number {
        let (coordinate, at, relations) = (self.clone(), t.clone(), self.relations.clone());
        let value = Number::enclosed(move |bits| coordinate.enclose(&at, bits));
        let graph = [t.clone(), value.clone()];
        let annihilator = move || {
            let minimal = MPoly::from_poly(graph[0].minimal().poly(), X);
            Annihilator::new(&surviving(relations.iter().cloned(), &graph).resultant(&minimal, X).to_poly(Y))
        };
        Number::algebraic(move |bits| value.complex(bits), annihilator)
    }
}

impl Chart {
    fn new(bundle: &Bundle, signs: &[Wanted]) -> Result<Self> {
        let (tower, exprs) = Tower::resolve(bundle)?;
        let (formulas, conditions) = exprs.split_at(exprs.len() - signs.len());
        let mut domain = System::default();
        domain.add_domain(&tower, &exprs)?;
        for (expr, &wanted) in conditions.iter().zip(signs) {
            domain.add_sign(&tower, expr, wanted)?;
        }
        Ok(Self { domain, coordinates: formulas.iter().map(|f| Coordinate::new(&tower, f)).collect::<Result<_>>()? })
    }

    fn is_defined(&self, t: &Number) -> bool {
        self.domain.holds_at(std::slice::from_ref(t))
    }

    /// False if it plainly does not, whether or not the formulas are defined at `t`.
    fn may_give(&self, t: &Number, point: &[Number]) -> bool {
        self.coordinates.iter().zip(point).all(|(f, value)| f.enclose(t, 64).overlaps(&value.ball(64)))
    }

    fn gives(&self, t: &Number, point: &[Number]) -> bool {
        same_point(&self.coordinates.iter().map(|f| f.value(t)).collect::<Vec<_>>(), point)
    }

    /// A formula is analytic on an interval, so a relation that fails at one parameter is not its own.
    fn piece_around(&self, t: &Number) -> Piece {
        let graph = |coordinate: &Coordinate| {
            let sample = coordinate.value(t);
            Graph { relation: surviving(coordinate.relations.iter().cloned(), &[t.clone(), sample.clone()]), sample }
        };
        self.coordinates.iter().map(graph).collect()
    }

    /// For an isolated value of the parameter, where each relation is one in y alone.
    fn piece_at(&self, t: &Number) -> Piece {
        let minimal = MPoly::from_poly(t.minimal().poly(), X);
        let mut piece = self.piece_around(t);
        for graph in &mut piece {
            graph.relation = graph.relation.resultant(&minimal, X);
        }
        piece
    }
}

/// The product of those factors that enclosures do not show to miss a point.
fn surviving(factors: impl Iterator<Item = MPoly>, point: &[Number]) -> MPoly {
    MPoly::product(factors.filter(|f| Terms::new(f).enclose(point, PATIENCE).may_be_zero())).radical()
}

/// Equations of a curve that holds the piece.
fn carrier(piece: &[Graph]) -> Vec<MPoly> {
    let point: Vec<Number> = piece.iter().map(|graph| graph.sample.clone()).collect();
    let relations = piece.iter().enumerate().map(|(axis, graph)| graph.relation.renamed(&[(X, T), (Y, axis)]));
    let (moving, mut equations): (Vec<MPoly>, Vec<MPoly>) = relations.partition(|f| f.degree(T) > 0);
    for (k, a) in moving.iter().enumerate() {
        let factors = |b: &MPoly| a.resultant(b, T).factors().into_iter().map(|(factor, _)| factor);
        equations.extend(moving[..k].iter().map(|b| surviving(factors(b), &point)));
    }
    // A point of the plane needs one equation.
    if piece.len() == 2 && equations.len() == 2 {
        return vec![MPoly::sum(equations.iter().map(|f| f.pow(2)))];
    }
    equations
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;
    use crate::notation::expr::Var;
    use crate::parametric::tests::point;
    use crate::term::Term;

    fn parts_of(y: impl Fn(&Term) -> Result<Term>) -> Vec<Zeros> {
        let t = Term::variable(Var::T).unwrap();
        parts(&Term::bundle(&[&t, &y(&t).unwrap()]).unwrap(), &[], None, Standing::Typed).unwrap()
    }

    #[test]
    fn an_absolute_value_has_a_carrier_for_each_sign_and_the_test_keeps_half_of_each() {
        let parts = parts_of(Term::abs);
        let carriers: Vec<MPoly> = parts.iter().map(|part| part.equations[0].primitive()).collect();
        assert_eq!(carriers, [MPoly::var(X) + MPoly::var(Y), MPoly::var(X) - MPoly::var(Y)]);
        let test = parts[0].test().unwrap();
        assert_eq!(integers(&test.parameters(&point(&[-3, 3]))), [-3]);
        assert!(test.parameters(&point(&[3, -3])).is_empty());
    }

    #[test]
    fn an_isolated_value_of_the_domain_gives_a_point() {
        let [only] = &parts_of(|t| t.times(t)?.negated().sqrt())[..] else { panic!("only t = 0 is in the domain") };
        // There the relations x - t and y² + t² become x and y², and the carrier is the sum of their squares.
        assert_eq!(only.equations, [MPoly::var(X).pow(2) + MPoly::var(Y).pow(4)]);
    }
}
