//! The two halves of a Weierstrass curve, and the two ways along a parameter.

use crate::flint::Ball;

/// The sign of s on the curve s² = p(t). The line has only the upper sheet, and a place with s = 0
/// counts as on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sheet {
    Upper,
    Lower,
}

impl Sheet {
    pub const BOTH: [Self; 2] = [Self::Upper, Self::Lower];

    pub fn opposite(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
        }
    }

    /// The s on this sheet whose square is given.
    pub fn root_of(self, square: &Ball) -> Ball {
        square.sqrt() * Ball::int(if self == Self::Upper { 1 } else { -1 })
    }
}

/// The way in which a real parameter moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }

    pub fn sign(self) -> Ball {
        Ball::int(if self == Self::Up { 1 } else { -1 })
    }

    /// If t moves this way on a sheet, the way of the local parameter. Derivatives are taken along s d/dt,
    /// which runs against t where s is negative.
    pub fn on(self, sheet: Sheet) -> Self {
        if sheet == Sheet::Upper { self } else { self.reversed() }
    }
}
