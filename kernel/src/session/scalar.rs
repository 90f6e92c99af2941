//! Formulas: rational functions, with one square root, the functions of one angle, and π.
//!
//! Each of the three is one more variable. All the sines and cosines in a formula are rational in
//! the tangent of half of one angle.

use curvetop_core::{Bound, Expr, Formula, Rational, Var};

use super::limits::{Fault, Size};

const ROOT: Var = Var::new(8);
const TANGENT: Var = Var::new(9);
const PI: Var = Var::new(10);
/// The parameter of a family.
pub const PARAMETER: Var = Var::new(11);

type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone)]
pub struct Scalar {
    expr: Expr,
    /// The square of [`ROOT`], if that occurs or limits t.
    radicand: Option<Expr>,
    /// [`TANGENT`] is the tangent of this times t, if it occurs.
    rate: Option<Rational>,
}

/// The formulas of a parametrization, rational in t and s.
pub struct Parametrized {
    pub coordinates: Vec<Expr>,
    /// The square of s.
    pub radicand: Option<Expr>,
    /// If given, t stands for the tangent of this times the user's t.
    pub rate: Option<Rational>,
}

impl From<Expr> for Scalar {
    fn from(expr: Expr) -> Self {
        Self { expr, radicand: None, rate: None }
    }
}

impl Scalar {
    pub fn pi() -> Self {
        Expr::from(PI).into()
    }

    pub fn to_rational(&self) -> Option<Rational> {
        self.expr.to_rational()
    }

    pub fn has(&self, var: Var) -> bool {
        self.expr.degree_in(var) > 0
            || self.radicand.as_ref().is_some_and(|radicand| radicand.degree_in(var) > 0)
            || (var == Var::T && self.rate.is_some())
    }

    /// The rational function, if it is one.
    pub fn algebraic(&self) -> Result<&Expr> {
        match self.radicand.as_ref().filter(|_| self.expr.degree_in(ROOT) > 0) {
            _ if self.rate.is_some() => {
                Err("sin and cos are not algebraic; they can be used only in param and polar".into())
            }
            _ if self.has(PI) => Err("pi is not algebraic; it can be used only in angles and ranges".into()),
            Some(radicand) if radicand.to_rational().is_some() => Err(
                "the coefficients of a polynomial must be rational; put the square root on one side, and square both"
                    .into(),
            ),
            Some(_) => {
                Err("a square root is not a polynomial; put it on one side and square both, or use param(t, sqrt(...))"
                    .into())
            }
            None => Ok(&self.expr),
        }
    }

    /// `a + b * var`, as `a` and `b`.
    fn affine(expr: &Expr, var: Var) -> Option<(Expr, Rational)> {
        let slope = expr.coefficient(var, 1).to_rational()?;
        Some((expr - Expr::from(var) * Expr::from(slope.clone()), slope))
    }

    pub fn to_bound(&self) -> Option<Bound> {
        let (plain, pi) = Self::affine(&self.expr, PI)?;
        Some(Bound::new(plain.to_rational()?, pi))
    }

    /// The sine and the cosine.
    pub fn sine_and_cosine(&self, name: &str) -> Result<[Self; 2]> {
        let parts = Self::affine(&self.expr, Var::T).and_then(|(rest, rate)| Some((rate, Self::affine(&rest, PI)?)));
        let Some((rate, (_, phase))) =
            parts.filter(|(_, (rest, phase))| rest.is_zero() && (phase.clone() * 2u32).is_integer())
        else {
            let angle = self.formula().text;
            return Err(format!("{name}({angle}) is not algebraic over Q: an angle must be a rational multiple of t, plus a multiple of pi/2, and stand in param or polar").into());
        };
        let (tangent, one) = (Expr::from(TANGENT) * Expr::from(rate.clone().signum()), Expr::from(1));
        let [mut sine, mut cosine] = [Expr::from(2) * &tangent, &one - tangent.pow(2)]
            .map(|top| top.divide(&(&one + tangent.pow(2))).expect("a positive denominator"));
        for _ in 0..(phase * 2u32).numer().mod_u(4) {
            (sine, cosine) = (cosine, -sine);
        }
        Ok([sine, cosine].map(|expr| Self {
            expr,
            radicand: None,
            rate: Some(rate.clone().abs() >> 1u32).filter(|rate| !rate.is_zero()),
        }))
    }

