//! The second destinations of the LFO and the envelope.
//!
//! A route adds to a parameter's travel, and stops at its ends. The slew comes after that, and
//! after the travel is mapped to controls, so it also rounds the corners that those two make.

use fearless_simd::prelude::*;

use super::slew::{self, Slew};
use crate::blocks::Curve;
use crate::controls::Control::{self, *};
use crate::controls::{
    Controls, MAX_DRIVE_DB, MAX_Q, MixLaw, Settings, Target, numerator_at, root_floor,
};

/// What the sources do in a run. The LFO has one side, unless its two differ.
pub struct Sources<'a> {
    pub lfo: &'a [Curve],
    pub envelope: &'a Curve,
}

#[derive(Default)]
pub struct Routes {
    /// Where each target's left and right were last taken, if anything is routed to it.
    pub travels: [Option<[f32; 2]>; Target::ALL.len()],
    slews: [Slew; Control::ROUTABLE],
    /// A run's travels, their values for one control, and those slewed.
    scratch: [[Curve; 2]; 3],
}

/// The controls that a target's travel decides.
fn controls_of(target: Target, settings: &Settings) -> &'static [Control] {
    match target {
        Target::Resonance => &[Log2InverseQ],
        Target::Morph => &Control::NUMERATOR,
        Target::Drive => &[DriveDb],
        Target::Mix if settings.law() == MixLaw::Shelf => &[RootFloor, Blend],
        Target::Mix => &[Blend, RootFloor],
    }
}

/// Gives `values` what a control is at each of `travels`.
#[inline(always)]
fn map(control: Control, settings: &Settings, travels: &Curve, values: &mut Curve, frames: usize) {
    let travel = |n: usize| travels.at(n);
    let numerator = |n: usize| {
        let shape = f64::from(settings.mode as u8) + 4.0 * travel(n) - 2.0;
        numerator_at(if shape < 0.0 { shape + 4.0 } else { shape })
    };
    match (control, settings.law()) {
        (Log2InverseQ, _) => values.fill(frames, |n| -MAX_Q.log2() * travel(n) * travel(n)),
        (Low, _) => values.fill(frames, |n| numerator(n)[0]),
        (Band, _) => values.fill(frames, |n| numerator(n)[1]),
        (High, _) => values.fill(frames, |n| numerator(n)[2]),
        (DriveDb, _) => values.fill(frames, |n| MAX_DRIVE_DB * travel(n)),
        (Blend, MixLaw::Blend) => values.fill(frames, travel),
        (RootFloor, MixLaw::Shelf) => {
            values.fill(frames, |n| root_floor(travel(n), settings.slope))
        }
        _ => values.fill(frames, |_| f64::from(control == Blend)),
    }
}

impl Routes {
    pub fn rest(&mut self) {
        if self.travels.iter().any(Option::is_some) {
            self.travels = [None; _];
            self.slews.iter_mut().for_each(Slew::rest);
        }
    }

    /// Takes the controls of every routed target away from their glides, for one run.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &mut self,
        simd: S,
        controls: &mut Controls,
        sources: &Sources,
        frames: usize,
    ) {
        let pole = slew::pole(controls.rate_hz);
        for target in Target::ALL {
            let (index, moved) = (target as usize, controls_of(target, &controls.settings));
            if controls.glide(Control::ROUTED[index]).rests_at(0.0) {
                self.travels[index] = None;
                moved.iter().for_each(|&control| self.slews[control as usize].rest());
                continue;
            }
            let [travels, values, slewed] = &mut self.scratch;
            let sides = sources.lfo.len();
            for (travel, wave) in travels.iter_mut().zip(sources.lfo) {
                let lanes = |of: [Control; 4]| controls.glide(of[index]);
                let mut base = lanes(Control::TRAVEL).lanes(simd);
                let mut by_lfo = lanes(Control::LFO_AMOUNT).lanes(simd);
                let mut by_envelope = lanes(Control::ENVELOPE_AMOUNT).lanes(simd);
                for first in travel.redraw(0..frames) {
                    let sum = by_lfo.tick().mul_add(wave.lanes(simd, first), base.tick());
                    let sum = by_envelope.tick().mul_add(sources.envelope.lanes(simd, first), sum);
                    travel.set(first, sum.max(0.0).min(1.0));
                }
            }
            self.travels[index] = Some([0, sides - 1].map(|side| travels[side].last() as f32));

            for &control in moved {
                for (values, travels) in values.iter_mut().zip(&*travels).take(sides) {
                    map(control, &controls.settings, travels, values, frames);
                }
                let slew = &mut self.slews[control as usize];
                let is_split = sides > 1 || slew.is_split();
                slew.process(simd, pole, [&values[0], &values[sides - 1]], slewed, frames);

                // A route fades in as a whole: even at no amount, its slew delays a glide.
                let share = *controls.glide(Control::ROUTED[index]);
                for (curve, slewed) in controls.take_over(control, is_split).zip(&*slewed) {
                    let mut share = share.lanes(simd);
                    for first in curve.redraw(0..frames) {
                        let (glided, slewed) =
                            (curve.lanes(simd, first), slewed.lanes(simd, first));
                        curve.set(first, share.tick().mul_add(slewed - glided, glided));
                    }
                }
            }
        }
    }
}
