//! The plugin as the audio thread sees it.

use std::ops::Range;

use anyhow::{Context, Result};
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::events::event_types::{
    NoteOffEvent, NoteOnEvent, ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{EventFlags, EventHeader, Match};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use crate::callbacks::Host;

pub(crate) const MAX_BLOCK: usize = 1 << 16;

/// Something that the host tells the plugin.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// A parameter's ID and its new value.
    Set(u32, f64),
    /// A parameter's ID and its new modulation.
    Modulate(u32, f64),
    /// A MIDI note begins.
    NoteOn(u8),
    /// A MIDI note ends.
    NoteOff(u8),
}

/// An action and its moment.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// Counted from the start of the audio that it comes with.
    pub frame: usize,
    /// What happens.
    pub action: Action,
}

/// Something that the editor did to the parameter with this ID.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// A gesture begins.
    Begin(u32),
    /// The value changes.
    Set(u32),
    /// A gesture ends.
    End(u32),
}

/// The song's clock. A beat is a quarter note.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// Whether the position advances.
    pub playing: bool,
    /// Beats a minute.
    pub tempo_bpm: f64,
    /// The position of the next frame.
    pub beats: f64,
    /// The time signature.
    pub signature: [u16; 2],
    /// Where that signature began.
    pub signature_start_beats: f64,
}

impl Transport {
    /// Playing in 4/4 from `beats` on.
    pub fn playing(tempo_bpm: f64, beats: f64) -> Self {
        Self { playing: true, tempo_bpm, beats, signature: [4, 4], signature_start_beats: 0.0 }
    }

    fn event(&self) -> TransportEvent {
        let [count, unit] = self.signature;
        let bar_beats = 4.0 * f64::from(count) / f64::from(unit);
        let bars = ((self.beats - self.signature_start_beats) / bar_beats).floor();
        let mut flags = TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.playing);
        TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(self.beats),
            song_pos_seconds: SecondsTime::from_int(0),
            tempo: self.tempo_bpm,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_int(0),
            loop_end_beats: BeatTime::from_int(0),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(self.signature_start_beats + bars * bar_beats),
            bar_number: bars as i32,
            time_signature_numerator: count,
            time_signature_denominator: unit,
        }
    }
}

/// An active plugin. Processing allocates nothing on the host's side.
pub struct Processor {
    /// `None` for a host without one.
    pub transport: Option<Transport>,
    plugin: StartedPluginAudioProcessor<Host>,
    rate_hz: f64,
    inputs: Vec<Vec<f32>>,
    ports: [AudioPorts; 2],
    events_in: EventBuffer,
    events_out: EventBuffer,
}

impl Processor {
    pub(crate) fn new(
        plugin: StartedPluginAudioProcessor<Host>,
        rate_hz: f64,
        channels: usize,
    ) -> Self {
        Self {
            transport: None,
            plugin,
            rate_hz,
            inputs: (0..channels).map(|_| Vec::with_capacity(MAX_BLOCK)).collect(),
            ports: [(); 2].map(|()| AudioPorts::with_capacity(channels, 1)),
            events_in: EventBuffer::with_capacity(4096),
            events_out: EventBuffer::with_capacity(4096),
        }
    }

    /// Replaces `audio` with the plugin's output, in blocks of the sizes that `next_block` gives.
    /// The events must be in order.
    pub fn render(
        &mut self,
        audio: &mut [Vec<f32>],
        mut events: &[Event],
        mut next_block: impl FnMut() -> usize,
    ) -> Result<()> {
        let frames = audio.first().map_or(0, Vec::len);
        let mut start = 0;
        while start < frames {
            let end = frames.min(start + next_block());
            let due;
            (due, events) = events.split_at(events.partition_point(|event| event.frame < end));
            self.process(audio, start..end, due)?;
            start = end;
        }
        Ok(())
    }

    /// Processes one block, which may be empty.
    pub fn process(
        &mut self,
        audio: &mut [impl AsMut<[f32]>],
        block: Range<usize>,
        events: &[Event],
    ) -> Result<()> {
        self.events_in.clear();
        for event in events {
            let time = (event.frame - block.start) as u32;
            let note = |key: u8| Pckn::new(0u16, 0u16, u16::from(key), Match::All);
            let all = Pckn::match_all();
            match event.action {
                Action::Set(id, value) => {
                    self.events_in.push(&ParamValueEvent::new(time, ClapId::new(id), all, value))
                }
                Action::Modulate(id, amount) => {
                    self.events_in.push(&ParamModEvent::new(time, ClapId::new(id), all, amount))
                }
                Action::NoteOn(key) => self.events_in.push(&NoteOnEvent::new(time, note(key), 0.8)),
                Action::NoteOff(key) => {
                    self.events_in.push(&NoteOffEvent::new(time, note(key), 0.0))
                }
            }
        }
        for (input, channel) in self.inputs.iter_mut().zip(audio.iter_mut()) {
            input.clear();
            input.extend_from_slice(&channel.as_mut()[block.clone()]);
        }

        let [input_ports, output_ports] = &mut self.ports;
        let channels =
            AudioPortBufferType::f32_input_only(self.inputs.iter_mut().map(InputChannel::variable));
        let input = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let channels = AudioPortBufferType::f32_output_only(
            audio.iter_mut().map(|channel| &mut channel.as_mut()[block.clone()]),
        );
        let mut output =
            output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let transport = self.transport.as_ref().map(Transport::event);
        let (events_in, mut events_out) = (self.events_in.as_input(), self.events_out.as_output());
        self.plugin.process(
            &input,
            &mut output,
            &events_in,
            &mut events_out,
            None,
            transport.as_ref(),
        )?;

        if let Some(transport) = self.transport.as_mut().filter(|transport| transport.playing) {
            transport.beats += block.len() as f64 / self.rate_hz * transport.tempo_bpm / 60.0;
        }
        Ok(())
    }

    /// What the editor has done since the last call.
    pub fn take_edits(&mut self) -> Vec<Edit> {
        let edit = |event: &UnknownEvent| match event.as_core_event()? {
            CoreEventSpace::ParamGestureBegin(event) => Some(Edit::Begin(event.param_id()?.get())),
            CoreEventSpace::ParamValue(event) => Some(Edit::Set(event.param_id()?.get())),
            CoreEventSpace::ParamGestureEnd(event) => Some(Edit::End(event.param_id()?.get())),
            _ => None,
        };
        let edits = self.events_out.iter().filter_map(edit).collect();
        self.events_out.clear();
        edits
    }

    /// Tells the plugin to forget its sound.
    pub fn reset(&mut self) {
        self.plugin.reset();
    }

    /// The tail in frames, or `None` if it is endless.
    pub fn tail(&mut self) -> Result<Option<usize>> {
        let handle = self.plugin.plugin_handle();
        let tail: PluginTail = handle.get_extension().context("the plugin reports no tail")?;
        Ok(match tail.get(&handle) {
            TailLength::Finite(frames) => Some(frames as usize),
            TailLength::Infinite => None,
        })
    }
}
