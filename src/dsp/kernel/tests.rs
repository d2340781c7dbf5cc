//! Each kernel, on each instruction set that this processor has, against the plain cascade.

use fearless_simd::{Level, dispatch};

use crate::dsp::cascade::Cascade;
use crate::dsp::controls::Controls;
use crate::dsp::layout::Layout;
use crate::dsp::modulation::Offsets;
use crate::dsp::settings::{Mode, Settings, Slope};
use crate::dsp::tuning::Tuner;
use crate::dsp::{MAX_RUN, Track};

pub fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}

/// The difference between the two paths on noise, in decibels below the signal.
fn null_db(level: Level, settings: &Settings, rate_hz: f64, amplitude: f64, moving: bool) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let controls = Controls::new(settings, rate_hz);
    let mut tuner = Tuner::new(rate_hz, &Layout::of_width(8));
    let (mut fast, mut plain) = (Cascade::new(rate_hz), Cascade::new(rate_hz));
    let [mut input, mut found, mut expected] = [[Track::SILENT; 4]; 3];
    let (mut error, mut signal) = (0.0, 0.0);
    for _ in 0..150 {
        let frames = random.usize(1..=MAX_RUN);
        for track in &mut input {
            track.0.as_flattened_mut().fill_with(|| amplitude * (2.0 * random.f64() - 1.0));
        }
        let octaves = [(); 2].map(|()| std::array::from_fn(|_| random.f64()));
        let offsets = match moving {
            true => Offsets::Moving { octaves: &octaves, split: random.bool() },
            false => Offsets::Steady(0.0),
        };
        dispatch!(level, simd => {
            let tuning = tuner.tune(simd, &controls, offsets, frames);
            fast.process(simd, &controls, tuning, &input, &mut found, frames);
            let form = controls.form.value();
            plain.process_plainly(|| form, settings.guard, tuning, &input, &mut expected, 0..frames);
        });
        for (found, expected) in found.iter().zip(&expected) {
            for (found, expected) in
                found.0[..frames].as_flattened().iter().zip(expected.0.as_flattened())
            {
                error += (found - expected).powi(2);
                signal += expected.powi(2);
            }
        }
    }
    10.0 * (error / signal).log10()
}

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
            for slope in [Slope::Db12, Slope::Db24, Slope::Db36, Slope::Db48] {
                for (cutoff_hz, q, rate_hz, guard, amplitude) in cases {
                    let settings =
                        Settings { cutoff_hz, q, guard, mode, slope, ..Settings::default() };
                    for moving in [false, true] {
                        let db = null_db(level, &settings, rate_hz, amplitude, moving);
                        assert!(db < -150.0, "{db} dB on {level:?}, moving {moving}: {settings:?}");
                    }
                }
            }
        }
    }
}
