//! The one way from the audio thread to the editor.
//!
//! An opening editor builds a [`Tap`] and leaves it in a slot. For each block the audio thread
//! takes the tap out, writes to it and puts it back: two atomic swaps, and never a wait. A closing
//! editor takes the tap away and frees it, so a closed one costs no memory and no work.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{AcqRel, Relaxed, Release};

use atomic_float::{AtomicF32, AtomicF64};
use crossbeam_utils::atomic::AtomicCell;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::dsp::layout::{Buses, Channel};
use crate::dsp::{MAX_CHANNELS, Snapshot};

/// 170 ms at 384 kHz. What does not fit is dropped, which only the editor notices.
const RING_SAMPLES: usize = 1 << 16;

/// A sample beyond this is a fault, and is taken for silence.
const LARGEST_SAMPLE: f32 = 1e12;

const _: () = assert!(AtomicCell::<Option<Box<Tap>>>::is_lock_free());

/// The filter as it ran, and on how many channels.
pub type Report = (Snapshot, usize);

pub struct Link {
    rate_hz: AtomicF64,
    open: AtomicBool,
    slot: AtomicCell<Option<Box<Tap>>>,
    /// Each output channel's peak since the editor last looked.
    peaks: [AtomicF32; MAX_CHANNELS],
    sidechain_peak: AtomicF32,
}

/// The audio thread's end.
pub struct Tap {
    reports: triple_buffer::Input<Option<Report>>,
    last_report: Option<Report>,
    inputs: Vec<Producer<f32>>,
    outputs: Vec<Producer<f32>>,
    sidechain_peak: f32,
    /// Whether this block has anything new to show.
    pub has_news: bool,
    wake: Box<dyn Fn() + Send>,
}

/// The editor's end.
pub struct Listener {
    link: Arc<Link>,
    owns_tap: bool,
    reports: triple_buffer::Output<Option<Report>>,
    inputs: Vec<Consumer<f32>>,
    outputs: Vec<Consumer<f32>>,
}

impl Link {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            rate_hz: AtomicF64::new(rate_hz),
            open: AtomicBool::new(false),
            slot: AtomicCell::new(None),
            peaks: Default::default(),
            sidechain_peak: AtomicF32::new(0.0),
        }
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz.load(Relaxed)
    }

    pub fn set_rate(&self, rate_hz: f64) {
        self.rate_hz.store(rate_hz, Relaxed);
    }

    /// The tap, if an editor is open. It must go back through [`Self::publish`].
    #[inline]
    pub fn take_tap(&self) -> Option<Box<Tap>> {
        self.open.load(Relaxed).then(|| self.slot.take())?
    }

    /// Ends a block: hands over its output and the filter that made it.
    pub fn publish(&self, mut tap: Box<Tap>, output: &[Channel], snapshot: Snapshot) {
        for ((ring, peak), samples) in tap.outputs.iter_mut().zip(&self.peaks).zip(output) {
            let loudest = send(ring, samples);
            peak.fetch_max(loudest, Relaxed);
            tap.has_news |= loudest > 0.0;
        }
        self.sidechain_peak.fetch_max(tap.sidechain_peak, Relaxed);
        let report = Some((snapshot, output.len()));
        tap.reports.write(report);
        if std::mem::take(&mut tap.has_news) || report != tap.last_report {
            tap.last_report = report;
            (tap.wake)();
        }
        self.slot.store(Some(tap));
    }

    /// Starts listening. The audio thread calls `wake`, which must not block, whenever there is
    /// something new to show. A second listener at the same time hears nothing.
    pub fn listen(self: &Arc<Self>, wake: impl Fn() + Send + 'static) -> Listener {
        let rings = || -> (Vec<_>, Vec<_>) {
            (0..MAX_CHANNELS).map(|_| RingBuffer::new(RING_SAMPLES)).unzip()
        };
        let (reports, inputs, outputs) = (triple_buffer::triple_buffer(&None), rings(), rings());
        let owns_tap = !self.open.swap(true, AcqRel);
        if owns_tap {
            self.peaks.iter().for_each(|peak| peak.store(0.0, Relaxed));
            self.slot.store(Some(Box::new(Tap {
                reports: reports.0,
                last_report: None,
                inputs: inputs.0,
                outputs: outputs.0,
                sidechain_peak: 0.0,
                has_news: false,
                wake: Box::new(wake),
            })));
        }
        Listener {
            link: Arc::clone(self),
            owns_tap,
            reports: reports.1,
            inputs: inputs.1,
            outputs: outputs.1,
        }
    }
}

impl Tap {
    /// Begins a block: hands over its input.
    pub fn send_input(&mut self, buses: &Buses) {
        for (ring, samples) in self.inputs.iter_mut().zip(buses.input) {
            self.has_news |= send(ring, samples) > 0.0;
        }
        self.sidechain_peak = buses.sidechain.iter().copied().map(peak).fold(0.0, f32::max);
        self.has_news |= self.sidechain_peak > 0.0;
    }
}

/// Copies as much as fits, and returns the peak.
fn send(ring: &mut Producer<f32>, samples: Channel) -> f32 {
    if let Ok(room) = ring.write_chunk_uninit(samples.len().min(ring.slots())) {
        room.fill_from_iter(samples.iter().map(Cell::get));
    }
    peak(samples)
}

/// `f32::max` passes over a NaN.
fn peak(samples: Channel) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.get().abs().max(peak))
}

impl Listener {
    pub fn rate_hz(&self) -> f64 {
        self.link.rate_hz()
    }

    /// The report of the latest block, if there has been one since the last call.
    pub fn take_report(&mut self) -> Option<Report> {
        self.reports.update().then(|| *self.reports.read())?
    }

    /// Each channel of the input and of the output, since the last call. An absent one is empty.
    pub fn take_audio(&mut self) -> [Vec<Vec<f32>>; 2] {
        let drain = |ring: &mut Consumer<f32>| {
            let samples = ring.read_chunk(ring.slots()).into_iter().flatten();
            samples.map(|x| if x.abs() < LARGEST_SAMPLE { x } else { 0.0 }).collect()
        };
        [&mut self.inputs, &mut self.outputs].map(|rings| rings.iter_mut().map(drain).collect())
    }

    /// The sidechain's peak since the last call.
    pub fn take_sidechain_peak(&self) -> f32 {
        self.link.sidechain_peak.swap(0.0, Relaxed)
    }

    /// A channel's peak since the last call.
    pub fn take_peak(&self, channel: usize) -> f32 {
        self.link.peaks[channel].swap(0.0, Relaxed)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        if self.owns_tap {
            // The audio thread keeps the tap for one block at the most.
            while self.link.slot.take().is_none() {
                std::thread::yield_now();
            }
            self.link.open.store(false, Release);
        }
    }
}
