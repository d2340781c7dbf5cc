//! A cascade, with the bell that Balance puts in front of it.
//!
//! Q multiplies every section's peak, so a resonant sweep gains a great deal of loudness. Balance leaves
//! the cascade at Q 1 instead, and adds one bell that narrows as it grows. The power that the bell adds
//! to noise levels off, and the filter stays linear.

use fearless_simd::Level;

use super::cascade::{Cascade, Samples, Scratch};
use crate::blocks::Run;
use crate::filter::tuning::Tuning;
use crate::settings::PerSection;

/// How far the guard has taken each section from the set Q (0) to Q 1 (1).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Relief {
    pub sections: PerSection,
    pub bell: f64,
}

#[derive(Default)]
pub struct BalancedCascade {
    pub cascade: Cascade,
    pub bell: Cascade,
}

impl BalancedCascade {
    pub fn reset(&mut self) {
        self.cascade.reset();
        self.bell.reset();
    }

    pub fn is_silent(&self, run: &Run) -> bool {
        self.cascade.is_silent(run) && self.bell.is_silent(run)
    }

    pub fn relief(&self) -> Relief {
        Relief { sections: self.cascade.relief(), bell: self.bell.relief()[0] }
    }

    pub fn process(
        &mut self,
        level: Level,
        tuning: &Tuning,
        samples: Samples,
        Scratch { between, batch }: &mut Scratch,
    ) {
        let Some(bell) = tuning.bell() else {
            self.bell.reset();
            return self.cascade.process(level, tuning, samples, batch);
        };
        self.bell.process(level, &bell, Samples { output: between, ..samples }, batch);
        self.cascade.process(level, tuning, Samples { input: between, ..samples }, batch);
    }
}
