//! The editor's gestures, as the host hears them and the user sees them.

mod access;
mod amounts;
mod band;
mod browsing;
mod depths;
mod division;
mod fm;
mod keeping;
mod keys;
mod locks;
mod matching;
mod monkey;
mod pair;
mod panels;
mod routes;
mod session;
mod small;
mod types;
mod vary;
mod wave;

use egui::accesskit::Toggled;
use egui::{Event, Key, Modifiers, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use nice_plug_egui::KeyCapture;

use super::keys::Claim;
use crate::params::Id;
use session::Session;

#[test]
fn dragging_a_knob_is_one_gesture_and_shift_makes_it_fine() {
    let mut session = Session::new(&[]);
    session.open("Output");
    session.drag("Gain", vec2(0.0, -40.0));
    assert_eq!([session.shown(Id::Gain), session.log(Id::Gain)], ["+10.0 dB", "(=)"]);
    session.send(Event::ModifiersChanged(Modifiers::SHIFT));
    session.drag("Gain", vec2(0.0, 40.0));
    assert_eq!([session.shown(Id::Gain), session.log(Id::Gain)], ["+9.0 dB", "(=)(=)"]);
}

#[test]
fn the_handle_stays_under_the_pointer_and_reaches_both_ends() {
    let mut session = Session::new(&[(Id::Gain, "-6"), (Id::Slope, "36")]);
    let end = session.hold_and_move("Handle", vec2(-171.0, -92.0));
    session.button(end, false);
    assert!(session.centre("Handle").distance(end) < 0.5);
    // Two octaves, and 24 dB over three sections.
    assert_eq!([Id::Cutoff, Id::Resonance].map(|id| session.shown(id)), ["250 Hz", "Q 2.51"]);
    assert_eq!([Id::Cutoff, Id::Resonance, Id::Gain].map(|id| session.log(id)), ["(=)", "(=)", ""]);
    session.drag("Handle", vec2(600.0, -220.0));
    assert_eq!([Id::Cutoff, Id::Resonance].map(|id| session.shown(id)), ["20.0 kHz", "Q 1000"]);
    assert!(session.shows("▲ +171.0 dB"));
}

#[test]
fn a_run_of_wheel_notches_is_one_gesture() {
    for (label, id, expected) in [
        ("Handle", Id::Resonance, "Q 1.07"),
        ("Graph", Id::Resonance, "Q 1.07"),
        ("Gain", Id::Gain, "+6.0 dB"),
    ] {
        let mut session = Session::new(&[]);
        session.open("Output");
        session.wheel(label, 5);
        assert_eq!(session.log(id), "(=");
        session.wait(0.5);
        assert_eq!([session.shown(id), session.log(id)], [expected, "(=)"]);
    }
}

#[test]
fn a_double_click_resets_in_one_gesture() {
    for (label, id, default) in [("Mix", Id::Mix, "100 %"), ("Handle", Id::Cutoff, "1.00 kHz")] {
        let mut session = Session::new(&[(id, "50")]);
        session.open("Output");
        let at = session.centre(label);
        session.click_at(at);
        assert_eq!(session.log(id), "");
        session.click_at(at);
        assert_eq!([session.shown(id), session.log(id)], [default, "(=)"]);
    }
}

#[test]
fn a_gesture_ends_when_the_window_closes_or_the_knob_is_hidden() {
    let interruptions: [fn(&mut Session); 2] = [
        |session| *session.ui.state_mut() = None,
        |session| session.bench.set(&[(Id::LfoSync, "on")]),
    ];
    for interrupt in interruptions {
        let mut session = Session::new(&[]);
        session.open("LFO");
        session.hold_and_move("LFO Rate", vec2(0.0, -30.0));
        session.wait(1.0);
        assert_eq!(session.log(Id::LfoRate), "(=");
        interrupt(&mut session);
        session.wait(0.1);
        assert_eq!(session.log(Id::LfoRate), "(=)");
    }
}

/// JUCE hosts take the keyboard focus back as soon as the editor is clicked.
#[test]
fn a_drag_outlasts_the_keyboard_focus() {
    let mut session = Session::new(&[]);
    session.open("Output");
    let from = session.centre("Gain");
    session.button(from, true);
    session.send(Event::WindowFocused(false));
    session.button(from - vec2(0.0, 40.0), false);
    assert_eq!([session.shown(Id::Gain), session.log(Id::Gain)], ["+10.0 dB", "(=)"]);
}

#[test]
fn typed_text_is_taken_or_refused_with_a_reason() {
    let mut session = Session::new(&[]);
    session.click("Cutoff value");
    session.enter("loud");
    assert!(session.shows("Not a frequency or a note"));
    assert_eq!((session.claim(), session.log(Id::Cutoff).as_str()), (Claim::Typing, ""));
    session.press(Key::Escape);
    assert!(!session.shows("Not a"));

    session.press(Key::Enter);
    session.enter("eb 2");
    assert_eq!([session.shown(Id::Cutoff), session.log(Id::Cutoff)], ["77.8 Hz", "(=)"]);
    // Confirming the rounded text must not detune the note.
    session.click("Cutoff value");
    session.press(Key::Enter);
    assert_eq!((session.claim(), session.log(Id::Cutoff).as_str()), (Claim::Control, "(=)"));
}

#[test]
fn moving_from_one_field_to_another_keeps_what_was_typed() {
    for [first, second] in [[Id::Mix, Id::Gain], [Id::Gain, Id::Mix]] {
        let mut session = Session::new(&[]);
        session.open("Output");
        for id in [first, second] {
            session.click(&format!("{} value", id.spec().name));
            session.send(Event::Text("12".to_owned()));
        }
        session.click("Graph");
        assert_eq!([Id::Mix, Id::Gain].map(|id| session.shown(id)), ["12 %", "+12.0 dB"]);
    }
}

#[test]
fn switches_and_selectors_follow_a_click() {
    let mut session = Session::new(&[]);
    session.click("Guard");
    session.click("Bypass");
    session.open("Output");
    session.click_at(session.ui.get_by_label("Channels").rect().max - vec2(5.0, 5.0));
    session.click("Slope");
    session.click("48 dB/oct");
    let ids = [Id::Guard, Id::Bypass, Id::Slope, Id::Channels];
    assert_eq!(ids.map(|id| session.shown(id)), ["Off", "On", "48 dB/oct", "Right"]);
    assert_eq!(ids.map(|id| session.log(id)), ["(=)"; 4]);
}

#[test]
fn space_is_left_to_the_daw_even_on_a_focused_switch() {
    let mut session = Session::new(&[]);
    assert_eq!(
        session.key_rule().capture(Modifiers::NONE),
        KeyCapture::CaptureKeys(vec!["Tab".parse().unwrap()])
    );
    session.ui.get_by_label("Bypass").focus();
    session.press(Key::Space);
    assert_eq!(session.log(Id::Bypass), "");
    let KeyCapture::CaptureKeys(keys) = session.key_rule().capture(Modifiers::NONE) else {
        panic!("every key is taken")
    };
    assert!(keys.contains(&"ArrowUp".parse().unwrap()) && !keys.contains(&" ".parse().unwrap()));
    session.press(Key::Enter);
    assert_eq!(session.shown(Id::Bypass), "On");
}

#[test]
fn hovering_reads_out_the_graph_and_explains_a_control() {
    let mut session = Session::new(&[]);
    session.send(Event::PointerMoved(session.centre("Handle") + vec2(0.0, 100.0)));
    assert!(session.shows("1.00 kHz    B5 +21 ct    −3.0 dB"));
    session.send(Event::PointerMoved(session.centre("Resonance")));
    session.wait(1.0);
    assert!(session.shows(Id::Resonance.spec().help));
}

#[test]
fn the_guard_sign_and_the_clip_light_show_and_clear() {
    let mut session = Session::new(&[(Id::Resonance, "100"), (Id::Gain, "12")]);
    let clipped = |session: &Session| {
        session.ui.get_by_label("Clip light").accesskit_node().toggled() == Some(Toggled::True)
    };
    assert!(!clipped(&session) && !session.shows("Peak"));
    session.bench.process(&mut (0..4800).map(|n| (n as f32 * 0.131).sin()).collect::<Vec<_>>());
    session.wait(0.1);
    assert!(clipped(&session) && session.shows("Peak −"));
    session.wait(1.0);
    assert!(clipped(&session) && !session.shows("Peak"));
    session.click("Clip light");
    assert!(!clipped(&session));
}

#[test]
fn a_window_forced_far_too_small_keeps_the_smallest_layout() {
    let session = Session::sized(vec2(30.0, 20.0), &[(Id::Resonance, "1000")]);
    assert!(session.ui.get_by_label("Graph").rect().width() > 700.0);
}

#[test]
fn a_state_from_a_newer_version_is_pointed_out_until_another_is_loaded() {
    let mut session = Session::new(&[]);
    for (format, expected) in [("99", true), ("1", false)] {
        let json = format!(r#"{{"params": {{}}, "fields": {{"format": "{format}"}}}}"#);
        session.restore(json.as_bytes());
        session.wait(0.1);
        assert_eq!(session.shows("newer version"), expected);
    }
}

#[test]
fn a_movement_that_takes_the_pointer_out_of_the_window_is_not_lost() {
    for label in ["Resize", "Cutoff"] {
        let mut session = Session::new(&[]);
        let at = session.hold_and_move(label, vec2(4.0, 0.0)) + vec2(56.0, 0.0);
        session.ui.input_mut().events.extend([Event::PointerMoved(at), Event::PointerGone]);
        session.wait(0.1);
        let size = session.bench.parameters().view().size;
        assert!(
            size == Some([1100.0, 640.0]) || session.shown(Id::Cutoff) == "5.62 kHz",
            "{label}: {size:?}"
        );
    }
}
