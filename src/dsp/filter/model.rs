//! What every filter model says of itself. Each is a folder beside this file, with a [`Description`] that
//! leads to its sound, its curve and its tail. The rest of the engine asks, and names no model.

use enumset::EnumSet;
use fearless_simd::Level;
use num_complex::Complex64;

use super::butterworth::balanced::Relief;
use super::butterworth::cascade::Buffers;
use super::circuits::parameters::Playing;
use super::controls::FilterControl;
use super::point::OperatingPoint;
use super::reach::Reach;
use super::tuning::Tuning;
use crate::blocks::{Bus, Curve, Fade, Run, Scaled, Signal};

pub struct Description {
    /// Makes a silent instance.
    pub sound: fn() -> Box<dyn Sound>,
    /// Designs its curve. That allocates, and is not for the audio thread.
    pub response: fn(&OperatingPoint, &GuardState) -> Box<dyn Response>,
    /// The amplitude of the loudest ringing that a full-scale input can leave in it.
    pub loudest_ringing: fn(&Reach) -> f64,
    /// The frames in which its ringing falls by so many nepers. It is infinite if that never does.
    pub ringing_frames: fn(&Reach, f64) -> f64,
    /// The same for its DC blockers, if it has any.
    pub dc_frames: Option<fn(&Reach, f64) -> f64>,
    /// The controls that tune its integrators, which would thump if they fell too quickly.
    pub cutoffs: EnumSet<FilterControl>,
    /// A circuit is oversampled, and can be played from the keys.
    pub is_circuit: bool,
}

/// What a model is given for one run.
pub struct Context<'a> {
    /// The instruction set to run on.
    pub level: Level,
    pub run: &'a Run<'a>,
    pub tuning: &'a Tuning<'a>,
    pub playing: &'a Playing<'a>,
    /// What a note adds to a circuit's input.
    pub burst: Option<&'a Curve>,
    pub input: Signal<'a>,
    pub fade: Fade<'a>,
}

impl<'a> Context<'a> {
    /// The wet input, with the gain that it has on the way in.
    pub fn faded_input(&self) -> Scaled<'a, 'a> {
        Scaled::new(self.input.wet, self.fade.input)
    }
}

/// A model with its state.
pub trait Sound: Send {
    /// Makes room for this rate and so many pairs of channels. It is not for the audio thread.
    fn allocate(&mut self, _rate_hz: f64, _pairs: usize) {}

    /// Runs the part of it that stays at the host's rate, if it has one, into the output of `buffers`.
    /// Returns the fade with which that is to be added to the other models'.
    fn process<'a>(
        &'a mut self,
        _context: &Context<'a>,
        _buffers: &mut Buffers,
    ) -> Option<Fade<'a>> {
        None
    }

    /// Adds its oversampled part to the bus, if it has one. It follows [`Self::process`].
    fn process_oversampled(&mut self, _context: &Context, _buffers: &mut Buffers, _bus: &mut Bus) {}

    /// Forgets all sound.
    fn reset(&mut self);

    /// Whether silence in is sure to give silence out.
    fn is_silent(&self, run: &Run) -> bool;

    fn guard_state(&self) -> GuardState {
        GuardState::default()
    }
}

/// How far the guard is holding a model down. The default is not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GuardState {
    /// The relief of each of its Butterworth cascades.
    pub cascades: [Relief; 2],
    /// The share of its output that a limiter has taken.
    pub limited: f64,
}

/// A model's response to a quiet signal. Every `angle` is in radians a frame.
pub trait Response {
    fn wet(&self, angle: f64) -> Complex64;

    /// What its resampling does to the dry signal.
    fn dry(&self, _angle: f64) -> Complex64 {
        Complex64::ONE
    }

    /// Where it turns, if that is not the cutoff that it was given.
    fn cutoff_hz(&self) -> Option<f64> {
        None
    }

    /// Where it may have narrow peaks, if that is not at its cutoff.
    fn peaks_hz(&self) -> Option<&[f64]> {
        None
    }

    /// For a loop, the phase lag around it in half turns. It has a peak or a notch wherever that is a
    /// whole number.
    fn half_turns(&self, _angle: f64) -> Option<f64> {
        None
    }

    /// How far the relief of its cascades has lowered the gain at the peak.
    fn relief_db(&self) -> f64 {
        0.0
    }
}
