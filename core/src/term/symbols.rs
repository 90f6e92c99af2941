//! What is not rational in a formula. Each such thing is one more variable of a rational function.
//!
//! All the sines and cosines of a parameter are rational in the tangent of one angle, and those of
//! rational multiples of π are polynomials in one cosine.

use rug::Rational;

use super::limits::Size;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{T, THETA, U, V};
use crate::algebra::real_field::HIGHEST_DEGREE;
use crate::computation::error::{Error, Result, undefined};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real};

pub const PI: usize = THETA + 1;
/// The variables that may stand in a sine or cosine.
pub const ANGLES: [usize; 3] = [T, U, V];
/// That of t. Those of the other [`ANGLES`] follow.
pub const TANGENT: usize = THETA + 2;
pub const COSINE: usize = TANGENT + ANGLES.len();
pub const FIRST_ATOM: usize = COSINE + 1;

const MOST_ATOMS: usize = 60;

/// Its argument may hold earlier atoms.
#[derive(Clone)]
pub enum Atom {
    /// The non-negative root if the index is even, and the real one if not.
    Root {
        radicand: Expr,
        index: u32,
    },
    Abs(Expr),
    /// The tangent of half an angle, and the rational that stands for it in a curve.
    Rounded {
        angle: Formula,
        value: Rational,
    },
    /// The value of the parameter of a family.
    Value(Number),
}

impl Atom {
    pub fn argument(&self) -> Option<&Expr> {
        match self {
            Self::Root { radicand: argument, .. } | Self::Abs(argument) => Some(argument),
            Self::Rounded { .. } | Self::Value(_) => None,
        }
    }

    pub fn is_square_root(&self) -> bool {
        matches!(self, Self::Root { index: 2, .. })
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Result<Expr>) -> Result<Self> {
        Ok(match self {
            Self::Root { radicand, index } => Self::Root { radicand: change(radicand)?, index: *index },
            Self::Abs(argument) => Self::Abs(change(argument)?),
            Self::Rounded { .. } | Self::Value(_) => self.clone(),
        })
    }

