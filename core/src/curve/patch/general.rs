//! A cut of a patch as a carrier, guards and a test. This is exact whatever the map does.
//!
//! Near an inner point of the curve of parameters at which that is smooth and its image has a tangent,
//! the image fills a branch of the carrier. So the cut can end only at the images of the other points,
//! which are the test's landmarks, and at limits that no parameters give, which the guards hold.

use std::sync::Arc;

use super::chart::{Chart, Extent};
use super::screen::Screen;
use super::surface_map::SurfaceMap;
use super::{Cut, cells};
use crate::algebra::number::{Number, Terms, is_plainly_nonzero, same_point};
use crate::algebra::polynomials::{THETA, X, Y, Z};
use crate::algebra::roots::real_roots;
use crate::computation::error::{Error, Result, attempt, refuse, undefined};
use crate::curve::implicit::space_equations;
use crate::flint::MPoly;
use crate::part::zeros::{Filter, Probe, Test};
use crate::part::{Part, Zeros};
use crate::sweep::Point;
use crate::sweep::frame::Frame;

/// Up to this degree, the equation of a patch's surface is cheap.
pub const LOW_DEGREE: usize = 8;

/// Whether a point is on each of some patches.
struct OnPatches {
    patches: Vec<Screened>,
    landmarks: Vec<Point>,
}

struct Screened {
    chart: Chart,
    screen: Option<Screen>,
}

impl Screened {
    fn gives(&self, point: &[Number]) -> bool {
        self.screen.as_ref().and_then(|screen| screen.gives(point)).unwrap_or_else(|| self.chart.gives(point))
    }
}

impl Test for OnPatches {
    /// A patch is closed.
    fn holds(&self, probe: &Probe) -> bool {
        probe.is_limit || self.patches.iter().all(|patch| patch.gives(probe.point))
    }

    fn landmarks(&self) -> Vec<Point> {
        self.landmarks.clone()
    }
}

/// The test of a part that could not be made. Whatever sweeps the part gets the refusal.
struct Unknown(Error);

impl Test for Unknown {
    fn holds(&self, _: &Probe) -> bool {
        refuse(self.0.to_string())
    }

    fn landmarks(&self) -> Vec<Point> {
        refuse(self.0.to_string())
    }
}

/// It does not refuse.
pub fn part(cut: &Cut) -> Part {
    let made = attempt(|| {
        let equations = space_equations(vec![cut.surface.clone(), second_equation(cut)])?;
        Ok(on_patches(equations, &[Section { patch: &cut.chart, surface: &cut.surface }]).narrowed(&cut.system))
    });
    let nowhere = || Zeros::whole(vec![MPoly::var(Z), MPoly::int(1)]);
    Part::Zeros(made.unwrap_or_else(|error| Zeros { filter: Filter::Test(Arc::new(Unknown(error))), ..nowhere() }))
}

/// Where two patches meet.
pub fn common_part(charts: [&Chart; 2]) -> Result<Zeros> {
    let [Some(first), Some(second)] = charts.map(|chart| chart.map.equation(LOW_DEGREE)) else {
        return Err(Error::Refused(format!(
            "two patches are intersected only if the equations of their surfaces have degree {LOW_DEGREE} or less; \
            any patch can be cut by a surface that is given by an equation"
        )));
    };
    if !first.gcd(&second).is_constant() {
        return undefined("the two patches lie in one algebraic surface, so they may meet in more than a curve");
    }
    let equations = space_equations(vec![first.clone(), second.clone()])?;
    let sections = [Section { patch: charts[0], surface: &second }, Section { patch: charts[1], surface: &first }];
    Ok(on_patches(equations, &sections))
}

/// A surface that holds the cut, and shares no component with the one that cuts. It is the patch's own,
/// or if that has a high degree, a cylinder over the cut.
fn second_equation(cut: &Cut) -> MPoly {
    if let Some(equation) = cut.chart.map.equation(LOW_DEGREE) {
        return equation;
    }
    // A surface is a cylinder only along some directions in finitely many planes.
    Frame::sequence(3).first(|frame| {
        let mut cylinder = MPoly::int(1);
        for chart in cut.chart.atlas() {
            let f = curve_in(&chart, &cut.surface);
            if !f.is_number() {
                cylinder = cylinder * frame.restore(&chart.map.in_frame(&frame).shadow(&f, Y));
            }
        }
        cylinder.gcd(&cut.surface).is_constant().then_some(cylinder)
    })
}

/// The components of the curve of parameters that no earlier chart of the atlas has.
fn curve_in(chart: &Chart, surface: &MPoly) -> MPoly {
    let mut f = chart.map.preimage_of(surface);
    for var in [X, Y].into_iter().filter(|&var| matches!(chart.extents[var], Extent::Zero)) {
        f = chart.map.field.gcd(&f, &MPoly::var(var));
    }
    f
}

/// A patch, and a surface that cuts the points of a carrier out of it.
struct Section<'a> {
    patch: &'a Chart,
    surface: &'a MPoly,
}

