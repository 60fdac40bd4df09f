//! Devices, targets and viewports that are unlike the usual ones.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use bevy::{
    camera::{RenderTarget, Viewport},
    render::{
        Render, RenderApp, RenderSystems,
        error_handler::{RenderErrorHandler, RenderErrorPolicy},
        render_resource::{PipelineCache, PipelineDescriptor, TextureFormat},
        renderer::RenderDevice,
        settings::{WgpuFeatures, WgpuSettings, WgpuSettingsPriority},
    },
    transform::systems::sync_simple_transforms,
};

use super::*;

fn stage_with(settings: WgpuSettings) -> Stage {
    let mut stage = Stage::cold(settings, |app| _ = app.add_plugins(LightningPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage
}

fn steady(blend: Blend) -> impl Bundle {
    (test_lightning(), straight_style(|look| look.blend = blend), clock_with_both_bolts())
}

fn run(stage: &mut Stage, frames: usize) {
    (0..frames).for_each(|_| stage.run_frame(FRAME));
}

fn pipelines(stage: &Stage) -> usize {
    let cache: &PipelineCache = stage.sub_app(RenderApp).world().resource();
    let is_ours = |descriptor: &PipelineDescriptor| matches!(descriptor, PipelineDescriptor::RenderPipelineDescriptor(it) if it.label.as_deref() == Some("lightning"));
    cache.pipelines().filter(|pipeline| is_ours(&pipeline.descriptor)).count()
}

fn add_viewport(stage: &mut Stage, order: isize, position: UVec2, size: UVec2) -> Entity {
    let viewport = Some(Viewport { physical_position: position, physical_size: size, ..default() });
    stage.spawn((
        Camera2d,
        Msaa::Off,
        Camera { order, viewport, clear_color: ClearColorConfig::None, ..default() },
    ))
}

#[test]
fn only_the_pipelines_of_the_default_style_are_compiled_ahead() {
    let mut stage = stage_with(default());
    stage.warm_up();
    assert_eq!(pipelines(&stage), 2);
    stage.spawn(steady(Blend::Additive));
    stage.warm_up();
    assert_eq!(pipelines(&stage), 2);
    stage.spawn(steady(Blend::Alpha));
    stage.warm_up();
    assert_eq!(pipelines(&stage), 4);
}

#[test]
fn a_camera_may_draw_to_32_bit_floats_within_the_limits_of_webgpu() {
    // Bevy's own sprites need this feature to blend into such a target.
    let features = WgpuFeatures::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES;
    let priority = WgpuSettingsPriority::WebGL2;
    let mut stage = stage_with(WgpuSettings { priority, features, limits: default(), ..default() });
    let image = Image::new_target_texture(400, 300, TextureFormat::Rgba32Float, None);
    let image = stage.world_mut().resource_mut::<Assets<Image>>().add(image);
    let camera = stage.camera;
    stage.entity(camera).insert(RenderTarget::from(image));
    run(&mut stage, 8);

    stage.spawn(steady(Blend::Additive));
    stage.insert_resource(ReducedFlashing(true));
    stage.warm_up();
    run(&mut stage, 2);
    assert!(diagnostic(&stage, LightningDiagnostics::DRAW_CALLS) >= 4.0);
    assert_eq!(stage.should_exit(), None);
}

#[test]
fn a_target_and_one_of_its_viewports_may_be_resized_together() {
    for (is_reduced, resized) in [(true, 0), (true, 1), (false, 0), (false, 1)] {
        let mut stage = stage_with(default());
        stage.insert_resource(ReducedFlashing(is_reduced));
        let main = stage.camera;
        stage.entity(main).get_mut::<Camera>().unwrap().is_active = false;
        let cameras = [0, 1].map(|side| {
            add_viewport(&mut stage, 1 + side as isize, uvec2(200 * side, 0), uvec2(200, 300))
        });
        // A mesh between two max-blended lightnings makes their layer use the depth texture.
        spawn_mesh(&mut stage, Vec2::splat(20.0), Color::BLACK, vec3(0.0, 99.0, 1.0));
        for z in [0.0, 2.0] {
            stage.spawn((steady(Blend::Max), Transform::from_xyz(0.0, 0.0, z)));
        }
        stage.warm_up();
        for height in [340, 380, 420] {
            stage.resize(uvec2(400, height));
            stage
                .entity(cameras[resized])
                .get_mut::<Camera>()
                .unwrap()
                .viewport
                .as_mut()
                .unwrap()
                .physical_size
                .y -= 2;
            run(&mut stage, 3);
        }
        assert_eq!(stage.should_exit(), None);
        assert!(stage.picture().samples().any(|(_, color)| color.green > 0.6));
    }
}

#[test]
fn each_viewport_is_limited_by_itself_even_while_it_slides_open() {
    let mut stage = stage_with(default());
    stage.insert_resource(ReducedFlashing(true));
    let main = stage.camera;
    stage.entity(main).insert(Transform::from_xyz(0.0, 9999.0, 0.0));
    let cameras = [0, 1].map(|row| {
        add_viewport(&mut stage, 1 + row as isize, uvec2(130, 20 + 150 * row), uvec2(140, 100))
    });
    let lightning = stage.spawn(steady(Blend::Additive));
    stage.warm_up();
    let picture = stage.shoot();
    let light = [80.5, -69.5, 0.5].map(|y| picture.at((0.0, y)).blue);
    assert!(light[0] > 0.3 && light[1] == light[0] && light[2] == 0.0, "{light:?}");
    let flashes = stage.count_flashes(2, |stage, frame| {
        let visibility = if frame % 6 < 3 { Visibility::Visible } else { Visibility::Hidden };
        stage.entity(lightning).insert(visibility);
        let mut camera = stage.entity(cameras[1]);
        let mut camera = camera.get_mut::<Camera>().unwrap();
        let viewport = camera.viewport.as_mut().unwrap();
        (viewport.physical_position.x, viewport.physical_size.x) =
            (130 - frame as u32, 140 + 2 * frame as u32);
    });
    assert!((1..=3).contains(&flashes.worst_rate()), "{}", flashes.worst_rate());
}

// Metal does not report its allocations.
#[cfg(not(target_os = "macos"))]
#[test]
fn memory_is_in_proportion_to_the_pixels_shown_and_is_freed_when_unused() {
    let megabytes = |stage: &Stage| {
        let device: &RenderDevice = stage.world().resource();
        device.wgpu_device().generate_allocator_report().unwrap().total_allocated_bytes as f64 / 1e6
    };
    let [one, sixteen] = [1, 4].map(|side: u32| {
        let mut stage = stage_with(default());
        let main = stage.camera;
        stage.entity(main).get_mut::<Camera>().unwrap().is_active = false;
        stage.resize(uvec2(1280, 720));
        let size = uvec2(1280, 720) / side;
        for index in 0..side * side {
            add_viewport(
                &mut stage,
                1 + index as isize,
                size * uvec2(index % side, index / side),
                size,
            );
        }
        stage.warm_up();
        let idle = megabytes(&stage);
        stage.insert_resource(ReducedFlashing(true));
        let lightning = stage.spawn(steady(Blend::Max));
        stage.warm_up();
        let lit = megabytes(&stage) - idle;
        stage.world_mut().despawn(lightning);
        (0..10).for_each(|_| stage.run_frame(Duration::from_millis(500)));
        let left = megabytes(&stage) - idle;
        assert!(lit > 20.0 && left < 1.0, "{lit} MB, and then {left}");
        lit
    });
    assert!(sixteen < 1.2 * one, "{sixteen} MB against {one}");
}

#[test]
fn a_mesh_whose_depth_is_rounded_up_does_not_hide_a_lightning_at_its_z() {
    let mut stage = stage_with(default());
    stage.spawn((steady(Blend::Max), Transform::from_xyz(0.0, 0.0, 37.0)));
    // The depth buffer's floats are 0.00012 units apart here.
    for (mesh_z, is_seen) in [(37.0, true), (37.0002, true), (37.001, false)] {
        let mesh = spawn_mesh(&mut stage, Vec2::splat(200.0), Color::BLACK, Vec3::Z * mesh_z);
        stage.warm_up();
        assert_eq!(is_lit(&stage.shoot(), (0.0, 0.5)), is_seen, "{mesh_z}");
        stage.world_mut().despawn(mesh);
    }
}

#[test]
fn a_device_that_is_lost_in_mid_frame_is_replaced() {
    static LOSES_DEVICE: AtomicBool = AtomicBool::new(false);
    let mut stage = Stage::cold(default(), |app| {
        app.add_plugins(LightningPlugin::default())
            .insert_resource(RenderErrorHandler(|_, _, _| RenderErrorPolicy::Recover(default())));
        let lose_device = |device: Res<RenderDevice>| {
            if LOSES_DEVICE.swap(false, SeqCst) {
                device.wgpu_device().destroy();
                _ = device.poll(bevy::render::render_resource::PollType::wait_indefinitely());
            }
        };
        app.sub_app_mut(RenderApp)
            .add_systems(Render, lose_device.in_set(RenderSystems::PhaseSort));
    });
    stage.logs.listen();
    stage.world_mut().resource_mut::<LightningSettings>().level_of_detail = false;
    (0..250).for_each(|seed| {
        _ = stage.spawn((test_lightning().with_seed(seed), clock_with_both_bolts()))
    });
    stage.warm_up();
    assert!(
        diagnostic(&stage, LightningDiagnostics::BYTES) > 1.1e6,
        "the upload uses staging buffers"
    );
    LOSES_DEVICE.store(true, SeqCst);
    (0..10).for_each(|_| offscreen::run_frame(&mut stage, FRAME));
    assert!(stage.logs.take().iter().any(|line| line.contains("DeviceLost")));
    assert!(diagnostic(&stage, LightningDiagnostics::DRAW_CALLS) >= 1.0);
}

#[test]
fn transforms_are_propagated_once_in_any_order_of_plugins() {
    let mut server = Server::with(|app| {
        _ = app.add_plugins((MinimalPlugins, LightningPlugin::default(), TransformPlugin))
    });
    let before = server.world_mut().change_tick();
    server.run(1);
    let (now, propagation) = (
        server.world_mut().change_tick(),
        IntoSystem::into_system(sync_simple_transforms).system_type(),
    );
    let systems =
        server.get_schedule(PostUpdate).unwrap().systems().unwrap().map(|(_, system)| system);
    let runs = systems.filter(|it| {
        it.system_type() == propagation && it.get_last_run().is_newer_than(before, now)
    });
    assert_eq!(runs.count(), 1);
}

#[test]
fn few_systems_run_once_the_last_lightning_has_gone() {
    let systems_run = |stage: &mut Stage| -> Vec<String> {
        let ticks: Vec<_> = stage
            .sub_apps_mut()
            .iter_mut()
            .map(|app| app.world_mut().increment_change_tick())
            .collect();
        stage.run_frame(FRAME);
        let names = |(app, before): (&mut SubApp, _)| {
            let now = app.world_mut().change_tick();
            let schedules = app.world().resource::<Schedules>().iter();
            let systems =
                schedules.flat_map(|(_, schedule)| schedule.systems().into_iter().flatten());
            let run =
                systems.filter(|(_, system)| system.get_last_run().is_newer_than(before, now));
            Vec::from_iter(run.map(|(_, system)| system.name().shortname().to_string()))
        };
        stage.sub_apps_mut().iter_mut().zip(ticks).flat_map(names).collect()
    };
    let mut without = Stage::cold(default(), |_| {});
    without.warm_up();
    run(&mut without, 250);
    let baseline = systems_run(&mut without);
    drop(without);

    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let lightning = stage.spawn((steady(Blend::Max), CastsLight::default()));
    stage.warm_up();
    assert!(systems_run(&mut stage).len() > baseline.len() + 20);
    stage.world_mut().despawn(lightning);
    run(&mut stage, 250);
    // Bevy runs a system for each type of asset, of which there are two. The third is `queue_batches`.
    let idle = systems_run(&mut stage);
    assert_eq!(
        idle.len() - baseline.len(),
        3,
        "{:?}",
        Vec::from_iter(idle.iter().filter(|it| !baseline.contains(it)))
    );
    assert!(stage.picture().samples().all(|(_, color)| color.blue == 0.0));
}
