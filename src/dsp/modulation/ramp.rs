//! A position that advances evenly with the frames.

/// start + step·frames. The frames are counted, not the steps summed: the rounding of a sum would
/// depend on the host's blocks, and a high Q makes even that much audible in a null test.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ramp {
    pub start: f64,
    pub step: f64,
    pub frames: i64,
}

impl Ramp {
    /// The position of the next frame.
    pub fn position(&self) -> f64 {
        self.start + self.step * self.frames as f64
    }

    pub fn jump(&mut self, position: f64) {
        (self.start, self.frames) = (position, 0);
    }

    pub fn set_step(&mut self, step: f64) {
        if step != self.step {
            self.jump(self.position());
            self.step = step;
        }
    }

    /// Takes a new step from so many frames ahead, where its position stays as it would have been.
    pub fn bend(&mut self, step: f64, frames_ahead: usize) {
        self.advance(frames_ahead);
        *self = Self { start: self.position(), step, frames: -(frames_ahead as i64) };
    }

    /// The same, so many times as far and as fast.
    pub fn times(self, factor: f64) -> Self {
        Self { start: factor * self.start, step: factor * self.step, ..self }
    }

    pub fn advance(&mut self, frames: usize) {
        self.frames += frames as i64;
    }
}
