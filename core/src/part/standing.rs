//! How a point belongs to a curve, and the notes on what is shown beyond the set that was typed.

use crate::notation::words::counted;

/// In rising order: of several reasons for a point to belong, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Out,
    /// Only complex parameters reach it.
    Complex,
    /// It is on the offset of a whole curve. If it is isolated, only complex normals reach it.
    Offset,
    /// It is on the whole algebraic surface of a parametrization, which real u and v may not fill.
    Surface,
    /// Real parameters reach it only with the negative sign of a square root.
    NegativeRoot,
    Typed,
}

/// Of what real parameters reach, by the sign that a square root has there.
#[derive(Clone, Copy)]
pub struct Standings {
    /// With the non-negative root, or without any.
    pub plain: Standing,
    pub negative_root: Standing,
}

impl Standings {
    pub fn both(standing: Standing) -> Self {
        Self { plain: standing, negative_root: standing }
    }
}

/// The standings of everything that is shown.
#[derive(Default)]
pub struct Tally {
    pub strands: Vec<Standing>,
    pub isolated: Vec<Standing>,
    /// The points that are shown only as limits of others.
    pub missing: usize,
}

impl Tally {
    pub fn notes(&self) -> Vec<String> {
        let isolated = |standing| self.isolated.iter().filter(|&&other| other == standing).count();
        let occurs = |standing| self.strands.contains(&standing) || isolated(standing) > 0;
        let mut notes = Vec::new();
        if self.strands.contains(&Standing::Complex) {
            notes.push(format!("Real values of t trace only part of this curve. {WHOLE}"));
        }
        if let count @ 1.. = isolated(Standing::Complex) {
            notes.push(format!("Real values of t miss {}. {WHOLE}", counted(count, "isolated point")));
        }
        if let count @ 1.. = isolated(Standing::Offset) {
            notes.push(format!(
                "The offset has {} that no real normal gives. The whole algebraic curve is shown; \
                the offset of a parametrization with a range has none.",
                counted(count, "isolated point")
            ));
        }
        if occurs(Standing::Surface) {
            let note = "A parametrized surface stands for its whole algebraic surface, so real values of u and v \
                may reach only part of this curve.";
            notes.push(note.to_owned());
        }
        if occurs(Standing::NegativeRoot) {
            let note = "In param and polar a square root takes both signs, and part of this curve comes from the \
                negative one. Written as x = ..., y = ... or as r = ..., a root is never negative.";
            notes.push(note.to_owned());
        }
        if self.missing > 0 {
            notes.push(format!(
                "The formula leaves out {}, drawn hollow, to which the curve tends. The graph and its counts include such points.",
                counted(self.missing, "point")
            ));
        }
        notes
    }
}

const WHOLE: &str = "The whole algebraic curve is shown; for what real t gives, write x = ..., y = ... or add a range.";
