//! A route that is cached from frame to frame equals one that is computed from scratch.

use levels::Level;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::support::*;

const TILE: f32 = 32.0;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Door {
    shape: u32,
    position: Vec2,
    is_disabled: bool,
}

/// A level's whole state: its tiles, its doors, and the ends of its lightnings.
#[derive(Clone)]
struct Scene {
    tiles: TileObstacle,
    doors: Vec<Option<Door>>,
    ends: Vec<[Vec2; 2]>,
}

struct Spawned {
    grid: Entity,
    doors: Vec<Entity>,
    lightnings: Vec<Entity>,
}

fn spawn_door(server: &mut Server, door: Option<Door>) -> Entity {
    let mut entity = server.world_mut().spawn_empty();
    if let Some(Door { shape, position, is_disabled }) = door {
        let diamond = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|corner| corner * 30.0);
        match shape {
            0 => entity.insert(LightningObstacle::Rectangle(Vec2::splat(TILE))),
            1 => entity.insert(LightningObstacle::Circle(20.0)),
            _ => entity.insert(PolygonObstacle(diamond.into())),
        }
        .insert(at(position))
        .insert_if(Disabled, || is_disabled);
    }
    entity.id()
}

impl Scene {
    fn new(level: &Level, random: &mut Random) -> Self {
        let is_wall = |tile: UVec2| level.is_wall(tile.as_ivec2());
        let tiles = TileObstacle::from_fn(level.size.as_uvec2(), Vec2::splat(TILE), is_wall);
        let (floor, center) = (level.floor(), |tile: IVec2| tiles.tile_center(tile.as_uvec2()));
        let door =
            |tile: &IVec2| Some(Door { shape: 0, position: center(*tile), is_disabled: false });
        let ends =
            (0..8).map(|_| [(); 2].map(|()| center(floor[random.random_range(0..floor.len())])));
        Self { doors: level.doorways.iter().map(door).collect(), ends: ends.collect(), tiles }
    }

    fn spawn(&self, server: &mut Server) -> Spawned {
        let frozen = LightningClock::default().with_speed(0.0);
        Spawned {
            grid: server.spawn(self.tiles.clone()),
            doors: self.doors.iter().map(|door| spawn_door(server, *door)).collect(),
            lightnings: (self.ends.iter())
                .map(|[from, to]| {
                    server.spawn((Lightning::between(*from, *to).with_seed(1), frozen.clone()))
                })
                .collect(),
        }
    }

    fn change(
        &mut self,
        level: &Level,
        server: &mut Server,
        spawned: &mut Spawned,
        random: &mut Random,
    ) {
        let index = random.random_range(0..self.doors.len());
        let (door, entity) = (&mut self.doors[index], &mut spawned.doors[index]);
        let nudge = (Vec2::from_array(random.random()) - 0.5) * 24.0;
        match (random.random_range(0..7), door.as_mut()) {
            (0, Some(door)) => {
                door.position += nudge;
                server.entity(*entity).insert(at(door.position));
            }
            (1, Some(door)) => {
                door.is_disabled = !door.is_disabled;
                server
                    .entity(*entity)
                    .remove::<Disabled>()
                    .insert_if(Disabled, || door.is_disabled);
            }
            (0..=2, _) => {
                let position = self.tiles.tile_center(level.doorways[index].as_uvec2());
                let new = Door { shape: random.random_range(0..3), position, is_disabled: false };
                *door = door.is_none().then_some(new);
                server.entity(*entity).despawn();
                *entity = spawn_door(server, *door);
            }
            (3, _) => {
                let tile = (Vec2::from_array(random.random()) * level.size.as_vec2()).as_uvec2();
                self.tiles.set(tile, !self.tiles.is_solid(tile));
                server
                    .entity(spawned.grid)
                    .get_mut::<TileObstacle>()
                    .unwrap()
                    .set(tile, self.tiles.is_solid(tile));
            }
            (4, _) => {
                // It misses the frames in which something else changes.
                let ignoring = spawned.lightnings[index % self.ends.len()];
                server.entity(ignoring).insert(IgnoreObstacles);
                self.change(level, server, spawned, random);
                server.run(3);
                server.entity(ignoring).remove::<IgnoreObstacles>();
            }
            _ => {
                for (ends, lightning) in self.ends.iter_mut().zip(&spawned.lightnings).step_by(2) {
                    ends[index % 2] += nudge;
                    server
                        .entity(*lightning)
                        .insert(Lightning::between(ends[0], ends[1]).with_seed(1));
                }
            }
        }
    }
}

impl Spawned {
    fn answers(&self, server: &mut Server) -> Vec<(Vec<DrawnBolt>, Option<usize>)> {
        server.run(1);
        let obstacles = || self.doors.iter().chain([&self.grid]);
        let answer = |lightning: &Entity| {
            let blocker = blocker(server, *lightning)
                .map(|it| obstacles().position(|other| *other == it).unwrap());
            (bolts(server, *lightning), blocker)
        };
        self.lightnings.iter().map(answer).collect()
    }
}

#[test]
fn with_doors_that_open_move_and_are_despawned() {
    let mut counts = [0; 2];
    for seed in 0..6 {
        let (level, mut random) =
            (Level::rooms(IVec2::new(33, 25), 8, seed), Random::seed_from_u64(seed));
        let (mut scene, mut server) = (Scene::new(&level, &mut random), Server::new());
        let mut spawned = scene.spawn(&mut server);
        let play = |_| {
            scene.change(&level, &mut server, &mut spawned, &mut random);
            (scene.clone(), spawned.answers(&mut server))
        };
        let history: Vec<_> = (0..80).map(play).collect();
        drop(server);
        for (frame, (scene, cached)) in history.into_iter().enumerate() {
            let mut server = Server::new();
            assert!(
                scene.spawn(&mut server).answers(&mut server) == cached,
                "seed {seed}, frame {frame}"
            );
            cached.iter().for_each(|(_, blocker)| counts[usize::from(blocker.is_some())] += 1);
        }
    }
    assert!(counts.iter().every(|count| *count > 500), "{counts:?}");
}
