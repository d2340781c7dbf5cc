//! The Butterworth filter's order, and what that asks of each of its sections.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Sections at the steepest slope.
pub const MAX_SECTIONS: usize = 4;

/// One value for each section.
pub type PerSection<T = f64> = [T; MAX_SECTIONS];

/// The low-pass roll-off per octave. Each section adds 12 dB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    Db12 = 1,
    Db24 = 2,
    Db36 = 3,
    Db48 = 4,
}

impl Slope {
    pub fn sections(self) -> usize {
        self as usize
    }
}

/// Butterworth damping of each section: dᵢ = 2·sin((2i + 1)·π / 2n).
///
/// A section that the slope does not use is critically damped, so that it fades in without a peak.
pub fn butterworth_damping(slope: Slope) -> PerSection {
    // First read when an engine is built, so the audio thread never waits for it.
    static BY_SLOPE: LazyLock<PerSection<PerSection>> = LazyLock::new(|| {
        array::from_fn(|last| {
            let order = 2.0 * (last + 1) as f64;
            let damping = |i: usize| 2.0 * ((2 * i + 1) as f64 * PI / (2.0 * order)).sin();
            array::from_fn(|i| if i <= last { damping(i) } else { 2.0 })
        })
    });
    BY_SLOPE[slope.sections() - 1]
}

/// √a, where a is each section's part of the dry share: (1 − mix)^(2/n). Unlike the mix, it can
/// glide to zero without a jolt at the end.
pub fn root_floor(mix: f64, slope: Slope) -> f64 {
    (1.0 - mix).max(0.0).powf(0.5 / slope.sections() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damping_is_that_of_the_butterworth_polynomials() {
        let published: [(Slope, &[f64]); 4] = [
            (Slope::Db12, &[std::f64::consts::SQRT_2]),
            (Slope::Db24, &[0.765367, 1.847759]),
            (Slope::Db36, &[0.517638, std::f64::consts::SQRT_2, 1.931852]),
            (Slope::Db48, &[0.390181, 1.111140, 1.662939, 1.961571]),
        ];
        for (slope, expected) in published {
            for (found, expected) in butterworth_damping(slope).iter().zip(expected) {
                assert!((found - expected).abs() < 1e-6, "{slope:?}: {found}");
            }
        }
    }
}
