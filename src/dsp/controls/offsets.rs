//! From the modulation to the filters.

use crate::blocks::Curve;

/// What modulation adds to the cutoff over a run.
#[derive(Default)]
pub struct Offsets {
    /// Left and right. The right one is valid only if they are split.
    pub octaves: [Curve; 2],
    pub is_split: bool,
}

impl Offsets {
    /// Any side but the right has the left's.
    pub fn side(&self, side: usize) -> &Curve {
        &self.octaves[usize::from(self.is_split && side == 1)]
    }

    pub fn hold(&mut self, octaves: f64) {
        self.octaves[0].hold(octaves);
        self.is_split = false;
    }
}
