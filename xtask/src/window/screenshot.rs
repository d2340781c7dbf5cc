//! Pictures of the real window while it plays: the README's, and more to look over after a change.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use anyhow::Result;
use butterknife_host::Library;

use super::desk::{Desk, Picture};
use super::track::Track;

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

pub fn take_all(library: &Library, target: &Path) -> Result<()> {
    let folder = target.join("screenshots");
    fs::create_dir_all(&folder)?;
    let desk = Desk::connect()?;
    let shots = [
        (Path::new("assets/screenshot.png").to_owned(), SHOWCASE, 2.0, None),
        (folder.join("default.png"), &[], 1.0, None),
        (folder.join("smallest.png"), EXTREME, 1.0, Some([1, 1])),
        (folder.join("largest.png"), SHOWCASE, 1.0, Some([9999, 9999])),
        (folder.join("scale-1.5.png"), TOWERING, 1.5, None),
    ];
    for (path, values, scale, size) in shots {
        let mut track = Track::play(library, values)?;
        track.open(&desk, [0, 0], scale)?;
        if let Some(size) = size {
            track.resize(&desk, size)?;
        }
        track.wait(&desk, 2.1)?;
        save(&track.photograph(&desk)?, &path)?;
        track.close(&desk)?;
        track.stop()?;
        println!("Wrote {}", path.display());
    }
    Ok(())
}

fn save(picture: &Picture, path: &Path) -> Result<()> {
    let mut encoder =
        png::Encoder::new(BufWriter::new(File::create(path)?), picture.size[0], picture.size[1]);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&picture.rgb)?;
    Ok(writer.finish()?)
}
