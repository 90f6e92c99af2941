//! The one safe wrapper around FLINT.
//!
//! Every type here owns one initialised FLINT value and clears it on drop, and that is what each
//! `unsafe` block relies on. FLINT aborts on misuse, so preconditions are asserted first. Its
//! values hold no pointer to themselves and may be freed on any thread, so they can move, and
//! nothing writes through a shared reference, so they are `Send` and `Sync`.
#![allow(unsafe_code)]

/// Implements a binary operator for all four mixes of values and references.
macro_rules! operator {
    ($Trait:ident, $method:ident, $Type:ty, |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$Trait<&$Type> for &$Type {
            type Output = $Type;
            fn $method(self, $b: &$Type) -> $Type {
                let $a = self;
                $body
            }
        }
        impl std::ops::$Trait<$Type> for &$Type {
            type Output = $Type;
            fn $method(self, other: $Type) -> $Type {
                std::ops::$Trait::$method(self, &other)
            }
        }
        impl std::ops::$Trait<&$Type> for $Type {
            type Output = $Type;
            fn $method(self, other: &$Type) -> $Type {
                std::ops::$Trait::$method(&self, other)
            }
        }
        impl std::ops::$Trait<$Type> for $Type {
            type Output = $Type;
            fn $method(self, other: $Type) -> $Type {
                std::ops::$Trait::$method(&self, &other)
            }
        }
    };
}

/// Implements unary minus for values and references.
macro_rules! negation {
    ($Type:ty, |$a:ident| $body:expr) => {
        impl std::ops::Neg for &$Type {
            type Output = $Type;
            fn neg(self) -> $Type {
                let $a = self;
                $body
            }
        }
        impl std::ops::Neg for $Type {
            type Output = $Type;
            fn neg(self) -> $Type {
                -&self
            }
        }
    };
}
pub(crate) use {negation, operator};

mod ball;
mod complex;
mod integers;
mod matrix;
mod mpoly;
mod poly;
mod residues;

pub(crate) use ball::Ball;
pub(crate) use complex::Complex;
pub(crate) use integers::{combine_residues, gcd_modulo, is_prime, prime_factors, sqrt_modulo};
pub(crate) use matrix::{Matrix, polynomial_determinant, solve_balls};
pub(crate) use mpoly::MPoly;
pub(crate) use poly::Poly;
pub(crate) use residues::{SquareResidues, denominator_modulo, large_primes};

/// A FLINT structure, set up by its `init` function.
unsafe fn initialised<T>(init: impl FnOnce(*mut T)) -> T {
    let mut value = std::mem::MaybeUninit::zeroed();
    init(value.as_mut_ptr());
    unsafe { value.assume_init() }
}
