//! Naming and listing the singular points.

use super::Topology;
use crate::algebra::number::Number;
use crate::computation::error::{Result, attempt, undefined};
use crate::computation::progress;
use crate::notation::formula::{Formula, Real};
use crate::sweep::graph::Vertex;
use crate::sweep::{Describe, Germ, Local, Point, Shape, Site, Sweep};

/// A real singular point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Singularity {
    /// Its coordinates.
    pub point: Vec<Real>,
    /// The number of real half-branches that leave it.
    pub half_branches: usize,
    /// Its multiplicity, in the plane.
    pub multiplicity: Option<usize>,
    /// "node", "cusp", "isolated point" and so on.
    pub name: String,
    /// The real parameters that give it, ascending: on an arc, and from
    /// [`Curve::singularities`](crate::Curve::singularities) on a whole parametrized curve too.
    pub parameters: Vec<Real>,
    /// Arnold's name for its complex type, such as "A6", "D4" or "E8", if it has a Milnor number and is simple.
    pub arnold: Option<String>,
    /// Its Milnor number. [`Curve::singularities`](crate::Curve::singularities) gives it where a plane
    /// curve has the germ of an algebraic one.
    pub milnor: Option<usize>,
    /// Its δ, which is given along with the Milnor number.
    pub delta: Option<usize>,
}

fn name(local: &Local, half_branches: usize) -> String {
    let name = match (local.shape, local.germ) {
        _ if half_branches == 0 => "isolated point",
        (Some(Shape::Cusp), _) => "cusp",
        (Some(Shape::Corner), _) => "corner",
        (Some(Shape::SelfIntersection), _) => "self-intersection",
        (Some(Shape::Junction), _) => "junction",
        (_, None) => "singular point",
        (_, Some(Germ::TwoTangents)) => "node",
        (_, Some(Germ::Cusp)) => "cusp",
        (_, Some(Germ::Degenerate(_))) if half_branches == 2 => "higher cusp",
        (_, Some(Germ::Degenerate(_))) => "tacnode",
        (_, Some(Germ::Multiple(3))) => "triple point",
        (_, Some(Germ::Multiple(4))) => "quadruple point",
        (_, Some(Germ::Multiple(multiplicity))) => return format!("point of multiplicity {multiplicity}"),
    };
    name.to_owned()
}

struct SingularSite<'a> {
    site: &'a Site,
    describe: &'a Describe,
    half_branches: usize,
}

impl<'a> SingularSite<'a> {
    /// In the order of their vertices.
    fn all(sweep: &'a Sweep) -> Vec<Self> {
        let mut found = Vec::new();
        for (column, index, site) in sweep.sites() {
            if let Some(describe) = &site.singular {
                found.push(Self { site, describe, half_branches: sweep.half_branches(column, index) });
            }
        }
        found
    }

    fn is_corner(&self) -> bool {
        self.half_branches == 2 && matches!((self.describe)().shape, Some(Shape::Corner | Shape::SelfIntersection))
    }

    /// An isolated point is named without being examined.
    fn name(&self) -> String {
        let local = if self.half_branches == 0 { Local::default() } else { (self.describe)() };
        name(&local, self.half_branches)
    }
}

impl Topology {
    /// The first singular vertex that is more than a corner.
    pub(crate) fn first_sharp_vertex(&self) -> Result<Option<&Vertex>> {
        let mut vertices = self.vertices().iter().filter(|vertex| vertex.singular);
        let Some(sweep) = &self.sweep else { return Ok(vertices.next()) };
        let first = attempt(|| Ok(SingularSite::all(sweep).iter().position(|site| !site.is_corner())))?;
        Ok(first.and_then(|index| vertices.nth(index)))
    }

    pub(crate) fn singular_names(&self) -> Vec<String> {
        if let Some(sweep) = &self.sweep {
            return progress::map("naming the singular points", &SingularSite::all(sweep), SingularSite::name);
        }
        let mut names = Vec::new();
        for (vertex, neighbours) in self.vertices().iter().zip(self.graph.neighbours()) {
            if vertex.singular {
                names.push(name(&Local::default(), neighbours.len()));
            }
        }
        names
    }

    /// The real singular points, with exact coordinates.
    /// [`Curve::singularities`](crate::Curve::singularities) tells more about them.
    pub fn singularities(&self) -> Result<Vec<Singularity>> {
        attempt(|| Ok(self.singular_points()?.iter().map(SingularPoint::written).collect()))
    }

    pub(crate) fn singular_points(&self) -> Result<Vec<SingularPoint>> {
        let Some(sweep) = &self.sweep else {
            return undefined("a topology that was read from JSON does not hold exact coordinates");
        };
        let point = |SingularSite { site, describe, half_branches }| SingularPoint {
            at: sweep.frame.numbers(&site.at),
            half_branches,
            local: describe(),
        };
        // One at a time, so that conjugate points share their minimal polynomials.
        progress::begin("finding minimal polynomials", 0);
        Ok(SingularSite::all(sweep).into_iter().map(point).collect())
    }
}

/// A real singular point before it is written down.
pub(crate) struct SingularPoint {
    /// In the user's coordinates.
    pub at: Point,
    pub half_branches: usize,
    pub local: Local,
}

impl SingularPoint {
    pub fn written(&self) -> Singularity {
        let parameter =
            |t: &Number| if t.is_algebraic() { Real::algebraic(t, &Formula::plain("t")) } else { Real::decimals(t) };
        let coordinates = self.at.iter().zip(["x", "y", "z"]);
        Singularity {
            point: coordinates.map(|(c, name)| Real::algebraic(c, &Formula::plain(name))).collect(),
            half_branches: self.half_branches,
            multiplicity: self.local.germ.map(Germ::multiplicity),
            name: name(&self.local, self.half_branches),
            parameters: self.local.parameters.iter().map(parameter).collect(),
            arnold: None,
            milnor: None,
            delta: None,
        }
    }
}
