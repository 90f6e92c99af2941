//! The errors for a word that has no meaning.

use super::evaluate::{Evaluator, Stop};
use super::letters::Mentions;
use super::sort::Sort;
use crate::language::builtins::{self, BUILTINS, CONSTANTS};
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::foreign;
use crate::language::names::{self, stem_and_digits};
use crate::language::tree::{Named, Node};

/// A longer equation is not repeated in the advice.
const LONGEST_QUOTE: usize = 60;

/// Functions that are not algebraic, and are spelt almost as a built-in or a power is.
const LOOK_ALIKES: [&str; 11] =
    ["sech", "csch", "coth", "asinh", "acosh", "atanh", "atan2", "sinc", "log2", "log10", "round"];

pub const ONLY_ALGEBRAIC: &str = "curvetop draws only what polynomials, fractions, roots and absolute values describe";

impl Evaluator<'_> {
    /// `next` is what follows the word.
    pub fn unknown(&self, word: Named, next: Option<&Node>) -> Diagnostic {
        let (spelling, span) = word;
        if let Some(advice) = foreign::advice(spelling, self.text(next.map_or(span, |next| span.to(next.span)))) {
            return span.error(advice);
        }
        // Maple's `plots[implicitplot]`.
        if let ("plots", Some([(command, _)])) = (spelling, next.and_then(Node::as_names).as_deref())
            && let Some(advice) = foreign::advice(command, "")
        {
            return span.error(advice);
        }
        if let Some(error) = self.slip(word) {
            return error;
        }
        let name = self.missing(spelling);
        span.error(match next.and_then(Node::as_arguments) {
            None => format!("{name} is not defined; give it a value first, as in {name} = 1"),
            Some([only]) if names::is_letter(&name) && !only.is_relation() => format!(
                "{name} is not defined; define it first, as a function with {name}(x) = ... or as a number. \
                If it is a free constant, family(..., {name}) shows every case"
            ),
            Some(_) => format!(
                "there is no function {0}; help lists the built-in ones, and {0}(x) = ... defines your own",
                shortened(spelling)
            ),
        })
    }

    /// For a word in the figure at `span` that is neither an axis nor the parameter.
    pub fn free_letter(&self, word: Named, mentions: &Mentions, span: Span) -> Diagnostic {
        if let Some(error) = self.slip(word) {
            return error;
        }
        let name = self.missing(word.0);
        let text = self.text(span);
        let is_quotable = (1..=LONGEST_QUOTE).contains(&text.len()) && !text.contains([',', '\n', ';']);
        let equation = if is_quotable && !text.starts_with("curve") { text } else { "..." };
        let other_way = match (mentions.has_coordinate(), mentions.others().len()) {
            _ if self.parameter.is_some() || mentions.variables.iter().any(|own| names::unaliased(own) == "t") => {
                String::new()
            }
            (true, 1) => format!(", or see every case with family({equation}, {name})"),
            (true, _) => "; explore gives each free letter a slider, and family shows every case of one".to_owned(),
            (false, _) => ". Without x and y, an equation needs just two unknowns".to_owned(),
        };
        word.1.error(format!("{name} is not defined; give it a value first, as in {name} = 1{other_way}"))
    }

    /// `y = x^n` fails in its power, but what it lacks is a value for n.
    pub fn blame_undefined(&self, stop: Stop, mentions: &Mentions) -> Stop {
        let Stop::Error(error) = &stop else { return stop };
        let is_inside =
            |span: Span| span != error.span && error.span.touches(span.start) && error.span.touches(span.end);
        let has_too_many = mentions.has_coordinate() || mentions.others().len() > 2;
        match mentions.undefined.iter().rfind(|own| is_inside(own.word.1)) {
            Some(culprit) if has_too_many => self.unknown(culprit.word, None).into(),
            _ => stop,
        }
    }

    fn is_factor(&self, name: &str) -> bool {
        self.sort(name).is_some_and(Sort::is_factor)
    }

    /// The error, if it can be told what was meant.
    fn slip(&self, (word, span): Named) -> Option<Diagnostic> {
        if word == "e" {
            return Some(
                span.error(format!("e is not defined, and Euler's number is not algebraic; {ONLY_ALGEBRAIC}")),
            );
        }
        if ["exit", "quit"].contains(&word) {
            return Some(span.error(format!("{word} is not defined; alone on a line, it ends jupyter console")));
        }
        let lowercase = word.to_lowercase();
        if ["sign", "sgn"].contains(&&lowercase[..]) {
            return Some(span.error(format!("there is no function {word}; where f is not 0, its sign is f/|f|")));
        }
        if word.len() > 1 && (builtins::is_transcendental(&lowercase) || LOOK_ALIKES.contains(&&lowercase[..])) {
            return Some(span.error(format!("{word} is not algebraic; {ONLY_ALGEBRAIC}")));
        }
        let (shown, (stem, digits)) = (shortened(word), stem_and_digits(word));
        if !["", "0", "1"].contains(&digits) && names::split(stem, span, &|name| self.is_factor(name)).is_some() {
            let power = format!("{stem}^{digits}");
            return Some(
                span.error(format!("{shown} is not defined; for a power, write {power}")).with_fix(span, power),
            );
        }
        let builtins = BUILTINS.iter().map(|builtin| builtin.name);
        let near = names::nearest(word, self.session.definitions.names().chain(builtins).chain(CONSTANTS))?;
        // `ax` lacks only its a, however near it is to a name.
        if word.len() <= 3 && self.missing(word) != word && word.ends_with(['x', 'y', 'z']) {
            return None;
        }
        Some(span.error(format!("{shown} is not defined; did you mean {near}?")).with_fix(span, near))
    }

    /// In a product of letters, the one that is missing; otherwise the word.
    fn missing(&self, word: &str) -> String {
        let missing: Vec<char> = word.chars().filter(|c| !self.is_factor(c.encode_utf8(&mut [0; 4]))).collect();
        match missing[..] {
            [only] if word.len() <= 4 && only.is_alphabetic() => only.to_string(),
            _ => shortened(word),
        }
    }
}

fn shortened(word: &str) -> String {
    word.chars().take(40).collect()
}
