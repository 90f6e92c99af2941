//! The real scheme of a smooth curve, from the regions into which it cuts the projective plane.
//!
//! Each oval separates two regions, so regions and ovals form a tree. Its root is the region that is
//! outside every oval: that on both sides of the pseudoline, or else the one that is not orientable.

use crate::algebra::side::Side;
use crate::sweep::graph::{Partition, numbered};
use crate::sweep::{Link, Strand, Sweep};
use crate::topology::chart::Chart;

/// How the components of a smooth curve lie in the real projective plane.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scheme {
    /// Whether it has a pseudoline, as just the curves of odd degree do.
    pub is_one_sided: bool,
    /// For each oval, how many others enclose it, ascending.
    pub depths: Vec<usize>,
    /// In Viro's notation, such as "⟨J ⊔ 1⟨2⟩⟩", and "⟨0⟩" for no real points. Two curves are isotopic just
    /// if these are equal.
    pub viro: String,
}

impl Scheme {
    /// `None` if the curve has a real singular point.
    pub(super) fn of(chart: &Chart) -> Option<Self> {
        if chart.sweep().sites().any(|(_, _, site)| site.singular.is_some()) {
            return None;
        }
        let regions = Regions::new(chart.sweep());
        let sides = regions.beside_components(chart);
        let (pseudolines, ovals): (Vec<[usize; 2]>, Vec<[usize; 2]>) = sides.into_iter().partition(|[a, b]| a == b);
        let outside = pseudolines.first().map(|[region, _]| *region).or(regions.non_orientable);
        let outside = outside.expect("ovals leave a Möbius band");

        let mut depths = Vec::new();
        let mut terms = vec!["J".to_owned(); pseudolines.len()];
        terms.extend(Tree { ovals }.terms(outside, outside, 0, &mut depths));
        depths.sort_unstable();
        assert!(depths.len() + pseudolines.len() == chart.components.count, "every oval is in the tree");
        let viro = if terms.is_empty() { "⟨0⟩".to_owned() } else { bracketed(&terms) };
        Some(Self { is_one_sided: !pseudolines.is_empty(), depths, viro })
    }
}

fn bracketed(terms: &[String]) -> String {
    format!("⟨{}⟩", terms.join(" ⊔ "))
}

struct Tree {
    /// The two regions beside each.
    ovals: Vec<[usize; 2]>,
}

impl Tree {
    /// Viro's terms for the ovals that a region surrounds, the empty ones first. Their depths, and those of
    /// the ovals in them, are added to `depths`.
    fn terms(&self, region: usize, parent: usize, depth: usize, depths: &mut Vec<usize>) -> Vec<String> {
        let mut insides = Vec::new();
        for &[a, b] in self.ovals.iter().filter(|sides| sides.contains(&region)) {
            let other = if a == region { b } else { a };
            if other != parent {
                depths.push(depth);
                let terms = self.terms(other, region, depth + 1, depths);
                insides.push(if terms.is_empty() { String::new() } else { bracketed(&terms) });
            }
        }
        insides.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        insides.chunk_by(|a, b| a == b).map(|same| format!("{}{}", same.len(), same[0])).collect()
    }
}

/// The components of the complement of the curve.
struct Regions {
    /// For each strip, the region below each strand, and that above the last.
    of_faces: Vec<Vec<usize>>,
    non_orientable: Option<usize>,
}

impl Regions {
    /// They are found on the sphere, which has two copies of the chart. A region is not orientable just if
    /// its two copies are connected there.
    fn new(sweep: &Sweep) -> Self {
        let mut total = 0;
        let faces = numbered(sweep.strips.iter().map(|strip| strip.strands.len() + 1), &mut total);
        let mut sphere = Partition::new(2 * total);
        for (k, column) in sweep.columns.iter().enumerate() {
            for gap in 0..=column.sites.len() {
                let left = faces[k][face_at(&sweep.strips[k].strands, Side::Right, gap)];
                let right = faces[k + 1][face_at(&sweep.strips[k + 1].strands, Side::Left, gap)];
                sphere.join(left, right);
                sphere.join(left + total, right + total);
            }
        }
        for (&left, &right) in faces[0].iter().zip(faces[faces.len() - 1].iter().rev()) {
            sphere.join(left, right + total);
            sphere.join(left + total, right);
        }
        let lifts = sphere.labels();
        let region = |face: usize| lifts[face].min(lifts[face + total]);
        Self {
            of_faces: faces.iter().map(|strip| strip.iter().map(|&face| region(face)).collect()).collect(),
            non_orientable: (0..total).find(|&face| lifts[face] == lifts[face + total]).map(region),
        }
    }

    /// The two regions beside each component of a smooth curve. They are the same just for a pseudoline.
    fn beside_components(&self, chart: &Chart) -> Vec<[usize; 2]> {
        let mut sides = vec![[0; 2]; chart.components.count];
        for (components, faces) in chart.components.of_strands.iter().zip(&self.of_faces) {
            for (i, &component) in components.iter().enumerate() {
                sides[component] = [faces[i], faces[i + 1]];
            }
        }
        sides
    }
}

/// The face of a strip that meets the column on one side just above its lowest `gap` sites.
fn face_at(strands: &[Strand], side: Side, gap: usize) -> usize {
    strands.iter().filter(|strand| matches!(strand.links[side], Link::Site(site) if site < gap)).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};
    use crate::algebra::real_field::RealField;
    use crate::flint::MPoly;

    fn viro(form: MPoly) -> Option<String> {
        Scheme::of(&Chart::new(&form, &RealField::default())).map(|scheme| scheme.viro)
    }

    #[test]
    fn the_root_is_found_although_an_oval_crosses_the_line_at_infinity() {
        let [x, y, z] = xyz();
        let hyperbola = |n: i64| x.pow(2) - int(n) * (y.pow(2) + z.pow(2));
        let circle = x.pow(2) + y.pow(2) - z.pow(2);
        assert_eq!(viro(hyperbola(4) * hyperbola(9)).as_deref(), Some("⟨1⟨1⟩⟩"));
        assert_eq!(viro(hyperbola(4) * circle).as_deref(), Some("⟨2⟩"));
        assert_eq!(viro(hyperbola(4) * &x).as_deref(), Some("⟨J ⊔ 1⟩"));
        assert_eq!(viro(x * y), None);
    }
}
