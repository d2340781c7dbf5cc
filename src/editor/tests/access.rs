//! Menus, the host's marks, and what a screen reader is told.

use egui::accesskit::{Action, ActionData, ActionRequest, Role, TreeId};
use egui::{Event, Key};
use egui_kittest::kittest::{NodeT, Queryable};

use super::session::Session;
use crate::dsp::settings::{Connection, Source, Target};
use crate::editor::{Command, Mark, MarkKind};
use crate::params::{Group, Id, Muted, Patch};

/// Every parameter but the two Targets, which are the menus of their Amounts' rows.
pub fn with_controls() -> impl Iterator<Item = Id> {
    Id::ALL.into_iter().filter(|id| !matches!(id, Id::LfoTarget | Id::EnvTarget))
}

impl Session {
    pub fn description(&self, label: &str) -> String {
        self.ui.get_by_label(label).accesskit_node().description().unwrap_or_default()
    }

    pub fn act(&mut self, label: &str, action: Action, data: Option<ActionData>) {
        let (target_node, _) = self.ui.get_by_label(label).accesskit_node().locate();
        let request = ActionRequest { action, target_tree: TreeId::ROOT, target_node, data };
        self.send(Event::AccessKitActionRequest(request));
        self.wait(0.5);
    }

    /// Brings a parameter's control into sight.
    pub fn reveal(&mut self, id: Id) {
        let (first, lfo) = id.as_of_first_lfo();
        let needed = match first {
            Id::LfoDivision => Some((Id::LfoSync.of_lfo(lfo), "on")),
            Id::LfoSeed => Some((Id::LfoShape.of_lfo(lfo), "Sample & Hold")),
            Id::Sweep => Some((Id::Type, "dj")),
            Id::Stages | Id::Invert => Some((Id::Type, "phaser")),
            Id::Damping => Some((Id::Type, "comb")),
            Id::Band | Id::Crossover => Some((Id::Band, "lows")),
            Id::Vowel => Some((Id::Type, "vowel")),
            _ => None,
        };
        self.bench.set(needed.as_slice());
        self.wait(0.1);
        match id.spec().group {
            // An Amount of zero has a row only while it is muted.
            _ if id.target_choice().is_some() => {
                let patch = Patch { muted: Muted(id.into()), ..Patch::default() };
                self.bench.parameters().replace_patch(&patch);
                self.click("Routes");
            }
            None | Some(Group::Filter) => {}
            Some(Group::SecondLfo) => self.click("Add LFO 2"),
            Some(Group::Routes) => {
                let mut patch = Patch::default();
                if let Some(index) = id.route_index() {
                    patch.routes.0[index] = Some(Connection::new(Source::Lfo, Target::Mix));
                }
                self.bench.parameters().replace_patch(&patch);
                self.click("Routes");
            }
            Some(Group::SecondFilter) => self.click("Add Filter 2"),
            Some(group) => self.open(group.name()),
        }
    }
}

#[test]
fn every_control_has_a_menu_that_types_and_resets_and_can_be_found_by_its_place() {
    let mut session = Session::new(&[]);
    for id in with_controls() {
        let spec = id.spec();
        session.renew();
        session.reveal(id);
        let centre = session.centre(spec.name);
        assert_eq!(session.mailbox.parameter_at([centre.x as i32, centre.y as i32]), Some(id));
        let default = spec.kind.write(spec.kind.value(id.default_travel()));
        let other = f32::from(id.default_travel() < 0.5);
        let other = spec.kind.write(spec.kind.value(other));
        let mut choose = |entry: &str, text: Option<&str>| {
            session.ui.get_by_label(spec.name).click_secondary();
            session.wait(0.2);
            let entry = session.ui.get_by_role_and_label(Role::MenuItem, entry).rect().center();
            session.click_at(entry);
            session.wait(0.1);
            text.into_iter().for_each(|text| session.enter(text));
            session.shown(id)
        };
        assert_eq!(choose("Type a value", Some(&other)), other, "{id:?}");
        assert_eq!(choose("Reset", None), default, "{id:?}");
    }
}

#[test]
fn a_menu_closes_on_escape_and_the_hosts_menu_works_on_a_control_out_of_sight() {
    let mut session = Session::new(&[(Id::Cutoff, "200")]);
    session.ui.get_by_label("Handle").click_secondary();
    session.wait(0.2);
    assert!(session.shows("Type a value"));
    session.press(Key::Escape);
    assert!(!session.shows("Type a value") && session.log(Id::Cutoff).is_empty());
    assert!(session.mailbox.command(Id::Gain, Command::Type));
    session.wait(0.1);
    session.enter("-3");
    assert_eq!([session.shown(Id::Gain), session.log(Id::Gain)], ["-3.0 dB", "(=)"]);
}

#[test]
fn a_reader_hears_every_value_in_our_words_and_can_change_it() {
    let mut session = Session::new(&[]);
    for id in with_controls() {
        let spec = id.spec();
        session.renew();
        session.reveal(id);
        let before = session.shown(id);
        if matches!(spec.kind, crate::params::Kind::Switch) {
            session.act(spec.name, Action::Click, None);
            assert_ne!(session.shown(id), before);
            continue;
        }
        assert!(session.description(spec.name).starts_with(&before), "{id:?}");
        let top = spec.kind.range().max;
        session.act(spec.name, Action::SetValue, Some(ActionData::NumericValue(top)));
        assert_eq!(session.shown(id), spec.kind.write(top));
        session.act(spec.name, Action::Decrement, None);
        assert!(session.bench.parameters().value(id) < top, "{id:?}");
    }
}

#[test]
fn the_graph_reads_as_a_sentence_and_a_control_tells_its_state() {
    let mut session = Session::new(&[(Id::Resonance, "2")]);
    assert_eq!(session.description("Graph"), "Low-pass, 24 dB per octave, 1 kHz, Q 2");
    session.act("Mode: Notch", Action::Click, None);
    assert!(session.description("Graph").starts_with("Notch, "));
    assert!(
        session.description("Mode").starts_with("Notch. Takes out") && session.shows("Narrows it")
    );
    assert!(session.description("Circuit").starts_with("Clean. Exact,"));
    assert_eq!(session.ui.get_by_label("Add Filter 2").accesskit_node().role(), Role::Button);
    assert!(session.description("Drive Position").starts_with("Before. No effect at present."));
    let mark = Mark { words: "Automated.".to_owned(), rgb: None };
    session.mailbox.mark(Id::Cutoff, MarkKind::Automation, Some(mark));
    session.wait(0.1);
    assert!(session.description("Cutoff").ends_with("Automated."));
}

#[test]
fn the_audio_thread_feeds_no_editor_that_is_out_of_sight() {
    let mut session = Session::new(&[]);
    session.ui.state_mut().as_mut().unwrap().fall_asleep();
    assert!(session.bench.link().take_tap().is_none());
    session.wait(0.1);
    session.bench.process(&mut [2.0; 4800]);
    session.wait(0.1);
    assert!(session.texts().iter().all(|(text, _)| text != "Out"));
}
