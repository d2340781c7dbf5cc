//! A state in memory.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Class;
use vst3::Steinberg::*;

pub struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Stream {
    pub fn new(bytes: &[u8]) -> Self {
        Self(RefCell::new(Cursor::new(bytes.to_vec())))
    }

    pub fn take(&self) -> Vec<u8> {
        self.0.take().into_inner()
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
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
