//! Renames of chosen scripts, and of seeded random ones, judged by running both texts.

use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{applied, rename};
use crate::display;
use crate::language::parser::parse;
use crate::lsp::analysis::{Analysis, Symbol};
use crate::lsp::sketch::{Order, sketch};
use crate::session::value::Value;
use crate::session::{Mode, Outcome, Session};

fn analyse(cells: Vec<String>) -> Analysis {
    let (order, mut analysis) =
        (Order { cells, abandoned: BTreeSet::new(), patience: Duration::MAX }, Analysis::default());
    sketch(&order, &mut |report| analysis.take_in(report));
    analysis
}

fn renamed(script: &str, analysis: &Analysis, symbol: &Symbol, name: &str) -> Result<String, String> {
    rename(&[script], analysis, symbol, name, analyse).map(|edits| applied(&[script], &edits).remove(0))
}

/// Renames the name after the `@`.
fn renamed_at_mark(marked: &str, name: &str) -> Result<String, String> {
    let script = marked.replace('@', "");
    let analysis = analyse(vec![script.clone()]);
    renamed(&script, &analysis, analysis.symbol_at(0, marked.find('@').unwrap()).unwrap().1, name)
}

/// A value without the names of parameters.
fn written(value: &Value) -> String {
    match value {
        Value::Function(function) => format!("a function of {}", function.parameters.len()),
        Value::Equation(formula) => format!("{} = 0", formula),
        Value::System(_) | Value::Locus(_) => format!("{:?}", display::text::formula(value).map(|own| own.text)),
        Value::Noted(value, _) => written(value),
        Value::Family(family, _) => {
            format!("{:?}", family.samples.iter().map(|(at, curve)| (at, curve.equations())).collect::<Vec<_>>())
        }
        _ => display::json(value).unwrap(),
    }
}

/// What each statement comes to, in a full run. `None` for an error.
fn values(script: &str) -> Vec<Option<String>> {
    let mut session = Session::new(Mode::Full, |_, _| Ok(Vec::new()));
    let mut values = Vec::new();
    for group in parse(script) {
        for statement in session.steps(&group.unwrap()) {
            values.push(match session.execute(statement, script) {
                Ok(Outcome::Defined(_, value)) => Some(format!("defines {}", written(&value))),
                Ok(Outcome::Shows(value)) => Some(written(&value)),
                Err(_) => None,
            });
        }
    }
    values
}

