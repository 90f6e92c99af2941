//! Marks and magnified views of what is too small to see.

use std::collections::VecDeque;

use super::axes;
use super::camera::Camera;
use super::plot::{Subject, painted, shaded, traced};
use super::scene::{Anchor, GREY, INK, Pixel, Shape};
use super::trace::{Line, Tracing};
use super::viewport::Viewport;
use crate::flint::Ball;
use crate::formula::digits;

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
        for (spot, close) in
            blurs.filter(|(_, close)| close.half.iter().zip(&viewport.half).any(|(new, old)| new.clone() * 3u32 < *old))
        {
            let [x, y] = camera.pixel(&spot);
            shapes.push(Shape::Circle { centre: [x, y], radius: 7.0, fill: None, outline: INK }.shifted(corner));
            let Some((k, name)) = names.next() else { continue };
            shapes.push(Shape::text([x + 8.0, y - 7.0], name, 11.0, Anchor::Start).shifted(corner));
            let corner = [left + (k / 3) as f64 * (SIDE + 14.0), (k % 3) as f64 * (SIDE + 22.0)];
            let camera = Camera::new(close.proportions(), view, [SIDE; 2]);
            shapes.extend(inset(subjects, &close, &camera, name).into_iter().map(|shape| shape.shifted(corner)));
            reach = [corner[0] + SIDE + 14.0, reach[1].max(corner[1] + SIDE + 22.0)];
            open.push_back((close, camera, corner));
        }
    }
    (shapes, reach)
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
    let size = |axis: usize| axes::typeset(digits(&Ball::rational(&(viewport.half[axis].clone() * 2u32), 64), 2));
    shapes.push(Shape::text(
        [0.0, 2.0 * camera.centre[1] + 13.0],
        &format!("{name}: {} × {}", size(0), size(1)),
        10.0,
        Anchor::Start,
    ));
    shapes
}
