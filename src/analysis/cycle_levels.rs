//! The input's level at each place in the LFO's cycle, as it was on the last pass.

const PLACES: usize = 192;

pub struct CycleLevels {
    /// Peaks, from the wave's start to its end.
    pub peaks: [f32; PLACES],
    last_place: usize,
    last_cycles: Option<f64>,
}

impl Default for CycleLevels {
    fn default() -> Self {
        Self { peaks: [0.0; _], last_place: 0, last_cycles: None }
    }
}

impl CycleLevels {
    /// The audio ends where the LFO is now, at `cycles`, and each frame has taken it a `step`.
    pub fn listen(&mut self, channels: &[Vec<f32>], cycles: Option<f64>, step: f64) {
        let Some(end) = cycles else { return *self = Self::default() };
        // Under Once it stands still between its cycles.
        if self.last_cycles.replace(end).is_none_or(|last| last == end) {
            return;
        }
        let frames = channels.first().map_or(0, Vec::len);
        let heard: Vec<_> = channels.iter().filter(|it| !it.is_empty()).collect();
        for frame in 0..frames {
            let phase = (end - step * (frames - frame) as f64).rem_euclid(1.0);
            let place = (phase * PLACES as f64) as usize % PLACES;
            if std::mem::replace(&mut self.last_place, place) != place {
                self.peaks[place] = 0.0;
            }
            let samples = heard.iter().filter_map(|channel| channel.get(frame));
            self.peaks[place] = samples.fold(self.peaks[place], |peak, x| peak.max(x.abs()));
        }
    }
}

#[test]
fn a_drum_is_drawn_where_it_falls_in_the_cycle() {
    let (mut levels, mut samples) = (CycleLevels::default(), vec![0.0; 1920]);
    samples[965] = 0.5;
    levels.listen(&[samples.clone()], Some(6.25), 1.0 / 1920.0);
    assert_eq!(levels.peaks, [0.0; PLACES], "it has not been seen to move");
    levels.listen(&[samples], Some(7.25), 1.0 / 1920.0);
    assert_eq!(levels.peaks.iter().position(|&peak| peak == 0.5), Some(PLACES * 3 / 4));
}
