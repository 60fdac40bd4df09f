use bevy::prelude::*;

/// The plugin's steps, which run in this order in `PostUpdate`, after transforms are propagated.
/// With a [schedule](crate::LightningPlugin::with_schedule) of the game's own, all but `Build` run there too,
/// and in `PostUpdate` they are left only what runs on real time.
///
/// While a run condition skips them, lightning stands still. It is still drawn, so cameras can move
/// and lightnings can be hidden or despawned.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightningSystems {
    /// Clocks advance, and obstacles are gathered.
    Advance,
    /// Storms and chains spawn their strikes.
    Spawn,
    /// Presets and styles are applied.
    Style,
    /// Lightnings find their endpoints and routes, and events are triggered. After this set,
    /// [`LightningQuery`](crate::LightningQuery) describes the frame that is about to be drawn.
    Follow,
    /// The strips of visible lightnings are built.
    Build,
}
