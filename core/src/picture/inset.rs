//! Marks and magnified views of what is too small to see.

use std::collections::VecDeque;

use rug::Rational;
use rug::ops::Pow;

use super::axes;
use super::camera::Camera;
use super::paint::{painted, shaded};
use super::plot::{Subject, traced};
use super::scene::{Anchor, GREY, INK, Pixel, Shape};
use super::trace::{Line, Tracing};
use super::viewport::Viewport;
use crate::flint::Ball;
use crate::notation::formula::digits;

const SIDE: f64 = 120.0;
const NAMES: [&str; 6] = ["A", "B", "C", "D", "E", "F"];

/// Every blur gets a ring. As many as there are names get an inset, in columns of three from `left`
/// on, and insets may have blurs of their own. Also returns the corner that the insets reach.
pub fn insets(
    subjects: &[Subject],
    whole: &Viewport,
    camera: &Camera,
    view: Option<(f64, f64)>,
    left: f64,
) -> (Vec<Shape>, Pixel) {
    let (mut shapes, mut reach, mut names) = (Vec::new(), [left, 0.0], NAMES.iter().enumerate());
    let mut open = VecDeque::from([(whole.clone(), camera.clone(), [0.0; 2])]);
    while let Some((viewport, camera, corner)) = open.pop_front() {
        let blurs =
            subjects.iter().filter_map(|subject| subject.outline.as_ref()).flat_map(|outline| outline.blurs(&viewport));
        // What is thin at every scale is magnified once.
        let blurs = blurs
            .filter(|(_, close)| close.half.iter().zip(&viewport.half).any(|(new, old)| new.clone() * 3u32 < *old));
        let rings: Vec<(Pixel, Viewport)> = blurs.map(|(spot, close)| (camera.pixel(&spot), close)).collect();
        let mut taken: Vec<Pixel> = rings.iter().map(|ring| ring.0).collect();
        for (centre, close) in rings {
            shapes.push(Shape::Circle { centre, radius: 8.0, fill: None, outline: INK }.shifted(corner));
            let Some((k, name)) = names.next() else { continue };
            let [x, y] = free_place(centre, &taken, &camera);
            taken.push([x, y]);
            shapes.push(Shape::text([x, y + 4.0], name, 11.0, Anchor::Middle).shifted(corner));
            let corner = [left + (k / 3) as f64 * (SIDE + 14.0), (k % 3) as f64 * (SIDE + 22.0)];
            let camera = Camera::new(close.proportions(), view, [SIDE; 2]);
            shapes.extend(inset(subjects, &close, &camera, name).into_iter().map(|shape| shape.shifted(corner)));
            reach = [corner[0] + SIDE + 14.0, reach[1].max(corner[1] + SIDE + 22.0)];
            open.push_back((close, camera, corner));
        }
    }
    (shapes, reach)
}

/// The middle of the name of a ring: inside the frame, and clear of the other rings and names.
fn free_place(ring: Pixel, taken: &[Pixel], camera: &Camera) -> Pixel {
    const CLEAR: f64 = 14.0;
    let steps = [[11, -11], [-11, -11], [11, 11], [-11, 11], [0, -16], [0, 16], [16, 0], [-16, 0]];
    let room = |place: &Pixel| {
        let is_inside = (0..2).all(|k| (place[k] - camera.centre[k]).abs() < camera.centre[k] - 5.0);
        let gaps = taken.iter().map(|other| (other[0] - place[0]).hypot(other[1] - place[1]));
        if is_inside { gaps.fold(CLEAR, f64::min) } else { 0.0 }
    };
    let places = steps.map(|step| [0, 1].map(|k| ring[k] + f64::from(step[k])));
    places.into_iter().min_by(|a, b| room(b).total_cmp(&room(a))).expect("a place")
}

/// To two digits, with a power of ten only where that is shorter.
fn length(size: &Rational) -> String {
    let decade = axes::decade(size);
    if !(-3..=4).contains(&decade) {
        return axes::typeset(digits(&Ball::rational(size, 64), 2));
    }
    let unit = Rational::from(10).pow(decade - 1);
    axes::typeset((((size.clone() / &unit).round() * unit).to_f64() * 1e6).round() / 1e6)
}

fn inset(subjects: &[Subject], viewport: &Viewport, camera: &Camera, name: &str) -> Vec<Shape> {
    let tracing = traced(subjects, viewport);
    let mut shapes = if viewport.half.len() == 3 {
        axes::in_space(viewport, camera, None)
    } else {
        vec![Shape::line(&axes::frame(camera), GREY, 0.7)]
    };
    let closed = tracing.lines.into_iter().map(|line| Line { open: [false; 2], ..line }).collect();
    shapes.splice(..0, shaded(&tracing.areas, camera));
    shapes.extend(painted(&Tracing { lines: closed, ..tracing }, camera, 1.5));
    let [width, height] = [0, 1].map(|axis| length(&(viewport.half[axis].clone() * 2u32)));
    let is_square = viewport.half.iter().all(|side| *side == viewport.half[0]);
    shapes.push(Shape::text(
        [0.0, 2.0 * camera.centre[1] + 13.0],
        &if is_square { format!("{name}: {width} wide") } else { format!("{name}: {width} × {height}") },
        10.0,
        Anchor::Start,
    ));
    shapes
}
