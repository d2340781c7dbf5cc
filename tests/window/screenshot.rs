//! Pictures of the real window while it plays: the README's, the manual's, and more to look over after a change.

use std::path::{Path, PathBuf};

use anyhow::Result;
use butterknife_host::Format;

use crate::checks::{PRESET, SAVE_AS};
use crate::desk::Desk;
use crate::track::Track;

type Values = &'static [(&'static str, &'static str)];

/// A place to click, and the file for the picture of what that shows.
type Click = ([i16; 2], PathBuf);

const SHOWCASE: Values = &[
    ("cutoff", "1.2k"),
    ("resonance", "3.2"),
    ("gain", "-3"),
    ("drive", "6"),
    ("lfo_depth", "0.8"),
    ("lfo_amount", "8"),
    ("lfo_sync", "on"),
    ("lfo_division", "1 bar"),
    ("lfo_stereo", "120"),
];

/// Every panel in use, and the widest texts.
const BUSY: Values = &[
    ("cutoff", "440"),
    ("resonance", "30"),
    ("slope", "48"),
    ("morph", "-30"),
    ("drive", "18"),
    ("mix", "80"),
    ("channels", "mid"),
    ("lfo_shape", "s&h"),
    ("lfo_rate", "4"),
    ("lfo_target", "morph"),
    ("lfo_amount", "-10"),
    ("env_attack", "0.1"),
    ("env_depth", "1.5"),
    ("key_track", "100"),
    ("fm", "-1.5"),
    ("band", "lows"),
    ("crossover", "2k"),
];

/// A peak that leaves the graph.
const TOWERING: Values =
    &[("mode", "hp"), ("cutoff", "19k"), ("resonance", "1000"), ("guard", "off"), ("gain", "-36")];

const PAIR: Values = &[
    ("circuit", "ladder"),
    ("cutoff", "2.5k"),
    ("resonance", "4"),
    ("filter_2", "series"),
    ("cutoff_2", "180"),
    ("resonance_2", "2.5"),
    ("lfo_depth", "0.3"),
];

const BAND: Values = &[
    ("band", "highs"),
    ("crossover", "220"),
    ("type", "phaser"),
    ("cutoff", "1.5k"),
    ("resonance", "4"),
    ("stages", "8"),
    ("lfo_depth", "0.3"),
];

const BALANCED: Values = &[("cutoff", "800"), ("resonance", "30"), ("balance", "on")];
const PHASER: Values =
    &[("type", "phaser"), ("resonance", "4"), ("stages", "8"), ("lfo_depth", "0.3")];
const HITS: Values = &[
    ("lfo_depth", "2"),
    ("lfo_hits", "60"),
    ("lfo_once", "on"),
    ("lfo_rate", "5"),
    ("lfo_shape", "saw down"),
];
const STEPS: Values =
    &[("lfo_depth", "2"), ("lfo_sync", "on"), ("lfo_division", "1 bar"), ("lfo_shape", "triangle")];

// Places in the window at its default size.
const CUTOFF: [i16; 2] = [62, 556];
const RESONANCE: [i16; 2] = [160, 556];
const ENVELOPE_TAB: [i16; 2] = [520, 482];
const LFO_TAB: [i16; 2] = [412, 482];
const ADD_LFO_2: [i16; 2] = [456, 482];
const NOWHERE: [i16; 2] = [780, 24];
const TALKING_BASS: [i16; 2] = [470, 498];
const PENCIL: [i16; 2] = [566, 610];
const PANELS: [&str; 6] = ["Tone", "LFO", "LFO 2", "Envelope", "Keys", "Output"];

/// Opens the editor on a panel, as a saved project would.
fn open(desk: &Desk, values: Values, panel: &str, scale: f64) -> Result<Track> {
    let mut track = Track::play(values)?;
    track.wait(desk, 0.1)?;
    let state = track.plugin.save()?;
    let json = String::from_utf8_lossy(&state[8..])
        .replace(r#""{\"size"#, &format!(r#""{{\"panel\":\"{panel}\",\"size"#));
    track.plugin.load(&Format::Clap.framed(&json))?;
    track.open(desk, [0, 0], scale)?;
    Ok(track)
}

#[test]
fn take_all() -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("screenshots");
    let manual = |name: &str| Path::new("../docs/pictures").join(name).with_extension("png");
    let desk = Desk::connect()?;
    let mut shots = vec![
        (Path::new("../assets/screenshot.png").to_owned(), SHOWCASE, "LFO", 2.0, None),
        (manual("editor"), &[], "Tone", 1.0, None),
        (manual("balance"), BALANCED, "Output", 1.0, None),
        (manual("types"), PHASER, "LFO", 1.0, None),
        (manual("band"), BAND, "LFO", 1.0, None),
        (manual("hits"), HITS, "Envelope", 1.0, None),
        (folder.join("scale-1.5.png"), TOWERING, "Envelope", 1.5, None),
    ];
    for panel in PANELS {
        for (name, size) in
            [("smallest", Some([1, 1])), ("default", None), ("largest", Some([9999; 2]))]
        {
            shots.push((
                folder.join(format!("{name}-{panel}.png").to_lowercase()),
                BUSY,
                panel,
                1.0,
                size,
            ));
        }
    }
    for (path, values, panel, scale, size) in shots {
        let mut track = open(&desk, values, panel, scale)?;
        if let Some(size) = size {
            track.resize(&desk, size)?;
        }
        track.wait(&desk, 2.1)?;
        track.photograph(&desk)?.save(&path)?;
        track.close(&desk)?;
        track.stop()?;
    }

    // Each click shows something more.
    let tours: [(Values, &[Click]); 2] = [
        (
            PAIR,
            &[
                ([95, 410], folder.join("pair.png")),
                (NOWHERE, manual("pair")),
                (PRESET, folder.join("browser.png")),
                (TALKING_BASS, manual("browser")),
                (SAVE_AS, folder.join("dialog.png")),
            ],
        ),
        (STEPS, &[(PENCIL, manual("wave"))]),
    ];
    for (values, clicks) in tours {
        let mut track = open(&desk, values, "LFO", 1.0)?;
        for (place, path) in clicks {
            desk.click(*place)?;
            track.wait(&desk, 2.1)?;
            track.photograph(&desk)?.save(path)?;
        }
        track.close(&desk)?;
        track.stop()?;
    }

    // Three routes are made by hand: the envelope to Resonance, and both LFOs to Cutoff.
    let mut track = open(&desk, &[("resonance", "1.5"), ("balance", "on")], "LFO", 1.0)?;
    for (tab, knob) in [(ENVELOPE_TAB, RESONANCE), (ADD_LFO_2, CUTOFF), (LFO_TAB, CUTOFF)] {
        desk.click(tab)?;
        track.wait(&desk, 0.5)?;
        desk.drag(tab, knob)?;
        desk.let_go()?;
        track.wait(&desk, 1.0)?;
    }
    desk.click(NOWHERE)?;
    track.wait(&desk, 0.5)?;
    track.photograph(&desk)?.save(&manual("routes"))?;
    track.resize(&desk, [1, 1])?;
    track.wait(&desk, 1.0)?;
    track.photograph(&desk)?.save(&folder.join("smallest-routes.png"))?;
    track.close(&desk)?;
    track.stop().map(drop)
}
