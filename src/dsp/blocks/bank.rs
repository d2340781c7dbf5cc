//! A stage's smoothed controls, indexed by an enum of its own.

use std::ops::{Index, Range};

use enum_map::{Enum, EnumMap};
use enumset::{EnumSet, EnumSetType};
use fearless_simd::prelude::*;

use super::curve::{Curve, Sides};
use super::smoother::Smoother;

/// An enum that names a stage's controls. A switch is a control from 0 to 1, so that it fades.
pub trait Control: Enum + EnumSetType {}

impl<T: Enum + EnumSetType> Control for T {}

/// A run begins with [`Bank::render`], and ends with [`Bank::advance`]. In between, a route may
/// replace a curve, which the stage cannot tell from a turn of the knob.
pub struct Bank<C: Control> {
    smoothers: EnumMap<C, Smoother>,
    /// Each control's left and right. The right is valid only while the control is in `split`.
    curves: Box<[[Curve; 2]]>,
    /// The controls whose smoothers are on their way.
    smoothing: EnumSet<C>,
    /// The controls whose targets are not zero.
    nonzero: EnumSet<C>,
    /// The controls whose curves move in this run.
    moving: EnumSet<C>,
    /// The controls whose sides differ in this run.
    split: EnumSet<C>,
    /// The controls whose curves must be written again even if they do not move.
    stale: EnumSet<C>,
    /// The controls that a route holds at a steady value in this run.
    held: EnumSet<C>,
    /// The controls that a route held in the last run. One that is not held again gets its knob back.
    held_before: EnumSet<C>,
    /// The control that [`Self::retarget`] has changed inside this run, if any, and the frames by which its
    /// smoother has been advanced already.
    head_start: Option<(C, usize)>,
    revision: u64,
}

impl<C: Control> Default for Bank<C> {
    /// It assumes 48 kHz until [`Bank::reset`] gives it the real rate.
    fn default() -> Self {
        Self {
            smoothers: EnumMap::from_fn(|_| Smoother::steady_at(0.0, 48_000.0)),
            curves: vec![Default::default(); enum_map::enum_len::<C>()].into_boxed_slice(),
            smoothing: EnumSet::empty(),
            nonzero: EnumSet::empty(),
            moving: EnumSet::empty(),
            split: EnumSet::empty(),
            stale: EnumSet::empty(),
            held: EnumSet::empty(),
            held_before: EnumSet::empty(),
            head_start: None,
            revision: 0,
        }
    }
}

impl<C: Control> Index<C> for Bank<C> {
    type Output = Curve;

    /// The curve of the left side, and of every channel that has no side.
    #[inline(always)]
    fn index(&self, control: C) -> &Curve {
        &self.curves[control.into_usize()][0]
    }
}

/// What a stage reads.
impl<C: Control> Bank<C> {
    /// A control's curve on one side. Any side but the right, which is 1, has the left's.
    #[inline(always)]
    pub fn on_side(&self, side: usize, control: C) -> &Curve {
        &self.curves[control.into_usize()][usize::from(side == 1 && self.split.contains(control))]
    }

    #[inline(always)]
    pub fn sides(&self, control: C) -> Sides<'_> {
        let [left, right] = &self.curves[control.into_usize()];
        Sides { left, right: self.split.contains(control).then_some(right) }
    }

    /// Every control's value on one side, on the last frame.
    pub fn last_values(&self, side: usize) -> EnumMap<C, f64> {
        EnumMap::from_fn(|control| self.on_side(side, control).last())
    }

    /// Where the knob alone has a control on one frame. It is to be read before any route writes.
    pub fn knob_at(&self, control: C, frame: usize) -> f64 {
        if self.any_moves(control) {
            self[control].at(frame)
        } else {
            self.smoothers[control].target()
        }
    }

    pub fn smoother(&self, control: C) -> &Smoother {
        &self.smoothers[control]
    }

    /// The controls that are set to anything but zero, or are still fading out.
    #[inline(always)]
    pub fn in_use(&self) -> EnumSet<C> {
        self.nonzero | self.smoothing
    }

    #[inline(always)]
    pub fn any_in_use(&self, controls: impl Into<EnumSet<C>>) -> bool {
        !self.in_use().is_disjoint(controls.into())
    }

    /// The controls that move in this run.
    #[inline(always)]
    pub fn moving(&self) -> EnumSet<C> {
        self.moving
    }

    /// Whether any of these controls moves in this run.
    #[inline(always)]
    pub fn any_moves(&self, controls: impl Into<EnumSet<C>>) -> bool {
        !self.moving.is_disjoint(controls.into())
    }

    /// Whether any of these controls differs between the sides in this run.
    #[inline(always)]
    pub fn any_split(&self, controls: impl Into<EnumSet<C>>) -> bool {
        !self.split.is_disjoint(controls.into())
    }

    /// A counter by which a stage can tell that its coefficients are out of date. It goes up whenever a steady curve takes a new value, and at a reset.
    pub fn revision(&self) -> u64 {
        self.revision
    }
}

