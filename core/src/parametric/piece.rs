//! What is swept, and the hypotheses that its frame must meet.

use std::sync::Arc;

use super::function::Function;
use super::map::Map;
use super::place::Places;
use super::sheet::Sheet;
use crate::algebra::number::Number;
use crate::sweep::frame::Frame;

/// Whether the place over a real parameter (`None` is infinity) on a sheet belongs to the curve.
pub type Test = dyn Fn(Option<&Number>, Sheet) -> bool + Send + Sync;

/// A map, with the part of its parameter curve that is wanted.
#[derive(Clone)]
pub struct Piece {
    pub map: Map,
    /// Its parameter as a function of the user's.
    pub inner: Function,
    /// Real parameters between which the answer of the test stays the same.
    pub guards: Vec<Number>,
    /// `None` for the whole algebraic curve.
    pub test: Option<Arc<Test>>,
}

impl Piece {
    pub fn is_cut(&self) -> bool {
        self.test.is_some()
    }

    pub(super) fn holds(&self, t: Option<&Number>, sheet: Sheet) -> bool {
        self.test.as_ref().is_none_or(|test| test(t, sheet))
    }

    /// False if the frame, in which the map is written, is plainly unfit for a sweep. Only the user's own
    /// frame may have asymptotes over a finite x.
    pub(super) fn suits(&self, frame: &Frame) -> bool {
        let map = &self.map;
        let sees_sheets = map.is_rational() || !map.coordinates[..2].iter().all(Function::is_free_of_s);
        map.coordinates[0].degree() > 0 && sees_sheets && (frame.is_identity() || !has_vertical_asymptote(map))
    }
}

/// Whether some real branch tends to infinity while x does not.
fn has_vertical_asymptote(map: &Map) -> bool {
    let poles = map.coordinates[1..].iter().flat_map(|f| f.a.real_roots());
    poles.map(Some).chain([None]).any(|t| {
        let places = Places::over(map, t.as_ref());
        places.are_real && places.all.iter().any(|place| place.image[0].is_some() && place.point().is_none())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::ratio;

    #[test]
    fn a_vertical_asymptote_is_a_real_pole_of_y_alone() {
        let has_one = |x, y| has_vertical_asymptote(&Map::new(vec![x, y]));
        let (t, reciprocal) = (Function::identity, || ratio(&[1], &[0, 1]));
        assert!(has_one(t(), reciprocal()));
        // The same at t = ∞.
        assert!(has_one(reciprocal(), t()));
        assert!(!has_one(ratio(&[1, 0, 1], &[0, 1]), reciprocal()));
        assert!(!has_one(t(), ratio(&[1], &[1, 0, 1])));
    }
}
