//! Analog, Morph, Compensation and Shelf, against H(s).

use crate::oracle::Prototype;
use crate::rig::{MODES, RATE, Rig, SECOND, SLOPES, Values, forms};
use crate::signal::*;

/// A rig with the guard off, and the prototype that its values stand for.
fn shaped(rate: f64, values: Values) -> (Rig, Prototype) {
    let mut rig = Rig::at(rate, 1, &[values, &[("guard", "off")]].concat());
    let prototype = Prototype::from_values(|key| rig.instance.value(key).unwrap());
    (rig, prototype)
}

/// The largest difference from `expected` up to 20 kHz, wherever that is above −60 dB.
fn worst_error_db(found: &[(f64, f64)], expected: impl Fn(f64) -> f64) -> f64 {
    let heard = found.iter().filter(|point| point.0 <= 20_000.0 && expected(point.0) > -60.0);
    heard.map(|&(hz, db)| (db - expected(hz)).abs()).reduce(f64::max).unwrap()
}

#[test]
fn analog_follows_h_of_s_to_20_khz_in_every_shape() {
    for rate in [44_100.0, 48_000.0, 96_000.0] {
        for (slope, limit_db) in SLOPES.into_iter().zip([0.5, 0.5, 1.0, 1.0]) {
            for morph in ["0", "25", "50", "75", "100", "-75", "-50", "-25"] {
                for [cutoff, q] in
                    [["500", "1"], ["4k", "6"], ["10k", "1"], ["15k", "3"], ["20k", "1"]]
                {
                    let values = [
                        ("response", "analog"),
                        ("slope", slope),
                        ("morph", morph),
                        ("cutoff", cutoff),
                        ("resonance", q),
                    ];
                    let (mut rig, prototype) = shaped(rate, &values);
                    let error = worst_error_db(&rig.response(rate), |hz| prototype.analog_db(hz));
                    assert!(error < limit_db, "{error} dB at {rate}: {values:?}");
                }
            }
        }
    }
}

#[test]
fn the_analog_test_notices_the_bilinear_squeeze() {
    let (mut rig, prototype) = shaped(44_100.0, &[("cutoff", "10k")]);
    assert!(worst_error_db(&rig.response(44_100.0), |hz| prototype.analog_db(hz)) > 16.0);
}

#[test]
fn an_analog_peak_has_its_full_height_even_at_q_1000() {
    for hz in [3000.0, 19_000.0] {
        let cutoff = hz.to_string();
        let (mut rig, prototype) =
            shaped(RATE, &[("response", "analog"), ("resonance", "1000"), ("cutoff", &cutoff)]);
        let found = tone_db(&rig.filter(&sine(hz, -120.0, 4 * SECOND))[3 * SECOND..], hz) + 120.0;
        assert!((found - prototype.analog_db(hz)).abs() < 0.05, "{found} dB at {hz} Hz");
    }
}

#[test]
fn morph_and_compensation_give_the_bilinear_transform_of_their_prototype() {
    for form in forms() {
        for morph in ["-100", "-80", "-50", "-10", "0", "30", "50", "95"] {
            for compensation in ["0", "40", "100"] {
                let values = [
                    form[0],
                    form[1],
                    ("morph", morph),
                    ("compensation", compensation),
                    ("cutoff", "3k"),
                    ("resonance", "4"),
                ];
                let (mut rig, prototype) = shaped(RATE, &values);
                let error =
                    worst_error_db(&rig.response(RATE), |hz| prototype.digital_db(hz, RATE));
                assert!(error < 0.02, "{error} dB: {values:?}");
            }
        }
    }
}

#[test]
fn half_of_morph_is_one_step_around_the_ring() {
    let input = noise(1, -12.0, 2000);
    for (from, morph, to) in
        [("lp", "50", "bp"), ("bp", "50", "hp"), ("hp", "-100", "lp"), ("lp", "100", "hp")]
    {
        assert_eq!(
            Rig::new(&[("mode", from), ("morph", morph)]).filter(&input),
            Rig::new(&[("mode", to)]).filter(&input)
        );
    }
}

