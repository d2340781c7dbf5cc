//! Test signals and measurements.

use std::cell::RefCell;
use std::f64::consts::{PI, TAU};

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

use crate::rig::RATE;

thread_local! {
    /// A planner keeps its plans, which take longer to make than to run.
    pub static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

pub fn gain(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

pub fn sine_at(rate: f64, hz: f64, dbfs: f64, frames: usize) -> Vec<f32> {
    let amplitude = gain(dbfs);
    (0..frames).map(|n| (amplitude * (TAU * hz * n as f64 / rate).sin()) as f32).collect()
}

pub fn sine(hz: f64, dbfs: f64, frames: usize) -> Vec<f32> {
    sine_at(RATE, hz, dbfs, frames)
}

/// A saw at −6 dBFS, with its first 20 harmonics.
pub fn saw(hz: f64, frames: usize) -> Vec<f32> {
    let harmonic = |n: usize, k: f64| (TAU * hz * k * n as f64 / RATE).sin() / k;
    let sample = |n: usize| (1..=20).map(|k| harmonic(n, k.into())).sum::<f64>() as f32;
    at_peak(&(0..frames).map(sample).collect::<Vec<_>>(), -6.0)
}

pub fn noise(seed: u64, peak_dbfs: f64, frames: usize) -> Vec<f32> {
    let (mut random, amplitude) = (fastrand::Rng::with_seed(seed), gain(peak_dbfs));
    (0..frames).map(|_| (amplitude * (2.0 * random.f64() - 1.0)) as f32).collect()
}

/// NaN counts as infinitely loud.
pub fn peak_db(samples: &[f32]) -> f64 {
    let magnitude = |sample: &f32| if sample.is_nan() { f32::INFINITY } else { sample.abs() };
    db(samples.iter().map(magnitude).fold(0.0, f32::max).into())
}

pub fn rms_db(samples: &[f32]) -> f64 {
    db((samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / samples.len() as f64).sqrt())
}

/// The peak of the difference, relative to the peak of what was expected.
pub fn null_db(found: &[f32], expected: &[f32]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let difference: Vec<f32> = found.iter().zip(expected).map(|(a, b)| a - b).collect();
    peak_db(&difference) - peak_db(expected).max(-400.0)
}

/// A sin⁴ window of unit mean. Its leakage falls by 30 dB an octave.
pub fn window(n: usize, frames: usize) -> f64 {
    (PI * n as f64 / frames as f64).sin().powi(4) * 8.0 / 3.0
}

/// One frequency of the Fourier transform of samples that start at frame `first`.
pub fn transform(
    samples: impl Iterator<Item = f64>,
    cycles_per_frame: f64,
    first: usize,
) -> Complex64 {
    let turn = Complex64::cis(-TAU * cycles_per_frame);
    let mut phasor = Complex64::cis(-TAU * cycles_per_frame * first as f64);
    let term = |sample: f64| {
        let term = phasor * sample;
        phasor *= turn;
        term
    };
    samples.map(term).sum()
}

/// The level of one tone in a steady signal, in dBFS.
pub fn tone_db(samples: &[f32], hz: f64) -> f64 {
    let windowed =
        samples.iter().enumerate().map(|(n, &sample)| f64::from(sample) * window(n, samples.len()));
    db(2.0 * transform(windowed, hz / RATE, 0).norm() / samples.len() as f64)
}

/// The level of a steady signal's DC, in dBFS.
pub fn dc_db(samples: &[f32]) -> f64 {
    tone_db(samples, 0.0) - db(2.0)
}

/// The frequency and amplitude of each bin.
pub fn spectrum(samples: &[f32]) -> Vec<(f64, f64)> {
    analyser(samples.len())(samples)
}

/// The same for many pieces of one length, which share a window and a plan.
fn analyser(frames: usize) -> impl Fn(&[f32]) -> Vec<(f64, f64)> {
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(frames));
    let weights: Vec<f64> = (0..frames).map(|n| window(n, frames)).collect();
    move |samples| {
        let mut input: Vec<f64> =
            samples.iter().zip(&weights).map(|(&x, weight)| f64::from(x) * weight).collect();
        let mut bins = fft.make_output_vec();
        fft.process(&mut input, &mut bins).unwrap();
        let frames = frames as f64;
        let point = |(i, bin): (usize, &Complex64)| {
            (i as f64 * RATE / frames, 2.0 * bin.norm_sqr().sqrt() / frames)
        };
        bins.iter().enumerate().map(point).collect()
    }
}

/// The loudest component above `hz` in any 85 ms, in dBFS.
pub fn splatter_db(samples: &[f32], hz: f64) -> f64 {
    const FRAMES: usize = 4096;
    let bins = samples.windows(FRAMES).step_by(512).flat_map(analyser(FRAMES));
    db(bins.filter(|bin| bin.0 > hz).map(|bin| bin.1).fold(0.0, f64::max))
}

/// What lies between two frequencies. Each edge falls away outside them, to nothing within a fifth.
pub fn band(samples: &[f32], [low_hz, high_hz]: [f64; 2]) -> Vec<f32> {
    let frames = (samples.len() + 4800).next_power_of_two();
    let forward = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(frames));
    let inverse = PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(frames));
    let (mut padded, mut bins) = (forward.make_input_vec(), forward.make_output_vec());
    padded.iter_mut().zip(samples).for_each(|(place, &sample)| *place = sample.into());
    forward.process(&mut padded, &mut bins).unwrap();
    let edge = |beyond: f64| match 5.0 * beyond {
        ..=0.0 => 1.0,
        1.0.. => 0.0,
        share => (0.5 + 0.5 * (PI * share).cos()).powi(2),
    };
    for (i, bin) in bins.iter_mut().enumerate() {
        let hz = i as f64 * RATE / frames as f64;
        let below = if low_hz > 0.0 { 1.0 - hz / low_hz } else { 0.0 };
        *bin *= edge(below) * edge(hz / high_hz - 1.0) / frames as f64;
    }
    inverse.process(&mut bins, &mut padded).unwrap();
    padded[..samples.len()].iter().map(|&sample| sample as f32).collect()
}

