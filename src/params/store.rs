//! The live values of one instance, which the host, the editor and the audio thread share.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU32, fence};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use atomic_float::AtomicF32;
use enumset::EnumSet;
use nice_plug::prelude::{ParamPtr, Params};

use super::arbiter::Arbiter;
use super::atomic_set::AtomicIdSet;
use super::history::History;
use super::host_param::HostParam;
use super::id::settings_from;
use super::patch::Patch;
use super::recording::Recording;
use super::shared_patch::SharedPatch;
use super::table::Id;
use super::view::View;
use crate::dsp::settings::{Connections, Settings};
use crate::locks::lock;

/// Every change lands here at once, whoever makes it, and the audio thread follows. So no edit
/// waits for a host to process, or to send it back.
pub struct Parameters {
    /// The parameters, in the order of [`Id::ALL`]. Boxed, because nice-plug keeps pointers to them.
    params: Box<[HostParam]>,
    /// What a CLAP host adds to each travel. nice-plug never hears of it: its parameters drop a
    /// new value whenever the modulated one stays the same.
    modulation: [AtomicF32; Id::ALL.len()],
    /// The parameters that the audio thread has yet to follow.
    changed: Arc<AtomicIdSet>,
    has_new_patch: AtomicBool,
    /// How many calls of [`Self::together`] have begun, and how many have ended.
    batches: [AtomicU32; 2],
    patch: SharedPatch,
    pub arbiter: Arbiter,
    pub recording: Recording,
    /// The view and the history are never touched by the audio thread, and never held while the host is called.
    view: Mutex<View>,
    history: Mutex<History>,
}

impl Default for Parameters {
    fn default() -> Self {
        let changed = Arc::default();
        Self {
            params: Id::ALL.iter().map(|&id| HostParam::new(id, &changed)).collect(),
            modulation: std::array::from_fn(|_| AtomicF32::new(0.0)),
            changed,
            has_new_patch: false.into(),
            batches: Default::default(),
            patch: SharedPatch::default(),
            arbiter: Arbiter::default(),
            recording: Recording::default(),
            history: Mutex::default(),
            view: Mutex::default(),
        }
    }
}

impl Parameters {
    pub fn get(&self, id: Id) -> &HostParam {
        &self.params[id as usize]
    }

    /// Moves a control, without telling the host. What is not a number is ignored.
    pub fn set_travel(&self, id: Id, travel: f32) {
        if travel.is_finite() {
            self.get(id).store(self.get(id).plain_at(travel));
        }
    }

    pub fn patch(&self) -> Patch {
        self.patch.get()
    }

    pub fn connections(&self) -> Connections {
        self.patch.connections()
    }

    /// Returns the patch that it replaces. It is not for the audio thread.
    pub fn replace_patch(&self, patch: &Patch) -> Patch {
        self.together(|| {
            let old = self.patch.replace(patch);
            self.has_new_patch.store(true, Release);
            old
        })
    }

    pub fn modulation(&self, id: Id) -> f32 {
        self.modulation[id as usize].load(Relaxed)
    }

    pub(super) fn set_modulation(&self, id: Id, travel: f32) {
        self.modulation[id as usize].store(travel, Relaxed);
    }

    /// The number, or the index of the choice, that is heard for `plain` under the host's modulation.
    pub(super) fn modulated(&self, id: Id, plain: f32) -> f64 {
        let (param, offset) = (self.get(id), self.modulation(id));
        if offset == 0.0 {
            return param.value_at(plain);
        }
        param.value_at(param.plain_at(param.travel_at(plain) + offset))
    }

    /// A number in its unit or the index of a choice, the host's modulation included.
    pub fn value(&self, id: Id) -> f64 {
        self.modulated(id, self.get(id).plain())
    }

    /// What the values ask of the filter, the host's modulation included.
    pub fn settings(&self) -> Settings {
        self.settings_with(|id| self.value(id))
    }

