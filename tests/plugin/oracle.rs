//! The published filter as a plain direct form. It shares no code with the plugin.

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
        let d = 2.0 * ((2 * i + 1) as f64 * PI / (2 * self.order) as f64).sin();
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
