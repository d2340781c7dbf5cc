//! The host's component handler, which hears of all that the editor does.

use std::sync::Mutex;

use vst3::ComPtr;
use vst3::Steinberg::Vst::*;

use crate::editor::Notice;
use crate::formats::lock;
use crate::params::Edit;

#[derive(Default)]
pub struct Host {
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// What the handler has yet to hear of.
    notices: Mutex<Vec<Notice>>,
}

impl Host {
    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        let _old = std::mem::replace(&mut *lock(&self.handler), handler);
    }

    /// No lock is held while the host runs, since it may call back.
    fn handler(&self) -> Option<ComPtr<IComponentHandler>> {
        lock(&self.handler).clone()
    }

    pub fn queue(&self, notice: Notice) {
        lock(&self.notices).push(notice);
    }

    /// This and the next are for the main thread.
    pub fn deliver(&self) {
        let notices = std::mem::take(&mut *lock(&self.notices));
        let Some(handler) = self.handler() else { return };
        let second = handler.cast::<IComponentHandler2>();
        for notice in notices {
            // SAFETY: we hold a reference to the handler.
            unsafe {
                match (notice, &second) {
                    (Notice::Edit(id, Edit::Begin), _) => handler.beginEdit(id.number()),
                    (Notice::Edit(id, Edit::Set(travel)), _) => {
                        handler.performEdit(id.number(), travel.into())
                    }
                    (Notice::Edit(id, Edit::End), _) => handler.endEdit(id.number()),
                    (Notice::BeginGroup, Some(second)) => second.startGroupEdit(),
                    (Notice::EndGroup, Some(second)) => second.finishGroupEdit(),
                    (Notice::Modified, Some(second)) => second.setDirty(1),
                    (_, None) => continue,
                }
            };
        }
    }

    /// Tells the host to look again at what `flag` names.
    pub fn restart(&self, flag: RestartFlags) {
        // SAFETY: we hold a reference to the handler.
        self.handler().map(|handler| unsafe { handler.restartComponent(flag as i32) });
    }
}
