//! A running instance of the plugin, set up by typed values.

use butterknife_host::{Audio, Event, Format, Instance, Layout, Processor};

pub use crate::bundles::{FORMAT, LIBRARY, library};
use crate::signal::PLANNER;

pub const RATE: f64 = 48_000.0;
pub const SECOND: usize = 48_000;
pub const SLOPES: [&str; 4] = ["12", "24", "36", "48"];
pub const MODES: [&str; 3] = ["Low-pass", "Band-pass", "High-pass"];

pub const CIRCUITS: [&str; 3] = ["ladder", "diode", "sallen-key"];

/// Parameter IDs and the text to type into each.
pub type Values<'a> = &'a [(&'a str, &'a str)];

pub struct Rig {
    pub processor: Processor,
    pub instance: Instance,
    channels: usize,
}

impl Rig {
    pub fn new(values: Values) -> Self {
        Self::at(RATE, 2, values)
    }

    pub fn of(format: Format, values: Values) -> Self {
        Self::laid_out(format, RATE, &Layout::of_width(2), values)
    }

    pub fn at(rate: f64, channels: usize, values: Values) -> Self {
        Self::laid_out(*FORMAT, rate, &Layout::of_width(channels), values)
    }

    pub fn laid_out(format: Format, rate: f64, layout: &Layout, values: Values) -> Self {
        let mut instance = Instance::new(library(format)).unwrap();
        // CLAP takes a latency only as it is activated.
        if let Some((key, text)) = values.iter().find(|value| value.0 == "latency") {
            let value = instance.parse(key, text).unwrap();
            instance.set(key, value).unwrap();
        }
        let processor = instance.activate_as(rate, layout).unwrap();
        let mut rig = Self { processor, instance, channels: layout.widths()[1] };
        rig.set(values);
        rig
    }

    /// The same as [`Self::new`], from a project with this drawn wave.
    pub fn drawn(wave: &serde_json::Value, values: Values) -> Self {
        Self::patched(&serde_json::json!({ "wave": wave }), values)
    }

    /// With the waves and the routes of a `patch`, each under the name of its field in a state.
    pub fn patched(patch: &serde_json::Value, values: Values) -> Self {
        let mut rig = Self::new(values);
        rig.patch(patch);
        rig
    }

    /// Loads the present state again, with the fields of a `patch` in it.
    pub fn patch(&mut self, patch: &serde_json::Value) {
        let mut state = saved(self);
        for (field, json) in patch.as_object().unwrap() {
            state["fields"][field] = json.to_string().into();
        }
        self.instance.load(&framed(&state.to_string())).unwrap();
    }

    /// Sets values between two blocks.
    pub fn set(&mut self, values: Values) {
        let events = self.events(0, values);
        self.send(&events);
    }

    pub fn send(&mut self, events: &[Event]) {
        self.processor.process(&mut vec![Vec::new(); self.channels], 0..0, events).unwrap();
    }

    pub fn events(&mut self, frame: usize, values: Values) -> Vec<Event> {
        self.instance.typed(frame, values).unwrap()
    }

    /// A switch that is thrown, and later thrown to and fro before its fade can end.
    pub fn interrupted_switch(&mut self, key: &str, from: &str, to: &str) -> Vec<Event> {
        let changes = [(10_000, to), (15_000, from), (15_300, to), (15_700, from)];
        changes.map(|(frame, text)| self.events(frame, &[(key, text)])).concat()
    }

    pub fn render(
        &mut self,
        mut audio: Audio,
        events: &[Event],
        block: impl FnMut() -> usize,
    ) -> Audio {
        self.processor.render(&mut audio, events, block).unwrap();
        audio
    }

    /// Feeds `input` to every channel.
    pub fn play_all(&mut self, input: &[f32], events: &[Event]) -> Audio {
        self.render(vec![input.to_vec(); self.channels], events, || 512)
    }

    /// The same, returning the first channel.
    pub fn play(&mut self, input: &[f32], events: &[Event]) -> Vec<f32> {
        self.play_all(input, events).swap_remove(0)
    }

    pub fn filter(&mut self, input: &[f32]) -> Vec<f32> {
        self.play(input, &[])
    }

    /// Frequencies, and the gain in decibels at each, from the response to a quiet impulse.
    pub fn response(&mut self, rate: f64) -> Vec<(f64, f64)> {
        const FRAMES: usize = 1 << 14;
        let mut impulse = vec![0.0; FRAMES];
        impulse[0] = 1e-4;
        let mut output: Vec<f64> =
            self.filter(&impulse).iter().map(|&x| 1e4 * f64::from(x)).collect();
        let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(FRAMES));
        let mut bins = fft.make_output_vec();
        fft.process(&mut output, &mut bins).unwrap();
        let point = |i: usize| (i as f64 * rate / FRAMES as f64, 20.0 * bins[i].norm().log10());
        (1..FRAMES / 2).step_by(3).map(point).collect()
    }
}

pub fn framed(json: &str) -> Vec<u8> {
    FORMAT.framed(json)
}

pub fn saved(rig: &mut Rig) -> serde_json::Value {
    serde_json::from_slice(&rig.instance.save().unwrap()[framed("").len()..]).unwrap()
}

/// Every mode at every slope.
pub fn forms() -> impl Iterator<Item = [(&'static str, &'static str); 2]> {
    MODES.into_iter().flat_map(|mode| SLOPES.map(|slope| [("mode", mode), ("slope", slope)]))
}
