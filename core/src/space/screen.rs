//! The real lone points of three or more equations by enclosures, without arithmetic in their fields.
//!
//! One equation is the pivot, and the others are replaced by as many combinations. Where the resultant
//! of the pivot and a combination vanishes, the two have a common root. If enclosures leave each
//! combination just one root of the pivot, and all the same, that root solves the system.

use std::sync::Arc;

use super::shadow::{SLOPE, tilted};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::eliminate::{Elimination, combination};
use crate::algebra::fibre::{Fibre, origin_over};
use crate::algebra::field::Field;
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::{Ladder, Memo, precisions, survivor};
use crate::algebra::number::{Number, PATIENCE, is_plainly_nonzero};
use crate::algebra::polynomials::{X, Y, Z, small_integers};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::roots::enclosed_roots;
use crate::algebra::solve::{common_annihilator, common_zeros};
use crate::computation::progress;
use crate::flint::{Ball, Complex, MPoly, Poly};
use crate::sweep::Point;

pub struct Screened {
    /// Real zeros, with y + z as the third coordinate.
    pub points: Vec<Point>,
    /// Every other real lone point has its x in one of these.
    pub unclear: Vec<Field>,
}

/// What lies over a point of the plane.
enum Above<T> {
    Nothing,
    One(T),
    Unclear,
}

/// `None` if the first combinations do not suit.
pub fn screen(equations: &[MPoly]) -> Option<Screened> {
    let screen = Screen::new(equations)?;
    let mut screened = Screened { points: Vec::new(), unclear: Vec::new() };
    if screen.first.cofactors.iter().any(MPoly::is_constant) {
        return Some(screened);
    }
    let candidates = common_zeros(screen.first.cofactors.each_ref(), &RealField::default())?;
    let verdicts = progress::map("lifting the lone points", &candidates, |at| screen.above(&at[X], &at[Y]));
    for (at, verdict) in candidates.into_iter().zip(verdicts) {
        match verdict {
            Above::Nothing => (),
            Above::One(height) => screened.points.push([at, vec![height]].concat()),
            Above::Unclear => {
                let field = Field(at[X].minimal().poly().clone());
                if !screened.unclear.contains(&field) {
                    screened.unclear.push(field);
                }
            }
        }
    }
    Some(screened)
}

/// Those of the combinations. Any distinct ones give combinations that span the equations. Those below 2
/// would often meet a symmetry of theirs.
fn weights() -> impl Iterator<Item = i64> {
    small_integers().skip(3)
}

/// The resultants of a pivot and the first two combinations, in x and y.
struct Resultants {
    gcd: MPoly,
    /// Without repeated factors.
    cofactors: [MPoly; 2],
}

impl Resultants {
    fn new(elimination: &Elimination) -> Option<Self> {
        let both: Vec<MPoly> = weights().take(2).map(|weight| elimination.resultant(weight)).collect();
        if both.iter().any(MPoly::is_zero) {
            return None;
        }
        let gcd = both[0].gcd(&both[1]);
        Some(Self { cofactors: [0, 1].map(|i| (&both[i] / &gcd).radical()), gcd })
    }
}

/// An equation as a polynomial in the height y + z.
#[derive(Clone)]
struct InHeight(Vec<Bivariate>);

impl InHeight {
    fn new(f: &MPoly) -> Self {
        let raised = f.substitute(&[(Z, MPoly::var(Z) - MPoly::var(Y))]);
        Self(raised.coefficients(Z).iter().map(|c| Bivariate::from_mpoly(c, X, Y)).collect())
    }

    fn over(&self, x: &Number, y: &Number, bits: u32) -> Vec<Ball> {
        let (x, y) = (x.ball(bits), y.ball(bits));
        self.0.iter().map(|c| y.horner(&c.over(&x))).collect()
    }
}

struct Screen {
    pivot: InHeight,
    combinations: Vec<InHeight>,
    /// Along z. Their gcd is the projection of the curve, so a lone point is a zero of both cofactors.
    first: Resultants,
    /// With the height for y.
    second: Resultants,
    /// The first cofactor, and the resultants with the combinations after the first two.
    base: Arc<RealBivariate>,
    further: Vec<RealBivariate>,
    /// By the minimal polynomial of x.
    tables: Memo<Poly, Arc<Tables>>,
}

/// The gcds of [`Screen::base`] with other polynomials.
struct Tables {
    with_dy: GcdTable,
    with_further: Vec<GcdTable>,
}

fn real(f: &MPoly) -> RealBivariate {
    Bivariate::from_mpoly(f, X, Y).real()
}

impl Screen {
    fn new(equations: &[MPoly]) -> Option<Self> {
        let elimination = Elimination::new(equations, Z, SLOPE)?;
        let first = Resultants::new(&elimination)?;
        if !first.gcd.is_constant() && first.gcd != elimination.hypersurface() {
            return None;
        }
        let weights = || weights().take(elimination.others.len());
        Some(Self {
            second: Resultants::new(&Elimination::new(&tilted(equations, &MPoly::int(1)), Z, SLOPE)?)?,
            pivot: InHeight::new(&elimination.pivot),
            combinations: weights().map(|weight| InHeight::new(&combination(&elimination.others, weight))).collect(),
            base: Arc::new(real(&first.cofactors[0])),
            further: weights().skip(2).map(|weight| real(&elimination.resultant(weight))).collect(),
            tables: Memo::default(),
            first,
        })
    }

