//! The last two seconds of a level, for a scrolling picture.

use std::collections::VecDeque;

const POINTS: usize = 120;
const STEP_S: f32 = 1.0 / 60.0;

pub struct Trail {
    /// The oldest first.
    pub levels: VecDeque<f32>,
    /// The time that has yet to be scrolled.
    owed_s: f32,
}

impl Default for Trail {
    fn default() -> Self {
        Self { levels: [0.0; POINTS].into(), owed_s: 0.0 }
    }
}

impl Trail {
    /// Returns whether anything shows.
    pub fn update(&mut self, level: f32, elapsed_s: f32) -> bool {
        self.owed_s += elapsed_s;
        while self.owed_s >= STEP_S {
            self.owed_s -= STEP_S;
            self.levels.pop_front();
            self.levels.push_back(level);
        }
        self.levels.iter().any(|&level| level > 0.0)
    }
}
