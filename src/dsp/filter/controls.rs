//! One filter's controls, and where its settings send each.

use std::f64::consts::LOG2_10;

use enum_map::Enum;
use enumset::{EnumSet, EnumSetType, enum_set};

use super::butterworth::design::share_at_cutoff;
use super::dj::sweep::Half;
use super::vowel::formants;
use crate::settings::{
    FilterSettings, FilterType, MixLaw, PerSection, Response, Settings, butterworth_damping,
    root_floor,
};
use FilterControl::*;

#[derive(Debug, Enum, EnumSetType)]
pub enum FilterControl {
    Log2CutoffHz,
    /// What modulation adds to the cutoff. Only routes move it.
    ShiftOctaves,
    /// What FM adds to the shift. The drawn curve leaves it out, since it is far too quick to be seen.
    FmOctaves,
    /// It fades FM in, for a type that takes it.
    TakesFm,
    /// The share of the shift that the cutoff takes.
    Follow,
    SpreadOctaves,
    Log2InverseQ,
    /// The numerator's coefficient of 1.
    Low,
    /// The numerator's coefficient of s.
    Band,
    /// The numerator's coefficient of s².
    High,
    /// How near the shape is to a notch, from 0 to 1. The numerator cannot tell that, since it glides
    /// through a notch on its way from low-pass to high-pass.
    Notched,
    /// The square root of the gain that a shelf leaves to each section's stop band.
    RootFloor,
    Compensation,
    Guard,
    /// It makes the last section a real pole.
    Odd,
    /// This and the next three are each section's damping at Q 1.
    Damping0,
    Damping1,
    Damping2,
    Damping3,
    Presence0,
    Presence1,
    Presence2,
    Presence3,
    /// The share of the Butterworth filter that is its analog cascade.
    Analog,
    Log2Heat,
    Balance,
    /// DJ's two halves each have a cutoff, a fade into the path, and a share of the resonance.
    DjLowLog2Hz,
    DjLowPresence,
    DjLowResonance,
    DjHighLog2Hz,
    DjHighPresence,
    DjHighResonance,
    /// The models go by its target, and fade their stages in and out themselves.
    Stages,
    Invert,
    CombDamping,
    Formant1Log2Hz,
    Formant2Log2Hz,
    Formant3Log2Hz,
}

impl FilterControl {
    pub const NUMERATOR: [Self; 3] = [Low, Band, High];
    /// Each section's fade, from 0, where the signal goes around it, to 1, where it goes through.
    pub const PRESENCE: PerSection<Self> = [Presence0, Presence1, Presence2, Presence3];

    pub const FORMANTS: [Self; 3] = [Formant1Log2Hz, Formant2Log2Hz, Formant3Log2Hz];

    /// The controls that the cutoff's curve is made from.
    pub const PITCH: EnumSet<Self> =
        enum_set!(Log2CutoffHz | ShiftOctaves | FmOctaves | Follow | SpreadOctaves);
    /// The controls that fade sections in and out.
    pub const FADES: EnumSet<Self> = enum_set!(Presence0 | Presence1 | Presence2 | Presence3);
    /// The controls beside the cutoff, the resonance and the fades that a section is designed from.
    pub const SHAPE: EnumSet<Self> = enum_set!(
        Low | Band
            | High
            | RootFloor
            | Balance
            | Compensation
            | Guard
            | Odd
            | Damping0
            | Damping1
            | Damping2
            | Damping3
    );

    /// The cutoff, the fade and the share of the resonance of one of DJ's halves.
    pub fn of_dj(half: Half) -> [Self; 3] {
        match half {
            Half::LowPass => [DjLowLog2Hz, DjLowPresence, DjLowResonance],
            Half::HighPass => [DjHighLog2Hz, DjHighPresence, DjHighResonance],
        }
    }

    /// Where the control of one `filter` of `settings` is heading.
    #[inline]
    pub fn target(self, filter: &FilterSettings, settings: &Settings, rate_hz: f64) -> f64 {
        let damping = |section: usize| butterworth_damping(filter.order())[section];
        let presence = |section: usize| f64::from(section < filter.slope.sections());
        match self {
            Log2CutoffHz => filter.cutoff_hz.log2(),
            ShiftOctaves | FmOctaves => 0.0,
            TakesFm => f64::from(filter.takes_fm()),
            Follow => filter.follow,
            SpreadOctaves if settings.has_sides() => filter.spread_octaves,
            SpreadOctaves => 0.0,
            Log2InverseQ => -filter.q.log2(),
            Low => filter.numerator()[0],
            Band => filter.numerator()[1],
            High => filter.numerator()[2],
            // Between two of the three modes, |N(j)| is at least 1 / √2.
            Notched if filter.kind == FilterType::Classic => {
                (1.0 - 1.5 * share_at_cutoff(filter.numerator())).max(0.0)
            }
            Notched => 0.0,
            RootFloor if settings.law() == MixLaw::Shelf => {
                root_floor(settings.output.mix, filter.slope)
            }
            RootFloor => 0.0,
            Compensation if filter.is_balanced() => 0.0,
            Compensation => filter.compensation,
            Guard => f64::from(settings.guard),
            Odd => f64::from(filter.order() % 2 == 1),
            Damping0 => damping(0),
            Damping1 => damping(1),
            Damping2 => damping(2),
            Damping3 => damping(3),
            Presence0 => presence(0),
            Presence1 => presence(1),
            Presence2 => presence(2),
            Presence3 => presence(3),
            Analog => f64::from(filter.response == Response::Analog),
            Log2Heat => filter.heat_db * (LOG2_10 / 20.0),
            Balance => f64::from(filter.balance),
            DjLowLog2Hz => Half::LowPass.log2_cutoff_hz(filter.sweep, rate_hz),
            DjLowPresence => Half::LowPass.presence(filter.sweep),
            DjLowResonance => Half::LowPass.resonance_share(filter.sweep),
            DjHighLog2Hz => Half::HighPass.log2_cutoff_hz(filter.sweep, rate_hz),
            DjHighPresence => Half::HighPass.presence(filter.sweep),
            DjHighResonance => Half::HighPass.resonance_share(filter.sweep),
            Stages => filter.stages as f64,
            Invert => f64::from(filter.is_inverted),
            CombDamping => filter.damping,
            Formant1Log2Hz => formants::log2_hz(0, filter.vowel),
            Formant2Log2Hz => formants::log2_hz(1, filter.vowel),
            Formant3Log2Hz => formants::log2_hz(2, filter.vowel),
        }
    }
}
