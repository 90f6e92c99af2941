//! Tokens. The many ways in which a formula gets pasted end here: the parser sees one spelling.

use super::diagnostic::{Span, is_line_break};

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Kind {
    /// Digits, with a point and an exponent perhaps.
    Number(String),
    Name(String),
    Text(String),
    /// One of `+ - * / ^ = , ; ( ) [ ] { } < > ≤ ≥ |`, or `:` for `:=`, `~` for `==`, `.` for `..`,
    /// or one of the constants below.
    Symbol(char),
    /// `\frac`.
    Fraction,
    /// `\sqrt`, `√` or `∛`, with its index.
    Root(u32),
    LineBreak,
    /// Something that has no meaning, with the reason.
    Invalid(String),
}

/// Bars that are known to open or to close an absolute value.
pub const BAR_OPENS: char = '⌊';
pub const BAR_CLOSES: char = '⌋';
/// `&`, `&&`, `∧` or `\quad`.
pub const AND: char = '&';
/// Julia's `//`.
pub const OVER: char = '⫽';
/// Stands before a bracket that holds conditions.
pub const WHERE: char = '?';

impl Kind {
    pub fn is_one_of(&self, symbols: &str) -> bool {
        matches!(self, Self::Symbol(symbol) if symbols.contains(*symbol))
    }

    pub fn is_comparison(&self) -> bool {
        self.is_one_of("<>≤≥")
    }

