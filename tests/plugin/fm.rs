//! FM: the cutoff follows the waveform that the envelope listens to.

use std::f64::consts::{PI, SQRT_2};

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::signal::*;

/// A state-variable low-pass section, which may be retuned on every sample.
fn low_pass([s1, s2]: &mut [f64; 2], hz: f64, r: f64, input: f64) -> f64 {
    let g = (PI * hz / RATE).tan();
    let band = (g * (input - *s2) + *s1) / (1.0 + g * (g + r));
    let low = *s2 + g * band;
    (*s1, *s2) = (2.0 * band - *s1, 2.0 * low - *s2);
    low
}

#[test]
fn the_cutoff_follows_the_sidechains_waveform_at_every_sample() {
    let (input, key) = (saw(110.0, SECOND / 2), sine(330.0, -9.0, SECOND / 2));
    let values = [("slope", "12"), ("fm", "-2"), ("env_source", "sidechain"), ("env_gain", "6")];
    let found = Rig::at(RATE, 1, &values).render(vec![input.clone(), key.clone()], &[], || 100);
    let (mut modulator, mut filter, mut dc) = ([0.0; 2], [0.0; 2], [0.0; 2]);
    let expected = input.iter().zip(key).map(|(&x, key)| {
        let octaves = -2.0 * low_pass(&mut modulator, 2000.0, SQRT_2, gain(6.0) * f64::from(key));
        let mut y = low_pass(&mut filter, 1000.0 * octaves.exp2(), SQRT_2, x.into());
        for dc in &mut dc {
            *dc += (1.0 - (-2.0 * PI * 5.0 / RATE).exp()) * (y - *dc);
            y -= *dc;
        }
        y as f32
    });
    assert!(null_db(&found[0], &expected.collect::<Vec<_>>()) < -100.0);
}

#[test]
fn on_saws_up_to_1_khz_aliases_stay_under_80_db() {
    let types: [Values; 7] = [
        &[],
        &[("mode", "hp")],
        &[("response", "analog")],
        &[("circuit", "ladder")],
        &[("type", "dj"), ("sweep", "-40")],
        &[("type", "vowel")],
        &[("type", "phaser")],
    ];
    let mut findings = Findings::default();
    for hz in [221.0, 997.0] {
        let input = saw(hz, SECOND).repeat(2);
        for kind in types {
            for (cutoff, fm, q, gain) in
                [("500", "2", "3", "0"), ("1k", "5", "1", "0"), ("500", "1", "1", "18")]
            {
                // A circuit is retuned only once in four of its samples. The manual gives its figure.
                if gain != "0" && kind.contains(&("circuit", "ladder")) {
                    continue;
                }
                let knobs = [("cutoff", cutoff), ("fm", fm), ("resonance", q), ("env_gain", gain)];
                // A guard that is still settling would be mistaken for aliases.
                let values = [kind, &knobs, &[("guard", "off")]].concat();
                let bins = spectrum(&Rig::at(RATE, 1, &values).filter(&input)[SECOND..]);
                let is_alias =
                    |at: f64| at < 20_000.0 && (at - hz * (at / hz).round()).abs() > 10.0;
                let loudest = |of: &dyn Fn(f64) -> bool| {
                    bins.iter().filter(|bin| of(bin.0)).map(|bin| bin.1).fold(0.0, f64::max)
                };
                let alias_db = db(loudest(&is_alias) / loudest(&|_| true));
                findings.note(format!("{hz} Hz, {values:?}"), alias_db, -80.0);
            }
        }
    }
    findings.judge();
}

#[test]
fn it_makes_no_dc_and_the_guard_holds_it() {
    let (input, mut findings) = (at_peak(&saw(55.0, SECOND), 0.0).repeat(2), Findings::default());
    for mode in ["lp", "bp", "hp"] {
        for (cutoff, fm, q) in [("100", "5", "1"), ("400", "-3", "8"), ("3k", "1", "1000")] {
            let values = [("mode", mode), ("cutoff", cutoff), ("fm", fm), ("resonance", q)];
            let output = audible(Rig::new(&values).filter(&input));
            findings.note(format!("DC of {values:?}"), dc_db(&output[SECOND..]), -60.0);
            findings.note(format!("peak of {values:?}"), peak_db(&output), 12.0);
        }
    }
    findings.judge();
}

#[test]
fn it_moves_what_the_depths_move_but_for_a_type_that_would_alias() {
    let change_db = |values: Values| {
        let play = |fm| audible(Rig::new(&[values, &[("fm", fm)]].concat()).filter(&music::PAD));
        null_db(&play("3"), &play("0.000001"))
    };
    let second = [("type", "comb"), ("filter_2", "series"), ("mode_2", "lp"), ("cutoff_2", "500")];
    assert!(change_db(&[]) > -20.0 && change_db(&second) > -20.0);
    assert!(change_db(&[&second[..], &[("follow_2", "0")]].concat()) < -120.0);
    assert!(change_db(&[("type", "comb")]) < -120.0);
    assert!(change_db(&[("env_low", "19k"), ("env_high", "20")]) < -80.0);
}

#[test]
fn turning_it_on_and_off_does_not_click() {
    let mut rig = Rig::new(&[("cutoff", "300")]);
    let events = rig.interrupted_switch("fm", "0", "1");
    let output = audible(rig.play(&sine(100.0, -6.0, SECOND / 2), &events));
    assert!(splatter_db(&output[8000..], 3000.0) < -100.0);
}
