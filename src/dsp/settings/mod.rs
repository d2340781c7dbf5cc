//! What the engine is asked to do, in physical units: a struct for each stage, and the routes.

mod filter;
mod range;
mod reach;
mod routes;
mod slope;
mod sources;
mod targets;

use enum_map::EnumMap;

use crate::blocks::STAGE_FRAMES;
pub use filter::*;
pub use range::{Range, Taper};
pub use reach::product_of_spans;
pub use routes::*;
pub use slope::*;
pub use sources::*;
pub use targets::*;

/// The latency while it is aligned, at any rate: a stage each for Drive before, the two filters and
/// Drive after.
pub const ALIGNED_FRAMES: usize = 4 * STAGE_FRAMES;

/// Every value that shapes the sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub filters: [FilterSettings; 2],
    pub pair: PairSettings,
    pub drive: DriveSettings,
    pub output: OutputSettings,
    pub channels: Channels,
    pub band: Band,
    pub crossover_hz: f64,
    /// How far a full-scale wave in the envelope's source moves the cutoffs.
    pub fm_octaves: f64,
    pub lfos: [LfoSettings; 2],
    pub envelope: EnvelopeSettings,
    pub keys: KeySettings,
    /// Each goes from 0 to 1.
    pub macros: [f64; 2],
    pub routes: EnumMap<Row, Route>,
    pub guard: bool,
    pub bypass: bool,
    pub is_aligned: bool,
}

impl Settings {
    /// Settings that are yet to be filled in. The table of parameters has the defaults, and writes every
    /// field but these: the fixed routes' connections, and that the first filter follows them wholly.
    pub fn unset() -> Self {
        Self {
            filters: [FilterSettings { follow: 1.0, ..FilterSettings::default() }; 2],
            pair: PairSettings::default(),
            drive: DriveSettings::default(),
            output: OutputSettings::default(),
            channels: Channels::default(),
            band: Band::default(),
            crossover_hz: 0.0,
            fm_octaves: 0.0,
            lfos: Default::default(),
            envelope: EnvelopeSettings::default(),
            keys: KeySettings::default(),
            macros: [0.0; 2],
            routes: EnumMap::from_fn(Route::unused),
            guard: false,
            bypass: false,
            is_aligned: false,
        }
    }

    /// An unguarded low-pass of 24 dB/oct, for this crate's tests.
    #[cfg(test)]
    pub fn low_pass(cutoff_hz: f64, q: f64) -> Self {
        let mut settings = Self::unset();
        settings.filters[0] =
            FilterSettings { cutoff_hz, q, slope: Slope::Db24, ..settings.filters[0] };
        settings.crossover_hz = cutoff_hz;
        settings.output = OutputSettings { mix: 1.0, volume: 1.0, ..settings.output };
        settings
    }

    pub fn has_second(&self) -> bool {
        self.pair.routing != Routing::Off
    }

    /// The first filter, and the second if it is switched on.
    pub fn filters_in_use(&self) -> &[FilterSettings] {
        &self.filters[..1 + usize::from(self.has_second())]
    }

    /// Makes a change that both filters share.
    pub fn for_both_filters(&mut self, change: impl Fn(&mut FilterSettings)) {
        self.filters.iter_mut().for_each(change);
    }

    /// Sets the first filter's circuit, and the second's own if it has one.
    pub fn set_circuits(&mut self, first: Circuit, second: Option<Circuit>) {
        self.pair.second_circuit = second;
        self.filters[0].circuit = first;
        self.filters[1].circuit = second.unwrap_or(first);
    }

    /// A shelf is made of one clean filter's sections, so anything else blends.
    pub fn can_shelve(&self) -> bool {
        self.filters[0].is_clean() && !self.has_second()
    }

    /// The mix law that is in force.
    pub fn law(&self) -> MixLaw {
        if self.can_shelve() { self.output.mix_law } else { MixLaw::Blend }
    }

    pub fn latency_frames(&self) -> u32 {
        if self.is_aligned { ALIGNED_FRAMES as u32 } else { 0 }
    }

    /// Whether Drive is turned up, or a route can turn it up.
    pub fn is_driven(&self) -> bool {
        self.reach(Target::Drive)[1] > 0.0
    }

    /// Whether FM is turned up or routed, and any filter takes it.
    pub fn has_fm(&self) -> bool {
        (self.fm_octaves != 0.0 || self.is_routed(Target::Fm))
            && self.filters_in_use().iter().any(FilterSettings::takes_fm)
    }

    /// A mid or a side is one signal, with no left and right to tune apart.
    pub fn has_sides(&self) -> bool {
        !matches!(self.channels, Channels::Mid | Channels::Side)
    }
}

/// The amplitude ratio that `db` decibels stand for.
pub fn db_to_gain(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// How the second filter joins the first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PairSettings {
    pub routing: Routing,
    /// The second filter's level in Parallel.
    pub level_db: f64,
    /// Whether the second filter is turned upside down in Parallel.
    pub is_inverted: bool,
    /// The second filter's own circuit. With `None` it has that of the first.
    pub second_circuit: Option<Circuit>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DriveSettings {
    pub gain_db: f64,
    pub position: DrivePosition,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OutputSettings {
    /// From 0, the input alone, to 1, the filter alone.
    pub mix: f64,
    pub mix_law: MixLaw,
    pub gain_db: f64,
    /// A linear gain from 0 to 1, for all that leaves the plugin.
    pub volume: f64,
    /// A balance from −1, the left alone, to 1, the right alone.
    pub pan: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Routing {
    #[default]
    Off,
    Series,
    Parallel,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DrivePosition {
    #[default]
    Before,
    After,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MixLaw {
    #[default]
    Blend,
    Shelf,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Channels {
    #[default]
    All,
    Mid,
    Side,
    Left,
    Right,
}

/// The side of the crossover that goes through the plugin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Band {
    #[default]
    All,
    Lows,
    Highs,
}
