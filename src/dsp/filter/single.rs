//! One whole filter: its controls, and whichever of its models are in use.

use enum_map::EnumMap;
use enumset::EnumSet;
use fearless_simd::Simd;

use super::all_pass::AllPass;
use super::butterworth::Butterworth;
use super::butterworth::cascade::Buffers;
use super::circuits::{Circuits, Playing};
use super::comb::Comb;
use super::controls::FilterControl;
use super::crossfade::Crossfade;
use super::dj::Dj;
use super::model::Model;
use super::network::Guarded;
use super::phaser::Phaser;
use super::vowel::Vowel;

use super::point::OperatingPoint;
use super::response::{FilterTransfer, Reliefs};
use super::shed::Shedder;
use super::tuning::Tuner;
use crate::blocks::{Bank, Bus, Run, Scaled, Signal};
use crate::settings::{FilterSettings, Settings};

#[derive(Default)]
pub struct Filter {
    pub controls: Bank<FilterControl>,
    /// Each model's gain on the way in. One is 1 and the others are 0, unless they are fading.
    pub fades: Bank<Model>,
    shedder: Box<Shedder>,
    tuner: Box<Tuner>,
    models: Models,
    crossfade: Box<Crossfade>,
    buffers: Buffers,
    bus: Bus,
}

/// The state of every model.
#[derive(Default)]
struct Models {
    /// The models that may hold any sound.
    running: EnumSet<Model>,
    butterworth: Box<Butterworth>,
    circuits: Box<Circuits>,
    dj: Box<Dj>,
    phaser: Box<Guarded<Phaser>>,
    all_pass: Box<Guarded<AllPass>>,
    comb: Box<Guarded<Comb>>,
    vowel: Box<Guarded<Vowel>>,
}

impl Models {
    /// Clears every model that is not `in_use`, so that it starts from silence when it comes back.
    #[inline(always)]
    fn keep_only(&mut self, in_use: EnumSet<Model>) {
        for model in std::mem::replace(&mut self.running, in_use) - in_use {
            self.reset(model);
        }
    }

    #[cold]
    fn reset(&mut self, model: Model) {
        match model {
            Model::Butterworth => self.butterworth.reset(),
            Model::Dj => self.dj.reset(),
            Model::Phaser => self.phaser.reset(),
            Model::AllPass => self.all_pass.reset(),
            Model::Comb => self.comb.reset(),
            Model::Vowel => self.vowel.reset(),
            Model::Ladder | Model::Diode | Model::SallenKey => {
                self.circuits.keep_only(self.running)
            }
        }
    }

    fn is_silent(&self, run: &Run) -> bool {
        self.running.iter().all(|model| match model {
            Model::Butterworth => self.butterworth.is_silent(run),
            Model::Dj => self.dj.is_silent(run),
            Model::Phaser => self.phaser.is_silent(),
            Model::AllPass => self.all_pass.is_silent(),
            Model::Comb => self.comb.is_silent(),
            Model::Vowel => self.vowel.is_silent(),
            Model::Ladder | Model::Diode | Model::SallenKey => self.circuits.is_silent(),
        })
    }
}

impl Filter {
    pub fn set_targets(&mut self, filter: &FilterSettings, settings: &Settings) {
        self.controls.set_targets(|control| control.target(filter, settings));
        self.fades.set_targets(|model| f64::from(model == Model::of(filter)));
        self.shedder.set_targets(filter);
    }

    /// Jumps to the settings.
    pub fn snap(&mut self) {
        self.controls.snap();
        self.fades.snap();
        self.shedder.forget_knobs();
    }

    /// Finds what to shed in this run. It comes before the routes, since it goes by the knobs alone.
    #[inline(always)]
    pub fn watch_knobs<S: Simd>(&mut self, simd: S, run: &Run) {
        let cutoffs =
            self.fades.in_use().iter().fold(EnumSet::empty(), |all, model| all | model.cutoffs());
        self.shedder.watch(simd, &self.controls, cutoffs, run);
    }

    /// Makes room for the comb. It allocates, and is not for the audio thread.
    pub fn allocate(&mut self, rate_hz: f64, pairs: usize) {
        self.models.comb.network.allocate(rate_hz, pairs);
    }

    /// Forgets all sound.
    pub fn reset(&mut self) {
        self.models.keep_only(EnumSet::empty());
        self.bus.reset();
    }

    pub fn is_silent(&self, run: &Run) -> bool {
        self.models.is_silent(run)
    }

    #[inline(always)]
    pub fn has_circuit(&self) -> bool {
        Model::any_is_a_circuit(self.fades.in_use())
    }

