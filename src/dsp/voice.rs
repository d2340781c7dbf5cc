//! One whole filter: the clean one or a circuit, and the fades between them.
//!
//! Each is faded on its way in and on its way out, and the sum is scaled so that a signal which they
//! all pass keeps its level.

use fearless_simd::Simd;

use super::align::{Resampling, Slot};
use super::circuits::{Circuits, Vigil};
use super::controls::Control::{self, *};
use super::controls::Controls;
use super::filter::design::PerSection;
use super::filter::stage::Filter;
use super::filter::tuning::{Tuner, Tuning};
use super::layout::{ChannelPair, Layout};
use super::modulation::Offsets;
use super::resample;
use super::run::{MAX_PAIRS, Track};
use super::signals::{Paths, Resampled};

/// What a voice is played by, in one run.
#[derive(Clone, Copy)]
pub struct Cues<'a> {
    pub controls: &'a Controls,
    pub offsets: &'a Offsets,
    pub vigil: &'a Vigil,
}

pub struct Voice {
    tuner: Tuner,
    clean: Filter,
    circuits: Circuits,
    slot: Slot<2>,
}

const ANY_CIRCUIT: u64 = Ladder.through(SallenKey);

/// Whether the digital cascade is all that runs, which leaves the dry signal as it is.
#[inline(always)]
pub fn is_plain(controls: &Controls) -> bool {
    !controls.any_in_use(Control::RESAMPLING) && !controls.is_aligned
}

#[inline(always)]
fn has_clean(controls: &Controls) -> bool {
    !controls.any_in_use(ANY_CIRCUIT) || controls.any_moves(ANY_CIRCUIT)
}

impl Voice {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        Self {
            tuner: Tuner::new(rate_hz, layout),
            clean: Filter::new(rate_hz),
            circuits: Circuits::new(rate_hz),
            slot: Slot::new([Resampling::Analog, Resampling::Circuit]),
        }
    }

    pub fn prepare(&mut self, rate_hz: f64, layout: &Layout) {
        self.tuner = Tuner::new(rate_hz, layout);
        self.clean.prepare(rate_hz);
        self.circuits = Circuits::new(rate_hz);
    }

    #[inline(always)]
    pub fn reset(&mut self) {
        self.clean.select([false; 2]);
        self.circuits.select(None);
        self.slot.reset();
    }

    /// Finds what runs. Whatever stops forgets its sound.
    #[inline(always)]
    pub fn select(&mut self, controls: &Controls) {
        if controls.is_bypassed() {
            return self.reset();
        }
        let runs_unless = |share: f64| has_clean(controls) && !controls[Analog].rests_at(share);
        self.clean.select([runs_unless(1.0), runs_unless(0.0)]);
        self.circuits.select(controls.any_in_use(ANY_CIRCUIT).then_some(controls));
        if !controls.is_aligned {
            self.slot.reset();
        }
    }

    /// Whether silence in is sure to give silence out, but for what its slot holds.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        self.clean.is_still(pairs) && self.circuits.is_still(pairs)
    }

    pub fn reliefs(&self) -> [PerSection; 2] {
        self.clean.reliefs()
    }

    /// For a run that [`is_plain`].
    #[inline(always)]
    pub fn process_plain<S: Simd>(
        &mut self,
        simd: S,
        cues: Cues,
        pairs: &[ChannelPair],
        ends: (&[Track], &mut [Track]),
        frames: usize,
    ) {
        let tuning = self.tuner.tune(simd, cues.controls, cues.offsets, frames);
        self.clean.process_digital(simd, &tuning, pairs, ends, frames);
    }

    #[inline(never)]
    pub fn process<S: Simd>(&mut self, simd: S, cues: Cues, paths: &mut Paths) {
        let Self { tuner, clean, circuits, slot } = self;
        let (controls, sizes) = (cues.controls, [paths.pairs.len(), paths.frames]);
        let tuning = apart!(simd, tuner.tune(simd, controls, cues.offsets, paths.frames));
        let has_circuit = controls.any_in_use(ANY_CIRCUIT);
        if has_circuit {
            apart!(simd, sing(simd, &tuning, cues.vigil, (clean, circuits), paths));
        } else {
            filter_cleanly(simd, &tuning, clean, paths);
        }
        if let Some([analog, circuit]) = paths.resampled.as_deref() {
            let resampled = [clean.is_analog().then_some(analog), has_circuit.then_some(circuit)];
            apart!(simd, slot.process(simd, [paths.wet, paths.dry], resampled, sizes));
        }
    }
}

#[inline(never)]
fn filter_cleanly<S: Simd>(simd: S, tuning: &Tuning, clean: &mut Filter, paths: &mut Paths) {
    apart!(simd, clean.process(simd, tuning, paths));
}

/// Runs the circuits, and the clean filter beside them while any fades.
#[inline(always)]
fn sing<S: Simd>(
    simd: S,
    tuning: &Tuning,
    vigil: &Vigil,
    (clean, circuits): (&mut Filter, &mut Circuits),
    paths: &mut Paths,
) {
    let (controls, pairs, frames) = (tuning.controls, paths.pairs.len(), paths.frames);
    let mut sung: Resampled = [[[0.0; 4]; _]; MAX_PAIRS];
    circuits.process(simd, tuning, vigil, paths, &mut sung);
    if has_clean(controls) {
        let shares = |n: usize| Control::CIRCUITS.map(|circuit| controls[circuit].at(n));
        let rest = |n: usize| 1.0 - shares(n).iter().sum::<f64>();
        for track in paths.part[..pairs].iter_mut().chain(&mut paths.dry[..pairs]) {
            (0..frames).for_each(|n| track.0[n] = track.0[n].map(|x| rest(n) * x));
        }
        filter_cleanly(simd, tuning, clean, paths);
        for n in 0..frames {
            let scale = 1.0 / shares(n).iter().fold(rest(n).powi(2), |sum, it| sum + it * it);
            for (i, sung) in sung[..pairs].iter_mut().enumerate() {
                sung[n] = sung[n].map(|x| scale as f32 * x);
                for (track, new) in [&mut paths.wet[i], &mut paths.dry[i]]
                    .into_iter()
                    .zip(resample::unpack(simd, sung[n]))
                {
                    track.0[n] = [0, 1].map(|lane| scale * rest(n) * track.0[n][lane] + new[lane]);
                }
                for [analog, _] in paths.resampled.iter_mut() {
                    analog[i][n] = analog[i][n].map(|x| (scale * rest(n)) as f32 * x);
                }
            }
        }
    } else {
        for ((sung, wet), dry) in sung[..pairs].iter().zip(&mut *paths.wet).zip(&mut *paths.dry) {
            for (n, &quad) in sung[..frames].iter().enumerate() {
                [wet.0[n], dry.0[n]] = resample::unpack(simd, quad);
            }
        }
    }
    if let Some([_, circuit]) = &mut paths.resampled {
        circuit[..pairs].copy_from_slice(&sung[..pairs]);
    }
}
