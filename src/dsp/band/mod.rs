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
use fearless_simd::{f64x2, prelude::*};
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
    /// tan(π·crossover / rate), on the left and the right.
    g: Box<[Curve; 2]>,
    /// The run's leak, with what a falling Crossover sheds.
    leak: Box<Curve>,
    /// Where the knob ended, if it moved in the last run.
    last_log2_hz: Option<f64>,
    /// The side that goes through, of the wet tracks and of the dry ones.
    inside: [Box<Tracks>; 2],
    outside: Box<Tracks>,
}

/// One crossover in one run.
pub struct Crossover<'a> {
    controls: &'a Bank<BandControl>,
    g: &'a [Curve; 2],
    leak: &'a Curve,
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

    /// Finds what a fall of Crossover is to shed, if it `is_guarded`. It comes before the routes, since it
    /// goes by the knob alone.
    #[inline(always)]
    pub fn watch_knob(&mut self, run: &Run, is_guarded: bool) {
        let last = self.last_log2_hz.take();
        if !self.controls.any_in_use(Split) {
            return;
        }
        let log2_hz = &self.controls[Log2CrossoverHz];
        let sheds = is_guarded && self.controls.any_moves(Log2CrossoverHz);
        let before =
            |n: usize| n.checked_sub(1).map_or(last.unwrap_or(log2_hz.at(0)), |n| log2_hz.at(n));
        let kept = |n: usize| fall::kept(before(n), log2_hz.at(n), run, || fall::PLAIN_LOSS);
        self.leak
            .fill(run.frames, |n| if sheds { run.leak.at(n) * kept(n) } else { run.leak.at(n) });
        self.last_log2_hz = sheds.then(|| log2_hz.last());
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
        let Self { controls, states, g, leak, inside: [wet, dry], outside, .. } = self;
        if !controls.any_in_use(Split) {
            *states = None;
            return (input, None);
        }
        let [before, after] = states.get_or_insert_default();
        out_of_line!(simd, tune(simd, controls, run, g));
        Crossover { controls, g, leak, states: before, inside: wet, outside }
            .split(simd, run, input.wet);
        (
            Signal { wet, ..input },
            Some(Crossover { controls, g, leak, states: after, inside: dry, outside }),
        )
    }
}

#[inline(always)]
fn tune<S: Simd>(simd: S, controls: &Bank<BandControl>, run: &Run, sides: &mut [Curve; 2]) {
    let limit = (MAX_CUTOFF_SHARE * run.rate_hz).log2();
    for (side, g) in sides.iter_mut().enumerate() {
        for first in g.rewrite(0..run.frames) {
            let log2_hz = controls.on_side(side, Log2CrossoverHz).lanes(simd, first).min(limit);
            g.set(first, approx::tan(approx::exp2(log2_hz) * (PI / run.rate_hz)));
        }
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
            let [left, right] = [&self.g[0], &self.g[usize::from(pair.is_stereo)]];
            let mut state = [
                [load(memory[0][0]), load(memory[0][1])],
                [load(memory[1][0]), load(memory[1][1])],
            ];
            for n in 0..run.frames {
                let (x, p) = (load(input[index].0[n]), split.at(n));
                let g = load([left.at(n), right.at(n)]);
                let [lows, highs] = linkwitz_riley::tick(g, &mut state, x * p);
                let inside = lows * lows_inside.at(n) + highs * highs_inside.at(n);
                self.inside[index].0[n] = (x * (1.0 - p * p) + inside * p).to_array();
                self.outside[index].0[n] = ((lows + highs - inside) * p).to_array();
                for integrator in state.as_flattened_mut() {
                    *integrator *= self.leak.at(n);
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
