//! After any run of ordinary changes, a world looks and hits like one that was built in its end
//! state.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::support::*;

const GAMES: u64 = 30;
const MOVES: usize = 45;

/// All that is needed to spawn one entity again.
#[derive(Clone, Debug, Default)]
struct Actor {
    transform: Transform,
    parent: Option<usize>,
    hidden: bool,
    disabled: bool,
    sprite: bool,
    obstacle: bool,
    /// The anchor that it is aimed at, its seed and its style.
    lightning: Option<(usize, u64, LightningStyle)>,
    clock: Duration,
}

#[derive(Clone, Debug, Default)]
struct Game {
    /// The positions of two parents and two targets, and whether they are hidden.
    anchors: [(Vec2, bool); 4],
    actors: Vec<Actor>,
    reduced: bool,
}

fn visibility(hidden: bool) -> Visibility {
    if hidden { Visibility::Hidden } else { Visibility::Inherited }
}

fn sprite() -> Sprite {
    Sprite::from_color(Color::linear_rgb(0.5, 0.1, 0.0), Vec2::splat(30.0))
}

fn aimed(anchors: &[Entity; 4], target: usize, seed: u64) -> Lightning {
    Lightning::between(Vec2::ZERO, anchors[target]).with_seed(seed)
}

impl Game {
    fn build(&self, stage: &mut Stage) -> ([Entity; 4], Vec<Entity>) {
        stage.insert_resource(ReducedFlashing(self.reduced));
        let anchors =
            self.anchors.map(|(point, hidden)| stage.spawn((at(point), visibility(hidden))));
        let spawn = |actor: &Actor| {
            let mut entity = stage.world_mut().spawn((actor.transform, visibility(actor.hidden)));
            if let Some(parent) = actor.parent {
                entity.insert(ChildOf(anchors[parent]));
            }
            if let Some((target, seed, style)) = actor.lightning.clone() {
                entity.insert((
                    aimed(&anchors, target, seed),
                    style,
                    LightningClock::at(actor.clock),
                ));
            }
            entity
                .insert_if(sprite(), || actor.sprite)
                .insert_if(LightningObstacle::Circle(18.0), || actor.obstacle)
                .insert_if(Disabled, || actor.disabled)
                .id()
        };
        (anchors, self.actors.iter().map(spawn).collect())
    }

    fn play(&mut self, stage: &mut Stage, random: &mut Random) -> ([Entity; 4], Vec<Entity>) {
        let (anchors, mut entities) = self.build(stage);
        for turn in 0..MOVES {
            // No two share a z, as the order of ties is Bevy's to choose.
            let point = (Vec2::from_array(random.random()) - 0.5) * vec2(240.0, 180.0);
            let transform = Transform::from_translation(point.extend(turn as f32));
            let (flag, anchor) = (random.random_bool(0.5), random.random_range(0..4));
            let style = LightningStyle::builtins().nth(random.random_range(0..8)).unwrap().1;
            let index = random.random_range(0..self.actors.len().max(1));
            match if turn < 3 { 0 } else { random.random_range(0..16) } {
                0 => {
                    self.actors.push(Actor { transform, sprite: flag, ..default() });
                    let mut entity = stage.world_mut().spawn((transform, Visibility::default()));
                    entities.push(entity.insert_if(sprite(), || flag).id());
                }
                1 => {
                    self.actors.push(Actor { transform, ..self.actors[index].clone() });
                    entities.push(stage.entity(entities[index]).clone_and_spawn());
                    stage.entity(entities[entities.len() - 1]).insert(transform);
                }
                2 => {
                    self.anchors[anchor] = (point, flag && anchor == 0);
                    stage
                        .entity(anchors[anchor])
                        .insert((at(point), visibility(flag && anchor == 0)));
                }
                3 => {
                    self.reduced = flag;
                    stage.insert_resource(ReducedFlashing(flag));
                }
                4 => _ = stage.insert_resource(SetsPaused(flag)),
                5 => stage.world_mut().resource_mut::<Time<Virtual>>().toggle(),
                kind => {
                    let (actor, mut entity) =
                        (&mut self.actors[index], stage.entity(entities[index]));
                    actor.change(kind, &mut entity, &anchors, (flag, anchor, transform, style));
                }
            }
            (0..random.random_range(0..3)).for_each(|_| stage.run_frame(FRAME));
        }
        stage.insert_resource(SetsPaused(false));
        (anchors, entities)
    }
}

