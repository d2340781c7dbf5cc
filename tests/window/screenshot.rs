//! Pictures of the real window while it plays: the README's, and more to look over after a change.

use std::path::Path;

use anyhow::Result;
use butterknife_host::Format;

use crate::checks::{PRESET, SAVE_AS};
use crate::desk::Desk;
use crate::track::Track;

type Values = &'static [(&'static str, &'static str)];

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

const PENCIL: [i16; 2] = [476, 610];
const PANELS: [&str; 5] = ["Tone", "LFO", "Envelope", "Keys", "Output"];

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
    let desk = Desk::connect()?;
    let mut shots = vec![
        (Path::new("../assets/screenshot.png").to_owned(), SHOWCASE, "LFO", 2.0, None),
        (folder.join("default.png"), &[], "Tone", 1.0, None),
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

    // The second filter's panel, the wave's view, the preset browser, and the dialog behind its Save button.
    let mut track = open(&desk, PAIR, "LFO", 1.0)?;
    let clicks = [([95, 410], "pair"), (PENCIL, "wave"), (PRESET, "browser"), (SAVE_AS, "dialog")];
    for (place, name) in clicks {
        desk.click(place)?;
        track.wait(&desk, 0.7)?;
        track.photograph(&desk)?.save(&folder.join(name).with_extension("png"))?;
    }
    track.close(&desk)?;
    track.stop().map(drop)
}
