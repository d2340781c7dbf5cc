//! The magnitude response, sampled for drawing.

use super::axis;
use crate::dsp::{Design, Transfer};

/// Points on each side of the cutoff, each half as far from it as the last. The nearest lies well
/// inside the narrowest peak, so a peak is drawn at its full height wherever it falls.
const PEAK_POINTS: i32 = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    /// On the frequency axis.
    pub position: f64,
    pub db: f64,
}

/// The response from left to right, in `columns` even steps and more around each cutoff. It ends at
/// the Nyquist frequency.
pub fn sample(transfer: &Transfer, columns: usize) -> Vec<CurvePoint> {
    let step = 1.0 / columns.max(1) as f64;
    let design = transfer.design();
    let cutoffs: Vec<f64> = design.peaks_hz().map(axis::position_of_hz).collect();
    let end = axis::position_of_hz(transfer.rate_hz / 2.0).min(1.0);
    let reach = 4.0 * step;
    let even = (0..columns)
        .map(|i| i as f64 * step)
        .filter(|x| cutoffs.iter().all(|cutoff| (x - cutoff).abs() > reach + step / 2.0));
    let near = (0..PEAK_POINTS)
        .map(|i| reach * 0.5f64.powi(i))
        .flat_map(|d| cutoffs.iter().flat_map(move |cutoff| [cutoff - d, cutoff + d]));
    let mut positions: Vec<f64> = even
        .chain(near)
        .chain(peaks_and_notches(&design, columns, end))
        .filter(|x| (0.0..end).contains(x))
        .chain(cutoffs.iter().copied().filter(|x| (0.0..=end).contains(x)))
        .chain([end])
        .collect();
    positions.sort_by(f64::total_cmp);
    let point = |position| CurvePoint { position, db: design.magnitude_db(axis::hz_at(position)) };
    positions.into_iter().map(point).collect()
}

/// For a phaser or a comb, the places of its peaks and notches up to `end`. Where they crowd, each column
/// gets one of each.
fn peaks_and_notches(design: &Design, columns: usize, end: f64) -> Vec<f64> {
    let mut found = Vec::new();
    let edge = |column: usize| (column as f64 / columns as f64).min(end - 1e-6);
    let half_turns = |position: f64| design.half_turns(axis::hz_at(position));
    for column in 0..columns {
        let [left, right] = [column, column + 1].map(edge);
        let Some((from, to)) = half_turns(left).zip(half_turns(right)) else { break };
        for whole in [from.floor() + 1.0, from.floor() + 2.0].into_iter().filter(|&it| it <= to) {
            // Across one column the phase is so nearly straight that a few steps along its slope will do.
            let step = |at: f64| {
                at + (whole - half_turns(at).unwrap_or(whole)) * (right - left) / (to - from)
            };
            found.push((0..4).fold(left, |at, _| step(at).clamp(left, right)));
        }
    }
    found
}

/// The first filter's delay from left to right, with each point on the decibel axis where
/// [`axis::db_of_delay`] puts it.
pub fn sample_delay(transfer: &Transfer, columns: usize) -> Vec<CurvePoint> {
    let design = transfer.design();
    let delayed = |CurvePoint { position, .. }| CurvePoint {
        position,
        db: axis::db_of_delay(design.group_delay_ms(axis::hz_at(position))),
    };
    sample(transfer, columns).into_iter().map(delayed).collect()
}

/// Whether two responses would be drawn apart.
pub fn differ(a: &Transfer, b: &Transfer) -> bool {
    let (a, b) = (a.design(), b.design());
    let db_apart = |hz| (a.magnitude_db(hz) - b.magnitude_db(hz)).abs();
    a.peaks_hz().zip(b.peaks_hz()).any(|(a, b)| (a / b - 1.0).abs() > 0.002 || db_apart(a) > 0.2)
}

/// Where the handle stands: the gain at the cutoff of the plain filter, Q^(n/2) / √2. Morph, Mix
/// and Compensation can all stop the real gain from rising with Q, and the handle would then stick.
pub fn resonance_db(q: f64, order: usize) -> f64 {
    20.0 * (order / 2) as f64 * q.log10() - 10.0 * 2f64.log10()
}