    pub fn sqrt(&self) -> Result<Self> {
        if self.radicand.is_some() {
            return Err("a square root inside another is not supported".into());
        }
        // The root of a formula that is a square keeps its two signs.
        let exact = self.expr.square_root().filter(|root| root.to_rational().is_some());
        Ok(exact.map_or_else(
            || Self { expr: ROOT.into(), radicand: Some(self.expr.clone()), rate: self.rate.clone() },
            Self::from,
        ))
    }

    /// The same value in terms of a smaller angle, of which its own is a multiple.
    fn at_rate(&self, rate: &Rational) -> Result<Self> {
        let Some(multiple) = self.rate.as_ref().map(|own| Rational::from(own / rate)).filter(|multiple| *multiple != 1)
        else {
            return Ok(self.clone());
        };
        let degree = self.expr.degree().max(self.radicand.as_ref().map_or(0, Expr::degree));
        Size { degree: multiple.to_f64() * degree as f64, terms: 1.0, bits: 0.0 }.check(false)?;
        let tangent = Expr::from(TANGENT);
        let (re, im) = (0..multiple.to_f64() as u32)
            .fold((Expr::from(1), Expr::from(0)), |(re, im), _| (&re - &im * &tangent, im + re * &tangent));
        let put = |f: &Expr| f.substitute(TANGENT, &im.divide(&re)?);
        Ok(Self {
            expr: put(&self.expr)?,
            radicand: self.radicand.as_ref().map(put).transpose()?,
            rate: Some(rate.clone()),
        })
    }

    /// The formulas in terms of one angle and one root, which the last result holds with the value 0.
    fn unified(all: &[&Self]) -> Result<(Vec<Expr>, Self)> {
        let gcd = |a: Rational, b: Rational| {
            Rational::from((a.numer().clone().gcd(b.numer()), a.denom().clone().lcm(b.denom())))
        };
        let mut common =
            Self { expr: 0.into(), radicand: None, rate: all.iter().filter_map(|own| own.rate.clone()).reduce(gcd) };
        let mut exprs = Vec::new();
        for &own in all {
            let own = common.rate.as_ref().map_or_else(|| Ok(own.clone()), |rate| own.at_rate(rate))?;
            exprs.push(match (&common.radicand, own.radicand) {
                (Some(first), Some(second)) => {
                    let ratio = second
                        .divide(first)?
                        .square_root()
                        .ok_or("only one square root is supported, and these two differ by more than a factor")?;
                    own.expr.substitute(ROOT, &(ratio * Expr::from(ROOT)))?
                }
                (_, radicand) => {
                    common.radicand = common.radicand.or(radicand);
                    own.expr
                }
            });
        }
        Ok((exprs, common))
    }

    /// `expr` in the terms of `self`, with the root to at most the first power.
    fn holding(&self, mut expr: Expr, is_sketch: bool) -> Result<Self> {
        if let Some(radicand) = self.radicand.as_ref().filter(|_| expr.degree_in(ROOT) > 1) {
            Size::of_power(radicand, (expr.degree_in(ROOT) / 2) as f64).check(is_sketch)?;
            let [top, bottom] = expr.parts().map(|part| {
                let term = |k: usize| {
                    part.coefficient(ROOT, k) * radicand.pow(k as u32 / 2) * Expr::from(ROOT).pow(k as u32 % 2)
                };
                (0..=part.degree_in(ROOT)).map(term).fold(Expr::from(0), |sum, term| sum + term)
            });
            expr = top.divide(&bottom)?;
        }
        Size::of(&expr).check(is_sketch)?;
        // A root that has been squared away still limits the parameter.
        let has_parameter = |f: &Expr| f.degree_in(Var::T) + f.degree_in(TANGENT) > 0;
        let radicand = self.radicand.clone().filter(|radicand| expr.degree_in(ROOT) > 0 || has_parameter(radicand));
        let rate = self
            .rate
            .clone()
            .filter(|_| [Some(&expr), radicand.as_ref()].into_iter().flatten().any(|f| f.degree_in(TANGENT) > 0));
        Ok(Self { expr, radicand, rate })
    }

