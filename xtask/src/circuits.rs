//! Solves the circuits' netlists with ngspice, for the table that the tests and a plot read.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::bundles::Bundles;
use crate::system;

pub const TABLE: &str = "tests/circuits/harmonics.csv";
/// As the plugin reads them, and as the netlists are named.
pub const CIRCUITS: [&str; 3] = ["ladder", "diode", "sallen-key"];
const QS: [f64; 3] = [1.0, 2.0, 8.0];
const PITCHES_HZ: [f64; 3] = [130.0, 440.0, 1200.0];
const LEVELS_DBFS: [f64; 5] = [-18.0, -12.0, -6.0, 0.0, 6.0];
/// Four thermal voltages, as in `parts.cir`.
const FULL_SCALE_V: f64 = 4.0 * 0.025_864_9;

pub fn run() -> Result<()> {
    system::require(&[("ngspice", "command -v ngspice")])?;
    let deck = Bundles::locate()?.target.join("circuit.cir");
    let mut table = "circuit,q,hz,dbfs,first,third,fifth,seventh\n".to_owned();
    for circuit in CIRCUITS {
        for (q, hz) in QS.into_iter().flat_map(|q| PITCHES_HZ.map(|hz| (q, hz))) {
            for dbfs in LEVELS_DBFS {
                let harmonics = simulate(&deck, circuit, [q, hz, dbfs])?;
                let harmonics: Vec<_> = harmonics.iter().map(|dbfs| format!("{dbfs:.2}")).collect();
                writeln!(table, "{circuit},{q},{hz},{dbfs},{}", harmonics.join(","))?;
            }
        }
    }
    fs::write(TABLE, table)?;
    println!("Wrote {TABLE}");
    Ok(())
}

/// The first four odd harmonics of the last cycle, in dBFS.
fn simulate(deck: &Path, circuit: &str, [q, hz, dbfs]: [f64; 3]) -> Result<Vec<f64>> {
    let level = 10f64.powf(dbfs / 20.0);
    let lines = [
        circuit,
        &format!(".param q={q} hz={hz} level={level}"),
        &fs::read_to_string("tests/circuits/parts.cir")?,
        &fs::read_to_string(format!("tests/circuits/{circuit}.cir"))?,
        ".options norefvalue reltol=1e-6 vntol=1e-9 abstol=1e-14",
        ".control\nset fourgridsize=4096\ntran 3u 80m 60m 3u",
        &format!("fourier {hz} v(out)\nquit\n.endc\n.end\n"),
    ];
    fs::write(deck, lines.join("\n"))?;
    let report = crate::output(Command::new("ngspice").arg("-b").arg(deck))?;
    let (_, rows) = report.split_once("Harmonic Frequency").context("ngspice made no analysis")?;
    let volts = |harmonic: &str| -> Option<f64> {
        let mut rows = rows.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
        rows.find(|row| row.first() == Some(&harmonic))?.get(2)?.parse().ok()
    };
    let dbfs = |harmonic| Some(20.0 * (volts(harmonic)? / FULL_SCALE_V).log10());
    ["1", "3", "5", "7"]
        .into_iter()
        .map(dbfs)
        .collect::<Option<_>>()
        .context("a harmonic is missing")
}
