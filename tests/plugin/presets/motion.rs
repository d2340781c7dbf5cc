//! Every preset that claims a motion makes it, on a quiet track and on a loud one.

use butterknife_host::{Action, Event};

use super::key_hz;
use super::take::Playing::{self, *};
use super::take::Sound::{self, *};
use super::take::Take;
use crate::rig::SECOND;
use crate::scene::{self, PRESETS, Scene};
use crate::signal::{noise, tone_db};

/// A measure of the sound at a moment, and the least change in it that counts as the motion.
#[derive(Clone, Copy)]
struct Measure {
    at: fn(&Take, f64) -> f64,
    least: f64,
}

/// An unmistakable sweep, in octaves.
const SWEEP: Measure = Measure { at: Take::brightness, least: 1.5 };
/// A change of colour, in octaves. The envelope moves little on a quiet track.
const COLOUR: Measure = Measure { at: Take::brightness, least: 0.25 };
const LEAN: Measure = Measure { at: Take::lean, least: 0.25 };
const SWIRL: Measure = Measure { at: Take::change, least: 0.3 };
const LEVEL: Measure = Measure { at: Take::level_db, least: 6.0 };
const GATE: Measure = Measure { at: Take::level_db, least: 15.0 };
const PAN: Measure = Measure { at: Take::pan_db, least: 12.0 };
const BASS: Measure = Measure { at: Take::bass_db, least: 3.0 };
const DIRT: Measure = Measure { at: Take::distortion_db, least: 6.0 };
/// In wobbles a second.
const SPEED: Measure = Measure { at: Take::wobbles, least: 4.0 };

/// Three notes, of which the second is A4.
const THROUGH_A4: Playing =
    WithMidi(&[(0.0, [0x90, 63, 100]), (1.0, [0x90, 69, 100]), (2.0, [0x90, 74, 100])]);
const TWO_NOTES: Playing =
    WithMidi(&[(0.2, [0x90, 60, 100]), (1.1, [0x80, 60, 0]), (1.3, [0x90, 60, 100])]);
const HARDER: Playing = WithMidi(&[(0.0, [0x90, 60, 20]), (1.0, [0x90, 60, 127])]);
const PRESSED: Playing = WithMidi(&[(0.0, [0x90, 60, 20]), (1.0, [0xD0, 127, 0])]);
const WHEEL_HALFWAY: Playing = WithMidi(&[(1.0, [0xB0, 1, 64])]);
const WHEEL_UP: Playing = WithMidi(&[(1.0, [0xB0, 1, 127])]);

/// The measure is lower at each of the `low_s` than at each of the `high_s`. The tempo is 120 BPM.
struct Claim {
    preset: &'static str,
    sound: Sound,
    playing: Playing,
    measure: Measure,
    low_s: &'static [f64],
    high_s: &'static [f64],
}

const fn claim(
    preset: &'static str,
    sound: Sound,
    playing: Playing,
    measure: Measure,
    low_s: &'static [f64],
    high_s: &'static [f64],
) -> Claim {
    Claim { preset, sound, playing, measure, low_s, high_s }
}

