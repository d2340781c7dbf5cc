//! CLAP's audio thread: blocks, flushes, resets, the tail and sleep.

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::latency::clap_plugin_latency;
use clap_sys::ext::render::{clap_plugin_render, clap_plugin_render_mode};
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::process::*;
use nice_plug::prelude::Plugin as _;

use super::host::Host;
use super::sleep::Moment;
use super::{callbacks, events};
use crate::dsp::layout::Buses;
use crate::formats::audio::{self, Bus, RawBus};
use crate::formats::ffi::array;
use crate::formats::instance::Audio;

pub static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
pub static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
pub static RENDER: clap_plugin_render = clap_plugin_render {
    has_hard_realtime_requirement: Some(needs_real_time),
    set: Some(set_render_mode),
};

/// What one block leaves for the next.
#[derive(Default)]
pub struct Progress {
    /// Where the last block ended, if it let the host put us to sleep.
    asleep_at: Option<Moment>,
    tail_frames: Option<u32>,
}

impl Audio<Progress> {
    /// # Safety
    /// The pointers in `block` are null, or as CLAP describes them.
    #[inline]
    unsafe fn process(&mut self, block: &clap_process) -> clap_process_status {
        let Some(widths) = self.widths else { return CLAP_PROCESS_ERROR };
        let frames = block.frames_count as usize;
        let raw = |ports: &[clap_audio_buffer], index: usize| -> Option<RawBus> {
            ports.get(index).map(|port| (port.data32, port.channel_count as usize))
        };
        let (mut input, mut sidechain, mut output) = (Bus::new(), Bus::new(), Bus::new());
        // SAFETY: the caller promises the ports and their channels.
        unsafe {
            let inputs = array(block.audio_inputs, block.audio_inputs_count as usize);
            let outputs = array(block.audio_outputs, block.audio_outputs_count as usize);
            audio::collect(&mut input, raw(inputs, 0), widths[0], frames);
            audio::collect(&mut sidechain, raw(inputs, 1), 2, frames);
            audio::collect(&mut output, raw(outputs, 0), widths[1], frames);
            if !outputs.is_empty() {
                (*block.audio_outputs).constant_mask = 0;
            }
        }
        audio::widen(&mut input, widths);

        // SAFETY: the caller promises the transport.
        let position =
            unsafe { block.transport.as_ref() }.map(events::position).unwrap_or_default();
        let engine = &mut self.plugin.engine;
        let now = Moment {
            steady_frames: (block.steady_time >= 0).then_some(block.steady_time),
            song_frames: position.playing_seconds().map(|seconds| seconds * engine.rate_hz()),
        };
        if let Some(then) = self.extra.asleep_at.take()
            && let Some((frames, has_played_on)) = then.gap_until(now)
        {
            engine.wake(frames, has_played_on);
        }
        engine.locate(&position);
        // SAFETY: the caller promises the events.
        let events = unsafe { events::read(block.in_events) };
        self.plugin.render(
            &Buses { frames, input: &input, sidechain: &sidechain, output: &output },
            events,
        );

        if !self.plugin.engine.may_sleep() {
            return CLAP_PROCESS_CONTINUE;
        }
        self.extra.asleep_at = Some(now.after(frames));
        CLAP_PROCESS_SLEEP
    }

    /// Whether the tail is longer than at the last call.
    #[inline]
    fn has_tail_grown(&mut self) -> bool {
        let now = self.plugin.tail_frames();
        self.extra.tail_frames.replace(now).is_some_and(|before| now > before)
    }
}

/// # Safety
/// `list` is null, or a host's list.
#[inline]
unsafe fn send_edits(host: &Host, list: *const clap_output_events) {
    // SAFETY: the caller promises the list.
    let Some(list) = (unsafe { list.as_ref() }) else { return };
    // Popping an empty queue costs a fence.
    while !host.edits.is_empty()
        && let Some((id, edit)) = host.edits.pop()
    {
        events::write(list, id, edit);
    }
}

callbacks! {
    fn process(plugin, block: *const clap_process) -> clap_process_status {
        // SAFETY: the host's block lives through the call.
        let Some(block) = (unsafe { block.as_ref() }) else { return CLAP_PROCESS_ERROR };
        let outcome = plugin.instance.with_audio(|audio| {
            audio.extra.tail_frames.get_or_insert_with(|| audio.plugin.tail_frames());
            audio.plugin.follow(0);
            // SAFETY: the host fills a block as CLAP describes.
            (unsafe { audio.process(block) }, audio.has_tail_grown())
        });
        let (status, has_tail_grown) = outcome.unwrap_or((CLAP_PROCESS_ERROR, false));
        if has_tail_grown {
            plugin.host.tail_changed();
        }
        // SAFETY: as above.
        unsafe { send_edits(&plugin.host, block.out_events) };
        status
    }

    /// A longer tail is announced with the next block: this may be the main thread.
    fn flush(plugin, input: *const clap_input_events, output: *const clap_output_events) {
        plugin.instance.with_audio(|audio| {
            if audio.widths.is_some() {
                audio.extra.tail_frames.get_or_insert_with(|| audio.plugin.tail_frames());
            }
            audio.plugin.follow(0);
            // SAFETY: the host's list lives through the call.
            audio.plugin.render(&Buses::default(), unsafe { events::read(input) });
        });
        plugin.instance.gui.repaint();
        // SAFETY: as above.
        unsafe { send_edits(&plugin.host, output) };
    }

    fn reset(plugin) {
        plugin.instance.with_audio(|audio| {
            audio.plugin.reset();
            audio.extra.asleep_at = None;
        });
    }

    fn tail(plugin) -> u32 {
        plugin.instance.tail_frames()
    }

    fn latency(_) -> u32 {
        0
    }

    fn needs_real_time(_) -> bool {
        false
    }

    /// An offline render is the same as playback.
    fn set_render_mode(_, _mode: clap_plugin_render_mode) -> bool {
        true
    }
}
