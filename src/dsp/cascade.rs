//! The sections of every channel, in series, and the guard that they share.
//!
//! A span of frames goes through a fast kernel on trial. If it passes one of the guard's levels, the
//! result is dropped and half the span is tried, until the very frame is found. From there to the
//! guard's next tick the plain path takes over.
//!
//! So the path that computes a frame never depends on the host's blocks, and neither does a single
//! bit of the state. It has to be that exact: at a high Q under fast modulation the guard's loop is
//! chaotic, and would grow a rounding error into a different sound.

use std::array;
use std::ops::Range;

use fearless_simd::Simd;

use super::controls::{Controls, Form};
use super::design::{Biquad, MAX_SECTIONS};
use super::guard::{Damping, Guard, PerSection};
use super::kernel::{self, DirectForm, Job, Kernel, Path};
use super::section::{self, Chain};
use super::tuning::Tuning;
use super::{MAX_PAIRS, Track};

pub struct Cascade {
    chains: [Chain; MAX_PAIRS],
    /// Where a kernel leaves the state that a trial ends in.
    trial: [Chain; MAX_PAIRS],
    /// While this is set, `chains` holds its delays in place of the integrators.
    direct_form: Option<DirectForm>,
    guard: Guard,
}

impl Cascade {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            chains: Default::default(),
            trial: Default::default(),
            direct_form: None,
            guard: Guard::new(rate_hz),
        }
    }

    pub fn reset(&mut self) {
        self.chains = Default::default();
        self.guard.reset();
    }

    /// Whether silence in is sure to give silence out, and to leave everything as it is.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        self.guard.frames_to_tick().is_none()
            && self.chains[..pairs].iter().all(|chain| *chain == Chain::default())
    }

    /// Filters the first `frames` frames of each input track into its output track.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        tuning: Tuning,
        input: &[Track],
        output: &mut [Track],
        frames: usize,
    ) {
        // At Q 1 there is no resonance to take away.
        let guarded = !controls.form.guard.rests_at(0.0) && !controls.log2_inverse_q.rests_at(0.0);
        if !guarded && self.guard.frames_to_tick().is_some() {
            self.guard.reset();
        }
        if controls.is_morphing() {
            self.morph(controls, guarded, tuning, input, output, frames);
            return;
        }

        let (mut start, mut longest) = (0, frames);
        while start < frames {
            let to_tick = self.guard.frames_to_tick().unwrap_or(frames);
            if self.guard.has_risen() {
                let (form, end) = (controls.form.value(), frames.min(start + to_tick));
                self.process_plainly(|| form, guarded, tuning, input, output, start..end);
                (start, longest) = (end, frames);
                continue;
            }
            let span = start..frames.min(start + to_tick.min(longest));
            let peaks = self.attempt(simd, controls, tuning, input, output, span.clone());
            if guarded && span.len() > 1 && self.guard.is_passed_by(&peaks) {
                longest = span.len() / 2;
                continue;
            }
            self.chains[..input.len()]
                .iter_mut()
                .zip(&self.trial)
                .for_each(|(chain, trial)| *chain = *trial);
            if guarded {
                self.guard.observe(&peaks, span.len());
            }
            start = span.end;
        }
    }

    /// Runs a span through the kernel that suits the tuning. Returns each section's band-pass peak.
    #[inline(always)]
    fn attempt<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        tuning: Tuning,
        input: &[Track],
        output: &mut [Track],
        span: Range<usize>,
    ) -> PerSection {
        let (mode, slope, relief) =
            (controls.settings.mode, controls.settings.slope, self.guard.relief());
        let path;
        let kernel = match tuning {
            Tuning::Rest(point) => {
                let design = (mode, slope, point, relief);
                if self.direct_form.as_ref().is_some_and(|form| form.design != design) {
                    self.leave_direct_form(input.len());
                }
                let chains = &mut self.chains[..input.len()];
                Kernel::Rest(
                    self.direct_form.get_or_insert_with(|| DirectForm::enter(design, chains)),
                )
            }
            Tuning::Sweep(curves) => {
                self.leave_direct_form(input.len());
                path = Path { curves, damping: Damping::of(slope, &relief) };
                Kernel::Sweep(&path)
            }
        };
        let mut job =
            Job { kernel, before: &self.chains, after: &mut self.trial, input, output, span };
        kernel::run(simd, mode, slope, &mut job)
    }

    #[inline(always)]
    fn leave_direct_form(&mut self, pairs: usize) {
        if let Some(form) = &self.direct_form {
            form.leave(&mut self.chains[..pairs]);
            self.direct_form = None;
        }
    }

    #[cold]
    fn morph(
        &mut self,
        controls: &Controls,
        guarded: bool,
        tuning: Tuning,
        input: &[Track],
        output: &mut [Track],
        frames: usize,
    ) {
        let mut form = controls.form;
        self.process_plainly(|| form.tick(), guarded, tuning, input, output, 0..frames);
        // A section that has faded out starts from silence when it comes back.
        for (i, mut presence) in controls.form.presence.into_iter().enumerate() {
            presence.advance(frames);
            if presence.rests_at(0.0) {
                self.chains.iter_mut().for_each(|chain| chain[i] = Default::default());
            }
        }
    }

    /// The filter's definition, one sample at a time.
    #[inline(never)]
    pub(super) fn process_plainly(
        &mut self,
        mut next_form: impl FnMut() -> Form<f64>,
        guarded: bool,
        tuning: Tuning,
        input: &[Track],
        output: &mut [Track],
        span: Range<usize>,
    ) {
        self.leave_direct_form(input.len());
        for frame in span {
            let form = next_form();
            let r = self.damping(&form, tuning.inverse_q(frame));
            let mut peaks = PerSection::default();
            for (pair, chain) in self.chains[..input.len()].iter_mut().enumerate() {
                let mut signal = input[pair].0[frame];
                for (i, memory) in chain.iter_mut().enumerate() {
                    let presence = form.presence[i];
                    if presence == 0.0 {
                        continue;
                    }
                    for (lane, x) in signal.iter_mut().enumerate() {
                        // Fading both the way in and the way out spares a new section an abrupt
                        // onset, and an old one an abrupt end to its ringing.
                        let g = tuning.g(frame, pair, lane);
                        let [low, band, high] = section::tick(memory, lane, presence * *x, g, r[i]);
                        let [n0, n1, n2] = form.numerator;
                        *x = (1.0 - presence * presence) * *x
                            + presence * (n0 * low + n1 * band + n2 * high);
                        peaks[i] = peaks[i].max(band.abs());
                    }
                }
                output[pair].0[frame] = signal;
            }
            if guarded {
                self.guard.observe(&peaks, 1);
            }
        }
        self.chains.as_flattened_mut().iter_mut().for_each(section::settle);
    }

    #[inline(always)]
    fn damping(&self, form: &Form<f64>, inverse_q: f64) -> PerSection {
        let relief = self.guard.relief();
        array::from_fn(|i| Damping::new(form.damping[i], form.guard * relief[i]).at(inverse_q))
    }

    /// The sections as they run now, in the z-domain.
    pub fn biquads(&self, form: &Form<f64>, g: f64, inverse_q: f64) -> [Biquad; MAX_SECTIONS] {
        let damping = self.damping(form, inverse_q);
        array::from_fn(|i| {
            let (through, r) = (form.presence[i].powi(2), damping[i]);
            if through == 0.0 {
                return Biquad::WIRE;
            }
            // What goes around the section has the denominator for a numerator.
            let around = [1.0, r, 1.0];
            let numerator =
                array::from_fn(|n| through * form.numerator[n] + (1.0 - through) * around[n]);
            Biquad::new(g, r, numerator)
        })
    }

    /// How far the guard has lowered the gain at the cutoff.
    pub fn guard_reduction_db(&self, form: &Form<f64>, inverse_q: f64) -> f64 {
        let damping = self.damping(form, inverse_q);
        let section_db = |i: usize| 20.0 * (damping[i] / (form.damping[i] * inverse_q)).log10();
        (0..MAX_SECTIONS).map(|i| form.presence[i] * section_db(i)).sum()
    }
}
