//! What a player adds to the cost of the components that it spawns.

use std::time::Duration;

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_lightning::{
    Figure,
    effect::{Layer, Place, Play},
    prelude::*,
};

use crate::{
    Row, Samples,
    rig::{FRAME, Rig, milliseconds},
};

const CASTS: usize = 200;
/// Each caster casts again after this many frames, when its last cast has just ended.
const PERIOD: usize = 60;
const TURNS: usize = 12;
const CHARGE_FRAMES: usize = 15;

fn charge() -> Discharge {
    Discharge::around(Vec2::ZERO, 60.0).with_arcs(4).with_inward(true)
}

fn crawl() -> Figure {
    Figure::around(Vec2::ZERO, 60.0)
}

fn crawl_timing() -> Strike {
    Strike::default().with_grow(0.15).with_restrikes(0).with_fade(0.45)
}

/// A charge, a strike, and a figure where that hits.
fn spell() -> LightningEffect {
    let charged = CHARGE_FRAMES as f32 / 60.0;
    LightningEffect::new([
        Layer::new("charge", charge()).with_duration(charged).with_style(LightningStyle::spark()),
        Layer::new("bolt", Strike::default()).with_delay(charged).with_hits(true),
        Layer::new("crawl", Play::Figure(crawl(), crawl_timing()))
            .on_hit("bolt")
            .with_from(Place::Hit)
            .with_style(LightningStyle::grown()),
    ])
}

/// Casts the spell from 200 casters, with players or as a game would without them.
struct Casters {
    /// Each caster, its target, and the discharge that was spawned by hand.
    all: Vec<(Entity, Entity, Option<Entity>)>,
    effect: Option<Handle<LightningEffect>>,
    frame: usize,
}

impl Casters {
    fn new(world: &mut World, uses_players: bool) -> Self {
        let mut spawn = |index: usize| {
            let from = vec2((index % 20) as f32 * 80.0 - 900.0, (index / 20) as f32 * 90.0 - 450.0);
            let [caster, target] = [from, from + vec2(280.0, 40.0)]
                .map(|at| world.spawn(Transform::from_translation(at.extend(0.0))).id());
            (caster, target, None)
        };
        let all = (0..CASTS).map(&mut spawn).collect();
        if !uses_players {
            world.add_observer(|hit: On<LightningHit>, mut commands: Commands| {
                commands.spawn((
                    Figure::around(hit.target, 60.0),
                    crawl_timing(),
                    LightningStyle::grown(),
                ));
            });
        }
        let effect =
            uses_players.then(|| world.resource_mut::<Assets<LightningEffect>>().add(spell()));
        Self { all, effect, frame: 0 }
    }

    fn cast(&mut self, world: &mut World) {
        let faded =
            CHARGE_FRAMES + (LightningStyle::spark().animation.lifetime * 60.0).ceil() as usize;
        self.frame += 1;
        for (index, (caster, target, arcs)) in self.all.iter_mut().enumerate() {
            match (&self.effect, (self.frame + index) % PERIOD, *arcs) {
                (Some(effect), 0, _) => {
                    _ = world.spawn(LightningPlayer::new(effect.clone(), *caster, *target))
                }
                (None, 0, _) => {
                    let mut discharge = charge();
                    discharge.from = (*caster).into();
                    *arcs = Some(world.spawn((discharge, LightningStyle::spark())).id());
                }
                (None, CHARGE_FRAMES, Some(arcs)) => {
                    world
                        .get_mut::<Discharge>(arcs)
                        .into_iter()
                        .for_each(|mut it| it.enabled = false);
                    world.spawn((Lightning::between(*caster, *target), Strike::default()));
                }
                (None, age, Some(arcs)) if age == faded => _ = world.despawn(arcs),
                _ => {}
            }
        }
    }
}

/// Returns the median time of a frame by hand and with players. `frame` runs one, and returns its time.
fn compare<G>(
    mut games: [G; 2],
    world: fn(&mut G) -> &mut World,
    frame: fn(&mut G) -> f64,
) -> [f64; 2] {
    let mut casters = [0, 1].map(|index| Casters::new(world(&mut games[index]), index == 1));
    let mut times: [Samples; 2] = default();
    for turn in 0..TURNS {
        for ((game, casters), times) in games.iter_mut().zip(&mut casters).zip(&mut times) {
            for _ in 0..PERIOD {
                let time = milliseconds(|| casters.cast(world(game))) + frame(game);
                times.0.extend((turn >= 2).then_some(time));
            }
        }
    }
    times.map(|times| times.median())
}

fn server() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, LightningPlugin::default()))
        .edit_schedule(PostUpdate, |schedule| {
            _ = schedule.set_executor(SingleThreadedExecutor::new())
        });
    app.finish();
    app
}

fn seek_ms() -> f64 {
    let mut app = server();
    let effect =
        app.world_mut().resource_mut::<Assets<LightningEffect>>().add(LightningEffect::smite());
    let player =
        app.world_mut().spawn(LightningPlayer::new(effect, Vec2::ZERO, Vec2::X * 300.0)).id();
    let mut seek = || {
        app.world_mut().entity_mut(player).insert(LightningClock::at(Duration::from_secs(1)));
        milliseconds(|| offscreen::run_frame(&mut app, FRAME))
    };
    Samples((0..50).map(|_| seek()).collect()).median()
}

pub fn measure() -> Vec<Row> {
    let games = [(); 2].map(|()| Rig::new(|app| _ = app.add_plugins(LightningPlugin::default())));
    let [by_hand, played] = compare(games, |rig| rig.world_mut(), Rig::frame);
    let [server_by_hand, server_played] = compare([server(), server()], App::world_mut, |app| {
        milliseconds(|| offscreen::run_frame(app, FRAME))
    });
    vec![
        ("effects_vs_by_hand", played / by_hand),
        ("effects_ms", played),
        ("effects_server_vs_by_hand", server_played / server_by_hand),
        ("effects_server_ms", server_played),
        ("seek_ms", seek_ms()),
    ]
}
