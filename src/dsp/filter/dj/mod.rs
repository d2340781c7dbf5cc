//! DJ: a Butterworth low-pass and a high-pass in series, on one knob.
//!
//! Each has smoothed controls of its own. So a flick from end to end opens one while it closes the other,
//! and neither has to fade in the moment that the knob takes to cross the centre.

mod response;
mod shapes;
pub mod sweep;

use enumset::enum_set;
use fearless_simd::dispatch;

use super::butterworth::balanced::BalancedCascade;
use super::butterworth::cascade::{Buffers, Samples};
use super::controls::FilterControl::{DjHighLog2Hz, DjLowLog2Hz};
use super::model::{Context, Description, GuardState, Sound};
use super::tuning::{Tuner, Tuning};
use crate::blocks::{Fade, Run, Sides, Tracks};
use sweep::Half;

pub static MODEL: Description = Description {
    sound: || Box::<Dj>::default(),
    response: |point, guard| Box::new(response::Halves::new(point, guard.cascades)),
    loudest_ringing: response::loudest_ringing,
    ringing_frames: response::ringing_frames,
    dc_frames: None,
    cutoffs: enum_set!(DjLowLog2Hz | DjHighLog2Hz),
    is_circuit: false,
};

struct Dj {
    halves: [(Tuner, BalancedCascade); 2],
    /// Room for one half's output.
    filtered: Box<Tracks>,
}

impl Default for Dj {
    fn default() -> Self {
        Self {
            halves: Half::BOTH.map(|it| (Tuner::of_shape(it.shape()), BalancedCascade::default())),
            filtered: Box::default(),
        }
    }
}

/// Calls `work` with each sample's pair, frame and lane, and with a control's value on its side.
fn for_each_sample(run: &Run, control: Sides, mut work: impl FnMut(usize, usize, usize, f64)) {
    for (index, pair) in run.pairs.iter().enumerate() {
        let right = control.side(usize::from(pair.is_stereo));
        for frame in 0..run.frames {
            work(index, frame, 0, control.left.at(frame));
            work(index, frame, 1, right.at(frame));
        }
    }
}

impl Sound for Dj {
    fn reset(&mut self) {
        self.halves.iter_mut().for_each(|(_, cascade)| cascade.reset());
    }

    fn is_silent(&self, run: &Run) -> bool {
        self.halves.iter().all(|(_, cascade)| cascade.is_silent(run))
    }

    fn guard_state(&self) -> GuardState {
        GuardState { cascades: self.halves.each_ref().map(|(_, it)| it.relief()), limited: 0.0 }
    }

    /// With p for a half's presence, it turns x into (1 − p²)·x + p·filter(p·x).
    fn process<'a>(&'a mut self, context: &Context<'a>, buffers: &mut Buffers) -> Option<Fade<'a>> {
        let &Context { level, run, tuning: &Tuning { controls, .. }, .. } = context;
        let Buffers { input: faded, output: signal, scratch } = buffers;
        let output = &mut *self.filtered;
        context.faded_input().write(run, signal);
        for (half, (tuner, cascade)) in Half::BOTH.into_iter().zip(&mut self.halves) {
            let presence = controls.sides(half.presence_control());
            if presence.left.is_steady_at(0.0) {
                cascade.reset();
                continue;
            }
            for_each_sample(run, presence, |pair, n, lane, p| {
                faded[pair].0[n][lane] = p * signal[pair].0[n][lane]
            });
            let tuning = dispatch!(level, simd => Tuner::tune(tuner, simd, controls, run));
            cascade.process(level, &tuning, Samples::of_run(run, faded, output), scratch);
            for_each_sample(run, presence, |pair, n, lane, p| {
                let sample = &mut signal[pair].0[n][lane];
                *sample = (1.0 - p * p) * *sample + p * output[pair].0[n][lane];
            });
        }
        Some(context.fade)
    }
}
