//! Pictures. Floats are used freely here: they draw what has been decided, and decide nothing.

mod axes;
mod blurs;
mod camera;
pub(crate) mod disc;
mod factors;
mod floats;
mod gaps;
mod inset;
mod labels;
mod line;
mod marking;
mod outline;
mod paint;
mod plot;
mod scene;
mod shading;
mod stretch;
mod subject;
mod surface;
mod survey;
mod text;
mod trace;
mod viewport;
mod window;

pub use plot::Plot;
pub(crate) use plot::Stage;

use crate::computation::error::{Result, attempt};
use crate::notation::words::counted;
use crate::topology::Topology;
use camera::Camera;
use labels::Block;
use line::Line;
use outline::Mark;
use scene::{Pixel, Shape};
use subject::Subject;
use trace::Tracing;
use viewport::{Spot, span};

/// The room between the columns of a grid, and between its rows.
const GAPS: Pixel = [0.0, 12.0];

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
        let [width, height] = self.size;
        let (above, below) = (Block::centred(title, 13.0, width), Block::centred(caption, 12.0, width));
        let top = if above.shapes.is_empty() { 0.0 } else { above.size[1] + 2.0 };
        let size = [width, top + height + below.size[1]];
        let shapes = self.shapes.into_iter().map(|shape| shape.shifted([0.0, top]));
        let shapes = shapes.chain(above.at([0.0, 4.0])).chain(below.at([0.0, top + height - 2.0])).collect();
        let texts: Vec<String> =
            [title, caption].into_iter().filter(|text| !text.is_empty()).map(text::spoken).collect();
        let area = self.area.map(|[x, y]| [x, y + top]);
        Self { description: texts.join(": "), area, ..Self::new(size, shapes) }
    }

    /// Pictures side by side, in rows of at most `columns`, with the corners of their windows in line.
    pub fn grid(pictures: &[Self], columns: usize) -> Self {
        let columns = columns.clamp(1, pictures.len().max(1));
        let (lefts, width) = lined_up((0..columns).map(|k| pictures.iter().skip(k).step_by(columns).collect()), 0);
        let (tops, height) = lined_up(pictures.chunks(columns).map(|row| row.iter().collect()), 1);
        let (size, mut shapes) = ([width, height], Vec::new());
        for (k, picture) in pictures.iter().enumerate() {
            let by = [lefts[k % columns] - picture.area[0][0], tops[k / columns] - picture.area[0][1]];
            shapes.extend(picture.shapes.iter().map(|shape| shape.clone().shifted(by)));
        }
        let descriptions: Vec<&str> = pictures.iter().map(Self::description).filter(|text| !text.is_empty()).collect();
        Self { size, area: [[0.0; 2], size], shapes, description: descriptions.join("\n") }
    }

    /// A knot diagram from closed polylines with heights. One with many crossings gets more room.
    pub(crate) fn of_diagram(strands: Option<Vec<Vec<Spot>>>, crossings: usize) -> Self {
        let caption = counted(crossings, "crossing");
        let Some(strands) = strands else {
            return Self::new([300.0, 8.0], Vec::new()).labelled("", &format!("{caption}, too crowded to draw"));
        };
        let [[left, right], [bottom, top]] = [0, 1].map(|axis| span(strands.iter().flatten(), axis));
        let zoom = (crossings as f64 / 8.0).sqrt().clamp(1.0, 2.5);
        let scale = zoom * (440.0 / (right - left)).min(260.0 / (top - bottom));
        let camera = Camera {
            rows: [[scale, 0.0, 0.0], [0.0, -scale, 0.0], [0.0, 0.0, 10.0]],
            centre: [20.0 - left * scale, 20.0 + top * scale],
        };
        let lines = strands.into_iter().enumerate().map(|(component, spots)| Line::plain(spots, component)).collect();
        let shapes = paint::painted(&Tracing { lines, ..Tracing::default() }, &camera, 2.4);
        Self::new([(right - left) * scale + 40.0, (top - bottom) * scale + 40.0], shapes).labelled("", &caption)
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

    /// The characters of its text for which pdflatex prints a stand-in.
    #[doc(hidden)]
    pub fn beyond_pdflatex(&self) -> Vec<char> {
        self.shapes.iter().flat_map(|shape| shape.latex().lacking).collect()
    }
}

/// For columns or rows that follow one another along an axis: where the windows of each begin, and where the last ends.
fn lined_up<'a>(groups: impl Iterator<Item = Vec<&'a Picture>>, axis: usize) -> (Vec<f64>, f64) {
    let (mut starts, mut end) = (Vec::new(), 0.0);
    for group in groups {
        let gap = if starts.is_empty() { 0.0 } else { GAPS[axis] };
        let start = end + gap + group.iter().map(|picture| picture.area[0][axis]).fold(0.0, f64::max);
        end = start + group.iter().map(|picture| picture.size[axis] - picture.area[0][axis]).fold(0.0, f64::max);
        starts.push(start);
    }
    (starts, end)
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
        let subject = Subject::smooth(topology);
        let viewport = subject.window();
        let Tracing { lines, dots, .. } = subject.traced(&viewport);
        let points = dots.iter().filter(|dot| dot.mark == Mark::Isolated).map(|dot| vec![dot.spot]);
        let polylines = lines.into_iter().map(|line| line.spots).chain(points);
        Ok(polylines.map(|spots| spots.iter().map(|spot| viewport.point(spot)).collect()).collect())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_line_up_in_a_grid() {
        let panel = |width: f64, title: &str| {
            Picture::new([width, 50.0], vec![Shape::line(&[[0.0; 2]], 0, 1.0)]).labelled(title, "")
        };
        let panels = [panel(90.0, "a"), panel(90.0, "a title of several lines"), panel(150.0, ""), panel(90.0, "")];
        let corner = |shape: &Shape| if let Shape::Lines { runs, .. } = shape { Some(runs[0][0]) } else { None };
        let corners: Vec<Pixel> = Picture::grid(&panels, 2).shapes.iter().filter_map(corner).collect();
        assert_eq!((corners[0][1], corners[1][0]), (corners[1][1], corners[3][0]));
    }
}
