use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::params::Id;

fn read(id: Id, text: &str) -> Option<f64> {
    id.spec().kind.read(text).ok()
}

#[test]
fn numbers_are_read_as_people_type_them() {
    let cases: [(Id, f64, &[&str]); 21] = [
        (Id::Cutoff, 2000.0, &["2k", "2 K", " 2kHz ", "2 000 hz", "2\u{202F}000", "2e3", "２ｋ"]),
        (Id::Cutoff, 1500.0, &["1,5 kHz", "1.5k", "1k5", "1,500 kHz", "1'500", "1.500,0 Hz"]),
        (Id::Cutoff, 1200.0, &["1,200 Hz", "1,200", "1,200.0", "+1200", "1 2 0 0 H z"]),
        (Id::Cutoff, 440.5, &["440,5", "440.5 Hertz", "0,4405k"]),
        (Id::Cutoff, 440.0, &["A4", "a 4"]),
        (Id::Cutoff, 77.781_746, &["Eb2", "E♭2", "d#2", "EB2"]),
        (Id::Cutoff, 277.182_631, &["C♯4", "c#4", "Db4"]),
        (Id::Cutoff, 466.163_762, &["Bb4", "bb4"]),
        (Id::Cutoff, 493.883_301, &["B4", "Cb5"]),
        (Id::Cutoff, 20.0, &["0", "-5", "C-1", "−1k"]),
        (Id::Cutoff, 20_000.0, &["96k", "1e999", "1,000,000", "C99"]),
        (Id::Resonance, 2.5, &["Q 2.5", "q2,5", "2.5 Q", "Q = 2.5", "2.5"]),
        (Id::Resonance, 1000.0, &["1,000", "Q 1k", "5000"]),
        (Id::Gain, -6.0, &["-6", "−6 dB", "– 6 DB", "-6,0"]),
        (Id::Gain, 1.2, &["1,200 dB", "+1.2"]),
        (Id::Mix, 50.0, &["50", "50%", "50 percent"]),
        (Id::LfoDepth, -1.5, &["−1,5 oct", "-1.5 octaves", "-18 st"]),
        (Id::LfoRate, 0.125, &["0,125", ".125 Hz"]),
        (Id::LfoStereo, 90.0, &["90°", "90 deg"]),
        (Id::EnvRelease, 1200.0, &["1,200 ms", "1,200 s", "1.2 sec"]),
        (Id::EnvAttack, 0.1, &["0", "0.1ms"]),
    ];
    for (id, expected, texts) in cases {
        for text in texts {
            let found = read(id, text).unwrap_or(f64::NAN);
            assert!((found - expected).abs() < 1e-6, "{id:?} read {text:?} as {found}");
        }
    }
}

#[test]
fn choices_are_read_as_people_type_them() {
    let cases: [(Id, &str, &[&str]); 12] = [
        (Id::Slope, "36 dB/oct", &["36", "36db", "36 DB / OCT", "36 dB/octave"]),
        (Id::Slope, "48 dB/oct", &["96", "60 dB/oct"]),
        (Id::Slope, "12 dB/oct", &["6 dB"]),
        (Id::Guard, "On", &["ON", " o n", "1", "true"]),
        (Id::Bypass, "Off", &["off", "0", "No"]),
        (Id::Mode, "High-pass", &["highpass", "High Pass", "HP", "high–pass"]),
        (Id::LfoShape, "Sample & Hold", &["sample and hold", "S&H", "sample-and-hold"]),
        (Id::LfoShape, "Saw Down", &["saw down", "SAW-DOWN"]),
        (Id::LfoDivision, "1/8 D", &["1/8d", "1/8.", "1 / 8 dotted"]),
        (Id::LfoDivision, "1/16 T", &["1/16t", "1/16 Triplet"]),
        (Id::LfoDivision, "1 bar", &["1", "1/1", "1 Bars"]),
        (Id::LfoDivision, "8 bars", &["8", "8bar"]),
    ];
    for (id, expected, texts) in cases {
        for text in texts {
            let found = read(id, text).map(|index| id.spec().kind.write(index));
            assert_eq!(found.as_deref(), Some(expected), "{id:?} read {text:?}");
        }
    }
}

#[test]
fn nonsense_is_refused() {
    let nonsense = [
        "",
        " ",
        "nan",
        "inf",
        "-infinity",
        "loud",
        "-",
        ".",
        "k",
        "1..2",
        "1,2,3",
        "--3",
        "H4",
        "C♯",
        "4 4x",
        "♯",
    ];
    for id in Id::ALL {
        for text in nonsense {
            assert_eq!(read(id, text), None, "{id:?} read {text:?}");
        }
    }
    for (id, text) in
        [(Id::Gain, "A4"), (Id::Gain, "3 Hz"), (Id::Cutoff, "3 dB"), (Id::Slope, "30")]
    {
        assert_eq!(read(id, text), None, "{id:?} read {text:?}");
    }
}

#[test]
fn every_displayed_text_reads_back_to_itself() {
    for id in Id::ALL {
        let kind = id.spec().kind;
        for step in 0..=20_000 {
            let text = kind.write(kind.value(step as f32 / 20_000.0));
            let travel = kind.travel(kind.read(&text).unwrap());
            assert_eq!(kind.write(kind.value(travel)), text);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_refused_or_lands_in_range(
        text in prop_oneof!["(?s).{0,12}", "[-+−0-9.,' kKeEqQa-g#♯♭hz%°/]{0,9}"],
    ) {
        for id in Id::ALL {
            let range = id.spec().kind.range();
            prop_assert!(read(id, &text).is_none_or(|value| (range.min..=range.max).contains(&value)));
        }
    }

    #[test]
    fn case_and_spaces_change_nothing(index in 0..Id::ALL.len(), travel in 0f32..=1.0, seed: u64) {
        let (id, mut random) = (Id::ALL[index], fastrand::Rng::with_seed(seed));
        let text = id.spec().kind.write(id.spec().kind.value(travel));
        let mut typed = String::new();
        for character in text.chars() {
            typed.push_str(["", " ", "\t", "\u{A0}"][random.usize(..4)]);
            typed.push(if random.bool() { character.to_ascii_uppercase() } else { character });
        }
        prop_assert_eq!(read(id, &typed).unwrap(), read(id, &text).unwrap());
    }
}
