//! Every change that the editor makes, wrapped in exactly one begin and one end for the host's
//! touch automation, and recorded for undo.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;

use super::daw::{Daw, Notice};
use super::drawing;
use crate::dsp::drawn::Wave;
use crate::dsp::settings::Settings;
use crate::params::{Change, Direction, Id, Parameters, Patch, PresetName, Recorded, View};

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
    /// Whether the host has recorded any part of it.
    recorded: Recorded,
}

/// A gesture on the drawn wave, of which the host hears only that the project has changed.
struct Stroke {
    until_s: f64,
    origin: (u64, Patch),
}

pub struct Gestures {
    pub parameters: Arc<Parameters>,
    host: GuiContext,
    pub daw: Daw,
    /// The index of the LFO whose wave is being drawn.
    pub lfo: usize,
    open: Vec<Gesture>,
    stroke: Option<Stroke>,
    pub(super) frame: u64,
    /// The frame on which presets began to be tried.
    pub(super) trial: Option<u64>,
    /// Whether the user has changed the sound, Gain apart, since this was last taken.
    pub has_new_tone: bool,
    now_s: f64,
    has_edited: bool,
}

impl Gestures {
    pub fn new(parameters: Arc<Parameters>, host: GuiContext, daw: Daw) -> Self {
        Self {
            parameters,
            host,
            daw,
            lfo: 0,
            open: Vec::new(),
            stroke: None,
            frame: 0,
            trial: None,
            has_new_tone: false,
            now_s: 0.0,
            has_edited: false,
        }
    }

    /// Where a control stands.
    pub fn travel(&self, id: Id) -> f32 {
        let gesture = self.open.iter().find(|gesture| gesture.id == id);
        gesture.map_or_else(|| self.parameters.get(id).travel(), |gesture| gesture.travel)
    }

    /// Where it stood when the gesture that is moving it began.
    pub fn origin(&self, id: Id) -> f32 {
        let gesture = self.open.iter().find(|gesture| gesture.id == id);
        gesture.map_or_else(|| self.travel(id), |gesture| gesture.origin.1)
    }

    /// The wave that is heard under Drawn.
    pub fn wave(&self) -> Wave {
        self.wave_in(&self.parameters.patch())
    }

    fn wave_in(&self, patch: &Patch) -> Wave {
        drawing::or_shape(patch.waves()[self.lfo].clone(), self.settings().lfos[self.lfo].shape)
    }

    /// The wave that is heard under Drawn, as it was when the stroke that is changing it began.
    pub fn original_wave(&self) -> Wave {
        let Some(stroke) = &self.stroke else { return self.wave() };
        self.wave_in(&stroke.origin.1)
    }

    /// Its number, or the index of its choice.
    pub fn value(&self, id: Id) -> f64 {
        id.spec().kind.value(self.travel(id))
    }

    /// For a slope, its place in [`Id::SLOPES`].
    pub fn slope(&self, id: Id) -> Option<usize> {
        Some(2 * self.value(id) as usize + usize::from(self.value(id.odd_switch()?) == 0.0))
    }

    pub fn text(&self, id: Id) -> String {
        self.slope(id)
            .map_or_else(|| id.spec().kind.write(self.value(id)), |it| Id::SLOPES[it].to_owned())
    }

    /// The settings as the controls show them.
    pub fn settings(&self) -> Settings {
        self.parameters.settings_with(|id| self.value(id))
    }

    /// Moves a control that is being dragged. The gesture ends on the first frame that does not
    /// call this, so no widget can forget to end one.
    pub fn drag(&mut self, id: Id, travel: f32) {
        self.move_to(id, travel, self.now_s);
    }

    /// Moves a control by the wheel or a key. The gesture ends after a pause.
    pub fn nudge(&mut self, id: Id, by: f32) {
        self.move_to(id, self.travel(id) + by, self.now_s + PAUSE_S);
    }

    /// Changes the drawn wave. Like a drag it is one step for as long as each frame calls this, or
    /// if it `is_by_key`, until a pause.
    pub fn edit_wave(&mut self, wave: &Wave, is_by_key: bool) {
        let is_as_it_was = *wave == self.original_wave();
        let origin = self.stroke.take().map(|stroke| stroke.origin);
        let origin = origin.unwrap_or_else(|| (self.frame, self.parameters.patch()));
        // A shape that has come through a stroke unchanged is still no drawing.
        let mut patch = self.parameters.patch();
        patch.wave_mut(self.lfo).clone_from(if is_as_it_was {
            origin.1.waves()[self.lfo]
        } else {
            wave
        });
        self.put_patch(&patch);
        self.stroke =
            Some(Stroke { until_s: self.now_s + if is_by_key { PAUSE_S } else { 0.0 }, origin });
    }

    /// Replaces the patch, and leaves no step to undo. Returns the old patch.
    pub(super) fn put_patch(&mut self, patch: &Patch) -> Patch {
        let before = self.parameters.replace_patch(patch);
        if before != *patch {
            self.parameters.view().note_freed_lanes(&before, patch);
            self.daw.tell(Notice::Modified);
        }
        self.has_edited = true;
        before
    }

