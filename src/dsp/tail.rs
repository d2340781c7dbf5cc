//! How long the filter rings, for the host: it must not stop calling before then.

use std::f64::consts::TAU;

use super::design::{butterworth_damping, legal_cutoff_hz};
use super::glide::{CONTROL_TIME_CONSTANT_S, TIME_CONSTANTS_TO_LAND};
use super::settings::Settings;

/// The decay to allow for, 556 dB: from full scale to exact zeros, or from the loudest unguarded
/// ringing to far below any noise floor.
const DECAY_NEPERS: f64 = 64.0;

/// How far the MIDI notes reach from the centre note, down and up.
const KEYBOARD_OCTAVES: [f64; 2] = [-5.0, 67.0 / 12.0];

/// The tail at the slowest cutoff that modulation can reach.
pub fn frames(settings: &Settings, rate_hz: f64) -> u32 {
    let swing = settings.lfo.depth_octaves.abs();
    let envelope = settings.envelope.depth_octaves;
    let reach = [
        KEYBOARD_OCTAVES[0] * settings.key_track - swing + envelope.min(0.0),
        KEYBOARD_OCTAVES[1] * settings.key_track + swing + envelope.max(0.0),
    ];
    // The least damped section loses at least r·sin(ω) / 2 nepers a frame, which is least at one
    // end of the reach.
    let r = butterworth_damping(settings.slope)[0] / settings.q;
    let [low, high] = reach.map(|octaves| {
        let cutoff_hz = legal_cutoff_hz(settings.cutoff_hz * octaves.exp2(), rate_hz);
        0.5 * r * (TAU * cutoff_hz / rate_hz).sin()
    });
    let glide_frames = TIME_CONSTANTS_TO_LAND * CONTROL_TIME_CONSTANT_S * rate_hz;
    // CLAP reads i32::MAX and above as an endless tail.
    (DECAY_NEPERS / low.min(high) + glide_frames).min(f64::from(i32::MAX - 1)) as u32
}
