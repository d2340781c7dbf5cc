//! Latency Aligned: every path takes the same time, whatever is switched.
//!
//! Each stage that may resample has a [`Slot`], which makes it a pure delay whether it runs or not.
//! [`Alignment`] delays what goes around them all, and the controls that mix it back in.

mod delay;
mod equaliser;
mod slot;

use super::controls::Control::{self, *};
use super::controls::Controls;
use super::layout::{Buses, ChannelPair};
use super::run::{MAX_PAIRS, SILENT};
use super::settings::ALIGNED_FRAMES;
use super::signals::Signals;
use delay::Delay;
pub use equaliser::Resampling;
pub use slot::{Pad, Slot};

/// After so much silence, nothing is left in any slot.
pub const RINGING_FRAMES: usize = ALIGNED_FRAMES + 4 * equaliser::TAPS;

/// Each side of each control that the output stage reads. The right comes first, since it may have
/// to be copied from the left.
const LATE: [(usize, Control); 10] = [
    (1, Blend),
    (0, Blend),
    (0, Guard),
    (0, Left),
    (0, Right),
    (0, Centre),
    (0, Mid),
    (0, Side),
    (0, Log2Gain),
    (0, Engaged),
];

#[derive(Default)]
pub struct Alignment {
    /// Whether the lines hold anything.
    is_in_use: bool,
    inputs: [Delay<[f32; 2], ALIGNED_FRAMES>; MAX_PAIRS],
    curves: [Delay<f32, ALIGNED_FRAMES>; LATE.len()],
    /// How long each control has stood still.
    steady_frames: [usize; LATE.len()],
}

impl Alignment {
    pub fn reset(&mut self) {
        self.is_in_use = false;
    }

    /// Comes after the last slot.
    #[inline(always)]
    pub fn process(
        &mut self,
        controls: &mut Controls,
        pairs: &[ChannelPair],
        signals: &mut Signals,
    ) {
        if controls.is_aligned {
            self.delay(controls, pairs, signals);
        } else {
            self.is_in_use = false;
        }
    }

    #[inline(never)]
    fn delay(&mut self, controls: &mut Controls, pairs: &[ChannelPair], signals: &mut Signals) {
        let frames = signals.frames;
        if !std::mem::replace(&mut self.is_in_use, true) {
            self.inputs = Default::default();
            self.curves =
                LATE.map(|(side, it)| Delay::full_of(controls.on_side(side, it).at(0) as f32));
            self.steady_frames.fill(ALIGNED_FRAMES);
        }
        signals.is_blank = [false; _];
        for (line, track) in self.inputs.iter_mut().zip(&mut signals.input).take(pairs.len()) {
            for pair in &mut track.0[..frames] {
                *pair = line.tick(pair.map(|x| x as f32)).map(f64::from);
            }
        }
        for (((side, control), line), steady_frames) in
            LATE.into_iter().zip(&mut self.curves).zip(&mut self.steady_frames)
        {
            let is_steady = controls
                .on_side(side, control)
                .steady()
                .is_some_and(|it| it as f32 == line.newest());
            if is_steady && *steady_frames >= ALIGNED_FRAMES {
                continue;
            }
            *steady_frames = if is_steady { *steady_frames + frames } else { 0 };
            for value in controls.retouch(side, control).edit(frames) {
                *value = line.tick(*value as f32).into();
            }
        }
    }
}

/// This and the next fade a run by [`Control::Open`], so that a new latency starts from silence.
#[cold]
pub fn fade_input(controls: &Controls, pairs: &[ChannelPair], signals: &mut Signals) {
    for track in &mut signals.input[..pairs.len()] {
        for (frame, pair) in track.0[..signals.frames].iter_mut().enumerate() {
            *pair = pair
                .map(|x| x * controls[Open].at(frame))
                .map(|x| if x.abs() < SILENT { 0.0 } else { x });
        }
    }
}

#[cold]
pub fn fade_output(controls: &Controls, buses: &Buses, run: std::ops::Range<usize>) {
    for samples in buses.output.iter().filter_map(|channel| channel.get(run.clone())) {
        for (frame, sample) in samples.iter().enumerate() {
            let faded = sample.get() * controls[Open].at(frame) as f32;
            sample.set(if faded.is_normal() { faded } else { 0.0 });
        }
    }
}
