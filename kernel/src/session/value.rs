//! What an expression evaluates to.

use std::rc::Rc;

use curvetop_core::{
    Condition, Curve, Family, Figure, Knot, Parametrization, PlaneModel, Plot, Projective, Rational, Step, Term, Var,
};

use super::answer::{Answer, Finding};
use super::exploration::Exploration;
use super::fault::{Fallible, Fault};
use super::locus::{Carrier, Locus};
use super::surfaces::Sheet;
use super::system::{Subject, System};
use super::variables::AXES;
use super::varieties::Variety;
use crate::language::builtins::Builtin;
use crate::language::tree::{Named, Node};

#[derive(Clone)]
pub enum Value {
    Scalar(Term),
    /// The left side less the right.
    Equation(Term),
    /// Inequalities, several equations, or something with conditions.
    System(System),
    /// A curve or region whose axes are settled.
    Locus(Rc<Locus>),
    Text(String),
    /// With the reason, if there is one.
    Truth(bool, Option<String>),
    Point(Vec<Value>),
    List(Entries),
    Function(Rc<Function>),
    Builtin(&'static Builtin),
    Curve(Curve),
    Surface(Sheet),
    /// A curve that is shown with its equations.
    Implicitized(Curve),
    Parametrization(Parametrization),
    Plot(Plot, Vec<Figure>),
    Answer(Rc<Answer>),
    Components(Vec<Component>),
    /// With the names of the variety's coordinates.
    PlaneModel(PlaneModel, Vec<String>),
    Knot(Knot),
    Explanation(Vec<Step>),
    /// With the name of its parameter.
    Family(Family, String),
    Exploration(Rc<Exploration>),
    /// Lines for the user to read.
    Message(String),
    /// An answer, and what the user should know about it.
    Noted(Box<Value>, Vec<String>),
    /// What an `assert` gives that holds. It is not shown.
    Nothing,
    /// In a sketch, something that was not computed, with what is known of it.
    Unknown(String),
}

/// Each entry with the text that it was written as, for a legend.
pub type Entries = Vec<(String, Value)>;

/// Names in the body are looked up when it is called.
pub struct Function {
    pub parameters: Vec<String>,
    pub body: Node,
}

/// A component that is irreducible over Q.
#[derive(Clone)]
pub struct Component {
    /// It is shown with its equations.
    pub curve: Value,
    pub complex_components: usize,
    pub is_finite: bool,
}

impl Value {
    pub fn locus(locus: Locus) -> Self {
        Self::Locus(Rc::new(locus))
    }

    pub fn answer(answer: impl Into<Answer>) -> Self {
        Self::Answer(Rc::new(answer.into()))
    }

    /// The left side of a homogeneous equation in x, y and z, which is a projective curve.
    pub fn to_form(&self) -> Option<&Term> {
        let Self::Equation(term) = self else { return None };
        (term.has(Var::Z) && Projective::is_form(term)).then_some(term)
    }

    /// What is shown for it, if it is a homogeneous equation.
    pub fn projected(&self) -> Fallible<Option<Self>> {
        let Some(form) = self.to_form() else { return Ok(None) };
        Ok(Some(Self::projective(Projective::new(form)?)))
    }

    pub fn projective(curve: Projective) -> Self {
        let notes = curve.notes();
        Self::answer(Finding::Projective(curve)).noted(notes)
    }

    /// A curve with the names of its axes.
    pub fn labelled(curve: Curve, axes: Vec<String>) -> Self {
        if axes.is_empty() {
            Self::Curve(curve)
        } else {
            Self::locus(Locus::new(Carrier::Curve(curve), Vec::new(), axes))
        }
    }

    /// A locus whose figure is made now. A polynomial's is a plain curve.
    pub fn drawn(locus: Rc<Locus>) -> Fallible<Self> {
        if locus.variety().is_some() {
            return Ok(Self::Locus(locus));
        }
        match locus.figure()? {
            Figure::Curve(curve) if locus.axes.is_empty() && locus.is_whole() => Ok(Self::Curve(curve.clone())),
            _ => Ok(Self::Locus(locus)),
        }
    }

    /// An equation as a locus, which keeps its curve, so that to show it and to save it takes one sweep.
    pub fn with_its_curve(self) -> Fallible<Self> {
        if !matches!(self, Self::Equation(_)) || !self.is_figure() || self.to_form().is_some() {
            return Ok(self);
        }
        let locus = self.to_locus()?;
        Ok(if matches!(locus.figure()?, Figure::Curve(_)) { Self::Locus(locus) } else { self })
    }

