//! What Phaser, All-pass, Comb and Vowel share. Each is a linear network that runs at the host's rate, a
//! frame at a time with a pair's two channels in one vector, under a [`Limiter`].

use fearless_simd::{dispatch, f64x2, prelude::*};
use num_complex::Complex64;

use super::butterworth::cascade::Buffers;
use super::controls::FilterControl::{CombDamping, Guard, Invert};
use super::model::{Context, GuardState, Sound};
use super::point::OperatingPoint;
use super::reach::Reach;
use super::tuning::Tuning;
use crate::blocks::{
    Curve, DcBlocker, Fade, Limiter, MAX_PAIRS, Pair, Run, SILENT, Scaled, Tracks,
};

/// The corner of each of a loop's three DC blockers. Together they turn the bass as two of 5 Hz would,
/// which is the sound that projects were saved with.
const LOOP_DC_CORNER_HZ: f64 = 10.0 / 3.0;

/// A network's coefficients on one frame. `T` is a value for each channel of a pair, or for one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coefficients<T> {
    /// π·cutoff / rate
    pub half_angle: T,
    /// The tangent of `half_angle`.
    pub g: T,
    pub inverse_q: T,
    /// From 0 to 1, where the loop is upside down.
    pub invert: T,
    pub damping: T,
}

impl Coefficients<f64> {
    pub fn at(point: &OperatingPoint) -> Self {
        let OperatingPoint { controls, g, inverse_q, .. } = *point;
        Self {
            half_angle: g.atan(),
            g,
            inverse_q,
            invert: controls[Invert],
            damping: controls[CombDamping],
        }
    }
}

/// Which sample of the run a network is given.
#[derive(Clone, Copy)]
pub struct Place {
    pub frame: usize,
    pub pair: usize,
    /// The side that each channel takes its coefficients from.
    pub sides: [usize; 2],
}

pub trait Network: Send {
    /// Whether it has a peak at DC, and so needs DC blockers.
    const BLOCKS_DC: bool;
    /// The amplitude that the guard holds its output to.
    const LIMIT: f64 = 1.0;

    /// Makes room for this rate and so many pairs of channels. It is not for the audio thread.
    fn allocate(&mut self, _rate_hz: f64, _pairs: usize) {}

    fn begin_run<S: Simd>(&mut self, simd: S, tuning: &Tuning, run: &Run);

    /// Comes before the frame's first pair.
    #[inline(always)]
    fn begin_frame(&mut self) {}

    fn tick<S: Simd>(
        &mut self,
        coefficients: &Coefficients<f64x2<S>>,
        place: Place,
        input: f64x2<S>,
    ) -> f64x2<S>;

    /// Multiplies all that it remembers.
    fn scale(&mut self, factor: f64);

    /// Ends a run: rounds decayed state to zero, so that it never becomes subnormal.
    fn settle(&mut self);

    fn is_silent(&self) -> bool;

    fn reset(&mut self);
}

#[derive(Default)]
pub struct Guarded<T> {
    network: T,
    limiter: Limiter,
    /// For each pair, one blocker keeps the input's DC out of the loop. Two more take away the DC that a
    /// moving loop makes: that drifts, and a single blocker would let the drift through.
    dc_blockers: [[DcBlocker; 3]; MAX_PAIRS],
}

impl<T: Network> Sound for Guarded<T> {
    fn allocate(&mut self, rate_hz: f64, pairs: usize) {
        self.network.allocate(rate_hz, pairs);
    }

    fn process<'a>(&'a mut self, context: &Context<'a>, buffers: &mut Buffers) -> Option<Fade<'a>> {
        let &Context { level, run, tuning, fade, .. } = context;
        let input = context.faded_input();
        dispatch!(level, simd => self.tick_through(simd, tuning, run, input, &mut buffers.output));
        self.network.settle();
        self.dc_blockers.as_flattened_mut().iter_mut().for_each(DcBlocker::settle);
        Some(fade)
    }

    fn reset(&mut self) {
        self.network.reset();
        self.limiter = Limiter::default();
        self.dc_blockers = Default::default();
    }

    fn is_silent(&self, _run: &Run) -> bool {
        self.network.is_silent()
            && !self.limiter.is_acting()
            && self.dc_blockers.as_flattened().iter().all(DcBlocker::is_silent)
    }

