//! The parts of a space curve that are lifted together, and the proof that their projections are birational.

use rug::Rational;

use super::{SLOPE, Source, on_every_slope, tilted};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::eliminate::{Elimination, common_factor};
use crate::algebra::field::Field;
use crate::algebra::polynomials::{X, Y, Z, small_integers};
use crate::algebra::search::Search;
use crate::flint::MPoly;

/// A source, or part of one, in the coordinates of a frame.
pub struct Framed(pub Source);

impl Framed {
    /// Equations for the curve of a system. In a plane, the gcd of the others cuts it out alone. `None`
    /// if no equation is monic.
    pub fn curve_of(system: &[MPoly]) -> Option<Self> {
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
            Source::Equations(equations) => Elimination::new(&tilted(equations, slope), Z, SLOPE)?.hypersurface(),
            Source::Image(map) => map.shadow(slope)?,
        };
        let lead = shadow.leading_in(Y);
        if lead.degree(X) > 0 {
            return None;
        }
        // So no component lies in a plane x = c, and none runs to infinity over a finite x.
        Some(shadow / lead)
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

    /// The most slopes without a shadow: the leading coefficient that eliminates z has at most the degree
    /// of its equation in the slope.
    fn most_unfit_slopes(&self) -> usize {
        match &self.0 {
            Source::Equations(equations) => equations.iter().map(MPoly::total_degree).max().unwrap_or(0),
            Source::Image(_) => 0,
        }
    }
}

