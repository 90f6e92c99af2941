//! Plane curves given by an equation, in any position and without a shear, after Berberich,
//! Emeliyanenko, Kobel and Sagraloff (2013).

pub mod analysis;
pub mod connect;
mod germ;

use std::sync::Arc;

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::roots::real_roots;
use crate::flint::{MPoly, Poly};
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Local, Point, Site, Sweep};
use analysis::Analysis;

/// The sweep of a non-zero polynomial in x and y, with columns also at the roots of `extra`.
pub fn sweep(equation: &MPoly, extra: &[Poly]) -> Sweep {
    let Analysis { f, lines, samples, strands } = Analysis::new(equation, extra);
    let whole = Arc::new(equation.clone());
    let points =
        |x: &Rational, ys: Vec<Number>| -> Vec<Point> { ys.into_iter().map(|y| vec![x.clone().into(), y]).collect() };
    let strips =
        sweep::strips(&samples, samples.iter().zip(strands).map(|(x, ys)| points(x, ys)).collect(), |k, side| {
            lines[k].links[side].clone()
        });
    let column = |line: analysis::Line| {
        let line = Arc::new(line);
        let site = |(level, (y, _)): (usize, &(Number, usize))| {
            let (own, whole) = (line.clone(), whole.clone());
            let describe =
                move || Local { germ: Some(germ::classify(&whole.radical(), &own, level)), parameters: None };
            let singular = (line.is_covered || line.singular[level]).then(|| Arc::new(describe) as _);
            Site { at: vec![line.fibre.x.clone(), y.clone()], level, singular }
        };
        let x = &line.fibre.x;
        Column {
            edges: [x.clone(), x.clone()],
            sites: line.fibre.roots.iter().enumerate().map(site).collect(),
            is_covered: line.is_covered,
        }
    };
    let trace = Arc::new(move |_, x: &Rational| points(x, real_roots(&f.fibre(x))));
    Sweep {
        frame: Frame::identity(2),
        columns: lines.into_iter().map(column).collect(),
        strips,
        trace,
        notes: Vec::new(),
    }
}
