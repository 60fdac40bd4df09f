//! Effect files, and the players that play them.

mod casts;
mod despawning;
mod files;
mod format;
mod held;
mod layers;
mod library;
mod random_effects;
mod seeking;

pub use bevy_lightning::effect::*;

use crate::support::*;

/// A server with a wizard and a line of goblins, which records a player's events.
#[derive(Deref, DerefMut)]
struct Duel {
    #[deref]
    server: Server,
    wizard: Entity,
    goblins: [Entity; 6],
}

impl Duel {
    fn new() -> Self {
        Self::on(recording_server(), 1.0)
    }

    fn on(mut server: Server, unit: f32) -> Self {
        record_events::<LightningHit>(&mut server);
        record_events::<EffectFinished>(&mut server);
        record_events::<ChainLinked>(&mut server);
        record_events::<ChainUnlinked>(&mut server);
        server.insert_resource(LightningUnits(unit));
        let mut spawn =
            |x: f32| server.spawn((ChainTarget, Attraction(1.0), at(Vec2::X * x * unit)));
        let (wizard, goblins) =
            (spawn(-200.0), [0.0, 150.0, 310.0, 480.0, 660.0, 850.0].map(spawn));
        Self { server, wizard, goblins }
    }

    fn player(&mut self, effect: LightningEffect) -> LightningPlayer {
        let handle = self.world_mut().resource_mut::<Assets<LightningEffect>>().add(effect);
        LightningPlayer::new(handle, self.wizard, self.goblins[0]).with_seed(5)
    }

    fn cast(&mut self, effect: LightningEffect, extras: impl Bundle) -> Entity {
        let player = self.player(effect);
        let player = self.spawn((player, extras));
        self.run_frame(Duration::ZERO);
        player
    }

    fn switch(&mut self, player: Entity, is_on: bool) {
        if let Some(mut player) = self.world_mut().get_mut::<LightningPlayer>(player) {
            player.enabled = is_on;
        }
    }

    fn seek(&mut self, player: Entity, time: Duration) {
        self.world_mut().get_mut::<LightningClock>(player).unwrap().seek(time);
        self.run(1);
    }

    /// The layer and the goblin's number of each hit.
    fn hits(&self) -> Vec<(String, usize)> {
        let number =
            |target| self.goblins.iter().position(|goblin| *goblin == target).unwrap_or(usize::MAX);
        events::<LightningHit>(self)
            .iter()
            .map(|hit| (hit.layer_name().unwrap().into(), number(hit.target)))
            .collect()
    }

    fn victims(&self) -> Vec<usize> {
        self.hits().into_iter().map(|(_, number)| number).collect()
    }

    #[track_caller]
    fn assert_nothing_is_left(&mut self) {
        assert_eq!([count::<LightningClock>(self), count::<ChildOf>(self)], [0, 0]);
    }
}

/// An effect from the text of its layers.
#[track_caller]
fn layers(text: &str) -> LightningEffect {
    LightningEffect::from_ron(format!("(layers: [{text}])")).unwrap()
}

/// The brightness and the trunk of each bolt, in an order that does not depend on when they were spawned.
fn shapes(app: &mut App, player: Entity) -> Vec<Vec<i32>> {
    let shape = |bolt: DrawnBolt| {
        let points =
            bolt.paths.iter().take(1).flat_map(|path| &path.points).flat_map(Vec2::to_array);
        points.chain([bolt.brightness * 50.0]).map(|number| number.round() as i32).collect()
    };
    let mut shapes: Vec<Vec<i32>> = bolts(app, player).into_iter().map(shape).collect();
    shapes.sort();
    shapes
}
