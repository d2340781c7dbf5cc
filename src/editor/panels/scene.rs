//! What the panels need to know on one frame.

use egui::Ui;

use crate::analysis::Monitor;
use crate::dsp::drawn::Wave;
use crate::dsp::settings::{Settings, Target};
use crate::editor::model::{Gestures, relevance};
use crate::editor::theme;
use crate::params::{Id, settings_from};

/// The parameter of each [`Target`].
const TARGETS: [Id; Target::ALL.len()] = [Id::Resonance, Id::Morph, Id::Drive, Id::Mix];

const TOUCHES: [Id; 3] = [Id::Velocity, Id::Pressure, Id::ModWheel];

pub struct Scene<'a> {
    pub monitor: &'a Monitor,
    /// These two include a host's own modulation.
    pub settings: Settings,
    pub drawing: Wave,
    travels: [f32; Id::ALL.len()],
    /// The parameters that the host modulates.
    modulated: u64,
}

impl<'a> Scene<'a> {
    pub fn new(gestures: &Gestures, monitor: &'a Monitor) -> Self {
        let offset = |id| gestures.parameters.modulation(id);
        let travels = Id::ALL.map(|id| (gestures.travel(id) + offset(id)).clamp(0.0, 1.0));
        Self {
            monitor,
            drawing: gestures.parameters.wave(),
            settings: settings_from(|id| id.spec().kind.value(travels[id as usize])),
            travels,
            modulated: Id::ALL.into_iter().filter(|&id| offset(id) != 0.0).map(Id::bit).sum(),
        }
    }

    pub fn has_effect(&self, id: Id) -> bool {
        relevance::has_effect(id, &self.settings, self.monitor.meters.len() == 1)
    }

    /// Whether it makes the sound differ from a fresh instance's.
    pub fn is_active(&self, id: Id) -> bool {
        self.is_turned(id) && self.has_effect(id)
    }

    /// Whether it is away from its default.
    pub fn is_turned(&self, id: Id) -> bool {
        (self.travels[id as usize] - id.default_travel()).abs() > 1e-6
    }

    /// Shows a control, dimmed if it has no effect at present.
    pub fn dimmed<R>(&self, ui: &mut Ui, id: Id, show: impl FnOnce(&mut Ui) -> R) -> R {
        theme::dimmed(ui, self.settings.bypass || !self.has_effect(id), show)
    }

    /// The travel that modulation has taken a knob's left and right to, if anything moves it.
    pub fn taken_to(&self, id: Id) -> Option<[f32; 2]> {
        let (settings, running) = (&self.settings, &self.monitor.running);
        // A glide also leaves the running cutoff behind the knob, but that is not modulation.
        let moves_cutoff = [
            settings.lfo.depth_octaves,
            settings.envelope.depth_octaves,
            settings.key_track,
            settings.spread_octaves,
            settings.touch_octaves.iter().map(|octaves| octaves.abs()).sum(),
        ];
        let by_source = match TARGETS.iter().position(|&target| target == id) {
            Some(target) => running.motion.travels[target],
            None if id == Id::Cutoff && moves_cutoff != [0.0; 5] => {
                Some(running.sides.each_ref().map(|side| id.spec().kind.travel(side.cutoff_hz)))
            }
            None if id == Id::Cutoff2 && moves_cutoff != [0.0; 5] => {
                let [left, right] = running.sides.each_ref().map(|side| side.cutoffs_hz().nth(1));
                left.zip(right)
                    .map(|(left, right)| [left, right].map(|hz| id.spec().kind.travel(hz)))
            }
            // What a touch is adding now, on the way from zero to the knob's value.
            None => TOUCHES.iter().position(|&it| it == id && self.is_turned(id)).map(|index| {
                [id.spec().kind.travel(running.motion.touch[index] * settings.touch_octaves[index]);
                    2]
            }),
        };
        by_source.or((self.modulated & id.bit() != 0).then_some([self.travels[id as usize]; 2]))
    }

    /// The settings with Morph and Drive where modulation has taken their left side.
    pub fn reached(&self) -> Settings {
        settings_from(|id| {
            id.spec()
                .kind
                .value(self.taken_to(id).map_or(self.travels[id as usize], |[left, _]| left))
        })
    }
}
