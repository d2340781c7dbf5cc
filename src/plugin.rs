//! The plugin: it joins the host's parameters, notes and transport to the engine.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use nice_plug::midi::MidiResult;
use nice_plug::prelude::*;

use crate::analysis::link::Link;
use crate::dsp::layout::{Buses, Channel, Layout};
use crate::dsp::{CutoffEvent, Engine, MAX_CHANNELS, SongPosition, tail};
use crate::editor::Window;
use crate::keyboard::{NoteName, RESET_ALL_CONTROLLERS, wheel};
use crate::params::{Follower, Id, Parameters, state};

/// The rate that is assumed until a host names one.
const DEFAULT_RATE_HZ: f64 = 48_000.0;

/// So many cutoff events are gathered before the frames between them are filtered.
const WAITING_CUTOFFS: usize = 96;

/// Both formats' limit on a note's tuning.
const MAX_TUNING_SEMITONES: f64 = 120.0;

/// The names and contents of the pages that a hardware controller shows.
pub const REMOTE_PAGES: &[(&str, &[Id])] = {
    use Id::*;
    &[
        ("Filter", &[Cutoff, Resonance, Gain, Slope, Guard, Bypass, Mode, Mix]),
        ("LFO", &[LfoDepth, LfoRate, LfoSync, LfoDivision, LfoShape, LfoStereo, Cutoff, Resonance]),
        ("Envelope", &[EnvDepth, EnvAttack, EnvRelease, KeyTrack, Mode, Mix, Cutoff, Resonance]),
        ("Voice", &[Drive, DrivePosition, Response, Morph, Compensation, MixLaw, Channels, Spread]),
        (
            "LFO Routing",
            &[LfoDepth, LfoTarget, LfoAmount, LfoPhase, LfoRetrigger, LfoRate, Cutoff, Resonance],
        ),
        (
            "Envelope Routing",
            &[EnvDepth, EnvTarget, EnvAmount, EnvSource, EnvGain, EnvAttack, EnvRelease, Cutoff],
        ),
        (
            "Keys",
            &[KeyTrack, KeyGlide, BendRange, LfoRetrigger, Mode, Compensation, Cutoff, Resonance],
        ),
    ]
};

/// What a host can say in the course of a block, in either format.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A parameter's new travel.
    Set(Id, f32),
    /// What to add to its travel from now on.
    Modulate(Id, f32),
    /// A note begins, detuned by so many semitones.
    Note(NoteName, f64),
    /// A note's new tuning, in semitones.
    Tuning(NoteName, f64),
    /// The pitch wheel, from −1 to 1.
    Bend(f64),
    Position(SongPosition),
}

impl Event {
    /// `None` for no velocity, which in MIDI is a release.
    pub fn note(name: NoteName, velocity: f64, semitones: f64) -> Option<Self> {
        (velocity > 0.0).then_some(Self::Note(name, semitones))
    }

    /// `None` for a message that means nothing to a filter.
    pub fn midi([status, first, second]: [u8; 3]) -> Option<Self> {
        match (status & 0xF0, first) {
            (0x90, key) => Self::note(NoteName::new(key.into(), -1), second.into(), 0.0),
            (0xB0, RESET_ALL_CONTROLLERS) => Some(Self::Bend(0.0)),
            (0xE0, _) => Some(Self::Bend(wheel(f64::from(first) + 128.0 * f64::from(second)))),
            _ => None,
        }
    }
}

/// The Butterknife filter.
pub struct Butterknife {
    pub(crate) parameters: Arc<Parameters>,
    pub(crate) link: Arc<Link>,
    pub(crate) engine: Box<Engine>,
    follower: Follower,
    tracked_note: NoteName,
    /// Whether the engine has yet to hear of the follower's settings.
    is_stale: bool,
    /// `None` after anything that can change it.
    tail_frames: Option<u32>,
}

impl Default for Butterknife {
    fn default() -> Self {
        let parameters = Arc::new(Parameters::default());
        let follower = Follower::new(&parameters);
        Self {
            engine: Box::new(Engine::new(&follower.settings, DEFAULT_RATE_HZ)),
            parameters,
            link: Arc::new(Link::new(DEFAULT_RATE_HZ)),
            follower,
            tracked_note: NoteName::default(),
            is_stale: false,
            tail_frames: None,
        }
    }
}

