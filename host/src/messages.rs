//! What passes between the host and the plugin, in either format.

/// Something that the host tells the plugin.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// A parameter's ID and the value that it steps to.
    Set(u32, f64),
    /// A parameter's ID and its new modulation. VST3 has none, and is not told.
    Modulate(u32, f64),
    /// A MIDI note begins.
    NoteOn(u8),
    /// A MIDI note ends.
    NoteOff(u8),
}

/// An action and its moment.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// Counted from the start of the audio that it comes with.
    pub frame: usize,
    /// What happens.
    pub action: Action,
}

/// Something that the editor did to the parameter with this ID.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// A gesture begins.
    Begin(u32),
    /// The value changes.
    Set(u32),
    /// A gesture ends.
    End(u32),
}

/// The song's clock. A beat is a quarter note.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// Whether the position advances.
    pub playing: bool,
    /// Beats a minute.
    pub tempo_bpm: f64,
    /// The position of the next frame.
    pub beats: f64,
    /// The time signature.
    pub signature: [u16; 2],
    /// Where that signature began.
    pub signature_start_beats: f64,
}

impl Transport {
    /// Playing in 4/4 from `beats` on.
    pub fn playing(tempo_bpm: f64, beats: f64) -> Self {
        Self { playing: true, tempo_bpm, beats, signature: [4, 4], signature_start_beats: 0.0 }
    }

    pub(crate) fn bar_length_beats(&self) -> f64 {
        4.0 * f64::from(self.signature[0]) / f64::from(self.signature[1])
    }

    pub(crate) fn bar_start_beats(&self) -> f64 {
        let bar_beats = self.bar_length_beats();
        let bars = ((self.beats - self.signature_start_beats) / bar_beats).floor();
        self.signature_start_beats + bars * bar_beats
    }

    /// As if the present tempo had always held.
    pub(crate) fn seconds(&self) -> f64 {
        self.beats * 60.0 / self.tempo_bpm
    }
}

/// Anything that a block can carry.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Message {
    /// One of the everyday things.
    Action(Action),
    /// A parameter's ID and a point of its automation. VST3 draws a line to it, and CLAP steps.
    Point(u32, f64),
    /// A new position in the middle of a block. VST3 has none, and is not told.
    Transport(Transport),
    /// The pitch wheel, from 0 to 16383.
    Bend(u16),
    /// A note, and the semitones to detune it by.
    Tuning(u8, f64),
    /// MIDI as it comes from a cable. VST3 has it as a note, or as the parameter that is mapped.
    Midi([u8; 3]),
    /// A note of the format's own kind begins, with a velocity from 0 to 1.
    Strike(u8, f64),
    /// A note, and its own pressure from 0 to 1.
    Pressure(u8, f64),
}

/// An array of channels and its length. Any of the pointers may be null.
pub type RawBus = (*mut *mut f32, usize);

/// One call to process, with nothing put right.
#[derive(Clone, Copy, Default)]
pub struct Block<'a> {
    /// How long it is.
    pub frames: usize,
    /// The main input, and then the sidechain.
    pub inputs: &'a [RawBus],
    /// The main output.
    pub outputs: &'a [RawBus],
    /// Each after its frame, which need not lie in the block.
    pub messages: &'a [(i32, Message)],
}

/// A step in a plugin's life. A host that keeps the rules takes them in order.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    /// At this rate.
    Activate(f64),
    /// Processing is about to begin.
    Start,
    /// Processing has ended.
    Stop,
    /// The reverse of activation.
    Deactivate,
}

/// Something that the plugin has told the host, or asked of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// The editor has changed the parameter with this ID. In CLAP it is known only once
    /// [`crate::Processor::take_edits`] has been called.
    Edit(u32),
    /// The edits from here on are one action.
    BeginGroup,
    /// That action is over.
    EndGroup,
    /// The project needs saving.
    Modified,
    /// The host should read the values again.
    Rescan,
    /// The host should activate the plugin again, and read its latency.
    Restart,
    /// A preset that the host asked for has loaded.
    PresetLoaded,
    /// It has not, for this reason.
    PresetFailed(String),
    /// The host's menu for a parameter, at a place in the editor.
    Menu(u32, [i32; 2]),
    /// The host's own entry in a parameter's menu has been chosen.
    HostEntry(u32),
}