impl Actor {
    fn change(
        &mut self,
        kind: u32,
        entity: &mut EntityWorldMut,
        anchors: &[Entity; 4],
        (flag, anchor, transform, style): (bool, usize, Transform, LightningStyle),
    ) {
        match (kind, &mut self.lightning) {
            (6, Some(_)) => {
                self.lightning = None;
                entity.remove::<Lightning>();
            }
            (7, Some((_, _, old))) => {
                old.look.blend = if flag { Blend::Max } else { Blend::Alpha };
                entity.get_mut::<LightningStyle>().unwrap().look.blend = old.look.blend;
            }
            (8, Some((_, _, old))) => {
                entity.insert(style.clone());
                *old = style;
            }
            (9, Some((target, ..))) => {
                *target = anchor;
                entity.get_mut::<Lightning>().unwrap().to = anchors[anchor].into();
            }
            (6..=10, _) => {
                let seed = transform.translation.z as u64;
                entity.insert((aimed(anchors, anchor, seed), style.clone()));
                self.lightning = Some((anchor, seed, style));
            }
            (11, _) => {
                self.hidden = flag;
                entity.insert(visibility(flag));
            }
            (12, _) => {
                self.parent = flag.then_some(anchor % 2);
                entity.remove::<ChildOf>().insert_if(ChildOf(anchors[anchor % 2]), || flag);
            }
            (13, _) => {
                (self.transform, self.obstacle) = (transform, flag);
                entity.insert(transform).remove::<LightningObstacle>();
                entity.insert_if(LightningObstacle::Circle(18.0), || flag);
            }
            _ => {
                self.disabled = !self.disabled;
                entity.remove::<Disabled>().insert_if(Disabled, || self.disabled);
                if !entity.contains::<LightningClock>() {
                    // Bevy leaves it to the game to refresh an entity that has nothing of ours.
                    entity.insert((self.transform, visibility(self.hidden)));
                }
            }
        }
        // Bevy 0.20 keeps a moved sprite's old z order, and misses one that is added while disabled.
        if cfg!(bevy_0_20) && self.sprite && kind >= 13 {
            entity.remove::<Sprite>().insert(sprite());
        }
    }
}

type Snapshot = (Picture, Vec<(Vec<DrawnBolt>, bool, Option<usize>)>);

fn take_snapshot(stage: &mut Stage, entities: &[Entity]) -> Snapshot {
    // The flash limiter remembers earlier frames until it is switched off.
    let reduced = std::mem::take(&mut stage.world_mut().resource_mut::<ReducedFlashing>().0);
    stage.shoot();
    stage.insert_resource(ReducedFlashing(reduced));
    let picture = stage.shoot();
    let answers = entities.iter().map(|&entity| {
        let touches = with_query(stage, move |query| query.touches(entity, Vec2::ZERO, 40.0));
        let blocker =
            blocker(stage, entity).map(|it| entities.iter().position(|e| *e == it).unwrap());
        (bolts(stage, entity), touches, blocker)
    });
    (picture, answers.collect())
}

fn clear(stage: &mut Stage, (anchors, entities): ([Entity; 4], Vec<Entity>)) {
    entities.into_iter().chain(anchors).for_each(|entity| stage.entity(entity).despawn());
}

fn warmed_up(mut stage: Stage) -> Stage {
    let (camera, first_sprite) = (stage.camera, stage.spawn(sprite()));
    stage.entity(camera).insert(Msaa::Off);
    stage.warm_up();
    stage.entity(first_sprite).despawn();
    stage
}

#[test]
fn a_played_world_is_like_one_built_fresh_in_its_end_state() {
    let mut stage = warmed_up(Stage::cold_pipelined(add_pausable_plugin));
    let played: Vec<(Game, Snapshot)> = (0..GAMES)
        .map(|seed| {
            let positions = [(-20.0, 10.0), (30.0, -10.0), (-150.0, 90.0), (140.0, -70.0)];
            let mut game =
                Game { anchors: positions.map(|point| (point.into(), false)), ..default() };
            let spawned = game.play(&mut stage, &mut Random::seed_from_u64(seed));
            let snapshot = take_snapshot(&mut stage, &spawned.1);
            for (actor, entity) in game.actors.iter_mut().zip(&spawned.1) {
                let clock = stage.world().get::<LightningClock>(*entity);
                actor.clock = clock.map_or(Duration::ZERO, LightningClock::elapsed);
            }
            clear(&mut stage, spawned);
            (game, snapshot)
        })
        .collect();
    drop(stage);
    let bolts = played.iter().flat_map(|(_, (_, answers))| answers).filter(|it| !it.0.is_empty());
    assert!(bolts.count() as u64 > GAMES);
    let lit = played.iter().filter(|(_, (picture, _))| picture.total_luminance() > 100.0);
    assert!(lit.count() as u64 > GAMES / 2);

    let mut stage = warmed_up(Stage::cold(default(), add_pausable_plugin));
    for (seed, (game, (picture, answers))) in played.into_iter().enumerate() {
        let spawned = game.build(&mut stage);
        let fresh = take_snapshot(&mut stage, &spawned.1);
        assert!(fresh.1 == answers, "the hit tests of game {seed}: {game:#?}");
        assert!(fresh.0 == picture, "the picture of game {seed}: {game:#?}");
        clear(&mut stage, spawned);
    }
}
