//! From the controls to each section's coefficients: one function, for the plain path, the kernels
//! and the drawn curve alike. `docs/filter.md` has the derivations.

use std::f64::consts::PI;
use std::hint::cold_path;

use super::warp::Warp;
use crate::blocks::{Number, Section};
use crate::settings::{BELL_GROWTH, MAX_CUTOFF_HZ, MAX_CUTOFF_SHARE, MIN_CUTOFF_HZ, PerSection};

/// Fully compensated, a tone at the cutoff is this loud to the guard. One of +3 dBFS reaches it.
const COMPENSATED_LEVEL: f64 = 0.35;

/// The cutoff that really runs when modulation moves one that is `set_hz` by so many octaves. It stops at the
/// ends of the range, but does not pull in a half of DJ that is parked beyond them.
pub fn legal_cutoff_hz(set_hz: f64, octaves: f64, rate_hz: f64) -> f64 {
    let moved_hz = (set_hz * octaves.exp2()).max(MIN_CUTOFF_HZ.min(set_hz));
    moved_hz.min(MAX_CUTOFF_HZ.max(set_hz)).min(MAX_CUTOFF_SHARE * rate_hz)
}

/// The pre-warped integrator gain: g = tan(π·cutoff / rate).
pub fn prewarp(cutoff_hz: f64, rate_hz: f64) -> f64 {
    (PI * cutoff_hz / rate_hz).tan()
}

/// What compensation scales each section by: 1 / Qᶜ, but 1 for a notch, which has no peak.
#[inline(always)]
pub fn compensating_gain<T: Number>([n0, _, n2]: [T; 3], q_to_the_c: T) -> T {
    let one = n0.constant(1.0);
    one / ((one - n0 * n2) * (q_to_the_c - one) + one)
}

/// |N(j)|: the share of a section's resonance that its numerator lets out.
#[inline(always)]
pub fn share_at_cutoff<T: Number>([n0, n1, n2]: [T; 3]) -> T {
    ((n0 - n2) * (n0 - n2) + n1 * n1).root()
}

/// The 1 / Q that Balance leaves to the cascade. That is 1, but a notch keeps its own Q. `notch` is
/// n0·n2, which rises from 0 to 1 on the way to one.
#[inline(always)]
pub fn flattened(inverse_q: f64, balance: f64, notch: f64) -> f64 {
    inverse_q + (1.0 - inverse_q) * balance * (1.0 - notch)
}

/// The controls of one side's cascade, at one frame.
#[derive(Clone, Copy)]
pub struct Voicing<T> {
    pub g: T,
    pub inverse_q: T,
    pub numerator: [T; 3],
    /// c, from 0 to 1, and Qᶜ.
    pub compensation: [T; 2],
    pub root_floor: T,
    /// From 0, Guard off, to 1.
    pub guard: T,
    /// From 0, Balance off, to 1.
    pub balance: T,
    /// From 0 to 1, where the last section is a real pole.
    pub odd: T,
    pub damping: PerSection<T>,
    pub presence: PerSection<T>,
}

impl<T: Copy> Voicing<T> {
    /// `array::map` would not be inlined into vector code.
    #[inline(always)]
    pub fn map<U>(&self, f: impl Fn(T) -> U) -> Voicing<U> {
        let Self { numerator: [n0, n1, n2], compensation: [c, q_to_the_c], .. } = *self;
        let each = inlined!(|[a, b, c, d]: PerSection<T>| [f(a), f(b), f(c), f(d)]);
        Voicing {
            g: f(self.g),
            inverse_q: f(self.inverse_q),
            numerator: [f(n0), f(n1), f(n2)],
            compensation: [f(c), f(q_to_the_c)],
            root_floor: f(self.root_floor),
            guard: f(self.guard),
            balance: f(self.balance),
            odd: f(self.odd),
            damping: each(self.damping),
            presence: each(self.presence),
        }
    }
}

/// The steps of the design that are not at their neutral values. The others cost nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Steps {
    pub compensates: bool,
    pub is_odd: bool,
    pub shelves: bool,
    /// The sections then run at twice the rate.
    pub is_analog: bool,
    pub fades: bool,
    /// The cascade is Balance's bell, and has one section.
    pub is_bell: bool,
}

/// What the sections of one cascade have in common.
pub struct Design<'a, T> {
    voicing: &'a Voicing<T>,
    steps: Steps,
    feed: T,
    weight: T,
    /// Not an `Option`: the compiler would compute ahead on the leftovers inside a `None`, and
    /// subnormal ones double the kernel's time.
    warp: Warp<T>,
}

impl<'a, T: Number> Design<'a, T> {
    #[inline(always)]
    pub fn new(voicing: &'a Voicing<T>, steps: Steps) -> Self {
        let Voicing { g, numerator, compensation: [_, q_to_the_c], .. } = *voicing;
        let (mut feed, mut warp) = (g.constant(1.0), Warp::unused(g));
        // Without the hints these divisions and roots would be computed in any case.
        if steps.compensates {
            cold_path();
            feed = compensating_gain(numerator, q_to_the_c);
        }
        if steps.is_analog {
            cold_path();
            warp = Warp::new(g);
        }
        Self { voicing, steps, feed, weight: share_at_cutoff(numerator), warp }
    }

    /// tan(π·cutoff / rate), at the rate that the sections run at.
    #[inline(always)]
    pub fn g(&self) -> T {
        if self.steps.is_analog { self.warp.g } else { self.voicing.g }
    }

