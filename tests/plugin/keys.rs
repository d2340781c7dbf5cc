//! Pitch bend, notes' tunings, Key Glide, and the LFO's phase and retrigger.

use std::f64::consts::TAU;

use butterknife_host::{Action, Event, Format, Message, Transport};

use crate::probe::*;
use crate::rig::{FORMAT, RATE, Rig, SECOND, Values};
use crate::signal::*;

fn note(frame: usize, key: u8) -> Event {
    Event { frame, action: Action::NoteOn(key) }
}

/// The pitch that a key-tracked band-pass at C4 rings at, once note 69 has had these messages.
fn ringing_hz(values: Values, messages: &[Message]) -> f64 {
    let resonator = [
        ("mode", "bp"),
        ("slope", "12"),
        ("cutoff", "C4"),
        ("resonance", "1000"),
        ("key_track", "100"),
    ];
    let mut rig = Rig::new(&[&resonator, values].concat());
    (100..).zip(messages).for_each(|(frame, &message)| rig.processor.schedule(frame, message));
    let mut impulse = vec![0.0; SECOND];
    impulse[SECOND / 4] = 0.1;
    let output = rig.play(&impulse, &[note(0, 69)]).split_off(SECOND / 2);
    RATE * cycles_per_frame(&output)
}

#[test]
fn the_resonance_follows_the_wheel_and_the_tracked_notes_tuning() {
    let cases: [(Values, &[Message], f64); _] = [
        (&[], &[], 0.0),
        (&[], &[Message::Bend(16383)], 2.0),
        (&[], &[Message::Bend(16383), Message::Bend(8192)], 0.0),
        (&[("bend_range", "12")], &[Message::Bend(4096)], -6.0),
        (&[], &[Message::Tuning(69, 0.5), Message::Bend(0)], -1.5),
        (&[], &[Message::Tuning(70, 0.5)], 0.0),
        (&[], &[Message::Tuning(69, 0.5), Message::Action(Action::NoteOn(71))], 2.0),
        (&[], &[Message::Tuning(69, f64::NAN)], 0.0),
        (&[], &[Message::Bend(0), Message::Midi([0xB0, 121, 0])], 0.0),
        (&[], &[Message::Midi([0x90, 71, 0])], 0.0),
        // CLAP's own note has no such meaning for its velocity.
        (&[], &[Message::Strike(71, 0.0)], if *FORMAT == Format::Clap { 2.0 } else { 0.0 }),
        (&[("bend_range", "0")], &[Message::Tuning(69, 3.0), Message::Bend(0)], 0.0),
    ];
    for (values, messages, semitones) in cases {
        let cents = 1200.0 * (ringing_hz(values, messages) / 440.0).log2() - 100.0 * semitones;
        assert!(cents.abs() < 0.05, "{cents} cents off: {values:?}, {messages:?}");
    }
}

#[test]
fn a_note_covers_99_percent_of_its_step_in_key_glides_time() {
    let output =
        probed(&[("key_track", "100"), ("key_glide", "500")]).play(&probe(1.0), &[note(4800, 84)]);
    // The gamma distribution of shape 4, at 2, 5 and 10.
    for (seconds, share) in [(0.2, 0.1429), (0.35, 0.7350), (0.6, 0.9897)] {
        assert_octaves(&output, seconds, 2.0 * share);
    }
}

#[test]
fn phase_shifts_the_cycle_and_a_note_restarts_it_only_if_asked_to() {
    for sync in ["off", "on"] {
        for (retrigger, start_s) in [("off", 0.0), ("on", 0.31)] {
            let lfo = [
                ("lfo_depth", "1"),
                ("lfo_rate", "2"),
                ("lfo_sync", sync),
                ("lfo_phase", "90"),
                ("lfo_retrigger", retrigger),
            ];
            let mut rig = probed(&lfo);
            rig.processor.transport = Some(Transport::playing(120.0, 4.0));
            let output = rig.play(&probe(1.0), &[note(14_880, 60)]);
            assert_octaves(&output, 0.2, (TAU * 2.0 * 0.2).cos());
            for seconds in [0.35, 0.5, 0.9] {
                assert_octaves(&output, seconds, (TAU * 2.0 * (seconds - start_s)).cos());
            }
        }
    }
}

#[test]
fn a_wheel_that_is_turned_in_midis_steps_is_smooth() {
    let mut rig = Rig::new(&[("key_track", "100"), ("bend_range", "24")]);
    for step in 0..128 {
        rig.processor.schedule(step * 300, Message::Bend(128 * step as u16));
    }
    let dbc = splatter_db(&rig.filter(&sine(200.0, -20.0, SECOND))[4800..], 1000.0) + 20.0;
    assert!(dbc < -120.0, "{dbc} dBc");
}

