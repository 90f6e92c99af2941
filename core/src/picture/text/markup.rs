//! Finding the formulas in a text: those between dollars, and plain ones that have a power, such as `y = x^2`.

use super::{Atom, math, symbols};

struct Passage<'a> {
    /// Without dollars.
    source: &'a str,
    formula: Option<Vec<Atom>>,
}

/// Prose has single spaces, and no control characters, which XML forbids.
pub fn read(text: &str) -> Vec<Atom> {
    let is_blank = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let passages =
        delimited(&text).into_iter().flat_map(|own| if own.formula.is_some() { vec![own] } else { bare(own.source) });
    let prose = |source: &str| source.replace("\\$", "$").chars().map(Atom::Prose).collect();
    passages.flat_map(|own| own.formula.unwrap_or_else(|| prose(own.source))).collect()
}

/// The text without the dollars around its formulas.
pub fn spoken(text: &str) -> String {
    delimited(text).iter().map(|own| own.source).collect()
}

fn prose(source: &str) -> Passage<'_> {
    Passage { source, formula: None }
}

/// Dollars that hold no formula are prose, and so are those of "$5 and $6".
fn delimited(text: &str) -> Vec<Passage<'_>> {
    let dollars: Vec<usize> =
        text.match_indices('$').map(|own| own.0).filter(|&at| !text[..at].ends_with('\\')).collect();
    let (mut passages, mut done) = (Vec::new(), 0);
    for pair in dollars.windows(2) {
        let (source, after) = (&text[pair[0] + 1..pair[1]], &text[pair[1] + 1..]);
        let is_price =
            source.starts_with(' ') != source.ends_with(' ') || after.starts_with(|c: char| c.is_ascii_digit());
        if pair[0] < done || is_price {
            continue;
        }
        if let Some(formula) = math::read(source) {
            passages.extend([prose(&text[done..pair[0]]), Passage { source, formula: Some(formula) }]);
            done = pair[1] + 1;
        }
    }
    passages.push(prose(&text[done..]));
    passages
}

/// Each run of words that could be mathematics, and that has a power, is a formula.
fn bare(text: &str) -> Vec<Passage<'_>> {
    let (mut passages, mut done, mut start) = (Vec::new(), 0, 0);
    let words: Vec<&str> = text.split_inclusive(' ').collect();
    for run in
        words.chunk_by(|a, b| is_mathematical(a) && is_mathematical(b) && !a.ends_with(". ") && !a.ends_with(": "))
    {
        let whole = &text[start..start + run.iter().map(|word| word.len()).sum::<usize>()];
        let (skipped, source) = trimmed(whole);
        let has_power = source
            .match_indices('^')
            .any(|(at, _)| source[..at].ends_with(|c: char| c.is_alphanumeric() || ")}|".contains(c)));
        if has_power
            && is_mathematical(run[0])
            && let Some(formula) = math::read(source)
        {
            passages.extend([prose(&text[done..start + skipped]), Passage { source, formula: Some(formula) }]);
            done = start + skipped + source.len();
        }
        start += whole.len();
    }
    passages.push(prose(&text[done..]));
    passages
}

/// Whether its letters are variables, functions or commands, and not a word of prose.
fn is_mathematical(word: &str) -> bool {
    let is_known = |letters: &str| {
        let is_product = letters.chars().all(|c| "xyz".contains(c))
            || (letters.len() <= 3 && word.contains('^'))
            || (letters.len() == 2 && letters.ends_with(['x', 'y', 'z']) && !["by", "my"].contains(&letters));
        letters.chars().count() <= 1
            || letters.starts_with('\\')
            || letters == "sqrt"
            || is_product
            || symbols::is_function(letters)
            || symbols::greek(letters).is_some()
    };
    !word.contains(['$', '"', '&', '#', '%', '@', '—', '–'])
        && word.split(|c: char| !c.is_alphabetic() && c != '\\').all(is_known)
}

/// A run without the punctuation of the sentence around it, and how many bytes come before that.
fn trimmed(run: &str) -> (usize, &str) {
    let is_open = |text: &str| text.matches('(').count() > text.matches(')').count();
    let mut rest = run.trim_start_matches([' ', ',', ':', ';']);
    rest = rest.strip_prefix("- ").unwrap_or(rest);
    let mut inner = rest.trim_end_matches([' ', ',', '.', ':', ';', '!', '?', '-']);
    inner = inner
        .strip_suffix(" a")
        .filter(|before| before.ends_with([',', '-']))
        .map_or(inner, |before| before.trim_end_matches([' ', ',', '-']));
    let skipped = run.len() - rest.len();
    match inner.strip_prefix('(') {
        Some(after) if is_open(inner) => (skipped + 1, after),
        Some(after) if after.ends_with(')') && !after.contains('(') && after.matches(')').count() == 1 => {
            (skipped + 1, &after[..after.len() - 1])
        }
        _ if inner.matches(')').count() > inner.matches('(').count() => {
            (skipped, inner.strip_suffix(')').unwrap_or(inner))
        }
        _ => (skipped, inner),
    }
}
