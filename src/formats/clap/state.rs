//! CLAP's state: the JSON, after its length as eight little-endian bytes.

use std::io::{Read, Write};

use clack_extensions::state::PluginStateImpl;
use clack_extensions::state_context::{PluginStateContextImpl, StateContextType};
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};

use super::shared::{MainThread, require};
use crate::params::state::{self, Purpose};

impl PluginStateImpl for MainThread<'_> {
    fn save(&self, stream: &mut OutputStream) -> Result<(), PluginError> {
        let json = state::save(&self.instance.parameters);
        Ok(stream.write_all(&[&(json.len() as u64).to_le_bytes(), &json[..]].concat())?)
    }

    fn load(&self, stream: &mut InputStream) -> Result<(), PluginError> {
        self.load_as(stream, Purpose::Project)
    }
}

impl PluginStateContextImpl for MainThread<'_> {
    /// A state saved for one purpose may be loaded for any other, so all are the same.
    fn save(&self, stream: &mut OutputStream, _: StateContextType) -> Result<(), PluginError> {
        PluginStateImpl::save(self, stream)
    }

    fn load(&self, stream: &mut InputStream, kind: StateContextType) -> Result<(), PluginError> {
        let is_preset = kind == StateContextType::ForPreset;
        self.load_as(stream, if is_preset { Purpose::Preset } else { Purpose::Project })
    }
}

impl MainThread<'_> {
    fn load_as(&self, stream: &mut InputStream, purpose: Purpose) -> Result<(), PluginError> {
        let (mut length, mut json) = ([0; 8], Vec::new());
        stream.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length).min(state::MAX_BYTES as u64);
        stream.take(length).read_to_end(&mut json)?;
        require(self.instance.load(&json, purpose), "The state is damaged.")?;
        self.host.rescan_values(&self.handle);
        // A host that has let the plugin sleep would not find out in time.
        if self.instance.is_active()
            && self.instance.parameters.latency_frames() != self.latency_frames.get()
        {
            self.host.handle.request_restart();
        }
        Ok(())
    }
}
