//! The parser. It goes on after an error, at the next statement.
//!
//! ```text
//! statement = both {"," both}                  ended by ; or a line break
//! both      = relation {"&&" relation}
//! relation  = side {("<" | ">" | "<=" | ">=") side} | side ("=" | "==" | ":=") relation
//! side      = sum [".." sum] {"{" list "}"}     if the braces hold an inequality or a range
//! sum       = product {("+" | "-") product}
//! product   = ratio {("*" | "/") ratio}
//! ratio     = signed {"//" signed}
//! signed    = {"+" | "-"} power {power}
//! power     = atom ["^" {"+" | "-"} power]
//! atom      = number | name | text | "(" list ")" | "[" list "]" | "{" list "}"
//!           | "|" sum "|" | "\frac" atom atom | "\sqrt" ["[" sum "]"] atom
//! ```
//! A line break is passed over inside brackets that are closed later, and after an operator.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::diagnostic::{Diagnostic, Span};
use super::lexer::{AND, BAR_CLOSES, BAR_OPENS, Kind, OVER, Token, WHERE, tokens};
use super::lines::{Parsed, grouped};
use super::marks::{OR, join_relations, mark_conditions, pair_bars};
use super::tree::{Form, Node, Statement};
use super::{DEEPEST_NESTING, MOST_BYTES, MOST_DIGITS, foreign};

type Result<T> = std::result::Result<T, Diagnostic>;

pub const DECIMAL_COMMA: &str =
    "is this a decimal comma? Write decimals with a point, as in 0.5, and put a space after a comma that separates";

const LONE_BAR: &str = "the bars here do not pair up; an absolute value is |x| or abs(x)";

pub fn parse(source: &str) -> Vec<Parsed> {
    if source.len() > MOST_BYTES {
        return vec![Err((
            Span::default().error(format!("this text has {} bytes, past the limit of 10 MB", source.len())),
            Span::default(),
        ))];
    }
    let all = statements(join_relations(tokens(source)));
    let (count, mut parsed) = (all.len(), Vec::new());
    for (index, mut tokens) in all.into_iter().enumerate() {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        pair_bars(&mut tokens);
        let tokens = mark_conditions(tokens, source);
        parsed.push(match (Parser { tokens: &tokens, at: 0, depth: 0, sign: None }).statement(index == 0) {
            Ok(statement) => Ok(Statement { is_last: index + 1 == count, ..statement }),
            Err(error) => Err((foreign_command(&tokens, span, source).unwrap_or(error), span)),
        });
    }
    grouped(parsed)
}

/// A plotting command of another system explains whatever is wrong with the syntax around it.
fn foreign_command(tokens: &[Token], statement: Span, source: &str) -> Option<Diagnostic> {
    tokens.windows(2).find_map(|pair| match &pair[0].kind {
        Kind::Name(name) if pair[1].kind.is_one_of("([") => {
            Some(pair[0].span.error(foreign::advice(name, pair[0].span.to(statement).text(source))?))
        }
        _ => None,
    })
}

/// Whether the text ends inside brackets or after an operator.
pub fn goes_on(source: &str) -> bool {
    let mut tokens = join_relations(tokens(source));
    tokens.retain(|token| token.kind != Kind::LineBreak);
    !unclosed(&tokens).is_empty() || tokens.last().is_some_and(wants_more)
}

fn wants_more(token: &Token) -> bool {
    token.kind.is_one_of("+-*/^=~:,.") || token.kind.is_comparison() || token.kind == Kind::Symbol(OVER)
}

/// The indices of the brackets that are never closed.
fn unclosed(tokens: &[Token]) -> Vec<usize> {
    let mut open = Vec::new();
    for (i, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Symbol('(' | '[' | '{') => open.push(i),
            Kind::Symbol(')' | ']' | '}') => drop(open.pop()),
            _ => (),
        }
    }
    open
}

