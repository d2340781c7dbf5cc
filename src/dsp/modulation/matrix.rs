//! The modulation matrix: the routes while they play.
//!
//! Each route adds to its target's travel, which stops at its ends. `destinations.rs` maps the travel
//! to controls. A slew comes after both, so it also rounds the corners that those two make.

use arrayvec::ArrayVec;
use enum_map::{EnumMap, enum_len};
use enumset::EnumSet;
use fearless_simd::prelude::*;

use super::controls::ModulationControl;
use super::destinations::{self, Destinations};
use super::slew::{self, Slew};
use super::writer::{MAX_CONTROLS, Pace, Writer};
use crate::blocks::{Bank, Curve, Run, Sides, Smoother, ZERO};
use crate::settings::{Connection, Row, Settings, Source, Target};

/// Room for every route, and for seven earlier connections of each that are still fading out.
const MAX_WIRES: usize = 8 * enum_len::<Row>();

/// A connection that is heard, or is fading out. A route that changes its target is a new one, so the
/// old target fades out while the new one fades in.
struct Wire {
    connection: Connection,
    amount: Smoother,
}

/// A target that anything is routed to.
struct Routed {
    /// The travel of its knob, which the routes start from.
    base: Smoother,
    /// It fades the routes in as a whole: even at no amount, their slew would delay the knob.
    share: Smoother,
    slews: [Slew; MAX_CONTROLS],
    /// The frames until the slews have caught up with the last movement.
    settling_frames: usize,
    /// Where its left and right were last taken.
    travels: [f32; 2],
}

pub struct Matrix {
    pub controls: Bank<ModulationControl>,
    wires: Box<ArrayVec<Wire, MAX_WIRES>>,
    routed: Box<EnumMap<Target, Option<Routed>>>,
    sources: EnumSet<Source>,
    targets: EnumSet<Target>,
    travels: Box<[Curve; 2]>,
    /// Room for a [`Writer`] to work in.
    scratch: Box<[[Curve; 2]; 2]>,
}

impl Default for Matrix {
    fn default() -> Self {
        Self {
            controls: Bank::default(),
            wires: Box::default(),
            routed: Box::default(),
            sources: EnumSet::empty(),
            targets: EnumSet::empty(),
            travels: Box::default(),
            scratch: Box::default(),
        }
    }
}

/// What happens between runs.
impl Matrix {
    /// The sources that any route is heard from.
    #[inline(always)]
    pub fn sources(&self) -> EnumSet<Source> {
        self.sources
    }

    /// The targets that any route is heard on.
    #[inline(always)]
    pub fn targets(&self) -> EnumSet<Target> {
        self.targets
    }

    /// Where each target's left and right were last taken, if anything is routed to it.
    pub fn travels(&self) -> EnumMap<Target, Option<[f32; 2]>> {
        EnumMap::from_fn(|target| self.routed[target].as_ref().map(|routed| routed.travels))
    }

    /// Forgets every route.
    pub fn reset(&mut self) {
        self.wires.clear();
        self.routed.clear();
        self.drop_faded();
    }

    /// Fades to the routes of `settings`.
    pub fn set_routes(&mut self, settings: &Settings, rate_hz: f64) {
        self.controls.set_targets(|control| control.target(settings));
        let routes = || settings.active_routes().filter(|route| !turns_the_knob(route.0));
        for (connection, _) in routes() {
            if !self.wires.iter().any(|wire| wire.connection == connection) {
                if self.wires.is_full() {
                    // Only a flood of edits comes to this. The fades that are under way are cut short.
                    self.wires.retain(|wire| routes().any(|route| route.0 == wire.connection));
                }
                _ = self
                    .wires
                    .try_push(Wire { connection, amount: Smoother::steady_at(0.0, rate_hz) });
            }
            self.routed[connection.target].get_or_insert_with(|| {
                let travel = base_travel(settings, connection.target);
                Routed {
                    base: Smoother::steady_at(travel, rate_hz),
                    share: Smoother::steady_at(0.0, rate_hz),
                    slews: Default::default(),
                    settling_frames: 0,
                    travels: [travel as f32; 2],
                }
            });
        }
        for wire in self.wires.iter_mut() {
            let own = routes().filter(|route| route.0 == wire.connection);
            wire.amount.set_target(own.map(|(_, amount)| amount).sum());
        }
        for (target, routed) in &mut *self.routed {
            let Some(routed) = routed else { continue };
            routed.share.set_target(f64::from(routes().any(|route| route.0.target == target)));
            // A switch may have changed what the travel maps to.
            routed.settling_frames = settling_frames(target, rate_hz);
        }
        self.drop_faded();
        self.set_bases(settings);
    }

