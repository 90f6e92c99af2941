//! The projections of a space curve onto the planes (x, y + slope * z) of a frame.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use crate::algebra::bivariate::Bivariate;
use crate::algebra::eliminate::{Elimination, common_factor, factored_systems};
use crate::algebra::field::Field;
use crate::algebra::lazy::once;
use crate::algebra::polynomials::{W, X, Y, Z, small_integers};
use crate::algebra::search::{MOST_POINTS, Search};
use crate::computation::progress;
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::sweep::frame::Frame;

/// The variable for a slope that is left open.
pub const SLOPE: usize = W;

/// One part of a union.
#[derive(Clone)]
pub enum Source {
    /// Two or more equations without a common factor.
    Equations(Vec<MPoly>),
    Image(Map),
}

/// A source, or part of one, in the coordinates of a frame.
struct Framed(Source);

impl Framed {
    /// Equations for the curve of a system. In a plane, the gcd of the others cuts it out alone. `None`
    /// if no equation is monic.
    fn curve_of(system: &[MPoly]) -> Option<Self> {
        let simplest = system.iter().filter(|f| is_monic(f)).min_by_key(|f| f.total_degree())?;
        if simplest.total_degree() > 1 || system.len() == 2 {
            return Some(Self(Source::Equations(system.to_vec())));
        }
        let cut = common_factor(&system.iter().map(|f| f % simplest).collect::<Vec<_>>());
        Some(Self(Source::Equations(vec![simplest.clone(), cut])))
    }

    /// An equation, monic in y, for exactly the one-dimensional part of the projection. A component
    /// that is covered k times has multiplicity k or more. `None` if the direction does not suit.
    fn shadow(&self, slope: &MPoly) -> Option<MPoly> {
        let shadow = match &self.0 {
            Source::Equations(equations) => {
                let tilt = [(Y, MPoly::var(Y) - slope * MPoly::var(Z))];
                let tilted: Vec<MPoly> = equations.iter().map(|f| f.substitute(&tilt)).collect();
                Elimination::new(&tilted, Z, SLOPE)?.hypersurface()
            }
            Source::Image(map) => map.shadow(slope)?,
        };
        // Then no component lies in a plane x = c, and none runs to infinity over a finite x.
        let lead = shadow.leading_in(Y);
        (lead.degree(X) == 0).then(|| shadow / lead)
    }

    /// Equations in y and z for the points over one x. A point is on an image if it is on its
    /// projections of all slopes.
    fn fibre(&self, x: &Rational) -> Option<Vec<Bivariate>> {
        let equations = match &self.0 {
            Source::Equations(equations) => equations.iter().map(|f| f.with_value(X, x)).collect(),
            Source::Image(_) => on_every_slope(&self.shadow(&MPoly::var(SLOPE))?.with_value(X, x)),
        };
        Some(equations.iter().map(|f| Bivariate::from_mpoly(f, Y, Z)).collect())
    }
}

/// Whether the terms of highest degree in y and z are free of x. Then the equation serves to eliminate z
/// at an open slope, and so at all but finitely many.
fn is_monic(f: &MPoly) -> bool {
    let powers: Vec<Vec<usize>> = f.terms().map(|term| term.0).collect();
    let highest = powers.iter().map(|e| e[Y] + e[Z]).max().unwrap_or(0);
    highest > 0 && powers.iter().all(|e| e[Y] + e[Z] < highest || e[X] == 0)
}

/// Equations for the points whose projections all satisfy an equation with an open slope.
pub fn on_every_slope(pencil: &MPoly) -> Vec<MPoly> {
    pencil.substitute(&[(Y, MPoly::var(Y) + MPoly::var(SLOPE) * MPoly::var(Z))]).coefficients(SLOPE)
}

/// Parts of the curve that share no component with the others, and so are lifted by themselves.
pub struct Member {
    parts: Vec<Framed>,
    /// The square-free equations of its projections of slopes 0 and 1, in x and y.
    pub shadows: [MPoly; 2],
    /// What elimination gave beyond those.
    repeated: [MPoly; 2],
}

impl Member {
    fn new(part: Framed, raw: [MPoly; 2]) -> Self {
        let shadows = raw.each_ref().map(MPoly::radical);
        Self { parts: vec![part], repeated: [0, 1].map(|i| &raw[i] / &shadows[i]), shadows }
    }

    fn joined(mut self, other: Self) -> Self {
        for i in 0..2 {
            let shared = self.shadows[i].gcd(&other.shadows[i]);
            self.shadows[i] = &other.shadows[i] / &shared * &self.shadows[i];
            self.repeated[i] = shared * &self.repeated[i] * &other.repeated[i];
        }
        self.parts.extend(other.parts);
        self
    }

    /// Whether one of its projections has a component in common with that of another.
    fn overlaps(&self, other: &Self) -> bool {
        self.shadows.iter().zip(&other.shadows).any(|(a, b)| !a.gcd(b).is_constant())
    }