#[test]
fn held_returns_to_a_note_that_is_still_down_and_mpe_bends_each_by_its_own_channel() {
    let (down, up) = (
        |channel: u8, key| Message::Midi([0x90 + channel, key, 100]),
        |channel: u8, key| Message::Midi([0x80 + channel, key, 0]),
    );
    // A quarter of the way up.
    let (bend, pedal) = (
        |channel: u8| Message::Midi([0xE0 + channel, 0, 0x50]),
        |value| Message::Midi([0xB0, 64, value]),
    );
    let centre = |channel: u8| Message::Midi([0xE0 + channel, 0, 0x40]);
    let cases: [(&str, &[Message], f64); _] = [
        ("last", &[down(0, 81), up(0, 81)], 12.0),
        ("held", &[down(0, 81), up(0, 81)], 0.0),
        ("held", &[down(0, 81), up(0, 69), up(0, 81)], 12.0),
        ("held", &[pedal(127), down(0, 81), up(0, 81)], 12.0),
        ("held", &[pedal(127), down(0, 81), up(0, 81), pedal(0)], 0.0),
        ("last", &[down(1, 57), bend(2)], -11.5),
        ("mpe", &[down(1, 57), bend(2)], -12.0),
        ("mpe", &[down(1, 57), bend(1)], 0.0),
        ("mpe", &[down(1, 57), bend(1), bend(0)], 0.5),
        ("mpe", &[down(1, 60), bend(1), down(2, 50), up(2, 50)], 3.0),
        ("mpe", &[down(1, 57), bend(1), up(1, 57), centre(1)], 0.0),
        ("mpe", &[pedal(127), down(1, 57), bend(1), up(1, 57), centre(1)], 0.0),
        ("mpe", &[down(1, 57), bend(1), up(1, 57), centre(1), down(1, 57)], -12.0),
    ];
    for (mode, messages, semitones) in cases {
        let cents = 1200.0 * (ringing_hz(&[("key_mode", mode)], messages) / 440.0).log2()
            - 100.0 * semitones;
        assert!(cents.abs() < 0.5, "{cents} cents off: {mode}, {messages:?}");
    }
}

#[test]
fn mpe_slides_by_its_range_or_by_what_the_controller_announces() {
    let rpn = |channel: u8, number, value| {
        [[101, 0], [100, number], [6, value]].map(|[a, b]| Message::Midi([0xB0 + channel, a, b]))
    };
    let note = |channel: u8| Message::Midi([0x90 + channel, 69, 100]);
    // A quarter of the way up.
    let bend = |channel: u8| Message::Midi([0xE0 + channel, 0, 0x50]);
    // The semitones in CLAP, and in VST3, which delivers no RPN.
    let cases: [(&[Message], &[Message], [f64; 2]); _] = [
        (&[], &[note(1), bend(1)], [6.0, 6.0]),
        (&rpn(2, 0, 12), &[note(1), bend(1)], [3.0, 6.0]),
        (&rpn(0, 0, 12), &[note(1), bend(0)], [3.0, 0.5]),
        (&rpn(1, 5, 12), &[note(1), bend(1)], [6.0, 6.0]),
        (&rpn(15, 6, 5), &[note(14), bend(15), bend(14)], [6.5, 6.0]),
        (&rpn(15, 6, 5), &[note(14), bend(0)], [0.0, 0.5]),
        (&rpn(15, 6, 5), &[note(9), bend(15)], [0.0, 0.0]),
    ];
    for (announced, played, semitones) in cases {
        let hz =
            ringing_hz(&[("key_mode", "mpe"), ("mpe_range", "24")], &[announced, played].concat());
        let expected = semitones[usize::from(*FORMAT == Format::Vst3)];
        assert!((12.0 * (hz / 440.0).log2() - expected).abs() < 0.005, "{hz} Hz: {played:?}");
    }
}

#[test]
fn a_wheel_that_is_centred_on_the_frame_of_a_release_leaves_the_tail_alone() {
    let mut rig = probed(&[("key_track", "100"), ("key_mode", "mpe")]);
    let messages =
        [(0, [0x91, 60, 100]), (9, [0xE1, 0, 0x50]), (999, [0x81, 60, 0]), (999, [0xE1, 0, 0x40])];
    messages
        .into_iter()
        .for_each(|(frame, bytes)| rig.processor.schedule(frame, Message::Midi(bytes)));
    assert_octaves(&rig.filter(&probe(0.2)), 0.1, 1.0);
}
