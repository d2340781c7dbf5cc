//! The filter proper.
//!
//! [`section`] is one biquad, and [`design`] gives it its coefficients. `cascade` puts them in
//! series under the `guard`, and `kernels` compute the same thing faster. `stage` runs the cascade
//! at the host's rate for Digital, and at twice that, with the `warp` undone, for Analog.

pub(super) mod cascade;
pub mod design;
mod guard;
mod kernels;
pub(super) mod number;
pub mod section;
pub(super) mod stage;
pub(super) mod tuning;
mod warp;
