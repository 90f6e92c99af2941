//! Tests of the public API. They are one program, which compiles far sooner than several.

#[macro_use]
mod common;

mod isotopy;
mod local;
mod meeting;
mod parts;
mod patches;
mod properties;
mod read;
mod searches;
mod varieties;
mod written;
