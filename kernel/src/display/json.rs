//! A value as one line of JSON. Nothing is drawn.

use curvetop_core::{Expr, Figure, Real};
use serde_json::{Value as Json, json};

use super::{figure, text};
use crate::session::fault::{Fallible, Fault};
use crate::session::value::Value;

pub fn json(value: &Value) -> std::result::Result<String, String> {
    line(value).map_err(Fault::message)
}

fn line(value: &Value) -> Fallible<String> {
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
    json!({"exact": exact, "minimal_polynomial": minimal, "approx": number.approx})
}

fn texts(formulas: &[Expr]) -> Json {
    formulas.iter().map(Expr::to_string).collect()
}

/// The type, and the other fields.
fn fields(value: &Value) -> Fallible<(&'static str, Json)> {
    let (kind, mut fields) = match value {
        Value::Scalar(scalar) => (if scalar.to_rational().is_some() { "number" } else { "formula" }, json!({})),
        Value::Implicitized(curve) => ("topology", json!({"equations": texts(&curve.equations()?)})),
        Value::Truth(truth, reason) => ("boolean", json!({"value": truth, "reason": reason})),
        Value::Parametrization(own) => {
            ("parametrization", json!({"coordinates": own.formulas().iter().map(|f| &f.text[..]).collect::<Json>()}))
        }
        Value::Singularities(points) => {
            let points = points.iter().map(|own| {
                let [point, parameters] = [&own.point, &own.parameters].map(|numbers| numbers.iter().map(real).collect::<Json>());
                json!({"name": own.name, "point": point, "half_branches": own.half_branches, "multiplicity": own.multiplicity, "parameters": parameters})
            });
            ("singularities", json!({"points": points.collect::<Json>()}))
        }
        Value::Components(all) => {
            let all = all.iter().map(|own| Ok(json!({"equations": texts(&own.curve.equations()?), "complex_components": own.complex_components, "finite": own.is_finite})));
            ("components", json!({"components": all.collect::<Fallible<Json>>()?}))
        }
        Value::PlaneModel(model) => (
            "plane_model",
            json!({"equation": model.equation.to_string(), "forward": texts(&model.forward), "inverse": texts(&model.inverse)}),
        ),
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
        Value::Explanation(steps) => {
            let steps = steps.iter().map(|step| json!({"heading": step.heading, "text": step.text, "formulas": step.formulas.iter().map(|f| &f.text[..]).collect::<Json>()}));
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
        | Value::Unknown(_)
        | Value::Equation(_)
        | Value::Curve(_)
        | Value::Locus(_) => ("text", json!({})),
    };
    fields.as_object_mut().expect("an object").shift_insert(0, "text".to_owned(), text::formula(value)?.text.into());
    Ok((kind, fields))
}
