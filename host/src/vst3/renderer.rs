//! VST3's audio thread.

use std::cell::RefCell;
use std::mem::zeroed;
use std::ptr;

use anyhow::Result;
use vst3::ComWrapper;
use vst3::Steinberg::Vst::Event_::EventTypes_::*;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::callbacks::Handler;
use super::lists::{Changes, Notes};
use super::{Faces, check, pointer};
use crate::backend::{self, ParamInfo};
use crate::messages::{Action, Block, Call, Edit, Message, RawBus, Transport};

const WHEEL: usize = ControllerNumbers_::kPitchBend as usize;

pub struct Renderer {
    faces: Faces,
    handler: ComWrapper<Handler>,
    params: Vec<ParamInfo>,
    /// For each MIDI channel: the parameter that the plugin wants each controller sent as.
    mapped: Vec<[Option<ParamID>; WHEEL + 1]>,
    rate_hz: f64,
    changes: ComWrapper<Changes>,
    notes: ComWrapper<Notes>,
}

// SAFETY: the two lists are reached through this value alone, and by the plugin during its calls.
unsafe impl Send for Renderer {}

impl Renderer {
    pub(super) fn new(
        faces: Faces,
        handler: ComWrapper<Handler>,
        params: Vec<ParamInfo>,
        rate_hz: f64,
    ) -> Self {
        let mapping = faces.controller.cast::<IMidiMapping>();
        let ask = |channel: int16, number: usize| {
            let (mapping, mut id) = (mapping.as_ref()?, 0);
            // SAFETY: we hold the object, and the arguments outlive the call.
            let result =
                unsafe { mapping.getMidiControllerAssignment(0, channel, number as _, &mut id) };
            (result == kResultOk).then_some(id)
        };
        let mapped = (0..16).map(|channel| std::array::from_fn(|it| ask(channel, it))).collect();
        let changes = ComWrapper::new(Changes::new());
        let notes = ComWrapper::new(Notes(RefCell::new(Vec::with_capacity(8192))));
        Self { faces, handler, params, mapped, rate_hz, changes, notes }
    }

    fn push_point(&self, frame: int32, id: ParamID, value: f64, is_step: bool) {
        let span = self.params.iter().find(|param| param.id == id).map_or(1.0, |param| param.max);
        let mut points = self.changes.queue(id).points.borrow_mut();
        // A step is a line of one frame, so it needs a corner on the frame before.
        let before = frame.saturating_sub(1);
        if is_step && before > points.last().map_or(-1, |point| point.0) {
            // SAFETY: we hold the object.
            let now = || unsafe { self.faces.controller.getParamNormalized(id) };
            let travel = points.last().map_or_else(now, |point| point.1);
            points.push((before, travel));
        }
        points.push((frame, value / span));
    }

    fn push_controller(&self, frame: int32, channel: u8, number: usize, travel: f64) {
        if let Some(&Some(id)) = self.mapped[usize::from(channel)].get(number) {
            self.push_point(frame, id, travel, false);
        }
    }

