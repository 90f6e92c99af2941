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
use crate::algebra::roots::{real_roots, samples_around, separate};
use crate::computation::error::{Error, Result};
use crate::flint::{Ball, MPoly, Poly};
use crate::notation::expr::Expr;
use crate::term::symbols::Bundle;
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
    /// The numerator and the denominator.
    fraction: [Polynomial; 2],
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
    let far = has_angle.then(|| chart_in(Expr::ratio(MPoly::int(1), &MPoly::var(X)))).transpose()?;

    let mut changes: Vec<Poly> =
        chart.domain.clauses.iter().flat_map(|own| own.factors(None)).map(|f| f.to_poly(X)).collect();
    for end in range.iter().flat_map(|range| &range.ends).flatten() {
        if end.is_transcendental() {
            let text = "with several roots or an absolute value, the range of an angle must end in multiples of pi, \
                and any other range in algebraic numbers";
            return Err(Error::Refused(text.to_owned()));
        }
        changes.push(end.annihilator().poly().clone());
    }
    let stops = real_roots(&changes.iter().fold(Poly::one(), |product, f| product * f));
    let samples = odd_samples(&stops);
    let path = Arc::new(Path { chart, far, range, landmarks: [&stops[..], &samples].concat() });

    let mut parts: Vec<Zeros> = Vec::new();
    for relations in path.pieces(&stops, &samples) {
        let mut part = Zeros { filter: Filter::Test(path.clone()), standing, ..Zeros::whole(carrier(&relations)) };
        if parts.iter().all(|own| own.equations != part.equations) {
            let moving = relations.iter().position(|piece| piece.relation.degree(X) > 0);
            moving.into_iter().flat_map(|axis| path.guards(axis, &stops)).for_each(|guard| _ = part.add_guard(guard));
            parts.push(part);
        }
    }
    Ok(parts)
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
struct Piece {
    /// Between the parameter x and the coordinate y.
    relation: MPoly,
    /// At some parameter of the interval.
    sample: Number,
}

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
    fn pieces(&self, stops: &[Number], samples: &[Number]) -> Vec<Vec<Piece>> {
        let inside: Vec<bool> = samples.iter().map(|t| self.admits(t)).collect();
        let intervals = samples.iter().zip(&inside).filter(|(_, inside)| **inside);
        let mut pieces: Vec<Vec<Piece>> = intervals.map(|(t, _)| self.chart.pieces(t, false)).collect();
        for (t, beside) in stops.iter().zip(inside.windows(2)) {
            pieces.extend((beside == [false; 2] && self.admits(t)).then(|| self.chart.pieces(t, true)));
        }
        let far = self.at_infinity().filter(|_| !inside[0] && !inside[stops.len()]);
        pieces.extend(far.map(|far| far.pieces(&Rational::new().into(), true)));
        pieces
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
                guards.extend((!real_roots(&factor.to_poly(Y)).is_empty()).then(|| factor.renamed(&[(Y, axis)])));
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
            if !constant.iter().any(|f| minimal.divides(f)) {
                return candidates;
            }
        }
        [candidates, self.landmarks.clone()].concat()
    }
}

impl Test for Path {
    fn holds(&self, probe: &Probe) -> bool {
        self.candidates(probe.point)
            .iter()
            .any(|t| self.chart.may_give(t, probe.point) && self.admits(t) && self.chart.gives(t, probe.point))
            || self.at_infinity().is_some_and(|far| far.gives(&Rational::new().into(), probe.point))
    }

    fn parameters(&self, point: &[Number]) -> Vec<Number> {
        // A plane path lies in z = 0 of space.
        let (point, rest) = point.split_at(self.chart.coordinates.len());
        let mut values = Vec::new();
        if !rest.iter().all(Number::is_zero) {
            return values;
        }
        for t in self.candidates(point) {
            if self.chart.may_give(&t, point) && self.admits(&t) && self.chart.gives(&t, point) {
                values.extend(self.range.as_ref().map_or_else(|| vec![t.clone()], |range| range.parameters(Some(&t))));
            }
        }
        if self.at_infinity().is_some_and(|far| far.gives(&Rational::new().into(), point)) {
            values.extend(self.range.iter().flat_map(|range| range.parameters(None)));
        }
        values
    }
}

