//! The plane region in which a system holds.
//!
//! The carrier is every curve on which a sign may change. Its sweep cuts the plane into cells: sites,
//! strands, and the faces between them. Each is tested once, and two that pass are connected if one
//! lies on the boundary of the other.

mod components;

use std::sync::Arc;

use rug::Rational;

use super::zeros::Zeros;
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::MPoly;
use crate::plane;
use crate::sweep::frame::Frame;
use crate::sweep::{Link, Local, Point, Shading, Strip, Sweep};
use crate::term::system::System;
use components::{Components, components};

pub struct Cells {
    system: Arc<System>,
    field: RealField,
    /// The distinct factors of all the norms.
    factors: Vec<MPoly>,
    sweep: Sweep,
    /// Whether the system holds on each face and strand.
    shading: Shading,
    /// The same for each site of each column.
    sites: Vec<Vec<bool>>,
}

/// Tests points, knowing which factors vanish there.
struct Tester<'a> {
    system: &'a System,
    frame: &'a Frame,
    field: &'a RealField,
    /// In the frame.
    factors: Vec<Terms>,
    /// For each clause, the factors of its norm.
    norms: Vec<Vec<usize>>,
}

impl Tester<'_> {
    fn holds(&self, at: &Point, vanishing: &[usize]) -> bool {
        let is_on_norm = |clause: usize| self.norms[clause].iter().any(|factor| vanishing.contains(factor));
        self.system.holds(&self.frame.numbers(at), is_on_norm, false)
    }

    /// The factor that vanishes at a point of the carrier, if enclosures rule out all the others.
    fn only_factor(&self, at: &Point) -> Vec<usize> {
        let point = self.field.values_at(at);
        let mut possible: Vec<usize> = (0..self.factors.len()).collect();
        for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
            if possible.len() > 1 {
                possible.retain(|&factor| self.factors[factor].enclose(&point, bits).may_be_zero());
            }
        }
        if possible.len() == 1 { possible } else { Vec::new() }
    }

    fn faces(&self, strip: &Strip) -> Vec<bool> {
        let ys: Vec<Number> = strip.strands.iter().map(|strand| strand.at[1].clone()).collect();
        let holds = |y: Rational| self.holds(&vec![strip.x.clone().into(), y.into()], &[]);
        samples_around(&separate(&ys)).into_iter().map(holds).collect()
    }

    /// `known` has the factors that are known to vanish on each strand.
    fn sites(&self, sweep: &Sweep, column: usize, known: &[Vec<Vec<usize>>]) -> Vec<bool> {
        let mut answers = Vec::new();
        for (index, site) in sweep.columns[column].sites.iter().enumerate() {
            let mut vanishing: Vec<usize> =
                sweep.arms_at(column, index).flat_map(|arm| &known[arm.strip][arm.strand]).copied().collect();
            if vanishing.is_empty() {
                vanishing = self.only_factor(&site.at);
            }
            answers.push(self.holds(&site.at, &vanishing));
        }
        answers
    }
}

/// The sweep of the product of some factors, in a frame without vertical lines and asymptotes. There every
/// strand ends in a site. Also returns the factors in that frame.
fn sweep_without_asymptotes(factors: &[MPoly], field: &RealField) -> (Sweep, Vec<MPoly>) {
    Frame::sequence(2).first(|frame| {
        let framed: Vec<MPoly> = factors.iter().map(|f| frame.express(f)).collect();
        let is_fit = framed.iter().all(|f| f.leading_in(Y).is_number());
        is_fit.then(|| (Sweep { frame, ..plane::sweep_of_product(&framed, field) }, framed))
    })
}

impl Cells {
    pub fn new(system: Arc<System>) -> Self {
        let (field, mut factors, mut norms) = (system.field(), Vec::new(), Vec::new());
        for clause in &system.clauses {
            let norm = clause.factors(Some(&field));
            factors.extend(norm.iter().filter(|f| !factors.contains(*f)).cloned().collect::<Vec<_>>());
            norms.push((0..factors.len()).filter(|&index| norm.contains(&factors[index])).collect());
        }
        let (sweep, framed) = sweep_without_asymptotes(&factors, &field);
        let framed = framed.iter().map(Terms::new).collect();
        let tester = Tester { system: &system, frame: &sweep.frame, field: &field, factors: framed, norms };
        let known: Vec<Vec<Vec<usize>>> = progress::map("finding the boundaries", &sweep.strips, |strip| {
            strip.strands.iter().map(|strand| tester.only_factor(&strand.at)).collect()
        });
        let indices: Vec<usize> = (0..sweep.strips.len()).collect();
        let faces = progress::map("testing the faces", &sweep.strips, |strip| tester.faces(strip));
        let strands = progress::map("testing the strands", &indices, |&k| {
            sweep.strips[k]
                .strands
                .iter()
                .zip(&known[k])
                .map(|(strand, known)| tester.holds(&strand.at, known))
                .collect()
        });
        let sites =
            progress::map("testing the points", &indices[..sweep.columns.len()], |&k| tester.sites(&sweep, k, &known));
        Self { shading: Shading { faces, strands }, sites, system, field, factors, sweep }
    }

