//! Shortcuts go by the letter on the key, in any layout, and none of them closes the editor.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::checks::{CUTOFF_VALUE, HANDLE, PRESET, SAVE_AS, TWO_OCTAVES, finish, open};
use crate::desk::Desk;

fn shortcuts_follow_their_letters(layout: &str) -> Result<()> {
    // The display keeps its layout only while it has a client.
    let _desk = Desk::connect()?;
    ensure!(Command::new("setxkbmap").arg(layout).status()?.success());
    let (desk, mut track) = open(&[])?;
    desk.drag(HANDLE, [HANDLE[0] + TWO_OCTAVES, HANDLE[1]])?;
    desk.let_go()?;
    track.wait_for(&desk, "cutoff", "4.00 kHz")?;
    for letter in ["q", "a", "w"] {
        desk.shortcut(letter)?;
        track.wait(&desk, 0.4)?;
        ensure!(track.plugin.shown("cutoff")? == "4.00 kHz", "after Ctrl+{letter}");
    }
    for (letter, expected) in [("z", "1.00 kHz"), ("y", "4.00 kHz")] {
        desk.shortcut(letter)?;
        track.wait_for(&desk, "cutoff", expected)?;
    }
    desk.click(CUTOFF_VALUE)?;
    track.wait(&desk, 0.3)?;
    desk.type_text("x")?;
    desk.shortcut("a")?;
    desk.type_text("a")?;
    desk.shifted_if(layout == "fr", |desk| desk.press(FOUR))?;
    desk.type_text("\n")?;
    track.wait(&desk, 0.4)?;
    ensure!(track.plugin.shown("cutoff")? == "440 Hz", "Ctrl+A did not select the text");
    finish(&desk, track).map(drop)
}

#[test]
fn a_dead_key_puts_its_accent_on_the_next_letter() -> Result<()> {
    let _desk = Desk::connect()?;
    ensure!(Command::new("setxkbmap").arg("de").status()?.success());
    let (desk, mut track) = open(&[])?;
    for place in [PRESET, SAVE_AS] {
        desk.click(place)?;
        track.wait(&desk, 0.7)?;
    }
    desk.type_text("caf")?;
    desk.press(ACUTE)?;
    desk.type_text("e\n")?;
    track.wait(&desk, 0.7)?;
    ensure!(crate::home::presets().join("café.json").is_file());
    finish(&desk, track).map(drop)
}

/// On a German keyboard.
const ACUTE: u8 = 21;
/// The key with a 4 on it.
const FOUR: u8 = 13;

impl Desk {
    fn shifted_if(&self, is_shifted: bool, act: impl Fn(&Self) -> Result<()>) -> Result<()> {
        let shift = self.key_codes("\u{FFE1}")?[0];
        self.key(shift, is_shifted)?;
        act(self)?;
        self.key(shift, false)
    }
}

#[test]
fn american() -> Result<()> {
    shortcuts_follow_their_letters("us")
}

#[test]
fn french() -> Result<()> {
    shortcuts_follow_their_letters("fr")
}

#[test]
fn german() -> Result<()> {
    shortcuts_follow_their_letters("de")
}
