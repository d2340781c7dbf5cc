//! Promises that hold for random values of every parameter, changing at random moments.

use butterknife_host::{Action, Audio, Event, Message, Transport, param_id};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::rig::{RATE, Rig};
use crate::search;
use crate::signal::*;

const FRAMES: usize = 16_000;

struct Scene {
    rate: f64,
    input: Audio,
    events: Vec<Event>,
    routes: serde_json::Value,
}

impl Scene {
    /// Parameters named in `fixed` keep their defaults.
    fn new(seed: u64, rate: f64, fixed: &[&str]) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut params = Rig::new(&[]).instance.params().unwrap();
        params.retain(|param| fixed.iter().all(|key| param_id(key) != param.id));
        let mut set = |index: Option<usize>| {
            let param = &params[index.unwrap_or_else(|| random.usize(..params.len()))];
            // The ends and the middle are where limits and zero depths lie.
            let travel =
                [0.0, 0.5, 1.0, random.f64(), random.f64(), random.f64()][random.usize(..6)];
            let travel = if param.bypass { travel * 0.6 } else { travel };
            // Half of all filters stay clean.
            let travel =
                if param.name == "Circuit" && seed.is_multiple_of(2) { 0.0 } else { travel };
            Action::Set(param.id, if param.stepped { (travel * param.max).round() } else { travel })
        };
        let mut actions: Vec<Action> = (0..params.len()).map(|index| set(Some(index))).collect();
        actions.extend((0..seed % 40).map(|_| set(None)));
        // The cutoff is the first parameter, and its events take a way of their own.
        actions.extend((0..[0, 5, 3000][seed as usize % 3]).map(|_| set(Some(0))));
        for key in [(); 3].map(|()| random.u8(..128)) {
            actions.extend([Action::NoteOn(key), Action::NoteOff(key)]);
        }
        let at = |(index, action)| Event {
            frame: if index < params.len() { 0 } else { random.usize(..FRAMES) },
            action,
        };
        let mut events: Vec<Event> = actions.into_iter().enumerate().map(at).collect();
        events.sort_by_key(|event| event.frame);

        let (channels, dbfs) =
            ([1, 2, 2, 6, 8][random.usize(..5)], [-40.0, -12.0, 0.0][random.usize(..3)]);
        // The last two are the sidechain.
        let mut input: Audio =
            (0..channels + 2).map(|_| noise(random.u64(..), dbfs, FRAMES)).collect();
        input.iter_mut().for_each(|channel| channel[9000..12_000].fill(0.0));
        Self { rate, input, events, routes: search::routes(&mut random) }
    }

    fn render(&self, block: impl FnMut() -> usize) -> Vec<f32> {
        let latency = if self.events.len().is_multiple_of(4) { "aligned" } else { "none" };
        let mut rig = Rig::at(self.rate, self.input.len() - 2, &[("latency", latency)]);
        rig.patch(&serde_json::json!({ "routes": self.routes }));
        rig.processor.transport = Some(Transport::playing(133.0, 7.5));
        rig.processor.schedule(2222, Message::Bend(15_000));
        rig.render(self.input.clone(), &self.events, block)[..self.input.len() - 2].concat()
    }
}

/// Here the guard's loop is chaotic: one bit of difference would grow into another sound.
#[test]
fn even_a_guard_under_violent_modulation_is_the_same_in_any_block_size() {
    let values = [
        ("resonance", "1000"),
        ("slope", "48"),
        ("cutoff", "5k"),
        ("mode", "bp"),
        ("gain", "-20"),
        ("env_depth", "3"),
        ("lfo_depth", "3"),
        ("lfo_sync", "on"),
        ("lfo_division", "1/64"),
        ("lfo_shape", "saw"),
    ];
    let render = |block: usize| {
        let mut rig = Rig::new(&values);
        rig.processor.transport = Some(Transport::playing(133.0, 7.5));
        let mut events = rig.events(777, &[("cutoff", "9k"), ("resonance", "700")]);
        let frames = (800..1100).chain([1100, 1100, 1536, 3000, 9000, 9001]);
        let set = |frame: usize| Action::Set(param_id("cutoff"), 0.8 + 0.01 * (frame % 7) as f64);
        events.extend(frames.map(|frame| Event { frame, action: set(frame) }));
        rig.render(vec![noise(1, -12.0, 10 * FRAMES); 2], &events, || block).concat()
    };
    for block in [1, 17, 8192] {
        assert!(null_db(&render(block), &render(512)) < -120.0, "in blocks of {block}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: search::length(120) as u32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_block_size_makes_no_difference(seed: u64) {
        let scene = Scene::new(seed, RATE, &[]);
        let expected = scene.render(|| 512);
        let mut random = fastrand::Rng::with_seed(seed);
        for size in [Some(1), Some(17), Some(8192), None] {
            let null = null_db(&scene.render(|| size.unwrap_or_else(|| random.usize(..700))), &expected);
            prop_assert!(null < -120.0, "{null} dB in blocks of {size:?}");
        }
    }

    #[test]
    fn the_guard_holds_at_any_rate(seed: u64, log_rate in 3.0..768_000f64.log10()) {
        let output = Scene::new(seed, 10f64.powf(log_rate), &["guard", "gain"]).render(|| 512);
        prop_assert!(peak_db(&output) < 12.0);
    }

    #[test]
    fn output_is_finite_and_never_subnormal_at_any_rate(seed: u64, log_rate in 3.0..768_000f64.log10()) {
        let mut scene = Scene::new(seed, 10f64.powf(log_rate), &[]);
        scene.input[0][3000..3003].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MIN]);
        prop_assert!(scene.render(|| 512).iter().all(|x| x.is_normal() || *x == 0.0));
    }
}
