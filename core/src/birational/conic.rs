//! Parametrizing a smooth conic: over Q if it has a rational point, and otherwise with one square root.

mod form;

use rug::Integer;

pub use form::Vector;

use super::forms::MovingPoint;
use crate::algebra::polynomials::{S, T};
use crate::algebra::relations::small_kernel;
use crate::flint::{MPoly, Matrix, Poly, polynomial_determinant};
use crate::notation::formula::split_square;
use form::{Form, cross, primitive};

fn constant(n: &Integer) -> MPoly {
    MPoly::constant(&n.into())
}

fn vector(entries: &[Integer]) -> Vector {
    [0, 1, 2].map(|i| entries[i].clone())
}

/// The sum of the vectors, each times its weight.
fn combination(weights: &[MPoly], vectors: &[&Vector]) -> Vec<MPoly> {
    let coordinate = |i: usize| MPoly::sum(weights.iter().zip(vectors).map(|(weight, v)| weight * constant(&v[i])));
    (0..3).map(coordinate).collect()
}

/// The non-zero vectors with entries from -2 to 2.
fn small_vectors() -> impl Iterator<Item = Vector> {
    (1..125).map(|n| [25, 5, 1].map(|digit| [0, 1, -1, 2, -2][n / digit % 5].into()))
}

/// Three quadratics in t. They have no radicand if the conic has a rational point, and a positive one if
/// it has just real ones.
pub fn parametrize(conic: &MPoly) -> MovingPoint {
    let mut form = Form::new(conic);
    form.minimise();
    // A form of determinant ±1 that is reduced is so small that it has a zero in sight, if any.
    let zero = form.reduce().or_else(|| small_vectors().find(|v| form.value(v).is_zero()));
    let start = match zero {
        Some(zero) => MovingPoint { coordinates: zero.iter().map(constant).collect(), radicand: None },
        None => point_on_simplest_line(&form),
    };
    let coordinates = combination(&second_point(&form, &start.coordinates), &form.basis.each_ref());
    MovingPoint { coordinates, radicand: start.radicand }
}

/// A fixed point of a conic that has no rational one. It is real if the conic has real points.
fn point_on_simplest_line(form: &Form) -> MovingPoint {
    let mut points: Vec<Vector> = small_vectors().filter(|v| v.iter().all(|c| c.significant_bits() < 2)).collect();
    points.extend(form.orthogonal());
    let discriminant = |u: &Vector, v: &Vector| form.pair(u, v).square() - form.value(u) * form.value(v);
    let (u, v) = points
        .iter()
        .flat_map(|u| points.iter().map(move |v| (u, v)))
        .filter(|(u, v)| !discriminant(u, v).is_zero())
        .min_by_key(|(u, v)| (discriminant(u, v).is_negative(), discriminant(u, v).abs()))
        .expect("the line through two orthogonal points off the conic is no tangent");
    let (root, radicand) = split_square(&discriminant(u, v));
    let weights = [constant(&root) * MPoly::var(S) - constant(&form.pair(u, v)), constant(&form.value(u))];
    MovingPoint { coordinates: combination(&weights, &[u, v]), radicand: Some(radicand) }
}

/// The other point of the conic on the line from `start` to a moving point of a coordinate line.
fn second_point(form: &Form, start: &[MPoly]) -> [MPoly; 3] {
    let axis = (0..3)
        .filter(|&i| !start[i].is_zero())
        .min_by_key(|&i| (start[i].term_count(), start[i].bits()))
        .expect("a projective point has a coordinate that is not zero");
    let mut moving = [MPoly::zero(), MPoly::var(T), MPoly::int(1)];
    moving.rotate_right(axis);
    let polar = combination(&moving, &form.gram.each_ref());
    let pair_with_moving = |point: &[MPoly]| MPoly::sum(point.iter().zip(&polar).map(|(a, b)| a * b));
    let (square, product) = (pair_with_moving(&moving), pair_with_moving(start));
    [0, 1, 2].map(|i| &square * &start[i] - MPoly::int(2) * &product * &moving[i])
}

/// The pole of a line: the point where the tangents at its points of the conic meet.
pub fn pole(conic: &MPoly, line: &MPoly) -> Vector {
    let line = line.primitive();
    Form::new(conic).pole(&[0, 1, 2].map(|i| line.derivative(i).leading().numer().clone()))
}

