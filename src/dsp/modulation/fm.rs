//! FM: the cutoffs follow the waveform that the envelope listens to, at every sample.

use std::f64::consts::{PI, SQRT_2};

use fearless_simd::Simd;

use super::envelope::EnvelopeControl;
use crate::blocks::{Bank, Curve, Inputs, Limiter, Run, SILENT, Section, Sides};
use crate::filter::{FilterControl, FilterPair};
use crate::settings::MAX_CUTOFF_SHARE;

/// The modulator passes through a second-order low-pass here, since the side bands of its treble would
/// alias.
const TOP_HZ: f64 = 2000.0;

#[derive(Default)]
pub struct Fm {
    /// It turns a source beyond full scale down. Clipping that would alias.
    limiter: Limiter,
    low_pass: [f64; 2],
    /// The modulator, from about −1 to 1.
    wave: Curve,
    /// The octaves that it moves the cutoffs by, on the left and the right.
    octaves: [Curve; 2],
}

impl Fm {
    pub fn reset(&mut self) {
        self.limiter = Limiter::default();
        self.low_pass = [0.0; 2];
    }

    pub fn is_silent(&self) -> bool {
        self.low_pass == [0.0; 2] && !self.limiter.is_acting()
    }

    /// Computes a run's modulator from the mean of the source's channels. `gains` are the envelope's.
    #[inline(never)]
    pub fn listen(&mut self, gains: &Bank<EnvelopeControl>, run: &Run, inputs: &Inputs) {
        let wave = self.wave.edit(run.frames);
        wave.fill(0.0);
        for (tracks, gain) in EnvelopeControl::sources(gains, inputs) {
            let lanes = 2.0 * tracks.len() as f64;
            for (n, value) in wave.iter_mut().enumerate() {
                let sum: f64 = tracks.iter().map(|track| track.0[n][0] + track.0[n][1]).sum();
                *value += gain.at(n) * (sum / lanes);
            }
        }
        let g = (PI * (TOP_HZ / run.rate_hz).min(MAX_CUTOFF_SHARE)).tan();
        let section =
            Section { g, r: SQRT_2, numerator: [1.0, 0.0, 0.0], feed: 1.0, ..Section::default() };
        let mut state = self.low_pass;
        for value in wave {
            let limited = *value * self.limiter.gain();
            self.limiter.observe(limited.abs(), run.rate_hz);
            (*value, _) = section.tick(&mut state, limited.clamp(-1.0, 1.0));
        }
        self.low_pass = state.map(|value| if value.abs() < SILENT { 0.0 } else { value });
    }

    /// Moves each filter that takes FM by the modulator, times the octaves of `depth`.
    #[inline(always)]
    pub fn modulate<S: Simd>(
        &mut self,
        simd: S,
        depth: Sides,
        run: &Run,
        filters: &mut FilterPair,
    ) {
        for (octaves, depth) in self.octaves.iter_mut().zip(depth.iter()) {
            octaves.fill(run.frames, |n| depth.at(n) * self.wave.at(n));
        }
        let octaves = Sides::of(&self.octaves, depth.right.is_some());
        for controls in filters.in_use_mut().iter_mut().map(|filter| &mut filter.controls) {
            if controls.any_in_use(FilterControl::TakesFm) {
                let share = *controls.smoother(FilterControl::TakesFm);
                controls.blend_toward(
                    simd,
                    FilterControl::FmOctaves,
                    octaves,
                    Some(&share),
                    run.frames,
                );
            }
        }
    }
}