#[test]
fn a_rename_keeps_the_values() {
    for (script, name, expected) in [
        ("@α = 2; αx + 1", "k", "k = 2; k x + 1"),
        ("α = 2; β = 3; α@βx", "k", "α = 2; k = 3; α k x"),
        ("a = 2; b = 3; @𝑎𝑏𝑥", "k", "k = 2; b = 3; k 𝑏𝑥"),
        ("@a = 2; 3a+1", "E", "E = 2; 3 E+1"),
        ("@a = 2; 3a + 3.a + aa", "e2", "e2 = 2; 3 e2 + 3. e2 + e2 e2"),
        ("a = 2; b = 3; @c = 5; ab + c", "ab", "a = 2; b = 3; ab = 5; a b + ab"),
        ("@c = 5; cost + c", "cost", "cost = 5; cos t + cost"),
        ("@a = 1; a = a + 1; a", "k", "k = 1; k = k + 1; k"),
        ("@f = x y; f = 0; f = 1", "g", "g = x y; g = 0; g = 1"),
        ("f(x) = ax; @a = 1; f(1); a = 2; f(1)", "k", "f(x) = k x; k = 1; f(1); k = 2; f(1)"),
        ("a = 1; f(@a) = a^2; f(a)", "x", "a = 1; f(x) = x^2; f(a)"),
        ("f(@t) = param(t, t^2, t = 0..1); f(t)", "p", "f(p) = param(p, p^2, t = 0..1); f(t)"),
        ("@title = 'A'; plot(y = x, title = title)", "k", "k = 'A'; plot(y = x, title = k)"),
        ("a = 1; family(y = ax, @a); a", "k", "a = 1; family(y = k x, k); a"),
        ("f(x) = ax; family(y = f(x), @a)", "k", "f(x) = k x; family(y = f(x), k)"),
        ("@a = 1; f(x) = ax; f(1); family(y = f(x), a)", "k", "k = 1; f(x) = k x; f(1); family(y = f(x), k)"),
        ("f(x) = a x; g(h) = family(y = h(x), @a); g(f)", "k", "f(x) = k x; g(h) = family(y = h(x), k); g(f)"),
        ("a = 2; @b = 3; b + ax", "ax", "a = 2; ax := 3; ax + a x"),
        ("@a = 2; kx = 3; kx + a", "k", "k = 2; kx := 3; kx + k"),
        ("@a = 2; ay = x^2", "k", "k = 2; k y = x^2"),
        ("f(x) = x; f(@p) = p + x^0 y^0; f(2)", "q", "f(x) = x; f(q) = q + x^0 y^0; f(2)"),
        ("X + 1; @X = t; X + 1", "k", "X + 1; k = t; k + 1"),
        ("@genus = genus(y = x); genus + 1", "k", "k = genus(y = x); k + 1"),
        ("@a = 2; b = 2; x^ab + x^-ab + √ab", "k", "k = 2; b = 2; x^(k b) + x^-(k b) + √(k b)"),
        ("@\\alpha = 2; x\\alpha + 2\\cdot\\alpha", "k", "k = 2; x k + 2\\cdot k"),
        ("@a_1 = 2; a_{1}x + a_{1x} + a_1x", "k", "k = 2; k x + k x + k x"),
        ("@a = 2; \\frac ax y + \\mathrm{ax}", "\\beta", "\\beta = 2; \\frac (\\beta x) y + \\beta x"),
        ("@a = x; curve(y - a,2x y - 2)", "a1", "a1 = x; curve(y - a1,2x y - 2)"),
        ("@a = 2; y = |ax| {0 < x < a}", "k", "k = 2; y = |k x| {0 < x < k}"),
        ("@a = 2; ap^2 + q^2 = 1", "k", "k = 2; k p^2 + q^2 = 1"),
        ("@a = 2; curve(a^2 = b, variables = [a, b]); a", "k", "k = 2; curve(a^2 = b, variables = [a, b]); k"),
        ("@a = 2; a^2 = b, variables = [b, a]; a", "k", "k = 2; a^2 = b, variables = [b, a]; k"),
        ("@r = 2; r^2 = cos(2θ); x = r", "k", "k = 2; r^2 = cos(2θ); x = k"),
        ("@r = 2; x = r cos(u); y = r sin(u)", "k", "k = 2; x = k cos(u); y = k sin(u)"),
        ("@a = 2; param(u^a, u^3, u = 0..a)", "k", "k = 2; param(u^k, u^3, u = 0..k)"),
        ("@a = 2; sin7t + cos2at", "k", "k = 2; sin7t + cos2 k t"),
        ("@m = 2; a = 3; max + max(m, a)", "k", "k = 2; a = 3; k ax + max(k, a)"),
        ("@r = cos(θ); assert(r = cos(θ) and 0 < 1)", "k", "k = cos(θ); assert(k = cos(θ) and 0 < 1)"),
        ("@a = 1; help(plot); plot; a", "k", "k = 1; help(plot); plot; k"),
    ] {
        assert_eq!(renamed_at_mark(script, name).as_deref(), Ok(expected));
        let before = values(&script.replace('@', ""));
        assert!(before.iter().all(Option::is_some), "{script}");
        assert_eq!(before, values(expected), "{script}");
    }
}

#[test]
fn half_typed_text_is_renamed_too() {
    assert_eq!(renamed_at_mark("@a = 1\nb = (ax\n\n\nb + a", "k").unwrap(), "k = 1\nb = (k x\n\n\nb + k");
}

#[test]
fn a_refusal_gives_its_reason() {
    for (script, name, reason) in [
        ("@a = 1", "a b", "is not a name"),
        ("@a = 1", "sin", "already has a meaning"),
        ("@a = 1; b = 2", "b", "already has a meaning"),
        ("@a = 1; f(p) = a p; f(2)", "p", "the meaning of \"f(2)\""),
        ("f(@p) = p + x", "x", "the meaning of \"f(p) = p + x\""),
        ("f(@p) = sin(p); f(t)", "sin", "the meaning of \"f(t)\""),
        ("f(@p, q) = p - q", "q", "would change the meaning"),
        ("@a = 1; family(y = a + b x, b)", "b", "would change the meaning"),
        ("family(y = a, @a)", "x", "would change the meaning"),
        ("@a = 1; curve(a = x)", "view", "would change the meaning"),
        ("@a = 1; k", "k", "the meaning of \"k\""),
        ("@a = 1; b = 2; f(x) = ab; f(1); ab = 5; f(1)", "k", "would change the meaning"),
        ("f(@p) = pq", "k", "\"pq\" is not defined"),
        ("@g = genus(y = x); gx = 1", "k", "only a run tells whether \"gx = 1\""),
        ("@a = 1; p^2 + q^2 = a", "p", "would change the meaning"),
        ("@a = 1; curve(p^2 + q^2 = a, variables = [p, q])", "p", "would change the meaning"),
        ("@r = 1 + cos(θ)", "k", "would change the meaning"),
        ("@a = 1 + cos(θ)", "r", "would change the meaning"),
        ("@variables = [q, p]; p^2 = q", "k", "would change the meaning"),
        ("F = family; @a = 1; F(y = a, a)", "k", "without calling it"),
    ] {
        let refusal = renamed_at_mark(script, name).expect_err(script);
        assert!(refusal.contains(reason), "{script}: {refusal}");
    }
}

