//! A delay of a fixed number of frames.

#[derive(Clone, Copy)]
pub struct Delay<T, const FRAMES: usize> {
    line: [T; FRAMES],
    /// Of the oldest value.
    place: usize,
}

impl<T: Copy + Default, const FRAMES: usize> Default for Delay<T, FRAMES> {
    fn default() -> Self {
        Self::full_of(T::default())
    }
}

impl<T: Copy, const FRAMES: usize> Delay<T, FRAMES> {
    pub fn full_of(value: T) -> Self {
        Self { line: [value; _], place: 0 }
    }

    pub fn newest(&self) -> T {
        self.line[(self.place + FRAMES - 1) % FRAMES]
    }

    #[inline(always)]
    pub fn tick(&mut self, value: T) -> T {
        let oldest = std::mem::replace(&mut self.line[self.place], value);
        self.place = if self.place + 1 == FRAMES { 0 } else { self.place + 1 };
        oldest
    }
}
