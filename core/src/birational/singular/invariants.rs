//! The numbers that describe a singular point of a plane curve, and the points that have them.

use super::Suspects;
use super::centre::{Centre, Chart, Cone};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{U, V, Z};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::plane::projection::{CriticalFactors, critical_factors};

/// Of one singular point, over C.
#[derive(Clone, Copy)]
pub struct Invariants {
    pub multiplicity: usize,
    /// The distinct ones.
    tangents: usize,
    pub branches: usize,
    pub milnor: usize,
    pub delta: usize,
}

impl Invariants {
    /// A_k, which is y² = x^(k + 1) in suitable coordinates.
    pub fn of_double_point(k: usize) -> Self {
        let tangents = if k == 1 { 2 } else { 1 };
        Self { multiplicity: 2, tangents, branches: 1 + k % 2, milnor: k, delta: k.div_ceil(2) }
    }

    /// Of smooth branches with distinct tangents.
    pub fn of_ordinary_point(branches: usize) -> Self {
        let (milnor, delta) = ((branches - 1).pow(2), branches * (branches - 1) / 2);
        Self { multiplicity: branches, tangents: branches, branches, milnor, delta }
    }

    /// With μ = 2δ − branches + 1.
    pub fn by_milnors_formula(multiplicity: usize, tangents: usize, branches: usize, delta: usize) -> Self {
        Self { multiplicity, tangents, branches, milnor: 2 * delta + 1 - branches, delta }
    }

    /// Of a square-free polynomial in u and v, with t for the generator of the field. `None` if it is
    /// not singular at the origin.
    pub fn at_origin(f: &MPoly, field: &Field) -> Option<Self> {
        Some(Centre::new(f, Chart::identity(field), 0)?.invariants(f))
    }

    /// The name of a simple singularity. By Arnold's classification a triple point with two or three
    /// tangents is D_μ, and one with a single tangent is E_μ unless μ is 10 or more.
    pub fn arnold(&self) -> Option<String> {
        let series = match self.multiplicity {
            2 => 'A',
            3 if self.tangents > 1 => 'D',
            3 if self.milnor <= 8 => 'E',
            _ => return None,
        };
        Some(format!("{series}{}", self.milnor))
    }
}

impl Centre {
    /// `before` is the polynomial from which the centre was made.
    fn invariants(&self, before: &MPoly) -> Invariants {
        let f = self.chart.transform(before, 0);
        // The partial derivatives of a square-free polynomial share no branch through a zero of it.
        let milnor = intersection_number(&f.derivative(U), &f.derivative(V), &self.chart.field);
        Invariants {
            multiplicity: self.multiplicity,
            tangents: self.tangents,
            branches: self.branches() / self.conjugates(),
            milnor: milnor / self.conjugates(),
            delta: self.delta() / self.conjugates(),
        }
    }
}

/// At the origin and its conjugates together, by Noether's formula: the sum, over the common points
/// infinitely near, of the products of the multiplicities. The curves must share no branch there; then
/// the number is finite, and each blow-up lowers it.
fn intersection_number(f: &MPoly, g: &MPoly, field: &Field) -> usize {
    let [of_f, of_g] = [f, g].map(|h| Cone::of(h).expect("curves without a common branch are not zero"));
    let common_slopes = field.roots(&field.gcd([&of_f.slopes, &of_g.slopes]));
    let mut charts: Vec<Chart> = common_slopes.into_iter().map(Chart::along).collect();
    if of_f.vertical() > 0 && of_g.vertical() > 0 {
        charts.push(Chart::vertical(field));
    }
    let mut total = field.degree() * of_f.order * of_g.order;
    for chart in charts {
        total += intersection_number(&chart.transform(f, of_f.order), &chart.transform(g, of_g.order), &chart.field);
    }
    total
}

/// A singular point of the complex projective plane, which stands for its conjugates over Q.
pub struct Class {
    /// The coordinates generate it.
    pub field: Field,
    /// The last is 1 or 0.
    pub coordinates: [Poly; 3],
    pub invariants: Invariants,
}

impl Class {
    /// All those of a square-free polynomial over Q in x and y, the affine ones first.
    pub fn all(f: &MPoly) -> Vec<Self> {
        if f.total_degree() < 2 {
            return Vec::new();
        }
        let form = f.homogenized(Z, f.total_degree());
        let CriticalFactors { f: in_y, vertical, factors } = critical_factors(f, &[]);
        progress::begin("resolving the singular points", 0);
        let mut classes = Vec::new();
        let mut centres = Centre::over(f, &vertical);
        for (factor, multiplicity) in factors.into_iter().filter(|(_, multiplicity)| *multiplicity > 1) {
            let factor = &factor / factor.gcd(&vertical);
            if factor.is_constant() {
                continue;
            }
            for suspects in Suspects::among(factor, multiplicity, &in_y) {
                match suspects {
                    Suspects::DoublePoints { roots, milnor } => {
                        classes.extend(Self::double_points(&in_y, &roots, milnor))
                    }
                    Suspects::Unknown(roots) => centres.extend(Centre::over(f, &roots)),
                }
            }
        }
        centres.extend(Centre::at_infinity(&form));
        classes.extend(centres.iter().map(|centre| Self::of_centre(centre, &form)));
        classes.sort_by_key(|class| (class.is_at_infinity(), class.field.degree()));
        classes
    }

    pub fn is_at_infinity(&self) -> bool {
        self.coordinates[2].is_zero()
    }

    /// Over each of the `roots`, `f` has one multiple root, which is double and has this Milnor number.
    fn double_points(f: &Bivariate, roots: &Poly, milnor: usize) -> Vec<Self> {
        let class = |(factor, _): (Poly, usize)| {
            let field = Field(factor);
            let y = -&field.gcd([f, &f.dy()]).coefficients()[0];
            let coordinates = [Poly::x() % &field.0, y, Poly::one()];
            Self { field, coordinates, invariants: Invariants::of_double_point(milnor) }
        };
        roots.factors().into_iter().map(class).collect()
    }

    fn of_centre(centre: &Centre, form: &MPoly) -> Self {
        Self {
            field: centre.chart.field.clone(),
            coordinates: centre.coordinates(),
            invariants: centre.invariants(form),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noethers_formula_gives_the_order_of_contact() {
        let [u, v] = [U, V].map(MPoly::var);
        let contact = |f: MPoly, g: MPoly| intersection_number(&f, &g, &Field::rationals());
        assert_eq!(contact(&v - u.pow(3), v.clone()), 3);
        assert_eq!(contact(&u - v.pow(3), u.clone()), 3);
        assert_eq!(contact(v.pow(2) - u.pow(3), u.pow(2) - v.pow(3)), 4);
    }

    #[test]
    fn normal_forms_have_arnolds_names() {
        let [u, v] = [U, V].map(MPoly::var);
        let name = |f: MPoly| Invariants::at_origin(&f, &Field::rationals()).unwrap().arnold();
        assert_eq!(name(v.pow(2) - u.pow(5)).as_deref(), Some("A4"));
        assert_eq!(name(&u * v.pow(2) + u.pow(4)).as_deref(), Some("D5"));
        assert_eq!(name(v.pow(3) + &v * u.pow(3)).as_deref(), Some("E7"));
        assert_eq!(name(v.pow(3) + u.pow(6)), None);
    }
}
