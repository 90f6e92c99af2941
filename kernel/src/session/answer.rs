//! An exact answer to a question, with the curves that its picture shows.

use std::rc::Rc;

use curvetop_core::{ComplexSingularity, Curve, Intersection, Line, Projective, Properness, Real, Singularity};

use super::varieties::Variety;

pub enum Finding {
    Singularities(Vec<Singularity>),
    ComplexSingularities(Vec<ComplexSingularity>),
    Intersection(Intersection),
    Asymptotes(Vec<Line>),
    /// With the point that they pass through.
    Tangents(Vec<Line>, Vec<Real>),
    Inflections(Vec<Vec<Real>>),
    Projective(Projective),
    Proper(Properness),
    /// A curve that has no picture, and is shown by its equations.
    Equations(Rc<Variety>),
}

impl Finding {
    /// Why an intersection with an overlap is no list of points.
    pub const ENDLESS: &str = "these share a whole arc, so they have infinitely many common points";
}

pub struct Answer {
    pub finding: Finding,
    pub curves: Vec<Curve>,
    /// For a legend, if there are several curves.
    pub labels: Vec<String>,
    /// Empty if they are x, y and z.
    pub axes: Vec<String>,
}

impl From<Finding> for Answer {
    fn from(finding: Finding) -> Self {
        Self { finding, curves: Vec::new(), labels: Vec::new(), axes: Vec::new() }
    }
}

impl Answer {
    /// What it is, with an article.
    pub fn kind(&self) -> &'static str {
        match self.finding {
            Finding::Singularities(_) | Finding::ComplexSingularities(_) => "a table",
            Finding::Intersection(_) | Finding::Inflections(_) => "a table of points",
            Finding::Asymptotes(_) | Finding::Tangents(..) => "a table of lines",
            Finding::Projective(_) => "a projective curve",
            Finding::Proper(_) | Finding::Equations(_) => "a curve",
        }
    }

    pub fn has_picture(&self) -> bool {
        !self.curves.is_empty() || matches!(self.finding, Finding::Projective(_))
    }
}
