//! From a filter's controls, which are logarithms and octaves, to the coefficients that its models take.

use std::f64::consts::PI;

use enumset::EnumSet;
use fearless_simd::prelude::*;

use super::butterworth::design::{Steps, Voicing, flattened, legal_cutoff_hz, prewarp};
use super::controls::FilterControl::{self, *};
use crate::blocks::{Bank, Curve, Run, ZERO, approx};
use crate::settings::{FULL_BAND_HZ, MAX_CUTOFF_SHARE, MAX_SECTIONS};

pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;
/// Channels with no side follow the left one's modulation, and have no spread.
pub const CENTRE: usize = 2;

/// The share of the spread that each side's cutoff moves by.
pub const SPREAD_SHARES: [f64; 3] = [-0.5, 0.5, 0.0];

/// The revision of the controls that a steady tuning was made from.
pub type Steady = u64;

/// A cascade that has one shape, and a cutoff and a share of the resonance of its own.
pub struct FixedShape {
    pub log2_cutoff_hz: FilterControl,
    pub resonance_share: FilterControl,
    pub numerator: [&'static Curve; 3],
}

#[derive(Default)]
pub struct Tuner {
    steady: Option<Steady>,
    steps: Steps,
    sections: usize,
    /// The side whose curves each side uses. Sides that are alike share the left's.
    stand_ins: [usize; 3],
    /// tan(π·cutoff / rate), for each side.
    g: [Curve; 3],
    /// π·cutoff / rate, for each side.
    half_angle: [Curve; 3],
    /// 1 / Q, for the left and the right.
    inverse_q: [Curve; 2],
    /// Whether Balance is in use.
    balances: bool,
    /// The 1 / Q that Balance leaves to the cascade, for the left and the right.
    flattened: [Curve; 2],
    /// The shape of one of DJ's halves. It is `None` for a filter that Cutoff and Morph tune.
    shape: Option<&'static FixedShape>,
    /// Q to the power of Compensation, for the left and the right.
    q_to_the_c: [Curve; 2],
}

/// A filter's coefficients for one run.
#[derive(Clone, Copy)]
pub struct Tuning<'a> {
    tuner: &'a Tuner,
    pub controls: &'a Bank<FilterControl>,
    /// The rate that the sections run at.
    pub rate_hz: f64,
    pub steps: Steps,
    /// How many sections are in use, or fading.
    pub sections: usize,
    /// Which steady tuning this is. It is `None` while any coefficient moves.
    pub steady: Option<Steady>,
}

/// Every control that a section's coefficients depend on.
#[inline(always)]
fn design_controls() -> EnumSet<FilterControl> {
    FilterControl::PITCH | Log2InverseQ | FilterControl::SHAPE | FilterControl::FADES
}

impl Tuner {
    pub fn of_shape(shape: &'static FixedShape) -> Self {
        Self { shape: Some(shape), ..Self::default() }
    }