    /// How many points lie over a general x.
    pub fn degree(&self) -> usize {
        self.shadows[0].degree(Y)
    }

    /// A projection is birational if it has as many points over a general x as the curve has. That
    /// holds if it is square-free as it comes.
    fn is_birational(&self, may_repeat: bool) -> bool {
        self.shadows[1].degree(Y) == self.degree()
            && (self.repeated.iter().any(MPoly::is_constant) || (may_repeat && self.is_one_to_one() == Some(true)))
    }

    /// Whether one point lies above each point of the repeated part of the first projection, over an x
    /// at which neither projection has a multiple root. Then the first is birational: two branches
    /// through one of those points have the same two projections, so they are one.
    fn is_one_to_one(&self) -> Option<bool> {
        // Each discriminant has a degree below the square of its equation's.
        let limit = 1 + self.shadows.iter().map(|f| f.total_degree().pow(2)).sum::<usize>();
        let is_plain = |x: &Rational| self.shadows.iter().all(|f| f.with_value(X, x).is_squarefree());
        let xs = Search::new("smooth fibre of the projections", limit, small_integers().map(Rational::from));
        let x = xs.first(|x| is_plain(&x).then_some(x));
        let fibres = self.parts.iter().map(|part| part.fibre(&x)).collect::<Option<Vec<_>>>()?;
        let has_one_above = |field: Field| {
            let heights = fibres.iter().map(|equations| field.gcd(equations).to_mpoly(X, Y));
            field.radical(&Bivariate::from_mpoly(&MPoly::product(heights), X, Y)).degree() == 1
        };
        Some(self.repeated[0].with_value(X, &x).to_poly(Y).factors().into_iter().map(|f| Field(f.0)).all(has_one_above))
    }

    /// An equation, perhaps with repeated factors, for the projection of this slope.
    fn shadow(&self, slope: &Rational) -> Option<MPoly> {
        let slope = MPoly::constant(slope);
        Some(MPoly::product(self.parts.iter().map(|part| part.shadow(&slope)).collect::<Option<Vec<_>>>()?))
    }

    /// The `index`-th of the further projections that rule out false lifts. Their slopes are
    /// distinct, and none is 0 or 1. `None` if the leading coefficients that eliminate z vanish.
    pub fn witness(&self, index: usize) -> Option<Witness> {
        let slope = Rational::from((17 + 12 * index, 7));
        let shadow = Bivariate::from_mpoly(&self.shadow(&slope)?, X, Y);
        Some(Witness { slope, shadow })
    }

    /// The most slopes that have no witness: each part has a leading coefficient whose degree in
    /// the slope is at most that of its equation.
    pub fn most_unfit_slopes(&self) -> usize {
        let degree = |part: &Framed| match &part.0 {
            Source::Equations(equations) => equations.iter().map(MPoly::total_degree).max().unwrap_or(0),
            Source::Image(_) => 0,
        };
        self.parts.iter().map(degree).sum()
    }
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
        let members = members(parts)?;
        if !members.iter().all(|member| member.is_birational(may_repeat)) {
            return None;
        }
        let shadows = [0, 1].map(|i| MPoly::product(members.iter().map(|member| member.shadows[i].clone())));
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
            let birational = slopes.filter_map(|slope| {
                let each = self.members.iter().map(|member| member.shadow(&slope)).collect::<Option<Vec<_>>>()?;
                let shadow = MPoly::product(each).radical();
                (shadow.degree(Y) == self.degree()).then(|| (slope, &shadow / shadow.leading_in(Y)))
            });
            // Newton's formula: `zeros` vanishes at the slopes that have been met.
            let (mut pencil, mut zeros) = (MPoly::zero(), MPoly::int(1));
            for (slope, shadow) in birational.take(count) {
                let error = shadow - pencil.with_value(SLOPE, &slope);
                pencil = pencil + error / zeros.with_value(SLOPE, &slope) * &zeros;
                zeros = zeros * (MPoly::var(SLOPE) - MPoly::constant(&slope));
            }
            pencil.primitive()
        })
    }
}

/// The parts that have a curve, with those that overlap joined. `None` if the frame does not suit.
fn members(parts: Vec<Framed>) -> Option<Vec<Member>> {
    let mut members: Vec<Member> = Vec::new();
    for part in parts {
        let first = part.shadow(&MPoly::int(0))?;
        if first.is_constant() {
            continue;
        }
        let second = part.shadow(&MPoly::int(1))?;
        let member = Member::new(part, [first, second]);
        let overlapping: Vec<Member> = members.extract_if(.., |other| other.overlaps(&member)).collect();
        members.push(overlapping.into_iter().fold(member, Member::joined));
    }
    Some(members)
}

/// The projection to (x, y + slope * z).
pub struct Witness {
    pub slope: Rational,
    pub shadow: Bivariate,
}
