//! VST3's `IAudioProcessor`.

use std::sync::atomic::Ordering::Relaxed;

use enumset::EnumSet;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::echo::Echoes;
use super::events::{self, Lanes};
use super::{Component, answer, verdict};
use crate::dsp::Engine;
use crate::dsp::layout::Buses;
use crate::formats::audio::{self, Bus, RawBus};
use crate::formats::ffi::array;
use crate::formats::instance::Audio;
use crate::locks::lock;
use crate::params::Arbiter;

const SINGLE_PRECISION: int32 = SymbolicSampleSizes_::kSample32 as int32;

fn count(count: int32) -> usize {
    usize::try_from(count).unwrap_or(0)
}

/// Silences every output but the first `written` channels of the main one. A host plays whatever
/// it finds there.
///
/// # Safety
/// The pointers in `data` are null, or as VST3 describes them.
#[inline]
unsafe fn silence_outputs(data: &ProcessData, written: usize) {
    let is_double = data.symbolicSampleSize == SymbolicSampleSizes_::kSample64 as int32;
    let length = count(data.numSamples) << usize::from(is_double);
    // SAFETY: the caller promises the buses. Both fields of the union are pointers, and zero has the
    // same bits in either size of sample.
    unsafe {
        for (index, bus) in array(data.outputs, count(data.numOutputs)).iter().enumerate() {
            let channels = array(bus.__field0.channelBuffers32, count(bus.numChannels));
            let unwritten = channels.iter().skip(if index == 0 { written } else { 0 });
            unwritten.filter(|it| !it.is_null()).for_each(|it| it.write_bytes(0, length));
        }
    }
}

impl Audio<()> {
    /// Returns how many channels it wrote, if it could process the whole block.
    ///
    /// # Safety
    /// The pointers in `data` are null, or as VST3 describes them.
    #[inline]
    unsafe fn process(
        &mut self,
        data: &ProcessData,
        watchers: (&Arbiter, &Echoes),
        sidechain_width: usize,
    ) -> Option<usize> {
        // A host delivers values without audio in a block of no frames, active or not.
        let widths = self.widths.filter(|_| data.symbolicSampleSize == SINGLE_PRECISION);
        let frames = widths.map_or(0, |_| count(data.numSamples));
        let widths = widths.unwrap_or_default();
        let raw = |buses: &[AudioBusBuffers], index: usize| -> Option<RawBus> {
            // SAFETY: both fields of the union are pointers.
            buses
                .get(index)
                .map(|it| (unsafe { it.__field0.channelBuffers32 }, count(it.numChannels)))
        };
        let (mut input, mut sidechain, mut output) = (Bus::new(), Bus::new(), Bus::new());
        // SAFETY: the caller promises the buses, the transport and the two lists.
        let (context, changes, notes) = unsafe {
            let inputs = array(data.inputs, count(data.numInputs));
            let outputs = array(data.outputs, count(data.numOutputs));
            let mut main = raw(inputs, 0);
            if let Some((channels, count)) = main.as_mut().filter(|_| widths[0] > widths[1]) {
                // After `set_bus`, DawDreamer has one null channel and then stale pointers.
                *count = array(*channels, *count).iter().take_while(|it| !it.is_null()).count();
            }
            audio::collect(&mut input, main, widths[0], frames);
            audio::collect(&mut sidechain, raw(inputs, 1), sidechain_width, frames);
            audio::collect(&mut output, raw(outputs, 0), widths[1], frames);
            if !outputs.is_empty() {
                (*data.outputs).silenceFlags = 0;
            }
            let changes = ComRef::from_raw(data.inputParameterChanges);
            (data.processContext.as_ref(), changes, ComRef::from_raw(data.inputEvents))
        };
        audio::widen(&mut input, widths);
        if input.len() > widths[1] {
            sidechain = input.drain(widths[1]..).collect();
        }

        let plugin = &mut self.plugin;
        let rate_hz = plugin.engine.rate_hz();
        plugin.follow();
        // Such a block need not say where the song is, and does not mean that it has stopped.
        if frames > 0 {
            plugin
                .engine
                .locate(&context.map(|it| events::position(it, rate_hz)).unwrap_or_default());
        }
        let mut lanes = Lanes::default();
        let automated =
            changes.map_or(EnumSet::empty(), |it| lanes.gather(it, plugin, watchers, frames));
        watchers.1.begin_block(if frames > 0 { automated } else { EnumSet::empty() });
        let buses = Buses { frames, input: &input, sidechain: &sidechain, output: &output };
        plugin.render(&buses, lanes.merge(events::notes(notes)));
        (frames == count(data.numSamples)).then_some(output.len())
    }
}

