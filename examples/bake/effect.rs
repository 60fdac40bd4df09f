//! Bakes an effect file.

use std::time::Duration;

use bevy::prelude::*;
use bevy_lightning::{internal::stand_in_targets, prelude::*};
use offscreen::Offscreen;

use crate::{
    BakeResult,
    arguments::{Arguments, MAX_FRAMES},
    effect_file, fit,
    output::Output,
    screen::{self, bolts_of},
    sheet::Layout,
    sound,
};

const DEFAULT_RELEASE_SECONDS: f64 = 2.0;
/// The size of the picture while nothing is read from it.
const IDLE_SIZE: UVec2 = UVec2::splat(16);

pub fn bake(arguments: &Arguments) -> BakeResult {
    refuse_flags_for_presets(arguments)?;
    let in_file = |error| format!("{}: {error}", arguments.preset.display());
    let (mut effect, assets) = effect_file::read(&arguments.preset).map_err(in_file)?;
    let ends = [
        arguments.from.unwrap_or(effect.preview_source),
        arguments.to.unwrap_or(effect.preview_target),
    ];
    let mut screen = screen::create(arguments, IDLE_SIZE, Some(&assets));
    effect_file::load_images(&mut screen, &mut effect).map_err(in_file)?;
    let mut playback = Playback::new(screen, arguments, effect, ends);

    let frames = arguments.frames.map_or_else(|| playback.count_frames(), Ok)?;
    let size = arguments.size.map_or_else(|| fit::frame_size(&mut playback, frames, ends), Ok)?;
    let mut output = Output::create(arguments, Layout { size, frames, ends })?;
    playback.resize(size);
    let mut longest_trunk: Vec<Vec2> = Vec::new();
    for index in 0..frames {
        let seconds = playback.show(index);
        output.add_picture(index, playback.screen.picture().unpremultiplied())?;
        if arguments.geometry || arguments.wav {
            let bolts = bolts_of(&mut playback.screen, playback.player)?;
            output.add_geometry(seconds, &bolts)?;
            let trunks = bolts
                .into_iter()
                .filter_map(|bolt| bolt.paths.into_iter().next())
                .map(|path| path.points);
            let span = |trunk: &Vec<Vec2>| {
                trunk.first().zip(trunk.last()).map_or(0.0, |(a, b)| a.distance(*b))
            };
            longest_trunk = trunks
                .chain([longest_trunk])
                .max_by(|a, b| span(a).total_cmp(&span(b)))
                .unwrap_or_default();
        }
    }
    if arguments.wav {
        sound::write_sounds(arguments, &longest_trunk)?;
    }
    output.finish()
}

fn refuse_flags_for_presets(arguments: &Arguments) -> Result<(), String> {
    let flags = [
        ("--strike", arguments.strike.is_some()),
        ("--discharge", arguments.discharge.is_some()),
        ("--figure", arguments.figure.is_some()),
        ("--via", !arguments.via.is_empty()),
        ("--loop", arguments.looped),
    ];
    let given = flags.into_iter().find(|(_, is_given)| *is_given);
    given.map_or(Ok(()), |(flag, _)| {
        Err(format!("{flag} is only for a preset, because an effect has its own layers"))
    })
}

#[derive(Component)]
struct HasFinished;

/// An effect on a screen, which can show any of its frames.
pub struct Playback<'a> {
    pub screen: Offscreen,
    pub player: Entity,
    pub arguments: &'a Arguments,
    release: Option<f64>,
}

impl<'a> Playback<'a> {
    fn new(
        mut screen: Offscreen,
        arguments: &'a Arguments,
        effect: LightningEffect,
        ends: [Vec2; 2],
    ) -> Self {
        let must_end = effect.is_held() && arguments.frames.is_none();
        let release = arguments.release.or(must_end.then_some(DEFAULT_RELEASE_SECONDS));
        let world = screen.world_mut();
        let [source, target] = spawn_stand_ins(world, &effect, ends);
        let effect = world.resource_mut::<Assets<LightningEffect>>().add(effect);
        let player = world
            .spawn((
                LightningPlayer::new(effect, source, target).with_seed(arguments.seed),
                Reusable::default(),
            ))
            .observe(|finished: On<EffectFinished>, mut commands: Commands| {
                commands.entity(finished.entity).insert(HasFinished);
            })
            .id();
        screen.warm_up();
        Self { screen, player, arguments, release }
    }

