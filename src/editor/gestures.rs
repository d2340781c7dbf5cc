//! Every change that the editor makes, wrapped in exactly one begin and one end for the host's
//! touch automation and undo. It knows no GUI.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;

use crate::dsp::settings::Settings;
use crate::params::{Id, Parameters, settings_from};

/// Turns of the wheel, or presses of a key, closer together than this are one gesture.
const PAUSE_S: f64 = 0.4;

struct Gesture {
    id: Id,
    /// Where the user has taken it. The host may be a block behind, and a choice moves in steps.
    travel: f32,
    /// It ends on the first frame after this time.
    until_s: f64,
}

pub struct Gestures {
    pub parameters: Arc<Parameters>,
    host: GuiContext,
    open: Vec<Gesture>,
    now_s: f64,
    touched: bool,
}

impl Gestures {
    pub fn new(parameters: Arc<Parameters>, host: GuiContext) -> Self {
        Self { parameters, host, open: Vec::new(), now_s: 0.0, touched: false }
    }

    /// Where a control stands.
    pub fn travel(&self, id: Id) -> f32 {
        let gesture = self.open.iter().find(|gesture| gesture.id == id);
        gesture.map_or_else(|| self.parameters.get(id).travel(), |gesture| gesture.travel)
    }

    /// Its number, or the index of its choice.
    pub fn value(&self, id: Id) -> f64 {
        id.spec().kind.value(self.travel(id))
    }

    pub fn text(&self, id: Id) -> String {
        id.spec().kind.write(self.value(id))
    }

    /// The settings as the controls show them.
    pub fn settings(&self) -> Settings {
        settings_from(|id| self.value(id))
    }

    /// Moves a control that is being dragged. The gesture ends on the first frame that does not
    /// call this, so no widget can forget to end one.
    pub fn drag(&mut self, id: Id, travel: f32) {
        self.touch(id, travel, self.now_s);
    }

    /// Moves a control by the wheel or a key. The gesture ends after a pause.
    pub fn nudge(&mut self, id: Id, by: f32) {
        self.touch(id, self.travel(id) + by, self.now_s + PAUSE_S);
    }

    /// A whole gesture at once.
    pub fn set(&mut self, id: Id, travel: f32) {
        self.end_where(|gesture| gesture.id == id);
        self.touch(id, travel, self.now_s);
        self.end_where(|gesture| gesture.id == id);
    }

    /// A whole gesture for each, which the filter hears all at once.
    pub fn set_together(&mut self, travels: &[(Id, f32)]) {
        Arc::clone(&self.parameters)
            .together(|| travels.iter().for_each(|&(id, travel)| self.set(id, travel)));
    }

    fn touch(&mut self, id: Id, travel: f32, until_s: f64) {
        let (param, host, kind) =
            (self.parameters.get(id), self.host.param_setter(), id.spec().kind);
        let travel = travel.clamp(0.0, 1.0);
        let stepped =
            |travel| if kind.labels().is_some() { kind.travel(kind.value(travel)) } else { travel };
        let before = self
            .open
            .iter()
            .position(|gesture| gesture.id == id)
            .map(|index| self.open.remove(index));
        if before.is_none() {
            param.begin_gesture(&host);
        }
        if before.is_none_or(|before| stepped(before.travel) != stepped(travel)) {
            param.set_travel(&host, stepped(travel));
        }
        self.open.push(Gesture { id, travel, until_s });
        self.touched = true;
    }

    pub fn begin_frame(&mut self, now_s: f64) {
        self.now_s = now_s;
    }

    /// Ends what is over. Returns how soon another frame is needed to show or end the rest.
    pub fn end_frame(&mut self) -> Option<f64> {
        let now_s = self.now_s;
        self.end_where(|gesture| gesture.until_s < now_s);
        let pause_left_s = self.open.iter().map(|gesture| gesture.until_s - now_s).reduce(f64::min);
        if std::mem::take(&mut self.touched) { Some(0.0) } else { pause_left_s }
    }

    pub fn end_all(&mut self) {
        self.end_where(|_| true);
    }

    fn end_where(&mut self, is_over: impl Fn(&Gesture) -> bool) {
        for gesture in self.open.extract_if(.., |gesture| is_over(gesture)) {
            self.parameters.get(gesture.id).end_gesture(&self.host.param_setter());
        }
    }
}

impl Drop for Gestures {
    /// The window may close in the middle of a drag.
    fn drop(&mut self) {
        self.end_all();
    }
}
