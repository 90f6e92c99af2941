//! The built-ins that make curves and surfaces.

use curvetop_core::{Curve, Expr, Rational, Surface, Var};

use super::calls::Arguments;
use super::evaluate::{At, Evaluator, Result};
use super::limits::{Fault, Size};
use super::scalar::{Parametrized, Scalar};
use super::value::Value;

/// The curve on which the parameters lie.
enum Source {
    Line,
    /// s is a square root of this.
    Root(Expr),
    Equation(Expr),
}

impl Evaluator<'_> {
    pub fn make(&mut self, name: &str, arguments: &Arguments) -> Result<Value> {
        let span = arguments.span;
        let formulas = || arguments.flattened(Value::to_equation);
        let curve = match name {
            "curve" => match &arguments.values[..] {
                [(only @ (Value::Curve(_) | Value::Implicitized(_) | Value::Parametrization(_)), _)] => {
                    only.to_curve().at(span)?
                }
                [(Value::Surface(_), _), (Value::Surface(_) | Value::Equation(_) | Value::Scalar(_), _)]
                | [(Value::Equation(_) | Value::Scalar(_), _), (Value::Surface(_), _)] => {
                    return self.make("intersect", arguments);
                }
                _ => {
                    let mut formulas = formulas()?;
                    if formulas.iter().all(|f| f.degree_in(Var::Z) == 0) {
                        self.decimal_comma(arguments.nodes)?;
                    }
                    if self.is_sketch() {
                        // Dropping the components that lie on a denominator may take long.
                        formulas = formulas.iter().map(|f| f.parts()[0].clone()).collect();
                    }
                    Curve::implicit(&formulas).at(span)?
                }
            },
            "param" | "polar" => {
                let mut coordinates: Vec<Scalar> = arguments.flattened(|value| value.to_scalar().cloned())?;
                if name == "polar" {
                    let radius = arguments.get(0, |value| value.to_scalar().cloned())?;
                    let [sine, cosine] = Scalar::from(Expr::from(Var::T)).sine_and_cosine(name).at(span)?;
                    coordinates = [cosine, sine]
                        .iter()
                        .map(|f| radius.combine('*', f, self.is_sketch()).at(span))
                        .collect::<Result<_>>()?;
                }
                let Parametrized { coordinates, radicand, rate } =
                    Scalar::parametrized(&coordinates.iter().collect::<Vec<_>>()).at(span)?;
                return self.traced(radicand.map_or(Source::Line, Source::Root), &coordinates, rate, arguments);
            }
            "hyperelliptic" => {
                let mut formulas: Vec<Expr> = formulas()?;
                if let Some((_, place)) =
                    arguments.values[1..].iter().find(|value| matches!(value.0, Value::Equation(_)))
                {
                    return Err(place.error("expected a formula for a coordinate, but this is an equation").into());
                }
                return self.traced(Source::Equation(formulas.remove(0)), &formulas, None, arguments);
            }
            _ if self.is_sketch() => {
                return Ok(Value::Unknown(if name == "surface" {
                    "a surface".to_owned()
                } else {
                    format!("a curve made by {name}")
                }));
            }
            "bezier" => Curve::bezier(&arguments.get(0, points)?).at(span)?,
            "nurbs" => {
                Curve::nurbs(&arguments.get(0, points)?, &arguments.get(1, numbers)?, &arguments.get(2, numbers)?)
                    .at(span)?
            }
            "offset" => arguments.get(0, Value::to_curve)?.offset(&arguments.get(1, Value::to_rational)?).at(span)?,
            "union" => Curve::union(&arguments.flattened(Value::to_curve)?).at(span)?,
            "intersect" => arguments.get(0, surface)?.intersect(&arguments.get(1, surface)?).at(span)?,
            _ => {
                let formulas: Vec<Expr> = formulas()?;
                return Ok(Value::Surface(match formulas.try_into() {
                    Ok(coordinates) => Surface::parametric(&coordinates).at(span)?,
                    Err(formulas) if formulas.len() == 1 => Surface::implicit(&formulas[0]).at(span)?,
                    Err(_) => {
                        return Err(span.error("a surface takes one equation, or three formulas in u and v").into());
                    }
                }));
            }
        };
        Ok(Value::Curve(curve))
    }

    /// The image of a parameter curve, over the range that the call gives.
    fn traced(
        &mut self,
        source: Source,
        coordinates: &[Expr],
        rate: Option<Rational>,
        arguments: &Arguments,
    ) -> Result<Value> {
        let range =
            arguments.options.first().map(|&(_, node)| self.range(node).map(|range| (range, node.span))).transpose()?;
        let curve = match &source {
            Source::Root(equation) | Source::Equation(equation) if self.is_sketch() => {
                let (place, degree) = (
                    if coordinates.len() == 2 { "plane" } else { "space" },
                    coordinates.iter().map(Expr::degree).max().unwrap_or(0),
                );
                return Ok(Value::Unknown(format!(
                    "hyperelliptic {place} curve: a map of degree {degree} from a curve of degree {}",
                    equation.degree().max(2)
                )));
            }
            Source::Root(radicand) => Curve::with_square_root(radicand, coordinates),
            Source::Equation(equation) => Curve::hyperelliptic(equation, coordinates),
            Source::Line => Curve::rational(coordinates),
        };
        let curve = curve.at(arguments.span)?;
        let Some(([from, to], span)) = range else { return Ok(Value::Curve(curve)) };
        rate.map_or_else(
            || curve.arc(from.clone(), to.clone()),
            |rate| curve.arc_by_angle(&rate, from.clone(), to.clone()),
        )
        .map(Value::Curve)
        .at(span)
    }
}

fn numbers(list: &Value) -> std::result::Result<Vec<Rational>, Fault> {
    list.entries()
        .ok_or_else(|| list.mismatch("a list of numbers, such as [0, 1]"))?
        .iter()
        .map(|entry| entry.1.to_rational())
        .collect()
}

fn points(list: &Value) -> std::result::Result<Vec<Vec<Rational>>, Fault> {
    let entries = list.entries().ok_or_else(|| list.mismatch("a list of points, such as [(0, 0), (1, 2)]"))?;
    Size { degree: entries.len() as f64 - 1.0, terms: 1.0, bits: 0.0 }.check(false)?;
    entries
        .iter()
        .map(|(_, point)| {
            point.entries().map_or_else(|| Err(point.mismatch("a point, such as (0, 1)")), |_| numbers(point))
        })
        .collect()
}

fn surface(value: &Value) -> std::result::Result<Surface, Fault> {
    match value {
        Value::Surface(surface) => Ok(surface.clone()),
        Value::Equation(_) | Value::Scalar(_) => Ok(Surface::implicit(&value.to_equation()?)?),
        _ => Err(value.mismatch("a surface")),
    }
}
