//! A run is the few frames that go through the stages together.

use super::curve::Curve;
use super::layout::ChannelPair;

/// What every stage is told of a run. It is passed by reference, since a copy of it just after it is
/// written stalls the processor.
pub struct Run<'a> {
    pub frames: usize,
    pub rate_hz: f64,
    pub pairs: &'a [ChannelPair],
    /// Whether every stage is to take a fixed time, whatever it does.
    pub is_aligned: bool,
    /// Whatever rings multiplies its state by this after each frame, which fades it out at the same
    /// pace at any cutoff. It is 1 unless a ring is being ended.
    pub leak: &'a Curve,
}
