//! Every public item that this release added. A break fails to compile.

#![allow(dead_code, unused_imports)]

use std::fmt::Debug;

use bevy::prelude::*;

fn any<T>() -> T {
    unreachable!()
}

fn the_core() {
    use lightning_core::sound::*;

    implement!([Clone, Debug, PartialEq]: Thunder);
    implement!([Copy, Debug, PartialEq]: Zap, ElectricArc);

    let _: (u32, f32) = (SAMPLE_RATE, Thunder::MAX_DISTANCE);
    calls! {
        Thunder::new(&[Vec2], u64) -> Thunder;
        Thunder::with_distance(Thunder, f32) -> Thunder;
        Thunder::with_restrikes(Thunder, u32, f32) -> Thunder;
        Thunder::with_uneven_restrikes(Thunder, Vec<(f32, f32)>) -> Thunder;
        Thunder::loudness_at(f32) -> f32;
        Zap::new(u64) -> Zap;
        Zap::with_restrikes(Zap, u32, f32) -> Zap;
        Zap::with_uneven_restrikes(Zap, Vec<(f32, f32)>) -> Zap;
        ElectricArc::new(u64) -> ElectricArc;
    }

    // The samples borrow nothing, so an audio thread can take them.
    fn samples(_: impl Iterator<Item = f32> + Send + 'static) {}
    samples(any::<Thunder>().samples());
    samples(any::<Zap>().samples());
    samples(any::<ElectricArc>().samples());
}

mod the_preludes {
    use bevy_lightning::prelude::{
        Attraction, ChainBeam, ChainLinked, ChainUnlinked, Conductor, LightningAura,
        LightningCloud, LightningTexture, LightningTint, LineOfSight, StrikeWarning, TextureMode,
    };
    use bevy_lightning_audio::prelude::{
        HitSound, LightningAudioPlugin, LightningAudioSettings, LightningSound,
    };
}

fn the_plugin() {
    use bevy_lightning::*;

    implement!([Component, Copy, Debug, PartialEq, Reflect, Default]: Attraction, ChainBeam, Conductor, LightningAura, LightningCloud, LightningTint);
    implement!([Component, Clone, Debug, PartialEq, Reflect, Default]: LightningTexture);
    implement!([EntityEvent, Copy, Debug, PartialEq, Reflect]: ChainLinked, ChainUnlinked, StrikeWarning);
    implement!([Copy, Debug, Eq]: ChainLinked, ChainUnlinked, LineOfSight, TextureMode);
    implement!([Reflect, Default]: TextureMode);

    let _ = (Attraction(0f32), LightningTint(any::<Color>()));
    let _ = (Conductor::Point, Conductor::Circle(0f32), Conductor::Rectangle(Vec2::ONE));
    let _ = (LineOfSight::Clear, LineOfSight::Blocked(any::<Entity>()), LineOfSight::Unknown);
    let _ = (TextureMode::Tile, TextureMode::Stretch);

    fields!(Strike { is_natural: bool });
    fields!(Storm { seek_radius with_seek_radius: f32, warning with_warning: f32 });
    fields!(ChainLightning {
        fan with_fan: u32, forks with_forks: u32, falloff with_falloff: f32,
        max_hits_per_target with_max_hits_per_target: u32
    });
    fields!(ChainBeam {
        from: Endpoint, range with_range: f32, max_hops with_max_hops: u32,
        enabled with_enabled: bool, seed: Option<u64>
    });
    fields!(LightningAura {
        arcs with_arcs: u32, length with_length: f32, speed with_speed: f32, seed: Option<u64>
    });
    fields!(LightningCloud { radius with_radius: f32, intensity with_intensity: f32 });
    fields!(LightningTexture {
        image: Handle<Image>, width with_width: Option<f32>, mode with_mode: TextureMode,
        scroll with_scroll: f32, grid with_grid: UVec2,
        frames_per_second with_frames_per_second: f32, halo with_halo: bool
    });
    fields!(Look { unevenness with_unevenness: f32, flat with_flat: bool });
    fields!(ChainHop { depth: u32, strength: f32, from: Option<Entity>, conductor: Option<Entity> });
    fields!(ChainLinked { entity: Entity, target: Entity });
    fields!(ChainUnlinked { entity: Entity, target: Entity });
    fields!(StrikeWarning { entity: Entity, position: Vec2, target: Option<Entity> });
    fields!(Struck { normal: Option<Vec2> });
    fields!(LightningBlocked { normal: Vec2 });

    calls! {
        LightningPlugin::with_despawn(LightningPlugin, fn(&mut EntityCommands)) -> LightningPlugin;
        Strike::natural() -> Strike;
        ChainBeam::new(Entity) -> ChainBeam;
        ChainBeam::new(Vec2) -> ChainBeam;
        ChainBeam::with_seed(ChainBeam, u64) -> ChainBeam;
        LightningAura::style() -> LightningStyle;
        LightningAura::with_seed(LightningAura, u64) -> LightningAura;
        LightningStyle::toon() -> LightningStyle;
        LightningStyle::scaled(LightningStyle, f32) -> LightningStyle;
        LightningTexture::new(Handle<Image>) -> LightningTexture;
        LightningTexture::with_width(LightningTexture, f32) -> LightningTexture;
        LightningSight::check(&mut LightningSight, Entity, Vec2, Entity) -> LineOfSight;
    }
}

fn the_sound() {
    use bevy_lightning_audio::*;

    type Settings = LightningAudioSettings;
    implement!([Component, Clone, Debug, PartialEq, Reflect, Default]: LightningSound);
    implement!([Copy, Debug, Eq, Reflect, Default]: HitSound);
    implement!([Resource, Copy, Debug, PartialEq, Reflect, Default]: Settings);
    implement!([Plugin, Clone, Debug, Default]: LightningAudioPlugin);

    let _ = (HitSound::Auto, HitSound::Thunder, HitSound::Zap);
    let _: synthesis::Thunder = any::<lightning_core::sound::Thunder>();

    fields!(LightningSound {
        volume with_volume: f32, hit with_hit: HitSound,
        hit_recordings: Vec<Handle<AudioSource>>, arc_recording: Option<Handle<AudioSource>>
    });
    fields!(Settings {
        muted with_muted: bool, max_voices with_max_voices: u32,
        half_volume_distance with_half_volume_distance: f32,
        metres_per_unit with_metres_per_unit: f32, speed_of_sound with_speed_of_sound: Option<f32>
    });
    calls! {
        LightningSound::with_hit_recording(LightningSound, Handle<AudioSource>) -> LightningSound;
        LightningSound::with_arc_recording(LightningSound, Handle<AudioSource>) -> LightningSound;
        Settings::with_speed_of_sound(Settings, f32) -> Settings;
    }
}

/// A system parameter that began to read one of these would make such a system panic.
#[test]
fn a_system_may_change_what_its_parameters_did_not_read() {
    use bevy_lightning::prelude::*;

    type Shared<'a> = (
        (&'a mut ChainBeam, &'a mut Attraction, &'a mut Conductor),
        (&'a mut LightningAura, &'a mut LightningCloud, &'a mut Sprite),
        (&'a mut LightningTexture, &'a mut LightningTint),
    );

    let app = &mut super::game();
    app.add_systems(Update, |_: (LightningSight, Query<Shared>)| {})
        .add_systems(Update, |_: (LightningQuery, Query<Shared>)| {});
    super::run(app, 1);
}
