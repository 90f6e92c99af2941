//! Which of the carriers that are given by equations pass through a point.

use crate::algebra::lazy::precisions;
use crate::algebra::number::PATIENCE;
use crate::algebra::real_field::RealField;
use crate::part::Part;
use crate::space::shadow::Source;
use crate::sweep::Point;
use crate::sweep::frame::Frame;
use crate::term::tower::{Polynomial, Tower};

/// In the frame of the sweep.
pub struct Carriers {
    tower: Tower,
    all: Vec<Carrier>,
}

struct Carrier {
    part: usize,
    equations: Vec<Polynomial>,
}

impl Carriers {
    pub fn new(parts: &[Part], field: &RealField, frame: &Frame) -> Self {
        let mut all = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            if let Source::Equations(equations) = part.carrier() {
                let equations = equations.iter().map(|f| frame.express(&field.lift(f, &part.field())).into()).collect();
                all.push(Carrier { part: index, equations });
            }
        }
        Self { tower: Tower::over(field), all }
    }

    /// The wanted parts whose carriers pass through a point. If one is known to, enclosures mostly leave no
    /// other; where several vanish together, exact algebra decides.
    pub fn through(&self, at: &Point, is_wanted: impl Fn(usize) -> bool, is_on_one: bool) -> Vec<usize> {
        let parts = |possible: Vec<&Carrier>| possible.iter().map(|carrier| carrier.part).collect();
        let mut possible: Vec<&Carrier> = self.all.iter().filter(|carrier| is_wanted(carrier.part)).collect();
        for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
            if possible.is_empty() || (is_on_one && possible.len() == 1) {
                return parts(possible);
            }
            possible.retain(|carrier| carrier.equations.iter().all(|f| self.tower.enclose(f, at, bits).may_be_zero()));
        }
        possible.retain(|carrier| carrier.equations.iter().all(|f| self.tower.sign(f, at).is_eq()));
        parts(possible)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::{X, Y};
    use crate::flint::MPoly;
    use crate::parametric::tests::poly;

    #[test]
    fn exact_algebra_keeps_every_carrier_that_vanishes() {
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        let parts = [&x - &y, &x + &y, x * y - MPoly::int(2)].map(|f| Part::whole(vec![f]));
        let carriers = Carriers::new(&parts, &RealField::default(), &Frame::identity(2));
        let at = vec![poly(&[-2, 0, 1]).real_roots().remove(1); 2];
        assert_eq!(carriers.through(&at, |_| true, true), [0, 2]);
        assert!(carriers.through(&at, |part| part == 1, false).is_empty());
    }
}
