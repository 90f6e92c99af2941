//! The projections of a space curve onto the planes (x, y + slope * z) of a frame, which are its *shadows*.

pub mod member;

use std::sync::{Arc, OnceLock};

use rug::Rational;

use crate::algebra::eliminate::factored_systems;
use crate::algebra::lazy::once;
use crate::algebra::polynomials::{W, Y, Z, small_integers};
use crate::algebra::search::{MOST_POINTS, Search};
use crate::computation::progress;
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::sweep::frame::Frame;
use member::{Framed, Member};

/// The variable for a slope that is left open.
pub const SLOPE: usize = W;

/// One part of a union.
#[derive(Clone)]
pub enum Source {
    /// Two or more equations without a common factor.
    Equations(Vec<MPoly>),
    Image(Map),
}

/// The equations in coordinates in which y stands for y + slope * z.
pub(super) fn tilted(equations: &[MPoly], slope: &MPoly) -> Vec<MPoly> {
    let tilt = [(Y, MPoly::var(Y) - slope * MPoly::var(Z))];
    equations.iter().map(|f| f.substitute(&tilt)).collect()
}

/// Equations for the points whose projections all satisfy an equation with an open slope.
pub fn on_every_slope(pencil: &MPoly) -> Vec<MPoly> {
    pencil.substitute(&[(Y, MPoly::var(Y) + MPoly::var(SLOPE) * MPoly::var(Z))]).coefficients(SLOPE)
}

/// A frame in which x is finite on the curve and the projections of slopes 0 and 1 are birational.
pub struct View {
    pub sources: Vec<Source>,
    pub frame: Frame,
    /// The square-free equations of those two projections, in x and y.
    pub shadows: [MPoly; 2],
    pub members: Vec<Arc<Member>>,
    /// The factored systems of all the sources that are equations, in the frame's coordinates.
    pub systems: Vec<Vec<MPoly>>,
    pencil: OnceLock<MPoly>,
}

impl View {
    /// The views in a fixed sequence.
    ///
    /// A general frame gives a view: its planes x = c miss the curve's points at infinity, and its
    /// two centres of projection lie neither on a surface of the equations nor on infinitely many
    /// secants of the curve.
    pub fn sequence(sources: &[Source]) -> Search<impl Iterator<Item = Self>> {
        let views = Frame::sequence(3).filter_map(|frame| Self::new(sources, frame, true));
        Search::new("projection from which the curve can be lifted", MOST_POINTS, views)
    }

    /// `None` if the frame does not suit, or if elimination repeats a factor and that is not allowed.
    pub fn new(sources: &[Source], frame: Frame, may_repeat: bool) -> Option<Self> {
        progress::begin("projecting the curve", 0);
        let (mut parts, mut systems) = (Vec::new(), Vec::new());
        for source in sources {
            match source {
                Source::Image(map) => parts.push(Framed(Source::Image(map.in_frame(&frame)))),
                Source::Equations(equations) => {
                    for system in factored_systems(equations) {
                        let system: Vec<MPoly> = system.iter().map(|f| frame.express(f)).collect();
                        parts.push(Framed::curve_of(&system)?);
                        systems.push(system);
                    }
                }
            }
        }
        let members = Member::group(parts)?;
        if !members.iter().all(|member| member.is_birational(may_repeat)) {
            return None;
        }
        let shadows = [0, 1].map(|slope| MPoly::product(members.iter().map(|member| member.shadows[slope].clone())));
        let members = members.into_iter().map(Arc::new).collect();
        Some(Self { sources: sources.to_vec(), frame, shadows, members, systems, pencil: OnceLock::new() })
    }

    /// How many points lie over a general x.
    pub fn degree(&self) -> usize {
        self.shadows[0].degree(Y)
    }

    /// The square-free equation of the projection with its slope left open: over each x, the
    /// product of `w - y - slope * z` over the curve's n points. `w` is written y.
    ///
    /// It has degree n in the slope, and is interpolated from n + 1 birational projections. Each two
    /// points over a general x have one image for one slope at most.
    pub fn pencil(&self) -> &MPoly {
        once(&self.pencil, || {
            let count = self.degree() + 1;
            let limit = count * count + self.members.iter().map(|member| member.most_unfit_slopes()).sum::<usize>();
            let slopes = Search::new("birational projection of the curve", limit, small_integers().map(Rational::from));
            let birational = slopes.filter_map(|slope| Some((self.birational_shadow(&slope)?, slope)));
            // Newton's formula: `zeros` vanishes at the slopes that have been met.
            let (mut pencil, mut zeros) = (MPoly::zero(), MPoly::int(1));
            for (shadow, slope) in birational.take(count) {
                let error = shadow - pencil.with_value(SLOPE, &slope);
                pencil = pencil + error / zeros.with_value(SLOPE, &slope) * &zeros;
                zeros = zeros * (MPoly::var(SLOPE) - MPoly::constant(&slope));
            }
            pencil.primitive()
        })
    }

    /// Square-free, and monic in y. `None` if the slope is unfit, or its projection is not birational.
    fn birational_shadow(&self, slope: &Rational) -> Option<MPoly> {
        let of_members = self.members.iter().map(|member| member.shadow(slope)).collect::<Option<Vec<_>>>()?;
        let shadow = MPoly::product(of_members).radical();
        (shadow.degree(Y) == self.degree()).then(|| &shadow / shadow.leading_in(Y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};

    #[test]
    fn the_twisted_cubic_has_its_shadows_at_every_slope() {
        // Its points are (t^2, t^3, t), so (y + slope * z)^2 = x (x + slope)^2.
        let [x, y, z] = xyz();
        let source = Source::Equations(vec![z.pow(2) - &x, &y - &x * z]);
        let view = View::new(&[source], Frame::identity(3), false).unwrap();
        let shadow = |slope: MPoly| (y.pow(2) - &x * (&x + slope).pow(2)).primitive();
        assert_eq!(view.shadows, [shadow(int(0)), shadow(int(1))]);
        assert_eq!(*view.pencil(), shadow(MPoly::var(SLOPE)));
    }
}
