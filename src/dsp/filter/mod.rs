//! The filter stage: two instances of [`Filter`], of which the second is usually off. Each runs one of
//! the models that `models.rs` lists.
//!
//! With s and p for the shares of Series and Parallel, x for the input and w for the first's output:
//!
//! ```text
//! wet = (1 − s²)·w + (s + p·gain)·second(s·w + p·x)
//! ```

mod all_pass;
mod butterworth;
mod chain;
pub mod circuits;
mod comb;
mod controls;
mod crossfade;
mod dj;
mod feedback;
mod fm_dc;
mod model;
mod models;
mod network;
mod phaser;
mod point;
mod reach;
mod response;
mod shed;
mod single;
mod stage_count;
mod tuning;
mod vowel;

use enum_map::Enum;
use enumset::{EnumSet, EnumSetType};
use fearless_simd::Simd;

use crate::blocks::{Bank, Bus, Curve, Run, Scaled, Sides, Signal, Track, Tracks, UNITY, ZERO};
use crate::settings::{Channels, FilterType, Routing, Settings, Target, db_to_gain};
use PairControl::{BlocksDc, Parallel, SecondGain, Series};
use circuits::FeedbackGate;
use circuits::parameters::Playing;
pub use controls::FilterControl;
pub use dj::sweep::Half as DjHalf;
pub use fm_dc::FmDcBlocker;
pub use model::Description;
pub use models::Model;
pub use reach::Reach;
pub use response::{FilterResponse, FilterTransfer};
pub use single::Filter;
pub use tuning::{CENTRE, LEFT, RIGHT};
pub use vowel::formants::log2_hz as formant_log2_hz;

/// The controls that join the two filters.
#[derive(Debug, Enum, EnumSetType)]
pub enum PairControl {
    Series,
    Parallel,
    /// The second filter's gain in Parallel, with its sign.
    SecondGain,
    /// It fades in the DC blocker that follows both filters under FM.
    BlocksDc,
}

impl PairControl {
    pub fn target(self, settings: &Settings) -> f64 {
        let pair = &settings.pair;
        match self {
            Series => f64::from(pair.routing == Routing::Series),
            Parallel => f64::from(pair.routing == Routing::Parallel),
            SecondGain if pair.is_inverted => -db_to_gain(pair.level_db),
            SecondGain => db_to_gain(pair.level_db),
            BlocksDc => f64::from(settings.has_fm() && !is_a_wire(settings)),
        }
    }
}

/// Whether the only filter is a DJ that rests in its centre, where it must change nothing at all.
fn is_a_wire(settings: &Settings) -> bool {
    let [first, _] = &settings.filters;
    let is_centred = DjHalf::of(first.sweep).presence(first.sweep) == 0.0;
    first.kind == FilterType::Dj
        && is_centred
        && !settings.is_routed(Target::Sweep)
        && !settings.has_second()
}

/// What the circuits' gate listens to, to tell whether the track is being played.
#[derive(Clone, Copy)]
pub struct GateInput<'a> {
    /// The input as the host gave it.
    pub input: &'a [Track],
    pub is_note_held: bool,
}

pub struct FilterPair {
    pub controls: Bank<PairControl>,
    pub filters: [Filter; 2],
    gate: FeedbackGate,
    /// Whether the side of each stereo pair is all that is filtered.
    is_side_only: bool,
    wiring: Wiring,
    dc_blocker: FmDcBlocker,
}

impl Default for FilterPair {
    fn default() -> Self {
        Self {
            controls: Bank::default(),
            filters: [EnumSet::all(), Model::CLASSIC].map(Filter::new),
            gate: FeedbackGate::default(),
            is_side_only: false,
            wiring: Wiring::default(),
            dc_blocker: FmDcBlocker::default(),
        }
    }
}

/// The gains and the tracks that join the two filters.
#[derive(Default)]
struct Wiring {
    /// s²
    through: Curve,
    /// 1 − s²
    around: Curve,
    /// s + p·gain, on the left and the right.
    second_gains: [Curve; 2],
    /// What goes around the first filter, and must take as long as that does.
    around_first: Bus,
    /// What goes around the second filter, and must take as long as that does.
    around_second: Bus,
    /// The wet and the dry tracks that go into the second filter.
    second_input: [Box<Tracks>; 2],
    /// The wet and the dry tracks that come out.
    output: [Box<Tracks>; 2],
}

impl FilterPair {
    /// Whether the second filter runs or fades. If not, nothing in it is kept up to date.
    #[inline(always)]
    pub fn has_second(&self) -> bool {
        self.controls.any_in_use(Series | Parallel)
    }

    #[inline(always)]
    pub fn in_use(&self) -> &[Filter] {
        &self.filters[..1 + usize::from(self.has_second())]
    }

    #[inline(always)]
    pub fn in_use_mut(&mut self) -> &mut [Filter] {
        let count = 1 + usize::from(self.has_second());
        &mut self.filters[..count]
    }

