//! Putting what a plot shows on a page, with its axes, insets and legend.

use rug::Rational;

use super::staging::Staging;
use super::{Plot, Stage};
use crate::picture::camera::Camera;
use crate::picture::inset::Insets;
use crate::picture::labels::Block;
use crate::picture::line::Line;
use crate::picture::paint::{faint, painted, painted_in_depth, shaded};
use crate::picture::scene::{GREY, PALETTE, Shape};
use crate::picture::subject::Subject;
use crate::picture::trace::Tracing;
use crate::picture::viewport::{Lens, Viewport};
use crate::picture::{Picture, axes, marking};
use crate::topology::Topology;

impl Plot {
    pub(super) fn compose(&self, subjects: &[Subject], staging: Staging) -> Picture {
        let in_space = staging.view.is_some();
        let room = if in_space { [460.0, 420.0] } else { [440.0, 360.0] }.map(|side| side * self.size);
        let camera = Camera::new(staging.proportions, staging.view, room);
        let mut shapes = self.background(subjects, &staging, &camera);
        let Staging { viewport, tracing, view, .. } = staging;
        shapes.extend(self.foreground(tracing, &viewport, &camera));

        let [width, height] = camera.centre.map(|half| 2.0 * half);
        let mut insets = Insets::new(subjects, view, width + if in_space { 44.0 } else { 16.0 });
        if self.has_insets {
            insets.magnify(&viewport, &camera);
        }
        shapes.extend(insets.shapes);
        let legend = Block::legend(&self.labels);
        let top_of_legend = insets.reach[1].max(height + 40.0);
        let (right, bottom) = (insets.reach[0].max(legend.size[0]), top_of_legend + legend.size[1]);
        shapes.extend(legend.at([0.0, top_of_legend - 9.0]));

        let corner = [54.0, if in_space { 22.0 } else { 26.0 }];
        let shapes = shapes.into_iter().map(|shape| shape.shifted(corner)).collect();
        let picture = Picture::new([corner[0] + right, corner[1] + bottom], shapes);
        Picture { area: [corner, [corner[0] + width, corner[1] + height]], ..picture }
            .labelled(&self.title, &self.caption)
    }

    /// All that lies behind the curves.
    fn background(&self, subjects: &[Subject], staging: &Staging, camera: &Camera) -> Vec<Shape> {
        let (viewport, in_space) = (&staging.viewport, staging.view.is_some());
        let mut shapes = shaded(&staging.tracing.areas, camera);
        shapes.extend(match in_space {
            true => axes::in_space(viewport, camera, Some(&self.axes)),
            false => axes::in_plane(viewport, camera, &self.axes),
        });
        shapes.extend(faint(&staging.surfaces, camera));
        shapes.push(self.asymptotes(subjects, viewport, camera));
        if self.stage != Stage::Curve && !in_space {
            shapes.push(sweep_lines(&self.curves[0], viewport, camera));
        }
        shapes
    }

    /// The curves, and what an answer marks on them.
    fn foreground(&self, mut tracing: Tracing, viewport: &Viewport, camera: &Camera) -> Vec<Shape> {
        if self.stage == Stage::Points {
            tracing.lines.clear();
        }
        let paint = if self.dimension() == 3 && !self.is_straight { painted_in_depth } else { painted };
        let mut shapes = paint(&tracing, camera, if self.is_straight { 1.3 } else { 2.0 });
        shapes.extend(self.marking.shapes(viewport, camera));
        shapes
    }

    /// The asymptotes, unless an answer has lines of its own to show.
    fn asymptotes(&self, subjects: &[Subject], viewport: &Viewport, camera: &Camera) -> Shape {
        let all = subjects.iter().filter(|_| !self.marking.has_lines()).flat_map(Subject::asymptotes);
        let lines: Vec<_> = all.map(|line| marking::rounded(line, viewport)).collect();
        marking::dashed(&lines, viewport, camera, GREY, 1.2)
    }
}

/// The columns: lines on which the frame's first coordinate, x + slant × y, is constant.
fn sweep_lines(topology: &Topology, viewport: &Viewport, camera: &Camera) -> Shape {
    let ys: [Rational; 2] = [-1, 1].map(|side: i32| viewport.half[1].clone() * side + &viewport.centre[1]);
    let mut runs = Vec::new();
    if let Some(sweep) = &topology.sweep {
        let lens = Lens::new(sweep, viewport);
        for column in &sweep.columns {
            let ends = ys.iter().map(|y| lens.locate(&[column.edges[0].clone(), y.clone().into()])).collect();
            for line in Line::plain(ends, 0).clipped() {
                runs.push(line.spots.iter().map(|spot| camera.pixel(spot)).collect());
            }
        }
    }
    Shape::Lines { runs, colour: PALETTE[4], width: 0.8 }
}
