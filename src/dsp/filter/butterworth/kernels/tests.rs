//! Each kernel, on each instruction set that this processor has, against the plain cascade.

use fearless_simd::{Level, dispatch};

use crate::blocks::{Bank, Curve, Layout, MAX_RUN, Run, Sides, Tracks, UNITY, levels};
use crate::filter::butterworth::cascade::{Cascade, Samples};
use crate::filter::controls::FilterControl;
use crate::filter::tuning::Tuner;
use crate::settings::{FilterSettings, MixLaw, Mode, Response, Settings, Slope};

/// The difference between the two paths on noise, in decibels below the signal. The controls glide
/// from the first settings to the second.
fn null_db(
    level: Level,
    [from, to]: [&Settings; 2],
    rate_hz: f64,
    amplitude: f64,
    moving: bool,
) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let (layout, is_analog) = (Layout::of_width(6), to.filters[0].response == Response::Analog);
    let mut controls = Bank::<FilterControl>::default();
    controls.reset(rate_hz);
    controls.set_targets(|it| it.target(&from.filters[0], from));
    controls.snap();
    controls.set_targets(|it| it.target(&to.filters[0], to));
    let mut shifts = <[Curve; 2]>::default();
    let mut tuner = Tuner::default();
    let (mut fast, mut plain) = (Cascade::default(), Cascade::default());
    let [mut input, mut found, mut expected] = [Tracks::default(); 3];
    let (mut error, mut signal) = (0.0, 0.0);
    for _ in 0..150 {
        let frames = random.usize(1..=MAX_RUN / 2).min(controls.longest_run());
        let (pairs, samples) = (layout.pairs(), frames << usize::from(is_analog));
        for track in &mut input[..pairs.len()] {
            track.0[..samples]
                .as_flattened_mut()
                .fill_with(|| amplitude * (2.0 * random.f64() - 1.0));
        }
        shifts.iter_mut().for_each(|side| side.edit(frames).fill_with(|| random.f64()));
        let shifts = Sides::of(&shifts, random.bool());
        let run = Run { frames, rate_hz, pairs, is_aligned: false, leak: &UNITY };
        dispatch!(level, simd => {
            controls.render(simd, frames);
            if moving {
                controls.blend_toward(simd, FilterControl::ShiftOctaves, shifts, None, frames);
            }
            let tuning = tuner.tune(simd, &controls, &run);
            let tuning = if is_analog { tuning.doubled() } else { tuning };
            fast.process(simd, &tuning, &mut Samples { pairs, input: &input, output: &mut found, count: samples, leak: &UNITY });
            let mut signal = Samples { pairs, input: &input, output: &mut expected, count: samples, leak: &UNITY };
            // Singly, so that each sample is sure to hear what the guard made of the last.
            for sample in 0..samples {
                plain.process_plainly(simd, &tuning, &mut signal, sample..sample + 1);
            }
        });
        controls.advance(frames);
        for (found, expected) in found.iter().zip(&expected) {
            for (found, expected) in
                found.0[..samples].as_flattened().iter().zip(expected.0.as_flattened())
            {
                error += (found - expected).powi(2);
                signal += expected.powi(2);
            }
        }
    }
    10.0 * (error / signal).log10()
}

const SLOPES: [Slope; 4] = [Slope::Db12, Slope::Db24, Slope::Db36, Slope::Db48];

#[test]
fn every_vector_path_agrees_with_the_plain_cascade() {
    // Cutoff, Q, rate, guard and amplitude: ordinary, guarded, and the two worst-conditioned ends.
    let cases = [
        (1000.0, 2.0, 48_000.0, true, 0.1),
        (3000.0, 1000.0, 48_000.0, true, 1.0),
        (20.0, 1000.0, 192_000.0, false, 1.0),
        (20_000.0, 1000.0, 32_000.0, false, 1.0),
    ];
    for level in levels() {
        for mode in [Mode::LowPass, Mode::BandPass, Mode::HighPass] {
            for (slope, is_odd) in SLOPES.into_iter().flat_map(|it| [(it, false), (it, true)]) {
                for (cutoff_hz, q, rate_hz, guard, amplitude) in cases {
                    let mut settings = Settings { guard, ..Settings::default() };
                    settings.filters[0] = FilterSettings {
                        cutoff_hz,
                        q,
                        mode,
                        slope,
                        is_odd,
                        ..FilterSettings::default()
                    };
                    for moving in [false, true] {
                        let db = null_db(level, [&settings; 2], rate_hz, amplitude, moving);
                        assert!(db < -150.0, "{db} dB on {level:?}, moving {moving}: {settings:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn they_agree_through_every_step_of_the_design_and_every_switch() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut voiced = || {
        let mut settings = Settings::default();
        settings.output.mix = random.f64();
        settings.output.mix_law = [MixLaw::Blend, MixLaw::Shelf][random.usize(..2)];
        settings.filters[0] = FilterSettings {
            cutoff_hz: 20.0 * 1000f64.powf(random.f64()),
            q: 30f64.powf(random.f64()),
            slope: SLOPES[random.usize(..4)],
            is_odd: random.bool(),
            morph: 2.0 * random.f64() - 1.0,
            compensation: random.f64() * f64::from(random.bool()),
            response: [Response::Digital, Response::Analog][random.usize(..2)],
            spread_octaves: f64::from(random.i8(-1..=1)),
            ..FilterSettings::default()
        };
        settings
    };
    for case in 0..24 {
        let (from, to) = (voiced(), voiced());
        for level in levels() {
            let db = null_db(level, [&from, &to], 48_000.0, 0.7, case % 2 == 0);
            assert!(db < -150.0, "{db} dB on {level:?}, from {from:?} to {to:?}");
        }
    }
}
