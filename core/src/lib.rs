//! The proved topology of real algebraic curves, in the plane and in space.
//!
//! Build a [`Curve`] from [`Expr`]s, and ask for its [`Topology`]: a straight-line graph with
//! rational vertices that is ambient isotopic to the curve. Every decision is exact or rests on a
//! rigorous enclosure, and the same input gives the same output on any number of threads.
//!
//! ```
//! use curvetop_core::{Curve, Expr, Var};
//!
//! let t = Expr::from(Var::T);
//! let term = |power, factor| t.pow(power) * Expr::from(factor);
//! let trefoil = Curve::rational(&[t.pow(3) - term(1, 3), t.pow(4) - term(2, 4), t.pow(5) - term(1, 10)])?;
//! let topology = trefoil.topology()?;
//! assert_eq!(topology.summary().ends, 2);
//! assert_eq!(topology.knot()?.matches, Some("3_1"));
//! assert!(topology.picture()?.svg().starts_with("<svg"));
//! # Ok::<(), curvetop_core::Error>(())
//! ```
//!
//! Formulas with roots, absolute values or irrational numbers are [`Term`]s, and [`Figure`] makes a curve
//! or a region of them.
//!
//! A refusal deep inside a computation unwinds to the call that reports it, so this crate needs
//! `panic = "unwind"`. FLINT aborts the process when memory runs out.

mod algebra;
mod birational;
mod curve;
mod error;
mod evcxr;
mod explain;
mod expr;
mod family;
mod flint;
mod formula;
mod graph;
mod knot;
mod parametric;
mod part;
mod picture;
mod plane;
mod progress;
mod questions;
mod space;
mod sweep;
mod term;
mod topology;
mod variety;

pub use birational::parametrize::Parametrization;
pub use birational::resolvent::PlaneModel;
pub use curve::{Component, Curve, Figure, Patch, Region, Side, Surface};
pub use error::{Error, Result};
pub use explain::Step;
pub use expr::{Expr, Var};
pub use family::{Change, Family};
pub use formula::{Formula, Real};
pub use graph::{Summary, Vertex};
pub use knot::Knot;
pub use part::range::Bound;
pub use picture::{Picture, Plot};
pub use progress::Progress;
pub use questions::{CommonPoint, ComplexSingularity, Intersection, Line, Projective, Scheme};
pub use rug::{Integer, Rational};
pub use term::Term;
pub use term::system::Condition;
pub use topology::{Comparison, Singularity, Topology};
pub use variety::{AffineComponent, AffineCurve, Properness};
