//! Every parameter, described once. Keys, ranges, tapers and lists of choices never change: saved
//! projects and automation lanes depend on them.

use enumset::EnumSetType;

use super::choices::*;
use super::group::Group;
use super::kind::Kind::{self, Choice, Switch};
use super::kind::Unit::{self, *};
use crate::dsp::settings::Taper::{self, *};
use crate::dsp::settings::{
    MAX_CUTOFF_HZ, MAX_HOLD_MS, MIN_CUTOFF_HZ, Range, Row, SEEDS, Settings, Target,
};

pub struct Spec {
    /// The ID that hosts, saved states and presets know it by.
    pub key: &'static str,
    pub name: &'static str,
    /// `None` for the switches in the editor's header.
    pub group: Option<Group>,
    /// The first release that had it, by the number of that release's format.
    pub release: u32,
    pub kind: Kind,
    /// The target by which routes move it, if they can.
    pub target: Option<Target>,
    /// A number in its unit, or the index of a choice.
    pub default: f64,
    /// Puts a number in its unit, or the index of a choice, into the settings.
    pub set: fn(&mut Settings, f64),
    /// One line, for a tooltip.
    pub help: &'static str,
}

const fn number(min: f64, max: f64, taper: Taper, unit: Unit) -> Kind {
    Kind::Number(Range { min, max, taper }, unit)
}

/// It stands in a row for the [`Kind`] of a knob that routes can move, which has its target's range.
struct Knob(Target, Unit);

impl Knob {
    const fn and_target(self) -> (Kind, Option<Target>) {
        let Range { min, max, taper } = self.0.range();
        let scale = if matches!(self.1, Percent | Vowels) { 100.0 } else { 1.0 };
        (number(scale * min, scale * max, taper, self.1), Some(self.0))
    }
}

/// It stands in a row for the [`Kind`] of a choice that routes can move.
struct RoutedChoice(Target, &'static [&'static str]);

impl RoutedChoice {
    const fn and_target(self) -> (Kind, Option<Target>) {
        (Choice(self.1), Some(self.0))
    }
}

impl Kind {
    const fn and_target(self) -> (Self, Option<Target>) {
        (self, None)
    }
}

const FREQUENCY: Kind = number(MIN_CUTOFF_HZ, MAX_CUTOFF_HZ, Log, Pitch);
const DEPTH: Kind = number(-5.0, 5.0, Linear, Octaves);
const PERCENTAGE: Kind = number(0.0, 100.0, Linear, Percent);
const AMOUNT: Kind = number(-100.0, 100.0, Linear, Percent);

const HEADER: Option<Group> = None;
const FILTER: Option<Group> = Some(Group::Filter);
const FILTER_2: Option<Group> = Some(Group::SecondFilter);
const TONE: Option<Group> = Some(Group::Tone);
const LFO: Option<Group> = Some(Group::Lfo);
const LFO_2: Option<Group> = Some(Group::SecondLfo);
const ROUTES: Option<Group> = Some(Group::Routes);
const ENVELOPE: Option<Group> = Some(Group::Envelope);
const KEYS: Option<Group> = Some(Group::Keys);
const OUTPUT: Option<Group> = Some(Group::Output);

/// The fields of a [`Spec`] that say what a parameter does, which several parameters can share.
struct Meaning {
    kind: (Kind, Option<Target>),
    default: f64,
    set: fn(&mut Settings, f64),
    help: &'static str,
}

/// Makes a [`Meaning`] of its four fields in their order, and passes a whole one through.
macro_rules! meaning {
    ($kind:expr, $default:expr, $set:expr, $help:expr) => {
        Meaning { kind: $kind.and_target(), default: $default, set: $set, help: $help }
    };
    ($whole:expr) => {
        $whole
    };
}

/// The amount of the free route in this lane, counted from 0.
const fn route<const LANE: usize>() -> Meaning {
    meaning![
        AMOUNT,
        0.0,
        |it, percent| it.routes[Row::FREE[LANE]].amount = percent / 100.0,
        "How far this route's source turns its target's knob."
    ]
}

/// The parameters that both LFOs have, for the LFO at this index.
struct Lfo<const INDEX: usize>;