    pub fn starts_operand(&self) -> bool {
        matches!(self, Self::Symbol('(' | '[' | '{' | BAR_OPENS)) || !matches!(self, Self::Symbol(_) | Self::LineBreak)
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Name(_) | Self::Text(_) | Self::Symbol(')' | ']' | '}' | BAR_CLOSES))
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

const UNEQUAL: &str = "\"not equal\" is not supported; for a ≠ b, write |a - b| > 0";
const PLUS_MINUS: &str = "± is not supported; give each sign its own curve, as in union(y = sqrt(x), y = -sqrt(x))";
const INTERVAL: &str = "an interval is written as t = 0..1, or as 0 < t < 1";
/// The libraries whose names stand before a function, as in `np.sqrt`.
const MODULES: [&str; 6] = ["np", "numpy", "math", "Math", "sp", "sympy"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
const FRACTIONS: [(char, &str, &str); 6] =
    [('½', "1", "2"), ('⅓', "1", "3"), ('⅔', "2", "3"), ('¼', "1", "4"), ('¾', "3", "4"), ('⅛', "1", "8")];

/// The ASCII character that a look-alike stands for.
fn plain(c: char) -> char {
    let shifted = |from: u32, to: char| char::from_u32(c as u32 - from + to as u32).unwrap_or(c);
    match c {
        '−' | '‐'..='―' | '﹣' => '-',
        '·' | '⋅' | '∙' | '•' | '×' | '✕' | '⨯' | '∗' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '∣' | '│' => '|',
        '∧' => AND,
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        'ℎ' => 'h',
        '！'..='～' => shifted('！' as u32, '!'),
        '₀'..='₉' => shifted('₀' as u32, '0'),
        // The styled alphabets and digits of mathematics.
        '\u{1d400}'..='\u{1d6a3}' => ('A'..='Z').chain('a'..='z').nth((c as usize - 0x1d400) % 52).unwrap_or(c),
        '\u{1d7ce}'..='\u{1d7ff}' => char::from_digit((c as u32 - 0x1d7ce) % 10, 10).unwrap_or(c),
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{ad}' | '\u{1a}' | '$' => ' ',
        _ => c,
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'π' | 'θ')
}

/// Whether a character that follows a name would be read as part of it.
pub fn continues_name(typed: char) -> bool {
    let c = plain(typed);
    is_letter(c) || c.is_ascii_digit() || c == '_'
}

/// A text as it is typed. It is one line, so a line break becomes a space.
pub fn quoted(text: &str) -> String {
    let mut typed = String::from('"');
    for c in text.chars() {
        if plain(c) == '"' {
            typed.push(c);
        }
        typed.push(if is_line_break(c) { ' ' } else { c });
    }
    typed + "\""
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
    tokens: Vec<Token>,
}

pub fn tokens(source: &str) -> Vec<Token> {
    let mut lexer = Lexer { source, at: 0, tokens: Vec::new() };
    while let Some(c) = source[lexer.at..].chars().next() {
        let start = lexer.at;
        let kinds = lexer.read(c);
        let span = Span { start, end: lexer.at };
        lexer.tokens.extend(kinds.into_iter().map(|kind| Token { kind, span }));
    }
    lexer.tokens
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.source[self.at..].chars().nth(ahead).map(plain)
    }

    fn next(&mut self) -> Option<char> {
        let c = self.source[self.at..].chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek(0) == Some(c) && self.next().is_some()
    }

    /// The characters as they were typed, for as long as their plain forms fit.
    fn take(&mut self, fits: impl Fn(char) -> bool) -> &str {
        let start = self.at;
        while self.peek(0).is_some_and(&fits) {
            self.next();
        }
        &self.source[start..self.at]
    }

    fn take_plain(&mut self, fits: impl Fn(char) -> bool) -> String {
        self.take(fits).chars().map(plain).collect()
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn read(&mut self, typed: char) -> Vec<Kind> {
        use Kind::Symbol;
        let c = plain(typed);
        if c.is_ascii_digit() || (c == '.' && self.is_digit(1)) {
            return vec![self.number()];
        }
        if SUPERSCRIPTS.contains(c) {
            let raised: String = self
                .take(|c| SUPERSCRIPTS.contains(c))
                .chars()
                .filter_map(|c| "0123456789+-".chars().nth(SUPERSCRIPTS.chars().position(|own| own == c)?))
                .collect();
            // The 3 of ³√x, but not that of x³√y.
            let follows_operand =
                self.tokens.last().is_some_and(|last| last.kind.ends_operand() || last.kind.is_one_of("|"));
            if let Ok(index) = raised.parse()
                && !follows_operand
                && self.eat('√')
            {
                return vec![Kind::Root(index)];
            }
            return [Symbol('^'), Symbol('{')]
                .into_iter()
                .chain(tokens(&raised).into_iter().map(|token| token.kind))
                .chain([Symbol('}')])
                .collect();
        }
        if is_letter(c) {
            return self.word();
        }
        self.next();
        if let Some((_, top, bottom)) = FRACTIONS.iter().find(|fraction| fraction.0 == c) {
            return vec![Kind::Fraction, Kind::Number((*top).into()), Kind::Number((*bottom).into())];
        }
        vec![match c {
            '\r' if self.eat('\n') => Kind::LineBreak,
            _ if is_line_break(c) => Kind::LineBreak,
            _ if c.is_whitespace() => return Vec::new(),
            '#' => return self.skip(|c| !is_line_break(c)),
            '\\' => return self.command(),
            '"' | '\'' => self.text(c),
            '-' if self.eat('>') => Kind::Invalid("a function is defined as f(x) = ..., without an arrow".into()),
            '<' | '>' if self.eat('=') => Symbol(if c == '<' { '≤' } else { '≥' }),
            '=' if self.eat('<') || self.eat('>') => Kind::Invalid("write <= or >=, with the = last".into()),
            '!' | '~' if self.eat('=') => Kind::Invalid(UNEQUAL.into()),
            '<' if self.eat('>') => Kind::Invalid(UNEQUAL.into()),
            '/' if self.eat('/') => Symbol(OVER),
            AND => {
                self.eat(AND);
                Symbol(AND)
            }
            '*' if self.eat('*') => Symbol('^'),
            '=' if self.eat('=') => Symbol('~'),
            ':' if self.eat('=') => Symbol(':'),
            '≔' => Symbol(':'),
            ':' => Symbol(';'),
            '.' if !self.take(|c| c == '.').is_empty() => Symbol('.'),
            '…' => Symbol('.'),
            // The operators of MATLAB and Julia that work on each entry.
            '.' if self.peek(0).is_some_and(|next| "^*/+-<>=".contains(next)) => return Vec::new(),
            // The full stop of a sentence.
            '.' if self.is_at_line_end() => return Vec::new(),
            '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | '(' | ')' | '[' | ']' | '{' | '}' => Symbol(c),
            '<' | '>' | '≤' | '≥' | '|' => Symbol(c),
            '√' => Kind::Root(2),
            '∛' => Kind::Root(3),
            '∜' => Kind::Root(4),
            'π' => Kind::Name("pi".into()),
            '°' => Kind::Name("°".into()),
            'θ' => Kind::Name("theta".into()),
            '∨' => Kind::Name("or".into()),
            '≠' => Kind::Invalid(UNEQUAL.into()),
            '∈' => Kind::Invalid(INTERVAL.into()),
            '±' => Kind::Invalid(PLUS_MINUS.into()),
            '\u{fffd}' => Kind::Invalid("this character was damaged when the text was saved; type it again".into()),
            _ => Kind::Invalid(format!("the character {} (U+{:04X}) has no meaning here", c.escape_debug(), c as u32)),
        }]
    }

    fn skip(&mut self, fits: impl Fn(char) -> bool) -> Vec<Kind> {
        self.take(fits);
        Vec::new()
    }

    /// Whether nothing but the end of some LaTeX follows on this line.
    fn is_at_line_end(&self) -> bool {
        let rest = self.source[self.at..].trim_start_matches([' ', '$', '\\', ']', ')']);
        rest.starts_with("end{") || rest.chars().next().is_none_or(is_line_break)
    }

    fn follows_fraction(&self) -> bool {
        self.tokens.last().is_some_and(|token| token.kind == Kind::Fraction)
    }

    fn word(&mut self) -> Vec<Kind> {
        let start = self.at;
        let word = self.take_plain(|c| is_letter(c) || c.is_ascii_digit());
        if MODULES.contains(&&word[..]) && self.peek(1).is_some_and(is_letter) && self.eat('.') {
            return Vec::new();
        }
        // In \frac x6, and in \frac xy with no operand after it, the first letter is the numerator.
        if self.follows_fraction() && word.chars().nth(1).is_some_and(|c| c.is_ascii_digit() || !self.is_at_operand()) {
            self.at = start;
            return vec![Kind::Name(self.next().map(plain).into_iter().collect())];
        }
        vec![self.name(word)]
    }

    /// Whether more of a product, or a subscript, comes next.
    fn is_at_operand(&self) -> bool {
        let rest = self.source[self.at..].trim_start_matches([' ', '\t']);
        let is_operator = ["\\right", "\\cdot", "\\times", "\\le ", "\\leq", "\\ge", "\\\\", "\\]", "\\)", "\\}"];
        rest.starts_with(|c: char| c.is_alphanumeric() || "([{\\_√".contains(c))
            && !is_operator.iter().any(|command| rest.starts_with(command))
    }

    fn number(&mut self) -> Kind {
        // In \frac12 each digit is an argument.
        if self.follows_fraction() {
            return Kind::Number(self.next().map(plain).into_iter().collect());
        }
        let mut text = self.take_plain(|c| c.is_ascii_digit());
        if self.peek(0) == Some('.') && self.peek(1) != Some('.') {
            self.next();
            text = format!("{text}.{}", self.take_plain(|c| c.is_ascii_digit()));
        }
        let is_signed = matches!(self.peek(1), Some('+' | '-'));
        if matches!(self.peek(0), Some('e' | 'E')) && self.is_digit(1 + usize::from(is_signed)) {
            self.next();
            let sign: String = is_signed.then(|| self.next()).flatten().map(plain).into_iter().collect();
            text = format!("{text}e{sign}{}", self.take_plain(|c| c.is_ascii_digit()));
        }
        Kind::Number(text)
    }

    /// A word with its subscripts: `a_1` and `a_{1}` are one name.
    fn name(&mut self, mut word: String) -> Kind {
        while self.eat('_') {
            let is_braced = self.eat('{');
            word.push('_');
            word += &self.take_plain(|c| is_letter(c) || c.is_ascii_digit());
            if is_braced && !self.eat('}') {
                return Kind::Invalid("a subscript may hold only letters and digits".into());
            }
        }
        Kind::Name(word)
    }

    /// A quotation mark that is written twice is part of the text.
    fn text(&mut self, quote: char) -> Kind {
        let mut text = String::new();
        loop {
            text += self.take(|c| c != quote && !is_line_break(c));
            if !self.eat(quote) {
                return Kind::Invalid(format!("this text is not closed; expected {quote}"));
            }
            if self.peek(0) != Some(quote) {
                return Kind::Text(text);
            }
            text.extend(self.next());
        }
    }

    /// What follows a backslash.
    fn command(&mut self) -> Vec<Kind> {
        for (spelling, name) in [("[Theta]", "theta"), ("[Pi]", "pi")] {
            if self.source[self.at..].starts_with(spelling) {
                self.at += spelling.len();
                return vec![Kind::Name(name.into())];
            }
        }
        let word = self.take_plain(|c| c.is_ascii_alphabetic());
        vec![match &word[..] {
            "" => match self.next() {
                Some('\\') => Kind::LineBreak,
                Some('|') => Kind::Symbol('|'),
                Some('{') => Kind::Symbol('('),
                Some('}') => Kind::Symbol(')'),
                Some('\r') if self.eat('\n') => return Vec::new(),
                Some(c) if c.is_whitespace() || ",;:!()[]".contains(c) => return Vec::new(),
                _ => Kind::Invalid("a backslash must begin a LaTeX command, such as \\frac".into()),
            },
            "left" | "bigl" | "Bigl" | "biggl" if self.eat('|') => Kind::Symbol(BAR_OPENS),
            "right" | "bigr" | "Bigr" | "biggr" if self.eat('|') => Kind::Symbol(BAR_CLOSES),
            "lvert" => Kind::Symbol(BAR_OPENS),
            "rvert" => Kind::Symbol(BAR_CLOSES),
            "vert" | "mid" => Kind::Symbol('|'),
            "quad" | "qquad" | "land" | "wedge" => Kind::Symbol(AND),
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr"
            | "displaystyle" | "nonumber" => return Vec::new(),
            "begin" | "end" | "label" | "tag" => {
                self.take(|c| c != '}' && !is_line_break(c));
                self.eat('}');
                return Vec::new();
            }
            "operatorname" | "mathrm" | "mathit" if self.eat('{') => {
                let name = self.take_plain(is_letter);
                if self.eat('}') && !name.is_empty() {
                    Kind::Name(name)
                } else {
                    Kind::Invalid(format!("\\{word} may hold only a name"))
                }
            }
            "frac" | "dfrac" | "tfrac" => Kind::Fraction,
            "sqrt" => Kind::Root(2),
            "cdot" | "times" | "ast" => Kind::Symbol('*'),
            "div" => Kind::Symbol('/'),
            "le" | "leq" | "leqslant" | "leqq" => Kind::Symbol('≤'),
            "ge" | "geq" | "geqslant" | "geqq" => Kind::Symbol('≥'),
            "lt" => Kind::Symbol('<'),
            "gt" => Kind::Symbol('>'),
            "ne" | "neq" => Kind::Invalid(UNEQUAL.into()),
            "in" => Kind::Invalid(INTERVAL.into()),
            "pm" => Kind::Invalid(PLUS_MINUS.into()),
            _ => self.name(word),
        }]
    }
}
