//! Steps that change more than one control: presets, A/B, undo and redo.
//!
//! The parameters are always the side that is heard, and the other one waits in the view.

use std::mem;
use std::sync::Arc;

use super::gestures::Gestures;
use crate::params::{Change, Direction, Id, Patch, Sound};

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
                    Change::Lock(id, ends) => self.set_locked(*id, ends[end]),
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
