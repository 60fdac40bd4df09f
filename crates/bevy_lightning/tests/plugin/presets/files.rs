use std::fs;

use bevy::asset::AssetLoadFailedEvent;

use crate::support::*;

/// Runs frames until `done`. The file watcher works in real time.
pub fn wait(server: &mut Server, what: &str, mut done: impl FnMut(&mut Server) -> bool) {
    for _ in 0..3000 {
        server.run(1);
        if done(server) {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("gave up waiting for {what}");
}

fn wait_for_failure(server: &mut Server) -> String {
    let mut message = None;
    wait(server, "a failure", |server| {
        let mut failures =
            server.world_mut().resource_mut::<Messages<AssetLoadFailedEvent<LightningStyle>>>();
        message = failures.drain().next().map(|failure| failure.error.to_string());
        message.is_some()
    });
    message.unwrap()
}

#[test]
fn live_bolts_follow_a_file_that_is_broken_mended_and_broken_again() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my.zap.lightning.ron");
    fs::write(&file, "(\nshape: (detial: Generations(2)))").unwrap();
    let mut server = Server::with(|app| {
        let assets = AssetPlugin {
            file_path: folder.path().display().to_string(),
            watch_for_changes_override: Some(true),
            ..default()
        };
        app.add_plugins((MinimalPlugins, assets, LightningPlugin::default()));
    });
    server.logs.listen();
    let preset =
        LightningPreset(server.world().resource::<AssetServer>().load("my.zap.lightning.ron"));
    let lightning = server.spawn((test_lightning(), preset.clone()));

    let message = wait_for_failure(&mut server);
    assert!(
        ["my.zap.lightning.ron", "line 2", "detial", "`detail`"]
            .iter()
            .every(|part| message.contains(part)),
        "{message}"
    );
    assert_eq!(
        trunk(&mut server, lightning).len(),
        129,
        "the entity's own style is used meanwhile"
    );

    for (generations, points) in [(2, 5), (3, 9)] {
        fs::write(&file, format!("(shape: (detail: Generations({generations})))")).unwrap();
        wait(&mut server, "the edit", |server| trunk(server, lightning).len() == points);
    }
    fs::write(&file, "(shape: (falloff: 1,5))").unwrap();
    assert!(wait_for_failure(&mut server).contains("decimal comma"));
    let latecomer = server.spawn((test_lightning(), preset));
    server.run(1);
    assert_eq!([trunk(&mut server, lightning).len(), trunk(&mut server, latecomer).len()], [9, 9]);
    assert!(server.logs.take().iter().every(|line| line.contains("my.zap.lightning.ron")));
}
