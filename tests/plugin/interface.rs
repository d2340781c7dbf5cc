//! What hosts, projects and automation lanes rely on. None of it may ever change.

use butterknife_host::{Format, Instance, param_id};

use crate::rig::{LIBRARY, library};

/// ID, name, default, and the texts at the start, a quarter, the middle and the end of the travel.
const NUMBERS: &[(&str, &str, &str, [&str; 4])] = &[
    ("crossover", "Crossover", "150 Hz", ["20.0 Hz", "112 Hz", "632 Hz", "20.0 kHz"]),
    ("fm", "FM", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("route_1", "Route 1", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_2", "Route 2", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_3", "Route 3", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_4", "Route 4", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_5", "Route 5", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_6", "Route 6", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_7", "Route 7", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("route_8", "Route 8", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("macro_1", "Macro 1", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("macro_2", "Macro 2", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("volume", "Volume", "100 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("pan", "Pan", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("lfo_2_rate", "LFO 2 Rate", "1.00 Hz", ["0.020 Hz", "0.134 Hz", "0.894 Hz", "40.0 Hz"]),
    ("lfo_2_stereo", "LFO 2 Stereo", "0°", ["0°", "45°", "90°", "180°"]),
    ("lfo_2_phase", "LFO 2 Phase", "0°", ["0°", "90°", "180°", "360°"]),
    ("lfo_2_hits", "LFO 2 Hits", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("lfo_2_smooth", "LFO 2 Smooth", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("sweep", "Sweep", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("damping", "Damping", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("vowel", "Vowel", "A", ["A", "E", "I", "U"]),
    ("velocity", "Velocity", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("pressure", "Pressure", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("mod_wheel", "Mod Wheel", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("lfo_smooth", "LFO Smooth", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("env_low", "Env Low", "20.0 Hz", ["20.0 Hz", "112 Hz", "632 Hz", "20.0 kHz"]),
    ("env_high", "Env High", "20.0 kHz", ["20.0 Hz", "112 Hz", "632 Hz", "20.0 kHz"]),
    ("mpe_range", "MPE Range", "48.0 st", ["1.0 st", "24.8 st", "48.5 st", "96.0 st"]),
    ("cutoff_2", "Cutoff 2", "100 Hz", ["20.0 Hz", "112 Hz", "632 Hz", "20.0 kHz"]),
    ("resonance_2", "Resonance 2", "Q 1.00", ["Q 1.00", "Q 1.54", "Q 5.62", "Q 1000"]),
    ("follow_2", "Follow 2", "100 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("level_2", "Level 2", "0.0 dB", ["-24.0 dB", "-12.0 dB", "0.0 dB", "+24.0 dB"]),
    ("lfo_hits", "LFO Hits", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("env_hold", "Env Hold", "0 ms", ["0 ms", "25.0 ms", "50.0 ms", "100 ms"]),
    ("heat", "Heat", "0.0 dB", ["0.0 dB", "+4.5 dB", "+9.0 dB", "+18.0 dB"]),
    ("cutoff", "Cutoff", "1.00 kHz", ["20.0 Hz", "112 Hz", "632 Hz", "20.0 kHz"]),
    ("resonance", "Resonance", "Q 1.00", ["Q 1.00", "Q 1.54", "Q 5.62", "Q 1000"]),
    ("gain", "Gain", "0.0 dB", ["-36.0 dB", "-21.0 dB", "-6.0 dB", "+24.0 dB"]),
    ("mix", "Mix", "100 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("lfo_depth", "LFO Depth", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("lfo_rate", "LFO Rate", "1.00 Hz", ["0.020 Hz", "0.134 Hz", "0.894 Hz", "40.0 Hz"]),
    ("lfo_stereo", "LFO Stereo", "0°", ["0°", "45°", "90°", "180°"]),
    ("env_depth", "Env Depth", "0.00 oct", ["-5.00 oct", "-2.50 oct", "0.00 oct", "+5.00 oct"]),
    ("env_attack", "Env Attack", "5.00 ms", ["0.100 ms", "0.669 ms", "4.47 ms", "200 ms"]),
    ("env_release", "Env Release", "150 ms", ["5.00 ms", "22.4 ms", "100 ms", "2.00 s"]),
    ("key_track", "Key Track", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("drive", "Drive", "0.0 dB", ["0.0 dB", "+9.0 dB", "+18.0 dB", "+36.0 dB"]),
    ("morph", "Morph", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("compensation", "Compensation", "0 %", ["0 %", "25 %", "50 %", "100 %"]),
    ("spread", "Spread", "0.00 oct", ["-2.00 oct", "-1.00 oct", "0.00 oct", "+2.00 oct"]),
    ("env_gain", "Env Gain", "0.0 dB", ["-24.0 dB", "-12.0 dB", "0.0 dB", "+24.0 dB"]),
    ("env_amount", "Env Amount", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("lfo_amount", "LFO Amount", "0 %", ["-100 %", "-50 %", "0 %", "100 %"]),
    ("lfo_phase", "LFO Phase", "0°", ["0°", "90°", "180°", "360°"]),
    ("key_glide", "Key Glide", "0 ms", ["0 ms", "125 ms", "500 ms", "2.00 s"]),
    ("bend_range", "Bend Range", "2.0 st", ["0.0 st", "6.0 st", "12.0 st", "24.0 st"]),
];

const SHAPES: &str = "Sine, Triangle, Saw Up, Saw Down, Square, Sample & Hold";
const DIVISIONS: &str = "8 bars, 4 bars, 2 bars, 1 bar, 1/2 D, 1/2, 1/4 D, 1/2 T, 1/4, 1/8 D, 1/4 T, 1/8, 1/16 D, \
         1/8 T, 1/16, 1/32 D, 1/16 T, 1/32, 1/64 D, 1/32 T, 1/64";
const SEEDS: &str = "0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, \
    24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, \
    46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, \
    68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89, \
    90, 91, 92, 93, 94, 95, 96, 97, 98, 99";

/// ID, name, default, and every choice in order.
const CHOICES: &[(&str, &str, &str, &str)] = &[
    ("band", "Band", "All", "All, Lows, Highs"),
    ("lfo_2_sync", "LFO 2 Sync", "Off", "Off, On"),
    ("lfo_2_retrigger", "LFO 2 Retrigger", "Off", "Off, On"),
    ("lfo_2_drawn", "LFO 2 Drawn", "Off", "Off, On"),
    ("lfo_2_once", "LFO 2 Once", "Off", "Off, On"),
    ("lfo_2_shape", "LFO 2 Shape", "Sine", SHAPES),
    ("lfo_2_division", "LFO 2 Division", "1/4", DIVISIONS),
    ("lfo_seed", "LFO Seed", "0", SEEDS),
    ("lfo_2_seed", "LFO 2 Seed", "0", SEEDS),
    ("balance", "Balance", "Off", "Off, On"),
    ("type", "Type", "Classic", "Classic, DJ, Phaser, All-pass, Comb, Vowel"),
    (
        "stages",
        "Stages",
        "6",
        "2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, \
         48, 50, 52, 54, 56, 58, 60, 62, 64",
    ),
    ("invert", "Invert", "Off", "Off, On"),
    ("circuit_2", "Circuit 2", "As Filter 1", "As Filter 1, Clean, Ladder, Diode, Sallen-Key"),
    ("odd_slope", "Odd Slope", "Off", "Off, On"),
    ("odd_slope_2", "Odd Slope 2", "Off", "Off, On"),
    ("invert_2", "Invert 2", "Off", "Off, On"),
    ("filter_2", "Filter 2", "Off", "Off, Series, Parallel"),
    ("slope_2", "Slope 2", "24 dB/oct", "12 dB/oct, 24 dB/oct, 36 dB/oct, 48 dB/oct"),
    ("mode_2", "Mode 2", "High-pass", "Low-pass, Band-pass, High-pass, Notch"),
    ("lfo_drawn", "LFO Drawn", "Off", "Off, On"),
    ("lfo_once", "LFO Once", "Off", "Off, On"),
    ("key_mode", "Key Mode", "Last", "Last, Held, MPE"),
    ("circuit", "Circuit", "Clean", "Clean, Ladder, Diode, Sallen-Key"),
    ("latency", "Latency", "None", "None, Aligned"),
    ("slope", "Slope", "24 dB/oct", "12 dB/oct, 24 dB/oct, 36 dB/oct, 48 dB/oct"),
    ("guard", "Guard", "On", "Off, On"),
    ("bypass", "Bypass", "Off", "Off, On"),
    ("mode", "Mode", "Low-pass", "Low-pass, Band-pass, High-pass"),
    ("lfo_sync", "LFO Sync", "Off", "Off, On"),
    ("lfo_shape", "LFO Shape", "Sine", SHAPES),
    ("lfo_division", "LFO Division", "1/4", DIVISIONS),
    ("drive_position", "Drive Position", "Before", "Before, After"),
    ("response", "Response", "Digital", "Digital, Analog"),
    ("mix_law", "Mix Law", "Blend", "Blend, Shelf"),
    ("channels", "Channels", "All", "All, Mid, Side, Left, Right"),
    ("env_source", "Env Source", "Input", "Input, Sidechain"),
    ("env_target", "Env Target", "Resonance", "Resonance, Morph, Drive, Mix"),
    ("lfo_target", "LFO Target", "Resonance", "Resonance, Morph, Drive, Mix"),
    ("lfo_retrigger", "LFO Retrigger", "Off", "Off, On"),
];

/// VST3's indices, release by release. Each list ends with the hidden parameters that came with it.
fn released_order() -> Vec<String> {
    let names = |list: &str| list.split(", ").map(str::to_owned).collect::<Vec<_>>();
    let numbered = |name: &str, first: u8| (first..=16).map(|n| format!("{name} {n}")).collect();
    [
        names(FORMAT_2_ORDER),
        names("Pitch Bend"),
        names(
            "Circuit, Heat, Latency, Filter 2, Cutoff 2, Resonance 2, Slope 2, Mode 2, Follow 2, \
             Level 2, LFO Drawn, LFO Once, LFO Hits, Env Hold, Key Mode",
        ),
        numbered("Pitch Bend", 2),
        names("Sustain, All Sound Off, Reset All Controllers, All Notes Off"),
        names(
            "MPE Range, Odd Slope, Odd Slope 2, Invert 2, Velocity, Pressure, Mod Wheel, LFO Smooth, \
             Env Low, Env High",
        ),
        names("Mod Wheel Position"),
        numbered("Aftertouch", 1),
    ]
    .concat()
}

const FORMAT_2_ORDER: &str = "Cutoff, Resonance, Gain, Slope, Guard, Bypass, Mode, Mix, LFO Depth, \
    LFO Rate, LFO Sync, LFO Division, LFO Shape, LFO Stereo, Env Depth, Env Attack, Env Release, \
    Key Track, Drive, Drive Position, Response, Morph, Compensation, Mix Law, Channels, Spread, \
    Env Source, Env Gain, Env Target, Env Amount, LFO Target, LFO Amount, LFO Phase, LFO Retrigger, \
    Key Glide, Bend Range";

pub fn keys() -> impl Iterator<Item = &'static str> {
    NUMBERS.iter().map(|row| row.0).chain(CHOICES.iter().map(|row| row.0))
}

#[test]
fn parameters_keep_their_ids_defaults_and_travel() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    let params = plugin.params().unwrap();
    assert_eq!(params.len(), keys().count());
    let info = |key| params.iter().find(|param| param.id == param_id(key)).unwrap();
    for &(key, name, default, texts) in NUMBERS {
        assert_eq!((info(key).name.as_str(), info(key).stepped), (name, false));
        assert_eq!(plugin.shown(key).unwrap(), default);
        assert_eq!([0.0, 0.25, 0.5, 1.0].map(|travel| plugin.text(key, travel).unwrap()), texts);
    }
    for &(key, name, default, choices) in CHOICES {
        assert_eq!((info(key).name.as_str(), info(key).bypass), (name, key == "bypass"));
        assert_eq!(plugin.shown(key).unwrap(), default);
        let texts: Vec<_> =
            (0..=info(key).max as u8).map(|i| plugin.text(key, i.into()).unwrap()).collect();
        assert_eq!(texts.join(", "), choices);
    }
}

#[test]
fn parameters_keep_their_order_and_come_in_groups_with_their_flags() {
    let details = Instance::new(&LIBRARY).unwrap().param_details().unwrap();
    let names: Vec<_> = details.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names[..36].join(", "), FORMAT_2_ORDER);
    for param in &details {
        let choices = CHOICES.iter().find(|row| row.1 == param.name);
        assert_eq!(param.is_list, choices.is_some_and(|row| row.3 != "Off, On"), "{param:?}");
        assert_eq!(param.is_read_only, param.is_hidden);
        assert_eq!(param.is_automatable, !param.is_hidden && param.name != "Latency");
        assert!(!param.is_program);
    }
    let group = |name: &str| details.iter().find(|it| it.name == name).unwrap().group.as_str();
    let found = ["Slope", "Drive", "LFO Rate", "Env Gain", "Key Glide", "Mix", "Bypass", "Level 2"]
        .map(group);
    assert_eq!(found, ["Filter", "Tone", "LFO", "Envelope", "Keys", "Output", "", "Filter 2"]);
}

#[test]
fn every_released_vst3_index_names_the_same_parameter() {
    let details = Instance::new(library(Format::Vst3)).unwrap().param_details().unwrap();
    let names: Vec<_> = details.into_iter().take(98).map(|it| it.name).collect();
    assert_eq!(names, released_order());
}

#[test]
fn the_host_gets_the_forgiving_parser() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    for (key, typed, shown) in
        [("cutoff", "C♯4", "277 Hz"), ("gain", "−99", "-36.0 dB"), ("slope", "48DB", "48 dB/oct")]
    {
        let value = plugin.parse(key, typed).unwrap();
        assert_eq!(plugin.text(key, value).unwrap(), shown);
    }
    assert!(keys().all(|key| plugin.parse(key, "nan").is_err()));
}

#[test]
fn it_has_no_latency_and_every_parameter_is_on_a_remote_page() {
    assert_eq!(Instance::new(&LIBRARY).unwrap().latency().unwrap(), 0);
    let pages = Instance::new(library(Format::Clap)).unwrap().remote_pages().unwrap();
    assert_eq!(pages[0][..2], ["cutoff", "resonance"].map(param_id));
    assert!(keys().all(|key| pages.concat().contains(&param_id(key))));
}
