//! Every public item that this release added. A break fails to compile.

#![allow(dead_code, unused_imports)]

use std::{fmt::Debug, time::Duration};

use bevy::{ecs::component::Mutable, prelude::*};
use serde::{Serialize, de::DeserializeOwned};

fn any<T>() -> T {
    unreachable!()
}

fn the_core() {
    use lightning_core::{limits::*, *};

    let _: u64 = MAX_ROUTE_STEPS;
    fields!(Branches {
        generations with_generations: u32, falloff with_falloff: f32,
        min_angle_degrees with_min_angle_degrees: f32, reach with_reach: f32
    });
    fields!(Animation { frame_rate with_frame_rate: f32, loop_seconds with_loop_seconds: f32 });
}

mod the_preludes {
    use bevy_lightning::prelude::{
        CastsLight, ColliderObstacle, Discharge, FireLightning, LightningDepth, LightningLayers,
        LightningSight, LightningUnits, PartOfBody, PolygonObstacle, PolylineObstacle, Reusable,
        Routing, TileObstacle,
    };
    use bevy_lightning_led::prelude::DdpOutput;
}

fn the_plugin() {
    use bevy_lightning::{limits::*, *};

    implement!([Component, Copy, Debug, PartialEq, Reflect, Default]: CastsLight, ColliderObstacle, Discharge, LightningDepth, LightningLayers, PartOfBody, Reusable, Routing);
    implement!([Eq]: ColliderObstacle, LightningDepth, LightningLayers, PartOfBody, Reusable, FireLightning);
    implement!([Component, Clone, Debug, PartialEq, Reflect, Default]: PolygonObstacle, PolylineObstacle, TileObstacle);
    implement!([EntityEvent, Copy, Debug, PartialEq, Reflect]: FireLightning);
    implement!([Resource, Copy, Debug, PartialEq, Reflect, Default]: LightningUnits);
    implement!([Copy, Debug, PartialEq, Reflect, Default, Serialize, DeserializeOwned]: Sparks, Pixels);
    implement!([Copy, Debug, PartialEq]: BoltLight);
    implement!([Debug]: LightningDiagnostics);

    let _ = (ColliderObstacle, PartOfBody, LightningUnits(0f32), FireLightning(any::<Entity>()));
    let _ = (PolygonObstacle(any::<Vec<Vec2>>()), PolylineObstacle(any::<Vec<Vec2>>()));
    let _ = LightningObstacle::Capsule { radius: 0f32, length: 0f32 };
    let _ = (Routing::Around, Routing::Detour(0f32), Routing::Straight);
    let _ = (LightningDepth::Own, LightningDepth::Endpoints);
    let _ = (Reusable::FiresAtOnce, Reusable::Waits);
    let _: (u64, u32) = (MAX_ROUTE_STEPS, TileObstacle::MAX_TILES);
    const _: LightningLayers = LightningLayers::new(1u32, 2u32);

    fields!(LightningClock { real_time with_real_time: bool });
    fields!(Storm { max_slant_degrees with_max_slant_degrees: f32 });
    fields!(ChainLightning { first_target: Option<Entity> });
    fields!(Discharge {
        from: Endpoint, reach: Vec2, spread_degrees: f32, arcs with_arcs: u32,
        enabled with_enabled: bool, seed: Option<u64>
    });
    fields!(LightningLayers { memberships: u32, filters: u32 });
    fields!(CastsLight {
        radius with_radius: f32, intensity with_intensity: f32, shadows with_shadows: bool
    });
    fields!(BoltLight {
        entity: Entity,
        position: Vec2,
        color: LinearRgba,
        intensity: f32,
        radius: f32,
        shadows: bool
    });
    fields!(LightningStyle { sparks with_sparks: Sparks, pixels with_pixels: Pixels });
    fields!(Sparks {
        burst with_burst: u32, rate with_rate: f32, speed with_speed: f32,
        gravity with_gravity: f32, lifetime with_lifetime: f32, width with_width: f32,
        color with_color: Srgba
    });
    fields!(Pixels { size with_size: f32, colors with_colors: u32, dither with_dither: bool });
    fields!(LightningSettings { max_lights with_max_lights: usize });

    calls! {
        LightningPlugin::with_schedule(LightningPlugin, FixedPostUpdate) -> LightningPlugin;
        Lightning::along_path(&bevy_prototype_lyon::prelude::tess::path::Path) -> Lightning;
        ChainLightning::with_first_target(ChainLightning, Entity) -> ChainLightning;
        Discharge::around(Entity, f32) -> Discharge;
        Discharge::cone(Vec2, Vec2, f32) -> Discharge;
        Discharge::with_seed(Discharge, u64) -> Discharge;
        LightningStyle::thunderbolt() -> LightningStyle;
        LightningStyle::pixel() -> LightningStyle;
        Sparks::with_color(Sparks, Color) -> Sparks;
        TileObstacle::new(UVec2, Vec2) -> TileObstacle;
        TileObstacle::from_fn(UVec2, Vec2, Box<dyn FnMut(UVec2) -> bool>) -> TileObstacle;
        TileObstacle::size(&TileObstacle) -> UVec2;
        TileObstacle::is_solid(&TileObstacle, UVec2) -> bool;
        TileObstacle::set(&mut TileObstacle, UVec2, bool) -> ();
        TileObstacle::tile_center(&TileObstacle, UVec2) -> Vec2;
        TileObstacle::tile_at(&TileObstacle, Vec2) -> Option<UVec2>;
        LightningTouch::meets(&LightningTouch, LightningLayers) -> bool;
        LightningQuery::touches_rect(&LightningQuery, Entity, Vec2, Vec2) -> bool;
        LightningQuery::touches_rect(&LightningQuery, Entity, Isometry2d, Vec2) -> bool;
        LightningQuery::touching_rect(&LightningQuery, Isometry2d, Vec2).next -> Option<LightningTouch>;
        LightningQuery::lights(&LightningQuery, Rect, usize) -> Vec<BoltLight>;
        LightningSight::blocked_by(&mut LightningSight, Entity, Vec2, Entity) -> Option<Entity>;
    }

    struct Registry;
    impl RollbackRegistry for Registry {
        fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self) {}
        fn track_entities_with<Marker: Component>(&mut self) {}
    }
    Registry.register_lightning();
}

