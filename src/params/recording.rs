//! Whether the host writes the editor's gestures into its automation. Undoing such a gesture here
//! would write one more point, so it is the host's to undo.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::atomic_set::AtomicIdSet;
use super::table::Id;

/// Any thread may ask it or tell it, and none waits.
#[derive(Default)]
pub struct Recording {
    /// The parameters that a CLAP host says it is recording.
    recorded: AtomicIdSet,
    /// Whether a VST3 host has armed writing, which it does for all parameters at once.
    is_armed: AtomicBool,
    /// Whether the host has ever said either. Ardour and JUCE's hosts never do.
    has_host_said: AtomicBool,
    /// Whether the song was playing in the last block. A host records only then.
    is_rolling: AtomicBool,
}

/// What is known of one gesture, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recorded {
    No,
    Perhaps,
    Yes,
}

impl Recording {
    pub fn set(&self, id: Id, is_recording: bool) {
        self.has_host_said.store(true, Relaxed);
        if is_recording {
            self.recorded.insert(id, Relaxed);
        } else {
            self.recorded.remove(id, Relaxed);
        }
    }

    pub fn set_armed(&self, is_armed: bool) {
        self.has_host_said.store(true, Relaxed);
        self.is_armed.store(is_armed, Relaxed);
    }

    #[inline]
    pub fn set_rolling(&self, is_rolling: bool) {
        self.is_rolling.store(is_rolling, Relaxed);
    }

    /// Whether a change of this parameter would be recorded now.
    pub fn of(&self, id: Id) -> Recorded {
        let is_named = self.recorded.load(Relaxed).contains(id);
        if !id.is_automatable() {
            Recorded::No
        } else if !self.is_rolling.load(Relaxed) {
            // A CLAP that is asleep gets no blocks, so the song may have started unnoticed.
            if is_named { Recorded::Perhaps } else { Recorded::No }
        } else if is_named || self.is_armed.load(Relaxed) {
            Recorded::Yes
        } else if self.has_host_said.load(Relaxed) {
            Recorded::No
        } else {
            Recorded::Perhaps
        }
    }
}
