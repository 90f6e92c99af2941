//! The plane region in which a system holds.
//!
//! The carrier is every curve on which a sign may change. Its sweep cuts the plane into cells: sites,
//! strands, and the faces between them. Each is tested once, and two that pass are connected if one
//! lies on the boundary of the other.

use std::sync::Arc;

use rug::Rational;

use super::zeros::Zeros;
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;
use crate::flint::MPoly;
use crate::plane;
use crate::sweep::frame::Frame;
use crate::sweep::graph::Partition;
use crate::sweep::{Link, Local, Point, Shading, Site, Strip, Sweep};
use crate::term::system::System;

pub struct Cells {
    system: Arc<System>,
    field: RealField,
    /// The distinct factors of all the norms.
    factors: Vec<MPoly>,
    sweep: Sweep,
    /// Whether the system holds on each cell.
    shading: Shading,
    sites: Vec<Vec<bool>>,
}

/// The connected components of a region.
pub struct Components {
    pub all: usize,
    pub bounded: usize,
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
}

impl Cells {
    pub fn new(system: Arc<System>) -> Self {
        let (field, mut factors, mut norms) = (system.field(), Vec::new(), Vec::new());
        for clause in &system.clauses {
            let own = clause.factors(Some(&field));
            factors.extend(own.iter().filter(|f| !factors.contains(*f)).cloned().collect::<Vec<_>>());
            norms.push((0..factors.len()).filter(|&index| own.contains(&factors[index])).collect());
        }
        // Without vertical lines and asymptotes, every strand ends in a site.
        let (frame, framed) = Frame::sequence(2).first(|frame| {
            let framed: Vec<MPoly> = factors.iter().map(|f| frame.express(f)).collect();
            framed.iter().all(|f| f.leading_in(Y).is_number()).then_some((frame, framed))
        });
        let sweep = Sweep { frame: frame.clone(), ..plane::sweep_of_product(&framed, &field) };

        let framed = framed.iter().map(Terms::new).collect();
        let tester = Tester { system: &system, frame: &frame, field: &field, factors: framed, norms };
        let on: Vec<Vec<Vec<usize>>> = progress::map("finding the boundaries", &sweep.strips, |strip| {
            strip.strands.iter().map(|strand| tester.only_factor(&strand.at)).collect()
        });
        let indices: Vec<usize> = (0..sweep.strips.len()).collect();
        let faces = progress::map("testing the faces", &sweep.strips, |strip| tester.faces(strip));
        let strands = progress::map("testing the strands", &indices, |&k| {
            sweep.strips[k].strands.iter().zip(&on[k]).map(|(strand, on)| tester.holds(&strand.at, on)).collect()
        });
        let sites = progress::map("testing the points", &indices[..sweep.columns.len()], |&k| {
            let holds = |(index, site): (usize, &Site)| {
                let vanishing: Vec<usize> =
                    sweep.arms_at(k, index).flat_map(|arm| on[arm.strip][arm.strand].clone()).collect();
                tester.holds(&site.at, &if vanishing.is_empty() { tester.only_factor(&site.at) } else { vanishing })
            };
            sweep.columns[k].sites.iter().enumerate().map(holds).collect()
        });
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
        let mut graph = CellGraph::default();
        let mut number = |all: &[Vec<bool>]| all.iter().map(|own| graph.add(own)).collect::<Vec<Vec<Option<usize>>>>();
        let (faces, strands, sites) = (number(&self.shading.faces), number(&self.shading.strands), number(&self.sites));
        for (faces, strands) in faces.iter().zip(&strands) {
            for (i, &strand) in strands.iter().enumerate() {
                graph.connect(strand, faces[i]);
                graph.connect(strand, faces[i + 1]);
            }
        }
        for (k, sites) in sites.iter().enumerate() {
            // The face on the left of each gap between sites. It goes on to the right of the gap.
            let mut left_of_gap = vec![None; sites.len() + 1];
            for strip in [k, k + 1] {
                let ends: Vec<usize> =
                    self.sweep.strips[strip].strands.iter().map(|own| site_of(own.links[k + 1 - strip])).collect();
                ends.iter().zip(&strands[strip]).for_each(|(&site, &strand)| graph.connect(strand, sites[site]));
                for (i, &face) in faces[strip].iter().enumerate() {
                    let (below, above) = (i.checked_sub(1).map(|i| ends[i]), ends.get(i).copied());
                    let touched = &sites[below.unwrap_or(0)..above.map_or(sites.len(), |site| site + 1)];
                    touched.iter().for_each(|&site| graph.connect(face, site));
                    for gap in &mut left_of_gap[below.map_or(0, |site| site + 1)..above.unwrap_or(sites.len()) + 1] {
                        if strip == k { *gap = face } else { graph.connect(*gap, face) }
                    }
                }
            }
        }
        let outer_strips = [0, faces.len() - 1].into_iter().flat_map(|k| faces[k].iter().chain(&strands[k]));
        let outer_faces = faces.iter().flat_map(|own| [&own[0], &own[own.len() - 1]]);
        graph.components(outer_strips.chain(outer_faces).flatten().copied())
    }

