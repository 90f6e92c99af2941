//! Curves from parametrizations with roots, absolute values, irrational numbers and angles.

use rug::Rational;

use super::Curve;
use super::double_cover::{Mapped, components};
use super::parametrized::{check_count, image, on_line};
use crate::algebra::polynomials::{S, T, Z};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::side::Side;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::part::cover::{Cover, Extent};
use crate::part::range::{Bound, Range};
use crate::part::standing::Standings;
use crate::part::{Part, Standing, path};
use crate::term::Term;
use crate::term::bundle::Bundle;
use crate::term::symbols::{Atom, FIRST_ATOM};
use crate::term::system::{Condition, Wanted};
use crate::term::tower::{Kind, Tower};

/// The most square roots whose signs are chosen one by one.
const MOST_SIGNS: usize = 4;

/// Coordinates, and then formulas that must have `signs`, with t for the parameter or its tangent.
struct Tracing {
    bundle: Bundle,
    signs: Vec<Wanted>,
    extent: Extent,
    /// If t stands for the tangent of an angle.
    rate: Option<Rational>,
    /// Whether a square root takes both signs.
    has_both_signs: bool,
}

impl Curve {
    /// The curve of `param(...)`: the closure of the image of two or three formulas in t, in which each
    /// square root takes both signs. With a range, it is what real parameters in that give.
    ///
    /// Without one it is the whole algebraic curve if the formulas have no other root of a function of t
    /// than one square root, and otherwise what real parameters give.
    pub fn parametrized(coordinates: &[Term], range: Option<[Bound; 2]>) -> Result<Self> {
        attempt(|| {
            let (mut bundle, rate) = in_one_parameter(coordinates, &[])?;
            bundle = bundle.with_related_roots_merged()?;
            if range.is_none() && bundle.symbols.atoms.len() > 1 {
                bundle = bundle.pruned_of_domain();
            }
            let extent = match range {
                Some(bounds) => Extent::Range(Range::new(bounds, rate.clone())?),
                None => Extent::Whole(rate.clone().map(Range::full_turn)),
            };
            Tracing { bundle, signs: Vec::new(), extent, rate, has_both_signs: true }.curve(coordinates)
        })
    }

    /// The closure of the points that real values of t give, and no others. The inequalities are each in
    /// t, or in the coordinates.
    pub fn traced(coordinates: &[Term], conditions: &[Condition]) -> Result<Self> {
        let (on_t, on_point): (Vec<Condition>, Vec<Condition>) =
            conditions.iter().cloned().partition(|condition| condition.term.has(Var::T));
        if on_t.iter().any(Condition::is_equation) {
            return undefined("a condition on the parameter must be an inequality");
        }
        let has_angle = coordinates.iter().chain(on_t.iter().map(Condition::term)).any(Term::has_angle);
        let (ends, others) = Ends::of(on_t, has_angle);
        let curve = attempt(|| {
            let (bundle, rate) = in_one_parameter(coordinates, &others)?;
            let signs = others.iter().map(|condition| condition.wanted).collect();
            Tracing { bundle, signs, extent: ends.extent(rate.clone())?, rate, has_both_signs: false }
                .curve(coordinates)
        })?;
        let is_rounded = curve.is_rounded || others.iter().any(|condition| condition.term.is_rounded());
        curve.rounded(is_rounded).such_that(&on_point)
    }

    /// The points whose radius s, of either sign, and angle t satisfy `equation = 0`. It must be of degree
    /// 1 or 2 in the radius, or hold just one power of it.
    pub fn polar(equation: &Term, conditions: &[Condition]) -> Result<Self> {
        equation.require_only(&[T, S], "a polar equation")?;
        let radii = radii(equation)?;
        let angle = Term::variable(Var::T)?;
        let curve =
            |radius: &Term| Self::traced(&[radius.times(&angle.cos()?)?, radius.times(&angle.sin()?)?], conditions);
        Self::union(&radii.iter().map(curve).collect::<Result<Vec<_>>>()?)
    }

