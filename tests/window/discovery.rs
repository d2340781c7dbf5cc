//! Presets in a CLAP host's browser. This is among the window's tests for its home of its own.

use std::fs;

use anyhow::{Result, ensure};
use butterknife_host::{Format, Instance, Request};

use crate::bundles::library;
use crate::home;

#[test]
fn the_factorys_and_the_users_are_listed_and_load_and_a_damaged_one_says_why() -> Result<()> {
    fs::write(home::presets().join("a.json"), r#"{"name": "Mine", "values": {"cutoff": "200"}}"#)?;
    fs::write(home::presets().join("b.json"), r#"{"values": {"cutoff": "low"}}"#)?;
    let listed = library(Format::Clap).presets()?;
    let [factory @ .., mine, damaged] = &listed[..] else { anyhow::bail!("{listed:?}") };
    ensure!(factory.len() == fs::read_dir("../assets/presets")?.count());
    ensure!(factory.iter().all(|it| !it.description.is_empty() && it.features.len() == 1));

    let mut plugin = Instance::new(library(Format::Clap))?;
    let wobble =
        factory.iter().find(|it| it.name == "Wobble" && it.features == ["Motion"]).unwrap();
    for (preset, cutoff) in [(wobble, "450 Hz"), (mine, "200 Hz")] {
        plugin.load_listed(preset.file.as_deref(), preset.key.as_deref())?;
        ensure!(plugin.shown("cutoff")? == cutoff);
        ensure!(plugin.take_requests() == [Request::Rescan, Request::PresetLoaded]);
    }
    let (state, cause) = (plugin.save()?, "Cutoff: Not a frequency or a note. Try 440, 2k or A4.");
    ensure!(String::from_utf8_lossy(&state).contains("a.json") && mine.name == "Mine");
    ensure!(damaged.error.as_deref() == Some(cause));
    ensure!(plugin.load_listed(damaged.file.as_deref(), None).is_err());
    ensure!(plugin.take_requests() == [Request::PresetFailed(cause.to_owned())]);
    ensure!(plugin.load_listed(None, Some("No such")).is_err() && plugin.save()? == state);
    Ok(())
}
