//! Whole sounds to play music through: the factory's presets, and seeded random ones.

use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

use butterknife_host::{Event, Layout, Transport, param_id};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::interface::keys;
use crate::music;
use crate::rig::{FORMAT, RATE, Rig, SECOND, Values};
use crate::search;

const RANDOM_SCENES: usize = 40;

#[derive(Clone)]
pub struct Scene {
    pub name: String,
    /// A text for every parameter.
    values: BTreeMap<String, String>,
    /// Its waves and its routes.
    patch: Value,
    pub seed: u64,
}

pub static PRESETS: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/presets")).unwrap();
    let mut presets: Vec<Value> = files
        .map(|file| serde_json::from_slice(&fs::read(file.unwrap().path()).unwrap()).unwrap())
        .collect();
    presets.sort_by_key(|json| json["name"].to_string());
    presets.iter().zip(RANDOM_SCENES as u64..).map(|(json, seed)| Scene::read(json, seed)).collect()
});

pub static RANDOM: LazyLock<Vec<Scene>> =
    LazyLock::new(|| (0..search::length(RANDOM_SCENES) as u64).map(Scene::random).collect());

pub fn all<'a>() -> impl Iterator<Item = &'a Scene> {
    PRESETS.iter().chain(&*RANDOM)
}

/// Every scene with a piece of music. Each takes all of the recordings, but only one that is made.
pub fn with_music() -> impl Iterator<Item = (&'static Scene, &'static [f32])> {
    let pieces = [&music::KICK, &music::BASS, &music::BEAT, &music::PAD];
    let turns = if music::recordings().is_some() { pieces.len() } else { 1 };
    all().enumerate().flat_map(move |(index, scene)| {
        (0..turns).map(move |turn| (scene, pieces[(index + turn) % pieces.len()].as_slice()))
    })
}

pub fn preset(name: &str) -> &'static Scene {
    PRESETS.iter().find(|scene| scene.name == name).unwrap()
}

impl Scene {
    fn read(json: &Value, seed: u64) -> Self {
        let mut plugin = Rig::new(&[]).instance;
        let slope = json["values"]["slope"]
            .as_str()
            .and_then(|it| it.split(' ').next()?.parse::<u8>().ok());
        let is_odd = slope.is_some_and(|slope| slope % 12 == 6);
        let amount = |key: &str| {
            let number: usize = key.strip_prefix("route_")?.parse().ok()?;
            json["routes"][number - 1]["amount"].as_str()
        };
        let list = |key: &str| json.get(key).cloned().unwrap_or(json!([]));
        let mut text = |key: &str| match json["values"][key].as_str().or(amount(key)) {
            // A file may give both in one.
            _ if key == "odd_slope" && is_odd => Ok("On".to_owned()),
            _ if key == "slope" && is_odd => Ok(format!("{} dB/oct", slope.unwrap() + 6)),
            Some(text) => plugin.parse(key, text).and_then(|value| plugin.text(key, value)),
            None => plugin.shown(key),
        };
        Self {
            name: json["name"].as_str().unwrap().to_owned(),
            values: keys().map(|key| (key.to_owned(), text(key).unwrap())).collect(),
            patch: json!({"wave": list("wave"), "wave_2": list("wave_2"), "routes": list("routes")}),
            seed,
        }
    }

    /// A fresh instance with these values, and with these routes from a source to a target.
    pub fn of(values: Values, routes: Values) -> Self {
        let routes: Value = routes
            .iter()
            .map(|(source, target)| json!({"source": source, "target": target}))
            .collect();
        let name = format!("{values:?}").replace('"', "");
        let values: BTreeMap<_, _> = values.iter().copied().collect();
        Self::read(&json!({"name": name, "values": values, "routes": routes}), 0)
    }

