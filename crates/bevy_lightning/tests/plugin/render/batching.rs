use bevy::render::settings::{WgpuLimits, WgpuSettings};

use crate::support::*;

/// Short lightnings on a grid of 40 columns, whose ends are on pixel centres. Their cores are so
/// thin that every point is drawn.
fn spawn_grid(stage: &mut Stage, count: usize, z_spacing: f32) -> Vec<(Vec2, usize)> {
    (0..count)
        .map(|index| {
            let start =
                Vec2::new((index % 40) as f32 * 10.0 - 197.5, (index / 40) as f32 * 10.0 - 140.5);
            let mut channels = [0.0; 3];
            channels[index % 3] = 1.0;
            let look = Look::default()
                .with_core_color(Srgba::from_f32_array_no_alpha(channels))
                .with_core_width(0.1)
                .with_glow_width(0.0);
            let style = LightningStyle::classic().with_look(look);
            stage.spawn((
                Lightning::between(start, start + Vec2::X * 6.0),
                style,
                Transform::from_xyz(0.0, 0.0, z_spacing * index as f32),
            ));
            (start, index % 3)
        })
        .collect()
}

fn count_drawn(picture: &Picture, grid: &[(Vec2, usize)]) -> usize {
    let has_its_colour = |(start, channel): &&(Vec2, usize)| {
        let color = picture.at(*start).to_vec3();
        color[*channel] > 0.5 && color.element_sum() == color[*channel]
    };
    grid.iter().filter(has_its_colour).count()
}

#[test]
fn a_thousand_lightnings_of_mixed_colours_are_one_draw_call() {
    for z_spacing in [0.0, 0.01] {
        render_test(|stage| {
            stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
            let grid = spawn_grid(stage, 1000, z_spacing);
            stage.shoot();
            assert_eq!(count_drawn(&stage.shoot(), &grid), 1000);
            assert_eq!(
                [LightningDiagnostics::BOLTS, LightningDiagnostics::DRAW_CALLS]
                    .map(|path| diagnostic(stage, path)),
                [1000.0, 1.0]
            );
            assert!(diagnostic(stage, LightningDiagnostics::POINTS) > 65_535.0);

            stage.spawn((
                Sprite::from_color(Color::NONE, Vec2::ONE),
                Transform::from_xyz(0.0, 0.0, 5.005),
            ));
            stage.warm_up();
            assert_eq!(
                diagnostic(stage, LightningDiagnostics::DRAW_CALLS),
                if z_spacing > 0.0 { 2.0 } else { 1.0 }
            );
        });
    }
}

#[test]
fn the_number_of_threads_does_not_matter() {
    render_test(|stage| {
        spawn_grid(stage, 600, 0.0);
        let [one, several] = [1, usize::MAX].map(|threads| {
            stage.insert_resource(LightningSettings::default().with_max_threads(threads));
            stage.shoot()
        });
        assert!(one.total_luminance() > 100.0 && one == several);
    });
}

#[test]
fn past_the_budget_less_is_drawn_with_one_warning() {
    render_test(|stage| {
        stage.logs.listen();
        stage.insert_resource(LightningSettings::default().with_max_points(10_000));
        let grid = spawn_grid(stage, 200, 0.01);
        stage.shoot();
        let picture = stage.shoot();
        assert!(
            (40..70).contains(&count_drawn(&picture, &grid))
                && count_drawn(&picture, &grid[190..]) == 10
        );
        stage.logs.expect(&["max_points"]);
    });
}

#[test]
fn past_the_devices_largest_buffer_less_is_drawn_with_one_warning() {
    let constrained_limits = Some(WgpuLimits { max_buffer_size: 1 << 20, ..default() });
    let mut stage = Stage::cold(WgpuSettings { constrained_limits, ..default() }, |app| {
        app.add_plugins(LightningPlugin::default())
            .insert_resource(LightningSettings::default().with_level_of_detail(false));
        // Bevy's own buffers for meshes must fit too.
        let render_world = app.sub_app_mut(bevy::render::RenderApp).world_mut();
        let mut meshes =
            render_world.resource_mut::<bevy::render::mesh::allocator::MeshAllocatorSettings>();
        meshes.min_slab_size = 1 << 16;
    });
    stage.logs.listen();
    stage.warm_up();
    let grid = spawn_grid(&mut stage, 1000, 0.0);
    stage.shoot();
    assert!((500..950).contains(&count_drawn(&stage.shoot(), &grid)));
    stage.logs.expect(&["largest buffer"]);
}
