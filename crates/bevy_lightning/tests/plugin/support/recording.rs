//! Records the events that the plugin triggers.

use super::*;

#[derive(Resource)]
struct RecordedEvents<E>(Vec<(Duration, E)>);

/// Starts recording every `E`, with the virtual time at which it was triggered.
pub fn record_events<E: Event + Clone>(app: &mut App) {
    if let Some(mut recorded) = app.world_mut().get_resource_mut::<RecordedEvents<E>>() {
        return recorded.0.clear();
    }
    app.insert_resource(RecordedEvents::<E>(Vec::new())).add_observer(
        |event: On<E>, time: Res<Time>, mut recorded: ResMut<RecordedEvents<E>>| {
            recorded.0.push((time.elapsed(), event.clone()));
        },
    );
}

/// Every `E` since [`record_events`], with its time.
pub fn timed_events<E: Event + Clone>(app: &App) -> Vec<(Duration, E)> {
    app.world().resource::<RecordedEvents<E>>().0.clone()
}

/// Every `E` so far, without its time.
pub fn events<E: Event + Clone>(app: &App) -> Vec<E> {
    timed_events(app).into_iter().map(|(_, event)| event).collect()
}

/// Runs frames until an `E` has been recorded, for a minute of game time at most.
#[track_caller]
pub fn run_until_event<E: Event + Clone>(server: &mut Server) {
    for _ in 0..3600 {
        if !events::<E>(server).is_empty() {
            return;
        }
        server.run(1);
    }
    panic!("the event did not come");
}

/// A server that records the events of strikes, storms, chains and obstacles.
pub fn recording_server() -> Server {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    record_events::<ChainFinished>(&mut server);
    record_events::<Struck>(&mut server);
    record_events::<StrikeFinished>(&mut server);
    record_events::<StrikeWarning>(&mut server);
    record_events::<LightningBlocked>(&mut server);
    server
}
