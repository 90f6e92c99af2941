//! projective