    pub fn has_area(&self) -> bool {
        self.shading.faces.iter().flatten().any(|&holds| holds)
    }

    /// The same set as a part of a curve, if it has no area.
    pub fn to_curve(&self) -> Zeros {
        let carrier = self.field.radical(&self.field.product(self.factors.iter().cloned()));
        Zeros { field: self.field.clone(), ..Zeros::whole(vec![carrier]) }.narrowed(&self.system)
    }

    pub fn components(&self) -> Components {
        components(&self.sweep, &self.shading, &self.sites)
    }

    /// The sweep of the boundary, with the shading.
    pub fn boundary(self) -> Sweep {
        let kept: Vec<Vec<bool>> = (0..self.sweep.strips.len()).map(|strip| self.boundary_strands(strip)).collect();
        let (mut sweep, mut kept_sites) = (self.sweep.clone(), self.sites.clone());
        for (k, column) in sweep.columns.iter_mut().enumerate() {
            for (index, site) in column.sites.iter_mut().enumerate() {
                let (holds, around) = (self.sites[k][index], self.surroundings(k, index, &kept));
                // A dot where the point counts and nothing near it says so; a hollow one the other way round.
                site.is_missing = !holds && matches!(around, Around::HeldEdge | Around::Inside);
                site.singular = (holds && around != Around::HeldEdge).then(|| Arc::new(Local::default) as _);
                kept_sites[k][index] = around != if holds { Around::Inside } else { Around::Outside };
            }
        }
        Sweep { shading: Some(self.shading_of(&kept)), ..sweep.keeping(kept, &kept_sites) }
    }

    /// For each strand of a strip, whether it differs from a face beside it.
    fn boundary_strands(&self, strip: usize) -> Vec<bool> {
        let (faces, strands) = (&self.shading.faces[strip], &self.shading.strands[strip]);
        (0..strands.len()).map(|i| faces[i] != strands[i] || faces[i + 1] != strands[i]).collect()
    }

    /// `kept` are the strands of the boundary.
    fn surroundings(&self, column: usize, site: usize, kept: &[Vec<bool>]) -> Around {
        let edges = || self.sweep.arms_at(column, site).filter(|arm| kept[arm.strip][arm.strand]);
        if edges().any(|arm| self.shading.strands[arm.strip][arm.strand]) {
            return Around::HeldEdge;
        }
        if edges().next().is_some() {
            return Around::OpenEdges;
        }
        let strands = self.sweep.strips[column].strands.iter();
        let below = strands.filter(|strand| site_of(strand.links[Side::Right]) < site).count();
        if self.shading.faces[column][below] { Around::Inside } else { Around::Outside }
    }

    /// The shading once only the `kept` strands are left.
    fn shading_of(&self, kept: &[Vec<bool>]) -> Shading {
        let Shading { faces, strands } = &self.shading;
        let mut shading = Shading { faces: Vec::new(), strands: Vec::new() };
        for (k, kept) in kept.iter().enumerate() {
            let indices = || (0..kept.len()).filter(|&i| kept[i]);
            shading.faces.push([faces[k][0]].into_iter().chain(indices().map(|i| faces[k][i + 1])).collect());
            shading.strands.push(indices().map(|i| strands[k][i]).collect());
        }
        shading
    }
}

/// What is near a site.
#[derive(Clone, Copy, PartialEq)]
enum Around {
    /// An edge that belongs to the region ends in it.
    HeldEdge,
    /// Edges end in it, and none of them belongs to the region.
    OpenEdges,
    Inside,
    Outside,
}

fn site_of(link: Link) -> usize {
    let Link::Site(site) = link else { unreachable!("the frame has no asymptotes") };
    site
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::X;
    use crate::notation::expr::Expr;
    use crate::term::Term;
    use crate::term::system::Condition;

    fn cells(condition: fn(Term) -> Condition, f: MPoly) -> Cells {
        Cells::new(Arc::new(System::new(&[condition(Term::new(Expr::polynomial(f)).unwrap())]).unwrap()))
    }

    fn norm() -> MPoly {
        MPoly::var(X).pow(2) + MPoly::var(Y).pow(2)
    }

    #[test]
    fn two_quadrants_are_connected_only_if_the_origin_counts() {
        let count = |condition| cells(condition, MPoly::var(X) * MPoly::var(Y)).components().all;
        assert_eq!([count(Condition::positive), count(Condition::non_negative)], [2, 1]);
    }

    #[test]
    fn a_ring_parts_a_bounded_component_from_an_unbounded_one() {
        let count = cells(Condition::positive, (norm() - MPoly::int(1)) * (norm() - MPoly::int(4))).components();
        assert_eq!([count.all, count.bounded], [2, 1]);
    }

    #[test]
    fn a_puncture_is_on_the_boundary_and_is_drawn_hollow() {
        let boundary = cells(Condition::positive, norm()).boundary();
        assert!(matches!(&boundary.columns[0].sites[..], [site] if site.is_missing));
    }
}
