//! Invariants of the knot or link that a smooth space curve forms.

mod diagram;
mod foam;
mod layout;
mod packing;
mod project;

use rug::Integer;

use crate::algebra::polynomials::T;
use crate::computation::error::{Result, attempt, undefined};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::notation::formula::Formula;
use crate::picture::Picture;
use crate::topology::Topology;
use diagram::Diagram;

/// The Alexander polynomials of the prime knots up to seven crossings, up to the middle term.
const TABLE: [(&str, &[i64]); 15] = [
    ("0_1", &[1]),
    ("3_1", &[1, -1]),
    ("4_1", &[1, -3]),
    ("5_1", &[1, -1, 1]),
    ("5_2", &[2, -3]),
    ("6_1", &[2, -5]),
    ("6_2", &[1, -3, 3]),
    ("6_3", &[1, -3, 5]),
    ("7_1", &[1, -1, 1, -1]),
    ("7_2", &[3, -5]),
    ("7_3", &[2, -3, 3]),
    ("7_4", &[4, -7]),
    ("7_5", &[2, -4, 5]),
    ("7_6", &[1, -5, 7]),
    ("7_7", &[1, -5, 9]),
];

/// From how many directions a diagram is taken and simplified.
const DIRECTIONS: usize = 9;

fn name_in_table(alexander: &Poly) -> Option<&'static str> {
    let palindrome = |half: &[i64]| half.iter().chain(half.iter().rev().skip(1)).copied().collect::<Vec<_>>();
    TABLE.iter().find(|(_, half)| Poly::small(&palindrome(half)) == *alexander).map(|&(name, _)| name)
}

/// A simplified diagram of a knot or link, and its invariants.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Knot {
    /// The number of components.
    pub components: usize,
    /// Whether two ends were joined through infinity.
    pub is_closed_at_infinity: bool,
    /// For each crossing, its four edges anticlockwise from the incoming under-strand, numbered
    /// from 1. Components without a crossing do not appear.
    pub pd_code: Vec<[usize; 4]>,
    /// The sum of the signs of the crossings.
    pub writhe: i64,
    /// Two components, counted from 0, and their linking number, whose sign depends on directions
    /// that are chosen arbitrarily.
    pub linking_numbers: Vec<(usize, usize, i64)>,
    /// The Alexander polynomial in one variable, with a positive constant term.
    pub alexander: Formula,
    /// Its absolute value at -1.
    pub determinant: Integer,
    /// The knot in Rolfsen's table, up to seven crossings, with the same invariants; `0_1` is the
    /// unknot. A match does not prove that the knots are the same.
    pub matches: Option<&'static str>,
    diagram: Diagram,
}

impl Topology {
    /// The knot or link of a smooth space curve. Two ends are joined through infinity.
    pub fn knot(&self) -> Result<Knot> {
        self.require_knot()?;
        progress::begin("simplifying the diagram", 0);
        let loops = project::loops(&self.graph);
        let diagrams = project::diagrams(&loops).take(DIRECTIONS).map(Diagram::simplified);
        let diagram =
            attempt(|| Ok(diagrams.min_by_key(Diagram::crossings).expect("a search refuses before it runs out")))?;
        let alexander = diagram.alexander();
        let pairs = (0..loops.len()).flat_map(|a| (a + 1..loops.len()).map(move |b| (a, b)));
        Ok(Knot {
            components: loops.len(),
            is_closed_at_infinity: self.summary().ends > 0,
            pd_code: diagram.pd_code().into_iter().map(|edges| edges.map(|edge| edge + 1)).collect(),
            writhe: diagram.signs.iter().sum(),
            linking_numbers: pairs.map(|(a, b)| (a, b, diagram.linking(a, b))).collect(),
            determinant: alexander.value(&(-1).into()).numer().clone().abs(),
            matches: if loops.len() == 1 { name_in_table(&alexander) } else { None },
            alexander: Formula::polynomial(&MPoly::from_poly(&alexander, T), &[]),
            diagram,
        })
    }

    /// An error unless the graph is disjoint cycles in space, and at most one path between two ends.
    fn require_knot(&self) -> Result<()> {
        let (summary, around) = (self.summary(), self.graph.neighbours());
        if self.dimension() != 3 {
            return undefined("a knot needs a space curve, and this curve is plane");
        }
        if summary.components == 0 {
            return undefined("this curve has no real points, so it is not a knot");
        }
        if let Some(vertex) = self.first_sharp_vertex()? {
            return undefined(format!(
                "a knot needs a smooth curve, and this one is singular near {:?}",
                vertex.approx
            ));
        }
        if self.vertices().iter().zip(&around).any(|(v, around)| !v.at_infinity && around.len() != 2) {
            return undefined("a knot needs a closed curve, and this arc has loose ends");
        }
        if summary.ends > 2 {
            return undefined(format!(
                "this curve has {} branches to infinity, and only two can be joined in one way",
                summary.ends
            ));
        }
        self.require_ends_on_box()
    }
}

impl Knot {
    /// A drawing of the diagram that [`Self::pd_code`] describes.
    pub fn picture(&self) -> Picture {
        Picture::of_diagram(layout::strands(&self.diagram), self.pd_code.len())
    }
}
