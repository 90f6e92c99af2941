//! Reading a formula, in the common part of LaTeX or as it is typed for a calculator.

use super::{Atom, symbols};

const DEEPEST_NESTING: usize = 24;
/// A fraction or root with more atoms is written on the line, where it can be broken.
const LONGEST_STACK: usize = 48;

/// `None` if it is empty, or has an unknown command or a brace without its partner.
pub fn read(source: &str) -> Option<Vec<Atom>> {
    Reader { rest: source, depth: 0 }.until(None).filter(|atoms| !atoms.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// The atoms up to a closing bracket, which is passed over, or up to the end.
    fn until(&mut self, closer: Option<&str>) -> Option<Vec<Atom>> {
        let (mut atoms, mut open) = (Vec::new(), 0);
        loop {
            self.take(char::is_whitespace);
            let is_inner = closer == Some(")") && open > 0;
            if closer.map_or(self.rest.is_empty(), |closer| !is_inner && self.eat(closer)) {
                return Some(atoms);
            }
            open += i32::from(self.rest.starts_with('(')) - i32::from(self.rest.starts_with(')'));
            atoms.extend(self.item()?);
        }
    }

    fn item(&mut self) -> Option<Vec<Atom>> {
        if self.depth == DEEPEST_NESTING {
            return None;
        }
        self.depth += 1;
        let atoms = self.unnested_item();
        self.depth -= 1;
        atoms
    }

    fn unnested_item(&mut self) -> Option<Vec<Atom>> {
        let word = self.take(|c| c.is_ascii_alphabetic());
        if !word.is_empty() {
            return self.word(word);
        }
        let raised = self.take(|c| symbols::raised(c).is_some());
        if !raised.is_empty() {
            return Some(vec![Atom::Raised(raised.chars().filter_map(symbols::raised).map(Atom::Symbol).collect())]);
        }
        Some(vec![match self.next()? {
            '\\' => return self.command(),
            '{' => return self.until(Some("}")),
            '√' => return Some(root(Vec::new(), self.operand()?)),
            '}' => return None,
            '^' => Atom::Raised(self.operand()?),
            '_' => Atom::Lowered(self.operand()?),
            '<' if self.eat("=") => Atom::Symbol('≤'),
            '>' if self.eat("=") => Atom::Symbol('≥'),
            '-' => Atom::Symbol('−'),
            '*' => Atom::Symbol('·'),
            '\'' => Atom::Symbol('′'),
            c => Atom::Symbol(c),
        }])
    }

    fn word(&mut self, word: &str) -> Option<Vec<Atom>> {
        Some(match symbols::greek(word) {
            Some(letter) => vec![Atom::Symbol(letter)],
            None if word == "sqrt" => root(Vec::new(), self.operand()?),
            None if symbols::is_function(word) => vec![Atom::Name(word.to_owned())],
            None => word.chars().map(Atom::Symbol).collect(),
        })
    }

    /// An exponent, subscript or radicand: unlike in LaTeX, it may be `12`, `-1` or `(1/2)`.
    fn operand(&mut self) -> Option<Vec<Atom>> {
        self.take(char::is_whitespace);
        if self.eat("(") {
            return self.until(Some(")"));
        }
        let sign = self.eat("-").then_some(Atom::Symbol('−'));
        let start = self.rest;
        let whole = self.take(|c| c.is_ascii_digit());
        if whole.is_empty() {
            return Some(sign.into_iter().chain(self.argument()?).collect());
        }
        if self.rest.strip_prefix('.').is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit())) {
            self.next();
            self.take(|c| c.is_ascii_digit());
        }
        Some(sign.into_iter().chain(start[..start.len() - self.rest.len()].chars().map(Atom::Symbol)).collect())
    }

    /// A group, a command or one character.
    fn argument(&mut self) -> Option<Vec<Atom>> {
        self.take(char::is_whitespace);
        if self.rest.starts_with(char::is_alphanumeric) { Some(vec![Atom::Symbol(self.next()?)]) } else { self.item() }
    }

    /// What stands between braces, as it is.
    fn literal(&mut self) -> Option<&'a str> {
        if !self.eat("{") {
            return None;
        }
        let text = self.take(|c| c != '}');
        self.eat("}").then_some(text)
    }

    /// What follows a backslash.
    fn command(&mut self) -> Option<Vec<Atom>> {
        Some(match self.take(|c| c.is_ascii_alphabetic()) {
            "" => match self.next()? {
                ',' | ';' | ':' | ' ' => vec![Atom::Prose(' ')],
                '!' => Vec::new(),
                c if "{}%#&_$|".contains(c) => vec![Atom::Symbol(c)],
                _ => return None,
            },
            "frac" | "dfrac" | "tfrac" => fraction(self.argument()?, self.argument()?),
            "sqrt" => root(if self.eat("[") { self.until(Some("]"))? } else { Vec::new() }, self.argument()?),
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "displaystyle" => Vec::new(),
            "quad" | "qquad" => vec![Atom::Prose(' ')],
            "text" | "textrm" | "mbox" => self.literal()?.chars().map(Atom::Prose).collect(),
            "mathrm" | "operatorname" => vec![Atom::Name(self.literal()?.to_owned())],
            "mathit" | "mathbf" | "mathcal" => self.argument()?,
            "mathbb" => {
                let letter = self.argument()?;
                vec![Atom::Symbol(symbols::BLACKBOARD.iter().find(|own| letter == [Atom::Symbol(own.1)])?.0)]
            }
            name if symbols::is_function(name) => vec![Atom::Name(name.to_owned())],
            name => vec![Atom::Symbol(symbols::character(name)?)],
        })
    }
}

fn count(atoms: &[Atom]) -> usize {
    let one = |atom: &Atom| match atom {
        Atom::Prose(_) | Atom::Symbol(_) => 1,
        Atom::Name(name) => name.len(),
        Atom::Raised(inner) | Atom::Lowered(inner) => count(inner),
        Atom::Fraction { above: a, below: b } | Atom::Root { index: a, radicand: b } => count(a) + count(b),
    };
    atoms.iter().map(one).sum()
}

fn bracketed(atoms: Vec<Atom>) -> Vec<Atom> {
    [vec![Atom::Symbol('(')], atoms, vec![Atom::Symbol(')')]].concat()
}

fn fraction(above: Vec<Atom>, below: Vec<Atom>) -> Vec<Atom> {
    if count(&above).max(count(&below)) <= LONGEST_STACK {
        return vec![Atom::Fraction { above, below }];
    }
    bracketed([bracketed(above), vec![Atom::Symbol('/')], bracketed(below)].concat())
}

fn root(index: Vec<Atom>, radicand: Vec<Atom>) -> Vec<Atom> {
    if count(&radicand) <= LONGEST_STACK {
        return vec![Atom::Root { index, radicand }];
    }
    vec![Atom::Root { index, radicand: Vec::new() }].into_iter().chain(bracketed(radicand)).collect()
}
