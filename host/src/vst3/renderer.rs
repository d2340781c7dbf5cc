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

pub struct Renderer {
    faces: Faces,
    handler: ComWrapper<Handler>,
    params: Vec<ParamInfo>,
    /// The parameter that the plugin wants pitch bend sent as.
    bend: Option<ParamID>,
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
        let bend = faces.controller.cast::<IMidiMapping>().and_then(|mapping| {
            let (wheel, mut id) = (ControllerNumbers_::kPitchBend as CtrlNumber, 0);
            // SAFETY: we hold the object, and the arguments outlive the call.
            check(unsafe { mapping.getMidiControllerAssignment(0, 0, wheel, &mut id) }).ok()?;
            Some(id)
        });
        let changes = ComWrapper::new(Changes::new());
        let notes = ComWrapper::new(Notes(RefCell::new(Vec::with_capacity(8192))));
        Self { faces, handler, params, bend, rate_hz, changes, notes }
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

    fn push(&self, frame: int32, message: Message) {
        // SAFETY: zeros make a valid event.
        let mut event = Event { sampleOffset: frame, ..unsafe { zeroed() } };
        let (channel, tuning) = (0, 0.0);
        let kind = match message {
            Message::Action(Action::Set(id, value)) => {
                return self.push_point(frame, id, value, true);
            }
            Message::Point(id, value) => return self.push_point(frame, id, value, false),
            Message::Bend(wheel) => {
                let travel = f64::from(wheel) / 16383.0;
                return self
                    .bend
                    .into_iter()
                    .for_each(|id| self.push_point(frame, id, travel, false));
            }
            Message::Action(Action::Modulate(..)) | Message::Transport(_) => return,
            Message::Action(Action::NoteOn(key)) => {
                let (pitch, id) = (key.into(), key.into());
                event.__field0.noteOn =
                    NoteOnEvent { channel, pitch, tuning, velocity: 0.8, length: 0, noteId: id };
                kNoteOnEvent
            }
            Message::Action(Action::NoteOff(key)) => {
                let (pitch, id) = (key.into(), key.into());
                event.__field0.noteOff =
                    NoteOffEvent { channel, pitch, tuning, velocity: 0.0, noteId: id };
                kNoteOffEvent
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
            projectTimeMusic: transport.beats,
            barPositionMusic: transport.bar_start_beats(),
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
