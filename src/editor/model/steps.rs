//! Steps that change more than one control: presets, A/B, undo and redo.
//!
//! The parameters are always the side that is heard, and the other one waits in the view.

use std::mem;
use std::sync::Arc;

use super::gestures::Gestures;
use crate::params::{Change, Direction, Id, Patch, Sound};

/// The other parameters that decide what a control shows, and that its lock must therefore keep too.
fn shown_with(id: Id) -> Vec<Id> {
    let (id, lfo) = id.as_of_first_lfo();
    match id {
        Id::Mode => vec![Id::Morph, Id::Type],
        Id::LfoShape => vec![Id::LfoDrawn.of_lfo(lfo)],
        Id::LfoRate | Id::LfoDivision => vec![Id::LfoSync.of_lfo(lfo)],
        _ => id.odd_switch().into_iter().collect(),
    }
}

impl Gestures {
    /// Takes on a preset's sound and name.
    pub fn load(&mut self, sound: Sound) {
        let before = Arc::clone(&self.parameters).together(|| {
            self.set_with_patch(&sound.travels().collect::<Vec<_>>(), &sound.patch);
            self.edit_view(|view| mem::replace(&mut view.preset, sound.preset.clone()))
        });
        if before != sound.preset {
            self.record(Change::Name([before, sound.preset]));
        }
    }

    /// Moves controls and replaces the patch, as one step that is heard all at once.
    pub fn set_with_patch(&mut self, travels: &[(Id, f32)], patch: &Patch) {
        self.end_all();
        let old_patch = Arc::clone(&self.parameters).together(|| {
            self.set_together(travels);
            self.put_patch(patch)
        });
        Change::of_patch(old_patch, patch).into_iter().for_each(|change| self.record(change));
    }

    /// Loads one of several presets that are tried. Until [`Self::end_trial`], or any other step, they
    /// are undone as one.
    pub fn try_out(&mut self, sound: Sound) {
        self.end_all();
        let frame = self.frame;
        self.frame = *self.trial.get_or_insert(frame);
        self.load(sound);
        self.frame = frame;
    }

    pub fn end_trial(&mut self) {
        self.trial = None;
    }

    /// A preset's sound, with each locked control as it is now.
    pub fn keeping_locks(&self, mut sound: Sound) -> Sound {
        let locked = self.locked();
        let patch = self.parameters.patch();
        for id in locked.iter().flat_map(|&id| shown_with(id).into_iter().chain([id])) {
            sound.set_travel(id, self.travel(id));
            if let (Id::LfoDrawn, lfo) = id.as_of_first_lfo() {
                sound.patch.wave_mut(lfo).clone_from(patch.waves()[lfo]);
            }
            if let Some(index) = id.route_index() {
                sound.patch.routes.0[index] = patch.routes.0[index];
            }
        }
        sound
    }

    pub fn locked(&self) -> Vec<Id> {
        let view = self.parameters.view();
        Id::of_sound().filter(|&id| view.is_locked(id)).collect()
    }

    pub fn toggle_lock(&mut self, id: Id) {
        let key = id.spec().key;
        self.edit_view(|view| view.locked.remove(key) || view.locked.insert(key.to_owned()));
    }

    /// It is no step. The first time, the other side is a copy of this one.
    pub fn switch_sides(&mut self) {
        self.end_all();
        let old = self.heard();
        Arc::clone(&self.parameters).together(|| {
            let new = self.edit_view(|view| {
                let new = view.other_side.replace(old.clone()).unwrap_or(old);
                view.preset = new.preset.clone();
                view.is_on_b = !view.is_on_b;
                new
            });
            self.put_patch(&new.patch);
            self.send_together(&new.travels().collect::<Vec<_>>());
        });
        self.parameters.history().switch_sides();
    }

    /// Makes the other side a copy of this one.
    pub fn copy_side(&mut self) {
        self.end_all();
        let mut side = Some(self.heard());
        if side != self.parameters.view().other_side {
            self.exchange_other_side(&mut side);
            self.record(Change::OtherSide(Box::new(side)));
        }
    }

    fn exchange_other_side(&mut self, side: &mut Option<Sound>) {
        let new = side.clone();
        self.edit_view(|view| mem::swap(&mut view.other_side, side));
        self.parameters.history().replace_other_side(side.as_ref(), new.as_ref());
    }

    /// Undoes or redoes one step. The host hears it as gestures.
    pub fn retrace(&mut self, direction: Direction) {
        self.end_all();
        let Some(mut step) = self.parameters.history().take(direction) else { return };
        let (end, mut travels) = (direction as usize, Vec::new());
        let mut patch = None;
        let mut changes: Vec<_> = step.iter_mut().collect();
        if direction == Direction::Undo {
            changes.reverse();
        }
        Arc::clone(&self.parameters).together(|| {
            for change in changes {
                match change {
                    Change::Travel(id, ends) => travels.push((*id, ends[end])),
                    Change::Name(ends) => self.edit_view(|view| view.preset = ends[end].clone()),
                    Change::Patch(ends) => patch = Some(ends[end].clone()),
                    Change::OtherSide(side) => self.exchange_other_side(side),
                }
            }
            patch.iter().for_each(|patch| _ = self.put_patch(patch));
            self.send_together(&travels);
        });
        self.parameters.history().taken(direction, step);
    }

    fn heard(&self) -> Sound {
        Sound::new(
            self.preset(),
            Id::of_sound().map(|id| (id, self.travel(id))),
            self.parameters.patch(),
        )
    }
}
