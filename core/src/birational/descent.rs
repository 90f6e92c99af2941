//! From a rational plane curve down to a line or a conic, by linear algebra over Q.
//!
//! On a curve of degree d and genus 0, the adjoints of degree d - 2 are the binary forms of degree
//! k = d - 2 in the unknown parameter. Their products are the forms of degree 2k, and their
//! Wronskians those of degree 2k - 2. So the products that a Wronskian divides give a function of
//! degree 2, with which the degree can be lowered two at a time, to 1 or 2.

use rug::{Integer, Rational};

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

/// Smooth fibres with so many points that a form which vanishes on them all is zero.
struct Samples(Vec<(Rational, Poly)>);

impl Samples {
    fn new(f: &MPoly) -> Self {
        let own = Bivariate::from_mpoly(f, X, Y);
        let (degree, wanted) = (f.total_degree(), 4 * f.total_degree() / own.degree() + 1);
        // A fibre is unfit only over a root of the resultant of f and its derivative in y.
        let xs = Search::new("smooth fibre of the curve", degree * (degree - 1) + wanted, small_integers());
        let fibres = xs.map(|x| (Rational::from(x), own.fibre(&x.into())));
        Self(fibres.filter(|fibre| fibre.1.radical().degree() == own.degree()).take(wanted).collect())
    }

    fn values(&self, g: &MPoly) -> Values {
        self.0.iter().map(|(x, modulus)| g.with_value(X, x).to_poly(Y) % modulus).collect()
    }

    fn product(&self, a: &Values, b: &Values) -> Values {
        self.0.iter().zip(a.iter().zip(b)).map(|((_, modulus), (a, b))| a * b % modulus).collect()
    }

    fn monomial(&self, factors: &[Values], powers: &[usize]) -> Values {
        let one = vec![Poly::one(); self.0.len()];
        factors
            .iter()
            .zip(powers)
            .flat_map(|(f, &power)| std::iter::repeat_n(f, power))
            .fold(one, |product, f| self.product(&product, f))
    }

    fn weighted_sum(&self, weights: &[Integer], functions: &[Values]) -> Values {
        let on_fibre =
            |i: usize| weights.iter().zip(functions).fold(Poly::zero(), |sum, (c, g)| sum + g[i].scaled(&c.into()));
        (0..self.0.len()).map(on_fibre).collect()
    }

    /// The conditions that a combination of the functions be zero.
    fn conditions(&self, functions: &[Values]) -> Vec<Vec<Rational>> {
        let cells = self.0.iter().enumerate().flat_map(|(i, fibre)| (0..fibre.1.degree()).map(move |power| (i, power)));
        cells.map(|(i, power)| functions.iter().map(|f| f[i].coefficient(power)).collect()).collect()
    }

    /// The combinations `p` of the `space` for which `p * a / b` is in the space too.
    fn movable(&self, space: &[Values], a: &Values, b: &Values) -> Vec<Vec<Integer>> {
        let columns: Vec<Values> =
            [a, b].iter().flat_map(|factor| space.iter().map(|f| self.product(f, factor))).collect();
        let kernel = Matrix::of_conditions(self.conditions(&columns), columns.len()).kernel();
        kernel.into_iter().map(|weights| weights[..space.len()].to_vec()).collect()
    }
}

/// For a curve of genus 0 that is not a vertical line.
pub fn descend(resolution: &Resolution) -> Descent {
    let (f, degree) = (&resolution.f, resolution.f.total_degree());
    let samples = Samples::new(f);
    let sections = match degree {
        1 => vec![MPoly::var(X), MPoly::int(1)],
        2 => vec![MPoly::var(X), MPoly::var(Y), MPoly::int(1)],
        _ => {
            let adjoints = resolution.adjoints(degree - 2);
            assert_eq!(adjoints.len(), degree - 1, "a rational curve has d - 1 such adjoints");
            lowered(f, adjoints, &samples)
        }
    };
    let sections: Vec<Values> = sections.iter().map(|g| samples.values(g)).collect();
    let form = |powers: &Vec<usize>| MPoly::from_terms(vec![(powers.clone(), 1.into())]);
    let conic = (sections.len() == 3).then(|| {
        let squares: Vec<Values> = monomials(3, 2).iter().map(|powers| samples.monomial(&sections, powers)).collect();
        weighted_sum(
            &Matrix::of_conditions(samples.conditions(&squares), 6).kernel()[0],
            &monomials(3, 2).iter().map(form).collect::<Vec<_>>(),
        )
    });
    // Solve x * denominator = numerator, and the same for y, among the reduced forms.
    let mut powers = monomials(sections.len(), degree / (sections.len() - 1));
    powers.retain(|powers| conic.as_ref().is_none_or(|conic| form(powers) % conic == form(powers)));
    let basis: Vec<Values> = powers.iter().map(|powers| samples.monomial(&sections, powers)).collect();
    let zeros = vec![vec![Poly::zero(); samples.0.len()]; basis.len()];
    let rows = [X, Y].map(|var| {
        let times: Vec<Values> = basis.iter().map(|g| samples.product(g, &samples.values(&-MPoly::var(var)))).collect();
        samples.conditions(&if var == X { [&basis[..], &zeros, &times] } else { [&zeros[..], &basis, &times] }.concat())
    });
    let solution = Matrix::of_conditions(rows.concat(), 3 * basis.len()).kernel().remove(0);
    let forms: Vec<MPoly> = powers.iter().map(form).collect();
    Descent { conic, forms: solution.chunks(basis.len()).map(|weights| weighted_sum(weights, &forms)).collect() }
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
    let along = |g: &MPoly| g.derivative(X) * f.derivative(Y) - g.derivative(Y) * f.derivative(X);
    let [first, second] =
        [0, 2].map(|i| samples.values(&(&chosen[i] * along(&chosen[i + 1]) - &chosen[i + 1] * along(&chosen[i]))));
    // Two coprime forms generate the products, with one relation.
    let mut products: Vec<Values> =
        chosen[..2].iter().flat_map(|a| adjoints.iter().map(move |b| samples.values(&(a * b)))).collect();
    let [relation] = &Matrix::of_conditions(samples.conditions(&products), products.len()).kernel()[..] else {
        return None;
    };
    products.remove(relation.iter().position(|weight| !weight.is_zero())?);
    let found = samples.movable(&products, &second, &first);
    if found.len() != 3 {
        return None;
    }
    let rows = Matrix::new(&found, products.len()).saturated().rows();
    Some(rows.iter().map(|weights| samples.weighted_sum(weights, &products)).collect())
}

/// Lowers the degree two at a time by the function `a / b`. `None` if that is not of degree 2.
fn lowered_by(adjoints: &[MPoly], samples: &Samples, a: &Values, b: &Values) -> Option<Vec<MPoly>> {
    let mut space = adjoints.to_vec();
    while space.len() > 3 {
        let lower = Some(samples.movable(&space.iter().map(|g| samples.values(g)).collect::<Vec<_>>(), a, b))
            .filter(|found| found.len() + 2 == space.len())?;
        // The adjoints are a basis of all the integer ones, so saturating keeps the bad primes few.
        space = Matrix::new(&lower, space.len())
            .saturated()
            .rows()
            .iter()
            .map(|weights| weighted_sum(weights, &space))
            .collect();
    }
    Some(space)
}
