//! The LFO's wave as it is heard: the shape or the drawing, rounded by Smooth.
//!
//! Each value becomes a mean of those around it, under a cosine's lobe. At 100 % the lobe spans half a
//! cycle, which makes a square a sine. The result is a drawn wave like any other, and so a function of
//! the place in the cycle alone.

use std::f64::consts::PI;

use super::drawn::Wave;
use super::lfo::{eased_wave_at, wave_at};
use crate::controls::{LfoSettings, LfoShape};

/// A rounded wave has so many straight segments, and is read so many times in each.
const SEGMENTS: usize = 120;
const READINGS: usize = 4;

/// All that it depends on beside the drawing.
#[derive(Clone, Copy, PartialEq)]
pub struct Recipe {
    shape: LfoShape,
    is_drawn: bool,
    /// In whole percent, so that automation does not have it made again for every event.
    pub smooth: f64,
    /// A cycle that runs once does not lead on to its own start.
    once: bool,
}

impl Recipe {
    pub fn of(settings: &LfoSettings) -> Self {
        let LfoSettings { shape, is_drawn, smooth, once, .. } = *settings;
        Self { shape, is_drawn, smooth: f64::from((100.0 * smooth + 0.5) as u8) / 100.0, once }
    }
}

pub struct Waveform {
    recipe: Recipe,
    /// Empty where the shape's own formula plays.
    pub wave: Wave,
}

impl Waveform {
    /// It does not allocate.
    pub fn new(settings: &LfoSettings, drawing: &Wave) -> Self {
        let recipe @ Recipe { shape, smooth, once, .. } = Recipe::of(settings);
        let is_drawn = recipe.is_drawn && !drawing.is_empty();
        let wave = match shape {
            _ if is_drawn && smooth == 0.0 => drawing.clone(),
            _ if is_drawn => rounded(|x| drawing.at(x), smooth, once),
            // One is round already, and the other has no two cycles alike.
            LfoShape::Sine | LfoShape::SampleAndHold => Wave::default(),
            _ if smooth == 0.0 => Wave::default(),
            _ => rounded(|x| wave_at(shape, x), smooth, once),
        };
        Self { recipe, wave }
    }

    pub fn at(&self, cycles: f64) -> f64 {
        match self.wave.is_empty() {
            true => eased_wave_at(self.recipe.shape, self.recipe.smooth, cycles),
            false => self.wave.at(cycles),
        }
    }
}

fn rounded(wave: impl Fn(f64) -> f64, smooth: f64, once: bool) -> Wave {
    const COUNT: usize = SEGMENTS * READINGS;
    let readings: [f64; COUNT] = std::array::from_fn(|n| wave((n as f64 + 0.5) / COUNT as f64));
    let reading = |n: isize| {
        readings[if once { n.clamp(0, COUNT as isize - 1) } else { n.rem_euclid(COUNT as isize) }
            as usize]
    };
    let reach = 0.25 * smooth * COUNT as f64;
    let lobe: [f64; COUNT / 4] =
        std::array::from_fn(|n| (0.5 * PI * ((n as f64 + 0.5) / reach).min(1.0)).cos());
    let scale = 0.5 / lobe.iter().sum::<f64>();
    let point = |index: usize| {
        let middle = (index * READINGS) as isize;
        let terms = (0..)
            .zip(lobe)
            .map(|(n, weight)| weight * (reading(middle + n) + reading(middle - 1 - n)));
        [index as f32 / SEGMENTS as f32, (scale * terms.sum::<f64>()).clamp(-1.0, 1.0) as f32, 0.0]
    };
    Wave::new((0..=SEGMENTS).map(point)).unwrap_or_default()
}