    /// Follows the knobs of the targets that are routed.
    #[inline]
    pub fn set_bases(&mut self, settings: &Settings) {
        for target in self.targets {
            self.routed[target]
                .iter_mut()
                .for_each(|it| it.base.set_target(base_travel(settings, target)));
        }
    }

    fn smoothers(&self) -> impl Iterator<Item = &Smoother> {
        let routed = self.targets.iter().filter_map(|target| self.routed[target].as_ref());
        self.wires
            .iter()
            .map(|wire| &wire.amount)
            .chain(routed.flat_map(|it| [&it.base, &it.share]))
    }

    fn update_smoothers(&mut self, update: impl Fn(&mut Smoother)) {
        self.wires.iter_mut().for_each(|wire| update(&mut wire.amount));
        for routed in self.routed.values_mut().flatten() {
            update(&mut routed.base);
            update(&mut routed.share);
        }
        self.drop_faded();
    }

    fn drop_faded(&mut self) {
        self.routed
            .values_mut()
            .for_each(|routed| _ = routed.take_if(|it| it.share.is_steady_at(0.0)));
        let is_turned_up =
            |wire: &Wire| wire.connection.depth().is_some_and(|it| self.routed[it].is_some());
        self.wires.retain(|wire| !wire.amount.is_steady_at(0.0) || is_turned_up(wire));
        self.sources = self.wires.iter().map(|wire| wire.connection.source).collect();
        self.targets = self.routed.iter().filter(|it| it.1.is_some()).map(|it| it.0).collect();
    }

    /// Ends every fade at once.
    pub fn snap(&mut self) {
        self.update_smoothers(Smoother::snap);
        self.reset_slews();
    }

    /// Each slew starts again on its input.
    pub fn reset_slews(&mut self) {
        for routed in self.routed.values_mut().flatten() {
            routed.slews = Default::default();
            routed.settling_frames = 0;
        }
    }

    /// The frames until a fade ends or a slew has settled, where a run must end.
    #[inline(always)]
    pub fn longest_run(&self) -> usize {
        if self.targets.is_empty() {
            return usize::MAX;
        }
        let routed = self.targets.iter().filter_map(|target| self.routed[target].as_ref());
        let settling = routed.map(|it| it.settling_frames).filter(|&frames| frames > 0);
        self.smoothers().map(Smoother::longest_run).chain(settling).fold(usize::MAX, usize::min)
    }

    /// Whether any route's amount, or the knob under it, is on its way to a new value.
    #[inline(always)]
    pub fn is_fading(&self) -> bool {
        !self.targets.is_empty() && self.smoothers().any(Smoother::is_moving)
    }

    /// Whether any slew has yet to catch up.
    pub fn is_settling(&self) -> bool {
        self.routed.values().flatten().any(|routed| routed.settling_frames > 0)
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        if self.is_fading() {
            self.update_smoothers(|smoother| smoother.advance(frames));
        }
    }
}

