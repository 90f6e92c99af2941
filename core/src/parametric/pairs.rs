//! The pairs of parameters at which the first two coordinates agree.
//!
//! For one map the equations are symmetric in the two parameters. In their sum σ and product π
//! they have half the solutions, and only the real ones matter: σ² > 4π is a pair of real
//! parameters, and σ² < 4π a conjugate pair, which may give an isolated point.

use std::sync::Arc;

use super::function::Function;
use super::map::{Map, coincidences, double_points};
use crate::algebra::bivariate::RealBivariate;
use crate::algebra::lazy::{Memo, refine, survivor};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{S, T, X, Y};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::real_resultant;
use crate::algebra::solve::{common_annihilator, eliminant, real_solutions};
use crate::flint::{Ball, Complex, MPoly, Poly};

/// Two finite parameters.
pub enum Pair {
    Real(Number, Number),
    /// This one and its conjugate.
    Conjugate(Number),
}

/// A symmetric polynomial in t and s, in their sum (x) and product (y).
pub fn in_sum_and_product(f: &MPoly, field: &RealField) -> RealBivariate {
    let mut by_gap: Vec<Vec<_>> = vec![Vec::new(); f.degree(T) + 1];
    for (powers, c) in f.terms().filter(|term| term.0[T] >= term.0[S]) {
        let mut own = powers.clone();
        (own[Y], own[T], own[S]) = (powers[S], 0, 0);
        by_gap[powers[T] - powers[S]].push((own, c));
    }
    // Newton's recurrence for t^k + s^k.
    let mut sums = vec![MPoly::int(2), MPoly::var(X)];
    (2..by_gap.len()).for_each(|k| sums.push(MPoly::var(X) * &sums[k - 1] - MPoly::var(Y) * &sums[k - 2]));
    sums[0] = MPoly::int(1);
    RealBivariate::over_field(
        &MPoly::sum(by_gap.into_iter().zip(sums).map(|(terms, sum)| MPoly::from_terms(terms) * sum)),
        X,
        Y,
        field,
    )
}

/// `None` if there are infinitely many.
pub fn within(map: &Map) -> Option<Vec<Pair>> {
    let equations = [0, 1].map(|i| double_points(&map.coordinates[i]));
    let field = map.field();
    let [a, b] = equations.each_ref().map(|f| in_sum_and_product(f, &field));
    let (whole, poles) = (eliminant(&a, &b)?, map.coordinates[0].a.gcd(&map.coordinates[1].a).radical());
    let (wanted, poles) = without_poles(map, &whole, &poles).map_or((whole, poles), |rest| (rest, RealPoly::one()));
    let solutions = real_solutions(&a, &b, &wanted);
    // Some solutions are known beforehand, and no enclosure could tell what they are: the diagonal
    // ones, and the pairs of common poles. Each is the one solution that it never parts from.
    let mut known: Vec<Option<Option<Pair>>> = solutions.iter().map(|_| None).collect();
    let mut recognise = |a: &Number, b: &Number, pair: Option<Pair>| {
        let fits = |i: usize, bits| {
            let ((sum, product), a, b) = (&solutions[i], a.complex(bits), b.complex(bits));
            sum.complex(bits).overlaps(&(&a + &b)) && product.complex(bits).overlaps(&(a * b))
        };
        known[survivor(solutions.len(), fits)] = Some(pair);
    };
    let [first, second] = equations.each_ref().map(|f| RealPoly::from_mpoly(&f.renamed(&[(S, T)]), T, &field));
    first.gcd(&second).real_roots().iter().for_each(|t| recognise(t, t, None));

    let real = poles.real_roots();
    for (i, a) in real.iter().enumerate() {
        real[..i].iter().for_each(|b| recognise(a, b, Some(Pair::Real(a.clone(), b.clone()))));
    }
    poles.upper_roots().into_iter().for_each(|t| recognise(&t, &t.conjugate(), Some(Pair::Conjugate(t.clone()))));

    let shared = Arc::new((equations, Memo::<Poly, Annihilator>::default()));
    let split = |(sum, product): (Number, Number)| {
        let (own, shared, field) = (sum.clone(), shared.clone(), field.clone());
        let annihilator = move || {
            let (minimal, images) = (own.minimal(), [(T, MPoly::var(Y)), (S, MPoly::var(X) - MPoly::var(Y))]);
            shared.1.get(minimal.poly(), || {
                common_annihilator(minimal.poly(), &shared.0.each_ref().map(|f| f.substitute(&images)), &field)
            })
        };
        let own = sum.clone();
        let discriminant = move |bits| own.ball(bits) * own.ball(bits) - product.ball(bits).times_power_of_two(2);
        let root = |offset: fn(Ball) -> Complex| {
            let (sum, discriminant) = (sum.clone(), discriminant.clone());
            let half = Complex::real(&Ball::int(1).times_power_of_two(-1));
            Number::algebraic(
                move |bits| (Complex::real(&sum.ball(bits)) + offset(discriminant(bits))) * &half,
                annihilator.clone(),
            )
        };
        if refine(|bits| discriminant(bits).sign()).is_gt() {
            Pair::Real(root(|d| Complex::real(&-d.sqrt())), root(|d| Complex::real(&d.sqrt())))
        } else {
            Pair::Conjugate(root(|d| Complex::new(&Ball::zero(), &(-d).sqrt())))
        }
    };
    Some(
        solutions
            .into_iter()
            .zip(known)
            .filter_map(|(solution, known)| known.unwrap_or_else(|| Some(split(solution))))
            .collect(),
    )
}