#[test]
fn the_notch_is_deep_and_resonance_narrows_it_whatever_the_guard_hears() {
    let mut tones = sine(1000.0, -3.0, 3 * SECOND);
    tones.iter_mut().zip(sine(1030.0, -40.0, 3 * SECOND)).for_each(|(a, b)| *a += b);
    for (slope, response) in
        SLOPES.into_iter().flat_map(|slope| [(slope, "digital"), (slope, "analog")])
    {
        let [wide, narrow] = ["1", "100"].map(|q| {
            let values =
                [("morph", "-50"), ("slope", slope), ("resonance", q), ("response", response)];
            let output = Rig::new(&values).filter(&tones).split_off(2 * SECOND);
            assert!(tone_db(&output, 1000.0) < -63.0, "{values:?}");
            tone_db(&output, 1030.0) + 40.0
        });
        assert!(wide < -20.0 && narrow > -1.0, "{wide} and {narrow} dB at {slope}");
    }
}

#[test]
fn compensated_the_cutoff_is_at_minus_3_db_and_linear_at_full_level() {
    let input = sine(8000.0, 0.0, 2 * SECOND);
    for form in forms() {
        for q in ["1", "1.5", "30", "1000"] {
            let values =
                [form[0], form[1], ("compensation", "100"), ("cutoff", "8k"), ("resonance", q)];
            let output = Rig::new(&values).filter(&input);
            let level = tone_db(&output[3 * SECOND / 2..], 8000.0);
            assert!((level + 3.0103).abs() < 0.01, "{level} dB: {values:?}");
            assert!(
                output == Rig::new(&[&values[..], &[("guard", "off")]].concat()).filter(&input)
            );
        }
    }
}

#[test]
fn a_shelf_never_falls_below_the_dry_share_where_a_blend_digs_a_hole() {
    let lowest_db = |values: Values| {
        let response = shaped(RATE, values).0.response(RATE);
        response.iter().filter(|point| point.0 < 20_000.0).map(|point| point.1).fold(0.0, f64::min)
    };
    assert!(lowest_db(&[("mix", "50")]) < -17.0);
    for slope in SLOPES {
        for morph in ["0", "20", "50", "100", "-70", "-50", "-20"] {
            for (mix, floor_db) in [("20", db(0.8)), ("50", db(0.5)), ("95", db(0.05))] {
                for [q, compensation, response] in
                    [["1", "0", "digital"], ["8", "0", "analog"], ["8", "100", "digital"]]
                {
                    let values = [
                        ("mix_law", "shelf"),
                        ("cutoff", "3k"),
                        ("slope", slope),
                        ("morph", morph),
                        ("mix", mix),
                        ("resonance", q),
                        ("compensation", compensation),
                        ("response", response),
                    ];
                    let lowest = lowest_db(&values);
                    assert!(lowest > floor_db - 0.02, "{lowest} dB: {values:?}");
                }
            }
        }
    }
}

#[test]
fn a_low_pass_shelf_is_the_butterworth_shelf() {
    for (slope, order) in SLOPES.into_iter().zip([2, 4, 6, 8]) {
        let (mut rig, prototype) =
            shaped(RATE, &[("mix_law", "shelf"), ("mix", "75"), ("slope", slope)]);
        let expected = |hz: f64| {
            let power = prototype.warped(hz, RATE).powi(2 * order);
            10.0 * ((1.0 + 0.25 * 0.25 * power) / (1.0 + power)).log10()
        };
        assert!(worst_error_db(&rig.response(RATE), expected) < 0.01, "{slope}");
    }
}

#[test]
fn shelf_and_blend_have_the_same_two_ends() {
    let input = noise(1, -12.0, 4000);
    for (mode, mix) in MODES.into_iter().flat_map(|mode| [(mode, "0"), (mode, "100")]) {
        let [blend, shelf] = ["blend", "shelf"].map(|law| {
            Rig::new(&[("mode", mode), ("mix", mix), ("mix_law", law), ("resonance", "9")])
                .filter(&input)
        });
        assert!(null_db(&shelf, &blend) < -120.0, "{mode} at Mix {mix}");
    }
}