    /// [`Self::hyperelliptic`] for formulas with irrational numbers, over a range of t if one is given.
    pub fn mapped(equation: &Term, coordinates: &[Term], range: Option<[Bound; 2]>) -> Result<Self> {
        let all: Vec<&Term> = coordinates.iter().chain([equation]).collect();
        if all.iter().any(|term| term.has_angle()) {
            return undefined("sin and cos of t belong in param, not in a hyperelliptic curve");
        }
        equation.require_only(&[T, S], "the equation of a hyperelliptic curve")?;
        coordinates.iter().try_for_each(|f| f.require_only(&[T, S], "the map of a hyperelliptic curve"))?;
        let curve = attempt(|| {
            let (tower, mut exprs) = Tower::resolve(&Term::bundle(&all)?)?;
            if !tower.roots.is_empty() {
                return undefined("s is the only root that a hyperelliptic curve may have; param takes others");
            }
            Self::on_double_cover(&exprs.remove(coordinates.len()), &exprs, &tower.field)
        })?;
        let curve = curve.rounded(all.iter().any(|term| term.is_rounded()));
        match range {
            Some([from, to]) => curve.arc(from, to),
            None => Ok(curve),
        }
    }
}

/// The real solutions in s of a polar equation.
fn radii(equation: &Term) -> Result<Vec<Term>> {
    match equation.coefficients(Var::S).as_deref() {
        Some([_]) => undefined("a polar equation needs the radius"),
        Some([c, between @ .., a]) if between.iter().all(Term::is_zero) => {
            let power = between.len() as u32 + 1;
            let radius = c.negated().divide(a)?.root(power)?;
            Ok(if power.is_multiple_of(2) { vec![radius.clone(), radius.negated()] } else { vec![radius] })
        }
        Some([c, b, a]) => {
            let root = b.times(b)?.minus(&a.times(c)?.times(&4.into())?)?.sqrt()?;
            let radius = |root: Term| root.minus(b)?.divide(&a.times(&2.into())?);
            Ok(vec![radius(root.negated())?, radius(root)?])
        }
        _ => Err(Error::Refused(
            "a polar equation must be at most quadratic in the radius, or hold just one power of it".to_owned(),
        )),
    }
}

/// The formulas with t put for the tangent of an angle, and that angle's rate.
fn in_one_parameter(coordinates: &[Term], conditions: &[Condition]) -> Result<(Bundle, Option<Rational>)> {
    check_count(coordinates.len(), "a parametrization")?;
    coordinates.iter().try_for_each(|f| f.require_only(&[T], "a parametrization"))?;
    conditions.iter().try_for_each(|condition| condition.term.require_only(&[T], "a condition on the parameter"))?;
    let all: Vec<&Term> = coordinates.iter().chain(conditions.iter().map(Condition::term)).collect();
    let (bundle, [rate, ..]) = Term::bundle(&all)?.in_tangents()?;
    Ok((bundle, rate))
}

/// The bounds that conditions put on the parameter: the lower, and the upper.
#[derive(Default)]
struct Ends {
    both: [Option<End>; 2],
}

struct End {
    side: Side,
    bound: Bound,
    is_open: bool,
}

impl End {
    /// `None` unless the condition is linear in t.
    fn of(condition: &Condition) -> Option<Self> {
        let (rest, slope) = condition.term.affine(T)?;
        if slope.is_zero() {
            return None;
        }
        let side = if slope.is_negative() { Side::Right } else { Side::Left };
        let bound = rest.divide(&(-slope).into()).ok()?.to_bound()?;
        Some(Self { side, bound, is_open: condition.is_strict() })
    }
}

impl Ends {
    /// Also returns the conditions that are not such bounds.
    fn of(conditions: Vec<Condition>, has_angle: bool) -> (Self, Vec<Condition>) {
        let (mut ends, mut others) = (Self::default(), Vec::new());
        for condition in &conditions {
            match End::of(condition) {
                Some(end @ End { side, .. }) if ends.both[side].is_none() => ends.both[side] = Some(end),
                _ => others.push(condition.clone()),
            }
        }
        // One bound does not limit what an angle reaches, and is otherwise a condition like any.
        if ends.both.iter().any(Option::is_none) {
            return (Self::default(), if has_angle { others } else { conditions });
        }
        (ends, others)
    }

