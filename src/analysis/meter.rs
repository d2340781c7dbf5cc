//! The ballistics of a peak meter.

use super::axis::FLOOR_DBFS;

const FALL_DB_PER_S: f32 = 36.0;
const HOLD_S: f32 = 1.5;

/// One channel.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    pub level_dbfs: f32,
    pub held_dbfs: f32,
    held_for_s: f32,
    /// Stays set until the user clears it.
    pub clipped: bool,
}

impl Default for Meter {
    fn default() -> Self {
        Self { level_dbfs: FLOOR_DBFS, held_dbfs: FLOOR_DBFS, held_for_s: 0.0, clipped: false }
    }
}

impl Meter {
    /// Takes in the peak of the last `elapsed_s`. Returns whether anything shows.
    pub fn update(&mut self, peak: f32, elapsed_s: f32) -> bool {
        // After a very loud peak the bar starts to fall from the top of its scale, not from the peak.
        let fallen = self.level_dbfs.min(6.0) - FALL_DB_PER_S * elapsed_s;
        self.level_dbfs = (20.0 * peak.log10()).max(fallen).max(FLOOR_DBFS);
        self.held_for_s += elapsed_s;
        if self.level_dbfs >= self.held_dbfs || self.held_for_s > HOLD_S {
            (self.held_dbfs, self.held_for_s) = (self.level_dbfs, 0.0);
        }
        self.clipped |= peak > 1.0;
        self.held_dbfs > FLOOR_DBFS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_falls_the_peak_holds_and_the_clip_light_latches() {
        let mut meter = Meter::default();
        meter.update(1.0, 0.0);
        assert!(!meter.clipped);
        meter.update(0.0, 1.0);
        assert_eq!((meter.level_dbfs, meter.held_dbfs), (-36.0, 0.0));
        meter.update(1.01, 0.0);
        assert!(!meter.update(0.0, 10.0) && meter.clipped);
    }
}
