//! The plugin: it joins the host's parameters, notes and transport to the engine.

mod description;
mod event;
mod standalone;

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;

use crate::analysis::link::Link;
use crate::dsp::layout::{Buses, Layout};
use crate::dsp::settings::Settings;
use crate::dsp::{CutoffEvent, Engine, tail};
use crate::keyboard::{KeyEvent, Keyboard};
use crate::params::{Follower, Id, Parameters};
pub use description::REMOTE_PAGES;
pub use event::Event;

/// The rate that is assumed until a host names one.
const DEFAULT_RATE_HZ: f64 = 48_000.0;
/// So many cutoff events are gathered before the frames between them are filtered.
const WAITING_CUTOFFS: usize = 96;

/// The Butterknife filter.
pub struct Butterknife {
    pub(crate) parameters: Arc<Parameters>,
    pub(crate) link: Arc<Link>,
    pub(crate) engine: Box<Engine>,
    follower: Follower,
    keyboard: Keyboard,
    /// Whether it is aligned, where a format lets that change only at activation.
    pinned_alignment: Option<bool>,
    /// Whether the engine has yet to hear of the follower's settings.
    is_stale: bool,
    /// `None` after anything that can change it.
    tail_frames: Option<u32>,
}

impl Default for Butterknife {
    fn default() -> Self {
        let parameters = Arc::new(Parameters::default());
        let follower = Follower::new(&parameters);
        Self {
            engine: Box::new(Engine::new(&follower.settings, DEFAULT_RATE_HZ)),
            parameters,
            link: Arc::new(Link::new(DEFAULT_RATE_HZ)),
            follower,
            keyboard: Keyboard::default(),
            pinned_alignment: None,
            is_stale: false,
            tail_frames: None,
        }
    }
}

impl Butterknife {
    /// Makes room for this rate and layout, and starts afresh if the filter can run at it. It is not for
    /// the audio thread.
    pub(crate) fn start(&mut self, rate_hz: f64, layout: Layout) -> bool {
        if Engine::RATES_HZ.contains(&rate_hz) {
            self.engine.allocate(rate_hz, layout.pairs().len());
        }
        self.prepare(rate_hz, layout)
    }

    /// Starts afresh at this rate, if the filter can run at it. It does not allocate.
    pub(crate) fn prepare(&mut self, rate_hz: f64, layout: Layout) -> bool {
        // nice-plug gives a rate as an f32, so the sound that projects were saved with has that.
        let rate_hz = f64::from(rate_hz as f32);
        let is_possible = Engine::RATES_HZ.contains(&rate_hz);
        if is_possible {
            self.engine.prepare(rate_hz, layout);
            self.link.set_rate(rate_hz);
            self.forget();
        }
        is_possible
    }

    /// Forgets all sound, motion and notes.
    pub(crate) fn forget(&mut self) {
        self.engine.reset();
        self.keyboard.reset();
        self.tail_frames = None;
    }

    /// Forgets all sound and motion, but keeps the tracked note. No key is still down: its release may never come.
    pub(crate) fn silence(&mut self) {
        self.play(KeyEvent::NotesOff);
        self.engine.silence();
    }

    /// Keeps the latency that is set now, until the next call. Returns that.
    pub(crate) fn pin_latency(&mut self) -> u32 {
        self.follow();
        self.pinned_alignment = Some(self.follower.settings.is_aligned);
        self.engine.set_settings(&self.follower.settings);
        self.follower.settings.latency_frames()
    }

    /// Whether another latency is set than the one that is pinned.
    #[inline]
    pub(crate) fn wants_another_latency(&self) -> bool {
        self.pinned_alignment == Some(!self.follower.settings.is_aligned)
    }

    /// Takes up the edits and loads since the last block.
    #[inline]
    pub(crate) fn follow(&mut self) {
        if self.follower.follow(&self.parameters, |waves| self.engine.set_waves(waves)) {
            self.is_stale = true;
            self.catch_up_between_blocks();
        }
    }

    /// A host that has stopped calling on a silent track may not call again until the next sound.
    /// No smoothing may be left waiting for that.
    fn catch_up_between_blocks(&mut self) {
        let is_quiet = self.is_stale && self.engine.is_quiet();
        self.catch_up();
        if is_quiet {
            self.engine.start_from_silence();
        }
    }

    /// Where a parameter stands at this frame, without the host's modulation.
    pub(crate) fn travel(&self, id: Id) -> f32 {
        self.follower.travel(&self.parameters, id)
    }

    #[inline]
    pub(crate) fn tail_frames(&mut self) -> u32 {
        let (settings, engine) = (&self.follower.settings, &self.engine);
        *self
            .tail_frames
            .get_or_insert_with(|| tail::frames(settings, engine.key_octaves(), engine.rate_hz()))
    }

    /// Filters one block. Each event comes after its frame. One that is out of order takes effect at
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

    /// A cutoff on the frame after `frames` is left for the next [`Self::catch_up`].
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

    fn play(&mut self, event: KeyEvent) {
        self.catch_up();
        self.tail_frames = None;
        let has_begun = self.keyboard.hear(event, &self.follower.settings.keys);
        self.engine.set_performance(self.keyboard.performance(&self.follower.settings.keys));
        if has_begun {
            self.engine.play_note();
        } else if let KeyEvent::SoundOff = event {
            self.engine.stop_ringing();
        }
    }

    /// Gives the engine its settings once for all the events of a frame.
    #[inline]
    fn catch_up(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.tail_frames = None;
            let settings = &self.follower.settings;
            let has_new_pitch = self.keyboard.follow(&self.engine.settings().keys, &settings.keys);
            match self.pinned_alignment.filter(|&pinned| pinned != settings.is_aligned) {
                Some(is_aligned) => self.engine.set_settings(&Settings { is_aligned, ..*settings }),
                None => self.engine.set_settings(settings),
            }
            if has_new_pitch {
                self.engine.set_performance(self.keyboard.performance(&settings.keys));
            }
        }
    }
}

/// How many of `cutoffs` come before `frame`, which none comes after.
fn before(cutoffs: &[CutoffEvent], frame: usize) -> usize {
    cutoffs.len() - usize::from(cutoffs.last().is_some_and(|last| last.0 == frame))
}