    fn push(&self, frame: int32, message: Message) {
        // SAFETY: zeros make a valid event.
        let mut event = Event { sampleOffset: frame, ..unsafe { zeroed() } };
        let (channel, tuning) =
            (if let Message::Midi([status, ..]) = message { status & 15 } else { 0 }, 0.0);
        let message = match message {
            Message::Midi([status, first, second]) => match status & 0xF0 {
                0x80 => Message::Action(Action::NoteOff(first)),
                0x90 => Message::Strike(first, f64::from(second) / 127.0),
                0xB0 => {
                    return self.push_controller(
                        frame,
                        channel,
                        first.into(),
                        f64::from(second) / 127.0,
                    );
                }
                0xA0 => Message::Pressure(first, f64::from(second) / 127.0),
                0xD0 => {
                    let number = ControllerNumbers_::kAfterTouch as usize;
                    return self.push_controller(frame, channel, number, f64::from(first) / 127.0);
                }
                0xE0 => Message::Bend(u16::from(first) + 128 * u16::from(second)),
                _ => return,
            },
            Message::Action(Action::NoteOn(key)) => Message::Strike(key, 0.8),
            other => other,
        };
        let habits = self.handler.log.habits();
        let kind = match message {
            Message::Action(Action::Set(id, value)) => {
                return self.push_point(frame, id, value, true);
            }
            Message::Point(id, value) => return self.push_point(frame, id, value, false),
            Message::Bend(wheel) => {
                return self.push_controller(frame, channel, WHEEL, f64::from(wheel) / 16383.0);
            }
            Message::Action(Action::Modulate(..) | Action::NoteOn(_))
            | Message::Transport(_)
            | Message::Midi(_) => return,
            Message::Strike(key, velocity) => {
                let (channel, pitch, velocity) = (channel.into(), key.into(), velocity as f32);
                event.__field0.noteOn = NoteOnEvent {
                    channel,
                    pitch,
                    tuning,
                    velocity,
                    length: 0,
                    noteId: habits.note_id(key),
                };
                kNoteOnEvent
            }
            Message::Action(Action::NoteOff(key)) => {
                let (channel, pitch, id) = (channel.into(), key.into(), habits.note_id(key));
                event.__field0.noteOff =
                    NoteOffEvent { channel, pitch, tuning, velocity: 0.0, noteId: id };
                kNoteOffEvent
            }
            Message::Pressure(key, pressure) => {
                let (channel, pitch, pressure) = (channel.into(), key.into(), pressure as f32);
                event.__field0.polyPressure =
                    PolyPressureEvent { channel, pitch, pressure, noteId: habits.note_id(key) };
                kPolyPressureEvent
            }
            Message::Tuning(key, semitones) => {
                event.__field0.noteExpressionValue = NoteExpressionValueEvent {
                    typeId: NoteExpressionTypeIDs_::kTuningTypeID as NoteExpressionTypeID,
                    noteId: key.into(),
                    value: 0.5 + semitones / 240.0,
                };
                kNoteExpressionValueEvent
            }
        };
        self.notes.0.borrow_mut().push(Event { r#type: kind as u16, ..event });
    }

    fn context(&self, transport: &Transport) -> ProcessContext {
        let valid = kTempoValid | kTimeSigValid | kProjectTimeMusicValid | kBarPositionValid;
        ProcessContext {
            state: if transport.playing { valid | kPlaying } else { valid } as uint32,
            sampleRate: self.rate_hz,
            projectTimeSamples: (transport.seconds() * self.rate_hz).round() as int64,
            projectTimeMusic: self.handler.log.habits().beats(transport),
            barPositionMusic: self.handler.log.habits().vst3_bar_start(transport),
            tempo: transport.tempo_bpm,
            timeSigNumerator: transport.signature[0].into(),
            timeSigDenominator: transport.signature[1].into(),
            // SAFETY: zeros make a valid context.
            ..unsafe { zeroed() }
        }
    }
}

fn buses(buses: &[RawBus]) -> [AudioBusBuffers; 2] {
    [0, 1].map(|index| {
        let (channels, count) = buses.get(index).copied().unwrap_or_default();
        let __field0 = AudioBusBuffers__type0 { channelBuffers32: channels };
        AudioBusBuffers { numChannels: count as int32, silenceFlags: 0, __field0 }
    })
}

impl backend::Renderer for Renderer {
    unsafe fn process(
        &mut self,
        block: &Block,
        transport: Option<&Transport>,
        _steady_frames: u64,
    ) -> Result<bool> {
        self.changes.clear();
        self.notes.0.borrow_mut().clear();
        block.messages.iter().for_each(|&(frame, message)| self.push(frame, message));
        let mut context = transport.map(|transport| self.context(transport));
        let (mut inputs, mut outputs) = (buses(block.inputs), buses(block.outputs));
        let mut data = ProcessData {
            processMode: ProcessModes_::kRealtime as int32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as int32,
            numSamples: block.frames as int32,
            numInputs: block.inputs.len().min(2) as int32,
            numOutputs: block.outputs.len().min(2) as int32,
            inputs: if block.inputs.is_empty() { ptr::null_mut() } else { inputs.as_mut_ptr() },
            outputs: if block.outputs.is_empty() { ptr::null_mut() } else { outputs.as_mut_ptr() },
            inputParameterChanges: pointer(&self.changes),
            outputParameterChanges: ptr::null_mut(),
            inputEvents: pointer(&self.notes),
            outputEvents: ptr::null_mut(),
            processContext: context.as_mut().map_or(ptr::null_mut(), ptr::from_mut),
        };
        // SAFETY: the caller promises the audio, and all else outlives the call.
        check(unsafe { self.faces.processor.process(&mut data) }).map(|()| false)
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.handler.take_edits()
    }

    fn reset(&mut self) {
        for call in [Call::Stop, Call::Deactivate, Call::Activate(self.rate_hz), Call::Start] {
            self.faces.call(call);
        }
    }

    fn tail(&mut self) -> Result<Option<usize>> {
        // SAFETY: we hold the object.
        let frames = unsafe { self.faces.processor.getTailSamples() };
        Ok((frames != u32::MAX).then_some(frames as usize))
    }

    fn tail_notices(&self) -> usize {
        0
    }
}
