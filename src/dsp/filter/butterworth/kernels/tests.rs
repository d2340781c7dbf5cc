//! Each kernel, on each instruction set that this processor has, against the definition and the
//! plain cascade.

use fearless_simd::{Level, dispatch};

use super::Batch;
use crate::blocks::{Bank, Curve, Layout, MAX_RUN, Run, Sides, Tracks, UNITY, levels};
use crate::definition::LowPass;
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
    controls.set_targets(|it| it.target(&from.filters[0], from, rate_hz));
    controls.snap();
    controls.set_targets(|it| it.target(&to.filters[0], to, rate_hz));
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
            fast.process(level, &tuning, Samples { pairs, input: &input, output: &mut found, count: samples, leak: &UNITY }, &mut Batch::default());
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

/// The difference between the cascade and the definition on noise, in decibels below the signal.
/// `knobs_at` gives the cutoff and the Q that are set in each run.
fn null_against_definition_db(
    level: Level,
    is_plain: bool,
    knobs_at: impl Fn(usize) -> [f64; 2],
) -> f64 {
    const RATE_HZ: f64 = 48_000.0;

    let (mut random, layout) = (fastrand::Rng::with_seed(3), Layout::of_width(1));
    let mut controls = Bank::<FilterControl>::default();
    controls.reset(RATE_HZ);
    let (mut tuner, mut cascade) = (Tuner::default(), Cascade::default());
    let mut definition = LowPass::new(knobs_at(0)[0], knobs_at(0)[1], RATE_HZ);
    let [mut input, mut output] = [Tracks::default(); 2];
    let (mut error, mut signal) = (0.0, 0.0);
    for index in 0..200 {
        let [cutoff_hz, q] = knobs_at(index);
        let settings = Settings::low_pass(cutoff_hz, q);
        controls.set_targets(|it| it.target(&settings.filters[0], &settings, RATE_HZ));
        if index == 0 {
            controls.snap();
        }
        let frames = random.usize(1..=MAX_RUN).min(controls.longest_run());
        input[0].0[..frames].fill_with(|| [random.f64() - 0.5; 2]);
        let run = Run {
            frames,
            rate_hz: RATE_HZ,
            pairs: layout.pairs(),
            is_aligned: false,
            leak: &UNITY,
        };
        dispatch!(level, simd => {
            controls.render(simd, frames);
            let tuning = tuner.tune(simd, &controls, &run);
            let mut samples = Samples::of_run(&run, &input, &mut output);
            if is_plain {
                (0..frames).for_each(|n| _ = cascade.process_plainly(simd, &tuning, &mut samples, n..n + 1));
            } else {
                cascade.process(level, &tuning, samples, &mut Batch::default());
            }
        });
        controls.advance(frames);
        for ([x, _], [found, _]) in input[0].0[..frames].iter().zip(output[0].0) {
            let expected = definition.tick(cutoff_hz, q, *x);
            error += (found - expected).powi(2);
            signal += expected.powi(2);
        }
    }
    10.0 * (error / signal).log10()
}

/// A moving filter is tuned to 10⁻⁸, and a smoother snaps 10⁻⁷ short of its target. Q magnifies both.
#[test]
fn the_cascade_and_its_kernels_compute_the_definition_at_rest_and_in_a_sweep() {
    for (level, is_plain) in levels().into_iter().flat_map(|level| [(level, false), (level, true)])
    {
        for knobs in [[1000.0, 1.0], [20.0, 1000.0], [19_000.0, 30.0]] {
            let db = null_against_definition_db(level, is_plain, |_| knobs);
            assert!(db < -150.0, "{db} dB on {level:?} at {knobs:?}");
        }
        let sweep = |run: usize| [20_000.0 * 0.97f64.powi(run as i32), 1.0 + run as f64 / 50.0];
        let jumps = |run: usize| [[200.0, 1.0], [8000.0, 4.0]][run / 30 % 2];
        for knobs_at in [&sweep as &dyn Fn(usize) -> [f64; 2], &jumps] {
            let db = null_against_definition_db(level, is_plain, knobs_at);
            assert!(db < -120.0, "{db} dB on {level:?}");
        }
    }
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
                    let mut settings = Settings { guard, ..Settings::low_pass(cutoff_hz, q) };
                    settings.filters[0] =
                        FilterSettings { mode, slope, is_odd, ..settings.filters[0] };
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
        let mut settings = Settings { guard: true, ..Settings::low_pass(1000.0, 1.0) };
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
            ..settings.filters[0]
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
