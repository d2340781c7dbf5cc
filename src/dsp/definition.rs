//! The plain filter, written down: two smoothed knobs and two biquads, one sample at a time.
//!
//! A fresh instance computes just this. The engine does so in vector lanes, and with all that can be
//! switched on around it, so its cascade and its kernels are tested against this file.
//!
//! A 4th-order Butterworth low-pass is two second-order sections in series. Resonance Q divides the
//! damping of each, and s is in units of the cutoff:
//!
//! ```text
//! H(s) = ∏ 1 / (s² + rᵢ·s + 1)        rᵢ = dᵢ / Q        dᵢ = 2·sin((2i + 1)·π / 8)
//! ```

use std::f64::consts::PI;

/// One channel of the filter.
pub struct LowPass {
    rate_hz: f64,
    cutoff: Knob,
    resonance: Knob,
    sections: [Section; 2],
}

impl LowPass {
    pub fn new(cutoff_hz: f64, q: f64, rate_hz: f64) -> Self {
        let [cutoff, resonance] = [cutoff_hz, q].map(|value| Knob { poles: [value.ln(); 4] });
        Self { rate_hz, cutoff, resonance, sections: Default::default() }
    }

    /// Filters one sample, while the knobs glide toward these settings.
    pub fn tick(&mut self, cutoff_hz: f64, q: f64, mut sample: f64) -> f64 {
        let cutoff_hz = self.cutoff.tick(cutoff_hz, self.rate_hz);
        let q = self.resonance.tick(q, self.rate_hz);
        // The bilinear transform is pre-warped, so that the cutoff lies exactly where it is set.
        let g = (PI * cutoff_hz / self.rate_hz).tan();
        for (i, section) in self.sections.iter_mut().enumerate() {
            let d = 2.0 * ((2 * i + 1) as f64 * PI / 8.0).sin();
            sample = section.tick(g, d / q, sample);
        }
        sample
    }
}

/// A biquad as two trapezoidal integrators. Unlike a direct form, it cannot gain energy from a change of
/// g or r, however fast. With D = 1 + r·g + g²:
///
/// ```text
/// H(z) = g²·(1 + 2·z⁻¹ + z⁻²) / (D + 2·(g² − 1)·z⁻¹ + (1 − r·g + g²)·z⁻²)
/// ```
#[derive(Default)]
struct Section {
    s1: f64,
    s2: f64,
}

impl Section {
    fn tick(&mut self, g: f64, r: f64, input: f64) -> f64 {
        // high = input − r·band − low, solved for the integrators' instantaneous response.
        let high = (input - (r + g) * self.s1 - self.s2) / (1.0 + r * g + g * g);
        let band = self.s1 + g * high;
        let low = self.s2 + g * band;
        self.s1 = band + g * high;
        self.s2 = low + g * band;
        low
    }
}

/// The logarithm of a setting, smoothed by four one-pole filters of 2 ms in series.
struct Knob {
    /// The output of each, with that of the last one first.
    poles: [f64; 4],
}

impl Knob {
    fn tick(&mut self, setting: f64, rate_hz: f64) -> f64 {
        // Each pole's distance from the setting obeys eₖ′ = eₖ₊₁ − eₖ. After t time constants it is
        // e⁻ᵗ·(eₖ + eₖ₊₁·t + eₖ₊₂·t²/2 + eₖ₊₃·t³/6).
        let t = 1.0 / (0.002 * rate_hz);
        let weights = [1.0, t, t * t / 2.0, t * t * t / 6.0];
        let errors = self.poles.map(|pole| pole - setting.ln());
        for (k, pole) in self.poles.iter_mut().enumerate() {
            let error: f64 = errors[k..].iter().zip(weights).map(|(e, weight)| e * weight).sum();
            *pole = setting.ln() + (-t).exp() * error;
        }
        self.poles[0].exp()
    }
}