    /// A control's curve on one side, or what a fixed shape has in its place.
    #[inline(always)]
    fn curve<'a>(
        &self,
        controls: &'a Bank<FilterControl>,
        side: usize,
        control: FilterControl,
    ) -> &'a Curve {
        match (self.shape, control) {
            (Some(shape), Log2CutoffHz) => controls.on_side(side, shape.log2_cutoff_hz),
            (Some(shape), Low) => shape.numerator[0],
            (Some(shape), Band) => shape.numerator[1],
            (Some(shape), High) => shape.numerator[2],
            (Some(_), Compensation | RootFloor) => &ZERO,
            _ => controls.on_side(side, control),
        }
    }

    #[inline(always)]
    pub fn tune<'a, S: Simd>(
        &'a mut self,
        simd: S,
        controls: &'a Bank<FilterControl>,
        run: &Run,
    ) -> Tuning<'a> {
        let own = self.shape.map_or(EnumSet::empty(), |it| it.log2_cutoff_hz | it.resonance_share);
        let is_steady = !controls.any_moves(design_controls() | own);
        let steady = is_steady.then_some(controls.revision());
        if steady.is_none() {
            self.choose_steps(controls, run);
            out_of_line!(simd, self.tune_each_frame(simd, controls, run));
        } else if steady != self.steady {
            self.choose_steps(controls, run);
            self.tune_exactly(controls, run.rate_hz);
        }
        self.steady = steady;
        let Self { steps, sections, .. } = *self;
        Tuning { tuner: self, controls, rate_hz: run.rate_hz, steps, sections, steady }
    }

    /// Finds the sections, the steps of the design and the sides that this run needs.
    #[inline(always)]
    fn choose_steps(&mut self, controls: &Bank<FilterControl>, run: &Run) {
        let is_off = |control: FilterControl| self.curve(controls, LEFT, control).is_steady_at(0.0);
        let spreads = !is_off(SpreadOctaves);
        let balances = !is_off(Balance);
        let absent = FilterControl::PRESENCE.into_iter().rev().take_while(|&it| is_off(it));
        let sections = MAX_SECTIONS - absent.count();
        self.steps = Steps {
            compensates: !is_off(Compensation),
            is_odd: !is_off(Odd),
            shelves: !is_off(RootFloor),
            is_analog: false,
            is_bell: false,
            fades: controls.any_moves(FilterControl::FADES),
        };
        self.sections = sections;
        self.balances = balances;
        let has = |is_stereo| run.pairs.iter().any(|pair| pair.is_stereo == is_stereo);
        self.stand_ins = [
            LEFT,
            if (spreads || controls.any_split(EnumSet::all())) && has(true) { RIGHT } else { LEFT },
            if spreads && has(false) { CENTRE } else { LEFT },
        ];
    }

    #[inline(always)]
    fn tune_each_frame<S: Simd>(&mut self, simd: S, controls: &Bank<FilterControl>, run: &Run) {
        let frames = run.frames;
        let [lowest, highest] = FULL_BAND_HZ.map(f64::log2);
        let limit = (MAX_CUTOFF_SHARE * run.rate_hz).log2();
        let radians_per_hz = PI / run.rate_hz;
        for side in [LEFT, RIGHT, CENTRE] {
            if self.stand_ins[side] != side {
                continue;
            }
            let cutoff = self.curve(controls, side, Log2CutoffHz);
            let [shift, fm, follow, spread] = [ShiftOctaves, FmOctaves, Follow, SpreadOctaves]
                .map(|it| controls.on_side(side, it));
            let half_angle = &mut self.half_angle[side];
            let is_knob_alone = [shift, fm, spread].iter().all(|it| it.is_steady_at(0.0));
            // This is `legal_cutoff_hz` in lanes. Short loops overlap their turns better than a long one.
            if !is_knob_alone {
                for first in half_angle.rewrite(0..frames) {
                    let read = inlined!(|curve: &Curve| curve.lanes(simd, first));
                    let set = read(cutoff);
                    let shifted = read(follow).mul_add(read(shift) + read(fm), set);
                    let moved = read(spread).mul_add(SPREAD_SHARES[side], shifted);
                    half_angle.set(first, moved.max(set.min(lowest)).min(set.max(highest)));
                }
            }
            for first in half_angle.rewrite(0..frames) {
                let log2_hz = if is_knob_alone { cutoff } else { &*half_angle }.lanes(simd, first);
                half_angle.set(first, approx::exp2(log2_hz.min(limit)) * radians_per_hz);
            }
            for first in self.g[side].rewrite(0..frames) {
                self.g[side].set(first, approx::tan(half_angle.lanes(simd, first)));
            }
        }
        for side in [LEFT, RIGHT] {
            if self.stand_ins[side] != side {
                continue;
            }
            let resonance = controls.on_side(side, Log2InverseQ);
            if let Some(share) =
                self.shape.map(|shape| controls.on_side(side, shape.resonance_share))
            {
                for first in self.inverse_q[side].rewrite(0..frames) {
                    let exponent = resonance.lanes(simd, first) * share.lanes(simd, first);
                    self.inverse_q[side].set(first, approx::exp2(exponent));
                }
            } else {
                self.inverse_q[side].derive(simd, resonance, frames, inlined!(|x| approx::exp2(x)));
            }
            if self.steps.compensates {
                let compensation = controls.on_side(side, Compensation);
                for first in self.q_to_the_c[side].rewrite(0..frames) {
                    let exponent = -resonance.lanes(simd, first) * compensation.lanes(simd, first);
                    self.q_to_the_c[side].set(first, approx::exp2(exponent));
                }
            }
            if self.balances {
                self.flatten(controls, side, frames);
            }
        }
    }

    /// Computes the 1 / Q that Balance leaves to one side's cascade.
    #[inline(never)]
    fn flatten(&mut self, controls: &Bank<FilterControl>, side: usize, frames: usize) {
        let [balance, low, high] = [Balance, Low, High].map(|it| self.curve(controls, side, it));
        let inverse_q = &self.inverse_q[side];
        if balance.is_steady_at(1.0) && (low.is_steady_at(0.0) || high.is_steady_at(0.0)) {
            self.flattened[side].hold(1.0);
        } else {
            let value = |n| flattened(inverse_q.at(n), balance.at(n), low.at(n) * high.at(n));
            self.flattened[side].compute(frames, frames > 0, value);
        }
    }

    /// A steady filter is tuned without approximations.
    #[cold]
    fn tune_exactly(&mut self, controls: &Bank<FilterControl>, rate_hz: f64) {
        let value = |control: FilterControl| self.curve(controls, LEFT, control).last();
        let set_hz = value(Log2CutoffHz).exp2();
        let shift = value(Follow) * value(ShiftOctaves);
        let spread = value(SpreadOctaves);
        let log2_inverse_q =
            value(Log2InverseQ) * self.shape.map_or(1.0, |it| value(it.resonance_share));
        let q_to_the_c = (-log2_inverse_q * value(Compensation)).exp2();
        for (side, share) in SPREAD_SHARES.into_iter().enumerate() {
            let cutoff_hz = legal_cutoff_hz(set_hz, shift + share * spread, rate_hz);
            self.half_angle[side].hold(PI * cutoff_hz / rate_hz);
            self.g[side].hold(prewarp(cutoff_hz, rate_hz));
        }
        for side in [LEFT, RIGHT] {
            self.inverse_q[side].hold(log2_inverse_q.exp2());
            self.q_to_the_c[side].hold(q_to_the_c);
            // With no frames, it holds the first value.
            self.flatten(controls, side, 0);
        }
    }
}

