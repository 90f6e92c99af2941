//! Shapes as TikZ, at 96 pixels to the inch.

use super::{Colour, Pixel, Shape, short};

const POINTS_PER_PIXEL: f64 = 0.75;

/// The kernel knows its own files by this line.
const BEGINNING: &str = r"\begin{tikzpicture}[x=0.75bp, y=-0.75bp, line cap=round, line join=round]";

pub fn to_tikz(size: Pixel, shapes: &[Shape]) -> String {
    let body: String = shapes.iter().map(commands).collect();
    format!("{BEGINNING}\n\\useasboundingbox (0,0) rectangle {};\n{body}\\end{{tikzpicture}}\n", point(&size))
}

fn commands(shape: &Shape) -> String {
    match shape {
        Shape::Lines { runs, colour, width } => {
            let style = format!("draw={}, line width={:.2}bp", paint(*colour), POINTS_PER_PIXEL * width);
            runs.iter().map(|run| format!("\\draw[{style}] {};\n", path(run))).collect()
        }
        Shape::Area { rings, fill } => {
            let rings: Vec<String> = rings.iter().map(|ring| path(ring) + " -- cycle").collect();
            format!("\\fill[fill={}] {};\n", paint(*fill), rings.join("\n  "))
        }
        Shape::Circle { centre, radius, fill, outline } => {
            let fill = fill.map_or("none".to_owned(), paint);
            let style = format!("draw={}, fill={fill}, line width=0.75bp", paint(*outline));
            format!("\\draw[{style}] {} circle[radius={:.2}bp];\n", point(centre), POINTS_PER_PIXEL * radius)
        }
        Shape::Text { at, size, anchor, .. } | Shape::Typeset { at, size, anchor, .. } => {
            let anchor = ["base west", "base", "base east"][*anchor as usize];
            let font = if *size < 12.0 { "scriptsize" } else { "footnotesize" };
            let text = shape.latex().source;
            format!("\\node[anchor={anchor}, inner sep=0, font=\\{font}] at {} {{{text}}};\n", point(at))
        }
    }
}

fn paint(colour: Colour) -> String {
    format!("{{rgb,255:red,{};green,{};blue,{}}}", colour >> 16, colour >> 8 & 255, colour & 255)
}

fn point([x, y]: &Pixel) -> String {
    format!("({},{})", short(*x), short(*y))
}

fn path(points: &[Pixel]) -> String {
    let row = |points: &[Pixel]| points.iter().map(point).collect::<Vec<_>>().join(" -- ");
    points.chunks(8).map(row).collect::<Vec<_>>().join("\n  -- ")
}
