//! Reading a word as a product of known names, and guessing at a misspelt one.

use super::diagnostic::Span;

pub const RESERVED: [&str; 8] = ["x", "y", "z", "t", "s", "u", "v", "w"];

/// Names that stand for a reserved variable for as long as they are not defined.
pub const ALIASES: [(&str, &str); 4] = [("X", "x"), ("Y", "y"), ("Z", "z"), ("theta", "t")];

/// A word longer than this is not split.
const LONGEST_PRODUCT: usize = 64;

pub fn is_variable(name: &str) -> bool {
    RESERVED.contains(&name) || ALIASES.iter().any(|alias| alias.0 == name)
}

/// The word as known names, each as long as it can be, with their spans.
pub fn split<'a>(word: &'a str, span: Span, is_known: &dyn Fn(&str) -> bool) -> Option<Vec<(&'a str, Span)>> {
    if is_known(word) {
        return Some(vec![(word, span)]);
    }
    (word.len() <= LONGEST_PRODUCT).then_some(())?;
    // Where the first name ends, for each tail that can be read.
    let mut ends: Vec<Option<usize>> = vec![None; word.len()];
    for (start, _) in word.char_indices().rev() {
        ends[start] = (start + 1..=word.len())
            .rev()
            .find(|&end| ends.get(end).is_none_or(Option::is_some) && word.get(start..end).is_some_and(is_known));
    }
    let (mut pieces, mut start) = (Vec::new(), 0);
    while start < word.len() {
        let end = ends[start]?;
        // A word that was not typed as it is spelt has no finer spans.
        let is_literal = span.end - span.start == word.len();
        pieces.push((
            &word[start..end],
            if is_literal { Span { start: span.start + start, end: span.start + end } } else { span },
        ));
        start = end;
    }
    Some(pieces)
}

/// The candidate that is a slip of the finger away, if there is one.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = Some(word).filter(|word| word.len() <= LONGEST_PRODUCT)?.to_lowercase();
    let scored = candidates.map(|candidate| (strsim::damerau_levenshtein(&word, &candidate.to_lowercase()), candidate));
    scored.filter(|(distance, _)| 3 * distance <= word.chars().count()).min().map(|best| best.1)
}