    /// The settings for each parameter's number or index of a choice, with the routes as they are.
    /// A muted route has no amount in them.
    pub fn settings_with(&self, value: impl Fn(Id) -> f64) -> Settings {
        let silenced = self.silenced();
        let mut settings = settings_from(|id| if silenced.contains(id) { 0.0 } else { value(id) });
        settings.connect(&self.connections());
        settings
    }

    /// The amounts that muting takes for zero.
    pub(super) fn silenced(&self) -> EnumSet<Id> {
        self.patch.muted().silenced(&self.connections())
    }

    pub fn latency_frames(&self) -> u32 {
        Settings { is_aligned: self.get(Id::Latency).plain() != 0.0, ..Settings::unset() }
            .latency_frames()
    }

    /// Makes a batch of changes, which is heard and saved whole or not at all. Half of a preset could
    /// be its Guard off with the last one's Q 1000.
    pub fn together<R>(&self, change: impl FnOnce() -> R) -> R {
        self.batches[0].fetch_add(1, SeqCst);
        fence(Release);
        let result = change();
        self.batches[1].fetch_add(1, SeqCst);
        result
    }

    /// Returns what `read` finds while no batch of changes is under way, and calls it again if one has
    /// got in between. It waits, so it is neither for the audio thread nor for the inside of a batch.
    pub fn between_batches<R>(&self, read: impl Fn() -> R) -> R {
        // A batch takes microseconds. One whose thread has died must not keep a project from being saved.
        const TRIES: usize = 2000;

        for _ in 0..TRIES {
            let ended = self.batches[1].load(SeqCst);
            let found = (self.batches[0].load(SeqCst) == ended).then(&read);
            fence(Acquire);
            match found {
                Some(found) if self.batches[0].load(SeqCst) == ended => return found,
                _ => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        read()
    }

    /// Whether the audio thread has anything to follow. Nearly always it has not, and a load costs far less than a swap.
    #[inline]
    pub(super) fn has_changes(&self) -> bool {
        !self.changed.load(Relaxed).is_empty() || self.has_new_patch.load(Relaxed)
    }

    /// Hands `read` the parameters that have changed, and returns the patch too if that has. If a batch
    /// is under way it returns `None`, and the changes keep.
    pub(super) fn take_changes<R>(
        &self,
        read: impl FnOnce(EnumSet<Id>) -> R,
    ) -> Option<(R, Option<Patch>)> {
        let ended = self.batches[1].load(SeqCst);
        let changed = self.changed.take(AcqRel);
        let has_new_patch = self.has_new_patch.swap(false, AcqRel);
        let values = (read(changed), has_new_patch.then(|| self.patch.glimpse()).flatten());
        fence(Acquire);
        if self.batches[0].load(SeqCst) != ended {
            self.changed.insert(changed, Release);
            self.has_new_patch.fetch_or(has_new_patch, Release);
            return None;
        }
        Some(values)
    }

    pub fn history(&self) -> MutexGuard<'_, History> {
        lock(&self.history)
    }

    pub fn view(&self) -> MutexGuard<'_, View> {
        lock(&self.view)
    }
}

// SAFETY: the pointers lead into `self.params`, a box that is never replaced, so they are valid
// for as long as `self` lives.
#[expect(unsafe_code, reason = "nice-plug hands these pointers to its host")]
unsafe impl Params for Parameters {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |&id: &Id| (id.spec().key.to_owned(), self.get(id).pointer(), String::new());
        Id::ALL.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.view().to_fields(&self.patch())
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        if !fields.is_empty() {
            *self.view() = View::from_fields(fields);
            self.replace_patch(&Patch::from_fields(fields).0);
            self.history().clear();
            self.changed.store(EnumSet::all(), Release);
        }
    }
}

#[test]
fn a_reading_that_a_batch_interrupts_is_made_again() {
    let parameters = Parameters::default();
    let found = parameters.between_batches(|| {
        let mix = parameters.get(Id::Mix).travel();
        if mix != 0.5 {
            parameters.together(|| [Id::Mix, Id::Pan].map(|id| parameters.set_travel(id, 0.5)));
        }
        [mix, parameters.get(Id::Pan).travel()]
    });
    assert_eq!(found, [0.5; 2]);
}
