//! What the HUD says, and when.

pub mod meter;
mod plate;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

use self::plate::{Plate, Row};
use crate::{
    GameSystems, Score,
    art::z,
    boss::Boss,
    controls::{Device, Pilot},
    editor::Editing,
    enemies::Enemy,
    ship::{FULL_HULL, Ship},
    switch::Switch,
    view::View,
    weapons::Weapon,
};

pub const INK: Color = Color::srgb(0.88, 0.93, 1.0);
pub const ALERT: Color = Color::srgb(1.0, 0.33, 0.36);
const DIM: Color = Color::srgb(0.56, 0.66, 0.8);
const VIOLET: Color = Color::srgb(0.78, 0.68, 1.0);
const ANNOUNCE_SECONDS: f32 = 1.8;
/// A new player is shown the controls for this long.
const HINT_SECONDS: f32 = 8.0;

pub fn plugin(app: &mut App) {
    let writers = (show_ship, show_score, show_boss, show_hints, show_banner, meter::show_level);
    app.init_resource::<Announcement>()
        .add_observer(|new: On<Announce>, mut shown: ResMut<Announcement>| {
            *shown = Announcement(Some(new.clone()), 0.0)
        })
        .add_systems(Startup, spawn_hud)
        .add_systems(
            Update,
            (writers, fit_to_view, plate::redraw, plate::place, meter::place)
                .chain()
                .in_set(GameSystems::Draw),
        );
}

/// Shows a banner for a moment.
#[derive(Event, Clone)]
pub struct Announce {
    pub title: String,
    pub text: &'static str,
    pub color: Color,
}

/// The latest announcement, and its age.
#[derive(Resource, Default)]
struct Announcement(Option<Announce>, f32);

/// The parent of all the HUD. Its space is centred on the view, and is the same for any zoom or turn of the camera.
#[derive(Component)]
struct Hud;

#[derive(Component)]
struct ShipPlate;
#[derive(Component)]
struct ScorePlate;
#[derive(Component)]
struct BossPlate;
#[derive(Component)]
struct HintPlate;
#[derive(Component)]
struct BannerPlate;

/// The logical pixels in one unit of the HUD. It stays large enough to read on a phone.
fn scale(view: &View) -> f32 {
    (view.pixels.min_element() / 720.0).clamp(0.85, 3.0)
}

fn half_size(view: &View) -> Vec2 {
    view.pixels / scale(view) / 2.0
}

fn spawn_hud(camera: Single<Entity, With<Camera>>, mut commands: Commands) {
    let mut hud = commands.spawn((
        Hud,
        Transform::from_xyz(0.0, 0.0, z::HUD),
        Visibility::default(),
        ChildOf(*camera),
    ));
    hud.with_child((ShipPlate, Plate::at(vec2(-1.0, 1.0))))
        .with_child((ScorePlate, Plate::at(vec2(1.0, 1.0))))
        .with_child((BossPlate, Plate::at(Vec2::Y)))
        .with_child((BannerPlate, Plate::at(Vec2::Y)))
        .with_child((HintPlate, Plate::at(vec2(1.0, -1.0))))
        .with_children(meter::spawn);
}

fn fit_to_view(
    mut hud: Single<&mut Transform, With<Hud>>,
    mut low: Query<(&mut Plate, Has<BannerPlate>), Or<(With<BannerPlate>, With<BossPlate>)>>,
    view: Res<View>,
) {
    hud.scale = Vec2::splat(scale(&view) * view.units_per_pixel).extend(1.0);
    // A narrow view has no room between the plates in its corners.
    let top = if half_size(&view).x < 380.0 { 92.0 } else { 0.0 };
    let has_boss = low.iter().any(|(plate, is_banner)| !is_banner && !plate.rows.is_empty());
    for (mut plate, is_banner) in &mut low {
        plate.bypass_change_detection().inset =
            top + if is_banner && has_boss { 62.0 } else { 0.0 };
    }
}

fn write(plate: Mut<Plate>, rows: Vec<Row>) {
    plate.map_unchanged(|plate| &mut plate.rows).set_if_neq(rows);
}