impl<const INDEX: usize> Lfo<INDEX> {
    const RATE: Meaning = meaning![
        Knob(Target::RATES[INDEX], Hertz),
        1.0,
        |it, hz| it.lfos[INDEX].rate_hz = hz,
        "The LFO's speed while Sync is off."
    ];
    const SYNC: Meaning = meaning![
        Switch,
        0.0,
        |it, on| it.lfos[INDEX].sync = on != 0.0,
        "Locks the LFO to the song's tempo and position."
    ];
    const DIVISION: Meaning = meaning![
        RoutedChoice(Target::DIVISIONS[INDEX], &DIVISIONS.labels),
        8.0,
        |it, index| it.lfos[INDEX].division = DIVISIONS.pick(index),
        "The length of one synced cycle. D is dotted and T is triplet."
    ];
    const SHAPE: Meaning = meaning![
        Choice(&SHAPES.labels),
        0.0,
        |it, index| it.lfos[INDEX].shape = SHAPES.pick(index),
        "The LFO's waveform."
    ];
    const STEREO: Meaning = meaning![
        number(0.0, 180.0, Linear, Degrees),
        0.0,
        |it, degrees| it.lfos[INDEX].stereo_degrees = degrees,
        "How far the right side's LFO runs behind the left's."
    ];
    const PHASE: Meaning = meaning![
        number(0.0, 360.0, Linear, Degrees),
        0.0,
        |it, degrees| it.lfos[INDEX].phase_degrees = degrees,
        "Where in the wave each cycle starts."
    ];
    const RETRIGGER: Meaning = meaning![
        Switch,
        0.0,
        |it, on| it.lfos[INDEX].retrigger = on != 0.0,
        "Restarts the cycle on each MIDI note."
    ];
    const DRAWN: Meaning = meaning![
        Switch,
        0.0,
        |it, on| it.lfos[INDEX].is_drawn = on != 0.0,
        "Draw a wave of your own, starting from the shape that is showing."
    ];
    const ONCE: Meaning = meaning![
        Switch,
        0.0,
        |it, on| it.lfos[INDEX].once = on != 0.0,
        "Runs one cycle from each note or hit, and holds its end."
    ];
    const HITS: Meaning = meaning![
        PERCENTAGE,
        0.0,
        |it, percent| it.lfos[INDEX].hits = percent / 100.0,
        "Restarts the cycle on each hit in the envelope's source. Higher finds softer ones."
    ];
    const SMOOTH: Meaning = meaning![
        PERCENTAGE,
        0.0,
        |it, percent| it.lfos[INDEX].smooth = percent / 100.0,
        "Rounds the wave. At 100 % a square is a sine, and Sample & Hold wanders."
    ];
    const SEED: Meaning = meaning![
        Choice(&SEED_LABELS),
        0.0,
        |it, seed| it.lfos[INDEX].sequence = (INDEX as u8 * SEEDS).saturating_add(seed as u8),
        "Chooses one of a hundred random sequences for Sample & Hold."
    ];
}

/// Defines [`Id`], and each one's [`Spec`] from a row that has the fields in their order. A shared
/// [`Meaning`] may stand for the last four.
macro_rules! parameters {
    ($(
        $id:ident: $key:literal, $name:literal, $group:ident, since $release:literal,
        $($meaning:expr),+;
    )*) => {
        #[derive(Debug, Hash, EnumSetType)]
        pub enum Id { $($id),* }

        static SPECS: [Spec; Id::ALL.len()] = [$({
            let Meaning { kind: (kind, target), default, set, help } = meaning![$($meaning),+];
            Spec { key: $key, name: $name, group: $group, release: $release, kind, target, default, set, help }
        }),*];

        impl Id {
            pub const ALL: [Self; [$($key),*].len()] = [$(Self::$id),*];

            pub const fn spec(self) -> &'static Spec {
                &SPECS[self as usize]
            }
        }
    };
}

