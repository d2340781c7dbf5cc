//! Plays the demo loop through both built bundles, under a resonant sweep, into a WAV file.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};
use butterknife_host::{Action, Audio, Event, Instance, Library, param_id, synth};

use crate::bundles::Bundles;

const RATE_HZ: u32 = 48_000;
const BLOCK: usize = 256;
const PASSES: usize = 2;
const FADE_OUT_S: f64 = 0.5;

pub fn run(bundles: &Bundles) -> Result<()> {
    let audio = render(&mut Instance::new(&Library::load(&bundles.clap)?)?)?;
    let other = render(&mut Instance::new(&Library::load(&bundles.vst3)?)?)?;
    ensure!(audio == other, "the CLAP and the VST3 do not sound alike");
    let peak = audio.iter().flatten().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    ensure!((0.1..1.0).contains(&peak), "the demo peaks at {peak}, which is silent or clipped");

    let path = bundles.target.join("demo.wav");
    let format = hound::WavSpec {
        channels: 2,
        sample_rate: RATE_HZ,
        bits_per_sample: 24,
        sample_format: hound::SampleFormat::Int,
    };
    let mut wav = hound::WavWriter::create(&path, format)?;
    let frames = audio[0].len();
    for frame in 0..frames {
        let fade = ((frames - frame) as f64 / (FADE_OUT_S * f64::from(RATE_HZ))).min(1.0);
        for channel in &audio {
            wav.write_sample(
                (fade * f64::from(channel[frame]) * f64::from((1 << 23) - 1)).round() as i32,
            )?;
        }
    }
    wav.finalize()?;

    let seconds = frames / RATE_HZ as usize;
    println!("\nWAV   {} ({seconds} s, peak {:.1} dBFS)", path.display(), 20.0 * peak.log10());
    println!("CLAP  {}\nVST3  {}", bundles.clap.display(), bundles.vst3.display());
    println!("Both gave the same samples.");
    println!("\n`cargo xtask install` puts the plugins where your DAW looks.");
    Ok(())
}

fn render(plugin: &mut Instance) -> Result<Audio> {
    let mut audio: Audio =
        synth::demo_loop(RATE_HZ.into()).iter().map(|channel| channel.repeat(PASSES)).collect();
    let frames = audio[0].len();
    let mut events = plugin.typed(0, &[("gain", "-2 dB")])?;
    for frame in (0..frames).step_by(BLOCK) {
        // One long arch from 160 Hz to 7 kHz and back, with a sway in each bar.
        let progress = frame as f64 / frames as f64;
        let arch = (PI * progress).sin();
        let cutoff = 0.3 + 0.48 * arch + 0.07 * arch * (TAU * 4.0 * PASSES as f64 * progress).sin();
        let resonance = 0.25 + 0.17 * arch;
        let set = |(key, travel)| Event { frame, action: Action::Set(param_id(key), travel) };
        events.extend([("cutoff", cutoff), ("resonance", resonance)].map(set));
    }
    plugin.activate(RATE_HZ.into(), 2)?.render(&mut audio, &events, || BLOCK)?;
    Ok(audio)
}
