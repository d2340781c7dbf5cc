//! The LFO: a function of the position in its cycle, followed by a slew that rounds every edge.

mod cycle;
pub mod drawn;
mod hits;
mod shapes;
mod smoothed;
mod waveform;

use std::f64::consts::TAU;
use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};

use super::clock::Clock;
use super::ramp::Ramp;
use super::slew::{self, Slew};
use crate::blocks::{Curve, LANES, Run, Sides};
use crate::settings::LfoSettings;
pub use cycle::Seek;
use cycle::{Course, Cycle};
use drawn::Wave;
use hits::Hits;
pub use shapes::wave_at;
pub use waveform::Waveform;
use waveform::{Recipe, Values};

/// The most that a fast sine is raised by. It is enough for 125 Hz, or `1/64` at 470 BPM.
const MAX_SINE_BOOST: f64 = 2.0;

/// What routes make of an LFO's speed in one run. Each is `None` while nothing is routed to it.
#[derive(Clone, Copy)]
pub struct RoutedSpeed<'a> {
    /// It takes the place of Rate.
    pub rates_hz: Option<&'a Curve>,
    /// The doublings of Division's speed, before they are rounded.
    pub doublings: Option<&'a Curve>,
}

#[derive(Default)]
pub struct Lfo {
    pub cycle: Cycle,
    pub hits: Hits,
    /// The frame of this run's hit, on which the cycle starts again.
    pub hit: Option<usize>,
    drawing: Wave,
    /// The wave as it is heard. It is `None` after a change of the drawing, until a run needs it.
    waveform: Option<Waveform>,
    /// Whether the sides differ before the slew.
    is_stereo: bool,
    /// Whether the sides differ after the slew.
    is_split: bool,
    slew: Slew,
    /// Left and right, before the slew.
    raw: [Curve; 2],
    /// Left and right, after the slew.
    slewed: [Curve; 2],
}

impl Lfo {
    /// Forgets all but the drawing. The next frame is the first of playback.
    pub fn reset(&mut self) {
        self.cycle = Cycle::default();
        self.hits.start_again();
        self.hits.start_playback();
        self.slew.reset();
    }

    pub fn set_drawing(&mut self, wave: &Wave) {
        // Any edit of the patch brings both waves here, and a new table is dear.
        if self.drawing != *wave {
            self.drawing = wave.clone();
            self.waveform = None;
        }
    }

    #[inline(never)]
    fn make_waveform(&mut self, settings: &LfoSettings) {
        self.waveform = Some(Waveform::new(settings, &self.drawing));
    }

    /// The run's wave, from −1 to 1, with its edges rounded.
    pub fn slewed(&self) -> Sides<'_> {
        Sides::of(&self.slewed, self.is_split)
    }

    /// The run's wave before the slew, and so as much ahead of time as a slew delays it.
    pub fn unslewed(&self) -> Sides<'_> {
        Sides::of(&self.raw, self.is_stereo)
    }

    /// Takes the place of [`Self::render`] while no route hears the LFO. A hit still counts.
    #[inline(always)]
    pub fn skip(&mut self, settings: &LfoSettings, clock: &Clock) {
        self.slew.reset();
        if let Some(frame) = self.hit {
            self.cycle.trigger(settings, clock, frame);
        }
    }

    /// Computes a run's wave. The right side lags only if the signal `has_sides`.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        settings: &LfoSettings,
        has_sides: bool,
        speed: RoutedSpeed,
        clock: &Clock,
        run: &Run,
    ) {
        if self.waveform.as_ref().is_none_or(|it| it.recipe != Recipe::of(settings)) {
            self.make_waveform(settings);
        }
        self.is_stereo = has_sides && settings.stereo_degrees != 0.0;
        let pole = slew::pole(run.rate_hz);
        let mut start = 0;
        // The wave is read in spans, each of which has one speed and no trigger inside it.
        while start < run.frames {
            let mut end = self.hit.filter(|&hit| hit > start).unwrap_or(run.frames);
            if let Some(rates_hz) = speed.rates_hz.filter(|_| !settings.sync) {
                self.cycle.bend(rates_hz.at(start) / run.rate_hz, start);
                if rates_hz.steady().is_none() {
                    end = start + 1;
                }
            }
            match speed.doublings.filter(|_| settings.sync) {
                Some(asked) => end = self.cycle.double(settings, clock, asked, start..end),
                None => self.cycle.forget_doublings(),
            }
            if self.hit == Some(start) {
                self.cycle.trigger(settings, clock, start);
            }
            let course = self.cycle.course(settings, clock, start);
            self.read(simd, settings, pole, course, start..end);
            start = end;
        }
        self.is_split = self.is_stereo || self.slew.is_split();
        self.slew.process(simd, run, Sides::of(&self.raw, self.is_stereo), &mut self.slewed);
    }

    /// Reads the waveform along a `course`, for a `span` of the run. `pole` is the slew's.
    #[inline(always)]
    fn read<S: Simd>(
        &mut self,
        simd: S,
        settings: &LfoSettings,
        pole: f64,
        course: Course,
        span: Range<usize>,
    ) {
        let Course { ramp: Ramp { start, step, frames }, limits: [least, most], series } = course;
        let Some(waveform) = &mut self.waveform else { return };
        // The wave is read ahead by the slew's delay, which puts the result back on the beat.
        let start = start + step * slew::POLES as f64 * pole / (1.0 - pole);
        // A fast sine is raised by what the slew takes from it: 1 / |H|² = 1 + p·(ω / (1 − p))² a pole.
        let loss = 1.0 + pole * (TAU * step / (1.0 - pole)).powi(2);
        let sine_boost = loss.powi(slew::POLES as i32 / 2).min(MAX_SINE_BOOST);
        let smooth = waveform.recipe.smooth;
        let lags = [0.0, settings.stereo_degrees / 360.0];
        let sides = 1 + usize::from(self.is_stereo);
        for (curve, lag) in self.raw.iter_mut().zip(lags).take(sides) {
            let mut frames = f64x8::from_fn(simd, |lane| lane as f64) + frames as f64;
            for first in curve.rewrite(span.clone()) {
                let position = frames.mul_add(step, start - lag).max(least).min(most);
                let value = match &mut waveform.values {
                    Values::Shape => {
                        shapes::read(settings.shape, smooth, sine_boost, series, position, step)
                    }
                    Values::Drawn(table) => table.read(position - position.floor(), step),
                    Values::Smoothed(table) => table.read(position - position.floor()),
                };
                curve.set(first, value);
                frames += LANES as f64;
            }
        }
    }
}