impl Butterknife {
    /// Starts afresh at this rate, if the filter can run at it. It does not allocate.
    pub(crate) fn prepare(&mut self, rate_hz: f64, layout: Layout) -> bool {
        // nice-plug gives a rate as an f32, so the sound that projects were saved with has that.
        let rate_hz = f64::from(rate_hz as f32);
        let is_possible = Engine::RATES_HZ.contains(&rate_hz);
        if is_possible {
            self.engine.prepare(rate_hz, layout);
            self.link.set_rate(rate_hz);
            self.tail_frames = None;
        }
        is_possible
    }

    /// Takes up the edits and loads since the last block.
    #[inline]
    pub(crate) fn follow(&mut self) {
        if self.follower.follow(&self.parameters) {
            self.is_stale = true;
            self.catch_up_between_blocks();
        }
    }

    /// A host that has stopped calling on a silent track may not call again until the next sound.
    /// No glide may be left waiting for that.
    fn catch_up_between_blocks(&mut self) {
        let is_quiet = self.is_stale && self.engine.is_quiet();
        self.catch_up();
        if is_quiet {
            self.engine.land();
        }
    }

    /// Where a parameter stands at this frame, without the host's modulation.
    pub(crate) fn travel(&self, id: Id) -> f32 {
        self.follower.travel(&self.parameters, id)
    }

    #[inline]
    pub(crate) fn tail_frames(&mut self) -> u32 {
        let (settings, engine) = (&self.follower.settings, &self.engine);
        *self
            .tail_frames
            .get_or_insert_with(|| tail::frames(settings, engine.key_octaves(), engine.rate_hz()))
    }

    /// Filters one block. Each event comes after its frame. One that is out of order takes effect at
    /// once, and one beyond the block at its end.
    #[inline]
    pub(crate) fn render(&mut self, buses: &Buses, events: impl Iterator<Item = (usize, Event)>) {
        let mut tap = (buses.frames > 0).then(|| self.link.take_tap()).flatten();
        if let Some(tap) = &mut tap {
            tap.send_input(buses);
        }
        // The frames from `start` to `now` are yet to be filtered, with these cutoffs along the way.
        let (mut start, mut now) = (0, 0);
        let mut cutoffs = ArrayVec::<CutoffEvent, WAITING_CUTOFFS>::new();
        for (frame, event) in events {
            now = frame.min(buses.frames).max(now);
            let is_cutoff =
                matches!(event, Event::Set(Id::Cutoff, _) | Event::Modulate(Id::Cutoff, _));
            if is_cutoff && now > start && !cutoffs.is_full() {
                if cutoffs.is_empty() {
                    self.catch_up();
                }
                self.handle(event);
                cutoffs.truncate(before(&cutoffs, now));
                cutoffs.push((now, self.follower.settings.cutoff_hz));
                continue;
            }
            self.filter(buses, start..now, &mut cutoffs);
            start = now;
            self.handle(event);
        }
        self.filter(buses, start..buses.frames, &mut cutoffs);
        match buses.frames {
            0 => self.catch_up_between_blocks(),
            _ => self.catch_up(),
        }
        let has_news = self.follower.store(&self.parameters);
        if let Some(mut tap) = tap {
            tap.has_news |= has_news;
            self.link.publish(tap, buses.output, self.engine.snapshot());
        }
    }

    /// A cutoff on the frame after `frames` is left for the next [`Self::catch_up`].
    #[inline]
    fn filter(
        &mut self,
        buses: &Buses,
        frames: Range<usize>,
        cutoffs: &mut ArrayVec<CutoffEvent, WAITING_CUTOFFS>,
    ) {
        if !frames.is_empty() {
            if cutoffs.is_empty() {
                self.catch_up();
            }
            self.engine.process(buses, frames.clone(), &cutoffs[..before(cutoffs, frames.end)]);
            cutoffs.clear();
        }
    }

    #[inline]
    fn handle(&mut self, event: Event) {
        let parameters = &self.parameters;
        match event {
            Event::Set(id, travel) => self.is_stale |= self.follower.set(parameters, id, travel),
            Event::Modulate(id, by) => self.is_stale |= self.follower.modulate(parameters, id, by),
            Event::Note(name, semitones) => {
                let Some(key) = name.key() else { return };
                self.tracked_note = name;
                self.keys().play_note(key);
                self.keys().detune(within(semitones, MAX_TUNING_SEMITONES));
            }
            Event::Tuning(name, semitones) if name.addresses(self.tracked_note) => {
                self.keys().detune(within(semitones, MAX_TUNING_SEMITONES));
            }
            Event::Tuning(..) => {}
            Event::Bend(wheel) => self.keys().bend(within(wheel, 1.0)),
            Event::Position(position) => self.engine.locate(&position),
        }
    }

