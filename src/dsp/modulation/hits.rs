//! Finds the hits in the envelope's source: the frames that stand well above all that came just
//! before. It listens to the whole signal, and to its treble for a hit on top of a long low one.

use super::envelope::Inputs;
use super::peaks::Peaks;
use crate::controls::Controls;
use crate::run::{MAX_PAIRS, MAX_RUN, Pair};
use crate::settings::db_to_gain;

/// It spans a half cycle of the lowest bass, so that no steady note is a run of hits.
const PAST_S: f64 = 0.04;
/// One hit may swell, or flam, for this long.
const DEAF_S: f64 = 0.07;
/// How far a hit must rise, and how loud it must be, at the least sensitivity and at the most.
const RISE_DB: [f64; 2] = [12.0, 4.0];
const LEVEL_DBFS: [f64; 2] = [-18.0, -54.0];
/// The treble is the signal's slope, scaled to keep the level of this frequency.
const TREBLE_HZ: f64 = 5000.0;

pub struct Hits {
    rate_hz: f64,
    /// `None` while it does not listen.
    memory: Option<Memory>,
}

#[derive(Default)]
struct Memory {
    /// Of the whole signal, and of its treble.
    peaks: [Peaks; 2],
    /// Of each pair, and of the sidechain.
    last_frames: [Pair; MAX_PAIRS + 1],
    deaf_frames: usize,
}

impl Hits {
    pub fn new(rate_hz: f64) -> Self {
        Self { rate_hz, memory: None }
    }

    #[inline(always)]
    pub fn rest(&mut self) {
        self.memory = None;
    }

    /// The frame of this run's hit. No run is long enough for two.
    #[inline(never)]
    pub fn find(&mut self, controls: &Controls, inputs: &Inputs, frames: usize) -> Option<usize> {
        let sensitivity = controls.settings.lfo.hits;
        let [rise, level] = [RISE_DB, LEVEL_DBFS]
            .map(|[least, most]| db_to_gain(least + sensitivity * (most - least)));
        let (span, slope_gain) = (
            Peaks::span_for(PAST_S * self.rate_hz),
            self.rate_hz / (std::f64::consts::TAU * TREBLE_HZ),
        );
        let Memory { peaks, last_frames, deaf_frames } = self.memory.get_or_insert_default();
        let mut heard = [[0.0f64; 2]; MAX_RUN];
        for ((track, gain), last) in inputs.with_gains(controls).zip(last_frames) {
            for (n, (&pair, [whole, treble])) in
                track.0[..frames].iter().zip(&mut heard).enumerate()
            {
                let (before, gain) = (std::mem::replace(last, pair), gain.at(n));
                *whole = whole.max(gain * pair[0].abs().max(pair[1].abs()));
                *treble = treble.max(
                    gain * slope_gain
                        * (pair[0] - before[0]).abs().max((pair[1] - before[1]).abs()),
                );
            }
        }
        let mut hit = None;
        for (n, heard) in heard[..frames].iter().enumerate() {
            *deaf_frames = deaf_frames.saturating_sub(1);
            let stands_out = |i: usize| heard[i] > level.max(rise * peaks[i].earlier());
            if *deaf_frames == 0 && (stands_out(0) || stands_out(1)) {
                (hit, *deaf_frames) = (Some(n), MAX_RUN.max((DEAF_S * self.rate_hz) as usize));
            }
            peaks.iter_mut().zip(heard).for_each(|(peaks, &value)| peaks.push(value, span));
        }
        hit
    }
}
