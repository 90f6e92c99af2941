//! The one table of built-in names. It feeds evaluation, completion, help and the reference manual.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Role {
    Makes,
    Asks,
    /// A function of formulas.
    Formula,
}

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub role: Role,
    pub parameters: &'static [&'static str],
    /// How many arguments it takes, apart from those given as `name = value`.
    pub arguments: RangeInclusive<usize>,
    /// The names that may be given so.
    pub options: &'static [&'static str],
    pub summary: &'static str,
    pub example: &'static str,
}

impl Builtin {
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    pub fn takes_angle(&self) -> bool {
        self.parameters == ["angle"]
    }

    pub fn takes_ranges(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.ends_with("a..b]"))
    }

    /// Whether its arguments are curves.
    pub fn takes_curves(&self) -> bool {
        self.parameters[0].starts_with('C')
    }

    pub fn help(&self) -> String {
        format!("{}\n\n{}\n\nExample:\n    {}", self.signature(), self.summary, self.example)
    }
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    let name = SPELLINGS.iter().find(|spelling| spelling.0 == name).map_or(name, |spelling| spelling.1);
    BUILTINS.iter().find(|builtin| builtin.name == name)
}

/// What other systems call the functions of formulas.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 17] = [
    ("Sqrt", "sqrt"), ("CubeRoot", "cbrt"), ("Surd", "root"), ("surd", "root"), ("nthroot", "root"), ("real_root", "root"),
    ("Abs", "abs"), ("RealAbs", "abs"), ("fabs", "abs"), ("Min", "min"), ("Max", "max"),
    ("Sin", "sin"), ("Cos", "cos"), ("Tan", "tan"), ("Sec", "sec"), ("Csc", "csc"), ("Cot", "cot"),
];

/// Whether a name gives way to a product of its letters, unless it is called: `max` may be m a x.
pub fn gives_way(name: &str) -> bool {
    ["abs", "cbrt", "root", "min", "max", "diff"].contains(&name) || SPELLINGS.iter().any(|spelling| spelling.0 == name)
}

/// Names that are known only to be refused as not algebraic.
const TRANSCENDENTAL: [&str; 14] =
    ["exp", "log", "ln", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "floor", "ceil"];

pub fn is_transcendental(name: &str) -> bool {
    name == "e" || TRANSCENDENTAL.contains(&name)
}

pub const CONSTANTS: [&str; 4] = ["pi", "Pi", "true", "false"];

const ANY: usize = usize::MAX;
const VIEW: &[&str] = &["x", "y", "z", "view", "title", "surfaces"];

const fn entry(
    role: Role,
    name: &'static str,
    parameters: &'static [&'static str],
    arguments: RangeInclusive<usize>,
    summary: &'static str,
    example: &'static str,
) -> Builtin {
    Builtin { name, role, parameters, arguments, options: &[], summary, example }
}

const fn question(name: &'static str, summary: &'static str, example: &'static str) -> Builtin {
    entry(Role::Asks, name, &["C"], 1..=1, summary, example)
}

const fn angle(name: &'static str, summary: &'static str, example: &'static str) -> Builtin {
    entry(Role::Formula, name, &["angle"], 1..=1, summary, example)
}

