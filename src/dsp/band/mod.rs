//! Band: only one side of a crossover goes through the plugin, and the other goes around it.
//!
//! The wet signal is split ahead of the stages. The dry signal goes through them whole, and is split after
//! them, so the side that goes around has met the same resampling and the same delay as the rest.
//!
//! With p for [`Split`], and a and b for the shares of the lows and the highs that go through:
//!
//! ```text
//! inside = (1 − p²)·x + p·(a·lows(p·x) + b·highs(p·x))        outside = p·((1 − a)·lows + (1 − b)·highs)
//! ```

mod linkwitz_riley;

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use enum_map::{Enum, EnumMap};
use enumset::EnumSetType;
use fearless_simd::{f64x2, f64x8, prelude::*};
use num_complex::Complex64;

use crate::blocks::{
    Bank, Curve, Integrators, MAX_PAIRS, Run, Signal, Tracks, approx, fall, section,
};
use crate::settings::{Band, MAX_CUTOFF_SHARE, Settings, Target};
use BandControl::{Highs, Log2CrossoverHz, Lows, Split};

#[derive(Debug, Enum, EnumSetType)]
pub enum BandControl {
    /// It fades the crossover into the path.
    Split,
    /// The share of each side that goes through the plugin.
    Lows,
    Highs,
    Log2CrossoverHz,
}

impl BandControl {
    pub fn target(self, settings: &Settings) -> f64 {
        match self {
            Split => f64::from(settings.band != Band::All),
            Lows => f64::from(settings.band != Band::Highs),
            Highs => f64::from(settings.band != Band::Lows),
            Log2CrossoverHz => settings.crossover_hz.log2(),
        }
    }
}

/// The state of one crossover, for every pair.
type States = [[Integrators; 2]; MAX_PAIRS];

#[derive(Default)]
pub struct BandSplitter {
    pub controls: Bank<BandControl>,
    /// The wet crossover and the dry one. They are `None` while they are out of the path.
    states: Option<[States; 2]>,
    /// The left and the right.
    tunings: Box<[Tuning; 2]>,
    /// The side that goes through, of the wet tracks and of the dry ones.
    inside: [Box<Tracks>; 2],
    outside: Box<Tracks>,
}

/// One side's coefficients over a run.
#[derive(Default)]
struct Tuning {
    g: Curve,
    /// The run's leak, and what a falling crossover sheds.
    leak: Curve,
    last_log2_hz: f64,
}

impl Tuning {
    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, log2_hz: &Curve, run: &Run) {
        let limit = (MAX_CUTOFF_SHARE * run.rate_hz).log2();
        let prewarp = inlined!(|log2_hz: f64x8<S>| approx::tan(
            approx::exp2(log2_hz.min(limit)) * (PI / run.rate_hz)
        ));
        for first in self.g.rewrite(0..run.frames) {
            self.g.set(first, prewarp(log2_hz.lanes(simd, first)));
        }
        let mut before = std::mem::replace(&mut self.last_log2_hz, log2_hz.at(run.frames - 1));
        let sheds = fall::may_be_too_quick(simd, before, log2_hz, run);
        for (n, leak) in self.leak.edit(run.frames).iter_mut().enumerate() {
            *leak = run.leak.at(n);
            if sheds {
                let before = std::mem::replace(&mut before, log2_hz.at(n));
                *leak *= fall::kept(before, log2_hz.at(n), run, || fall::PLAIN_LOSS);
            }
        }
    }
}

/// One crossover in one run.
pub struct Crossover<'a> {
    controls: &'a Bank<BandControl>,
    tunings: &'a [Tuning; 2],
    states: &'a mut States,
    inside: &'a mut Tracks,
    outside: &'a mut Tracks,
}

impl BandSplitter {
    pub fn reset(&mut self) {
        self.states = None;
    }

    pub fn is_silent(&self) -> bool {
        self.states.as_ref().is_none_or(|states| *states == <[States; 2]>::default())
    }

