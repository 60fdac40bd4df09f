//! A small game in which strikes, chains, storms, a discharge, beams, effect files and an effect of its own do
//! damage among moving obstacles.

use bevy::ecs::schedule::ScheduleLabel;

use crate::support::*;

#[derive(Resource, Clone, Copy, Default, Hash)]
pub struct Tick(pub u32);

#[derive(Component, Clone, Copy, Hash)]
pub struct Enemy {
    pub number: u32,
    pub health: i32,
}

#[derive(Component, Clone, Copy)]
pub struct Gun;

#[derive(Component, Clone, Copy)]
pub struct Orbit(f32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EventKind {
    Struck,
    StormStruck,
    Finished,
    Hop,
    ChainFinished,
    Blocked,
    HitTest,
    Killed,
    Linked,
    Unlinked,
    Warned,
    Conducted,
    Hit,
    Zapped,
    EffectFinished,
}

/// All that has happened: the tick, the kind of event and a detail of it.
#[derive(Resource, Clone, Debug, Default, PartialEq, Hash)]
pub struct EventLog(pub Vec<(u32, EventKind, u32)>);

/// Marks all that the game itself spawns.
#[derive(Component, Clone, Default)]
pub struct GameEntity;

pub fn add_arena(app: &mut App, plugin: LightningPlugin, schedule: impl ScheduleLabel + Clone) {
    app.add_plugins((plugin.with_schedule(schedule.clone()), orb::plugin))
        .init_resource::<Tick>()
        .init_resource::<EventLog>()
        .add_systems(
            schedule,
            (
                (play, cast).chain().before(LightningSystems::Advance),
                shock.after(LightningSystems::Follow),
            ),
        )
        .add_observer(|hit: On<Struck>, storms: Query<&Storm>, mut combat: Combat| {
            let by_storm = hit.spawner.is_some_and(|spawner| storms.contains(spawner));
            combat.record(
                if by_storm { EventKind::StormStruck } else { EventKind::Struck },
                hit.position.x.to_bits(),
            );
            let near = combat.enemies.iter().filter(|(.., transform)| {
                by_storm && transform.translation.xy().distance(hit.position) < 60.0
            });
            let mut victims: Vec<_> =
                near.map(|(entity, enemy, _)| (enemy.number, entity)).collect();
            victims.sort();
            victims
                .into_iter()
                .map(|(_, entity)| entity)
                .chain(hit.target)
                .for_each(|victim| combat.hurt(victim, 9));
        })
        .add_observer(|hop: On<ChainHop>, mut combat: Combat| {
            combat.record(
                EventKind::Hop,
                hop.position.y.to_bits() ^ u32::from(hop.blocked_by.is_some()),
            );
            if hop.conductor.is_some() {
                combat.record(EventKind::Conducted, hop.depth);
            }
            combat.hurt(hop.target, (5.0 * hop.strength) as i32);
        })
        .add_observer(
            |hit: On<LightningHit>, orbs: Query<&orb::BallLightning>, mut combat: Combat| {
                let kind =
                    if orbs.contains(hit.weapon) { EventKind::Zapped } else { EventKind::Hit };
                combat.record_enemy(kind, hit.target);
            },
        )
        .add_observer(|link: On<ChainLinked>, mut combat: Combat| {
            combat.record_enemy(EventKind::Linked, link.target)
        })
        .add_observer(|link: On<ChainUnlinked>, mut combat: Combat| {
            combat.record_enemy(EventKind::Unlinked, link.target)
        })
        .add_observer(|warning: On<StrikeWarning>, mut combat: Combat| {
            combat.record(EventKind::Warned, warning.position.x.to_bits())
        })
        .add_observer(|_: On<StrikeFinished>, mut combat: Combat| {
            combat.record(EventKind::Finished, 0)
        })
        .add_observer(|_: On<EffectFinished>, mut combat: Combat| {
            combat.record(EventKind::EffectFinished, 0)
        })
        .add_observer(|end: On<ChainFinished>, mut combat: Combat| {
            combat.record(EventKind::ChainFinished, end.hops)
        })
        .add_observer(|stop: On<LightningBlocked>, mut combat: Combat| {
            combat.record(EventKind::Blocked, stop.position.y.to_bits())
        });
}

/// Logs events and deals damage.
#[derive(bevy::ecs::system::SystemParam)]
struct Combat<'w, 's> {
    tick: Res<'w, Tick>,
    log: ResMut<'w, EventLog>,
    enemies: Query<'w, 's, (Entity, &'static mut Enemy, &'static Transform)>,
    commands: Commands<'w, 's>,
}

impl Combat<'_, '_> {
    fn record(&mut self, kind: EventKind, detail: u32) {
        self.log.0.push((self.tick.0, kind, detail));
    }

    fn record_enemy(&mut self, kind: EventKind, enemy: Entity) {
        self.record(kind, self.enemies.get(enemy).map_or(0, |(_, enemy, _)| enemy.number));
    }

    fn hurt(&mut self, victim: Entity, damage: i32) {
        let Ok((_, mut enemy, _)) = self.enemies.get_mut(victim) else { return };
        enemy.health -= damage;
        let Enemy { number, health } = *enemy;
        if health <= 0 && health + damage > 0 {
            self.record(EventKind::Killed, number);
            self.commands.entity(victim).despawn();
        }
    }
}

fn play(
    mut tick: ResMut<Tick>,
    mut movers: Query<(&Orbit, &mut Transform)>,
    enemies: Query<(Entity, &Enemy)>,
    mut guns: Query<(Entity, &mut Lightning), With<Gun>>,
    beams: Query<Entity, With<ChainBeam>>,
    turrets: Query<Entity, (With<ChainLightning>, With<Reusable>)>,
    mut commands: Commands,
) {
    tick.0 += 1;
    let seed = u64::from(tick.0);
    if tick.0 == 1 {
        let (sky, ground) =
            (Rect::new(-200.0, 250.0, 200.0, 260.0), Rect::new(-200.0, -90.0, 200.0, 90.0));
        let storm = Storm::between(sky, ground).with_rate(5.0);
        commands.spawn((GameEntity, storm.with_seed(1)));
        commands.spawn((GameEntity, storm.with_seed(2).with_warning(0.2).with_seek_radius(80.0)));
        commands.spawn((GameEntity, Conductor::Rectangle(vec2(300.0, 20.0)), at(Vec2::Y * 100.0)));
        commands.spawn((
            GameEntity,
            Lightning::between(vec2(-300.0, 20.0), vec2(300.0, -30.0)).with_seed(1),
        ));
        commands.spawn((
            GameEntity,
            Discharge::around(vec2(0.0, -140.0), 130.0).with_arcs(3).with_seed(1),
        ));
        commands.spawn((
            GameEntity,
            Gun,
            test_lightning(),
            Strike::default(),
            Reusable::Waits,
            Routing::Straight,
        ));
        let weakest = TargetRule::new(|target| Some(-target.get::<Enemy>()?.health as f32));
        commands.spawn((
            GameEntity,
            orb::ball_lightning(vec2(-150.0, 0.0), Vec2::X * 50.0, 1),
            weakest.clone(),
        ));
        commands.spawn((
            GameEntity,
            ChainLightning::new(vec2(150.0, -120.0)).with_max_hops(2).with_seed(1),
            Reusable::Overlaps,
            Targeting::default().with_cone(Vec2::Y, 120.0).with_avoids_taken_targets(true),
            weakest,
        ));
        for speed in [0.05, -0.03, 0.021] {
            // This child's position is right only if transforms are propagated in each step.
            let hub = commands.spawn((GameEntity, Orbit(speed), Transform::default())).id();
            commands.spawn((
                GameEntity,
                ChildOf(hub),
                LightningObstacle::Circle(35.0),
                at(Vec2::X * (60.0 + 1000.0 * speed.abs())),
            ));
        }
    }
    for (Orbit(speed), mut transform) in &mut movers {
        transform.rotation = Quat::from_rotation_z(speed * tick.0 as f32);
    }
    if tick.0 % 4 == 1 {
        // On a grid, so that many are equally near.
        let position = uvec2(tick.0 * 5 % 9, tick.0 * 3 % 7).as_vec2() * 50.0 - vec2(200.0, 150.0);
        commands.spawn((
            GameEntity,
            Enemy { number: tick.0, health: 25 },
            ChainTarget,
            Attraction((tick.0 % 3) as f32 + 1.0),
            TargetRadius((tick.0 % 5) as f32 * 3.0),
            at(position + Vec2::X * (tick.0 / 252) as f32),
        ));
    }
    let Some((oldest, _)) = enemies.iter().min_by_key(|(_, enemy)| enemy.number) else { return };
    if tick.0.is_multiple_of(17) {
        commands.spawn((
            GameEntity,
            ChainLightning::new(oldest)
                .with_range(160.0)
                .with_hop_delay(0.03)
                .with_seed(seed)
                .with_forks(1 + tick.0 % 2)
                .with_falloff(0.8)
                .with_max_hits_per_target(1 + tick.0 % 3),
        ));
    }
    if tick.0 % 50 < 3 {
        turrets.iter().for_each(|turret| commands.trigger(FireLightning(turret)));
    }
    if tick.0.is_multiple_of(60) {
        commands.spawn((
            GameEntity,
            Lightning::between(Vec2::X * 280.0, oldest).with_seed(seed),
            EndOnDespawn,
        ));
    }
    if tick.0.is_multiple_of(45) {
        beams.iter().for_each(|beam| commands.entity(beam).despawn());
        commands.spawn((
            GameEntity,
            ChainBeam::new(vec2(-30.0, 5.0)).with_range(110.0).with_max_hops(2).with_seed(seed),
        ));
    }
    if tick.0.is_multiple_of(7) {
        let brief = Strike::default().with_grow(0.02).with_restrikes(0).with_fade(0.02);
        commands.spawn((
            GameEntity,
            Lightning::between(Vec2::Y * -280.0, oldest).with_seed(seed),
            brief,
        ));
    }
    for (gun, mut lightning) in guns.iter_mut().filter(|_| tick.0.is_multiple_of(11)) {
        lightning.to = oldest.into();
        commands.trigger(FireLightning(gun));
    }
}

/// Casts an effect in which hits start other layers, and releases or seeks it.
fn cast(
    tick: Res<Tick>,
    enemies: Query<(Entity, &Enemy)>,
    mut players: Query<(&mut LightningPlayer, &mut LightningClock)>,
    (mut effects, mut effect): (
        ResMut<Assets<LightningEffect>>,
        Local<Option<Handle<LightningEffect>>>,
    ),
    mut commands: Commands,
) {
    const LAYERS: &str = r#"(layers: [
        (name: "bolt", play: Strike(), delay: 0.05, from: Target, from_offset: (0, 200), hits: true),
        (name: "hops", play: Chain(max_hops: 2), start: OnHit("bolt"), from: Hit, hits: true),
        (name: "burst", play: Figure(reach: (40, 0), strike: (fade: 0.1)), start: OnHit("hops"), from: Hit, hits: true),
        (name: "beam", play: Beam(max_hops: 1), held: true, hits: true),
        (name: "shock", play: Aura(), start: OnHit("beam"), from: Hit, held: true),
        (name: "end", play: Strike(), start: OnRelease, hits: true),
    ])"#;
    let effect =
        effect.get_or_insert_with(|| effects.add(LightningEffect::from_ron(LAYERS).unwrap()));
    for (mut player, mut clock) in &mut players {
        player.enabled &= clock.elapsed() < Duration::from_millis(300);
        if tick.0.is_multiple_of(83) {
            clock.seek(Duration::from_millis(250));
        }
    }
    if let Some((newest, _)) =
        enemies.iter().max_by_key(|(_, enemy)| enemy.number).filter(|_| tick.0 % 23 == 2)
    {
        let player = LightningPlayer::new(effect.clone(), vec2(-220.0, 170.0), newest);
        commands.spawn((GameEntity, player.with_seed(tick.0.into())));
    }
}

