//! The smooth points at which a plane curve crosses its tangent.
//!
//! With a column wherever the curvature vanishes, each strand bends one way. Two half-branches that
//! leave a point in opposite directions lie on opposite sides of their tangent just if both turn left,
//! or both turn right.

use std::cmp::Ordering;

use crate::algebra::lazy::refine;
use crate::algebra::number::same_point;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::solve::common_zeros;
use crate::computation::error::{Result, attempt};
use crate::computation::progress;
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::formula::{Formula, Real};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::place::Places;
use crate::part::layout::{Layout, Location, SiteId};
use crate::part::meet::all_vanish;
use crate::part::{self, Part, are_parallel};
use crate::questions::listing::Equality;
use crate::sweep::graph::Partition;
use crate::sweep::{Arm, Point};
use crate::term::tower::{Polynomial, Tower};

impl Curve {
    /// The smooth points at which a plane curve crosses its tangent, sorted. A joint counts as smooth if
    /// the tangent turns continuously there.
    pub fn inflections(&self) -> Result<Vec<Vec<Real>>> {
        self.require_plane("inflections")?;
        attempt(|| {
            let mut points = inflection_points(&part::tidied(&self.parts));
            points.sort_by(|a, b| Equality::Exact.order(a, b));
            let shown = |(c, name)| Real::algebraic(c, &Formula::plain(name));
            Ok(points.iter().map(|point| point.iter().zip(["x", "y"]).map(shown).collect()).collect())
        })
    }
}

fn inflection_points(parts: &[Part]) -> Vec<Point> {
    let groups = progress::map("finding where the curve bends", &by_carrier(parts), |group| Bends::new(group));
    // A singular point of a whole curve does not count, even where it has only one real branch.
    let (whole, field) = Curve::new(2, parts.iter().filter(|part| part.is_whole()).cloned().collect()).equation();
    let whole = field.radical(&whole);
    let singular = [whole.derivative(X), whole.derivative(Y), whole];
    let mut points: Vec<Point> = Vec::new();
    for group in &groups {
        for id in group.layout.sites().filter(|&id| group.may_cross(id)) {
            let point = group.layout.point(id);
            let is_new = !points.iter().any(|known| same_point(known, &point));
            if is_new && !all_vanish(&singular, &field, &point) && crosses(&groups, group, id) {
                points.push(point);
            }
        }
    }
    points
}

/// Groups of parts, of which no two have a component of a carrier in common.
fn by_carrier(parts: &[Part]) -> Vec<Vec<Part>> {
    let field = Part::common_field(2, parts);
    let equations: Vec<MPoly> = parts.iter().map(|part| part.equation(&field)).collect();
    let mut sets = Partition::new(parts.len());
    for (i, f) in equations.iter().enumerate() {
        for j in (0..i).filter(|&j| !field.gcd(f, &equations[j]).is_number()) {
            sets.join(i, j);
        }
    }
    let mut groups = vec![Vec::new(); parts.len()];
    parts.iter().enumerate().for_each(|(i, part)| groups[sets.find(i)].push(part.clone()));
    groups.retain(|group| !group.is_empty());
    groups
}

/// Whether the curve has a site of one group, and just two half-branches there, which cross their tangent.
fn crosses(groups: &[Bends], group: &Bends, id: SiteId) -> bool {
    let layout = &group.layout;
    let point = layout.point(id);
    let mut sites = vec![(group, id)];
    for other in groups.iter().filter(|&other| !std::ptr::eq(other, group)) {
        match other.layout.locate(&point) {
            Location::Site(id) => sites.push((other, id)),
            Location::Inside => return false,
            Location::Elsewhere => (),
        }
    }
    let turns: Vec<Ordering> = sites.iter().flat_map(|(group, id)| group.turns(*id)).collect();
    let turn_alike = matches!(turns[..], [a, b] if a == b);
    let is_held = || sites.iter().any(|(group, id)| !group.layout.held([*id]).is_empty());
    if !turn_alike || !is_held() {
        return false;
    }
    let is_smooth_site = layout.sweep().columns[id.column].sites[id.index].singular.is_none();
    if is_smooth_site && layout.arms(id).len() == 2 {
        return true;
    }
    let directions: Vec<Point> = sites.iter().flat_map(|(group, id)| group.layout.directions(*id)).collect();
    are_opposite(&directions[0], &directions[1])
}

