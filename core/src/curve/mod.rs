//! A curve of any kind: the checks of its input, and the parts that it consists of.

mod algebra;
mod construct;
mod double_cover;
mod figure;
mod implicit;
mod offset;
mod parametrized;
mod patch;
mod spline;
mod traced;
pub(crate) mod variety;

use std::sync::{Arc, OnceLock};

pub use algebra::Component;
pub use construct::Surface;
pub use figure::{Figure, Region};
pub use offset::Side;
pub use patch::Patch;

use crate::algebra::lazy::{Lazy, once};
use crate::algebra::real_field::RealField;
use crate::computation::error::{Result, attempt};
use crate::flint::MPoly;
use crate::part::{self, Part};
use crate::space::shadow::Source;
use crate::term::angle::DIGITS;
use crate::topology::{Backdrop, Topology};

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
    pub(crate) parts: Arc<Parts>,
    /// If it is cut out of a patch. That is mostly swept without its parts, which are costly.
    cut: Option<Arc<patch::Cut>>,
    /// Whether a transcendental number was rounded to make it.
    is_rounded: bool,
    /// Whether it stands for the zeros of its equations, so that notes on its parameters do not apply.
    is_implicitized: bool,
    topology: Arc<OnceLock<Result<Topology>>>,
}

/// The parts of a curve, which are made when first wanted.
pub(crate) struct Parts(Lazy<Vec<Part>>);

impl std::ops::Deref for Parts {
    type Target = Vec<Part>;
    fn deref(&self) -> &Vec<Part> {
        self.0.get()
    }
}

pub(crate) fn rounding_note() -> String {
    format!(
        "This has numbers that are not algebraic, such as pi or cos(0.7). They were rounded to {DIGITS} digits, \
        a sine or cosine through the tangent of half its angle, and the answer is proved for the rounded numbers."
    )
}

impl std::fmt::Debug for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Curve").field(&self.description()).finish()
    }
}

impl Curve {
    pub(crate) fn new(dimension: usize, parts: Vec<Part>) -> Self {
        Self::lazy(dimension, move || parts.clone())
    }

    /// `parts` must not refuse.
    fn lazy(dimension: usize, parts: impl Fn() -> Vec<Part> + Send + Sync + 'static) -> Self {
        let parts = Arc::new(Parts(Lazy::new(parts)));
        Self { dimension, parts, cut: None, is_rounded: false, is_implicitized: false, topology: Arc::default() }
    }

    /// Whether a surface cut it out of a patch. Its parts may then take far longer than its topology.
    pub(crate) fn is_on_patch(&self) -> bool {
        self.cut.is_some()
    }

    fn rounded(self, is_rounded: bool) -> Self {
        Self { is_rounded, ..self }
    }

    /// What the user should know about how the input was read, as far as that takes no computing.
    /// The [`Topology`] has these notes and more.
    pub fn notes(&self) -> Vec<String> {
        self.is_rounded.then(rounding_note).into_iter().collect()
    }

    /// 2 for a plane curve, 3 for a space curve.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The proved topology. It is computed once.
    pub fn topology(&self) -> Result<Topology> {
        let compute = || {
            let mapped = self.cut.as_ref().and_then(|cut| cut.sweep_by_parameters());
            let mut sweep = mapped.unwrap_or_else(|| part::sweep(self.dimension, &self.parts));
            if self.is_implicitized {
                sweep.notes.clear();
            }
            sweep.notes.extend(self.notes());
            Ok(Topology::new(sweep).before(self.backdrop()))
        };
        once(&self.topology, || attempt(compute)).clone()
    }

    fn backdrop(&self) -> Backdrop {
        if self.dimension == 2 {
            // A topology that held its own curve would never be freed.
            let curve = Self { topology: Arc::default(), ..self.clone() };
            return Backdrop { asymptotes: Lazy::new(move || curve.drawn_asymptotes()), surfaces: Vec::new() };
        }
        if !self.is_on_patch()
            && !self.is_implicitized
            && let [Part::Zeros(zeros)] = &self.parts[..]
        {
            return Backdrop { surfaces: zeros.equations.clone(), ..Backdrop::default() };
        }
        Backdrop::default()
    }

    /// Its kind and degree in a few words. This computes nothing.
    pub fn description(&self) -> String {
        if self.is_on_patch() {
            return "space curve on a patch".to_owned();
        }
        let place = if self.dimension == 2 { "plane" } else { "space" };
        let [only] = &self.parts[..] else { return format!("{place} curve in {} pieces", self.parts.len()) };
        let extent = if only.image().map_or(only.is_whole(), part::Image::is_whole) { "curve" } else { "arc" };
        match only.carrier() {
            Source::Equations(equations) => {
                let degrees: Vec<String> = equations.iter().map(|f| f.degree_in_unknowns().to_string()).collect();
                let plural = if degrees.len() > 1 { "s" } else { "" };
                format!("implicit {place} {extent} of degree{plural} {}", degrees.join(", "))
            }
            Source::Image(map) => {
                let kind = if map.is_rational() { "rational" } else { "hyperelliptic" };
                let degree = map.homogeneous().iter().map(MPoly::degree_in_unknowns).max().unwrap_or(0);
                format!("{kind} {place} {extent} of degree {degree}")
            }
        }
    }

    pub(crate) fn sources(&self) -> Vec<Source> {
        self.parts.iter().map(Part::carrier).collect()
    }

    /// The equation of the carrier of a plane curve, and its field.
    pub(crate) fn equation(&self) -> (MPoly, RealField) {
        let field = Part::common_field(2, &self.parts);
        (field.product(self.parts.iter().map(|part| part.equation(&field))), field)
    }
}
