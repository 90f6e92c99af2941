//! Shapes on a page, and how they are written as SVG and as TikZ. The origin is at the top left.

use std::fmt::Write;

use svg::node::element;

use super::text::setting::Setting;
use super::text::{Atom, latex};

pub type Pixel = [f64; 2];
pub type Colour = u32;

pub const INK: Colour = 0x22_22_22;
pub const GREY: Colour = 0x8c_8c_8c;
pub const FAINT: Colour = 0xe6_e6_e6;
pub const PAPER: Colour = 0xff_ff_ff;

/// Okabe and Ito's colours for colour-blind readers, less yellow and black.
pub const PALETTE: [Colour; 6] = [0x00_72_b2, 0xd5_5e_00, 0x00_9e_73, 0xcc_79_a7, 0xe6_9f_00, 0x56_b4_e9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// How much of a text lies before its anchor.
    pub fn share(self) -> f64 {
        [0.0, 0.5, 1.0][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Shape {
    Lines {
        runs: Vec<Vec<Pixel>>,
        colour: Colour,
        width: f64,
    },
    /// Filled as one, so that no seam shows between rings that touch.
    Area {
        rings: Vec<Vec<Pixel>>,
        fill: Colour,
    },
    Circle {
        centre: Pixel,
        radius: f64,
        fill: Option<Colour>,
        outline: Colour,
    },
    /// `at` is on the baseline.
    Text {
        at: Pixel,
        text: String,
        size: f64,
        anchor: Anchor,
    },
    /// Text with formulas in it.
    Typeset {
        at: Pixel,
        atoms: Vec<Atom>,
        size: f64,
        anchor: Anchor,
    },
}

impl Shape {
    pub fn line(points: &[Pixel], colour: Colour, width: f64) -> Self {
        Self::Lines { runs: vec![points.to_vec()], colour, width }
    }

    /// Control characters, which XML forbids, become spaces.
    pub fn text(at: Pixel, text: &str, size: f64, anchor: Anchor) -> Self {
        Self::Text {
            at,
            text: text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " "),
            size,
            anchor,
        }
    }

    pub fn shifted(mut self, by: Pixel) -> Self {
        let points: Vec<&mut Pixel> = match &mut self {
            Self::Lines { runs: all, .. } | Self::Area { rings: all, .. } => all.iter_mut().flatten().collect(),
            Self::Circle { centre: at, .. } | Self::Text { at, .. } | Self::Typeset { at, .. } => vec![at],
        };
        points.into_iter().for_each(|p| *p = [p[0] + by[0], p[1] + by[1]]);
        self
    }

    /// Its text, which is empty for a shape that has none.
    pub fn latex(&self) -> latex::Latex {
        match self {
            Self::Text { text, .. } => latex::written(&text.chars().map(Atom::Prose).collect::<Vec<_>>()),
            Self::Typeset { atoms, .. } => latex::written(atoms),
            _ => latex::Latex::default(),
        }
    }
}

/// An estimate that is rather too wide than too narrow.
pub fn text_width(text: &str, size: f64) -> f64 {
    0.58 * size * text.chars().count() as f64
}

/// To a tenth of a pixel.
fn short(x: f64) -> f64 {
    (x * 10.0).round() / 10.0 + 0.0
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

/// With presentation attributes alone and no ids, so that many can share a page.
pub fn to_svg(size: Pixel, shapes: &[Shape], description: &str) -> String {
    let mut document = svg::Document::new()
        .set("width", size[0])
        .set("height", size[1])
        .set("viewBox", (0, 0, size[0], size[1]))
        .set("role", "img")
        .set("font-family", "DejaVu Sans, Verdana, sans-serif")
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(element::Title::new(description.replace(char::is_control, " ")))
        .add(element::Rectangle::new().set("width", size[0]).set("height", size[1]).set("fill", paint(PAPER)));
    for shape in shapes {
        document = match shape {
            Shape::Lines { runs, .. } if runs.is_empty() => document,
            Shape::Lines { runs, colour, width } => {
                let data: String = runs.iter().map(|run| path(run)).collect();
                document.add(
                    element::Path::new()
                        .set("d", data)
                        .set("fill", "none")
                        .set("stroke", paint(*colour))
                        .set("stroke-width", *width),
                )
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
            Shape::Typeset { at, atoms, size, anchor } => {
                document.add(typeset(*at, &Setting::new(atoms, *size), *anchor))
            }
        };
    }
    document.to_string() + "\n"
}

/// A `tikzpicture` environment, at 96 pixels to the inch.
pub fn to_tikz(size: Pixel, shapes: &[Shape]) -> String {
    let paint = |c: Colour| format!("{{rgb,255:red,{};green,{};blue,{}}}", c >> 16, c >> 8 & 255, c & 255);
    let point = |p: &Pixel| format!("({},{})", short(p[0]), short(p[1]));
    let path = |points: &[Pixel]| {
        points
            .chunks(8)
            .map(|row| row.iter().map(point).collect::<Vec<_>>().join(" -- "))
            .collect::<Vec<_>>()
            .join("\n  -- ")
    };
    let mut out = format!(
        "\\begin{{tikzpicture}}[x=0.75bp, y=-0.75bp, line cap=round, line join=round]\n\\useasboundingbox (0,0) rectangle {};\n",
        point(&size)
    );
    for shape in shapes {
        let _ = match shape {
            Shape::Lines { runs, colour, width } => runs.iter().try_for_each(|run| {
                writeln!(out, "\\draw[draw={}, line width={:.2}bp] {};", paint(*colour), 0.75 * width, path(run))
            }),
            Shape::Area { rings, fill } => {
                let rings: Vec<String> = rings.iter().map(|ring| path(ring) + " -- cycle").collect();
                writeln!(out, "\\fill[fill={}] {};", paint(*fill), rings.join("\n  "))
            }
            Shape::Circle { centre, radius, fill, outline } => {
                let fill = fill.map_or("none".to_owned(), paint);
                writeln!(
                    out,
                    "\\draw[draw={}, fill={fill}, line width=0.75bp] {} circle[radius={:.2}bp];",
                    paint(*outline),
                    point(centre),
                    0.75 * radius
                )
            }
            Shape::Text { at, size, anchor, .. } | Shape::Typeset { at, size, anchor, .. } => {
                let (anchor, font) = (
                    ["base west", "base", "base east"][*anchor as usize],
                    if *size < 12.0 { "scriptsize" } else { "footnotesize" },
                );
                writeln!(
                    out,
                    "\\node[anchor={anchor}, inner sep=0, font=\\{font}] at {} {{{}}};",
                    point(at),
                    shape.latex().source
                )
            }
        };
    }
    out + "\\end{tikzpicture}\n"
}
