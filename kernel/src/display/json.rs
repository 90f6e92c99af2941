//! A value as one line of JSON. Nothing is drawn.

use curvetop_core::{CommonPoint, ComplexSingularity, Expr, Figure, Formula, Real, Singularity};
use serde_json::{Value as Json, json};

use super::{figure, text};
use crate::session::answer::Finding;
use crate::session::exploration::FINE_STEPS;
use crate::session::fault::{Fallible, Fault};
use crate::session::slider::Slider;
use crate::session::value::Value;

pub fn json(value: &Value) -> std::result::Result<String, String> {
    line(value).map_err(Fault::message)
}

/// The same, but a figure, a surface or a plot is only described, since its document takes a sweep.
pub fn brief_json(value: &Value) -> Fallible<String> {
    let kind = match value.bare() {
        Value::Plot(..) => "picture",
        Value::Surface(_) => "surface",
        _ if value.is_figure() => "curve",
        _ => return line(value),
    };
    let mut document = json!({"type": kind, "text": value.description()});
    if let Value::Implicitized(curve) = value.bare() {
        document["equations"] = texts(&curve.equations()?);
    }
    if let Value::Noted(_, notes) = value {
        document["notes"] = json!(notes);
    }
    Ok(document.to_string())
}

fn line(value: &Value) -> Fallible<String> {
    if let Some(projective) = value.projected()? {
        return line(&projective);
    }
    if let Value::Noted(value, notes) = value {
        let mut document = parsed(&line(value)?);
        let mut all = document["notes"].as_array().cloned().unwrap_or_default();
        all.extend(notes.iter().map(|note| json!(note)).filter(|note| !all.contains(note)).collect::<Vec<_>>());
        document["notes"] = all.into();
        return Ok(document.to_string());
    }
    Ok(match figure(value)? {
        Some(Figure::Region(region)) => json!({
            "type": "region", "text": text::formula(value)?.text, "components": region.components(),
            "bounded": region.bounded(), "notes": region.boundary().notes(),
        })
        .to_string(),
        Some(Figure::Curve(curve)) if matches!(value, Value::Implicitized(_)) => {
            extended(parsed(&curve.topology()?.to_json()), fields(value)?.1)
        }
        Some(Figure::Curve(curve)) => curve.topology()?.to_json(),
        _ => {
            let (kind, fields) = fields(value)?;
            extended(json!({"type": kind}), fields)
        }
    })
}

fn parsed(line: &str) -> Json {
    serde_json::from_str(line).expect("JSON that was just written")
}

fn extended(mut document: Json, fields: Json) -> String {
    if let (Some(document), Json::Object(fields)) = (document.as_object_mut(), fields) {
        document.extend(fields);
    }
    document.to_string()
}

fn real(number: &Real) -> Json {
    let [exact, minimal] =
        [&number.exact, &number.minimal_polynomial].map(|formula| formula.as_ref().map(|formula| &formula.text));
    let mut document = json!({"exact": exact, "minimal_polynomial": minimal, "approx": number.approx});
    if let Some((low, high)) = &number.interval {
        document["interval"] = json!([low.to_string(), high.to_string()]);
    }
    document
}

fn texts(formulas: &[Expr]) -> Json {
    formulas.iter().map(Expr::to_string).collect()
}

fn spellings(formulas: &[Formula]) -> Json {
    formulas.iter().map(|f| &f.text[..]).collect()
}

fn reals(numbers: &[Real]) -> Json {
    numbers.iter().map(real).collect()
}

fn finding(finding: &Finding) -> (&'static str, Json) {
    match finding {
        Finding::Singularities(all) => {
            let point = |own: &Singularity| {
                json!({
                    "name": own.name, "point": reals(&own.point), "half_branches": own.half_branches,
                    "multiplicity": own.multiplicity, "parameters": reals(&own.parameters), "arnold": own.arnold,
                    "milnor": own.milnor, "delta": own.delta,
                })
            };
            ("singularities", json!({"points": all.iter().map(point).collect::<Json>()}))
        }
        Finding::ComplexSingularities(all) => {
            let point = |own: &ComplexSingularity| {
                json!({
                    "point": (!own.point.is_empty()).then(|| reals(&own.point)), "homogeneous": spellings(&own.coordinates),
                    "minimal_polynomial": own.minimal_polynomial.as_ref().map(|f| &f.text), "conjugates": own.conjugates,
                    "at_infinity": own.is_at_infinity, "multiplicity": own.multiplicity, "branches": own.branches,
                    "arnold": own.arnold, "milnor": own.milnor, "delta": own.delta,
                })
            };
            ("singularities", json!({"points": all.iter().map(point).collect::<Json>()}))
        }
        Finding::Intersection(all) => {
            let point = |own: &CommonPoint| {
                json!({
                    "point": reals(&own.point), "multiplicity": own.multiplicity, "tangent": own.is_tangent,
                    "parameters": own.parameters.each_ref().map(|numbers| reals(numbers)),
                })
            };
            (
                "intersection",
                json!({"points": all.points.iter().map(point).collect::<Json>(), "overlap": all.has_overlap}),
            )
        }
        Finding::Asymptotes(all) | Finding::Tangents(all, _) => {
            ("lines", json!({"lines": all.iter().map(|own| reals(&own.coefficients)).collect::<Json>()}))
        }
        Finding::Inflections(all) => {
            ("points", json!({"points": all.iter().map(|own| json!({"point": reals(own)})).collect::<Json>()}))
        }
        Finding::Projective(own) => {
            let scheme = own.scheme();
            let fields = json!({
                "components": own.components(), "one_sided": scheme.map(|own| own.is_one_sided),
                "depths": scheme.map(|own| &own.depths), "scheme": scheme.map(|own| &own.viro),
            });
            ("projective", fields)
        }
        Finding::Proper(own) => {
            let fields = json!({
                "coordinates": spellings(&own.parametrization.formulas()), "was_proper": own.was_proper, "index": own.index,
                "limit": own.limit.as_deref().map(reals), "limit_is_reached": own.is_reached, "reached_at": reals(&own.reached_at),
            });
            ("parametrization", fields)
        }
        Finding::Equations(own) => {
            ("variety", json!({"equations": spellings(&own.formulas()), "variables": own.names}))
        }
    }
}

