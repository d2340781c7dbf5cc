//! The published filter, as a plain direct form and as H(s). It shares no code with the plugin.

use std::f64::consts::PI;

#[derive(Clone, Copy)]
pub struct Design {
    pub rate: f64,
    pub order: usize,
    pub mode: &'static str,
    pub cutoff: f64,
    pub q: f64,
}

impl Design {
    /// k, α1, α2, β1 and β2 of section `i`.
    fn section(&self, i: usize) -> [f64; 5] {
        let d = damping(i, self.order);
        let (g, r) = ((PI * self.cutoff / self.rate).tan(), d / self.q);
        let denominator = 1.0 + r * g + g * g;
        let (k, alpha1, alpha2) = match self.mode {
            "Low-pass" => (g * g, 2.0, 1.0),
            "Band-pass" => (g, 0.0, -1.0),
            _ => (1.0, -2.0, 1.0),
        };
        [
            k / denominator,
            alpha1,
            alpha2,
            2.0 * (g * g - 1.0) / denominator,
            (1.0 - r * g + g * g) / denominator,
        ]
    }
}

/// Filters `input` with the design that `design_at` gives for each frame.
pub fn filter(input: &[f32], design_at: impl Fn(usize) -> Design) -> Vec<f32> {
    let mut history = [[0.0; 4]; 4];
    let mut tick = |frame: usize, mut x: f64| {
        let design = design_at(frame);
        for (i, past) in history[..design.order / 2].iter_mut().enumerate() {
            let [k, alpha1, alpha2, beta1, beta2] = design.section(i);
            let [x1, x2, y1, y2] = *past;
            let y = k * (x + alpha1 * x1 + alpha2 * x2) - beta1 * y1 - beta2 * y2;
            *past = [x, x1, y, y1];
            x = y;
        }
        x as f32
    };
    input.iter().enumerate().map(|(frame, &x)| tick(frame, x.into())).collect()
}

pub fn cutoff_at(travel: f64) -> f64 {
    20.0 * 1000f64.powf(travel)
}

pub fn q_at(travel: f64) -> f64 {
    1000f64.powf(travel * travel)
}

/// The analog prototype of any shape: ∏ feed·(n0 + n1·s + n2·s²) / (1 + rᵢ·s + s²).
pub struct Prototype {
    order: usize,
    cutoff: f64,
    q: f64,
    numerator: [f64; 3],
    compensation: f64,
}

impl Prototype {
    /// `value` gives each parameter's value as the host has it.
    pub fn from_values(mut value: impl FnMut(&str) -> f64) -> Self {
        const RING: [[f64; 3]; 4] =
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 1.0]];
        let place = (value("mode") + 4.0 * value("morph") - 2.0).rem_euclid(4.0);
        let [from, to] = [0, 1].map(|step| RING[(place as usize + step) % 4]);
        Self {
            order: 2 * (value("slope") as usize + 1),
            cutoff: cutoff_at(value("cutoff")),
            q: q_at(value("resonance")),
            numerator: [0, 1, 2].map(|n| from[n] + place.fract() * (to[n] - from[n])),
            compensation: value("compensation"),
        }
    }

    /// The gain at s = j·w.
    fn db_at(&self, w: f64) -> f64 {
        let [n0, n1, n2] = self.numerator;
        let feed = 1.0 / (1.0 + (1.0 - n0 * n2) * (self.q.powf(self.compensation) - 1.0));
        let section_db = |i: usize| {
            let r = damping(i, self.order) / self.q;
            20.0 * (feed * (n0 - n2 * w * w).hypot(n1 * w) / (1.0 - w * w).hypot(r * w)).log10()
        };
        (0..self.order / 2).map(section_db).sum()
    }

    pub fn analog_db(&self, hz: f64) -> f64 {
        self.db_at(hz / self.cutoff)
    }

    /// Where the bilinear transform puts a frequency, relative to the cutoff.
    pub fn warped(&self, hz: f64, rate: f64) -> f64 {
        (PI * hz / rate).tan() / (PI * self.cutoff / rate).tan()
    }

    pub fn digital_db(&self, hz: f64, rate: f64) -> f64 {
        self.db_at(self.warped(hz, rate))
    }
}

fn damping(section: usize, order: usize) -> f64 {
    2.0 * ((2 * section + 1) as f64 * PI / (2 * order) as f64).sin()
}