/// The same sound with this peak.
pub fn at_peak(samples: &[f32], dbfs: f64) -> Vec<f32> {
    let scale = gain(dbfs - peak_db(samples)) as f32;
    samples.iter().map(|sample| scale * sample).collect()
}

/// The same sound, faded in and out over 20 ms.
pub fn faded(samples: &[f32]) -> Vec<f32> {
    let share = |n: usize| match n as f64 / (0.02 * RATE) {
        1.0.. => 1.0,
        progress => (0.5 * PI * progress).sin().powi(4) as f32,
    };
    let last = samples.len() - 1;
    samples.iter().enumerate().map(|(n, sample)| sample * share(n.min(last - n))).collect()
}

/// The peak above 5 kHz, in dBFS.
pub fn treble_db(samples: &[f32]) -> f64 {
    peak_db(&band(&faded(samples), [5000.0, RATE]))
}

/// Noise with the same power in each octave from 20 Hz to 20 kHz, at this RMS level.
pub fn pink(dbfs: f64, frames: usize) -> Vec<f32> {
    let (fft, mut random) =
        (RealFftPlanner::<f64>::new().plan_fft_inverse(frames), fastrand::Rng::with_seed(1));
    let (mut bins, mut samples) = (fft.make_input_vec(), fft.make_output_vec());
    for (i, bin) in bins.iter_mut().enumerate() {
        let hz = i as f64 * RATE / frames as f64;
        if (20.0..20_000.0).contains(&hz) {
            *bin = Complex64::from_polar(hz.powf(-0.5), TAU * random.f64());
        }
    }
    fft.process(&mut bins, &mut samples).unwrap();
    let samples: Vec<f32> = samples.into_iter().map(|x| x as f32).collect();
    let scale = gain(dbfs - rms_db(&samples)) as f32;
    samples.into_iter().map(|x| scale * x).collect()
}

/// The frequency of a steady tone in cycles a frame, from where it rises through zero.
pub fn cycles_per_frame(samples: &[f32]) -> f64 {
    let rises = samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<f64> =
        rises.map(|(n, pair)| n as f64 + f64::from(pair[0] / (pair[0] - pair[1]))).collect();
    (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

/// The most by which any level lies below one that came before it.
pub fn largest_drop(levels_db: impl IntoIterator<Item = f64>) -> f64 {
    let mut highest = f64::MIN;
    let drop = |level: f64| {
        highest = highest.max(level);
        highest - level
    };
    levels_db.into_iter().map(drop).max_by(f64::total_cmp).unwrap()
}