impl Coordinate {
    fn enclose(&self, t: &Number, bits: u32) -> Ball {
        let [top, bottom] = self.fraction.each_ref().map(|f| self.tower.enclose(f, std::slice::from_ref(t), bits));
        (top / bottom).re()
    }

    /// At a parameter where it is defined.
    fn value(&self, t: &Number) -> Number {
        let (own, at, relations) = (self.clone(), t.clone(), self.relations.clone());
        let value = Number::enclosed(move |bits| own.enclose(&at, bits));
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
        conditions.iter().zip(signs).try_for_each(|(expr, &wanted)| domain.add_sign(&tower, expr, wanted))?;
        let coordinate = |Expr { numerator, denominator, .. }: &Expr| {
            let difference = numerator - MPoly::var(Y) * denominator;
            let tower = tower.below(&difference);
            let norms = tower.norm(&difference)?.factors.into_iter().flat_map(|f| tower.field.norm(&f).factors());
            let relations = norms.map(|(factor, _)| factor).filter(|f| f.degree(Y) > 0).collect();
            let fraction = [numerator.clone().into(), denominator.clone().into()];
            Ok(Coordinate { tower, fraction, relations })
        };
        Ok(Self { domain, coordinates: formulas.iter().map(coordinate).collect::<Result<_>>()? })
    }

    fn is_defined(&self, t: &Number) -> bool {
        self.domain.holds(std::slice::from_ref(t), |_| false, false)
    }

    /// False if it plainly does not, whether or not the formulas are defined at `t`.
    fn may_give(&self, t: &Number, point: &[Number]) -> bool {
        self.coordinates.iter().zip(point).all(|(own, value)| own.enclose(t, 64).overlaps(&value.ball(64)))
    }

    fn gives(&self, t: &Number, point: &[Number]) -> bool {
        same_point(&self.coordinates.iter().map(|own| own.value(t)).collect::<Vec<_>>(), point)
    }

    /// A formula is analytic on an interval, so a relation that fails at one parameter is not its own.
    fn pieces(&self, t: &Number, is_isolated: bool) -> Vec<Piece> {
        let piece = |coordinate: &Coordinate| {
            let sample = coordinate.value(t);
            let mut relation = surviving(coordinate.relations.iter().cloned(), &[t.clone(), sample.clone()]);
            if is_isolated {
                relation = relation.resultant(&MPoly::from_poly(t.minimal().poly(), X), X);
            }
            Piece { relation, sample }
        };
        self.coordinates.iter().map(piece).collect()
    }
}

/// The product of those factors that enclosures do not show to miss a point.
fn surviving(factors: impl Iterator<Item = MPoly>, point: &[Number]) -> MPoly {
    MPoly::product(factors.filter(|f| Terms::new(f).enclose(point, PATIENCE).may_be_zero())).radical()
}

/// Equations of a curve that holds the piece.
fn carrier(pieces: &[Piece]) -> Vec<MPoly> {
    let point: Vec<Number> = pieces.iter().map(|piece| piece.sample.clone()).collect();
    let relations = pieces.iter().enumerate().map(|(axis, piece)| piece.relation.renamed(&[(X, T), (Y, axis)]));
    let (moving, mut equations): (Vec<MPoly>, Vec<MPoly>) = relations.partition(|f| f.degree(T) > 0);
    for (k, a) in moving.iter().enumerate() {
        let factors = |b: &MPoly| a.resultant(b, T).factors().into_iter().map(|(factor, _)| factor);
        equations.extend(moving[..k].iter().map(|b| surviving(factors(b), &point)));
    }
    if pieces.len() == 2 && equations.len() == 2 {
        return vec![MPoly::sum(equations.iter().map(|f| f.pow(2)))];
    }
    equations
}
