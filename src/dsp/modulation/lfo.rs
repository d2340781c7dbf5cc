//! The LFO: a function of the position in its cycle, followed by a slew that rounds every edge.

use std::f64::consts::TAU;
use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};

use super::clock::Clock;
use super::cycle::{Course, Cycle};
use super::drawn::{Table, Wave};
use super::ramp::Ramp;
use super::slew::{self, Slew};
use super::waveform::{Recipe, Waveform};
use crate::blocks::{Curve, LANES, approx};
use crate::controls::{Controls, LfoSettings, LfoShape};

/// Enough for 125 Hz, or `1/64` at 470 BPM.
const MAX_SINE_BOOST: f64 = 2.0;

#[derive(Default)]
pub struct Lfo {
    pub cycle: Cycle,
    drawing: Wave,
    /// The [`Waveform`]'s points, and what they were made from.
    table: Table,
    recipe: Option<Recipe>,
    /// Whether the sides were drawn apart in the last run.
    is_stereo: bool,
    slew: Slew,
    /// Left and right, before the slew and after it.
    raw: [Curve; 2],
    waves: [Curve; 2],
}

impl Lfo {
    /// Forgets all but the drawing.
    pub fn reset(&mut self) {
        *self = Self { drawing: std::mem::take(&mut self.drawing), ..Self::default() };
    }

    pub fn take_drawing(&mut self, wave: &Wave) {
        (self.drawing, self.recipe) = (wave.clone(), None);
    }

    #[inline(never)]
    fn make_table(&mut self, settings: &LfoSettings) {
        self.table = Table::new(&Waveform::new(settings, &self.drawing).wave);
    }

    pub fn rest(&mut self) {
        self.slew.rest();
        self.is_stereo = false;
    }

    /// One side of the last run, from −1 to 1.
    pub fn wave(&self, side: usize) -> &Curve {
        &self.waves[side]
    }

    /// The last run before the slew, and so as much ahead of time as a slew delays it. It has one
    /// side, unless the two differ.
    pub fn unslewed(&self) -> &[Curve] {
        &self.raw[..1 + usize::from(self.is_stereo)]
    }

    /// Draws the next `frames` frames, and starts the cycle again on the frame of a `hit`. Returns
    /// whether the two sides differ.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        clock: &Clock,
        frames: usize,
        hit: Option<usize>,
    ) -> bool {
        let (all, pole) = (&controls.settings, slew::pole(controls.rate_hz));
        let recipe = Some(Recipe::of(&all.lfo));
        if std::mem::replace(&mut self.recipe, recipe) != recipe {
            self.make_table(&all.lfo);
        }
        self.is_stereo = all.has_sides() && all.lfo.stereo_degrees != 0.0;
        let mut span = 0..hit.unwrap_or(frames);
        loop {
            let course = self.cycle.course(&all.lfo, clock, span.start);
            self.draw(simd, &all.lfo, pole, course, span.clone());
            if span.end == frames {
                break;
            }
            self.cycle.trigger(&all.lfo, clock, span.end);
            span = span.end..frames;
        }
        let is_split = self.is_stereo || self.slew.is_split();
        let raw = [&self.raw[0], &self.raw[usize::from(self.is_stereo)]];
        self.slew.process(simd, pole, raw, &mut self.waves, frames);
        is_split
    }

    #[inline(always)]
    fn draw<S: Simd>(
        &mut self,
        simd: S,
        settings: &LfoSettings,
        pole: f64,
        course: Course,
        span: Range<usize>,
    ) {
        let Course { ramp: Ramp { start, step, frames }, limits: [least, most] } = course;
        // The wave is read ahead by the slew's delay, which puts the result back on the beat.
        let start = start + step * slew::POLES as f64 * pole / (1.0 - pole);
        // A fast sine is raised by what the slew takes from it: 1 / |H|² = 1 + p·(ω / (1 − p))² a pole.
        let loss = 1.0 + pole * (TAU * step / (1.0 - pole)).powi(2);
        let sine_boost = loss.powi(slew::POLES as i32 / 2).min(MAX_SINE_BOOST);
        let smooth = Recipe::of(settings).smooth;
        let lags = [0.0, settings.stereo_degrees / 360.0];
        let sides = if span.is_empty() { 0 } else { 1 + usize::from(self.is_stereo) };
        for (curve, lag) in self.raw.iter_mut().zip(lags).take(sides) {
            let mut frames = f64x8::from_fn(simd, |lane| lane as f64) + frames as f64;
            for first in curve.redraw(span.clone()) {
                let position = frames.mul_add(step, start - lag).max(least).min(most);
                let value = match self.table.is_empty() {
                    true => wave(settings.shape, smooth, sine_boost, position, step),
                    false => self.table.read(position - position.floor(), step),
                };
                curve.set(first, value);
                frames += LANES as f64;
            }
        }
    }
}

