//! The whole audio path, for up to sixteen channels.

use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, Simd, dispatch};

use crate::blocks::{Buses, Layout, Run, Signal, levels};
use crate::damper::{Damper, DamperInput};
use crate::filter::{FilterControl, GateInput};
use crate::input::{Input, SilenceDetector};
use crate::modulation::drawn::Wave;
use crate::modulation::{Destinations, Performance, SongPosition};
use crate::output::{Destination, OutputControl, Processed};
use crate::response::{Snapshot, tail};
use crate::settings::{Settings, Target};
use crate::stages::Stages;

/// A frame, and the cutoff in hertz that is set from there on. Dense automation is nearly always of the cutoff, so its
/// events do not end a run as others do.
pub type CutoffEvent = (usize, f64);

/// Once it is made, no method but [`Engine::allocate`] allocates, and none locks or waits.
pub struct Engine {
    level: Level,
    layout: Layout,
    rate_hz: f64,
    /// The values that the smoothed controls are heading for.
    settings: Settings,
    input: Input,
    stages: Stages,
    silence: SilenceDetector,
    damper: Damper,
    /// Whether no frame has passed since the last reset. Until one has, controls jump to new values and do
    /// not glide, since many hosts deliver a project's values only with the first block.
    is_fresh: bool,
}

/// What happens in a block.
impl Engine {
    /// Filters a span of a block's frames. `cutoffs` lie inside it, after its first frame, in order
    /// and no two on one frame.
    pub fn process(&mut self, buses: &Buses, span: Range<usize>, cutoffs: &[CutoffEvent]) {
        dispatch!(self.level, simd => self.process_runs(simd, buses, span, cutoffs));
    }

    #[inline(always)]
    fn process_runs<S: Simd>(
        &mut self,
        simd: S,
        buses: &Buses,
        mut span: Range<usize>,
        mut cutoffs: &[CutoffEvent],
    ) {
        while !span.is_empty() {
            let run = self.begin_run(simd, span.clone(), &mut cutoffs);
            span.start = run.end;
            let is_audible = self.read_input(simd, buses, run.clone());
            self.process_run(simd, Destination { buses, span: run.clone() }, is_audible);
            self.end_run(run.len());
        }
    }

    /// The audio path. Every input has been read by now, so it may share memory with any output.
    #[inline(always)]
    fn process_run<S: Simd>(&mut self, simd: S, destination: Destination, is_audible: bool) {
        let run = &Run {
            frames: destination.span.len(),
            rate_hz: self.rate_hz,
            pairs: self.layout.pairs(),
            is_aligned: self.stages.splitter.is_aligned,
            leak: &self.damper.leak,
        };
        let inputs = self.input.tracks(run.pairs);
        let is_idle = is_idle(&mut self.silence, &mut self.stages, run, is_audible);
        let Stages { modulation, splitter, band, drive_before, filters, drive_after, output } =
            &mut self.stages;
        let gate_input =
            GateInput { input: inputs.main, is_note_held: modulation.keys.performance.is_held };

        band.watch_knob(run, self.settings.guard);
        for filter in filters.in_use_mut() {
            filter.watch_knobs(simd, run);
        }
        let drives = [&mut drive_before.controls, &mut drive_after.controls];
        let mut controls = Destinations {
            band: &mut band.controls,
            filters,
            drives,
            output: &mut output.controls,
        };
        modulation.process(simd, &self.settings, run, inputs, &splitter.controls, &mut controls);
        if is_idle {
            return output.process(
                simd,
                &splitter.controls,
                run,
                &self.input.main,
                None,
                destination,
            );
        }
        let (signal, channels) = splitter.process(simd, run, &self.input.main);
        let (signal, crossover) = band.split(simd, run, signal);
        let signal = drive_before.process(simd, run, signal);
        let signal = filters.process(simd, run, gate_input, signal);
        let signal = drive_after.process(simd, run, signal);
        let processed = match crossover.map(|it| it.split(simd, run, signal.dry)) {
            Some([dry, outside]) => {
                Processed { signal: Signal { dry, ..signal }, outside: Some(outside) }
            }
            None => Processed { signal, outside: None },
        };
        output.process(simd, channels, run, &self.input.main, Some(processed), destination);
    }

