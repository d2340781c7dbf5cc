//! DJ: the low-pass and the high-pass on one knob.

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::signal::*;

#[test]
fn dj_is_the_classic_filter_on_either_side_and_bit_exact_between() {
    for (sweep, mode, cutoff) in [("-50", "lp", "632.4555"), ("50", "hp", "632.4555")] {
        for slope in
            [[("slope", "12"), ("odd_slope", "off")], [("slope", "36"), ("odd_slope", "on")]]
        {
            let play = |more: Values| {
                audible(
                    Rig::new(&[&slope[..], &[("resonance", "3")], more].concat())
                        .filter(&music::BEAT),
                )
            };
            let dj = play(&[
                ("type", "dj"),
                ("sweep", sweep),
                ("morph", "30"),
                ("circuit", "diode"),
                ("compensation", "50"),
            ]);
            assert!(null_db(&dj, &play(&[("mode", mode), ("cutoff", cutoff)])) < -80.0);
        }
    }
    for sweep in ["0", "1.9", "-1.9"] {
        let values = [
            ("type", "dj"),
            ("sweep", sweep),
            ("resonance", "1000"),
            ("balance", "on"),
            ("lfo_depth", "2"),
            ("fm", "2"),
        ];
        assert_eq!(Rig::new(&values).filter(&music::BEAT), *music::BEAT);
    }
}

#[test]
fn a_flick_of_sweep_neither_clicks_nor_booms() {
    let input = music::dark(&music::BASS);
    let mut findings = Findings::default();
    for (from, to) in [("-100", "100"), ("100", "-100"), ("0", "60"), ("-30", "0"), ("10", "-10")] {
        for q in ["1", "30"] {
            let mut rig =
                Rig::new(&[("type", "dj"), ("sweep", from), ("resonance", q), ("balance", "on")]);
            let events = rig.events(SECOND / 2, &[("sweep", to)]);
            let output = audible(rig.play(&input, &events));
            // A resonance that flies up to 20 kHz takes its ring along, which is no click.
            if q == "1" {
                findings.note(format!("treble from {from} to {to}"), treble_db(&output), -80.0);
            }
            let sub_db = peak_db(&band(&output, [0.0, 35.0])[SECOND / 2..SECOND * 7 / 8]);
            findings.note(format!("boom from {from} to {to} at Q {q}"), sub_db, -18.0);
        }
    }
    findings.judge();
}

/// The gain at some frequencies from 25 Hz to 19 kHz, from the response to an impulse.
fn gains_db(rate: f64, values: Values) -> [f64; 12] {
    // A high-pass that is parked at 3 Hz takes this long to settle.
    let mut impulse = vec![0.0; 3 * rate as usize];
    impulse[0] = 1e-3;
    let response = Rig::at(rate, 1, values).filter(&impulse);
    [25.0, 32.0, 40.0, 60.0, 100.0, 1e3, 6e3, 9.2e3, 12e3, 15e3, 17e3, 19e3]
        .map(|hz| db(transform(response.iter().map(|&x| x.into()), hz / rate, 0).norm() / 1e-3))
}

/// A return of under 1 dB would not be noticed.
#[test]
fn nothing_that_one_setting_cuts_comes_back_at_a_further_one() {
    let mut findings = Findings::default();
    for (rate, slope) in [(44_100.0, "48"), (48_000.0, "24"), (96_000.0, "48")] {
        for sign in [-1.0, 1.0] {
            let sweeps = [2.0, 2.5, 2.75, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.5, 12.0];
            let gains = sweeps.map(|sweep| {
                let sweep = format!("{}", sign * sweep);
                gains_db(rate, &[("type", "dj"), ("slope", slope), ("sweep", &sweep)])
            });
            assert!(gains[10].iter().any(|&db| db < -20.0));
            let returned = |tone: usize| largest_drop(gains.iter().map(|it| -it[tone].max(-100.0)));
            let worst_db = (0..12).map(returned).max_by(f64::total_cmp).unwrap();
            findings.note(format!("{rate} Hz, {slope} dB/oct, toward {sign}"), worst_db, 1.0);
        }
    }
    findings.judge();
}

#[test]
fn turning_right_does_not_boost_the_bass() {
    let mut findings = Findings::default();
    for slope in ["12", "24", "48"] {
        for sweep in ["9", "12", "15", "18", "21", "24", "28", "33"] {
            let values = [
                ("type", "dj"),
                ("balance", "on"),
                ("resonance", "3"),
                ("slope", slope),
                ("sweep", sweep),
            ];
            let bass = Rig::new(&values).response(RATE).into_iter().filter(|it| it.0 <= 100.0);
            findings.note(
                format!("{values:?}"),
                bass.map(|it| it.1).max_by(f64::total_cmp).unwrap(),
                3.0,
            );
        }
    }
    findings.judge();
}
