//! CLAP's state: the JSON, after its length as eight little-endian bytes.

use std::io::{self, Read, Write};

use clap_sys::ext::state::clap_plugin_state;
use clap_sys::stream::{clap_istream, clap_ostream};

use super::callbacks;
use crate::formats::ffi::moved;
use crate::params::state;

pub static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };

callbacks! {
    fn save(plugin, stream: *const clap_ostream) -> bool {
        let json = state::save(&plugin.instance.parameters);
        let bytes = [&(json.len() as u64).to_le_bytes(), &json[..]].concat();
        // SAFETY: the host's stream lives through the call.
        unsafe { stream.as_ref() }.is_some_and(|stream| Stream(stream).write_all(&bytes).is_ok())
    }

    fn load(plugin, stream: *const clap_istream) -> bool {
        // SAFETY: the host's stream lives through the call.
        let json = unsafe { stream.as_ref() }.and_then(|stream| unframed(Stream(stream)));
        let loaded = json.is_some_and(|json| plugin.instance.load(&json));
        if loaded {
            plugin.host.rescan_values();
        }
        loaded
    }
}

fn unframed(mut stream: impl Read) -> Option<Vec<u8>> {
    let mut length = [0; 8];
    stream.read_exact(&mut length).ok()?;
    let mut json = Vec::new();
    stream
        .take(u64::from_le_bytes(length).min(state::MAX_BYTES as u64))
        .read_to_end(&mut json)
        .ok()?;
    Some(json)
}

struct Stream<'a, T>(&'a T);

impl Read for Stream<'_, clap_istream> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (first, count) = (bytes.as_mut_ptr().cast(), bytes.len());
        // SAFETY: it is the stream's own function, and the buffer is as long as is claimed.
        moved(self.0.read.map(|read| unsafe { read(self.0, first, count as u64) }), count)
    }
}

impl Write for Stream<'_, clap_ostream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (first, count) = (bytes.as_ptr().cast(), bytes.len());
        // SAFETY: it is the stream's own function, and the buffer is as long as is claimed.
        moved(self.0.write.map(|write| unsafe { write(self.0, first, count as u64) }), count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