// In the order that hosts list them. A new parameter goes at the end.
parameters! {
    Cutoff: "cutoff", "Cutoff", FILTER, since 1,
        Knob(Target::Cutoff, Pitch), 1000.0,
        |it, hz| it.filters[0].cutoff_hz = hz,
        "Where the filter turns. Type a frequency or a note, such as 2k or A4.";
    Resonance: "resonance", "Resonance", FILTER, since 1,
        Knob(Target::Resonance, Q), 1.0,
        |it, q| it.filters[0].q = q,
        "The peak at the cutoff. Q 1 is a flat Butterworth response.";
    Gain: "gain", "Gain", OUTPUT, since 1,
        number(-36.0, 24.0, Linear, Decibels), 0.0,
        |it, db| it.output.gain_db = db,
        "The output level, after the filter and the mix.";
    Slope: "slope", "Slope", FILTER, since 1,
        Choice(&SLOPES.labels), 1.0,
        |it, index| it.filters[0].slope = SLOPES.pick(index),
        "How steeply the filter falls, in dB per octave.";
    Guard: "guard", "Guard", HEADER, since 1,
        Switch, 1.0,
        |it, on| it.guard = on != 0.0,
        "Lowers the resonance when it rings too loudly. Off can be very loud.";
    Bypass: "bypass", "Bypass", HEADER, since 1,
        Switch, 0.0,
        |it, on| it.bypass = on != 0.0,
        "Passes the input through untouched.";
    Mode: "mode", "Mode", FILTER, since 1,
        Choice(&MODES.labels), 0.0,
        |it, index| it.filters[0].mode = MODES.pick(index),
        "Keep what lies below, around or above the cutoff.";
    Mix: "mix", "Mix", OUTPUT, since 1,
        Knob(Target::Mix, Percent), 100.0,
        |it, percent| it.output.mix = percent / 100.0,
        "Blends from the input alone to the filter alone.";
    LfoDepth: "lfo_depth", "LFO Depth", LFO, since 1,
        Knob(Target::LfoDepth, Octaves), 0.0,
        |it, octaves| it.routes[Row::LfoDepth].set_octaves(octaves),
        "How far the LFO swings the cutoff each way.";
    LfoRate: "lfo_rate", "LFO Rate", LFO, since 1, Lfo::<0>::RATE;
    LfoSync: "lfo_sync", "LFO Sync", LFO, since 1, Lfo::<0>::SYNC;
    LfoDivision: "lfo_division", "LFO Division", LFO, since 1, Lfo::<0>::DIVISION;
    LfoShape: "lfo_shape", "LFO Shape", LFO, since 1, Lfo::<0>::SHAPE;
    LfoStereo: "lfo_stereo", "LFO Stereo", LFO, since 1, Lfo::<0>::STEREO;
    EnvDepth: "env_depth", "Env Depth", ENVELOPE, since 1,
        Knob(Target::EnvelopeDepth, Octaves), 0.0,
        |it, octaves| it.routes[Row::EnvelopeDepth].set_octaves(octaves),
        "How far a full-scale input moves the cutoff.";
    EnvAttack: "env_attack", "Env Attack", ENVELOPE, since 1,
        number(0.1, 200.0, Log, Milliseconds), 5.0,
        |it, ms| it.envelope.attack_ms = ms,
        "How quickly the envelope follows a rise in level.";
    EnvRelease: "env_release", "Env Release", ENVELOPE, since 1,
        number(5.0, 2000.0, Log, Milliseconds), 150.0,
        |it, ms| it.envelope.release_ms = ms,
        "How quickly the envelope falls back.";
    KeyTrack: "key_track", "Key Track", KEYS, since 1,
        PERCENTAGE, 0.0,
        |it, percent| it.routes[Row::KeyTrack].amount = percent / 100.0,
        "How closely the cutoff follows MIDI notes, counted from middle C.";
    Drive: "drive", "Drive", TONE, since 2,
        Knob(Target::Drive, Decibels), 0.0,
        |it, db| it.drive.gain_db = db,
        "Saturates the filtered signal, and keeps its level.";
    DrivePosition: "drive_position", "Drive Position", TONE, since 2,
        Choice(&DRIVE_POSITIONS.labels), 0.0,
        |it, index| it.drive.position = DRIVE_POSITIONS.pick(index),
        "Before the filter it thickens what is swept. After it a resonance screams.";
    Response: "response", "Response", TONE, since 2,
        Choice(&RESPONSES.labels), 0.0,
        |it, index| it.for_both_filters(|filter| filter.response = RESPONSES.pick(index)),
        "Analog keeps the filter's shape right up to 20 kHz. Digital closes in on the top.";
    Morph: "morph", "Morph", TONE, since 2,
        Knob(Target::Morph, Percent), 0.0,
        |it, percent| it.filters[0].morph = percent / 100.0,
        "Travels from the mode through low-pass, band-pass, high-pass and notch.";
    Compensation: "compensation", "Compensation", TONE, since 2,
        Knob(Target::Compensation, Percent), 0.0,
        |it, percent| it.for_both_filters(|filter| filter.compensation = percent / 100.0),
        "Takes away the gain that resonance adds.";
    MixLaw: "mix_law", "Mix Law", OUTPUT, since 2,
        Choice(&MIX_LAWS.labels), 0.0,
        |it, index| it.output.mix_law = MIX_LAWS.pick(index),
        "Blend adds the input, and cancels near the cutoff. Shelf never does.";
    Channels: "channels", "Channels", OUTPUT, since 2,
        Choice(&CHANNELS.labels), 0.0,
        |it, index| it.channels = CHANNELS.pick(index),
        "The part of each stereo pair that is filtered. The rest passes as it came.";
    Spread: "spread", "Spread", OUTPUT, since 2,
        Knob(Target::Spread, Octaves), 0.0,
        |it, octaves| it.for_both_filters(|filter| filter.spread_octaves = octaves),
        "How far the right cutoff lies above the left.";
    EnvSource: "env_source", "Env Source", ENVELOPE, since 2,
        Choice(&ENVELOPE_SOURCES.labels), 0.0,
        |it, index| it.envelope.source = ENVELOPE_SOURCES.pick(index),
        "What the envelope follows: this track, or the one routed to the sidechain.";
    EnvGain: "env_gain", "Env Gain", ENVELOPE, since 2,
        number(-24.0, 24.0, Linear, Decibels), 0.0,
        |it, db| it.envelope.gain_db = db,
        "The level into the envelope follower and FM. It does not change the output level.";
    EnvTarget: "env_target", "Env Target", ENVELOPE, since 2,
        Choice(&TARGETS.labels), 0.0,
        |it, index| it.routes[Row::EnvelopeAmount].set_target(TARGETS.pick(index)),
        "What the envelope moves beside the cutoff.";
    EnvAmount: "env_amount", "Env Amount", ENVELOPE, since 2,
        AMOUNT, 0.0,
        |it, percent| it.routes[Row::EnvelopeAmount].amount = percent / 100.0,
        "How far a full-scale input turns the target's knob.";
    LfoTarget: "lfo_target", "LFO Target", LFO, since 2,
        Choice(&TARGETS.labels), 0.0,
        |it, index| it.routes[Row::LfoAmount].set_target(TARGETS.pick(index)),
        "What the LFO moves beside the cutoff.";
    LfoAmount: "lfo_amount", "LFO Amount", LFO, since 2,
        AMOUNT, 0.0,
        |it, percent| it.routes[Row::LfoAmount].amount = percent / 100.0,
        "How far the LFO turns the target's knob each way.";
    LfoPhase: "lfo_phase", "LFO Phase", LFO, since 2, Lfo::<0>::PHASE;
    LfoRetrigger: "lfo_retrigger", "LFO Retrigger", LFO, since 2, Lfo::<0>::RETRIGGER;
    KeyGlide: "key_glide", "Key Glide", KEYS, since 2,
        number(0.0, 2000.0, Square, Milliseconds), 0.0,
        |it, ms| it.keys.glide_ms = ms,
        "How long the cutoff takes to slide from one note to the next.";
    BendRange: "bend_range", "Bend Range", KEYS, since 2,
        number(0.0, 24.0, Linear, Semitones), 2.0,
        |it, semitones| it.keys.bend_range_semitones = semitones,
        "The reach of the pitch wheel. At 0, a note's own tuning is ignored too.";
    Circuit: "circuit", "Circuit", TONE, since 3,
        Choice(&CIRCUITS.labels), 0.0,
        |it, index| it.set_circuits(CIRCUITS.pick(index), it.pair.second_circuit),
        "Exact, or a circuit that saturates in its feedback and sings above Q 100.";
    Heat: "heat", "Heat", TONE, since 3,
        Knob(Target::Heat, Decibels), 0.0,
        |it, db| it.for_both_filters(|filter| filter.heat_db = db),
        "How hard the circuit is pushed. It changes the tone, and keeps the loudness.";
    Latency: "latency", "Latency", OUTPUT, since 3,
        Choice(&LATENCIES.labels), 0.0,
        |it, index| it.is_aligned = LATENCIES.pick(index),
        "Aligned reports a fixed delay, and stays in phase with a parallel track.";
    Filter2: "filter_2", "Filter 2", FILTER_2, since 3,
        Choice(&ROUTINGS.labels), 0.0,
        |it, index| it.pair.routing = ROUTINGS.pick(index),
        "A second filter. Series feeds the first into it, and Parallel adds the two.";
    Cutoff2: "cutoff_2", "Cutoff 2", FILTER_2, since 3,
        Knob(Target::Cutoff2, Pitch), 100.0,
        |it, hz| it.filters[1].cutoff_hz = hz,
        "Where the second filter turns.";
    Resonance2: "resonance_2", "Resonance 2", FILTER_2, since 3,
        Knob(Target::Resonance2, Q), 1.0,
        |it, q| it.filters[1].q = q,
        "The second filter's peak at its cutoff.";
    Slope2: "slope_2", "Slope 2", FILTER_2, since 3,
        Choice(&SLOPES.labels), 1.0,
        |it, index| it.filters[1].slope = SLOPES.pick(index),
        "How steeply the second filter falls, in dB per octave.";
    Mode2: "mode_2", "Mode 2", FILTER_2, since 3,
        Choice(&SECOND_MODES.labels), 2.0,
        |it, index| (it.filters[1].mode, it.filters[1].morph) = SECOND_MODES.pick(index),
        "The second filter's shape.";
    Follow2: "follow_2", "Follow 2", FILTER_2, since 3,
        Knob(Target::Follow2, Percent), 100.0,
        |it, percent| it.filters[1].follow = percent / 100.0,
        "How the second cutoff moves with the first one's LFO, envelope and keys.";
    Level2: "level_2", "Level 2", FILTER_2, since 3,
        Knob(Target::Level2, Decibels), 0.0,
        |it, db| it.pair.level_db = db,
        "The second filter's level, in Parallel.";
    LfoDrawn: "lfo_drawn", "LFO Drawn", LFO, since 3, Lfo::<0>::DRAWN;
    LfoOnce: "lfo_once", "LFO Once", LFO, since 3, Lfo::<0>::ONCE;
    LfoHits: "lfo_hits", "LFO Hits", LFO, since 3, Lfo::<0>::HITS;
    EnvHold: "env_hold", "Env Hold", ENVELOPE, since 3,
        number(0.0, MAX_HOLD_MS, Linear, Milliseconds), 0.0,
        |it, ms| it.envelope.hold_ms = ms,
        "How long a peak is held. 15 ms keeps a bass note's own cycles out.";
    KeyMode: "key_mode", "Key Mode", KEYS, since 3,
        Choice(&KEY_MODES.labels), 0.0,
        |it, index| it.keys.mode = KEY_MODES.pick(index),
        "Held returns to a note that is still down. In MPE each bends with its own channel.";
    MpeRange: "mpe_range", "MPE Range", KEYS, since 4,
        number(1.0, 96.0, Linear, Semitones), 48.0,
        |it, semitones| it.keys.mpe_range_semitones = semitones,
        "How far a note slides on its own channel. Set it as your MPE controller is.";
    OddSlope: "odd_slope", "Odd Slope", FILTER, since 4,
        Switch, 0.0,
        |it, on| it.filters[0].is_odd = on != 0.0,
        "Takes 6 dB per octave from the slope, for 6, 18, 30 and 42. A circuit has none of those.";
    OddSlope2: "odd_slope_2", "Odd Slope 2", FILTER_2, since 4,
        Switch, 0.0,
        |it, on| it.filters[1].is_odd = on != 0.0,
        "Takes 6 dB per octave from the second filter's slope.";
    Invert2: "invert_2", "Invert 2", FILTER_2, since 4,
        Switch, 0.0,
        |it, on| it.pair.is_inverted = on != 0.0,
        "Turns the second filter upside down in Parallel, which mends a hole where the two cancel.";
    Velocity: "velocity", "Velocity", KEYS, since 4,
        DEPTH, 0.0,
        |it, octaves| it.routes[Row::Velocity].set_octaves(octaves),
        "How far the hardest note moves the cutoff.";
    Pressure: "pressure", "Pressure", KEYS, since 4,
        DEPTH, 0.0,
        |it, octaves| it.routes[Row::Pressure].set_octaves(octaves),
        "How far full aftertouch moves the cutoff.";
    ModWheel: "mod_wheel", "Mod Wheel", KEYS, since 4,
        DEPTH, 0.0,
        |it, octaves| it.routes[Row::ModWheel].set_octaves(octaves),
        "How far the mod wheel, fully up, moves the cutoff.";
    LfoSmooth: "lfo_smooth", "LFO Smooth", LFO, since 4, Lfo::<0>::SMOOTH;
    EnvLow: "env_low", "Env Low", ENVELOPE, since 4,
        FREQUENCY, 20.0,
        |it, hz| it.envelope.band_hz[0] = hz,
        "The envelope, Hits and FM ignore what lies below this. It is off at 20 Hz.";
    EnvHigh: "env_high", "Env High", ENVELOPE, since 4,
        FREQUENCY, 20000.0,
        |it, hz| it.envelope.band_hz[1] = hz,
        "The envelope, Hits and FM ignore what lies above this. Near 120 Hz they hear the kick alone.";
    Balance: "balance", "Balance", FILTER, since 5,
        Switch, 0.0,
        |it, on| it.for_both_filters(|filter| filter.balance = on != 0.0),
        "Narrows the peak as Resonance raises it, so that a sweep keeps its loudness.";
    Type: "type", "Type", FILTER, since 5,
        Choice(&TYPES.labels), 0.0,
        |it, index| it.filters[0].kind = TYPES.pick(index),
        "The kind of filter: the classic one, a DJ's, a phaser, an all-pass, a comb or a vowel.";
    Sweep: "sweep", "Sweep", FILTER, since 5,
        Knob(Target::Sweep, Percent), 0.0,
        |it, percent| it.filters[0].sweep = percent / 100.0,
        "Low-pass to the left, and high-pass to the right. In the centre it changes nothing.";
    Stages: "stages", "Stages", FILTER, since 5,
        Choice(&STAGES), 2.0,
        |it, index| it.filters[0].stages = 2 * (index as usize + 1),
        "Every two stages give the phaser one more notch, and the all-pass more delay.";
    Invert: "invert", "Invert", FILTER, since 5,
        Switch, 0.0,
        |it, on| it.filters[0].is_inverted = on != 0.0,
        "Swaps the phaser's peaks and notches, and leaves the comb only its odd harmonics.";
    Damping: "damping", "Damping", FILTER, since 5,
        Knob(Target::Damping, Percent), 0.0,
        |it, percent| it.filters[0].damping = percent / 100.0,
        "Makes the comb's treble die away sooner, as a string's does.";
    Vowel: "vowel", "Vowel", FILTER, since 5,
        Knob(Target::Vowel, Vowels), 0.0,
        |it, percent| it.filters[0].vowel = percent / 100.0,
        "Travels through A, E, I, O and U. Type a letter or a percentage.";
    Circuit2: "circuit_2", "Circuit 2", FILTER_2, since 5,
        Choice(&SECOND_CIRCUITS.labels), 0.0,
        |it, index| it.set_circuits(it.filters[0].circuit, SECOND_CIRCUITS.pick(index)),
        "The second filter's circuit. Clean keeps a low cut exact under a ladder.";
    Route1: "route_1", "Route 1", ROUTES, since 5, route::<0>();
    Route2: "route_2", "Route 2", ROUTES, since 5, route::<1>();
    Route3: "route_3", "Route 3", ROUTES, since 5, route::<2>();
    Route4: "route_4", "Route 4", ROUTES, since 5, route::<3>();
    Route5: "route_5", "Route 5", ROUTES, since 5, route::<4>();
    Route6: "route_6", "Route 6", ROUTES, since 5, route::<5>();
    Route7: "route_7", "Route 7", ROUTES, since 5, route::<6>();
    Route8: "route_8", "Route 8", ROUTES, since 5, route::<7>();
    Macro1: "macro_1", "Macro 1", ROUTES, since 5,
        PERCENTAGE, 0.0,
        |it, percent| it.macros[0] = percent / 100.0,
        "One knob that turns every control that it is routed to.";
    Macro2: "macro_2", "Macro 2", ROUTES, since 5,
        PERCENTAGE, 0.0,
        |it, percent| it.macros[1] = percent / 100.0,
        "One knob that turns every control that it is routed to.";
    Lfo2Rate: "lfo_2_rate", "LFO 2 Rate", LFO_2, since 5, Lfo::<1>::RATE;
    Lfo2Sync: "lfo_2_sync", "LFO 2 Sync", LFO_2, since 5, Lfo::<1>::SYNC;
    Lfo2Division: "lfo_2_division", "LFO 2 Division", LFO_2, since 5, Lfo::<1>::DIVISION;
    Lfo2Shape: "lfo_2_shape", "LFO 2 Shape", LFO_2, since 5, Lfo::<1>::SHAPE;
    Lfo2Stereo: "lfo_2_stereo", "LFO 2 Stereo", LFO_2, since 5, Lfo::<1>::STEREO;
    Lfo2Phase: "lfo_2_phase", "LFO 2 Phase", LFO_2, since 5, Lfo::<1>::PHASE;
    Lfo2Retrigger: "lfo_2_retrigger", "LFO 2 Retrigger", LFO_2, since 5, Lfo::<1>::RETRIGGER;
    Lfo2Drawn: "lfo_2_drawn", "LFO 2 Drawn", LFO_2, since 5, Lfo::<1>::DRAWN;
    Lfo2Once: "lfo_2_once", "LFO 2 Once", LFO_2, since 5, Lfo::<1>::ONCE;
    Lfo2Hits: "lfo_2_hits", "LFO 2 Hits", LFO_2, since 5, Lfo::<1>::HITS;
    Lfo2Smooth: "lfo_2_smooth", "LFO 2 Smooth", LFO_2, since 5, Lfo::<1>::SMOOTH;
    LfoSeed: "lfo_seed", "LFO Seed", LFO, since 5, Lfo::<0>::SEED;
    Lfo2Seed: "lfo_2_seed", "LFO 2 Seed", LFO_2, since 5, Lfo::<1>::SEED;
    Volume: "volume", "Volume", OUTPUT, since 5,
        Knob(Target::Volume, Percent), 100.0,
        |it, percent| it.output.volume = percent / 100.0,
        "Turns all of the output down, as far as silence. Route to it for a gate or a duck.";
    Pan: "pan", "Pan", OUTPUT, since 5,
        Knob(Target::Pan, Percent), 0.0,
        |it, percent| it.output.pan = percent / 100.0,
        "Leans the output to the left or the right, by turning the other side down.";
    Band: "band", "Band", OUTPUT, since 6,
        Choice(&BANDS.labels), 0.0,
        |it, index| it.band = BANDS.pick(index),
        "Works on one side of the crossover alone. The other side goes around the plugin.";
    Crossover: "crossover", "Crossover", OUTPUT, since 6,
        Knob(Target::Crossover, Pitch), 150.0,
        |it, hz| it.crossover_hz = hz,
        "Where Band parts the lows from the highs.";
    Fm: "fm", "FM", ENVELOPE, since 6,
        Knob(Target::Fm, Octaves), 0.0,
        |it, octaves| it.fm_octaves = octaves,
        "Moves the cutoff with the waveform that the envelope listens to, for a growl.";
}
