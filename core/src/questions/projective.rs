//! Curves in the real projective plane.

mod scheme;

use std::sync::Arc;

pub use scheme::Scheme;

use super::singularities::Generator;
use crate::algebra::polynomials::{THETA, X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::{Curve, rounding_note};
use crate::flint::MPoly;
use crate::notation::formula::{Formula, Real};
use crate::notation::words::counted;
use crate::part::{Part, Zeros};
use crate::picture::{Picture, disc};
use crate::term::Term;
use crate::term::tower::Tower;
use crate::topology::chart::Chart;

/// A curve in the real projective plane, with its proved topology. Cloning is cheap.
///
/// ```
/// use curvetop_core::{Curve, Expr, Var};
/// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
/// let cubic = Curve::implicit(&[y.pow(2) - x.pow(3) + x])?.projective()?;
/// assert_eq!(cubic.scheme().map(|scheme| &scheme.viro[..]), Some("⟨J ⊔ 1⟩"));
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Projective {
    equation: Formula,
    /// The part on which z = 1.
    affine: Curve,
    chart: Arc<Chart>,
    scheme: Option<Scheme>,
    caption: String,
    notes: Vec<String>,
}

impl std::fmt::Debug for Projective {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Projective").field(&self.equation.text).field(&self.caption).finish()
    }
}

impl Curve {
    /// The projective curve of a whole plane curve: the real zeros of its homogenized equation.
    pub fn projective(&self) -> Result<Projective> {
        self.require_whole_in_plane("a projective closure")?;
        // The notes on a parametrized curve say what its real parameters miss.
        let has_image = self.parts.iter().any(|part| part.image().is_some());
        let mut notes = if has_image { self.topology()?.notes().to_vec() } else { self.notes() };
        if self.parts.iter().any(|part| matches!(part, Part::Zeros(zeros) if !zeros.guards.is_empty())) {
            notes
                .push("The denominators were cleared, so points at which they vanish may belong to this curve.".into());
        }
        attempt(|| {
            let (f, field) = self.equation();
            let form = homogenized(&field.radical(&f));
            let generator = Generator::new(&field.abstracted().0, Some(&field.generator()));
            if let Some(minimal) = generator.minimal_polynomial.as_ref().filter(|_| form.degree(THETA) > 0) {
                notes.push(format!("α is the root of {} near {}.", minimal.text, Real::decimals(&field.generator())));
            }
            Ok(Projective::of_form(&form, &field, generator.equation(&form, THETA), self.clone(), notes))
        })
    }
}

impl Projective {
    /// The real zeros of a homogeneous polynomial in x, y and z. A repeated factor counts once.
    pub fn new(form: &Term) -> Result<Self> {
        form.require_only(&[X, Y, Z], "the equation of a projective curve")?;
        attempt(|| {
            let (tower, exprs) = Tower::resolve(&Term::bundle(&[form])?)?;
            let (field, typed) = (tower.field, &exprs[0]);
            if !tower.roots.is_empty() || !typed.denominator.is_number() || !typed.divisors.is_empty() {
                return undefined(
                    "the equation of a projective curve is a polynomial, without x, y or z in a root, an absolute \
                    value or a denominator",
                );
            }
            let degree = degree_of_form(&typed.numerator)?;
            let f = typed.numerator.with_value(Z, &1.into());
            let has_far_line = f.degree_in_unknowns() < degree;
            let f = field.radical(&f);
            let reduced = homogenized(&f) * MPoly::var(Z).pow(usize::from(has_far_line));
            let mut notes: Vec<String> = form.is_rounded().then(rounding_note).into_iter().collect();
            if reduced.degree_in_unknowns() < degree {
                notes.push("The equation has a repeated factor, which counts once.".to_owned());
            }
            let affine = Curve::new(2, vec![Part::Zeros(Zeros { field: field.clone(), ..Zeros::whole(vec![f]) })]);
            Ok(Self::of_form(&reduced, &field, form.formula(&[]), affine, notes))
        })
    }

