//! The points that three or more equations define apart from their curve.

use super::screen::{Screened, screen};
use super::shadow::{SLOPE, Source, View, on_every_slope};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::eliminate::{combination, common_factor, eliminate};
use crate::algebra::field::Field;
use crate::algebra::polynomials::{X, Y, Z, small_integers};
use crate::algebra::roots::real_roots;
use crate::algebra::search::Search;
use crate::flint::{MPoly, Poly};
use crate::sweep::Point;

/// How many eliminants are compared, so that few roots are left over which no point lies.
const ELIMINANTS: usize = 3;

/// Up to this Bézout number the fields are small, and give shorter numbers. It affects speed alone.
const FEW_SOLUTIONS: usize = 12;

/// Conjugate points whose x, in the frame, generates their field.
#[derive(PartialEq)]
pub struct Orbit {
    pub field: Field,
    pub y: Poly,
    pub z: Poly,
}

impl Orbit {
    /// Whether the points lie on a surface, given in the frame's coordinates.
    fn satisfies(&self, f: &MPoly) -> bool {
        self.field.value(&over(f, &self.field, &self.y), &self.z).is_zero()
    }

    fn is_on_curve_of(&self, view: &View) -> bool {
        on_every_slope(view.pencil()).iter().all(|f| self.satisfies(f))
    }

    /// With y + z as the third coordinate.
    fn real_points(&self) -> impl Iterator<Item = Point> {
        real_roots(&self.field.0).into_iter().map(|x| {
            let [y, height] = [self.y.clone(), &self.y + &self.z].map(|c| self.field.embed(&c, &x));
            vec![x, y, height]
        })
    }
}

/// `f` as a polynomial in z, with x the generator of the field and y an element of it.
fn over(f: &MPoly, field: &Field, y: &Poly) -> Bivariate {
    Bivariate::new(f.coefficients(Z).iter().map(|c| field.value(&Bivariate::from_mpoly(c, X, Y), y)).collect())
}

/// The points that are on no curve of the view, none of them over its first projection. `None`
/// if the frame does not show that. A general frame does: the cofactors vanish only under finitely
/// many points that depend on the equations alone, and it gives those distinct x and projects no
/// other point of the curve onto them.
pub fn orbits(view: &View, is_wanted: impl Fn(&Field) -> bool) -> Option<Vec<Orbit>> {
    let mut found = Vec::new();
    for source in &view.sources {
        let Source::Equations(equations) = source else { continue };
        if equations.len() < 3 {
            continue;
        }
        let equations: Vec<MPoly> = equations.iter().map(|f| view.frame.express(f)).collect();
        let projected = Projected::new(&equations)?;
        for orbit in projected.off_curve(fields(&projected.cofactors).into_iter().filter(&is_wanted))? {
            if found.contains(&orbit) {
                continue;
            }
            if !orbit.satisfies(&view.shadows[0]) {
                found.push(orbit);
            } else if !orbit.is_on_curve_of(view) {
                return None;
            }
        }
    }
    Some(found)
}

/// Real zeros of the view's systems, among them all that are on no curve, with y + z as the third
/// coordinate. `None` if the frame does not show them, as for [`orbits`], or only by arithmetic in a
/// field of degree above `most_degree`: that is slow, and in another frame enclosures mostly do.
pub fn real_points(view: &View, most_degree: usize) -> Option<Vec<Point>> {
    let mut found = Vec::new();
    for system in view.systems.iter().filter(|system| system.len() > 2) {
        if bezout_number(system) <= FEW_SOLUTIONS {
            found.extend(by_fields(system, usize::MAX)?);
        } else if let Some(screened) = screen(system) {
            found.extend(completed(screened, system, most_degree)?);
        } else {
            found.extend(by_fields(system, most_degree)?);
        }
    }
    Some(found)
}

/// That of the three equations of lowest degree.
fn bezout_number(system: &[MPoly]) -> usize {
    let mut degrees: Vec<usize> = system.iter().map(MPoly::total_degree).collect();
    degrees.sort_unstable();
    degrees[..3].iter().product()
}

/// The general method: the real lone points, by arithmetic in their fields.
fn by_fields(equations: &[MPoly], most_degree: usize) -> Option<Vec<Point>> {
    let projected = Projected::new(equations)?;
    let mut real_fields = fields(&projected.cofactors);
    real_fields.retain(|field| !real_roots(&field.0).is_empty());
    if real_fields.iter().any(|field| field.degree() > most_degree) {
        return None;
    }
    Some(projected.off_curve(real_fields)?.iter().flat_map(Orbit::real_points).collect())
}

/// The points that enclosures showed, and where those were unclear, the points by arithmetic in their fields.
fn completed(screened: Screened, equations: &[MPoly], most_degree: usize) -> Option<Vec<Point>> {
    let Screened { mut points, unclear } = screened;
    if unclear.is_empty() {
        return Some(points);
    }
    if unclear.iter().any(|field| field.degree() > most_degree) {
        return None;
    }
    points.retain(|at| !unclear.iter().any(|field| at[X].is_root_of(&field.0)));
    points.extend(Projected::new(equations)?.off_curve(unclear)?.iter().flat_map(Orbit::real_points));
    Some(points)
}

/// Equations, and those of their projection along z as a curve times cofactors.
struct Projected<'a> {
    equations: &'a [MPoly],
    curve: MPoly,
    /// A lone point is a zero of all these, even if it lies over the curve.
    cofactors: Vec<MPoly>,
}

