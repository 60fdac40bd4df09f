//! Compiles the Rust in the README and the docs as tests.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
mod readme {}

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
