//! The components of a space curve, and equations for them.

use super::absolute::absolute_factors;
use crate::algebra::eliminate::common_factor;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y, Z};
use crate::algebra::relations::{Image, Relations, conditions, monomials};
use crate::algebra::search::MOST_POINTS;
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
#[derive(Clone)]
pub struct Part {
    /// Homogeneous, in the user's coordinates.
    pub map: Vec<MPoly>,
    pub domain: Vec<MPoly>,
    /// A birational plane curve; `None` for a finite set.
    pub shadow: Option<MPoly>,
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
            let domain = vec![MPoly::var(X).pow(2) - map.p().to_mpoly(T)];
            let map = map.homogeneous().iter().map(|f| f.renamed(&[(S, X)])).collect();
            return vec![Part { map, domain, shadow: Some(shadow.clone()) }];
        }
        let pencil = self.view.pencil();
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

    pub fn image(&self) -> Image<'_> {
        Image::new(&self.map, &self.domain)
    }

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

/// Adds an equation. On a plane, it does without one variable.
pub fn extend(equations: &mut Vec<MPoly>, candidate: MPoly) {
    let planes = equations.iter().filter(|f| f.total_degree() == 1);
    equations.push(planes.fold(candidate, |g, plane| g % plane).primitive());
}

/// Whether one of the frames proves that equations which vanish on the parts have no other zeros.
fn cut_out(equations: &[MPoly], parts: &[Part], frames: &[Frame], largest_field: usize) -> bool {
    if equations.len() < 2 || !common_factor(equations).is_constant() {
        return false;
    }
    // Where they cut one part out with multiplicity, more are wanted anyway. But the lowest equation
    // of several may be singular along one of them, whatever the others are.
    let (source, may_repeat) = ([Source::Equations(equations.to_vec())], parts.len() > 1);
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
    let (largest, is_large) = (finite.iter().copied().fold(largest, usize::max), std::cell::Cell::new(false));
    let is_small = |field: &Field| {
        is_large.set(is_large.get() || field.degree() > largest);
        !is_large.get()
    };
    Some(orbits(view, is_small)?.len() == finite.len() && !is_large.get())
}

/// The candidates of this degree that are not plain consequences of the equations, or of each other.
pub fn fresh(candidates: Vec<MPoly>, equations: &[MPoly], variables: usize, degree: usize) -> Vec<MPoly> {
    let multiples = |g: &MPoly| {
        let shifts = monomials(variables + 1, degree - g.total_degree());
        shifts
            .into_iter()
            .map(|powers| MPoly::from_terms(vec![(powers[..variables].to_vec(), 1.into())]) * g)
            .collect::<Vec<_>>()
    };
    let mut columns: Vec<MPoly> = equations.iter().flat_map(multiples).collect();
    let known = columns.len();
    columns.extend(candidates);
    let pivots = Matrix::of_conditions(conditions(&columns), columns.len()).pivots();
    pivots.into_iter().filter(|&i| i >= known).map(|i| columns[i].clone()).collect()
}
