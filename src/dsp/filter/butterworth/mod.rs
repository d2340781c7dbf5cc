//! The Butterworth filter.
//!
//! [`design`] gives each biquad its coefficients, from what [`tuning`] makes of the controls.
//! [`cascade`] puts them in series under the `guard`, and `kernels` compute the same thing faster.
//! [`analog`] runs a cascade at twice the rate, with the `warp` undone.

pub mod analog;
pub mod cascade;
pub mod design;
mod guard;
mod kernels;
pub mod tuning;
mod warp;
