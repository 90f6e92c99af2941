//! A line as LaTeX that needs no package, and that pdflatex compiles whatever its characters.

use super::{Atom, as_prose, symbols};
use crate::notation::formula::Formula;

/// The letters from À to ž that the default font encoding lacks.
const LACKING_LETTERS: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";
/// Further characters that LaTeX knows in prose.
const KNOWN: &str = "–—‘’“”¡¿§¶©®£€†‡ȘșȚț";
/// Greek letters that look like Latin ones, and have no command.
const LOOKALIKES: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];
/// Combining accents, and their commands.
const ACCENTS: [&str; 2] =
    ["\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}", "`'^~=u.\"rHvc"];

#[derive(Default)]
pub struct Latex {
    pub source: String,
    /// The characters for which pdflatex prints a question mark in a box. XeLaTeX and LuaLaTeX get them as they are.
    pub lacking: Vec<char>,
}

pub fn written(atoms: &[Atom]) -> Latex {
    let mut latex = Latex::default();
    for passage in passages(atoms) {
        if let Some(text) = as_prose(passage) {
            latex.prose(&text);
        } else {
            latex.enclosed("$", passage, "$");
        }
    }
    latex
}

impl Formula {
    /// Prose, with its LaTeX for use outside a formula.
    #[doc(hidden)]
    pub fn of_prose(text: &str) -> Self {
        let mut latex = Latex::default();
        latex.prose(&text.replace(char::is_control, " "));
        Self::new(text, latex.source)
    }
}

fn passages(atoms: &[Atom]) -> impl Iterator<Item = &[Atom]> {
    atoms.chunk_by(|a, b| matches!(a, Atom::Prose(_)) == matches!(b, Atom::Prose(_)))
}

fn translated(c: char, [from, to]: [&str; 2]) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// A character that LaTeX has in formulas alone.
fn in_math(c: char) -> Option<String> {
    let script = |sign: char, plain: char| format!("{{}}{sign}{{{}}}", if plain == '−' { '-' } else { plain });
    let special = match c {
        '<' | '>' | '|' => return Some(c.to_string()),
        '−' => "-",
        '°' => "{}^{\\circ}",
        '′' => "{}'",
        '″' => "{}''",
        '√' => "\\sqrt{}",
        '∛' => "\\sqrt[3]{}",
        '∜' => "\\sqrt[4]{}",
        '½' => "\\frac{1}{2}",
        '⅓' => "\\frac{1}{3}",
        '⅔' => "\\frac{2}{3}",
        '¼' => "\\frac{1}{4}",
        '¾' => "\\frac{3}{4}",
        '⅛' => "\\frac{1}{8}",
        '«' => "\\ll ",
        '»' => "\\gg ",
        _ => {
            return (symbols::command(c).map(|name| format!("\\{name} ")))
                .or_else(|| symbols::raised(c).map(|plain| script('^', plain)))
                .or_else(|| symbols::lowered(c).map(|plain| script('_', plain)))
                .or_else(|| translated(c, LOOKALIKES).map(|plain| format!("\\mathrm{{{plain}}}")))
                .or_else(|| {
                    symbols::BLACKBOARD.iter().find(|own| own.0 == c).map(|own| format!("\\mathbf{{{}}}", own.1))
                });
        }
    };
    Some(special.to_owned())
}

impl Latex {
    fn prose(&mut self, text: &str) {
        let mut characters = text.chars().peekable();
        while let Some(c) = characters.next() {
            let accent = characters.peek().and_then(|&next| translated(next, ACCENTS));
            if let Some(accent) = accent.filter(|_| c.is_ascii_alphabetic()) {
                self.source += &format!("\\{accent}{{{c}}}");
                characters.next();
            } else {
                self.character(c);
            }
        }
    }

    fn character(&mut self, c: char) {
        let is_known = c.is_ascii() || KNOWN.contains(c) || (('À'..='ž').contains(&c) && !LACKING_LETTERS.contains(c));
        self.source += &match (c, in_math(c)) {
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
            ('\\', _) => "\\textbackslash{}".to_owned(),
            ('^', _) => "\\textasciicircum{}".to_owned(),
            ('~', _) => "\\textasciitilde{}".to_owned(),
            (_, Some(math)) => format!("${math}$"),
            _ if is_known => c.to_string(),
            _ => {
                self.lacking.push(c);
                format!("\\ifdefined\\Umathcode {c}\\else\\fbox{{?}}\\fi{{}}")
            }
        };
    }

    fn boxed(&mut self, text: &str) {
        self.source += "\\mbox{";
        self.prose(text);
        self.source += "}";
    }

    fn enclosed(&mut self, before: &str, atoms: &[Atom], after: &str) {
        self.source += before;
        for passage in passages(atoms) {
            match as_prose(passage) {
                Some(text) => self.boxed(&text),
                None => (0..passage.len()).for_each(|i| self.atom(&passage[..i], &passage[i])),
            }
        }
        self.source += after;
    }

    fn atom(&mut self, earlier: &[Atom], atom: &Atom) {
        match atom {
            Atom::Symbol(c) if c.is_ascii_alphanumeric() || "+=()[],./!:;".contains(*c) => self.source.push(*c),
            Atom::Symbol(c @ ('{' | '}')) => self.source += &format!("\\{c}"),
            Atom::Symbol(c) | Atom::Prose(c) => match in_math(*c) {
                Some(math) => self.source += &math,
                None => self.boxed(&c.to_string()),
            },
            Atom::Name(name) if name.chars().all(|c| c.is_ascii_alphanumeric()) => {
                self.source += &format!("\\mathop{{\\mathrm{{{name}}}\\kern0pt}}\\nolimits ");
            }
            Atom::Name(name) => self.boxed(name),
            Atom::Raised(inner) | Atom::Lowered(inner) => {
                if !takes_script(earlier, atom) {
                    self.source += "{}";
                }
                self.enclosed(if matches!(atom, Atom::Raised(_)) { "^{" } else { "_{" }, inner, "}");
            }
            Atom::Fraction { above, below } => {
                self.enclosed("\\frac{", above, "}");
                self.enclosed("{", below, "}");
            }
            Atom::Root { index, radicand } => {
                self.source += "\\sqrt";
                if !index.is_empty() {
                    self.enclosed("[{", index, "}]");
                }
                self.enclosed("{", radicand, "}");
            }
        }
    }
}

/// Whether a script can follow without being the second of its kind on one base, which TeX refuses.
fn takes_script(earlier: &[Atom], script: &Atom) -> bool {
    let is_base = |atom: &Atom| match atom {
        Atom::Raised(_) | Atom::Lowered(_) => false,
        Atom::Symbol(c) => !in_math(*c).is_some_and(|math| math.starts_with("{}")),
        _ => true,
    };
    match (earlier, script) {
        ([.., base, Atom::Lowered(_)], Atom::Raised(_))
        | ([.., base, Atom::Raised(_)], Atom::Lowered(_))
        | ([.., base], _) => is_base(base),
        _ => false,
    }
}