    /// Every free route is connected, and half of all controls are turned, as far as a musician would.
    /// Guard stays on.
    fn random(seed: u64) -> Self {
        let mut plugin = Rig::new(&[]).instance;
        let (params, mut values) = (plugin.params().unwrap(), json!({}));
        for key in keys().filter(|key| !["bypass", "guard", "gain", "volume", "pan"].contains(key))
        {
            // Each has a seed of its own, so that a new parameter changes no other.
            let mut random = Rng::with_seed(seed << 32 | u64::from(param_id(key)));
            let param = params.iter().find(|param| param.id == param_id(key)).unwrap();
            let value = match key {
                _ if param.stepped => random.u8(..=param.max as u8).into(),
                "resonance" | "resonance_2" | "level_2" => 0.6 * random.f64(),
                _ => random.f64(),
            };
            if random.bool() {
                values[key] = plugin.text(key, value).unwrap().into();
            }
        }
        let wave = json!([[0, 1, -0.4], [0.6, -1, 0], [0.6, 0.2, 0.5]]);
        let routes = search::routes(&mut Rng::with_seed(seed));
        let name = format!("Seed {seed}");
        Self::read(&json!({"name": name, "values": values, "wave": wave, "routes": routes}), seed)
    }

    pub fn with(&self, values: Values) -> Self {
        let mut scene = self.clone();
        scene.values.extend(values.iter().map(|&(key, text)| (key.to_owned(), text.to_owned())));
        scene
    }

    pub fn text(&self, key: &str) -> &str {
        &self.values[key]
    }

    /// The number in a parameter's text, whatever its unit.
    pub fn number(&self, key: &str) -> f64 {
        self.text(key).split([' ', '°']).find_map(|word| word.parse().ok()).unwrap()
    }

    /// Without any route to these targets.
    pub fn unrouted(&self, targets: &[&str]) -> Self {
        let routes = [("lfo_target", "lfo_amount"), ("env_target", "env_amount")];
        let unwanted = routes.iter().filter(|(target, _)| targets.contains(&self.text(target)));
        let scene = self.with(&unwanted.map(|&(_, amount)| (amount, "0")).collect::<Vec<_>>());
        scene.without_routes(|_, target| targets.iter().any(|it| it.to_lowercase() == target))
    }

    /// Without the free routes whose source and target are `unwanted`.
    pub fn without_routes(&self, unwanted: impl Fn(&str, &str) -> bool) -> Self {
        let mut scene = self.clone();
        for route in scene.patch["routes"].as_array_mut().unwrap() {
            let ends = route["source"].as_str().zip(route["target"].as_str());
            if ends.is_some_and(|(source, target)| unwanted(source, target)) {
                *route = Value::Null;
            }
        }
        scene
    }

    /// Without any of the free routes.
    pub fn disconnected(&self) -> Self {
        self.without_routes(|_, _| true)
    }

    pub fn rig(&self) -> Rig {
        self.laid_out(&Layout::of_width(2))
    }

    pub fn laid_out(&self, layout: &Layout) -> Rig {
        let values: Vec<_> = self.values.iter().map(|(key, text)| (&**key, &**text)).collect();
        let mut rig = Rig::laid_out(*FORMAT, RATE, layout, &values);
        rig.patch(&self.patch);
        rig.processor.transport = Some(Transport::playing(120.0, 0.0));
        rig
    }

    /// What a host would save of it.
    pub fn state(&self) -> Vec<u8> {
        self.rig().instance.save().unwrap()
    }

    /// Whether it rings for so long, or sings, that it remembers the phase of all that it has heard.
    pub fn rings_on(&self) -> bool {
        self.rig().processor.tail().unwrap().is_none_or(|frames| frames > 3 * SECOND / 2)
    }

    /// Throws two of these switches in the first half second, and each back again.
    pub fn throws(&self, rig: &mut Rig, switches: Values) -> Vec<Event> {
        let (mut random, mut events) = (Rng::with_seed(self.seed), Vec::new());
        for first in [SECOND / 8, SECOND * 5 / 16] {
            let (key, text) = *random.choice(switches).unwrap();
            let frame = first + random.usize(..SECOND / 16);
            events.extend(rig.events(frame, &[(key, text)]));
            events.extend(rig.events(frame + SECOND / 8, &[(key, self.text(key))]));
        }
        events
    }
}
