//! What follows from a parameter's row in the table.

use super::table::Id;
use crate::dsp::settings::Settings;

/// The settings for each parameter's number, or index of a choice.
pub fn settings_from(value: impl Fn(Id) -> f64) -> Settings {
    let mut settings = Settings::unset();
    for id in Id::ALL {
        (id.spec().set)(&mut settings, value(id));
    }
    settings
}

/// The settings of a fresh instance.
pub fn default_settings() -> Settings {
    settings_from(|id| id.spec().default)
}

impl Id {
    /// The number that hosts know it by: nice-plug's hash of its key.
    pub const fn number(self) -> u32 {
        let key = self.spec().key.as_bytes();
        let (mut hash, mut i) = (0u32, 0);
        while i < key.len() {
            hash = hash.wrapping_mul(31).wrapping_add(key[i] as u32);
            i += 1;
        }
        hash & 0x7FFF_FFFF
    }

    pub fn with_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|id| id.spec().key == key)
    }

    pub fn numbered(number: u32) -> Option<Self> {
        const NUMBERS: [u32; Id::ALL.len()] = {
            let (mut numbers, mut i) = ([0; Id::ALL.len()], 0);
            while i < numbers.len() {
                numbers[i] = Id::ALL[i].number();
                i += 1;
            }
            numbers
        };
        NUMBERS.iter().position(|&known| known == number).map(|index| Self::ALL[index])
    }

    /// A new latency has the host stop and start.
    pub fn is_automatable(self) -> bool {
        self != Self::Latency
    }

    /// Whether a preset, or a side of A/B, holds it. Bypass is the host's, and Latency the project's.
    pub fn is_of_sound(self) -> bool {
        !matches!(self, Self::Bypass | Self::Latency)
    }

    pub fn of_sound() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|id| id.is_of_sound())
    }

    pub fn default_travel(self) -> f32 {
        let spec = self.spec();
        spec.kind.travel(spec.default)
    }
}
