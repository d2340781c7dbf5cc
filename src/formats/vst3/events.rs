//! A VST3 block's automation, notes and transport, as the plugin's events. They are read in place,
//! however many there are.

use std::iter::Peekable;
use std::mem::MaybeUninit;

use arrayvec::ArrayVec;
use vst3::ComRef;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::{self, *};
use vst3::Steinberg::kResultOk;

use super::automation::{Lane, Points};
use super::wheel;
use crate::dsp::SongPosition;
use crate::keyboard::NoteName;
use crate::params::Id;
use crate::plugin::Butterknife;
use crate::plugin::Event;

type Queue<'a> = ComRef<'a, IParamValueQueue>;

impl Points for Queue<'_> {
    #[inline]
    fn count(&self) -> usize {
        // SAFETY: a `ComRef` is to a live object.
        usize::try_from(unsafe { self.getPointCount() }).unwrap_or(0)
    }

    #[inline]
    fn get(&self, index: usize) -> Option<(i64, f64)> {
        let (mut frame, mut travel) = (0, 0.0);
        // SAFETY: a `ComRef` is to a live object, and both places are ours.
        let result = unsafe { self.getPoint(index as i32, &mut frame, &mut travel) };
        (result == kResultOk).then_some((frame.into(), travel))
    }
}

/// Every parameter's lane in one block. The pitch wheel's has no ID.
#[derive(Default)]
pub struct Lanes<'a>(ArrayVec<(Option<Id>, Peekable<Lane<Queue<'a>>>), { Id::ALL.len() + 1 }>);

impl<'a> Lanes<'a> {
    /// Returns the parameters that have a lane. A second one for the same parameter is ignored.
    #[inline]
    pub fn gather(
        &mut self,
        changes: ComRef<'a, IParameterChanges>,
        plugin: &Butterknife,
        frames: usize,
    ) -> u64 {
        let mut found = 0;
        // SAFETY: a `ComRef` is to a live object.
        let count = unsafe { changes.getParameterCount() };
        // SAFETY: it answers with null, or with a queue that lives as long as it does.
        let queue = |index| unsafe { Queue::from_raw(changes.getParameterData(index)) };
        for queue in (0..count).filter_map(queue) {
            // SAFETY: as above.
            let number = unsafe { queue.getParameterId() };
            if let Some(id) = Id::numbered(number).filter(|id| found & id.bit() == 0) {
                let is_stepped = id.spec().kind.steps().is_some();
                self.0.push((
                    Some(id),
                    Lane::new(queue, plugin.travel(id), is_stepped, frames).peekable(),
                ));
                found |= id.bit();
            } else if number == wheel::ID && self.0.iter().all(|lane| lane.0.is_some()) {
                // Its points are MIDI messages, with no lines between them.
                self.0.push((None, Lane::new(queue, 0.0, true, frames).peekable()));
            }
        }
        found
    }

    /// The lanes' events and the `notes` in the order of their frames, with the notes last.
    #[inline]
    pub fn merge(
        &mut self,
        notes: impl Iterator<Item = (usize, Event)>,
    ) -> impl Iterator<Item = (usize, Event)> {
        let mut notes = notes.peekable();
        std::iter::from_fn(move || {
            let heads =
                self.0.iter_mut().filter_map(|(id, lane)| Some((lane.peek()?.0, *id, lane)));
            match heads.min_by_key(|head| head.0) {
                Some((frame, id, lane)) if notes.peek().is_none_or(|note| frame <= note.0) => {
                    let (frame, travel) = lane.next()?;
                    let bend = || Event::Bend(wheel::position(travel.into()));
                    Some((frame, id.map_or_else(bend, |id| Event::Set(id, travel))))
                }
                _ => notes.next(),
            }
        })
    }
}

#[inline]
pub fn notes(list: Option<ComRef<IEventList>>) -> impl Iterator<Item = (usize, Event)> {
    // SAFETY: a `ComRef` is to a live object.
    let count = list.map_or(0, |list| unsafe { list.getEventCount() });
    (0..count).filter_map(move |index| {
        let mut event = MaybeUninit::<Vst::Event>::zeroed();
        // SAFETY: as above, and any bits make a valid event, zeros included.
        let event = unsafe {
            (list?.getEvent(index, event.as_mut_ptr()) == kResultOk).then(|| event.assume_init())?
        };
        Some((usize::try_from(event.sampleOffset).unwrap_or(0), translate(&event)?))
    })
}

fn translate(event: &Vst::Event) -> Option<Event> {
    use Event_::EventTypes_::{kNoteExpressionValueEvent, kNoteOnEvent};
    if event.r#type == kNoteOnEvent as u16 {
        // SAFETY: the type says which field of the union is meant.
        let note = unsafe { event.__field0.noteOn };
        let semitones = f64::from(note.tuning) / 100.0;
        Event::note(NoteName::new(note.pitch, note.noteId), note.velocity.into(), semitones)
    } else if event.r#type == kNoteExpressionValueEvent as u16 {
        // SAFETY: as above.
        let change = unsafe { event.__field0.noteExpressionValue };
        let tuning = Event::Tuning(NoteName::new(-1, change.noteId), 240.0 * (change.value - 0.5));
        (change.typeId == NoteExpressionTypeIDs_::kTuningTypeID as u32).then_some(tuning)
    } else {
        None
    }
}

#[inline]
pub fn position(context: &ProcessContext, rate_hz: f64) -> SongPosition {
    let has = |flags| context.state & flags as u32 == flags as u32;
    let signature = [context.timeSigNumerator, context.timeSigDenominator].map(f64::from);
    SongPosition {
        tempo_bpm: has(kTempoValid).then_some(context.tempo),
        bar_length_beats: has(kTimeSigValid).then(|| 4.0 * signature[0] / signature[1]),
        beats: has(kPlaying | kProjectTimeMusicValid).then_some(context.projectTimeMusic),
        bar_start_beats: has(kBarPositionValid).then_some(context.barPositionMusic),
        seconds: has(kPlaying).then(|| context.projectTimeSamples as f64 / rate_hz),
    }
}
