//! All that the editor shows of the audio, brought up to date once a frame.

use super::curve;
use super::cycle_levels::CycleLevels;
use super::link::Listener;
use super::loudness::{Format, Loudness};
use super::meter::Meter;
use super::spectrum::{Analyser, Spectrum};
use super::trail::Trail;
use crate::dsp::Transfer;
use crate::dsp::settings::{Channels, Row, Settings};
use crate::dsp::{MAX_CHANNELS, Snapshot};
use crate::params::default_settings;

/// With no block for this long the host has stopped processing. A block of 8192 takes 0.19 s.
const STALL_S: f64 = 0.3;

/// At 30 frames a second, the spectra are measured on every other one. Their easing hides the steps.
const ANALYSIS_S: f64 = 0.05;

/// The first frame after a pause in repainting moves things on by no more than this.
const LONGEST_STEP_S: f64 = 0.2;

/// The sidechain counts as having a signal for this long after one of −80 dBFS: a slow kick's beat.
const SIDECHAIN_HOLD_S: f32 = 1.2;
const SIDECHAIN_FLOOR: f32 = 1e-4;

pub struct Monitor {
    /// The filter that is running, or that would run if the host were processing.
    pub running: Snapshot,
    /// The filter as the controls have it.
    pub set: Transfer,
    /// Whether left and right move apart. It stays set while their curves cross.
    pub is_split: bool,
    pub input: Spectrum,
    pub output: Spectrum,
    pub meters: Vec<Meter>,
    pub envelope: Trail,
    /// It is above zero wherever a hit has restarted an LFO.
    pub hits: Trail,
    /// The count of hits that has been marked, once there is one.
    marked_hits: Option<u32>,
    pub cycle_levels: [CycleLevels; 2],
    pub loudness: Loudness,
    /// How long the sidechain has been silent.
    sidechain_silence_s: f32,
    lfe_channels: u16,
    listener: Listener,
    analyser: Analyser,
    last_analysis_s: f64,
    last_frame_s: f64,
    last_report_s: f64,
    /// When a response last changed.
    last_change_s: f64,
}

impl Monitor {
    pub fn new(listener: Listener) -> Self {
        let (settings, rate_hz) = (default_settings(), listener.rate_hz());
        Self {
            running: Snapshot::as_set(&settings, rate_hz),
            set: Transfer::of(&settings, rate_hz),
            is_split: false,
            input: Spectrum::default(),
            output: Spectrum::default(),
            meters: vec![Meter::default(); 2],
            envelope: Trail::default(),
            hits: Trail::default(),
            marked_hits: None,
            cycle_levels: Default::default(),
            loudness: Loudness::default(),
            sidechain_silence_s: SIDECHAIN_HOLD_S,
            lfe_channels: 0,
            listener,
            analyser: Analyser::new(rate_hz),
            last_analysis_s: 0.0,
            last_frame_s: 0.0,
            last_report_s: f64::NEG_INFINITY,
            last_change_s: f64::NEG_INFINITY,
        }
    }

    pub fn has_sidechain_signal(&self) -> bool {
        self.sidechain_silence_s < SIDECHAIN_HOLD_S
    }

    /// Returns how soon the picture will change even if no more audio arrives, if it will.
    pub fn update(&mut self, settings: &Settings, now_s: f64) -> Option<f64> {
        let elapsed_s = (now_s - self.last_frame_s).clamp(0.0, LONGEST_STEP_S) as f32;
        self.last_frame_s = now_s;
        let rate_hz = self.listener.rate_hz();
        if rate_hz != self.analyser.rate_hz {
            self.analyser = Analyser::new(rate_hz);
        }
        let before = (self.set, self.running);
        self.set = Transfer::of(settings, rate_hz);

        let mut has_hit = false;
        if let Some((snapshot, channels)) = self.listener.take_report() {
            (self.running, self.last_report_s) = (snapshot, now_s);
            self.lfe_channels = snapshot.lfe_channels;
            let hits = snapshot.motion.hits;
            has_hit = self.marked_hits.replace(hits).is_some_and(|marked| marked != hits);
            self.meters.resize(channels.clamp(1, MAX_CHANNELS), Meter::default());
        }
        let is_due = now_s - self.last_analysis_s >= ANALYSIS_S;
        if is_due {
            self.last_analysis_s = now_s;
        }
        let [input, output] = self.listener.take_audio();
        self.input.listen(&input, &mut self.analyser, is_due);
        self.output.listen(&output, &mut self.analyser, is_due);
        for (levels, lfo) in self.cycle_levels.iter_mut().zip(self.running.motion.lfos) {
            levels.listen(&input, lfo.cycles, lfo.step);
        }
        let width = self.meters.len();
        let format = Format { rate_hz, channels: width, lfe_channels: self.lfe_channels };
        self.loudness.listen(&input[..width], &output[..width], settings, format);
        let stalled = now_s - self.last_report_s >= STALL_S;
        if stalled {
            self.running = Snapshot::as_set(settings, rate_hz);
            self.input.silence();
            self.output.silence();
        }

        // Where one side alone is filtered, it is the one to draw.
        let is_one_side = matches!(settings.channels, Channels::Left | Channels::Right);
        if is_one_side {
            self.running.sides =
                [self.running.sides[usize::from(settings.channels == Channels::Right)]; 2];
        }
        let [left, right] = &self.running.sides;
        let stereo_lfo = settings.routes[Row::LfoDepth].amount != 0.0
            && settings.lfos[0].stereo_degrees != 0.0
            && settings.has_sides()
            && !is_one_side;
        self.is_split =
            self.meters.len() > 1 && (curve::differ(left, right) || (stereo_lfo && !stalled));

        let mut moving = self.input.ease(elapsed_s) | self.output.ease(elapsed_s);
        for (channel, meter) in self.meters.iter_mut().enumerate() {
            moving |= meter.update(self.listener.take_peak(channel), elapsed_s);
        }
        let has_signal = self.listener.take_sidechain_peak() > SIDECHAIN_FLOOR;
        self.sidechain_silence_s =
            if has_signal { 0.0 } else { self.sidechain_silence_s + elapsed_s };
        moving |= self.has_sidechain_signal()
            | self.envelope.update(self.running.motion.envelope, elapsed_s);
        moving |= self.hits.update(0.0, elapsed_s);
        if has_hit {
            self.hits.levels.back_mut().into_iter().for_each(|now| *now = 1.0);
        }
        if (self.set, self.running) != before {
            (self.last_change_s, moving) = (now_s, true);
        }
        // If the host has stalled on this picture, nothing else will wake the editor to correct it.
        let check_in_s = self.last_change_s + STALL_S - now_s;
        moving.then_some(0.0).or((!stalled && check_in_s > 0.0).then_some(check_in_s))
    }
}
