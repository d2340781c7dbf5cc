//! The parameters: their table, their travel, their text, and how they are saved.

mod host_param;
pub mod presets;
mod read;
pub mod state;
mod table;
pub mod text;
mod travel;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nice_plug::prelude::{ParamPtr, Params};

use crate::dsp::settings::{EnvelopeSettings, LfoSettings, Settings};
use host_param::HostParam;
use state::View;
pub use table::Id;

/// The live values of one plugin instance.
pub struct Parameters {
    /// In the order of [`Id::ALL`]. Boxed, because the wrappers keep pointers to them.
    params: Box<[HostParam]>,
    changed: Arc<AtomicBool>,
    loaded: AtomicBool,
    /// Never touched by the audio thread.
    view: Mutex<View>,
}

impl Default for Parameters {
    fn default() -> Self {
        let changed = Arc::new(AtomicBool::new(false));
        Self {
            params: Id::ALL.iter().map(|&id| HostParam::new(id, &changed)).collect(),
            changed,
            loaded: AtomicBool::new(false),
            view: Mutex::default(),
        }
    }
}

impl Parameters {
    pub fn get(&self, id: Id) -> &HostParam {
        &self.params[id as usize]
    }

    /// What the values ask of the filter, the host's modulation included.
    pub fn settings(&self) -> Settings {
        settings_from(|id| self.get(id).value())
    }

    /// Whether any value has changed since the last call.
    pub fn take_changed(&self) -> bool {
        take(&self.changed)
    }

    /// Whether a saved state has been loaded since the last call.
    pub fn take_loaded(&self) -> bool {
        take(&self.loaded)
    }

    pub fn view(&self) -> MutexGuard<'_, View> {
        self.view.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The settings for each parameter's number, or index of a choice.
pub fn settings_from(number: impl Fn(Id) -> f64) -> Settings {
    let switch = |id: Id| number(id) != 0.0;
    Settings {
        cutoff_hz: number(Id::Cutoff),
        q: number(Id::Resonance),
        gain_db: number(Id::Gain),
        slope: table::SLOPES.pick(number(Id::Slope)),
        mode: table::MODES.pick(number(Id::Mode)),
        mix: number(Id::Mix) / 100.0,
        guard: switch(Id::Guard),
        bypass: switch(Id::Bypass),
        lfo: LfoSettings {
            depth_octaves: number(Id::LfoDepth),
            rate_hz: number(Id::LfoRate),
            sync: switch(Id::LfoSync),
            division: table::DIVISIONS.pick(number(Id::LfoDivision)),
            shape: table::SHAPES.pick(number(Id::LfoShape)),
            stereo_degrees: number(Id::LfoStereo),
        },
        envelope: EnvelopeSettings {
            depth_octaves: number(Id::EnvDepth),
            attack_ms: number(Id::EnvAttack),
            release_ms: number(Id::EnvRelease),
        },
        key_track: number(Id::KeyTrack) / 100.0,
    }
}

/// Clears a flag. It is nearly always clear already, and a load costs far less than a swap.
fn take(flag: &AtomicBool) -> bool {
    flag.load(Ordering::Relaxed) && flag.swap(false, Ordering::Acquire)
}

// SAFETY: the pointers lead into `self.params`, a box that is never replaced, so they are valid
// for as long as `self` lives.
unsafe impl Params for Parameters {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |&id: &Id| (id.spec().key.to_owned(), self.get(id).pointer(), String::new());
        Id::ALL.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        state::write_fields(&self.view())
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        if let Some(view) = state::read_fields(fields) {
            *self.view() = view;
            self.loaded.store(true, Ordering::Release);
        }
    }
}