/// The eliminant without the sums of two common poles, which make up half of it or more when there
/// is a common denominator. `None` unless it is proved that nothing else is lost with them.
fn without_poles(map: &Map, eliminant: &RealPoly, poles: &RealPoly) -> Option<RealPoly> {
    let (eliminant, poles, p) = (eliminant.rational()?, poles.rational()?, map.p().rational()?);
    // At two poles, an equation vanishes once for each choice of sheets.
    let order = |f: &Function| if f.e.is_zero() { Some(1) } else { (f.b.rational()? % poles).is_zero().then_some(4) };
    let multiplicity = order(&map.coordinates[0])? * order(&map.coordinates[1])?;
    (poles.degree() > 1 && poles.gcd(p).is_constant()).then_some(())?;
    // Both are roots of a polynomial if the divided differences of it, and of t times it, vanish.
    let [a, b] = [poles.clone(), poles * Poly::x()].map(|f| {
        in_sum_and_product(&double_points(&Function::ratio(&f.into(), &RealPoly::one())), &RealField::default())
    });
    let sums = real_resultant(&a, &b).norm().primitive();
    (2 * sums.degree() == poles.degree() * (poles.degree() - 1)).then_some(())?;
    Some(eliminant / sums.pow(multiplicity)).filter(|rest| rest.gcd(&sums).is_constant()).map(RealPoly::from)
}

/// The real parameters, one of each map. `None` if there are infinitely many.
pub fn between(first: &Map, second: &Map) -> Option<Vec<(Number, Number)>> {
    let field = RealField::join(&[first.field(), second.field()]);
    let equation = |i: usize| coincidences(&first.coordinates[i], &second.coordinates[i], &field);
    let [a, b] = [0, 1].map(|i| RealBivariate::over_field(&equation(i), T, S, &field));
    Some(real_solutions(&a, &b, &eliminant(&a, &b)?))
}

/// `images[k][i]` is the image of place `i` over parameter `k` of a pair.
pub type Images = [Vec<Vec<Option<Number>>>; 2];

fn choices(images: &Images) -> impl Iterator<Item = (usize, usize)> + '_ {
    (0..images[0].len()).flat_map(|i| (0..images[1].len()).map(move |j| (i, j)))
}

/// Whether the pair's equations say by themselves that this coordinate agrees on all sheets.
fn is_given(maps: [&Map; 2], axis: usize) -> bool {
    axis < 2 && maps.iter().all(|map| map.coordinates[axis].e.is_zero())
}

/// False if `differ` shows that a coordinate differs between two places.
fn may_agree(
    maps: [&Map; 2],
    images: &Images,
    (i, j): (usize, usize),
    axis: usize,
    differ: fn(&Number, &Number) -> bool,
) -> bool {
    match (&images[0][i][axis], &images[1][j][axis]) {
        (Some(a), Some(b)) => is_given(maps, axis) || !differ(a, b),
        (a, b) => a.is_none() && b.is_none(),
    }
}

/// A cheap test, for where a false "may agree" does no harm.
fn differ_at_a_glance(a: &Number, b: &Number) -> bool {
    !a.complex(64).overlaps(&b.complex(64))
}

/// The indices of the places that may have one finite x and y.
pub fn possible_crossings(maps: [&Map; 2], images: &Images) -> Vec<(usize, usize)> {
    let agrees = |choice: (usize, usize), axis: usize| {
        images[0][choice.0][axis].is_some() && may_agree(maps, images, choice, axis, differ_at_a_glance)
    };
    choices(images).filter(|&choice| agrees(choice, 0) && agrees(choice, 1)).collect()
}

/// The indices of the `wanted` places that have one finite image.
pub fn meetings(maps: [&Map; 2], images: &Images, wanted: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    // The equations say that x agrees for some choice of sheets, perhaps as two poles, and so does
    // y. Where enclosures leave one choice, that is the proof.
    let is_only = |choice, axis| {
        axis < 2
            && choices(images)
                .all(|other| other == choice || !may_agree(maps, images, other, axis, Number::is_plainly_not))
    };
    let agrees = |(i, j): (usize, usize), axis: usize| match (&images[0][i][axis], &images[1][j][axis]) {
        (Some(a), Some(b)) => is_given(maps, axis) || is_only((i, j), axis) || a.equals(b),
        _ => false,
    };
    let axes = || 0..maps[0].coordinates.len();
    let meets = |&choice: &(usize, usize)| {
        wanted(choice.0, choice.1)
            && axes().all(|k| may_agree(maps, images, choice, k, differ_at_a_glance))
            && axes().all(|k| agrees(choice, k))
    };
    choices(images).filter(meets).collect()
}