    /// Takes the next run from the start of `span`, with its cutoffs, and renders its controls.
    #[inline(always)]
    fn begin_run<S: Simd>(
        &mut self,
        simd: S,
        span: Range<usize>,
        cutoffs: &mut &[CutoffEvent],
    ) -> Range<usize> {
        const CUTOFF: FilterControl = FilterControl::Log2CutoffHz;

        if let Some(&(_, cutoff_hz)) = cutoffs.first().filter(|event| event.0 <= span.start) {
            self.settings.filters[0].cutoff_hz = cutoff_hz;
            self.stages.filters.filters[0].controls.set_target(CUTOFF, cutoff_hz.log2());
            *cutoffs = &cutoffs[1..];
        }
        let longest = self.stages.longest_run().min(self.damper.longest_run(self.rate_hz));
        let mut run = span.start..span.end.min(span.start + longest);
        // A cutoff that stands still must start to move on a run's first frame, like any control.
        if let Some(&(frame, _)) = cutoffs.first()
            && !self.stages.filters.filters[0].controls.smoother(CUTOFF).is_moving()
        {
            run.end = run.end.min(frame);
        }
        self.stages.render_controls(simd, run.len());
        if cutoffs.first().is_some_and(|event| event.0 < run.end) {
            let inside;
            (inside, *cutoffs) =
                cutoffs.split_at(cutoffs.partition_point(|event| event.0 < run.end));
            out_of_line!(simd, self.follow_cutoffs(simd, run.clone(), inside));
        }
        run
    }

    /// Renders the cutoff again from each of `events`, which lie inside the `run`.
    #[inline(always)]
    fn follow_cutoffs<S: Simd>(&mut self, simd: S, run: Range<usize>, events: &[CutoffEvent]) {
        let controls = &mut self.stages.filters.filters[0].controls;
        for (index, &(frame, cutoff_hz)) in events.iter().enumerate() {
            let end = events.get(index + 1).map_or(run.end, |next| next.0);
            self.settings.filters[0].cutoff_hz = cutoff_hz;
            controls.retarget(
                simd,
                FilterControl::Log2CutoffHz,
                cutoff_hz.log2(),
                frame - run.start..end - run.start,
            );
        }
    }

    /// Reads a run's input, and has the damper listen to it. Returns whether it is more than silence.
    #[inline(always)]
    fn read_input<S: Simd>(&mut self, simd: S, buses: &Buses, span: Range<usize>) -> bool {
        let Self { input, stages, settings, rate_hz, .. } = self;
        let pairs = self.layout.pairs();
        let is_audible = input.read(simd, &stages.splitter.controls, pairs, buses, span.clone());
        if stages.modulation.hears_sidechain() {
            input.read_sidechain(simd, buses, span.clone());
        }
        if self.silence.is_silent && !is_audible {
            self.damper.reset();
            return false;
        }
        let keys = &stages.modulation.keys;
        let heard = DamperInput {
            input: if is_audible { input.tracks(pairs).main } else { &[] },
            frames: span.len(),
            rate_hz: *rate_hz,
            is_played: keys.performance.is_held && stages.filters.has_circuit(),
        };
        self.damper.process(&heard, || {
            settings.guard && tail::rings_long(settings, keys.target_octaves(), *rate_hz)
        });
        is_audible
    }

    #[inline(always)]
    fn end_run(&mut self, frames: usize) {
        self.stages.advance_controls(&self.settings, frames);
        self.is_fresh = false;
        if self.damper.has_faded_out() {
            self.forget_sound();
        }
    }
}

