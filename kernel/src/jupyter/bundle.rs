//! Outputs and errors as the contents of Jupyter's messages, cut to what a notebook can hold.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::display::raster::Drawing;
use crate::display::{Output, escaped, latex, shortened};
use crate::language::diagnostic::Diagnostic;

/// Characters of text in one output.
const LONGEST_TEXT: usize = 5000;
/// LaTeX longer than this takes a browser too long to typeset.
const LONGEST_LATEX: usize = 4000;
/// A longer statement is not repeated in the advice.
const LONGEST_QUOTE: usize = 80;

/// The content of a `display_data` message for one of the outputs of a statement.
///
/// An untrusted notebook skips SVG, so a picture comes as PNG too, and as PDF, without which nbconvert
/// calls Inkscape. HTML and LaTeX would outrank these, so they never share a bundle with a picture.
/// LaTeX beside HTML is for nbconvert alone, whose font for plain text has no Greek. Markup is never
/// cut: it is made from what is left, or else the text stands alone.
pub fn bundle(output: Output, statement: &str) -> Result<Value, String> {
    if let Output::Table(table) = &output
        && let Some(shorter) = table.shortened()
    {
        let notice = notice(&shorter.extent, statement);
        let text = format!("{}\n{notice}", shorter.table.text());
        let html = format!("{}<p>{}</p>", shorter.table.html(), escaped(&notice));
        let latex = shorter.table.latex() + &latex::paragraph(&notice);
        return Ok(json!({"data": {"text/plain": text, "text/html": html, "text/latex": latex}, "metadata": {}}));
    }
    let whole = output.text();
    let text = shortened(&whole, LONGEST_TEXT).map(|start| {
        let extent = format!("it has {} characters", whole.chars().count());
        format!("{start}\n{}", notice(&extent, statement))
    });
    let is_whole = text.is_none();
    let mut content = json!({"data": {"text/plain": text.unwrap_or(whole)}, "metadata": {}});
    match output {
        Output::Formula(formula) if is_whole && formula.latex.len() <= LONGEST_LATEX => {
            content["data"]["text/latex"] = format!("$\\displaystyle {}$", formula.latex).into()
        }
        Output::Html(text, html) if is_whole => {
            content["data"]["text/html"] = html.into();
            content["data"]["text/latex"] = latex::paragraph(&text).into();
        }
        Output::Text(text) if is_whole && !text.is_ascii() => {
            content["data"]["text/html"] =
                format!("<pre style=\"white-space: pre-wrap\">{}</pre>", escaped(&text)).into();
            content["data"]["text/latex"] = latex::paragraph(&text).into();
        }
        Output::Table(table) => {
            content["data"] =
                json!({"text/plain": table.text(), "text/html": table.html(), "text/latex": table.latex()})
        }
        Output::Picture(_, draw) => {
            let picture = draw().map_err(|error| error.to_string())?;
            content["data"]["image/svg+xml"] = picture.svg().into();
            let drawing = Drawing::new(&picture)?;
            content["data"]["image/png"] = BASE64_STANDARD.encode(drawing.small_png()?).into();
            content["data"]["application/pdf"] = BASE64_STANDARD.encode(drawing.pdf()?).into();
            content["metadata"]["image/png"] = json!({"width": picture.size()[0], "height": picture.size()[1]});
        }
        Output::Text(_) | Output::Formula(_) | Output::Html(..) => (),
    }
    Ok(content)
}

fn notice(extent: &str, statement: &str) -> String {
    let value = if statement.len() <= LONGEST_QUOTE && !statement.contains(['\n', '\r']) { statement } else { "..." };
    format!("This output is cut: {extent}. To write all of it: export({value}, \"whole.txt\")")
}

/// The content of an `error` message. An error may quote a formula of any size.
pub fn error_content(mut error: Diagnostic, code: &str) -> Value {
    if let Some(start) = shortened(&error.message, LONGEST_TEXT) {
        error.message = format!("{start} (this message is cut)");
    }
    json!({"ename": "Error", "evalue": error.message, "traceback": error.render(code, true).lines().collect::<Vec<_>>()})
}
