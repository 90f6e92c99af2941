//! All singular points of a projective plane curve, resolved by blowing up over number fields.
//! They give the genus, and the conditions on adjoint curves.

pub mod invariants;

use rug::Rational;

use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::{Extension, Field};
use crate::algebra::gcd::GcdTable;
use crate::algebra::number::Annihilator;
use crate::algebra::polynomials::{T, U, V, X, Y, Z};
use crate::algebra::relations::{conditions, monomials, small_kernel, weighted_sum};
use crate::computation::progress;
use crate::flint::{MPoly, Matrix, Poly};
use crate::plane::analysis::critical_factors;

/// A set of conjugate singular points, ordinary or infinitely near.
struct Centre {
    /// The minimal polynomial of t, which generates their field.
    modulus: MPoly,
    /// From the coordinates before to local ones, u and v.
    chart: Vec<(usize, MPoly)>,
    multiplicity: usize,
    /// How many distinct ones each point has, over C.
    tangents: usize,
    near: Vec<Centre>,
}

pub struct Resolution {
    /// Irreducible over C, in x and y.
    pub f: MPoly,
    /// Polynomials over each of whose roots lies one node or ordinary cusp, and nothing else.
    simple: Vec<Poly>,
    centres: Vec<Centre>,
}

impl Resolution {
    pub fn new(f: &MPoly) -> Self {
        let mut resolution = Self { f: f.clone(), simple: Vec::new(), centres: Vec::new() };
        if f.total_degree() < 3 {
            return resolution;
        }
        let (own, _, factors) = critical_factors(f, &[]);
        progress::begin("resolving the singular points", 0);
        for (factor, multiplicity) in factors.into_iter().filter(|factor| factor.1 > 1) {
            for (part, degree) in
                GcdTable::on_resultant(&Annihilator::of_squarefree(factor), multiplicity, &own.real(), &own.dy().real())
                    .degrees()
            {
                // By Teissier's lemma the Milnor numbers over each root add up to the difference.
                match (part.gcd(&own.leading()).is_constant(), degree, multiplicity.saturating_sub(degree)) {
                    (true, _, 0) => (),
                    (true, 1, 1 | 2) => resolution.simple.push(part.clone()),
                    _ => resolution.centres.extend(centres_over(f, part)),
                }
            }
        }
        resolution.centres.extend(centres_at_infinity(&f.homogenized(Z, f.total_degree())));
        resolution
    }

    pub fn genus(&self) -> usize {
        let degree = self.f.total_degree();
        let delta = self.simple.iter().map(Poly::degree).chain(self.centres.iter().map(Centre::delta)).sum::<usize>();
        ((degree - 1) * degree.saturating_sub(2) / 2).checked_sub(delta).expect("an irreducible curve has a genus")
    }

    /// A rational point whose multiplicity is highest, if that is above a third of the degree.
    pub fn highest_rational_point(&self) -> Option<[Rational; 3]> {
        let is_fit =
            |centre: &&Centre| centre.modulus.degree(T) == 1 && 3 * centre.multiplicity > self.f.total_degree();
        let centre = self.centres.iter().filter(is_fit).max_by_key(|centre| centre.multiplicity)?;
        Some(centre.coordinates().map(|c| c.coefficient(0)))
    }

