//! The steps of the method for a class, with one curve's own polynomials, values and pictures.

use crate::algebra::number::Number;
use crate::algebra::polynomials::{S, T, THETA, X, Y};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::real_resultant;
use crate::computation::error::{Error, Result, attempt};
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real};
use crate::notation::words::counted;
use crate::parametric::map::{Map, double_points};
use crate::parametric::pairs::{self, Pair};
use crate::part::{Part, Zeros};
use crate::picture::{Picture, Plot, Stage};
use crate::plane::projection::Projection;
use crate::space::shadow::View;
use crate::sweep::Sweep;
use crate::topology::Topology;

/// A polynomial with more characters than this is described by its degree.
const LONGEST_FORMULA: usize = 400;

/// One step of an explanation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// A few words.
    pub heading: String,
    /// Plain text.
    pub text: String,
    /// To show below the text.
    pub formulas: Vec<Formula>,
    /// To show last.
    pub picture: Option<Picture>,
}

fn step(heading: &str, text: impl Into<String>, formulas: Vec<Formula>) -> Step {
    Step { heading: heading.to_owned(), text: text.into(), formulas, picture: None }
}

impl Step {
    fn with(self, picture: Picture) -> Self {
        Self { picture: Some(picture), ..self }
    }
}

fn shortened(name: &str, formula: Formula, degree: usize) -> Formula {
    let long = || {
        Formula::new(
            format!("(a long formula of degree {degree})"),
            format!("\\text{{(a long formula of degree {degree})}}"),
        )
    };
    Formula::plain(name).equals(&if formula.text.len() > LONGEST_FORMULA { long() } else { formula })
}

fn named(name: &str, f: &MPoly, names: &[(usize, Formula)]) -> Formula {
    shortened(
        name,
        Formula::polynomial(&f.primitive(), &[names, &[(THETA, generator_name())]].concat()),
        f.degree_in_unknowns(),
    )
}

/// "none", or the first few of the values.
fn listed(values: impl IntoIterator<Item = String>) -> String {
    let values: Vec<String> = values.into_iter().collect();
    match values.len() {
        0 => "none".to_owned(),
        1..=12 => values.join(", "),
        count => format!("{}, and {} more", values[..10].join(", "), count - 10),
    }
}

fn decimal(number: &Number) -> String {
    Real::decimals(number).decimal
}

fn roots(poly: &RealPoly) -> String {
    listed(poly.real_roots().iter().map(decimal))
}

impl Curve {
    /// How the topology is found, step by step.
    pub fn explain(&self) -> Result<Vec<Step>> {
        if self.is_on_patch() {
            let text = "the cut of a patch is swept in u and v, and has no explanation; \
                put its formulas into the equation of the surface to see that plane curve";
            return Err(Error::Refused(text.to_owned()));
        }
        let topology = self.topology()?;
        let sweep = topology.sweep.clone().expect("the topology of a curve keeps its sweep");
        attempt(|| {
            let mut steps = self.finding_events(&sweep, &topology)?;
            if self.parts.iter().any(|part| matches!(part, Part::Zeros(_)) && !part.is_whole()) {
                let text = "Give each root all its complex values and each absolute value both signs, and multiply. The \
                    product is a polynomial. The steps below are for its curve, which holds the one that is meant.";
                steps.insert(0, step("Find an algebraic curve that holds it", text, Vec::new()));
            }
            if !self.parts.iter().all(|part| part.image().map_or(part.is_whole(), |image| image.is_whole())) {
                let text = "Only part of this algebraic curve is meant. Cut it wherever that may change, test one point \
                    of each branch exactly, and keep those that pass.";
                steps.push(step("Keep the part", text, Vec::new()));
            }
            steps.extend(sweeping(&sweep, &topology)?);
            Ok(steps)
        })
    }

    /// The steps that depend on the method.
    fn finding_events(&self, sweep: &Sweep, topology: &Topology) -> Result<Vec<Step>> {
        let maps: Option<Vec<&Map>> = self.parts.iter().map(|part| Some(&part.birational()?.map)).collect();
        if let Some(maps) = maps
            && sweep.shadows.is_empty()
        {
            let mut steps = Vec::new();
            for map in maps {
                steps.extend(parametric(map, sweep, topology)?);
            }
            return Ok(steps);
        }
        if self.dimension == 3 {
            return self.projecting(sweep, topology);
        }
        let (equation, field) = self.equation();
        Ok(implicit(&equation, &field))
    }

