//! Latency Aligned: one fixed delay, and nothing else between the plugin and a parallel track.

use butterknife_host::{Format, Instance, Request};

use crate::rig::{FORMAT, LIBRARY, RATE, Rig, SECOND, Values};
use crate::signal::*;

const LATENCY: usize = 160;

const RESAMPLED: [Values; 7] = [
    &[],
    &[("drive", "0.1")],
    &[("drive", "0.1"), ("drive_position", "after")],
    &[("response", "analog")],
    &[("circuit", "sk")],
    &[("drive", "0.1"), ("response", "analog"), ("channels", "left")],
    &[("drive", "0.1"), ("circuit", "sk"), ("channels", "mid")],
];

/// As good as a wire.
const OPEN: Values = &[("mode", "hp"), ("cutoff", "20"), ("slope", "12")];

fn aligned(rate: f64, values: &[Values]) -> Rig {
    let mut rig = Rig::at(rate, 2, &[&[("latency", "aligned")], &values.concat()[..]].concat());
    assert_eq!(rig.instance.latency().unwrap() as usize, LATENCY);
    rig
}

fn delayed(samples: &[f32]) -> Vec<f32> {
    [&[0.0; LATENCY], &samples[..samples.len() - LATENCY]].concat()
}

#[test]
fn at_mix_0_every_path_is_the_delayed_input() {
    let mut worst: f64 = -400.0;
    for (rate, values) in RESAMPLED.into_iter().flat_map(|it| [(44_100.0, it), (48_000.0, it)]) {
        for hz in [50.0, 1000.0, 5000.0, 9000.0, 12_000.0, 15_000.0] {
            let input = sine_at(rate, hz, -1.0, 4000);
            for output in aligned(rate, &[values, &[("mix", "0")]]).play_all(&input, &[]) {
                worst = worst.max(null_db(&output[2000..], &delayed(&input)[2000..]));
                assert!(worst < -60.0, "{worst} dB at {hz} Hz of {rate}: {values:?}");
            }
        }
    }
    println!("worst: {worst} dB");
}

#[test]
fn a_parallel_track_has_no_hole() {
    let mut worst: f64 = 0.0;
    for (rate, values) in RESAMPLED.into_iter().flat_map(|it| [(44_100.0, it), (48_000.0, it)]) {
        for hz in (1..=18).map(|khz| 1000.0 * f64::from(khz)) {
            let input = sine_at(rate, hz, -30.0, 6000);
            let output = aligned(rate, &[values, OPEN]).filter(&input);
            let sum: Vec<f32> =
                output.iter().zip(delayed(&input)).map(|(a, b)| 0.5 * (a + b)).collect();
            worst = worst.max((rms_db(&sum[3000..]) - rms_db(&input)).abs());
            assert!(worst < 0.5, "{worst} dB at {hz} Hz of {rate}: {values:?}");
        }
    }
    println!("worst: {worst} dB");
}

#[test]
fn nothing_dips_while_anything_is_switched() {
    let switches: [Values; 3] =
        [&[("bypass", "on")], &[("channels", "side")], &[("circuit", "ladder")]];
    let mut worst: f64 = 0.0;
    for (from, to) in
        RESAMPLED.into_iter().chain(switches).flat_map(|it| [(OPEN, it), (RESAMPLED[1], it)])
    {
        for hz in [4800.0, 12_000.0] {
            let mut rig = aligned(RATE, &[OPEN, from]);
            let back: Vec<_> =
                to.iter().map(|(key, _)| (*key, rig.instance.shown(key).unwrap())).collect();
            let back: Vec<_> = back.iter().map(|(key, text)| (*key, text.as_str())).collect();
            let events = [rig.events(3000, to), rig.events(7000, &back)].concat();
            let output = rig.play(&sine(hz, -30.0, 11_000), &events);
            for window in output[2000..].chunks_exact(20) {
                worst = worst.max((rms_db(window) + 33.01).abs());
                assert!(worst < 0.3, "{worst} dB at {hz} Hz, from {from:?} to {to:?}");
            }
            assert_eq!(rig.instance.latency().unwrap() as usize, LATENCY);
        }
    }
    println!("worst: {worst} dB");
}

#[test]
fn the_plain_filter_and_bypass_are_only_delayed_and_so_is_their_automation() {
    let input = [noise(1, -12.0, 6000), vec![0.0; 3000]].concat();
    let mut rigs = [Rig::new(&[]), aligned(RATE, &[])];
    let [direct, late] = rigs.each_mut().map(|rig| {
        let events = rig.events(1000, &[("gain", "-9"), ("mix", "60")]);
        rig.play(&input, &events)
    });
    assert!(null_db(&late, &delayed(&direct)) < -120.0);
    assert!(
        aligned(RATE, &[&[("bypass", "on"), ("drive", "9")]]).filter(&input) == delayed(&input)
    );
}

#[test]
fn the_host_is_asked_to_take_a_new_latency_and_the_sound_is_always_as_reported() {
    let input = sine(200.0, -3.0, SECOND / 2);
    let mut rig = Rig::new(&[("resonance", "4"), ("cutoff", "300"), ("guard", "off")]);
    let before = rig.filter(&input);
    rig.instance.set("latency", 1.0).unwrap();
    let output = [before, rig.filter(&input), rig.filter(&input)].concat();
    assert!(rig.instance.take_requests().contains(&Request::Restart));
    assert!(splatter_db(&output[9000..], 2000.0) < -80.0);
    // A CLAP keeps its latency until the host has activated it again.
    let reported = rig.instance.latency().unwrap() as usize;
    assert_eq!(reported, if *FORMAT == Format::Clap { 0 } else { LATENCY });
    assert!(null_db(&output[SECOND + reported..][..9000], &output[9600..][..9000]) < -100.0);
}

#[test]
fn latency_is_the_projects_and_no_presets() {
    let state = aligned(RATE, &[]).instance.save().unwrap();
    for (is_preset, expected) in [(true, 0), (false, LATENCY)] {
        let mut plugin = Instance::new(&LIBRARY).unwrap();
        if is_preset { plugin.load_as_preset(&state) } else { plugin.load(&state) }.unwrap();
        let _processor = plugin.activate(RATE, 2).unwrap();
        assert_eq!(plugin.latency().unwrap() as usize, expected);
    }
}
