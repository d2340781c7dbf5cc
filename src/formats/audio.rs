//! From a host's pointers to the channels that the engine takes.

#![expect(unsafe_code, reason = "these are a host's pointers")]

use std::cell::Cell;

use arrayvec::ArrayVec;

use super::ffi::array;
use crate::dsp::MAX_CHANNELS;
use crate::dsp::layout::Channel;

pub type Bus<'a> = ArrayVec<Channel<'a>, MAX_CHANNELS>;

/// A bus as both formats give it: an array of channels, and its length.
pub type RawBus = (*mut *mut f32, usize);

/// Fills `bus` with up to `width` channels. A null one is empty.
///
/// # Safety
/// The array is null or as long as it says. Each of its channels is null, or has `frames` samples
/// that no other thread touches during `'a`.
#[inline]
pub unsafe fn collect<'a>(bus: &mut Bus<'a>, raw: Option<RawBus>, width: usize, frames: usize) {
    let Some((channels, count)) = raw else { return };
    // SAFETY: the caller promises the array.
    for &samples in unsafe { array(channels, count.min(width).min(MAX_CHANNELS)) } {
        // SAFETY: the caller promises the samples. A cell is laid out as its content is, and cells
        // may overlap.
        bus.push(unsafe { array(samples.cast::<Cell<f32>>(), frames) });
    }
}

/// Gives a mono input to both sides of a stereo output.
#[inline]
pub fn widen(input: &mut Bus, [input_width, output_width]: [usize; 2]) {
    if let [mono] = input[..]
        && input_width < output_width
    {
        input.push(mono);
    }
}

#[cfg(test)]
mod tests {
    use std::ptr::null_mut;

    use super::*;

    #[test]
    fn null_and_surplus_channels_are_left_out() {
        let mut samples = [0.5; 4];
        let mut channels = [null_mut(), samples.as_mut_ptr(), samples.as_mut_ptr()];
        let lengths = |raw| {
            let mut bus = Bus::new();
            // SAFETY: the arrays above are as long as is claimed.
            unsafe { collect(&mut bus, raw, 2, 4) };
            bus.iter().map(|channel| channel.len()).collect::<Vec<_>>()
        };
        assert_eq!(lengths(Some((channels.as_mut_ptr(), 3))), [0, 4]);
        assert_eq!([lengths(Some((null_mut(), 2))), lengths(None)], [[0; 0]; 2]);
    }

    #[test]
    fn only_a_mono_layout_is_widened() {
        for (widths, expected) in [([1, 2], 2), ([2, 2], 1), ([1, 1], 1)] {
            let mut input = Bus::from_iter([&[][..]]);
            widen(&mut input, widths);
            assert_eq!(input.len(), expected);
        }
    }
}
