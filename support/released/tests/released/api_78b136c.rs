//! Every public item, with its type and traits. Nothing here runs: a break fails to compile.

#![allow(dead_code, unused_imports)]

use std::{error::Error, fmt::Debug, hash::Hash, ops::RangeInclusive, time::Duration};

use bevy::{diagnostic::DiagnosticPath, ecs::entity::MapEntities, prelude::*};
use serde::{Serialize, de::DeserializeOwned};

fn any<T>() -> T {
    unreachable!()
}

macro_rules! implement {
    ($traits:tt: $($owner:ty),*) => { $(implement!(@one $traits $owner);)* };
    (@one [$($bound:path),*] $owner:ty) => {{
        fn check<T: Send + Sync $(+ $bound)*>() {}
        check::<$owner>();
    }};
}

/// Fields that can be set, and their `with_*` methods where they have one.
macro_rules! fields {
    ($owner:ty { $($field:ident $($with:ident)?: $type:ty),* }) => { $({
        let _: &mut $type = &mut any::<$owner>().$field;
        $(let _: $owner = any::<$owner>().$with(any::<$type>());)?
    })* };
}

/// Functions and their results. For an iterator, `.next` gives its item.
macro_rules! calls {
    ($($($name:ident)::+($($argument:ty),*) $(.$then:ident)? -> $result:ty;)*) => {
        $(let _: $result = $($name)::+($(any::<$argument>()),*)$(.$then())?;)*
    };
}

