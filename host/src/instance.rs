//! The plugin as the main thread sees it.

use anyhow::{Context, Result};

use crate::backend::{InputInfo, ParamInfo, Plugin};
use crate::habits::Habits;
use crate::layout::Layout;
use crate::library::Library;
use crate::messages::{Action, Call, Event, Request};
use crate::param_id;
use crate::processor::Processor;
use crate::services::ParamDetails;

/// One instance of the plugin. Its IDs are spelled out here, so a change to one fails every test.
pub struct Instance(pub(crate) Box<dyn Plugin>);

impl Instance {
    /// Creates the plugin.
    pub fn new(library: &Library) -> Result<Self> {
        library.create(false).map(Self)
    }

    /// A new instance in a host that offers nothing optional: no extension, handler or frame.
    pub fn bare(library: &Library) -> Result<Self> {
        library.create(true).map(Self)
    }

    /// The channel count of each layout, the default first. VST3 has no list, and is asked for
    /// each named one in turn.
    pub fn layouts(&mut self) -> Result<Vec<usize>> {
        self.0.layouts()
    }

    /// Asks for a layout, without activating.
    pub fn select(&mut self, layout: &Layout) -> Result<()> {
        self.0.select(layout)
    }

    /// What the plugin says its output's speakers are, a bit for each. The formats number the first
    /// eighteen alike. CLAP names speakers in surround layouts only.
    pub fn speakers(&mut self) -> Result<u64> {
        self.0.speakers()
    }

    /// The audio inputs of the present layout.
    pub fn inputs(&mut self) -> Result<Vec<InputInfo>> {
        self.0.inputs()
    }

    /// Starts processing. The processor of an earlier activation must have been dropped.
    pub fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor> {
        self.activate_as(rate_hz, &Layout::of_width(channels))
    }

    /// Activates it in any layout.
    pub fn activate_as(&mut self, rate_hz: f64, layout: &Layout) -> Result<Processor> {
        Ok(Processor::new(self.0.activate(rate_hz, layout)?, rate_hz, layout.widths()))
    }

    /// Makes a call whether it is due or not. Returns whether the plugin agreed.
    pub fn call(&mut self, call: Call) -> bool {
        self.0.call(call)
    }

    /// Asks for the parameter, bus, layout and so on with this index, and counts the answers.
    pub fn answers_for_index(&mut self, index: u32) -> usize {
        self.0.answers_for_index(index)
    }

    /// Every parameter that a user sees, in the plugin's order.
    pub fn params(&mut self) -> Result<Vec<ParamInfo>> {
        self.0.params()
    }

    /// A parameter's present value.
    pub fn value(&mut self, key: &str) -> Result<f64> {
        self.0.value(param_id(key)).with_context(|| format!("no parameter {key}"))
    }

    /// Sets a value outside any block: through VST3's controller, or by CLAP's flush. No block
    /// may be under way on another thread.
    pub fn set(&mut self, key: &str, value: f64) -> Result<()> {
        self.0.set(param_id(key), value)
    }

    /// The plugin's text for a value.
    pub fn text(&mut self, key: &str, value: f64) -> Result<String> {
        self.0.text(param_id(key), value)
    }

    /// The plugin's text for a parameter's present value.
    pub fn shown(&mut self, key: &str) -> Result<String> {
        let value = self.value(key)?;
        self.text(key, value)
    }

    /// The plugin's reading of typed text.
    pub fn parse(&mut self, key: &str, text: &str) -> Result<f64> {
        self.0.parse(param_id(key), text).with_context(|| format!("{key} refused {text:?}"))
    }

    /// Events that set each parameter to its typed value at `frame`.
    pub fn typed(&mut self, frame: usize, values: &[(&str, &str)]) -> Result<Vec<Event>> {
        let event = |&(key, text): &(&str, &str)| {
            Ok(Event { frame, action: Action::Set(param_id(key), self.parse(key, text)?) })
        };
        values.iter().map(event).collect()
    }

    /// The saved state.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.0.save()
    }

    /// Loads a saved state.
    pub fn load(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.load(bytes)
    }

    /// The latency in frames.
    pub fn latency(&mut self) -> Result<u32> {
        self.0.latency()
    }

    /// The parameters on each of CLAP's remote-controls pages.
    pub fn remote_pages(&mut self) -> Result<Vec<Vec<u32>>> {
        self.0.remote_pages()
    }

    /// Creates the editor at a scale, and returns its width and height in pixels.
    pub fn create_editor(&mut self, scale: f64) -> Result<[u32; 2]> {
        self.0.create_editor(scale)?;
        self.0.editor_size()
    }

    /// The size that the editor says it has.
    pub fn editor_size(&mut self) -> Result<[u32; 2]> {
        self.0.editor_size()
    }

    /// Shows the editor inside an X11 or a Windows window. Both kinds of handle fit in 32 bits.
    pub fn show_editor(&mut self, parent: u32) -> Result<()> {
        self.show_editor_in(parent as usize)
    }

    /// Opens the editor in a parent whose handle has any size, such as a Mac's view.
    pub fn show_editor_in(&mut self, parent: usize) -> Result<()> {
        self.0.show_editor(parent)
    }

    /// Resizes the editor as near to a size as it allows, and returns that size.
    pub fn resize_editor(&mut self, size: [u32; 2]) -> Result<[u32; 2]> {
        self.0.resize_editor(size)
    }

    /// Closes the editor.
    pub fn destroy_editor(&mut self) -> Result<()> {
        self.0.destroy_editor()
    }

    /// Runs the plugin's main-thread work. Returns the size that the editor has asked for, if any.
    pub fn idle(&mut self) -> Option<[u32; 2]> {
        crate::run_loop::serve();
        self.0.idle()
    }
}

