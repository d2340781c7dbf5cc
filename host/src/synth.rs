//! The demo loop: four bars of saw bass, arpeggio and hi-hat over Am, F, C and G.

use std::f64::consts::PI;

use crate::Audio;

/// The loop's tempo.
pub const TEMPO_BPM: f64 = 120.0;

/// The loop's peak, −9 dBFS: a loud track in an ordinary mix.
const PEAK: f32 = 0.355;

const STEPS_PER_BAR: usize = 16;
const STEP_S: f64 = 15.0 / TEMPO_BPM;

/// Each bar's bass note and chord, as MIDI notes.
const BARS: [(f64, [f64; 4]); 4] = [
    (33.0, [57.0, 60.0, 64.0, 69.0]),
    (29.0, [57.0, 60.0, 65.0, 69.0]),
    (36.0, [55.0, 60.0, 64.0, 67.0]),
    (31.0, [55.0, 59.0, 62.0, 67.0]),
];

/// Which note of the chord each step plays.
const ARPEGGIO: [usize; 8] = [0, 2, 3, 1, 2, 0, 3, 2];

/// One pass of the loop in stereo. Its end runs smoothly into its start.
pub fn demo_loop(rate_hz: f64) -> Audio {
    let steps = BARS.len() * STEPS_PER_BAR;
    let frames = (steps as f64 * STEP_S * rate_hz) as usize;
    let mut audio = vec![vec![0.0; frames]; 2];
    let mut random = fastrand::Rng::with_seed(1);
    for (channel, detune) in audio.iter_mut().zip([-0.06, 0.06]) {
        for step in 0..steps {
            let (bass, chord) = BARS[step / STEPS_PER_BAR];
            let mut play = |length_s: f64, level: f64, wave: &mut dyn FnMut(f64) -> f64| {
                let start = (step as f64 * STEP_S * rate_hz) as usize;
                for frame in 0..(length_s * rate_hz) as usize {
                    let t = frame as f64 / rate_hz;
                    channel[(start + frame) % frames] +=
                        (level * pluck(t, length_s) * wave(t)) as f32;
                }
            };
            let accent = if step % 4 == 0 { 1.0 } else { 0.7 };
            let note = chord[ARPEGGIO[step % ARPEGGIO.len()]] + detune;
            play(3.0 * STEP_S, 0.55 * accent, &mut |t| saw(note, t, rate_hz));
            if step % 2 == 0 {
                let note = bass + if step % 8 == 6 { 12.0 } else { 0.0 };
                play(2.0 * STEP_S, accent, &mut |t| saw(note, t, rate_hz));
            }
            if step % 4 == 2 {
                play(0.6 * STEP_S, 0.12, &mut |_| random.f64() - random.f64());
            }
        }
    }
    let peak = audio.iter().flatten().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    audio.iter_mut().flatten().for_each(|sample| *sample *= PEAK / peak);
    audio
}

/// A 4 ms attack, and a decay that reaches zero at `length_s`.
fn pluck(t: f64, length_s: f64) -> f64 {
    let attack = 0.5 - 0.5 * (PI * (t / 0.004).min(1.0)).cos();
    attack * (1.0 - t / length_s).powf(1.5)
}

/// A saw with its edge rounded over two samples, which keeps aliasing low.
fn saw(note: f64, t: f64, rate_hz: f64) -> f64 {
    let frequency_hz = 440.0 * ((note - 69.0) / 12.0).exp2();
    let phase = (t * frequency_hz + 0.5).fract();
    let samples_from_edge = phase.min(1.0 - phase) * rate_hz / frequency_hz;
    let rounding = (1.0 - samples_from_edge).max(0.0).powi(2);
    2.0 * phase - 1.0 + rounding.copysign(0.5 - phase)
}
