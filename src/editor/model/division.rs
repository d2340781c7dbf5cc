//! A synced LFO's Division as routes leave it. They double or halve its speed whole times.

use crate::dsp::settings::{DIVISION_DOUBLINGS, Division};
use crate::params::choices::DIVISIONS;

/// The knob lists its lengths in the order that they have in a bar of so many beats.
const BAR_BEATS: f64 = 4.0;

/// A Division, with the whole doublings that routes have given its speed.
#[derive(Clone, Copy)]
pub struct Doubled {
    /// The index of the entry that the knob stands on.
    index: usize,
    doublings: f64,
}

impl Doubled {
    /// `way` is how far the routes have moved the target, as a share of its travel.
    pub fn new(index: f64, way: f64) -> Self {
        let [fewest, most] = DIVISIONS.pick(index).doublings();
        let doublings = (way * DIVISION_DOUBLINGS).round().max(fewest).min(most);
        Self { index: (index as usize).min(DIVISIONS.labels.len() - 1), doublings }
    }

    /// The travel of the knob's entry that is nearest in length.
    pub fn travel(self) -> f32 {
        let log2_beats = |index: usize| DIVISIONS.pick(index as f64).beats(BAR_BEATS).log2();
        let miss = |index| (log2_beats(index) - log2_beats(self.index) + self.doublings).abs();
        let last = DIVISIONS.labels.len() - 1;
        let nearest = (0..=last).min_by(|&a, &b| miss(a).total_cmp(&miss(b)));
        nearest.unwrap_or(self.index) as f32 / last as f32
    }

    /// Its length, such as "1/16 T". Bars stay bars, since half of one is a half note only in some metres.
    pub fn name(self) -> String {
        let speed = self.doublings.exp2();
        match DIVISIONS.pick(self.index as f64) {
            Division::Bars(bars) if bars > speed => format!("{} bars", bars / speed),
            Division::Bars(bars) if bars == speed => "1 bar".to_owned(),
            Division::Bars(bars) => format!("1/{} bar", speed / bars),
            Division::Notes(notes) => {
                let (plain, mark) = match DIVISIONS.labels[self.index].chars().last() {
                    Some('D') => (notes / 1.5, " D"),
                    Some('T') => (notes * 1.5, " T"),
                    _ => (notes, ""),
                };
                match (plain / speed).log2().round().exp2() {
                    whole @ 1.0.. => format!("{whole}/1{mark}"),
                    part => format!("1/{}{mark}", part.recip()),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn doubled(label: &str, doublings: f64) -> Doubled {
        let index = DIVISIONS.labels.iter().position(|&it| it == label).unwrap();
        Doubled::new(index as f64, doublings / DIVISION_DOUBLINGS)
    }

    #[test]
    fn a_division_that_is_not_moved_is_the_knobs_own() {
        for (index, label) in DIVISIONS.labels.into_iter().enumerate() {
            let found = doubled(label, 0.4);
            assert_eq!((found.name().as_str(), found.travel()), (label, index as f32 / 20.0));
        }
    }

    #[test]
    fn a_doubled_division_keeps_its_kind_and_stops_at_the_ends() {
        let cases = [
            ("1/4", 2.0, "1/16"),
            ("1/8 T", 0.6, "1/16 T"),
            ("1/2 D", -2.0, "2/1 D"),
            ("1/8 T", 9.0, "1/32 T"),
            ("1 bar", 2.0, "1/4 bar"),
            ("1 bar", -9.0, "8 bars"),
        ];
        for (label, doublings, expected) in cases {
            assert_eq!(doubled(label, doublings).name(), expected);
        }
        assert_eq!(doubled("1/4", 2.0).travel(), doubled("1/16", 0.0).travel());
    }
}
