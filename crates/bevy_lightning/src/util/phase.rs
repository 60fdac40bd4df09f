//! How far an animation has got, when its speed may change.

use core::time::Duration;

/// Time multiplied by speed, plus an offset that keeps the product from jumping when the speed changes.
#[derive(Clone, Copy, Default)]
pub struct Phase {
    speed: f64,
    offset: f64,
    /// The time of the latest [`set_speed`](Self::set_speed).
    latest: Option<Duration>,
}

impl Phase {
    /// Sets the speed since the previous call. Call it in each frame.
    pub fn set_speed(&mut self, speed: f32, now: Duration) {
        let since = self.latest.replace(now).unwrap_or_default().min(now);
        self.offset += since.as_secs_f64() * (self.speed - f64::from(speed));
        self.speed = speed.into();
    }

    #[inline]
    pub fn at(&self, time: Duration) -> f64 {
        self.offset + time.as_secs_f64() * self.speed
    }

    #[inline]
    pub fn is_moving(&self) -> bool {
        self.speed != 0.0
    }
}
