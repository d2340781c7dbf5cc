//! Making, changing, muting and removing routes in the window.

use egui::accesskit::Action;
use egui::{Event, Key, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::session::Session;
use crate::dsp::settings::{Connection, Polarity, Source, Target};
use crate::editor::Command;
use crate::params::{Id, state};

impl Session {
    /// The connections of the free routes.
    pub fn routes(&self) -> Vec<Connection> {
        self.bench.parameters().connections().into_iter().flatten().collect()
    }

    /// The name of each row's amount, in the list's order.
    pub fn rows(&self) -> Vec<&'static str> {
        let names = Id::amounts().map(|id| id.spec().name);
        names.filter(|name| self.has(&format!("Mute {name}"))).collect()
    }

    pub fn has(&self, label: &str) -> bool {
        self.ui.query_by_label(label).is_some()
    }

    pub fn value(&self, label: &str) -> String {
        self.ui.get_by_label(label).value().unwrap()
    }

    pub fn pick(&mut self, entry: &str) {
        self.wait(0.2);
        self.ui.get_by_role_and_label(egui::Role::MenuItem, entry).click_accesskit();
        self.wait(0.2);
    }

    /// Chooses an entry from a button's menu.
    pub fn choose(&mut self, button: &str, entry: &str) {
        self.click(button);
        self.pick(entry);
    }

    /// Opens a button's menu, and returns its entries.
    pub fn menu_of(&mut self, button: &str) -> Vec<String> {
        self.click(button);
        self.wait(0.3);
        let entries = self.ui.query_all_by_role(egui::Role::MenuItem);
        entries.map(|it| it.accesskit_node().label().unwrap()).collect()
    }

    /// Makes a route by a knob's menu.
    pub fn modulate(&mut self, id: Id, source: &str) {
        self.mailbox.command(id, Command::Modulate);
        self.pick(source);
    }

    /// Drags a source from one control onto another.
    pub fn carry(&mut self, source: &str, onto: &str) {
        self.drag(source, self.centre(onto) - self.centre(source));
        self.wait(0.1);
    }

    /// Drags a source to a tab, waits for that to open, and goes on to a knob behind it.
    fn carry_through(&mut self, source: &str, tab: &str, onto: &str) {
        self.hold_and_move(source, self.centre(tab) - self.centre(source));
        self.wait(0.6);
        self.button(self.centre(onto), false);
        self.wait(0.1);
    }

    pub fn fill_the_lanes(&mut self) {
        for id in [Id::Drive, Id::Mix, Id::Pan, Id::Spread] {
            self.modulate(id, "Macro 1");
            self.modulate(id, "Velocity");
        }
    }
}

#[test]
fn a_tab_that_is_dropped_on_a_knob_makes_a_route_that_one_undo_takes_away() {
    let mut session = Session::new(&[(Id::Resonance, "10")]);
    session.carry("Envelope tab", "Resonance");
    assert_eq!(session.routes(), [Connection::new(Source::Envelope, Target::Resonance)]);
    assert_eq!(session.value("Route 1"), "to Q 20.0");
    session.click("Undo");
    assert!(session.routes().is_empty() && session.shown(Id::Route1) == "0 %");
}

#[test]
fn a_reader_can_make_change_and_remove_a_route() {
    let mut session = Session::new(&[]);
    session.act("Cutoff", Action::ShowContextMenu, None);
    session.pick("Modulate by…");
    session.pick("Macro 2");
    assert_eq!(session.routes(), [Connection::new(Source::Macro2, Target::Cutoff)]);
    assert_eq!(session.shown(Id::Macro2), "50 %", "it is heard at once");
    for (part, entry) in [("source", "LFO 2"), ("target", "Mix"), ("range", "Up")] {
        session.act(&format!("Route 1 {part}"), Action::Click, None);
        session.pick(entry);
    }
    let expected = Connection { source: Source::Lfo2, target: Target::Mix, polarity: Polarity::Up };
    assert_eq!(session.routes(), [expected]);
    assert_eq!(session.value("Route 1"), "+50 %");
    session.act("Remove Route 1", Action::Click, None);
    assert!(session.routes().is_empty());
}

