//! VST3's state: the JSON alone, in a stream that may say what it is for.

use std::io::{self, Read, Write};

use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use crate::formats::ffi::{from_utf16, moved};
use crate::params::state::{MAX_BYTES, Purpose};

pub struct Stream<'a>(pub ComRef<'a, IBStream>);

impl Stream<'_> {
    pub fn json(&mut self) -> Vec<u8> {
        let mut json = Vec::new();
        // Some streams report their end as a failure. A state cut short fails to parse.
        _ = self.take(MAX_BYTES as u64).read_to_end(&mut json);
        json
    }

    /// An ordinary preset has no type, and is known by its file. Having neither says nothing:
    /// a host may give every stream a list of attributes, and leave it empty.
    pub fn purpose(&self) -> Purpose {
        let is_preset_file = || {
            let path = self.attribute(PresetAttributes::kFilePathStringType);
            path.is_some_and(|path| path.to_lowercase().ends_with(".vstpreset"))
        };
        match self.attribute(PresetAttributes::kStateType).as_deref() {
            Some("Project") => Purpose::Project,
            Some("TrackPreset") => Purpose::Track,
            Some("Default") => Purpose::Default,
            None if !is_preset_file() => Purpose::Project,
            _ => Purpose::Preset,
        }
    }

    fn attribute(&self, key: FIDString) -> Option<String> {
        let (stream, mut text) = (self.0.cast::<IStreamAttributes>()?, [0; 1024]);
        // SAFETY: the list is null or lives as long as the stream, and the buffer's size is true.
        let result = unsafe {
            let list = ComRef::from_raw(stream.getAttributes())?;
            list.getString(key, text.as_mut_ptr(), size_of_val(&text) as uint32)
        };
        Some(from_utf16(&text)).filter(|text| result == kResultOk && !text.is_empty())
    }
}

impl Read for Stream<'_> {
    /// A stream may fail for having less than was asked, so the count alone is believed.
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut count = 0;
        // SAFETY: the stream is alive, and the buffer is as long as is claimed.
        unsafe { self.0.read(bytes.as_mut_ptr().cast(), bytes.len() as int32, &mut count) };
        moved(Some(count.into()), bytes.len())
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (first, mut count) = (bytes.as_ptr().cast_mut().cast(), bytes.len() as int32);
        // SAFETY: the stream is alive, and only reads the buffer, which is as long as is claimed.
        let result = unsafe { self.0.write(first, count, &mut count) };
        moved((result == kResultOk).then_some(count.into()), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
