//! Where a picture goes, apart from SVG and TikZ: a Rust notebook, or a program for 3D models.

mod evcxr;
mod obj;
