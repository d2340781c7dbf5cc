//! How long the filter rings, for the host: it must not stop calling before then.

use std::f64::consts::TAU;

use super::design::{butterworth_damping, db_to_gain, legal_cutoff_hz};
use super::glide::{CONTROL_TIME_CONSTANT_S, TIME_CONSTANTS_TO_LAND};
use super::settings::Settings;

/// The tail ends here.
const INAUDIBLE_DBFS: f64 = -120.0;

/// A full-scale square wave's fundamental is 4/π, and the sections after the least damped one draw
/// its ringing out by up to 2.5 times.
const ALLOWANCE: f64 = 4.0;

/// The frames in which the loudest ringing that a full-scale input can leave falls to −120 dBFS, at
/// the slowest cutoff that modulation can reach from `key_octaves`, the tracked note.
pub fn frames(settings: &Settings, key_octaves: f64, rate_hz: f64) -> u32 {
    // The guard holds the first section near full scale, but lets the others regain their Q as
    // that one fades.
    let resonant_sections = settings.slope.sections() - usize::from(settings.guard);
    let loudest =
        ALLOWANCE * settings.q.powi(resonant_sections as i32) * db_to_gain(settings.gain_db);
    let nepers = (settings.mix * loudest / db_to_gain(INAUDIBLE_DBFS)).ln().max(0.0);

    let swing = settings.lfo.depth_octaves.abs();
    let envelope = settings.envelope.depth_octaves;
    // The least damped section loses at least r·sin(ω) / 2 nepers a frame, which is least at one
    // end of the reach.
    let r = butterworth_damping(settings.slope)[0] / settings.q;
    let [low, high] = [envelope.min(0.0) - swing, envelope.max(0.0) + swing].map(|reach| {
        let octaves = settings.key_track * key_octaves + reach;
        let cutoff_hz = legal_cutoff_hz(settings.cutoff_hz * octaves.exp2(), rate_hz);
        0.5 * r * (TAU * cutoff_hz / rate_hz).sin()
    });
    let glide_frames = TIME_CONSTANTS_TO_LAND * CONTROL_TIME_CONSTANT_S * rate_hz;
    // CLAP reads i32::MAX and above as an endless tail.
    (nepers / low.min(high) + glide_frames).min(f64::from(i32::MAX - 1)) as u32
}
