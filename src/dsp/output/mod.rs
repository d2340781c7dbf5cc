//! From the filtered tracks back to the host's channels.

mod alignment;
mod controls;
mod fader;
mod mixer;

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::Simd;

use crate::blocks::{Bank, Buses, Channel, Curve, LANES, MAX_RUN, Run, Signal, Track, Tracks};
use crate::channels::ChannelControl::{self, Engaged, Open};
use alignment::Alignment;
pub use controls::{OutputControl, balance};
use fader::Fader;
use mixer::{MixControls, Mixer, PairAudio};

/// Where in the host's block a run goes.
pub struct Destination<'a> {
    pub buses: &'a Buses<'a>,
    pub span: Range<usize>,
}

/// What comes out of the stages.
#[derive(Clone, Copy)]
pub struct Processed<'a> {
    pub signal: Signal<'a>,
    /// The side of the crossover that has gone around them, while Band is in use.
    pub outside: Option<&'a Tracks>,
}

#[derive(Default)]
pub struct Output {
    pub controls: Bank<OutputControl>,
    alignment: Box<Alignment>,
    mixer: Mixer,
    /// What is written to a lane that has no output channel ends up here.
    discarded: [[Cell<f32>; LANES]; MAX_RUN / LANES],
}

impl Output {
    pub fn reset(&mut self) {
        self.alignment.reset();
    }

    /// Nothing is `processed` in silence, nor once Bypass has settled.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        channel_controls: &Bank<ChannelControl>,
        run: &Run,
        input: &Tracks,
        processed: Option<Processed>,
        Destination { buses, span }: Destination,
    ) {
        let Self { controls, alignment, mixer, discarded } = self;
        if run.is_aligned {
            alignment.process(run, input, controls, channel_controls);
        } else {
            alignment.reset();
        }
        let delayed = run.is_aligned.then_some(&**alignment);
        let input = delayed.map_or(input, |delayed| &delayed.input);
        let own_curve = inlined!(|side: usize, control: OutputControl| match delayed {
            Some(delayed) => &delayed.output[control][side].curve,
            None => controls.on_side(side, control),
        });
        let channel_curve = inlined!(|control: ChannelControl| match delayed {
            Some(delayed) => &delayed.channels[control].curve,
            None => &channel_controls[control],
        });
        let mix = MixControls::new(own_curve, channel_curve);
        let fader = Fader::new(own_curve, channel_curve(Engaged));
        let discarded = &discarded.as_flattened()[..run.frames];
        for (index, pair) in run.pairs.iter().enumerate() {
            let channel = |channel: Option<usize>| buses.output.get(channel?)?.get(span.clone());
            let channels = pair.outputs().map(|it| channel(it).unwrap_or(discarded));
            let input = &input[index];
            match processed {
                Some(Processed { signal: Signal { wet, dry }, outside }) => {
                    let audio =
                        PairAudio { pair, input, dry: &dry[index], wet: &wet[index], channels };
                    mixer.process(simd, &mix, &audio);
                    if let Some(fader) = &fader {
                        fader.process(pair, channels);
                    }
                    if let Some(outside) = outside {
                        out_of_line!(simd, mixer.add_outside(simd, &mix, &audio, &outside[index]));
                    }
                }
                None if !channel_controls.any_in_use(Engaged) => pass_through(input, channels),
                None => channels.iter().for_each(|it| it.iter().for_each(|sample| sample.set(0.0))),
            }
        }
        if channel_controls.any_moves(Open) {
            fade(&channel_controls[Open], buses, span);
        }
    }
}

/// Settled bypass: every sample stays as it is, bit for bit, but that a subnormal becomes zero.
fn pass_through(input: &Track, channels: [Channel; 2]) {
    for (lane, channel) in channels.into_iter().enumerate() {
        for (cell, frame) in channel.iter().zip(&input.0) {
            let is_subnormal = frame[lane] != 0.0 && frame[lane].abs() < f32::MIN_POSITIVE.into();
            cell.set(if is_subnormal { 0.0 } else { frame[lane] } as f32);
        }
    }
}

#[cold]
fn fade(gain: &Curve, buses: &Buses, span: Range<usize>) {
    for samples in buses.output.iter().filter_map(|channel| channel.get(span.clone())) {
        for (frame, sample) in samples.iter().enumerate() {
            let faded = sample.get() * gain.at(frame) as f32;
            sample.set(if faded.is_normal() { faded } else { 0.0 });
        }
    }
}