/// The rational centres of the reflections that keep a smooth conic and another one: the singular points
/// of the members of their pencil, and the pole of a member that is a double line.
pub fn vertices(conic: &MPoly, other: &MPoly) -> Vec<Vector> {
    let (smooth, other) = (Form::new(conic), Form::new(other));
    let entry = |i: usize, j: usize| Poly::from_integers(&[other.gram[i][j].clone(), smooth.gram[i][j].clone()]);
    let pencil = [0, 1, 2].map(|i| (0..3).map(|j| entry(i, j)).collect::<Vec<Poly>>());
    let mut found = Vec::new();
    for (factor, _) in polynomial_determinant(&pencil).factors() {
        if factor.degree() != 1 {
            continue;
        }
        let root = -factor.coefficient(0) / factor.leading();
        let member = pencil.iter().map(|row| row.iter().map(|entry| entry.value(&root)).collect());
        let singular: Vec<Vector> = Matrix::of_conditions(member, 3).kernel().iter().map(|v| vector(v)).collect();
        if let [a, b] = &singular[..] {
            found.push(smooth.pole(&cross(a, b)));
        }
        found.extend(singular);
    }
    found
}

/// Like [`parametrize`], for a conic without a rational point. The square root multiplies only the
/// share of `centre`, so conjugation is the reflection in that point, and a form that the reflection
/// keeps becomes a multiple of a polynomial over Q.
pub fn parametrize_around(conic: &MPoly, centre: &Vector) -> MovingPoint {
    let form = Form::new(conic);
    let (polar, c) = (form.polar(centre), form.value(centre));
    let third = |v: &Vector| primitive(cross(&polar, &form.polar(v)));
    let on_polar = small_kernel(&Matrix::new(&[polar.to_vec()], 3), 3);
    let (u, v) = (vector(&on_polar[0]), vector(&on_polar[1]));
    // The centre, u and the third are orthogonal. So if the conic is real, one square is positive.
    let square = |e: &Vector| -form.value(e) * &c;
    let cost = |e: &Vector| {
        let (_, radicand) = split_square(&square(e));
        (square(e).is_negative(), radicand.abs())
    };
    let first = [u.clone(), v, third(&u)].into_iter().min_by_key(cost).expect("there are three choices");
    let second = third(&first);
    let (root, radicand) = split_square(&square(&first));
    // With a and b their values, a (a t² - b)² + b (2 a t)² = a (a t² + b)².
    let [a, b] = [&first, &second].map(|e| constant(&form.value(e)));
    let t = MPoly::var(T);
    let weights = [
        constant(&c) * (&a * t.pow(2) - &b),
        constant(&c) * MPoly::int(2) * &a * &t,
        constant(&root) * MPoly::var(S) * (a * t.pow(2) + b),
    ];
    MovingPoint { coordinates: combination(&weights, &[&first, &second, centre]), radicand: Some(radicand) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::int;

    /// x² + y² = n z².
    fn circle(n: i64) -> MPoly {
        MPoly::var(0).pow(2) + MPoly::var(1).pow(2) - int(n) * MPoly::var(2).pow(2)
    }

    #[test]
    fn a_circle_needs_a_root_unless_its_radius_squared_is_a_sum_of_two_squares() {
        for (n, sign_of_radicand) in [(2, None), (1009, None), (3, Some(1)), (21, Some(1)), (-1, Some(-1))] {
            let point = parametrize(&circle(n));
            assert!(point.value(&circle(n)).is_zero());
            assert_eq!(point.coordinates.iter().map(|c| c.degree(T)).max(), Some(2));
            assert_eq!(point.radicand.map(Integer::signum), sign_of_radicand.map(Integer::from));
        }
    }

    #[test]
    fn the_root_multiplies_only_the_share_of_the_centre() {
        let point = parametrize_around(&circle(3), &[0, 0, 1].map(Integer::from));
        assert!(point.value(&circle(3)).is_zero());
        assert_eq!(point.coordinates.iter().map(|c| c.degree(S)).collect::<Vec<_>>(), [0, 0, 1]);
    }

    #[test]
    fn the_pole_of_x_equal_to_two_is_at_one_half() {
        let found = pole(&circle(1), &(MPoly::var(0) - int(2) * MPoly::var(2)));
        assert_eq!(cross(&found, &[1, 0, 2].map(Integer::from)), [0, 0, 0]);
    }
}
