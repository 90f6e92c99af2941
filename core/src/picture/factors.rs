//! Colours for the algebraic components of a curve that is all one piece.

use super::outline::Outline;
use super::scene::PALETTE;
use crate::algebra::number::Number;
use crate::algebra::polynomials::Y;
use crate::flint::MPoly;

/// Past these sizes a curve keeps one colour, so that no picture waits for a factorization.
const MOST_LEGS: usize = 300;
const MOST_DEGREE: usize = 24;
const MOST_BITS: usize = 512;

/// The precision at which a strand must lie on just one factor.
const BITS: u32 = 256;

impl Outline<'_> {
    /// Numbers the legs and vertical lines of a connected curve by their factor over Q, if there are colours enough.
    pub fn colour_by_factor(&mut self) {
        let is_connected = self.legs.iter().all(|leg| leg.component == 0)
            && self.joints.iter().all(|joint| joint.component == 0)
            && self.sweep.shading.is_none();
        if !is_connected || self.legs.len() > MOST_LEGS || self.joints.iter().all(|joint| joint.degree <= 2) {
            return;
        }
        let Some(owners) = self.owners() else { return };
        let mut met = owners.clone();
        met.sort_unstable();
        met.dedup();
        if met.len() + self.verticals.len() > PALETTE.len() {
            return;
        }
        for (leg, owner) in self.legs.iter_mut().zip(owners) {
            leg.component = met.partition_point(|&other| other < owner);
        }
        self.verticals.iter_mut().zip(met.len()..).for_each(|(line, colour)| line.component = colour);
    }

    /// For each leg, the factor of the equation, or of that of the projection, on which it lies.
    fn owners(&self) -> Option<Vec<usize>> {
        let equation: &MPoly = self.sweep.shadows.first()?;
        let is_rational = equation.variables().iter().all(|&var| var <= Y);
        if !is_rational || equation.total_degree() > MOST_DEGREE || equation.bits() > MOST_BITS {
            return None;
        }
        let factors: Vec<MPoly> = equation.factors().into_iter().map(|(factor, _)| factor).collect();
        if factors.len() < 2 {
            return None;
        }
        let owner = |point: &[Number]| {
            let holds = |k: &usize| Number::evaluate(&factors[*k], point).ball(BITS).may_be_zero();
            let possible: Vec<usize> = (0..factors.len()).filter(holds).collect();
            if let [only] = possible[..] { Some(only) } else { None }
        };
        self.legs.iter().map(|leg| owner(&leg.run.strand(self.sweep, leg.run.first).at[..2])).collect()
    }
}
