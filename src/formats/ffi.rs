//! What passes across a C interface: text, arrays, answers and byte counts.

#![expect(unsafe_code, reason = "these are a host's pointers")]

use std::ffi::{CStr, c_char};
use std::{io, slice};

pub fn utf16<const N: usize>(text: &str) -> [u16; N] {
    let mut buffer = [0; N];
    buffer[..N - 1].iter_mut().zip(text.encode_utf16()).for_each(|(place, unit)| *place = unit);
    buffer
}

/// The text before the first zero.
pub fn from_utf16(units: &[u16]) -> String {
    String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default())
}

/// # Safety
/// `text` is null, or a C string that lives for `'a`.
pub unsafe fn c_str<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: it is not null, and the caller promises the rest.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// A host's array, which is empty if it is null.
///
/// # Safety
/// Unless it is null, `first` points to `count` values that live for `'a`.
#[inline]
pub unsafe fn array<'a, T>(first: *const T, count: usize) -> &'a [T] {
    // SAFETY: it is not null, and the caller promises the rest.
    if first.is_null() { &[] } else { unsafe { slice::from_raw_parts(first, count) } }
}

/// Gives the host an answer, if there is one and a place for it.
///
/// # Safety
/// `place` is null, or valid for a write.
pub unsafe fn answer<T>(place: *mut T, value: Option<T>) -> bool {
    // SAFETY: it is not null, and the caller promises the rest.
    value.filter(|_| !place.is_null()).map(|value| unsafe { place.write(value) }).is_some()
}

/// Checks a stream's word on how many of the `offered` bytes it has moved.
pub fn moved(count: Option<i64>, offered: usize) -> io::Result<usize> {
    let count = count.and_then(|count| usize::try_from(count).ok());
    count.filter(|&count| count <= offered).ok_or(io::ErrorKind::Other.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_buffer_gets_a_terminator() {
        assert_eq!(utf16::<3>("90°"), [57, 48, 0]);
    }
}
