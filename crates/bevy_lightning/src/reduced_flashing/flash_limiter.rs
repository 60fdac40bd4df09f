//! `FlashLimiter`, which applies reduced flashing to a game's own effects.

use core::time::Duration;

use bevy::math::VectorSpace;

use super::setting::ReducedFlashing;

/// Smooths a flashing value in one of your own effects while [`ReducedFlashing`] is on.
///
/// Use it for anything that flashes with the lightning, such as the brightness of the sky.
///
/// Keep one limiter for each value, and call [`limit`](Self::limit) in every frame. `T` can be an `f32`, a
/// vector, or a colour such as `LinearRgba`.
///
/// While the setting is on, the output moves linearly towards the input's recent average, and gets a new goal
/// every 0.4 seconds. It can change direction only at those moments, so it rises and falls at most twice per
/// second.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::FlashLimiter;
///
/// fn light_the_sky(
///     lightnings: LightningQuery,
///     storm: Single<Entity, With<Storm>>,
///     (time, reduced): (Res<Time<Real>>, Res<ReducedFlashing>),
///     mut limiter: Local<FlashLimiter>,
///     mut sky: ResMut<ClearColor>,
/// ) {
///     let brightness = limiter.limit(lightnings.brightness(*storm), time.delta(), *reduced);
///     sky.0 = Color::from(LinearRgba::gray(0.2 * brightness));
/// }
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct FlashLimiter<T = f32> {
    from: T,
    to: T,
    /// The input so far in this glide, weighted by time.
    sum: T,
    seconds: f32,
}

impl<T: VectorSpace<Scalar = f32>> FlashLimiter<T> {
    const GLIDE_SECONDS: f32 = 0.4;

    /// Returns the value to show in this frame. If `reduced` is off, that is `input` unchanged.
    ///
    /// `delta` is the time since the previous call. Take it from `Time<Real>`, because the limit on flashes
    /// must hold in real time at any game speed.
    pub fn limit(&mut self, input: T, delta: Duration, reduced: ReducedFlashing) -> T {
        if !reduced.0 {
            *self = Self { from: input, to: input, sum: T::ZERO, seconds: 0.0 };
            return input;
        }
        self.sum = self.sum + input * delta.as_secs_f32();
        self.seconds += delta.as_secs_f32();
        if self.seconds >= Self::GLIDE_SECONDS {
            *self = Self { from: self.to, to: self.sum / self.seconds, sum: T::ZERO, seconds: 0.0 };
        }
        self.from.lerp(self.to, self.seconds / Self::GLIDE_SECONDS)
    }
}
