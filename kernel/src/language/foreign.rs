//! The plotting commands of other systems, and what to type for each.

use super::diagnostic::Span;
use super::lexer::{Kind, Token, tokens};

#[derive(Clone, Copy, PartialEq)]
enum Draws {
    /// An equation or inequality, or a formula that is to be 0.
    Relation,
    /// y = f, unless it is given an equation or two coordinates.
    Graph,
    /// With this many coordinates.
    Path(usize),
    Polar,
    Surface,
}

#[rustfmt::skip]
const COMMANDS: [(Draws, &[&str]); 6] = [
    (Draws::Relation, &[
        "ContourPlot", "ImplicitPlot", "RegionPlot", "InequalityPlot", "ImplicitCurve", "plot_implicit", "implicit_plot",
        "implicitplot", "region_plot", "contour_plot", "contourplot", "contour", "inequal", "fimplicit", "fcontour",
        "ezcontour", "plot_real_curve",
    ]),
    (Draws::Graph, &["Plot", "ezplot", "fplot", "plot2d"]),
    (Draws::Path(2), &["ParametricPlot", "plot_parametric", "parametric_plot"]),
    (Draws::Path(3), &["ParametricPlot3D", "plot3d_parametric_line", "parametric_plot3d", "spacecurve", "fplot3", "ezplot3", "plot3"]),
    (Draws::Polar, &["PolarPlot", "polar_plot", "polarplot", "fpolarplot", "ezpolar"]),
    (Draws::Surface, &["ContourPlot3D", "Plot3D", "plot3d", "implicit_plot3d", "implicitplot3d", "fimplicit3", "fsurf", "ezsurf"]),
];

fn draws(name: &str) -> Option<Draws> {
    COMMANDS.iter().find(|(_, names)| names.contains(&name)).map(|command| command.0)
}

/// The message for a command that `text` begins with.
pub fn advice(name: &str, text: &str) -> Option<String> {
    let draws = draws(name)?;
    if draws == Draws::Surface {
        return Some(format!(
            "{name} draws a surface, and curvetop draws curves; for the one in which two surfaces meet, \
            type plot(curve(f = 0, g = 0))"
        ));
    }
    let arguments = text.strip_prefix(name).and_then(items).unwrap_or_default();
    let call = translated(draws, &arguments).unwrap_or_else(|| "x^2 + y^2 = 1, x = -2..2".to_owned());
    Some(format!("{name} is a command of another system; here, type plot({call})"))
}

/// The items in the brackets that a text begins with.
fn items(text: &str) -> Option<Vec<&str>> {
    let tokens = tokens(text);
    let mut start = tokens.first().filter(|token| token.kind.is_one_of("([{"))?.span.end;
    let (mut items, mut depth) = (Vec::new(), 0);
    for Token { kind, span } in &tokens[1..] {
        if depth == 0 && kind.is_one_of(",)]}") {
            items.push(Span { start, end: span.start }.text(text).trim());
            start = span.end;
        }
        if kind.is_one_of("([{") {
            depth += 1;
        } else if kind.is_one_of(")]}") && depth == 0 {
            return Some(items);
        } else if kind.is_one_of(")]}") {
            depth -= 1;
        }
    }
    None
}

/// The items of a text that is one pair of brackets and no more.
fn tuple(text: &str) -> Option<Vec<&str>> {
    let items = items(text)?;
    let last = items.last()?;
    (text.get(1..text.len() - 1)?.trim_end().ends_with(last) && text.ends_with([')', ']', '}'])).then_some(items)
}

/// Without quotes, and without the head of an anonymous function.
fn formula(argument: &str) -> String {
    let body = match (argument.strip_prefix('@'), argument.split_once("->")) {
        (Some(rest), _) => rest.split_once(')').map_or(rest, |(_, body)| body),
        (None, Some((_, body))) => body,
        (None, None) => argument,
    };
    body.trim_matches(['\'', '"', ' ']).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_name(text: &str) -> bool {
    matches!(&tokens(text)[..], [Token { kind: Kind::Name(_), .. }])
}

/// `{x, -2, 2}`, `x = -2..2` and MATLAB's `[-2 2 -1 1]`, which is for the variables in `names`.
fn ranges(argument: &str, names: &[&str]) -> Vec<String> {
    if argument.contains("..") && argument.split_once('=').is_some_and(|(name, _)| is_name(name)) {
        return vec![argument.to_owned()];
    }
    let mut ends = tuple(argument).unwrap_or_default();
    if let [spaced] = ends[..] {
        ends = spaced.split_whitespace().collect();
    }
    match ends[..] {
        [name, from, to] if is_name(name) => vec![format!("{name} = {from}..{to}")],
        [_, _] | [_, _, _, _] => {
            let pairs = names.iter().zip(ends.chunks(2).cycle());
            pairs.map(|(name, ends)| format!("{name} = {}..{}", ends[0], ends[1])).collect()
        }
        _ => Vec::new(),
    }
}

/// The arguments for `plot`.
fn translated(draws: Draws, arguments: &[&str]) -> Option<String> {
    let first = formula(arguments.first().filter(|first| !first.is_empty())?);
    let mentions = |text: &str, letter: char| {
        tokens(text)
            .iter()
            .any(|token| matches!(&token.kind, Kind::Name(word) if word.len() < 3 && word.contains(letter)))
    };
    let is_path = mentions(&first, 't') && arguments.get(1).is_some_and(|next| ranges(next, &["t"]).is_empty());
    let draws = match draws {
        Draws::Graph if first.contains('=') || mentions(&first, 'y') => Draws::Relation,
        Draws::Graph if is_path => Draws::Path(2),
        other => other,
    };
    let parts = tuple(&first).unwrap_or_else(|| vec![&first]);
    let (shown, names): (String, &[&str]) = match draws {
        Draws::Path(_) if parts.len() > 1 => (format!("({})", parts.join(", ")), &["t"]),
        Draws::Path(count) => {
            let coordinates: Vec<String> = arguments.get(..count)?.iter().map(|own| formula(own)).collect();
            (format!("({})", coordinates.join(", ")), &["t"])
        }
        Draws::Polar => (format!("r = {}", parts.join(", r = ")), &["t"]),
        Draws::Graph => (format!("y = {}", parts.join(", y = ")), &["x"]),
        Draws::Relation | Draws::Surface => (parts.join(", "), &["x", "y"]),
    };
    let ranges = arguments[1..].iter().flat_map(|argument| ranges(argument, names));
    Some([shown].into_iter().chain(ranges).collect::<Vec<_>>().join(", "))
}