/// What only some hosts do. One that a format lacks is an error there.
impl Instance {
    /// What the plugin has said since the last call.
    pub fn take_requests(&mut self) -> Vec<Request> {
        self.0.log().take()
    }

    /// Loads a saved state, and says that it is a preset and not a project.
    pub fn load_as_preset(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.load_as_preset(bytes)
    }

    /// Loads a state that a VST3 host gives a type, such as `TrackPreset`.
    pub fn load_typed(&mut self, bytes: &[u8], kind: &'static str) -> Result<()> {
        self.0.load_typed(bytes, kind)
    }

    /// Tells a VST3 the host's name, as its controller is initialised. Until then the host has none.
    pub fn introduce_as(&mut self, name: &'static str) -> Result<()> {
        self.0.introduce_as(name)
    }

    /// Takes on another host's habits, once and for all.
    pub fn imitate(&mut self, habits: Habits) {
        _ = self.0.log().imitated.set(habits);
    }

    /// A function that closes the present editor, for [`crate::inside_callbacks`].
    ///
    /// # Safety
    /// It must not be called once the instance has been dropped.
    pub unsafe fn editor_closer(&mut self) -> Result<Box<dyn Fn()>> {
        self.0.editor_closer()
    }

    /// Has a CLAP load a preset by its file, or else by its key. See [`Library::presets`].
    pub fn load_listed(&mut self, file: Option<&str>, key: Option<&str>) -> Result<()> {
        self.0.load_listed(file, key)
    }

    /// Switches a VST3's sidechain bus on or off. This host starts with it on, unless it is bare.
    pub fn switch_sidechain(&mut self, is_on: bool) -> Result<()> {
        self.0.switch_sidechain(is_on)
    }

    /// Gives a VST3 a new rate, active or not.
    pub fn set_up(&mut self, rate_hz: f64) -> Result<()> {
        self.0.set_up(rate_hz)
    }

    /// Whether a CLAP's main ports may share memory, once it has been asked for a surround input
    /// and an ambisonic output.
    pub fn pairs_unlike_ports(&mut self) -> Result<bool> {
        self.0.pairs_unlike_ports()
    }

    /// More about every parameter, hidden ones too.
    pub fn param_details(&mut self) -> Result<Vec<ParamDetails>> {
        self.0.param_details()
    }

    /// Tells the editor of a new scale. It is an error if that is not taken.
    pub fn set_editor_scale(&mut self, scale: f64) -> Result<()> {
        self.0.set_editor_scale(scale)
    }

    /// Hides a CLAP's editor, or shows it again.
    pub fn set_editor_hidden(&mut self, is_hidden: bool) -> Result<()> {
        self.0.set_editor_hidden(is_hidden)
    }

    /// Offers a VST3's editor a key that the host has caught. It is an error if that is not taken.
    pub fn offer_key(&mut self, character: char) -> Result<()> {
        self.0.offer_key(character)
    }

    /// The ID of the parameter at a place in a VST3's editor.
    pub fn param_at(&mut self, place: [i32; 2]) -> Result<u32> {
        self.0.param_at(place)
    }

    /// Has this host decline to show a menu itself. In CLAP it still has an entry for one.
    pub fn decline_menus(&mut self) {
        self.0.log().declines_menus.store(true, std::sync::atomic::Ordering::Relaxed);
    }

    /// Chooses one of the plugin's entries from the menu that it last asked for, for `key`.
    pub fn choose(&mut self, key: &str, label: &str) -> Result<()> {
        self.0.choose(param_id(key), label)
    }

    /// Says whether automation is written: for this parameter in CLAP, and for all in VST3.
    pub fn say_recording(&mut self, key: &str, is_recording: bool) -> Result<()> {
        self.0.say_recording(param_id(key), is_recording)
    }

    /// Tells a CLAP whether a parameter is mapped to a controller, and whether it is automated.
    pub fn indicate(&mut self, key: &str, is_mapped: bool, is_automated: bool) -> Result<()> {
        self.0.indicate(param_id(key), is_mapped, is_automated)
    }
}
