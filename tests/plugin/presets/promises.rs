//! What single presets promise besides a motion, and the side effects that they must not have.

use butterknife_host::{Action, Event, Transport};

use super::key_hz;
use super::take::{Playing, Sound, Take};
use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, SECOND};
use crate::scene::{Scene, preset};
use crate::signal::*;

/// The gain of a quiet sine, once all has settled.
fn gain_db(scene: &Scene, hz: f64) -> f64 {
    tone_db(&scene.rig().filter(&sine(hz, -24.0, SECOND / 2))[SECOND / 4..], hz) + 24.0
}

fn played(name: &str, key: u8, input: &[f32]) -> Vec<f32> {
    audible(preset(name).rig().play(input, &[Event { frame: 0, action: Action::NoteOn(key) }]))
}

#[test]
fn an_acid_bass_whose_notes_are_tied_squelches_on_their_midi() {
    let notes = Playing::WithMidi(&[(0.5, [0x90, 36, 100]), (1.0, [0x90, 36, 100])]);
    for name in ["Acid Line", "Diode Acid"] {
        let take = Take::of(preset(name), Sound::Saw, notes, -12.0, 1.1);
        assert!(take.brightness(1.025) - take.brightness(0.95) > 2.0, "{name}");
    }
}

/// In "oo" and "ah" the second formant lies below 1.3 kHz, and in "ee" above 2 kHz. The first lies
/// near 300 Hz in "oo", and near 730 Hz in "ah".
#[test]
fn talk_box_goes_from_oo_to_ah_and_never_says_ee() {
    let first_formants_hz = [-42.0, -24.0, -18.0, -12.0, -6.0].map(|dbfs| {
        let saw: Vec<f32> = (0..SECOND).map(|n| (n % 1600) as f32 - 799.5).collect();
        let input = at_peak(&saw, dbfs);
        let output = preset("Talk Box").rig().filter(&input);
        let at = |hz| tone_db(&output[SECOND / 2..], hz) - tone_db(&input[SECOND / 2..], hz);
        let gains: Vec<_> = (5..90).map(|n| 30.0 * f64::from(n)).map(|hz| (hz, at(hz))).collect();
        let peaks = gains.windows(3).filter(|it| it[1].1 > it[0].1.max(it[2].1));
        let formants_hz: Vec<f64> = peaks.map(|it| it[1].0).collect();
        assert!(formants_hz[1] < 1300.0, "{formants_hz:?} at {dbfs} dBFS");
        formants_hz[0]
    });
    assert!(first_formants_hz.is_sorted(), "{first_formants_hz:?}");
    assert!(first_formants_hz[0] < 400.0 && first_formants_hz[4] > 650.0, "{first_formants_hz:?}");
}

#[test]
fn talking_bass_has_no_hole_between_its_bass_and_any_vowel() {
    let mut findings = Findings::default();
    for vowel in ["0", "25", "50", "80"] {
        let scene = preset("Talking Bass").disconnected().with(&[("vowel", vowel)]);
        for hz in [55.0, 110.0, 140.0, 160.0, 180.0, 220.0, 300.0] {
            findings.note(format!("{vowel} %, {hz} Hz"), -gain_db(&scene, hz), 6.0);
        }
    }
    findings.judge();
}

#[test]
fn eight_bar_riser_falls_back_without_a_thump() {
    let input = sine(440.0, -6.0, SECOND);
    for bpm in [90.0, 120.0, 174.0] {
        let mut rig = preset("Eight-Bar Riser").rig();
        rig.processor.transport = Some(Transport::playing(bpm, 31.0));
        let output = audible(rig.filter(&faded(&input)));
        let thump_db = peak_db(&band(&faded(&output[SECOND / 10..]), [0.0, 120.0]));
        assert!(thump_db < -50.0, "{thump_db} dBFS at {bpm} BPM");
    }
}

#[test]
fn the_stepped_presets_do_not_chirp_on_a_dark_bass() {
    let (input, mut findings) = (music::dark(&music::BASS).repeat(4), Findings::default());
    for name in ["Random Steps", "Three Three Two", "Step Melody", "Step Phaser", "Pump"] {
        let output = audible(preset(name).rig().filter(&input));
        findings.note(name, peak_db(&band(&faded(&output), [1500.0, RATE])), -60.0);
    }
    findings.judge();
}

#[test]
fn a_gate_is_already_open_for_a_tick_on_the_step() {
    let input = [&[0.0; SECOND / 2], &music::TICK[..SECOND / 8]].concat();
    for name in ["Trance Gate", "Ping-Pong Gate"] {
        let [gated_db, open_db] = [preset(name), &preset(name).disconnected()]
            .map(|scene| peak_db(&scene.rig().play_all(&input, &[]).concat()));
        assert!(open_db - gated_db < 1.0, "{name}: {gated_db} and {open_db} dBFS");
    }
}

#[test]
fn plucked_string_rings_for_two_to_five_seconds_on_every_key() {
    let mut input = vec![0.0; SECOND];
    input[SECOND / 10] = 0.5;
    for key in [36, 48, 60, 72, 84, 96] {
        let output = played("Plucked String", key, &input);
        let level_db = |from: usize| tone_db(&output[from..][..SECOND / 5], key_hz(key));
        let ring_s = 0.5 * 60.0 / (level_db(SECOND / 5) - level_db(SECOND * 7 / 10));
        assert!((2.0..5.0).contains(&ring_s), "{ring_s} s on key {key}");
    }
}

