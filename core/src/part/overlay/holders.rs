//! Which parts have each strand of an overlay.

use std::collections::HashSet;

use super::{Holder, Overlay, SiteId, may_be};
use crate::algebra::lazy::survivor;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::part::zeros::Probe;
use crate::part::{Image, Part, Standing};
use crate::sweep::course::Course;
use crate::sweep::{Link, Point, Strand, Strip};

impl Overlay {
    /// For each strand of each strip. `event_columns` has the column of each event of the assembly.
    pub(super) fn find_holders(&self, event_columns: &[usize]) -> Vec<Vec<Vec<Holder>>> {
        let standings = progress::map("testing the arcs", &self.assembly.arcs, |arc| {
            self.images[arc.interval.piece].standing_of_arc(arc)
        });
        let has_conjugates = self.images.iter().any(Image::has_conjugates);
        let continued = self.continued_strands();
        let strips: Vec<usize> = (0..self.sweep.strips.len()).collect();
        let mut holders = progress::map("testing the strands", &strips, |&k| {
            let mut holders = self.arcs_in(k, event_columns, &standings);
            for ((strand, holders), before) in self.sweep.strips[k].strands.iter().zip(&mut holders).zip(&continued[k])
            {
                if before.is_none() {
                    self.add_carriers(holders, &strand.at, has_conjugates);
                }
            }
            holders
        });
        for (k, continued) in continued.iter().enumerate() {
            for (strand, before) in continued.iter().enumerate() {
                if let Some(before) = *before {
                    holders[k][strand] = holders[k - 1][before].clone();
                }
            }
        }
        holders
    }

    /// For each strand of a strip, the arcs that run along it. `standings` has that of each arc.
    fn arcs_in(&self, strip: usize, event_columns: &[usize], standings: &[Standing]) -> Vec<Vec<Holder>> {
        let Strip { x, strands } = &self.sweep.strips[strip];
        let mut holders: Vec<Vec<Holder>> = vec![Vec::new(); strands.len()];
        for (index, arc) in self.assembly.arcs.iter().enumerate() {
            if arc.strips(event_columns, self.sweep.columns.len()).contains(&strip) {
                let point = arc.point(&x.clone().into());
                let strand = survivor(strands.len(), |i, bits| may_be(&strands[i].at, &point, bits));
                holders[strand].push(Holder { part: arc.interval.piece, standing: standings[index], arc: Some(index) });
            }
        }
        holders
    }

    /// Adds the other parts whose equations hold at a point inside a strand. If no arc runs along it, some
    /// such part has it, unless it may be on a conjugate of an image.
    fn add_carriers(&self, holders: &mut Vec<Holder>, at: &Point, has_conjugates: bool) {
        let is_new = |part: usize| holders.iter().all(|holder| holder.part != part);
        let parts = self.carriers.through(at, is_new, holders.is_empty() && !has_conjugates);
        holders.extend(parts.into_iter().map(|part| Holder { part, standing: self.standing_at(part, at), arc: None }));
    }

    /// For a point inside a strand of the part's carrier that no arc of the part runs along.
    fn standing_at(&self, part: usize, at: &Point) -> Standing {
        match &self.parts[part] {
            Part::Image(image) if image.is_whole() => Standing::Complex,
            Part::Image(_) => Standing::Out,
            Part::Zeros(zeros) => {
                let Some(test) = zeros.test() else { return zeros.standing };
                let probe = Probe { point: &self.sweep.frame.numbers(at), guards: &[], is_limit: false };
                if test.holds(&probe) { zeros.standing } else { Standing::Out }
            }
        }
    }

    /// For each strand, that of the last strip which it continues through a smooth site with no guard
    /// and no event. Neither a carrier nor the answer of a test changes there.
    fn continued_strands(&self) -> Vec<Vec<Option<usize>>> {
        let guards = self.guard_sites.iter().flatten().map(|guard| guard.site);
        let marked: HashSet<SiteId> = guards.chain(self.event_sites.iter().flatten().copied()).collect();
        let strips = &self.sweep.strips;
        let mut continued = vec![vec![None; strips[0].strands.len()]];
        for column in 0..self.sweep.columns.len() {
            let before = |strand: &Strand| {
                let index = strand.links[Side::Left].site()?;
                let id = SiteId { column, index };
                if self.site(id).singular.is_some() || marked.contains(&id) {
                    return None;
                }
                strips[column].strands.iter().position(|before| before.links[Side::Right] == Link::Site(index))
            };
            continued.push(strips[column + 1].strands.iter().map(before).collect());
        }
        continued
    }
}
