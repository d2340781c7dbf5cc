//! Plays the demo loop through both built bundles, into a WAV file: under a resonant sweep, and then
//! with a preset that has a circuit.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};
use butterknife_host::{Action, Audio, Event, Instance, Library, Transport, param_id, synth};

use crate::bundles::Bundles;

const RATE_HZ: u32 = 48_000;
const BLOCK: usize = 256;
const PASSES: usize = 2;
const FADE_OUT_S: f64 = 0.5;

const PRESET: &str = include_str!("../../assets/presets/ladder-growl.json");

pub fn run(bundles: &Bundles) -> Result<()> {
    let (audio, other) =
        (render(&Library::load(&bundles.clap)?)?, render(&Library::load(&bundles.vst3)?)?);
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
    println!(
        "\nThese were built quickly. `cargo xtask install` optimises them fully, and puts them where your DAW looks."
    );
    Ok(())
}

fn render(library: &Library) -> Result<Audio> {
    let (first, second) =
        (sweep(&mut Instance::new(library)?)?, preset(&mut Instance::new(library)?)?);
    Ok(first.into_iter().zip(second).map(|(first, second)| [first, second].concat()).collect())
}

fn preset(plugin: &mut Instance) -> Result<Audio> {
    let preset: serde_json::Value = serde_json::from_str(PRESET)?;
    let values = preset["values"].as_object().into_iter().flatten();
    let values: Vec<_> =
        values.filter_map(|(key, text)| Some((key.as_str(), text.as_str()?))).collect();
    let (mut audio, events) = (synth::demo_loop(RATE_HZ.into()), plugin.typed(0, &values)?);
    let mut processor = plugin.activate(RATE_HZ.into(), 2)?;
    processor.transport = Some(Transport::playing(synth::TEMPO_BPM, 0.0));
    processor.render(&mut audio, &events, || BLOCK)?;
    Ok(audio)
}

fn sweep(plugin: &mut Instance) -> Result<Audio> {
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
