//! How loud the output has lately been beside the input, by ITU-R BS.1770, for Match.
//!
//! The output is measured as it would be at a Gain of 0 dB, so the answer holds as Gain is moved.

use ebur128::{Channel, EbuR128, Mode};

use crate::dsp::settings::{Channels, Settings, db_to_gain};
use crate::params::Id;

/// Of sound: a silence pushes none of it out.
const MEMORY_MS: u32 = 4000;
const ENOUGH_S: f64 = 1.0;
/// After a change, this much audio may have been made before it, or during its glide.
const SETTLING_S: f64 = 0.25;
/// The standard's gate, −70 LUFS, for a sine.
const AUDIBLE: f32 = 4.5e-4;

/// A control that moves again within this time is taken to be automated.
const AUTOMATED_S: f64 = 4.0;

/// What Match has found.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// The Gain at which the output would be as loud as the input. It is infinite if nothing comes out.
    pub gain_db: f64,
    /// Whether it is a mean over settings that the host keeps moving.
    pub is_mean: bool,
}

/// The kind of audio that a meter is made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub rate_hz: f64,
    pub channels: usize,
    /// A bit for each channel of low-frequency effects, which the standard leaves out.
    pub lfe_channels: u16,
}

pub struct Loudness {
    /// Since the last change of the sound.
    steady: Comparison,
    /// Since the last change that was not part of running automation.
    moving: Comparison,
    gain_db: f64,
    /// Each parameter's travel, and how much audio has passed since the host moved it.
    controls: [(f32, f64); Id::ALL.len()],
}

#[derive(Default)]
struct Comparison {
    /// For the input and the output.
    meters: Option<(Format, [EbuR128; 2])>,
    heard_s: f64,
    settling_s: f64,
}

fn meter(format: Format) -> Option<EbuR128> {
    let mut meter = EbuR128::new(format.channels as u32, format.rate_hz as u32, Mode::I).ok()?;
    meter.set_max_history(MEMORY_MS).ok()?;
    // By itself it takes any layout for a part of 5.1.
    let role = |channel| {
        if format.lfe_channels >> channel & 1 == 0 { Channel::Left } else { Channel::Unused }
    };
    meter.set_channel_map(&(0..format.channels).map(role).collect::<Vec<_>>()).ok()?;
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

impl Default for Loudness {
    fn default() -> Self {
        let controls = [(f32::NAN, AUTOMATED_S); _];
        Self {
            steady: Comparison::default(),
            moving: Comparison::default(),
            gain_db: 0.0,
            controls,
        }
    }
}

impl Loudness {
    /// What has been heard was another sound.
    pub fn forget(&mut self) {
        self.steady.forget();
        self.moving.forget();
    }

    /// Notices what has moved since the last call. Whatever the user moves calls for [`Self::forget`].
    pub fn watch(&mut self, travel: impl Fn(Id) -> f32) {
        for id in Id::of_sound().filter(|&id| id != Id::Gain) {
            let (last, still_s) = &mut self.controls[id as usize];
            let before = std::mem::replace(last, travel(id));
            if before != *last && !before.is_nan() {
                self.steady.forget();
                if std::mem::take(still_s) >= AUTOMATED_S {
                    self.moving.forget();
                }
            }
        }
    }

    pub fn listen(
        &mut self,
        input: &[Vec<f32>],
        output: &[Vec<f32>],
        settings: &Settings,
        format: Format,
    ) {
        let seconds = input[0].len() as f64 / format.rate_hz;
        self.controls.iter_mut().for_each(|(_, still_s)| *still_s += seconds);
        let has_new_gain = std::mem::replace(&mut self.gain_db, settings.output.gain_db)
            != settings.output.gain_db;
        let input = part(input, settings.channels, 1.0);
        let output = part(output, settings.channels, db_to_gain(-settings.output.gain_db) as f32);
        for comparison in [&mut self.steady, &mut self.moving] {
            if has_new_gain || settings.bypass {
                comparison.settling_s = SETTLING_S;
            } else {
                comparison.listen(&input, &output, seconds, format);
            }
        }
    }

    /// `None` until it has heard enough of the sound as it is now.
    pub fn finding(&self) -> Option<Finding> {
        let steady = self.steady.gain_db().map(|gain_db| Finding { gain_db, is_mean: false });
        steady.or_else(|| Some(Finding { gain_db: self.moving.gain_db()?, is_mean: true }))
    }
}

impl Comparison {
    fn forget(&mut self) {
        *self = Self { settling_s: SETTLING_S, ..Self::default() };
    }

    /// Takes in so many seconds of interleaved audio.
    fn listen(&mut self, input: &[f32], output: &[f32], seconds: f64, format: Format) {
        if self.settling_s > 0.0 {
            return self.settling_s -= seconds;
        }
        if self.meters.as_ref().is_none_or(|(known, _)| *known != format) {
            self.meters = meter(format).zip(meter(format)).map(|both| (format, both.into()));
            self.heard_s = 0.0;
        }
        let Some((_, [input_meter, output_meter])) = &mut self.meters else { return };
        _ = (input_meter.add_frames_f32(input), output_meter.add_frames_f32(output));
        if input.iter().any(|sample| sample.abs() > AUDIBLE) {
            self.heard_s += seconds;
        }
    }

    fn gain_db(&self) -> Option<f64> {
        let (_, meters) = self.meters.as_ref().filter(|_| self.heard_s >= ENOUGH_S)?;
        let [input, output] = meters.each_ref().map(|meter| meter.loudness_global().ok());
        Some(input.filter(|lufs| lufs.is_finite())? - output?)
    }
}

#[test]
fn the_lfe_of_7_1_is_left_out() {
    let tone = |gain: f32| (0..96_000).map(|n| gain * (n as f32 * 0.1).sin()).collect::<Vec<_>>();
    let (mut input, mut output) = (vec![tone(0.1); 8], vec![tone(0.05); 8]);
    (input[3], output[3]) = (tone(0.9), tone(0.9));
    let mut loudness = Loudness::default();
    let format = Format { rate_hz: 48_000.0, channels: 8, lfe_channels: 1 << 3 };
    loudness.listen(&input, &output, &crate::params::default_settings(), format);
    assert!((loudness.finding().unwrap().gain_db - 6.02).abs() < 0.01);
}
