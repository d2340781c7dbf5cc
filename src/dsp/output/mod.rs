//! From the filtered tracks back to the host's channels.

mod alignment;
mod mixer;

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::Simd;

use crate::blocks::{Buses, Channel, LANES, MAX_RUN, Run, Signal, Track, Tracks};
use crate::controls::{Control, Controls};
use alignment::Alignment;
use mixer::{MixControls, Mixer, PairAudio};

/// Where in the host's block a run goes.
pub struct Destination<'a> {
    pub buses: &'a Buses<'a>,
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Output {
    alignment: Box<Alignment>,
    mixer: Mixer,
    /// Stands in for an absent channel.
    discarded: [[Cell<f32>; LANES]; MAX_RUN / LANES],
}

impl Output {
    pub fn reset(&mut self) {
        self.alignment.reset();
    }

    /// There is no `signal` in silence, nor once Bypass has settled.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        run: &Run,
        input: &Tracks,
        signal: Option<Signal>,
        Destination { buses, span }: Destination,
    ) {
        let Self { alignment, mixer, discarded } = self;
        let (input, mix) = if run.is_aligned {
            alignment.process(controls, run, input);
            (&*alignment.input, MixControls::new(inlined!(|side, it| alignment.curve(side, it))))
        } else {
            alignment.reset();
            (input, MixControls::new(inlined!(|side, it| controls.on_side(side, it))))
        };
        let discarded = &discarded.as_flattened()[..run.frames];
        for (index, pair) in run.pairs.iter().enumerate() {
            let channel = |channel: usize| buses.output.get(channel)?.get(span.clone());
            let channels = pair.channels.map(|it| channel(it).unwrap_or(discarded));
            let input = &input[index];
            match signal {
                Some(Signal { wet, dry }) => {
                    let audio =
                        PairAudio { pair, input, dry: &dry[index], wet: &wet[index], channels };
                    mixer.process(simd, &mix, &audio);
                }
                None if controls.is_bypassed() => pass_through(input, channels),
                None => channels.iter().for_each(|it| it.iter().for_each(|sample| sample.set(0.0))),
            }
        }
        if controls.any_moves(Control::Open.bit()) {
            fade(controls, buses, span);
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
fn fade(controls: &Controls, buses: &Buses, span: Range<usize>) {
    for samples in buses.output.iter().filter_map(|channel| channel.get(span.clone())) {
        for (frame, sample) in samples.iter().enumerate() {
            let faded = sample.get() * controls[Control::Open].at(frame) as f32;
            sample.set(if faded.is_normal() { faded } else { 0.0 });
        }
    }
}
