//! `Strike`.

mod natural;
mod positions;
mod teleports;
mod timing;