/// The points of a carrier that are on each patch.
fn on_patches(equations: Vec<MPoly>, sections: &[Section]) -> Zeros {
    let mut zeros = Zeros::whole(equations);
    let (mut patches, mut landmarks) = (Vec::new(), Vec::<Point>::new());
    for &Section { patch, surface } in sections {
        for chart in patch.atlas() {
            let Stops { parameters, guards } = Stops::new(&chart, &chart.map.preimage_of(surface));
            for guard in guards {
                zeros.add_guard(guard);
            }
            for point in parameters.iter().filter(|at| chart.admits(at)).map(|at| chart.map.image(at)) {
                if !landmarks.iter().any(|known| same_point(known, &point)) {
                    landmarks.push(point);
                }
            }
        }
        patches.push(Screened { chart: patch.clone(), screen: Screen::new(patch, surface, &zeros.equations) });
    }
    Zeros { filter: Filter::Test(Arc::new(OnPatches { patches, landmarks })), ..zeros }
}

/// Where the image of a curve of parameters may end.
#[derive(Default)]
struct Stops {
    parameters: Vec<Point>,
    /// In space.
    guards: Vec<MPoly>,
}

impl Stops {
    fn new(chart: &Chart, f: &MPoly) -> Self {
        let (mut stops, field) = (Self::default(), &chart.map.field);
        if f.is_number() {
            return stops;
        }
        // The components on which the coordinates so far are constant.
        let mut still = f.clone();
        for axis in [X, Y, Z] {
            let next = field.gcd(&still, &chart.map.rate_along(&still, axis));
            let moving = field.quotient(&still, &next);
            if !moving.is_number() {
                stops.add_points(chart, &moving, axis);
                stops.add_limits(chart, &moving, axis);
            }
            if next.is_number() {
                return stops;
            }
            still = next;
        }
        // The map takes each cell of what is left to one point.
        stops.parameters.extend(cells::samples(&still, &chart.guards(), field));
        stops
    }

    /// For a curve on no component of which the coordinate `axis` is constant.
    fn add_points(&mut self, chart: &Chart, f: &MPoly, axis: usize) {
        let field = &chart.map.field;
        self.parameters.extend(chart.edges().iter().flat_map(|edge| cells::meeting_points(f, edge, field)));
        let rates = [X, Y, Z].map(|axis| chart.map.rate_along(f, axis));
        let terms = rates.each_ref().map(|rate| Terms::new(&rate.renamed(&[(THETA, Z)])));
        for at in cells::meeting_points(f, &rates[axis], field) {
            let values: Vec<Number> = at.iter().cloned().chain([field.generator()]).collect();
            if !is_plainly_nonzero(|bits| terms.iter().map(|rate| rate.enclose(&values, bits)).collect()) {
                self.parameters.push(at);
            }
        }
    }

    /// The planes of the values to which that coordinate may tend at infinity, and where it is 0/0.
    fn add_limits(&mut self, chart: &Chart, f: &MPoly, axis: usize) {
        let field = &chart.map.field;
        let is_unbounded = chart.extents.iter().any(|extent| matches!(extent, Extent::Line));
        let mut poles = cells::meeting_points(f, chart.map.denominator(), field);
        poles.retain(|at| chart.is_in_range(at));
        if poles.is_empty() && !is_unbounded {
            return;
        }
        // In such a frame a branch goes to infinity only with x. Each asymptotic direction rules out one.
        let frame = Frame::sequence(2).first(|frame| frame.express(f).leading_in(Y).is_number().then_some(frame));
        for relation in relations(&chart.map.on_frame(&frame), &frame.express(f), axis) {
            let at_pole =
                |at: &Point| relation.resultant(&MPoly::from_poly(frame.framed(at)[0].minimal().poly(), X), X);
            let values = poles.iter().map(at_pole).chain(is_unbounded.then(|| relation.leading_in(X)));
            for (factor, _) in values.flat_map(|values| values.factors()) {
                if !real_roots(&factor.to_poly(Z)).is_empty() {
                    self.guards.push(factor.renamed(&[(Z, axis)]));
                }
            }
        }
    }
}

/// The irreducible equations over Q between the first parameter x and a coordinate z that varies with it along
/// the curve `f = 0`.
fn relations(map: &SurfaceMap, f: &MPoly, axis: usize) -> Vec<MPoly> {
    let graph = MPoly::var(Z) * map.denominator() - &map.forms[axis];
    let factors = map.field.norm(&map.field.resultant(f, &graph, Y)).factors();
    factors.into_iter().map(|(factor, _)| factor).filter(|g| g.degree(X) > 0 && g.degree(Z) > 0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::real_field::RealField;
    use crate::notation::expr::{Expr, Var};

    #[test]
    fn an_image_may_end_at_a_fold_and_at_its_limit() {
        // On v = 0 the point (1 / (1 + u²), 0, 0) turns back at u = 0, and tends to the origin.
        let [u, v] = [Var::U, Var::V].map(Expr::from);
        let x = Expr::from(1).divide(&(Expr::from(1) + u.pow(2))).unwrap();
        let map = SurfaceMap::of_formulas(&[x, v.clone(), u * v], &RealField::default());
        let stops = Stops::new(&Chart { map, extents: [Extent::Line, Extent::Line] }, &MPoly::var(Y));
        assert!(matches!(&stops.parameters[..], [fold] if fold.iter().all(Number::is_zero)));
        assert_eq!(stops.guards, [MPoly::var(X)]);
    }
}
