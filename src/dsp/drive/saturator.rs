//! Drive's own arithmetic: the curve, its make-up gain, and a DC blocker.

use fearless_simd::{f64x2, f64x8, prelude::*};
use num_complex::Complex64;

use super::curve::{self, Shaper};
use crate::blocks::{
    Block, Curve, DcBlocker, HISS, MAX_PAIRS, Pair, Process, Quad, Run, SILENT, Sides,
    oversampled_response, replace_wet, unpack,
};

const PEAK_RELEASE_S: f64 = 0.12;

/// One pair's state.
#[derive(Clone, Copy, Default)]
struct PairState {
    shaper: Shaper,
    /// The curve is symmetrical, but makes DC of a wave that is not. The share 1 − k² of the input's
    /// own DC is left alone: all at 0 dB, where the stage must do nothing, and none from 3 dB up.
    dc_blocker: DcBlocker,
    /// The side that its second channel is driven as.
    right: usize,
}

#[derive(Default)]
pub struct State {
    pairs: [PairState; MAX_PAIRS],
    /// The recent peak of the input.
    peak: f64,
}

impl State {
    pub fn is_silent(&self) -> bool {
        self.pairs.iter().all(|own| own.dc_blocker.is_silent())
    }

    pub fn peak(&self) -> f64 {
        if self.peak < HISS { 0.0 } else { self.peak }
    }
}

#[derive(Default)]
pub struct Saturator {
    rate_hz: f64,
    /// Each pair's input, for the DC blocker.
    inputs: Box<[Block<1>; MAX_PAIRS]>,
    /// k², for the left and the right.
    curvature: [Curve; 2],
    /// The make-up gain, for the left and the right.
    makeup: [Curve; 2],
}

impl Saturator {
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, drive_db: Sides, run: &Run) {
        self.rate_hz = run.rate_hz;
        for side in 0..2 {
            let (curvature, makeup) = (&mut self.curvature[side], &mut self.makeup[side]);
            let drive_db = drive_db.side(side);
            curvature.derive(simd, drive_db, run.frames, inlined!(|db| curve::curvatures(db)));
            makeup.derive(simd, curvature, run.frames, inlined!(|k2: f64x8<S>| curve::makeup(k2)));
        }
    }
}

impl Process<8, State> for Saturator {
    fn start(&mut self, pair: usize, input: &mut [Quad]) {
        self.inputs[pair].samples(input.len()).copy_from_slice(input);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, simd: S, state: &mut State, run: &Run, blocks: &mut [Block<8>]) {
        let decay = (-(run.frames as f64) / (PEAK_RELEASE_S * self.rate_hz)).exp();
        state.peak = (state.peak * decay).max(SILENT);
        for ((own, block), pair) in state.pairs.iter_mut().zip(blocks).zip(run.pairs) {
            own.right = usize::from(pair.is_stereo);
            let (left, right) = (&self.curvature[0], &self.curvature[own.right]);
            let curvature = |frame| [left.at(frame) as f32, right.at(frame) as f32];
            own.shaper.process(simd, block.samples(run.frames), curvature);
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        state: &mut State,
        run: &Run,
        pair: usize,
        output: &mut [Quad],
    ) {
        let (own, input) = (&mut state.pairs[pair], self.inputs[pair].samples(output.len()));
        let step = DcBlocker::step(DcBlocker::CORNER_HZ, self.rate_hz);
        let load = inlined!(|pair: Pair| f64x2::load_array(simd, pair));
        let both = inlined!(|sides: &[Curve; 2], n| load([sides[0].at(n), sides[own.right].at(n)]));
        let mut dc_blocker = own.dc_blocker;
        let mut peak = load([state.peak; 2]);
        for (n, (input, output)) in input.iter().zip(output).enumerate() {
            let x = load(unpack(simd, *input)[0]);
            let y = both(&self.makeup, n) * load(unpack(simd, *output)[0]);
            let unwanted = y - (-both(&self.curvature, n) + 1.0).max(0.0) * x;
            let dc = load(dc_blocker.follow(unwanted.to_array(), step, run.leak.at(n)));
            replace_wet(simd, output, (y - dc).to_array());
            peak = peak.max(x.abs());
        }
        state.peak = peak.reduce_max();
        dc_blocker.settle();
        own.dc_blocker = dc_blocker;
    }
}

/// The response to a quiet signal, wet and dry. `angle` is in radians a frame.
pub fn response(curvature: f64, rate_hz: f64, angle: f64) -> [Complex64; 2] {
    let dry = oversampled_response(8, angle, |delay| (delay + 1.0) * 0.5);
    let shaped = dry * curve::makeup(curvature);
    let dc = (shaped - (1.0 - curvature).max(0.0))
        * DcBlocker::low_pass_response(DcBlocker::CORNER_HZ, rate_hz, angle);
    [shaped - dc, dry]
}