fn show_ship(
    plate: Single<&mut Plate, With<ShipPlate>>,
    ship: Single<&Ship>,
    weapon: Single<&Weapon>,
) {
    let hull = Row::Bar {
        filled: ship.hull,
        total: FULL_HULL,
        width: 130.0,
        color: if ship.hull > 1 { INK } else { ALERT },
    };
    write(
        plate.into_inner(),
        vec![
            Row::text("hull", 9.0, DIM),
            hull,
            Row::text(weapon.kind().name, 13.0, weapon.kind().color),
        ],
    );
}

fn show_score(plate: Single<&mut Plate, With<ScorePlate>>, score: Res<Score>) {
    write(
        plate.into_inner(),
        vec![
            Row::text(format!("{:06}", score.now), 18.0, INK),
            Row::text(format!("best {:06}", score.best), 9.0, DIM),
        ],
    );
}

fn show_boss(plate: Single<&mut Plate, With<BossPlate>>, bosses: Query<&Enemy, With<Boss>>) {
    let rows = |boss: &Enemy| {
        let filled = (20 * boss.health).div_ceil(boss.kind.health);
        [
            Row::text("stormcaller", 11.0, ALERT),
            Row::Bar { filled, total: 20, width: 320.0, color: ALERT },
        ]
    };
    write(plate.into_inner(), bosses.iter().take(1).flat_map(rows).collect());
}

fn show_hints(
    plate: Single<&mut Plate, With<HintPlate>>,
    (pilot, switch, time): (Res<Pilot>, Res<Switch>, Res<Time<Virtual>>),
    (reduced, audio): (Res<ReducedFlashing>, Res<LightningAudioSettings>),
) {
    let on_off = |is_on: bool| if is_on { "on" } else { "off" };
    let key = |key: &str, action: &str| Row::Pair(key.into(), action.into());
    let settings = [
        key("R", &format!("reduced flashing {}", on_off(reduced.0))),
        key("M", &format!("sound {}", on_off(!audio.muted))),
        key("F1", "edit this weapon"),
    ];
    let invitation = Row::text("press any key or touch to fly", 9.5, INK);
    let rows = match pilot.device {
        _ if switch.is_flipped() && !time.is_paused() => Vec::new(),
        None if time.elapsed_secs() < HINT_SECONDS => vec![invitation, settings[0].clone()],
        None => vec![invitation],
        Some(_) if pilot.seconds > HINT_SECONDS && !time.is_paused() => Vec::new(),
        Some(Device::Keyboard) => [key("WASD", "fly"), key("space", "fire"), key("P", "pause")]
            .into_iter()
            .chain(settings)
            .collect(),
        Some(Device::Gamepad) => vec![key("stick", "fly"), key("A", "fire"), key("start", "pause")],
        Some(Device::Touch) => vec![key("drag", "fly and fire")],
    };
    write(plate.into_inner(), rows);
}

fn show_banner(
    plate: Single<&mut Plate, With<BannerPlate>>,
    ship: Single<&Ship>,
    (pilot, switch, time): (Res<Pilot>, Res<Switch>, Res<Time<Virtual>>),
    (mut announcement, editing): (ResMut<Announcement>, Option<Res<Editing>>),
) {
    announcement.1 += time.delta_secs();
    let how_to_flip = match pilot.device {
        Some(Device::Keyboard) | None => "press E",
        Some(Device::Gamepad) => "press Y",
        Some(Device::Touch) => "tap the ring",
    };
    let banner = match &*announcement {
        _ if time.is_paused() => Some(("paused", "", INK)),
        _ if ship.hull == 0 => Some(("ship lost", "", ALERT)),
        _ if switch.is_flipped() || editing.is_some() => None,
        _ if switch.is_ready() => Some(("flip the switch", how_to_flip, VIOLET)),
        Announcement(Some(it), age) if *age < ANNOUNCE_SECONDS => {
            Some((&*it.title, it.text, it.color))
        }
        Announcement(..) => None,
    };
    let rows = |(title, text, color): (&str, &str, Color)| {
        [
            Some(Row::text(title, 20.0, color)),
            (!text.is_empty()).then(|| Row::text(text, 11.0, INK)),
        ]
    };
    write(plate.into_inner(), banner.into_iter().flat_map(rows).flatten().collect());
}