const CLAIMS: &[Claim] = &[
    // These follow the playing.
    claim("Acid Line", Saw, Eighths, SWEEP, &[0.175, 0.425, 0.675], &[0.025, 0.275, 0.525]),
    claim("Diode Acid", Saw, Eighths, SWEEP, &[0.175, 0.425, 0.675], &[0.025, 0.275, 0.525]),
    claim("Drum Zap", Saw, Eighths, SWEEP, &[0.175, 0.425, 0.675], &[0.025, 0.275, 0.525]),
    claim("Auto-Wah", Saw, SofterBy(18.0), COLOUR, &[0.9, 2.9], &[1.2]),
    claim("Ladder Funk", Saw, SofterBy(18.0), COLOUR, &[0.9, 2.9], &[1.2]),
    claim("Talk Box", Saw, SofterBy(18.0), COLOUR, &[0.9, 2.9], &[1.2]),
    claim("Transient Tamer", Saw, SofterBy(18.0), COLOUR, &[1.03], &[0.9, 2.9]),
    claim("Rubber Drums", Saw, SofterBy(18.0), SWIRL, &[0.9, 2.9], &[1.2]),
    claim("Touch Fuzz", Sine(375.0), SofterBy(18.0), DIRT, &[0.9, 2.9], &[1.2]),
    claim("Vocal De-Ess", Sine(7500.0), SofterBy(48.0), LEVEL, &[1.03], &[0.9, 2.9]),
    // These follow the sidechain.
    claim("Sidechain Duck", Sine(55.0), UnderKicks, BASS, &[0.54, 1.04], &[0.47, 0.97]),
    claim("Sidechain Open", Saw, UnderKicks, COLOUR, &[0.47, 0.97], &[0.54, 1.04]),
    claim("Kick Duck", Saw, UnderKicks, GATE, &[0.54, 1.04], &[0.47, 0.97]),
    claim("Duck to the Beat", Saw, UnderKicks, GATE, &[0.56, 1.06], &[0.47, 0.97]),
    claim("Low Duck", Sine(55.0), UnderKicks, GATE, &[0.55, 1.05], &[0.47, 0.97]),
    // These follow the song.
    claim("Wobble", Saw, Held, SWEEP, &[0.19, 0.44], &[0.06, 0.31]),
    claim("Ladder Growl", Saw, Held, SWEEP, &[0.125, 0.29], &[0.04, 0.21]),
    claim("Pump", Saw, Held, SWEEP, &[0.55, 1.05], &[0.45, 0.95]),
    claim("Talking Bass", Saw, Held, COLOUR, &[0.125, 0.625], &[0.25, 0.375, 0.75]),
    claim("Trance Gate", Saw, Held, GATE, &[0.095, 0.22], &[0.15, 0.275]),
    claim("Ping-Pong Gate", Saw, Held, GATE, &[0.095, 0.22], &[0.15, 0.275]),
    claim("Ping-Pong Gate", Saw, Held, PAN, &[0.15, 0.4], &[0.275, 0.525]),
    claim("Three Three Two", Saw, Held, SWEEP, &[0.34, 0.72, 0.97], &[0.4, 0.775, 1.025]),
    claim("Step Melody", Saw, Held, COLOUR, &[0.125, 0.625, 1.125], &[0.375, 0.875, 1.375]),
    claim("Random Steps", Saw, Held, COLOUR, &[0.06, 0.31, 0.94], &[0.19, 0.69, 1.06]),
    claim("Wander", Saw, Held, SWEEP, &[0.5], &[1.5]),
    claim("Shape Shifter", Saw, Held, SWEEP, &[0.03, 2.0], &[1.0, 3.0]),
    claim("Eight-Bar Riser", Saw, Held, BASS, &[8.0, 15.5], &[0.5, 16.03]),
    claim("DJ Riser", Saw, Held, BASS, &[12.0, 15.5], &[0.5, 16.03]),
    claim("Step Phaser", Saw, Held, SWIRL, &[0.5], &[0.375, 0.875, 1.375]),
    // These run freely, and come back after one cycle.
    claim("Stereo Swirl", Saw, Held, LEAN, &[1.0, 5.0], &[3.0]),
    claim("Notch Phaser", Saw, Held, SWIRL, &[0.5 + 1.0 / 0.3], &[2.2]),
    claim("Twin Notch", Saw, Held, SWIRL, &[0.5 + 1.0 / 0.4], &[1.75]),
    claim("Slow Phaser", Saw, Held, SWIRL, &[0.5 + 1.0 / 0.2], &[3.0]),
    claim("Jet Flanger", Saw, Held, SWIRL, &[0.5 + 1.0 / 0.12], &[4.7]),
    // These follow the keys, the wheel or a macro.
    claim("Gliding Whistle", Sine(1760.0), THROUGH_A4, LEVEL, &[0.9, 1.03, 2.9], &[1.9]),
    claim("Harmonic Hollow", Sine(880.0), THROUGH_A4, GATE, &[1.9], &[0.9, 2.9]),
    claim("Note Pluck", Saw, TWO_NOTES, SWEEP, &[0.65, 1.75], &[0.25, 1.35]),
    claim("Synth Envelope", Saw, TWO_NOTES, SWEEP, &[1.0, 2.1], &[0.25, 1.35]),
    claim("Expressive Keys", Saw, HARDER, SWEEP, &[0.9], &[1.1]),
    claim("Expressive Keys", Saw, PRESSED, SWEEP, &[0.9], &[1.1]),
    claim("Expressive Keys", Saw, WHEEL_UP, SWEEP, &[0.9], &[1.1]),
    claim("Wheel Wobble", Saw, WHEEL_UP, SPEED, &[0.0], &[1.1]),
    claim("Grid Wobble", Saw, WHEEL_UP, SPEED, &[0.0], &[1.1]),
    claim("Grid Wobble", Saw, WHEEL_UP, SWEEP, &[0.5, 1.5, 1.625], &[0.25, 0.75, 1.5625]),
    claim("Grid Wobble", Saw, WHEEL_HALFWAY, SWEEP, &[1.5, 1.75], &[1.625, 1.875]),
    claim("Build-Up", Saw, Turning("macro_1"), SWEEP, &[0.9], &[1.1]),
    claim("DJ Sweep", Saw, Turning("sweep"), BASS, &[1.1], &[0.9]),
];

