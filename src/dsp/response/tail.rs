//! How long the whole path rings, for the host: it must not stop calling before then.

use crate::band;
use crate::blocks::{
    CONTROL_TIME_CONSTANT_S, DcBlocker, TIME_CONSTANTS_TO_SETTLE, note_time_constant_s,
};
use crate::damper::{PATIENCE_S, seconds_to_fade};
use crate::drive;
use crate::filter::{Description, FmDcBlocker, Model, Reach};
use crate::input::RINGING_FRAMES;
use crate::settings::{
    FilterSettings, MAX_DRIVE_DB, MAX_Q, Routing, Settings, Source, Target, db_to_gain,
};

/// The tail ends at this level.
const INAUDIBLE_DBFS: f64 = -120.0;

/// The nepers from full scale down to there.
const UNITY_NEPERS: f64 = -INAUDIBLE_DBFS / 20.0 * std::f64::consts::LN_10;

/// The damper never has to take more than this (556 dB). The bounds of two steep filters in series
/// multiply to more, but only by counting on a resonance that the damper's leak takes away.
const MOST_DAMPED_NEPERS: f64 = 64.0;

/// The resamplers ring at the Nyquist frequency for this long.
const RESAMPLING_FRAMES: f64 = 512.0;

/// The frames in which the loudest ringing that a full-scale input can leave falls to −120 dBFS, at
/// the slowest cutoff that modulation can reach from `key_octaves`, the tracked note.
/// It is `u32::MAX`, which both formats read as endless, for a circuit that sings unguarded.
pub fn frames(settings: &Settings, key_octaves: f64, rate_hz: f64) -> u32 {
    let path = Path::new(settings, key_octaves, rate_hz);
    let ringing = ringing_frames_of(&path);
    if ringing == f64::INFINITY {
        return u32::MAX;
    }
    let note_s =
        if settings.uses(Source::Key) { note_time_constant_s(settings.keys.glide_ms) } else { 0.0 };
    let smoothing = TIME_CONSTANTS_TO_SETTLE * CONTROL_TIME_CONSTANT_S.max(note_s) * rate_hz;
    let mut tail = ringing + smoothing;
    if settings.guard {
        // The damper ends a ring on time wherever the cutoff glides, so the two need not be added.
        tail = tail.min(path.damped_frames().max(ringing).max(smoothing));
    }
    // CLAP reads i32::MAX and above as an endless tail.
    tail.min(f64::from(i32::MAX - 1)) as u32
}

/// The tail without the time that the controls may take to arrive.
pub(crate) fn ringing_frames(settings: &Settings, key_octaves: f64, rate_hz: f64) -> f64 {
    ringing_frames_of(&Path::new(settings, key_octaves, rate_hz))
}

fn ringing_frames_of(path: &Path) -> f64 {
    let settings = path.settings;
    let rate_hz = path.first.reach.rate_hz;
    let filters = settings.filters_in_use();
    let nepers = path.nepers(1.0);
    // Gain cannot turn down the side of the crossover that goes around.
    let crossover_nepers = nepers.max(UNITY_NEPERS);
    let mut ringing = path.undamped_frames()
        + band::tail_frames(settings, path.key_octaves, crossover_nepers, rate_hz);
    if settings.guard {
        ringing = ringing.min(path.damped_frames());
    }
    let is_driven = path.is_driven;
    if settings.has_fm() {
        ringing = ringing.max(FmDcBlocker::tail_frames(nepers, rate_hz));
    }
    if is_driven {
        ringing = ringing.max(DcBlocker::tail_frames(DcBlocker::CORNER_HZ, nepers, rate_hz));
    }
    for Ringer { model, reach, .. } in [&path.first].into_iter().chain(&path.second) {
        ringing = model.dc_frames.map_or(ringing, |frames| ringing.max(frames(reach, nepers)));
    }
    if is_driven || filters.iter().any(FilterSettings::is_oversampled) {
        ringing += RESAMPLING_FRAMES * filters.len() as f64;
    }
    if settings.is_aligned {
        ringing += RINGING_FRAMES as f64;
    }
    ringing
}

/// Whether the filters could still be ringing when the damper's patience ends.
pub(crate) fn rings_long(settings: &Settings, key_octaves: f64, rate_hz: f64) -> bool {
    Path::new(settings, key_octaves, rate_hz).undamped_frames() > PATIENCE_S * rate_hz
}

/// One filter at the worst that modulation can make of it.
struct Ringer {
    model: &'static Description,
    reach: Reach,
    /// The amplitude of the loudest ringing that it can be left with.
    loudest: f64,
}

struct Path<'a> {
    settings: &'a Settings,
    first: Ringer,
    second: Option<Ringer>,
    is_driven: bool,
    /// The gain of Gain, over the level at which the tail ends.
    headroom: f64,
    /// What Drive raises a quiet signal by, at the most.
    drive_gain: f64,
    key_octaves: f64,
}

impl<'a> Path<'a> {
    fn new(settings: &'a Settings, key_octaves: f64, rate_hz: f64) -> Self {
        let ringer = |index: usize| {
            let model = Model::of(&settings.filters[index]).description();
            let reach = Reach::new(settings, index, key_octaves, rate_hz);
            Ringer { model, loudest: (model.loudest_ringing)(&reach), reach }
        };
        let drive_db = MAX_DRIVE_DB * settings.reach(Target::Drive)[1];
        Self {
            settings,
            first: ringer(0),
            second: settings.has_second().then(|| ringer(1)),
            is_driven: drive_db > 0.0,
            headroom: db_to_gain(settings.output.gain_db - INAUDIBLE_DBFS),
            drive_gain: drive::curve::makeup(drive::curve::curvature(drive_db)),
            key_octaves,
        }
    }

    /// How far a filter's output of the amplitude `loudest` must fall, to be inaudible after Gain. Mix
    /// and Volume do not count: a ring that they hide is still there when they are turned up.
    fn nepers(&self, loudest: f64) -> f64 {
        (loudest * self.headroom).ln().max(0.0)
    }

    /// How long the filters would ring if nothing faded them out.
    fn undamped_frames(&self) -> f64 {
        let ringing_of = |it: &Ringer, gain: f64| {
            (it.model.ringing_frames)(&it.reach, self.nepers(gain * self.drive_gain * it.loudest))
        };
        let Some(second) = &self.second else { return ringing_of(&self.first, 1.0) };
        if self.settings.pair.routing == Routing::Series {
            // The second rings on after the first, and may raise the end of that too.
            return ringing_of(&self.first, second.loudest.min(MAX_Q)) + ringing_of(second, 1.0);
        }
        let [_, level_db] = self.settings.values_on_key(Target::Level2, Some(self.key_octaves));
        ringing_of(&self.first, 2.0).max(ringing_of(second, 2.0 * db_to_gain(level_db)))
    }

    /// How long the damper takes to end the ringing of both filters and Drive, in either routing.
    fn damped_frames(&self) -> f64 {
        let second = self.second.as_ref().map_or(1.0, |second| MAX_Q * second.loudest);
        let nepers = self.nepers(self.drive_gain * self.first.loudest * second);
        self.first.reach.rate_hz * seconds_to_fade(nepers.min(MOST_DAMPED_NEPERS))
    }
}
