//! Errors that point at their cause.

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end }
    }

    pub fn text(self, source: &str) -> &str {
        &source[self.start..self.end]
    }

    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { span: self, message: message.into(), fix: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// Text to put in place of a span.
    pub fix: Option<(Span, String)>,
}

/// Characters of a long line that are shown before the span, of it, and after it.
const CONTEXT: usize = 50;

impl Diagnostic {
    pub fn with_fix(self, span: Span, text: impl Into<String>) -> Self {
        Self { fix: Some((span, text.into())), ..self }
    }

    /// The message, and the line with the span underlined.
    pub fn render(&self, source: &str, in_colour: bool) -> String {
        let (before, rest) = source.split_at(self.span.start);
        let number = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
        let (before, rest) =
            (before.rsplit(is_line_break).next().unwrap_or(""), rest.split(is_line_break).next().unwrap_or(""));
        let (marked, after) = rest.split_at(rest.len().min(self.span.end - self.span.start));
        let shown = |text: &str, skip: usize, take: usize| -> String {
            let visible = text
                .chars()
                .skip(skip)
                .take(take)
                .filter(|&c| c != '\u{feff}')
                .map(|c| if c.is_control() { ' ' } else { c });
            let dots = |needed: bool| if needed { "..." } else { "" }.chars();
            dots(skip > 0).chain(visible).chain(dots(text.chars().nth(skip + take).is_some())).collect()
        };
        let is_cut = marked.chars().nth(2 * CONTEXT).is_some();
        let before = shown(before, before.chars().count().saturating_sub(CONTEXT), CONTEXT);
        let (marked, after) =
            (shown(marked, 0, 2 * CONTEXT), if is_cut { String::new() } else { shown(after, 0, CONTEXT) });
        let (red, plain) = if in_colour { ("\x1b[1;31m", "\x1b[0m") } else { ("", "") };
        let (gutter, indent, underline) =
            (" ".repeat(number.to_string().len()), " ".repeat(before.width()), "^".repeat(marked.width().max(1)));
        format!(
            "{red}error:{plain} {}\n {number} | {before}{marked}{after}\n {gutter} | {indent}{red}{underline}{plain}",
            self.message
        )
    }
}
