//! The system sets. `order.rs` says in which order they run.

use bevy::prelude::*;

/// The plugin's system sets. Use them to order your own systems, or to pause all lightning with a run
/// condition.
///
/// They run in `PostUpdate`, after transforms are propagated, in the order in which they are listed here. If
/// you choose another schedule with
/// [`LightningPlugin::with_schedule`](crate::LightningPlugin::with_schedule), all sets but `Build` also run
/// in that schedule. `PostUpdate` then simulates only the entities whose
/// [`LightningClock`](crate::LightningClock) follows real time.
///
/// While a run condition skips these sets, all lightning is frozen. It is still drawn, so cameras can move,
/// and lightnings can be hidden or despawned.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn plugin(app: &mut App) {
///     // After `Follow`, hit tests use the bolts of this frame.
///     app.add_systems(PostUpdate, check_hits.after(LightningSystems::Follow));
/// }
///
/// fn check_hits(lightnings: LightningQuery) {
///     for touch in lightnings.touching(Vec2::ZERO, 20.0) {
///         info!("{} touches the origin", touch.entity);
///     }
/// }
/// ```
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightningSystems {
    /// Advances each [`LightningClock`](crate::LightningClock), and reads the changes to obstacles.
    Advance,
    /// Runs each [`LightningPlayer`](crate::LightningPlayer), and then storms, chains, beams, discharges and
    /// [a game's own effects](crate::kit), which spawn and update their lightnings.
    Spawn,
    /// Copies loaded presets into styles, passes each effect's changes on to its lightnings, and applies the
    /// styles that have changed.
    Style,
    /// Moves each lightning to its endpoints, routes it around obstacles, and triggers events such as
    /// [`Struck`](crate::Struck), [`ChainHop`](crate::ChainHop) and
    /// [`LightningBlocked`](crate::LightningBlocked).
    ///
    /// After this set, [`LightningQuery`](crate::LightningQuery) describes the frame that is about to be
    /// drawn.
    Follow,
    /// Builds the geometry of the visible lightnings for the renderer.
    Build,
}

/// The simulation's subsets of [`LightningSystems`]. They run in each of its schedules.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SimulationSet {
    /// Propagates transforms and saves options. Only the game's own schedule needs this.
    BeginFixedStep,
    /// Advances every `LightningClock`.
    Clocks,
    /// Updates the obstacle index.
    Obstacles,
    /// Starts and stops the layers of each player. A layer that is an effect then runs in the same step.
    Players,
    /// The systems of one effect. Effects are numbered from 0 in the order in which they are added.
    Effect(usize),
    /// Copies loaded presets into styles.
    Presets,
    /// Passes the changes to each effect on to the lightnings that it has spawned.
    Inheritance,
    /// Clamps changed styles, and prepares them for use.
    Styles,
    /// Routes and advances hops, and lets their effects report them.
    Hops,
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
    /// The systems of `LightningSystems::Build`. Unlike the other sets here, it is skipped with that set.
    Strips,
    /// Builds the strips from the frozen state, if `LightningSystems::Build` was skipped.
    BuildIfSkipped,
    /// Publishes diagnostics and point lights for the frame that was built.
    Publish,
    /// Warns of mistakes in how a game has set up its lightnings.
    Checks,
}
