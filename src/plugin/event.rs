//! What a host can say in the course of a block, in either format.

use crate::dsp::SongPosition;
use crate::keyboard::KeyEvent;
use crate::params::Id;

#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A parameter's new travel.
    Set(Id, f32),
    /// What to add to its travel from now on.
    Modulate(Id, f32),
    Key(KeyEvent),
    Position(SongPosition),
}
