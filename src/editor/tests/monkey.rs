//! A user who clicks, drags and types at random, in every view.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use fastrand::Rng;

use super::session::Session;
use crate::params::Patch;
use crate::params::{Direction, Id};

const KEYS: [Key; 9] = [
    Key::Tab,
    Key::Enter,
    Key::Escape,
    Key::Delete,
    Key::Backspace,
    Key::ArrowUp,
    Key::ArrowDown,
    Key::ArrowLeft,
    Key::ArrowRight,
];
const TEXTS: [&str; 7] = ["3", "-1e99", "a4", "kick", "é/..\\", "صوت دافئ", " "];
/// It would start a file manager.
const FORBIDDEN: &str = "Open folder";
/// The clicks that lead to each view.
const VIEWS: [&[&str]; 11] = [
    &["Add Filter 2"],
    &["LFO tab", "LFO Drawn"],
    &["LFO tab", "LFO Drawn", "Steps"],
    &["Envelope tab"],
    &["Keys tab"],
    &["Output tab"],
    &["Preset"],
    &["Preset", "Save as…"],
    &["Routes"],
    &["Add LFO 2", "LFO 2 Drawn"],
    &["Preset", "Build-Up", "Preset", "Routes"],
];

impl Session {
    fn sound(&self) -> ([f32; Id::ALL.len()], Patch) {
        let parameters = self.bench.parameters();
        (Id::ALL.map(|id| parameters.get(id).travel()), parameters.patch())
    }

    #[track_caller]
    fn assert_sound_is(&self, (travels, wave): &([f32; Id::ALL.len()], Patch), after: &str) {
        let found = self.sound();
        let moved = Id::ALL
            .into_iter()
            .filter(|&id| (found.0[id as usize] - travels[id as usize]).abs() > 1e-6);
        assert_eq!((moved.collect::<Vec<_>>(), &found.1), (Vec::new(), wave), "after {after}");
    }

    /// Every named widget, in no danger of being the forbidden one.
    fn targets(&self) -> Vec<(String, Rect)> {
        let nodes =
            self.ui.query_all_by(|node| node.label().is_some() && node.bounding_box().is_some());
        let mut all: Vec<_> =
            nodes.map(|it| (it.accesskit_node().label().unwrap(), it.rect())).collect();
        let forbidden = all.iter().find(|it| it.0 == FORBIDDEN).map(|it| it.1);
        all.retain(|it| it.1.is_positive() && forbidden.is_none_or(|rect| !rect.intersects(it.1)));
        all
    }

    fn leave_everything(&mut self) {
        (0..3).for_each(|_| self.press(Key::Escape));
        self.wait(0.5);
    }

    fn act_at_random(&mut self, random: &mut Rng) {
        let targets = self.targets();
        let (name, rect) = random.choice(&targets).unwrap();
        let at = rect.lerp_inside([random.f32(), random.f32()]).round();
        let far = Pos2::new(1400.0 * random.f32() - 200.0, 900.0 * random.f32() - 100.0).round();
        let turn = random.u8(..12);
        println!("  turn {turn} on {name}");
        match turn {
            0..3 => self.click_at(at),
            3 => (0..2).for_each(|_| self.click_at(at)),
            4 => {
                for pressed in [true, false] {
                    let (button, modifiers) = (PointerButton::Secondary, Modifiers::NONE);
                    self.send(Event::PointerButton { pos: at, button, pressed, modifiers });
                }
            }
            5 | 6 => {
                self.button(at, true);
                self.button(far, false);
            }
            7 => self.send(Event::Text((*random.choice(&TEXTS).unwrap()).to_owned())),
            8 => {
                let modifiers = [Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND];
                self.send(Event::ModifiersChanged(*random.choice(&modifiers).unwrap()));
            }
            _ if self.ui.query_by_label(FORBIDDEN).is_some_and(|it| it.is_focused()) => {}
            _ => self.press(*random.choice(&KEYS).unwrap()),
        }
    }

    /// The bare wave is left out: a press there is meant to draw.
    fn drag_out_and_back(&mut self, random: &mut Rng) {
        self.leave_everything();
        let mut targets = self.targets();
        targets.retain(|it| {
            it.0 != "Wave" && !it.0.starts_with("Step ") && !it.0.starts_with("Nothing")
        });
        let (name, rect) = random.choice(&targets).unwrap();
        let (before, at) = (self.sound(), rect.center().round());
        self.button(at, true);
        for _ in 0..3 {
            let by = vec2(random.f32() - 0.5, random.f32() - 0.5).normalized()
                * (20.0 + 900.0 * random.f32());
            self.send(Event::PointerMoved((at + by).round()));
        }
        self.button(at, false);
        self.assert_sound_is(&before, &format!("a drag of {name}"));
    }

    fn undo_this_side(&mut self) {
        while self.bench.parameters().history().can(Direction::Undo) {
            self.click("Undo");
        }
    }
}

#[test]
fn nothing_panics_every_gesture_ends_and_everything_can_be_taken_back() {
    for (seed, view) in (0..).zip(VIEWS) {
        println!("seed {seed}");
        let (mut session, mut random) =
            (Session::new(&[(Id::LfoDepth, "2")]), Rng::with_seed(seed));
        // It types Arabic, which a machine may have no font for. The real window draws a box then.
        session.ui.ctx.set_missing_glyph_policy(egui::MissingGlyphPolicy::Tofu);
        let start = session.sound();
        view.iter().for_each(|label| session.click(label));
        for _ in 0..3 {
            (0..20).for_each(|_| session.act_at_random(&mut random));
            session.drag_out_and_back(&mut random);
        }
        session.leave_everything();
        for id in Id::ALL {
            assert!(session.log(id).split_inclusive(')').all(|gesture| gesture == "(=)"), "{id:?}");
        }
        for side in ["Side B", "Side A"] {
            session.click(side);
            session.undo_this_side();
        }
        session.assert_sound_is(&start, "undoing everything");
    }
}
