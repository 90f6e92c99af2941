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
mod computation;
mod curve;
mod flint;
mod knot;
mod notation;
mod output;
mod parametric;
mod part;
mod picture;
mod plane;
mod questions;
mod space;
mod sweep;
mod term;
mod topology;

pub use birational::parametrize::Parametrization;
pub use birational::resolvent::PlaneModel;
pub use computation::error::{Error, Result};
pub use computation::progress::Progress;
pub use curve::variety::{AffineComponent, AffineCurve, Properness};
pub use curve::{Component, Curve, Figure, Patch, Region, Side, Surface};
pub use knot::Knot;
pub use notation::expr::{Expr, Var};
pub use notation::formula::{Formula, Real};
pub use part::range::Bound;
pub use picture::{Picture, Plot};
pub use questions::{Change, CommonPoint, ComplexSingularity, Family, Intersection, Line, Projective, Scheme, Step};
pub use rug::{Integer, Rational};
pub use sweep::graph::{Summary, Vertex};
pub use term::Term;
pub use term::system::Condition;
pub use topology::{Comparison, Singularity, Topology};