/// `step` is the cycles in a frame. Only Sample & Hold has a use for `smooth`.
#[inline(always)]
fn wave<S: Simd>(
    shape: LfoShape,
    smooth: f64,
    sine_boost: f64,
    position: f64x8<S>,
    step: f64,
) -> f64x8<S> {
    let whole = position.floor();
    let phase = position - whole;
    // An edge takes one frame rather than none, so that a rounding error in the position cannot
    // move it by a whole frame.
    let edge = (phase * (1.0 / step)).min(1.0);
    match shape {
        LfoShape::Sine => approx::quarter_sine(triangle(position)) * sine_boost,
        LfoShape::Triangle => triangle(position),
        LfoShape::SawUp => (phase - edge).mul_add(2.0, 1.0),
        LfoShape::SawDown => (edge - phase).mul_add(2.0, -1.0),
        LfoShape::Square => {
            let fall = ((phase - 0.5) * (1.0 / step)).max(0.0).min(1.0);
            (edge - fall).mul_add(2.0, -1.0)
        }
        LfoShape::SampleAndHold if smooth == 0.0 => between_values(whole, edge),
        // Each step becomes half a sine, with its middle still on the beat.
        LfoShape::SampleAndHold => {
            let early = position + 0.5 * smooth;
            let way = ((early - early.floor()) * (2.0 / smooth) - 1.0).min(1.0);
            between_values(early.floor(), approx::quarter_sine(way).mul_add(0.5, 0.5))
        }
    }
}

/// A `share` of the way from the value of the cycle before, to that of this one.
#[inline(always)]
fn between_values<S: Simd>(cycle: f64x8<S>, share: f64x8<S>) -> f64x8<S> {
    f64x8::from_fn(cycle.simd, |lane| {
        let cycle = cycle[lane] as i64;
        let before = held_value(cycle.wrapping_sub(1));
        before + share[lane] * (held_value(cycle) - before)
    })
}

/// A bare shape at any position.
pub fn wave_at(shape: LfoShape, cycles: f64) -> f64 {
    eased_wave_at(shape, 0.0, cycles)
}

pub fn eased_wave_at(shape: LfoShape, smooth: f64, cycles: f64) -> f64 {
    let simd = fearless_simd::Level::baseline();
    fearless_simd::dispatch!(simd, simd => wave(shape, smooth, 1.0, f64x8::splat(simd, cycles), 1e-9)[0])
}

/// Rises through zero at the start of each cycle, as the sine does.
#[inline(always)]
fn triangle<S: Simd>(position: f64x8<S>) -> f64x8<S> {
    let from_trough = position + 0.25;
    (from_trough - from_trough.floor() - 0.5).abs().mul_add(-4.0, 1.0)
}

/// A random value that depends on the cycle's number alone, by the SplitMix64 hash.
/// Saved projects rely on this very sequence.
fn held_value(cycle: i64) -> f64 {
    let mut bits = (cycle as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    for (shift, factor) in [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)] {
        bits = (bits ^ (bits >> shift)).wrapping_mul(factor);
    }
    bits as i64 as f64 / i64::MAX as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sample_and_hold_keeps_the_splitmix64_sequence() {
        let published = [0xE220_A839_7B1D_CDAF_u64, 0x6E78_9E6A_A1B9_65F4, 0x06C4_5D18_8009_454F];
        for (cycle, bits) in (0..).zip(published) {
            assert_eq!(held_value(cycle), bits as i64 as f64 / 2f64.powi(63));
        }
    }
}
