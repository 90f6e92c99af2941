//! The critical lines of a plane curve, the points on them, and which of those are singular.

use std::sync::Arc;

use rug::Rational;

use super::connect;
use super::projection::Projection;
use crate::algebra::fibre::Fibre;
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::Lazy;
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::RootClass;
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::sweep::{Link, strip_beside};

pub struct Analysis {
    /// The square-free equation without its vertical lines.
    pub f: Arc<RealBivariate>,
    pub lines: Vec<Line>,
    /// A rational x before, between and after the lines, and the roots over each.
    pub samples: Vec<Rational>,
    pub strands: Vec<Vec<Number>>,
}

pub struct Line {
    pub fibre: Fibre,
    /// The factor of the resultant that has this x as a root, and its multiplicity.
    pub factor: Annihilator,
    pub multiplicity: usize,
    /// Whether the degree in y drops here, so that there may be a vertical asymptote.
    pub degree_drops: bool,
    /// Whether the line itself belongs to the curve.
    pub is_covered: bool,
    /// For each root, whether `f` is singular there.
    pub singular: Vec<bool>,
    /// Where the strands on the left go, and those on the right.
    pub links: [Vec<Link>; 2],
}

/// The parts of an equation.
struct Equation {
    f: Arc<RealBivariate>,
    dx: Arc<RealBivariate>,
    dy: RealBivariate,
    vertical: RealPoly,
}

/// The gcds of the equation with its derivatives, over the roots of one factor of the resultant.
struct Gcds<'a> {
    class: &'a RootClass,
    with_dy: GcdTable,
    with_dx: Lazy<GcdTable>,
}

struct CriticalValue<'a> {
    x: &'a Number,
    gcds: &'a Gcds<'a>,
}

/// A strip, by its sample and the number of roots over that.
struct Beside<'a> {
    sample: &'a Rational,
    strands: usize,
}

impl Analysis {
    pub fn new(Projection { f, vertical, critical }: Projection) -> Self {
        let equation = Equation { dx: Arc::new(f.dx()), dy: f.dy(), f: Arc::new(f), vertical };
        let gcds = progress::map("counting multiple roots", &critical, |class| equation.gcds(class));
        let values = ascending_values(&gcds);
        let samples = samples_around(&separate(&values.iter().map(|value| value.x.clone()).collect::<Vec<_>>()));
        let strands = progress::map("sampling the strips", &samples, |x| equation.f.fibre(x).simple_roots());
        let beside = |strip: usize| Beside { sample: &samples[strip], strands: strands[strip].len() };
        let indices: Vec<usize> = (0..values.len()).collect();
        let lines = progress::map("analysing the critical lines", &indices, |&k| {
            equation.line(&values[k], Side::BOTH.map(|side| beside(strip_beside(k, side))))
        });
        Self { f: equation.f, lines, samples, strands }
    }
}

fn ascending_values<'a>(all: &'a [Gcds]) -> Vec<CriticalValue<'a>> {
    let mut values = Vec::new();
    for gcds in all {
        values.extend(gcds.class.roots.iter().map(|x| CriticalValue { x, gcds }));
    }
    // The sort would find the first enclosures too, but on one core.
    progress::map("refining the critical values", &values, |value| drop(value.x.ball(64)));
    values.sort_by(|a, b| a.x.compare_distinct(b.x));
    values
}

impl Equation {
    fn gcds<'a>(&self, class: &'a RootClass) -> Gcds<'a> {
        let (factor, f, dx) = (class.annihilator.clone(), self.f.clone(), self.dx.clone());
        Gcds {
            class,
            with_dy: GcdTable::on_resultant(&class.annihilator, class.multiplicity, &self.f, &self.dy),
            with_dx: Lazy::new(move || GcdTable::new(&factor, &f, &dx, 0)),
        }
    }

    fn line(&self, &CriticalValue { x, gcds }: &CriticalValue, strips: [Beside; 2]) -> Line {
        let fibre = Fibre::new(&self.f, &gcds.with_dy, x);
        let degree_drops = fibre.distinct.degree + fibre.repeated.degree < self.f.degree();
        let links = strips.map(|strip| {
            let counted = if degree_drops { None } else { connect::by_counting(&fibre, strip.strands) };
            counted.unwrap_or_else(|| connect::by_fences(&self.f, &fibre, strip.sample))
        });
        let mut line = Line {
            fibre,
            factor: gcds.class.annihilator.clone(),
            multiplicity: gcds.class.multiplicity,
            degree_drops,
            is_covered: self.vertical.vanishes_at(x),
            singular: Vec::new(),
            links,
        };
        line.singular = (0..line.fibre.roots.len()).map(|root| self.is_singular(&line, root, gcds)).collect();
        line
    }

    fn is_singular(&self, line: &Line, root: usize, gcds: &Gcds) -> bool {
        let (fibre, multiplicity) = (&line.fibre, line.fibre.roots[root].multiplicity);
        if multiplicity == 1 || line.milnor_sum() == Some(0) {
            return false;
        }
        // If no other root is multiple, the Milnor number that is not zero is that of this point.
        if !line.degree_drops && multiplicity == fibre.repeated.degree + 1 {
            return true;
        }
        let half_branches = line.links.iter().flatten().filter(|&&link| link == Link::Site(root)).count();
        if half_branches != 2 {
            return true;
        }
        !fibre.is_plainly_off(&self.dx, root) && fibre.is_on(gcds.with_dx.get(), root)
    }
}

impl Line {
    /// The sum of the Milnor numbers of the points of `f` on the line, complex ones too. By Teissier's lemma, it
    /// is the multiplicity of x in the resultant less the degree of the gcd. `None` if the degree in y drops.
    pub fn milnor_sum(&self) -> Option<usize> {
        (!self.degree_drops).then(|| self.multiplicity - self.fibre.repeated.degree)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::real_field::RealField;
    use crate::flint::MPoly;

    fn line_at_zero(equation: &MPoly) -> Line {
        let lines = Analysis::new(Projection::new(equation, &RealField::default(), &[])).lines;
        lines.into_iter().find(|line| line.fibre.x.is_zero()).unwrap()
    }

    #[test]
    fn teissiers_lemma_gives_the_milnor_numbers() {
        let [x, y] = xy();
        for (equation, milnor) in [(y.pow(3) - &x, 0), (y.pow(2) - x.pow(3), 2), (y.pow(3) - x.pow(4), 6)] {
            let line = line_at_zero(&equation);
            assert_eq!((line.milnor_sum(), line.singular), (Some(milnor), vec![milnor > 0]));
        }
    }

    #[test]
    fn a_cusp_is_told_from_a_fold_on_the_same_line() {
        // Both are double roots with two half-branches on the right.
        let [x, y] = xy();
        let line = line_at_zero(&((y.pow(2) - x.pow(3)) * ((y - int(1)).pow(2) - x)));
        assert_eq!(line.singular, [true, false]);
    }

    #[test]
    fn an_asymptote_adds_to_the_resultant_without_a_singular_point() {
        let [x, y] = xy();
        let line = line_at_zero(&(&x * y.pow(3) + y.pow(2) - x));
        assert_eq!((line.milnor_sum(), line.singular), (None, vec![false]));
    }
}
