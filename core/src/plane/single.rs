//! The sweep of one equation.

use std::sync::Arc;

use super::analysis::{Analysis, Line};
use super::projection::Projection;
use super::{germ, root};
use crate::algebra::fibre::simple_roots_over;
use crate::algebra::lazy::Lazy;
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Describe, Local, Point, Site, Sweep};

/// The sweep of a non-zero polynomial in x and y.
pub fn sweep(equation: &MPoly, field: &RealField) -> Sweep {
    let Analysis { f, lines, samples, strands } = Analysis::new(Projection::new(equation, field, &[]));
    let over_samples = samples.iter().zip(strands).map(|(x, ys)| points(&x.clone().into(), ys)).collect();
    let traced = f.clone();
    let trace = Arc::new(move |_, x: &Number| points(x, simple_roots_over(&traced, x)));
    let strips = sweep::strips(&samples, over_samples, |k, side| lines[k].links[side].clone(), trace);
    let whole = Whole::new(equation, field);
    let columns = lines.into_iter().map(|line| column(&Arc::new(line), &whole)).collect();
    let mut sweep = Sweep::new(Frame::identity(2), columns, strips);
    root::follow(&f, &mut sweep);
    Sweep { shadows: vec![equation.clone().into()], ..sweep }
}

fn points(x: &Number, ys: Vec<Number>) -> Vec<Point> {
    ys.into_iter().map(|y| vec![x.clone(), y]).collect()
}

fn column(line: &Arc<Line>, whole: &Arc<Whole>) -> Column {
    let (x, mut sites) = (&line.fibre.x, Vec::new());
    for (level, root) in line.fibre.roots.iter().enumerate() {
        let singular = (line.is_covered || line.singular[level]).then(|| whole.describe(line, level));
        sites.push(Site::new(vec![x.clone(), root.y.clone()], level, singular));
    }
    Column { is_covered: line.is_covered, ..Column::at(x, sites) }
}

/// The square-free equation with its vertical lines, which is wanted only to name a singular point.
struct Whole {
    equation: Lazy<MPoly>,
    field: RealField,
}

impl Whole {
    fn new(equation: &MPoly, field: &RealField) -> Arc<Self> {
        let (equation, over) = (equation.clone(), field.clone());
        Arc::new(Self { equation: Lazy::new(move || over.radical(&equation)), field: field.clone() })
    }

    fn describe(self: &Arc<Self>, line: &Arc<Line>, root: usize) -> Describe {
        let (whole, line) = (self.clone(), line.clone());
        Arc::new(move || {
            let germ = germ::classify(whole.equation.get(), &whole.field, &line, root);
            Local { germ: Some(germ), ..Local::default() }
        })
    }
}
