//! The tokens whose role depends on their neighbours: bars, `&`, and braces that hold conditions.

use super::lexer::{AND, BAR_CLOSES, BAR_OPENS, Kind, Token, WHERE};

pub const OR: &str = "\"or\" is not supported; union(C, D) joins curves, and plot(R, S) shows regions together";

fn is_relation(kind: &Kind) -> bool {
    kind.is_comparison() || kind.is_one_of("=~")
}

/// Settles `&`, `\quad` and the words "and", "for" and "where". Between two relations they join them.
/// Elsewhere the first two are LaTeX's layout, and the words are names.
pub fn join_relations(tokens: Vec<Token>) -> Vec<Token> {
    let is_boundary = |kind: &Kind| *kind == Kind::LineBreak || kind.is_one_of(",;");
    let mut is_before_relation = vec![false; tokens.len() + 1];
    for (i, token) in tokens.iter().enumerate().rev() {
        is_before_relation[i] = is_relation(&token.kind) || (is_before_relation[i + 1] && !is_boundary(&token.kind));
    }
    let (mut joined, mut is_after_relation) = (Vec::<Token>::new(), false);
    let mut tokens = tokens.into_iter().enumerate().peekable();
    while let Some((i, mut token)) = tokens.next() {
        let is_between = is_after_relation
            && is_before_relation[i]
            && joined.last().is_some_and(|last| last.kind.ends_operand() || last.kind.is_one_of("|"))
            && tokens.peek().is_some_and(|(_, next)| next.kind.starts_operand() || next.kind.is_one_of("|-"));
        match &token.kind {
            Kind::Symbol(AND) if !is_between => continue,
            Kind::Name(word) if is_between && ["and", "for", "where"].contains(&&word[..]) => {
                token.kind = Kind::Symbol(AND);
            }
            Kind::Name(word) if is_between && ["or", "lor", "vee"].contains(&&word[..]) => {
                token.kind = Kind::Invalid(OR.to_owned());
            }
            kind => is_after_relation = is_relation(kind) || (is_after_relation && !is_boundary(kind)),
        }
        joined.push(token);
    }
    joined
}

/// Puts [`WHERE`] before each bracket that follows something and holds conditions: braces with an
/// inequality or a range, and round brackets with an inequality, unless they may be a call.
pub fn mark_conditions(tokens: Vec<Token>, source: &str) -> Vec<Token> {
    let (mut open, mut is_marked) = (Vec::new(), vec![false; tokens.len()]);
    for (i, token) in tokens.iter().enumerate() {
        if token.kind.is_one_of("([{") {
            open.push(i);
        } else if token.kind.is_one_of(")]}") {
            open.pop();
        } else if let Some(&at) = open.last().filter(|&&at| at > 0 && tokens[at - 1].kind.ends_operand()) {
            let is_brace = tokens[at].kind.is_one_of("{") || tokens[at].span.text(source) == "\\{";
            let is_aside = tokens[at].kind.is_one_of("(") && !matches!(tokens[at - 1].kind, Kind::Name(_));
            is_marked[at] |= token.kind.is_comparison() && (is_brace || is_aside);
            is_marked[at] |= token.kind.is_one_of(".") && is_brace;
        }
    }
    let mut marked = Vec::new();
    for (token, is_marked) in tokens.into_iter().zip(is_marked) {
        if is_marked {
            marked.push(Token { kind: Kind::Symbol(WHERE), span: token.span });
        }
        marked.push(token);
    }
    marked
}

/// What stands beside a `|`.
struct Bar {
    at: usize,
    follows_operand: bool,
    follows_bar: bool,
    may_open: bool,
    /// As the third bar of `|2|x| - 1|` is: between an operand and a sign.
    looks_closing: bool,
}

/// Turns each `|` of a statement into one that opens or one that closes. Bars that cannot be paired stay.
pub fn pair_bars(tokens: &mut [Token]) {
    let mut groups: Vec<Vec<Bar>> = vec![Vec::new()];
    let mut complete = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Symbol('(' | '[' | '{' | BAR_OPENS) => groups.push(Vec::new()),
            Kind::Symbol(')' | ']' | '}' | BAR_CLOSES) if groups.len() > 1 => {
                complete.extend(groups.pop().filter(|bars| !bars.is_empty()));
            }
            Kind::Symbol('|') => groups.last_mut().expect("the outermost stays").push(Bar::new(tokens, at)),
            _ => (),
        }
    }
    for bars in complete.into_iter().chain(groups) {
        let Some(openings) = openings(&bars, true).or_else(|| openings(&bars, false)) else { continue };
        for (bar, opens) in bars.iter().zip(openings) {
            tokens[bar.at].kind = Kind::Symbol(if opens { BAR_OPENS } else { BAR_CLOSES });
        }
    }
}

impl Bar {
    fn new(tokens: &[Token], at: usize) -> Self {
        let (before, span, after) = (tokens[..at].last(), tokens[at].span, tokens.get(at + 1));
        let follows_operand = before.is_some_and(|token| token.kind.ends_operand());
        let precedes_sign = after.is_some_and(|token| token.kind.is_one_of("+-"));
        let leans_right = before.is_some_and(|token| token.span.end < span.start)
            && after.is_some_and(|token| token.span.start == span.end);
        Self {
            at,
            follows_operand,
            follows_bar: before.is_some_and(|token| token.kind.is_one_of("|")),
            may_open: precedes_sign || after.is_some_and(|next| next.kind.starts_operand() || next.kind.is_one_of("|")),
            looks_closing: follows_operand && precedes_sign && !leans_right,
        }
    }

    fn may_close(&self, last_opened: bool) -> bool {
        self.follows_operand || (self.follows_bar && !last_opened)
    }
}

/// Which bars open, if each closes as early as the later ones allow.
fn openings(bars: &[Bar], heeds_looks: bool) -> Option<Vec<bool>> {
    // Bit d of `depths[i][last_opened]` says that the bars from i on can close d open ones.
    let mut depths = vec![[1u128; 2]; bars.len() + 1];
    for (i, bar) in bars.iter().enumerate().rev() {
        let [after_closing, after_opening] = depths[i + 1];
        let by_opening = if bar.may_open && !(heeds_looks && bar.looks_closing) { after_opening >> 1 } else { 0 };
        depths[i] = [false, true].map(|last| by_opening | if bar.may_close(last) { after_closing << 1 } else { 0 });
    }
    if depths[0][0] & 1 == 0 {
        return None;
    }
    let (mut openings, mut depth) = (Vec::new(), 0);
    for (i, bar) in bars.iter().enumerate() {
        let last_opened = openings.last() == Some(&true);
        let closes = depth > 0 && bar.may_close(last_opened) && (depths[i + 1][0] >> (depth - 1)) & 1 == 1;
        depth = if closes { depth - 1 } else { depth + 1 };
        openings.push(!closes);
    }
    Some(openings)
}
