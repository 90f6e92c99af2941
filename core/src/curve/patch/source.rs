//! The parameters of a bounded cut: their sweep, with just the cells that are in the ranges and satisfy the
//! inequalities.

use std::sync::Arc;

use super::cells;
use super::chart::Chart;
use super::surface_map::SurfaceMap;
use crate::algebra::polynomials::X;
use crate::computation::progress;
use crate::flint::MPoly;
use crate::part::cusp::is_cusp;
use crate::sweep::frame::Frame;
use crate::sweep::{Arm, Describe, Local, Point, Shape, Site, Strand, Sweep};
use crate::term::system::{System, Wanted};
use crate::term::tower::Tower;

/// The equation and the inequalities, pulled back to the parameters.
pub struct Problem<'a> {
    chart: &'a Chart,
    /// The square-free equation in space.
    surface: MPoly,
    f: MPoly,
    signs: Vec<Sign>,
}

/// An inequality on the parameters.
struct Sign {
    f: MPoly,
    wanted: Wanted,
}

impl<'a> Problem<'a> {
    /// `None` if there is no curve of parameters.
    pub fn new(chart: &'a Chart, system: &System) -> Option<Self> {
        let field = &chart.map.field;
        let (mut surface, mut signs) = (MPoly::int(1), Vec::new());
        for clause in &system.clauses {
            let g = field.lift(&clause.polynomial.exact, &clause.tower.field);
            if clause.wanted == Wanted::Zero {
                surface = field.radical(&g);
                continue;
            }
            // An even power of the denominator changes no sign.
            let evened = chart.map.pull_back(&g) * chart.map.denominator().pow(g.degree_in_unknowns() % 2);
            signs.push(Sign { f: field.reduce(evened), wanted: clause.wanted });
        }
        let f = chart.map.preimage_of(&surface);
        (!f.is_number()).then_some(Self { chart, surface, f, signs })
    }

    /// `None` if the frame does not suit.
    pub fn sweep(&self, frame: &Frame) -> Option<Sweep> {
        let field = &self.chart.map.field;
        let mut guards = self.chart.guards();
        guards.extend(self.signs.iter().map(|sign| sign.f.clone()));
        let sweep = cells::sweep(&self.f, &guards, field, frame)?;
        Selection { problem: self, frame, tower: Tower::over(field) }.kept(sweep)
    }
}

/// The test of a problem, on points in a frame.
struct Selection<'a> {
    problem: &'a Problem<'a>,
    frame: &'a Frame,
    tower: Tower,
}

impl Selection<'_> {
    fn satisfies(&self, sign: &Sign, at: &Point) -> bool {
        sign.wanted.admits(self.tower.sign(&self.frame.express(&sign.f).into(), at))
    }

    fn holds(&self, at: &Point) -> bool {
        let Problem { chart, signs, .. } = self.problem;
        chart.admits(&self.frame.numbers(at)) && signs.iter().all(|sign| self.satisfies(sign, at))
    }

    /// The closure of the cells that pass. `None` if the frame does not show whether a point is a cusp.
    fn kept(&self, mut sweep: Sweep) -> Option<Sweep> {
        let strands: Vec<Vec<bool>> = progress::map("testing the strands", &sweep.strips, |strip| {
            strip.strands.iter().map(|strand| self.holds(&strand.at)).collect()
        });
        let mut sites = vec![Vec::new(); sweep.columns.len()];
        for (column, stays) in sites.iter_mut().enumerate() {
            for index in 0..sweep.columns[column].sites.len() {
                let site = &sweep.columns[column].sites[index];
                let arms: Vec<Arm> =
                    sweep.arms_at(column, index).filter(|arm| strands[arm.strip][arm.strand]).collect();
                stays.push(!arms.is_empty() || self.holds(&site.at));
                sweep.columns[column].sites[index] = self.judged(&sweep, site, &arms)?;
            }
        }
        Some(sweep.keeping(strands, &sites))
    }

    /// What a site is when only these arms are left. `None` likewise.
    fn judged(&self, sweep: &Sweep, site: &Site, arms: &[Arm]) -> Option<Site> {
        let mut strict = self.problem.signs.iter().filter(|sign| sign.wanted != Wanted::NonNegative);
        let is_missing = !arms.is_empty() && strict.any(|sign| !self.satisfies(sign, &site.at));
        let singular = match *arms {
            [a, b] if site.singular.is_some() && is_cusp(sweep, &self.tower.field, &site.at, [a, b])? => {
                Some(marked(Some(Shape::Cusp)))
            }
            [_] | [_, _] => None,
            _ if arms.len() % 2 == 1 => Some(marked(Some(Shape::Junction))),
            _ => Some(marked(None)),
        };
        Some(Site { is_missing, singular, ..site.clone() })
    }
}

pub fn marked(shape: Option<Shape>) -> Describe {
    Arc::new(move || Local { shape, ..Local::default() })
}

/// The parameters of the cut.
pub struct Source {
    /// Of just these. A site is singular if its image is to be marked.
    pub sweep: Sweep,
    /// In the frame of the sweep.
    pub f: MPoly,
    pub map: Arc<SurfaceMap>,
    /// The square-free equation in space.
    pub surface: MPoly,
}

impl Source {
    /// `None` if the parameters are unbounded or reach a pole.
    pub fn new(problem: &Problem, sweep: Sweep) -> Option<Self> {
        let is_unbounded = sweep.strips.iter().flat_map(|strip| &strip.strands).any(Strand::is_unbounded);
        let (f, map) = (sweep.frame.express(&problem.f), problem.chart.map.on_frame(&sweep.frame));
        if is_unbounded || !sweep.sites().all(|(_, _, site)| map.is_defined(&site.at)) {
            return None;
        }
        Some(Self { sweep: divided(sweep, &f, &[f.derivative(X)], &map), f, map, surface: problem.surface.clone() })
    }
}

/// With a column wherever one of the guards may vanish on a strand.
pub fn divided(sweep: Sweep, f: &MPoly, guards: &[MPoly], map: &SurfaceMap) -> Sweep {
    let mut xs = progress::map("finding the folds", guards, |guard| cells::meeting_xs(f, guard, &map.field)).concat();
    xs.retain(|x| sweep.column_at(x).is_err_and(|strip| !sweep.strips[strip].strands.is_empty()));
    sweep.split(&xs).0
}
