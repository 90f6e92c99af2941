//! The components of a space curve, and equations for them.

use super::absolute::absolute_factors;
use crate::algebra::eliminate::common_factor;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y, Z};
use crate::algebra::relations::{conditions, monomials, relations};
use crate::flint::{MPoly, Matrix};
use crate::space::lone::{Orbit, orbits};
use crate::space::shadow::{SLOPE, Source, View};
use crate::sweep::frame::Frame;

/// A birational projection, whose factors are the components, and the lone points.
pub struct Decomposition {
    view: View,
    orbits: Vec<Orbit>,
}

/// An irreducible component, as the image of a simpler set.
pub struct Part {
    /// Homogeneous, in the user's coordinates.
    map: Vec<MPoly>,
    domain: Vec<MPoly>,
    /// Its projection; `None` for a finite set.
    shadow: Option<MPoly>,
}

/// Whether equations have infinitely many common zeros.
pub fn has_curve(equations: &[MPoly]) -> bool {
    let source = [Source::Equations(equations.to_vec())];
    !common_factor(equations).is_constant()
        || View::sequence(&source).next().is_some_and(|view| !view.shadows[0].is_constant())
}

impl Decomposition {
    pub fn new(sources: &[Source]) -> Self {
        View::sequence(sources).find_map(Self::in_view).expect("the frames do not end")
    }

    fn in_view(view: View) -> Option<Self> {
        Some(Self { orbits: orbits(&view, |_| true)?, view })
    }

    /// The equation of the projection, and the number of sets of conjugate lone points.
    pub fn image(self) -> (MPoly, usize) {
        (self.view.shadows[0].clone(), self.orbits.len())
    }

    pub fn parts(&self) -> Vec<Part> {
        let frame = &self.view.frame;
        let part = |framed: [MPoly; 4], domain: MPoly, shadow: Option<MPoly>| {
            let images: Vec<(usize, MPoly)> = framed[..3].iter().cloned().enumerate().collect();
            let map = [X, Y, Z]
                .map(|var| frame.express(&MPoly::var(var)).substitute(&images))
                .into_iter()
                .chain([framed[3].clone()])
                .collect();
            Part { map, domain: vec![domain], shadow }
        };
        if let ([Source::Image(map)], shadow) = (&self.view.sources[..], &self.view.shadows[0]) {
            // s must lead its equation, so it is renamed to come before t.
            let domain = vec![MPoly::var(X).pow(2) - MPoly::from_poly(map.p(), T)];
            let map = map.homogeneous().iter().map(|f| f.renamed(&[(S, X)])).collect();
            return vec![Part { map, domain, shadow: Some(shadow.clone()) }];
        }
        let pencil = self.view.pencil().expect("a slope that is left open suits if slope 0 does");
        let curves = pencil.factors().into_iter().filter(|factor| factor.0.degree(Y) > 0).map(|(factor, _)| {
            // Differentiate factor(x, y + slope * z, slope) = 0 by the slope.
            let (shadow, tilt) = (factor.coefficient(SLOPE, 0), factor.coefficient(SLOPE, 1));
            let scale = shadow.derivative(Y);
            part(
                [MPoly::var(X) * &scale, MPoly::var(Y) * &scale, -tilt, scale],
                shadow.clone(),
                Some(shadow.primitive()),
            )
        });
        let points = self.orbits.iter().map(|Orbit { field, y, z }| {
            part(
                [MPoly::var(X), MPoly::from_poly(y, X), MPoly::from_poly(z, X), MPoly::int(1)],
                MPoly::from_poly(&field.0, X),
                None,
            )
        });
        curves.chain(points).collect()
    }

    /// Equations for the union: the products of one equation of each part.
    pub fn equations(&self) -> Vec<MPoly> {
        let products = |so_far: Vec<MPoly>, part: &Part| {
            part.equations().iter().flat_map(|f| so_far.iter().map(move |g| f * g)).collect()
        };
        let mut all = self.parts().iter().fold(vec![MPoly::int(1)], products);
        all.extend((all.len() == 1).then(|| MPoly::var(Z)));
        all
    }
}

impl Part {
    pub fn is_finite(&self) -> bool {
        self.shadow.is_none()
    }

    pub fn complex_components(&self) -> usize {
        self.shadow.as_ref().map_or(self.domain[0].degree(X), absolute_factors)
    }

    pub fn lies_on(&self, f: &MPoly) -> bool {
        self.domain.iter().fold(f.at_point(&self.map), |value, modulus| value % modulus).is_zero()
    }

    /// Equations of low degree, taken until they are proved to define nothing else.
    pub fn equations(&self) -> Vec<MPoly> {
        let mut chosen: Vec<MPoly> = Vec::new();
        for (degree, candidates) in (1..).zip(relations(&self.map, &self.domain)) {
            for candidate in fresh(candidates, &chosen, degree) {
                // On a plane, an equation does without one variable.
                chosen.push(
                    chosen.iter().filter(|f| f.total_degree() == 1).fold(candidate, |g, plane| g % plane).primitive(),
                );
                if self.is_cut_out_by(&chosen, degree) {
                    return chosen;
                }
            }
            // The frames that were tried may all have been unfit.
            if chosen.iter().all(|f| f.total_degree() < degree) && self.is_cut_out_by(&chosen, 4 * degree) {
                return chosen;
            }
        }
        unreachable!("the degrees do not end")
    }

    /// The equations vanish on this part, so it is all of their zeros if the counts agree. Where
    /// they cut it out with multiplicity, more are wanted anyway.
    fn is_cut_out_by(&self, equations: &[MPoly], frames: usize) -> bool {
        if equations.len() < 2 || !common_factor(equations).is_constant() {
            return false;
        }
        let source = [Source::Equations(equations.to_vec())];
        let mut views = Frame::sequence(3).take(frames.max(3)).filter_map(|frame| View::new(&source, frame, false));
        let verdict = |view: View| match view.shadows[0].factors().len() == usize::from(!self.is_finite()) {
            true if self.is_finite() => Some(orbits(&view, |_| true)?.len() == 1),
            // A large field that may hold points is slow to examine, and most likely does.
            true => {
                let is_large = std::cell::Cell::new(false);
                let is_small = |field: &Field| {
                    is_large.set(is_large.get() || field.degree() > 2 * frames);
                    !is_large.get()
                };
                Some(orbits(&view, is_small)?.is_empty() && !is_large.get())
            }
            false => Some(false),
        };
        views.find_map(verdict) == Some(true)
    }
}

/// The candidates of this degree that are not plain consequences of the equations, or of each other.
fn fresh(candidates: Vec<MPoly>, equations: &[MPoly], degree: usize) -> Vec<MPoly> {
    let multiples = |g: &MPoly| {
        let shifts = monomials(4, degree - g.total_degree());
        shifts
            .into_iter()
            .map(|powers| MPoly::from_terms(vec![(powers[..3].to_vec(), 1.into())]) * g)
            .collect::<Vec<_>>()
    };
    let mut columns: Vec<MPoly> = equations.iter().flat_map(multiples).collect();
    let known = columns.len();
    columns.extend(candidates);
    let pivots = Matrix::of_conditions(conditions(&columns), columns.len()).pivots();
    pivots.into_iter().filter(|&i| i >= known).map(|i| columns[i].clone()).collect()
}
