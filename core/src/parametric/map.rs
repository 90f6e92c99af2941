//! A map from the parameter curve into the plane or space.

use std::sync::{Arc, OnceLock};

use super::function::Function;
use super::sheet::{Direction, Sheet};
use crate::algebra::lazy::once;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{S, T, THETA, X, Y, small_integers};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::flint::MPoly;
use crate::sweep::frame::Frame;

#[derive(Clone)]
pub struct Map {
    /// Functions on one parameter curve.
    pub coordinates: Vec<Function>,
    velocity: Arc<OnceLock<Map>>,
    flipped: Arc<OnceLock<Map>>,
    slope: Arc<OnceLock<Function>>,
}

impl Map {
    pub fn new(coordinates: Vec<Function>) -> Self {
        Self { coordinates, velocity: Arc::default(), flipped: Arc::default(), slope: Arc::default() }
    }

    /// The polynomial of the Weierstrass curve; 1 for the line.
    pub fn p(&self) -> &RealPoly {
        &self.coordinates[0].p
    }

    pub fn is_rational(&self) -> bool {
        *self.p() == RealPoly::one()
    }

    pub fn field(&self) -> RealField {
        RealPoly::common_field(self.coordinates.iter().flat_map(|f| [&f.a, &f.b, &f.e, &f.p]))
    }

    pub fn is_constant(&self) -> bool {
        self.coordinates.iter().all(|f| f.degree() == 0)
    }

    /// Whether it has one value on both sheets.
    pub fn is_free_of_s(&self) -> bool {
        self.coordinates.iter().all(Function::is_free_of_s)
    }

    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    /// Its first two coordinates.
    pub fn projection(&self) -> Self {
        Self::new(self.coordinates[..2].to_vec())
    }

