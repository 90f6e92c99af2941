//! A part that is given by equations.

use std::sync::Arc;

use super::standing::Standing;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::solve::{eliminant, real_solutions};
use crate::flint::MPoly;
use crate::space::{self, shadow::Source};
use crate::sweep::Point;

/// Whether a point, in the user's coordinates, belongs to a part.
pub type Test = dyn Fn(&[Number]) -> bool + Send + Sync;

#[derive(Clone)]
pub struct Zeros {
    /// The carrier: one equation in the plane; in space, two or more without a common factor.
    pub equations: Vec<MPoly>,
    pub standing: Standing,
    pub filter: Filter,
}

/// Which points of the carrier count. The part is their closure. A guard may vanish on no component
/// of the carrier.
#[derive(Clone)]
pub enum Filter {
    None,
    /// Those at which no guard vanishes.
    Off {
        guards: Vec<MPoly>,
    },
    /// Those that pass the test. Along a branch its answer changes only where a guard vanishes, or
    /// where the carrier is singular.
    Test {
        guards: Vec<MPoly>,
        test: Arc<Test>,
    },
}

impl Zeros {
    /// The real points of the carrier at which a guard vanishes, in the user's coordinates.
    pub fn guard_points(&self) -> Vec<Point> {
        let (Filter::Off { guards } | Filter::Test { guards, .. }) = &self.filter else { return Vec::new() };
        guards.iter().flat_map(|guard| common_points(&self.equations, guard)).collect()
    }
}

fn common_points(equations: &[MPoly], guard: &MPoly) -> Vec<Point> {
    if equations.iter().chain([guard]).any(MPoly::is_constant) {
        return Vec::new();
    }
    if let [equation] = equations {
        let [a, b] = [equation, guard].map(|f| Bivariate::from_mpoly(&f.radical(), X, Y));
        let xs = eliminant(&a, &b).expect("a guard vanishes on no component");
        return real_solutions(&a, &b, &xs).into_iter().map(|(x, y)| vec![x, y]).collect();
    }
    let finite = space::sweep(&[Source::Equations([equations, std::slice::from_ref(guard)].concat())], |_| true);
    finite.sites().map(|(_, _, site)| finite.frame.numbers(&site.at)).collect()
}
