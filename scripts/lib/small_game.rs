//! The game that `scripts/check-install` builds. With no window and no assets folder, it renders a
//! frame to `frame.ppm`, and succeeds if there is lightning in it.

use bevy::{
    app::ScheduleRunnerPlugin,
    camera::RenderTarget,
    diagnostic::FrameCount,
    prelude::*,
    render::{
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    window::ExitCondition,
};
use bevy_lightning::prelude::*;

const MAX_FRAMES: u32 = 600;

fn main() -> AppExit {
    let no_window =
        WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    App::new()
        .add_plugins((DefaultPlugins.set(no_window), ScheduleRunnerPlugin::default()))
        .add_plugins(LightningPlugin::default())
        .insert_resource(ClearColor(Color::BLACK))
        .add_systems(Startup, setup)
        .add_systems(Update, take_screenshot.run_if(not(any_with_component::<Screenshot>)))
        .run()
}

fn setup(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    let image = Image::new_target_texture(400, 200, TextureFormat::Rgba8UnormSrgb, None);
    commands.spawn((Camera2d, RenderTarget::from(images.add(image))));
    commands.spawn(Lightning::between(Vec2::new(-150.0, 0.0), Vec2::new(150.0, 0.0)));
}

/// One at a time, so that none is still on its way when the game exits.
fn take_screenshot(target: Single<&RenderTarget>, mut commands: Commands) {
    if let Some(image) = target.as_image() {
        commands.spawn(Screenshot::image(image.clone())).observe(check_screenshot);
    }
}

fn check_screenshot(shot: On<ScreenshotCaptured>, frames: Res<FrameCount>, mut exit: MessageWriter<AppExit>) {
    let pixels = || shot.image.data.as_deref().unwrap_or_default().chunks(4);
    let core = pixels().filter(|pixel| pixel[0] > 200).count();
    let halo = pixels().filter(|pixel| pixel[0] < 120 && pixel[2] > 120).count();
    if core > 200 && halo > 1000 {
        println!("The frame has lightning in it: {core} pixels of core and {halo} of halo.");
        let header = format!("P6 {} {} 255\n", shot.image.width(), shot.image.height());
        let file: Vec<u8> = header.bytes().chain(pixels().flat_map(|pixel| &pixel[..3]).copied()).collect();
        std::fs::write("frame.ppm", file).expect("the game's folder can be written to");
        exit.write(AppExit::Success);
    } else if frames.0 > MAX_FRAMES {
        eprintln!("error: there was no lightning in {MAX_FRAMES} frames");
        exit.write(AppExit::error());
    }
}
