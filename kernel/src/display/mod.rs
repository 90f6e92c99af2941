//! From values to what is shown: text, formulas, tables and pictures, JSON, and files.

mod answers;
mod destination;
mod export;
mod glyphs;
mod json;
pub mod latex;
mod live;
mod palette;
mod panels;
pub mod raster;
mod reports;
mod table;
pub mod text;

use curvetop_core::{Figure, Formula, Picture, Plot, Result};

use crate::session::fault::{Fallible, Fault};
use crate::session::locus::{overlay, topology};
use crate::session::value::Value;
pub use export::{check_ending, export, has_picture};
pub use json::{brief_json, json};
pub use live::{VIEWER, Wish, setup};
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

    /// With its picture drawn, and then the notes on what a PNG of that cannot show.
    pub fn with_notes(self) -> std::result::Result<Vec<Self>, String> {
        let Self::Picture(text, draw) = self else { return Ok(vec![self]) };
        let picture = draw().map_err(|error| error.to_string())?;
        let notes = glyphs::notes(&picture, "png");
        Ok([Self::Picture(text, Box::new(move || Ok(picture.clone())))].into_iter().chain(noted(&notes)).collect())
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

/// The one curve or region that showing a value shows.
fn figure(value: &Value) -> Fallible<Option<Figure>> {
    match value.bare() {
        Value::Plot(_, figures) if figures.len() == 1 => Ok(Some(figures[0].clone())),
        _ if value.is_figure() => Ok(Some(value.to_locus()?.figure()?.clone())),
        _ => Ok(None),
    }
}

fn caption(figure: &Figure) -> Fallible<String> {
    if let Figure::Region(region) = figure { Ok(region.caption()) } else { Ok(topology(figure)?.caption()?) }
}

fn noted(notes: &[String]) -> impl Iterator<Item = Output> {
    notes.iter().map(|note| Output::Text(format!("Note: {note}")))
}

/// The picture of a curve or region, and its notes.
fn drawing(value: &Value) -> Fallible<Vec<Output>> {
    let locus = value.to_locus()?;
    let figure = locus.figure()?;
    let caption = caption(figure)?;
    let plot = overlay(std::slice::from_ref(figure), &locus.axes)?.caption(&caption);
    let mut outputs = vec![Output::Picture(caption, Box::new(move || plot.draw()))];
    outputs.extend(noted(topology(figure)?.notes()));
    Ok(outputs)
}

/// The notes on what was rounded.
fn plot_notes(figures: &[Figure]) -> Fallible<Vec<String>> {
    let mut notes = Vec::new();
    for figure in figures {
        notes.extend(if let Figure::Curve(curve) = figure {
            curve.notes()
        } else {
            topology(figure)?.notes().to_vec()
        });
    }
    notes.dedup();
    Ok(notes)
}

fn captions(figures: &[Figure]) -> Fallible<String> {
    if figures.is_empty() {
        return Ok("a sampled picture of surfaces".to_owned());
    }
    Ok(figures.iter().map(caption).collect::<Fallible<Vec<_>>>()?.join("; "))
}

/// The picture alone, but for those notes.
fn plotted(plot: &Plot, figures: &[Figure]) -> Fallible<Vec<Output>> {
    let (plot, notes) = (plot.clone(), plot_notes(figures)?);
    Ok([Output::Picture(captions(figures)?, Box::new(move || plot.draw()))].into_iter().chain(noted(&notes)).collect())
}

pub fn outputs(value: &Value) -> std::result::Result<Vec<Output>, String> {
    shown(value).map_err(Fault::message)
}

fn shown(value: &Value) -> Fallible<Vec<Output>> {
    if let Some(projective) = value.projected()? {
        return shown(&projective);
    }
    let before = |formula, mut others: Vec<Output>| {
        others.insert(0, Output::Formula(formula));
        others
    };
    Ok(match value {
        Value::Noted(value, notes) => {
            let mut outputs = shown(value)?;
            let said: Vec<String> = outputs.iter().map(Output::text).collect();
            outputs.extend(noted(notes).filter(|note| !said.contains(&note.text())));
            outputs
        }
        Value::Implicitized(curve) => before(text::equations(&curve.equations()?), drawing(value)?),
        _ if value.is_figure() => drawing(value)?,
        // It is a point all the same, so it is shown even if it traces no algebraic curve.
        Value::Point(_) if value.to_path().is_some() => {
            let refusal = |fault: Fault| noted(&[format!("It is not drawn: {}.", fault.message())]).collect();
            before(text::formula(value)?, drawing(value).unwrap_or_else(refusal))
        }
        Value::Nothing => Vec::new(),
        Value::Plot(plot, figures) => plotted(plot, figures)?,
        Value::Exploration(exploration) => live::still(exploration)?,
        Value::Answer(answer) => answers::outputs(answer),
        Value::Components(components) => reports::components(components)?,
        Value::PlaneModel(model, names) => reports::plane_model(model, names),
        Value::Knot(knot) => reports::knot(knot),
        Value::Explanation(steps) => reports::explanation(steps),
        Value::Family(family, name) => reports::family(family, name)?,
        Value::Truth(_, Some(text)) | Value::Message(text) | Value::Text(text) => vec![Output::Text(text.clone())],
        Value::Builtin(builtin) if builtin.name == "help" => vec![reports::index()],
        Value::Builtin(builtin) => vec![Output::Text(builtin.help())],
        _ => vec![Output::Formula(text::formula(value)?)],
    })
}
