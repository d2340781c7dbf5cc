//! Undo and redo. A step holds only what it changed, so undoing it leaves all else alone.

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
    /// The sides changed places. Doing that again undoes it, whatever either has become since.
    Sides,
    /// The other side was replaced. Undo and redo both exchange it with this one, and so lose none.
    OtherSide(Box<Option<Side>>),
}

impl Change {
    /// `None` if they are the same.
    pub fn of_wave(before: Wave, after: &Wave) -> Option<Self> {
        (before != *after).then(|| Self::Wave(Box::new([before, after.clone()])))
    }
}

pub type Step = Vec<Change>;

#[derive(Default)]
pub struct History {
    /// The steps that can be undone, and those that can be redone. The next of each is last.
    stacks: [VecDeque<Step>; 2],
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
        (self.stacks, self.open_moment) = Default::default();
    }

    /// Changes that began at the same `moment` share a step.
    pub fn record(&mut self, moment: u64, change: Change) {
        let [done, undone] = &mut self.stacks;
        undone.clear();
        let joins = self.open_moment.replace(moment) == Some(moment);
        match done.back_mut().filter(|_| joins) {
            Some(step) => step.push(change),
            None => done.push_back(vec![change]),
        }
        if done.len() > MAX_STEPS {
            done.pop_front();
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
