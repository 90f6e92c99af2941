//! The components of a space curve, and equations for them.

use std::cell::Cell;

use super::forms::composed;
use super::part::{Part, extend, fresh};
use crate::algebra::eliminate::common_factor;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y, Z};
use crate::algebra::relations::Relations;
use crate::algebra::search::MOST_POINTS;
use crate::flint::MPoly;
use crate::space::lone::{Orbit, orbits};
use crate::space::shadow::{SLOPE, Source, View};
use crate::sweep::frame::Frame;

/// A birational projection, whose factors are the components, and the lone points.
pub struct Decomposition {
    view: View,
    orbits: Vec<Orbit>,
}

/// Whether equations have infinitely many common zeros.
pub fn has_curve(equations: &[MPoly]) -> bool {
    let source = [Source::Equations(equations.to_vec())];
    !common_factor(equations).is_constant() || !View::sequence(&source).draw().shadows[0].is_constant()
}

impl Decomposition {
    pub fn new(sources: &[Source]) -> Self {
        View::sequence(sources).first(Self::in_view)
    }

    fn in_view(view: View) -> Option<Self> {
        Some(Self { orbits: orbits(&view, |_| true)?, view })
    }

    /// The equation of the projection.
    pub fn shadow(&self) -> &MPoly {
        &self.view.shadows[0]
    }

    /// The number of sets of conjugate lone points.
    pub fn finite_parts(&self) -> usize {
        self.orbits.len()
    }

    /// The components over Q: first the curves, and then the sets of conjugate lone points.
    pub fn parts(&self) -> Vec<Part> {
        if let [Source::Image(map)] = &self.view.sources[..] {
            // s must lead its equation, so it is renamed to come before t.
            let domain = vec![MPoly::var(X).pow(2) - map.p().to_mpoly(T)];
            let map = map.homogeneous().iter().map(|f| f.renamed(&[(S, X)])).collect();
            return vec![Part { map, domain, shadow: Some(self.shadow().clone()) }];
        }
        let mut parts = Vec::new();
        for (factor, _) in self.view.pencil().factors() {
            if factor.degree(Y) > 0 {
                parts.push(self.curve_of(&factor));
            }
        }
        parts.extend(self.orbits.iter().map(|orbit| self.points_of(orbit)));
        parts
    }

    /// For a factor of the pencil. Differentiating factor(x, y + slope * z, slope) = 0 by the slope gives z.
    fn curve_of(&self, factor: &MPoly) -> Part {
        let (shadow, tilt) = (factor.coefficient(SLOPE, 0), factor.coefficient(SLOPE, 1));
        let scale = shadow.derivative(Y);
        let map = self.unframed([MPoly::var(X) * &scale, MPoly::var(Y) * &scale, -tilt], scale);
        Part { map, shadow: Some(shadow.primitive()), domain: vec![shadow] }
    }

    fn points_of(&self, Orbit { field, y, z }: &Orbit) -> Part {
        let map = self.unframed([MPoly::var(X), MPoly::from_poly(y, X), MPoly::from_poly(z, X)], MPoly::int(1));
        Part { map, domain: vec![MPoly::from_poly(&field.0, X)], shadow: None }
    }

    /// The user's homogeneous coordinates, from those of the frame.
    fn unframed(&self, numerators: [MPoly; 3], denominator: MPoly) -> Vec<MPoly> {
        let [x, y, z] = [X, Y, Z].map(|var| composed(&self.view.frame.express(&MPoly::var(var)), &numerators));
        vec![x, y, z, denominator]
    }

    /// Equations for the union. The products of one equation of each part cost nothing to find, but
    /// their number is exponential, so they serve only if it is small beside the degree.
    pub fn equations(&self) -> Vec<MPoly> {
        let parts = self.parts();
        let each: Vec<Vec<MPoly>> = parts.iter().map(Part::equations).collect();
        let count = each.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if parts.len() > 2 && count > 2 * self.view.degree() {
            return lowest_equations(&parts, Some(&self.view.frame));
        }
        let mut all = vec![MPoly::int(1)];
        for equations in &each {
            all = equations.iter().flat_map(|f| all.iter().map(move |g| f * g)).collect();
        }
        // Without any part only 1 = 0 is left, and a curve in space takes two equations.
        if all.len() == 1 {
            all.push(MPoly::var(Z));
        }
        all
    }
}

