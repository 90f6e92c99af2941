//! Seeded fuzzing of everything that reads half-typed text. `PROPTEST_CASES` runs more.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::assist;
use crate::language::builtins::BUILTINS;
use crate::language::parser::{goes_on, parse};
use crate::session::{Mode, Session};

const PIECES: &str = "x y t s a f xy X θ π pi 0 1 2 0,5 .5 1e3 1e 1. .. … + - * / ^ ** = == := : , ; ( ) ( ) [ ] { } ² ⁻ ⁻¹ ½ √ ∛ | | || < <= > ≥ & && and or // .^ { \\{ \\} \\left| \\right| \\lvert \\quad p q r x1 x2 u variables sin7t Sqrt ContourPlot ezplot @ -> _ _{ $ # \" ' \\ \\frac \\sqrt \\left \\mathrm{ \\begin 𝑥 ｘ ₁ ˆ é \u{feff} \n \r \n\n\n";

/// Soup of tokens and any characters, or an example of the help with some soup stirred in.
fn text() -> impl Strategy<Value = String> {
    let known: Vec<String> =
        PIECES.split(' ').chain([" "]).chain(BUILTINS.iter().map(|builtin| builtin.name)).map(str::to_owned).collect();
    let soup = |most| {
        prop::collection::vec(
            prop_oneof![12 => prop::sample::select(known.clone()), 1 => any::<char>().prop_map(String::from)],
            0..most,
        )
        .prop_map(|all| all.concat())
    };
    let stirred = (0..BUILTINS.len(), 0..60usize, 0..4usize, soup(3)).prop_map(|(which, at, cut, soup)| {
        let example = || BUILTINS[which].example.chars();
        example().take(at).chain(soup.chars()).chain(example().skip(at + cut)).collect()
    });
    prop_oneof![soup(14), stirred]
}

proptest! {
    #![proptest_config(Config {
        cases: std::env::var("PROPTEST_CASES").map_or(20_000, |text| text.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_error_points_into_its_text(source in text(), cursor in any::<prop::sample::Index>()) {
        let mut session = Session::new(Mode::Sketch, |_, _| Ok(Vec::new()));
        for parsed in parse(&source) {
            if let Err(error) = parsed.map_err(|error| error.0).and_then(|statement| session.execute(&statement, &source)) {
                for span in [Some(error.span), error.fix.as_ref().map(|fix| fix.0)].into_iter().flatten() {
                    prop_assert!(source.get(span.start..span.end).is_some());
                }
                prop_assert!(error.render(&source, false).ends_with('^'));
            }
        }
        prop_assert!(!goes_on(&source) || parse(&source).iter().any(Result::is_err));
        let offsets: Vec<usize> = source.char_indices().map(|c| c.0).chain([source.len()]).collect();
        let offset = *cursor.get(&offsets);
        prop_assert!(assist::complete(&source, offset, [].into_iter()).0.start <= offset);
        prop_assert!(assist::calls_at(&source, offset).len() <= offset);
    }
}