#[rustfmt::skip]
pub static BUILTINS: [Builtin; 48] = [
    entry(Role::Makes, "curve", &["f", "g", "...", "[variables = [a, b]]"], 1..=ANY,
        "The curve of one equation in x and y, or of two or more in x, y and z. A formula alone means that it is 0. Inequalities among the arguments keep a part of the curve, which may be of any kind; alone they give a region. In four or more variables a curve has no picture.",
        "curve(x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1)"),
    Builtin { options: &["t"], ..entry(Role::Makes, "param", &["X", "Y", "[Z]", "[t = a..b]"], 1..=ANY,
        "A parametrized curve. The formulas are in one parameter, or in sin, cos and tan of rational multiples of it. A square root takes both signs, and without a range it is the whole algebraic curve; x = X, y = Y gives only what real values of the parameter do. Four or more formulas give a curve that has no picture.",
        "param(t^2 - 1, t^3 - t, t = -2..2)") },
    Builtin { options: &["t"], ..entry(Role::Makes, "hyperelliptic", &["s^2 = p", "X", "Y", "[Z]", "[t = a..b]"], 3..=4,
        "The image, under formulas rational in t and s, of the curve of any equation that is quadratic in s.",
        "hyperelliptic(s^2 = t^3 - t, t^2, s + t)") },
    Builtin { options: &["t"], ..entry(Role::Makes, "polar", &["r", "[t = a..b]"], 1..=1,
        "The plane curve whose radius is a formula in sin, cos and tan of multiples of the angle t.",
        "polar(cos(3t))") },
    entry(Role::Makes, "bezier", &["points"], 1..=1,
        "The Bézier arc, for t from 0 to 1, of a list of control points in the plane or in space.",
        "bezier([(0, 0), (3, 2), (-1, 2), (2, 0)])"),
    entry(Role::Makes, "nurbs", &["points", "weights", "knots"], 3..=3,
        "A NURBS curve. Its degree is the number of knots less the number of points less 1.",
        "nurbs([(1, 0), (1, 1), (0, 1)], [1, 1, 2], [0, 0, 0, 1, 1, 1])"),
    Builtin { options: &["side"], ..entry(Role::Makes, "offset", &["C", "d", "[side = \"left\"]"], 2..=2,
        "The points at distance d along the normals of a plane curve, on both sides. A parametrized curve also has a side \"left\" and a side \"right\", looking along rising t.",
        "offset(param(t, t^2), 1, side = \"left\")") },
    entry(Role::Makes, "union", &["C", "D", "..."], 1..=ANY,
        "The union of curves of any kinds, with their common points. Among space curves, a plane curve lies in z = 0.",
        "union(param(t, t^2), x^2 + y^2 = 2)"),
    Builtin { options: &["u", "v"], ..entry(Role::Makes, "surface", &["equation or X", "[Y]", "[Z]", "[u = a..b]", "[v = c..d]"], 1..=3,
        "A surface for intersect, from an equation in x, y and z, or from three formulas in u and v or in their sines and cosines. With a range, an angle or an irrational number it is a patch: only what real u and v give.",
        "intersect(surface(u, v, u^2 + v^2, u = -1..1, v = -1..1), z = 3/2)") },
    entry(Role::Makes, "intersect", &["C or S", "D or T"], 2..=2,
        "The common points of two curves, or of a curve and a surface, with multiplicities and parameters. Two surfaces meet in a curve. An equation without z is a plane curve, unless the other argument is in space.",
        "intersect(y = x^2, x^2 + y^2 = 2)"),
    question("topology", "The picture of a curve, with a summary. Showing a curve or an equation does the same.", "topology(y^2 = x^3 + x^2)"),
    Builtin { options: VIEW, ..entry(Role::Asks, "plot", &["C or [C, D, ...]", "[x = a..b]", "[y = c..d]", "[z = e..f]", "[view = (azimuth, elevation)]", "[title = \"text\"]", "[surfaces = true]"], 1..=ANY,
        "The smooth drawing alone. Several curves, regions or surfaces are overlaid, with a legend. With surfaces = true or false, a space curve is drawn with or without those of its equations. The angles of a view are in degrees.",
        "plot([y = x^2, x^2 + y^2 = 2], x = -2..2, title = \"Two conics\")") },
    Builtin { options: VIEW, ..question("graph", "The straight-line graph alone. It takes the options of plot.", "graph(y^2 = x^3 + x^2)") },
    Builtin { options: &["complex"], ..entry(Role::Asks, "singularities", &["C", "[complex = true]"], 1..=1,
        "A table of the real singular points: exact coordinates, half-branches, parameters and, in the plane, multiplicity, Arnold's type, Milnor number and δ. With complex = true, all those in the complex projective plane, a row for each class of conjugates.",
        "singularities(2x^4 - 3x^2 y + y^2 - 2y^3 + y^4 = 0)") },
    question("asymptotes", "The real lines that real branches of a plane curve follow to infinity.", "asymptotes(x^3 + y^3 = 3x y)"),
    entry(Role::Asks, "tangents", &["C", "point"], 2..=2,
        "The tangent lines of the real branches through a point of a plane curve.",
        "tangents(y^2 = x^3 + x^2, (0, 0))"),
    question("inflections", "The smooth points at which a plane curve crosses its tangent.", "inflections(y^2 = x^3 + 1)"),
    question("projective", "A plane curve with its points at infinity, drawn in a disc whose opposite edge points are one; if it is smooth, its real scheme in Viro's notation. Showing a homogeneous equation in x, y and z does the same.", "projective(y^2 = x^3 - x)"),
    question("components", "The irreducible components over Q, each with the number that it splits into over C. components(C)[1] is the first.", "components(x^4 - y^4 = 0)"),
    question("connected_components", "The number of connected components of the real points of a curve, a projective curve or a region. An isolated point is one.", "connected_components(y^2 = x^3 - x)"),
    question("genus", "The geometric genus of a curve that is irreducible over C.", "genus(y^2 = x^5 - x)"),
    question("plane_model", "A plane curve that is birational to C, and the maps in both directions. For a list of equations, with variables = [...] perhaps, it is a hypersurface birational to their variety, of any dimension.", "plane_model(curve(z^2 + y^3 - y^2 = 1, z^2 = x^2 + y^2))"),
    question("parametrize", "A proper rational parametrization of a curve of genus 0: over Q if there is one, and otherwise with one square root. A graph has its coordinate as the parameter, and a curve with one place at infinity has polynomials.", "parametrize(x^3 + y^3 = 3x y)"),
    question("implicitize", "The same algebraic curve, shown with its equations.", "implicitize(param(t, t^2, t^3))"),
    question("proper", "A parametrization of the same curve that passes through almost every point once. It says whether that of C did, and gives the limit point at t = ∞ and the finite t that reach it.", "proper(param(t^2, t^4))"),
    question("knot", "A simplified diagram of a smooth space curve, with its PD code, linking numbers, determinant and Alexander polynomial. Two ends are joined through infinity.", "knot(param(t^3 - 3t, t^4 - 4t^2, t^5 - 10t))"),
    entry(Role::Asks, "isotopic", &["C", "D"], 2..=2,
        "Whether one plane curve can be deformed into the other within the plane and, if not, what differs.",
        "isotopic(y^2 = x^3 + x^2, x^3 + y^3 = 3x y)"),
    question("explain", "The computation step by step, with this curve's own polynomials and pictures.", "explain(y^2 = x^3 + x^2)"),
    entry(Role::Asks, "family", &["equation", "a"], 2..=2,
        "The values of the parameter a at which a plane curve changes its topology, with a picture of each case.",
        "family(y^2 = x^3 + a x + 1, a)"),
    Builtin { options: VIEW, ..entry(Role::Asks, "explore", &["C or [C, D, ...]", "[letter = a..b]", "[x = a..b]", "[y = c..d]", "[view = (azimuth, elevation)]", "[title = \"text\"]"], 1..=ANY,
        "A live picture, with a slider for each free letter. Drag to pan or turn it, and scroll to zoom. With one letter, the slider snaps to its critical values.",
        "explore(y^2 = x^3 + a x + 1)") },
    entry(Role::Asks, "count", &["list or table"], 1..=1,
        "The number of entries of a list, or of the points, lines or components in a table.",
        "count(singularities((x^2 + y^2 - 1)(x - y) = 0))"),
    entry(Role::Asks, "assert", &["claim", "[\"message\"]"], 1..=2,
        "Nothing if the claim is shown to be true, and otherwise an error that says what differs. A claim is a truth value, an inequality of numbers, or an equation of numbers, formulas, points, lists, tables or curves.",
        "g = genus(y^2 = x^3 - x); assert(g = 1, \"a smooth cubic has genus 1\"); g"),
    entry(Role::Asks, "export", &["value", "\"file\""], 2..=2,
        "Writes a picture or value to a file. The ending names the format: .svg, .png, .pdf, .tex (TikZ), .html, .json, .obj or .txt.",
        "export(y^2 = x^3 + x^2, \"cubic.svg\")"),
    entry(Role::Asks, "help", &["[name]"], 0..=1, "The list of built-in names, or the help for one.", "help(param)"),
    entry(Role::Formula, "sqrt", &["f"], 1..=1, "The square root that is not negative. In param and polar it takes both signs.", "y = sqrt(4 - x^2)"),
    entry(Role::Formula, "cbrt", &["f"], 1..=1, "The real cube root.", "y = cbrt(x^2 - 1)"),
    entry(Role::Formula, "root", &["f", "n"], 2..=2, "The n-th root, which is also f^(1/n): the real one if n is odd, and the one that is not negative if n is even.", "y = root(x, 4)"),
    entry(Role::Formula, "abs", &["f"], 1..=1, "The absolute value, which is also |f|.", "abs(x) + abs(y) = 1"),
    entry(Role::Formula, "min", &["f", "g", "..."], 1..=ANY, "The least of some formulas, or of a list of them.", "y = min(x^2, 1)"),
    entry(Role::Formula, "max", &["f", "g", "..."], 1..=ANY, "The greatest, likewise.", "max(|x|, |y|) = 1"),
    entry(Role::Formula, "diff", &["f", "x", "[n]"], 2..=ANY, "The derivative of a formula by a variable, n times. More variables may follow.", "y = diff(x^4 - 2x^2, x)"),
    angle("sin", "The sine of a number, or of a rational multiple of the parameter plus a number.", "param(sin(2t + pi/5), sin(3t))"),
    angle("cos", "The cosine, likewise.", "param(2cos(t), sin(t), t = 0..pi)"),
    angle("tan", "The tangent, likewise.", "polar(tan(t))"),
    angle("sec", "1/cos.", "param(sec(t), tan(t))"),
    angle("csc", "1/sin.", "polar(csc(t) + 2)"),
    angle("cot", "1/tan.", "param(2cot(t), 2sin(t)^2)"),
    entry(Role::Formula, "Eq", &["left", "right"], 2..=2, "An equation, as SymPy prints it.", "Eq(y**2, x**3 + x**2)"),
];

#[cfg(test)]
mod tests {
    use super::{BUILTINS, Role};

    /// `UPDATE_REFERENCE=1` rewrites the page.
    #[test]
    fn the_reference_is_this_table() {
        let mut page =
            "# Reference\n\nEvery built-in name. `help(name)` and Shift-Tab show the same text, which comes from\n\
            `kernel/src/language/builtins.rs`. [The language](language.md) has the rules that they share.\n"
                .to_owned();
        for (role, heading) in
            [(Role::Makes, "Making a curve"), (Role::Asks, "Asking about one"), (Role::Formula, "In formulas")]
        {
            page += &format!("\n## {heading}\n");
            for builtin in BUILTINS.iter().filter(|builtin| builtin.role == role) {
                page += &format!(
                    "\n### `{}`\n\n{}\n\n```curvetop\n{}\n```\n",
                    builtin.signature(),
                    builtin.summary,
                    builtin.example
                );
            }
        }
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reference.md");
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::write(path, &page).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap(), page);
    }
}
