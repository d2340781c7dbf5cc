//! The host's component handler, which hears of the editor's gestures.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;

use vst3::ComPtr;
use vst3::Steinberg::Vst::{IComponentHandler, IComponentHandlerTrait};

use super::lock;
use crate::formats::edits::Edit;
use crate::params::Id;

#[derive(Default)]
pub struct Host {
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// Gestures that the handler has yet to hear of.
    edits: Mutex<Vec<(Id, Edit)>>,
    /// The parameters whose last change came to the controller, and so may be an `echo`.
    echoed: AtomicU64,
}

impl Host {
    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        let _old = std::mem::replace(&mut *lock(&self.handler), handler);
    }

    pub fn queue(&self, id: Id, edit: Edit) {
        self.forget_echoes(id.bit());
        lock(&self.edits).push((id, edit));
    }

    /// For the main thread. No lock is held while the host runs, since it may call back.
    pub fn deliver(&self) {
        let edits = std::mem::take(&mut *lock(&self.edits));
        let Some(handler) = lock(&self.handler).clone() else { return };
        for (id, edit) in edits {
            // SAFETY: we hold a reference to the handler.
            unsafe {
                match edit {
                    Edit::Begin => handler.beginEdit(id.number()),
                    Edit::Set(travel) => handler.performEdit(id.number(), travel.into()),
                    Edit::End => handler.endEdit(id.number()),
                }
            };
        }
    }

    #[inline]
    pub fn echoed(&self) -> u64 {
        self.echoed.load(SeqCst)
    }

    pub fn note_echo(&self, id: Id) {
        self.echoed.fetch_or(id.bit(), SeqCst);
    }

    pub fn forget_echoes(&self, parameters: u64) {
        self.echoed.fetch_and(!parameters, SeqCst);
    }
}
