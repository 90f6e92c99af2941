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

/// The reserved variable that a name stands for, or else the name.
pub fn unaliased(name: &str) -> &str {
    ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1)
}

pub fn is_coordinate(name: &str) -> bool {
    RESERVED[..3].contains(&unaliased(name))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `x` and `12`, for `x12`.
pub fn stem_and_digits(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

const GREEK: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// Whether it is one letter, perhaps a Greek one spelt out, and perhaps with a number.
pub fn is_letter(name: &str) -> bool {
    let (stem, digits) = stem_and_digits(name);
    let stem = if digits.is_empty() { stem } else { stem.trim_end_matches('_') };
    GREEK.contains(&stem) || (stem.chars().count() == 1 && stem.starts_with(char::is_alphabetic))
}

/// Sorts by the alphabet and then by number, so that `x2` comes before `x10`, and `xi` before `pi`.
pub fn natural_order(name: &str) -> impl Ord + use<> {
    let (stem, digits) = stem_and_digits(name);
    let stem = stem.trim_end_matches('_');
    (GREEK.iter().position(|&own| own == stem), stem.to_lowercase(), digits.len(), name.to_owned())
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