/// Whether the stages have nothing to do in a run, because of Bypass or because all is silent.
#[inline(always)]
fn is_idle(
    silence: &mut SilenceDetector,
    stages: &mut Stages,
    run: &Run,
    is_audible: bool,
) -> bool {
    let is_bypassed = stages.splitter.is_bypassed();
    // No stage has run since it was last found silent, but a note can start a circuit.
    let was_silent = silence.is_silent;
    silence.process(run, is_audible, || {
        let can_sing = stages.filters.can_sing(stages.modulation.keys.performance.is_held);
        is_bypassed || ((was_silent || stages.are_silent(run)) && !can_sing)
    });
    if is_bypassed || (silence.is_silent && !was_silent) {
        // A stage that rests starts afresh. It would otherwise go on with a stale ring or an old fade.
        stages.clear_ringing();
    }
    is_bypassed || silence.is_silent
}

/// What happens between blocks, and between the events of a block.
impl Engine {
    /// The rates at which the cutoff's range and the smoothing make sense.
    pub const RATES_HZ: RangeInclusive<f64> = 100.0..=4_000_000.0;

    /// A silent stereo filter, already at `settings`.
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        let mut engine = Self {
            level: Level::new(),
            layout: Layout::of_width(2),
            rate_hz,
            settings: *settings,
            input: Input::default(),
            stages: Stages::default(),
            silence: SilenceDetector::SILENT,
            damper: Damper::default(),
            is_fresh: true,
        };
        engine.allocate(rate_hz, 1);
        engine.reset();
        engine
    }

    /// A new engine for each instruction set that this processor has, the plainest first.
    pub fn for_each_instruction_set(settings: &Settings, rate_hz: f64) -> Vec<Self> {
        levels().into_iter().map(|level| Self { level, ..Self::new(settings, rate_hz) }).collect()
    }

    /// Makes room for this rate and so many pairs of channels. It is not for the audio thread.
    pub fn allocate(&mut self, rate_hz: f64, pairs: usize) {
        self.stages.filters.filters.iter_mut().for_each(|filter| filter.allocate(rate_hz, pairs));
    }

    /// Starts afresh at this rate and layout.
    pub fn prepare(&mut self, rate_hz: f64, layout: Layout) {
        self.rate_hz = rate_hz;
        self.layout = layout;
        self.reset();
    }

    /// Forgets all sound, motion and notes.
    pub fn reset(&mut self) {
        self.stages.reset_controls(self.rate_hz);
        self.stages.set_targets(&self.settings, self.rate_hz);
        self.silence();
    }

    /// Forgets all sound and motion, but not the tracked note.
    pub fn silence(&mut self) {
        self.snap();
        self.stages.modulation.restart(self.rate_hz);
        self.forget_sound();
        self.is_fresh = true;
    }

    fn forget_sound(&mut self) {
        self.stages.clear_ringing();
        self.stages.output.reset();
        self.silence = SilenceDetector::SILENT;
        self.damper.reset();
    }

    /// Ends whatever rings, for MIDI's All Sound Off.
    pub fn stop_ringing(&mut self) {
        if !self.silence.is_silent && !self.settings.bypass {
            self.damper.begin_sound_off();
        }
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Where the controls are heading.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Moves smoothly to `settings`, from the next frame on.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.follow_main_knobs(settings);
        if self.settings != *settings {
            self.settings = *settings;
            self.stages.set_targets(settings, self.rate_hz);
        }
        if self.is_fresh {
            self.snap();
        }
    }

    /// A host's automation is nearly always of Cutoff, Resonance or Gain. Each decides one control, so
    /// following them first spares the work of all the others.
    #[inline(always)]
    fn follow_main_knobs(&mut self, new: &Settings) {
        let Self { settings: old, stages, rate_hz, .. } = self;
        let first = &new.filters[0];
        let controls = &mut stages.filters.filters[0].controls;
        let mut follow = |control: FilterControl| {
            controls.set_target(control, control.target(first, new, *rate_hz))
        };
        if std::mem::replace(&mut old.filters[0].cutoff_hz, first.cutoff_hz) != first.cutoff_hz {
            follow(FilterControl::Log2CutoffHz);
        }
        if old.filters[0].q != first.q && new.travel_with_macros(Target::Resonance).is_none() {
            old.filters[0].q = first.q;
            follow(FilterControl::Log2InverseQ);
        }
        if std::mem::replace(&mut old.output.gain_db, new.output.gain_db) != new.output.gain_db {
            stages
                .output
                .controls
                .set_target(OutputControl::Log2Gain, OutputControl::Log2Gain.target(new));
        }
        stages.modulation.matrix.set_bases(new);
    }

    /// The LFOs take these waves from the next frame on, while they are drawn.
    pub fn set_waves(&mut self, waves: [&Wave; 2]) {
        for (lfo, wave) in self.stages.modulation.lfos.iter_mut().zip(waves) {
            lfo.set_drawing(wave);
        }
    }

    /// Whether [`Self::process`] may be given cutoffs. A route starts from the Cutoff knob, and follows
    /// that only from run to run.
    pub fn takes_cutoff_events(&self) -> bool {
        !self.stages.modulation.matrix.targets().contains(Target::Cutoff)
    }

    /// Whether the input has been silent for so long that nothing can be heard of it.
    pub fn is_quiet(&self) -> bool {
        let tail = || tail::frames(&self.settings, self.key_octaves(), self.rate_hz);
        let is_played =
            self.stages.modulation.keys.performance.is_held && self.stages.filters.has_circuit();
        self.silence.is_silent || (!is_played && self.silence.has_lasted(tail))
    }

    /// Jumps to the settings, while it [is quiet](Self::is_quiet). What is left in the filters goes too,
    /// since the new settings could make that audible.
    pub fn start_from_silence(&mut self) {
        self.snap();
        self.forget_sound();
    }

    /// Jumps to the settings.
    fn snap(&mut self) {
        self.stages.snap(&self.settings);
    }

    /// Takes on what the keyboard is doing, from the next frame on.
    pub fn set_performance(&mut self, performance: Performance) {
        let modulation = &mut self.stages.modulation;
        modulation.keys.play(
            performance,
            &self.settings.keys,
            modulation.matrix.sources(),
            self.rate_hz,
        );
        modulation.find_resting_rates(&self.settings);
    }

    /// A note begins on the next frame. [`Self::set_performance`] has been told of it.
    pub fn play_note(&mut self) {
        let has_died_away = || {
            self.damper.quiet_frames() as f64
                > tail::ringing_frames(&self.settings, self.key_octaves(), self.rate_hz)
        };
        if self.silence.is_silent || has_died_away() {
            self.stages.modulation.keys.snap_expression();
        }
        self.stages.modulation.keys.set_glide(&self.settings.keys, self.rate_hz);
        self.stages.modulation.lfos.iter_mut().for_each(|lfo| lfo.cycle.play_note());
        self.damper.cancel_sound_off();
    }

    /// How far the tracked note lies above middle C.
    pub fn key_octaves(&self) -> f64 {
        self.stages.modulation.keys.target_octaves()
    }

    /// Tells the LFO where in the song the next frame lies.
    pub fn locate(&mut self, position: &SongPosition) {
        self.stages.modulation.locate(position);
    }

    /// Whether more silence would change nothing but the time, which [`Self::wake`] can make up.
    pub fn may_sleep(&mut self) -> bool {
        self.silence.is_silent
            && self.stages.frames_until_settled() == usize::MAX
            && self.stages.modulation.is_silent()
    }

    /// Makes up for `frames` of sleep. If the song has not simply played on through them, the next
    /// position is taken as a start of the transport.
    pub fn wake(&mut self, frames: usize, has_played_on: bool) {
        self.stages.modulation.sleep_through(&self.settings, frames);
        if !has_played_on {
            self.stages.modulation.forget_transport();
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let peak = self.stages.drive_before.peak().max(self.stages.drive_after.peak());
        Snapshot {
            drive_peak: if self.silence.is_silent { 0.0 } else { peak as f32 },
            ..Snapshot::of_running(&self.stages, &self.settings, &self.layout, self.rate_hz)
        }
    }
}