    /// The least power that is rational in its argument, and that power's value.
    fn relation(&self) -> Option<(usize, Expr)> {
        match self {
            Self::Root { radicand, index } => Some((*index as usize, radicand.clone())),
            Self::Abs(argument) => Some((2, argument.pow(2))),
            Self::Rounded { .. } | Self::Value(_) => None,
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        let are_alike = |a: &Expr, b: &Expr| a == b && a.divisors == b.divisors;
        match (self, other) {
            (Self::Root { radicand: a, index: m }, Self::Root { radicand: b, index: n }) => m == n && are_alike(a, b),
            (Self::Abs(a), Self::Abs(b)) => are_alike(a, b) || are_alike(a, &-b),
            (Self::Rounded { value: a, .. }, Self::Rounded { value: b, .. }) => a == b,
            _ => false,
        }
    }
}

#[derive(Clone, Default)]
pub struct Symbols {
    /// Atom `i` is the variable `FIRST_ATOM + i`.
    pub atoms: Vec<Atom>,
    /// The variable `TANGENT + i` is the tangent of `rates[i]` times `ANGLES[i]`.
    pub rates: Box<[Option<Rational>; 3]>,
    /// [`COSINE`] is the cosine of π over this.
    pub order: Option<u32>,
}

/// Formulas with their symbols in common.
#[derive(Clone)]
pub struct Bundle {
    pub exprs: Vec<Expr>,
    pub symbols: Symbols,
}

impl Symbols {
    /// Adds an atom unless it is there, and returns its variable.
    pub fn insert(&mut self, atom: Atom) -> Result<usize> {
        let index = self.atoms.iter().position(|own| own.is_same(&atom)).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        });
        if index == MOST_ATOMS {
            return Err(Error::Refused(format!(
                "this has more roots and absolute values than the limit of {MOST_ATOMS}"
            )));
        }
        Ok(FIRST_ATOM + index)
    }

    /// The index and the rate of each angle that occurs.
    pub fn angles(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.rates.iter().enumerate().filter_map(|(index, rate)| Some((index, rate.as_ref()?)))
    }

    /// Whether a variable occurs in a formula, or in the argument of an atom that does.
    pub fn occurs(&self, expr: &Expr, is_wanted: &impl Fn(usize) -> bool) -> bool {
        self.used(&[expr]).into_iter().any(is_wanted)
    }

    /// Whether it depends on none of the user's variables.
    pub fn is_constant(&self, expr: &Expr) -> bool {
        !self.occurs(expr, &|var| var < THETA || (TANGENT..COSINE).contains(&var))
    }

    /// The variables that these formulas depend on, in value or in domain.
    fn used(&self, exprs: &[&Expr]) -> Vec<usize> {
        let mut used: Vec<usize> = exprs.iter().flat_map(|expr| expr.all_variables()).collect();
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            if used.contains(&(FIRST_ATOM + index)) {
                used.extend(atom.argument().into_iter().flat_map(Expr::all_variables));
            }
        }
        used
    }

    /// Whether an atom is undefined anywhere, so that it matters even when it has cancelled.
    fn limits_domain(&self, atom: &Atom) -> bool {
        let is_even = matches!(atom, Atom::Root { index, .. } if index.is_multiple_of(2));
        atom.argument()
            .is_some_and(|argument| !self.is_constant(argument) && (is_even || !argument.divisors.is_empty()))
    }

    /// With every atom to a power below that of its relation, and the cosine reduced.
    pub fn reduced(&self, mut expr: Expr) -> Result<Expr> {
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            let var = Var(FIRST_ATOM + index);
            if expr.degree_in(var) < 2 {
                continue;
            }
            let Some((power, value)) = atom.relation().filter(|(power, _)| expr.degree_in(var) >= *power) else {
                continue;
            };
            Size::of_power(&value, (expr.degree_in(var) / power) as f64).check()?;
            let [top, bottom] = expr.parts().map(|part| {
                let term = |k: usize| {
                    part.coefficient(var, k) * value.pow((k / power) as u32) * Expr::from(var).pow((k % power) as u32)
                };
                (0..=part.degree_in(var)).map(term).fold(Expr::from(0), |sum, term| sum + term)
            });
            expr = top.divide(&bottom)?.remembering(&expr.divisors);
        }
        if let Some(order) = self.order {
            let modulus = MPoly::from_poly(&Poly::cosine_minimal(order), COSINE);
            let [top, bottom] = [&expr.numerator, &expr.denominator].map(|f| Expr::polynomial(f % &modulus));
            expr = top.divide(&bottom)?.remembering(&expr.divisors);
        }
        Size::of(&expr).check()?;
        Ok(expr)
    }

    /// A formula, with the names that are given for the user's variables.
    pub fn formula(&self, expr: &Expr, given: &[(Var, Formula)]) -> Formula {
        let mut writer = Writer { names: given.to_vec(), angles: Vec::new(), spare: FIRST_ATOM + self.atoms.len() };
        writer.names.push((Var(PI), Formula::new("pi", "\\pi")));
        for (index, rate) in self.angles() {
            let angle = Expr::from(Var(ANGLES[index])) * Expr::from(rate.clone() * 2u32);
            writer.add_angle(TANGENT + index, &writer.write(&angle));
        }
        if let Some(order) = self.order {
            let angle = writer.write(&(Expr::from(Var(PI)) * Expr::from(Rational::from((1, order)))));
            writer.names.push((Var(COSINE), call("cos", &angle)));
        }
        for (var, atom) in (FIRST_ATOM..).zip(&self.atoms) {
            let Formula { text, latex } = atom.argument().map_or(Formula::plain(""), |argument| writer.write(argument));
            let name = match atom {
                Atom::Root { index: 2, .. } => Formula::new(format!("sqrt({text})"), format!("\\sqrt{{{latex}}}")),
                Atom::Root { index: 3, .. } => Formula::new(format!("cbrt({text})"), format!("\\sqrt[3]{{{latex}}}")),
                Atom::Root { index, .. } => {
                    Formula::new(format!("(({text})^(1/{index}))"), format!("\\sqrt[{index}]{{{latex}}}"))
                }
                Atom::Abs(_) => Formula::new(format!("abs({text})"), format!("\\left|{latex}\\right|")),
                Atom::Value(value) => Formula::plain(Real::decimals(value)),
                Atom::Rounded { angle, .. } => {
                    writer.add_angle(var, angle);
                    continue;
                }
            };
            writer.names.push((Var(var), name));
        }
        writer.write(expr)
    }
}

fn call(name: &str, argument: &Formula) -> Formula {
    Formula::new(format!("{name}({})", argument.text), format!("\\{name}\\left({}\\right)", argument.latex))
}

/// Writes the tangent of half an angle by the sine and cosine of the whole.
struct Writer {
    names: Vec<(Var, Formula)>,
    /// The variable of a tangent, which is also written for the cosine, and that for the sine.
    angles: Vec<(usize, usize)>,
    spare: usize,
}

impl Writer {
    fn add_angle(&mut self, tangent: usize, angle: &Formula) {
        let sine = self.spare + self.angles.len();
        self.angles.push((tangent, sine));
        self.names.extend([(Var(tangent), call("cos", angle)), (Var(sine), call("sin", angle))]);
    }

