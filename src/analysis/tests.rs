//! What the editor shows, against what the plugin is measured to do.

use std::f64::consts::TAU;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use realfft::RealFftPlanner;

use super::spectrum::POINTS;
use super::{Monitor, axis, curve};
use crate::dsp::Transfer;
use crate::dsp::settings::{FilterSettings, Slope};
use crate::params::{Id, default_settings};
use crate::testing::Bench;

/// A plugin, and a monitor that is updated sixty times a second.
struct Watched {
    bench: Bench,
    monitor: Monitor,
    wakes: Arc<AtomicUsize>,
    now_s: f64,
}

impl Watched {
    fn new(rate_hz: f64, values: &[(Id, &str)]) -> Self {
        let bench = Bench::new(rate_hz, values);
        let wakes = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&wakes);
        let listener = bench.link().listen(move || _ = counter.fetch_add(1, Ordering::Relaxed));
        Self { bench, monitor: Monitor::new(listener), wakes, now_s: 0.0 }
    }

    fn frame(&mut self) -> Option<f64> {
        self.now_s += 1.0 / 60.0;
        self.monitor.update(&self.bench.parameters().settings(), self.now_s)
    }

    fn play(&mut self, seconds: f64, signal: impl Fn(f64) -> f64) -> Vec<f32> {
        let rate_hz = self.bench.rate_hz;
        let mut samples: Vec<f32> =
            (0..(seconds * rate_hz) as usize).map(|n| signal(n as f64 / rate_hz) as f32).collect();
        for block in samples.chunks_mut((rate_hz / 60.0) as usize) {
            self.bench.process(block);
            self.frame();
        }
        samples
    }
}

fn tone(hz: f64, dbfs: f64) -> impl Fn(f64) -> f64 {
    move |t| 10f64.powf(dbfs / 20.0) * (TAU * hz * t).sin()
}

fn point_of(hz: f64) -> usize {
    (axis::position_of_hz(hz) * (POINTS - 1) as f64).round() as usize
}

#[test]
fn the_curve_is_the_fft_of_the_impulse_response() {
    let cases = [
        (44_100.0, "12", "lp", "19k", "1", "100"),
        (44_100.0, "48", "hp", "15k", "4", "100"),
        (48_000.0, "24", "lp", "1k", "1", "100"),
        (48_000.0, "12", "lp", "5k", "1000", "100"),
        (48_000.0, "24", "lp", "9k", "1000", "100"),
        (96_000.0, "36", "bp", "500", "10", "60"),
        (192_000.0, "48", "lp", "3k", "30", "100"),
        (384_000.0, "12", "hp", "200", "3", "100"),
    ];
    let voices: [&[(Id, &str)]; 6] = [
        &[],
        &[(Id::Filter2, "series"), (Id::Resonance2, "2"), (Id::Response, "analog")],
        &[(Id::Filter2, "parallel"), (Id::Mode2, "bp"), (Id::Cutoff2, "2k"), (Id::Level2, "-5")],
        &[(Id::Response, "analog"), (Id::Morph, "-30"), (Id::Spread, "-0.3")],
        &[(Id::Drive, "20"), (Id::Compensation, "50"), (Id::Channels, "mid")],
        &[
            (Id::Drive, "2"),
            (Id::DrivePosition, "after"),
            (Id::MixLaw, "shelf"),
            (Id::Response, "analog"),
        ],
    ];
    let cases = cases.into_iter().flat_map(|case| voices.map(|voice| (case, voice)));
    let fft = RealFftPlanner::new().plan_fft_forward(1 << 20);
    for ((rate_hz, slope, mode, cutoff, q, mix), voice) in cases {
        let values = [
            (Id::Slope, slope),
            (Id::Mode, mode),
            (Id::Cutoff, cutoff),
            (Id::Resonance, q),
            (Id::Mix, mix),
            (Id::Gain, "-4"),
            (Id::Guard, "off"),
        ];
        let values = [&values, voice].concat();
        let mut watched = Watched::new(rate_hz, &values);
        // Quiet, so that Drive is linear.
        let mut impulse = vec![0.0; fft.len()];
        impulse[0] = 1e-9;
        watched.bench.process(&mut impulse);
        watched.frame();
        let mut bins = fft.make_output_vec();
        fft.process(
            &mut impulse.iter().map(|&x| 1e9 * f64::from(x)).collect::<Vec<_>>(),
            &mut bins,
        )
        .unwrap();

        let points = curve::sample(&watched.monitor.running.sides[0], 900);
        // The response comes out in f32, whose rounding hides what lies 120 dB under the peak.
        let floor_db = points.iter().map(|point| point.db - 120.0).fold(axis::BOTTOM_DB, f64::max);
        let drawn: Vec<_> = points.iter().filter(|point| point.db > floor_db).collect();
        assert!(drawn.len() > 50);
        for point in drawn {
            let bin = (axis::hz_at(point.position) / rate_hz * impulse.len() as f64)
                .min((bins.len() - 1) as f64);
            let [below, above] =
                [bin.floor(), bin.ceil()].map(|bin| 20.0 * bins[bin as usize].norm().log10());
            let measured = below + bin.fract() * (above - below);
            assert!(
                (point.db - measured).abs() < 0.05,
                "{point:?} against {measured} dB: {values:?}"
            );
        }
    }
}

