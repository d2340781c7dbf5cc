//! What passed while a host let the plugin sleep. Even an LFO at zero depth must stay in time, since
//! automation may raise the depth later.

/// The host's two clocks at one frame.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// Counts every frame, called or not. Some hosts have none.
    pub steady_frames: Option<i64>,
    /// The song's time, while it plays.
    pub song_frames: Option<f64>,
}

/// A song's time that comes from its beats, or from a fixed-point count, is this close.
const ROUNDING_FRAMES: f64 = 2.0;

impl Moment {
    pub fn after(self, frames: usize) -> Self {
        Self {
            steady_frames: self.steady_frames.map(|count| count.saturating_add(frames as i64)),
            song_frames: self.song_frames.map(|count| count + frames as f64),
        }
    }

    /// The frames from `self` to `now`, and whether the song simply played on through them. `None`
    /// if the host has left none out, as far as can be told.
    pub fn gap_until(self, now: Self) -> Option<(usize, bool)> {
        let song = self.song_frames.zip(now.song_frames).map(|(then, now)| now - then);
        let frames = match self.steady_frames.zip(now.steady_frames) {
            Some((then, now)) => now.saturating_sub(then) as f64,
            None => song.filter(|frames| frames.abs() > ROUNDING_FRAMES)?.round(),
        };
        let has_played_on = song.is_some_and(|song| (song - frames).abs() <= ROUNDING_FRAMES);
        (frames != 0.0)
            .then_some((frames.min(u32::MAX.into()) as usize, has_played_on && frames > 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_clock_measures_a_sleep_and_both_together_notice_a_jump() {
        let at = |steady_frames, song_frames| Moment { steady_frames, song_frames };
        let asleep = at(Some(100), Some(5000.0));
        assert_eq!(asleep.gap_until(at(Some(100), Some(0.0))), None);
        assert_eq!(asleep.gap_until(at(Some(400), Some(5300.4))), Some((300, true)));
        assert_eq!(asleep.gap_until(at(Some(400), Some(0.0))), Some((300, false)));
        assert_eq!(asleep.gap_until(at(Some(400), None)), Some((300, false)));
        assert_eq!(asleep.gap_until(at(None, Some(5300.4))), Some((300, true)));
        assert_eq!(asleep.gap_until(at(None, Some(0.0))), Some((0, false)));
        assert_eq!(asleep.gap_until(at(None, None)), None);
    }
}