    /// The tangent is sin / (1 + cos), and its square is (1 - cos) / (1 + cos).
    fn write(&self, expr: &Expr) -> Formula {
        let mut parts = [expr.numerator.clone(), expr.denominator.clone()];
        for &(var, sine) in self.angles.iter().filter(|(var, _)| expr.degree_in(Var(*var)) > 0) {
            let (cosine, half) = (MPoly::var(var), expr.degree_in(Var(var)).div_ceil(2));
            parts = parts.map(|f| {
                let [even, odd] = [0, 1].map(|first| {
                    let in_square =
                        MPoly::from_coefficients(f.coefficients(var).into_iter().skip(first).step_by(2).collect(), var);
                    in_square.at_fraction(var, &(MPoly::int(1) - &cosine), &(MPoly::int(1) + &cosine), half - first)
                });
                even + odd * MPoly::var(sine)
            });
        }
        let [numerator, denominator] = parts;
        Expr { denominator, ..Expr::polynomial(numerator) }.formula(&self.names)
    }
}

/// The cosine of `k` times an angle, as a polynomial in that of the angle.
pub fn chebyshev(k: u32) -> Expr {
    let (mut before, mut last) = (Poly::x(), Poly::one());
    for _ in 0..k {
        (last, before) = (Poly::x().scaled(&2.into()) * &last - before, last);
    }
    Expr::polynomial(MPoly::from_poly(&last, COSINE))
}

/// The order itself, if the cosine of π over it is within the limit.
pub fn checked_order(order: &rug::Integer) -> Result<u32> {
    // The degree is half of Euler's function of twice the order, so over a sixth of the order.
    let is_small = |&n: &u32| n <= 8 * HIGHEST_DEGREE as u32 && Poly::cosine_minimal(n).degree() <= HIGHEST_DEGREE;
    order.to_u32().filter(is_small).ok_or_else(|| {
        Error::Refused(format!(
            "these angles need the cosine of pi/{order}, whose degree is past the limit of {HIGHEST_DEGREE}; \
            an angle in decimals is rounded instead"
        ))
    })
}

