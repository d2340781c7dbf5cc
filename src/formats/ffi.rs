//! What both formats pass across their C interfaces: text, arrays, answers and byte counts.

use std::ffi::{CStr, c_char};
use std::{io, slice};

/// Copies as many whole characters as fit before the terminating zero.
pub fn write_utf8(buffer: &mut [c_char], text: &str) {
    let Some(room) = buffer.len().checked_sub(1) else { return };
    let bytes = text[..text.floor_char_boundary(room)].bytes().chain([0]);
    buffer.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte as c_char);
}

pub fn utf8<const N: usize>(text: &str) -> [c_char; N] {
    let mut buffer = [0; N];
    write_utf8(&mut buffer, text);
    buffer
}

pub fn utf16<const N: usize>(text: &str) -> [u16; N] {
    let mut buffer = [0; N];
    buffer[..N - 1].iter_mut().zip(text.encode_utf16()).for_each(|(place, unit)| *place = unit);
    buffer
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
    fn a_short_buffer_gets_whole_characters_and_a_terminator() {
        assert_eq!(utf8::<4>("90°").map(|byte| byte.to_ne_bytes()[0]), *b"90\0\0");
        assert_eq!(utf16::<3>("90°"), [57, 48, 0]);
        write_utf8(&mut [], "no room");
    }
}
