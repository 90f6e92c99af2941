//! A curve of any kind, and the choice of the method that sweeps it.

mod algebra;
mod construct;
mod implicit;
mod offset;
mod parametrized;
mod spline;

use std::sync::{Arc, OnceLock};

pub use algebra::Component;
pub use construct::Surface;

use crate::algebra::lazy::once;
use crate::algebra::number::{Number, same_point};
use crate::algebra::polynomials::Y;
use crate::error::{Result, attempt};
use crate::flint::{MPoly, Poly};
use crate::parametric::{self, Piece};
use crate::space::shadow::Source;
use crate::sweep::Sweep;
use crate::sweep::frame::Frame;
use crate::topology::Topology;
use crate::{plane, space};

/// A real algebraic curve in the plane or in space, or an arc of one. Cloning is cheap.
///
/// ```
/// use curvetop_core::{Curve, Expr, Var};
/// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
/// let cubic = Curve::implicit(&[y.pow(2) - x.pow(3) - x.pow(2)])?;
/// assert_eq!(cubic.topology()?.caption()?, "1 component, 1 node, 2 branches to infinity");
/// assert_eq!(cubic.genus()?, 0);
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Curve {
    pub(crate) dimension: usize,
    /// The curve is the union of these.
    pub(crate) members: Arc<Vec<Member>>,
    topology: Arc<OnceLock<Result<Topology>>>,
}

#[derive(Clone)]
pub(crate) enum Member {
    /// One equation in the plane; in space, two or more without a common factor.
    Implicit(Vec<MPoly>),
    /// A birational map.
    Traced(Piece),
}

impl std::fmt::Debug for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Curve").field(&self.description()).finish()
    }
}

impl Member {
    fn is_whole(&self) -> bool {
        self.piece().is_none_or(Piece::is_whole)
    }

    pub fn piece(&self) -> Option<&Piece> {
        if let Self::Traced(piece) = self { Some(piece) } else { None }
    }

    fn source(&self) -> Source {
        match self {
            Self::Implicit(equations) => Source::Equations(equations.clone()),
            Self::Traced(piece) => Source::Image(piece.map.clone()),
        }
    }

    /// The equation of the whole algebraic curve of a plane member.
    fn equation(&self) -> MPoly {
        match self {
            Self::Implicit(equations) => equations[0].clone(),
            Self::Traced(piece) => piece.map.equation(),
        }
    }
}

impl Curve {
    pub(crate) fn new(dimension: usize, members: Vec<Member>) -> Self {
        Self { dimension, members: Arc::new(members), topology: Arc::default() }
    }

    /// 2 for a plane curve, 3 for a space curve.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The proved topology. It is computed once.
    pub fn topology(&self) -> Result<Topology> {
        once(&self.topology, || attempt(|| Ok(Topology::new(self.sweep())))).clone()
    }

    /// Its kind and degree in a few words. This computes nothing.
    pub fn description(&self) -> String {
        let place = if self.dimension == 2 { "plane" } else { "space" };
        match &self.members[..] {
            [Member::Implicit(equations)] => {
                let degrees: Vec<String> = equations.iter().map(|f| f.total_degree().to_string()).collect();
                format!(
                    "implicit {place} curve of degree{} {}",
                    if degrees.len() > 1 { "s" } else { "" },
                    degrees.join(", ")
                )
            }
            [Member::Traced(piece)] => {
                let (kind, extent) = (
                    if piece.map.is_rational() { "rational" } else { "hyperelliptic" },
                    if piece.is_whole() { "curve" } else { "arc" },
                );
                format!(
                    "{kind} {place} {extent} of degree {}",
                    piece.map.homogeneous().iter().map(MPoly::total_degree).max().unwrap_or(0)
                )
            }
            members => format!("{place} curve in {} pieces", members.len()),
        }
    }

    pub(crate) fn sources(&self) -> Vec<Source> {
        self.members.iter().map(Member::source).collect()
    }

    /// The equation of the whole algebraic curve, for a plane curve.
    pub(crate) fn equation(&self) -> MPoly {
        MPoly::product(self.members.iter().map(Member::equation))
    }

    fn sweep(&self) -> Sweep {
        let pieces: Option<Vec<Piece>> = self.members.iter().map(|member| member.piece().cloned()).collect();
        if let Some(sweep) = pieces.and_then(|pieces| parametric::sweep(&pieces)) {
            return sweep;
        }
        // Sweep the whole algebraic curves, with a column wherever an arc may stop.
        let arcs: Vec<&Piece> =
            self.members.iter().filter_map(Member::piece).filter(|piece| !piece.is_whole()).collect();
        let stops = |frame: &Frame| -> Vec<Poly> {
            let framed = arcs.iter().map(|arc| Piece { map: arc.map.in_frame(frame), covers: arc.covers.clone() });
            framed.flat_map(|arc| arc.stops()).map(|point| point[0].minimal().poly().clone()).collect()
        };
        let whole = if self.dimension == 2 {
            // A sweep holds a vertical line whole or not at all, so an arc of one is sheared away.
            let equation = self.equation();
            let is_upright = arcs.iter().any(|arc| arc.map.coordinates[0].degree() == 0);
            let suits = |frame: &Frame| !is_upright || frame.express(&equation).leading_in(Y).is_constant();
            let frame = Frame::sequence(2).find(suits).expect("the frames do not end");
            let swept = plane::sweep(&frame.express(&equation), &stops(&frame));
            Sweep { frame, ..swept }
        } else {
            space::sweep(&self.sources(), stops)
        };
        if arcs.is_empty() { whole } else { self.cut_to_arcs(whole) }
    }

    /// Keeps what is on a member. A point stays singular if members meet there, or one is singular.
    fn cut_to_arcs(&self, whole: Sweep) -> Sweep {
        let alone = |member: &Member| Self::new(self.dimension, vec![member.clone()]);
        let singular_points = |member: &Member| {
            let sweep = alone(member).sweep();
            sweep
                .sites()
                .filter(|site| site.2.singular.is_some())
                .map(|site| sweep.frame.numbers(&site.2.at))
                .collect::<Vec<_>>()
        };
        let singular: Vec<Vec<Vec<Number>>> = self.members.iter().map(singular_points).collect();
        let holders = |point: &[Number]| {
            let holds = |(member, singular): &(&Member, &Vec<Vec<Number>>)| match member {
                Member::Implicit(equations) => equations.iter().all(|f| Number::evaluate(f, point).is_zero()),
                Member::Traced(piece) => piece.reaches(point) || singular.iter().any(|own| same_point(own, point)),
            };
            self.members.iter().zip(&singular).filter(holds).count()
        };
        let mut sweep = whole.restricted(|point| holders(point) > 0);
        for site in sweep.columns.iter_mut().flat_map(|column| &mut column.sites).filter(|site| site.singular.is_some())
        {
            let point = sweep.frame.numbers(&site.at);
            if holders(&point) < 2 && !singular.iter().flatten().any(|own| same_point(own, &point)) {
                site.singular = None;
            }
        }
        sweep
    }
}
