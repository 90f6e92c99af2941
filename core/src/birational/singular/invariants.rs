//! The numbers that describe a singular point of a plane curve, and the points that have them.

use super::{Centre, Cone, centres_at_infinity, centres_over, chart_along, vertical_chart};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::gcd::GcdTable;
use crate::algebra::number::Annihilator;
use crate::algebra::polynomials::{T, U, V, Z};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::plane::analysis::critical_factors;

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
        Some(Centre::new(f, field, vec![(U, MPoly::var(U))], 0)?.invariants(f))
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
    fn field(&self) -> Field {
        Field(self.modulus.to_poly(T))
    }

    /// `before` is the polynomial from which the centre was made.
    fn invariants(&self, before: &MPoly) -> Invariants {
        let (f, field) = (self.transform(before, 0), self.field());
        // The partial derivatives of a square-free polynomial share no branch through a zero of it.
        let milnor = intersection_number([f.derivative(U), f.derivative(V)], &field);
        Invariants {
            multiplicity: self.multiplicity,
            tangents: self.tangents,
            branches: self.branches() / field.degree(),
            milnor: milnor / field.degree(),
            delta: self.delta() / field.degree(),
        }
    }

    /// Of all the conjugates together. Each tangent leads to a nearer centre or to one smooth branch.
    fn branches(&self) -> usize {
        let further: usize = self.near.iter().map(|near| near.modulus.degree(T)).sum();
        self.modulus.degree(T) * self.tangents - further + self.near.iter().map(Self::branches).sum::<usize>()
    }
}

/// At the origin and its conjugates together, by Noether's formula: the sum, over the common points
/// infinitely near, of the products of the multiplicities. The curves must share no branch there; then
/// the number is finite, and each blow-up lowers it.
fn intersection_number(curves: [MPoly; 2], field: &Field) -> usize {
    let cones = curves.each_ref().map(|f| Cone::of(f).expect("curves without a common branch"));
    let blown_up = |chart: &[(usize, MPoly)], field: &Field| {
        let modulus = MPoly::from_poly(&field.0, T);
        let strict = |i: usize| curves[i].substitute(chart) % &modulus / MPoly::var(U).pow(cones[i].order);
        intersection_number([strict(0), strict(1)], field)
    };
    let mut total = field.degree() * cones[0].order * cones[1].order;
    for slope in field.roots(&field.gcd([&cones[0].slopes, &cones[1].slopes])) {
        total += blown_up(&chart_along(&slope), &slope.field);
    }
    if cones.iter().all(|cone| cone.vertical() > 0) {
        total += blown_up(&vertical_chart(), field);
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
        let (own, vertical, factors) = critical_factors(f, &[]);
        progress::begin("resolving the singular points", 0);
        let (mut classes, mut centres) = (Vec::new(), centres_over(f, &vertical));
        for (factor, multiplicity) in factors.into_iter().filter(|(_, multiplicity)| *multiplicity > 1) {
            let factor = &factor / factor.gcd(&vertical);
            if factor.is_constant() {
                continue;
            }
            let roots = Annihilator::of_squarefree(factor);
            for (part, degree) in GcdTable::on_resultant(&roots, multiplicity, &own.real(), &own.dy().real()).degrees()
            {
                // By Teissier's lemma the Milnor numbers over each root add up to the difference.
                match (part.gcd(&own.leading()).is_constant(), degree, multiplicity.saturating_sub(degree)) {
                    (true, _, 0) => (),
                    (true, 1, milnor @ (1 | 2)) => classes.extend(Self::double_points(&own, part, milnor)),
                    _ => centres.extend(centres_over(f, part)),
                }
            }
        }
        centres.extend(centres_at_infinity(&form));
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
        Self { field: centre.field(), coordinates: centre.coordinates(), invariants: centre.invariants(form) }
    }
}
