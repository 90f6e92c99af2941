//! Counts in words.

/// "1 node", "2 branches", "3 points of multiplicity 5".
pub fn counted(count: usize, name: &str) -> String {
    let (noun, rest) = name.split_at(name.find(" of ").unwrap_or(name.len()));
    let ending = if count == 1 {
        ""
    } else if noun.ends_with("ch") {
        "es"
    } else {
        "s"
    };
    format!("{count} {noun}{ending}{rest}")
}

#[cfg(test)]
mod tests {
    use super::counted;

    #[test]
    fn the_first_noun_takes_the_plural() {
        assert_eq!(counted(1, "node"), "1 node");
        assert_eq!(counted(2, "branch"), "2 branches");
        assert_eq!(counted(3, "point of multiplicity 5"), "3 points of multiplicity 5");
    }
}
