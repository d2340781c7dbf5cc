//! The user and the host take turns, in either format. What is heard, shown and saved must always
//! agree with a plain model of their work.

use std::collections::VecDeque;

use butterknife_host::{Action, Event, Format, Instance, Library, Processor, Request, Transport};
use fastrand::Rng;

use super::user;
use crate::dsp::drawn::Wave;
use crate::editor::Gestures;
use crate::params::{Direction, Id, PresetName, Sound};

const IDS: [Id; 3] = [Id::Cutoff, Id::Gain, Id::Slope];
const BLOCK: usize = 64;

/// A travel for each of [`IDS`].
type Travels = [f32; 3];

#[derive(Clone, Copy)]
enum Step {
    /// Before and after. Only what differs is undone.
    Change([Travels; 2]),
    Copy(Option<Travels>),
}

#[derive(Clone)]
struct Model {
    heard: Travels,
    other: Option<Travels>,
    is_on_b: bool,
    /// What can be undone, and what can be redone.
    steps: [Vec<Step>; 2],
    other_steps: [Vec<Step>; 2],
}

impl Model {
    fn take(&mut self, step: Step, direction: Direction) {
        let step = match step {
            Step::Change(ends) => {
                let changed = (0..3).filter(|&i| ends[0][i] != ends[1][i]);
                changed.for_each(|i| self.heard[i] = ends[direction as usize][i]);
                step
            }
            Step::Copy(side) => {
                let old = std::mem::replace(&mut self.other, side);
                self.other_steps[1].clear();
                match old.zip(side) {
                    Some(ends) => self.other_steps[0].push(Step::Change(ends.into())),
                    None => self.other_steps[0].clear(),
                }
                Step::Copy(old)
            }
        };
        self.steps[1 - direction as usize].push(step);
    }

    fn switch_sides(&mut self) {
        self.heard = self.other.replace(self.heard).unwrap_or(self.heard);
        self.is_on_b = !self.is_on_b;
        std::mem::swap(&mut self.steps, &mut self.other_steps);
    }

    fn perform(&mut self, step: Step) {
        let is_idle = match step {
            Step::Change([before, after]) => before == after,
            Step::Copy(side) => side == self.other,
        };
        if !is_idle {
            self.steps[1].clear();
            self.take(step, Direction::Redo);
        }
    }
}

struct Studio {
    user: Gestures,
    processor: Processor,
    instance: Instance,
    library: Library,
    now_s: f64,
    /// Automation that the host has yet to repeat to a VST3's controller.
    echoes: VecDeque<(Id, f32)>,
}

fn value(id: Id, travel: f32) -> f64 {
    f64::from(travel) * id.spec().kind.steps().unwrap_or(1) as f64
}

fn event(id: Id, travel: f32) -> Event {
    Event { frame: 0, action: Action::Set(id.number(), value(id, travel)) }
}

/// The end of a tone, once every glide is over.
fn settled(processor: &mut Processor, events: &[Event]) -> Vec<f32> {
    let mut audio = [(0..4096).map(|n| 0.01 * (n as f32 * 0.3).sin()).collect::<Vec<_>>()];
    processor.render(&mut audio, events, || 1024).unwrap();
    audio[0].split_off(4000)
}

impl Studio {
    fn new(library: &Library) -> Self {
        let mut instance = Instance::new(library).unwrap();
        let (processor, user) =
            (instance.activate(48_000.0, 1).unwrap(), user::sit_at(&mut instance));
        let library = library.clone();
        Self { user, processor, instance, library, now_s: 0.0, echoes: VecDeque::new() }
    }

    fn frame(&mut self, act: impl FnOnce(&mut Gestures)) {
        self.now_s += 0.02;
        self.user.begin_frame(self.now_s);
        act(&mut self.user);
        self.user.end_frame();
    }

    fn automate(&mut self, id: Id, travel: f32) {
        self.processor.process(&mut [[0.1; BLOCK]], 0..BLOCK, &[event(id, travel)]).unwrap();
        if self.library.format() == Format::Vst3 {
            self.echoes.push_back((id, travel));
        }
    }

    fn echo(&mut self, count: usize) {
        for (id, travel) in self.echoes.drain(..count.min(self.echoes.len())) {
            self.instance.set(id.spec().key, value(id, travel)).unwrap();
        }
    }

