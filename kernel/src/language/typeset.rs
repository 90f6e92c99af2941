//! A formula as it was typed, in the LaTeX that a picture's legend sets.

use super::builtins::{self, Role};
use super::diagnostic::Span;
use super::names::{self, RESERVED};
use super::parser::{number, parse};
use super::tree::{Form, Node};

/// Bytes of a label that are read. A legend shows far fewer.
const LONGEST_LABEL: usize = 20_000;

/// The formula between dollars, or else the text as it is.
pub fn label(source: &str) -> String {
    if let Some((end, _)) = source.char_indices().nth(LONGEST_LABEL) {
        return source[..end].to_owned();
    }
    match &parse(source)[..] {
        [Ok(statement)] => format!("${}$", Writer { source }.node(&statement.node).trim()),
        _ => source.to_owned(),
    }
}

/// A name of one letter, or a product of letters and functions, or else an upright word.
fn name(word: &str) -> String {
    if word == "Pi" || word == "pi" {
        return " pi ".to_owned();
    }
    if names::is_letter(word) {
        let (stem, digits) = names::stem_and_digits(word);
        let subscript = if digits.is_empty() { String::new() } else { format!("_{{{digits}}}") };
        return format!(" {}{subscript} ", stem.trim_end_matches('_'));
    }
    if let Some(builtin) = builtins::find(word) {
        return format!("\\mathrm{{{}}}", builtin.name);
    }
    if names::is_digits(word) {
        return word.to_owned();
    }
    if let Some((stem, subscript)) = word.split_once('_').filter(|own| names::is_letter(own.0)) {
        return format!("{}_{{{}}}", name(stem), name(subscript));
    }
    let is_factor = |part: &str| {
        let is_angle = builtins::find(part).is_some_and(|own| own.role == Role::Formula && own.takes_angle());
        is_angle || RESERVED.contains(&part) || ["pi", "theta"].contains(&part) || names::is_digits(part)
    };
    match names::split(word, Span::default(), &is_factor) {
        Some(factors) if factors.len() > 1 => factors.iter().map(|own| name(own.0)).collect(),
        _ if word.chars().count() <= 3 && !word.contains('_') => format!(" {word} "),
        _ => format!("\\mathrm{{{word}}}"),
    }
}

struct Writer<'a> {
    source: &'a str,
}

