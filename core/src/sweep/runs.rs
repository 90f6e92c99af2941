//! Chains of strands along which nothing happens.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Link, Strand, Sweep};

/// Strands of consecutive strips, joined at sites that they just pass.
pub struct Run {
    /// The strip of its first strand.
    pub first: usize,
    /// The index of each in its strip.
    pub strands: Vec<usize>,
}

impl Run {
    /// The strip at its left end (0), or at its right (1).
    pub fn strip(&self, side: usize) -> usize {
        self.first + side * (self.strands.len() - 1)
    }

    pub fn strand<'a>(&self, sweep: &'a Sweep, strip: usize) -> &'a Strand {
        &sweep.strips[strip].strands[self.strands[strip - self.first]]
    }

    pub fn link(&self, sweep: &Sweep, side: usize) -> Link {
        self.strand(sweep, self.strip(side)).links[side]
    }

    /// The lines on which it has a point. Lines alternate: strip 0, column 0, strip 1, ...
    pub fn lines(&self, sweep: &Sweep) -> RangeInclusive<usize> {
        let has_site = |side| usize::from(matches!(self.link(sweep, side), Link::Site(_)));
        2 * self.strip(0) - has_site(0)..=2 * self.strip(1) + has_site(1)
    }

    /// The index of its strand or site on one of those lines.
    pub fn index_on(&self, sweep: &Sweep, line: usize) -> usize {
        let strip = (line / 2).max(self.first);
        if line == 2 * strip {
            return self.strands[strip - self.first];
        }
        match self.strand(sweep, strip).links[usize::from(line > 2 * strip)] {
            Link::Site(site) => site,
            _ => unreachable!("the run has a point on this line"),
        }
    }
}

/// All the runs of a sweep, in the order of their first strands.
pub struct Runs {
    pub all: Vec<Run>,
    /// For each strand or site of each line, the run that has it inside.
    pub through: Vec<Vec<Option<usize>>>,
    /// For each site of each column, how many strands reach it from the left and from the right.
    pub arms: Vec<Vec<[usize; 2]>>,
}

impl Runs {
    pub fn new(sweep: &Sweep) -> Self {
        let arms = (0..sweep.columns.len()).map(|column| count_arms(sweep, column)).collect();
        let mut runs = Self { all: Vec::new(), through: Vec::new(), arms };
        // For each site of the last column, a run that reaches it from the left.
        let mut entering: Vec<Option<usize>> = Vec::new();
        for (k, strip) in sweep.strips.iter().enumerate() {
            let (mut of_sites, mut of_strands) = (vec![None; entering.len()], Vec::new());
            for (index, strand) in strip.strands.iter().enumerate() {
                let mut run = runs.all.len();
                if let Link::Site(site) = strand.links[0]
                    && let Some(before) = entering[site]
                    && runs.is_plain(sweep, k - 1, site)
                    && continues(sweep, runs.all[before].strand(sweep, k - 1), strand)
                {
                    (run, of_sites[site]) = (before, Some(before));
                } else {
                    runs.all.push(Run { first: k, strands: Vec::new() });
                }
                runs.all[run].strands.push(index);
                of_strands.push(Some(run));
            }
            entering = vec![None; sweep.columns.get(k).map_or(0, |column| column.sites.len())];
            for (strand, &run) in strip.strands.iter().zip(&of_strands) {
                if let Link::Site(site) = strand.links[1] {
                    entering[site] = run;
                }
            }
            runs.through.extend((k > 0).then_some(of_sites).into_iter().chain([of_strands]));
        }
        runs
    }

    /// Whether a site is unmarked, alone on its level, and has one strand on each side.
    pub fn is_plain(&self, sweep: &Sweep, column: usize, index: usize) -> bool {
        let sites = &sweep.columns[column].sites;
        let shares_level = |other: usize| sites.get(other).is_some_and(|other| other.level == sites[index].level);
        self.arms[column][index] == [1, 1]
            && sites[index].singular.is_none()
            && !sites[index].is_missing
            && !sweep.columns[column].is_covered
            && !shares_level(index.wrapping_sub(1))
            && !shares_level(index + 1)
    }
}

/// A run has one parameter, if any, and on the boundary of a region it bounds the same faces all along.
fn continues(sweep: &Sweep, left: &Strand, right: &Strand) -> bool {
    sweep.shading.is_none() && (left.course.parametrized().is_none() || Arc::ptr_eq(&left.course, &right.course))
}

fn count_arms(sweep: &Sweep, column: usize) -> Vec<[usize; 2]> {
    let mut arms = vec![[0; 2]; sweep.columns[column].sites.len()];
    for (side, strip) in sweep.strips[column..column + 2].iter().enumerate() {
        for strand in &strip.strands {
            if let Link::Site(site) = strand.links[1 - side] {
                arms[site][side] += 1;
            }
        }
    }
    arms
}
