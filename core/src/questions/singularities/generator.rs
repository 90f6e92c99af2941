//! Writing polynomials over a number field.

use rug::Rational;

use crate::algebra::number::Number;
use crate::flint::{MPoly, Poly};
use crate::notation::formula::{Formula, split_square};

/// The generator of a field, in terms of a symbol: a square root if the field is quadratic, and else α.
pub struct Generator {
    symbol: Formula,
    /// The generator as a polynomial in the symbol.
    value: Poly,
    /// Of α, if that is the symbol.
    pub minimal_polynomial: Option<Formula>,
}

impl Generator {
    /// For a root of an irreducible polynomial; `root` says which, if it is real.
    pub fn new(modulus: &Poly, root: Option<&Number>) -> Self {
        let modulus = modulus.primitive();
        if modulus.degree() != 2 {
            let symbol = Formula::new("α", "\\alpha");
            let written = || Formula::polynomial(&MPoly::from_poly(&modulus, 0), &[(0, symbol.clone())]);
            return Self { minimal_polynomial: (modulus.degree() > 2).then(written), symbol, value: Poly::x() };
        }
        let [c, b, a] = [0, 1, 2].map(|power| modulus.coefficient(power));
        let discriminant = (b.clone().square() - c * &a * 4u32).into_numer_denom().0;
        let (outside, inside) = split_square(&discriminant.clone().abs());
        let vertex: Rational = -b / &a / 2u32;
        let sign = root.map_or(1, |root| root.compare_distinct(&vertex.clone().into()) as i32);
        Self {
            symbol: Formula::root(&(inside * discriminant.signum())),
            value: Poly::from_rationals(&[vertex, Rational::from(outside) * sign / a / 2u32]),
            minimal_polynomial: None,
        }
    }

    /// A reduced polynomial in which `var` is the generator.
    pub fn formula(&self, f: &MPoly, var: usize) -> Formula {
        Formula::fraction(&self.in_symbol(f, var), &MPoly::int(1), &[(var, self.symbol.clone())])
    }

    /// A multiple of it with coprime integers.
    pub fn equation(&self, f: &MPoly, var: usize) -> Formula {
        Formula::polynomial(&self.in_symbol(f, var).primitive(), &[(var, self.symbol.clone())])
    }

    fn in_symbol(&self, f: &MPoly, var: usize) -> MPoly {
        if f.degree(var) == 0 { f.clone() } else { f.substitute(&[(var, MPoly::from_poly(&self.value, var))]) }
    }
}
