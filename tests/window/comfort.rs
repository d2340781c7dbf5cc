//! Zoom, names in other scripts, and a window that is out of sight.

use std::fs;

use anyhow::{Result, ensure};
use butterknife_host::Format;

use crate::bundles::FORMAT;
use crate::checks::{finish, open};
use crate::desk::Desk;
use crate::home;
use crate::sizes::ensure_whole;
use crate::track::Track;

const ZOOM: [i16; 2] = [680, 24];

/// Picks a row of the zoom's menu, in an editor that is drawn at `scale`.
pub fn choose_zoom(desk: &Desk, track: &mut Track, scale: f64, row: i16) -> Result<()> {
    for place in [ZOOM, [ZOOM[0], 61 + 24 * row]] {
        desk.click(place.map(|points| (f64::from(points) * scale) as i16))?;
        track.wait(desk, 0.6)?;
    }
    desk.point_at([2500, 1500])
}

#[test]
fn a_zoom_is_kept_by_the_project_and_starts_the_next_instance() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    choose_zoom(&desk, &mut track, 1.0, 4)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    let project = track.plugin.save()?;
    choose_zoom(&desk, &mut track, 1.5, 0)?;
    ensure_whole(&desk, &mut track, 0.75)?;
    finish(&desk, track)?;

    let mut track = Track::play(&[])?;
    track.open(&desk, [0, 0], 2.0)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    track.close(&desk)?;
    track.plugin.load(&project)?;
    track.open(&desk, [0, 0], 1.0)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    finish(&desk, track).map(drop)
}

/// Without a font, each letter of either name would be the same box.
#[test]
fn a_name_in_another_script_is_drawn_with_a_font_that_is_loaded_only_then() -> Result<()> {
    if *FORMAT == Format::Vst3 {
        return Ok(());
    }
    let (desk, mut track) = open(&[])?;
    let has_fonts = || fs::read_to_string("/proc/self/maps").map(|maps| maps.contains("/fonts/"));
    ensure!(!has_fonts()?, "a font was loaded for nothing");
    let mut titles = Vec::new();
    for name in ["ბასი", "ღამე"] {
        let file = home::presets().join("a.json");
        fs::write(&file, format!(r#"{{"name": "{name}", "values": {{}}}}"#))?;
        track.plugin.load_listed(file.to_str(), None)?;
        track.wait(&desk, 1.5)?;
        titles.push(track.photograph(&desk)?.rgb[..3 * 1040 * 44].to_vec());
    }
    ensure!(titles[0] != titles[1] && has_fonts()?);
    finish(&desk, track).map(drop)
}

#[test]
fn a_name_in_another_script_does_no_harm_on_a_system_without_fonts() -> Result<()> {
    let configuration = home::folder().join("fonts.conf");
    fs::write(&configuration, "<fontconfig></fontconfig>")?;
    // SAFETY: each test has a process of its own, and this one has started no thread yet.
    unsafe { std::env::set_var("FONTCONFIG_FILE", configuration) };
    let (desk, mut track) = open(&[])?;
    let state = track.plugin.save()?;
    let (prefix, json) = state.split_at(state.windows(2).position(|it| it == b"{\"").unwrap_or(0));
    let json = str::from_utf8(json)?;
    for name in ["ბასი", "低音"] {
        // CLAP's state starts with its length, so spaces keep that the same.
        let (old, new) = (r#"\"size\":null,\"preset\":null"#, format!(r#"\"preset\":\"{name}\""#));
        let named = json.replace(old, &(" ".repeat(old.len() - new.len()) + &new));
        ensure!(named != json);
        track.plugin.load(&[prefix, named.as_bytes()].concat())?;
        track.wait(&desk, 1.0)?;
    }
    choose_zoom(&desk, &mut track, 1.0, 4)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    finish(&desk, track).map(drop)
}

/// How often the process's threads have gone to sleep. A frame takes a software renderer dozens.
fn sleeps() -> i64 {
    // SAFETY: zeros make a valid record, and the place is ours.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_nvcsw
    }
}

#[test]
fn an_editor_out_of_sight_rests_and_comes_back_to_life() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    let frame = track.frame()?;
    for by_host in [false, true].into_iter().filter(|&by_host| !by_host || *FORMAT == Format::Clap)
    {
        let set_hidden = |track: &mut Track, is_hidden: bool| {
            match by_host {
                true => track.plugin.set_editor_hidden(is_hidden)?,
                false => desk.map_frame(frame, !is_hidden)?,
            }
            track.wait(&desk, 0.7)
        };
        set_hidden(&mut track, true)?;
        let before = sleeps();
        desk.pause(std::time::Duration::from_secs(1));
        // The audio thread has a hundred blocks, and the window looks at one flag 64 times.
        ensure!(sleeps() - before < 200, "{} sleeps", sleeps() - before);
        set_hidden(&mut track, false)?;
        ensure!(desk.count_repaints(frame)? > 3, "it has not come back");
    }
    finish(&desk, track).map(drop)
}
