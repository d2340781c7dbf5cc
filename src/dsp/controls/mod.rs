//! The settings as they stand at each frame: every one that could click is a [`Glide`].

pub mod glide;
mod targets;

use std::ops::Index;

use fearless_simd::Simd;

use super::run::{Curve, MAX_RUN};
use super::settings::Settings;
use glide::{CONTROL_TIME_CONSTANT_S, Glide, QUICK_TIME_CONSTANT_S};
pub use targets::{Control, each_change};

/// The note that leaves the cutoff as set.
const CENTRE_NOTE: u8 = 60;

/// A run begins with [`Controls::draw`], and ends with [`Controls::advance`].
pub struct Controls {
    /// Where the glides are heading.
    pub settings: Settings,
    glides: [Glide; Control::COUNT],
    curves: Box<[Curve]>,
    /// These three are sets of [`Control::bit`]s.
    gliding: u64,
    /// Those that move in this run.
    moving: u64,
    /// Those whose curves may be out of date even if they do not move.
    stale: u64,
    /// Counts the changes to the filter's curves at rest.
    filter_revision: u64,
}

/// The indices in a set of controls.
#[inline(always)]
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = set.trailing_zeros() as usize;
        set &= set.wrapping_sub(1);
        (index < Control::COUNT).then_some(index)
    })
}

impl Index<Control> for Controls {
    type Output = Curve;

    #[inline(always)]
    fn index(&self, control: Control) -> &Curve {
        &self.curves[control as usize]
    }
}

impl Controls {
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        let mut controls = Self {
            settings: *settings,
            glides: [Glide::new(CONTROL_TIME_CONSTANT_S, rate_hz); _],
            curves: vec![Curve::default(); Control::CURVES].into_boxed_slice(),
            gliding: 0,
            moving: 0,
            stale: 0,
            filter_revision: 0,
        };
        controls.reset(rate_hz);
        controls
    }

    /// Forgets the note, and jumps to the settings.
    pub fn reset(&mut self, rate_hz: f64) {
        self.glides.fill(Glide::new(CONTROL_TIME_CONSTANT_S, rate_hz));
        self.glides[Control::NoteOctaves as usize] = Glide::new(QUICK_TIME_CONSTANT_S, rate_hz);
        each_change(None, &self.settings, |control, target| {
            self.glides[control as usize].aim(target)
        });
        self.gliding = (1 << Control::COUNT) - 1;
        self.advance(usize::MAX);
    }

    #[inline]
    pub fn aim(&mut self, settings: &Settings) {
        each_change(Some(&self.settings), settings, |control, target| {
            let glide = &mut self.glides[control as usize];
            glide.aim(target);
            self.gliding |= if glide.is_moving() { control.bit() } else { 0 };
        });
        self.settings = *settings;
    }

    pub fn play_note(&mut self, note: u8) {
        let is_heard = !self.glide(Control::KeyTrack).rests_at(0.0);
        let glide = &mut self.glides[Control::NoteOctaves as usize];
        glide.aim((f64::from(note) - f64::from(CENTRE_NOTE)) / 12.0);
        if !is_heard {
            glide.land();
        }
        self.gliding |= Control::NoteOctaves.bit();
        self.advance(0);
    }

    /// Jumps to the settings. A note's own glide goes on.
    pub fn land(&mut self) {
        members(self.gliding & !Control::NoteOctaves.bit())
            .for_each(|index| self.glides[index].land());
        self.advance(0);
    }

    #[inline(always)]
    pub fn glide(&self, control: Control) -> &Glide {
        &self.glides[control as usize]
    }

    #[inline(always)]
    pub fn is_gliding(&self) -> bool {
        self.gliding != 0
    }

    /// Whether any of a set of controls moves in this run.
    #[inline(always)]
    pub fn any_moves(&self, set: u64) -> bool {
        self.moving & set != 0
    }

    #[inline(always)]
    pub fn filter_revision(&self) -> u64 {
        self.filter_revision
    }

    /// A run ends where the next glide lands. That makes each control either move all through a
    /// run or not at all, whatever the host's block size.
    #[inline(always)]
    pub fn longest_run(&self) -> usize {
        members(self.gliding)
            .map(|index| self.glides[index].frames_left())
            .fold(MAX_RUN, usize::min)
    }

    /// Brings the curves up to date for a run.
    #[inline(always)]
    pub fn draw<S: Simd>(&mut self, simd: S, frames: usize) {
        const CURVES: u64 = (1 << Control::CURVES) - 1;
        self.moving = self.gliding;
        for index in members((self.gliding | std::mem::take(&mut self.stale)) & CURVES) {
            let (glide, curve) = (&self.glides[index], &mut self.curves[index]);
            if glide.is_moving() {
                let mut lanes = glide.lanes(simd);
                curve.draw(simd, frames, inlined!(|_, _| lanes.tick()));
            } else if curve.hold(glide.target()) && Control::FILTER & 1 << index != 0 {
                self.filter_revision += 1;
            }
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        for index in members(self.gliding) {
            self.glides[index].advance(frames);
            if !self.glides[index].is_moving() {
                self.gliding &= !(1 << index);
                self.stale |= 1 << index;
            }
        }
    }
}