fn the_leds() {
    use bevy_lightning_led::*;

    implement!([Component, Clone, Debug, PartialEq]: DdpOutput);
    fields!(DdpOutput { address: String, max_frame_rate with_max_frame_rate: f32 });
    fields!(NeoPixelRing {
        start_pixel with_start_pixel: usize, counterclockwise with_counterclockwise: bool,
        rgbw with_rgbw: bool, max_milliamps with_max_milliamps: Option<u32>
    });
    calls! {
        DdpOutput::new(&str) -> DdpOutput;
        NeoPixelRing::with_max_milliamps(NeoPixelRing, u32) -> NeoPixelRing;
        NeoPixelRing::output_rgbw(&NeoPixelRing).next -> Option<RGBW<u8>>;
        NeoPixelRing::output_rgbw(&NeoPixelRing).len -> usize;
    }
}

/// A system parameter that began to read one of these would make such a system panic.
#[test]
fn a_system_may_change_what_its_parameters_did_not_read() {
    use bevy::camera::visibility::RenderLayers;
    use bevy_lightning::{LightningSettings, prelude::*};

    type Shared<'a> = (
        (&'a mut Transform, &'a mut Visibility, &'a mut RenderLayers, &'a mut Camera),
        (&'a mut Lightning, &'a mut Strike, &'a mut Storm, &'a mut ChainLightning),
        (&'a mut Discharge, &'a mut CastsLight, &'a mut LightningObstacle, &'a mut TileObstacle),
    );
    type Resources<'w> = (ResMut<'w, ReducedFlashing>, ResMut<'w, LightningSettings>);
    type Times<'w> = (ResMut<'w, Time>, ResMut<'w, Time<Real>>, ResMut<'w, Time<Virtual>>);
    type Rules<'a> = (&'a mut LightningStyle, &'a mut LightningClock, &'a mut LightningLayers);
    type Placement<'a> = &'a mut GlobalTransform;

    let app = &mut super::game();
    app.add_systems(Update, |_: (LightningSight, Query<Shared>, Resources, Times)| {})
        .add_systems(Update, |_: (LightningQuery, Query<(Shared, Rules, Placement)>)| {})
        .add_systems(Update, |_: (LightningQuery, Resources, Times, ResMut<LightningUnits>)| {});
    super::run(app, 1);
}