    /// Section `i`, which the guard has taken by `relief` from the set Q (0) to Q 1 (1).
    #[inline(always)]
    pub fn section(&self, i: usize, relief: f64) -> Section<T> {
        if self.steps.is_bell {
            cold_path();
            return self.bell(relief);
        }
        let Voicing { g, inverse_q, numerator, guard, .. } = *self.voicing;
        let d = self.voicing.damping[i];
        let r = d * inverse_q + (d - d * inverse_q) * guard * relief;
        let (feed, weight) = (self.feed, self.weight);
        let mut section = Section { g, r, numerator, feed, through: g.constant(0.0), weight };
        if self.steps.compensates {
            self.make_headroom(&mut section, i);
        }
        if self.steps.is_odd {
            self.make_real_pole(&mut section, i);
        }
        if self.steps.shelves {
            self.shelve(&mut section, d);
        }
        if self.steps.is_analog {
            self.warp.apply(&mut section);
        }
        if self.steps.fades {
            fade(&mut section, self.voicing.presence[i]);
        }
        section
    }

    /// Balance's bell: (s² + h·s/Q + 1) / (s² + s/Q + 1), which is 1 + (h − 1)/Q · s / (s² + s/Q + 1).
    /// A notch has none, and a shelf has as much of its power as it has of the filter's.
    #[inline(always)]
    fn bell(&self, relief: f64) -> Section<T> {
        let Voicing { g, inverse_q, numerator: [n0, _, n2], root_floor, guard, balance, .. } =
            *self.voicing;
        let (zero, one) = (g.constant(0.0), g.constant(1.0));
        let floor = root_floor * root_floor;
        let share = (one - n0 * n2) * (one - n0 * n2) * (one - floor * floor);
        let height = ((one / inverse_q - one) * share * BELL_GROWTH + one).root();
        // The gain is on the way in, so that no turn of Q can magnify what already rings.
        let feed = ((height - one) * inverse_q).at_least(g.constant(1e-6));
        let r = inverse_q + (one - inverse_q) * guard * relief;
        let mut whole =
            Section { g, r, numerator: [one, r + feed, one], feed, through: one, weight: balance };
        if self.steps.is_analog {
            self.warp.apply(&mut whole);
        }
        let [_, n1, n2] = whole.numerator;
        let scale = balance / feed;
        let numerator = [zero, (n1 - whole.r) * scale, (n2 - one) * scale];
        Section { numerator, feed: (feed * balance).at_least(g.constant(1e-12)), ..whole }
    }

    /// A compensated section has a gain of 1 / dᵢ at the cutoff, which is no reason for the guard.
    #[inline(always)]
    fn make_headroom(&self, section: &mut Section<T>, i: usize) {
        let mut level = section.g.constant(COMPENSATED_LEVEL);
        for &d in &self.voicing.damping[..=i] {
            level = level * d;
        }
        section.weight = section.weight * (self.voicing.compensation[0] * (level + -1.0) + 1.0);
    }

    /// An odd order's last section is (1 + s) / (1 + s)² in low-pass, and s·(1 + s) / (1 + s)² in
    /// high-pass. Nothing rings in it, so Q, the guard and Compensation leave it alone.
    #[inline(always)]
    pub fn make_real_pole(&self, section: &mut Section<T>, i: usize) {
        let (presence, [n0, n1, n2]) = (&self.voicing.presence, section.numerator);
        let next = presence.get(i + 1).copied().unwrap_or(n0.constant(0.0));
        let share = self.voicing.odd * (presence[i] - next);
        let toward = inlined!(|from: T, to: T| from + share * (to - from));
        section.numerator[1] = toward(n1, n0 + n2 + (n1 - n0 * n2) * 2.0);
        section.r = toward(section.r, n0.constant(2.0));
        section.feed = toward(section.feed, n0.constant(1.0));
        section.weight = toward(section.weight, n0.constant(0.0));
    }

    /// Adds the dry signal by power, where nothing can cancel: |N′|² = a²·|D|² + (1 − a²)·|N|².
    #[inline(always)]
    fn shelve(&self, section: &mut Section<T>, d: T) {
        let Section { r, numerator: [n0, n1, n2], feed, .. } = *section;
        let a = self.voicing.root_floor * self.voicing.root_floor;
        let wet = r.constant(1.0) - a * a;
        // The numerator comes after the feed, so the dry part must undo that.
        let dry = (a / feed) * (a / feed);
        let (low, high) = ((dry + wet * n0 * n0).root(), (dry + wet * n2 * n2).root());
        // Equal powers in every section would leave a bump of up to 2.3 dB. Sharing the cross term
        // out as dᵢ² / 2 gives the Butterworth shelf instead, but beside a notch's zeros that
        // would dig below the floor.
        let zeros = n0 * n2 * 32.0;
        let is_butterworth = a * a / (a * a + zeros * zeros + f64::MIN_POSITIVE);
        let cross = (low * high - dry - wet * n0 * n2) * (is_butterworth * (d * d + -2.0) + 2.0);
        section.numerator = [low, (dry * r * r + wet * n1 * n1 + cross).root(), high];
        section.weight = section.weight * wet.root();
    }
}

/// Fading both the way in and the way out spares a new section an abrupt onset, and an old one an
/// abrupt end to its ringing.
#[inline(always)]
fn fade<T: Number>(section: &mut Section<T>, presence: T) {
    section.feed = section.feed * presence;
    section.through = presence.constant(1.0) - presence * presence;
    for coefficient in &mut section.numerator {
        *coefficient = *coefficient * presence;
    }
}
