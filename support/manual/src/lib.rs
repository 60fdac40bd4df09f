//! Compiles the Rust in the README and the docs as tests.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/guide.md"))]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/weapons.md"))]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/art.md"))]
#[doc = include_str!("../../../docs/sound.md")]
#[doc = include_str!("../../../docs/leds.md")]
struct Pages;
