//! One biquad in its trapezoidal state-variable form: the plain reference for every kernel.

use super::Pair;

/// Below this (−480 dBFS) a section has stopped ringing.
const SILENT: f64 = 1e-24;

/// Under a constant input the band integrator alone decays, and must not reach the subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// The two integrators of one section, for a pair of channels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Section {
    pub band: Pair,
    pub low: Pair,
}

impl Section {
    /// Advances one channel by one sample. Returns 1, s and s² over (1 + r·s + s²): the low-pass,
    /// band-pass and high-pass outputs.
    #[inline]
    pub fn tick(&mut self, lane: usize, input: f64, g: f64, r: f64) -> [f64; 3] {
        let (s1, s2) = (self.band[lane], self.low[lane]);
        // high = x − r·band − low, solved for the integrators' instantaneous response.
        let high = (input - (r + g) * s1 - s2) / (1.0 + g * (r + g));
        let band = s1 + g * high;
        let low = s2 + g * band;
        self.band[lane] = 2.0 * band - s1;
        self.low[lane] = 2.0 * low - s2;
        [low, band, high]
    }

    /// Rounds decayed state to zero: no host can be trusted to flush subnormals.
    #[inline(always)]
    pub fn settle(&mut self) {
        if self.band.iter().all(|band| band.abs() >= SILENT) {
            return;
        }
        for (band, low) in self.band.iter_mut().zip(&mut self.low) {
            if band.abs() < SILENT && low.abs() < SILENT {
                (*band, *low) = (0.0, 0.0);
            } else if band.abs() < NEGLIGIBLE {
                *band = 0.0;
            }
        }
    }
}
