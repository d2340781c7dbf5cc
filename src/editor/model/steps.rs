//! Steps that change more than one control: presets, A/B, undo and redo.
//!
//! The parameters are always the side that is heard, and the other one waits in the view.

use std::mem;
use std::sync::Arc;

use super::gestures::Gestures;
use crate::params::{Change, Direction, Id, Side};

impl Gestures {
    /// Takes on a preset's sound and name.
    pub fn load(&mut self, sound: Side) {
        self.end_all();
        let old_wave = Arc::clone(&self.parameters).together(|| {
            self.set_together(&sound.travels().collect::<Vec<_>>());
            self.put_wave(&sound.wave)
        });
        Change::of_wave(old_wave, &sound.wave).into_iter().for_each(|change| self.record(change));
        let before = self.edit_view(|view| mem::replace(&mut view.preset, sound.preset.clone()));
        if before != sound.preset {
            self.record(Change::Name([before, sound.preset]));
        }
    }

    pub fn switch_sides(&mut self) {
        self.end_all();
        self.exchange_sides();
        self.record(Change::Sides);
    }

    /// Makes the other side a copy of this one.
    pub fn copy_side(&mut self) {
        self.end_all();
        let copy = self.heard();
        let before = self.edit_view(|view| view.other_side.replace(copy.clone()));
        if before != Some(copy) {
            self.record(Change::OtherSide(Box::new(before)));
        }
    }

    /// Undoes or redoes one step. The host hears it as gestures.
    pub fn retrace(&mut self, direction: Direction) {
        self.end_all();
        let Some(mut step) = self.parameters.history().take(direction) else { return };
        let (end, mut travels) = (direction as usize, Vec::new());
        let mut changes: Vec<_> = step.iter_mut().collect();
        if direction == Direction::Undo {
            changes.reverse();
        }
        for change in changes {
            match change {
                Change::Travel(id, ends) => travels.push((*id, ends[end])),
                Change::Name(ends) => self.edit_view(|view| view.preset = ends[end].clone()),
                Change::Wave(ends) => _ = self.put_wave(&ends[end]),
                Change::OtherSide(side) => self.edit_view(|it| mem::swap(&mut it.other_side, side)),
                Change::Sides => {
                    self.send_together(&mem::take(&mut travels));
                    self.exchange_sides();
                }
            }
        }
        self.send_together(&travels);
        self.parameters.history().taken(direction, step);
    }

    fn heard(&self) -> Side {
        Side::new(
            self.preset(),
            Id::of_sound().map(|id| (id, self.travel(id))),
            self.parameters.wave(),
        )
    }

    /// The first time, the other side is a copy of this one.
    fn exchange_sides(&mut self) {
        let old = self.heard();
        let new = self.edit_view(|view| {
            let new = view.other_side.replace(old.clone()).unwrap_or(old);
            view.preset = new.preset.clone();
            view.is_on_b = !view.is_on_b;
            new
        });
        Arc::clone(&self.parameters).together(|| {
            self.put_wave(&new.wave);
            self.send_together(&new.travels().collect::<Vec<_>>());
        });
    }
}
