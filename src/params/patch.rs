//! The part of a sound that is no parameter: the drawn waves, what the free routes connect, and which
//! routes are muted.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::muted::Muted;
use super::routes::{connection, range_words, source_words};
use super::table::Id;
use crate::dsp::drawn::Wave;
use crate::dsp::settings::{Connection, Connections};

/// The fields of a saved state that hold a patch, each as JSON text.
pub const FIELDS: [&str; 4] = ["wave", "wave_2", "routes", "muted"];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Patch {
    #[serde(skip_serializing_if = "Wave::is_empty")]
    pub wave: Wave,
    #[serde(skip_serializing_if = "Wave::is_empty")]
    pub wave_2: Wave,
    #[serde(skip_serializing_if = "Routes::is_empty")]
    pub routes: Routes,
    #[serde(skip_serializing_if = "Muted::is_empty")]
    pub muted: Muted,
}

impl Patch {
    /// The drawn wave of each LFO.
    pub fn waves(&self) -> [&Wave; 2] {
        [&self.wave, &self.wave_2]
    }

    pub fn wave_mut(&mut self, lfo: usize) -> &mut Wave {
        if lfo == 0 { &mut self.wave } else { &mut self.wave_2 }
    }

    /// What is empty has no field.
    pub fn to_fields(&self) -> BTreeMap<String, String> {
        let texts = [
            serde_json::to_string(&self.wave).ok().filter(|_| !self.wave.is_empty()),
            serde_json::to_string(&self.wave_2).ok().filter(|_| !self.wave_2.is_empty()),
            serde_json::to_string(&self.routes).ok().filter(|_| !self.routes.is_empty()),
            serde_json::to_string(&self.muted).ok().filter(|_| !self.muted.is_empty()),
        ];
        FIELDS
            .into_iter()
            .zip(texts)
            .filter_map(|(key, text)| Some((key.to_owned(), text?)))
            .collect()
    }

    /// Each part that is damaged is left empty. Returns whether all were intact.
    pub fn from_fields(fields: &BTreeMap<String, String>) -> (Self, bool) {
        let [wave, wave_2, routes, muted] = FIELDS.map(|key| fields.get(key));
        let [wave, wave_2] = [wave, wave_2].map(read_field::<Wave>);
        let routes = read_field::<Routes>(routes);
        let muted = read_field::<Muted>(muted);
        let is_intact = wave.is_some() && wave_2.is_some() && routes.is_some() && muted.is_some();
        let patch = Self {
            wave: wave.unwrap_or_default(),
            wave_2: wave_2.unwrap_or_default(),
            routes: routes.unwrap_or_default(),
            muted: muted.unwrap_or_default(),
        };
        (patch, is_intact)
    }
}

/// A field that is absent is empty, and one that is damaged is `None`.
fn read_field<T: Default + DeserializeOwned>(json: Option<&String>) -> Option<T> {
    /// A wave of 128 points takes a few kibibytes. Reading a field takes many times its size.
    const MAX_BYTES: usize = 256 << 10;

    match json {
        None => Some(T::default()),
        Some(json) if json.len() > MAX_BYTES => None,
        Some(json) => serde_json::from_str(json).ok(),
    }
}

/// What the free routes connect. It is saved as a list, with `null` for a route that is not in use.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Routes(pub Connections);

impl Routes {
    pub fn is_empty(&self) -> bool {
        self.up_to_the_last().is_empty()
    }

    /// The list without the unused routes at its end.
    pub fn up_to_the_last(&self) -> &[Option<Connection>] {
        &self.0[..self.0.iter().rposition(Option::is_some).map_or(0, |last| last + 1)]
    }
}

/// A connection by its keys, so that the lists of sources and targets can grow.
#[derive(Serialize, Deserialize)]
struct Saved {
    source: String,
    target: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<String>,
}

impl Serialize for Routes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let saved = |it: Connection| Saved {
            source: source_words(it.source).key.to_owned(),
            target: Id::of_target(it.target).spec().key.to_owned(),
            range: it.source.is_an_lfo().then(|| range_words(it.polarity).key.to_owned()),
        };
        serializer.collect_seq(self.up_to_the_last().iter().map(|route| route.map(saved)))
    }
}

impl<'de> Deserialize<'de> for Routes {
    /// A route whose keys this version does not know is left out, and the others stay.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut routes = Self::default();
        for (route, saved) in
            routes.0.iter_mut().zip(Vec::<Option<Saved>>::deserialize(deserializer)?)
        {
            *route =
                saved.and_then(|it| connection(&it.source, &it.target, it.range.as_deref()).ok());
        }
        Ok(routes)
    }
}
