//! The plugin as the audio thread sees it.

use std::collections::VecDeque;
use std::ops::Range;

use anyhow::Result;

use crate::backend::Renderer;
use crate::messages::{Block, Edit, Event, Message, Transport};

/// An active plugin. Once a block as large has been processed, the host's side allocates nothing.
pub struct Processor {
    /// `None` for a host without one.
    pub transport: Option<Transport>,
    /// Whether the input is given in the output's memory, and not in a copy.
    pub in_place: bool,
    renderer: Box<dyn Renderer>,
    rate_hz: f64,
    widths: [usize; 2],
    elapsed_frames: u64,
    may_sleep: bool,
    inputs: Vec<Vec<f32>>,
    scheduled: VecDeque<(u64, Message)>,
    messages: Vec<(i32, Message)>,
}

/// The widest layout, and a stereo sidechain.
const MAX_CHANNELS: usize = 18;

impl Processor {
    pub(crate) fn new(renderer: Box<dyn Renderer>, rate_hz: f64, widths: [usize; 2]) -> Self {
        Self {
            transport: None,
            in_place: false,
            renderer,
            rate_hz,
            widths,
            elapsed_frames: 0,
            may_sleep: false,
            inputs: (0..widths[0]).map(|_| Vec::with_capacity(8192)).collect(),
            scheduled: VecDeque::new(),
            messages: Vec::with_capacity(8192),
        }
    }

    /// Sends a message with the block that holds the frame so far ahead. They must be in order.
    pub fn schedule(&mut self, frames_ahead: usize, message: Message) {
        self.scheduled.push_back((self.elapsed_frames + frames_ahead as u64, message));
    }

    /// Replaces `audio` with the plugin's output, in blocks of the sizes that `next_block` gives.
    /// The events must be in order.
    pub fn render(
        &mut self,
        audio: &mut [Vec<f32>],
        mut events: &[Event],
        mut next_block: impl FnMut() -> usize,
    ) -> Result<()> {
        let frames = audio.first().map_or(0, Vec::len);
        let mut start = 0;
        while start < frames {
            let end = frames.min(start + next_block());
            let due;
            (due, events) = events.split_at(events.partition_point(|event| event.frame < end));
            self.process(audio, start..end, due)?;
            start = end;
        }
        Ok(())
    }

    /// Processes one block, which may be empty. Channels beyond the layout's go to the sidechain.
    pub fn process(
        &mut self,
        audio: &mut [impl AsMut<[f32]>],
        block: Range<usize>,
        events: &[Event],
    ) -> Result<()> {
        let mut messages = std::mem::take(&mut self.messages);
        messages.clear();
        let mut events = events.iter().peekable();
        let timed =
            |event: &Event| ((event.frame - block.start) as i32, Message::Action(event.action));
        let end = self.elapsed_frames + block.len() as u64;
        while let Some((frame, message)) = self.scheduled.pop_front_if(|(frame, _)| *frame < end) {
            let frame = frame.saturating_sub(self.elapsed_frames) as i32;
            messages.extend(
                std::iter::from_fn(|| events.next_if(|it| timed(it).0 <= frame)).map(timed),
            );
            messages.push((frame, message));
        }
        messages.extend(events.map(timed));

        let mut outputs = [std::ptr::null_mut(); MAX_CHANNELS];
        let mut inputs = outputs;
        for (index, channel) in audio.iter_mut().enumerate() {
            let samples = &mut channel.as_mut()[block.clone()];
            outputs[index] = samples.as_mut_ptr();
            inputs[index] = outputs[index];
            if let Some(copy) = self.inputs.get_mut(index).filter(|_| !self.in_place) {
                copy.clear();
                copy.extend_from_slice(samples);
                inputs[index] = copy.as_mut_ptr();
            }
        }
        let [input_width, width] = self.widths;
        let (main, sidechain) = inputs.split_at_mut(width);
        let inputs =
            [(main.as_mut_ptr(), input_width), (sidechain.as_mut_ptr(), audio.len() - width)];
        let block = Block {
            frames: block.len(),
            inputs: &inputs[..if audio.len() > width { 2 } else { 1 }],
            outputs: &[(outputs.as_mut_ptr(), width)],
            messages: &messages,
        };
        // SAFETY: each channel above has the block's length.
        let result = unsafe { self.process_raw(&block) };
        self.messages = messages;
        result
    }

    /// Processes a block just as it is given.
    ///
    /// # Safety
    /// Every pointer in the block is null, or to as much as the block says.
    pub unsafe fn process_raw(&mut self, block: &Block) -> Result<()> {
        let transport = self.transport.as_ref();
        // SAFETY: the caller's promise is the same.
        self.may_sleep = unsafe { self.renderer.process(block, transport, self.elapsed_frames) }?;
        self.skip(block.frames);
        Ok(())
    }

    /// Lets time pass without calling the plugin.
    pub fn skip(&mut self, frames: usize) {
        self.elapsed_frames += frames as u64;
        if let Some(transport) = self.transport.as_mut().filter(|transport| transport.playing) {
            transport.beats += frames as f64 / self.rate_hz * transport.tempo_bpm / 60.0;
        }
    }

    /// Whether the last block let a CLAP host put the plugin to sleep.
    pub fn may_sleep(&self) -> bool {
        self.may_sleep
    }

    /// What the editor has done since the last call. This host never sends an edit back.
    pub fn take_edits(&mut self) -> Vec<Edit> {
        self.renderer.take_edits()
    }

    /// Tells the plugin to forget its sound. In VST3 that is done by activating it again.
    pub fn reset(&mut self) {
        self.renderer.reset();
    }

    /// The tail in frames, or `None` if it is endless.
    pub fn tail(&mut self) -> Result<Option<usize>> {
        self.renderer.tail()
    }

    /// How often a CLAP has said that its tail has changed.
    pub fn tail_notices(&self) -> usize {
        self.renderer.tail_notices()
    }
}
