//! Pictures. Floats are used freely here: they draw what has been decided, and decide nothing.

mod axes;
mod blurs;
mod camera;
pub(crate) mod disc;
mod factors;
mod floats;
mod inset;
mod marking;
mod outline;
mod paint;
mod plot;
mod scene;
mod shading;
mod stretch;
mod surface;
mod survey;
mod trace;
mod viewport;
mod window;

pub use plot::Plot;
pub(crate) use plot::Stage;

use crate::error::{Result, attempt};
use crate::topology::Topology;
use camera::Camera;
use plot::Subject;
use scene::{Anchor, Pixel, Shape, text_width};
use trace::{Line, Tracing};
use viewport::Spot;

/// A finished picture.
#[derive(Clone, Debug)]
pub struct Picture {
    size: Pixel,
    /// The top left and bottom right corner of the window, if it has one.
    area: [Pixel; 2],
    shapes: Vec<Shape>,
    description: String,
}

impl Picture {
    fn new(size: Pixel, shapes: Vec<Shape>) -> Self {
        Self { size: size.map(f64::ceil), area: [[0.0; 2], size], shapes, description: String::new() }
    }

    /// With lines of text above and below, broken to fit.
    fn labelled(self, title: &str, caption: &str) -> Self {
        let lines = |text: &str, size: f64| {
            let mut lines: Vec<String> = Vec::new();
            for word in text.split_whitespace() {
                match lines
                    .last_mut()
                    .filter(|line| text_width(line, size) + text_width(word, size) < self.size[0] - 16.0)
                {
                    Some(line) => *line += &format!(" {word}"),
                    None => lines.push(word.to_owned()),
                }
            }
            lines
        };
        let (above, below, middle) = (lines(title, 13.0), lines(caption, 12.0), self.size[0] / 2.0);
        let (top, height) = (18.0 * above.len() as f64, self.size[1]);
        let mut shapes: Vec<Shape> = self.shapes.into_iter().map(|shape| shape.shifted([0.0, top])).collect();
        shapes.extend(
            above
                .iter()
                .zip(1..)
                .map(|(line, k)| Shape::text([middle, 18.0 * f64::from(k)], line, 13.0, Anchor::Middle)),
        );
        shapes.extend(below.iter().zip(0..).map(|(line, k)| {
            Shape::text([middle, top + height + 10.0 + 17.0 * f64::from(k)], line, 12.0, Anchor::Middle)
        }));
        let description = [title, caption].into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(": ");
        let area = self.area.map(|[x, y]| [x, y + top]);
        Self { description, area, ..Self::new([self.size[0], top + height + 18.0 * below.len() as f64], shapes) }
    }

    /// Pictures side by side, in rows of at most `columns`.
    pub fn grid(pictures: &[Self], columns: usize) -> Self {
        let (mut size, mut shapes) = ([0.0f64; 2], Vec::new());
        for row in pictures.chunks(columns.max(1)) {
            let (mut left, top) = (0.0, size[1]);
            for picture in row {
                shapes.extend(picture.shapes.iter().map(|shape| shape.clone().shifted([left, top])));
                left += picture.size[0];
                size = [size[0].max(left), size[1].max(top + picture.size[1])];
            }
        }
        let descriptions: Vec<&str> = pictures.iter().map(Self::description).filter(|text| !text.is_empty()).collect();
        Self { size, area: [[0.0; 2], size], shapes, description: descriptions.join("\n") }
    }

    /// A knot diagram from closed polylines with heights.
    pub(crate) fn of_diagram(strands: Vec<Vec<Spot>>, caption: &str) -> Self {
        let extreme =
            |axis: usize, sign: f64| strands.iter().flatten().map(|p| sign * p[axis]).fold(f64::MIN, f64::max);
        let ([left, right], [bottom, top]) =
            ([-extreme(0, -1.0), extreme(0, 1.0)], [-extreme(1, -1.0), extreme(1, 1.0)]);
        let scale = (440.0 / (right - left)).min(260.0 / (top - bottom));
        let camera = Camera {
            rows: [[scale, 0.0, 0.0], [0.0, -scale, 0.0], [0.0, 0.0, 10.0]],
            centre: [20.0 - left * scale, 20.0 + top * scale],
        };
        let lines = strands.into_iter().enumerate().map(|(component, spots)| Line::plain(spots, component)).collect();
        let shapes = paint::painted(&Tracing { lines, ..Tracing::default() }, &camera, 2.4);
        Self::new([(right - left) * scale + 40.0, (top - bottom) * scale + 40.0], shapes).labelled("", caption)
    }

    /// Its title and caption, for readers who do not see it.
    pub fn description(&self) -> &str {
        if self.description.is_empty() { "a picture of a curve" } else { &self.description }
    }

    /// Its width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size.map(|side| side as u32)
    }

    /// An SVG document.
    pub fn svg(&self) -> String {
        scene::to_svg(self.size, &self.shapes, self.description())
    }

    /// A `tikzpicture` environment, to `\input` in a document that uses the package `tikz`.
    pub fn tikz(&self) -> String {
        scene::to_tikz(self.size, &self.shapes)
    }
}

impl Topology {
    /// The smooth drawing, with the caption below it.
    pub fn picture(&self) -> Result<Picture> {
        Plot::new(self).caption(&self.caption()?).draw()
    }
}

/// The lines and isolated points of the smooth drawing, in the user's coordinates.
pub(crate) fn polylines(topology: &Topology) -> Result<Vec<Vec<Spot>>> {
    attempt(|| {
        let subjects = [Subject::new(topology, false)];
        let viewport = subjects[0].window();
        let tracing = plot::traced(&subjects, &viewport);
        let place = |spot: Spot| {
            [0, 1, 2].map(|i| {
                viewport.centre.get(i).map_or(0.0, |centre| centre.to_f64() + spot[i] * viewport.half[i].to_f64())
            })
        };
        let points = tracing.marks.into_iter().filter(|mark| mark.2 == trace::Mark::Isolated).map(|mark| vec![mark.0]);
        Ok(tracing
            .lines
            .into_iter()
            .map(|line| line.spots)
            .chain(points)
            .map(|spots| spots.into_iter().map(place).collect())
            .collect())
    })
}
