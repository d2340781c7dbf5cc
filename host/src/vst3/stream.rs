//! A state in memory.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::pointer;

pub struct Stream(RefCell<Cursor<Vec<u8>>>, ComWrapper<Attributes>);

/// One key and its text. It is empty if the host says nothing of the state.
struct Attributes(FIDString, &'static str);

impl Stream {
    pub fn new(bytes: &[u8]) -> Self {
        Self::with_attribute(bytes, PresetAttributes::kStateType, "")
    }

    pub fn with_attribute(bytes: &[u8], key: FIDString, text: &'static str) -> Self {
        Self(RefCell::new(Cursor::new(bytes.to_vec())), ComWrapper::new(Attributes(key, text)))
    }

    pub fn take(&self) -> Vec<u8> {
        self.0.take().into_inner()
    }
}

impl Class for Stream {
    type Interfaces = (IBStream, IStreamAttributes);
}

impl IStreamAttributesTrait for Stream {
    unsafe fn getFileName(&self, _: *mut String128) -> tresult {
        kNotImplemented
    }

    unsafe fn getAttributes(&self) -> *mut IAttributeList {
        pointer(&self.1)
    }
}

impl Class for Attributes {
    type Interfaces = (IAttributeList,);
}

/// Defines methods that this list has no answer to.
macro_rules! unanswered {
    ($($name:ident($($kind:ty),*)),*) => {
        $(unsafe fn $name(&self, _: FIDString, $(_: $kind),*) -> tresult {
            kResultFalse
        })*
    };
}

impl IAttributeListTrait for Attributes {
    unsafe fn getString(&self, key: FIDString, text: *mut TChar, bytes: uint32) -> tresult {
        let units: Vec<TChar> = self.1.encode_utf16().chain([0]).collect();
        // SAFETY: both keys are C strings, and the plugin's buffer is as long as it says.
        unsafe {
            let is_known = CStr::from_ptr(key) == CStr::from_ptr(self.0);
            if !is_known || self.1.is_empty() || size_of_val(&units[..]) > bytes as usize {
                return kResultFalse;
            }
            text.copy_from(units.as_ptr(), units.len());
        }
        kResultOk
    }

    unanswered!(
        setInt(int64),
        getInt(*mut int64),
        setFloat(f64),
        getFloat(*mut f64),
        setString(*const TChar),
        setBinary(*const c_void, uint32),
        getBinary(*mut *const c_void, *mut uint32)
    );
}

/// # Safety
/// `place` is null, or valid for a write.
unsafe fn report<T, R: TryFrom<T>>(place: *mut R, result: std::io::Result<T>) -> tresult {
    let Some(value) = result.ok().and_then(|it| R::try_from(it).ok()) else { return kResultFalse };
    if !place.is_null() {
        // SAFETY: the caller promises the place.
        unsafe { place.write(value) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, bytes: *mut c_void, count: int32, done: *mut int32) -> tresult {
        let mut buffer = vec![0; count as usize];
        let result = self.0.borrow_mut().read(&mut buffer);
        // SAFETY: the plugin's buffer is as long as it says.
        unsafe {
            bytes.cast::<u8>().copy_from(buffer.as_ptr(), *result.as_ref().unwrap_or(&0));
            report(done, result)
        }
    }

    unsafe fn write(&self, bytes: *mut c_void, count: int32, done: *mut int32) -> tresult {
        // SAFETY: the plugin's buffer is as long as it says.
        unsafe {
            report(
                done,
                self.0.borrow_mut().write(slice::from_raw_parts(bytes.cast(), count as usize)),
            )
        }
    }

    unsafe fn seek(&self, offset: int64, mode: int32, position: *mut int64) -> tresult {
        let from = match mode {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        // SAFETY: the plugin gives a place, or null.
        unsafe { report(position, self.0.borrow_mut().seek(from)) }
    }

    unsafe fn tell(&self, position: *mut int64) -> tresult {
        // SAFETY: the plugin gives a place, or null.
        unsafe { report(position, self.0.borrow_mut().stream_position()) }
    }
}