    /// Both filters, whether they are in use or not.
    pub fn all_mut(&mut self) -> &mut [Filter] {
        &mut self.filters
    }

    /// A second filter that has just been switched on starts from silence, where it is set.
    pub fn set_targets(&mut self, settings: &Settings, rate_hz: f64) {
        let had_second = self.has_second();
        self.is_side_only = settings.channels == Channels::Side;
        self.controls.set_targets(|control| control.target(settings));
        // A macro is a knob to its user, so what watches the knobs must see it. Where the matrix routes
        // the macro, it writes over these controls before they are heard.
        let turned = settings.with_macros_on_the_knobs();
        for (filter, own) in self.in_use_mut().iter_mut().zip(&turned.filters) {
            filter.set_targets(own, &turned, rate_hz);
        }
        if self.has_second() && !had_second {
            let [_, second] = &mut self.filters;
            second.snap();
            second.reset();
        }
    }

    /// Forgets all sound.
    pub fn reset(&mut self) {
        self.filters.iter_mut().for_each(Filter::reset);
        self.gate.reset();
        self.dc_blocker.reset();
        self.wiring.around_first.reset();
        self.wiring.around_second.reset();
    }

    #[inline(always)]
    pub fn has_circuit(&self) -> bool {
        self.in_use().iter().any(Filter::has_circuit)
    }

    pub fn is_silent(&self, run: &Run) -> bool {
        self.in_use().iter().all(|filter| filter.is_silent(run)) && self.dc_blocker.is_silent()
    }

    /// Whether a circuit could still start by itself, or the gate has yet to close on one.
    pub fn can_sing(&self, is_note_held: bool) -> bool {
        self.has_circuit() && (is_note_held || !self.gate.is_closed())
    }

    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        run: &Run,
        gate_input: GateInput,
        input: Signal<'a>,
    ) -> Signal<'a> {
        let GateInput { input: heard, is_note_held } = gate_input;
        if self.has_circuit() {
            self.gate.process(
                run,
                heard,
                is_note_held,
                &self.filters[0].controls[FilterControl::Guard],
            );
        } else {
            self.gate.reset();
        }
        let playing =
            &Playing { calm: &self.gate.calm, is_note_held, is_side_only: self.is_side_only };
        let has_second = self.has_second();
        let Self { filters: [first, second], controls, wiring, dc_blocker, .. } = self;
        let first = first.process(simd, run, playing, input);
        let joined = if has_second {
            wiring.join(simd, run, controls, playing, second, [input, first])
        } else {
            wiring.around_first.reset();
            wiring.around_second.pass(run, first.times(&UNITY))
        };
        if !controls.any_in_use(BlocksDc) {
            dc_blocker.reset();
            return joined;
        }
        Signal { wet: dc_blocker.process(run, &controls[BlocksDc], joined.wet), ..joined }
    }
}

impl Wiring {
    /// Runs the `second` filter, and joins it to the first. That has turned the `input` into `first`.
    #[inline(always)]
    fn join<'a, S: Simd>(
        &'a mut self,
        simd: S,
        run: &Run,
        controls: &Bank<PairControl>,
        playing: &Playing,
        second: &'a mut Filter,
        [input, first]: [Signal<'a>; 2],
    ) -> Signal<'a> {
        let [s, p] = [Series, Parallel].map(|control| &controls[control]);
        let is_fading = controls.any_moves(Series | Parallel);
        self.through.compute(run.frames, is_fading, |n| s.at(n) * s.at(n));
        self.around.compute(run.frames, is_fading, |n| 1.0 - s.at(n) * s.at(n));
        let gains = controls.sides(SecondGain);
        for (curve, gain) in self.second_gains.iter_mut().zip(gains.iter()) {
            let is_moving = is_fading || gain.steady().is_none();
            curve.compute(run.frames, is_moving, |n| s.at(n) + p.at(n) * gain.at(n));
        }

        let beside = [Scaled::new(input.wet, p), Scaled::new(input.dry, &ZERO)];
        let beside = self.around_first.pass(run, beside);
        let [wet, dry] = &mut self.second_input;
        let input = Signal {
            wet: Scaled::whole(beside.wet).plus(Scaled::new(first.wet, s), run, wet),
            dry: Scaled::new(first.dry, &self.through).apply(run, dry),
        };
        let second = out_of_line!(simd, Filter::process(second, simd, run, playing, input));

        let around = self.around_second.pass(run, first.times(&self.around));
        let added =
            Scaled::on_sides(second.wet, Sides::of(&self.second_gains, gains.right.is_some()));
        let [wet, dry] = &mut self.output;
        Signal {
            wet: Scaled::whole(around.wet).plus(added, run, wet),
            dry: Scaled::whole(around.dry).plus(Scaled::whole(second.dry), run, dry),
        }
    }
}
