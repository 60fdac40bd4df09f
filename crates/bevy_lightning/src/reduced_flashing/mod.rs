//! Reduced flashing: the [`setting`], and the [`rules`] that list everything it changes.
//!
//! Other folders read those rules, and never the setting's value. The limiter for pixels is a render
//! pass, so it is in `render/flash_limiter`.

pub mod flash_limiter;
pub mod light_limiter;
pub mod rules;
pub mod setting;

use bevy::prelude::*;

use self::setting::ReducedFlashing;

pub fn plugin(app: &mut App) {
    app.register_type::<ReducedFlashing>().init_resource::<ReducedFlashing>();
}
