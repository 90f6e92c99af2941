//! The text of a document, and positions in it.

use serde_json::{Value, json};

use crate::language::diagnostic::Span;

/// The place just after a character that is not ASCII.
struct Mark {
    bytes: usize,
    units: usize,
}

/// The protocol counts lines, with three kinds of ending, and UTF-16 units.
pub struct Text {
    pub source: String,
    line_starts: Vec<usize>,
    marks: Vec<Mark>,
}

impl Text {
    pub fn new(source: String) -> Self {
        let (mut line_starts, mut marks, mut units) = (vec![0], Vec::new(), 0);
        for (at, c) in source.char_indices() {
            units += c.len_utf16();
            if !c.is_ascii() {
                marks.push(Mark { bytes: at + c.len_utf8(), units });
            } else if c == '\n' || (c == '\r' && !source[at..].starts_with("\r\n")) {
                line_starts.push(at + 1);
            }
        }
        Self { source, line_starts, marks }
    }

    /// A position past the end of its line is that end.
    pub fn offset(&self, position: &Value) -> usize {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap_or(0) as usize);
        let Some(&start) = self.line_starts.get(line) else { return self.source.len() };
        let mut units = 0;
        for (at, c) in self.source[start..].char_indices() {
            units += c.len_utf16();
            if matches!(c, '\n' | '\r') || units > column {
                return start + at;
            }
        }
        self.source.len()
    }

    pub fn range(&self, span: Span) -> Value {
        json!({"start": self.position(span.start), "end": self.position(span.end)})
    }

    fn position(&self, offset: usize) -> Value {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        json!({"line": line, "character": self.units_before(offset) - self.units_before(self.line_starts[line])})
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = &self.marks[..self.marks.partition_point(|mark| mark.bytes <= offset)];
        passed.last().map_or(offset, |mark| mark.units + offset - mark.bytes)
    }
}
