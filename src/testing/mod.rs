//! For unit tests: the plugin, driven directly, so that its link to the editor can be reached.

mod allocation;

use std::sync::Arc;

use crate::Butterknife;
use crate::analysis::link::Link;
use crate::dsp::SongPosition;
use crate::params::{Id, Parameters};

pub struct Bench {
    plugin: Butterknife,
    pub rate_hz: f64,
    /// Played at the start of the next block.
    pub note: Option<u8>,
}

impl Bench {
    pub fn new(rate_hz: f64, values: &[(Id, &str)]) -> Self {
        let mut bench = Self { plugin: Butterknife::default(), rate_hz, note: None };
        bench.plugin.prepare(rate_hz);
        bench.set(values);
        bench
    }

    pub fn parameters(&self) -> &Arc<Parameters> {
        &self.plugin.parameters
    }

    pub fn link(&self) -> &Arc<Link> {
        &self.plugin.link
    }

    /// Sets values as a host would.
    pub fn set(&self, values: &[(Id, &str)]) {
        for &(id, text) in values {
            let kind = id.spec().kind;
            let travel = kind.travel(kind.read(text).unwrap());
            // SAFETY: the parameter lives in `self`, and this test is its host.
            unsafe { self.parameters().get(id).pointer()._internal_set_normalized_value(travel) };
        }
    }

    /// Filters `samples` in place as the left of two equal channels.
    pub fn process(&mut self, samples: &mut [f32]) {
        let mut right = samples.to_vec();
        self.plugin.render(
            &mut [samples, &mut right],
            &SongPosition::default(),
            self.note.take().map(|note| (0, note)).into_iter(),
        );
    }
}