    /// Whether a formula is written as a homogeneous polynomial of positive degree in x, y and z, not all of
    /// which need occur. This computes nothing.
    pub fn is_form(term: &Term) -> bool {
        let Ok(bundle) = Term::bundle(&[term]) else { return false };
        let (expr, symbols) = (&bundle.exprs[0], &bundle.symbols);
        let is_free = |f: &MPoly| [X, Y, Z].iter().all(|&var| f.degree(var) == 0);
        term.require_only(&[X, Y, Z], "a form").is_ok()
            && symbols.atoms.iter().filter_map(|atom| atom.argument()).all(|argument| symbols.is_constant(argument))
            && expr.divisors.iter().chain([&expr.denominator]).all(is_free)
            && degree_of_form(&expr.numerator).is_ok()
    }

    /// For a square-free form.
    fn of_form(form: &MPoly, field: &RealField, equation: Formula, affine: Curve, notes: Vec<String>) -> Self {
        let chart = Chart::new(form, field);
        let scheme = Scheme::of(&chart);
        let caption = caption(&chart, scheme.as_ref());
        Self { equation, affine, chart: Arc::new(chart), scheme, caption, notes }
    }

    /// The homogeneous polynomial that is zero on it.
    pub fn equation(&self) -> Formula {
        self.equation.clone()
    }

    /// The number of its connected components, isolated points included.
    pub fn components(&self) -> usize {
        self.chart.components.count
    }

    /// Its real scheme, if it has no real singular point, at infinity either.
    pub fn scheme(&self) -> Option<&Scheme> {
        self.scheme.as_ref()
    }

    /// One line such as "2 components, real scheme ⟨J ⊔ 1⟩" or "1 component, 1 cusp at infinity".
    pub fn caption(&self) -> String {
        self.caption.clone()
    }

    /// What the user should know about how the input was read.
    pub fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    /// The curve in a disc, with the caption below it. The rim is the line z = 0, and its opposite
    /// points are one.
    pub fn picture(&self) -> Result<Picture> {
        let affine = self.chart.own_affine_part().map_or_else(|| self.affine.topology(), Ok)?;
        attempt(|| Ok(disc::draw(&self.chart, &affine, &self.caption)))
    }
}

fn degree_in_coordinates(powers: &[usize]) -> usize {
    powers.iter().take(3).sum()
}

/// An error unless the polynomial is homogeneous in x, y and z, and has a positive degree in them.
fn degree_of_form(f: &MPoly) -> Result<usize> {
    let degrees = || f.terms().map(|(powers, _)| degree_in_coordinates(&powers));
    match degrees().min().zip(degrees().max()) {
        None => undefined("this equation is 0 = 0: it holds in the whole projective plane"),
        Some((_, 0)) => undefined("the equation of a projective curve needs x, y or z"),
        Some((low, high)) if low == high => Ok(high),
        Some((low, high)) => undefined(format!(
            "the equation of a projective curve must be homogeneous, but this has terms of degrees {low} and {high}"
        )),
    }
}

/// A polynomial in x and y over a field, filled up with z.
fn homogenized(f: &MPoly) -> MPoly {
    let degree = f.degree_in_unknowns();
    let fill = |(mut powers, c): (Vec<usize>, _)| {
        powers.resize(powers.len().max(Z + 1), 0);
        powers[Z] = degree - degree_in_coordinates(&powers);
        (powers, c)
    };
    MPoly::from_terms(f.terms().map(fill).collect())
}

fn caption(chart: &Chart, scheme: Option<&Scheme>) -> String {
    if chart.components.count == 0 {
        return "no real points".to_owned();
    }
    let mut parts = vec![counted(chart.components.count, "component")];
    parts.extend(scheme.map(|scheme| format!("real scheme {}", scheme.viro)));
    let mut points = chart.singular_points();
    points.sort();
    for same in points.chunk_by(|a, b| a == b) {
        parts.push(counted(same.len(), &same[0].name) + if same[0].is_at_infinity { " at infinity" } else { "" });
    }
    parts.join(", ")
}