impl Part {
    /// For a part in three variables.
    pub fn equations(&self) -> Vec<MPoly> {
        lowest_equations(std::slice::from_ref(self), None)
    }
}

/// Equations of low degree for a union of parts, taken until they are proved to define nothing else.
///
/// From some degree on they generate its ideal, which a general frame proves. Each degree tries more
/// frames, and the degrees have a limit. A frame that is known to be `suited` to the parts saves time.
fn lowest_equations(parts: &[Part], suited: Option<&Frame>) -> Vec<MPoly> {
    let first_frames = |count: usize| Frame::sequence(3).take(count.clamp(3, MOST_POINTS)).collect::<Vec<_>>();
    let mut relations = Relations::new(parts.iter().map(Part::image).collect());
    let (mut chosen, mut degree): (Vec<MPoly>, usize) = (Vec::new(), 0);
    loop {
        degree += 1;
        let frames = suited.map_or_else(|| first_frames(degree), |frame| vec![frame.clone()]);
        for candidate in fresh(relations.raise(), &chosen, 3, degree) {
            extend(&mut chosen, candidate);
            if cut_out(&chosen, parts, &frames, 2 * degree) {
                return chosen;
            }
        }
        // The frames that were tried may all have been unfit.
        if chosen.iter().all(|f| f.total_degree() < degree)
            && cut_out(&chosen, parts, &first_frames(4 * degree), 8 * degree)
        {
            return chosen;
        }
    }
}

/// Whether one of the frames proves that equations which vanish on the parts have no other zeros.
fn cut_out(equations: &[MPoly], parts: &[Part], frames: &[Frame], largest_field: usize) -> bool {
    if equations.len() < 2 || !common_factor(equations).is_constant() {
        return false;
    }
    // Where they cut one part out with multiplicity, more are wanted anyway. But the lowest equation
    // of several may be singular along one of them, whatever the others are.
    let may_repeat = parts.len() > 1;
    let source = [Source::Equations(equations.to_vec())];
    let mut views = frames.iter().filter_map(|frame| View::new(&source, frame.clone(), may_repeat));
    views.find_map(|view| has_only(&view, parts, largest_field)) == Some(true)
}

/// Whether a view that holds the parts has no more components than they. `None` if it does not suit.
///
/// A field of degree above `largest`, and above that of every finite part, is slow to examine and most
/// likely holds further points, so it counts against.
fn has_only(view: &View, parts: &[Part], largest: usize) -> Option<bool> {
    let finite: Vec<usize> = parts.iter().filter(|part| part.is_finite()).map(Part::complex_components).collect();
    if view.shadows[0].factors().len() + finite.len() != parts.len() {
        return Some(false);
    }
    let largest = finite.iter().copied().fold(largest, usize::max);
    let is_large = Cell::new(false);
    let is_small = |field: &Field| {
        is_large.set(is_large.get() || field.degree() > largest);
        !is_large.get()
    };
    Some(orbits(view, is_small)?.len() == finite.len() && !is_large.get())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xyz;

    /// The twisted cubic, and the line x = y = 0 that two of its quadrics hold too.
    fn two_quadrics() -> Vec<MPoly> {
        let [x, y, z] = xyz();
        vec![&y - x.pow(2), &x * z - y.pow(2)]
    }

    #[test]
    fn two_quadrics_do_not_cut_out_the_twisted_cubic() {
        let [x, y, z] = xyz();
        let third = z - x * y;
        let mut parts = Decomposition::new(&[Source::Equations(two_quadrics())]).parts();
        assert_eq!(parts.len(), 2);
        parts.retain(|part| part.lies_on(&third));
        assert_eq!(parts.len(), 1);
        let frames: Vec<Frame> = Frame::sequence(3).take(12).collect();
        assert!(!cut_out(&two_quadrics(), &parts, &frames, 4));
        assert!(cut_out(&[two_quadrics(), vec![third]].concat(), &parts, &frames, 4));
    }
}
