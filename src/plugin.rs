//! The plugin: it joins the host's parameters, notes and transport to the engine.

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::analysis::link::Link;
use crate::dsp::{Engine, SongPosition};
use crate::editor::Window;
use crate::params::{Id, Parameters, state};
use crate::worker::{self, Retirement};

/// The rate that is assumed until a host names one.
const DEFAULT_RATE_HZ: f64 = 48_000.0;

/// The Butterknife filter.
pub struct Butterknife {
    pub(crate) parameters: Arc<Parameters>,
    pub(crate) link: Arc<Link>,
    engine: Box<Engine>,
    /// Set until the first block after a reset, which jumps to the values that it brings: many
    /// hosts deliver a project's values that late.
    starting: bool,
    executor: Option<AsyncExecutor<Self>>,
}

impl Default for Butterknife {
    fn default() -> Self {
        let parameters = Arc::new(Parameters::default());
        Self {
            engine: Box::new(Engine::new(&parameters.settings(), DEFAULT_RATE_HZ)),
            parameters,
            link: Arc::new(Link::new(DEFAULT_RATE_HZ)),
            starting: true,
            executor: None,
        }
    }
}

impl Butterknife {
    /// Starts afresh at this rate, if the filter can run at it. It does not allocate.
    pub(crate) fn prepare(&mut self, rate_hz: f64) -> bool {
        if !Engine::RATES_HZ.contains(&rate_hz) {
            return false;
        }
        *self.engine = Engine::new(&self.parameters.settings(), rate_hz);
        self.link.set_rate(rate_hz);
        self.starting = true;
        true
    }

    fn follow_parameters(&mut self) {
        let (loaded, changed) = (self.parameters.take_loaded(), self.parameters.take_changed());
        if !(loaded || changed || self.starting) {
            return;
        }
        let settings = self.parameters.settings();
        // Some hosts reload the current state while they play, which must not cut the sound.
        if self.starting || (loaded && settings != *self.engine.settings()) {
            self.engine.reset(&settings);
        } else {
            self.engine.aim(&settings);
        }
        self.starting = false;
    }

    /// Filters one block. `notes` are MIDI note numbers, each after the frame at which it begins.
    pub(crate) fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        position: &SongPosition,
        notes: impl Iterator<Item = (usize, u8)>,
    ) {
        self.follow_parameters();
        self.engine.locate(position);
        let mut tap = self.link.take_tap();
        if let Some(tap) = &mut tap {
            tap.send_input(channels);
        }
        let mut start = 0;
        for (frame, note) in notes {
            self.engine.process(channels, start..frame);
            self.engine.play_note(note);
            start = start.max(frame);
        }
        self.engine.process(channels, start..usize::MAX);
        if let Some(tap) = tap {
            self.link.publish(tap, channels, self.engine.snapshot());
        }
    }
}

fn song_position(transport: &Transport) -> SongPosition {
    let signature = transport.time_sig_numerator.zip(transport.time_sig_denominator);
    SongPosition {
        tempo_bpm: transport.tempo,
        bar_length_beats: signature.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
        beats: transport.pos_beats().filter(|_| transport.playing),
        bar_start_beats: transport.bar_start_pos_beats,
    }
}

fn note_on(event: NoteEvent<()>) -> Option<(usize, u8)> {
    match event {
        // In MIDI, a note with no velocity is a release.
        NoteEvent::NoteOn { timing, key, velocity, .. } if velocity > 0.0 => {
            Some((timing as usize, key.number()?))
        }
        _ => None,
    }
}

const fn layout(name: &'static str, channels: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(channels),
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Butterknife {
    const NAME: &'static str = "Butterknife";
    const VENDOR: &'static str = "Butterknife";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        &[layout("Stereo", 2), layout("Mono", 1), layout("5.1", 6), layout("7.1", 8)];
    const MIDI_INPUT: MidiConfig = MidiConfig::Basic;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = Window;
    type SysExMessage = ();
    type BackgroundTask = Retirement;

    fn params(&self) -> Arc<dyn Params> {
        self.parameters.clone()
    }

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        Box::new(Retirement::run)
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Window> {
        self.executor = Some(executor);
        Some(Window::new(Arc::clone(&self.parameters), Arc::clone(&self.link)))
    }

    fn filter_state(state: &mut PluginState) {
        state::vet(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        if let Some(executor) = &self.executor {
            worker::retire(context.plugin_api(), executor);
        }
        self.prepare(config.sample_rate.into())
    }

    fn reset(&mut self) {
        self.starting = true;
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        // The standalone program activates at its command line's rate, whatever rate JACK runs at.
        let rate_hz = f64::from(context.transport().sample_rate);
        if rate_hz != self.engine.rate_hz() {
            self.prepare(rate_hz);
        }
        let position = song_position(context.transport());
        let notes = std::iter::from_fn(|| context.next_event()).filter_map(note_on);
        self.render(buffer.as_slice(), &position, notes);
        ProcessStatus::Tail(self.engine.tail_frames())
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
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        use Id::*;
        let pages: [(&str, &[Id]); 3] = [
            ("Filter", &[Cutoff, Resonance, Gain, Slope, Guard, Bypass, Mode, Mix]),
            (
                "LFO",
                &[LfoDepth, LfoRate, LfoSync, LfoDivision, LfoShape, LfoStereo, Cutoff, Resonance],
            ),
            (
                "Envelope",
                &[EnvDepth, EnvAttack, EnvRelease, KeyTrack, Mode, Mix, Cutoff, Resonance],
            ),
        ];
        context.add_section(Self::NAME, |section| {
            for (name, ids) in pages {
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
