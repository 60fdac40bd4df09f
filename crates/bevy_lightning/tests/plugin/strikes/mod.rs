//! `Strike`.

mod natural;
mod phases;
mod positions;
mod teleports;
mod timing;