    fn guard_state(&self) -> GuardState {
        GuardState { limited: 1.0 - self.limiter.gain(), ..GuardState::default() }
    }
}

impl<T: Network> Guarded<T> {
    #[inline(always)]
    fn tick_through<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        run: &Run,
        input: Scaled,
        output: &mut Tracks,
    ) {
        self.network.begin_run(simd, tuning, run);
        let dc_step = DcBlocker::step(LOOP_DC_CORNER_HZ, run.rate_hz);
        let guard = &tuning.controls[Guard];
        // The sides and the curves of a pair that has no left and right, and then of a stereo pair.
        let kinds = [false, true].map(|is_stereo| {
            let sides = tuning.sides_of(is_stereo);
            let curves = Coefficients {
                half_angle: sides.map(|side| tuning.half_angle(side)),
                g: sides.map(|side| tuning.g(side)),
                inverse_q: sides.map(|side| tuning.inverse_q(side)),
                invert: sides.map(|side| tuning.controls.on_side(side, Invert)),
                damping: sides.map(|side| tuning.controls.on_side(side, CombDamping)),
            };
            (sides, curves)
        });
        for frame in 0..run.frames {
            let read = inlined!(|[left, right]: [&Curve; 2]| f64x2::load_array(
                simd,
                [left.at(frame), right.at(frame)]
            ));
            let leak = run.leak.at(frame);
            let mut peak = f64x2::splat(simd, 0.0);
            self.network.begin_frame();
            for (index, pair) in run.pairs.iter().enumerate() {
                let (sides, curves) = &kinds[usize::from(pair.is_stereo)];
                let coefficients = Coefficients {
                    half_angle: read(curves.half_angle),
                    g: read(curves.g),
                    inverse_q: read(curves.inverse_q),
                    invert: read(curves.invert),
                    damping: read(curves.damping),
                };
                let block_dc = inlined!(|blocker: &mut DcBlocker, x: f64x2<S>, leak: f64| {
                    match T::BLOCKS_DC {
                        true => {
                            x - f64x2::load_array(simd, blocker.follow(x.to_array(), dc_step, leak))
                        }
                        false => x,
                    }
                });
                let [before, after, last] = &mut self.dc_blockers[index];
                let x =
                    f64x2::load_array(simd, input.tracks[index].0[frame]) * input.gain.at(frame);
                let x = block_dc(before, x, leak) * self.limiter.gain();
                let place = Place { frame, pair: index, sides: *sides };
                let y = self.network.tick(&coefficients, place, x);
                // These two leak with the network's state, below.
                output[index].0[frame] = block_dc(last, block_dc(after, y, 1.0), 1.0).to_array();
                // The limiter sees the loop's own DC too, which a turn of a knob could let out.
                peak = peak.max(y.abs());
            }
            let heard = peak.reduce_max() * guard.at(frame) * T::LIMIT.recip();
            let factor = leak * self.limiter.observe(heard, run.rate_hz);
            if factor != 1.0 {
                self.network.scale(factor);
                for [_, after @ ..] in &mut self.dc_blockers[..run.pairs.len()] {
                    after.iter_mut().for_each(|blocker| blocker.scale(factor));
                }
            }
        }
    }
}

/// The response of the DC blockers around a network. `angle` is in radians a frame.
pub fn dc_blockers_response(rate_hz: f64, angle: f64) -> Complex64 {
    (1.0 - DcBlocker::low_pass_response(LOOP_DC_CORNER_HZ, rate_hz, angle)).powu(3)
}

/// The frames in which those blockers lose so many nepers. The loop rings between them, which takes longer.
pub fn dc_blockers_frames(reach: &Reach, nepers: f64) -> f64 {
    DcBlocker::tail_frames(LOOP_DC_CORNER_HZ, nepers + 8.0, reach.rate_hz)
}

/// Rounds each state that has decayed to zero.
pub fn settle(states: &mut [Pair]) {
    for state in states.as_flattened_mut() {
        *state = if state.abs() < SILENT { 0.0 } else { *state };
    }
}

pub fn scale(states: &mut [Pair], factor: f64) {
    states.as_flattened_mut().iter_mut().for_each(|state| *state *= factor);
}
