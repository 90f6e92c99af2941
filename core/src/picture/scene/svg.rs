//! Shapes as SVG.

use svg::Document;
use svg::node::element;

use super::{Anchor, Colour, INK, PAPER, Pixel, Shape, short};
use crate::picture::text::setting::Setting;

/// With presentation attributes alone and no ids, so that many can share a page.
pub fn to_svg(size: Pixel, shapes: &[Shape], description: &str) -> String {
    let blank = Document::new()
        .set("width", size[0])
        .set("height", size[1])
        .set("viewBox", (0, 0, size[0], size[1]))
        .set("role", "img")
        .set("font-family", "DejaVu Sans, Verdana, sans-serif")
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(element::Title::new(description.replace(char::is_control, " ")))
        .add(element::Rectangle::new().set("width", size[0]).set("height", size[1]).set("fill", paint(PAPER)));
    shapes.iter().fold(blank, with_shape).to_string() + "\n"
}

fn with_shape(document: Document, shape: &Shape) -> Document {
    match shape {
        Shape::Lines { runs, .. } if runs.is_empty() => document,
        Shape::Lines { runs, colour, width } => {
            let lines = element::Path::new().set("d", runs.iter().map(|run| path(run)).collect::<String>());
            document.add(lines.set("fill", "none").set("stroke", paint(*colour)).set("stroke-width", *width))
        }
        Shape::Area { rings, fill } => {
            let data: String = rings.iter().map(|ring| path(ring) + "Z").collect();
            document.add(element::Path::new().set("d", data).set("fill", paint(*fill)))
        }
        Shape::Circle { centre, radius, fill, outline } => {
            let circle =
                element::Circle::new().set("cx", short(centre[0])).set("cy", short(centre[1])).set("r", *radius);
            document.add(circle.set("fill", fill.map_or("none".to_owned(), paint)).set("stroke", paint(*outline)))
        }
        Shape::Text { at, text, size, anchor } => {
            let text = element::Text::new(text)
                .set("x", short(at[0]))
                .set("y", short(at[1]))
                .set("font-size", *size)
                .set("fill", paint(INK));
            document.add(text.set("text-anchor", ["start", "middle", "end"][*anchor as usize]))
        }
        Shape::Typeset { at, atoms, size, anchor } => document.add(typeset(*at, &Setting::new(atoms, *size), *anchor)),
    }
}

fn paint(colour: Colour) -> String {
    format!("#{colour:06x}")
}

fn path(points: &[Pixel]) -> String {
    format!("M{}", points.iter().map(|p| format!("{} {}", short(p[0]), short(p[1]))).collect::<Vec<_>>().join(" "))
}

/// Each run has its own place, so a viewer with another font keeps exponents and fractions together.
fn typeset(at: Pixel, setting: &Setting, anchor: Anchor) -> element::Group {
    let corner = format!("translate({} {})", short(at[0] - anchor.share() * setting.width), short(at[1]));
    let mut group = element::Group::new().set("transform", corner).set("fill", paint(INK));
    for run in &setting.runs {
        let text = element::Text::new(&run.text).set("x", short(run.at[0])).set("y", short(run.at[1]));
        let text = text.set("font-size", short(run.size));
        group = group.add(if run.is_italic { text.set("font-style", "italic") } else { text });
    }
    if setting.rules.is_empty() {
        return group;
    }
    let rules = element::Path::new().set("d", setting.rules.iter().map(|rule| path(rule)).collect::<String>());
    group.add(rules.set("fill", "none").set("stroke", paint(INK)).set("stroke-width", 0.8))
}