    /// The engine, ready for something that moves the tracked pitch.
    fn keys(&mut self) -> &mut Engine {
        self.catch_up();
        self.tail_frames = None;
        &mut self.engine
    }

    /// Aims the engine once for all the events of a frame.
    #[inline]
    fn catch_up(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.tail_frames = None;
            self.engine.aim(&self.follower.settings);
        }
    }
}

/// How many of `cutoffs` come before `frame`, which none comes after.
fn before(cutoffs: &[CutoffEvent], frame: usize) -> usize {
    cutoffs.len() - usize::from(cutoffs.last().is_some_and(|last| last.0 == frame))
}

/// Held to ±`limit`. What is not a number is zero.
fn within(value: f64, limit: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-limit, limit) }
}

fn song_position(transport: &Transport) -> SongPosition {
    let signature = transport.time_sig_numerator.zip(transport.time_sig_denominator);
    SongPosition {
        tempo_bpm: transport.tempo,
        bar_length_beats: signature.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
        beats: transport.pos_beats().filter(|_| transport.playing),
        bar_start_beats: transport.bar_start_pos_beats,
        seconds: transport.pos_seconds.filter(|_| transport.playing),
    }
}

fn keyboard_event(event: NoteEvent<()>) -> Option<(usize, Event)> {
    let timing = event.timing() as usize;
    let MidiResult::Basic(bytes) = event.as_midi()? else { return None };
    Some((timing, Event::midi(bytes)?))
}

const fn layout(name: &'static str, channels: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(channels),
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

/// The standalone program comes in by this trait. Plugin hosts come in through `formats`.
impl Plugin for Butterknife {
    const NAME: &'static str = "Butterknife";
    const VENDOR: &'static str = "Butterknife";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        &[layout("Stereo", 2), layout("Mono", 1), layout("5.1", 6), layout("7.1", 8)];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = Window;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.parameters.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Window> {
        Some(Window::new(Arc::clone(&self.parameters), Arc::clone(&self.link), Arc::default()))
    }

    fn filter_state(state: &mut PluginState) {
        state::vet(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        let channels = layout.main_output_channels.map_or(0, NonZeroU32::get);
        self.prepare(config.sample_rate.into(), Layout::of_width(channels as usize))
    }

    fn reset(&mut self) {
        self.engine.reset();
        self.tail_frames = None;
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        // The standalone program activates at its command line's rate, whatever rate JACK runs at.
        let rate_hz = f64::from(context.transport().sample_rate);
        let (frames, channels) = (buffer.samples(), buffer.channels().min(MAX_CHANNELS));
        if rate_hz != self.engine.rate_hz() || channels != self.engine.layout().channels() {
            self.prepare(rate_hz, Layout::of_width(channels));
        }
        self.follow();
        self.engine.locate(&song_position(context.transport()));
        let bus: ArrayVec<Channel, MAX_CHANNELS> = buffer.as_slice()[..channels]
            .iter_mut()
            .map(|samples| Cell::from_mut(*samples).as_slice_of_cells())
            .collect();
        let notes = std::iter::from_fn(|| context.next_event()).filter_map(keyboard_event);
        self.render(&Buses { frames, input: &bus, sidechain: &[], output: &bus }, notes);
        ProcessStatus::Tail(self.tail_frames())
    }
}

impl ClapPlugin for Butterknife {
    const CLAP_ID: &'static str = "butterknife.filter";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A resonant Butterworth filter");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::AudioEffect,
        ClapFeature::Filter,
        ClapFeature::Mono,
        ClapFeature::Stereo,
        ClapFeature::Surround,
        ClapFeature::Ambisonic,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| {
            for &(name, ids) in REMOTE_PAGES {
                section.add_page(name, |page| {
                    ids.iter().for_each(|&id| self.parameters.get(id).add_to(page))
                });
            }
        });
    }
}

impl Vst3Plugin for Butterknife {
    const VST3_CLASS_ID: [u8; 16] = *b"ButterknifeFiltr";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Filter];
}
