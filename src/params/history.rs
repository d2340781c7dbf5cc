//! Undo and redo. A step holds only what it changed, so undoing it leaves all else alone. Each side
//! of A/B has steps of its own.

use std::collections::VecDeque;

use super::patch::Patch;
use super::recording::Recorded;
use super::table::Id;
use super::view::{PresetName, Sound};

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
    Patch(Box<[Patch; 2]>),
    /// A lock came or went with its route.
    Lock(Id, [bool; 2]),
    /// The other side was replaced. Undo and redo both exchange it with this one, and so lose none.
    OtherSide(Box<Option<Sound>>),
}

impl Change {
    /// `None` if they are the same.
    pub fn of_patch(before: Patch, after: &Patch) -> Option<Self> {
        (before != *after).then(|| Self::Patch(Box::new([before, after.clone()])))
    }

    /// Makes it lead on to where a `later` change of the same thing does.
    fn absorb(&mut self, later: &Self) -> bool {
        match (self, later) {
            (Self::Travel(id, ends), Self::Travel(same, [_, end])) if id == same => ends[1] = *end,
            (Self::Name(ends), Self::Name([_, end])) => ends[1] = end.clone(),
            (Self::Patch(ends), Self::Patch(later)) => ends[1] = later[1].clone(),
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
    /// The steps of the side that is not heard.
    other_stacks: [VecDeque<Step>; 2],
    /// Counts the editor's frames, and whatever else can begin a step.
    moment: u64,
    /// The moment that began the latest step, while more can join it.
    open_moment: Option<u64>,
    /// How many of the oldest steps lie behind a gesture that the host may have recorded. The undo key
    /// is the host's when it comes to them, but the editor's button still reaches them.
    host_depth: usize,
}

impl History {
    pub fn next_moment(&mut self) -> u64 {
        self.moment += 1;
        self.moment
    }

    pub fn clear(&mut self) {
        (self.stacks, self.other_stacks, self.open_moment, self.host_depth) = Default::default();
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
        self.host_depth = 0;
    }

    /// The other side has been replaced, which is a step there too. Either sound is `None`
    /// if there was no other side at that time, which ends that side's history.
    pub fn replace_other_side(&mut self, before: Option<&Sound>, after: Option<&Sound>) {
        let Some((before, after)) = before.zip(after) else {
            return self.other_stacks = Default::default();
        };
        let moved = before.travels().filter(|&(id, travel)| travel != after.travel(id));
        let mut step: Step =
            moved.map(|(id, travel)| Change::Travel(id, [travel, after.travel(id)])).collect();
        step.extend(Change::of_patch(before.patch.clone(), &after.patch));
        step.push(Change::Name([before.preset.clone(), after.preset.clone()]));
        push(&mut self.other_stacks, step);
    }

    /// Changes that began at the same `moment` share a step.
    pub fn record(&mut self, moment: u64, change: Change) {
        let joins = self.open_moment.replace(moment) == Some(moment);
        let Some(step) = self.stacks[0].back_mut().filter(|_| joins) else {
            let depth = self.stacks[0].len();
            push(&mut self.stacks, vec![change]);
            // A full history has dropped its oldest step.
            self.host_depth =
                self.host_depth.min(depth).saturating_sub(usize::from(depth == MAX_STEPS));
            return;
        };
        if !step.iter_mut().any(|earlier| earlier.absorb(&change)) {
            step.push(change);
        }
    }

    /// Records a gesture that took a control between two travels, unless the host has `recorded` it.
    /// The control's earlier steps then go too, since they would write into its lane.
    pub fn record_gesture(&mut self, moment: u64, id: Id, ends: [f32; 2], recorded: Recorded) {
        if recorded == Recorded::Yes {
            for stack in &mut self.stacks {
                let is_other =
                    |change: &Change| !matches!(change, Change::Travel(it, _) if *it == id);
                stack.iter_mut().for_each(|step| step.retain(is_other));
                stack.retain(|step| !step.is_empty());
            }
            self.stacks[Direction::Redo as usize].clear();
            self.open_moment = None;
        } else {
            self.record(moment, Change::Travel(id, ends));
        }
        if recorded != Recorded::No {
            self.host_depth = self.stacks[0].len();
        }
    }

    /// Whether the key for this direction is ours, and not the host's.
    pub fn can_by_key(&self, direction: Direction) -> bool {
        let behind_the_host = match direction {
            Direction::Undo => self.stacks[0].len() <= self.host_depth,
            Direction::Redo => self.stacks[0].len() < self.host_depth,
        };
        self.can(direction) && !behind_the_host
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
