//! The common points of two curves, or of a curve and a surface.
//!
//! Each pair of parts is solved alone. The pairs whose carriers may share a curve go, in connected
//! groups, to a [`Layout`](crate::part::layout::Layout). Two groups share no arc, so their half-branches at a point add up.

mod contact;
mod found;
mod patch;
mod surface;

use std::sync::Arc;

use crate::computation::error::{Result, attempt};
use crate::curve::Curve;
use crate::notation::formula::Real;
use crate::part::meet::Member;
use crate::sweep::graph::Partition;
use crate::term::system::Condition;
use found::{Found, Pair, members};
use surface::Surface;

/// What two curves, or a curve and a surface, have in common.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Intersection {
    /// Sorted by their coordinates.
    pub points: Vec<CommonPoint>,
    /// Whether they share an arc or a component. The ends of a shared arc are among the points, and its
    /// inner points are not.
    pub has_overlap: bool,
}

/// A real point of an [`Intersection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CommonPoint {
    /// Its coordinates.
    pub point: Vec<Real>,
    /// The intersection multiplicity. Whole plane curves have one off their shared components. The end of
    /// an arc and the joint of a spline have none.
    pub multiplicity: Option<usize>,
    /// Whether real branches of the two have a common tangent. `None` at the end of a shared arc, and at a
    /// singular point of equations in space.
    pub is_tangent: Option<bool>,
    /// On each curve that is parametrized, the real parameters that give the point, ascending.
    pub parameters: [Vec<Real>; 2],
}

impl Curve {
    /// The real common points. Beside a space curve, a plane curve lies in z = 0. A point that a formula
    /// leaves out is not among them.
    ///
    /// ```
    /// use curvetop_core::{Curve, Expr, Var};
    /// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
    /// let meeting = Curve::implicit(&[&y - x.pow(3)])?.intersect(&Curve::implicit(&[y])?)?;
    /// assert_eq!(meeting.points[0].multiplicity, Some(3));
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self) -> Result<Intersection> {
        let dimension = self.dimension.max(other.dimension);
        let curves = [self.in_dimension(dimension)?, other.in_dimension(dimension)?];
        attempt(|| {
            let [first, second] = curves.each_ref().map(members);
            let mut found = Found::default();
            let unsolved = found.add_pairs(&first, &second);
            for group in connected(&unsolved, &first, &second) {
                found.add_group(dimension, &group);
            }
            Ok(found.finish())
        })
    }

    /// The same with the surface that one equation in x, y and z defines, cut by any inequalities.
    pub fn intersect_surface(&self, conditions: &[Condition]) -> Result<Intersection> {
        let curve = self.in_dimension(3)?;
        attempt(|| {
            let surface = Surface::new(conditions)?;
            let (members, mut found) = (members(&curve), Found::default());
            let pairs = found.add_pairs(&members, std::slice::from_ref(&surface.member));
            let unsolved: Vec<Arc<Member>> = pairs.iter().map(|pair| members[pair.first].clone()).collect();
            if !unsolved.is_empty() {
                surface.add_inside(&mut found, &unsolved)?;
            }
            Ok(found.finish())
        })
    }

    fn in_dimension(&self, dimension: usize) -> Result<Self> {
        if self.dimension == dimension {
            return Ok(self.clone());
        }
        Self::union(&[self.clone(), Self::new(dimension, Vec::new())])
    }
}

/// The members of each curve that the pairs connect.
fn connected(pairs: &[Pair], firsts: &[Arc<Member>], seconds: &[Arc<Member>]) -> Vec<[Vec<Arc<Member>>; 2]> {
    let count = firsts.len() + seconds.len();
    let mut sets = Partition::new(count);
    for pair in pairs {
        sets.join(pair.first, firsts.len() + pair.second);
    }
    let mut groups = vec![[Vec::new(), Vec::new()]; count];
    for (index, member) in firsts.iter().chain(seconds).enumerate() {
        let [of_first, of_second] = &mut groups[sets.find(index)];
        if index < firsts.len() { of_first.push(member.clone()) } else { of_second.push(member.clone()) }
    }
    groups.retain(|group| group.iter().all(|members| !members.is_empty()));
    groups
}
