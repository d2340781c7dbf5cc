//! The settings as they stand at this sample: every one that could click is a [`Glide`].

use std::array;

use super::design::{MAX_SECTIONS, butterworth_damping};
use super::glide::{CONTROL_TIME_CONSTANT_S, Glide, QUICK_TIME_CONSTANT_S};
use super::settings::Settings;

/// The note that leaves the cutoff as set.
const CENTRE_NOTE: u8 = 60;

const DOUBLINGS_PER_DB: f64 = std::f64::consts::LOG2_10 / 20.0;

/// The cascade's form. A change of mode, slope or guard morphs from one form to the next.
#[derive(Clone, Copy)]
pub struct Form<T> {
    /// The coefficients of 1, s and s² on top of each section.
    pub numerator: [T; 3],
    /// Each section's damping at Q 1.
    pub damping: [T; MAX_SECTIONS],
    /// From 0, a section that the signal goes around, to 1, a section that it goes through.
    pub presence: [T; MAX_SECTIONS],
    /// From 0, Guard off, to 1, Guard on.
    pub guard: T,
}

impl Form<Glide> {
    fn glides(&mut self) -> impl Iterator<Item = &mut Glide> {
        let sections = self.damping.iter_mut().chain(&mut self.presence);
        self.numerator.iter_mut().chain(sections).chain([&mut self.guard])
    }

    /// The form of the last frame.
    pub fn value(&self) -> Form<f64> {
        Form {
            numerator: self.numerator.each_ref().map(Glide::value),
            damping: self.damping.each_ref().map(Glide::value),
            presence: self.presence.each_ref().map(Glide::value),
            guard: self.guard.value(),
        }
    }

    /// The form of the next frame. Call it on a copy to look ahead.
    pub fn tick(&mut self) -> Form<f64> {
        self.glides().for_each(|glide| _ = glide.tick());
        self.value()
    }
}

/// Stages look ahead on copies of the glides. Only [`Controls::advance`] moves them on.
pub struct Controls {
    /// Where the glides are heading.
    pub settings: Settings,
    pub log2_cutoff_hz: Glide,
    pub log2_inverse_q: Glide,
    pub log2_gain: Glide,
    pub mix: Glide,
    /// From 0, bypassed, to 1.
    pub engaged: Glide,
    pub form: Form<Glide>,
    pub lfo_depth_octaves: Glide,
    pub envelope_depth_octaves: Glide,
    pub key_track: Glide,
    /// The last note's distance from [`CENTRE_NOTE`].
    pub note_octaves: Glide,
    /// Where `log2_gain` is heading, as a ratio.
    target_gain: f64,
    frames_to_landing: Option<usize>,
    morphing: bool,
}

impl Controls {
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        let glide = Glide::new(CONTROL_TIME_CONSTANT_S, rate_hz);
        let mut controls = Self {
            settings: *settings,
            log2_cutoff_hz: glide,
            log2_inverse_q: glide,
            log2_gain: glide,
            mix: glide,
            engaged: glide,
            form: Form {
                numerator: [glide; 3],
                damping: [glide; MAX_SECTIONS],
                presence: [glide; MAX_SECTIONS],
                guard: glide,
            },
            lfo_depth_octaves: glide,
            envelope_depth_octaves: glide,
            key_track: glide,
            note_octaves: Glide::new(QUICK_TIME_CONSTANT_S, rate_hz),
            target_gain: 1.0,
            frames_to_landing: None,
            morphing: false,
        };
        controls.aim(settings);
        controls.advance(usize::MAX);
        controls
    }

    pub fn aim(&mut self, settings: &Settings) {
        self.settings = *settings;
        self.log2_cutoff_hz.aim(settings.cutoff_hz.log2());
        self.log2_inverse_q.aim(-settings.q.log2());
        let log2_gain = settings.gain_db * DOUBLINGS_PER_DB;
        self.log2_gain.aim(log2_gain);
        self.target_gain = log2_gain.exp2();
        self.mix.aim(settings.mix);
        self.engaged.aim(f64::from(!settings.bypass));
        self.lfo_depth_octaves.aim(settings.lfo.depth_octaves);
        self.envelope_depth_octaves.aim(settings.envelope.depth_octaves);
        self.key_track.aim(settings.key_track);

        let presence = array::from_fn(|i| f64::from(i < settings.slope.sections()));
        aim_each(&mut self.form.numerator, settings.mode.numerator());
        aim_each(&mut self.form.damping, butterworth_damping(settings.slope));
        aim_each(&mut self.form.presence, presence);
        self.form.guard.aim(f64::from(settings.guard));
        self.take_stock(0);
    }

    pub fn play_note(&mut self, note: u8) {
        self.note_octaves.aim((f64::from(note) - f64::from(CENTRE_NOTE)) / 12.0);
        if self.key_track.rests_at(0.0) {
            self.note_octaves.land();
        }
        self.take_stock(0);
    }

    /// Jumps to the settings. A note's own glide goes on.
    pub fn land(&mut self) {
        let note_octaves = self.note_octaves;
        self.advance(usize::MAX);
        self.note_octaves = note_octaves;
        self.take_stock(0);
    }

    /// The gain as a ratio, unless it is moving.
    #[inline(always)]
    pub fn steady_gain(&self) -> Option<f64> {
        (!self.log2_gain.is_moving()).then_some(self.target_gain)
    }

    /// Frames until the next glide lands. Ending a run there makes each run either wholly moving or
    /// wholly at rest, whatever the host's block size.
    #[inline]
    pub fn frames_to_landing(&self) -> Option<usize> {
        self.frames_to_landing
    }

    #[inline]
    pub fn is_morphing(&self) -> bool {
        self.morphing
    }

    #[inline]
    pub fn advance(&mut self, frames: usize) {
        if self.frames_to_landing.is_some() {
            self.take_stock(frames);
        }
    }

    /// Advances every glide by `frames`, and notes which are still moving.
    fn take_stock(&mut self, frames: usize) {
        let levels = [
            &mut self.log2_cutoff_hz,
            &mut self.log2_inverse_q,
            &mut self.log2_gain,
            &mut self.mix,
            &mut self.engaged,
            &mut self.lfo_depth_octaves,
            &mut self.envelope_depth_octaves,
            &mut self.key_track,
            &mut self.note_octaves,
        ];
        let level_landing = advance_each(levels.into_iter(), frames);
        let form_landing = advance_each(self.form.glides(), frames);
        self.morphing = form_landing.is_some();
        self.frames_to_landing = level_landing.into_iter().chain(form_landing).min();
    }
}

fn aim_each<const N: usize>(glides: &mut [Glide; N], targets: [f64; N]) {
    for (glide, target) in glides.iter_mut().zip(targets) {
        glide.aim(target);
    }
}

/// Returns the frames until the first of them lands.
#[inline(always)]
fn advance_each<'a>(glides: impl Iterator<Item = &'a mut Glide>, frames: usize) -> Option<usize> {
    let mut first = usize::MAX;
    glides.for_each(|glide| {
        if glide.is_moving() {
            glide.advance(frames);
            first = if glide.is_moving() { first.min(glide.frames_left()) } else { first };
        }
    });
    (first != usize::MAX).then_some(first)
}