#[test]
fn under_a_circuit_the_curve_is_the_gain_of_a_quiet_tone() {
    let forms = [("lp", "24", "off"), ("hp", "12", "series"), ("bp", "48", "parallel")];
    for (circuit, (mode, slope, routing)) in
        ["ladder", "diode", "sk"].into_iter().flat_map(|it| forms.map(|form| (it, form)))
    {
        for hz in [500.0, 2000.0, 6000.0] {
            let shape = [
                (Id::Circuit, circuit),
                (Id::Mode, mode),
                (Id::Slope, slope),
                (Id::Filter2, routing),
            ];
            let rest = [(Id::Cutoff, "2k"), (Id::Resonance, "3"), (Id::Heat, "6"), (Id::Mix, "90")];
            let mut watched = Watched::new(48_000.0, &[shape, rest].concat());
            let wave = |n: u32| 1e-5 * (std::f64::consts::TAU * hz * f64::from(n) / 48_000.0).sin();
            let mut tone: Vec<f32> = (0..9600).map(|n| wave(n) as f32).collect();
            watched.bench.process(&mut tone);
            watched.frame();
            let power =
                tone[4800..].iter().map(|&x| (1e5 * f64::from(x)).powi(2)).sum::<f64>() / 2400.0;
            let error = 10.0 * power.log10() - watched.monitor.running.sides[0].magnitude_db(hz);
            assert!(error.abs() < 0.05, "{error} dB at {hz} Hz: {shape:?}");
        }
    }
}

#[test]
fn under_each_type_and_balance_the_curve_is_the_gain_of_a_quiet_tone() {
    let types: [&[(Id, &str)]; 8] = [
        &[(Id::Balance, "on"), (Id::Response, "analog"), (Id::Morph, "-20")],
        &[(Id::Balance, "on"), (Id::MixLaw, "shelf")],
        &[(Id::Type, "dj"), (Id::Sweep, "-35"), (Id::Balance, "on")],
        &[(Id::Type, "dj"), (Id::Sweep, "7")],
        &[(Id::Type, "phaser"), (Id::Invert, "on")],
        &[(Id::Type, "all-pass"), (Id::Stages, "12")],
        &[(Id::Type, "comb"), (Id::Damping, "60")],
        &[(Id::Type, "vowel"), (Id::Vowel, "40")],
    ];
    for kind in types {
        for hz in [500.0, 2000.0, 6000.0] {
            let knobs = [(Id::Cutoff, "1.9k"), (Id::Resonance, "3"), (Id::Mix, "90")];
            let mut watched = Watched::new(48_000.0, &[kind, &knobs].concat());
            let output = watched.play(0.3, tone(hz, -60.0));
            let power =
                output[9600..].iter().map(|&x| (1e3 * f64::from(x)).powi(2)).sum::<f64>() / 2400.0;
            let error = 10.0 * power.log10() - watched.monitor.running.sides[0].magnitude_db(hz);
            assert!(error.abs() < 0.05, "{error} dB at {hz} Hz: {kind:?}");
        }
    }
}

#[test]
fn a_combs_narrow_peaks_are_drawn_at_their_full_height() {
    let bench =
        Bench::new(48_000.0, &[(Id::Type, "comb"), (Id::Cutoff, "100"), (Id::Resonance, "1000")]);
    let points = curve::sample(&Transfer::of(&bench.parameters().settings(), 48_000.0), 300);
    let is_a_peak =
        |point: &&curve::CurvePoint| point.db > 32.5 && axis::hz_at(point.position) < 2050.0;
    assert!(points.iter().filter(is_a_peak).count() >= 20);
}

#[test]
fn a_q_1000_peak_has_its_full_height_wherever_it_falls() {
    for step in 0..=500 {
        let cutoff_hz = 20.0 * 1000f64.powf(f64::from(step) / 500.0);
        let mut settings = default_settings();
        settings.filters[0] =
            FilterSettings { cutoff_hz, q: 1000.0, slope: Slope::Db48, ..settings.filters[0] };
        let points = curve::sample(&Transfer::of(&settings, 44_100.0), 300);
        let peak_db = points.iter().map(|point| point.db).fold(f64::MIN, f64::max);
        assert!((peak_db - 236.99).abs() < 0.01, "{peak_db} dB at {cutoff_hz} Hz");
    }
}