#[test]
fn singing_ladder_sings_in_tune_and_as_loudly_as_a_track() {
    for key in [36, 60, 84] {
        let note = &played("Singing Ladder", key, &[0.0; SECOND])[SECOND / 2..];
        let cents = 1200.0 * (cycles_per_frame(note) * RATE / key_hz(key)).log2();
        assert!(cents.abs() < 5.0 && peak_db(note) > -18.0, "{cents} cents on key {key}");
    }
}

#[test]
fn warm_tape_colours_a_quiet_track_and_stays_under_10_percent_on_a_loud_one() {
    for dbfs in [-18.0, -6.0] {
        let take = Take::of(preset("Warm Tape"), Sound::Sine(375.0), Playing::Held, dbfs, 0.3);
        let found_db = take.distortion_db(0.2);
        assert!((-60.0..-20.0).contains(&found_db), "{found_db} dB at {dbfs} dBFS");
    }
}

#[test]
fn screamer_lifts_quiet_playing_and_holds_down_loud() {
    let [quiet_db, loud_db] = [-24.0, -6.0].map(|dbfs| {
        Take::of(preset("Screamer"), Sound::Saw, Playing::Held, dbfs, 0.6).level_db(0.5)
    });
    assert!((0.0..6.0).contains(&quiet_db) && loud_db < 0.0, "{quiet_db} and {loud_db} dB");
}

/// A voice's esses peak some 12 dB below its vowels.
#[test]
fn vocal_de_ess_softens_an_ess_by_up_to_9_db_and_leaves_a_vowel() {
    let change_db = |hz, dbfs| {
        let input = at_peak(&band(&noise(1, -6.0, SECOND), hz), dbfs);
        rms_db(&preset("Vocal De-Ess").rig().filter(&input)) - rms_db(&input)
    };
    for (voice_dbfs, least_db) in [(-24.0, 2.0), (-12.0, 6.0), (-6.0, 6.0)] {
        let ess_db = change_db([6000.0, 11_000.0], voice_dbfs - 12.0);
        let vowel_db = change_db([150.0, 3000.0], voice_dbfs);
        assert!((least_db..9.5).contains(&-ess_db), "{ess_db} dB at {voice_dbfs} dBFS");
        assert!(vowel_db > -0.2, "{vowel_db} dB at {voice_dbfs} dBFS");
    }
}

/// The vowel is the harmonics of 150 Hz up to 3.5 kHz, which fall by 6 dB an octave.
#[test]
fn vocal_de_ess_takes_under_3_db_of_air_from_a_loud_vowel() {
    let harmonic = |n: u8| sine(150.0 * f64::from(n), -6.0 - 20.0 * f64::from(n).log10(), SECOND);
    let add = |a: Vec<f32>, b: Vec<f32>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    let vowel = at_peak(&(1..=23).map(harmonic).reduce(add).unwrap(), -6.0);
    let output = preset("Vocal De-Ess").rig().filter(&add(vowel, sine(10_050.0, -70.0, SECOND)));
    let air_db = tone_db(&output[SECOND / 2..], 10_050.0) + 70.0;
    assert!(air_db > -3.0, "{air_db} dB");
}

#[test]
fn between_kicks_the_ducks_change_nothing() {
    for name in ["Kick Duck", "Duck to the Beat"] {
        let output = preset(name).rig().filter(&music::PAD);
        assert!(null_db(&output, &music::PAD) < -100.0, "{name}");
    }
}

#[test]
fn the_flanger_and_the_phasers_leave_the_bass_where_it_is() {
    let input = sine(70.0, -12.0, 9 * SECOND);
    for name in ["Jet Flanger", "Slow Phaser", "Step Phaser", "Notch Phaser", "Twin Notch"] {
        let output = preset(name).rig().filter(&input);
        for tenth in output[SECOND / 2..].chunks(SECOND / 10) {
            assert!((peak_db(tenth) + 12.0).abs() < 1.0, "{name}: {} dBFS", peak_db(tenth));
        }
    }
}

#[test]
fn low_duck_leaves_the_highs_alone() {
    let take = Take::of(preset("Low Duck"), Sound::Sine(1500.0), Playing::UnderKicks, -6.0, 1.0);
    assert!(take.level_db(0.55).abs() < 0.1, "{} dB", take.level_db(0.55));
}

#[test]
fn bass_bite_distorts_the_mids_and_not_the_lows() {
    for dbfs in [-24.0, -6.0] {
        let [low_db, mid_db] = [40.0, 400.0].map(|hz| {
            let output = &preset("Bass Bite").rig().filter(&sine(hz, dbfs, SECOND))[SECOND / 2..];
            tone_db(output, 3.0 * hz) - tone_db(output, hz)
        });
        assert!(low_db < -60.0 && mid_db > -26.0, "{low_db} and {mid_db} dB at {dbfs} dBFS");
    }
}

#[test]
fn fm_growl_adds_harmonics_far_above_its_cutoff_to_a_quiet_bass_and_a_loud_one() {
    for dbfs in [-24.0, -6.0] {
        let input = at_peak(&music::BASS, dbfs);
        let [with_db, without_db] = [preset("FM Growl"), &preset("FM Growl").with(&[("fm", "0")])]
            .map(|scene| rms_db(&band(&faded(&scene.rig().filter(&input)), [1500.0, 6000.0])));
        assert!(with_db > without_db + 12.0, "{with_db} and {without_db} at {dbfs} dBFS");
    }
}