    /// The sweep of the boundary, with the shading.
    pub fn boundary(self) -> Sweep {
        let Shading { faces, strands } = &self.shading;
        let on_boundary = |k: usize| {
            (0..strands[k].len()).map(|i| faces[k][i] != strands[k][i] || faces[k][i + 1] != strands[k][i]).collect()
        };
        let kept: Vec<Vec<bool>> = (0..strands.len()).map(on_boundary).collect();
        let (mut sweep, mut kept_sites) = (self.sweep.clone(), self.sites.clone());
        for (k, index, _) in self.sweep.sites() {
            let held: Vec<bool> = self
                .sweep
                .arms_at(k, index)
                .filter(|arm| kept[arm.strip][arm.strand])
                .map(|arm| strands[arm.strip][arm.strand])
                .collect();
            let below = self.sweep.strips[k].strands.iter().filter(|own| site_of(own.links[1]) < index).count();
            let (holds, around) = (self.sites[k][index], faces[k][below]);
            let site = &mut sweep.columns[k].sites[index];
            // A dot where the point counts and nothing near it says so; a hollow one the other way round.
            site.is_missing = !holds && if held.is_empty() { around } else { held.contains(&true) };
            site.singular = (holds && !held.contains(&true)).then(|| Arc::new(Local::default) as _);
            kept_sites[k][index] = !held.is_empty() || holds != around;
        }
        let mut shading = Shading { faces: Vec::new(), strands: Vec::new() };
        for (k, kept) in kept.iter().enumerate() {
            let indices = || (0..kept.len()).filter(|&i| kept[i]);
            shading.faces.push([faces[k][0]].into_iter().chain(indices().map(|i| faces[k][i + 1])).collect());
            shading.strands.push(indices().map(|i| strands[k][i]).collect());
        }
        Sweep { shading: Some(shading), ..sweep.keeping(kept, &kept_sites) }
    }
}

fn site_of(link: Link) -> usize {
    let Link::Site(site) = link else { unreachable!("the frame has no asymptotes") };
    site
}

/// The cells that pass, by number.
#[derive(Default)]
struct CellGraph {
    count: usize,
    edges: Vec<[usize; 2]>,
}

impl CellGraph {
    fn add(&mut self, passes: &[bool]) -> Vec<Option<usize>> {
        let number = |&passes: &bool| {
            self.count += usize::from(passes);
            passes.then(|| self.count - 1)
        };
        passes.iter().map(number).collect()
    }

    fn connect(&mut self, a: Option<usize>, b: Option<usize>) {
        self.edges.extend(a.zip(b).map(<[usize; 2]>::from));
    }

    fn components(self, unbounded: impl Iterator<Item = usize>) -> Components {
        let mut sets = Partition::new(self.count);
        self.edges.iter().for_each(|&[a, b]| sets.join(a, b));
        let labels = sets.labels();
        let mut is_bounded = vec![true; labels.iter().max().map_or(0, |last| last + 1)];
        unbounded.for_each(|cell| is_bounded[labels[cell]] = false);
        Components { all: is_bounded.len(), bounded: is_bounded.iter().filter(|&&own| own).count() }
    }
}
