//! Env Low and Env High: the filter through which the envelope, Hits and FM listen, with edges of 24 dB/oct.

use std::f64::consts::PI;

use super::envelope::EnvelopeControl;
use crate::blocks::{Bank, Inputs, Integrators, MAX_PAIRS, Section, Track, section};
use crate::settings::{FULL_BAND_HZ, MAX_CUTOFF_SHARE, butterworth_damping};

/// An edge that moves by this ratio at once has been switched, and not swept.
const JUMP: f64 = 1.25;

#[derive(Default)]
pub struct KeyFilter {
    /// The low and the high edge. They span the whole band while nothing listens.
    edges_hz: [f64; 2],
    /// The high-pass and the low-pass, where they are on.
    filters: [Option<[Section; 2]>; 2],
    /// The filters' state for each pair of the input, and then for the sidechain.
    states: [[[Integrators; 2]; 2]; MAX_PAIRS + 1],
    /// The filtered pairs of the input, and then the sidechain.
    tracks: Box<[Track; MAX_PAIRS + 1]>,
}

impl KeyFilter {
    pub fn reset(&mut self) {
        self.edges_hz = FULL_BAND_HZ;
        (self.filters, self.states) = Default::default();
    }

    pub fn is_silent(&self) -> bool {
        self.edges_hz == FULL_BAND_HZ || self.states == <[[[Integrators; 2]; 2]; _]>::default()
    }

    /// Takes on the low and the high edge. Returns whether either has jumped.
    #[inline(always)]
    pub fn tune(&mut self, edges_hz: [f64; 2], rate_hz: f64) -> bool {
        edges_hz != self.edges_hz && self.design(edges_hz, rate_hz)
    }

    #[cold]
    fn design(&mut self, edges_hz: [f64; 2], rate_hz: f64) -> bool {
        let old_hz = std::mem::replace(&mut self.edges_hz, edges_hz);
        let mut has_jumped = false;
        for edge in (0..2).filter(|&edge| edges_hz[edge] != old_hz[edge]) {
            let g = (PI * (edges_hz[edge] / rate_hz).min(MAX_CUTOFF_SHARE)).tan();
            let numerator = [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]][edge];
            let section = |r| Section { g, r, numerator, feed: 1.0, ..Section::default() };
            let [first, second, ..] = butterworth_damping(4);
            let is_on = (edges_hz[edge] / FULL_BAND_HZ[edge] - 1.0).abs() > 1e-6;
            self.filters[edge] = is_on.then(|| [section(first), section(second)]);
            if !is_on {
                self.states.iter_mut().for_each(|state| state[edge] = Default::default());
            }
            has_jumped |= !(1.0 / JUMP..JUMP).contains(&(edges_hz[edge] / old_hz[edge]));
        }
        has_jumped
    }

    #[inline(always)]
    pub fn process<'a>(
        &'a mut self,
        controls: &Bank<EnvelopeControl>,
        inputs: Inputs<'a>,
        frames: usize,
    ) -> Inputs<'a> {
        if let [None, None] = self.filters {
            return inputs;
        }
        let sources = [
            (inputs.main, EnvelopeControl::FromInput, 0),
            (inputs.sidechain, EnvelopeControl::FromSidechain, MAX_PAIRS),
        ];
        for (tracks, gain, first) in sources {
            for (index, track) in (first..).zip(tracks) {
                match controls.any_in_use(gain) {
                    true => self.filter(index, track, frames),
                    false => self.states[index] = Default::default(),
                }
            }
        }
        Inputs { main: &self.tracks[..inputs.main.len()], sidechain: &self.tracks[MAX_PAIRS..] }
    }

    #[inline(never)]
    fn filter(&mut self, index: usize, input: &Track, frames: usize) {
        let output = &mut self.tracks[index].0[..frames];
        output.copy_from_slice(&input.0[..frames]);
        for (filter, [early, late]) in self.filters.iter().zip(&mut self.states[index]) {
            let Some([first, second]) = filter else { continue };
            for pair in output.iter_mut() {
                *pair = second.tick_pair(late, first.tick_pair(early, *pair));
            }
            [early, late].into_iter().for_each(section::settle);
        }
    }
}
