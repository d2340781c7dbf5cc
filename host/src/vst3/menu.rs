//! A parameter's menu. It is never drawn: a test chooses from it afterwards.

use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use super::{check, string};
use crate::messages::Request;
use crate::services::Log;

pub struct Menu {
    pub param: ParamID,
    log: Arc<Log>,
    /// Each one's label and tag, and who is to hear of its choice.
    entries: Mutex<Vec<(String, int32, ComPtr<IContextMenuTarget>)>>,
}

impl Menu {
    pub fn new(param: ParamID, log: Arc<Log>) -> Self {
        Self { param, log, entries: Mutex::default() }
    }

    pub fn choose(&self, label: &str) -> Result<()> {
        let entries = self.entries.lock().map(|it| it.clone()).unwrap_or_default();
        let (_, tag, target) = entries.iter().find(|it| it.0 == label).context("no such entry")?;
        // SAFETY: we hold the object.
        check(unsafe { target.executeMenuItem(*tag) })
    }
}

impl Class for Menu {
    type Interfaces = (IContextMenu,);
}

impl IContextMenuTrait for Menu {
    unsafe fn getItemCount(&self) -> int32 {
        self.entries.lock().map_or(0, |entries| entries.len() as int32)
    }

    unsafe fn getItem(
        &self,
        _: int32,
        _: *mut IContextMenuItem,
        _: *mut *mut IContextMenuTarget,
    ) -> tresult {
        kNotImplemented
    }

    unsafe fn addItem(
        &self,
        item: *const IContextMenuItem,
        target: *mut IContextMenuTarget,
    ) -> tresult {
        // SAFETY: both are null or live through the call, and we take a reference of our own.
        let found = unsafe { item.as_ref().zip(ComRef::from_raw(target)) };
        if let Some(((item, target), mut entries)) = found.zip(self.entries.lock().ok()) {
            entries.push((string(&item.name), item.tag, target.to_com_ptr()));
        }
        kResultOk
    }

    unsafe fn removeItem(&self, _: *const IContextMenuItem, _: *mut IContextMenuTarget) -> tresult {
        kNotImplemented
    }

    unsafe fn popup(&self, x: UCoord, y: UCoord) -> tresult {
        self.log.note(Request::Menu(self.param, [x, y]));
        kResultOk
    }
}
