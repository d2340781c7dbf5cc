//! The settings of one filter. Both filters have the same ones.

use super::slope::Slope;

/// The bottom of the cutoff's range, modulation included.
pub const MIN_CUTOFF_HZ: f64 = 20.0;
/// The top of the cutoff's range, modulation included.
pub const MAX_CUTOFF_HZ: f64 = 20_000.0;
/// No cutoff lies above this share of the sample rate. tan(π·cutoff / rate) has no bound at one half.
pub const MAX_CUTOFF_SHARE: f64 = 0.49;
pub const FULL_BAND_HZ: [f64; 2] = [MIN_CUTOFF_HZ, MAX_CUTOFF_HZ];
/// The octaves in the cutoff's range, which is log₂ 1000.
pub const CUTOFF_OCTAVES: f64 = 3.0 * std::f64::consts::LOG2_10;
/// The top of the resonance's range. The bottom is 1.
pub const MAX_Q: f64 = 1000.0;
pub const MAX_HEAT_DB: f64 = 18.0;
pub const MAX_STAGES: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FilterSettings {
    pub kind: FilterType,
    pub cutoff_hz: f64,
    pub q: f64,
    pub slope: Slope,
    /// Takes 6 dB/oct from the clean filter's slope.
    pub is_odd: bool,
    pub mode: Mode,
    /// From −1 to 1: half of the way around the ring of shapes, each way from the mode.
    pub morph: f64,
    /// The share of the resonance's gain that is taken away, from 0 to 1.
    pub compensation: f64,
    pub response: Response,
    pub circuit: Circuit,
    pub heat_db: f64,
    /// How far the right cutoff lies above the left.
    pub spread_octaves: f64,
    /// The share of the cutoff's shift that this filter takes, from −1 to 1.
    pub follow: f64,
    /// Whether resonance is one narrowing bell on a flat filter, which keeps the loudness.
    pub balance: bool,
    /// DJ's one knob, from −1, a closed low-pass, to 1, a closed high-pass.
    pub sweep: f64,
    /// The first-order all-passes in Phaser and All-pass. It is even.
    pub stages: usize,
    /// Whether the loop of Phaser and Comb is turned upside down.
    pub is_inverted: bool,
    /// How much treble the comb's loop loses, from 0 to 1.
    pub damping: f64,
    /// From 0 to 1, with A, E, I, O and U at the quarters.
    pub vowel: f64,
}

impl FilterSettings {
    /// The number of poles, each of 6 dB/oct. A circuit has no odd ones.
    pub fn order(&self) -> usize {
        2 * self.slope.sections() - usize::from(self.is_odd && !self.has_circuit())
    }

    /// Only the Classic type has a circuit.
    pub fn has_circuit(&self) -> bool {
        self.kind == FilterType::Classic && self.circuit != Circuit::Clean
    }

    /// Whether it is the Classic type with no circuit.
    pub fn is_clean(&self) -> bool {
        self.kind == FilterType::Classic && self.circuit == Circuit::Clean
    }

    /// Whether FM moves it. The comb's delay would be read at many times the speed, and alias.
    pub fn takes_fm(&self) -> bool {
        self.kind != FilterType::Comb
    }

    /// Whether it runs at a raised rate.
    pub fn is_oversampled(&self) -> bool {
        self.has_circuit() || (self.is_clean() && self.response == Response::Analog)
    }

    /// Whether it is of a kind that Balance acts on.
    pub fn can_balance(&self) -> bool {
        self.is_clean() || self.kind == FilterType::Dj
    }

    pub fn is_balanced(&self) -> bool {
        self.balance && self.can_balance()
    }

    /// The place on the ring of shapes: 0 is low-pass, 1 band-pass, 2 high-pass and 3 notch.
    pub fn shape(&self) -> f64 {
        self.mode.morphed(self.morph)
    }

    /// The numerator's coefficients of 1, s and s².
    pub fn numerator(&self) -> [f64; 3] {
        numerator_at(self.shape())
    }
}

/// Straight lines between (1, 0, 0), (0, 1, 0), (0, 0, 1) and (1, 0, 1), for a `shape` from 0 to 4.
#[inline(always)]
pub fn numerator_at(shape: f64) -> [f64; 3] {
    let tent = |centre: f64| (1.0 - (shape - centre).abs()).max(0.0);
    [tent(0.0) + tent(3.0) + tent(4.0), tent(1.0), tent(2.0) + tent(3.0)]
}

/// The shape that Morph starts from. The discriminant is its place on the ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    LowPass = 0,
    BandPass = 1,
    HighPass = 2,
}

impl Mode {
    /// The place on the ring of shapes, from 0 to 4, that a `morph` from −1 to 1 takes this mode to.
    #[inline(always)]
    pub fn morphed(self, morph: f64) -> f64 {
        let place = f64::from(self as u8) + 2.0 * morph;
        place - 4.0 * (0.25 * place).floor()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Response {
    #[default]
    Digital,
    Analog,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Circuit {
    #[default]
    Clean,
    Ladder,
    Diode,
    SallenKey,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FilterType {
    #[default]
    Classic,
    Dj,
    Phaser,
    AllPass,
    Comb,
    Vowel,
}

/// The gain of Balance's bell at its centre: h² = 1 + 9·(Q − 1).
pub fn bell_height(q: f64) -> f64 {
    (1.0 + BELL_GROWTH * (q - 1.0)).sqrt()
}

/// The power that Balance's bell gains at its centre for each unit of Q.
pub const BELL_GROWTH: f64 = 9.0;