    /// A drag through `travels`. The host may return each edit as automation, two frames late.
    fn drag(&mut self, id: Id, travels: &[f32], is_returned: bool) {
        for step in 0..travels.len() + 2 {
            self.frame(|user| travels.get(step).into_iter().for_each(|&it| user.drag(id, it)));
            if is_returned && step >= 2 {
                self.automate(id, travels[step - 2]);
            }
            let shown = self.instance.value(id.spec().key).unwrap() as f32;
            let expected = travels[step.min(travels.len() - 1)];
            assert!((shown - expected).abs() < 1e-6, "the drag has jumped back");
        }
    }

    fn requests(&mut self) -> Vec<Request> {
        self.processor.process(&mut [[0.0; 0]], 0..0, &[]).unwrap();
        self.instance.idle();
        self.processor.take_edits();
        self.instance.take_requests()
    }

    fn check(&mut self, model: &Model, listens: bool) {
        let mut reopened = Self::new(&self.library);
        reopened.instance.load(&self.instance.save().unwrap()).unwrap();
        assert_eq!(reopened.user.parameters.view().is_on_b, model.is_on_b);
        let agree =
            |found: Travels, wanted: Travels| (0..3).all(|i| (found[i] - wanted[i]).abs() < 1e-6);
        let shown = IDS.map(|id| self.user.travel(id));
        assert!(agree(shown, model.heard), "{shown:?} is shown for {:?}", model.heard);
        assert!(agree(IDS.map(|id| reopened.user.travel(id)), model.heard), "saved");
        reopened.frame(Gestures::switch_sides);
        let other = model.other.unwrap_or(model.heard);
        assert!(agree(IDS.map(|id| reopened.user.travel(id)), other), "the other side");
        if listens {
            let events = [0, 1, 2].map(|i| event(IDS[i], model.heard[i]));
            let expected = settled(&mut Self::new(&self.library).processor, &events);
            let found = settled(&mut self.processor, &[]);
            assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-5), "heard");
        }
    }
}

fn libraries() -> [Library; 2] {
    [Library::linked(&crate::clap_entry).unwrap(), Library::linked_vst3(crate::GetPluginFactory)]
}

fn side(sound: Travels) -> Sound {
    Sound::new(PresetName::default(), IDS.into_iter().zip(sound), Default::default())
}

fn take_turns(library: &Library, random: &mut Rng) {
    let mut studio = Studio::new(library);
    let heard = IDS.map(Id::default_travel);
    let (steps, other_steps) = Default::default();
    let mut model = Model { heard, other: None, is_on_b: false, steps, other_steps };
    let mut saved = vec![(studio.instance.save().unwrap(), model.clone())];
    let returns_edits = random.bool();
    for _ in 0..50 {
        let sound = IDS.map(|id| id.spec().kind.snapped(0.5 + 0.45 * random.f32()));
        let (i, before) = (random.usize(..3), model.heard);
        let mut moved = before;
        moved[i] = sound[i];
        let turn = random.u8(..14);
        println!("  turn {turn} at {before:?}, with {sound:?}");
        match turn {
            0 | 1 if IDS[i] != Id::Slope => {
                let travels = [0.4, 0.3, 0.2, 0.1, 0.0].map(|short| sound[i] - short);
                studio.drag(IDS[i], &travels, returns_edits);
                model.perform(Step::Change([before, moved]));
            }
            0..4 => {
                studio.automate(IDS[i], sound[i]);
                model.heard = moved;
            }
            4 => studio.echo(random.usize(..9)),
            5 => {
                studio.echo(usize::MAX);
                studio.instance.set(IDS[i].spec().key, value(IDS[i], sound[i])).unwrap();
                // The same value in the very next block would be that one, and get no echo.
                studio.requests();
                model.heard = moved;
            }
            6 => {
                studio.frame(|user| user.load(side(sound)));
                model.perform(Step::Change([before, sound]));
            }
            7 => {
                studio.frame(Gestures::switch_sides);
                model.switch_sides();
            }
            8 => {
                studio.frame(Gestures::copy_side);
                model.perform(Step::Copy(Some(before)));
            }
            9..12 => {
                let direction = if random.u8(..3) > 0 { Direction::Undo } else { Direction::Redo };
                studio.frame(|user| user.retrace(direction));
                let step = model.steps[direction as usize].pop();
                step.into_iter().for_each(|step| model.take(step, direction));
            }
            12 => {
                saved.push((studio.instance.save().unwrap(), model.clone()));
                let (state, then) = random.choice(&saved).unwrap();
                if random.bool() {
                    studio.instance.load_as_preset(state).unwrap();
                    model.perform(Step::Change([before, then.heard]));
                } else {
                    studio.instance.load(state).unwrap();
                    model = then.clone();
                    (model.steps, model.other_steps) = Default::default();
                }
            }
            _ => {
                studio.processor.render(&mut [vec![0.0; 9000]], &[], || 1000).unwrap();
                studio.processor.skip(48_000);
            }
        }
        studio.check(&model, random.u8(..4) == 0);
    }
}