    /// The height of the solution over a zero of the first cofactors.
    fn above(&self, x: &Number, y: &Number) -> Above<Number> {
        let root = match self.candidate_root(x, y) {
            Above::Nothing => return Above::Nothing,
            Above::One(root) => root,
            Above::Unclear => return Above::Unclear,
        };
        // The conjugate of a common root is one too, so the only one is real.
        let Some(height) = self.height(x, y, &root) else { return Above::Unclear };
        if self.is_off_second_curve(x, &height) && self.further_vanish(x, y) {
            Above::One(height)
        } else {
            Above::Unclear
        }
    }

    /// Whether enclosures show that a point misses the gcd of the second resultants. If it is a zero of those,
    /// it is then one of their cofactors.
    fn is_off_second_curve(&self, x: &Number, height: &Number) -> bool {
        let gcd = real(&self.second.gcd);
        is_plainly_nonzero(|bits| vec![Complex::real(&gcd.at(&x.ball(bits), &height.ball(bits)))])
    }

    /// The first clear answer of [`Self::root_left`], at a modest precision.
    fn candidate_root(&self, x: &Number, y: &Number) -> Above<Complex> {
        for bits in precisions().take_while(|&bits| bits <= 2 * PATIENCE) {
            let verdict = self.root_left(x, y, bits);
            if !matches!(verdict, Above::Unclear) {
                return verdict;
            }
        }
        Above::Unclear
    }

    /// Encloses the root of the pivot that alone may be a root of any combination. Then all are simple.
    fn root_left(&self, x: &Number, y: &Number, bits: u32) -> Above<Complex> {
        let Some(mut roots) = Complex::roots(&self.pivot.over(x, y, bits), bits) else { return Above::Unclear };
        let combinations: Vec<Vec<Ball>> = self.combinations.iter().map(|f| f.over(x, y, bits)).collect();
        let zeros = |root: &Complex| combinations.iter().filter(|f| root.horner(f).may_be_zero()).count();
        if roots.iter().all(|root| zeros(root) < combinations.len()) {
            return Above::Nothing;
        }
        roots.retain(|root| zeros(root) > 0);
        if roots.len() == 1 { Above::One(roots.remove(0)) } else { Above::Unclear }
    }

    /// The real root of the pivot in a box that holds no other root. Its annihilator is that of a zero of
    /// the second cofactors, so it must be shown to be one.
    fn height(&self, x: &Number, y: &Number, root: &Complex) -> Option<Number> {
        let monic = self.second.cofactors.iter().find(|f| f.leading_in(Y).is_constant())?;
        let origin = origin_over(&Arc::new(real(monic)), x);
        let coefficients = {
            let (pivot, x, y) = (self.pivot.clone(), x.clone(), y.clone());
            Ladder::new(move |bits| pivot.over(&x, &y, bits))
        };
        let (x, cofactors) = (x.clone(), self.second.cofactors.clone());
        let annihilator = move || common_annihilator(x.minimal().poly(), &cofactors, &RealField::default());
        let mut heights = enclosed_roots(&coefficients, annihilator, origin);
        Some(heights.swap_remove(survivor(heights.len(), |i, bits| heights[i].complex(bits).overlaps(root))))
    }

    /// Whether the further resultants are shown to vanish at a zero of the first cofactors.
    fn further_vanish(&self, x: &Number, y: &Number) -> bool {
        if self.further.is_empty() {
            return true;
        }
        if !self.base.leading().is_constant() {
            return false;
        }
        let minimal = x.minimal();
        let table = |g: &RealBivariate| GcdTable::new(&minimal, &self.base, g, 0);
        let tables = self.tables.get(minimal.poly(), || {
            Arc::new(Tables { with_dy: table(&self.base.dy()), with_further: self.further.iter().map(table).collect() })
        });
        let fibre = Fibre::new(&self.base, &tables.with_dy, x);
        let root = y.index_among(&fibre.ys());
        tables.with_further.iter().all(|table| fibre.is_on(table, root))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, number, xyz};

    #[test]
    fn resultants_that_vanish_by_different_roots_show_no_point() {
        // Over the origin the pivot has the roots 1 and -1. The combinations are a + 2b = 4(z - 1) and
        // a - 2b = 4(z + 1) there, so both resultants vanish. Yet b is -2 there.
        let [x, y, z] = xyz();
        let equations = [z.pow(2) - int(1), int(4) * &z + &x * z.pow(2), &y * z.pow(2) - int(2)];
        let screen = Screen::new(&equations).unwrap();
        assert!(screen.first.cofactors.iter().all(|f| f.with_value(X, &0.into()).with_value(Y, &0.into()).is_zero()));
        assert!(matches!(screen.above(&number(0), &number(0)), Above::Nothing));
    }

    #[test]
    fn a_simple_solution_is_found_without_its_field() {
        let [x, y, z] = xyz();
        let screened = screen(&[&z - int(3), &x + &z - int(4), y - x + &z - int(4)]).unwrap();
        assert!(screened.unclear.is_empty());
        assert_eq!(screened.points.iter().map(|at| integers(at)).collect::<Vec<_>>(), [[1, 2, 2 + 3]]);
    }
}