    pub fn resize(&mut self, size: UVec2) {
        self.screen.resize(size);
        self.screen.warm_up();
    }

    /// Draws a frame, and returns its time.
    pub fn show(&mut self, index: u32) -> f64 {
        let seconds = self.arguments.start + f64::from(index) / self.arguments.fps;
        let release = self.release.filter(|release| *release <= seconds);
        let is_on =
            self.screen.world().get::<LightningPlayer>(self.player).is_some_and(|it| it.enabled);
        if let Some(release) = release.filter(|_| is_on) {
            self.seek(release, false, Duration::ZERO);
        }
        // The clock ignores the frame's length, but reduced flashing needs it.
        self.seek(seconds, release.is_none(), Duration::from_secs_f64(1.0 / self.arguments.fps));
        if !self.screen.is_compiled() {
            self.screen.warm_up();
        }
        seconds
    }

    fn seek(&mut self, seconds: f64, is_on: bool, delta: Duration) {
        let mut entity = self.screen.world_mut().entity_mut(self.player);
        entity.insert(LightningClock::at(Duration::from_secs_f64(seconds)));
        entity
            .get_mut::<LightningPlayer>()
            .into_iter()
            .for_each(|mut player| player.enabled = is_on);
        self.screen.run_frame(delta);
    }

    /// The number of frames before the cast has finished, and at least 1.
    fn count_frames(&mut self) -> Result<u32, String> {
        // A cast that has finished stays so, so its end can be found by bisection.
        let (mut playing, mut finished) = (0, MAX_FRAMES + 1);
        while finished - playing > 1 {
            let middle = playing.midpoint(finished).min(2 * playing + 64);
            self.show(0);
            let was_over =
                self.screen.world_mut().entity_mut(self.player).take::<HasFinished>().is_some();
            self.show(middle);
            if self.screen.world_mut().entity_mut(self.player).take::<HasFinished>().is_some()
                || was_over
            {
                finished = middle;
            } else {
                playing = middle;
            }
        }
        if finished > MAX_FRAMES {
            return Err(format!(
                "the effect lasts more than {MAX_FRAMES} frames; lower --fps, or give --frames"
            ));
        }
        Ok(finished)
    }
}