#[test]
fn what_is_heard_shown_and_saved_agrees_with_a_plain_model() {
    for library in libraries() {
        for seed in 0..20 {
            println!("{:?}, seed {seed}", library.format());
            take_turns(&library, &mut Rng::with_seed(seed));
        }
    }
}

#[test]
fn the_host_hears_of_every_change_to_the_project_and_of_nothing_else() {
    for library in libraries() {
        let mut studio = Studio::new(&library);
        let named = PresetName { name: Some("Mine".to_owned()), ..PresetName::default() };
        type Act<'a> = &'a dyn Fn(&mut Gestures);
        let acts: [(Act, bool); 7] = [
            (&Gestures::copy_side, true),
            (&Gestures::copy_side, false),
            (&|user| user.retrace(Direction::Undo), true),
            (&Gestures::switch_sides, true),
            (&|user| user.load(Sound { preset: named.clone(), ..Sound::default() }), true),
            (&|user| user.edit_wave(&Wave::new([[0.0; 3]]).unwrap(), false), true),
            (&|user| user.edit_view(|view| view.size = Some([999.0; 2])), true),
        ];
        for (act, is_change) in acts {
            studio.frame(act);
            let requests = studio.requests();
            assert!(requests.iter().all(|request| *request == Request::Modified), "{requests:?}");
            assert_eq!(!requests.is_empty(), is_change);
        }
    }
}

#[test]
fn a_new_latency_marks_the_project_as_modified() {
    for library in libraries() {
        let mut studio = Studio::new(&library);
        studio.frame(|user| user.set(Id::Latency, 1.0));
        assert!(studio.requests().contains(&Request::Modified));
    }
}

#[test]
fn a_preset_sends_only_what_it_changes_and_in_vst3_as_one_group() {
    for library in libraries() {
        let mut studio = Studio::new(&library);
        studio.frame(|user| user.load(side([0.25, 0.5, 1.0])));
        let mut expected: Vec<_> = IDS.map(|id| Request::Edit(id.number())).into();
        if library.format() == Format::Vst3 {
            expected = [vec![Request::BeginGroup], expected, vec![Request::EndGroup]].concat();
        }
        assert_eq!(studio.requests(), expected);
    }
}

#[test]
fn a_gesture_is_undone_by_whoever_may_have_recorded_it() {
    for library in libraries() {
        let is_vst3 = library.format() == Format::Vst3;
        // What the host says of recording, and whether the song plays. Then whether the key is the
        // editor's, and how many of two gestures its button can undo.
        let cases = [
            (None, false, true, 2),
            (None, true, false, 2),
            (Some(false), true, true, 2),
            (Some(true), false, is_vst3, 2),
            (Some(true), true, false, 0),
        ];
        for (says, is_playing, has_key, step_count) in cases {
            let mut studio = Studio::new(&library);
            studio.drag(Id::Cutoff, &[0.2], false);
            says.into_iter().for_each(|it| studio.instance.say_recording("cutoff", it).unwrap());
            studio.processor.transport =
                Some(Transport { playing: is_playing, ..Transport::playing(120.0, 0.0) });
            studio.processor.process(&mut [[0.1; BLOCK]], 0..BLOCK, &[]).unwrap();
            studio.drag(Id::Cutoff, &[0.3], false);

            let case = format!("{:?}, {says:?}, playing: {is_playing}", library.format());
            assert_eq!(studio.user.can_by_key(Direction::Undo), has_key, "{case}");
            let mut undone = 0;
            while studio.user.can(Direction::Undo) {
                studio.frame(|user| user.retrace(Direction::Undo));
                undone += 1;
            }
            assert_eq!(undone, step_count, "{case}");
        }
    }
}
