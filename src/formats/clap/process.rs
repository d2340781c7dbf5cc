//! CLAP's audio thread: blocks, flushes, resets and sleep.

use clack_extensions::latency::{HostLatency, PluginLatencyImpl};
use clack_extensions::params::PluginAudioProcessorParams;
use clack_extensions::render::{PluginRenderImpl, RenderMode};
use clack_plugin::events::event_types::TransportFlags;
use clack_plugin::prelude::{Audio as Ports, *};
use clap_sys::audio_buffer::clap_audio_buffer;

use super::events;
use super::host::Host;
use super::shared::{MainThread, Progress, Shared, require};
use super::sleep::Moment;
use crate::dsp::layout::Buses;
use crate::formats::audio::{self, Bus, RawBus};
use crate::formats::instance::{Audio, Instance};
use crate::plugin::Event;

pub struct Processor<'a> {
    shared: &'a Shared,
    handle: HostAudioProcessorHandle<'a>,
}

impl Audio<Progress> {
    #[inline]
    fn process(
        &mut self,
        block: &Process,
        ports: Ports,
        events: impl Iterator<Item = (usize, Event)>,
    ) -> Option<ProcessStatus> {
        let (widths, frames) = (self.widths?, ports.frames_count() as usize);
        let (inputs, outputs) = ports.to_raw_buffers();
        let raw = |ports: &[clap_audio_buffer], index: usize| -> Option<RawBus> {
            ports.get(index).map(|port| (port.data32, port.channel_count as usize))
        };
        let (mut input, mut sidechain, mut output) = (Bus::new(), Bus::new(), Bus::new());
        // SAFETY: the host's ports are as CLAP describes them, or have null pointers.
        #[expect(unsafe_code, reason = "clack's slices allow no null or crosswise shared channel")]
        unsafe {
            audio::collect(&mut input, raw(inputs, 0), widths[0], frames);
            audio::collect(&mut sidechain, raw(inputs, 1), 2, frames);
            audio::collect(&mut output, raw(outputs, 0), widths[1], frames);
        }
        outputs.iter_mut().for_each(|port| port.constant_mask = 0);
        audio::widen(&mut input, widths);

        let position = block.transport.map(events::position).unwrap_or_default();
        let engine = &mut self.plugin.engine;
        let now = Moment {
            steady_frames: block.steady_time.map(u64::cast_signed),
            song_frames: position.playing_seconds().map(|seconds| seconds * engine.rate_hz()),
        };
        if let Some(then) = self.extra.asleep_at.take()
            && let Some((frames, has_played_on)) = then.gap_until(now)
        {
            engine.wake(frames, has_played_on);
        }
        engine.locate(&position);
        let buses = Buses { frames, input: &input, sidechain: &sidechain, output: &output };
        self.plugin.render(&buses, events);

        if !self.plugin.engine.may_sleep() {
            return Some(ProcessStatus::Continue);
        }
        self.extra.asleep_at = Some(now.after(frames));
        Some(ProcessStatus::Sleep)
    }

    /// CLAP's latency can change only at activation. The sound waits for that too.
    #[inline]
    pub fn ask_for_its_latency(&mut self, host: &Host) {
        let is_due = self.plugin.wants_another_latency() && self.widths.is_some();
        if is_due && !std::mem::replace(&mut self.extra.awaits_restart, true) {
            host.handle.request_restart();
        }
    }

    /// Whether the tail is longer than at the last call.
    #[inline]
    fn has_tail_grown(&mut self) -> bool {
        let now = self.plugin.tail_frames();
        self.extra.tail_frames.replace(now).is_some_and(|before| now > before)
    }
}

#[inline]
fn send_edits(host: &Host, list: &mut OutputEvents) {
    // Popping an empty queue costs a fence.
    while !host.edits.is_empty()
        && let Some((id, edit)) = host.edits.pop()
    {
        events::write(list, id, edit);
    }
}

/// A longer tail is announced with the next block: this may be the main thread.
pub fn flush(
    instance: &Instance<Progress>,
    host: &Host,
    input: &InputEvents,
    output: &mut OutputEvents,
) {
    instance.with_audio(|audio| {
        if audio.widths.is_some() {
            audio.extra.tail_frames.get_or_insert_with(|| audio.plugin.tail_frames());
        }
        audio.plugin.follow();
        audio.plugin.render(&Buses::default(), events::read(input, &instance.parameters.arbiter));
        audio.ask_for_its_latency(host);
    });
    instance.mailbox.repaint();
    send_edits(host, output);
}

/// A host stops and starts processing around a sleep, so neither forgets anything.
impl<'a> PluginAudioProcessor<'a, Shared, MainThread<'a>> for Processor<'a> {
    fn activate(
        handle: HostAudioProcessorHandle<'a>,
        main: &MainThread<'a>,
        shared: &'a Shared,
        config: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let ports = main.ports.borrow().clone();
        let (width, layout) = (ports.input.width(), ports.output.layout());
        let is_active = shared.instance.activate(config.sample_rate, width, &layout);
        require(is_active, "The filter cannot run at that rate.")?;
        let latency_frames =
            shared.instance.with_audio(|audio| audio.plugin.pin_latency()).unwrap_or(0);
        if main.latency_frames.replace(latency_frames) != latency_frames {
            main.handle.get_extension::<HostLatency>().inspect(|it| it.changed(&main.handle));
        }
        Ok(Self { shared, handle })
    }

    fn deactivate(self, _: &MainThread) {
        self.shared.instance.deactivate();
    }

    #[inline]
    fn process(
        &mut self,
        block: Process,
        ports: Ports,
        events: Events,
    ) -> Result<ProcessStatus, PluginError> {
        let Shared { instance, host } = self.shared;
        let is_rolling =
            block.transport.is_some_and(|it| it.flags.contains(TransportFlags::IS_PLAYING));
        instance.parameters.recording.set_rolling(is_rolling);
        let outcome = instance.with_audio(|audio| {
            audio.extra.tail_frames.get_or_insert_with(|| audio.plugin.tail_frames());
            audio.plugin.follow();
            let input = events::read(events.input, &instance.parameters.arbiter);
            let status = audio.process(&block, ports, input)?;
            audio.ask_for_its_latency(host);
            Some((status, audio.has_tail_grown()))
        });
        let (status, has_tail_grown) =
            outcome.flatten().ok_or(PluginError::Message("Another thread is at work."))?;
        if let Some(tail) = host.tail.filter(|_| has_tail_grown) {
            tail.changed(&mut self.handle);
        }
        send_edits(host, events.output);
        Ok(status)
    }

    fn reset(&mut self) {
        self.shared.instance.with_audio(|audio| {
            audio.plugin.forget();
            audio.extra.asleep_at = None;
        });
    }
}

impl PluginAudioProcessorParams for Processor<'_> {
    fn flush(&mut self, input: &InputEvents, output: &mut OutputEvents) {
        flush(&self.shared.instance, &self.shared.host, input, output);
    }
}

impl PluginLatencyImpl for MainThread<'_> {
    fn get(&self) -> u32 {
        self.latency_frames.get()
    }
}

/// An offline render is the same as playback.
impl PluginRenderImpl for MainThread<'_> {
    fn has_hard_realtime_requirement(&self) -> bool {
        false
    }

    fn set(&self, _: RenderMode) -> Result<(), PluginError> {
        Ok(())
    }
}