/// What the knobs do.
impl<C: Control> Bank<C> {
    /// Takes on a sample rate, and sets every control to zero.
    pub fn reset(&mut self, rate_hz: f64) {
        self.smoothers.as_mut_slice().fill(Smoother::steady_at(0.0, rate_hz));
        self.smoothing.clear();
        self.nonzero.clear();
        self.stale = EnumSet::all();
        self.revision += 1;
    }

    #[inline]
    pub fn set_target(&mut self, control: C, target: f64) {
        let smoother = &mut self.smoothers[control];
        smoother.set_target(target);
        if smoother.is_moving() {
            self.smoothing.insert(control);
        }
        match target == 0.0 {
            true => self.nonzero.remove(control),
            false => self.nonzero.insert(control),
        };
    }

    pub fn set_targets(&mut self, target: impl Fn(C) -> f64) {
        EnumSet::all().iter().for_each(|control| self.set_target(control, target(control)));
    }

    pub fn set_time_constant(&mut self, control: C, time_constant_s: f64, rate_hz: f64) {
        self.smoothers[control].retime(Smoother::new(time_constant_s, rate_hz));
    }

    /// Jumps to every target.
    pub fn snap(&mut self) {
        self.snap_only(EnumSet::all());
        self.stale |= std::mem::take(&mut self.held_before);
    }

    pub fn snap_only(&mut self, controls: EnumSet<C>) {
        for control in self.smoothing & controls {
            self.smoothers[control].snap();
            self.stale.insert(control);
        }
        self.smoothing -= controls;
    }

    /// The frames until the next smoother settles, where a run must end.
    #[inline(always)]
    pub fn longest_run(&self) -> usize {
        let frames_left = self.smoothing.iter().map(|it| self.smoothers[it].frames_left());
        frames_left.fold(usize::MAX, usize::min)
    }

    /// Brings the curves up to date for a run.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, frames: usize) {
        self.moving = self.smoothing;
        self.split.clear();
        if !(self.smoothing | self.stale).is_empty() {
            out_of_line!(simd, self.write_curves(simd, frames));
        }
    }

    #[inline(always)]
    fn write_curves<S: Simd>(&mut self, simd: S, frames: usize) {
        for control in self.smoothing | std::mem::take(&mut self.stale) {
            let smoother = &self.smoothers[control];
            let curve = &mut self.curves[control.into_usize()][0];
            if smoother.is_moving() {
                curve.follow(simd, smoother, 0..frames);
            } else if curve.hold(smoother.target()) {
                self.revision += 1;
            }
        }
    }

    /// Gives a moving control a new target from the start of a `part` of the run that has been
    /// rendered. Each frame gets the value that it would if the run had ended there.
    #[inline(always)]
    pub fn retarget<S: Simd>(&mut self, simd: S, control: C, target: f64, part: Range<usize>) {
        let done = self.head_start.replace((control, part.start)).map_or(0, |(_, frames)| frames);
        self.smoothers[control].advance(part.start - done);
        self.set_target(control, target);
        self.curves[control.into_usize()][0].follow(simd, &self.smoothers[control], part);
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.stale |= self.held_before - self.held;
        self.held_before = std::mem::take(&mut self.held);
        for control in self.smoothing {
            let done = self.head_start.take_if(|it| it.0 == control).map_or(0, |it| it.1);
            self.smoothers[control].advance(frames - done);
            if !self.smoothers[control].is_moving() {
                self.smoothing.remove(control);
                self.stale.insert(control);
            }
        }
    }
}

/// What the routes do, once a run has been rendered.
impl<C: Control> Bank<C> {
    /// Holds a control at a steady value in place of its own. The hold must be renewed in every run.
    pub fn hold(&mut self, control: C, value: f64) {
        self.revision += u64::from(self.curves[control.into_usize()][0].hold(value));
        self.moving.remove(control);
        self.held.insert(control);
    }

    /// Changes a control's value on each frame and on both sides, for one run.
    #[cold]
    pub fn adjust(&mut self, control: C, frames: usize, change: &dyn Fn(usize, f64) -> f64) {
        let sides = 1 + usize::from(self.split.contains(control));
        for curve in &mut self.curves[control.into_usize()][..sides] {
            curve.edit(frames).iter_mut().enumerate().for_each(|(n, it)| *it = change(n, *it));
        }
        self.moving.insert(control);
        self.stale.insert(control);
    }

    /// Takes a control a `share` of the way from its own values to these, for one run. With no share
    /// it goes the whole way.
    #[inline(always)]
    pub fn blend_toward<S: Simd>(
        &mut self,
        simd: S,
        control: C,
        values: Sides,
        share: Option<&Smoother>,
        frames: usize,
    ) {
        let smoother = &self.smoothers[control];
        for (curve, values) in self.curves[control.into_usize()].iter_mut().zip(values.iter()) {
            let mut fade = share
                .filter(|it| !it.is_steady_at(1.0))
                .map(inlined!(|it: &Smoother| (it.lanes(simd), smoother.lanes(simd))));
            for first in curve.rewrite(0..frames) {
                let mut value = values.lanes(simd, first);
                if let Some((share, own)) = &mut fade {
                    let own = own.tick();
                    value = share.tick().mul_add(value - own, own);
                }
                curve.set(first, value);
            }
        }
        self.moving.insert(control);
        self.stale.insert(control);
        if values.right.is_some() {
            self.split.insert(control);
        }
    }
}
