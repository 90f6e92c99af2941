//! From a rational plane curve down to a line or a conic, by linear algebra over Q.
//!
//! On a curve of degree d and genus 0, the adjoints of degree d - 2 are the binary forms of degree
//! k = d - 2 in the unknown parameter. Their products are the forms of degree 2k, and their
//! Wronskians those of degree 2k - 2. So the products that a Wronskian divides give a function of
//! degree 2, with which the degree can be lowered two at a time, to 1 or 2.

use rug::{Integer, Rational};

use super::forms::monomial;
use super::singular::Resolution;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::polynomials::{X, Y, small_integers};
use crate::algebra::relations::{monomials, weighted_sum};
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::flint::{MPoly, Matrix, Poly};

/// The curve as the image of a line or a conic.
pub struct Descent {
    /// The conic's equation in three variables, or `None` for the line with two.
    pub conic: Option<MPoly>,
    /// Forms in those variables for x, y and their denominator.
    pub forms: Vec<MPoly>,
}

/// A function, by its values on each of the sample fibres.
type Values = Vec<Poly>;

/// The points of the curve over one x.
struct Fibre {
    x: Rational,
    /// Its roots are their y.
    modulus: Poly,
}

/// Smooth fibres with so many points that a form which vanishes on them all is zero.
struct Samples {
    fibres: Vec<Fibre>,
}

impl Samples {
    fn new(f: &MPoly) -> Self {
        let in_y = Bivariate::from_mpoly(f, X, Y);
        let degree = f.total_degree();
        let wanted = 4 * degree / in_y.degree() + 1;
        // A fibre is unfit only over a root of the resultant of f and its derivative in y.
        let xs = Search::new("smooth fibre of the curve", degree * (degree - 1) + wanted, small_integers());
        let fibres = xs.map(|x| Fibre { x: x.into(), modulus: in_y.fibre(&x.into()) });
        Self { fibres: fibres.filter(|fibre| fibre.modulus.radical().degree() == in_y.degree()).take(wanted).collect() }
    }

    fn values(&self, g: &MPoly) -> Values {
        self.fibres.iter().map(|Fibre { x, modulus }| g.with_value(X, x).to_poly(Y) % modulus).collect()
    }

    fn product(&self, a: &Values, b: &Values) -> Values {
        self.fibres.iter().enumerate().map(|(i, fibre)| &a[i] * &b[i] % &fibre.modulus).collect()
    }

    fn monomial(&self, factors: &[Values], powers: &[usize]) -> Values {
        let mut product = vec![Poly::one(); self.fibres.len()];
        for (factor, &power) in factors.iter().zip(powers) {
            for _ in 0..power {
                product = self.product(&product, factor);
            }
        }
        product
    }

    fn weighted_sum(&self, weights: &[Integer], functions: &[Values]) -> Values {
        let on_fibre =
            |i: usize| weights.iter().zip(functions).fold(Poly::zero(), |sum, (c, g)| sum + g[i].scaled(&c.into()));
        (0..self.fibres.len()).map(on_fibre).collect()
    }

    /// The conditions that a combination of the functions be zero.
    fn conditions(&self, functions: &[Values]) -> Vec<Vec<Rational>> {
        let mut rows = Vec::new();
        for (i, fibre) in self.fibres.iter().enumerate() {
            for power in 0..fibre.modulus.degree() {
                rows.push(functions.iter().map(|f| f[i].coefficient(power)).collect());
            }
        }
        rows
    }

    /// A basis of the weights for which that combination is zero.
    fn relations(&self, functions: &[Values]) -> Vec<Vec<Integer>> {
        Matrix::of_conditions(self.conditions(functions), functions.len()).kernel()
    }

    /// The combinations `p` of the `space` for which `p * a / b` is in the space too.
    fn movable(&self, space: &[Values], a: &Values, b: &Values) -> Vec<Vec<Integer>> {
        let columns = [self.multiples(space, a), self.multiples(space, b)].concat();
        self.relations(&columns).into_iter().map(|weights| weights[..space.len()].to_vec()).collect()
    }

