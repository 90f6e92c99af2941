//! The cell of parameters that papermill writes, whose texts have Python's escapes.
//!
//! In curvetop a backslash in a text is itself, as in `"$\theta$"` and `"C:\new"`. So escapes are read only in a cell
//! that has papermill's form from its first line to its last, and a `\n`, `\r` or `\t` is no proof of that.

use std::str::Chars;

use crate::language::lexer::quoted;

const HEADING: &str = "# Parameters\n";

/// The cell in curvetop's own spelling; `None` if it is to run as it is.
pub fn translated(code: &str) -> Option<String> {
    let body = code.strip_prefix(HEADING)?;
    let has_sure_escape = ["\\x", "\\u", "\\U", "\\\"", "\\\\"].iter().any(|escape| body.contains(escape));
    if !body.ends_with('\n') || !body.is_ascii() || !has_sure_escape {
        return None;
    }
    let (mut cell, mut rest) = (HEADING.to_owned(), body.chars());
    while let Some(c) = rest.next() {
        match c {
            '"' => cell += &quoted(&unescaped(&mut rest)?),
            '\\' | '\'' | '#' => return None,
            _ => cell.push(c),
        }
    }
    Some(cell)
}

/// Reads up to the closing quotation mark. `None` unless Python writes a text so.
fn unescaped(rest: &mut Chars) -> Option<String> {
    let mut text = String::new();
    loop {
        text.push(match rest.next()? {
            '"' => return Some(text),
            '\n' => return None,
            '\\' => escaped(rest)?,
            c => c,
        });
    }
}

/// What follows a backslash. Python gives a code only to what it cannot print in ASCII.
fn escaped(rest: &mut Chars) -> Option<char> {
    let length = match rest.next()? {
        c @ ('\\' | '"') => return Some(c),
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return None,
    };
    let digits: String = rest.take(length).collect();
    let code = u32::from_str_radix(&digits, 16).ok()?;
    let is_usual = digits == format!("{code:0length$x}") && !(0x20..0x7f).contains(&code);
    char::from_u32(code).filter(|_| is_usual)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_read() {
        for (given, expected) in [
            (r#"a = "Zo\xeb \u66f2 \U0001f600""#, r#"a = "Zoë 曲 😀""#),
            (r#"a = ["\"it's\" # 1", "C:\\new\\"]"#, r#"a = ["""it's"" # 1", "C:\new\"]"#),
            (r#"a = "\u201cone\ntwo\u201d""#, r#"a = "““one two””""#),
        ] {
            assert_eq!(translated(&format!("{HEADING}{given}\n")), Some(format!("{HEADING}{expected}\n")));
        }
    }

    #[test]
    fn a_cell_that_a_person_wrote_stays() {
        for text in
            [r"$\theta \nu$", r"$\xi$", r"$\upsilon$", r"C:\Users\x41", r"C:\x41", r"\\server\share", r"C:\tmp\"]
        {
            assert_eq!(translated(&format!("{HEADING}a = \"{text}\"\n")), None, "{text}");
        }
        assert_eq!(translated("a = \"\\xeb\"\n"), None);
        assert_eq!(translated(&format!("{HEADING}a = \"\\xeb\"")), None);
    }
}