impl Bundle {
    pub fn unite<'a>(all: impl IntoIterator<Item = (&'a Expr, &'a Symbols)> + Clone) -> Result<Self> {
        let gcd = |a: Rational, b: Rational| {
            Rational::from((a.numer().clone().gcd(b.numer()), a.denom().clone().lcm(b.denom())))
        };
        let rates = [0, 1, 2].map(|i| all.clone().into_iter().filter_map(|(_, own)| own.rates[i].clone()).reduce(gcd));
        let orders = all.clone().into_iter().filter_map(|(_, own)| own.order.map(rug::Integer::from));
        let order = orders.reduce(|a, b| a.lcm(&b)).map(|order| checked_order(&order)).transpose()?;
        let mut united = Self { exprs: Vec::new(), symbols: Symbols { atoms: Vec::new(), rates: rates.into(), order } };
        for (expr, own) in all {
            let angles = united.angle_changes(own)?;
            let mut names: Vec<(usize, usize)> = Vec::new();
            let translated = |expr: &Expr, names: &[(usize, usize)], symbols: &Symbols| {
                let mut expr = expr.renamed(names);
                for (var, value) in &angles {
                    if expr.all_variables().contains(&var.0) {
                        Size::of_degree((expr.degree_in(*var) * value.degree()) as f64).check()?;
                        expr = symbols.reduced(expr.substitute(*var, value)?)?;
                    }
                }
                Ok(expr)
            };
            for (var, atom) in (FIRST_ATOM..).zip(&own.atoms) {
                let atom = atom.map(|argument| translated(argument, &names, &united.symbols))?;
                names.push((var, united.symbols.insert(atom)?));
            }
            united.exprs.push(translated(expr, &names, &united.symbols)?);
        }
        Ok(united)
    }

    /// The tangents and the cosine of `own`, in terms of those of the bundle.
    fn angle_changes(&self, own: &Symbols) -> Result<Vec<(Var, Expr)>> {
        let mut changes = Vec::new();
        for (index, own) in own.angles() {
            let Some(rate) = self.symbols.rates[index].as_ref().filter(|rate| own != *rate) else { continue };
            let multiple = Rational::from(own / rate).to_f64();
            Size::of_degree(multiple).check()?;
            let tangent = MPoly::var(TANGENT + index);
            let (re, im) = (0..multiple as u32)
                .fold((MPoly::int(1), MPoly::zero()), |(re, im), _| (&re - &im * &tangent, im + re * &tangent));
            changes.push((Var(TANGENT + index), Expr::ratio(im, &re)));
        }
        if let (Some(own), Some(order)) = (own.order, self.symbols.order)
            && own != order
        {
            let modulus = MPoly::from_poly(&Poly::cosine_minimal(order), COSINE);
            changes.push((Var(COSINE), Expr::polynomial(chebyshev(order / own).numerator % modulus)));
        }
        Ok(changes)
    }

    /// With `value` put for a variable, also inside the atoms. It may hold only earlier atoms.
    pub fn substituted(&self, var: usize, value: &Expr) -> Result<Self> {
        let put = |expr: &Expr| {
            if !expr.all_variables().contains(&var) {
                return Ok(expr.clone());
            }
            for divisor in &expr.divisors {
                Expr::from(1).divide(&Expr::polynomial(divisor.clone()).substitute(Var(var), value)?)?;
            }
            expr.substitute(Var(var), value)
        };
        let atoms = self.symbols.atoms.iter().map(|atom| atom.map(put)).collect::<Result<_>>()?;
        Ok(Self {
            exprs: self.exprs.iter().map(put).collect::<Result<_>>()?,
            symbols: Symbols { atoms, ..self.symbols.clone() },
        })
    }

    /// With each angle's own variable put for its tangent, and the rates of the [`ANGLES`].
    pub fn in_tangents(mut self) -> Result<(Self, [Option<Rational>; 3])> {
        let rates = std::mem::take(&mut *self.symbols.rates);
        for index in (0..ANGLES.len()).filter(|&index| rates[index].is_some()) {
            let var = Var(ANGLES[index]);
            let arguments = self.symbols.atoms.iter().filter_map(Atom::argument);
            if arguments.chain(&self.exprs).any(|expr| expr.degree_in(var) > 0) {
                let (parameter, figure) = if index == 0 { ("the", "curve") } else { ("a", "surface") };
                return undefined(format!(
                    "{parameter} parameter occurs both inside and outside sin or cos, so this {figure} is not algebraic"
                ));
            }
            self = self.substituted(TANGENT + index, &var.into())?;
        }
        Ok((self, rates))
    }

    /// Without the symbols that do not occur, unless they limit the domain and that is to be kept.
    pub fn pruned(self, keeps_domain: bool) -> Self {
        let Self { exprs, symbols } = self;
        let limiting =
            (FIRST_ATOM..).zip(&symbols.atoms).filter(|(_, atom)| keeps_domain && symbols.limits_domain(atom));
        let limiting: Vec<Expr> = limiting.map(|(var, _)| Var(var).into()).collect();
        let used = symbols.used(&exprs.iter().chain(&limiting).collect::<Vec<_>>());
        let kept: Vec<usize> =
            (FIRST_ATOM..FIRST_ATOM + symbols.atoms.len()).filter(|var| used.contains(var)).collect();
        let names: Vec<(usize, usize)> = kept.iter().copied().zip(FIRST_ATOM..).collect();
        let renamed = |var: &usize| symbols.atoms[var - FIRST_ATOM].map(|argument| Ok(argument.renamed(&names)));
        Self {
            exprs: exprs.iter().map(|expr| expr.renamed(&names)).collect(),
            symbols: Symbols {
                atoms: kept.iter().map(renamed).collect::<Result<_>>().expect("renaming does not fail"),
                rates: [0, 1, 2].map(|i| symbols.rates[i].clone().filter(|_| used.contains(&(TANGENT + i)))).into(),
                order: symbols.order.filter(|_| used.contains(&COSINE)),
            },
        }
    }

    /// Square roots that differ by a rational function become one. That may change their signs.
    pub fn with_related_roots_merged(mut self) -> Result<Self> {
        let mut later = 0;
        while let Some(atom) = self.symbols.atoms.get(later) {
            let ratio = |(var, earlier): (usize, &Atom)| {
                let quotient = atom.argument()?.divide(earlier.argument()?).ok()?;
                let are_square_roots = atom.is_square_root() && earlier.is_square_root();
                Some(quotient.square_root().filter(|_| are_square_roots)? * Expr::from(Var(var)))
            };
            if let Some(value) = (FIRST_ATOM..).zip(&self.symbols.atoms[..later]).find_map(ratio) {
                self = self.substituted(FIRST_ATOM + later, &value)?;
                // What is left of it is a constant that nothing uses.
                self.symbols.atoms[later] = Atom::Abs(1.into());
            }
            later += 1;
        }
        self.exprs = self.exprs.iter().map(|expr| self.symbols.reduced(expr.clone())).collect::<Result<_>>()?;
        Ok(self.pruned(true))
    }
}
