//! intersection
