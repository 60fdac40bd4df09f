//! Forks, attraction, conductors, beams, storms that seek and warn, and surface normals.

mod beams;
mod conductors;
mod forks;
mod ranking;
mod storms;
mod surfaces;

use crate::support::*;

fn recording_server() -> Server {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    record_events::<ChainFinished>(&mut server);
    record_events::<Struck>(&mut server);
    record_events::<StrikeWarning>(&mut server);
    record_events::<LightningBlocked>(&mut server);
    server
}

fn targets_at<const N: usize>(server: &mut Server, points: [(f32, f32); N]) -> [Entity; N] {
    points.map(|point| server.spawn((ChainTarget, at(point.into()))))
}

fn wall(center: impl Into<Vec2>, size: impl Into<Vec2>) -> impl Bundle {
    (LightningObstacle::Rectangle(size.into()), at(center.into()))
}

/// Plays for `seconds` at a frame rate.
fn play(server: &mut Server, seconds: u32, fps: u32) {
    (0..seconds * fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));
}

/// The targets that hops have reached.
fn reached(server: &Server) -> Vec<Entity> {
    let hops = events::<ChainHop>(server).into_iter();
    hops.filter(|hop| hop.blocked_by.is_none()).map(|hop| hop.target).collect()
}
