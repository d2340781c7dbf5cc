//! The second filter: the same voice as the first, with controls of its own, and its two routings.
//!
//! With s and p for the shares of Series and Parallel, x for the input and w for the first's output:
//!
//! ```text
//! wet = (1 − s²)·w + (s + p·gain)·second(s·w + p·x)
//! ```

use fearless_simd::Simd;

use super::align::Pad;
use super::circuits::Vigil;
use super::controls::Control::{self, *};
use super::controls::Controls;
use super::layout::{ChannelPair, Layout};
use super::modulation::Offsets;
use super::run::Track;
use super::settings::Settings;
use super::signals::{Paths, Signals};
use super::voice::{self, Cues, Voice};

pub struct Second {
    /// Whether it runs, or fades. If not, nothing here is kept up to date.
    pub is_on: bool,
    pub controls: Controls,
    pub offsets: Offsets,
    pub voice: Voice,
    /// Its input, and the dry signal that goes through it.
    feed: Box<[Track]>,
    dry: Box<[Track]>,
    /// It keeps the input for Parallel in step with the first filter's output.
    feed_pad: Pad,
}

impl Second {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        Self {
            is_on: false,
            controls: Controls::for_a_voice(&Settings::default(), rate_hz),
            offsets: Offsets::default(),
            voice: Voice::new(rate_hz, layout),
            feed: Track::for_every_pair(),
            dry: Track::for_every_pair(),
            feed_pad: Pad::default(),
        }
    }

    pub fn prepare(&mut self, rate_hz: f64, layout: &Layout) {
        self.controls.reset(rate_hz);
        self.voice.prepare(rate_hz, layout);
    }

    pub fn reset(&mut self) {
        self.controls.land();
        self.voice.reset();
        self.feed_pad.reset();
    }

    /// Follows the `main` controls, once they have been aimed or have landed. It starts where it is set.
    #[inline(always)]
    pub fn aim(&mut self, main: &Controls) {
        if self.is_on || main.any_in_use(Control::SECOND) {
            self.controls.aim(&main.settings.of_second());
            if !std::mem::replace(&mut self.is_on, true) {
                self.controls.land();
            }
        }
    }

    /// Begins a run, or stops for good.
    #[inline(never)]
    pub fn select<S: Simd>(&mut self, simd: S, main: &Controls, frames: usize) {
        self.is_on = main.any_in_use(Control::SECOND);
        if !self.is_on || main.is_bypassed() {
            return self.reset();
        }
        (self.controls.is_aligned, self.controls.is_note_held) =
            (main.is_aligned, main.is_note_held);
        apart!(simd, self.controls.draw(simd, frames));
        self.voice.select(&self.controls);
        if !main.is_aligned {
            self.feed_pad.reset();
        }
    }

    /// Takes its share of the first filter's modulation.
    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, first: Cues, frames: usize) {
        let share = &first.controls[SecondFollow];
        self.offsets.is_split = first.offsets.is_split && !share.rests_at(0.0);
        let sides = 1 + usize::from(self.offsets.is_split);
        for (own, octaves) in
            self.offsets.octaves.iter_mut().zip(&first.offsets.octaves).take(sides)
        {
            match (share.steady(), octaves.steady()) {
                (Some(0.0), _) => _ = own.hold(0.0),
                (Some(share), Some(octaves)) => _ = own.hold(share * octaves),
                _ => own.draw(
                    simd,
                    frames,
                    inlined!(|at, _| share.lanes(simd, at) * octaves.lanes(simd, at)),
                ),
            }
        }
    }

    /// Whether the pair is two digital cascades, in one routing.
    #[inline(always)]
    pub fn is_plain(&self, main: &Controls) -> bool {
        voice::is_plain(&self.controls) && !main.any_moves(Control::SECOND)
    }

    /// Comes after the first filter, in a run that [`Self::is_plain`].
    #[inline(always)]
    pub fn process_plain<S: Simd>(
        &mut self,
        simd: S,
        first: Cues,
        pairs: &[ChannelPair],
        signals: &mut Signals,
    ) {
        let (frames, is_series) = (signals.frames, first.controls[Series].rests_at(1.0));
        let cues = Cues { controls: &self.controls, offsets: &self.offsets, ..first };
        let (input, wet) = signals.ends();
        self.voice.process_plain(
            simd,
            cues,
            pairs,
            (if is_series { wet } else { input }, &mut self.feed),
            frames,
        );
        if is_series {
            return std::mem::swap(&mut signals.wet, &mut self.feed);
        }
        let gain = &first.controls[SecondGain];
        for (wet, more) in wet.iter_mut().zip(&self.feed).take(pairs.len()) {
            for (n, (wet, more)) in wet.0[..frames].iter_mut().zip(&more.0).enumerate() {
                *wet = [0, 1].map(|lane| wet[lane] + gain.at(n) * more[lane]);
            }
        }
    }

    /// Comes before the first filter, which uses its input up.
    #[inline(always)]
    pub fn take_input<S: Simd>(&mut self, simd: S, main: &Controls, paths: &Paths) {
        for (feed, part) in self.feed.iter_mut().zip(&*paths.part).take(paths.pairs.len()) {
            (0..paths.frames).for_each(|n| feed.0[n] = part.0[n].map(|x| main[Parallel].at(n) * x));
        }
        if main.is_aligned {
            self.feed_pad.process(
                simd,
                [&mut self.feed, &mut self.dry],
                [paths.pairs.len(), paths.frames],
            );
        }
    }

    /// Comes after the first filter. It leaves in `paths` only what goes around the second.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, main: &Controls, vigil: &Vigil, paths: &mut Paths) {
        for i in 0..paths.pairs.len() {
            for n in 0..paths.frames {
                let (s, wet, dry) =
                    (main[Series].at(n), &mut paths.wet[i].0[n], &mut paths.dry[i].0[n]);
                self.feed[i].0[n] = [0, 1].map(|lane| self.feed[i].0[n][lane] + s * wet[lane]);
                self.dry[i].0[n] = dry.map(|x| s * s * x);
                [*wet, *dry] = [*wet, *dry].map(|pair| pair.map(|x| (1.0 - s * s) * x));
            }
        }
        let resampled = paths.resampled.as_deref_mut();
        let (part, dry, wet) = (&mut *self.feed, &mut *self.dry, &mut *paths.part);
        let mut own = Paths { pairs: paths.pairs, part, dry, wet, frames: paths.frames, resampled };
        self.voice.process(
            simd,
            Cues { controls: &self.controls, offsets: &self.offsets, vigil },
            &mut own,
        );
    }

    /// Adds what has gone through to what has gone around.
    #[inline(always)]
    pub fn join(&self, main: &Controls, paths: &mut Paths) {
        for i in 0..paths.pairs.len() {
            for n in 0..paths.frames {
                let share = main[Series].at(n) + main[Parallel].at(n) * main[SecondGain].at(n);
                for lane in 0..2 {
                    paths.wet[i].0[n][lane] += share * paths.part[i].0[n][lane];
                    paths.dry[i].0[n][lane] += self.dry[i].0[n][lane];
                }
            }
        }
    }
}