    /// Leaves only the side that goes through in the wet signal. While Band is in use, it also returns the
    /// crossover that is to split the dry signal after the stages.
    #[inline(always)]
    pub fn split<'a, S: Simd>(
        &'a mut self,
        simd: S,
        run: &Run,
        input: Signal<'a>,
    ) -> (Signal<'a>, Option<Crossover<'a>>) {
        let Self { controls, states, tunings, inside: [wet, dry], outside } = self;
        if !controls.any_in_use(Split) {
            *states = None;
            return (input, None);
        }
        let is_new = states.is_none();
        let [before, after] = states.get_or_insert_default();
        for (side, tuning) in tunings.iter_mut().enumerate() {
            let log2_hz = controls.on_side(side, Log2CrossoverHz);
            if is_new {
                tuning.last_log2_hz = log2_hz.at(0);
            }
            out_of_line!(simd, tuning.follow(simd, log2_hz, run));
        }
        Crossover { controls, tunings, states: before, inside: wet, outside }
            .split(simd, run, input.wet);
        (
            Signal { wet, ..input },
            Some(Crossover { controls, tunings, states: after, inside: dry, outside }),
        )
    }
}

impl<'a> Crossover<'a> {
    /// Returns the side that goes through the plugin, and the side that goes around it.
    #[inline(never)]
    pub fn split<S: Simd>(mut self, simd: S, run: &Run, input: &Tracks) -> [&'a Tracks; 2] {
        out_of_line!(simd, self.tick_through(simd, run, input));
        [self.inside, self.outside]
    }

    #[inline(always)]
    fn tick_through<S: Simd>(&mut self, simd: S, run: &Run, input: &Tracks) {
        let load = inlined!(|pair: [f64; 2]| f64x2::load_array(simd, pair));
        let [split, lows_inside, highs_inside] = [Split, Lows, Highs].map(|it| &self.controls[it]);
        for (index, (pair, memory)) in run.pairs.iter().zip(&mut *self.states).enumerate() {
            let [left, right] = [&self.tunings[0], &self.tunings[usize::from(pair.is_stereo)]];
            let mut state = [
                [load(memory[0][0]), load(memory[0][1])],
                [load(memory[1][0]), load(memory[1][1])],
            ];
            for n in 0..run.frames {
                let (x, p) = (load(input[index].0[n]), split.at(n));
                let g = load([left.g.at(n), right.g.at(n)]);
                let [lows, highs] = linkwitz_riley::tick(g, &mut state, x * p);
                let inside = lows * lows_inside.at(n) + highs * highs_inside.at(n);
                self.inside[index].0[n] = (x * (1.0 - p * p) + inside * p).to_array();
                self.outside[index].0[n] = ((lows + highs - inside) * p).to_array();
                for integrator in state.as_flattened_mut() {
                    *integrator *= load([left.leak.at(n), right.leak.at(n)]);
                }
            }
            *memory = state.map(|section| section.map(|integrator| integrator.to_array()));
            memory.iter_mut().for_each(section::settle);
        }
    }
}

/// The responses of the side that goes through and of the side that goes around. `angle` is in radians a
/// frame.
pub fn response(controls: &EnumMap<BandControl, f64>, rate_hz: f64, angle: f64) -> [Complex64; 2] {
    let share = controls[Split] * controls[Split];
    if share == 0.0 {
        return [Complex64::ONE, Complex64::ZERO];
    }
    let g = (PI * (controls[Log2CrossoverHz].exp2() / rate_hz).min(MAX_CUTOFF_SHARE)).tan();
    let [low_pass, whole] =
        linkwitz_riley::sections(g).map(|it| it.biquad().at(Complex64::cis(-angle)));
    let lows = low_pass * low_pass;
    let inside = lows * controls[Lows] + (whole - lows) * controls[Highs];
    [1.0 - share + inside * share, (whole - inside) * share]
}

/// The frames in which the crossover's ringing falls by so many nepers. Each section loses sin(ω) / √2
/// nepers a frame, and two in series take longer than one.
pub fn tail_frames(settings: &Settings, key_octaves: f64, nepers: f64, rate_hz: f64) -> f64 {
    if settings.band == Band::All {
        return 0.0;
    }
    let reach_hz = settings.values_on_key(Target::Crossover, Some(key_octaves));
    let [low, high] = reach_hz.map(|hz| (TAU * (hz / rate_hz).min(MAX_CUTOFF_SHARE)).sin());
    (nepers + 4.0) / (FRAC_1_SQRT_2 * low.min(high))
}