/// These claim to ring at the pitch of each note.
const TUNED: [&str; 3] = ["Tuned Resonator", "Plucked String", "Singing Ladder"];

/// The amounts of the routes that take no lane.
const FIXED_ROUTES: [&str; 8] = [
    "lfo_depth",
    "lfo_amount",
    "env_depth",
    "env_amount",
    "key_track",
    "velocity",
    "pressure",
    "mod_wheel",
];

impl Claim {
    /// By how much its lowest high lies above its highest low.
    fn motion(&self, scene: &Scene, dbfs: f64) -> f64 {
        let last_s = self.low_s.iter().chain(self.high_s).copied().fold(0.0, f64::max);
        let take = Take::of(scene, self.sound, self.playing, dbfs, last_s + 1.0);
        let at = |&seconds: &f64| (self.measure.at)(&take, seconds);
        let [lows, highs] = [self.low_s, self.high_s].map(|it| Vec::from_iter(it.iter().map(at)));
        assert!(lows.iter().chain(&highs).all(|it| it.is_finite()), "{}", self.preset);
        highs.into_iter().fold(f64::MAX, f64::min) - lows.into_iter().fold(f64::MIN, f64::max)
    }
}

#[test]
fn each_motion_is_there_at_minus_24_and_at_minus_6_dbfs() {
    let mut missing = Vec::new();
    for claim in CLAIMS {
        for dbfs in [-24.0, -6.0] {
            let motion = claim.motion(scene::preset(claim.preset), dbfs);
            missing.extend((motion < claim.measure.least).then_some((claim.preset, dbfs, motion)));
        }
    }
    assert!(missing.is_empty(), "{missing:.2?}");
}

#[test]
fn a_hit_rings_at_the_pitch_of_the_note_at_minus_24_and_at_minus_6_dbfs() {
    for (name, key) in TUNED.into_iter().flat_map(|name| [57, 64, 72].map(|key| (name, key))) {
        for dbfs in [-24.0, -6.0] {
            let hit = [vec![0.0; SECOND / 4], noise(1, dbfs, 240), vec![0.0; SECOND / 2]].concat();
            let note = Event { frame: 0, action: Action::NoteOn(key) };
            let output = scene::preset(name).rig().play(&hit, &[note]);
            let ring = &output[SECOND / 4 + 240..][..SECOND / 4];
            let [below, on, above] = [key - 2, key, key + 2].map(|it| tone_db(ring, key_hz(it)));
            assert!(on > below.max(above) + 20.0, "{name}, {key}: {below}, {on} and {above} dBFS");
        }
    }
}

/// DJ Sweep has no route: it is turned by hand.
#[test]
fn without_its_routes_a_preset_fails_its_claim() {
    for claim in CLAIMS.iter().filter(|claim| claim.preset != "DJ Sweep") {
        let still =
            scene::preset(claim.preset).disconnected().with(&FIXED_ROUTES.map(|it| (it, "0")));
        assert!(claim.motion(&still, -24.0) < claim.measure.least, "{}", claim.preset);
    }
}

#[test]
fn every_preset_with_a_route_has_a_claim() {
    for scene in &*PRESETS {
        let has_route = FIXED_ROUTES.iter().chain(&["route_1"]).any(|it| scene.number(it) != 0.0);
        let has_claim = CLAIMS.iter().any(|claim| claim.preset == scene.name);
        assert!(has_claim || TUNED.contains(&&*scene.name) || !has_route, "{}", scene.name);
    }
}