impl<'a> Projected<'a> {
    fn new(equations: &'a [MPoly]) -> Option<Self> {
        let projected = eliminate(equations, Z, SLOPE)?;
        let curve = common_factor(&projected);
        Some(Self { equations, cofactors: projected.iter().map(|f| f / &curve).collect(), curve })
    }

    /// The zeros that are not on the curve, with x in these fields. `None` if there are several over one x.
    fn off_curve(&self, fields: impl IntoIterator<Item = Field>) -> Option<Vec<Orbit>> {
        let mut found = Vec::new();
        for field in fields {
            let cofactors = self.cofactors.iter().map(|f| Bivariate::from_mpoly(f, X, Y));
            let y = match common_roots(&field, cofactors) {
                CommonRoots::NoRoot => continue,
                CommonRoots::One(y) => y,
                CommonRoots::Several => return None,
            };
            let above = self.equations.iter().map(|f| over(f, &field, &y));
            let CommonRoots::One(z) = common_roots(&field, above) else { return None };
            let orbit = Orbit { field, y, z };
            // It is the only solution over its projection, so it is on the curve if that is.
            if !orbit.satisfies(&self.curve) {
                found.push(orbit);
            }
        }
        Some(found)
    }
}

/// Fields that hold the x of every common zero of coprime polynomials in x and y.
fn fields(equations: &[MPoly]) -> Vec<Field> {
    if equations.iter().any(MPoly::is_constant) {
        return Vec::new();
    }
    let (first, others) = (&equations[0], &equations[1..]);
    let eliminant = |weight: i64| {
        let other = combination(others, weight);
        if !first.gcd(&other).is_constant() {
            return None;
        }
        Some(first.resultant(&other, Y))
    };
    // No factor of the first divides all the others, so it divides their combination for fewer
    // weights than there are others.
    let limit = first.total_degree() * others.len() + ELIMINANTS;
    let weights = Search::new("coprime combinations of the equations", limit, small_integers());
    let several: Vec<MPoly> = weights.filter_map(eliminant).take(ELIMINANTS).collect();
    common_factor(&several).to_poly(X).factors().into_iter().map(|(minimal, _)| Field(minimal)).collect()
}

/// The distinct common roots of some polynomials over a field, in its algebraic closure.
#[derive(PartialEq, Debug)]
enum CommonRoots {
    NoRoot,
    /// It lies in the field, since it has no conjugate.
    One(Poly),
    /// Perhaps infinitely many.
    Several,
}

fn common_roots(field: &Field, polynomials: impl Iterator<Item = Bivariate>) -> CommonRoots {
    let gcd = field.gcd(&polynomials.collect::<Vec<_>>());
    if gcd.is_zero() {
        return CommonRoots::Several;
    }
    match field.radical(&gcd).coefficients() {
        [_] => CommonRoots::NoRoot,
        [constant, _] => CommonRoots::One(-constant),
        _ => CommonRoots::Several,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::number::same_point;
    use crate::sweep::frame::Frame;

    #[test]
    fn common_roots_are_counted_without_multiplicity() {
        // Here x is the root of 2.
        let ([x, y], field) = (xy(), Field(Poly::small(&[-2, 0, 1])));
        let roots = |all: &[MPoly]| common_roots(&field, all.iter().map(|f| Bivariate::from_mpoly(f, X, Y)));
        assert_eq!(roots(&[(&y - &x).pow(2), (y.pow(2) - int(2)).pow(2)]), CommonRoots::One(Poly::x()));
        assert_eq!(roots(&[&y - &x, &y + &x]), CommonRoots::NoRoot);
        assert_eq!(roots(&[y.pow(2) - int(2)]), CommonRoots::Several);
        assert_eq!(roots(&[(x.pow(2) - int(2)) * y]), CommonRoots::Several);
    }

    #[test]
    fn enclosures_and_fields_give_the_same_points() {
        let ([x, y, z], n) = ([X, Y, Z].map(MPoly::var), MPoly::int);
        let (sphere, cone) = (x.pow(2) + y.pow(2) + z.pow(2) - n(3), x.pow(2) + y.pow(2) - z.pow(2));
        let [a, b, c] = [x.pow(2) - n(2), y.pow(3) - &y - n(1), z.pow(3) - n(3) * &z - n(1)];
        let systems = [
            // Simple solutions; double ones; the apex of the pivot among them; four equations; a curve beside.
            vec![sphere.clone(), x.pow(3) - &y * &z, y.pow(3) + &x - &z - n(1)],
            vec![sphere.clone(), &sphere * &x + (&z - n(1)).pow(2), y.pow(3) - &x],
            vec![cone, x.pow(3) - &y - &z, y.pow(3) - n(2) * &x + &z],
            vec![a.clone(), b.clone(), c.clone(), &a * &y + &b - &c],
            vec![a, b, c, x.pow(3) - n(2) * &y],
            vec![sphere, (&x - &z) * (y.pow(2) - &x), (&x - &z) * (&x * &y - &z)],
        ];
        let counts = systems.map(|system| {
            Frame::sequence(3).first(|frame| {
                let framed: Vec<MPoly> = system.iter().map(|f| frame.express(f)).collect();
                let general = by_fields(&framed, usize::MAX)?;
                let screened = completed(screen(&framed)?, &framed, usize::MAX)?;
                assert_eq!(screened.len(), general.len());
                assert!(screened.iter().all(|a| general.iter().any(|b| same_point(a, b))));
                Some(general.len())
            })
        });
        assert_eq!((counts[1], counts[3], counts[4]), (2, 6, 0));
    }
}