fn shock(lightnings: LightningQuery, mut combat: Combat) {
    let mut enemies: Vec<_> = combat
        .enemies
        .iter()
        .map(|(entity, enemy, transform)| (enemy.number, entity, transform.translation.xy()))
        .collect();
    enemies.sort_by_key(|(number, ..)| *number);
    for (_, enemy, position) in enemies {
        for touch in lightnings.touching(position, 6.0).take(2) {
            combat.record(EventKind::HitTest, touch.point.x.to_bits());
            combat.hurt(enemy, i32::from(combat.tick.0.is_multiple_of(5)));
        }
    }
}

impl EventLog {
    /// The events up to `tick`. It asserts that there are several of each kind.
    pub fn up_to(&self, tick: u32) -> Vec<(u32, EventKind, u32)> {
        use EventKind::*;
        let events: Vec<_> = self.0.iter().copied().filter(|(at, ..)| *at <= tick).collect();
        for expected in [
            Struck,
            StormStruck,
            Finished,
            Hop,
            ChainFinished,
            Blocked,
            HitTest,
            Killed,
            Linked,
            Unlinked,
            Warned,
            Conducted,
            Hit,
            Zapped,
            EffectFinished,
        ] {
            assert!(
                events.iter().filter(|(_, kind, _)| *kind == expected).count() > 5,
                "too few of {expected:?}"
            );
        }
        events
    }
}

#[track_caller]
pub fn assert_same_events(a: &EventLog, b: &EventLog, tick: u32) {
    let (a, b) = (a.up_to(tick), b.up_to(tick));
    assert_eq!(a.iter().zip(&b).find(|(a, b)| a != b), None);
    assert_eq!(a.len(), b.len());
}
