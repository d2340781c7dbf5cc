//! The ways of using Butterknife that are timed. Each goes through a built library and our host.

use std::ptr::null_mut;

use butterknife_host::{Block, Format, Instance, Library, Message, Transport, param_id};

use crate::timing::{BLOCK, Contender, RATE_HZ, SWEEP_FRAMES, Signal, sweep};

/// Parameter IDs and the text to type into each.
pub type Values = &'static [(&'static str, &'static str)];

/// A parameter, the frames from one event to the next, and its value at a frame.
type Lane = (&'static str, usize, fn(usize) -> f64);

#[derive(Clone, Copy)]
pub struct Case {
    pub name: &'static str,
    /// Beside Q 2, which keeps the guard on watch.
    values: Values,
    lane: Option<Lane>,
    pub signal: Signal,
    block: usize,
    pub channels: usize,
}

pub const REST: Case = Case {
    name: "At rest",
    values: &[],
    lane: None,
    signal: Signal::Noise,
    block: BLOCK,
    channels: 2,
};
pub const SWEEP: Case =
    Case { name: "Cutoff moving", lane: Some(("cutoff", BLOCK, sweep)), ..REST };

/// The ordinary use, in which the guard is at work.
pub const RESONANT_SWEEP: Case = Case {
    name: "A loud loop swept at Q 30",
    values: &[("resonance", "30")],
    signal: Signal::Drums,
    ..SWEEP
};

pub const EVERYTHING: Values = &[
    ("resonance", "1000"),
    ("slope", "48"),
    ("drive", "24"),
    ("response", "analog"),
    ("morph", "20"),
    ("compensation", "30"),
    ("mix", "80"),
    ("mix_law", "shelf"),
    ("spread", "0.5"),
    ("lfo_depth", "2"),
    ("lfo_stereo", "90"),
    ("lfo_target", "morph"),
    ("lfo_amount", "20"),
    ("env_depth", "1"),
    ("env_target", "drive"),
    ("env_amount", "20"),
    ("key_track", "50"),
];

/// The source and the target of each route that [`EIGHT_AMOUNTS`] turns up.
const EIGHT_ROUTES: [[&str; 2]; 8] = [
    ["lfo", "cutoff"],
    ["lfo_2", "resonance"],
    ["lfo_2", "lfo_rate"],
    ["envelope", "morph"],
    ["lfo", "volume"],
    ["lfo_2", "pan"],
    ["envelope", "spread"],
    ["lfo", "mix"],
];
const EIGHT_AMOUNTS: Values = &[
    ("route_1", "10"),
    ("route_2", "10"),
    ("route_3", "10"),
    ("route_4", "10"),
    ("route_5", "10"),
    ("route_6", "10"),
    ("route_7", "10"),
    ("route_8", "10"),
    ("lfo_stereo", "90"),
];

/// What a case's cost is told in.
#[derive(Clone, Copy)]
pub enum Measure {
    Rests,
    Sweeps,
    Core,
    /// The case with this name.
    Of(&'static str),
}

/// Each with the most that it should cost. [`REST`] and [`SWEEP`] come first.
pub const CASES: [(Case, Measure, Option<f64>); 46] = {
    use Measure::*;

    const DRIVE: &str = "Drive at +24 dB";
    const LADDER: Values = &[("circuit", "ladder"), ("heat", "12")];
    const SERIES: Values = &[("filter_2", "series"), ("resonance_2", "2")];
    const DIODE: Values = &[("circuit", "diode"), ("heat", "12")];
    const SALLEN_KEY: Values = &[("circuit", "sk"), ("heat", "12")];
    const fn routed(name: &'static str, values: Values) -> Case {
        Case { name, values, ..REST }
    }
    const fn swept(name: &'static str, values: Values) -> (Case, Measure, Option<f64>) {
        (Case { name, values, ..SWEEP }, Of(DRIVE), Some(1.0))
    }
    const ODD: Values = &[("odd_slope", "on")];
    const ROUTE: (&str, &str) = ("lfo_amount", "20");
    const fn flip(frame: usize) -> f64 {
        (frame / (4 * BLOCK) % 2 * 2) as f64
    }
    [
        (REST, Rests, None),
        (SWEEP, Rests, None),
        (Case { name: "Silence", signal: Signal::Silence, ..REST }, Rests, Some(0.5)),
        (Case { name: "Blocks of 32", block: 32, ..REST }, Rests, Some(1.8)),
        (
            Case { name: "Gain automated", lane: Some(("gain", BLOCK, sweep)), ..REST },
            Rests,
            Some(2.5),
        ),
        (Case { name: "Mix automated", lane: Some(("mix", BLOCK, sweep)), ..REST }, Rests, None),
        (
            Case { name: "Slope switching", lane: Some(("slope", 4 * BLOCK, flip)), ..REST },
            Rests,
            Some(10.0),
        ),
        (
            Case { name: "Mode switching", lane: Some(("mode", 4 * BLOCK, flip)), ..REST },
            Rests,
            Some(10.0),
        ),
        (
            Case {
                name: "Guard acting at Q 1000",
                values: &[("resonance", "1000")],
                signal: Signal::Tone,
                ..REST
            },
            Of(DRIVE),
            Some(1.5),
        ),
        (RESONANT_SWEEP, Of(DRIVE), Some(1.5)),
        (Case { name: "18 dB/oct", values: ODD, ..REST }, Rests, Some(1.03)),
        (Case { name: "18 dB/oct, cutoff moving", values: ODD, ..SWEEP }, Sweeps, Some(1.03)),
        (
            Case {
                name: "A smoothed square",
                values: &[("lfo_depth", "2"), ("lfo_shape", "square"), ("lfo_smooth", "50")],
                ..REST
            },
            Of("LFO on"),
            Some(1.2),
        ),
        (
            Case {
                name: "Envelope on a band",
                values: &[("env_depth", "2"), ("env_low", "40"), ("env_high", "120")],
                ..REST
            },
            Of("Envelope on"),
            None,
        ),
        (Case { name: "Mid only", values: &[("channels", "mid")], ..REST }, Rests, None),
        (Case { name: DRIVE, values: &[("drive", "24")], ..REST }, Rests, Some(15.0)),
        (Case { name: "Analog", values: &[("response", "analog")], ..REST }, Rests, Some(8.0)),
        (Case { name: "Ladder", values: LADDER, ..REST }, Of(DRIVE), Some(5.0)),
        (Case { name: "Diode", values: DIODE, ..REST }, Of(DRIVE), Some(5.0)),
        (Case { name: "Sallen-Key", values: SALLEN_KEY, ..REST }, Of(DRIVE), Some(5.0)),
        (Case { name: "Ladder, cutoff moving", values: LADDER, ..SWEEP }, Of("Ladder"), Some(1.3)),
        (Case { name: "Diode, cutoff moving", values: DIODE, ..SWEEP }, Of("Diode"), Some(1.3)),
        (
            Case { name: "Sallen-Key, cutoff moving", values: SALLEN_KEY, ..SWEEP },
            Of("Sallen-Key"),
            Some(1.3),
        ),
        (
            routed("Ladder, Resonance routed", &[("circuit", "ladder"), ("heat", "12"), ROUTE]),
            Of("Ladder"),
            Some(1.4),
        ),
        (
            routed("Diode, Resonance routed", &[("circuit", "diode"), ("heat", "12"), ROUTE]),
            Of("Diode"),
            Some(1.4),
        ),
        (
            routed("Sallen-Key, Resonance routed", &[("circuit", "sk"), ("heat", "12"), ROUTE]),
            Of("Sallen-Key"),
            Some(1.4),
        ),
        (
            Case { name: "Balance, cutoff moving", values: &[("balance", "on")], ..SWEEP },
            Sweeps,
            Some(1.5),
        ),
        (
            Case {
                name: "A loud loop swept at Q 5, Balance",
                values: &[("resonance", "5"), ("balance", "on")],
                ..RESONANT_SWEEP
            },
            Sweeps,
            None,
        ),
        (
            Case {
                name: "DJ, Sweep moving",
                values: &[("type", "dj")],
                lane: Some(("sweep", BLOCK, sweep)),
                ..REST
            },
            Of(DRIVE),
            Some(1.0),
        ),
        swept("Phaser of 12 stages, cutoff moving", &[("type", "phaser"), ("stages", "12")]),
        swept("All-pass of 12 stages, cutoff moving", &[("type", "all-pass"), ("stages", "12")]),
        swept("Comb, cutoff moving", &[("type", "comb")]),
        swept("Vowel, cutoff moving", &[("type", "vowel")]),
        (Case { name: "FM", values: &[("fm", "2")], ..REST }, Of(DRIVE), Some(1.0)),
        (Case { name: "Band", values: &[("band", "highs")], ..REST }, Of(DRIVE), None),
        (Case { name: "Eight routes", values: EIGHT_AMOUNTS, ..REST }, Core, Some(2.0)),
        (Case { name: "Aligned", values: &[("latency", "aligned")], ..REST }, Rests, None),
        (Case { name: "LFO on", values: &[("lfo_depth", "2")], ..REST }, Sweeps, Some(1.4)),
        (
            Case {
                name: "A drawn wave",
                values: &[("lfo_depth", "2"), ("lfo_drawn", "on")],
                ..REST
            },
            Of("LFO on"),
            Some(1.2),
        ),
        (Case { name: "Filter 2 in series", values: SERIES, ..REST }, Rests, Some(2.2)),
        (
            Case {
                name: "Filter 2 in parallel",
                values: &[("filter_2", "parallel"), ("resonance_2", "2")],
                ..REST
            },
            Rests,
            Some(2.2),
        ),
        (
            Case {
                name: "Filter 2, LFO on",
                values: &[SERIES[0], SERIES[1], ("lfo_depth", "2")],
                ..REST
            },
            Of("LFO on"),
            Some(2.2),
        ),
        (Case { name: "Envelope on", values: &[("env_depth", "2")], ..REST }, Sweeps, None),
        (
            Case {
                name: "A cutoff event every 32 samples",
                lane: Some(("cutoff", 32, sweep)),
                ..REST
            },
            Sweeps,
            Some(1.8),
        ),
        (
            Case { name: "A cutoff event every sample", lane: Some(("cutoff", 1, sweep)), ..REST },
            Sweeps,
            Some(25.0),
        ),
        (
            Case {
                name: "Everything on, at Q 1000 on drums",
                values: EVERYTHING,
                signal: Signal::Drums,
                ..REST
            },
            Core,
            Some(1.5),
        ),
    ]
};

impl Case {
    pub fn with_channels(self, channels: usize) -> Self {
        Self { channels, ..self }
    }

    /// Whether a build has every parameter that it needs.
    pub fn suits(&self, library: &Library) -> bool {
        Instance::new(library).unwrap().typed(0, self.values).is_ok()
    }

    /// Each block's messages, for one sweep. Both formats are given the same steps: in VST3 a point
    /// on a block's first frame is one, and any other is the end of a line.
    fn script(&self, format: Format) -> Vec<Vec<(i32, Message)>> {
        let block = |start: usize| {
            let Some((key, step, value)) = self.lane else { return Vec::new() };
            // A line gives a step every 32 frames by itself.
            if format == Format::Vst3 && step == 32 {
                return vec![(
                    self.block as i32 - 1,
                    Message::Point(param_id(key), value(start + self.block)),
                )];
            }
            let frames = (start..start + self.block).filter(|frame| frame % step == 0);
            frames
                .map(|frame| ((frame - start) as i32, Message::Point(param_id(key), value(frame))))
                .collect()
        };
        let blocks = if self.lane.is_some() { SWEEP_FRAMES / self.block } else { 1 };
        (0..blocks).map(|index| block(index * self.block)).collect()
    }

    pub fn contender(&self, library: &Library) -> Contender {
        let mut instance = Instance::new(library).unwrap();
        if self.values.contains(&("lfo_drawn", "on")) {
            let wave: Vec<_> =
                (0..64u8).map(|i| [f32::from(i) / 64.0, f32::from(i % 3) - 1.0, 0.3]).collect();
            let state = serde_json::json!({"params": {"gain": {"f32": 0.0}}, "fields": {"format": "3", "wave": format!("{wave:?}")}});
            instance.load(&library.format().framed(&state.to_string())).unwrap();
        }
        if self.values == EIGHT_AMOUNTS {
            let routes = EIGHT_ROUTES
                .map(|[source, target]| serde_json::json!({"source": source, "target": target}));
            let state = serde_json::json!({"params": {"gain": {"f32": 0.0}}, "fields": {"format": "5", "routes": serde_json::json!(routes).to_string()}});
            instance.load(&library.format().framed(&state.to_string())).unwrap();
        }
        let events = instance.typed(0, &[&[("resonance", "2")], self.values].concat()).unwrap();
        // CLAP takes a latency only as it is activated.
        if self.values.contains(&("latency", "aligned")) {
            instance.set("latency", 1.0).unwrap();
        }
        let mut processor = instance.activate(RATE_HZ.into(), self.channels).unwrap();
        processor.process(&mut vec![vec![0.0; 1]; self.channels], 0..1, &events).unwrap();
        processor.transport = Some(Transport::playing(120.0, 0.0));
        // The processor has to be dropped first.
        let mut running = (processor, instance);
        let (script, mut turn) = (self.script(library.format()), 0);
        let filter = move |audio: &mut [&mut [f32]]| {
            let (processor, _instance) = &mut running;
            let mut pointers = [null_mut(); 16];
            pointers
                .iter_mut()
                .zip(&mut *audio)
                .for_each(|(pointer, channel)| *pointer = channel.as_mut_ptr());
            let buses = [(pointers.as_mut_ptr(), audio.len())];
            let block = Block {
                frames: audio[0].len(),
                inputs: &buses,
                outputs: &buses,
                messages: &script[turn],
            };
            turn = if turn + 1 == script.len() { 0 } else { turn + 1 };
            // SAFETY: every channel has the block's length.
            unsafe { processor.process_raw(&block) }.unwrap();
        };
        Contender {
            filter: Box::new(filter),
            signal: self.signal,
            block: self.block,
            channels: self.channels,
        }
    }
}
