//! One whole filter: its controls, and whichever of its models are in use.

use enum_map::EnumMap;
use enumset::EnumSet;
use fearless_simd::Simd;

use super::butterworth::cascade::Buffers;
use super::circuits::Exciter;
use super::circuits::parameters::Playing;
use super::controls::FilterControl;
use super::crossfade::Crossfade;
use super::model::{Context, Sound};
use super::models::Model;
use super::point::OperatingPoint;
use super::response::FilterTransfer;
use super::shed::Shedder;
use super::tuning::Tuner;
use crate::blocks::{Bank, Bus, Fade, Run, Scaled, Signal, UNITY};
use crate::settings::{FilterSettings, Settings};

#[derive(Default)]
pub struct Filter {
    pub controls: Bank<FilterControl>,
    /// Each model's gain on the way in. One is 1 and the others are 0, unless they are fading.
    pub fades: Bank<Model>,
    /// An instance of each model that this filter can run.
    sounds: EnumMap<Model, Option<Box<dyn Sound>>>,
    /// The models that may hold any sound.
    running: EnumSet<Model>,
    shedder: Box<Shedder>,
    tuner: Box<Tuner>,
    exciter: Box<Exciter>,
    crossfade: Box<Crossfade>,
    buffers: Buffers,
    bus: Bus,
}

impl Filter {
    pub fn new(models: EnumSet<Model>) -> Self {
        let sound = |model: Model| models.contains(model).then(model.description().sound);
        Self { sounds: EnumMap::from_fn(sound), ..Self::default() }
    }

    /// Makes room for this rate and so many pairs of channels. It is not for the audio thread.
    pub fn allocate(&mut self, rate_hz: f64, pairs: usize) {
        self.sounds.values_mut().flatten().for_each(|sound| sound.allocate(rate_hz, pairs));
    }

    pub fn set_targets(&mut self, filter: &FilterSettings, settings: &Settings, rate_hz: f64) {
        self.controls.set_targets(|control| control.target(filter, settings, rate_hz));
        self.fades.set_targets(|model| f64::from(model == Model::of(filter)));
        self.shedder.set_targets(filter);
        self.exciter.chosen = filter.has_circuit().then_some(filter.circuit);
    }

    /// Jumps to the settings.
    pub fn snap(&mut self) {
        self.controls.snap();
        self.fades.snap();
        self.shedder.forget_knobs();
    }

    /// Forgets all sound.
    pub fn reset(&mut self) {
        self.keep_only(EnumSet::empty());
        self.exciter.reset();
        self.bus.reset();
    }

    /// Clears every model that is not `in_use`, so that it starts from silence when it comes back.
    #[inline(always)]
    fn keep_only(&mut self, in_use: EnumSet<Model>) {
        for model in std::mem::replace(&mut self.running, in_use) - in_use {
            self.sounds[model].iter_mut().for_each(|sound| sound.reset());
        }
    }

    pub fn is_silent(&self, run: &Run) -> bool {
        self.running.iter().flat_map(|model| &self.sounds[model]).all(|sound| sound.is_silent(run))
    }

    #[inline(always)]
    pub fn has_circuit(&self) -> bool {
        self.fades.in_use().iter().any(|model| model.description().is_circuit)
    }

    #[inline(always)]
    pub fn is_oversampled(&self) -> bool {
        self.has_circuit() || self.controls.any_in_use(FilterControl::Analog)
    }

    /// Finds what to shed in this run. It comes before the routes, since it goes by the knobs alone.
    #[inline(always)]
    pub fn watch_knobs<S: Simd>(&mut self, simd: S, run: &Run) {
        let cutoffs = self.fades.in_use().iter().map(|model| model.description().cutoffs).sum();
        self.shedder.watch(simd, &self.controls, cutoffs, run);
    }

    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        run: &Run,
        playing: &Playing,
        input: Signal<'a>,
    ) -> Signal<'a> {
        let in_use = self.fades.in_use();
        self.keep_only(in_use);
        let has_circuit = self.has_circuit();
        let is_alone = in_use.len() == 1 && !self.is_oversampled();
        let Self {
            controls, fades, sounds, shedder, tuner, exciter, crossfade, buffers, bus, ..
        } = self;
        let run = &shedder.apply(controls, run);
        let tuning = &tuner.tune(simd, controls, run);
        let burst = exciter.process(has_circuit, tuning, playing, run);
        let fade = Fade { input: &UNITY, output: &UNITY };
        let context = Context { level: simd.level(), run, tuning, playing, burst, input, fade };

        // One model at the host's rate, such as the plain filter, has nothing to be faded or summed with.
        if is_alone {
            for model in in_use {
                sounds[model].iter_mut().for_each(|sound| _ = sound.process(&context, buffers));
            }
            return bus.pass(run, [Scaled::whole(&buffers.output), Scaled::whole(input.dry)]);
        }
        // What stays at the host's rate comes first, since it may have to be delayed.
        bus.clear(run);
        for model in in_use {
            let Some(sound) = &mut sounds[model] else { continue };
            let context = Context { fade: crossfade.fade(fades, model, run.frames), ..context };
            if let Some(fade) = sound.process(&context, buffers) {
                bus.add(run, Signal { wet: &buffers.output, dry: input.dry }, fade);
            }
        }
        bus.align(run);
        for model in in_use {
            let Some(sound) = &mut sounds[model] else { continue };
            let context = Context { fade: crossfade.fade(fades, model, run.frames), ..context };
            sound.process_oversampled(&context, buffers, bus);
        }
        bus.signal()
    }

    /// One side as it ran on the last frame.
    pub fn transfer(&self, side: usize, rate_hz: f64) -> FilterTransfer {
        let point = OperatingPoint::new(self.controls.last_values(side), side, rate_hz);
        FilterTransfer::new(point, self.fades.last_values(side), |model| {
            self.sounds[model].as_ref().map(|sound| sound.guard_state()).unwrap_or_default()
        })
    }
}
