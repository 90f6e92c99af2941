//! Tables, as text and as HTML.

use unicode_width::UnicodeWidthStr;

use super::{escaped, latex, shortened};

/// What a shortened table keeps: rows below the header, characters in a cell, and characters in all.
const MOST_ROWS: usize = 100;
const LONGEST_CELL: usize = 1000;
const MOST_CHARACTERS: usize = 20_000;

/// On paper: the characters of a cell that is not broken into lines, and the rows that stay on one page.
const LONGEST_LINE: usize = 50;
const ROWS_TOGETHER: usize = 25;

#[derive(Clone)]
pub struct Cell {
    text: String,
    is_formula: bool,
}

pub fn plain(text: impl ToString) -> Cell {
    Cell { text: text.to_string(), is_formula: false }
}

pub fn typeset(text: &str) -> Cell {
    Cell { text: text.to_owned(), is_formula: true }
}

impl Cell {
    /// Formulas in a table are HTML, not LaTeX, which an untrusted notebook would leave as it is.
    fn html(&self) -> String {
        self.marked_up(escaped, |power| format!("<sup>{power}</sup>"))
    }

    fn latex(&self) -> String {
        self.marked_up(latex::prose, |power| format!("$^{{{power}}}$"))
    }

    fn marked_up(&self, escaped: fn(&str) -> String, raised: fn(&str) -> String) -> String {
        if !self.is_formula {
            return escaped(&self.text);
        }
        let text = self.text.replace("sqrt", "√").replace('*', " ").replace('-', "−");
        let mut parts = text.split('^');
        let mut markup = escaped(parts.next().unwrap_or_default());
        for part in parts {
            let (power, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
            if !power.is_empty() {
                markup += &raised(power);
            }
            markup += &escaped(rest);
        }
        markup
    }
}

/// The first row is the header.
pub struct Table(Vec<Vec<Cell>>);

pub struct Shortened {
    pub table: Table,
    /// What is missing, in words.
    pub extent: String,
}

impl Table {
    /// Columns that are empty below the header are left out.
    pub fn new(mut rows: Vec<Vec<Cell>>) -> Self {
        for column in (0..rows[0].len()).rev() {
            if rows[1..].iter().all(|row| row[column].text.is_empty()) {
                rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        Self(rows)
    }

    pub fn text(&self) -> String {
        let width = |column: usize| self.0.iter().map(|row| row[column].text.width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.0[0].len()).map(width).collect();
        let mut lines = Vec::new();
        for row in &self.0 {
            let mut line = String::new();
            for (cell, width) in row.iter().zip(&widths) {
                line += &cell.text;
                line += &" ".repeat(width + 2 - cell.text.width());
            }
            lines.push(line.trim_end().to_owned());
        }
        lines.join("\n")
    }

    pub fn html(&self) -> String {
        let row = |row: &[Cell], tag: &str| {
            let cells = row.iter().map(|cell| format!("<{tag} style=\"text-align: left\">{}</{tag}>", cell.html()));
            format!("<tr>{}</tr>", cells.collect::<String>())
        };
        let body: String = self.0[1..].iter().map(|own| row(own, "td")).collect();
        format!("<table><thead>{}</thead><tbody>{body}</tbody></table>", row(&self.0[0], "th"))
    }

    /// For a document with the package graphicx. A wide table is shrunk, and a long one comes in parts.
    pub fn latex(&self) -> String {
        let is_long = |column: usize| self.0.iter().any(|row| row[column].text.width() > LONGEST_LINE);
        let column = |index| if is_long(index) { "p{0.55\\linewidth}" } else { "l" };
        let columns: String = (0..self.0[0].len()).map(column).collect();
        let row = |row: &Vec<Cell>| {
            row.iter().map(|cell| format!("{{{}}}", cell.latex())).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let part = |rows: &[Vec<Cell>]| {
            let (header, body) = (row(&self.0[0]), rows.iter().map(row).collect::<String>());
            format!(
                "\\par\\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
                \\begin{{tabular}}{{{columns}}}\n{header}\\hline\n{body}\\end{{tabular}}}}\\par\n"
            )
        };
        self.0[1..].chunks(ROWS_TOGETHER).map(part).collect()
    }

    /// The first rows, with the beginning of each long cell. `None` if the whole is short enough.
    pub fn shortened(&self) -> Option<Shortened> {
        let (mut rows, mut characters, mut has_long_cell) = (Vec::new(), 0, false);
        for row in self.0.iter().take(1 + MOST_ROWS) {
            if characters > MOST_CHARACTERS {
                break;
            }
            let mut row = row.clone();
            for cell in &mut row {
                if let Some(start) = shortened(&cell.text, LONGEST_CELL) {
                    (cell.text, has_long_cell) = (start, true);
                }
                characters += cell.text.len();
            }
            rows.push(row);
        }
        let extent = if rows.len() < self.0.len() {
            format!("it has {} rows", self.0.len() - 1)
        } else if has_long_cell {
            "some entries are too long".to_owned()
        } else {
            return None;
        };
        Some(Shortened { table: Self(rows), extent })
    }
}
