//! Translates what nice-plug's standalone wrapper gives a block: its transport, its notes and its buffer.

use std::cell::Cell;

use arrayvec::ArrayVec;
use nice_plug::midi::MidiResult;
use nice_plug::prelude::*;

use super::Event;
use crate::dsp::layout::Channel;
use crate::dsp::{MAX_CHANNELS, SongPosition};
use crate::keyboard::KeyEvent;

pub fn song_position(transport: &Transport) -> SongPosition {
    let signature = transport.time_sig_numerator.zip(transport.time_sig_denominator);
    SongPosition {
        tempo_bpm: transport.tempo,
        bar_length_beats: signature.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
        beats: transport.pos_beats().filter(|_| transport.playing),
        bar_start_beats: transport.bar_start_pos_beats,
        seconds: transport.pos_seconds.filter(|_| transport.playing),
    }
}

pub fn keyboard_event(event: NoteEvent<()>) -> Option<(usize, Event)> {
    let timing = event.timing() as usize;
    let MidiResult::Basic(bytes) = event.as_midi()? else { return None };
    Some((timing, Event::Key(KeyEvent::midi(bytes)?)))
}

pub fn channels<'a>(buffer: &'a mut Buffer) -> ArrayVec<Channel<'a>, MAX_CHANNELS> {
    let channels = buffer.as_slice().iter_mut().take(MAX_CHANNELS);
    channels.map(|samples| Cell::from_mut(&mut **samples).as_slice_of_cells()).collect()
}