    /// `operator` is one of `+ * /`.
    pub fn combine(&self, operator: char, other: &Self, is_sketch: bool) -> Result<Self> {
        let (exprs, common) = Self::unified(&[self, other])?;
        let (a, b) = (&exprs[0], if operator == '/' { &Expr::from(1).divide(&exprs[1])? } else { &exprs[1] });
        if operator != '+' {
            Size::of_product(a, b).check(is_sketch)?;
        } else if a.term_count() * b.term_count() > 100_000 {
            [(a, b), (b, a)].iter().try_for_each(|(f, g)| Size::of_product(f, &g.parts()[1]).check(is_sketch))?;
        }
        common.holding(if operator == '+' { a + b } else { a * b }, is_sketch)
    }

    pub fn negated(&self) -> Self {
        Self { expr: -&self.expr, radicand: self.radicand.clone(), rate: self.rate.clone() }
    }

    pub fn power(&self, exponent: &Self, is_sketch: bool) -> Result<Self> {
        let exponent = exponent.to_rational().ok_or("an exponent that is not a rational number is not algebraic")?;
        if *exponent.denom() > 2 {
            return Err(
                "this power is not a polynomial; put it on one side, and raise both to the power that undoes it".into(),
            );
        }
        let base = if exponent.is_integer() { self.clone() } else { self.sqrt()? };
        let count = exponent.numer().clone().abs();
        Size::of_power(&base.expr, count.to_f64().min(1e300)).check(is_sketch)?;
        // Only 0, 1 and -1 get here with a huge exponent, and for them its parity is enough.
        let power = base.holding(base.expr.pow(count.to_u32().unwrap_or(2 + count.mod_u(2))), is_sketch)?;
        if exponent.is_negative() { Self::from(Expr::from(1)).combine('/', &power, is_sketch) } else { Ok(power) }
    }

    pub fn parametrized(coordinates: &[&Self]) -> Result<Parametrized> {
        if coordinates.iter().any(|f| f.has(PI)) {
            return Err("pi is not algebraic; it can be used only in angles and ranges".into());
        }
        if coordinates.iter().any(|f| f.has(Var::S)) {
            return Err("param takes formulas in t; for t and s, use hyperelliptic(s^2 = p, X, Y)".into());
        }
        let (exprs, Self { radicand, rate, .. }) = Self::unified(coordinates)?;
        if rate.is_some() && exprs.iter().chain(&radicand).any(|f| f.degree_in(Var::T) > 0) {
            return Err("t occurs both inside and outside sin or cos, so this curve is not algebraic".into());
        }
        let rename = |f: &Expr| {
            [(TANGENT, Var::T), (ROOT, Var::S)].iter().try_fold(f.clone(), |f, &(from, to)| {
                if f.degree_in(from) > 0 { f.substitute(from, &to.into()) } else { Ok(f) }
            })
        };
        Ok(Parametrized {
            coordinates: exprs.iter().map(rename).collect::<curvetop_core::Result<_>>()?,
            radicand: radicand.as_ref().map(rename).transpose()?,
            rate,
        })
    }

    pub fn formula(&self) -> Formula {
        let mut names = vec![(PI, Formula::new("pi", "\\pi")), (PARAMETER, Formula::new("a", "a"))];
        if let Some(angle) = self.rate.as_ref().map(|rate| (Expr::from(Var::T) * Expr::from(rate.clone())).formula(&[]))
        {
            names.push((
                TANGENT,
                Formula::new(format!("tan({})", angle.text), format!("\\tan\\left({}\\right)", angle.latex)),
            ));
        }
        if let Some(inside) = self.radicand.as_ref().map(|radicand| radicand.formula(&names)) {
            names.push((ROOT, Formula::new(format!("sqrt({})", inside.text), format!("\\sqrt{{{}}}", inside.latex))));
        }
        self.expr.formula(&names)
    }
}
