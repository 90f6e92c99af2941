//! Writing polynomials and numbers for people.

use rug::{Integer, Rational};

use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::flint::{Ball, MPoly, Poly, prime_factors};

/// A formula, written twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// In curvetop's language, so that it pastes back in.
    pub text: String,
    /// In LaTeX, without delimiters.
    pub latex: String,
}

impl Formula {
    /// A formula from its two spellings.
    pub fn new(text: impl Into<String>, latex: impl Into<String>) -> Self {
        Self { text: text.into(), latex: latex.into() }
    }

    pub(crate) fn plain(text: impl ToString) -> Self {
        Self::new(text.to_string(), text.to_string())
    }

    pub(crate) fn equals(&self, other: &Self) -> Self {
        Self::new(format!("{} = {}", self.text, other.text), format!("{} = {}", self.latex, other.latex))
    }

    pub(crate) fn root(radicand: &Integer) -> Self {
        Self::new(format!("sqrt({radicand})"), format!("\\sqrt{{{radicand}}}"))
    }

    /// A polynomial with integer coefficients, highest degree first. `names` overrides the usual
    /// names of variables; those so named are written first, and do not count toward the degree.
    pub(crate) fn polynomial(f: &MPoly, names: &[(usize, Self)]) -> Self {
        let mut monomials: Vec<Monomial> =
            f.terms().map(|(powers, coefficient)| Monomial { powers, coefficient }).collect();
        monomials.sort_by_key(|monomial| std::cmp::Reverse(monomial.degree(names)));
        // 1 - x reads better than -x + 1.
        if let [first, second] = &mut monomials[..]
            && first.coefficient.is_negative()
            && second.coefficient.is_positive()
        {
            std::mem::swap(first, second);
        }
        let mut sum = Self::plain(if monomials.is_empty() { "0" } else { "" });
        for (i, monomial) in monomials.iter().enumerate() {
            let sign = match (i, monomial.coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            let Self { text, latex } = monomial.without_sign(names);
            sum.text.extend([sign, &text]);
            sum.latex.extend([sign, &latex]);
        }
        sum
    }

    /// A quotient, scaled to coprime integer coefficients.
    pub(crate) fn fraction(numerator: &MPoly, denominator: &MPoly, names: &[(usize, Self)]) -> Self {
        if numerator.is_zero() {
            return Self::plain(0);
        }
        let (top, bottom) = (numerator.primitive(), denominator.primitive());
        let (p, q) =
            (numerator.leading() / top.leading() * bottom.leading() / denominator.leading()).into_numer_denom();
        let (top, bottom) = (top.scaled(&p.into()), bottom.scaled(&q.into()));
        let (above, below) = (Self::polynomial(&top, names), Self::polynomial(&bottom, names));
        if bottom == MPoly::int(1) {
            return above;
        }
        let grouped = |f: &Self, needed: bool| if needed { format!("({})", f.text) } else { f.text.clone() };
        let text =
            format!("{}/{}", grouped(&above, top.term_count() > 1), grouped(&below, below.text.contains([' ', '*'])));
        let (sign, latex) = match above.latex.strip_prefix('-') {
            Some(rest) if top.term_count() == 1 => ("-", rest),
            _ => ("", &above.latex[..]),
        };
        Self::new(text, format!("{sign}\\frac{{{latex}}}{{{}}}", below.latex))
    }
}

struct Monomial {
    powers: Vec<usize>,
    coefficient: Rational,
}

impl Monomial {
    /// In the variables that have their usual names.
    fn degree(&self, names: &[(usize, Formula)]) -> usize {
        (0..self.powers.len()).filter(|&var| given_name(var, names).is_none()).map(|var| self.powers[var]).sum()
    }

    fn without_sign(&self, names: &[(usize, Formula)]) -> Formula {
        let mut variables: Vec<usize> = (0..self.powers.len()).filter(|&var| self.powers[var] > 0).collect();
        variables.sort_by_key(|&var| given_name(var, names).is_none());
        let (size, mut factors) = (self.coefficient.clone().abs(), Vec::new());
        if size != 1 || variables.is_empty() {
            factors.push(Formula::plain(size));
        }
        for var in variables {
            let name = given_name(var, names).cloned().unwrap_or_else(|| usual_name(var));
            factors.push(match self.powers[var] {
                1 => name,
                power => Formula::new(format!("{}^{power}", name.text), format!("{}^{{{power}}}", name.latex)),
            });
        }
        let (texts, latexes): (Vec<String>, Vec<String>) = factors.into_iter().map(|f| (f.text, f.latex)).unzip();
        Formula::new(texts.join("*"), latexes.join(" "))
    }
}

fn given_name(var: usize, names: &[(usize, Formula)]) -> Option<&Formula> {
    names.iter().find(|(named, _)| *named == var).map(|(_, name)| name)
}

fn usual_name(var: usize) -> Formula {
    match "xyztsuvw".get(var..=var) {
        Some(letter) => Formula::plain(letter),
        None => Formula::new(format!("x{var}"), format!("x_{{{var}}}")),
    }
}

/// Splits a non-zero integer into `root^2 * rest`, as far as its small prime factors show.
pub(crate) fn split_square(n: &Integer) -> (Integer, Integer) {
    use rug::ops::Pow;
    let root: Integer = prime_factors(n, Some(20)).into_iter().map(|(prime, power)| prime.pow(power / 2)).product();
    let rest = n.clone() / root.clone().square();
    (root, rest)
}

/// The midpoint to so many significant digits, without trailing zeros.
pub(crate) fn digits(ball: &Ball, count: u32) -> String {
    let text = ball.decimal(count).replace('+', "");
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa }.to_owned()
        + exponent
}

