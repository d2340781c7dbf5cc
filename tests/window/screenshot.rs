//! Pictures of the real window while it plays: the README's, and more to look over after a change.

use std::path::Path;

use anyhow::Result;

use crate::desk::Desk;
use crate::track::Track;

type Values = &'static [(&'static str, &'static str)];

const SHOWCASE: Values = &[
    ("cutoff", "1.2k"),
    ("resonance", "3.2"),
    ("gain", "-3"),
    ("lfo_depth", "0.8"),
    ("lfo_sync", "on"),
    ("lfo_division", "1 bar"),
    ("lfo_stereo", "180"),
];

/// The widest texts, and the guard at work.
const EXTREME: Values = &[
    ("cutoff", "440"),
    ("resonance", "1000"),
    ("slope", "48"),
    ("gain", "+12"),
    ("lfo_rate", "0.02"),
    ("env_attack", "0.1"),
    ("env_depth", "-0.01"),
    ("key_track", "100"),
];

/// A peak that leaves the graph.
const TOWERING: Values =
    &[("mode", "hp"), ("cutoff", "19k"), ("resonance", "1000"), ("guard", "off"), ("gain", "-36")];

#[test]
fn take_all() -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("screenshots");
    let desk = Desk::connect()?;
    let shots = [
        (Path::new("assets/screenshot.png").to_owned(), SHOWCASE, 2.0, None),
        (folder.join("default.png"), &[], 1.0, None),
        (folder.join("smallest.png"), EXTREME, 1.0, Some([1, 1])),
        (folder.join("largest.png"), SHOWCASE, 1.0, Some([9999, 9999])),
        (folder.join("scale-1.5.png"), TOWERING, 1.5, None),
    ];
    for (path, values, scale, size) in shots {
        let mut track = Track::play(values)?;
        track.open(&desk, [0, 0], scale)?;
        if let Some(size) = size {
            track.resize(&desk, size)?;
        }
        track.wait(&desk, 2.1)?;
        track.photograph(&desk)?.save(&path)?;
        track.close(&desk)?;
        track.stop()?;
    }
    Ok(())
}
