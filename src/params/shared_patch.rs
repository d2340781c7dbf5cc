//! The patch, where the audio thread can read it without a lock.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use atomic_float::AtomicF32;
use enumset::EnumSet;

use super::atomic_set::AtomicIdSet;
use super::muted::Muted;
use super::patch::{Patch, Routes};
use super::table::Id;
use crate::dsp::drawn::{MAX_POINTS, Wave};
use crate::dsp::settings::{Connection, Connections, Polarity, Source, Target};
use crate::locks::lock;

#[derive(Default)]
pub struct SharedPatch {
    /// The patch for every thread but the audio thread. It is held while the copy is written.
    whole: Mutex<Patch>,
    waves: [SharedWave; 2],
    connections: [AtomicU32; Id::ROUTES.len()],
    muted: AtomicIdSet,
}

impl SharedPatch {
    pub fn get(&self) -> Patch {
        lock(&self.whole).clone()
    }

    /// Returns the old one.
    pub fn replace(&self, patch: &Patch) -> Patch {
        let mut whole = lock(&self.whole);
        self.waves.iter().zip(patch.waves()).for_each(|(shared, wave)| shared.store(wave));
        for (shared, connection) in self.connections.iter().zip(patch.routes.0) {
            shared.store(connection.map_or(0, packed), Relaxed);
        }
        self.muted.store(patch.muted.0, Relaxed);
        std::mem::replace(&mut whole, patch.clone())
    }

    /// It takes no lock.
    pub fn connections(&self) -> Connections {
        self.connections.each_ref().map(|shared| unpacked(shared.load(Relaxed)))
    }

    /// It takes no lock.
    pub fn muted(&self) -> Muted {
        Muted(self.muted.load(Relaxed))
    }

    /// For the audio thread. It may be torn, unless no batch of changes was under way.
    pub fn glimpse(&self) -> Option<Patch> {
        let [wave, wave_2] = self.waves.each_ref().map(SharedWave::load);
        Some(Patch {
            wave: wave?,
            wave_2: wave_2?,
            routes: Routes(self.connections()),
            muted: self.muted(),
        })
    }
}

/// A byte for each field, and one that tells it from no connection.
fn packed(Connection { source, target, polarity }: Connection) -> u32 {
    u32::from_le_bytes([source as u8, target as u8, polarity as u8, 1])
}

fn unpacked(bits: u32) -> Option<Connection> {
    let [source, target, polarity, 1] = bits.to_le_bytes().map(usize::from) else { return None };
    Some(Connection {
        source: EnumSet::<Source>::all().iter().nth(source)?,
        target: EnumSet::<Target>::all().iter().nth(target)?,
        polarity: *Polarity::ALL.get(polarity)?,
    })
}

struct SharedWave {
    points: [[AtomicF32; 3]; MAX_POINTS],
    count: AtomicUsize,
}

impl Default for SharedWave {
    fn default() -> Self {
        Self { points: [const { [const { AtomicF32::new(0.0) }; 3] }; _], count: 0.into() }
    }
}

impl SharedWave {
    fn store(&self, wave: &Wave) {
        for (place, &value) in self.points.as_flattened().iter().zip(wave.points().as_flattened()) {
            place.store(value, Relaxed);
        }
        self.count.store(wave.points().len(), Relaxed);
    }

    fn load(&self) -> Option<Wave> {
        let points = self.points.iter().take(self.count.load(Relaxed));
        Wave::new(points.map(|point| point.each_ref().map(|it| it.load(Relaxed)))).ok()
    }
}
