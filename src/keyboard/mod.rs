//! Which notes are held, and which of them the cutoff tracks.

mod event;

use arrayvec::ArrayVec;

use crate::dsp::Pitch;
use crate::dsp::settings::{KeyMode, Settings};
pub use event::*;

/// Beyond so many held notes, the oldest is forgotten.
const MAX_NOTES: usize = 32;
/// Both formats' limit on a note's tuning.
const MAX_TUNING_SEMITONES: f64 = 120.0;
/// The reach of the wheel on a note's own channel, in MPE.
const MPE_SEMITONES: f64 = 48.0;

#[derive(Clone, Copy, Default)]
struct Note {
    name: NoteName,
    tuning_semitones: f64,
    /// If not, only the pedal holds it.
    is_down: bool,
}

#[derive(Default)]
pub struct Keyboard {
    /// The newest is last.
    held: ArrayVec<Note, MAX_NOTES>,
    /// It stays after its release.
    tracked: Note,
    is_sustained: bool,
    wheels: [f64; CHANNELS],
    /// Whichever of them moved last.
    last_wheel: f64,
}

impl Keyboard {
    /// All that [`Self::pitch`] takes from the settings.
    #[inline]
    pub fn reading(settings: &Settings) -> (KeyMode, f64) {
        (settings.key_mode, settings.bend_range_semitones)
    }

    /// Returns whether a note has begun.
    pub fn hear(&mut self, event: KeyEvent, settings: &Settings) -> bool {
        match event {
            KeyEvent::Press(name, semitones) => return self.press(name, semitones),
            KeyEvent::Release(name) => {
                let released = self.held.iter_mut().filter(|note| name.addresses(note.name));
                released.for_each(|note| note.is_down = false);
            }
            KeyEvent::Tuning(name, semitones) => {
                let notes = self.held.iter_mut().chain([&mut self.tracked]);
                for note in notes.filter(|note| name.addresses(note.name)) {
                    note.tuning_semitones = within(semitones, MAX_TUNING_SEMITONES);
                }
            }
            KeyEvent::Bend(channel, wheel) => {
                self.last_wheel = within(wheel, 1.0);
                self.wheels[usize::from(channel) % CHANNELS] = self.last_wheel;
            }
            KeyEvent::Pedal(is_down) => self.is_sustained = is_down,
            KeyEvent::ResetControllers => {
                (self.wheels, self.last_wheel, self.is_sustained) = Default::default()
            }
            KeyEvent::Panic => self.held.clear(),
        }
        self.held.retain(|note| note.is_down || self.is_sustained);
        if let Some(&newest) = self.held.last().filter(|_| settings.key_mode != KeyMode::Last) {
            self.tracked = newest;
        }
        false
    }

    fn press(&mut self, name: NoteName, semitones: f64) -> bool {
        let Some(key) = name.key() else { return false };
        self.held.retain(|it| (it.name.channel(), it.name.key()) != (name.channel(), Some(key)));
        if self.held.is_full() {
            self.held.remove(0);
        }
        let tuning_semitones = within(semitones, MAX_TUNING_SEMITONES);
        self.tracked = Note { name, tuning_semitones, is_down: true };
        self.held.push(self.tracked);
        true
    }

    pub fn pitch(&self, settings: &Settings) -> Pitch {
        let (mode, range) = Self::reading(settings);
        let Note { name, tuning_semitones, .. } = self.tracked;
        let bend_semitones = match mode {
            KeyMode::Mpe => {
                let own = if name.channel() == 0 { 0.0 } else { self.wheels[name.channel()] };
                self.wheels[0] * range + own * MPE_SEMITONES + tuning_semitones
            }
            _ if range > 0.0 => self.last_wheel * range + tuning_semitones,
            _ => 0.0,
        };
        Pitch { key: name.key(), bend_semitones, is_held: !self.held.is_empty() }
    }
}

/// Held to ±`limit`. What is not a number is zero.
fn within(value: f64, limit: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-limit, limit) }
}
