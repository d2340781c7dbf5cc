//! Butterknife's speed beside its peers'. `docs/performance.md` explains the method.

mod footprint;
mod ours;
mod peers;
mod timing;

use ours::{Ours, Values};
use timing::{Contender, RATE_HZ, Signal, race};

const BLOCK: usize = 512;
const CUTOFF_HZ: f32 = 1000.0;
const Q: f32 = 2.0;

/// Resonant, so that the guard has to keep watch.
const AT_REST: Values = &[("resonance", "2")];

const EVERYTHING: Values = &[
    ("resonance", "2"),
    ("slope", "48"),
    ("mix", "80"),
    ("lfo_depth", "2"),
    ("lfo_stereo", "90"),
    ("env_depth", "1"),
    ("key_track", "50"),
];

fn main() {
    peers::check_responses();
    println!("All filters compute the same response. Nanoseconds per stereo frame:");
    against_peers();
    against_itself();
    scaling();
    footprint::report();
}

fn row(name: &str, value: f64, remark: &str) {
    println!("  {name:<52}{value:>8.2}  {remark}");
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}

fn against_peers() {
    let cases = [
        ("Settings at rest", Ours::new(AT_REST).contender(), peers::at_rest(), 1.5),
        ("Cutoff moving", Ours::new(AT_REST).sweeping(), peers::moving(), 3.0),
    ];
    for (title, ours, peers, target) in cases {
        println!("\n{title}");
        let (names, mut contenders): (Vec<_>, Vec<_>) =
            peers.into_iter().map(|(name, filter)| (name, Contender::new(filter))).unzip();
        contenders.push(Contender::new(ours));
        let times = race(&mut contenders);
        let (&our_time, peer_times) = times.split_last().unwrap();
        for (name, &time) in names.iter().zip(peer_times) {
            row(name, time, &format!("{:.2} × ours", time / our_time));
        }
        let lead = peer_times.iter().copied().fold(f64::MAX, f64::min) / our_time;
        row(
            "Butterknife",
            our_time,
            &format!(
                "{lead:.2} × as fast as the fastest peer; target {target}: {}",
                verdict(lead >= target)
            ),
        );
    }
}

fn against_itself() {
    let ours = |values| Contender::new(Ours::new(values).contender());
    let guarded = &[("resonance", "1000")];
    let cases = [
        ("At rest", ours(AT_REST), None),
        ("Silence", Contender { signal: Signal::Silence, ..ours(AT_REST) }, Some(0.5)),
        ("Guard acting at Q 1000, on noise", ours(guarded), Some(3.0)),
        (
            "Guard acting at Q 1000, on a tone",
            Contender { signal: Signal::Tone, ..ours(guarded) },
            Some(3.0),
        ),
        ("Blocks of 32", Contender { block: 32, ..ours(AT_REST) }, Some(1.5)),
        (
            "At rest, through the CLAP wrapper and a host",
            Contender::new(ours::hosted(AT_REST)),
            None,
        ),
        (
            "The same in blocks of 32",
            Contender { block: 32, ..Contender::new(ours::hosted(AT_REST)) },
            None,
        ),
    ];
    let (rows, mut contenders): (Vec<_>, Vec<_>) =
        cases.into_iter().map(|(name, contender, target)| ((name, target), contender)).unzip();
    contenders.push(ours(EVERYTHING));
    let times = race(&mut contenders);
    println!("\nButterknife alone");
    for (&(name, target), &time) in rows.iter().zip(&times) {
        let ratio = time / times[0];
        let judgement =
            target.map(|target| format!("; target {target}: {}", verdict(ratio <= target)));
        row(name, time, &format!("{ratio:.2} × at rest{}", judgement.unwrap_or_default()));
    }
    let time = times[rows.len()];
    let percent = time * 1e-7 * f64::from(RATE_HZ);
    row(
        "Everything on",
        time,
        &format!("{percent:.3} % of a core; target 0.5: {}", verdict(percent < 0.5)),
    );
}

fn scaling() {
    println!("\nAt rest, per channel");
    let layouts = [("Mono", 1), ("Stereo", 2), ("5.1", 6), ("7.1", 8)];
    let times = race(&mut layouts.map(|(_, channels)| Contender {
        channels,
        ..Contender::new(Ours::new(AT_REST).contender())
    }));
    for ((name, channels), time) in layouts.into_iter().zip(times) {
        row(name, time / channels as f64, "");
    }

    println!("\nAt rest, per instance");
    let counts = [1, 10, 100];
    let times = race(&mut counts.map(|count| {
        let mut instances: Vec<_> = (0..count).map(|_| Ours::new(AT_REST)).collect();
        let mut turn = 0;
        Contender::new(Box::new(move |buffer| {
            turn = if turn + 1 == count { 0 } else { turn + 1 };
            instances[turn].process(buffer);
        }))
    }));
    for (count, time) in counts.into_iter().zip(times) {
        row(&format!("{count} taking turns"), time, "");
    }
}