/// A bracket that is never closed does not hold its line open, and neither does an operator across
/// two blank lines, so that a mistake does not swallow the later cells of a notebook.
fn statements(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let (never_closed, mut all) = (unclosed(&tokens), vec![Vec::<Token>::new()]);
    let (mut depth, mut breaks) = (0usize, 0);
    for (i, token) in tokens.into_iter().enumerate() {
        let current = all.last_mut().expect("never empty");
        breaks = if token.kind == Kind::LineBreak { breaks + 1 } else { 0 };
        match token.kind {
            Kind::LineBreak if depth > 0 || (breaks < 3 && current.last().is_some_and(wants_more)) => continue,
            Kind::LineBreak | Kind::Symbol(';') if depth == 0 => {
                all.push(Vec::new());
                continue;
            }
            Kind::Symbol('(' | '[' | '{') if never_closed.binary_search(&i).is_err() => depth += 1,
            Kind::Symbol(')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => (),
        }
        current.push(token);
    }
    all.retain(|statement| !statement.is_empty());
    all
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    sign: Option<char>,
}

fn pair(form: fn(Box<[Node; 2]>) -> Form, a: Node, b: Node) -> Node {
    Node { span: a.span.to(b.span), form: form(Box::new([a, b])) }
}

/// One node for relations that hold together. In `C = x > 0, y > 0` they are all what is defined.
fn system(mut pieces: Vec<Node>, may_define: bool) -> Node {
    if pieces.len() == 1 {
        return pieces.remove(0);
    }
    let span = pieces[0].span.to(pieces[pieces.len() - 1].span);
    let is_figure = |body: &Node| body.is_relation() || matches!(&body.form, Form::Round(point) if point.len() > 1);
    match pieces.remove(0) {
        Node { form: Form::Equation(sides), .. }
            if may_define && is_figure(&sides[1]) && !matches!(sides[0].form, Form::Round(_)) =>
        {
            let [name, first] = *sides;
            pieces.insert(0, first);
            pair(Form::Equation, name, system(pieces, false))
        }
        first => {
            pieces.insert(0, first);
            Node { form: Form::System(pieces), span }
        }
    }
}

impl Parser<'_> {
    fn eat_symbol(&mut self, symbol: char) -> bool {
        self.eat(symbol.encode_utf8(&mut [0; 4])).is_some()
    }

    fn peek(&self) -> Option<&Kind> {
        self.tokens.get(self.at).map(|token| &token.kind)
    }

    /// The span of the next token, or of the last if there is none.
    fn span(&self) -> Span {
        self.tokens[self.at.min(self.tokens.len() - 1)].span
    }

    fn last_span(&self) -> Span {
        self.tokens[self.at - 1].span
    }

    fn eat(&mut self, symbols: &str) -> Option<char> {
        let &Kind::Symbol(symbol) = self.peek()? else { return None };
        self.at += usize::from(symbols.contains(symbol));
        symbols.contains(symbol).then_some(symbol)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST_NESTING {
            return Err(self
                .last_span()
                .error(format!("this is nested more deeply than the limit of {DEEPEST_NESTING}")));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn statement(mut self, is_first: bool) -> Result<Statement> {
        if matches!(self.peek(), Some(Kind::Symbol('+' | '*' | '/' | '='))) && !is_first {
            return Err(self.span().error(
                "a statement cannot begin with this; to go on from the line above, end that line with the operator",
            ));
        }
        let mut pieces = vec![self.relation()?];
        let sign = self.sign;
        while let Some(symbol) = self.eat(",&") {
            if symbol == ',' && self.may_be_decimal(self.at - 1, &pieces[pieces.len() - 1]) {
                return Err(self.decimal_comma(self.at - 1));
            }
            pieces.push(self.relation()?);
        }
        match self.peek() {
            None => Ok(Statement { node: system(pieces, true), sign, is_last: false, lines: Vec::new() }),
            Some(Kind::Symbol('|' | BAR_CLOSES)) => Err(self.stray_bar()),
            Some(Kind::Symbol(')' | ']' | '}')) => {
                Err(self.span().error("this closes a bracket that was never opened").with_fix(self.span(), ""))
            }
            Some(_) => Err(self.span().error("expected an operator or the end of the statement")),
        }
    }

    /// For a bar that follows an operand, and closes nothing.
    fn stray_bar(&self) -> Diagnostic {
        let is_or = self.tokens[self.at..].iter().any(|token| token.kind.is_comparison())
            && self.tokens[..self.at].iter().any(|token| token.kind.is_comparison());
        self.span().error(if is_or { OR } else { LONE_BAR })
    }

    /// Whether a comma stands between digits without a space, and not after an exponent.
    fn is_tight_comma(&self, at: usize) -> bool {
        let is_whole =
            |token: &Token| matches!(&token.kind, Kind::Number(digits) if digits.bytes().all(|b| b.is_ascii_digit()));
        let Some([before, comma, after]) = self.tokens.get(at - 1..at + 2) else { return false };
        let is_exponent = at > 1 && self.tokens[at - 2].kind == Kind::Symbol('^');
        is_whole(before)
            && is_whole(after)
            && before.span.end == comma.span.start
            && comma.span.end == after.span.start
            && !is_exponent
    }

    /// The same, but not between two relations as in `0<x<1,0<y<1`.
    fn may_be_decimal(&self, at: usize, before: &Node) -> bool {
        let starts_chain = self.tokens.get(at + 2).is_some_and(|token| token.kind.is_comparison());
        self.is_tight_comma(at) && !(starts_chain && before.is_relation())
    }

    fn decimal_comma(&self, at: usize) -> Diagnostic {
        self.tokens[at - 1].span.to(self.tokens[at + 1].span).error(DECIMAL_COMMA).with_fix(self.tokens[at].span, ".")
    }

    fn both(&mut self) -> Result<Node> {
        let mut pieces = vec![self.relation()?];
        while self.eat_symbol(AND) {
            pieces.push(self.relation()?);
        }
        Ok(system(pieces, false))
    }

    fn side(&mut self) -> Result<Node> {
        let mut node = self.sum()?;
        if self.eat(".").is_some() {
            node = pair(Form::Range, node, self.sum()?);
        }
        if self.peek() != Some(&Kind::Symbol(WHERE)) {
            return Ok(node);
        }
        let (start, mut all) = (node.span, vec![node]);
        while self.eat_symbol(WHERE) {
            let closer = if self.eat("({") == Some('(') { ')' } else { '}' };
            all.extend(self.nested(|parser| parser.list(closer))?);
        }
        Ok(Node { form: Form::Restricted(all), span: start.to(self.last_span()) })
    }

    fn comparison(&mut self, first: Node) -> Result<Node> {
        let (start, mut sides, mut signs) = (first.span, vec![first], Vec::new());
        while let Some(sign) = self.eat("<>≤≥") {
            signs.push(sign);
            sides.push(self.side()?);
        }
        if self.eat("=~:").is_some() {
            return Err(self.last_span().error("an inequality cannot go on with =; put a comma between two relations"));
        }
        Ok(Node { form: Form::Comparison(sides, signs), span: start.to(self.last_span()) })
    }

    fn relation(&mut self) -> Result<Node> {
        let left = self.side()?;
        if self.peek().is_some_and(Kind::is_comparison) {
            return self.comparison(left);
        }
        let Some(sign) = self.eat("=~:") else { return Ok(left) };
        let right = self.nested(Self::relation)?;
        self.sign = Some(sign).filter(|_| self.depth == 0);
        Ok(pair(Form::Equation, left, right))
    }

    /// Operands joined by either of two symbols, the second of which inverts.
    fn chain(
        &mut self,
        symbols: &str,
        operand: fn(&mut Self) -> Result<Node>,
        form: fn(Vec<(bool, Node)>) -> Form,
    ) -> Result<Node> {
        let mut all = vec![(false, operand(self)?)];
        while let Some(symbol) = self.eat(symbols) {
            all.push((symbols.ends_with(symbol), operand(self)?));
        }
        Ok(if all.len() == 1 {
            all.remove(0).1
        } else {
            Node { span: all[0].1.span.to(self.last_span()), form: form(all) }
        })
    }

    fn sum(&mut self) -> Result<Node> {
        self.chain("+-", |parser| parser.chain("*/", Self::ratio, Form::Product), Form::Sum)
    }

    fn ratio(&mut self) -> Result<Node> {
        self.chain(OVER.encode_utf8(&mut [0; 4]), |parser| parser.signed(Self::run), Form::Product)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Node>) -> Result<Node> {
        let (start, mut is_negative) = (self.span(), false);
        while let Some(sign) = self.eat("+-") {
            is_negative ^= sign == '-';
        }
        let node = operand(self)?;
        Ok(if is_negative { Node { span: start.to(node.span), form: Form::Sum(vec![(true, node)]) } } else { node })
    }

    fn run(&mut self) -> Result<Node> {
        let mut all = vec![self.power()?];
        while let Some(next) = self.peek().filter(|kind| kind.starts_operand()) {
            let before = &all[all.len() - 1];
            let is_ambiguous = match (next, &before.form) {
                (Kind::Number(_), Form::Number(_)) => {
                    Some("two numbers stand side by side; put an operator between them, and no spaces inside a number")
                }
                (Kind::Fraction, Form::Number(_))
                    if self.span() == self.tokens[(self.at + 1).min(self.tokens.len() - 1)].span =>
                {
                    Some("is this a mixed number or a product? Write + or * before the fraction")
                }
                _ => None,
            };
            if let Some(message) = is_ambiguous {
                return Err(before.span.to(self.span()).error(message));
            }
            all.push(self.power()?);
        }
        Ok(if all.len() == 1 {
            all.remove(0)
        } else {
            Node { span: all[0].span.to(self.last_span()), form: Form::Run(all) }
        })
    }

    fn power(&mut self) -> Result<Node> {
        let base = self.atom()?;
        if self.eat("^").is_none() {
            return Ok(base);
        }
        Ok(pair(Form::Power, base, self.nested(|parser| parser.signed(Self::power))?))
    }

    fn atom(&mut self) -> Result<Node> {
        let span = self.span();
        let Some(kind) = self.peek().cloned() else {
            return Err(span.error("the formula ends too soon; expected something after this"));
        };
        self.at += 1;
        let form = match kind {
            Kind::Number(text) => {
                Form::Number(number(&text).ok_or_else(|| {
                    span.error(format!("this number has more digits than the limit of {MOST_DIGITS}"))
                })?)
            }
            Kind::Name(name) => Form::Name(name),
            Kind::Text(text) => Form::Text(text),
            Kind::Fraction => Form::Fraction(Box::new([self.nested(Self::atom)?, self.nested(Self::atom)?])),
            Kind::Root(index) => self.nested(|parser| parser.root(index))?,
            Kind::Symbol(BAR_OPENS) => Form::Absolute(Box::new(self.nested(Self::absolute)?)),
            Kind::Symbol('|') => return Err(span.error(LONE_BAR)),
            Kind::Symbol('(') => Form::Round(self.nested(|parser| parser.list(')'))?),
            Kind::Symbol('{') => Form::Round(self.nested(|parser| parser.list('}'))?),
            Kind::Symbol('[') => Form::Square(self.nested(|parser| parser.list(']'))?),
            Kind::Invalid(reason) => return Err(span.error(reason)),
            Kind::Symbol(',') if self.at > 1 && self.tokens[self.at - 2].kind == Kind::Symbol('{') => {
                return Err(span.error(DECIMAL_COMMA));
            }
            Kind::Symbol(_) | Kind::LineBreak => return Err(span.error("expected a number, a name or a bracket here")),
        };
        Ok(Node { form, span: span.to(self.last_span()) })
    }

    /// What follows the sign of a root.
    fn root(&mut self, index: u32) -> Result<Form> {
        let (sign, first) = (self.last_span(), self.atom()?);
        Ok(Form::Root(Box::new(match first.form {
            Form::Square(mut given)
                if given.len() == 1 && index == 2 && self.peek().is_some_and(Kind::starts_operand) =>
            {
                [given.remove(0), self.atom()?]
            }
            _ => [Node { form: Form::Number(index.into()), span: sign }, first],
        })))
    }

    /// What follows a bar that opens.
    fn absolute(&mut self) -> Result<Node> {
        let (opener, inner) = (self.last_span(), self.sum()?);
        if self.eat_symbol(BAR_CLOSES) { Ok(inner) } else { Err(opener.error(LONE_BAR)) }
    }

    fn list(&mut self, closer: char) -> Result<Vec<Node>> {
        let (opener, mut items, mut commas) = (self.last_span(), Vec::new(), Vec::new());
        while !self.eat_symbol(closer) {
            match self.peek() {
                None => {
                    let end = Span { start: self.last_span().end, end: self.last_span().end };
                    return Err(opener
                        .error(format!("this bracket is not closed; expected {closer}"))
                        .with_fix(end, closer));
                }
                Some(_) if items.len() == commas.len() => items.push(self.both()?),
                Some(Kind::Symbol(',')) => {
                    commas.push(self.at);
                    self.at += 1;
                }
                Some(Kind::Symbol('|')) => return Err(self.stray_bar()),
                Some(Kind::Symbol(';')) if items.last().is_some_and(Node::is_limit) => {
                    let message = "a formula by cases is not supported; \
                        write the union of its pieces, as in union(y = -x {x <= 0}, y = x^2 {x >= 0})";
                    return Err(self.span().error(message));
                }
                Some(_) => return Err(self.span().error(format!("expected a comma or {closer} here"))),
            }
        }
        // Whoever puts a space after the other commas did not mean this one to separate.
        let is_spaced = |&at: &usize| self.tokens[at].span.end < self.tokens[at + 1].span.start;
        let has_formula = || items.iter().any(|item| !item.names().is_empty());
        match commas.iter().zip(&items).find(|&(&at, before)| self.may_be_decimal(at, before)) {
            Some((&at, _)) if closer == '}' || (commas.iter().any(is_spaced) && has_formula()) => {
                Err(self.decimal_comma(at))
            }
            _ => Ok(items),
        }
    }
}

/// The exact value; `None` past the limit.
pub fn number(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(i32::try_from(decimals.len()).ok()?)?;
    let digits = (whole.len() + decimals.len() + exponent.max(0) as usize).max(exponent.unsigned_abs() as usize);
    let value: Integer = (digits <= MOST_DIGITS).then(|| format!("0{whole}{decimals}").parse().ok())??;
    Some(if exponent == 0 { value.into() } else { Rational::from(10).pow(exponent) * value })
}
