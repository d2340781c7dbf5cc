//! Takes a target's travel to the controls that it decides: maps it, slews it and fades it in.

use fearless_simd::Simd;

use super::slew::Slew;
use crate::blocks::{Bank, Control, Curve, Run, Sides, Smoother};

/// The most controls with values of their own that one target decides.
pub const MAX_CONTROLS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Nothing moves, so the travel has one frame, and the controls are held.
    Steady,
    Slewed,
    /// The travel is smooth as it is, and has no knob to fade from.
    Direct,
}

pub struct Writer<'a, S> {
    simd: S,
    run: &'a Run<'a>,
    pace: Pace,
    travels: Sides<'a>,
    share: &'a Smoother,
    /// A slew for each call of [`Self::map`] that is yet to come.
    slews: std::slice::IterMut<'a, Slew>,
    /// The left and the right of the mapped travel, before the slew and after it.
    scratch: &'a mut [[Curve; 2]; 2],
    is_split: bool,
}

impl<'a, S: Simd> Writer<'a, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        run: &'a Run,
        pace: Pace,
        travels: Sides<'a>,
        share: &'a Smoother,
        slews: &'a mut [Slew],
        scratch: &'a mut [[Curve; 2]; 2],
    ) -> Self {
        Self { simd, run, pace, travels, share, slews: slews.iter_mut(), scratch, is_split: false }
    }

    pub fn rate_hz(&self) -> f64 {
        self.run.rate_hz
    }

    /// Computes a control's values from the travel, for [`Self::write`].
    #[inline(always)]
    pub fn map(&mut self, value: impl Fn(f64) -> f64) -> &mut Self {
        let frames = if self.pace == Pace::Steady { 1 } else { self.run.frames };
        for (mapped, travel) in self.scratch[0].iter_mut().zip(self.travels.iter()) {
            mapped.fill(frames, |n| value(travel.at(n)));
        }
        self.slew();
        self
    }

    #[inline(never)]
    fn slew(&mut self) {
        let [mapped, slewed] = &mut *self.scratch;
        self.is_split = self.travels.right.is_some();
        let Some(slew) = self.slews.next() else { return };
        match self.pace {
            Pace::Steady => slew.settle_on(mapped[0].at(0)),
            Pace::Slewed => {
                let mapped = Sides::of(mapped, self.is_split);
                self.is_split |= slew.is_split();
                out_of_line!(self.simd, slew.process(self.simd, self.run, mapped, slewed));
            }
            Pace::Direct => {}
        }
    }

    /// Gives a control the values that were mapped last.
    #[inline(never)]
    pub fn write<C: Control>(&mut self, bank: &mut Bank<C>, control: C) -> &mut Self {
        let [mapped, slewed] = &*self.scratch;
        let (values, share) = match self.pace {
            Pace::Steady => {
                bank.hold(control, mapped[0].at(0));
                return self;
            }
            Pace::Slewed => (slewed, Some(self.share)),
            Pace::Direct => (mapped, None),
        };
        let values = Sides::of(values, self.is_split);
        out_of_line!(
            self.simd,
            bank.blend_toward(self.simd, control, values, share, self.run.frames)
        );
        self
    }
}