impl Writer<'_> {
    fn node(&self, node: &Node) -> String {
        match &node.form {
            Form::Number(value) => match node.span.text(self.source) {
                typed if number(typed).as_ref() == Some(value) => decimal(typed),
                _ => value.to_string(),
            },
            Form::Name(word) => name(word),
            Form::Text(text) => format!("\\text{{\"{}\"}}", text.replace(['}', '$'], "")),
            Form::Round(items) => format!("({})", self.list(items)),
            Form::Square(items) => format!("[{}]", self.list(items)),
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Run(items) => self.run(items),
            Form::Power(pair) => format!("{}^{{{}}}", self.base(&pair[0]), self.bare(&pair[1])),
            Form::Fraction(pair) => format!("\\frac{{{}}}{{{}}}", self.bare(&pair[0]), self.bare(&pair[1])),
            Form::Root(pair) => root(&self.bare(&pair[0]), &self.bare(&pair[1])),
            Form::Absolute(inner) => format!("|{}|", self.node(inner)),
            Form::Range(pair) => format!("{}\\ldots {}", self.node(&pair[0]), self.node(&pair[1])),
            Form::Equation(pair) => format!("{} = {}", self.node(&pair[0]), self.node(&pair[1])),
            Form::Comparison(sides, signs) => {
                let rest = signs.iter().zip(&sides[1..]).map(|(sign, side)| format!(" {sign} {}", self.node(side)));
                self.node(&sides[0]) + &rest.collect::<String>()
            }
            Form::Restricted(all) => format!("{}\\ \\{{{}\\}}", self.node(&all[0]), self.list(&all[1..])),
            Form::System(all) => self.list(all),
        }
    }

    fn list(&self, items: &[Node]) -> String {
        items.iter().map(|item| self.node(item)).collect::<Vec<_>>().join(", ")
    }

    /// Without the brackets that its place makes needless.
    fn bare(&self, node: &Node) -> String {
        match &node.form {
            Form::Round(items) | Form::Square(items) if items.len() == 1 => self.node(&items[0]),
            _ => self.node(node),
        }
    }

    fn base(&self, node: &Node) -> String {
        let written = self.node(node);
        let is_compound = match node.form {
            Form::Number(_) => written.contains('^'),
            _ => matches!(node.form, Form::Fraction(_)),
        };
        if is_compound { format!("({written})") } else { written }
    }

    fn sum(&self, terms: &[(bool, Node)]) -> String {
        let mut sum = String::new();
        for (is_negated, term) in terms {
            let written = self.node(term);
            sum += if *is_negated {
                "-"
            } else if sum.is_empty() {
                ""
            } else {
                "+"
            };
            sum += &if written.starts_with('-') && !sum.is_empty() { format!("({written})") } else { written };
        }
        sum
    }

    /// A dot stands only where factors side by side would read as something else.
    fn product(&self, factors: &[(bool, Node)]) -> String {
        let mut product = self.node(&factors[0].1);
        for pair in factors.windows(2) {
            let ((was_divisor, before), (is_divisor, factor)) = (&pair[0], &pair[1]);
            let written = self.node(factor);
            let is_open = matches!(&before.form, Form::Run(items) if items[items.len() - 1].as_arguments().is_none());
            let needs_dot = *was_divisor || is_open || starts_with_number(&written) || written.starts_with('-');
            product += if *is_divisor {
                "/"
            } else if needs_dot {
                "\\cdot "
            } else {
                ""
            };
            let is_compound = *is_divisor && written.contains("\\cdot") && !matches!(factor.form, Form::Round(_));
            product += &if is_compound || written.starts_with('-') { format!("({written})") } else { written };
        }
        product
    }

    /// Calls of `sqrt`, `cbrt` and `abs` get their signs.
    fn run(&self, items: &[Node]) -> String {
        let (mut run, mut rest) = (String::new(), items);
        while let [item, after @ ..] = rest {
            let call = after.first().and_then(|argument| self.call(item, argument));
            rest = &after[usize::from(call.is_some())..];
            let written = call.unwrap_or_else(|| self.node(item));
            let follows_number = run.ends_with(|c: char| c.is_ascii_digit());
            run += if follows_number && starts_with_number(&written) { "\\cdot " } else { "" };
            run += &written;
        }
        run
    }

    fn call(&self, function: &Node, argument: &Node) -> Option<String> {
        let [inner] = argument.as_arguments()? else { return None };
        let call = match builtins::find(function.name()?.0)?.name {
            "sqrt" => root("2", &self.node(inner)),
            "cbrt" => root("3", &self.node(inner)),
            "abs" => format!("|{}|", self.node(inner)),
            _ => return None,
        };
        Some(match argument.as_power().1 {
            Some(exponent) => format!("{call}^{{{}}}", self.bare(exponent)),
            None => call,
        })
    }
}

fn starts_with_number(latex: &str) -> bool {
    latex.starts_with(|c: char| c.is_ascii_digit() || c == '.') || latex.starts_with("\\frac")
}

fn root(index: &str, radicand: &str) -> String {
    if index == "2" { format!("\\sqrt{{{radicand}}}") } else { format!("\\sqrt[{{{index}}}]{{{radicand}}}") }
}

/// A number in decimals, with its power of ten raised.
fn decimal(typed: &str) -> String {
    match typed.split_once('e') {
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((digits, exponent)) => format!("{digits}\\cdot 10^{{{exponent}}}"),
        None => typed.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_spelling_becomes_one_formula() {
        for (source, expected) in [
            (r"\frac{x^2}{4} + y² == 1", r"$\frac{x^{2}}{4}+y^{2}=1$"),
            ("y = 2*x**(1/3) - np.sqrt(x + 1)", r"$y=2x^{1/3}-\sqrt{x+1}$"),
            ("y = 1/2*x*3", r"$y=1/2\cdotx\cdot3$"),
            ("y = x/2e3", r"$y=x/(2\cdot10^{3})$"),
            ("abs(x) <= a_1 cost", r"$|x|≤a_{1}\mathrm{cos}t$"),
            ("my_oval", r"$\mathrm{my_oval}$"),
        ] {
            assert_eq!(super::label(source).replace(' ', ""), expected);
        }
    }
}
