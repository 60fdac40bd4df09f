//! `Strike`.

mod figures;
mod natural;
mod phases;
mod positions;
mod teleports;
mod timing;
