//! The loudest value of the recent past, kept as the peak of each of a few equal spans.

const SPANS: usize = 24;
/// So many whole spans, and the one under way, count as recent.
const RECENT: usize = 5;

#[derive(Clone, Copy, Default)]
pub struct Peaks {
    /// The newest first.
    spans: [f64; SPANS],
    /// The peaks of the recent ones, and of the rest.
    recent: f64,
    earlier: f64,
    /// Of the span that is under way.
    current: f64,
    frames: usize,
}

impl Peaks {
    /// The frames in a span, if all together are to last at least this long.
    pub fn span_for(frames: f64) -> usize {
        (frames / SPANS as f64).ceil() as usize
    }

    pub fn all(&self) -> f64 {
        self.earlier.max(self.recent).max(self.current)
    }

    /// Without the recent spans, so that a hit which swells is not measured against itself.
    pub fn earlier(&self) -> f64 {
        self.earlier
    }

    /// The spans are counted from the end of a silence, so they do not depend on when it was reset.
    #[inline(always)]
    pub fn push(&mut self, value: f64, span_frames: usize) {
        self.current = self.current.max(value);
        self.frames += usize::from(self.all() > 0.0);
        if self.frames >= span_frames {
            self.spans.copy_within(..SPANS - 1, 1);
            self.spans[0] = std::mem::take(&mut self.current);
            let peak = |spans: &[f64]| spans.iter().fold(0.0, |peak, &it| it.max(peak));
            (self.recent, self.earlier) =
                (peak(&self.spans[..RECENT]), peak(&self.spans[RECENT..]));
            self.frames = 0;
        }
    }
}