    fn projecting(&self, sweep: &Sweep, topology: &Topology) -> Result<Vec<Step>> {
        let view = View::new(&self.sources(), sweep.frame.clone().sheared(2, 1, -1), true)
            .expect("the frame was fit for the sweep");
        let text = "Choose coordinates X, Y, Z in which no part of the curve lies in a plane X = c or runs to infinity over a finite X, \
            and in which the projections to (X, Y) and to (X, Z) are one to one almost everywhere. Each condition is checked exactly.";
        let mut shadows = step(
            "Project",
            "Eliminating a variable by resultants gives two plane curves. The first is swept like any plane curve.",
            Vec::new(),
        );
        let mut pictures = vec![Plot::new(topology).small().title("the curve").draw()?];
        for (shadow, second) in view.shadows.iter().zip(["Y", "Z"]) {
            shadows.formulas.push(named("0", shadow, &[(X, Formula::plain("X")), (Y, Formula::plain(second))]));
            let flat = Self::new(2, vec![Part::whole(vec![shadow.clone()])]).topology()?;
            pictures.push(Plot::new(&flat).small().title(&format!("its projection to (X, {second})")).draw()?);
        }
        shadows.picture = Some(Picture::grid(&pictures, 3));
        let lift = "Over each X, pair the points of the two projections. A further projection rules out the false pairs. Where the first \
            projection is singular, the multiplicities show whether its branches meet in space or only pass over one another.";
        Ok(vec![step("Choose a frame", text, coordinates(sweep)), shadows, step("Lift", lift, Vec::new())])
    }
}

fn coordinates(sweep: &Sweep) -> Vec<Formula> {
    sweep
        .frame
        .rows
        .iter()
        .zip(["X", "Y", "Z"])
        .map(|(row, name)| Formula::plain(name).equals(&Formula::polynomial(&MPoly::linear(row), &[])))
        .collect()
}

/// The name of the generator of a field.
fn generator_name() -> Formula {
    Formula::new("α", "\\alpha")
}

fn numbers(field: &RealField) -> Option<Step> {
    let text = format!(
        "Every coefficient is a polynomial in one real number, α = {}, which is a root of m.",
        decimal(&field.generator())
    );
    let modulus = named("m", &MPoly::from_poly(&field.abstracted().0, THETA), &[]);
    (!field.is_rational()).then(|| step("Fix the numbers", text, vec![modulus]))
}

fn implicit(equation: &MPoly, field: &RealField) -> Vec<Step> {
    let Projection { f, vertical, .. } = Projection::new(equation, field, &[]);
    let prepare = match vertical.real_roots()[..] {
        [] => "Drop repeated factors. What is left is f.".to_owned(),
        _ => format!(
            "Drop repeated factors, and set aside the vertical lines (at x = {}). What is left is f.",
            roots(&vertical)
        ),
    };
    let critical = if f.degree() == 0 { RealPoly::one() } else { real_resultant(&f, &f.dy()) };
    let project = format!(
        "The resultant R of f and its derivative in y vanishes under every singular point, vertical tangent and vertical asymptote. \
        Between its real roots the curve is a stack of graphs of functions. The critical values are: {}.",
        roots(&critical)
    );
    let steps = [
        step("Prepare the equation", prepare, vec![named("f", &f.to_mpoly(X, Y), &[])]),
        step("Find the critical values", project, vec![named("R", &critical.to_mpoly(X), &[])]),
    ];
    numbers(field).into_iter().chain(steps).collect()
}

fn parametric(map: &Map, sweep: &Sweep, topology: &Topology) -> Result<Vec<Step>> {
    let mut steps: Vec<Step> = numbers(&map.field()).into_iter().collect();
    if map.is_rational() {
        let text = "Almost every point of the curve comes from exactly one t.";
        steps.push(step("Make the parametrization proper", text, formulas(map)));
    } else {
        steps.push(weierstrass(map, topology)?);
    }
    if !sweep.frame.is_identity() {
        let text = "In these coordinates X is not constant, and only finitely many pairs of parameters have one X and Y. \
            Below, x and y stand for X and Y.";
        steps.push(step("Shear", text, coordinates(sweep)));
    }
    let framed = map.in_frame(&sweep.frame);
    let x = &framed.coordinates[0];
    let cuts = format!(
        "Cut at t = ∞, at the poles of x ({}), and where x may turn back ({}). In between, x is monotone.",
        roots(&x.a),
        roots(x.derivative().zeros())
    );
    steps.push(step("Cut the parameter", cuts, Vec::new()));
    steps.push(pairing(map, &framed));
    Ok(steps)
}

