//! What a crowd costs in each built-in style, blend and kind of scene.

use std::time::Duration;

use bevy::{asset::uuid_handle, prelude::*};
use bevy_lightning::{Blend, LightningDiagnostics, prelude::*};
use offscreen::ShaderInvocations;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Row, Samples,
    fill::screen,
    rig::{Rig, VIEW, diagnostic},
    workload::random_ends,
};

const COUNT: u64 = 200;
const REPEATS: usize = 4;
const FRAMES_PER_TURN: usize = 20;
const IMAGE: Handle<Image> = uuid_handle!("5d0c7a31-96e4-4b2f-8c57-1e3fa0b94d68");

/// Marks all that a case spawns.
#[derive(Component)]
struct Spawned;

#[derive(Clone)]
enum Case {
    Style(Box<LightningStyle>),
    /// Each lightning is at its own z, with a sprite between it and the next.
    YSorted,
    Discharges,
    Auras,
    Textures,
}

impl Case {
    fn all() -> Vec<(&'static str, Self)> {
        let blended = |blend: Blend| {
            let mut style = LightningStyle::default();
            style.look.blend = blend;
            style
        };
        let blends = [("alpha", blended(Blend::Alpha)), ("max", blended(Blend::Max))];
        let styles = LightningStyle::builtins().chain(blends);
        let scenes = [
            ("y_sorted", Self::YSorted),
            ("discharges", Self::Discharges),
            ("auras", Self::Auras),
            ("textures", Self::Textures),
        ];
        styles.map(|(name, style)| (name, Self::Style(style.into()))).chain(scenes).collect()
    }

    /// Spawns the sprites, and returns one entity for each lightning, with its ends.
    fn spawn_scene(&self, world: &mut World) -> Vec<(Entity, [Vec2; 2])> {
        let mut random = Random::seed_from_u64(1);
        let spawn = |index: u64| {
            let ends = random_ends(&mut random);
            let clock = LightningClock::at(Duration::from_secs_f32(random.random_range(1.0..2.0)));
            let sprite = Sprite::from_color(Color::srgb(0.2, 0.2, 0.2), Vec2::splat(64.0));
            let at = |z: f32| Transform::from_translation(ends[0].extend(z));
            let entity = match self {
                Self::YSorted => {
                    world.spawn((Spawned, sprite, at(index as f32 - 0.5)));
                    world.spawn((Spawned, clock, at(index as f32)))
                }
                Self::Auras => world.spawn((Spawned, clock, sprite, at(0.0))),
                _ => world.spawn((Spawned, clock, at(0.0))),
            };
            (entity.id(), ends)
        };
        (0..COUNT).map(spawn).collect()
    }

    fn add_lightnings(&self, world: &mut World, scene: Vec<(Entity, [Vec2; 2])>) {
        _ = world.resource_mut::<Assets<Image>>().get_or_insert_with(&IMAGE, Image::default);
        for (seed, (entity, [from, to])) in (0..).zip(scene) {
            let lightning = Lightning::between(Vec2::ZERO, to - from).with_seed(seed);
            let mut entity = world.entity_mut(entity);
            match self {
                Self::Style(style) => entity.insert((lightning, (**style).clone())),
                Self::YSorted => entity.insert(lightning),
                Self::Discharges => entity.insert(Discharge::default().with_seed(seed)),
                Self::Auras => entity.insert(LightningAura::default().with_seed(seed)),
                Self::Textures => {
                    entity.insert((lightning, LightningTexture::new(IMAGE).with_width(24.0)))
                }
            };
        }
    }
}

fn clear(world: &mut World) {
    let spawned: Vec<Entity> =
        world.query_filtered::<Entity, With<Spawned>>().iter(world).collect();
    spawned.into_iter().for_each(|entity| _ = world.despawn(entity));
}

/// The median milliseconds of a frame of each case. They take turns in one app.
fn frame_times(cases: &[(&str, Case)]) -> Vec<f64> {
    let mut rig = Rig::with_view(VIEW, 1.0, |app| _ = app.add_plugins(LightningPlugin::default()));
    let mut samples: Vec<Samples> = cases.iter().map(|_| default()).collect();
    for _ in 0..REPEATS {
        for ((_, case), samples) in cases.iter().zip(&mut samples) {
            let scene = case.spawn_scene(rig.world_mut());
            case.add_lightnings(rig.world_mut(), scene);
            rig.warm_up();
            samples.0.extend((0..FRAMES_PER_TURN).map(|_| rig.frame()));
            clear(rig.world_mut());
        }
    }
    samples.iter().map(Samples::median).collect()
}

pub fn measure() -> Vec<Row> {
    let (cases, mut screen) = (Case::all(), screen());
    let times = frame_times(&cases);
    let folder = std::env::var_os("BENCH_PICTURES").map(std::path::PathBuf::from);
    let columns = ["screens", "vertices", "draw_calls", "frame_ms", "light"];
    println!("{:<14}{}", "200 of", columns.map(|name| format!("{name:>12}")).concat());
    let mut rows = Vec::new();
    for ((name, case), time) in cases.iter().zip(times) {
        let scene = case.spawn_scene(screen.world_mut());
        let ShaderInvocations { pixels, vertices } =
            screen.invocations_added_by(|world| case.add_lightnings(world, scene));
        let (calls, picture) =
            (diagnostic(&screen, LightningDiagnostics::DRAW_CALLS), screen.picture());
        let luminance =
            |[r, g, b, _]: [u8; 4]| -> f64 { Color::srgb_u8(r, g, b).luminance().into() };
        let light: f64 = picture.pixels().map(|pixel| luminance(pixel.0)).sum();
        let area = f64::from(VIEW.element_product());
        let values = [pixels / area, vertices, calls, time, 100.0 * light / area];
        println!("{name:<14}{}", values.map(|value| format!("{value:>12.2}")).concat());
        rows.extend(
            columns
                .iter()
                .zip(values)
                .map(|(column, value)| (&*format!("{name}_{column}").leak(), value)),
        );
        if let Some(folder) = &folder {
            picture.save(folder.join(format!("{name}.png"))).expect("BENCH_PICTURES is a folder");
        }
        clear(screen.world_mut());
    }
    println!();
    rows
}
