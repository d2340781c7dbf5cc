//! One biquad in its trapezoidal state-variable form: the plain reference for every kernel.

use super::Pair;
use super::design::MAX_SECTIONS;

/// Below this (−480 dBFS) a section has stopped ringing.
pub const SILENT: f64 = 1e-24;

/// Under a constant input the band integrator alone decays, and must not reach the subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// The two state variables of one section, for a pair of channels. Here they are the band-pass
/// integrator and the low-pass integrator.
pub type Memory = [Pair; 2];

/// The sections of one pair of channels.
pub type Chain = [Memory; MAX_SECTIONS];

/// Advances one channel by one sample. Returns 1, s and s² over (1 + r·s + s²): the low-pass,
/// band-pass and high-pass outputs.
#[inline]
pub fn tick([s1, s2]: &mut Memory, lane: usize, input: f64, g: f64, r: f64) -> [f64; 3] {
    let (s1, s2) = (&mut s1[lane], &mut s2[lane]);
    // high = x − r·band − low, solved for the integrators' instantaneous response.
    let high = (input - (r + g) * *s1 - *s2) * (1.0 + g * (r + g)).recip();
    let band = *s1 + g * high;
    let low = *s2 + g * band;
    (*s1, *s2) = (2.0 * band - *s1, 2.0 * low - *s2);
    [low, band, high]
}

/// Rounds decayed state to zero: no host can be trusted to flush subnormals.
#[inline(always)]
pub fn settle([s1, s2]: &mut Memory) {
    for (s1, s2) in s1.iter_mut().zip(s2) {
        if s1.abs() < SILENT && s2.abs() < SILENT {
            (*s1, *s2) = (0.0, 0.0);
        } else if s1.abs() < NEGLIGIBLE {
            *s1 = 0.0;
        }
    }
}
