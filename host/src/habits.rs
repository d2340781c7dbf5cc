//! How real hosts differ from a strict one, as their sources have it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::messages::Transport;

/// Whose ways the host takes on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Habits {
    /// It keeps to the letter of both formats.
    #[default]
    Strict,
    /// Every VST3 note has the ID 0, and a view loses its frame before it is removed.
    Carla,
    /// Notes have no ID. The position is in whole ticks, and in VST3 is given as the bar's start too.
    Qtractor,
    /// Notes have no ID, and every bar before this one counts as four beats. A VST3's frame keeps the
    /// size that the view has just after it is attached as its minimum, and resizes only later.
    Ardour,
    /// CLAP's steady time is the song's position, so it stands still and jumps back.
    ClapWrapper,
}

impl Habits {
    pub(crate) fn note_id(self, key: u8) -> i32 {
        match self {
            Self::Carla => 0,
            Self::Qtractor | Self::Ardour => -1,
            Self::Strict | Self::ClapWrapper => key.into(),
        }
    }

    pub(crate) fn beats(self, transport: &Transport) -> f64 {
        match self {
            Self::Qtractor => ((960.0 * transport.beats).round() as f32 / 960.0).into(),
            _ => transport.beats,
        }
    }

    pub(crate) fn vst3_bar_start(self, transport: &Transport) -> f64 {
        match self {
            Self::Qtractor => self.beats(transport),
            Self::Ardour => 4.0 * (transport.beats / transport.bar_length_beats()).floor(),
            _ => transport.bar_start_beats(),
        }
    }
}

thread_local!(static REACTION: RefCell<Option<Rc<dyn Fn()>>> = const { RefCell::new(None) });

/// Has the host do `react` inside every call that a plugin makes to it on this thread: repaint, pump
/// messages or close the editor, say. It is not done inside itself.
pub fn inside_callbacks(react: impl Fn() + 'static) {
    REACTION.set(Some(Rc::new(react)));
}

pub(crate) fn react() {
    if let Some(react) = REACTION.take() {
        react();
        REACTION.with_borrow_mut(|slot| _ = slot.get_or_insert(react));
    }
}

static REFUSES_RESIZES: AtomicBool = AtomicBool::new(false);

/// Has every host in this process refuse an editor's requests for a new size from now on.
pub fn refuse_resizes() {
    REFUSES_RESIZES.store(true, Relaxed);
}

pub(crate) fn refuses_resizes() -> bool {
    REFUSES_RESIZES.load(Relaxed)
}
