//! Butterknife, called as nice-plug's wrappers call it.

use butterknife::Butterknife;
use butterknife_host::{Instance, Library};
use nice_plug::context::process::SendEventError;
use nice_plug::prelude::*;

use crate::timing::{Filter, RATE_HZ, sweep};

/// Parameter IDs and the text to type into each.
pub type Values = &'static [(&'static str, &'static str)];

/// A host that plays a song and sends no notes.
struct Song(Transport);

impl ProcessContext<Butterknife> for Song {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }
    fn transport(&self) -> &Transport {
        &self.0
    }
    fn next_event(&mut self) -> Option<NoteEvent<()>> {
        None
    }
    fn try_send_event(
        &mut self,
        event: NoteEvent<()>,
    ) -> Result<(), (NoteEvent<()>, SendEventError)> {
        Err((event, SendEventError::NoOutputBuffer))
    }
    fn execute_background(&self, _: <Butterknife as Plugin>::BackgroundTask) {}
    fn execute_gui(&self, _: <Butterknife as Plugin>::BackgroundTask) {}
    fn set_latency_samples(&self, _: u32) {}
    fn request_restart(&self) {}
    fn set_current_voice_capacity(&self, _: u32) {}
}

pub struct Ours {
    pub plugin: Butterknife,
    song: Song,
}

impl Ours {
    pub fn new(values: Values) -> Self {
        let transport = Transport {
            playing: true,
            tempo: Some(120.0),
            time_sig_numerator: Some(4),
            time_sig_denominator: Some(4),
            pos_beats: Some(0.0),
            bar_start_pos_beats: Some(0.0),
            ..Transport::new(RATE_HZ)
        };
        let ours = Self { plugin: Butterknife::default(), song: Song(transport) };
        for (key, text) in values {
            let param = ours.param(key);
            // SAFETY: the parameter lives in `ours`, and this is its host.
            unsafe {
                param
                    ._internal_set_normalized_value(param.string_to_normalized_value(text).unwrap())
            };
        }
        ours
    }

    fn param(&self, key: &str) -> ParamPtr {
        self.plugin.params().param_map().into_iter().find(|entry| entry.0 == key).unwrap().1
    }

    pub fn process(&mut self, buffer: &mut Buffer) {
        let mut no_ports = AuxiliaryBuffers { inputs: &mut [], outputs: &mut [] };
        self.plugin.process(buffer, &mut no_ports, &mut self.song);
        if let Some(beats) = &mut self.song.0.pos_beats {
            *beats += buffer.samples() as f64 * (2.0 / f64::from(RATE_HZ));
        }
    }

    pub fn contender(mut self) -> Filter {
        Box::new(move |buffer| self.process(buffer))
    }

    /// With a new cutoff for every block, so that it never stops gliding.
    pub fn sweeping(mut self) -> Filter {
        let (cutoff, mut travel) = (self.param("cutoff"), sweep());
        Box::new(move |buffer| {
            // SAFETY: the parameter lives in `self`, and this is its host.
            unsafe { cutoff._internal_set_normalized_value(travel()) };
            self.process(buffer);
        })
    }
}

pub fn library() -> Library {
    Library::linked(&butterknife::clap_entry).unwrap()
}

/// The whole way through the CLAP interface, the host's own copying included.
pub fn hosted(values: Values) -> Filter {
    let mut instance = Instance::new(&library()).unwrap();
    let mut events = instance.typed(0, values).unwrap();
    // The processor has to be dropped first.
    let mut running = (instance.activate(RATE_HZ.into(), 2).unwrap(), instance);
    Box::new(move |buffer| {
        let ((processor, _instance), frames) = (&mut running, buffer.samples());
        processor.process(buffer.as_slice(), 0..frames, &std::mem::take(&mut events)).unwrap();
    })
}
