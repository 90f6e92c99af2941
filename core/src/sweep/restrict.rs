//! Adding columns to a sweep, and keeping part of it.

use rug::Rational;

use super::course::Position;
use super::{Column, Link, Site, Strand, Strip, Sweep, strip_beside};
use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;

/// What one strip becomes: one more strip than columns.
struct Divided {
    strips: Vec<Strip>,
    columns: Vec<Column>,
}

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
        for (k, parts) in divided.into_iter().enumerate() {
            strips.extend(parts.strips);
            columns.extend(parts.columns);
            columns.extend(self.columns.get(k).cloned());
        }
        let index = |x: &Number| columns.iter().position(|column| column.edges[0].is(x));
        let found = wanted.iter().map(|x| index(x).expect("each x had a column, or has been cut at")).collect();
        (Self { strips, columns, ..self }, found)
    }

    /// Strip `k`, divided at ascending `cuts`.
    fn divided(&self, k: usize, cuts: &[Number]) -> Divided {
        let whole = &self.strips[k];
        if cuts.is_empty() {
            return Divided { strips: vec![whole.clone()], columns: Vec::new() };
        }
        let before = self.columns[..k].last().map(|column| &column.edges[Side::Right]);
        let after = self.columns.get(k).map(|column| &column.edges[Side::Left]);
        let walls: Vec<Number> = before.into_iter().chain(cuts).chain(after).cloned().collect();
        let samples = samples_around(&separate(&walls)).into_iter().skip(usize::from(before.is_some()));
        let mut strips: Vec<Strip> = samples.take(cuts.len() + 1).map(|x| whole.passing_strip(x)).collect();
        for (index, strand) in whole.strands.iter().enumerate() {
            strips[0].strands[index].links[Side::Left] = strand.links[Side::Left];
            strips[cuts.len()].strands[index].links[Side::Right] = strand.links[Side::Right];
        }
        Divided { strips, columns: cuts.iter().map(|x| whole.passing_column(x)).collect() }
    }

    /// The sweep of the chosen strands and sites. A site at which a chosen strand ends must be chosen.
    pub fn keeping(mut self, strands: Vec<Vec<bool>>, sites: &[Vec<bool>]) -> Self {
        for (strip, kept) in self.strips.iter_mut().zip(&strands) {
            strip.strands = chosen(std::mem::take(&mut strip.strands), kept);
        }
        for (k, (column, kept)) in self.columns.iter_mut().zip(sites).enumerate() {
            column.sites = chosen(std::mem::take(&mut column.sites), kept);
            for side in Side::BOTH {
                for strand in &mut self.strips[strip_beside(k, side)].strands {
                    if let Link::Site(site) = &mut strand.links[side.opposite()] {
                        assert!(kept[*site], "a strand ends in a point of the curve");
                        *site = kept[..*site].iter().filter(|&&stays| stays).count();
                    }
                }
            }
        }
        self
    }
}

impl Strip {
    /// The column at an x inside it, with a site for each strand.
    fn passing_column(&self, x: &Number) -> Column {
        let site = |(level, strand): (usize, &Strand)| Site::new(Position::on(&strand.course, x), level, None);
        Column::at(x, self.strands.iter().enumerate().map(site).collect())
    }

    /// The part of it around `x`, between two such columns.
    fn passing_strip(&self, x: Rational) -> Self {
        let over = Number::from(x.clone());
        let mut strands = Vec::with_capacity(self.strands.len());
        for (index, Strand { course, .. }) in self.strands.iter().enumerate() {
            let at = Position::on(course, &over);
            strands.push(Strand { at, course: course.clone(), links: [Link::Site(index); 2] });
        }
        Self { x, strands }
    }
}

fn chosen<T>(all: Vec<T>, kept: &[bool]) -> Vec<T> {
    all.into_iter().zip(kept).filter_map(|(item, &kept)| kept.then_some(item)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{integers, number, xy};
    use crate::algebra::real_field::RealField;
    use crate::plane;

    fn parabola() -> Sweep {
        let [x, y] = xy();
        plane::sweep(&(y.pow(2) - x), &RealField::default())
    }

    fn links(strip: &Strip) -> Vec<[Link; 2]> {
        strip.strands.iter().map(|strand| strand.links).collect()
    }

    #[test]
    fn equal_x_get_one_column() {
        let (sweep, columns) = parabola().split(&[4, 0, 1, 4].map(number));
        assert_eq!(columns, [2, 0, 1, 2]);
        assert_eq!(integers(&sweep.columns[2].sites[0].at), [4, -2]);
        assert_eq!(links(&sweep.strips[1]), [[Link::Site(0), Link::Site(0)], [Link::Site(0), Link::Site(1)]]);
        assert_eq!(links(&sweep.strips[3]), [[Link::Site(0), Link::Out], [Link::Site(1), Link::Out]]);
    }

    #[test]
    fn links_follow_the_sites_that_are_kept() {
        // The upper half, from x = 1 on.
        let (sweep, _) = parabola().split(&[number(1)]);
        let sweep =
            sweep.keeping(vec![vec![], vec![false, false], vec![false, true]], &[vec![false], vec![false, true]]);
        assert_eq!(links(&sweep.strips[2]), [[Link::Site(0), Link::Out]]);
        assert_eq!(integers(&sweep.columns[1].sites[0].at), [1, 1]);
    }
}
