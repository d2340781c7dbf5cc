//! One instance of the plugin, as both formats' threads share it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF64;
use try_lock::TryLock;

use super::gui::Gui;
use crate::analysis::link::Link;
use crate::dsp::layout::Layout;
use crate::dsp::tail;
use crate::editor::{Mailbox, Window};
use crate::params::state::{self, Purpose};
use crate::params::{Id, Parameters, PresetName, recall};
use crate::plugin::Butterknife;
use crate::presets::Preset;

/// The audio thread's part. `T` is what a format adds to it.
pub struct Audio<T> {
    pub plugin: Butterknife,
    /// How many channels go in and come out. `None` while the plugin is not active.
    pub widths: Option<[usize; 2]>,
    pub extra: T,
}

pub struct Instance<T> {
    pub parameters: Arc<Parameters>,
    pub mailbox: Arc<Mailbox>,
    link: Arc<Link>,
    /// Nobody waits for this. It is only ever found taken by a host that breaks its format's rules
    /// on threads, and that call then fails.
    audio: TryLock<Audio<T>>,
    key_octaves: AtomicF64,
    is_active: AtomicBool,
}

impl<T: Default> Instance<T> {
    pub fn new() -> Self {
        let plugin = Butterknife::default();
        let (parameters, link) = (Arc::clone(&plugin.parameters), Arc::clone(&plugin.link));
        Self {
            mailbox: Arc::default(),
            parameters,
            link,
            audio: TryLock::new(Audio { plugin, widths: None, extra: T::default() }),
            key_octaves: AtomicF64::new(0.0),
            is_active: AtomicBool::new(false),
        }
    }

    /// The editor's window, for the main thread to keep.
    pub fn gui(&self) -> Gui {
        let (parameters, link) = (Arc::clone(&self.parameters), Arc::clone(&self.link));
        Gui::new(Window::new(parameters, link, Arc::clone(&self.mailbox)))
    }

    #[inline]
    pub fn with_audio<R>(&self, work: impl FnOnce(&mut Audio<T>) -> R) -> Option<R> {
        let mut audio = self.audio.try_lock()?;
        let result = work(&mut audio);
        self.key_octaves.store(audio.plugin.engine.key_octaves(), Relaxed);
        Some(result)
    }

    /// Works on the audio thread's part from the main thread, which can afford to let a block in progress end.
    fn wait_for_audio<R>(&self, mut work: impl FnMut(&mut Audio<T>) -> R) -> Option<R> {
        (0..1000).find_map(|_| {
            self.with_audio(&mut work).or_else(|| {
                std::thread::sleep(std::time::Duration::from_millis(1));
                None
            })
        })
    }

    /// Starts afresh. Returns whether the filter can run at this rate.
    pub fn activate(&self, rate_hz: f64, input_width: usize, layout: &Layout) -> bool {
        let start = |audio: &mut Audio<T>| {
            let is_possible = audio.plugin.start(rate_hz, layout.clone());
            audio.widths = is_possible.then_some([input_width, layout.channels()]);
            audio.extra = T::default();
            is_possible
        };
        self.is_active.store(self.wait_for_audio(start).unwrap_or(false), Relaxed);
        self.is_active()
    }

    pub fn is_active(&self) -> bool {
        self.is_active.load(Relaxed)
    }

    pub fn deactivate(&self) {
        self.is_active.store(false, Relaxed);
        self.parameters.recording.set_rolling(false);
        self.wait_for_audio(|audio| audio.widths = None);
    }

    /// It takes the latest values, heard or not, so it is true before the first block too.
    pub fn tail_frames(&self) -> u32 {
        tail::frames(
            &self.parameters.settings(),
            self.key_octaves.load(Relaxed),
            self.link.rate_hz(),
        )
    }

    /// Returns whether it loaded.
    pub fn load(&self, json: &[u8], purpose: Purpose) -> bool {
        let loaded = state::load(&self.parameters, json, purpose);
        self.mailbox.repaint();
        loaded
    }

    /// Takes on a preset that the host has chosen.
    pub fn recall(&self, preset: &Preset, identity: PresetName) {
        let plain = |&(id, travel): &(Id, f32)| (id, self.parameters.get(id).plain_at(travel));
        recall(&self.parameters, identity, preset.travels.iter().map(plain), &preset.patch);
        self.mailbox.repaint();
    }

    pub fn text(&self, id: Id, travel: f32) -> String {
        let param = self.parameters.get(id);
        id.spec().kind.write(param.value_at(param.plain_at(travel)))
    }

    /// The travel that typed text stands for.
    pub fn parse(&self, id: Id, text: &str) -> Option<f32> {
        let kind = id.spec().kind;
        kind.read(text).ok().map(|value| kind.travel(value))
    }
}