fn the_core() {
    use lightning_core::{limits::*, *};

    implement!([Clone, Copy, Debug, PartialEq, Reflect, Serialize, DeserializeOwned]: Detail, Offset, Distribution, Shape, Branches, Animation);
    implement!([Clone, Copy, Debug, PartialEq, Default]: Leg, StripStyle, Bolt, Switch, FlickerShape, LedTint, Distribution, Shape, Branches, Animation);
    implement!([Clone, Debug, Default]: Course, Recipe, BoltShapes, BoltPaths, Strips, Tracer, Obstacles, Router);
    implement!([Clone, Debug, PartialEq]: Course, Recipe, FbmCurve, FbmError, OutOfRange, Joint, Obstacle);
    implement!([Copy, Debug]: BoltPath, Subject, Obstacle, FbmError);
    implement!([Eq]: Distribution, Switch, FlickerShape);
    implement!([Reflect]: Switch, FlickerShape, LedTint);
    implement!([Error]: FbmError, OutOfRange);
    implement!([bytemuck::Pod]: Joint);
    implement!([Clone, Debug, Iterator<Item = u8>]: Flicker);

    let _ = (Detail::Generations(0u32), Detail::Threshold(0f32));
    let _ = (Offset::Relative(0f32), Offset::World(0f32));
    let _ = (Distribution::Uniform, Distribution::Gaussian);
    let _ = (FbmError::Levels(0u32), FbmError::Hurst(0f32));
    let _: [u32; 5] =
        [MAX_GENERATIONS, MAX_FORK_DEPTH, MAX_BOLTS, MAX_CURVE_LEVELS, Joint::MAX_PAINTS];
    let _: ([usize; 2], [f32; 2]) = ([MAX_POINTS, MAX_LEGS], [MAX_COORDINATE, MAX_SIZE]);
    let _: (Duration, lightning_core::Vec2) = (Flicker::STEP, any::<bevy::math::Vec2>());
    const _: (Leg, u64) = (Leg::new(Vec2::ZERO, Vec2::ONE), derive_seed(1, 2));

    fields!(Shape {
        detail with_detail: Detail, offset with_offset: Offset, falloff with_falloff: f32,
        distribution with_distribution: Distribution
    });
    fields!(Branches {
        chance with_chance: f32, angle_degrees with_angle_degrees: f32, length with_length: f32,
        brightness with_brightness: f32, width with_width: f32, max_depth with_max_depth: u32
    });
    fields!(Animation {
        bolts with_bolts: u32, lifetime with_lifetime: f32, fade_in with_fade_in: f32,
        jitter with_jitter: f32, tip_jitter with_tip_jitter: f32, writhe with_writhe: f32,
        writhe_speed with_writhe_speed: f32
    });
    fields!(Bolt {
        number with_number: u64, clock with_clock: Duration, brightness with_brightness: f32,
        age with_age: f32, grown with_grown: f32, fork_brightness with_fork_brightness: f32
    });
    fields!(Subject {
        recipe: &Recipe, course: &Course, seed: u64, obstacles: Option<&Obstacles>,
        tolerance with_tolerance: f32, halo_spacing with_halo_spacing: f32,
        core_spacing with_core_spacing: f32
    });
    fields!(Leg { start: Vec2, end: Vec2, bow with_bow: [Vec2; 2] });
    fields!(StripStyle { paint with_paint: u32, halo with_halo: bool, flares with_flares: bool });
    fields!(FlickerShape { center with_center: u8, range with_range: u8, offset with_offset: u8 });
    fields!(LedTint { rgb with_rgb: [u8; 3], gamma with_gamma: f32 });
    fields!(OutOfRange { field: &'static str, value: f32, allowed: RangeInclusive<f32> });

    calls! {
        Animation::calmed(Animation) -> Animation;
        Course::between(Vec2, Vec2) -> Course;
        Course::set(&mut Course, Vec<Leg>, f32) -> bool;
        Course::clear(&mut Course) -> ();
        Course::legs(&Course) -> &[Leg];
        Course::scale(&Course) -> f32;
        Course::bounds(&Course, &Recipe) -> Option<(Vec2, Vec2)>;
        Recipe::new(Shape, Branches, Animation) -> Recipe;
        Recipe::bolts(&Recipe, Duration, Switch).next -> Option<Bolt>;
        Recipe::average_points(&Recipe, f32) -> usize;
        Switch::is_on(&Switch) -> bool;
        Switch::time_off(&Switch, Duration) -> Duration;
        Switch::set(&mut Switch, bool, Duration, &Recipe) -> ();
        Subject::new(&Recipe, &Course, u64) -> Subject;
        Subject::with_obstacles(Subject, &Obstacles) -> Subject;
        Tracer::trace(&mut Tracer, &Subject, &Bolt, &mut BoltShapes) -> &BoltPaths;
        BoltShapes::prefetch(&BoltShapes) -> ();
        BoltPaths::iter(&BoltPaths).next -> Option<BoltPath>;
        BoltPaths::point_count(&BoltPaths) -> usize;
        BoltPaths::nearest_point(&BoltPaths, Vec2) -> Option<Vec2>;
        BoltPath::depth(&BoltPath) -> u32;
        BoltPath::points(&BoltPath).next_back -> Option<Vec2>;
        BoltPath::points(&BoltPath).len -> usize;
        BoltPath::segments(&BoltPath).next -> Option<(Vec2, Vec2)>;
        Strips::clear(&mut Strips) -> ();
        Strips::joints(&Strips) -> &[Joint];
        Strips::extrude(&mut Strips, &BoltPaths, StripStyle) -> ();
        Joint::position(&Joint) -> Vec2;
        Joint::normal(&Joint) -> Vec2;
        Joint::width(&Joint) -> f32;
        Joint::paint(&Joint) -> u32;
        Joint::is_last(&Joint) -> bool;
        Joint::is_halo(&Joint) -> bool;
        Obstacle::circle(u64, Vec2, f32) -> Obstacle;
        Obstacle::rectangle(u64, Vec2, Vec2, Vec2) -> Obstacle;
        Obstacles::clear(&mut Obstacles) -> ();
        Obstacles::is_empty(&Obstacles) -> bool;
        Obstacles::push(&mut Obstacles, Obstacle) -> bool;
        Router::route(&mut Router, &mut Course, &Obstacles, Option<u64>, f32) -> Option<u64>;
        FbmCurve::new(u64, u32, f32) -> Result<FbmCurve, FbmError>;
        FbmCurve::values(&FbmCurve) -> &[f32];
        Flicker::candle(u64) -> Flicker;
        Flicker::new(u64, FlickerShape) -> Flicker;
        Flicker::level_at(&mut Flicker, u64) -> u8;
        LedTint::color(&LedTint, u8) -> [u8; 3];
        candle_color(u8) -> [u8; 3];
        gamma_correct(u8, f32) -> u8;
    }
}

mod the_preludes {
    use bevy_lightning::prelude::{
        ChainFinished, ChainHop, ChainLightning, ChainTarget, Endpoint, IgnoreObstacles, Lightning,
        LightningBlocked, LightningClock, LightningObstacle, LightningPlugin, LightningPreset,
        LightningQuery, LightningStyle, LightningSystems, ReducedFlashing, Storm, Strike,
        StrikeFinished, Struck,
    };
    use bevy_lightning_egui::prelude::{LightningPanel, LightningPanelPlugin};
    use bevy_lightning_led::prelude::{
        FlickerStyle, LedFlicker, LedPlugin, LedSystems, LitByLightning, NeoPixelRing, RingMode,
    };
}

fn the_plugin() {
    use bevy_lightning::{limits::*, *};

    implement!([Component, Clone, Debug, PartialEq, Reflect, Default]: Lightning, LightningClock, LightningStyle, LightningPreset);
    implement!([Component, Copy, Debug, PartialEq, Reflect, Default]: Strike, Storm, ChainLightning, ChainTarget, IgnoreObstacles);
    implement!([Component, Copy, Debug, PartialEq, Reflect]: LightningObstacle);
    implement!([EntityEvent, Copy, Debug, PartialEq, Reflect]: Struck, StrikeFinished, ChainHop, ChainFinished, LightningBlocked);
    implement!([Resource, Clone, Debug, PartialEq, Reflect, Default]: ReducedFlashing, LightningSettings);
    implement!([Copy, Debug, PartialEq, Reflect, Default, Serialize, DeserializeOwned]: Blend, Look, Ramp);
    implement!([Copy, Debug, PartialEq, Reflect, Default, MapEntities, From<Vec2>, From<Entity>]: Endpoint);
    implement!([Copy, Debug, Default]: FlashLimiter, FlashLimiter<Vec3>);
    implement!([Copy, Eq]: ReducedFlashing, ChainTarget, IgnoreObstacles, Blend, LightningSystems);
    implement!([Clone, Debug, PartialEq]: LightningTouch, DrawnBolt, DrawnPath, PresetError);
    implement!([Copy]: LightningTouch);
    implement!([Hash]: Blend, LightningSystems);
    implement!([Plugin, Clone, Debug, Default]: LightningPlugin);
    implement!([SystemSet]: LightningSystems);
    implement!([Asset]: LightningStyle);
    implement!([Error, From<OutOfRange>]: PresetError);

    let _ = (ChainTarget, IgnoreObstacles, ReducedFlashing(true));
    let _ = LightningPreset(any::<Handle<LightningStyle>>());
    let _ = (LightningObstacle::Circle(0f32), LightningObstacle::Rectangle(Vec2::ONE));
    let _ = (Blend::Additive, Blend::Alpha, Blend::Max, Endpoint::Point(Vec2::ONE));
    let _ = (any::<Detail>(), any::<Offset>(), any::<Distribution>());
    {
        use LightningSystems::*;
        let _ = [Advance, Spawn, Style, Follow, Build];
    }
    {
        use PresetError::*;
        let _ =
            [TooLarge, NewerVersion(0u32), OutOfRange(any()), TooManyGenerations, TooManyPoints];
    }
    if let PresetError::Syntax { line, column, message, .. } = any() {
        let _: (usize, usize, String) = (line, column, message);
    }
    if let Endpoint::Entity { entity, offset, .. } = any() {
        let _: (Entity, Vec2) = (entity, offset);
    }
    let _: [u32; 3] = [MAX_GENERATIONS, MAX_FORK_DEPTH, MAX_BOLTS];
    let _: [usize; 3] = [MAX_POINTS, MAX_LEGS, LightningStyle::MAX_FILE_BYTES];
    let _: [f32; 2] = [MAX_COORDINATE, MAX_SIZE];
    type Paths = LightningDiagnostics;
    let _: [DiagnosticPath; 5] =
        [Paths::BOLTS, Paths::POINTS, Paths::BYTES, Paths::DRAW_CALLS, Paths::BUILD_TIME];
    const _: Option<Entity> = Endpoint::on(Entity::PLACEHOLDER, Vec2::ONE).entity();

    fields!(Lightning { from: Endpoint, to: Endpoint, via: Vec<Endpoint>, seed: Option<u64>, enabled with_enabled: bool });
    fields!(LightningClock { speed with_speed: f32 });
    fields!(Strike {
        grow with_grow: f32, restrikes with_restrikes: u32, spacing with_spacing: f32, fade with_fade: f32
    });
    fields!(Storm { from: Rect, to: Rect, rate with_rate: f32, strike with_strike: Strike, seed: Option<u64> });
    fields!(ChainLightning {
        from: Endpoint, range with_range: f32, max_hops with_max_hops: u32,
        hop_delay with_hop_delay: f32, strike with_strike: Strike, seed: Option<u64>
    });
    fields!(LightningStyle {
        shape with_shape: Shape, branches with_branches: Branches,
        animation with_animation: Animation, look with_look: Look
    });
    fields!(Look {
        core_color with_core_color: Srgba, glow_color with_glow_color: Srgba,
        core_width with_core_width: f32, glow_width with_glow_width: f32,
        intensity with_intensity: f32, cooling with_cooling: f32, flare with_flare: f32,
        blend with_blend: Blend, along with_along: Ramp, over_life with_over_life: Ramp
    });
    fields!(Ramp {
        start_width: f32, middle_width: f32, end_width: f32,
        end_core_color: Option<Srgba>, end_glow_color: Option<Srgba>
    });
    fields!(LightningSettings {
        level_of_detail with_level_of_detail: bool, max_points with_max_points: usize,
        max_threads with_max_threads: usize
    });
    fields!(Struck {
        entity: Entity, position: Vec2, target: Option<Entity>, blocked_by: Option<Entity>,
        spawner: Option<Entity>
    });
    fields!(StrikeFinished { entity: Entity });
    fields!(ChainHop { entity: Entity, index: u32, target: Entity, position: Vec2, blocked_by: Option<Entity> });
    fields!(ChainFinished { entity: Entity, hops: u32 });
    fields!(LightningBlocked { entity: Entity, obstacle: Entity, position: Vec2 });
    fields!(LightningTouch { entity: Entity, spawner: Option<Entity>, point: Vec2 });
    fields!(DrawnBolt { brightness: f32, paths: Vec<DrawnPath> });
    fields!(DrawnPath { depth: u32, points: Vec<Vec2> });

    calls! {
        Lightning::between(Vec2, Entity) -> Lightning;
        Lightning::through(Vec<Endpoint>) -> Lightning;
        Lightning::along(CubicCurve<Vec2>) -> Lightning;
        Lightning::with_seed(Lightning, u64) -> Lightning;
        LightningClock::at(Duration) -> LightningClock;
        LightningClock::elapsed(&LightningClock) -> Duration;
        LightningClock::seek(&mut LightningClock, Duration) -> ();
        Storm::between(Rect, Rect) -> Storm;
        Storm::with_seed(Storm, u64) -> Storm;
        ChainLightning::new(Entity) -> ChainLightning;
        ChainLightning::with_seed(ChainLightning, u64) -> ChainLightning;
        LightningStyle::builtins().next -> Option<(&'static str, LightningStyle)>;
        LightningStyle::from_ron(&[u8]) -> Result<LightningStyle, PresetError>;
        LightningStyle::to_ron(&LightningStyle) -> Result<String, PresetError>;
        LightningStyle::with_color(LightningStyle, Color) -> LightningStyle;
        Look::with_core_color(Look, Color) -> Look;
        Look::with_glow_color(Look, Color) -> Look;
        Ramp::with_widths(Ramp, f32, f32, f32) -> Ramp;
        Ramp::with_end_core_color(Ramp, Color) -> Ramp;
        Ramp::with_end_glow_color(Ramp, Color) -> Ramp;
        FlashLimiter::limit(&mut FlashLimiter, f32, Duration, ReducedFlashing) -> f32;
        LightningQuery::bolts(&LightningQuery, Entity) -> Vec<DrawnBolt>;
        LightningQuery::nearest_point(&LightningQuery, Entity, Vec2) -> Option<Vec2>;
        LightningQuery::touches(&LightningQuery, Entity, Vec2, f32) -> bool;
        LightningQuery::touching(&LightningQuery, Vec2, f32).next -> Option<LightningTouch>;
        LightningQuery::brightness(&LightningQuery, Entity) -> f32;
        LightningQuery::blocked_by(&LightningQuery, Entity) -> Option<Entity>;
    }
}

fn the_leds_and_the_panel() {
    use bevy_lightning_egui::*;
    use bevy_lightning_led::*;

    implement!([Component, Clone, Debug, Reflect, Default]: LedFlicker, NeoPixelRing);
    implement!([Component, Copy, Debug, PartialEq, Reflect]: LitByLightning);
    implement!([Copy, Debug, PartialEq, Reflect, Default]: FlickerStyle, RingMode);
    implement!([Plugin, Clone, Debug, Default]: LedPlugin, LightningPanelPlugin);
    implement!([SystemSet, Copy, Eq, Hash]: LedSystems);
    implement!([SmartLedsWrite<Color = RGB8, Error = std::convert::Infallible>]: NeoPixelRing);
    implement!([Resource, Clone, Debug, PartialEq, Default]: LightningPanel);

    let _ = (RingMode::FlickerTogether, RingMode::FlickerEach, RingMode::Manual);
    let _ = (LedSystems::Advance, LedSystems::Show);
    let _: (usize, f32) = (NeoPixelRing::MAX_PIXELS, NeoPixelRing::RADIUS);

    fields!(FlickerStyle { shape with_shape: FlickerShape, speed with_speed: f32, tint with_tint: LedTint });
    fields!(LedFlicker { style: FlickerStyle, seed: Option<u64>, exposure with_exposure: f32 });
    fields!(LitByLightning { source: Entity, color with_color: Color });
    fields!(NeoPixelRing {
        mode with_mode: RingMode, style with_style: FlickerStyle, seed: Option<u64>,
        brightness with_brightness: u8, gamma with_gamma: f32, exposure with_exposure: f32
    });
    fields!(LightningPanel { open with_open: bool, toggle_key with_toggle_key: Option<KeyCode>, width with_width: f32 });

    calls! {
        FlickerStyle::builtins().next -> Option<(&'static str, FlickerStyle)>;
        FlickerStyle::candle() -> FlickerStyle;
        FlickerStyle::torch() -> FlickerStyle;
        FlickerStyle::failing_neon() -> FlickerStyle;
        LedFlicker::new(FlickerStyle) -> LedFlicker;
        LedFlicker::with_seed(LedFlicker, u64) -> LedFlicker;
        LedFlicker::level(&LedFlicker) -> u8;
        LedFlicker::color(&LedFlicker) -> LinearRgba;
        LitByLightning::new(Entity) -> LitByLightning;
        NeoPixelRing::new(usize) -> NeoPixelRing;
        NeoPixelRing::with_seed(NeoPixelRing, u64) -> NeoPixelRing;
        NeoPixelRing::count(&NeoPixelRing) -> usize;
        NeoPixelRing::resize(&mut NeoPixelRing, usize) -> ();
        NeoPixelRing::pixel(&NeoPixelRing, usize) -> Option<RGB8>;
        NeoPixelRing::set_pixel(&mut NeoPixelRing, usize, [u8; 3]) -> ();
        NeoPixelRing::fill(&mut NeoPixelRing, RGB8) -> ();
        NeoPixelRing::clear(&mut NeoPixelRing) -> ();
        NeoPixelRing::pixel_position(&NeoPixelRing, usize) -> Option<Vec2>;
        NeoPixelRing::output(&NeoPixelRing).next -> Option<RGB8>;
        NeoPixelRing::output(&NeoPixelRing).len -> usize;
        LightningPanel::show(&mut bevy_egui::egui::Ui, &mut World) -> ();
    }
}
