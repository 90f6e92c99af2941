//! Chains of strands along which nothing happens.

use std::sync::Arc;

use super::{Link, Strand, Sweep, column_beside};
use crate::algebra::side::Side;

/// The sample of a strip, or a column. They are numbered alternately: strip 0, column 0, strip 1, ...
#[derive(Clone, Copy)]
pub enum Line {
    Strip(usize),
    Column(usize),
}

impl Line {
    pub fn numbered(number: usize) -> Self {
        if number.is_multiple_of(2) { Self::Strip(number / 2) } else { Self::Column(number / 2) }
    }

    pub fn number(self) -> usize {
        match self {
            Self::Strip(strip) => 2 * strip,
            Self::Column(column) => 2 * column + 1,
        }
    }
}

/// Strands of consecutive strips, joined at sites that they just pass.
pub struct Run {
    /// The strip of its first strand.
    pub first: usize,
    /// The index of each in its strip.
    pub strands: Vec<usize>,
}

impl Run {
    /// The strip at one of its ends.
    pub fn strip(&self, side: Side) -> usize {
        match side {
            Side::Left => self.first,
            Side::Right => self.first + self.strands.len() - 1,
        }
    }

    pub fn strand<'a>(&self, sweep: &'a Sweep, strip: usize) -> &'a Strand {
        &sweep.strips[strip].strands[self.strands[strip - self.first]]
    }

    pub fn link(&self, sweep: &Sweep, side: Side) -> Link {
        self.strand(sweep, self.strip(side)).links[side]
    }

    /// The numbers of the first and the last [`Line`] on which it has a point.
    pub fn end_lines(&self, sweep: &Sweep) -> [usize; 2] {
        Side::BOTH.map(|side| {
            let strip = self.strip(side);
            match self.link(sweep, side) {
                Link::Site(_) => Line::Column(column_beside(strip, side)).number(),
                Link::Off { .. } | Link::Out => Line::Strip(strip).number(),
            }
        })
    }

    /// The index of its strand or site on a line from the first of those to the last.
    pub fn index_on(&self, sweep: &Sweep, line: usize) -> usize {
        let link = match Line::numbered(line) {
            Line::Strip(strip) => return self.strands[strip - self.first],
            Line::Column(column) if column < self.first => self.strand(sweep, self.first).links[Side::Left],
            Line::Column(column) => self.strand(sweep, column).links[Side::Right],
        };
        link.site().expect("the run has a point on this line")
    }
}

/// All the runs of a sweep, in the order of their first strands.
pub struct Runs {
    pub all: Vec<Run>,
    /// For each strand or site of each [`Line`], the run that has it inside.
    pub through: Vec<Vec<Option<usize>>>,
    /// For each site of each column, how many strands reach it from the left and from the right.
    pub arms: Vec<Vec<[usize; 2]>>,
}

impl Runs {
    pub fn new(sweep: &Sweep) -> Self {
        let arms = (0..sweep.columns.len()).map(|column| count_arms(sweep, column)).collect();
        let mut runs = Self { all: Vec::new(), through: Vec::new(), arms };
        for k in 0..sweep.strips.len() {
            runs.add_strip(sweep, k);
        }
        runs
    }

    /// Adds strip `k`, and the column on its left.
    fn add_strip(&mut self, sweep: &Sweep, k: usize) {
        let entering = if k == 0 { Vec::new() } else { self.entering(sweep, k - 1) };
        let (mut of_sites, mut of_strands) = (vec![None; entering.len()], Vec::new());
        for (index, strand) in sweep.strips[k].strands.iter().enumerate() {
            if let Link::Site(site) = strand.links[Side::Left]
                && let Some(run) = entering[site]
                && self.is_plain(sweep, k - 1, site)
                && continues(sweep, self.all[run].strand(sweep, k - 1), strand)
            {
                self.all[run].strands.push(index);
                of_sites[site] = Some(run);
                of_strands.push(Some(run));
            } else {
                of_strands.push(Some(self.all.len()));
                self.all.push(Run { first: k, strands: vec![index] });
            }
        }
        if k > 0 {
            self.through.push(of_sites);
        }
        self.through.push(of_strands);
    }

    /// For each site of a column, a run that reaches it from the left.
    fn entering(&self, sweep: &Sweep, column: usize) -> Vec<Option<usize>> {
        let mut entering = vec![None; sweep.columns[column].sites.len()];
        for (link, &run) in sweep.links_into(column, Side::Left).zip(&self.through[Line::Strip(column).number()]) {
            if let Link::Site(site) = link {
                entering[site] = run;
            }
        }
        entering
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
    for side in Side::BOTH {
        for site in sweep.links_into(column, side).filter_map(Link::site) {
            arms[site][side] += 1;
        }
    }
    arms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::real_field::RealField;
    use crate::plane;

    #[test]
    fn a_run_passes_the_columns_of_other_strands() {
        // A line below a circle: strips 0, 1 and 2 are lines 0, 2 and 4, and the folds are on lines 1 and 3.
        let [x, y] = xy();
        let sweep = plane::sweep(&((x.pow(2) + y.pow(2) - int(1)) * (y + int(2))), &RealField::default());
        let runs = Runs::new(&sweep);
        assert_eq!(runs.all.iter().map(|run| run.end_lines(&sweep)).collect::<Vec<_>>(), [[0, 4], [1, 3], [1, 3]]);
        assert_eq!(runs.through[1], [Some(0), None]);
        assert_eq!([1, 2, 3].map(|line| runs.all[2].index_on(&sweep, line)), [1, 2, 1]);
    }
}