    /// A small basis of the adjoint curves of this degree, in x and y: those with multiplicity at
    /// least m - 1 at every point of multiplicity m.
    pub fn adjoints(&self, degree: usize) -> Vec<MPoly> {
        let powers = monomials(3, degree);
        let forms: Vec<MPoly> =
            powers.iter().map(|powers| MPoly::from_terms(vec![(powers.clone(), 1.into())])).collect();
        let mut rows: Vec<Vec<Rational>> = Vec::new();
        self.centres.iter().for_each(|centre| centre.impose(&forms, 0, &mut rows));
        let sequence =
            if self.simple.is_empty() { Vec::new() } else { self.f.remainder_sequence(&self.f.derivative(Y), Y) };
        let line =
            sequence.iter().find(|g| g.degree(Y) == 1).map(|g| [0, 1].map(|power| g.coefficient(Y, power).to_poly(X)));
        for roots in &self.simple {
            // Over each root, the double point is where the remainder that is linear in y vanishes.
            let Some([constant, lead]) = line.as_ref().filter(|line| line[1].gcd(roots).is_constant()) else {
                centres_over(&self.f, roots).iter().for_each(|centre| centre.impose(&forms, 0, &mut rows));
                continue;
            };
            // The powers of y are huge, but not when multiplied by the derivative of the modulus.
            let weight = roots.derivative();
            let first = quotient_modulo(&(-constant * &weight), lead, roots);
            let next = |power: &Poly| Some(quotient_modulo(&(power * &first), &weight, roots));
            let ys: Vec<Poly> = std::iter::successors(Some(weight.clone()), next).take(degree + 1).collect();
            let values: Vec<Poly> = powers.iter().map(|e| Poly::x().pow(e[X]) * &ys[e[Y]] % roots).collect();
            rows.extend((0..roots.degree()).map(|k| values.iter().map(|value| value.coefficient(k)).collect()));
        }
        let kernel = small_kernel(&Matrix::of_conditions(rows, forms.len()), forms.len());
        kernel.iter().map(|weights| weighted_sum(weights, &forms).with_value(Z, &1.into())).collect()
    }
}

/// `a / b` modulo a polynomial that is coprime to `b`, without finding the inverse of `b`.
fn quotient_modulo(a: &Poly, b: &Poly, modulus: &Poly) -> Poly {
    let (size, length) = (modulus.degree(), (a.degree() + 1).max(b.degree() + modulus.degree()));
    let shifts = |f: &Poly, count: usize| (0..count).map(|k| f * Poly::x().pow(k)).collect::<Vec<_>>();
    Poly::from_rationals(
        &Poly::solve(&[shifts(b, size), shifts(modulus, length - size), vec![a.clone()]].concat())[..size],
    )
}

/// The affine singular points whose x is a root of `roots`.
fn centres_over(f: &MPoly, roots: &Poly) -> Vec<Centre> {
    let (own, form) = (Bivariate::from_mpoly(f, X, Y), f.homogenized(Z, f.total_degree()));
    let points = roots
        .factors()
        .into_iter()
        .map(|factor| Field(factor.0))
        .flat_map(|field| field.roots(&field.gcd([&own, &own.dy(), &own.dx()])));
    let centre = |Extension { field, generator, root }| {
        let chart = vec![
            (X, MPoly::from_poly(&generator, T) + MPoly::var(U)),
            (Y, MPoly::from_poly(&root, T) + MPoly::var(V)),
            (Z, MPoly::int(1)),
        ];
        Centre::new(&form, &field, chart, 0)
    };
    points.filter_map(centre).collect()
}

/// For a form without the factor z.
fn centres_at_infinity(form: &MPoly) -> Vec<Centre> {
    let far = Bivariate::from_mpoly(&form.with_value(Z, &0.into()).with_value(X, &1.into()), X, Y);
    let (u, v, one) = (MPoly::var(U), MPoly::var(V), MPoly::int(1));
    let mut centres = Vec::new();
    for Extension { field, root, .. } in repeated_roots(&Field::rationals(), &far) {
        let chart = vec![(X, one.clone()), (Y, MPoly::from_poly(&root, T) + &u), (Z, v.clone())];
        centres.extend(Centre::new(form, &field, chart, 0));
    }
    centres.extend(Centre::new(form, &Field::rationals(), vec![(X, u), (Y, one), (Z, v)], 0));
    centres
}

/// The lowest terms of a polynomial in u and v.
struct Cone {
    order: usize,
    /// Its roots are the slopes v/u of the tangents.
    slopes: Bivariate,
}

impl Cone {
    /// `None` for zero.
    fn of(f: &MPoly) -> Option<Self> {
        let power = |powers: &[usize], var: usize| powers.get(var).copied().unwrap_or(0);
        let order = f.terms().map(|(powers, _)| power(&powers, U) + power(&powers, V)).min()?;
        let lowest = if order == 0 { MPoly::int(1) } else { terms_of_order(f, order..order + 1) };
        Some(Self { order, slopes: Bivariate::from_mpoly(&lowest.with_value(U, &1.into()), T, V) })
    }

