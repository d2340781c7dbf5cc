//! Finds keys that are given twice in one JSON object. A parsed `Value` keeps only the last of them.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::params::routes::folded;

/// An object's keys and the JSON text of their values, in the file's order and with every repeat.
#[derive(Default)]
pub struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    /// Anything but an object has none.
    pub fn of(json: &'a str) -> Self {
        serde_json::from_str(json).unwrap_or_default()
    }

    /// Each key, with the JSON text of its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.get()))
    }

    /// Each key that is given more than once, in whatever spelling, as it is spelt the second time.
    pub fn repeated(&self) -> impl Iterator<Item = &str> {
        let (mut seen, mut reported) = (BTreeSet::new(), BTreeSet::new());
        let keys = self.iter().map(|(key, _)| key);
        keys.filter(move |key| !seen.insert(folded(key)) && reported.insert(folded(key)))
    }

    /// The JSON text of the last value under a folded key, which is empty if there is none.
    pub fn last(&self, wanted: &str) -> &'a str {
        self.0.iter().rfind(|(key, _)| folded(key) == wanted).map_or("", |(_, value)| value.get())
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
