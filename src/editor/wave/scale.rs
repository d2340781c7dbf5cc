//! What a wave's x and y stand for: a time in the cycle, and the value of something that it moves.

use crate::dsp::settings::{CUTOFF_OCTAVES, Settings, Source, Target};
use crate::editor::model::amount::value_text;
use crate::editor::model::division::Doubled;
use crate::editor::pair::Which;
use crate::params::choices::DIVISIONS;
use crate::params::{Id, Unit, text};

#[derive(Clone, Copy)]
pub struct Scale {
    /// `None` if the wave moves nothing.
    axis: Option<Axis>,
    /// A cycle's length, in beats under Sync, and otherwise in milliseconds.
    length: f64,
    /// The beats in a bar. It is `None` unless Sync is on.
    bar_beats: Option<f64>,
}

/// The knob that the heights are labelled for.
#[derive(Clone, Copy)]
struct Axis {
    target: Target,
    /// The knob's travel at a height of 0, and what a height of 1 adds to it.
    middle: f64,
    swing: f64,
    /// The knob's own travel.
    knob: f64,
    /// For a Division, whose travel counts from where it stands, the index of that entry.
    division: Option<f64>,
}

impl Axis {
    /// The cutoff of the filter that the panel shows if the LFO moves that, and otherwise its first target.
    fn of(settings: &Settings, lfo: usize, shown: Which) -> Option<Self> {
        let cutoff = Target::CUTOFFS[shown as usize];
        let axes = settings.active_routes().filter(|(it, _)| it.source == Source::LFOS[lfo]).map(
            |(it, amount)| {
                let (target, amount) = match it.target {
                    Target::CutoffShift => (cutoff, amount * shown.settings(settings).follow),
                    other => (other, amount),
                };
                let [scale, offset] = it.polarity.scale_and_offset();
                let knob = settings.travel(target);
                let moved_lfo = Target::DIVISIONS.iter().position(|&it| it == target);
                let division =
                    moved_lfo.and_then(|it| DIVISIONS.index_of(settings.lfos[it].division));
                Self {
                    target,
                    middle: knob + amount * offset,
                    swing: amount * scale,
                    knob,
                    division,
                }
            },
        );
        axes.min_by_key(|axis| (axis.swing == 0.0, axis.target != cutoff))
    }

    fn is_a_cutoff(self) -> bool {
        Target::CUTOFFS.contains(&self.target)
    }
}

impl Scale {
    pub fn new(settings: &Settings, lfo: usize, shown: Which, bar_beats: Option<f64>) -> Self {
        let own = &settings.lfos[lfo];
        let bar_beats = bar_beats.unwrap_or(4.0);
        Self {
            axis: Axis::of(settings, lfo, shown),
            length: if own.sync { own.division.beats(bar_beats) } else { 1000.0 / own.rate_hz },
            bar_beats: own.sync.then_some(bar_beats),
        }
    }

    /// The name of the knob that the heights are labelled for.
    pub fn target_name(self) -> Option<&'static str> {
        self.axis.map(|axis| Id::of_target(axis.target).spec().name)
    }

    /// The height of a semitone, unless the wave moves no cutoff, or is too shallow to span one.
    pub fn semitone(self) -> Option<f32> {
        let octaves = CUTOFF_OCTAVES * self.axis.filter(|axis| axis.is_a_cutoff())?.swing.abs();
        Some((1.0 / (12.0 * octaves)) as f32).filter(|&height| height <= 1.0)
    }

    /// Under Sync it is the bar, the beat and the sixteenth, counted from 1 as a DAW's ruler does.
    pub fn time(self, x: f32) -> String {
        let time = self.length * f64::from(x);
        let Some(bar_beats) = self.bar_beats else { return Unit::Milliseconds.write(time) };
        let beats = time + 1e-4;
        let bar = 1.0 + (beats / bar_beats).floor();
        let beat = 1.0 + (beats % bar_beats).floor();
        let sixteenths = 4.0 * (beats % bar_beats).fract();
        let sixteenth = 1.0 + sixteenths.floor();
        match (100.0 * sixteenths.fract()).round() {
            0.0 if beat == 1.0 && sixteenth == 1.0 => format!("{bar}"),
            0.0 if sixteenth == 1.0 => format!("{bar}.{beat}"),
            0.0 => format!("{bar}.{beat}.{sixteenth}"),
            percent => format!("{bar}.{beat}.{sixteenth} +{percent} %"),
        }
    }

    /// The target's value at a height, or else the height as a percentage.
    pub fn value(self, y: f32) -> String {
        let Some(axis) = self.axis else { return Unit::Percent.write(100.0 * f64::from(y)) };
        let travel = axis.middle + axis.swing * f64::from(y);
        match axis.division {
            Some(index) => Doubled::new(index, travel).name(),
            None => value_text(axis.target, travel),
        }
    }

    /// The value, and for a cutoff its distance from the one that is set.
    pub fn height(self, y: f32) -> String {
        let Some(axis) = self.axis.filter(|axis| axis.is_a_cutoff()) else { return self.value(y) };
        let way = axis.middle + axis.swing * f64::from(y) - axis.knob;
        format!("{}, {} st", self.value(y), text::signed(12.0 * CUTOFF_OCTAVES * way, 1))
    }
}

#[test]
fn synced_time_is_counted_in_bars_beats_and_sixteenths() {
    let scale = Scale { axis: None, length: 8.0, bar_beats: Some(4.0) };
    let times = [0.0, 0.125, 0.25, 0.28125, 0.5, 1.0].map(|x| scale.time(x));
    assert_eq!(times, ["1", "1.2", "1.3", "1.3.2", "2", "3"]);
}

#[test]
fn the_heights_of_a_wave_that_moves_a_division_are_its_doublings() {
    use crate::dsp::settings::{Connection, Route, Row};

    let mut settings = crate::params::default_settings();
    let connection = Some(Connection::new(Source::Lfo2, Target::LfoDivision));
    settings.routes[Row::FREE[0]] = Route { connection, amount: 2.0 / 9.0 };
    let scale = Scale::new(&settings, 1, Which::First, None);
    assert_eq!([-1.0, 0.0, 1.0].map(|y| scale.value(y)), ["1/1", "1/4", "1/16"]);
}
