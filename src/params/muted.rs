//! Muted routes. Each keeps its amount, and the engine is handed an amount of zero in its place, so that
//! it glides out and in as any change of amount does.

use enumset::EnumSet;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::table::Id;
use crate::dsp::settings::Connections;

/// The routes that are muted, each by the parameter of its amount. It is saved as a list of their keys.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Muted(pub EnumSet<Id>);

impl Muted {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The amounts that the engine is to take for zero. Those of the routes onto a muted Depth are among
    /// them, since they would turn it up again.
    pub fn silenced(self, connections: &Connections) -> EnumSet<Id> {
        let lanes = Id::ROUTES.into_iter().zip(connections);
        let onto_muted = lanes.filter(|(_, connection)| {
            connection.is_some_and(|it| self.0.contains(Id::of_target(it.target)))
        });
        self.0 | onto_muted.map(|(id, _)| id).collect::<EnumSet<Id>>()
    }
}

impl Serialize for Muted {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|id| id.spec().key))
    }
}

impl<'de> Deserialize<'de> for Muted {
    /// A key that is no route's amount in this version is left out.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let keys = Vec::<String>::deserialize(deserializer)?;
        Ok(Self(Id::amounts().filter(|id| keys.iter().any(|key| key == id.spec().key)).collect()))
    }
}
