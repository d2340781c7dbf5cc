//! What the stages are built from. Nothing here knows of this plugin's settings.

pub mod approx;
mod bank;
mod bus;
mod curve;
mod dc_blocker;
mod delay;
mod equaliser;
pub mod fall;
mod half_band;
pub mod layout;
mod limiter;
mod number;
mod oversampler;
mod run;
pub mod section;
mod smoother;
mod track;

pub use bank::{Bank, Control};
pub use bus::{Bus, Fade, Scaled};
pub use curve::{Curve, Sides, UNITY, ZERO};
pub use dc_blocker::DcBlocker;
pub use delay::{Delay, DelayLine};
pub use equaliser::{STAGE_FRAMES, TAPS};
pub use half_band::{Quad, UNBIAS, replace_wet, unpack};
pub use layout::{Buses, Channel, ChannelPair, Layout, MAX_PAIRS};
pub use limiter::Limiter;
pub use number::{Number, narrow, smootherstep};
pub use oversampler::{Block, Oversampler, Process, oversampled_response};
pub use run::Run;
pub use section::{Biquad, Integrators, Ringing, Section};
pub use smoother::*;
pub use track::*;

use fearless_simd::Simd;

/// Calls `work` in a function of its own for this instruction set. The macro `out_of_line!` uses it.
#[inline(never)]
pub fn call_out_of_line<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Every instruction set that this processor has.
pub fn levels() -> Vec<fearless_simd::Level> {
    use fearless_simd::Level;
    let best = Level::new();
    let mut levels = vec![Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.push(best);
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}
