//! The panels: what they reach, what they show, and how they fit.

use egui::{Key, Pos2, Rect, Vec2, vec2};
use egui_kittest::kittest::Queryable;

use super::access::with_controls;
use super::session::Session;
use crate::editor::size::{MAX_SIZE, MIN_SIZE};
use crate::params::Id;

type Values = &'static [(Id, &'static str)];

const PANELS: [&str; 5] = ["Tone", "LFO", "Envelope", "Keys", "Output"];

#[test]
fn tab_and_the_arrows_reach_every_parameter() {
    let mut reached = Vec::new();
    let others = [("LFO", "on", false), ("Keys", "off", true)];
    for (panel, sync, has_second) in
        PANELS.map(|panel| (panel, "off", false)).into_iter().chain(others)
    {
        // Each control is left as it was found, so none takes another's place.
        let mut session = Session::new(&[(Id::LfoSync, sync)]);
        if has_second {
            session.click("Add Filter 2");
        }
        session.open(panel);
        for _ in 0..60 {
            session.press(Key::Tab);
            if !session.ui.get_by_label("Preset").is_focused() {
                session.press(Key::ArrowRight);
                session.press(Key::ArrowLeft);
                session.wait(0.5);
                session.bench.set(&[(Id::LfoSync, sync)]);
            }
        }
        reached.extend(Id::ALL.into_iter().filter(|&id| session.log(id).ends_with("(=)")));
    }
    // The rest are in sight only under some type, shape or route.
    for id in with_controls() {
        if reached.contains(&id) {
            continue;
        }
        let mut session = Session::new(&[]);
        session.reveal(id);
        let name = id.spec().name;
        let is_focused = (0..90).any(|_| {
            session.press(Key::Tab);
            session.ui.get_by_label(name).is_focused()
        });
        session.press(Key::ArrowRight);
        session.wait(0.5);
        reached.extend((is_focused && session.log(id).ends_with("(=)")).then_some(id));
    }
    assert_eq!(
        with_controls().filter(|id| !reached.contains(id)).collect::<Vec<_>>(),
        Vec::<Id>::new()
    );
}

