//! A notch holds Q times the tone that it removes, and so does a shelf at a low Mix. None of that ring is
//! heard, so the guard rightly ignores it, but widening or leaving either would let it out.
//!
//! With m for the ring's exposure, which is 0 in a notch and 1 in the three modes, its audible share is
//!
//! ```text
//! h² = m² + (1 − m²) / Q²        where h rises, the state is multiplied by its last value over its new one
//! ```
//!
//! The state also holds the pass band, so any corner in that factor would strike the resonance of the
//! sections that follow. Every step here is therefore as smooth as the knobs' own glides.
//!
//! A jump from a narrow notch to a mild low-pass also glides through a sharp low-pass, where a new ring
//! would build up. So while the exposure jumps, the resonance is lowered to Q 1.

use std::array;
use std::f64::consts::TAU;

use crate::blocks::{Bank, Curve, Run, smootherstep};
use crate::filter::butterworth::design::flattened;
use crate::filter::controls::FilterControl::{self, *};
use crate::settings::PerSection;

/// The exposure is jumping while it lies so far short of its setting.
const JUMP: f64 = 0.25;

/// A ring adapts by itself to a rise of h by so many nepers a second, so shedding sets in around this.
const SLOW_RISE: f64 = 2.0;

/// A jump that starts from this Q or less builds up no ring to speak of, and is left alone.
const MILD_Q: f64 = 2.0;

/// The resonance is lowered ahead of the other controls' glide, stays down until that has all but ended,
/// and is back before their smoothers have settled.
const LOWERING_S: f64 = 0.003;
const HOLD_S: f64 = 0.016;
const RAISING_S: f64 = 0.012;

#[derive(Default)]
pub struct HiddenRing {
    /// Whether a jump damps the state in place of lowering Q. A network takes in more of its input at a
    /// low Q, and would ring on with that.
    pub damps_instead: bool,
    /// The ring on the last frame. It is `None` unless a knob that could let a hidden one out is moving.
    last: Option<Ring>,
    /// A straight line from 0, the resonance as it is set, to 1, where it is lowered.
    progress: f64,
    hold_frames_left: usize,
    /// How far this jump lowers the resonance, from 0 to 1.
    depth: f64,
    /// How far each frame takes the resonance toward Q 1. It is valid while there is a `last` ring.
    lowering: Curve,
}

impl HiddenRing {
    pub fn forget_knobs(&mut self) {
        self.last = None;
        self.progress = 0.0;
        self.hold_frames_left = 0;
    }

    /// Gives `shed` a factor for each frame, if any knob moves that could let a hidden ring out.
    #[inline(always)]
    pub fn watch(
        &mut self,
        controls: &Bank<FilterControl>,
        run: &Run,
        shed: &mut impl FnMut(&mut dyn FnMut(usize) -> f64),
    ) {
        let knobs = FilterControl::SHAPE | FilterControl::FADES | Notched | Log2InverseQ;
        if controls.any_in_use(Notched | RootFloor) && controls.any_moves(knobs) {
            shed(&mut |frame| self.advance(controls, frame, run));
        } else {
            self.forget_knobs();
        }
    }

    /// Moves on to a frame of the run, and returns what the state is to be multiplied by.
    #[cold]
    fn advance(&mut self, controls: &Bank<FilterControl>, frame: usize, run: &Run) -> f64 {
        let knob = |control| controls.knob_at(control, frame);
        let set = exposed_powers(|control| controls.smoother(control).target());
        if set
            .into_iter()
            .zip(exposed_powers(knob))
            .any(|(set, now)| set.sqrt() - now.sqrt() > JUMP)
        {
            if self.progress == 0.0 {
                self.depth = (1.0 - (MILD_Q * knob(Log2InverseQ).exp2()).powi(4)).max(0.0);
            }
            self.hold_frames_left = (HOLD_S * run.rate_hz) as usize + 1;
        }
        let time_s = if self.hold_frames_left > 0 { LOWERING_S } else { -RAISING_S };
        self.hold_frames_left = self.hold_frames_left.saturating_sub(1);
        self.progress = (self.progress + 1.0 / (time_s * run.rate_hz)).clamp(0.0, 1.0);
        let share = self.depth * smootherstep(self.progress);
        let (lowering, damping) = if self.damps_instead { (0.0, share) } else { (share, 0.0) };
        let radians = TAU * knob(Log2CutoffHz).exp2() / run.rate_hz;
        self.lowering.edit(run.frames)[frame] = lowering;

        let now = Ring::new(knob, lowering);
        let before = self.last.replace(now).unwrap_or(now);
        let rise =
            |i: usize| 0.5 * (now.audible_power(i, &now) / before.audible_power(i, &now)).ln();
        let sections = (0..now.r.len()).filter(|&i| knob(FilterControl::PRESENCE[i]) > 0.0);
        let rise = sections.map(rise).fold(0.0, f64::max);
        let shed = rise.powi(4) / (rise.powi(3) + (SLOW_RISE / run.rate_hz).powi(3));
        (-shed - damping * radians).exp()
    }

    #[inline(always)]
    pub fn lower_resonance(&self, controls: &mut Bank<FilterControl>, frames: usize) {
        if self.last.is_some() {
            controls.adjust(Log2InverseQ, frames, &|n, log2_inverse_q| match self.lowering.at(n) {
                0.0 => log2_inverse_q,
                lowering => toward(log2_inverse_q.exp2(), 1.0, lowering).log2(),
            });
        }
    }
}

fn toward(from: f64, to: f64, share: f64) -> f64 {
    from + share * (to - from)
}

/// The two factors of m²: the shape's and the shelf's. The shelf's starts out as twice its wet power, which
/// leaves a high Mix alone.
fn exposed_powers(knob: impl Fn(FilterControl) -> f64) -> [f64; 2] {
    [(1.0 - knob(Notched)).powi(2), (1.0 - knob(RootFloor).powi(8)).max(0.0)]
}

/// What decides how much of each section's ring is heard, on one frame.
#[derive(Clone, Copy)]
struct Ring {
    /// m²
    exposed_power: f64,
    /// Each section's damping.
    r: PerSection,
    /// Each section's damping at Q 1.
    d: PerSection,
}

impl Ring {
    fn new(knob: impl Fn(FilterControl) -> f64, lowering: f64) -> Self {
        let inverse_q = toward(knob(Log2InverseQ).exp2(), 1.0, lowering);
        let inverse_q = flattened(inverse_q, knob(Balance), knob(Low) * knob(High));
        let d = [Damping0, Damping1, Damping2, Damping3].map(&knob);
        // An odd order's last section is a real pole, which Q leaves alone.
        let presence = |i: usize| FilterControl::PRESENCE.get(i).map_or(0.0, |&it| knob(it));
        let real_pole = |i: usize| knob(Odd) * (presence(i) - presence(i + 1));
        let r = array::from_fn(|i| d[i] * toward(inverse_q, 1.0, real_pole(i)));
        Self { exposed_power: exposed_powers(knob).iter().product(), r, d }
    }

    /// h² for section `i`. A new slope widens a notch too, so Q is counted with the slope of `reference`.
    fn audible_power(&self, i: usize, reference: &Self) -> f64 {
        1.0 - (1.0 - self.exposed_power) * (1.0 - (self.r[i] / reference.d[i]).powi(2))
    }
}
