//! Every change that the editor makes, wrapped in exactly one begin and one end for the host's
//! touch automation, and recorded for undo.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;

use super::history::{Direction, SharedHistory};
use crate::dsp::settings::Settings;
use crate::params::{Id, Marks, Parameters, settings_from};

/// Turns of the wheel, or presses of a key, closer together than this are one gesture.
const PAUSE_S: f64 = 0.4;

struct Gesture {
    id: Id,
    /// Where the user has taken it. The host may be a block behind, and a choice moves in steps.
    travel: f32,
    /// It ends on the first frame after this time.
    until_s: f64,
    /// The frame that it began on, and where the control stood then.
    origin: (u64, f32),
}

pub struct Gestures {
    pub parameters: Arc<Parameters>,
    host: GuiContext,
    history: SharedHistory,
    open: Vec<Gesture>,
    frame: u64,
    now_s: f64,
    touched: bool,
}

impl Gestures {
    pub fn new(parameters: Arc<Parameters>, history: SharedHistory, host: GuiContext) -> Self {
        Self { parameters, host, history, open: Vec::new(), frame: 0, now_s: 0.0, touched: false }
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
        // A wheel's gesture that is still open came first, and must be undone last.
        let frame = self.frame;
        self.end_where(|gesture| gesture.id == id || gesture.origin.0 < frame);
        self.touch(id, travel, self.now_s);
        self.end_where(|gesture| gesture.id == id);
    }

    /// A whole gesture for each, which the filter hears all at once.
    pub fn set_together(&mut self, travels: &[(Id, f32)]) {
        Arc::clone(&self.parameters)
            .together(|| travels.iter().for_each(|&(id, travel)| self.set(id, travel)));
    }

    pub fn marks(&self) -> Marks {
        self.parameters.view().marks.clone()
    }

    /// It is undone together with this frame's gestures.
    pub fn set_marks(&mut self, after: Marks) {
        let before = std::mem::replace(&mut self.parameters.view().marks, after.clone());
        if after != before {
            self.history.lock().record(self.frame, |step| step.marks = Some([before, after]));
        }
        self.touched = true;
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.history.lock().can(direction)
            || (direction == Direction::Undo && !self.open.is_empty())
    }

    /// Undoes or redoes one step. The host hears it as gestures.
    pub fn retrace(&mut self, direction: Direction) {
        self.end_all();
        let Some(step) = self.history.lock().take(direction) else { return };
        let (host, end) = (self.host.param_setter(), direction as usize);
        self.parameters.together(|| {
            for &(id, travels) in &step.travels {
                let param = self.parameters.get(id);
                param.begin_gesture(&host);
                param.set_travel(&host, travels[end]);
                param.end_gesture(&host);
            }
        });
        if let Some(marks) = step.marks {
            self.parameters.view().marks = marks[end].clone();
        }
        self.touched = true;
    }

    fn touch(&mut self, id: Id, travel: f32, until_s: f64) {
        let (param, host, kind) =
            (self.parameters.get(id), self.host.param_setter(), id.spec().kind);
        let travel = travel.clamp(0.0, 1.0);
        let stepped = |travel| kind.snapped(travel);
        let before = self
            .open
            .iter()
            .position(|gesture| gesture.id == id)
            .map(|index| self.open.remove(index));
        let origin = before.as_ref().map_or((self.frame, param.travel()), |before| before.origin);
        if before.is_none() {
            param.begin_gesture(&host);
        }
        if before.is_none_or(|before| stepped(before.travel) != stepped(travel)) {
            param.set_travel(&host, stepped(travel));
        }
        self.open.push(Gesture { id, travel, until_s, origin });
        self.touched = true;
    }

    pub fn begin_frame(&mut self, now_s: f64) {
        let mut history = self.history.lock();
        if !std::mem::replace(&mut self.parameters.view().has_history, true) {
            history.clear();
        }
        (self.now_s, self.frame) = (now_s, history.next_frame());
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
            let Gesture { id, origin: (frame, before), .. } = gesture;
            self.parameters.get(id).end_gesture(&self.host.param_setter());
            let after = id.spec().kind.snapped(gesture.travel);
            if after != before {
                self.history.lock().record(frame, |step| step.travels.push((id, [before, after])));
            }
        }
    }
}

impl Drop for Gestures {
    /// The window may close in the middle of a drag.
    fn drop(&mut self) {
        self.end_all();
    }
}