const NAMES: [&str; 15] = ["r", "a", "b", "c", "a", "b", "ab", "α", "E", "e1", "a_1", "\\beta", "ax", "X", "genus"];
const FUNCTIONS: [&str; 4] = ["f", "g", "af", "sin"];
const PARAMETERS: [&str; 6] = ["a", "b", "p", "x", "y", "t"];
const NEW_NAMES: [&str; 25] = [
    "r",
    "q",
    "variables",
    "k",
    "slope",
    "E",
    "e",
    "e1",
    "a",
    "b",
    "p",
    "ab",
    "ba",
    "bx",
    "ay",
    "αb",
    "γ",
    "a_1",
    "b_{2}",
    "\\mu",
    "x",
    "Y",
    "cos",
    "ft",
    "view",
];

/// `N` stands for a name, `F` for a function, `P` for a parameter and `#` for a formula.
const STATEMENTS: [&str; 22] = [
    "y < # {x > N}",
    "x = Nt, y = t^2, t = 0..N",
    "x = Nu; y = u^2",
    "Np^2 + q^2 < N",
    "r^2 = N cos(2θ)",
    "a^2 < N, variables = [a, b]",
    "N = 2",
    "N = 3",
    "N = #",
    "N = #",
    "N := #",
    "N = 0",
    "F(P) = #",
    "F(P) = P#",
    "F(P, P) = P - #",
    "N = F",
    "#",
    "#",
    "F(#) + N",
    "Ny = #",
    "y = #",
    "family(y = P + F(1), P)",
];
const FORMULAS: [&str; 24] = [
    "|Nx|",
    "max(N, x)",
    "\\sqrt[3]N",
    "sin2Nt",
    "N",
    "P",
    "Nx",
    "NN",
    "NNy",
    "3N+1",
    "2N-1",
    "N x",
    "xN^2",
    "x^N",
    "2^NN",
    "F(N)",
    "NF(x)",
    "N(2)",
    "\\frac NN 2",
    "2\\cdot N",
    "𝑎𝑥",
    "a_{1}N",
    "1/2N",
    "N² + P",
];

/// A template with its capitals filled in, by as many of the choices as it needs.
fn filled(template: &str, choices: &mut impl Iterator<Item = Index>) -> String {
    let mut text = String::new();
    for c in template.chars() {
        match c {
            'N' => text += choices.next().unwrap().get::<&str>(&NAMES),
            'F' => text += choices.next().unwrap().get::<&str>(&FUNCTIONS),
            'P' => text += choices.next().unwrap().get::<&str>(&PARAMETERS),
            '#' => text += &filled(choices.next().unwrap().get::<&str>(&FORMULAS), choices),
            _ => text.push(c),
        }
    }
    text
}

/// Random statements, without those that fail.
fn script() -> impl Strategy<Value = String> {
    let statement = (select(&STATEMENTS[..]), any::<[Index; 8]>())
        .prop_map(|(template, choices)| filled(template, &mut choices.into_iter()));
    prop::collection::vec(statement, 4..24).prop_map(|statements| {
        let mut session = Session::new(Mode::Full, |_, _| Ok(Vec::new()));
        let mut runs = |statement: &String| session.run(statement, |_, _| Ok(())).is_ok();
        let all = ["a = 2".to_owned(), "b = 3".to_owned()].into_iter().chain(statements);
        all.filter(|statement| runs(statement)).collect::<Vec<_>>().join("\n")
    })
}

/// `PROPTEST_CASES` runs more.
#[test]
fn random_renames_keep_the_values() {
    // A random function may call itself, up to the limit of nesting.
    std::thread::Builder::new().stack_size(crate::STACK).spawn(rename_at_random).unwrap().join().unwrap();
}

fn rename_at_random() {
    let cases = std::env::var("PROPTEST_CASES").map_or(1500, |text| text.parse().unwrap());
    let (strategy, mut runner) = ((script(), any::<Index>(), select(&NEW_NAMES[..])), TestRunner::deterministic());
    let mut accepted = 0;
    for _ in 0..cases {
        let (script, which, name) = strategy.new_tree(&mut runner).unwrap().current();
        let analysis = analyse(vec![script.clone()]);
        let symbols: Vec<&Symbol> = analysis.symbols().collect();
        let symbol = which.get(&symbols);
        let Ok(edited) = renamed(&script, &analysis, symbol, name) else { continue };
        assert_eq!(values(&script), values(&edited), "{} to {name} in\n{script}\ngives\n{edited}", symbol.name);
        accepted += usize::from(edited != script);
    }
    println!("{accepted} of {cases} renames were made");
    assert!(2 * accepted > cases, "only {accepted} of {cases} renames were made");
}
