//! `FlashLimiter`, which applies reduced flashing to a game's own effects.

use core::time::Duration;

use bevy::math::VectorSpace;

use super::setting::ReducedFlashing;

/// Makes a game's own effect, such as a sky lit by strikes, follow [`ReducedFlashing`].
///
/// While the setting is on, the output glides for 0.4 s at a time towards the input's recent
/// average. It cannot reverse within a glide, so it rises and falls at most twice in a second.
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

    /// Returns the value to show in this frame, `delta` after the previous one. If `reduced` is
    /// off, it returns `input` unchanged.
    ///
    /// Take `delta` from `Time<Real>`, because eyes do not speed up or pause with the game.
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
