//! Which of the core's variables stands for what, and putting one for another.

use std::ops::Range;

use curvetop_core::{Condition, Result, Term, Var};

use crate::language::names::{RESERVED, unaliased};

pub const AXES: [Var; 3] = [Var::X, Var::Y, Var::Z];
/// For letters that are not reserved, until it is known which axis each is.
pub const SPARE: Range<u8> = 8..15;
/// The parameter of a family.
pub const PARAMETER: Var = Var::new(15);

/// A name, and the variable that it stands for in one equation or system.
#[derive(Clone)]
pub struct Letter {
    pub name: String,
    pub var: Var,
}

pub fn reserved() -> impl Iterator<Item = Letter> {
    RESERVED.iter().zip(0..).map(|(name, index)| Letter { name: (*name).to_owned(), var: Var::new(index) })
}

/// The variable of a reserved name, or of its alias.
pub fn named(name: &str) -> Option<Var> {
    RESERVED.iter().position(|own| *own == unaliased(name)).map(|index| Var::new(index as u8))
}

pub fn term(var: Var) -> Term {
    Term::variable(var).expect("one of the first sixteen")
}

#[derive(Clone, Copy)]
pub struct Move {
    pub from: Var,
    pub to: Var,
}

/// With all the moves made at once, so that two axes can change places.
pub fn moved(term: &Term, moves: &[Move]) -> Result<Term> {
    term.renamed(&moves.iter().map(|own| (own.from, own.to)).collect::<Vec<_>>())
}

pub fn moved_conditions(conditions: &[Condition], moves: &[Move]) -> Result<Vec<Condition>> {
    let mut all = Vec::new();
    for condition in conditions {
        let term = moved(condition.term(), moves)?;
        all.push(match (condition.is_equation(), condition.is_strict()) {
            (true, _) => Condition::zero(term),
            (false, true) => Condition::positive(term),
            (false, false) => Condition::non_negative(term),
        });
    }
    Ok(all)
}