    /// The multiplicity of the tangent u = 0, which has no slope.
    fn vertical(&self) -> usize {
        self.order - self.slopes.degree()
    }
}

/// The chart of a blow-up whose origin is the tangent with this slope. The exceptional line is u = 0.
fn chart_along(slope: &Extension) -> Vec<(usize, MPoly)> {
    let v = MPoly::var(U) * (MPoly::from_poly(&slope.root, T) + MPoly::var(V));
    vec![(T, MPoly::from_poly(&slope.generator, T)), (V, v)]
}

/// The same for the tangent u = 0.
fn vertical_chart() -> Vec<(usize, MPoly)> {
    vec![(U, MPoly::var(U) * MPoly::var(V)), (V, MPoly::var(U))]
}

fn repeated_roots(field: &Field, f: &Bivariate) -> Vec<Extension> {
    field.roots(&field.gcd([f, &f.dy()]))
}

/// The terms whose degree in u and v is in the range.
fn terms_of_order(f: &MPoly, orders: std::ops::Range<usize>) -> MPoly {
    MPoly::from_terms(f.terms().filter(|term| orders.contains(&(term.0[U] + term.0[V]))).collect())
}

impl Centre {
    /// The point at the origin of a chart, after the exceptional line u = 0 is divided out `shed`
    /// times. `None` if the curve is not singular there. Each blow-up lowers δ, so the recursion ends.
    fn new(before: &MPoly, field: &Field, chart: Vec<(usize, MPoly)>, shed: usize) -> Option<Self> {
        let modulus = MPoly::from_poly(&field.0, T);
        let mut centre = Self { modulus, chart, multiplicity: 0, tangents: 0, near: Vec::new() };
        let f = centre.transform(before, shed);
        let cone = Cone::of(&f).filter(|cone| cone.order > 1)?;
        // Only a repeated tangent can lead to another singular point.
        let repeated = field.gcd([&cone.slopes, &cone.slopes.dy()]);
        for slope in field.roots(&repeated) {
            centre.near.extend(Self::new(&f, &slope.field, chart_along(&slope), cone.order));
        }
        if cone.vertical() > 1 {
            centre.near.extend(Self::new(&f, field, vertical_chart(), cone.order));
        }
        let tangents = cone.slopes.degree() - repeated.degree() + cone.vertical().min(1);
        Some(Self { multiplicity: cone.order, tangents, ..centre })
    }

    fn transform(&self, f: &MPoly, shed: usize) -> MPoly {
        f.substitute(&self.chart) % &self.modulus / MPoly::var(U).pow(shed)
    }

    /// The x, y and z of an ordinary point, in its field.
    fn coordinates(&self) -> [Poly; 3] {
        let at_origin = |local: MPoly| local.with_value(U, &0.into()).with_value(V, &0.into()).to_poly(T);
        [X, Y, Z].map(|var| at_origin(self.transform(&MPoly::var(var), 0)))
    }

    fn delta(&self) -> usize {
        self.modulus.degree(T) * self.multiplicity * (self.multiplicity - 1) / 2
            + self.near.iter().map(Self::delta).sum::<usize>()
    }

    /// Terms of an adjoint of this order and higher affect no condition here or nearer.
    fn reach(&self) -> usize {
        self.multiplicity - 1 + self.near.iter().map(Self::reach).max().unwrap_or(0)
    }

    fn impose(&self, before: &[MPoly], shed: usize, rows: &mut Vec<Vec<Rational>>) {
        let (local, order) =
            (before.iter().map(|f| self.transform(f, shed)).collect::<Vec<_>>(), self.multiplicity - 1);
        rows.extend(conditions(&local.iter().map(|f| terms_of_order(f, 0..order)).collect::<Vec<_>>()));
        let rest: Vec<MPoly> = local.iter().map(|f| terms_of_order(f, order..self.reach())).collect();
        self.near.iter().for_each(|centre| centre.impose(&rest, order, rows));
    }
}