    fn extent(self, rate: Option<Rational>) -> Result<Extent> {
        let [Some(from), Some(to)] = self.both else { return Ok(every_real(rate)) };
        let mut range = Range::new([from.bound, to.bound], rate)?;
        range.is_open = [from.is_open, to.is_open];
        Ok(Extent::Range(range))
    }
}

/// An angle also reaches the infinite value of its tangent.
fn every_real(rate: Option<Rational>) -> Extent {
    rate.map_or(Extent::Real, |rate| Extent::Turn(Range::full_turn(rate)))
}

impl Tracing {
    fn curve(&self, coordinates: &[Term]) -> Result<Curve> {
        if coordinates.iter().all(Term::is_constant) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let mut parts = match self.over_rationals() {
            Some((radicand, exprs)) => {
                self.with_square_root(&radicand, &exprs, &RealField::default(), Standing::Typed)?
            }
            None => self.with_each_sign_of_numbers()?,
        };
        if parts.is_empty() {
            let nowhere = [MPoly::int(1), MPoly::var(Z)][..coordinates.len() - 1].to_vec();
            parts.push(Part::whole(nowhere));
        }
        Ok(Curve::new(coordinates.len(), parts).rounded(coordinates.iter().any(Term::is_rounded)))
    }

    /// If one square root with both signs is all that is irrational, its radicand, and the formulas
    /// with s for it. That root may be of a number, even a negative one.
    fn over_rationals(&self) -> Option<(Expr, Vec<Expr>)> {
        let [Atom::Root { radicand, index: 2 }] = &self.bundle.symbols.atoms[..] else { return None };
        let exprs: Vec<Expr> = self.bundle.exprs.iter().map(|expr| expr.renamed(&[(FIRST_ATOM, S)])).collect();
        let is_rational = exprs.iter().chain([radicand]).flat_map(Expr::all_variables).all(|var| var == T || var == S);
        (self.has_both_signs && is_rational).then(|| (radicand.clone(), exprs))
    }

    /// The variables of those square roots that take both signs.
    fn square_roots(&self, bundle: &Bundle, is_wanted: impl Fn(&Expr) -> bool) -> Result<Vec<usize>> {
        let is_chosen =
            |atom: &Atom| self.has_both_signs && atom.is_square_root() && atom.argument().is_some_and(&is_wanted);
        let found: Vec<usize> =
            (FIRST_ATOM..).zip(&bundle.symbols.atoms).filter(|(_, atom)| is_chosen(atom)).map(|(var, _)| var).collect();
        if found.len() > MOST_SIGNS {
            return Err(Error::Refused(format!(
                "in param each square root takes both signs, and this has more of them than the limit of {MOST_SIGNS}; \
                x = ..., y = ... takes only the non-negative ones"
            )));
        }
        Ok(found)
    }

    /// The parts for every choice of signs of the square roots of numbers.
    fn with_each_sign_of_numbers(&self) -> Result<Vec<Part>> {
        let constants = self.square_roots(&self.bundle, |argument| self.bundle.symbols.is_constant(argument))?;
        let choices = sign_choices(&self.bundle, &constants)?;
        let mut parts = self.parts(&choices[0], Standing::Typed)?;
        for bundle in &choices[1..] {
            match self.parts(bundle, Standing::NegativeRoot) {
                // Other signs may put a negative number under a root, or zero in a denominator.
                Err(Error::Undefined(_)) => (),
                found => parts.extend(found?),
            }
        }
        Ok(parts)
    }

