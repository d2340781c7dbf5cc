//! Undo and redo. A step holds only what it changed, so undoing it leaves all else alone. Each side
//! of A/B has steps of its own.

use std::collections::VecDeque;

use super::table::Id;
use super::view::{PresetName, Side};
use crate::dsp::drawn::Wave;

const MAX_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Undo = 0,
    Redo = 1,
}

/// Each pair is before and after, so a [`Direction`] is its index.
pub enum Change {
    Travel(Id, [f32; 2]),
    Name([PresetName; 2]),
    Wave(Box<[Wave; 2]>),
    /// The other side was replaced. Undo and redo both exchange it with this one, and so lose none.
    OtherSide(Box<Option<Side>>),
}

impl Change {
    /// `None` if they are the same.
    pub fn of_wave(before: Wave, after: &Wave) -> Option<Self> {
        (before != *after).then(|| Self::Wave(Box::new([before, after.clone()])))
    }

    /// Makes it lead on to where a `later` change of the same thing does.
    fn absorb(&mut self, later: &Self) -> bool {
        match (self, later) {
            (Self::Travel(id, ends), Self::Travel(same, [_, end])) if id == same => ends[1] = *end,
            (Self::Name(ends), Self::Name([_, end])) => ends[1] = end.clone(),
            (Self::Wave(ends), Self::Wave(later)) => ends[1] = later[1].clone(),
            _ => return false,
        }
        true
    }
}

pub type Step = Vec<Change>;

#[derive(Default)]
pub struct History {
    /// The steps that can be undone, and those that can be redone. The next of each is last.
    stacks: [VecDeque<Step>; 2],
    /// The same for the side that is not heard.
    other_stacks: [VecDeque<Step>; 2],
    /// Counts the editor's frames, and whatever else can begin a step.
    moment: u64,
    /// The moment that began the latest step, while more can join it.
    open_moment: Option<u64>,
}

impl History {
    pub fn next_moment(&mut self) -> u64 {
        self.moment += 1;
        self.moment
    }

    pub fn clear(&mut self) {
        (self.stacks, self.other_stacks, self.open_moment) = Default::default();
    }

    /// Steps of Bypass and Latency belong to neither side. They come along, behind the side's own.
    pub fn switch_sides(&mut self) {
        let is_shared = |step: &Step| {
            step.iter().all(|change| matches!(change, Change::Travel(id, _) if !id.is_of_sound()))
        };
        for (heard, other) in self.stacks.iter_mut().zip(&mut self.other_stacks) {
            let (shared, own) = std::mem::take(heard).into_iter().partition(is_shared);
            *heard = shared;
            heard.append(&mut std::mem::replace(other, own));
        }
        self.open_moment = None;
    }

    /// The other side has been replaced, which is a step there too. `None` is one that is yet to be.
    pub fn replace_other_side(&mut self, before: Option<&Side>, after: Option<&Side>) {
        let Some((before, after)) = before.zip(after) else {
            return self.other_stacks = Default::default();
        };
        let moved = before.travels().filter(|&(id, travel)| travel != after.travel(id));
        let mut step: Step =
            moved.map(|(id, travel)| Change::Travel(id, [travel, after.travel(id)])).collect();
        step.extend(Change::of_wave(before.wave.clone(), &after.wave));
        step.push(Change::Name([before.preset.clone(), after.preset.clone()]));
        push(&mut self.other_stacks, step);
    }

    /// Changes that began at the same `moment` share a step.
    pub fn record(&mut self, moment: u64, change: Change) {
        let joins = self.open_moment.replace(moment) == Some(moment);
        let Some(step) = self.stacks[0].back_mut().filter(|_| joins) else {
            return push(&mut self.stacks, vec![change]);
        };
        if !step.iter_mut().any(|earlier| earlier.absorb(&change)) {
            step.push(change);
        }
    }

    pub fn can(&self, direction: Direction) -> bool {
        !self.stacks[direction as usize].is_empty()
    }

    /// The step to take. It must then go to [`Self::taken`].
    pub fn take(&mut self, direction: Direction) -> Option<Step> {
        self.open_moment = None;
        self.stacks[direction as usize].pop_back()
    }

    /// Makes it the next step in the other direction.
    pub fn taken(&mut self, direction: Direction, step: Step) {
        self.stacks[1 - direction as usize].push_back(step);
    }
}

/// A new step ends the way forward.
fn push([done, undone]: &mut [VecDeque<Step>; 2], step: Step) {
    undone.clear();
    done.push_back(step);
    done.drain(..done.len().saturating_sub(MAX_STEPS));
}
