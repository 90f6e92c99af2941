//! Adding columns to a sweep, and keeping part of it.

use rug::Rational;

use super::course::Position;
use super::{Column, Link, Site, Strand, Strip, Sweep};
use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;

impl Sweep {
    /// The index of the column at `x`, or else of the strip that holds it. Columns must be exact.
    pub fn column_at(&self, x: &Number) -> Result<usize, usize> {
        self.columns.binary_search_by(|column| column.edges[0].compare(x))
    }

    /// The same curve with a column at each of `xs`, and the index of that column for each.
    pub fn split(self, xs: &[Number]) -> (Self, Vec<usize>) {
        let mut cuts: Vec<Vec<Number>> = vec![Vec::new(); self.strips.len()];
        let mut wanted: Vec<Number> = Vec::new();
        for (x, found) in xs.iter().zip(progress::map("locating the guards", xs, |x| self.column_at(x))) {
            wanted.push(match found {
                Ok(column) => self.columns[column].edges[0].clone(),
                Err(strip) => insert_sorted(&mut cuts[strip], x.clone()),
            });
        }
        let indices: Vec<usize> = (0..self.strips.len()).collect();
        let divided = progress::map("cutting at the guards", &indices, |&k| self.divided(k, &cuts[k]));
        let (mut strips, mut columns) = (Vec::new(), Vec::new());
        for (k, (own_strips, own_columns)) in divided.into_iter().enumerate() {
            strips.extend(own_strips);
            columns.extend(own_columns.into_iter().chain(self.columns.get(k).cloned()));
        }
        let index = |x: &Number| columns.iter().position(|column| column.edges[0].is(x)).expect("a column was made");
        let found = wanted.iter().map(index).collect();
        (Self { strips, columns, ..self }, found)
    }

    /// The strips and columns into which ascending `cuts` divide one strip.
    fn divided(&self, k: usize, cuts: &[Number]) -> (Vec<Strip>, Vec<Column>) {
        let whole = &self.strips[k];
        if cuts.is_empty() {
            return (vec![whole.clone()], Vec::new());
        }
        let before = self.columns[..k].last().map(|column| &column.edges[1]);
        let after = self.columns.get(k).map(|column| &column.edges[0]);
        let walls: Vec<Number> = before.into_iter().chain(cuts).chain(after).cloned().collect();
        let samples = samples_around(&separate(&walls)).into_iter().skip(usize::from(before.is_some()));

        let strip = |(j, x): (usize, Rational)| {
            let over = Number::from(x.clone());
            let strand = |(i, Strand { course, links: [left, right], .. }): (usize, &Strand)| {
                let links =
                    [if j == 0 { *left } else { Link::Site(i) }, if j == cuts.len() { *right } else { Link::Site(i) }];
                Strand { at: Position::on(course, &over), course: course.clone(), links }
            };
            Strip { strands: whole.strands.iter().enumerate().map(strand).collect(), x }
        };
        let column = |x: &Number| Column {
            edges: [x.clone(), x.clone()],
            sites: (0..)
                .zip(&whole.strands)
                .map(|(level, own)| Site::new(Position::on(&own.course, x), level, None))
                .collect(),
            is_covered: false,
        };
        (samples.take(cuts.len() + 1).enumerate().map(strip).collect(), cuts.iter().map(column).collect())
    }

    /// The sweep of the chosen strands and sites. A site at which a chosen strand ends must be chosen.
    pub fn keeping(mut self, strands: Vec<Vec<bool>>, sites: &[Vec<bool>]) -> Self {
        for (strip, kept) in self.strips.iter_mut().zip(&strands) {
            strip.strands = chosen(std::mem::take(&mut strip.strands), kept);
        }
        for (k, (column, kept)) in self.columns.iter_mut().zip(sites).enumerate() {
            column.sites = chosen(std::mem::take(&mut column.sites), kept);
            for side in 0..2 {
                for strand in &mut self.strips[k + side].strands {
                    if let Link::Site(site) = &mut strand.links[1 - side] {
                        assert!(kept[*site], "a strand ends in a point of the curve");
                        *site = kept[..*site].iter().filter(|&&stays| stays).count();
                    }
                }
            }
        }
        self
    }
}

fn chosen<T>(all: Vec<T>, kept: &[bool]) -> Vec<T> {
    all.into_iter().zip(kept).filter_map(|(item, &kept)| kept.then_some(item)).collect()
}
