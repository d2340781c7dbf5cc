//! What a kernel is given.

use std::ops::Range;

use crate::blocks::{Memory, Track};
use crate::controls::PerSection;
use crate::filter::butterworth::tuning::Tuning;

/// The state of one pair of channels.
pub type Chain = PerSection<Memory>;

/// A span of one pair's samples, and all that is needed to filter it.
pub struct Trial<'a> {
    pub tuning: &'a Tuning<'a>,
    /// The side that each channel takes its coefficients from.
    pub sides: [usize; 2],
    pub chain: &'a mut Chain,
    pub input: &'a Track,
    pub output: &'a mut Track,
    pub span: Range<usize>,
}
