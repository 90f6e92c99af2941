//! From values to what is shown: text, formulas, tables and pictures, JSON, and files.

mod export;
mod json;
pub mod raster;
mod reports;
mod table;
mod text;

use curvetop_core::{Formula, Picture, Result, Topology};

use crate::session::value::Value;
pub use export::{check_ending, export, has_picture};
pub use json::json;
use table::Table;

/// One output of a cell. A value may have several.
pub enum Output {
    Text(String),
    Formula(Formula),
    /// Plain text, and the same in HTML.
    Html(String, String),
    Table(Table),
    /// Text for those who do not see the picture, and how to draw it.
    Picture(String, Box<dyn Fn() -> Result<Picture>>),
}

impl Output {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Html(text, _) | Self::Picture(text, _) => text.clone(),
            Self::Formula(formula) => formula.text.clone(),
            Self::Table(table) => table.text(),
        }
    }

    fn drawn(picture: Picture) -> Self {
        Self::Picture(picture.description().to_owned(), Box::new(move || Ok(picture.clone())))
    }
}

/// Text as HTML.
pub fn escaped(text: &str) -> String {
    // Each dollar stands alone, so that no pair of them is typeset as mathematics.
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('$', "<span>$</span>")
}

/// The beginning of a text that has more than `most` characters, ended between two terms if it can
/// be. The dots at its end keep it from pasting back in as another formula.
pub fn shortened(text: &str, most: usize) -> Option<String> {
    let (end, _) = text.char_indices().nth(most)?;
    let end = text[..end].rfind(' ').filter(|&space| space > end / 2).unwrap_or(end);
    Some(format!("{} …", &text[..end]))
}

/// The topology that showing a value shows.
fn topology(value: &Value) -> std::result::Result<Option<Topology>, String> {
    match value {
        Value::Equation(_) | Value::Curve(_) | Value::Implicitized(_) => {
            Ok(Some(value.to_curve().map_err(|fault| fault.message())?.topology().map_err(|error| error.to_string())?))
        }
        Value::Plot(_, topologies) if topologies.len() == 1 => Ok(Some(topologies[0].clone())),
        _ => Ok(None),
    }
}

pub fn outputs(value: &Value) -> std::result::Result<Vec<Output>, String> {
    shown(value, topology(value)?).map_err(|error| error.to_string())
}

fn shown(value: &Value, topology: Option<Topology>) -> Result<Vec<Output>> {
    let mut outputs = match value {
        Value::Equation(_) | Value::Curve(_) => Vec::new(),
        Value::Implicitized(curve) => vec![Output::Formula(text::equations(&curve.equations()?))],
        Value::Plot(plot, topologies) => {
            let (plot, captions) =
                (plot.clone(), topologies.iter().map(Topology::caption).collect::<Result<Vec<_>>>()?);
            return Ok(vec![Output::Picture(captions.join("; "), Box::new(move || plot.draw()))]);
        }
        Value::Singularities(points) => vec![reports::singularities(points)],
        Value::Components(components) => reports::components(components)?,
        Value::PlaneModel(model) => reports::plane_model(model),
        Value::Knot(knot) => reports::knot(knot),
        Value::Explanation(steps) => reports::explanation(steps),
        Value::Family(family, name) => reports::family(family, name)?,
        Value::Truth(_, Some(text)) | Value::Message(text) | Value::Text(text) => vec![Output::Text(text.clone())],
        Value::Builtin(builtin) if builtin.name == "help" => vec![reports::index()],
        Value::Builtin(builtin) => vec![Output::Text(builtin.help())],
        _ => vec![Output::Formula(text::formula(value)?)],
    };
    if let Some(topology) = topology {
        let notes: Vec<Output> = topology.notes().iter().map(|note| Output::Text(format!("Note: {note}"))).collect();
        let caption = topology.caption()?;
        let plot = curvetop_core::Plot::new(&topology).caption(&caption);
        outputs.push(Output::Picture(caption, Box::new(move || plot.draw())));
        outputs.extend(notes);
    }
    Ok(outputs)
}
