//! The system sets. `order.rs` says in which order they run.

use bevy::prelude::*;

/// The plugin's system sets, which run in this order in `PostUpdate`, after transforms are propagated.
/// If the game sets its own [schedule](crate::LightningPlugin::with_schedule), all but `Build` run
/// there too, and `PostUpdate` then simulates only the clocks that follow real time.
///
/// While a run condition skips these sets, lightning is frozen. It is still drawn, so cameras can
/// move and lightnings can be hidden or despawned.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightningSystems {
    /// Clocks advance, and the obstacle index is updated.
    Advance,
    /// Storms, chains, beams and discharges spawn their lightnings.
    Spawn,
    /// Presets and styles are applied.
    Style,
    /// Lightnings find their endpoints and routes, and events are triggered. After this set,
    /// [`LightningQuery`](crate::LightningQuery) describes the frame that is about to be drawn.
    Follow,
    /// The strips of visible lightnings are built.
    Build,
}

/// The simulation's subsets of [`LightningSystems`]. They run in each
/// [`SimulationPass`](super::pass::SimulationPass).
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SimulationSet {
    /// Propagates transforms and saves options. Only the game's own schedule needs this.
    BeginFixedStep,
    /// Advances every `LightningClock`.
    Clocks,
    /// Updates the obstacle index.
    Obstacles,
    /// The systems of one effect. Effects are numbered from 0 in the order in which they are added.
    Effect(usize),
    /// Copies loaded presets into styles.
    Presets,
    /// Clamps changed styles, and prepares them for use.
    Styles,
    /// Resolves endpoints, routes around obstacles, and triggers `LightningBlocked`.
    Courses,
    /// Sets which bolts of a continuous lightning are alive.
    Timelines,
    /// Advances strikes, and triggers their events.
    Strikes,
}

/// Sets that run once a frame in `PostUpdate`, even while a game skips [`LightningSystems`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameSet {
    /// Reads asset events, which would expire while the game skips the other sets.
    PresetEvents,
    /// Lists the visible lightnings that cast light.
    LightSources,
    /// Writes each `DisplayState`: interpolation between fixed steps, and late flashes.
    DisplayStates,
    /// Updates auras and clouds, which only decorate what is drawn.
    Decorations,
    /// Builds the strips from the frozen state, if `LightningSystems::Build` was skipped.
    BuildIfSkipped,
    /// Publishes diagnostics and point lights for the frame that was built.
    Publish,
}
