//! Text as LaTeX for nbconvert, and for MathJax where it stands in a formula.

use curvetop_core::Formula;

pub fn prose(text: &str) -> String {
    Formula::of_prose(text).latex
}

/// Each line is a paragraph.
pub fn paragraph(text: &str) -> String {
    text.lines().map(|line| format!("\\par\\noindent {}\\par\n", prose(line))).collect()
}

/// For MathJax and LaTeX alike. MathJax reads no commands inside `\text`, so whatever needs one stands outside.
pub fn in_formula(text: &str) -> String {
    let mut latex = String::from("\\text{");
    for c in text.chars() {
        match symbol(c) {
            Some(symbol) => latex += &format!("}}{{{symbol}}}\\text{{"),
            None => latex.push(if c.is_control() { ' ' } else { c }),
        }
    }
    latex + "}"
}

/// `None` for a character that can stand in `\text`.
fn symbol(c: char) -> Option<String> {
    Some(match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\backslash".to_owned(),
        '^' => "{}^\\wedge".to_owned(),
        '~' => "\\sim".to_owned(),
        '<' => "\\lt".to_owned(),
        '>' => "\\gt".to_owned(),
        _ => prose(c.encode_utf8(&mut [0; 4])).strip_prefix('$')?.strip_suffix('$')?.to_owned(),
    })
}
