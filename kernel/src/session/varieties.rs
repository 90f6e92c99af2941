//! Curves in four or more variables. They have algebra, and no picture.

use curvetop_core::{AffineCurve, Expr, Formula, PlaneModel, Term, Var};

use super::fault::{Fallible, Fault};

const MOST_VARIABLES: usize = 16;
const RATIONAL: &str = "in four or more variables, a curve takes only rational formulas with rational coefficients";

pub struct Variety {
    pub curve: AffineCurve,
    /// Of the core's variables, in order.
    pub names: Vec<String>,
    pub given: Given,
}

pub enum Given {
    Equations(Vec<Expr>),
    /// In t.
    Coordinates(Vec<Expr>),
}

/// The names of so many coordinates, where the user gave none.
pub fn usual_names(count: usize) -> Vec<String> {
    match ["x", "y", "z", "w"].get(..count) {
        Some(names) => names.iter().map(|&name| name.to_owned()).collect(),
        None => (1..=count).map(|index| format!("x{index}")).collect(),
    }
}

/// To write formulas in the first variables by these names.
pub fn spelt(names: &[String]) -> Vec<(Var, Formula)> {
    let latex = |name: &str| match name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()) {
        // LaTeX's italic text has no Greek.
        (stem, digits) if !stem.is_ascii() => {
            format!("{{{}}}_{{{digits}}}", stem.trim_end_matches('_').replace('_', "\\_"))
        }
        (stem, "") => format!("\\mathit{{{}}}", stem.replace('_', "\\_")),
        (stem, digits) => format!("\\mathit{{{}}}_{{{digits}}}", stem.trim_end_matches('_').replace('_', "\\_")),
    };
    (0..).zip(names).map(|(index, name)| (Var::new(index), Formula::new(name, latex(name)))).collect()
}

fn rational(terms: &[Term]) -> Fallible<Vec<Expr>> {
    Ok(terms.iter().map(|term| term.to_expr().cloned()).collect::<Option<_>>().ok_or(RATIONAL)?)
}

impl Variety {
    pub fn implicit(equations: &[Term], names: Vec<String>) -> Fallible<Self> {
        let equations = rational(equations)?;
        Ok(Self { curve: AffineCurve::implicit(&equations, names.len())?, names, given: Given::Equations(equations) })
    }

    pub fn parametrized(coordinates: &[Term]) -> Fallible<Self> {
        if coordinates.len() > MOST_VARIABLES {
            return Err(format!("these are more coordinates than the limit of {MOST_VARIABLES}").into());
        }
        let (names, coordinates) = (usual_names(coordinates.len()), rational(coordinates)?);
        Ok(Self { curve: AffineCurve::rational(&coordinates)?, names, given: Given::Coordinates(coordinates) })
    }

    /// A curve in the same variables, by its equations.
    pub fn beside(&self, curve: &AffineCurve) -> Fallible<Self> {
        Ok(Self { curve: curve.clone(), names: self.names.clone(), given: Given::Equations(curve.equations()?) })
    }

    /// Equations may give a variety of any dimension.
    pub fn plane_model(&self) -> Fallible<PlaneModel> {
        Ok(match &self.given {
            Given::Equations(equations) => PlaneModel::new(equations, self.names.len())?,
            Given::Coordinates(_) => self.curve.plane_model()?,
        })
    }

    /// The formulas that it was given by.
    pub fn formulas(&self) -> Vec<Formula> {
        match &self.given {
            Given::Equations(equations) => equations.iter().map(|f| f.formula(&spelt(&self.names))).collect(),
            Given::Coordinates(coordinates) => coordinates.iter().map(|f| f.formula(&[])).collect(),
        }
    }

    pub fn refusal(&self) -> Fault {
        format!(
            "this is in {} variables ({}), so it has no picture or topology here; \
            components, genus, plane_model, parametrize and implicitize take it",
            self.names.len(),
            self.names.join(", ")
        )
        .into()
    }
}
