//! Marks and magnified views of what is too small to see.

use std::collections::VecDeque;

use rug::Rational;
use rug::ops::Pow;

use super::axes;
use super::blurs::Blur;
use super::camera::{Camera, Direction};
use super::paint::{painted, shaded};
use super::scene::{Anchor, GREY, INK, Pixel, Shape};
use super::subject::{Subject, traced};
use super::viewport::Viewport;
use crate::flint::Ball;
use crate::notation::formula::digits;

const SIDE: f64 = 120.0;
const NAMES: [&str; 6] = ["A", "B", "C", "D", "E", "F"];

/// Every blur gets a ring. As many as there are names get an inset, and insets may have blurs of their own.
pub struct Insets<'a, 'b> {
    subjects: &'a [Subject<'b>],
    view: Option<Direction>,
    /// Where their columns of three begin.
    left: f64,
    count: usize,
    pub shapes: Vec<Shape>,
    /// Their bottom right corner.
    pub reach: Pixel,
}

/// A window, and its place on the page.
struct Panel {
    viewport: Viewport,
    camera: Camera,
    corner: Pixel,
}

impl<'a, 'b> Insets<'a, 'b> {
    pub fn new(subjects: &'a [Subject<'b>], view: Option<Direction>, left: f64) -> Self {
        Self { subjects, view, left, count: 0, shapes: Vec::new(), reach: [left, 0.0] }
    }

    /// For the main window.
    pub fn magnify(&mut self, whole: &Viewport, camera: &Camera) {
        let mut open = VecDeque::from([Panel { viewport: whole.clone(), camera: camera.clone(), corner: [0.0; 2] }]);
        while let Some(Panel { viewport, camera, corner }) = open.pop_front() {
            let blurs = self.blurs(&viewport);
            let mut taken: Vec<Pixel> = blurs.iter().map(|blur| camera.pixel(&blur.spot)).collect();
            for Blur { spot, window } in blurs {
                let centre = camera.pixel(&spot);
                self.shapes.push(Shape::Circle { centre, radius: 8.0, fill: None, outline: INK }.shifted(corner));
                let Some(name) = NAMES.get(self.count) else { continue };
                let [x, y] = free_place(centre, &taken, &camera);
                taken.push([x, y]);
                self.shapes.push(Shape::text([x, y + 4.0], name, 11.0, Anchor::Middle).shifted(corner));
                open.push_back(self.add(window, name));
            }
        }
    }

    fn blurs(&self, viewport: &Viewport) -> Vec<Blur> {
        let outlines = self.subjects.iter().filter_map(|subject| subject.outline.as_ref());
        let mut blurs: Vec<Blur> = outlines.flat_map(|outline| outline.blurs(viewport)).collect();
        // What is thin at every scale is magnified once.
        blurs.retain(|blur| blur.window.half.iter().zip(&viewport.half).any(|(new, old)| new.clone() * 3u32 < *old));
        blurs
    }

    fn add(&mut self, viewport: Viewport, name: &str) -> Panel {
        let (column, row) = (self.count / 3, self.count % 3);
        let corner = [self.left + column as f64 * (SIDE + 14.0), row as f64 * (SIDE + 22.0)];
        let camera = Camera::new(viewport.proportions(), self.view, [SIDE; 2]);
        self.shapes
            .extend(inset(self.subjects, &viewport, &camera, name).into_iter().map(|shape| shape.shifted(corner)));
        self.reach = [corner[0] + SIDE + 14.0, self.reach[1].max(corner[1] + SIDE + 22.0)];
        self.count += 1;
        Panel { viewport, camera, corner }
    }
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
    places.into_iter().min_by(|a, b| room(b).total_cmp(&room(a))).expect("there are eight places")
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
    let mut tracing = traced(subjects, viewport);
    tracing.lines.iter_mut().for_each(|line| line.open = [false; 2]);
    let mut shapes = shaded(&tracing.areas, camera);
    if viewport.half.len() == 3 {
        shapes.extend(axes::in_space(viewport, camera, None));
    } else {
        shapes.push(Shape::line(&axes::frame(camera), GREY, 0.7));
    }
    shapes.extend(painted(&tracing, camera, 1.5));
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
