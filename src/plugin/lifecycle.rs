//! What happens between blocks: activation, resets, notes, and the settings' way to the engine.

use super::Butterknife;
use crate::dsp::layout::Layout;
use crate::dsp::settings::Settings;
use crate::dsp::{Engine, tail};
use crate::keyboard::KeyEvent;
use crate::params::Id;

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

    /// Fixes the latency at what is set now, until this is called again. Returns it in frames.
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
    pub(super) fn catch_up_between_blocks(&mut self) {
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

    pub(super) fn play(&mut self, event: KeyEvent) {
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
    pub(super) fn catch_up(&mut self) {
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