/// Spawns invisible bodies for the source, the target, and the further targets of any chain or beam.
fn spawn_stand_ins(
    world: &mut World,
    effect: &LightningEffect,
    [source, target]: [Vec2; 2],
) -> [Entity; 2] {
    let is_pixel_art = effect.layers.iter().any(|layer| layer.style.pixels.size > 0.0);
    let radius = if is_pixel_art { 7.0 } else { 20.0 };
    let body = Mesh2d(world.resource_mut::<Assets<Mesh>>().add(Capsule2d::new(radius, radius)));
    let mut spawn = |at: Vec2| {
        world.spawn((body.clone(), ChainTarget, Transform::from_translation(at.extend(0.0)))).id()
    };

    stand_in_targets(effect, [source, target]).for_each(|position| _ = spawn(position));
    [source, target].map(spawn)
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use clap::Parser;
    use image::RgbaImage;

    use super::*;

    fn bake_frames(file: &Path, out: &Path, flags: &str) -> BakeResult<Vec<RgbaImage>> {
        let words = ["bake", file.to_str().unwrap(), "--out", out.to_str().unwrap()];
        crate::bake(&Arguments::parse_from(words.into_iter().chain(flags.split(' '))))?;
        let open = |index| image::open(out.join(crate::sheet::frame_name(index))).ok();
        Ok((0..).map_while(open).map(image::DynamicImage::into_rgba8).collect())
    }

    fn light(frame: &RgbaImage) -> u64 {
        frame.pixels().flat_map(|pixel| &pixel.0[..3]).map(|channel| u64::from(*channel)).sum()
    }

    #[test]
    fn a_whole_chain_is_baked_into_a_frame_that_cuts_nothing_off() {
        let folder = tempfile::tempdir().unwrap();
        let (file, out) =
            (offscreen::repository().join("assets/effects/chain.effect.ron"), folder.path());
        let fitted = bake_frames(&file, &out.join("a"), "--fps 7 --sheet").unwrap();
        let roomy =
            bake_frames(&file, &out.join("b"), "--fps 7 --size 1200x600 --frames 10").unwrap();
        let (width, height) = fitted[0].dimensions();
        assert!(
            width < 1100
                && height < 500
                && light(&roomy[fitted.len()]) == 0
                && light(&fitted[6]) > 0
        );
        for (fitted, roomy) in fitted.iter().zip(&roomy) {
            assert!(light(fitted).abs_diff(light(roomy)) <= light(roomy) / 50);
        }
        assert!(
            fitted[3].enumerate_pixels().any(|(x, _, pixel)| x > width * 9 / 10 && pixel[2] > 200),
            "the last hop"
        );

        let json: serde_json::Value =
            serde_json::from_slice(&fs::read(out.join("a/sheet.json")).unwrap()).unwrap();
        let (frames, sheet) =
            (json["frames"].as_array().unwrap(), image::open(out.join("a/sheet.png")).unwrap());
        let [x, y, w, h] =
            ["x", "y", "w", "h"].map(|key| frames[4]["frame"][key].as_u64().unwrap() as u32);
        assert!(
            frames.len() == fitted.len() && sheet.crop_imm(x, y, w, h).into_rgba8() == fitted[4]
        );
        assert_eq!(
            frames[..7].iter().map(|frame| frame["duration"].as_u64().unwrap()).sum::<u64>(),
            1000
        );
        for end in ["from", "to"] {
            let [x, y] = ["x", "y"].map(|key| json["meta"][end][key].as_f64().unwrap() as u32);
            assert!(fitted[1].get_pixel(x, y)[2] > 200, "{end}");
        }
    }

    #[test]
    fn presets_and_images_come_from_the_files_own_assets_folder() {
        let folder = tempfile::tempdir().unwrap();
        let (assets, out) = (folder.path().join("assets"), folder.path().join("out"));
        fs::create_dir_all(assets.join("spells/fire")).unwrap();
        let file = assets.join("spells/fire/a.effect.ron");
        let layers = r#"(name: "red", play: Lightning, held: true, from_offset: (0, 40), to_offset: (0, 40), style: "red.lightning.ron"),
            (name: "green", play: Lightning, held: true, image: "green.png", style: (shape: (offset: World(0))))"#;
        fs::write(
            &file,
            format!("(preview_source: (-40, -20), preview_target: (40, -20), layers: [{layers}])"),
        )
        .unwrap();
        let bake = || bake_frames(&file, &out, "--size 100x100 --fps 4 --release 0.5");

        let message = bake().unwrap_err().to_string();
        assert!(
            ["a.effect.ron", "\"red\"", "red.lightning.ron"]
                .iter()
                .all(|part| message.contains(part)),
            "{message}"
        );
        fs::write(
            assets.join("red.lightning.ron"),
            r##"(look: (core_color: "#f00", glow_color: "#f00"))"##,
        )
        .unwrap();
        assert!(bake().unwrap_err().to_string().contains("green.png"));
        RgbaImage::from_pixel(8, 8, [0, 255, 0, 255].into())
            .save(assets.join("green.png"))
            .unwrap();
        let frames = bake().unwrap();
        assert_eq!(frames.len(), 4);
        assert!(
            frames[0].get_pixel(50, 70).0 == [0, 255, 0, 255]
                && frames[0].get_pixel(11, 30)[0] > 100
        );
        assert!(bake_frames(&file, &out, "--loop").unwrap_err().to_string().contains("--loop"));
    }
}
