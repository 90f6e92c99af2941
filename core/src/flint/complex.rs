//! Complex balls: rectangles that enclose a complex number.

use flint3_sys::*;

use super::{Ball, initialised};

/// An enclosure of a complex number.
pub struct Complex {
    pub(super) raw: acb_struct,
    pub(super) precision: u32,
}

unsafe impl Send for Complex {}
unsafe impl Sync for Complex {}

impl Complex {
    pub(super) fn make(precision: u32, fill: impl FnOnce(*mut acb_struct, slong)) -> Self {
        let mut z = Self { raw: unsafe { initialised(|z| acb_init(z)) }, precision };
        fill(&mut z.raw, precision.into());
        z
    }

    pub fn new(re: &Ball, im: &Ball) -> Self {
        Self::make(re.precision.max(im.precision), |z, _| unsafe { acb_set_arb_arb(z, &re.raw, &im.raw) })
    }

    pub fn real(re: &Ball) -> Self {
        Self::make(re.precision, |z, _| unsafe { acb_set_arb(z, &re.raw) })
    }

    pub fn re(&self) -> Ball {
        Ball::make(self.precision, |b, _| unsafe { arb_set(b, &self.raw.real) })
    }

    pub fn im(&self) -> Ball {
        Ball::make(self.precision, |b, _| unsafe { arb_set(b, &self.raw.imag) })
    }

    pub fn conjugate(&self) -> Self {
        Self::make(self.precision, |z, _| unsafe { acb_conj(z, &self.raw) })
    }

    pub fn times_i(&self) -> Self {
        Self::make(self.precision, |z, _| unsafe { acb_mul_onei(z, &self.raw) })
    }

    /// The principal square root.
    pub fn sqrt(&self) -> Self {
        Self::make(self.precision, |z, p| unsafe { acb_sqrt(z, &self.raw, p) })
    }

    /// An enclosure of each root.
    pub fn all_roots(&self, index: u32) -> Vec<Self> {
        let unit = |order: u32| Self::make(self.precision, |z, p| unsafe { acb_unit_root(z, order.into(), p) });
        let principal =
            |x: &Self| Self::make(self.precision, |z, p| unsafe { acb_root_ui(z, &x.raw, index.into(), p) });
        let first = if self.may_be_zero() {
            let size = (self.re().abs() + self.im().abs()).root(index);
            let side = size.hull(&-&size);
            Self::new(&side, &side)
        } else if self.re().middle().sign() == Some(std::cmp::Ordering::Less) {
            // Keep away from the branch cut, across which enclosures would not shrink.
            principal(&-self) * unit(2 * index)
        } else {
            principal(self)
        };
        let turn = unit(index);
        std::iter::successors(Some(first), |root| Some(root * &turn)).take(index as usize).collect()
    }

    pub fn may_be_zero(&self) -> bool {
        unsafe { acb_contains_zero(&self.raw) != 0 }
    }

    pub fn is_zero(&self) -> bool {
        unsafe { acb_is_zero(&self.raw) != 0 }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { acb_overlaps(&self.raw, &other.raw) != 0 }
    }

    pub fn hull(&self, other: &Self) -> Self {
        self.with(other, acb_union)
    }

    /// An `e` such that both radii are below `2^e`.
    pub fn radius_exponent(&self) -> i64 {
        self.re().radius_exponent().max(self.im().radius_exponent())
    }

    /// The value here of the polynomial with these real coefficients, lowest first.
    pub fn horner(&self, coefficients: &[Ball]) -> Self {
        Self::make(self.precision, |sum, p| unsafe {
            for c in coefficients.iter().rev() {
                acb_mul(sum, sum, &self.raw, p);
                acb_add_arb(sum, sum, &c.raw, p);
            }
        })
    }

    /// Disjoint enclosures of all the roots of a polynomial, if this precision isolates them.
    pub fn roots(coefficients: &[Ball], precision: u32) -> Option<Vec<Self>> {
        let degree = coefficients.len().checked_sub(1)?;
        if coefficients[degree].may_be_zero() || !coefficients.iter().all(Ball::is_finite) {
            return None;
        }
        if degree == 0 {
            return Some(Vec::new());
        }
        unsafe {
            let mut poly = initialised(|f| acb_poly_init(f));
            for (i, c) in coefficients.iter().enumerate() {
                acb_poly_set_coeff_acb(&mut poly, i as slong, &Self::real(c).raw);
            }
            let (found, steps) = (_acb_vec_init(degree as slong), 2 * degree as slong + slong::from(precision));
            let isolated = acb_poly_find_roots(found, &poly, std::ptr::null(), steps, precision.into());
            acb_poly_clear(&mut poly);
            let roots = Self::take(found, degree, precision);
            (isolated as usize == degree).then_some(roots)
        }
    }

    /// Copies and frees a FLINT vector.
    pub(super) unsafe fn take(vector: acb_ptr, count: usize, precision: u32) -> Vec<Self> {
        let copies = (0..count).map(|i| Self::make(precision, |z, _| unsafe { acb_set(z, vector.add(i)) })).collect();
        unsafe { _acb_vec_clear(vector, count as slong) };
        copies
    }

    fn with(
        &self,
        other: &Self,
        op: unsafe extern "C" fn(*mut acb_struct, *const acb_struct, *const acb_struct, slong),
    ) -> Self {
        Self::make(self.precision.max(other.precision), |z, p| unsafe { op(z, &self.raw, &other.raw, p) })
    }
}

operator!(Add, add, Complex, |a, b| a.with(b, acb_add));
operator!(Sub, sub, Complex, |a, b| a.with(b, acb_sub));
operator!(Mul, mul, Complex, |a, b| a.with(b, acb_mul));
operator!(Div, div, Complex, |a, b| a.with(b, acb_div));
negation!(Complex, |a| Complex::make(a.precision, |z, _| unsafe { acb_neg(z, &a.raw) }));

impl Clone for Complex {
    fn clone(&self) -> Self {
        Self::make(self.precision, |z, _| unsafe { acb_set(z, &self.raw) })
    }
}

impl Drop for Complex {
    fn drop(&mut self) {
        unsafe { acb_clear(&mut self.raw) }
    }
}
