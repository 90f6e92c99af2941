//! A rational map from the plane into space. Its parameters are written x and y.

use std::sync::Arc;

use crate::algebra::lazy::refine_from;
use crate::algebra::number::{Annihilator, Number, Relation, Terms};
use crate::algebra::polynomials::{T, THETA, U, V, X, Y, Z};
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::relations::{Image, Relations, lowest_relations};
use crate::flint::{Complex, MPoly};
use crate::notation::expr::{Expr, homogeneous};
use crate::sweep::Point;
use crate::sweep::frame::Frame;
use crate::term::tower::Tower;

/// Its place among the forms of a map, after the numerators of x, y and z.
pub const DENOMINATOR: usize = 3;

pub struct SurfaceMap {
    pub field: RealField,
    /// Three numerators and their denominator, without a common factor.
    pub forms: Vec<MPoly>,
    /// The same, with z for the generator of the field.
    terms: Vec<Terms>,
}

impl SurfaceMap {
    fn new(forms: Vec<MPoly>, field: &RealField) -> Arc<Self> {
        let terms = forms.iter().map(|f| Terms::new(&f.renamed(&[(THETA, Z)]))).collect();
        Arc::new(Self { field: field.clone(), forms, terms })
    }

    /// For formulas in u and v.
    pub fn of_formulas(formulas: &[Expr], field: &RealField) -> Arc<Self> {
        let mut forms: Vec<MPoly> =
            homogeneous(formulas).into_iter().map(|f| field.reduce(f.renamed(&[(U, X), (V, Y)]))).collect();
        let common = forms.iter().rev().fold(MPoly::zero(), |common, f| field.gcd(&common, f));
        if !common.is_number() {
            forms = forms.iter().map(|f| if f.is_zero() { f.clone() } else { field.quotient(f, &common) }).collect();
        }
        Self::new(forms, field)
    }

    fn changed(&self, change: impl Fn(&MPoly) -> MPoly) -> Arc<Self> {
        Self::new(self.forms.iter().map(change).collect(), &self.field)
    }

    /// Over a field that holds its own.
    pub fn over(&self, field: &RealField) -> Arc<Self> {
        Self::new(self.forms.iter().map(|f| field.lift(f, &self.field)).collect(), field)
    }

    /// With the reciprocal of one parameter as the new one.
    pub fn inverted(&self, var: usize) -> Arc<Self> {
        let degree = self.forms.iter().map(|f| f.degree(var)).max().unwrap_or(0);
        self.changed(|f| f.at_fraction(var, &MPoly::int(1), &MPoly::var(var), degree))
    }

    /// From the coordinates of a frame of the plane.
    pub fn on_frame(&self, frame: &Frame) -> Arc<Self> {
        self.changed(|f| frame.express(f))
    }

    /// To the coordinates of a frame of space.
    pub fn in_frame(&self, frame: &Frame) -> Arc<Self> {
        let row = |row: &Vec<_>| MPoly::sum(self.forms.iter().zip(row).map(|(f, weight)| f.scaled(weight)));
        Self::new(frame.rows.iter().map(row).chain([self.denominator().clone()]).collect(), &self.field)
    }

    pub fn denominator(&self) -> &MPoly {
        &self.forms[DENOMINATOR]
    }

    /// The gradient of a coordinate, times the square of the denominator.
    fn gradient(&self, axis: usize) -> [MPoly; 2] {
        let (top, bottom) = (&self.forms[axis], self.denominator());
        [X, Y].map(|var| top.derivative(var) * bottom - top * bottom.derivative(var))
    }

    /// Whether its image is less than a surface.
    pub fn is_degenerate(&self) -> bool {
        let rows = [X, Y, Z].map(|axis| self.gradient(axis));
        let minor = |a: &[MPoly; 2], b: &[MPoly; 2]| self.field.reduce(&a[0] * &b[1] - &a[1] * &b[0]);
        (0..3).all(|i| (0..i).all(|j| minor(&rows[i], &rows[j]).is_zero()))
    }

    /// Vanishes where a coordinate is stationary along the curve `f = 0`, and where that is singular.
    pub fn rate_along(&self, f: &MPoly, axis: usize) -> MPoly {
        let [du, dv] = self.gradient(axis);
        self.field.reduce(du * f.derivative(Y) - dv * f.derivative(X))
    }