    pub fn sheets(&self) -> &'static [Sheet] {
        if self.is_rational() { &[Sheet::Upper] } else { &Sheet::BOTH }
    }

    pub fn velocity(&self) -> &Self {
        once(&self.velocity, || Self::new(self.coordinates.iter().map(Function::derivative).collect()))
    }

    /// The derivative of y by x, which must not be constant.
    pub fn slope(&self) -> &Function {
        let velocity = || &self.velocity().coordinates;
        once(&self.slope, || velocity()[1].times(&velocity()[0].reciprocal()))
    }

    /// Vanishes at the t of every place whose first coordinates are these.
    pub fn preimages(&self, point: &[Number]) -> RealPoly {
        self.coordinates.iter().zip(point).fold(RealPoly::zero(), |gcd, (f, value)| gcd.gcd(&f.preimages(value)))
    }

    /// A polynomial in the coordinates, which is over `its_field`, as a function on the parameter curve.
    pub fn compose(&self, f: &MPoly, its_field: &RealField) -> Function {
        let field = RealField::join([&self.field(), its_field]);
        let point: Vec<MPoly> = self.homogeneous().iter().map(|g| field.lift(g, &self.field())).collect();
        let (denominator, degree, p) = (&point[point.len() - 1], f.degree_in_unknowns(), self.p().over(&field));
        // The generator of the field is no coordinate, so each of its powers is made homogeneous alone.
        let mut terms = field.lift(f, its_field).coefficients(THETA);
        for term in terms.iter_mut().filter(|term| !term.is_zero()) {
            *term = term.at_point(&point) * denominator.pow(degree - term.total_degree());
        }
        let [plain, times_s] = linear_in_s(&MPoly::from_coefficients(terms, THETA), &p, &field);
        Function::new(&plain, &times_s, &RealPoly::from_mpoly(&field.reduce(denominator.pow(degree)), T, &field), &p)
    }

    /// The map in the chart in which t = ∞ is 0.
    pub fn flipped(&self) -> &Self {
        once(&self.flipped, || Self::new(self.coordinates.iter().map(Function::flipped).collect()))
    }

    /// The sheet of that chart which continues `sheet` toward positive or negative infinity.
    pub fn flipped_sheet(&self, sheet: Sheet, toward: Direction) -> Sheet {
        // There s is divided by a power of t, which is negative if t is and the power is odd.
        let is_even = self.p().degree().div_ceil(2).is_multiple_of(2);
        if toward == Direction::Up || is_even { sheet } else { sheet.opposite() }
    }

    /// The sum of the coordinates times `weights`.
    fn combined(&self, weights: &[rug::Rational]) -> Function {
        let zero = Function::zero(self.p());
        weights.iter().zip(&self.coordinates).fold(zero, |sum, (weight, f)| sum.plus(weight, f))
    }

    pub fn in_frame(&self, frame: &Frame) -> Self {
        if frame.is_identity() {
            self.clone()
        } else {
            Self::new(frame.rows.iter().map(|row| self.combined(row)).collect())
        }
    }

    /// Whether a map from a Weierstrass curve is one to one at almost every place.
    ///
    /// Otherwise almost every place has a partner, and the pairs satisfy the double-point equation
    /// of every linear form. Conversely, a common factor of those equations pairs t with some u.
    /// There are four choices of sheets, so among enough forms in general position, as many as
    /// there are coordinates agree on one choice, and then the points are equal.
    pub fn is_birational(&self) -> bool {
        // Conjugate lines parallel to the x-axis have one projection in every frame.
        let are_level_lines = self.coordinates[1..].iter().all(|f| f.degree() == 0);
        if are_level_lines || self.is_free_of_s() {
            return false;
        }
        if has_plainly_finite_pairs([&self.coordinates[0], &self.coordinates[1]]) {
            return true;
        }
        let dimension = self.dimension() as u32;
        let form = |k: u32| self.combined(&(0..dimension).map(|i| k.pow(i).into()).collect::<Vec<_>>());
        let forms = self.coordinates.iter().cloned().chain((1..=4 * (dimension - 1) + 1).map(form));
        let (field, mut common) = (self.field(), MPoly::zero());
        for f in forms {
            common = field.gcd(&common, &double_points(&f));
            if common.is_number() && !common.is_zero() {
                return true;
            }
        }
        false
    }

    /// The equation over Q of the image under (x, y + slope * z), and of its conjugates, with the degree
    /// of the map as its multiplicity. `None` if x is constant.
    pub fn shadow(&self, slope: &MPoly) -> Option<MPoly> {
        let shadow = self.field().norm(&self.eliminated(slope)?);
        Some(&shadow / shadow.content(Y))
    }

    /// The resultant in t of the paper's ξ₁ and ξ₂, for the coordinates x and y + slope * z. Base points add
    /// factors free of y, which no true component is.
    fn eliminated(&self, slope: &MPoly) -> Option<MPoly> {
        let (x, others) = (&self.coordinates[0], &self.coordinates[1..]);
        if x.degree() == 0 {
            return None;
        }
        let in_t = |f: &RealPoly| f.to_mpoly(T);
        let denominator = common_denominator(others);
        let numerator = |part: fn(&Function) -> &RealPoly| {
            MPoly::sum(others.iter().enumerate().map(|(i, f)| in_t(&(&denominator / &f.a * part(f))) * slope.pow(i)))
        };
        // The second coordinate satisfies plain = odd * s. Then s is squared away, or taken from x.
        let (plain, odd) = (in_t(&denominator) * MPoly::var(Y) - numerator(|f| &f.b), numerator(|f| &f.e));
        let relation = if !x.is_free_of_s() {
            plain * in_t(&x.e) - odd * (in_t(&x.a) * MPoly::var(X) - in_t(&x.b))
        } else if self.is_rational() {
            plain
        } else {
            plain.pow(2) - odd.pow(2) * in_t(self.p())
        };
        let field = self.field();
        Some(field.resultant(&x.relation(T, X), &field.reduce(relation), T))
    }

    /// The coordinates over a common denominator, which comes last, in t and s.
    pub fn homogeneous(&self) -> Vec<MPoly> {
        let denominator = common_denominator(&self.coordinates);
        let numerator = |f: &Function| {
            let scale = &denominator / &f.a;
            (&scale * &f.b).to_mpoly(T) + (scale * &f.e).to_mpoly(T) * MPoly::var(S)
        };
        self.coordinates.iter().map(numerator).chain([denominator.to_mpoly(T)]).collect()
    }

    /// Vanishes at the parameter of every place whose image is a zero of `f`, which is over Q. It is zero
    /// if `f` is on the whole image.
    pub fn pull_back(&self, f: &MPoly) -> RealPoly {
        let [plain, times_s] = linear_in_s(&f.at_point(&self.homogeneous()), self.p(), &self.field());
        if times_s.is_zero() { plain } else { plain.pow(2) - times_s.pow(2) * self.p() }
    }

    /// The square-free equation of a plane image, over the field of the map.
    pub fn equation(&self) -> MPoly {
        let field = self.field();
        let equation = self.eliminated(&MPoly::zero()).map(|f| field.primitive_part(&f, Y));
        field.radical(&equation.unwrap_or_else(|| self.coordinates[0].relation(T, X)))
    }
}