#[test]
fn the_curve_gives_way_with_the_guard_and_returns_when_the_host_stops() {
    let mut watched = Watched::new(48_000.0, &[(Id::Resonance, "1000")]);
    let output = watched.play(1.0, tone(1000.0, -12.0));
    let peak_dbfs =
        20.0 * f64::from(output[40_000..].iter().fold(0.0, |peak, x| x.max(peak))).log10();
    let Monitor { running, set, .. } = &watched.monitor;
    assert!((running.sides[0].magnitude_db(1000.0) - (peak_dbfs + 12.0)).abs() < 0.05);
    assert!((running.sides[0].guard_reduction_db() - (116.99 - peak_dbfs - 12.0)).abs() < 0.05);
    assert!(curve::differ(&running.sides[0], set));

    watched.bench.set(&[(Id::Cutoff, "200")]);
    (0..20).for_each(|_| _ = watched.frame());
    assert!((watched.monitor.running.sides[0].magnitude_db(200.0) - 116.99).abs() < 0.01);
}

#[test]
fn the_two_sides_move_apart_under_a_stereo_lfo() {
    let mut watched = Watched::new(
        48_000.0,
        &[(Id::LfoDepth, "1"), (Id::LfoShape, "square"), (Id::LfoStereo, "180")],
    );
    watched.play(0.25, |_| 0.0);
    assert_eq!(watched.monitor.running.sides.map(|side| side.cutoff_hz().round()), [2000.0, 500.0]);
}

#[test]
fn a_sine_reads_its_level_at_its_place_at_every_rate() {
    for rate_hz in [44_100.0, 48_000.0, 96_000.0, 192_000.0, 384_000.0] {
        for hz in [31.0, 100.0, 997.0, 5432.1, 19_000.0] {
            let mut watched = Watched::new(rate_hz, &[(Id::Mix, "0"), (Id::Gain, "-6")]);
            watched.play(0.4, tone(hz, -12.0));
            for (spectrum, expected) in
                [(&watched.monitor.input, -12.0), (&watched.monitor.output, -18.0)]
            {
                let (point, level) = spectrum
                    .levels_dbfs
                    .iter()
                    .enumerate()
                    .max_by(|a, b| a.1.total_cmp(b.1))
                    .unwrap();
                assert!((level - expected).abs() < 0.5, "{level} dBFS for {hz} Hz at {rate_hz}");
                // In the bass a bin is wider than a point, and lies up to 1.5 Hz from the tone.
                assert!(
                    (point_of(hz - 1.5) - 1..=point_of(hz + 1.5) + 1).contains(&point),
                    "{hz} Hz at {rate_hz}"
                );
            }
        }
    }
}

#[test]
fn the_bass_is_resolved_at_every_rate() {
    for rate_hz in [44_100.0, 384_000.0] {
        let mut watched = Watched::new(rate_hz, &[]);
        watched.play(1.0, |t| tone(40.0, -12.0)(t) + tone(60.0, -12.0)(t));
        let [low, between, high] =
            [40.0, 50.0, 60.0].map(|hz| watched.monitor.input.levels_dbfs[point_of(hz)]);
        assert!(between < low.min(high) - 10.0, "{low}, {between}, {high} dBFS at {rate_hz}");
    }
}

#[test]
fn a_nan_does_not_stick_in_the_spectra_or_the_meter() {
    let mut watched = Watched::new(48_000.0, &[]);
    for bad in [f64::NAN, f64::INFINITY, 1e38] {
        watched.play(0.05, |_| bad);
    }
    watched.play(2.0, tone(100.0, -12.0));
    let Monitor { input, output, meters, .. } = &watched.monitor;
    for spectrum in [input, output] {
        assert!(spectrum.levels_dbfs.iter().all(|level| level.is_finite()));
        assert!((spectrum.levels_dbfs[point_of(100.0)] + 12.0).abs() < 0.5);
    }
    assert!((meters[0].level_dbfs + 12.0).abs() < 0.1);
}

#[test]
fn silence_stops_asking_for_frames() {
    let mut watched = Watched::new(48_000.0, &[(Id::Resonance, "3"), (Id::KeyTrack, "100")]);
    // The running curve then differs from the set one, but stands still.
    watched.bench.note = Some(72);
    watched.play(0.2, tone(100.0, -6.0));
    assert_eq!(watched.frame(), Some(0.0));
    watched.play(5.0, |_| 0.0);
    let wakes = watched.wakes.load(Ordering::Relaxed);
    watched.play(1.0, |_| 0.0);
    assert_eq!((watched.frame(), watched.wakes.load(Ordering::Relaxed)), (None, wakes));
}

#[test]
fn audio_is_bit_identical_with_the_editor_open_and_closed() {
    let values = [(Id::Resonance, "100"), (Id::LfoDepth, "2"), (Id::EnvDepth, "1")];
    let signal = |t: f64| (9e4 * t * t).sin();
    let open = Watched::new(48_000.0, &values).play(0.5, signal);
    let mut closed: Vec<f32> =
        (0..24_000).map(|n| signal(f64::from(n) / 48_000.0) as f32).collect();
    let mut bench = Bench::new(48_000.0, &values);
    closed.chunks_mut(800).for_each(|block| bench.process(block));
    assert_eq!(open, closed);
}
