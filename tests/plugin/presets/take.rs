//! A periodic sound played through a preset, and the preset's response at any moment of it.

use std::f64::consts::TAU;

use butterknife_host::Message::Midi;
use realfft::num_complex::Complex64;

use crate::findings::audible;
use crate::music;
use crate::rig::{RATE, SECOND};
use crate::scene::Scene;
use crate::signal::*;

/// The saw's period, which makes it 93.75 Hz.
const PERIOD_FRAMES: usize = 512;
/// The saw reaches 15 kHz.
const HARMONICS: usize = 160;
/// Four periods keep the harmonics apart. The window's weight lies in its middle 20 ms.
const WINDOW_FRAMES: usize = 4 * PERIOD_FRAMES;

#[derive(Clone, Copy)]
pub enum Sound {
    Saw,
    /// A sine of this frequency.
    Sine(f64),
}

#[derive(Clone, Copy)]
pub enum Playing {
    /// One note that never changes.
    Held,
    /// Eighth notes of even level, with 50 ms between them.
    Eighths,
    /// It is so many decibels softer in the first second, and in every other one.
    SofterBy(f64),
    /// One note, with a kick in the sidechain every half second.
    UnderKicks,
    /// One note, with each MIDI message at its time in seconds.
    WithMidi(&'static [(f64, [u8; 3])]),
    /// One note, with this parameter turned to 100 % after a second.
    Turning(&'static str),
}

pub struct Take {
    input: Vec<f32>,
    /// The left side and the right.
    output: [Vec<f32>; 2],
    fundamental_hz: f64,
    harmonics: usize,
}

impl Take {
    /// The sound and the sidechain both peak at `dbfs`.
    pub fn of(scene: &Scene, sound: Sound, playing: Playing, dbfs: f64, seconds: f64) -> Self {
        let frames = (seconds * RATE) as usize + WINDOW_FRAMES;
        let (mut input, fundamental_hz, harmonics) = match sound {
            Sound::Saw => (saw(dbfs, frames), RATE / PERIOD_FRAMES as f64, HARMONICS),
            Sound::Sine(hz) => (sine(hz, dbfs, frames), hz, 1),
        };
        let (mut rig, mut sidechain, mut events) = (scene.rig(), vec![0.0; frames], Vec::new());
        match playing {
            Playing::Held => {}
            Playing::Eighths => shape(&mut input, |seconds| {
                let since_start = seconds % 0.25;
                (since_start.min(0.2 - since_start) / 0.003).clamp(0.0, 1.0)
            }),
            Playing::SofterBy(db) => {
                shape(&mut input, |seconds| if seconds % 2.0 < 1.0 { gain(-db) } else { 1.0 })
            }
            Playing::UnderKicks => {
                let kick = at_peak(&music::KICK[..SECOND / 2], dbfs);
                sidechain = kick.into_iter().cycle().take(frames).collect();
            }
            Playing::WithMidi(messages) => {
                for &(seconds, bytes) in messages {
                    rig.processor.schedule((seconds * RATE) as usize, Midi(bytes));
                }
            }
            Playing::Turning(key) => events = rig.events(SECOND, &[(key, "100")]),
        }
        let output = rig.render(vec![input.clone(), input.clone(), sidechain], &events, || 512);
        let output = [0, 1].map(|side| audible(output[side].clone()));
        Self { input, output, fundamental_hz, harmonics }
    }

    /// The complex gain of each harmonic on one side.
    fn response(&self, side: usize, seconds: f64) -> Vec<Complex64> {
        let [output, input] = [&self.output[side], &self.input].map(|it| windowed(it, seconds));
        let gain = |harmonic: usize| {
            let cycles_per_frame = harmonic as f64 * self.fundamental_hz / RATE;
            let at = |samples: &[f64]| transform(samples.iter().copied(), cycles_per_frame, 0);
            at(&output) / at(&input)
        };
        (1..=self.harmonics).map(gain).collect()
    }

    /// The centre of the power that one side lets through, in octaves above 1 Hz.
    fn centre(&self, side: usize, seconds: f64) -> f64 {
        let powers: Vec<f64> =
            self.response(side, seconds).iter().map(|it| it.norm_sqr()).collect();
        let moment: f64 = (1..).zip(&powers).map(|(n, power)| f64::from(n) * power).sum();
        (self.fundamental_hz * moment / powers.iter().sum::<f64>()).log2()
    }

    fn side_db(&self, side: usize, seconds: f64) -> f64 {
        let size = |samples| windowed(samples, seconds).iter().map(|x| x * x).sum::<f64>().sqrt();
        db(size(&self.output[side]) / size(&self.input)).max(-200.0)
    }

    /// In octaves. It follows the cutoff of a low-pass or a band-pass.
    pub fn brightness(&self, seconds: f64) -> f64 {
        self.centre(0, seconds)
    }

    /// By how many octaves the left side is brighter than the right.
    pub fn lean(&self, seconds: f64) -> f64 {
        self.centre(0, seconds) - self.centre(1, seconds)
    }

    /// The left side's gain.
    pub fn level_db(&self, seconds: f64) -> f64 {
        self.side_db(0, seconds)
    }

    /// By how much the right side is louder than the left.
    pub fn pan_db(&self, seconds: f64) -> f64 {
        self.side_db(1, seconds) - self.side_db(0, seconds)
    }

    /// The gain of the fundamental.
    pub fn bass_db(&self, seconds: f64) -> f64 {
        db(self.response(0, seconds)[0].norm())
    }

    /// A sine's third harmonic, against its fundamental.
    pub fn distortion_db(&self, seconds: f64) -> f64 {
        let samples = around(&self.output[0], seconds);
        tone_db(samples, 3.0 * self.fundamental_hz) - tone_db(samples, self.fundamental_hz)
    }

    /// How far the response below 3 kHz lies from what it was after half a second, in gain and phase,
    /// as a share of that. It is for notches and delays, which leave the brightness as it is.
    pub fn change(&self, seconds: f64) -> f64 {
        let [first, now] = [0.5, seconds].map(|at| self.response(0, at));
        let pairs = first.iter().zip(&now).take((3000.0 / self.fundamental_hz) as usize);
        let moved: f64 = pairs.clone().map(|(first, now)| (now - first).norm_sqr()).sum();
        (moved / pairs.map(|(first, _)| first.norm_sqr()).sum::<f64>()).sqrt()
    }

    /// How often the sound opens in the second that follows.
    pub fn wobbles(&self, seconds: f64) -> f64 {
        let second = &self.output[0][(seconds * RATE) as usize..][..SECOND];
        let treble = band(second, [1200.0, 4000.0]);
        let levels: Vec<f64> = treble.chunks_exact(PERIOD_FRAMES).map(rms_db).collect();
        let open_db = levels.iter().copied().fold(f64::MIN, f64::max) - 20.0;
        levels.windows(2).filter(|pair| pair[0] < open_db && pair[1] >= open_db).count() as f64
    }
}

fn saw(dbfs: f64, frames: usize) -> Vec<f32> {
    let sample = |n: usize| {
        let angle = TAU * n as f64 / PERIOD_FRAMES as f64;
        (1..=HARMONICS).map(|k| (k as f64 * angle).sin() / k as f64).sum::<f64>() as f32
    };
    let period: Vec<f32> = (0..PERIOD_FRAMES).map(sample).collect();
    at_peak(&period, dbfs).into_iter().cycle().take(frames).collect()
}

fn shape(samples: &mut [f32], gain_at: impl Fn(f64) -> f64) {
    for (n, sample) in samples.iter_mut().enumerate() {
        *sample *= gain_at(n as f64 / RATE) as f32;
    }
}

fn around(samples: &[f32], seconds: f64) -> &[f32] {
    &samples[(seconds * RATE) as usize - WINDOW_FRAMES / 2..][..WINDOW_FRAMES]
}

fn windowed(samples: &[f32], seconds: f64) -> Vec<f64> {
    let weighted = |(n, &sample)| f64::from(sample) * window(n, WINDOW_FRAMES);
    around(samples, seconds).iter().enumerate().map(weighted).collect()
}