/// Whether the terms of highest degree in y and z are free of x. Then the equation serves to eliminate z
/// at an open slope, and so at all but finitely many.
fn is_monic(f: &MPoly) -> bool {
    let terms: Vec<Vec<usize>> = f.terms().map(|(powers, _)| powers).collect();
    let highest = terms.iter().map(|powers| powers[Y] + powers[Z]).max().unwrap_or(0);
    highest > 0 && terms.iter().all(|powers| powers[Y] + powers[Z] < highest || powers[X] == 0)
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
    /// The parts that have a curve, with those that overlap joined. `None` if the frame does not suit.
    pub fn group(parts: Vec<Framed>) -> Option<Vec<Self>> {
        let mut members: Vec<Self> = Vec::new();
        for part in parts {
            let first = part.shadow(&MPoly::int(0))?;
            if first.is_constant() {
                continue;
            }
            let second = part.shadow(&MPoly::int(1))?;
            let member = Self::new(part, [first, second]);
            let overlapping: Vec<Self> = members.extract_if(.., |other| other.overlaps(&member)).collect();
            members.push(overlapping.into_iter().fold(member, Self::joined));
        }
        Some(members)
    }

    fn new(part: Framed, eliminants: [MPoly; 2]) -> Self {
        let shadows = eliminants.each_ref().map(MPoly::radical);
        Self { parts: vec![part], repeated: [0, 1].map(|slope| &eliminants[slope] / &shadows[slope]), shadows }
    }

    fn joined(mut self, other: Self) -> Self {
        for slope in 0..2 {
            let shared = self.shadows[slope].gcd(&other.shadows[slope]);
            self.shadows[slope] = &other.shadows[slope] / &shared * &self.shadows[slope];
            self.repeated[slope] = shared * &self.repeated[slope] * &other.repeated[slope];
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

    /// Whether both projections are shown to be birational. One is if it has as many points over a general
    /// x as the curve has. That holds if it is square-free as it comes.
    pub fn is_birational(&self, may_repeat: bool) -> bool {
        if self.shadows[1].degree(Y) != self.degree() {
            return false;
        }
        self.repeated.iter().any(MPoly::is_constant) || (may_repeat && self.is_one_to_one())
    }

    /// Whether one point is shown to lie above each point of the repeated part of the first projection, over
    /// an x at which neither projection has a multiple root. Then the first is birational: two branches
    /// through one of those points have the same two projections, so they are one.
    fn is_one_to_one(&self) -> bool {
        let x = self.smooth_fibre();
        let Some(fibres) = self.parts.iter().map(|part| part.fibre(&x)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let repeated_ys = self.repeated[0].with_value(X, &x).to_poly(Y);
        repeated_ys.factors().into_iter().all(|(minimal, _)| count_above(&Field(minimal), &fibres) == 1)
    }

    /// An x over which neither projection has a multiple root.
    fn smooth_fibre(&self) -> Rational {
        // Each discriminant has a degree below the square of its equation's.
        let limit = 1 + self.shadows.iter().map(|f| f.total_degree().pow(2)).sum::<usize>();
        let is_smooth = |x: &Rational| self.shadows.iter().all(|f| f.with_value(X, x).is_squarefree());
        let xs = Search::new("smooth fibre of the projections", limit, small_integers().map(Rational::from));
        xs.first(|x| is_smooth(&x).then_some(x))
    }

    /// An equation, perhaps with repeated factors, for the projection of this slope. `None` if the leading
    /// coefficients that eliminate z vanish.
    pub fn shadow(&self, slope: &Rational) -> Option<MPoly> {
        let slope = MPoly::constant(slope);
        Some(MPoly::product(self.parts.iter().map(|part| part.shadow(&slope)).collect::<Option<Vec<_>>>()?))
    }

    /// The most slopes that have no shadow.
    pub fn most_unfit_slopes(&self) -> usize {
        self.parts.iter().map(Framed::most_unfit_slopes).sum()
    }
}

/// How many distinct z solve one of the systems in y and z, where y is the generator of the field.
fn count_above(field: &Field, systems: &[Vec<Bivariate>]) -> usize {
    let heights = MPoly::product(systems.iter().map(|equations| field.gcd(equations).to_mpoly(X, Y)));
    field.radical(&Bivariate::from_mpoly(&heights, X, Y)).degree()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};

    fn members(systems: &[[MPoly; 2]]) -> Option<Vec<Member>> {
        Member::group(systems.iter().map(|system| Framed::curve_of(system)).collect::<Option<_>>()?)
    }

    #[test]
    fn a_curve_in_a_plane_of_the_sweep_or_with_an_asymptote_in_one_is_unfit() {
        let [x, y, z] = xyz();
        assert!(members(&[[y.pow(2) + z.pow(2) - int(1), x.clone()]]).is_none());
        assert!(members(&[[z.clone(), &x * &y - int(1)]]).is_none());
        assert!(members(&[[z, &x * &y - y.pow(2) - int(1)]]).is_some());
    }

    #[test]
    fn a_double_line_is_birational_but_two_lines_with_one_shadow_are_not() {
        let [x, y, z] = xyz();
        let double = members(&[[z.pow(2), &y - &x]]).unwrap().remove(0);
        assert!(double.is_birational(true) && !double.is_birational(false));
        let stacked = members(&[[z.pow(2) - int(1), &y - &x]]).unwrap().remove(0);
        assert!(!stacked.is_birational(true));
    }

    #[test]
    fn shadows_of_equal_degree_need_not_be_birational() {
        // The lines at (y, z) = (0, 0), (0, 1), (1, -1) and (1, 0) have y and y + z in {0, 1}.
        let [_, y, z] = xyz();
        let height = &y + &z;
        let grid = members(&[[height.pow(2) - &height, y.pow(2) - &y + (height.pow(2) - &height)]]).unwrap().remove(0);
        assert_eq!(grid.shadows.each_ref().map(|f| f.degree(Y)), [2, 2]);
        assert!(!grid.is_birational(true));
    }

    #[test]
    fn parts_are_joined_only_if_they_share_a_shadow() {
        let [x, y, z] = xyz();
        let line = [z.clone(), &y - &x];
        assert_eq!(members(&[line.clone(), [z.clone(), &y + &x]]).unwrap().len(), 2);
        assert_eq!(members(&[line, [z - int(1), y - x]]).unwrap().len(), 1);
    }
}
