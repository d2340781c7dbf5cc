//! The two cascades, and the fade between them.

use fearless_simd::Simd;

use super::cascade::{Cascade, Signal};
use super::design::{PerSection, Steps};
use super::kernels::Batch;
use super::tuning::Tuning;
use crate::controls::Control;
use crate::layout::ChannelPair;
use crate::resample::{self, Doubler, MAX_SHORT_RUN, Quad};
use crate::run::{Curve, MAX_PAIRS, Pair, Track};
use crate::signals::Paths;

pub struct Filter {
    digital: Cascade,
    /// It runs at twice the rate.
    analog: Cascade,
    batch: Batch,
    doublers: [Doubler; MAX_PAIRS],
    doubled: Box<[[Quad; 2 * MAX_SHORT_RUN]]>,
    /// What is to be filtered, kept for the digital cascade while both run.
    inputs: Box<[[Pair; MAX_SHORT_RUN]]>,
    /// Whether each cascade ran last time.
    were_running: [bool; 2],
}

impl Filter {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            digital: Cascade::new(rate_hz),
            analog: Cascade::new(2.0 * rate_hz),
            batch: Batch::default(),
            doublers: Default::default(),
            doubled: vec![[[0.0; 4]; _]; MAX_PAIRS].into_boxed_slice(),
            inputs: vec![[[0.0; 2]; _]; MAX_PAIRS].into_boxed_slice(),
            were_running: [false; 2],
        }
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        (self.digital, self.analog) = (Cascade::new(rate_hz), Cascade::new(2.0 * rate_hz));
    }

    pub fn is_analog(&self) -> bool {
        self.were_running[1]
    }

    /// Says which of the digital and the analog cascade run. One that stops forgets its sound.
    #[inline(always)]
    pub fn select(&mut self, running @ [digital, analog]: [bool; 2]) {
        if self.were_running[0] && !digital {
            self.digital.reset();
        }
        if self.were_running[1] && !analog {
            self.analog.reset();
            self.doublers = Default::default();
        }
        self.were_running = running;
    }

    /// Whether silence in is sure to give silence out.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        let analog = || self.analog.is_still(pairs) && self.doublers.iter().all(Doubler::is_still);
        self.digital.is_still(pairs) && (!self.were_running[1] || analog())
    }

    /// The guard's relief, in the digital and in the analog cascade.
    pub fn reliefs(&self) -> [PerSection; 2] {
        [self.digital.relief(), self.analog.relief()]
    }

    #[inline(always)]
    pub fn process_digital<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        pairs: &[ChannelPair],
        (input, output): (&[Track], &mut [Track]),
        frames: usize,
    ) {
        let mut signal = Signal { pairs, input, output, batch: &mut self.batch, samples: frames };
        self.digital.process(simd, tuning, &mut signal);
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, tuning: &Tuning, paths: &mut Paths) {
        let (pairs, frames) = (paths.pairs, paths.frames);
        let share = &tuning.controls[Control::Analog];
        if share.rests_at(0.0) {
            return self.process_digital(simd, tuning, pairs, (paths.part, paths.wet), frames);
        }
        apart!(simd, self.process_analog(simd, tuning, paths));
        if share.steady().is_none() {
            // Each cascade is faded on its way in and on its way out.
            for (part, input) in paths.part.iter_mut().zip(&self.inputs) {
                (0..frames).for_each(|n| part.0[n] = input[n].map(|x| (1.0 - share.at(n)) * x));
            }
            self.process_digital(simd, tuning, pairs, (paths.part, paths.wet), frames);
        }
        apart!(simd, self.finish_analog(simd, share, paths));
    }

    /// Leaves the filtered and the dry signal in `doubled`.
    #[inline(always)]
    fn process_analog<S: Simd>(&mut self, simd: S, tuning: &Tuning, paths: &mut Paths) {
        let (pairs, frames) = (paths.pairs, paths.frames);
        let share = &tuning.controls[Control::Analog];
        let quads = &mut [[0.0; 4]; MAX_SHORT_RUN][..frames];
        for (i, doubled) in self.doubled[..pairs.len()].iter_mut().enumerate() {
            if share.steady().is_none() {
                self.inputs[i][..frames].copy_from_slice(&paths.part[i].0[..frames]);
            }
            resample::pack(simd, [&paths.part[i], &paths.dry[i]], share, 0, quads);
            self.doublers[i].up(simd, quads, doubled);
            for (wet, quad) in paths.part[i].0.iter_mut().zip(&doubled[..2 * frames]) {
                *wet = resample::unpack(simd, *quad)[0];
            }
        }

        let tuning = tuning.with(Steps { is_analog: true, ..tuning.steps });
        let (input, output, batch) = (&*paths.part, &mut *paths.wet, &mut self.batch);
        self.analog.process(
            simd,
            &tuning,
            &mut Signal { pairs, input, output, batch, samples: 2 * frames },
        );
        for (doubled, wet) in self.doubled[..pairs.len()].iter_mut().zip(&*paths.wet) {
            for (quad, wet) in doubled[..2 * frames].iter_mut().zip(&wet.0) {
                resample::replace_wet(simd, quad, *wet);
            }
        }
    }

    /// Brings both back to the host's rate, over what the digital cascade has left of its own.
    #[inline(always)]
    fn finish_analog<S: Simd>(&mut self, simd: S, share: &Curve, paths: &mut Paths) {
        let quads = &mut [[0.0; 4]; MAX_SHORT_RUN][..paths.frames];
        for (i, doubled) in self.doubled[..paths.pairs.len()].iter().enumerate() {
            self.doublers[i].down(simd, doubled, quads);
            let (wet, dry) = (&mut paths.wet[i].0, &mut paths.dry[i].0);
            for (n, quad) in quads.iter().enumerate() {
                let [new_wet, new_dry] = resample::unpack(simd, *quad);
                if share.steady().is_some() {
                    (wet[n], dry[n]) = (new_wet, new_dry);
                    paths.resampled.iter_mut().for_each(|resampled| resampled[0][i][n] = *quad);
                    continue;
                }
                let (old, new) = (1.0 - share.at(n), share.at(n));
                let scale = 1.0 / (old * old + new * new);
                for resampled in paths.resampled.iter_mut() {
                    resampled[0][i][n] = quad.map(|x| (scale * new) as f32 * x);
                }
                wet[n] = [0, 1].map(|lane| scale * (old * wet[n][lane] + new * new_wet[lane]));
                dry[n] =
                    [0, 1].map(|lane| scale * (old * old * dry[n][lane] + new * new_dry[lane]));
            }
        }
    }
}
