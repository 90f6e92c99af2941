//! Writing a value to a file, in the format that its ending names.

use std::path::Path;

use curvetop_core::Picture;

use super::{Output, json, outputs, raster, topology};
use crate::session::value::Value;

const ENDINGS: [&str; 7] = ["svg", "png", "pdf", "tex", "json", "obj", "txt"];

pub fn check_ending(path: &str) -> Result<String, String> {
    let ending = Path::new(path).extension().map(|ending| ending.to_string_lossy().to_lowercase());
    ending
        .filter(|ending| ENDINGS.contains(&&ending[..]))
        .ok_or_else(|| format!("the ending of \"{path}\" names no format; use one of .{}", ENDINGS.join(", .")))
}

pub fn has_picture(value: &Value) -> bool {
    matches!(
        value,
        Value::Equation(_)
            | Value::Curve(_)
            | Value::Implicitized(_)
            | Value::Plot(..)
            | Value::Knot(_)
            | Value::Explanation(_)
            | Value::Family(..)
    )
}

pub fn export(value: &Value, path: &str) -> Result<(), String> {
    let ending = check_ending(path)?;
    let value = &if has_picture(value) || ending == "json" || ending == "txt" {
        value.clone()
    } else {
        Value::Curve(
            value
                .to_curve()
                .map_err(|_| format!("{} has no picture; it can be written as .json or .txt", value.kind()))?,
        )
    };
    let bytes = match &ending[..] {
        "json" => (json(value)? + "\n").into_bytes(),
        "txt" => outputs(value)?.iter().map(|output| output.text() + "\n").collect::<String>().into_bytes(),
        "obj" => topology(value)?
            .ok_or("only one curve can be written as .obj")?
            .to_obj()
            .map_err(|error| error.to_string())?
            .into_bytes(),
        "png" => raster::png(&picture(value)?)?,
        "pdf" => raster::pdf(&picture(value)?)?,
        "tex" => picture(value)?.tikz().into_bytes(),
        _ => picture(value)?.svg().into_bytes(),
    };
    // The file is touched only once there is something to put in it.
    std::fs::write(path, bytes).map_err(|error| format!("cannot write \"{path}\": {error}"))
}

/// All the pictures of a value, one below the other.
fn picture(value: &Value) -> Result<Picture, String> {
    let drawn = outputs(value)?
        .into_iter()
        .filter_map(|output| if let Output::Picture(_, draw) = output { Some(draw()) } else { None });
    Ok(Picture::grid(&drawn.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?, 1))
}
