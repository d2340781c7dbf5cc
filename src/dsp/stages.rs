//! The stages in the order that the signal meets them, and what is done to all of them alike.

use crate::band::BandSplitter;
use crate::blocks::{MAX_RUN, MAX_SHORT_RUN, Run};
use crate::channels::Splitter;
use crate::drive::{Drive, DriveControl};
use crate::filter::{Filter, FilterPair};
use crate::modulation::Modulation;
use crate::output::Output;
use crate::settings::{DrivePosition, Settings};

use fearless_simd::Simd;

#[derive(Default)]
pub struct Stages {
    pub modulation: Modulation,
    pub splitter: Splitter,
    pub band: Box<BandSplitter>,
    pub drive_before: Box<Drive>,
    pub filters: Box<FilterPair>,
    pub drive_after: Box<Drive>,
    pub output: Box<Output>,
}

/// Evaluates `$body` with `$bank` bound to each bank of controls that is in use. The banks have
/// different types, so no loop could.
macro_rules! for_each_bank {
    ($stages:ident, $filters:ident, |$bank:ident| $body:expr) => {
        for_each_bank!(@each $bank, $body;
            $stages.modulation.envelope.controls,
            $stages.modulation.keys.controls,
            $stages.modulation.matrix.controls,
            $stages.splitter.controls,
            $stages.band.controls,
            $stages.drive_before.controls,
            $stages.drive_after.controls,
            $stages.output.controls
        );
        for filter in $stages.filters.$filters() {
            for_each_bank!(@each $bank, $body; filter.controls, filter.fades);
        }
        // It comes last, since it says whether the second filter is in use.
        for_each_bank!(@each $bank, $body; $stages.filters.controls);
    };
    (@each $bank:ident, $body:expr; $($place:expr),*) => {
        $({
            let $bank = &mut $place;
            $body;
        })*
    };
}

impl Stages {
    /// Takes on a sample rate, and forgets every control, route and note.
    pub fn reset_controls(&mut self, rate_hz: f64) {
        for_each_bank!(self, all_mut, |bank| bank.reset(rate_hz));
        self.modulation.keys.reset(rate_hz);
        self.modulation.matrix.reset();
    }

    /// Sends every control toward `settings`.
    pub fn set_targets(&mut self, settings: &Settings, rate_hz: f64) {
        self.modulation.set_targets(settings, rate_hz);
        self.splitter.set_targets(settings);
        self.band.controls.set_targets(|it| it.target(settings));
        self.drive_before.controls.set_targets(|it| it.target(settings, DrivePosition::Before));
        self.filters.set_targets(settings, rate_hz);
        self.drive_after.controls.set_targets(|it| it.target(settings, DrivePosition::After));
        self.output.controls.set_targets(|it| it.target(settings));
    }

    /// Jumps to `settings`, which are the targets already. A note's own glide goes on.
    pub fn snap(&mut self, settings: &Settings) {
        self.splitter.take_latency(settings);
        self.modulation.matrix.snap();
        for_each_bank!(self, in_use_mut, |bank| bank.snap());
        self.filters.in_use_mut().iter_mut().for_each(Filter::snap);
    }

    /// The frames until any control settles. A run ends there, so that each control moves all through
    /// a run or not at all, whatever the host's block size.
    #[inline(always)]
    pub fn frames_until_settled(&mut self) -> usize {
        let mut frames = usize::MAX;
        for_each_bank!(self, in_use_mut, |bank| frames = frames.min(bank.longest_run()));
        frames
    }

    #[inline(always)]
    pub fn longest_run(&mut self) -> usize {
        let is_driven = |drive: &Drive| drive.controls.any_in_use(DriveControl::Share);
        let is_oversampled = is_driven(&self.drive_before)
            || is_driven(&self.drive_after)
            || self.filters.in_use().iter().any(Filter::is_oversampled);
        let longest = if is_oversampled { MAX_SHORT_RUN } else { MAX_RUN };
        longest.min(self.frames_until_settled()).min(self.modulation.longest_run())
    }

    /// Begins a run, with a curve for every control.
    #[inline(always)]
    pub fn render_controls<S: Simd>(&mut self, simd: S, frames: usize) {
        for_each_bank!(self, in_use_mut, |bank| bank.render(simd, frames));
    }

    /// Ends a run.
    #[inline(always)]
    pub fn advance_controls(&mut self, settings: &Settings, frames: usize) {
        for_each_bank!(self, in_use_mut, |bank| bank.advance(frames));
        if self.splitter.is_closed() {
            self.splitter.take_latency(settings);
        }
    }

    /// Clears whatever rings in the crossover, in Drive and in the filters.
    pub fn clear_ringing(&mut self) {
        self.band.reset();
        self.drive_before.reset();
        self.filters.reset();
        self.drive_after.reset();
    }

    /// Whether nothing rings in the crossover, in Drive or in the filters.
    pub fn are_silent(&self, run: &Run) -> bool {
        self.filters.is_silent(run)
            && self.drive_before.is_silent()
            && self.drive_after.is_silent()
            && self.band.is_silent()
    }
}
