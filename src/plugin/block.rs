//! Filters one block, and gives each of its events to the engine on its own frame.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::{Butterknife, Event};
use crate::dsp::CutoffEvent;
use crate::dsp::layout::Buses;
use crate::params::Id;

/// So many cutoff events are gathered before the frames between them are filtered.
const WAITING_CUTOFFS: usize = 96;

impl Butterknife {
    /// Filters one block. Each event comes with its frame. One that is out of order takes effect at
    /// once, and one beyond the block at its end.
    #[inline]
    pub(crate) fn render(&mut self, buses: &Buses, events: impl Iterator<Item = (usize, Event)>) {
        let mut tap = (buses.frames > 0).then(|| self.link.take_tap()).flatten();
        if let Some(tap) = &mut tap {
            tap.send_input(buses);
        }
        // The frames from `start` to `now` are yet to be filtered, with these cutoffs along the way.
        let (mut start, mut now) = (0, 0);
        let mut cutoffs = ArrayVec::<CutoffEvent, WAITING_CUTOFFS>::new();
        for (frame, event) in events {
            now = frame.min(buses.frames).max(now);
            let is_cutoff =
                matches!(event, Event::Set(Id::Cutoff, _) | Event::Modulate(Id::Cutoff, _));
            let can_wait = is_cutoff && now > start && !cutoffs.is_full();
            if can_wait && cutoffs.is_empty() {
                self.catch_up();
            }
            if can_wait && self.engine.takes_cutoff_events() {
                self.handle(event);
                cutoffs.truncate(before(&cutoffs, now));
                cutoffs.push((now, self.follower.settings.filters[0].cutoff_hz));
                continue;
            }
            self.filter(buses, start..now, &mut cutoffs);
            start = now;
            self.handle(event);
        }
        self.filter(buses, start..buses.frames, &mut cutoffs);
        match buses.frames {
            0 => self.catch_up_between_blocks(),
            _ => self.catch_up(),
        }
        let has_news = self.follower.store(&self.parameters);
        if let Some(mut tap) = tap {
            tap.has_news |= has_news;
            self.link.publish(tap, buses.output, self.engine.snapshot());
        }
    }

    /// Filters some frames with the `cutoffs` inside them. A cutoff on the very next frame reaches the
    /// engine with the other settings, at the next [`Self::catch_up`].
    #[inline]
    fn filter(
        &mut self,
        buses: &Buses,
        frames: Range<usize>,
        cutoffs: &mut ArrayVec<CutoffEvent, WAITING_CUTOFFS>,
    ) {
        if !frames.is_empty() {
            if cutoffs.is_empty() {
                self.catch_up();
            }
            self.engine.process(buses, frames.clone(), &cutoffs[..before(cutoffs, frames.end)]);
            cutoffs.clear();
        }
    }

    #[inline]
    fn handle(&mut self, event: Event) {
        let parameters = &self.parameters;
        match event {
            Event::Set(id, travel) => self.is_stale |= self.follower.set(parameters, id, travel),
            Event::Modulate(id, by) => self.is_stale |= self.follower.modulate(parameters, id, by),
            Event::Key(event) => self.play(event),
            Event::Position(position) => self.engine.locate(&position),
        }
    }
}

/// How many of `cutoffs` come before `frame`, which none comes after.
fn before(cutoffs: &[CutoffEvent], frame: usize) -> usize {
    cutoffs.len() - usize::from(cutoffs.last().is_some_and(|last| last.0 == frame))
}
