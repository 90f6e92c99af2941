//! Writing a value to a file, in the format that its ending names.

use std::path::Path;

use curvetop_core::{Figure, Picture};

use super::destination::{expanded, holds_other_tex};
use super::raster::Drawing;
use super::{Output, figure, glyphs, json, live, outputs};
use crate::session::exploration::{Exploration, View};
use crate::session::fault::{Fallible, Fault};
use crate::session::locus::overlay;
use crate::session::value::Value;

const ENDINGS: [&str; 8] = ["svg", "png", "pdf", "tex", "html", "json", "obj", "txt"];

pub fn check_ending(path: &str) -> Result<String, String> {
    let ending = Path::new(path).extension().map(|ending| ending.to_string_lossy().to_lowercase());
    ending
        .filter(|ending| ENDINGS.contains(&&ending[..]))
        .ok_or_else(|| format!("the ending of \"{path}\" names no format; use one of .{}", ENDINGS.join(", .")))
}

pub fn has_picture(value: &Value) -> bool {
    value.is_figure()
        || value.to_path().is_some()
        || matches!(value.bare(), Value::Answer(answer) if answer.has_picture())
        || matches!(
            value.bare(),
            Value::Plot(..) | Value::Knot(_) | Value::Explanation(_) | Value::Family(..) | Value::Exploration(_)
        )
}

/// Returns the notes on what the file cannot show.
pub fn export(value: &Value, path: &str) -> Result<Vec<String>, String> {
    let ending = check_ending(path)?;
    if let Some(projective) = value.projected().map_err(Fault::message)? {
        return export(&projective, path);
    }
    let (file, failure) = (expanded(path)?, |error| format!("cannot write \"{path}\": {error}"));
    if ending == "tex" && holds_other_tex(&file).map_err(failure)? {
        return Err(format!(
            "\"{path}\" is not a picture that curvetop wrote, so it was not replaced; choose another name, or delete it first"
        ));
    }
    let value = &if ending == "json" || ending == "txt" || (has_picture(value) && value.to_path().is_none()) {
        value.clone()
    } else if has_picture(value) {
        value.to_locus().and_then(Value::drawn).map_err(Fault::message)?
    } else {
        let locus = value.to_locus().and_then(Value::drawn);
        locus.map_err(|_| format!("{} has no picture; it can be written as .json or .txt", value.kind()))?
    };
    let mut notes = Vec::new();
    let mut picture = |value| picture(value).inspect(|own| notes = glyphs::notes(own, &ending));
    let bytes = match &ending[..] {
        "json" => (json(value)? + "\n").into_bytes(),
        "txt" => outputs(value)?.iter().map(|output| output.text() + "\n").collect::<String>().into_bytes(),
        "obj" => obj(value).map_err(Fault::message)?.into_bytes(),
        "html" => page(value).map_err(Fault::message)?.into_bytes(),
        "png" => Drawing::new(&picture(value)?)?.png()?,
        "pdf" => Drawing::new(&picture(value)?)?.pdf()?,
        "tex" => picture(value)?.tikz().into_bytes(),
        _ => picture(value)?.svg().into_bytes(),
    };
    // The file is touched only once there is something to put in it.
    std::fs::write(file, bytes).map_err(failure)?;
    Ok(notes)
}

fn page(value: &Value) -> Fallible<String> {
    let view = match value.bare() {
        Value::Exploration(exploration) => return live::page(exploration),
        Value::Family(family, name) => return live::page(&Exploration::of_family(family, name)),
        Value::Plot(plot, figures) => View { plot: plot.clone(), figures: figures.clone() },
        _ if value.is_figure() => {
            let locus = value.to_locus()?;
            let figures = vec![locus.figure()?.clone()];
            View { plot: overlay(&figures, &locus.axes)?, figures }
        }
        _ => return Ok(live::still_page(&picture(value)?)),
    };
    live::page(&Exploration::of_view(view))
}

fn obj(value: &Value) -> Fallible<String> {
    match figure(value)? {
        Some(Figure::Curve(curve)) => Ok(curve.topology()?.to_obj()?),
        Some(_) => {
            Err("a region cannot be written as .obj, which holds lines; .svg, .png, .pdf and .tex shade it".into())
        }
        None => Err("only one curve can be written as .obj".into()),
    }
}

/// All the pictures of a value, one below the other.
fn picture(value: &Value) -> Result<Picture, String> {
    let drawn = outputs(value)?
        .into_iter()
        .filter_map(|output| if let Output::Picture(_, draw) = output { Some(draw()) } else { None });
    Ok(Picture::grid(&drawn.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?, 1))
}
