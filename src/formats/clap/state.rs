//! CLAP's state: the JSON, after its length as eight little-endian bytes.

use std::io::{Read, Write};

use clack_extensions::state::PluginStateImpl;
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};

use super::shared::{MainThread, require};
use crate::params::state;

impl PluginStateImpl for MainThread<'_> {
    fn save(&self, stream: &mut OutputStream) -> Result<(), PluginError> {
        let json = state::save(&self.instance.parameters);
        Ok(stream.write_all(&[&(json.len() as u64).to_le_bytes(), &json[..]].concat())?)
    }

    fn load(&self, stream: &mut InputStream) -> Result<(), PluginError> {
        let (mut length, mut json) = ([0; 8], Vec::new());
        stream.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length).min(state::MAX_BYTES as u64);
        stream.take(length).read_to_end(&mut json)?;
        require(self.instance.load(&json), "The state is damaged.")?;
        self.host.rescan_values(&self.handle);
        Ok(())
    }
}
