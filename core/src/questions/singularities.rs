//! singularities