    /// A polynomial in x, y and z at the map, times the least power of the denominator that clears it.
    pub fn pull_back(&self, f: &MPoly) -> MPoly {
        let degree = f.degree_in_unknowns();
        let fill = |(mut powers, c): (Vec<usize>, _)| {
            powers.resize(powers.len().max(T + 1), 0);
            powers[T] = degree - powers[..T].iter().sum::<usize>();
            (powers, c)
        };
        let images: Vec<(usize, MPoly)> = self.forms.iter().cloned().enumerate().collect();
        self.field.reduce(MPoly::from_terms(f.terms().map(fill).collect()).substitute(&images))
    }

    /// The square-free curve of the parameters that are mapped into a surface, without the poles.
    pub fn preimage_of(&self, surface: &MPoly) -> MPoly {
        let f = self.pull_back(surface);
        if f.is_number() { f } else { self.field.without(self.field.radical(&f), self.denominator()) }
    }

    pub fn is_defined(&self, at: &[Number]) -> bool {
        Tower::over(&self.field).sign(&self.denominator().clone().into(), at).is_ne()
    }

    /// For parameters at which it is defined.
    pub fn image(self: &Arc<Self>, at: &[Number]) -> Point {
        (0..3).map(|axis| self.coordinate(axis, at)).collect()
    }

    fn coordinate(self: &Arc<Self>, axis: usize, at: &[Number]) -> Number {
        let numbers = vec![at[X].clone(), at[Y].clone(), self.field.generator()];
        let (map, at) = (self.clone(), numbers.clone());
        let enclose = move |bits| map.enclosure(axis, &at, bits);
        let (map, at) = (self.clone(), numbers.clone());
        let annihilator = move || map.annihilator(axis, &at);
        let map = self.clone();
        let origin = move || Relation { polynomial: map.graph(axis), numbers: numbers.clone() };
        Number::derived(enclose, annihilator, Arc::new(origin))
    }

    /// `at` has the two parameters, and then the generator. The denominator is not zero there, so some
    /// precision gives a finite quotient.
    fn enclosure(&self, axis: usize, at: &[Number], bits: u32) -> Complex {
        refine_from(bits, |bits| {
            let value = self.terms[axis].enclose(at, bits) / self.terms[DENOMINATOR].enclose(at, bits);
            value.re().is_finite().then_some(value)
        })
    }

    /// From the field of just those parameters that occur.
    fn annihilator(&self, axis: usize, at: &[Number]) -> Annihilator {
        let (top, bottom) = (&self.forms[axis], self.denominator());
        let mut span = Span::new(&self.field);
        for var in [X, Y].into_iter().filter(|&var| top.degree(var) + bottom.degree(var) > 0) {
            span.add(var, &at[var]);
        }
        span.field.number(&span.ratio(top, bottom).expect("the map is defined here")).annihilator()
    }

    /// The equation between the parameters, the generator z and a coordinate t.
    fn graph(&self, axis: usize) -> MPoly {
        (MPoly::var(T) * self.denominator() - &self.forms[axis]).renamed(&[(THETA, Z)])
    }

    /// The equation of the field's generator, if that is not rational.
    fn modulus(&self) -> Option<MPoly> {
        (!self.field.is_rational()).then(|| MPoly::from_poly(&self.field.abstracted().0, THETA))
    }

    /// The equation over Q of the image and its conjugates, unless its degree is above `most`.
    pub fn equation(&self, most: usize) -> Option<MPoly> {
        let moduli: Vec<MPoly> = self.modulus().into_iter().collect();
        let mut relations = Relations::new(vec![Image::new(&self.forms, &moduli)]);
        (0..most).find_map(|_| relations.raise().pop())
    }

    /// A polynomial over Q in x and y that vanishes on the image of the curve `f = 0`, with y for the
    /// coordinate `axis`. It is square-free, as its degree is the least.
    pub fn shadow(&self, f: &MPoly, axis: usize) -> MPoly {
        let moduli: Vec<MPoly> = [self.field.normalised(f)].into_iter().chain(self.modulus()).collect();
        lowest_relations(&[X, axis, DENOMINATOR].map(|index| self.forms[index].clone()), &moduli).swap_remove(0)
    }
}
