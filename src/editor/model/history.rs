//! Undo and redo. A step holds only what the user changed, so undoing it leaves automation alone.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::params::{Id, Marks};

const MAX_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Undo = 0,
    Redo = 1,
}

/// Each pair is before and after, so a [`Direction`] is its index.
#[derive(Clone, Default)]
pub struct Step {
    pub travels: Vec<(Id, [f32; 2])>,
    pub marks: Option<[Marks; 2]>,
}

#[derive(Default)]
pub struct History {
    /// The steps that can be undone, and those that can be redone. The next of each is last.
    stacks: [VecDeque<Step>; 2],
    /// The editor's frame, counted across openings of the window.
    frame: u64,
    /// The frame that began the latest step, while more can join it.
    open_frame: Option<u64>,
}

/// It outlives the window.
#[derive(Clone, Default)]
pub struct SharedHistory(Arc<Mutex<History>>);

impl SharedHistory {
    pub fn lock(&self) -> MutexGuard<'_, History> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl History {
    pub fn next_frame(&mut self) -> u64 {
        self.frame += 1;
        self.frame
    }

    pub fn clear(&mut self) {
        (self.stacks, self.open_frame) = Default::default();
    }

    /// The step to record a change in. Changes that began on the same `frame` share one.
    pub fn record(&mut self, frame: u64, change: impl FnOnce(&mut Step)) {
        let [done, undone] = &mut self.stacks;
        let joined =
            (self.open_frame.replace(frame) == Some(frame)).then(|| done.pop_back()).flatten();
        let mut step = joined.unwrap_or_default();
        change(&mut step);
        undone.clear();
        done.push_back(step);
        if done.len() > MAX_STEPS {
            done.pop_front();
        }
    }

    pub fn can(&self, direction: Direction) -> bool {
        !self.stacks[direction as usize].is_empty()
    }

    /// The step to take, which is then the next one in the other direction.
    pub fn take(&mut self, direction: Direction) -> Option<Step> {
        let step = self.stacks[direction as usize].pop_back()?;
        self.stacks[1 - direction as usize].push_back(step.clone());
        self.open_frame = None;
        Some(step)
    }
}