fn formulas(map: &Map) -> Vec<Formula> {
    let point = map.homogeneous();
    let (denominator, numerators) = point.split_last().expect("the denominator comes last");
    let mut formulas = Vec::new();
    for (numerator, name) in numerators.iter().zip(["x", "y", "z"]) {
        let f = Expr::ratio(numerator.clone(), denominator);
        formulas.push(shortened(name, f.formula(&[(Var(THETA), generator_name())]), f.degree()));
    }
    formulas
}

fn weierstrass(map: &Map, topology: &Topology) -> Result<Step> {
    let text = format!(
        "The curve is a birational image of the Weierstrass curve, whose two sheets meet at the real roots of p: {}.",
        roots(map.p())
    );
    let p = Formula::fraction(&map.p().to_mpoly(T), &MPoly::int(1), &[(THETA, generator_name())]);
    let formulas = [vec![Formula::new("s^2", "s^{2}").equals(&p)], formulas(map)].concat();
    let zeros = Zeros { field: map.field(), ..Zeros::whole(vec![MPoly::var(Y).pow(2) - map.p().to_mpoly(X)]) };
    let source = Curve::new(2, vec![Part::Zeros(zeros)]).topology()?;
    let pictures = [
        Plot::new(&source).small().title("the Weierstrass curve, in (t, s)").draw()?,
        Plot::new(topology).small().title("its image").draw()?,
    ];
    Ok(step("Start from the Weierstrass curve", text, formulas).with(Picture::grid(&pictures, 2)))
}

/// `framed` is the map in the frame of the sweep.
fn pairing(map: &Map, framed: &Map) -> Step {
    let poles = &framed.coordinates[0].a;
    let (mut real, mut conjugate) = (Vec::new(), Vec::new());
    for pair in pairs::within(framed).expect("the frame was fit for the sweep") {
        match pair {
            Pair::Real(a, b) if !poles.vanishes_at(&a) => real.push(format!("({}, {})", decimal(&a), decimal(&b))),
            Pair::Conjugate(t) if !poles.vanishes_at(&t) => {
                let real_part = decimal(&t);
                let imaginary_part = decimal(&Number::enclosed(move |bits| t.complex(bits).im()));
                conjugate.push(format!("{real_part} ± {imaginary_part}i"));
            }
            _ => (),
        }
    }
    let text = format!(
        "Two parameters give the same x and y{} where F and G vanish; σ is their sum and π their product. The real pairs may be crossings: {}. \
        The conjugate pairs may be isolated points: {}. Which of them are one point of the curve is then decided exactly.",
        if map.is_rational() { "" } else { ", each on some sheets," },
        listed(real),
        listed(conjugate)
    );
    let names = [(T, Formula::new("σ", "\\sigma")), (S, Formula::new("π", "\\pi"))];
    let equation =
        |(f, name)| named(name, &pairs::in_sum_and_product(&double_points(f), &map.field()).to_mpoly(T, S), &names);
    step("Pair the parameters", text, framed.coordinates.iter().zip(["F", "G"]).map(equation).collect())
}

fn sweeping(sweep: &Sweep, topology: &Topology) -> Result<Vec<Step>> {
    let lines = format!(
        "Find the points of the curve on {} through the events, and on one more in each strip beside them. The strips hold these numbers of branches: {}.",
        counted(sweep.columns.len(), if topology.dimension() == 2 { "sweep line" } else { "sweep plane" }),
        listed(sweep.strips.iter().map(|strip| strip.strands.len().to_string()))
    );
    let connect = "Join each branch to the point that it runs into. Branches keep their order within a strip, so the straight edges can be bent into the curve without crossing.";
    Ok(vec![
        step("Sweep", lines, Vec::new()).with(Plot::new(topology).stage(Stage::Points).draw()?),
        step("Connect", connect, Vec::new()).with(Plot::new(topology).stage(Stage::Connections).draw()?),
        step("Draw", "More points on the same branches give the smooth picture.", Vec::new()).with(topology.picture()?),
    ])
}
