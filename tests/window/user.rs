//! What a user does with the mouse and the keys, on any platform's desk.

use anyhow::Result;

use crate::desk::Desk;

impl Desk {
    /// Presses at one place and moves to another, without letting go.
    pub fn drag(&self, from: [i16; 2], to: [i16; 2]) -> Result<()> {
        self.point_at(from)?;
        self.button(true)?;
        (1..=5).try_for_each(|step| {
            self.point_at([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step / 5))
        })
    }

    pub fn let_go(&self) -> Result<()> {
        self.button(false)
    }

    pub fn click(&self, place: [i16; 2]) -> Result<()> {
        self.point_at(place)?;
        self.button(true)?;
        self.let_go()
    }

    /// Types characters that need no Shift. A line feed is Enter.
    pub fn type_text(&self, text: &str) -> Result<()> {
        self.key_codes(text)?.into_iter().try_for_each(|code| self.press(code))
    }

    pub fn press(&self, code: u8) -> Result<()> {
        self.key(code, true)?;
        self.key(code, false)
    }

    /// Types a letter with Ctrl.
    pub fn shortcut(&self, letter: &str) -> Result<()> {
        self.key(self.control_code()?, true)?;
        self.type_text(letter)?;
        self.key(self.control_code()?, false)
    }
}
