//! CLAP's audio thread. The call itself is made by hand, so that it can be as odd as a test wishes.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result, ensure};
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::events::event_types::*;
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{EventFlags, EventHeader, Match};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::process::{CLAP_PROCESS_ERROR, CLAP_PROCESS_SLEEP, clap_process};

use super::callbacks::{Host, TailNotices};
use crate::backend;
use crate::habits::Habits;
use crate::messages::{Action, Block, Edit, Message, RawBus, Request, Transport};
use crate::services::Log;

pub struct Renderer {
    plugin: StartedPluginAudioProcessor<Host>,
    notices: TailNotices,
    log: Arc<Log>,
    rate_hz: f64,
    events_in: EventBuffer,
    events_out: EventBuffer,
}

impl Renderer {
    pub fn new(
        plugin: StartedPluginAudioProcessor<Host>,
        notices: TailNotices,
        log: Arc<Log>,
        rate_hz: f64,
    ) -> Self {
        let [events_in, events_out] = [8192, 4096].map(EventBuffer::with_capacity);
        Self { plugin, notices, log, rate_hz, events_in, events_out }
    }

    fn push(&mut self, time: u32, message: Message) {
        let note = |key: u8| Pckn::new(0u16, 0u16, u16::from(key), Match::All);
        let (events, all) = (&mut self.events_in, Pckn::match_all());
        match message {
            Message::Action(Action::Set(id, value)) | Message::Point(id, value) => {
                events.push(&ParamValueEvent::new(time, ClapId::new(id), all, value))
            }
            Message::Action(Action::Modulate(id, amount)) => {
                events.push(&ParamModEvent::new(time, ClapId::new(id), all, amount))
            }
            Message::Action(Action::NoteOn(key)) => {
                events.push(&NoteOnEvent::new(time, note(key), 0.8))
            }
            Message::Action(Action::NoteOff(key)) => {
                events.push(&NoteOffEvent::new(time, note(key), 0.0))
            }
            Message::Transport(transport) => events.push(&transport_event(time, &transport)),
            Message::Bend(wheel) => events.push(&MidiEvent::new(
                time,
                0,
                [0xE0, wheel as u8 & 0x7F, (wheel >> 7) as u8],
            )),
            Message::Midi(bytes) => events.push(&MidiEvent::new(time, 0, bytes)),
            Message::Strike(key, velocity) => {
                events.push(&NoteOnEvent::new(time, note(key), velocity))
            }
            Message::Pressure(key, pressure) => {
                let kind = NoteExpressionType::Pressure;
                events.push(&NoteExpressionEvent::new(time, note(key), kind, pressure))
            }
            Message::Tuning(key, semitones) => {
                let kind = NoteExpressionType::Tuning;
                events.push(&NoteExpressionEvent::new(time, note(key), kind, semitones))
            }
        }
    }
}

fn transport_event(time: u32, transport: &Transport) -> TransportEvent {
    let mut flags = TransportFlags::HAS_TEMPO
        | TransportFlags::HAS_BEATS_TIMELINE
        | TransportFlags::HAS_SECONDS_TIMELINE
        | TransportFlags::HAS_TIME_SIGNATURE;
    flags.set(TransportFlags::IS_PLAYING, transport.playing);
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(transport.beats),
        song_pos_seconds: SecondsTime::from_float(transport.seconds()),
        tempo: transport.tempo_bpm,
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_int(0),
        loop_end_beats: BeatTime::from_int(0),
        loop_start_seconds: SecondsTime::from_int(0),
        loop_end_seconds: SecondsTime::from_int(0),
        bar_start: BeatTime::from_float(transport.bar_start_beats()),
        bar_number: 0,
        time_signature_numerator: transport.signature[0],
        time_signature_denominator: transport.signature[1],
    }
}

fn ports(buses: &[RawBus]) -> [clap_audio_buffer; 2] {
    [0, 1].map(|index| {
        let (data32, count) = buses.get(index).copied().unwrap_or_default();
        let channel_count = count as u32;
        clap_audio_buffer {
            data32,
            data64: ptr::null_mut(),
            channel_count,
            latency: 0,
            constant_mask: 0,
        }
    })
}

impl backend::Renderer for Renderer {
    unsafe fn process(
        &mut self,
        block: &Block,
        transport: Option<&Transport>,
        steady_frames: u64,
    ) -> Result<bool> {
        self.events_in.clear();
        block.messages.iter().for_each(|&(frame, message)| self.push(frame as u32, message));
        let habits = self.log.habits();
        let steady_frames = match transport.filter(|_| habits == Habits::ClapWrapper) {
            Some(transport) => (transport.seconds() * self.rate_hz).round() as u64,
            None => steady_frames,
        };
        let transport = transport.map(|transport| TransportEvent {
            song_pos_beats: BeatTime::from_float(habits.beats(transport)),
            ..transport_event(0, transport)
        });
        let (inputs, mut outputs) = (ports(block.inputs), ports(block.outputs));
        let (events_in, mut events_out) = (self.events_in.as_input(), self.events_out.as_output());
        let process = clap_process {
            steady_time: steady_frames as i64,
            frames_count: block.frames as u32,
            transport: transport.as_ref().map_or(ptr::null(), |it| ptr::from_ref(it).cast()),
            audio_inputs: if block.inputs.is_empty() { ptr::null() } else { inputs.as_ptr() },
            audio_outputs: if block.outputs.is_empty() {
                ptr::null_mut()
            } else {
                outputs.as_mut_ptr()
            },
            audio_inputs_count: block.inputs.len().min(2) as u32,
            audio_outputs_count: block.outputs.len().min(2) as u32,
            in_events: events_in.as_raw(),
            // SAFETY: the list is only handed on, and not changed.
            out_events: unsafe { events_out.as_raw_mut() },
        };
        let raw = self.plugin.shared_plugin_handle().as_raw();
        // SAFETY: the caller promises the audio, and all else outlives the call. clack lays its
        // transport event out as CLAP does.
        let status = unsafe { raw.process.context("it cannot process")?(raw, &process) };
        ensure!(status != CLAP_PROCESS_ERROR, "processing failed");
        Ok(status == CLAP_PROCESS_SLEEP)
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        let edit = |event: &UnknownEvent| match event.as_core_event()? {
            CoreEventSpace::ParamGestureBegin(event) => Some(Edit::Begin(event.param_id()?.get())),
            CoreEventSpace::ParamValue(event) => Some(Edit::Set(event.param_id()?.get())),
            CoreEventSpace::ParamGestureEnd(event) => Some(Edit::End(event.param_id()?.get())),
            _ => None,
        };
        let edits: Vec<Edit> = self.events_out.iter().filter_map(edit).collect();
        for edit in &edits {
            if let &Edit::Set(id) = edit {
                self.log.note(Request::Edit(id));
            }
        }
        self.events_out.clear();
        edits
    }

    fn reset(&mut self) {
        self.plugin.reset();
    }

    fn tail(&mut self) -> Result<Option<usize>> {
        let handle = self.plugin.plugin_handle();
        let tail: PluginTail = handle.get_extension().context("the plugin reports no tail")?;
        Ok(match tail.get(&handle) {
            TailLength::Finite(frames) => Some(frames as usize),
            TailLength::Infinite => None,
        })
    }

    fn tail_notices(&self) -> usize {
        self.notices.0.load(Relaxed)
    }
}
