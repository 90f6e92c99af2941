//! What an expression evaluates to.

use std::rc::Rc;

use curvetop_core::{
    Component, Curve, Expr, Family, Knot, Parametrization, PlaneModel, Plot, Rational, Singularity, Step, Surface,
    Topology, Var,
};

use super::limits::Fault;
use super::scalar::Scalar;
use crate::language::builtins::Builtin;
use crate::language::tree::{Named, Node};

#[derive(Clone)]
pub enum Value {
    Scalar(Scalar),
    /// The left side less the right.
    Equation(Scalar),
    Text(String),
    /// With the reason, if there is one.
    Truth(bool, Option<String>),
    Point(Vec<Value>),
    /// Each entry with the text that it was written as, for a legend.
    List(Vec<(String, Value)>),
    Function(Rc<Function>),
    Builtin(&'static Builtin),
    Curve(Curve),
    Surface(Surface),
    /// A curve that is shown with its equations.
    Implicitized(Curve),
    Parametrization(Parametrization),
    Plot(Plot, Vec<Topology>),
    Singularities(Vec<Singularity>),
    Components(Vec<Component>),
    PlaneModel(PlaneModel),
    Knot(Knot),
    Explanation(Vec<Step>),
    /// With the name of its parameter.
    Family(Family, String),
    /// Lines for the user to read.
    Message(String),
    /// In a sketch, something that was not computed, with what is known of it.
    Unknown(String),
}

/// Names in the body are looked up when it is called.
pub struct Function {
    pub parameters: Vec<String>,
    pub body: Node,
}

impl Value {
    pub fn number(value: impl Into<Rational>) -> Self {
        Self::Scalar(Expr::from(value.into()).into())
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
            Self::Scalar(scalar) if scalar.to_rational().is_some() => "a number",
            Self::Scalar(_) => "a formula",
            Self::Equation(_) => "an equation",
            Self::Text(_) | Self::Message(_) => "text",
            Self::Truth(..) => "a truth value",
            Self::Point(_) => "a point",
            Self::List(_) | Self::Components(_) => "a list",
            Self::Function(_) | Self::Builtin(_) => "a function",
            Self::Curve(_) | Self::Implicitized(_) | Self::Parametrization(_) => "a curve",
            Self::Surface(_) => "a surface",
            Self::Plot(..) => "a picture",
            Self::Singularities(_) => "a table",
            Self::PlaneModel(_) => "a plane model",
            Self::Knot(_) => "a knot diagram",
            Self::Explanation(_) => "an explanation",
            Self::Family(..) => "a family",
            Self::Unknown(_) => "a value",
        }
    }

    /// A few words on it, that take no computation.
    pub fn description(&self) -> String {
        match self {
            Self::Curve(curve) | Self::Implicitized(curve) => curve.description(),
            Self::Equation(_) => self.to_curve().map_or("an equation".to_owned(), |curve| curve.description()),
            Self::Scalar(scalar) => match scalar.algebraic() {
                Ok(expr) if expr.degree() > 0 => format!("a formula of degree {}", expr.degree()),
                Ok(expr) if expr.bits() < 200 => format!("the number {expr}"),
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
            _ => format!("expected {wanted}, but this is {}", self.kind()).into(),
        }
    }

    pub fn to_scalar(&self) -> Result<&Scalar, Fault> {
        match self {
            Self::Scalar(scalar) => Ok(scalar),
            // Square brackets group too.
            Self::List(only) if only.len() == 1 => only[0].1.to_scalar(),
            _ => Err(self.mismatch("a formula")),
        }
    }

    pub fn to_rational(&self) -> Result<Rational, Fault> {
        self.to_scalar().ok().and_then(Scalar::to_rational).ok_or_else(|| self.mismatch("a rational number"))
    }

    /// The rational function that an equation sets to zero.
    pub fn to_equation(&self) -> Result<Expr, Fault> {
        match self {
            Self::Scalar(scalar) | Self::Equation(scalar) => scalar.algebraic().cloned(),
            Self::Surface(surface) => Ok(surface.equation().clone()),
            _ => Err(self.mismatch("an equation")),
        }
    }

    pub fn to_curve(&self) -> Result<Curve, Fault> {
        match self {
            Self::Curve(curve) | Self::Implicitized(curve) => Ok(curve.clone()),
            Self::Parametrization(parametrization) => Ok(parametrization.curve()?),
            Self::PlaneModel(model) => Ok(Curve::implicit(std::slice::from_ref(&model.equation))?),
            Self::Scalar(scalar) if scalar.to_rational().is_some() => Err(self.mismatch("a curve")),
            Self::Equation(scalar) if scalar.has(Var::T) => {
                Err("an equation with t in it is not a plane curve; for a parametrization, write param(X, Y)".into())
            }
            Self::Scalar(_) | Self::Equation(_) => Ok(Curve::implicit(&[self.to_equation()?])?),
            _ => Err(self.mismatch("a curve")),
        }
    }

    /// The entries of a list or point.
    pub fn entries(&self) -> Option<Vec<(String, Self)>> {
        match self {
            Self::List(entries) => Some(entries.clone()),
            Self::Point(entries) => Some(entries.iter().map(|entry| (String::new(), entry.clone())).collect()),
            Self::Components(all) => Some(
                all.iter()
                    .zip(1..)
                    .map(|(component, k)| (format!("component {k}"), Self::Implicitized(component.curve.clone())))
                    .collect(),
            ),
            _ => None,
        }
    }
}
