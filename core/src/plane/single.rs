//! The sweep of one equation.

use std::sync::Arc;

use super::analysis::{self, Analysis, Projection};
use super::{germ, root};
use crate::algebra::fibre::simple_roots_over;
use crate::algebra::lazy::Lazy;
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Local, Point, Site, Sweep};

/// The sweep of a non-zero polynomial in x and y.
pub fn sweep(equation: &MPoly, field: &RealField) -> Sweep {
    let Analysis { f, lines, samples, strands } = Analysis::new(Projection::new(equation, field, &[]));
    let (own, own_field) = (equation.clone(), field.clone());
    let whole = Arc::new(Lazy::new(move || own_field.radical(&own)));
    let points = |x: &Number, ys: Vec<Number>| -> Vec<Point> { ys.into_iter().map(|y| vec![x.clone(), y]).collect() };
    let over_samples = samples.iter().zip(strands).map(|(x, ys)| points(&x.clone().into(), ys)).collect();
    let own = f.clone();
    let trace = Arc::new(move |_, x: &Number| points(x, simple_roots_over(&own, x)));
    let strips = sweep::strips(&samples, over_samples, |k, side| lines[k].links[side].clone(), trace);
    let column = |line: analysis::Line| {
        let line = Arc::new(line);
        let site = |(level, (y, _)): (usize, &(Number, usize))| {
            let (own, whole, field) = (line.clone(), whole.clone(), field.clone());
            let describe =
                move || Local { germ: Some(germ::classify(whole.get(), &field, &own, level)), ..Local::default() };
            let singular = (line.is_covered || line.singular[level]).then(|| Arc::new(describe) as _);
            Site::new(vec![line.fibre.x.clone(), y.clone()], level, singular)
        };
        let x = &line.fibre.x;
        Column {
            edges: [x.clone(), x.clone()],
            sites: line.fibre.roots.iter().enumerate().map(site).collect(),
            is_covered: line.is_covered,
        }
    };
    let mut sweep = Sweep::new(Frame::identity(2), lines.into_iter().map(column).collect(), strips);
    root::follow(&f, &mut sweep);
    Sweep { shadows: vec![equation.clone().into()], ..sweep }
}