    pub fn noted(self, notes: Vec<String>) -> Self {
        match self {
            _ if notes.is_empty() => self,
            Self::Noted(value, earlier) => Self::Noted(value, [earlier, notes].concat()),
            _ => Self::Noted(Box::new(self), notes),
        }
    }

    pub fn notes(&self) -> &[String] {
        if let Self::Noted(_, notes) = self { notes } else { &[] }
    }

    /// Whether a note says that it is the answer for rounded numbers.
    pub fn is_rounded(&self) -> bool {
        self.notes().iter().any(|note| note.contains("rounded"))
    }

    /// Without its notes.
    pub fn bare(&self) -> &Self {
        if let Self::Noted(value, _) = self { value } else { self }
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        Self::Scalar(Term::from(value.into()))
    }

    pub fn function(parameters: &[Named], body: &Node) -> Self {
        let parameters = parameters.iter().map(|(name, _)| (*name).to_owned()).collect();
        Self::Function(Rc::new(Function { parameters, body: body.clone() }))
    }

    pub fn unknown() -> Self {
        Self::Unknown("a value".to_owned())
    }

    /// What it is, with an article.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Scalar(scalar) if scalar.is_constant() => "a number",
            Self::Scalar(_) => "a formula",
            Self::Equation(_) => "an equation",
            Self::System(System { subject: Some(Subject::Formula(_)), .. }) => "a formula with conditions",
            Self::System(System { subject: None, conditions }) if !conditions.iter().any(Condition::is_equation) => {
                "an inequality"
            }
            Self::Locus(locus) if locus.is_region() => "a region",
            Self::System(_) | Self::Locus(_) => "a curve",
            Self::Noted(value, _) => value.kind(),
            Self::Text(_) | Self::Message(_) => "text",
            Self::Truth(..) => "a truth value",
            Self::Point(_) => "a point",
            Self::List(_) | Self::Components(_) => "a list",
            Self::Function(_) | Self::Builtin(_) => "a function",
            Self::Curve(_) | Self::Implicitized(_) | Self::Parametrization(_) => "a curve",
            Self::Surface(_) => "a surface",
            Self::Plot(..) => "a picture",
            Self::Answer(answer) => answer.kind(),
            Self::PlaneModel(..) => "a plane model",
            Self::Knot(_) => "a knot diagram",
            Self::Explanation(_) => "an explanation",
            Self::Family(..) => "a family",
            Self::Exploration(_) => "a live picture",
            Self::Nothing => "nothing",
            Self::Unknown(_) => "a value",
        }
    }

    /// A few words on it, that take no computation.
    pub fn description(&self) -> String {
        match self.bare() {
            Self::Curve(curve) | Self::Implicitized(curve) => curve.description(),
            form if form.to_form().is_some() => "a projective curve".to_owned(),
            figure if figure.is_figure() => {
                self.to_locus().and_then(|locus| locus.description()).unwrap_or_else(|_| self.kind().to_owned())
            }
            Self::Scalar(scalar) => match scalar.to_expr() {
                Some(expr) if expr.degree() > 0 => format!("a formula of degree {}", expr.degree()),
                Some(expr) if expr.bits() < 200 => format!("the number {expr}"),
                None if scalar.is_constant() && scalar.to_string().len() < 60 => format!("the number {scalar}"),
                _ => self.kind().to_owned(),
            },
            Self::Unknown(known) => known.clone(),
            _ => self.kind().to_owned(),
        }
    }

    pub fn mismatch(&self, wanted: &str) -> Fault {
        match self {
            Self::Unknown(_) => Fault::TooLong,
            Self::Surface(_) if wanted == "a curve" => {
                "this is a surface where a curve is wanted; intersect(S, T) makes a curve of two".into()
            }
            Self::System(System { subject: None, .. }) if wanted == "a formula" && self.kind() == "an inequality" => {
                "expected a formula, but this is an inequality; a condition goes in braces, as in y = x {x > 0}".into()
            }
            _ => format!("expected {wanted}, but this is {}", self.kind()).into(),
        }
    }

    pub fn to_scalar(&self) -> Fallible<&Term> {
        match self.bare() {
            Self::Scalar(scalar) => Ok(scalar),
            // Square brackets group too.
            Self::List(only) if only.len() == 1 => only[0].1.to_scalar(),
            _ => Err(self.mismatch("a formula")),
        }
    }

    pub fn to_number(&self) -> Fallible<Term> {
        self.to_scalar().ok().filter(|term| term.is_constant()).cloned().ok_or_else(|| self.mismatch("a number"))
    }

    /// The formula that an equation sets to zero.
    pub fn to_equation(&self) -> Fallible<Term> {
        match self {
            Self::Scalar(scalar) | Self::Equation(scalar) => Ok(scalar.clone()),
            _ => Err(self.mismatch("a formula or an equation")),
        }
    }

    /// Whether showing it shows a curve or a region.
    pub fn is_figure(&self) -> bool {
        match self.bare() {
            Self::System(system) => !matches!(system.subject, Some(Subject::Formula(_))),
            other => matches!(other, Self::Equation(_) | Self::Locus(_) | Self::Curve(_) | Self::Implicitized(_)),
        }
    }

    /// The coordinates of a point that moves with a parameter.
    pub fn to_path(&self) -> Option<Vec<Term>> {
        let Self::Point(entries) = self else { return None };
        let coordinates: Vec<Term> =
            entries.iter().map(|entry| entry.to_scalar().ok().cloned()).collect::<Option<_>>()?;
        let has_axis = coordinates.iter().any(|own| AXES.iter().any(|&axis| own.has(axis)));
        (!has_axis && !coordinates.iter().all(Term::is_constant)).then_some(coordinates)
    }

    pub fn to_system(&self) -> Fallible<System> {
        let of_curve =
            |curve| Subject::Locus(Rc::new(Locus::new(Carrier::Curve(curve), Vec::new(), Vec::new()))).into();
        let of_variety = |variety| Subject::Locus(Rc::new(Locus::of_variety(variety))).into();
        Ok(match self.bare() {
            Self::Scalar(formula) => Subject::Formula(formula.clone()).into(),
            Self::Equation(formula) => vec![Condition::zero(formula.clone())].into(),
            Self::System(system) => system.clone(),
            Self::Locus(locus) => Subject::Locus(locus.clone()).into(),
            Self::Surface(sheet) => sheet.conditions()?.into(),
            Self::Curve(curve) | Self::Implicitized(curve) => of_curve(curve.clone()),
            Self::Parametrization(own) if own.coordinates.len() > 3 && own.radicand.is_none() => {
                let coordinates = own.coordinates.iter().cloned().map(Term::new).collect::<Result<Vec<_>, _>>()?;
                of_variety(Rc::new(Variety::parametrized(&coordinates)?))
            }
            Self::Parametrization(own) => of_curve(own.curve()?),
            Self::PlaneModel(model, _) if model.forward.len() > 2 => {
                return Err("this is the model of a surface or a larger variety, and no curve".into());
            }
            Self::PlaneModel(model, _) => of_curve(Curve::implicit(std::slice::from_ref(&model.equation))?),
            Self::Answer(answer) => match &answer.finding {
                Finding::Proper(own) => of_curve(own.parametrization.curve()?),
                Finding::Equations(variety) => of_variety(variety.clone()),
                _ => return Err(self.mismatch("a curve")),
            },
            Self::Point(entries) if entries.iter().all(Self::is_figure) => {
                entries.iter().try_fold(System::default(), |all, entry| all.and(entry.to_system()?))?
            }
            Self::Point(entries) if entries.iter().any(|entry| matches!(entry, Self::Unknown(_))) => {
                return Err(Fault::TooLong);
            }
            _ => Subject::Point(self.to_path().ok_or_else(|| self.mismatch("a curve"))?).into(),
        })
    }

    pub fn to_locus(&self) -> Fallible<Rc<Locus>> {
        if self.to_form().is_some() {
            let message = "this homogeneous equation is a projective curve, or else a cone in space; \
                for its part in the plane, put 1 for z";
            return Err(message.into());
        }
        if matches!(self, Self::Surface(_)) || self.to_number().is_ok() {
            return Err(self.mismatch("a curve"));
        }
        match self.to_system()? {
            System { subject: Some(Subject::Locus(locus)), conditions } if conditions.is_empty() => Ok(locus),
            system => Ok(Rc::new(system.locus(&[], &[])?)),
        }
    }

    pub fn to_curve(&self) -> Fallible<Curve> {
        self.to_locus()?.curve()
    }

    /// The entries of a list or point, where curves are wanted: a point that moves is one curve.
    pub fn figures(&self) -> Option<Entries> {
        if self.to_path().is_some() { None } else { self.entries() }
    }

    /// The entries of a list or point.
    pub fn entries(&self) -> Option<Entries> {
        match self.bare() {
            Self::List(entries) => Some(entries.clone()),
            Self::Point(entries) => Some(entries.iter().map(|entry| (String::new(), entry.clone())).collect()),
            Self::Components(all) => Some(
                all.iter().zip(1..).map(|(component, k)| (format!("component {k}"), component.curve.clone())).collect(),
            ),
            _ => None,
        }
    }
}