    fn end_stroke(&mut self, is_over: impl FnOnce(&mut Stroke) -> bool) {
        if let Some(Stroke { origin: (frame, before), .. }) = self.stroke.take_if(is_over)
            && let Some(change) = Change::of_patch(before, &self.parameters.patch())
        {
            self.parameters.history().record(frame, change);
        }
    }

    /// A whole gesture at once.
    pub fn set(&mut self, id: Id, travel: f32) {
        self.set_together(&[(id, travel)]);
    }

    /// A whole gesture for each control that moves, as one step that is heard all at once.
    pub fn set_together(&mut self, travels: &[(Id, f32)]) {
        // A wheel's gesture that is still open came first, and must be undone last.
        let frame = self.frame;
        self.end_where(|it| it.origin.0 < frame || travels.iter().any(|&(id, _)| id == it.id));
        for (id, ends) in self.send_together(travels) {
            let recorded = self.parameters.recording.of(id);
            self.parameters.history().record_gesture(self.frame, id, ends, recorded);
        }
    }

    /// Moves controls all at once, and leaves no step to undo. Returns each control that moved, from where and to where.
    pub(super) fn send_together(&mut self, travels: &[(Id, f32)]) -> Vec<(Id, [f32; 2])> {
        let mut moves: Vec<(Id, [f32; 2])> = Vec::new();
        for &(id, travel) in travels {
            let (param, travel) = (self.parameters.get(id), id.spec().kind.snapped(travel));
            moves.retain(|&(earlier, _)| earlier != id);
            moves.extend((!param.is_at(travel)).then(|| (id, [param.travel(), travel])));
        }
        let (host, is_group) = (self.host.param_setter(), moves.len() > 1);
        if is_group {
            self.daw.tell(Notice::BeginGroup);
        }
        self.parameters.together(|| {
            for &(id, [_, travel]) in &moves {
                let param = self.parameters.get(id);
                param.begin_gesture(&host);
                param.set_travel(&host, travel);
                param.end_gesture(&host);
            }
        });
        if is_group {
            self.daw.tell(Notice::EndGroup);
        }
        self.has_edited = true;
        self.has_new_tone |= moves.iter().any(|&(id, _)| id != Id::Gain);
        moves
    }

    pub fn preset(&self) -> PresetName {
        self.parameters.view().preset.clone()
    }

    pub fn edit_view<R>(&mut self, edit: impl FnOnce(&mut View) -> R) -> R {
        self.has_edited = true;
        self.daw.edit_view(&self.parameters, edit)
    }

    /// It is undone together with all else that begins on this frame.
    pub(super) fn record(&self, change: Change) {
        self.parameters.history().record(self.frame, change);
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.parameters.history().can(direction)
            || (direction == Direction::Undo && (!self.open.is_empty() || self.stroke.is_some()))
    }

    /// Whether the key for undo or for redo is ours. If not, it is the DAW's.
    pub fn can_by_key(&self, direction: Direction) -> bool {
        if self.open.iter().any(|gesture| gesture.recorded != Recorded::No) {
            return false;
        }
        let is_under_way = !self.open.is_empty() || self.stroke.is_some();
        self.parameters.history().can_by_key(direction)
            || (direction == Direction::Undo && is_under_way)
    }

    fn move_to(&mut self, id: Id, travel: f32, until_s: f64) {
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
        let recorded = self
            .parameters
            .recording
            .of(id)
            .max(before.as_ref().map_or(Recorded::No, |it| it.recorded));
        if before.is_none() {
            param.begin_gesture(&host);
        }
        if before.is_none_or(|before| stepped(before.travel) != stepped(travel)) {
            param.set_travel(&host, stepped(travel));
            self.has_new_tone |= id != Id::Gain;
        }
        self.open.push(Gesture { id, travel, until_s, origin, recorded });
        self.has_edited = true;
    }

    pub fn begin_frame(&mut self, now_s: f64) {
        (self.now_s, self.frame) = (now_s, self.parameters.history().next_moment());
    }

    /// Ends what is over. Returns how soon another frame is needed to show or end the rest.
    pub fn end_frame(&mut self) -> Option<f64> {
        let now_s = self.now_s;
        self.end_where(|gesture| gesture.until_s < now_s);
        self.end_stroke(|stroke| stroke.until_s < now_s);
        let ends_s =
            self.open.iter().map(|it| it.until_s).chain(self.stroke.as_ref().map(|it| it.until_s));
        let pause_left_s = ends_s.map(|until_s| until_s - now_s).reduce(f64::min);
        if std::mem::take(&mut self.has_edited) { Some(0.0) } else { pause_left_s }
    }

    pub fn end_all(&mut self) {
        self.end_where(|_| true);
        self.end_stroke(|_| true);
    }

    fn end_where(&mut self, is_over: impl Fn(&Gesture) -> bool) {
        for gesture in self.open.extract_if(.., |gesture| is_over(gesture)) {
            let Gesture { id, origin: (frame, before), recorded, .. } = gesture;
            self.parameters.get(id).end_gesture(&self.host.param_setter());
            let after = id.spec().kind.snapped(gesture.travel);
            if after != before || recorded == Recorded::Yes {
                let recorded = recorded.max(self.parameters.recording.of(id));
                self.parameters.history().record_gesture(frame, id, [before, after], recorded);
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
