//! The plugin: it joins the host's parameters, notes and transport to the engine.

mod block;
mod description;
mod event;
mod lifecycle;
mod standalone;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::analysis::link::Link;
use crate::dsp::Engine;
use crate::dsp::layout::{Buses, Layout};
use crate::editor::Window;
use crate::keyboard::Keyboard;
use crate::params::{Follower, Parameters, state};
pub use description::REMOTE_PAGES;
pub use event::Event;

/// The rate that is assumed until a host names one.
const DEFAULT_RATE_HZ: f64 = 48_000.0;

/// The Butterknife filter.
pub struct Butterknife {
    pub(crate) parameters: Arc<Parameters>,
    pub(crate) link: Arc<Link>,
    pub(crate) engine: Box<Engine>,
    follower: Follower,
    keyboard: Keyboard,
    /// Whether Latency was Aligned at activation. It is `None` in a format that lets that change at any time.
    pinned_alignment: Option<bool>,
    /// Whether the engine has yet to hear of the follower's settings.
    is_stale: bool,
    /// The tail as it was last computed. It is `None` after any change that could alter it.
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
            keyboard: Keyboard::default(),
            pinned_alignment: None,
            is_stale: false,
            tail_frames: None,
        }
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

/// The standalone program runs the plugin through this trait. A DAW comes in through `formats` instead,
/// which reads the host's own buffers and events, and calls the same `start`, `follow` and `render`.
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
        let layout = Layout::of_width(channels as usize);
        // JACK may run at another rate than this one, which `process` then has no way to make room for.
        self.engine.allocate(192_000.0, layout.pairs().len());
        self.start(config.sample_rate.into(), layout)
    }

    fn reset(&mut self) {
        self.forget();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        // The standalone program activates at its command line's rate, whatever rate JACK runs at.
        let rate_hz = f64::from(context.transport().sample_rate);
        let frames = buffer.samples();
        let bus = standalone::channels(buffer);
        if rate_hz != self.engine.rate_hz() || bus.len() != self.engine.layout().channels() {
            self.prepare(rate_hz, Layout::of_width(bus.len()));
        }
        self.follow();
        self.engine.locate(&standalone::song_position(context.transport()));
        let notes =
            std::iter::from_fn(|| context.next_event()).filter_map(standalone::keyboard_event);
        self.render(&Buses { frames, input: &bus, sidechain: &[], output: &bus }, notes);
        ProcessStatus::Tail(self.tail_frames())
    }
}