#[test]
fn the_list_shows_only_what_is_in_use_and_takes_only_the_room_that_needs() {
    let mut session = Session::new(&[]);
    let graph = |session: &Session| session.ui.get_by_label("Graph").rect().size();
    let whole = graph(&session);
    session.click("Routes");
    assert!(session.rows().is_empty() && session.shows("Drag a source onto a knob"));
    let with_one_line = graph(&session);
    assert!(with_one_line.x == whole.x && with_one_line.y > 0.8 * whole.y);
    session.bench.set(&[(Id::EnvDepth, "2"), (Id::KeyTrack, "50"), (Id::LfoAmount, "10")]);
    session.wait(0.1);
    assert_eq!(session.rows(), ["LFO Amount", "Env Depth", "Key Track"]);
    assert!((20.0..30.0).contains(&(with_one_line.y - graph(&session).y)));
    session.click("Remove Env Depth");
    assert_eq!((session.rows().len(), session.shown(Id::EnvDepth).as_str()), (2, "0.00 oct"));
    session.click("Close routes");
    assert!(session.shows("Routes: 2") && graph(&session) == whole);
}

#[test]
fn a_drop_on_cutoff_or_on_the_handle_sets_the_sources_depth_once() {
    let cases = [
        ("LFO", Id::LfoDepth, "+1.50 oct"),
        ("Envelope", Id::EnvDepth, "+3.00 oct"),
        ("Keys", Id::KeyTrack, "100 %"),
    ];
    for (tab, id, expected) in cases {
        for places in [["Cutoff", "Handle"], ["Handle", "Cutoff"]] {
            let mut session = Session::new(&[]);
            for place in places {
                session.carry(&format!("{tab} tab"), place);
                assert_eq!([session.shown(id), session.log(id)], [expected, "(=)"]);
                assert_eq!(session.rows(), [id.spec().name]);
            }
        }
    }
}

#[test]
fn a_route_that_is_turned_to_cutoff_becomes_its_sources_depth_and_keeps_its_lock() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Pan, "LFO");
    session.lock(Id::Route1);
    session.choose("Route 1 target", "Cutoff");
    assert_eq!(
        (session.rows(), session.shown(Id::LfoDepth).as_str()),
        (vec!["LFO Depth"], "+1.50 oct")
    );
    assert!(session.bench.parameters().view().locked.iter().eq(["lfo_depth"]));
}

#[test]
fn with_two_filters_a_row_says_whether_it_moves_one_or_both() {
    let mut session = Session::new(&[(Id::Filter2, "series"), (Id::EnvDepth, "1")]);
    session.carry("LFO tab", "Handle");
    session.carry("LFO tab", "Handle 2");
    let targets =
        ["Env Depth", "Route 1", "Route 2"].map(|it| session.value(&format!("{it} target")));
    assert_eq!(targets, ["Both cutoffs", "Cutoff 1", "Cutoff 2"]);
    session.choose("Route 1 target", "Both cutoffs");
    assert_eq!(session.rows(), ["LFO Depth", "Env Depth", "Route 2"]);
    assert_eq!(session.shown(Id::LfoDepth), "+1.50 oct");
    session.bench.set(&[(Id::Follow2, "0")]);
    session.wait(0.1);
    assert_eq!(session.value("LFO Depth target"), "Cutoff 1");
}

#[test]
fn a_fixed_route_takes_any_source_target_and_range_as_one_step() {
    let lane = |source, target, polarity| vec![Connection { source, target, polarity }];
    let cases = [
        ("range", "Up", "Route 1", lane(Source::Lfo, Target::Cutoff, Polarity::Up)),
        ("target", "Volume", "Route 1", lane(Source::Lfo, Target::Volume, Polarity::Down)),
        ("source", "LFO 2", "Route 1", lane(Source::Lfo2, Target::Cutoff, Polarity::Both)),
        ("source", "Envelope", "Env Depth", Vec::new()),
    ];
    let mut session = Session::new(&[(Id::LfoDepth, "2")]);
    session.click("Routes");
    for (part, entry, row, routes) in cases {
        session.choose(&format!("LFO Depth {part}"), entry);
        assert_eq!((session.rows(), session.routes()), (vec![row], routes));
        assert!(!entry.starts_with(['U', 'L']) || session.shows("2.00 oct"), "it keeps its amount");
        session.click("Undo");
        assert_eq!(session.rows(), ["LFO Depth"]);
        // The lane is free again, and is to be taken again.
        session.bench.parameters().view().freed_lanes.clear();
    }
}

