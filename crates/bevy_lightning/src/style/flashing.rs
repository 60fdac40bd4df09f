use core::time::Duration;

use bevy::{math::VectorSpace, prelude::*};

pub fn plugin(app: &mut App) {
    app.register_type::<ReducedFlashing>().init_resource::<ReducedFlashing>();
}

/// Tie this to an accessibility menu. Default off.
///
/// While it is on, lightning and its sparks and lights flash no more than three times in a real second,
/// in any scene and at any game speed. Bolts cross-fade slowly, and jitter, writhing and restrikes
/// stop. Whatever would still flicker is smoothed into a steady light. Gameplay events keep their timing.
/// It is no guarantee of medical safety.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning::flashing"]
pub struct ReducedFlashing(pub bool);

/// Makes a game's own effect, such as a sky lit by strikes, follow [`ReducedFlashing`].
///
/// While that is on, the output glides for 0.4 s at a time towards the input's recent average. It
/// cannot turn round within a glide, so it rises and falls at most twice in a second.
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

    /// The value to show this frame, `delta` after the last. With `reduced` off, that is `input`.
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
