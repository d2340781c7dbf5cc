//! A host repeats its automation to the controller, for display, some time after the processor has
//! had it. Such an echo is stale, and must not drag the sound back to where it was.
//!
//! So while a parameter is being automated, what the controller is told of it waits. It is not
//! dropped: the host may have no other way of saying it.

/// Longer than any host works ahead of what is heard.
const HOLD_S: f64 = 0.5;

/// The parameters that have had automation points lately.
#[derive(Default)]
pub struct Automated {
    /// In this stretch of [`HOLD_S`], and in the one before.
    stretches: [u64; 2],
    frames_in_stretch: usize,
}

impl Automated {
    #[inline]
    pub fn lately(&self) -> u64 {
        self.stretches[0] | self.stretches[1]
    }

    #[inline]
    pub fn note(&mut self, parameters: u64) {
        self.stretches[0] |= parameters;
    }

    #[inline]
    pub fn advance(&mut self, frames: usize, rate_hz: f64) {
        self.frames_in_stretch += frames;
        if self.frames_in_stretch as f64 >= HOLD_S * rate_hz {
            *self = Self { stretches: [0, self.stretches[0]], frames_in_stretch: 0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn automation_is_remembered_for_half_a_second_to_a_second() {
        let mut automated = Automated::default();
        automated.note(0b100);
        let lately = [(); 4].map(|()| {
            automated.advance(250, 1000.0);
            automated.lately()
        });
        assert_eq!(lately, [0b100, 0b100, 0b100, 0]);
    }
}
