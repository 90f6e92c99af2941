//! Titles, captions and legends: prose with formulas in it.
//!
//! What the user wrote is read into [`Atom`]s, and only those are written out, so none of it can become markup.

pub mod latex;
mod markup;
mod math;
pub mod setting;
mod symbols;

pub use markup::{read, spoken};
use setting::Setting;

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// A character of prose.
    Prose(char),
    /// A character of a formula.
    Symbol(char),
    /// An upright word in a formula, such as `cos`.
    Name(String),
    Raised(Vec<Atom>),
    Lowered(Vec<Atom>),
    Fraction {
        above: Vec<Atom>,
        below: Vec<Atom>,
    },
    Root {
        index: Vec<Atom>,
        radicand: Vec<Atom>,
    },
}

/// The text, if it has no formula.
pub fn as_prose(atoms: &[Atom]) -> Option<String> {
    atoms.iter().map(|atom| if let Atom::Prose(c) = atom { Some(*c) } else { None }).collect()
}

/// Lines no wider than `room`. They end at a space if they can, and else before a sign.
pub fn broken(atoms: &[Atom], size: f64, room: f64) -> Vec<Vec<Atom>> {
    let ends = Setting::new(atoms, size).ends;
    let (mut lines, mut start) = (Vec::new(), 0usize);
    while start < atoms.len() {
        let left = start.checked_sub(1).map_or(0.0, |before| ends[before]);
        let fitting = start + ends[start..].iter().take_while(|&&end| end - left <= room).count().max(1);
        let last = |is_break: fn(&Atom) -> bool| (start + 1..=fitting).rfind(|&i| atoms.get(i).is_none_or(is_break));
        let end = last(|atom| *atom == Atom::Prose(' '))
            .or_else(|| last(|atom| matches!(atom, Atom::Symbol(c) if symbols::is_sign(*c))))
            .unwrap_or(fitting);
        lines.push(atoms[start..end].to_vec());
        start = end + usize::from(atoms.get(end) == Some(&Atom::Prose(' ')));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_found_and_the_rest_stays_text() {
        for (text, expected) in [
            (r"$\frac{x^2}{4} + y^2 = 1$", r"$\frac{x^{2}}{4}+y^{2}=1$"),
            ("The well-known y^2 = x^3 - x, twice", "The well-known $y^{2}=x^{3}-x$, twice"),
            ("It is a cubic (y = x^-3).", "It is a cubic ($y=x^{-3}$)."),
            ("x^(1/2) <= sqrt(theta)", r"$x^{1/2}\le \sqrt{\theta }$"),
            ("$x^2^3_1$", "$x^{2}{}^{3}{}_{1}$"),
            ("Zoë: θ, x⁴, √2", r"Zoë: $\theta $, x${}^{4}$, $\sqrt{}$2"),
            ("from $5 to $6, ^_^", r"from \$5 to \$6, \textasciicircum{}\_\textasciicircum{}"),
            (r"$\input{a}$", r"\$\textbackslash{}input\{a\}\$"),
            (r"$\text{\bye%}$", r"\textbackslash{}bye\%"),
        ] {
            assert_eq!(latex::written(&read(text)).source, expected);
        }
    }

    #[test]
    fn what_pdflatex_lacks_is_reported() {
        assert_eq!(latex::written(&read("é ≤ 曲 $ж^2$")).lacking, ['曲', 'ж']);
    }

    #[test]
    fn lines_fit_and_lose_nothing() {
        let atoms = read(&format!("${}1$", "x^2 + ".repeat(40)));
        let lines = broken(&atoms, 12.0, 200.0);
        assert!(lines.iter().all(|line| Setting::new(line, 12.0).width <= 200.0));
        assert_eq!(lines.concat(), atoms);
    }

    #[test]
    fn deep_nesting_stays_text() {
        let text = format!("${}x{}$", "x^{".repeat(5000), "}".repeat(5000));
        assert!(read(&text).iter().all(|atom| matches!(atom, Atom::Prose(_))));
    }
}
