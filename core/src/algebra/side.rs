//! The two directions along the real line.

use std::ops::{Index, IndexMut};

/// It indexes an array of two, whose first entry is the left one.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// 0 for the left, and 1 for the right.
    pub fn index(self) -> usize {
        self as usize
    }

    /// -1 for the left, and 1 for the right.
    pub fn sign(self) -> i64 {
        [-1, 1][self]
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self[side.index()]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side.index()]
    }
}