/// A real number, described exactly where that is possible.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Real {
    /// The number itself, if it is rational or quadratic.
    pub exact: Option<Formula>,
    /// Its minimal polynomial, if it is known to have one and `exact` is missing or a long radical.
    pub minimal_polynomial: Option<Formula>,
    /// If there is that polynomial and no `exact`: an interval that holds the number, and no other root.
    pub interval: Option<(Rational, Rational)>,
    /// Ten significant digits.
    pub decimal: String,
    /// The nearest float, or nearly.
    pub approx: f64,
}

/// The most characters of an exact form that a reader takes in.
const LONGEST_EXACT: usize = 40;

impl Real {
    /// The exact form, unless it is too long to read.
    pub fn short_form(&self) -> Option<&Formula> {
        self.exact.as_ref().filter(|exact| exact.text.len() <= LONGEST_EXACT)
    }

    /// By its decimals, and exactly only if that takes no work.
    pub(crate) fn decimals(number: &Number) -> Self {
        let settled = |bits| {
            Some(number.ball(bits)).filter(|b| b.radius_exponent() < b.exponent() - 56 || b.radius_exponent() < -1100)
        };
        let ball = Some(refine(settled)).filter(|ball| !ball.may_be_zero());
        let decimal = ball.as_ref().map_or("0".to_owned(), |ball| digits(ball, 10));
        let exact = number.exact().map(|q| Formula::fraction(&MPoly::constant(q), &MPoly::int(1), &[]));
        Self { exact, minimal_polynomial: None, interval: None, decimal, approx: ball.map_or(0.0, |b| b.to_f64()) }
    }

    /// An algebraic number, with `name` for the variable of its minimal polynomial.
    pub(crate) fn algebraic(number: &Number, name: &Formula) -> Self {
        let minimal = number.minimal();
        let minimal = minimal.poly();
        let written = || Formula::polynomial(&MPoly::from_poly(minimal, 0), &[(0, name.clone())]);
        match minimal.degree() {
            1 => Self::decimals(&(-minimal.coefficient(0) / minimal.leading()).into()),
            2 => {
                let exact = quadratic(number, minimal);
                let minimal_polynomial = (exact.text.len() > LONGEST_EXACT).then(written);
                Self { exact: Some(exact), minimal_polynomial, ..Self::decimals(number) }
            }
            _ => {
                let interval = Some(isolating_interval(number, minimal));
                Self { minimal_polynomial: Some(written()), interval, ..Self::decimals(number) }
            }
        }
    }
}

/// A real root of an irreducible quadratic with integer coefficients, as the vertex plus a multiple of a radical.
fn quadratic(number: &Number, minimal: &Poly) -> Formula {
    let [c, b, a] = [0, 1, 2].map(|power| minimal.coefficient(power));
    let (root, radicand) = split_square((b.clone().square() - c * &a * 4u32).numer());
    let vertex: Rational = -b / &a / 2u32;
    let side = number.compare_distinct(&vertex.clone().into()) as i32;
    let sum = MPoly::constant(&vertex) + MPoly::var(0).scaled(&(Rational::from(root) / a * side / 2u32));
    Formula::fraction(&sum, &MPoly::int(1), &[(0, Formula::root(&radicand))])
}

/// The number is a simple root, so the polynomial is monotone on a narrow enough enclosure.
fn isolating_interval(number: &Number, minimal: &Poly) -> (Rational, Rational) {
    let slope = minimal.derivative();
    refine(|bits| {
        let ball = number.ball(bits);
        (!slope.at(&ball).may_be_zero()).then(|| ball.ends())
    })
}

impl std::fmt::Display for Real {
    /// The exact form, or else the decimals.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.exact.as_ref().map_or(&self.decimal, |exact| &exact.text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::roots::real_roots;

    #[test]
    fn a_named_variable_comes_first_and_has_no_degree() {
        let (x, y) = (MPoly::var(0), MPoly::var(1));
        let f = x.pow(2) * MPoly::int(-3) + &x * y.pow(5) - MPoly::int(1);
        let written = Formula::polynomial(&f, &[(1, Formula::plain("a"))]);
        assert_eq!(written, Formula::new("-3*x^2 + a^5*x - 1", "-3 x^{2} + a^{5} x - 1"));
        assert_eq!(Formula::polynomial(&(MPoly::int(1) - x), &[]).text, "1 - x");
    }

    #[test]
    fn each_root_of_a_quadratic_gets_its_own_radical() {
        let roots = real_roots(&Poly::small(&[-7, -2, 1]));
        let written: Vec<String> =
            roots.iter().map(|root| Real::algebraic(root, &Formula::plain("x")).to_string()).collect();
        assert_eq!(written, ["1 - 2*sqrt(2)", "2*sqrt(2) + 1"]);
    }
}