impl<'a> Tuning<'a> {
    /// The tuning for an analog cascade, which runs at twice the rate.
    pub fn doubled(self) -> Self {
        Self { steps: Steps { is_analog: true, ..self.steps }, rate_hz: 2.0 * self.rate_hz, ..self }
    }

    /// The frame that a sample lies in. An analog cascade has two samples to a frame.
    pub fn frame_of(&self, sample: usize) -> usize {
        sample >> usize::from(self.steps.is_analog)
    }

    /// One side's tan(π·cutoff / rate).
    pub fn g(&self, side: usize) -> &'a Curve {
        &self.tuner.g[side]
    }

    /// The tuning of the bell that Balance adds to the cascade, if it adds one.
    #[inline(always)]
    pub fn bell(self) -> Option<Self> {
        let steps = Steps { is_bell: true, is_analog: self.steps.is_analog, ..Steps::default() };
        self.tuner.balances.then_some(Self { steps, sections: 1, ..self })
    }

    /// One side's π·cutoff / rate.
    pub fn half_angle(&self, side: usize) -> &'a Curve {
        &self.tuner.half_angle[side]
    }

    /// One side's 1 / Q, as the knob has it.
    pub fn inverse_q(&self, side: usize) -> &'a Curve {
        &self.tuner.inverse_q[side % 2]
    }

    /// The 1 / Q of one side's sections, which Balance takes from the cascade and gives to the bell.
    #[inline(always)]
    fn inverse_q_of_sections(&self, side: usize) -> &'a Curve {
        match self.tuner.balances && !self.steps.is_bell {
            true => &self.tuner.flattened[side % 2],
            false => self.inverse_q(side),
        }
    }

    /// At Q 1 there is no resonance to take away.
    pub fn is_guarded(&self) -> bool {
        !self.controls[Guard].is_steady_at(0.0)
            && !self.controls[Log2InverseQ].is_steady_at(0.0)
            && !self.inverse_q_of_sections(LEFT).is_steady_at(1.0)
    }

    /// Whether cutoff and resonance are all that moves, and the sections need no further step than a
    /// real pole's.
    pub fn is_simple(&self) -> bool {
        Steps { is_odd: false, ..self.steps } == Steps::default()
            && !self.controls.any_moves(FilterControl::SHAPE)
    }

    /// Whether g is all that changes in its sections. An analog one is redesigned whole for each cutoff.
    pub fn moves_only_its_cutoff(&self) -> bool {
        let others = design_controls() - FilterControl::PITCH;
        let share = self.tuner.shape.map(|shape| shape.resonance_share);
        !self.steps.is_analog && !self.controls.any_moves(share.map_or(others, |it| others | it))
    }

    /// The side that each channel of a pair takes its coefficients from.
    pub fn sides_of(&self, is_stereo: bool) -> [usize; 2] {
        let stand_ins = self.tuner.stand_ins;
        if is_stereo { [LEFT, stand_ins[RIGHT]] } else { [stand_ins[CENTRE]; 2] }
    }

    /// The curves of a pair's two channels, next to each other.
    pub fn voicing_of_pair(&self, is_stereo: bool) -> Voicing<[&'a Curve; 2]> {
        let Self { tuner, controls, .. } = *self;
        let sides = self.sides_of(is_stereo);
        voicing(
            sides.map(|side| &tuner.g[side]),
            sides.map(|side| self.inverse_q_of_sections(side)),
            sides.map(|side| &tuner.q_to_the_c[side % 2]),
            |control| sides.map(|side| tuner.curve(controls, side, control)),
        )
    }

    /// One side's controls, with `read` taking the wanted frames from each curve.
    #[inline(always)]
    pub fn voicing<T>(&self, side: usize, read: impl Fn(&'a Curve) -> T) -> Voicing<T> {
        let Self { tuner, controls, .. } = *self;
        voicing(
            read(&tuner.g[side]),
            read(self.inverse_q_of_sections(side)),
            read(&tuner.q_to_the_c[side % 2]),
            inlined!(|control| read(tuner.curve(controls, side, control))),
        )
    }
}

/// Gathers the controls that the design takes as they are.
#[inline(always)]
pub fn voicing<T>(
    g: T,
    inverse_q: T,
    q_to_the_c: T,
    read: impl Fn(FilterControl) -> T,
) -> Voicing<T> {
    Voicing {
        g,
        inverse_q,
        numerator: [read(Low), read(Band), read(High)],
        compensation: [read(Compensation), q_to_the_c],
        root_floor: read(RootFloor),
        guard: read(Guard),
        balance: read(Balance),
        odd: read(Odd),
        damping: [read(Damping0), read(Damping1), read(Damping2), read(Damping3)],
        presence: [read(Presence0), read(Presence1), read(Presence2), read(Presence3)],
    }
}