#[test]
fn a_tab_is_lit_while_anything_behind_it_changes_the_sound() {
    let cases: [(Values, &[&str]); 7] = [
        (&[], &[]),
        (
            &[
                (Id::LfoRate, "9"),
                (Id::EnvSource, "sidechain"),
                (Id::BendRange, "0"),
                (Id::MixLaw, "shelf"),
            ],
            &[],
        ),
        (&[(Id::Response, "analog")], &["Tone"]),
        (&[(Id::LfoAmount, "5")], &["LFO"]),
        (&[(Id::EnvDepth, "-1"), (Id::KeyTrack, "1")], &["Envelope", "Keys"]),
        (&[(Id::Gain, "0.1")], &["Output"]),
        (&[(Id::Channels, "side")], &["Output"]),
    ];
    for (values, expected) in cases {
        let session = Session::new(values);
        let is_lit = |panel: &&str| {
            session.ui.get_by_label(&format!("{panel} tab")).value().unwrap() == "Active"
        };
        assert_eq!(PANELS.into_iter().filter(is_lit).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_control_with_no_effect_is_dimmed() {
    let mut session = Session::new(&[]);
    session.open("LFO");
    assert!(session.is_dimmed("Rate") && !session.is_dimmed("Depth"));
    session.wheel("LFO Depth", 1);
    assert!(!session.is_dimmed("Rate") && session.is_dimmed("Smooth"));
    session.click("Bypass");
    assert!(session.is_dimmed("Cutoff"));
}

#[test]
fn the_notch_is_one_click_from_any_mode_and_one_click_back() {
    for mode in ["lp", "bp", "hp"] {
        let mut session = Session::new(&[(Id::Mode, mode)]);
        let shapes = session.ui.get_by_label("Mode").rect();
        session.click_at(shapes.right_center() - vec2(5.0, 0.0));
        assert_eq!(session.bench.parameters().settings().filters[0].numerator(), [1.0, 0.0, 1.0]);
        session.click_at(shapes.left_center() + vec2(5.0, 0.0));
        assert_eq!([Id::Mode, Id::Morph].map(|id| session.shown(id)), ["Low-pass", "0 %"]);
    }
}

#[test]
fn the_pictures_tell_what_the_audio_is_doing() {
    let values =
        [(Id::Drive, "20"), (Id::EnvTarget, "morph"), (Id::EnvAmount, "25"), (Id::KeyTrack, "50")];
    let mut session = Session::new(&values);
    assert!(session.shows("Low-pass") && session.shows("No signal"));
    let play = |session: &mut Session| {
        session.bench.note = Some(69);
        session.bench.process(&mut [1.0; 9600]);
        session.wait(0.1);
    };
    play(&mut session);
    // At +20 dB the curve takes a full-scale peak down by just that.
    assert!(session.shows("Band-pass") && session.shows("Peaks −20.0 dB"));
    session.open("Keys");
    play(&mut session);
    assert!(session.shows("Tracking A4 0 ct"));
    session.open("Envelope");
    assert!(session.shows("Sidechain: signal"));
    session.wait(2.0);
    assert!(session.shows("Sidechain: no signal"));
}

#[test]
fn no_text_is_clipped_or_touches_another_in_any_panel_at_either_end_of_the_sizes() {
    for size in [MIN_SIZE, MAX_SIZE] {
        let mut session = Session::sized(size.into(), &[]);
        let room = Rect::from_min_size(Pos2::ZERO, Vec2::from(size)).shrink(8.0);
        for panel in PANELS {
            session.renew();
            session.open(panel);
            for step in 0..=10 {
                for id in Id::ALL {
                    session.bench.parameters().set_travel(id, step as f32 / 10.0);
                }
                session.wait(0.1);
                assert_apart(&session.texts(), room);
            }
        }
    }
}

pub fn assert_apart(texts: &[(String, Rect)], room: Rect) {
    for (index, (text, rect)) in texts.iter().enumerate() {
        assert!(room.contains_rect(*rect), "{text}");
        for (other, other_rect) in &texts[..index] {
            assert!(
                text == "knife" || !rect.expand(1.0).intersects(*other_rect),
                "{text} and {other}"
            );
        }
    }
}

#[test]
fn the_slope_is_one_choice_by_list_wheel_or_text_and_one_pole_has_no_resonance() {
    let mut session = Session::new(&[(Id::Resonance, "3")]);
    let set = |session: &Session| [Id::Slope, Id::OddSlope].map(|id| session.shown(id));
    session.click("Odd Slope");
    session.click("6 dB/oct");
    assert!(set(&session) == ["12 dB/oct", "On"] && session.is_dimmed("Resonance"));
    session.wheel("Slope", 3);
    assert_eq!(set(&session), ["24 dB/oct", "Off"]);
    session.mailbox.command(Id::Slope, crate::editor::Command::Type);
    session.wait(0.6);
    session.enter("30");
    assert!(
        session.description("Graph").contains("30 dB per octave")
            && !session.is_dimmed("30 dB/oct")
    );
    session.bench.set(&[(Id::Circuit, "ladder")]);
    session.wait(0.1);
    assert!(
        session.description("Graph").contains("36 dB per octave") && session.is_dimmed("30 dB/oct")
    );
    session.click("Undo");
    assert_eq!(set(&session), ["24 dB/oct", "Off"]);
}

#[test]
fn a_type_shows_its_own_controls_and_the_handle_moves_them() {
    for (kind, knob, id) in
        [("DJ", "Sweep", Id::Sweep), ("Vowel", "Vowel", Id::Vowel), ("Comb", "Damping", Id::Cutoff)]
    {
        let mut session = Session::new(&[]);
        assert!(session.ui.query_by_label(knob).is_none());
        session.click("Type");
        session.click(kind);
        session.wait(0.1);
        assert!(
            session.ui.query_by_label(knob).is_some()
                && session.ui.query_by_label("Mode").is_none()
        );
        assert!(session.description("Graph").starts_with(kind));
        session.drag("Handle", vec2(80.0, -30.0));
        assert_eq!([id, Id::Resonance].map(|id| session.log(id)), ["(=)"; 2]);
    }
}

#[test]
fn under_balance_the_caption_gives_the_true_peak_and_compensation_is_dimmed() {
    let mut session = Session::new(&[(Id::Resonance, "30")]);
    assert!(session.shows("+56.1 dB") && !session.is_dimmed("Compensation"));
    session.click("Balance");
    assert!(session.shows("+21.2 dB") && session.is_dimmed("Compensation"));
}

#[test]
fn a_band_whose_edges_have_crossed_says_so() {
    let mut session = Session::new(&[(Id::EnvLow, "2k"), (Id::EnvHigh, "200")]);
    session.open("Envelope");
    assert!(session.shows("Above High") && session.shows("Below Low"));
}