    fn multiples(&self, functions: &[Values], factor: &Values) -> Vec<Values> {
        functions.iter().map(|f| self.product(f, factor)).collect()
    }
}

/// For a curve of genus 0 that is not a vertical line.
pub fn descend(resolution: &Resolution) -> Descent {
    let samples = Samples::new(&resolution.f);
    let sections: Vec<Values> = sections(resolution, &samples).iter().map(|g| samples.values(g)).collect();
    let conic = (sections.len() == 3).then(|| conic_through(&sections, &samples));
    // The sections have degree 1 or 2 in the parameter, and x, y and their denominator have that of the curve.
    let mut powers = monomials(sections.len(), resolution.f.total_degree() / (sections.len() - 1));
    if let Some(conic) = &conic {
        powers.retain(|powers| monomial(powers) % conic == monomial(powers));
    }
    Descent { forms: coordinates_in(&powers, &sections, &samples), conic }
}

/// Two or three polynomials that map the curve birationally onto a line or a conic.
fn sections(resolution: &Resolution, samples: &Samples) -> Vec<MPoly> {
    match resolution.f.total_degree() {
        1 => vec![MPoly::var(X), MPoly::int(1)],
        2 => vec![MPoly::var(X), MPoly::var(Y), MPoly::int(1)],
        degree => {
            let adjoints = resolution.adjoints(degree - 2);
            assert_eq!(adjoints.len(), degree - 1, "a rational curve has d - 1 such adjoints");
            lowered(&resolution.f, adjoints, samples)
        }
    }
}

/// The quadratic relation among three sections.
fn conic_through(sections: &[Values], samples: &Samples) -> MPoly {
    let powers = monomials(3, 2);
    let squares: Vec<Values> = powers.iter().map(|powers| samples.monomial(sections, powers)).collect();
    let forms: Vec<MPoly> = powers.iter().map(|powers| monomial(powers)).collect();
    weighted_sum(&samples.relations(&squares)[0], &forms)
}

/// The combinations u, v and w of these monomials in the sections for which u = x w and v = y w on the curve.
fn coordinates_in(powers: &[Vec<usize>], sections: &[Values], samples: &Samples) -> Vec<MPoly> {
    let basis: Vec<Values> = powers.iter().map(|powers| samples.monomial(sections, powers)).collect();
    let absent = vec![vec![Poly::zero(); samples.fibres.len()]; basis.len()];
    let [minus_x, minus_y] = [X, Y].map(|var| samples.multiples(&basis, &samples.values(&-MPoly::var(var))));
    let mut rows = samples.conditions(&[&basis[..], &absent, &minus_x].concat());
    rows.extend(samples.conditions(&[&absent[..], &basis, &minus_y].concat()));
    let solution = Matrix::of_conditions(rows, 3 * basis.len()).kernel().remove(0);
    let forms: Vec<MPoly> = powers.iter().map(|powers| monomial(powers)).collect();
    solution.chunks(basis.len()).map(|weights| weighted_sum(weights, &forms)).collect()
}

/// Two or three adjoints that are the forms of degree 1 or 2 times a common factor.
///
/// Each of the two searches needs some binary forms to be coprime, as general ones are. So the
/// weights that fail are zeros of a resultant, which the [`general_points`] leave.
fn lowered(f: &MPoly, adjoints: Vec<MPoly>, samples: &Samples) -> Vec<MPoly> {
    if adjoints.len() <= 3 {
        return adjoints;
    }
    let quadratics = choices(4, adjoints.len()).first(|weights| quadratics(f, &adjoints, samples, &weights));
    choices(2, 3).first(|weights| {
        let [a, b] = [0, 1].map(|which| samples.weighted_sum(&weights[which], &quadratics));
        lowered_by(&adjoints, samples, &a, &b)
    })
}

