//! How loudly and how long a circuit can ring.

use super::gate::{CALM_Q, SILENT_WITHIN_S};
use super::parameters::{EXACT_Q, SINGING_Q};
use super::solver::Equations;
use crate::filter::reach::Reach;

/// Saturation keeps a circuit's ringing under this amplitude, with an allowance of four times.
const PEAK: f64 = 64.0;

/// Once it is quiet, each Sallen-Key section raises the ringing of the one before.
pub fn loudest_ringing<E: Equations>(reach: &Reach) -> f64 {
    let later = if E::HAS_FOLLOWERS { 0 } else { reach.filter.slope.sections() - 1 };
    PEAK * reach.highest_q.powi(later as i32)
}

/// No circuit loses less than ω·min(0.1, 0.18 / Q) nepers a frame, until it nears self-oscillation.
pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    let [lowest, _] = reach.angles();
    let q = reach.highest_q;
    let natural = |q: f64| nepers / (lowest * (0.18 / q).min(0.1));
    match reach.has_guard {
        _ if q <= EXACT_Q => natural(q),
        true if q >= CALM_Q && !reach.is_q_routed => SILENT_WITHIN_S * reach.rate_hz,
        true => SILENT_WITHIN_S * reach.rate_hz + natural(CALM_Q),
        false if q >= SINGING_Q => f64::INFINITY,
        // Near self-oscillation the damping falls faster than 1 / Q.
        false => natural(q * (SINGING_Q - EXACT_Q) / (SINGING_Q - q)),
    }
}
