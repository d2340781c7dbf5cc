//! Latency Aligned: what goes around all the stages is delayed as they are, and so are the controls
//! that mix it back in.

use crate::blocks::{Curve, Delay, DelayLine, Run, Scaled, Tracks};
use crate::controls::Control::{self, *};
use crate::controls::{ALIGNED_FRAMES, Controls};

/// Each side of each control that the output stage reads.
const LATE: [(usize, Control); 10] = [
    (0, Blend),
    (1, Blend),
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
struct LateCurve {
    line: DelayLine<f64, ALIGNED_FRAMES>,
    /// How long its source has stood still.
    steady_frames: usize,
    curve: Curve,
}

#[derive(Default)]
pub struct Alignment {
    /// Whether the lines hold anything.
    is_in_use: bool,
    delay: Delay<ALIGNED_FRAMES>,
    pub input: Box<Tracks>,
    curves: [LateCurve; LATE.len()],
}

impl Alignment {
    pub fn reset(&mut self) {
        self.is_in_use = false;
        self.delay.reset();
    }

    pub fn curve(&self, side: usize, control: Control) -> &Curve {
        &self.curves[LATE.iter().position(|&it| it == (side, control)).unwrap_or(0)].curve
    }

    #[inline(never)]
    pub fn process(&mut self, controls: &Controls, run: &Run, input: &Tracks) {
        Scaled::whole(input).write(run, &mut self.input);
        self.delay.process(run, &mut self.input);
        let is_new = !std::mem::replace(&mut self.is_in_use, true);
        for ((side, control), late) in LATE.into_iter().zip(&mut self.curves) {
            let source = controls.on_side(side, control);
            if is_new {
                late.line = DelayLine::full_of(source.at(0));
                late.steady_frames = ALIGNED_FRAMES;
            }
            let is_steady = source.rests_at(late.line.newest());
            if is_steady && late.steady_frames >= ALIGNED_FRAMES {
                late.curve.hold(source.at(0));
                continue;
            }
            late.steady_frames = if is_steady { late.steady_frames + run.frames } else { 0 };
            late.curve.fill(run.frames, |n| source.at(n));
            late.line.process(late.curve.edit(run.frames));
        }
    }
}