/// The factors of 1 and of s in a polynomial in t and s, on the curve s² = p.
fn linear_in_s(f: &MPoly, p: &RealPoly, field: &RealField) -> [RealPoly; 2] {
    let remainder = field.reduce(f.pseudo_remainder(&(MPoly::var(S).pow(2) - p.to_mpoly(T)), S));
    [0, 1].map(|power| RealPoly::from_mpoly(&remainder.coefficient(S, power), T, field))
}

fn common_denominator(functions: &[Function]) -> RealPoly {
    functions.iter().fold(RealPoly::one(), |lcm, f| &lcm / lcm.gcd(&f.a) * &f.a)
}

/// Vanishes where `first` at t and `second` at s (the variable) agree, on some sheets. `field` holds
/// those of both.
pub fn coincidences(first: &Function, second: &Function, field: &RealField) -> MPoly {
    let [first, second] = [(first, T), (second, S)].map(|(f, var)| field.lift(&f.relation(var, X), &f.field()));
    field.reduce(first.sparse_resultant(&second, X))
}

/// The same for one function at two parameters, without the diagonal. It is symmetric.
pub fn double_points(f: &Function) -> MPoly {
    coincidences(f, f, &f.field()) / (MPoly::var(T) - MPoly::var(S)).pow(if f.is_free_of_s() { 1 } else { 2 })
}

/// True if one value of t shows that the [`double_points`] of two functions are coprime. Three are tried.
///
/// By symmetry some common factor would hold s. It still would at a t where one of them keeps its degree.
pub fn has_plainly_finite_pairs(functions: [&Function; 2]) -> bool {
    let full_degree = |f: &Function| (f.degree() - 1) * if f.is_free_of_s() { 1 } else { 2 };
    let shows = |t: i64| {
        let fibres = functions.map(|f| partners(f, &t.into()));
        functions.iter().zip(&fibres).any(|(f, fibre)| !fibre.is_zero() && fibre.degree() == full_degree(f))
            && fibres[0].gcd(&fibres[1]).is_constant()
    };
    small_integers().skip(3).take(3).any(shows)
}

/// The [`double_points`] at one value of t, up to sign.
fn partners(f: &Function, t: &rug::Rational) -> RealPoly {
    let minor =
        |g: &RealPoly, h: &RealPoly| (g * h.value(t) - h * g.value(t)) / (RealPoly::x() - RealPoly::from(t.clone()));
    let first = minor(&f.a, &f.b);
    if f.is_free_of_s() { first } else { minor(&f.a, &f.c).pow(2) - (first * minor(&f.b, &f.c)).scaled(&4.into()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::{nodal_cubic, poly, weierstrass_cubic};

    #[test]
    fn eliminating_the_parameter_gives_the_equation() {
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        assert_eq!(nodal_cubic().equation().primitive(), (y.pow(2) - x.pow(3) - x.pow(2)).primitive());
        assert_eq!(weierstrass_cubic().equation().primitive(), (y.pow(2) - x.pow(3) + x).primitive());
    }

    #[test]
    fn the_double_points_of_a_square_are_opposite_parameters() {
        assert_eq!(double_points(&nodal_cubic().coordinates[0]).primitive(), MPoly::var(T) + MPoly::var(S));
    }

    #[test]
    fn a_map_that_a_symmetry_of_the_curve_leaves_alone_is_not_birational() {
        let squared_t_and_s = |p: &[i64]| {
            let function = |plain, times_s| Function::new(&poly(plain), &poly(times_s), &poly(&[1]), &poly(p));
            Map::new(vec![function(&[0, 0, 1], &[0]), function(&[0], &[1])])
        };
        assert!(!squared_t_and_s(&[1, 0, 0, 0, 1]).is_birational());
        assert!(squared_t_and_s(&[1, 1, 0, 0, 1]).is_birational());
    }

    #[test]
    fn the_sheets_swap_at_negative_infinity_if_s_grows_as_an_odd_power() {
        let on = |p: &[i64]| Map::new(vec![Function::zero(&poly(p))]);
        assert_eq!(on(&[1, 0, 1]).flipped_sheet(Sheet::Upper, Direction::Down), Sheet::Lower);
        assert_eq!(on(&[1, 0, 1]).flipped_sheet(Sheet::Upper, Direction::Up), Sheet::Upper);
        assert_eq!(on(&[1, 0, 0, 0, 1]).flipped_sheet(Sheet::Upper, Direction::Down), Sheet::Upper);
    }
}
