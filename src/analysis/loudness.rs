//! How loud the output has lately been beside the input, by ITU-R BS.1770, for Match.
//!
//! The output is measured as it would be at a Gain of 0 dB, so the answer holds as Gain is moved.

use ebur128::{Channel, EbuR128, Mode};

use crate::dsp::settings::{Channels, Settings, db_to_gain};

/// Of sound: a silence pushes none of it out.
const MEMORY_MS: u32 = 4000;
const ENOUGH_S: f64 = 1.0;
/// After a change, this much audio may have been made before it, or during its glide.
const SETTLING_S: f64 = 0.25;
/// The standard's gate, −70 LUFS, for a sine.
const AUDIBLE: f32 = 4.5e-4;

#[derive(Default)]
pub struct Loudness {
    /// For the input and the output.
    meters: Option<[EbuR128; 2]>,
    heard_s: f64,
    gain_db: f64,
    settling_s: f64,
}

fn meter(channels: u32, rate_hz: u32) -> Option<EbuR128> {
    let mut meter = EbuR128::new(channels, rate_hz, Mode::I).ok()?;
    meter.set_max_history(MEMORY_MS).ok()?;
    // It knows the speakers of 5.1 at the most, and would leave any others out.
    if channels > 6 {
        meter.set_channel_map(&vec![Channel::Left; channels as usize]).ok()?;
    }
    // A new length leaves the history full of zeros.
    meter.reset();
    Some(meter)
}

/// Interleaves the part that Gain acts on. A mono input stands for every channel.
fn part(channels: &[Vec<f32>], choice: Channels, gain: f32) -> Vec<f32> {
    let channels: Vec<_> =
        channels.iter().map(|it| if it.is_empty() { &channels[0] } else { it }).collect();
    let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
    let mut samples: Vec<f32> =
        (0..frames).flat_map(|n| channels.iter().map(move |channel| gain * channel[n])).collect();
    for pair @ &mut [left, right] in
        samples.as_chunks_mut().0.iter_mut().filter(|_| channels.len() == 2)
    {
        *pair = match choice {
            Channels::All => [left, right],
            Channels::Mid => [0.5 * (left + right); 2],
            Channels::Side => [0.5 * (left - right); 2],
            Channels::Left => [left, 0.0],
            Channels::Right => [0.0, right],
        };
    }
    samples
}

impl Loudness {
    /// What has been heard was another sound.
    pub fn forget(&mut self) {
        (self.meters, self.heard_s, self.settling_s) = (None, 0.0, SETTLING_S);
    }

    pub fn listen(
        &mut self,
        input: &[Vec<f32>],
        output: &[Vec<f32>],
        settings: &Settings,
        rate_hz: f64,
    ) {
        let (form, seconds) =
            ((input.len() as u32, rate_hz as u32), input[0].len() as f64 / rate_hz);
        if std::mem::replace(&mut self.gain_db, settings.gain_db) != settings.gain_db
            || settings.bypass
        {
            return self.settling_s = SETTLING_S;
        } else if self.settling_s > 0.0 {
            return self.settling_s -= seconds;
        }
        if self.meters.as_ref().is_none_or(|[it, _]| (it.channels(), it.rate()) != form) {
            self.meters = meter(form.0, form.1).zip(meter(form.0, form.1)).map(Into::into);
            self.heard_s = 0.0;
        }
        let Some([input_meter, output_meter]) = &mut self.meters else { return };
        let input = part(input, settings.channels, 1.0);
        let output = part(output, settings.channels, db_to_gain(-settings.gain_db) as f32);
        _ = (input_meter.add_frames_f32(&input), output_meter.add_frames_f32(&output));
        if input.iter().any(|sample| sample.abs() > AUDIBLE) {
            self.heard_s += seconds;
        }
    }

    /// The Gain at which the output would be as loud as the input, once it has heard enough. It is
    /// infinite if nothing comes out.
    pub fn matching_gain_db(&self) -> Option<f64> {
        let meters = self.meters.as_ref().filter(|_| self.heard_s >= ENOUGH_S)?;
        let [input, output] = meters.each_ref().map(|meter| meter.loudness_global().ok());
        Some(input.filter(|lufs| lufs.is_finite())? - output?)
    }
}