fn are_opposite(a: &Point, b: &Point) -> bool {
    let dot = |bits| a[0].ball(bits) * b[0].ball(bits) + a[1].ball(bits) * b[1].ball(bits);
    are_parallel(a, b) && refine(|bits| dot(bits).sign()).is_lt()
}

/// A layout in which the curvature has one sign along each strand.
struct Bends {
    layout: Layout,
    tower: Tower,
    /// In the frame. Along a strand, their product has the sign of -y''.
    factors: [Polynomial; 2],
}

impl Bends {
    fn new(parts: &[Part]) -> Self {
        let layout = Layout::new(2, &[parts], &parts.iter().flat_map(flat_points).collect::<Vec<_>>());
        let (f, field) = layout.equation();
        let (tower, factors) = (Tower::over(field), [field.reduce(bending(&f)).into(), f.derivative(Y).into()]);
        Self { layout, tower, factors }
    }

    /// For each arm of a site, `Greater` if it turns left as it leaves. A frame keeps the orientation.
    fn turns(&self, id: SiteId) -> Vec<Ordering> {
        let turn = |arm: Arm| {
            let at = &self.layout.sweep().strips[arm.strip].strands[arm.strand].at;
            let sign: i8 = self.factors.iter().map(|f| self.tower.sign(f, at) as i8).product();
            let leaves_leftward = arm.strip == id.column;
            if leaves_leftward { sign.cmp(&0) } else { 0.cmp(&sign) }
        };
        self.layout.arms(id).into_iter().map(turn).collect()
    }

    /// The curvature changes sign only at algebraic points, and only there do distinct carriers meet.
    fn may_cross(&self, id: SiteId) -> bool {
        self.layout.is_algebraic(id)
            && match self.turns(id)[..] {
                [only] => only.is_ne(),
                [first, second] => first.is_ne() && first == second,
                _ => false,
            }
    }
}

/// On the curve f = 0 this is -y'' times the cube of the derivative in y.
fn bending(f: &MPoly) -> MPoly {
    let [dx, dy] = [X, Y].map(|var| f.derivative(var));
    dx.derivative(X) * dy.pow(2) - MPoly::int(2) * dx.derivative(Y) * &dx * &dy + dy.derivative(Y) * dx.pow(2)
}

/// Points among which are all the smooth ones of the carrier, off its lines, where the curvature vanishes.
fn flat_points(part: &Part) -> Vec<Point> {
    if let Some(image) = part.birational() {
        let wronskian = wronskian(&image.map);
        if !wronskian.zeros().is_zero() {
            let roots = wronskian.zeros().real_roots();
            let places = roots.iter().map(|t| Places::over(&image.map, Some(t))).filter(|places| places.are_real);
            return places.flat_map(|places| places.all).filter_map(|place| place.point()).collect();
        }
    }
    let field = part.field();
    let f = field.radical(&part.equation(&field));
    let curved = field.quotient(&f, &field.gcd(&f, &field.reduce(bending(&f))));
    if curved.is_number() {
        return Vec::new();
    }
    let points = common_zeros([&curved, &field.reduce(bending(&curved))], &field);
    points.expect("the curvature vanishes only along lines")
}

/// x' y'' - y' x''.
fn wronskian(map: &Map) -> Function {
    let (first, second) = (&map.velocity().coordinates, &map.velocity().velocity().coordinates);
    let times = |f: &Function, g: &Function| {
        Function::new(&(&f.b * &g.b + &f.e * &g.e * &f.p), &(&f.b * &g.e + &f.e * &g.b), &(&f.a * &g.a), &f.p)
    };
    times(&first[0], &second[1]).plus(&(-1).into(), &times(&first[1], &second[0]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn a_flat_point_is_an_inflection_only_if_its_order_is_odd() {
        let [x, y] = xy();
        let count = |f: MPoly| inflection_points(&[Part::whole(vec![f])]).len();
        assert_eq!([3, 4, 5].map(|order| count(&y - x.pow(order))), [1, 0, 1]);
        // With a vertical tangent, and at a singular point with one real branch.
        assert_eq!([count(y.pow(3) - &x), count(y.pow(3) - x.pow(5))], [1, 0]);
    }

    #[test]
    fn the_bending_of_a_graph_is_minus_its_second_derivative() {
        let [x, y] = xy();
        assert_eq!(bending(&(y - x.pow(3))), int(-6) * x);
    }
}