/// Weights for `count` combinations of `size` functions. The first choice is the functions themselves.
fn choices(count: usize, size: usize) -> Search<impl Iterator<Item = Vec<Vec<Integer>>>> {
    let unit = |which: usize| (0..size).map(|i| Integer::from(i == which)).collect();
    let units: Vec<Vec<Integer>> = (0..count).map(unit).collect();
    let general = general_points(count * size).map(move |point| point.chunks(size).map(<[Integer]>::to_vec).collect());
    Search::new("coprime combinations of the adjoint curves", MOST_POINTS, [units].into_iter().chain(general))
}

/// Three products of adjoints that are the forms of degree 2 times a common factor. `None` if the four
/// combinations or their Wronskians are not coprime, which shows in the dimensions.
fn quadratics(f: &MPoly, adjoints: &[MPoly], samples: &Samples, weights: &[Vec<Integer>]) -> Option<Vec<Values>> {
    let chosen: Vec<MPoly> = weights.iter().map(|weights| weighted_sum(weights, adjoints)).collect();
    let first = samples.values(&wronskian(f, &chosen[0], &chosen[1]));
    let second = samples.values(&wronskian(f, &chosen[2], &chosen[3]));
    // Two coprime forms generate the products, with one relation.
    let mut products: Vec<Values> =
        chosen[..2].iter().flat_map(|a| adjoints.iter().map(move |b| samples.values(&(a * b)))).collect();
    let [relation] = &samples.relations(&products)[..] else { return None };
    products.remove(relation.iter().position(|weight| !weight.is_zero())?);
    let found = samples.movable(&products, &second, &first);
    if found.len() != 3 {
        return None;
    }
    let rows = Matrix::new(&found, products.len()).saturated().rows();
    Some(rows.iter().map(|weights| samples.weighted_sum(weights, &products)).collect())
}

/// a b' - b a', with the derivative along the curve f = 0.
fn wronskian(f: &MPoly, a: &MPoly, b: &MPoly) -> MPoly {
    let along = |g: &MPoly| g.derivative(X) * f.derivative(Y) - g.derivative(Y) * f.derivative(X);
    a * along(b) - b * along(a)
}

/// Lowers the degree two at a time by the function `a / b`. `None` if that is not of degree 2.
fn lowered_by(adjoints: &[MPoly], samples: &Samples, a: &Values, b: &Values) -> Option<Vec<MPoly>> {
    let mut space = adjoints.to_vec();
    while space.len() > 3 {
        let values: Vec<Values> = space.iter().map(|g| samples.values(g)).collect();
        let lower = samples.movable(&values, a, b);
        if lower.len() + 2 != space.len() {
            return None;
        }
        // The adjoints are a basis of all the integer ones, so saturating keeps the bad primes few.
        let rows = Matrix::new(&lower, space.len()).saturated().rows();
        space = rows.iter().map(|weights| weighted_sum(weights, &space)).collect();
    }
    Some(space)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xy;

    #[test]
    fn an_odd_degree_descends_to_a_line_and_an_even_one_to_a_conic() {
        let [x, y] = xy();
        for degree in 3..=6 {
            let f = y.pow(degree - 1) - x.pow(degree);
            let Descent { conic, forms } = descend(&Resolution::new(&f));
            assert_eq!(conic.is_some(), degree % 2 == 0);
            assert_eq!(forms[2].total_degree(), if conic.is_some() { degree / 2 } else { degree });
            let value = f.at_point(&forms);
            assert!(conic.map_or(value.is_zero(), |conic| conic.divides(&value)));
        }
    }

    #[test]
    fn only_a_function_of_degree_two_lowers_the_adjoints() {
        // On x = t⁴, y = t⁵ the adjoints are t¹², t¹³, t¹⁴ and t¹⁵.
        let [x, y] = xy();
        let samples = Samples::new(&(y.pow(4) - x.pow(5)));
        let adjoints: Vec<MPoly> = (0..4).map(|k| x.pow(3 - k) * y.pow(k)).collect();
        let by_power =
            |k: usize| lowered_by(&adjoints, &samples, &samples.values(&y.pow(k)), &samples.values(&x.pow(k)));
        assert_eq!(by_power(2).map(|space| space.len()), Some(2));
        assert_eq!(by_power(1), None);
    }
}