/// The type, and the other fields.
fn fields(value: &Value) -> Fallible<(&'static str, Json)> {
    let (kind, mut fields) = match value {
        Value::Scalar(scalar) => (if scalar.to_rational().is_some() { "number" } else { "formula" }, json!({})),
        Value::Implicitized(curve) => ("topology", json!({"equations": texts(&curve.equations()?)})),
        Value::Truth(truth, reason) => ("boolean", json!({"value": truth, "reason": reason})),
        Value::Parametrization(own) => ("parametrization", json!({"coordinates": spellings(&own.formulas())})),
        Value::Answer(answer) => finding(&answer.finding),
        Value::Components(all) => {
            let mut components = Vec::new();
            for own in all {
                components.push(json!({
                    "equations": self::fields(&own.curve)?.1["equations"], "complex_components": own.complex_components,
                    "finite": own.is_finite,
                }));
            }
            ("components", json!({"components": components}))
        }
        Value::PlaneModel(model, names) => {
            let fields = json!({
                "equation": model.equation.to_string(), "forward": spellings(&text::in_names(&model.forward, names)),
                "inverse": texts(&model.inverse),
            });
            ("plane_model", fields)
        }
        Value::Knot(knot) => {
            let fields = json!({
                "components": knot.components, "closed_at_infinity": knot.is_closed_at_infinity, "pd_code": knot.pd_code, "writhe": knot.writhe,
                "linking_numbers": knot.linking_numbers, "determinant": knot.determinant.to_string(), "alexander": knot.alexander.text, "matches": knot.matches,
            });
            ("knot", fields)
        }
        Value::Family(family, name) => {
            let changes: Json = family
                .changes
                .iter()
                .map(|change| json!({"value": real(&change.value), "proved": change.is_proved}))
                .collect();
            let samples = family
                .samples
                .iter()
                .map(|(value, curve)| Ok(json!({"value": value.to_string(), "caption": curve.topology()?.caption()?})));
            ("family", json!({"parameter": name, "changes": changes, "samples": samples.collect::<Fallible<Json>>()?}))
        }
        Value::Exploration(exploration) => {
            let critical: Json = exploration.changes().iter().map(|change| real(&change.value)).collect();
            let slider = |Slider { name, stops, start }: Slider| {
                let [from, value, to] = [0, start, stops.len() - 1].map(|index| &stops[index].value);
                json!({"name": name, "from": from, "to": to, "value": value, "critical": critical})
            };
            let caption = super::live::still(exploration)?.pop().map(|picture| picture.text());
            let sliders: Json = exploration.sliders(FINE_STEPS).into_iter().map(slider).collect();
            ("exploration", json!({"sliders": sliders, "caption": caption, "notes": exploration.notes()}))
        }
        Value::Explanation(steps) => {
            let steps = steps
                .iter()
                .map(|step| json!({"heading": step.heading, "text": step.text, "formulas": spellings(&step.formulas)}));
            ("explanation", json!({"steps": steps.collect::<Json>()}))
        }
        Value::System(_) => ("formula", json!({})),
        Value::Noted(value, _) => return self::fields(value),
        Value::Point(_) => ("point", json!({})),
        Value::List(_) => ("list", json!({})),
        Value::Surface(_) => ("surface", json!({})),
        Value::Plot(..) => ("picture", json!({})),
        Value::Function(_) | Value::Builtin(_) => ("function", json!({})),
        Value::Text(_)
        | Value::Message(_)
        | Value::Nothing
        | Value::Unknown(_)
        | Value::Equation(_)
        | Value::Curve(_)
        | Value::Locus(_) => ("text", json!({})),
    };
    fields.as_object_mut().expect("an object").shift_insert(0, "text".to_owned(), text::formula(value)?.text.into());
    Ok((kind, fields))
}
