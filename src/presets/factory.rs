//! The factory presets, compiled in from `assets/presets`.

use std::sync::LazyLock;

use super::file;
use super::preset::Preset;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(include_str!(concat!("../../assets/presets/", $name, ".json"))),*]
    };
}

/// In the menu's order.
const GROUPS: [(&str, &[&str]); 6] = [
    (
        "Mixing",
        files![
            "init",
            "rumble-cut",
            "hiss-cut",
            "kick-weight",
            "hum-notch",
            "mono-bass",
            "soft-top",
            "both-ends",
            "mid-scoop",
            "gentle-top",
            "vocal-clean-up",
            "vocal-de-ess",
            "backing-vocal"
        ],
    ),
    (
        "Colour",
        files![
            "telephone",
            "next-door",
            "dj-sweep",
            "warm-tape",
            "megaphone",
            "screamer",
            "wide-vowel",
            "vowel-ah",
            "fat-ladder",
            "diode-grit",
            "sallen-key-scream",
            "thin-and-nasty",
            "bass-bite",
            "fm-growl"
        ],
    ),
    (
        "Dynamics",
        files![
            "acid-line",
            "auto-wah",
            "transient-tamer",
            "touch-fuzz",
            "sidechain-duck",
            "sidechain-open",
            "diode-acid",
            "ladder-funk",
            "drum-zap",
            "kick-duck",
            "duck-to-the-beat",
            "low-duck"
        ],
    ),
    (
        "Motion",
        files![
            "wobble",
            "pump",
            "trance-gate",
            "random-steps",
            "eight-bar-riser",
            "stereo-swirl",
            "notch-phaser",
            "shape-shifter",
            "ladder-growl",
            "talking-bass",
            "twin-notch",
            "three-three-two",
            "step-melody",
            "wander"
        ],
    ),
    (
        "Effects",
        files![
            "build-up",
            "dj-riser",
            "slow-phaser",
            "step-phaser",
            "jet-flanger",
            "kick-smear",
            "rubber-drums",
            "talk-box",
            "ping-pong-gate"
        ],
    ),
    (
        "Keys",
        files![
            "tuned-resonator",
            "gliding-whistle",
            "note-pluck",
            "harmonic-hollow",
            "singing-ladder",
            "synth-envelope",
            "expressive-keys",
            "plucked-string",
            "wheel-wobble",
            "grid-wobble"
        ],
    ),
];

pub struct Group {
    pub name: &'static str,
    pub presets: Vec<Preset>,
}

pub fn groups() -> &'static [Group] {
    static READ: LazyLock<[Group; GROUPS.len()]> = LazyLock::new(|| {
        let read = |json: &&str| file::read(json.as_bytes(), "").ok();
        GROUPS.map(|(name, files)| Group { name, presets: files.iter().filter_map(read).collect() })
    });
    &*READ
}

/// The first one holds the defaults.
pub fn all() -> impl Iterator<Item = &'static Preset> {
    groups().iter().flat_map(|group| &group.presets)
}