    /// For one such choice: images of the line or of a Weierstrass curve if that will do, and else paths.
    fn parts(&self, bundle: &Bundle, standing: Standing) -> Result<Vec<Part>> {
        let (tower, exprs) = Tower::resolve(bundle)?;
        // Where a denominator holds the root, the formulas may be undefined for one sign alone.
        let treats_signs_alike = |var: usize| self.has_both_signs || !exprs.iter().any(|f| divides_by(f, var));
        match &tower.roots[..] {
            _ if !self.signs.is_empty() => self.paths(bundle, standing),
            [] => {
                let Mapped { map, mut domain } = on_line(&exprs, &tower.field);
                domain.holes = self.holes(&exprs, &tower.field);
                Ok(vec![image(&map, &[Cover::new(domain).reaching(&self.extent, Standings::both(standing))])?])
            }
            [root] if root.kind == Kind::Root(2) && treats_signs_alike(root.var) => {
                let exprs: Vec<Expr> = exprs.iter().map(|expr| renamed_over_field(expr, root.var)).collect();
                self.with_square_root(&root.argument, &exprs, &tower.field, standing)
            }
            _ => self.paths(bundle, standing),
        }
    }

    /// What real parameters give, for every choice of signs of the square roots of functions.
    fn paths(&self, bundle: &Bundle, standing: Standing) -> Result<Vec<Part>> {
        let extent =
            if let Extent::Whole(_) = self.extent { every_real(self.rate.clone()) } else { self.extent.clone() };
        let functions = self.square_roots(bundle, |argument| !bundle.symbols.is_constant(argument))?;
        let mut parts = Vec::new();
        for (choice, bundle) in sign_choices(bundle, &functions)?.iter().enumerate() {
            let standing = if choice == 0 { standing } else { Standing::NegativeRoot };
            let zeros = path::parts(bundle, &self.signs, extent.range().cloned(), standing)?;
            parts.extend(zeros.into_iter().map(Part::Zeros));
        }
        Ok(parts)
    }

    /// For formulas in t and the square root s.
    fn with_square_root(
        &self,
        radicand: &Expr,
        exprs: &[Expr],
        field: &RealField,
        standing: Standing,
    ) -> Result<Vec<Part>> {
        let numerator = MPoly::var(S).pow(2) * &radicand.denominator - &radicand.numerator;
        let equation = Expr { numerator, factors: Vec::new(), ..radicand.clone() };
        let negative_root = if self.has_both_signs { Standing::NegativeRoot } else { Standing::Out };
        let standings = Standings { plain: standing, negative_root };
        let holes = self.holes(&[exprs, std::slice::from_ref(radicand)].concat(), field);
        let mut parts = Vec::new();
        for Mapped { map, mut domain } in components(&equation, exprs, field)? {
            domain.holes = holes.clone();
            parts.push(image(&map, &[Cover::new(domain).reaching(&self.extent, standings)])?);
        }
        Ok(parts)
    }

    /// The parameters that are left out although the map has a value there.
    fn holes(&self, exprs: &[Expr], field: &RealField) -> RealPoly {
        let divisors = exprs.iter().flat_map(|expr| &expr.divisors).filter(|_| !self.has_both_signs);
        RealPoly::from_mpoly(&field.product(divisors.cloned()), T, field)
    }
}

fn divides_by(expr: &Expr, var: usize) -> bool {
    expr.divisors.iter().chain([&expr.denominator]).any(|f| f.degree(var) > 0)
}

/// With s for a root. Unlike [`Expr::renamed`], this takes no gcd over Q.
fn renamed_over_field(expr: &Expr, root: usize) -> Expr {
    let renamed = |f: &MPoly| f.renamed(&[(root, S)]);
    Expr {
        numerator: renamed(&expr.numerator),
        denominator: renamed(&expr.denominator),
        divisors: expr.divisors.iter().map(renamed).collect(),
        factors: Vec::new(),
    }
}

/// The bundle as it is, and then with every other choice of signs for these roots.
fn sign_choices(bundle: &Bundle, roots: &[usize]) -> Result<Vec<Bundle>> {
    let mut choices = vec![bundle.clone()];
    for &var in roots {
        let flipped =
            choices.iter().map(|choice| choice.substituted(var, &-Expr::from(Var(var)))).collect::<Result<Vec<_>>>()?;
        choices.extend(flipped);
    }
    Ok(choices)
}