#[test]
fn amount_and_target_are_a_row_and_no_part_of_a_tab() {
    let mut session = Session::new(&[(Id::EnvAmount, "25"), (Id::EnvTarget, "drive")]);
    for tab in ["LFO", "Envelope"] {
        session.open(tab);
        assert!(session.shows("Depth") && !session.shows("Amount") && !session.shows("Target"));
    }
    session.click("Routes");
    assert_eq!(
        ["Env Amount target", "Env Amount"].map(|it| session.value(it)),
        ["Drive", "+9.0 dB"]
    );
    session.choose("Env Amount target", "Mix");
    assert!(session.shown(Id::EnvTarget) == "Mix" && session.routes().is_empty());
    session.choose("Env Amount target", "Pan");
    assert_eq!(session.rows(), ["Route 1"]);
}

#[test]
fn one_click_mutes_a_route_and_that_belongs_to_undo_a_side_a_project_and_a_preset() {
    for name in ["LFO Depth", "Route 1"] {
        let mut session = Session::new(&[]);
        session.modulate(if name == "Route 1" { Id::Pan } else { Id::Cutoff }, "LFO");
        let amounts = |session: &Session| [Id::LfoDepth, Id::Route1].map(|id| session.shown(id));
        let is_heard = |session: &Session| session.bench.parameters().settings().uses(Source::Lfo);
        let before = amounts(&session);
        session.click("Copy");
        session.click(&format!("Mute {name}"));
        assert!(!is_heard(&session) && amounts(&session) == before && session.rows() == [name]);
        for (button, expected) in
            [("Undo", true), ("Redo", false), ("Side B", true), ("Side A", false)]
        {
            session.click(button);
            assert_eq!(is_heard(&session), expected, "after {button}");
        }
        let project = state::save(session.bench.parameters());
        session.load("Save as…");
        session.enter("Quiet");
        session.wait(0.2);
        session.load("Wobble");
        assert!(is_heard(&session));
        session.load("Quiet");
        assert!(!is_heard(&session) && amounts(&session) == before);
        session.renew();
        session.restore(&project);
        assert!(!is_heard(&session) && amounts(&session) == before);
    }
}

#[test]
fn a_muted_depth_says_so_on_its_knob_and_a_drop_unmutes_it() {
    let mut session = Session::new(&[(Id::LfoDepth, "2")]);
    session.open("LFO");
    session.click("Routes");
    session.click("Mute LFO Depth");
    assert!(session.shows("Muted") && session.is_dimmed("Depth"));
    session.carry("LFO tab", "Cutoff");
    assert!(!session.shows("Muted") && session.shown(Id::LfoDepth) == "+2.00 oct");
}

#[test]
fn a_row_shows_its_lane_and_a_new_route_takes_the_one_that_has_been_free_the_longest() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Pan, "LFO");
    session.click("Remove Route 1");
    session.modulate(Id::Pan, "LFO");
    assert_eq!(session.rows(), ["Route 2"]);
    let mute = session.ui.get_by_label("Mute Route 2").rect();
    assert!(
        session
            .texts()
            .iter()
            .any(|(text, at)| text == "2" && mute.expand(16.0).contains_rect(*at))
    );

    session.renew();
    session.fill_the_lanes();
    for lane in [6, 2, 4] {
        session.click(&format!("Remove Route {lane}"));
        session.wait(0.7);
    }
    let project = state::save(session.bench.parameters());
    session.renew();
    session.restore(&project);
    for (source, lane) in [("LFO", 6), ("Envelope", 2), ("Pressure", 4)] {
        session.modulate(Id::Morph, source);
        assert_eq!(session.value(&format!("Route {lane} source")), source);
    }
}

#[test]
fn a_ninth_route_is_refused_with_a_reason_by_every_way_and_a_depth_still_has_room() {
    let ways: [fn(&mut Session); 4] = [
        |session| session.choose("Route from Pressure", "Morph"),
        |session| session.carry("Route from Pressure", "Morph"),
        |session| session.modulate(Id::Morph, "Pressure"),
        |session| session.choose("Env Depth target", "Morph"),
    ];
    let mut session = Session::new(&[]);
    session.fill_the_lanes();
    session.carry("Envelope tab", "Cutoff");
    let routes = session.routes();
    for way in ways {
        assert!(!session.shows("All eight"));
        way(&mut session);
        assert!(
            session.shows("All eight") && session.routes() == routes && session.rows().len() == 9
        );
        session.wait(5.1);
    }
}

