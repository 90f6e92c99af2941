//! Keeping part of a sweep.

use std::sync::Arc;

use rug::Rational;

use super::{Column, Link, Sweep};
use crate::algebra::number::Number;
use crate::progress;

impl Sweep {
    /// The sweep of a closed subset that holds each strand wholly or not at all. `contains` gets
    /// the user's coordinates.
    pub fn restricted(mut self, contains: impl Fn(&[Number]) -> bool + Sync) -> Self {
        let frame = self.frame.clone();
        let has = |at: &[Number]| contains(&frame.numbers(at));
        let kept: Vec<Vec<bool>> = progress::map("choosing the strands", &self.strips, |strip| {
            strip.strands.iter().map(|s| has(&s.at)).collect()
        });
        for (strip, kept) in self.strips.iter_mut().zip(&kept) {
            strip.strands = chosen(std::mem::take(&mut strip.strands), kept);
        }
        for k in 0..self.columns.len() {
            // A vertical line that is not in the subset meets it in sites alone.
            let Column { edges, sites, is_covered } = &self.columns[k];
            let is_covered =
                *is_covered && (0..=sites.len()).all(|y| has(&[edges[0].clone(), Rational::from(y).into()]));
            let stays: Vec<bool> = (0..sites.len()).map(|i| self.arms(k, i) != [0, 0] || has(&sites[i].at)).collect();
            for side in 0..2 {
                for strand in &mut self.strips[k + side].strands {
                    if let Link::Site(site) = &mut strand.links[1 - side] {
                        *site = stays[..*site].iter().filter(|&&stays| stays).count();
                    }
                }
            }
            let column = &mut self.columns[k];
            (column.sites, column.is_covered) = (chosen(std::mem::take(&mut column.sites), &stays), is_covered);
        }
        let trace = self.trace.clone();
        Self { trace: Arc::new(move |k, x| chosen(trace(k, x), &kept[k])), ..self }
    }
}

fn chosen<T>(all: Vec<T>, kept: &[bool]) -> Vec<T> {
    all.into_iter().zip(kept).filter_map(|(item, &kept)| kept.then_some(item)).collect()
}