    #[inline(always)]
    pub fn is_oversampled(&self) -> bool {
        self.has_circuit() || self.controls.any_in_use(FilterControl::Analog)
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
        self.models.keep_only(in_use);
        if in_use != Model::Butterworth
            || self.controls.any_in_use(FilterControl::Analog | FilterControl::Balance)
        {
            apart!(simd, self.sum_models(simd, run, playing, input));
            return self.bus.signal();
        }
        // The plain filter has nothing to be faded or summed with.
        let run = &self.shedder.apply(&mut self.controls, run);
        let tuning = self.tuner.tune(simd, &self.controls, run);
        let wet =
            self.models.butterworth.process_alone(simd, &tuning, run, input.wet, &mut self.buffers);
        self.bus.pass(run, [Scaled::whole(wet), Scaled::whole(input.dry)])
    }

    /// Adds every model that is in use to the bus: first what stays at the host's rate, which may have
    /// to be delayed, and then what is oversampled.
    #[inline(always)]
    fn sum_models<S: Simd>(&mut self, simd: S, run: &Run, playing: &Playing, input: Signal) {
        let Self { controls, fades, shedder, tuner, models, crossfade, buffers, bus } = self;
        let run = &shedder.apply(controls, run);
        let tuning = &tuner.tune(simd, controls, run);
        bus.clear(run);
        for model in fades.in_use() {
            let fade = crossfade.fade(fades, model, run.frames);
            let faded = Scaled::new(input.wet, fade.input);
            let part = match model {
                Model::Butterworth => {
                    models.butterworth.process_digital(simd, tuning, run, input.wet, fade, buffers)
                }
                Model::Ladder | Model::Diode | Model::SallenKey => None,
                Model::Dj => Some((models.dj.process(simd, controls, run, faded, buffers), fade)),
                Model::Phaser => Some((
                    models.phaser.process(simd, tuning, run, faded, &mut buffers.output),
                    fade,
                )),
                Model::AllPass => Some((
                    models.all_pass.process(simd, tuning, run, faded, &mut buffers.output),
                    fade,
                )),
                Model::Comb => {
                    Some((models.comb.process(simd, tuning, run, faded, &mut buffers.output), fade))
                }
                Model::Vowel => Some((
                    models.vowel.process(simd, tuning, run, faded, &mut buffers.output),
                    fade,
                )),
            };
            if let Some((wet, fade)) = part {
                bus.add(run, Signal { wet, dry: input.dry }, fade);
            }
        }
        bus.align(run);
        if fades.any_in_use(Model::Butterworth) {
            models.butterworth.process_analog(simd, tuning, run, input, buffers, bus);
        }
        if Model::any_is_a_circuit(fades.in_use()) {
            let mut circuits = models.circuits.excite(tuning, playing, fades, run);
            for model in fades.in_use() {
                let Some(topology) = model.topology() else { continue };
                circuits.process(
                    simd,
                    topology,
                    run,
                    input,
                    crossfade.fade(fades, model, run.frames),
                    bus,
                );
            }
        }
    }

    /// The response of one side, as it ran on the last frame.
    pub fn transfer(&self, side: usize, rate_hz: f64) -> FilterTransfer {
        let point = OperatingPoint::new(self.controls.last_values(side), side, rate_hz);
        let models = &self.models;
        let mut reliefs = Reliefs {
            butterworth: models.butterworth.reliefs(),
            dj: models.dj.reliefs(),
            ..Reliefs::default()
        };
        reliefs.limiters[Model::Phaser] = 1.0 - models.phaser.gain();
        reliefs.limiters[Model::AllPass] = 1.0 - models.all_pass.gain();
        reliefs.limiters[Model::Comb] = 1.0 - models.comb.gain();
        reliefs.limiters[Model::Vowel] = 1.0 - models.vowel.gain();

        FilterTransfer::new(&point, self.fades.last_values(side), &reliefs)
    }

    /// The response of one side of a `filter` of `settings`, with nothing to move it.
    pub fn transfer_as_set(
        filter: &FilterSettings,
        settings: &Settings,
        side: usize,
        rate_hz: f64,
    ) -> FilterTransfer {
        let controls = EnumMap::from_fn(|control: FilterControl| control.target(filter, settings));
        let fades = EnumMap::from_fn(|model| f64::from(model == Model::of(filter)));
        FilterTransfer::new(
            &OperatingPoint::new(controls, side, rate_hz),
            fades,
            &Reliefs::default(),
        )
    }
}