impl IAudioProcessorTrait for Component {
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        // SAFETY: the host's arrays are as long as it says.
        let (inputs, outputs) =
            unsafe { (array(inputs, count(input_count)), array(outputs, count(output_count))) };
        let mut arrangements = lock(&self.arrangements);
        let Some(new) = arrangements.with(inputs, outputs) else { return kResultFalse };
        let is_same = std::mem::replace(&mut *arrangements, new) == new;
        drop(arrangements);
        verdict(is_same || self.follow_setup())
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: int32,
        arrangement: *mut SpeakerArrangement,
    ) -> tresult {
        let found = lock(&self.arrangements).buses(direction).get(index as usize).copied();
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(arrangement, found) }
    }

    unsafe fn canProcessSampleSize(&self, size: int32) -> tresult {
        verdict(size == SINGLE_PRECISION)
    }

    /// The sound follows a new latency at once: not every host activates the plugin again for it.
    unsafe fn getLatencySamples(&self) -> uint32 {
        self.shared.host.read_latency(&self.shared.instance.parameters)
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's set-up lives through the call.
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let is_possible = Engine::RATES_HZ.contains(&setup.sampleRate);
        if !is_possible && self.shared.instance.is_active() {
            return kResultFalse;
        }
        let is_same = self.rate_hz.swap(setup.sampleRate, Relaxed) == setup.sampleRate;
        verdict(is_possible && (is_same || self.follow_setup()))
    }

    /// VST3 has a plugin drop its old sound here. The tracked note stays: only activation forgets it.
    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.echoes.begin_block(EnumSet::empty());
        if is_on != 0 {
            self.shared.instance.with_audio(|audio| audio.plugin.silence());
        }
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's block lives through the call.
        let Some(data) = (unsafe { data.as_ref() }) else { return kInvalidArgument };
        let instance = &self.shared.instance;
        let watchers = (&instance.parameters.arbiter, &self.echoes);
        let sidechain_width = if self.is_sidechain_on.load(Relaxed) { 2 } else { 0 };
        // SAFETY: the host fills a block as VST3 describes.
        let written = unsafe {
            let written = instance.with_audio(|it| it.process(data, watchers, sidechain_width));
            silence_outputs(data, written.flatten().unwrap_or(0));
            written.flatten()
        };
        if data.numSamples == 0 {
            instance.mailbox.repaint();
        } else {
            const PLAYING: u32 = ProcessContext_::StatesAndFlags_::kPlaying as u32;
            // SAFETY: the transport is null, or lives as long as the block.
            let context = unsafe { data.processContext.as_ref() };
            let is_rolling = context.is_some_and(|it| it.state & PLAYING != 0);
            instance.parameters.recording.set_rolling(is_rolling);
        }
        self.shared.host.tell_ardour_the_latency(&instance.parameters);
        verdict(written.is_some())
    }

    /// VST3 has no call that announces a longer tail. The nearest, a change of latency, would have
    /// the host interrupt the sound.
    unsafe fn getTailSamples(&self) -> uint32 {
        self.shared.instance.tail_frames()
    }
}

impl IProcessContextRequirementsTrait for Component {
    unsafe fn getProcessContextRequirements(&self) -> uint32 {
        use IProcessContextRequirements_::Flags_::*;
        (kNeedProjectTimeMusic
            | kNeedBarPositionMusic
            | kNeedTimeSignature
            | kNeedTempo
            | kNeedTransportState) as uint32
    }
}