/// What happens in a run.
impl Matrix {
    /// Moves the controls of a `target` that is routed. `sources` gives the curves of each source that
    /// is computed elsewhere, which is all but the macros.
    #[inline(always)]
    pub fn apply<'a, S: Simd>(
        &mut self,
        simd: S,
        target: Target,
        sources: &impl Fn(Source) -> Option<Sides<'a>>,
        settings: &Settings,
        run: &Run,
        stages: &mut Destinations,
    ) {
        let Some(routed) = &mut self.routed[target] else { return };
        let wires = self.wires.iter().filter(|wire| wire.connection.target == target);
        let source_of = |wire: &Wire| match wire.connection.source {
            Source::Macro1 => self.controls.sides(ModulationControl::Macro1),
            Source::Macro2 => self.controls.sides(ModulationControl::Macro2),
            other => sources(other).unwrap_or(Sides::mono(&ZERO)),
        };
        // A Depth that is itself routed has a curve in place of its wire's own amount.
        let depth_of = |wire: &Wire| {
            let depth = wire.connection.depth().filter(|&depth| self.targets.contains(depth))?;
            Some(self.controls.sides(ModulationControl::of_depth(depth)))
        };
        let mut is_moving = routed.base.is_moving() || routed.share.is_moving();
        let mut is_split = false;
        for wire in wires.clone() {
            is_moving |= wire.amount.is_moving();
            for factor in depth_of(wire).into_iter().chain([source_of(wire)]) {
                is_moving |= factor.left.steady().is_none();
                is_split |= factor.right.is_some();
            }
        }
        let pace = match is_moving || routed.settling_frames > 0 {
            false => Pace::Steady,
            true if target.has_ends() => Pace::Slewed,
            true => Pace::Direct,
        };
        routed.settling_frames = match is_moving {
            true => settling_frames(target, run.rate_hz),
            false => routed.settling_frames.saturating_sub(run.frames),
        };

        let frames = if pace == Pace::Steady { 1 } else { run.frames };
        for (side, travel) in self.travels.iter_mut().enumerate().take(1 + usize::from(is_split)) {
            travel.follow(simd, &routed.base, 0..frames);
            for wire in wires.clone() {
                let source = source_of(wire).side(side);
                let depth = depth_of(wire).map(|depth| depth.side(side));
                let [scale, offset] = wire.connection.polarity.scale_and_offset();
                let mut own_amount = wire.amount.lanes(simd);
                for first in travel.rewrite(0..frames) {
                    let amount = match depth {
                        Some(depth) => depth.lanes(simd, first),
                        None => own_amount.tick(),
                    };
                    let value = source.lanes(simd, first).mul_add(scale, offset);
                    travel.set(first, amount.mul_add(value, travel.lanes(simd, first)));
                }
            }
            if target.has_ends() {
                for first in travel.rewrite(0..frames) {
                    travel.set(first, travel.lanes(simd, first).max(0.0).min(1.0));
                }
            }
        }
        let travels = Sides::of(&self.travels, is_split);
        routed.travels = [0, 1].map(|side| travels.side(side).last() as f32);

        let mut writer = Writer::new(
            simd,
            run,
            pace,
            travels,
            &routed.share,
            &mut routed.slews,
            &mut self.scratch,
        );
        destinations::write(target, &mut writer, settings, &mut self.controls, stages);
    }
}

/// Whether a route is left to its target's own knob, which is so for a macro on Sweep. Sweep brings a
/// resonance in over a sliver of its travel. A route that steps would carry that ring up through the
/// treble, where the knob fades it in.
fn turns_the_knob(connection: Connection) -> bool {
    connection.target == Target::Sweep && connection.source.macro_index().is_some()
}

/// The travel that the routes of the matrix start from.
fn base_travel(settings: &Settings, target: Target) -> f64 {
    let turned = (target == Target::Sweep).then(|| settings.travel_with_macros(target));
    turned.flatten().unwrap_or_else(|| settings.travel(target))
}

/// Only a knob is slewed. What shifts the cutoff has no ends to make corners, and is smooth already.
fn settling_frames(target: Target, rate_hz: f64) -> usize {
    if target.has_ends() { slew::settling_frames(rate_hz) } else { 0 }
}
