//! CLAP's events, in and out.

use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

use crate::dsp::SongPosition;
use crate::formats::edits::Edit;
use crate::keyboard::{NoteName, wheel};
use crate::params::Id;
use crate::plugin::Event;

/// CLAP's value for a travel: a choice counts in entries.
pub fn span(id: Id, travel: f32) -> f64 {
    id.spec().kind.steps().map_or(travel.into(), |steps| (f64::from(travel) * steps as f64).round())
}

#[inline]
pub fn travel_of(id: Id, value: f64) -> f32 {
    value as f32 / id.spec().kind.steps().unwrap_or(1) as f32
}

/// The events that concern us, each after its frame. They are read in place, however many.
///
/// # Safety
/// `list` is null, or a host's list that lives as long as the result.
#[inline]
pub unsafe fn read(list: *const clap_input_events) -> impl Iterator<Item = (usize, Event)> {
    // SAFETY: the caller promises the list.
    let (size, get) = unsafe { list.as_ref() }.map_or((None, None), |list| (list.size, list.get));
    // SAFETY: it is the list's own function.
    let count = size.map_or(0, |size| unsafe { size(list) });
    // SAFETY: the list answers with null, or with an event that is as large as it says.
    (0..count).filter_map(move |index| unsafe { translate(get?(list, index)) })
}

/// # Safety
/// `event` is null, or points to an event that is as large as its header says.
#[inline]
unsafe fn translate(event: *const clap_event_header) -> Option<(usize, Event)> {
    // SAFETY: the caller promises the header.
    let header = unsafe { event.as_ref() }.filter(|it| it.space_id == CLAP_CORE_EVENT_SPACE_ID)?;
    macro_rules! body {
        ($kind:ty) => {
            match header.size as usize >= size_of::<$kind>() {
                // SAFETY: the event is large enough, and any bits make a valid one.
                true => unsafe { event.cast::<$kind>().read_unaligned() },
                false => return None,
            }
        };
    }
    let event = match header.type_ {
        CLAP_EVENT_PARAM_VALUE => {
            let event = body!(clap_event_param_value);
            let id = Id::numbered(event.param_id)?;
            Event::Set(id, travel_of(id, event.value))
        }
        CLAP_EVENT_PARAM_MOD => {
            let event = body!(clap_event_param_mod);
            let id = Id::numbered(event.param_id)?;
            Event::Modulate(id, travel_of(id, event.amount))
        }
        CLAP_EVENT_NOTE_ON => {
            let event = body!(clap_event_note);
            Event::note(NoteName::new(event.key, event.note_id), event.velocity, 0.0)?
        }
        CLAP_EVENT_NOTE_EXPRESSION => {
            let event = body!(clap_event_note_expression);
            let tuning = Event::Tuning(NoteName::new(event.key, event.note_id), event.value);
            (event.expression_id == CLAP_NOTE_EXPRESSION_TUNING).then_some(tuning)?
        }
        CLAP_EVENT_MIDI => midi(body!(clap_event_midi).data)?,
        // It gives the position at its own frame.
        CLAP_EVENT_TRANSPORT => Event::Position(position(&body!(clap_event_transport))),
        _ => return None,
    };
    Some((header.time as usize, event))
}

fn midi([status, first, second]: [u8; 3]) -> Option<Event> {
    match status & 0xF0 {
        0x90 => Event::note(NoteName::new(first.into(), -1), second.into(), 0.0),
        0xE0 => Some(Event::Bend(wheel(f64::from(first) + 128.0 * f64::from(second)))),
        _ => None,
    }
}

#[inline]
pub fn position(transport: &clap_event_transport) -> SongPosition {
    let has = |flags| transport.flags & flags == flags;
    let beats = |time: i64| time as f64 / CLAP_BEATTIME_FACTOR as f64;
    SongPosition {
        tempo_bpm: has(CLAP_TRANSPORT_HAS_TEMPO).then_some(transport.tempo),
        bar_length_beats: has(CLAP_TRANSPORT_HAS_TIME_SIGNATURE)
            .then(|| 4.0 * f64::from(transport.tsig_num) / f64::from(transport.tsig_denom)),
        beats: has(CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_BEATS_TIMELINE)
            .then(|| beats(transport.song_pos_beats)),
        bar_start_beats: Some(beats(transport.bar_start)),
        seconds: has(CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_SECONDS_TIMELINE)
            .then(|| transport.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64),
    }
}

/// Tells the host of one of the editor's gestures.
pub fn write(list: &clap_output_events, id: Id, edit: Edit) {
    let Some(push) = list.try_push else { return };
    let header = |type_, size: usize| clap_event_header {
        size: size as u32,
        time: 0,
        space_id: CLAP_CORE_EVENT_SPACE_ID,
        type_,
        flags: CLAP_EVENT_IS_LIVE,
    };
    let param_id = id.number();
    if let Edit::Set(travel) = edit {
        let event = clap_event_param_value {
            header: header(CLAP_EVENT_PARAM_VALUE, size_of::<clap_event_param_value>()),
            param_id,
            cookie: ptr::null_mut(),
            note_id: -1,
            port_index: -1,
            channel: -1,
            key: -1,
            value: span(id, travel),
        };
        // SAFETY: it is the list's own function, and the event is as large as it says.
        unsafe { push(list, ptr::from_ref(&event).cast()) };
    } else {
        let kind = match edit {
            Edit::Begin => CLAP_EVENT_PARAM_GESTURE_BEGIN,
            _ => CLAP_EVENT_PARAM_GESTURE_END,
        };
        let header = header(kind, size_of::<clap_event_param_gesture>());
        let event = clap_event_param_gesture { header, param_id };
        // SAFETY: as above.
        unsafe { push(list, ptr::from_ref(&event).cast()) };
    }
}