#[test]
fn menus_leave_out_targets_that_do_nothing_under_the_type() {
    let cases = [
        ("classic", ["Cutoff", "Morph"], ["Sweep", "Vowel", "Cutoff 2"]),
        ("dj", ["Sweep", "Resonance"], ["Cutoff", "Morph", "Heat"]),
        ("comb", ["Cutoff", "Damping"], ["Sweep", "Vowel", "Compensation"]),
    ];
    for (kind, present, absent) in cases {
        let mut session = Session::new(&[(Id::Type, kind)]);
        let entries = session.menu_of("Route from Macro 1");
        let has = |name: &str| entries.iter().any(|it| it == name);
        assert!(present.into_iter().all(has) && !absent.into_iter().any(has), "{entries:?}");
    }
}

#[test]
fn the_second_lfos_tab_stays_until_it_is_removed() {
    let mut session = Session::new(&[]);
    session.click("Add LFO 2");
    let envelope = session.centre("Envelope tab");
    session.open("Output");
    session.reopen();
    session.carry("LFO 2 tab", "Pan");
    session.click("Remove Route 1");
    assert!(session.has("LFO 2 tab") && session.centre("Envelope tab") == envelope);
    session.carry("LFO 2 tab", "Pan");
    session.open("LFO 2");
    session.click("Remove LFO 2");
    assert!(!session.has("LFO 2 tab") && session.routes().is_empty());
    session.click("Undo");
    assert!(session.has("LFO 2 tab") && session.routes().len() == 1);
}

#[test]
fn a_source_opens_a_tab_that_it_rests_on_but_none_that_it_crosses() {
    let mut session = Session::new(&[]);
    let tab = session.centre("Output tab");
    session.hold_and_move("LFO tab", tab - session.centre("LFO tab"));
    session.send(Event::PointerMoved(tab + vec2(0.0, 60.0)));
    session.wait(1.0);
    assert!(!session.has("Pan"));
    session.send(Event::PointerMoved(tab));
    session.wait(0.6);
    session.send(Event::PointerMoved(session.centre("Pan")));
    session.press(Key::Escape);
    session.button(session.centre("Pan"), false);
    assert!(session.routes().is_empty(), "Escape lets go of the source");
}

#[test]
fn a_gate_and_its_pan_are_one_drag_each() {
    let mut session = Session::new(&[]);
    session.carry_through("LFO tab", "Output tab", "Volume");
    session.carry("Add LFO 2", "Pan");
    assert_eq!(["Route 1", "Route 2"].map(|it| session.value(it)), ["-100 %", "±80 %"]);
    assert!(session.has("LFO 2 tab"));
}

#[test]
fn a_macro_is_dragged_from_the_graphs_corner_and_stays_there() {
    let mut session = Session::new(&[]);
    for knob in ["Cutoff", "Resonance", "Drive"] {
        session.carry("Route from Macro 1", knob);
    }
    let amounts = ["Route 1", "Route 2", "Route 3"].map(|it| session.value(it));
    // The cutoff has that much room between 1 kHz and its end.
    assert_eq!(amounts, ["+4.32 oct", "to Q 3.00", "+12.0 dB"]);
    session.click("Close routes");
    assert!(session.has("Macro 1") && !session.has("Macro 2") && session.has("Route from Macro 2"));
}

#[test]
fn a_new_duck_takes_more_than_20_db_under_a_kick_at_minus_6_dbfs() {
    let mut session = Session::new(&[(Id::Mix, "0")]);
    session.modulate(Id::Volume, "Envelope");
    session.bench.process(&mut [0.0; 9600]);
    let seconds = (0..4800).map(|frame| frame as f32 / 48_000.0);
    let kick: Vec<f32> = seconds
        .map(|s| 0.5 * (-s / 0.2).exp() * (std::f32::consts::TAU * 55.0 * s).cos())
        .collect();
    let mut output = kick.clone();
    session.bench.process(&mut output);
    let gains =
        output.iter().zip(&kick).filter(|it| it.1.abs() > 0.1).map(|(out, kick)| out / kick);
    assert!(output[0] > 0.4 && gains.fold(1.0, f32::min) < 0.1);

    // An envelope that is in use already keeps its Gain.
    let mut session = Session::new(&[(Id::EnvDepth, "1")]);
    session.modulate(Id::Volume, "Envelope");
    assert_eq!(session.shown(Id::EnvGain), "0.0 dB");
}

#[test]
fn a_double_click_on_a_cross_removes_one_route() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Pan, "LFO");
    session.modulate(Id::Mix, "LFO");
    let cross = session.centre("Remove Route 1");
    session.click_at(cross);
    assert_eq!(session.centre("Remove Route 2"), cross);
    session.click_at(cross);
    assert_eq!(session.rows(), ["Route 2"]);
}
