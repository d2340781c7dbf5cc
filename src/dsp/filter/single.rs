//! One whole filter, in whichever of its forms are in use.

use fearless_simd::Simd;

use super::butterworth::analog::Analog;
use super::butterworth::cascade::{Buffers, Cascade, Samples};
use super::butterworth::tuning::Tuner;
use super::circuits::{Circuits, Tuned};
use super::crossfade::{self, ANALOG, CIRCUITS, Crossfade, DIGITAL};
use crate::blocks::{Bus, Curve, Layout, Run, Scaled, Signal, Track, UNITY};
use crate::controls::{Control, Controls, Offsets, PerSection};

pub struct Filter {
    tuner: Tuner,
    digital: Box<Cascade>,
    buffers: Buffers,
    oversampled: Box<Oversampled>,
    /// Whether any of those ran last time.
    was_oversampled: bool,
    bus: Bus,
}

/// The forms that run at a higher rate.
struct Oversampled {
    analog: Analog,
    circuits: Circuits,
    crossfade: Crossfade,
}

impl Filter {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        Self {
            tuner: Tuner::new(rate_hz, layout),
            digital: Box::new(Cascade::new(rate_hz)),
            buffers: Buffers { input: Track::for_every_pair(), output: Track::for_every_pair() },
            oversampled: Box::new(Oversampled {
                analog: Analog::new(rate_hz),
                circuits: Circuits::new(rate_hz),
                crossfade: Crossfade::default(),
            }),
            was_oversampled: false,
            bus: Bus::new(),
        }
    }

    pub fn prepare(&mut self, rate_hz: f64, layout: &Layout) {
        self.tuner = Tuner::new(rate_hz, layout);
        self.digital.prepare(rate_hz);
        self.oversampled.analog.prepare(rate_hz);
        self.oversampled.circuits.prepare(rate_hz);
    }

    pub fn reset(&mut self) {
        self.digital.reset();
        self.oversampled.reset();
        self.bus.reset();
    }

    pub fn is_silent(&self, run: Run) -> bool {
        let Oversampled { analog, circuits, .. } = &*self.oversampled;
        self.digital.is_silent(run)
            && (!self.was_oversampled || (analog.is_silent(run) && circuits.is_silent()))
    }

    /// The guard's relief, in the digital and in the analog cascade.
    pub fn reliefs(&self) -> [PerSection; 2] {
        [self.digital.relief(), self.oversampled.analog.relief()]
    }

    /// `calm` is the gate's.
    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        controls: &Controls,
        offsets: &Offsets,
        calm: &Curve,
        run: Run,
        input: Signal<'a>,
    ) -> Signal<'a> {
        let Self { tuner, digital, buffers, oversampled, bus, .. } = self;
        let tuning = tuner.tune(simd, controls, offsets, run.frames);
        let is_oversampled = controls.any_in_use(Control::RESAMPLING);
        let mut gain = &UNITY;
        if is_oversampled {
            oversampled.crossfade.draw(controls, run.frames);
            gain = oversampled.crossfade.fade(DIGITAL).input;
        }
        if crossfade::is_in_use(controls, DIGITAL) {
            let input = Scaled::new(input.wet, gain).apply(run, &mut buffers.input);
            let mut samples =
                Samples { pairs: run.pairs, input, output: &mut buffers.output, count: run.frames };
            digital.process(simd, &tuning, &mut samples);
        } else {
            digital.reset();
        }
        if std::mem::replace(&mut self.was_oversampled, is_oversampled) && !is_oversampled {
            oversampled.reset();
        }
        if !is_oversampled {
            return bus.pass(run, Scaled::whole(&buffers.output), Scaled::whole(input.dry));
        }
        let fades = &oversampled.crossfade;
        let wet = Scaled::new(&buffers.output, fades.fade(DIGITAL).output);
        bus.begin(run, wet, Scaled::new(input.dry, &fades.digital_dry));
        oversampled.process(simd, Tuned { tuning: &tuning, calm }, buffers, run, input, bus);
        bus.signal()
    }
}

impl Oversampled {
    fn reset(&mut self) {
        self.analog.reset();
        self.circuits.reset();
    }

    #[inline(never)]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        tuned @ Tuned { tuning, .. }: Tuned,
        buffers: &mut Buffers,
        run: Run,
        input: Signal,
        bus: &mut Bus,
    ) {
        let Self { analog, circuits, crossfade } = self;
        if crossfade::is_in_use(tuning.controls, ANALOG) {
            apart!(
                simd,
                analog.process(simd, tuning, buffers, run, input, crossfade.fade(ANALOG), bus)
            );
        } else {
            analog.reset();
        }
        let fades = [0, 1, 2]
            .map(|circuit| CIRCUITS + circuit)
            .map(|form| crossfade::is_in_use(tuning.controls, form).then(|| crossfade.fade(form)));
        circuits.process(simd, tuned, run, input, fades, bus);
    }
}
