//! The plugin as the main thread sees it.

use std::ffi::CString;
use std::path::Path;

use anyhow::{Context, Result};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_host::entry::EntryDescriptor;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use crate::callbacks::{Host, MainThread, Requests};
use crate::processor::{MAX_BLOCK, Processor};
use crate::{Action, Event, param_id};

/// A loaded CLAP.
#[derive(Clone)]
pub struct Library(PluginEntry);

impl Library {
    /// Loads a bundle, or a bare dynamic library, built from this workspace.
    pub fn load(path: &Path) -> Result<Self> {
        // On macOS a bundle is a folder.
        let binary = match path.file_stem() {
            Some(name) if path.is_dir() => path.join("Contents/MacOS").join(name),
            _ => path.to_owned(),
        };
        // SAFETY: the file is our own plugin, whose initialisers are sound and which follows CLAP.
        let entry = unsafe { PluginEntry::load(&binary) };
        Ok(Self(entry.with_context(|| format!("could not load {}", path.display()))?))
    }

    /// Uses a plugin that is linked into this program, and so shares its allocator.
    pub fn linked(entry: &'static EntryDescriptor) -> Result<Self> {
        // SAFETY: the entry is our own plugin's, which follows CLAP.
        Ok(Self(unsafe { PluginEntry::load_from_raw(entry, c"linked") }?))
    }
}

/// What the plugin says of a parameter.
#[derive(Clone, Debug)]
pub struct ParamInfo {
    /// See [`param_id`].
    pub id: u32,
    /// The name that a host shows.
    pub name: String,
    /// 1 for a continuous parameter, and the last index for a stepped one.
    pub max: f64,
    /// Whether it takes whole values only.
    pub stepped: bool,
    /// Whether it is the host's bypass.
    pub bypass: bool,
}

/// One instance of the plugin.
pub struct Instance(PluginInstance<Host>);

impl Instance {
    /// Creates the plugin. The ID is spelled out here, so a change to it fails every test.
    pub fn new(library: &Library) -> Result<Self> {
        let info = HostInfo::new("Butterknife host", "Butterknife", "", env!("CARGO_PKG_VERSION"))?;
        let id = c"butterknife.filter";
        Ok(Self(PluginInstance::new(
            |_| Requests::default(),
            |_| MainThread,
            &library.0,
            id,
            &info,
        )?))
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(
        &mut self,
    ) -> Result<(E, PluginMainThreadHandle<'_>)> {
        let handle = self.0.plugin_handle();
        let name = std::any::type_name::<E>();
        Ok((handle.get_extension().with_context(|| format!("the plugin lacks {name}"))?, handle))
    }

    /// The channel count of each layout, the default first.
    pub fn layouts(&mut self) -> Result<Vec<usize>> {
        let (configs, handle) = self.extension::<PluginAudioPortsConfig>()?;
        let mut buffer = AudioPortsConfigBuffer::default();
        let channels = |index| {
            Some(configs.get(&handle, index, &mut buffer)?.main_output?.channel_count as usize)
        };
        Ok((0..configs.count(&handle)).filter_map(channels).collect())
    }

    /// Starts processing. The processor of an earlier activation must have been dropped.
    pub fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor> {
        if self.0.is_active() {
            self.0.try_deactivate()?;
        }
        let layout = self
            .layouts()?
            .iter()
            .position(|&count| count == channels)
            .context("no such layout")?;
        let (configs, handle) = self.extension::<PluginAudioPortsConfig>()?;
        configs.select(&handle, ClapId::new(layout as u32))?;
        let config = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: MAX_BLOCK as u32,
        };
        let started = self.0.activate(|_, _| (), config)?.start_processing();
        Ok(Processor::new(started.ok().context("processing did not start")?, rate_hz, channels))
    }

    /// Every parameter, in the plugin's order.
    pub fn params(&mut self) -> Result<Vec<ParamInfo>> {
        let (params, handle) = self.extension::<PluginParams>()?;
        let mut buffer = ParamInfoBuffer::new();
        let describe = |index| {
            params.get_info(&handle, index, &mut buffer).map(|info| ParamInfo {
                id: info.id.get(),
                name: String::from_utf8_lossy(info.name).into_owned(),
                max: info.max_value,
                stepped: info.flags.contains(ParamInfoFlags::IS_STEPPED),
                bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
            })
        };
        Ok((0..params.count(&handle)).filter_map(describe).collect())
    }

    /// A parameter's present value.
    pub fn value(&mut self, key: &str) -> Result<f64> {
        let (params, handle) = self.extension::<PluginParams>()?;
        params
            .get_value(&handle, ClapId::new(param_id(key)))
            .with_context(|| format!("no parameter {key}"))
    }

    /// The plugin's text for a value.
    pub fn text(&mut self, key: &str, value: f64) -> Result<String> {
        let (params, handle) = self.extension::<PluginParams>()?;
        let mut buffer = [0; 256];
        let text = params.value_to_text(&handle, ClapId::new(param_id(key)), value, &mut buffer)?;
        Ok(String::from_utf8(text.to_vec())?)
    }

    /// The plugin's text for a parameter's present value.
    pub fn shown(&mut self, key: &str) -> Result<String> {
        let value = self.value(key)?;
        self.text(key, value)
    }

    /// The plugin's reading of typed text.
    pub fn parse(&mut self, key: &str, text: &str) -> Result<f64> {
        let (params, handle) = self.extension::<PluginParams>()?;
        let value = params.text_to_value(&handle, ClapId::new(param_id(key)), &CString::new(text)?);
        value.with_context(|| format!("{key} refused {text:?}"))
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
        let (state, handle) = self.extension::<PluginState>()?;
        let mut bytes = Vec::new();
        state.save(&handle, &mut bytes)?;
        Ok(bytes)
    }

    /// Loads a saved state.
    pub fn load(&mut self, mut bytes: &[u8]) -> Result<()> {
        let (state, handle) = self.extension::<PluginState>()?;
        Ok(state.load(&handle, &mut bytes)?)
    }

    /// The latency in frames.
    pub fn latency(&mut self) -> Result<u32> {
        let (latency, handle) = self.extension::<PluginLatency>()?;
        Ok(latency.get(&handle))
    }

    /// The parameters on each remote-controls page.
    pub fn remote_pages(&mut self) -> Result<Vec<Vec<u32>>> {
        let (remote, handle) = self.extension::<PluginRemoteControls>()?;
        let mut buffer = RemoteControlsPageBuffer::new();
        let page = |index| {
            Some(
                remote
                    .get(&handle, index, &mut buffer)?
                    .param_ids
                    .iter()
                    .flatten()
                    .map(|id| id.get())
                    .collect(),
            )
        };
        Ok((0..remote.count(&handle)).filter_map(page).collect())
    }

    /// Creates the editor at a scale, and returns its width and height in pixels.
    pub fn create_editor(&mut self, scale: f64) -> Result<[u32; 2]> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        gui.create(&handle, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })?;
        gui.set_scale(&handle, scale)?;
        let size = gui.get_size(&handle).context("the editor has no size")?;
        Ok([size.width, size.height])
    }

    /// Shows the editor inside an X11 window.
    pub fn show_editor(&mut self, parent: u32) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        // SAFETY: an X11 handle is a number, not a pointer. A stale one only fails a request.
        unsafe { gui.set_parent(&handle, Window::from_x11_handle(parent.into())) }?;
        Ok(gui.show(&handle)?)
    }

    /// Resizes the editor as near to a size as it allows, and returns that size.
    pub fn resize_editor(&mut self, [width, height]: [u32; 2]) -> Result<[u32; 2]> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        let size = gui.adjust_size(&handle, GuiSize { width, height }).context("no size fits")?;
        gui.set_size(&handle, size)?;
        Ok([size.width, size.height])
    }

    /// Closes the editor.
    pub fn destroy_editor(&mut self) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        gui.destroy(&handle);
        Ok(())
    }

    /// Runs the plugin's main-thread work. Returns the size that the editor has asked for, if any.
    pub fn idle(&mut self) -> Option<[u32; 2]> {
        self.0.call_on_main_thread_callback();
        let size = self.0.access_shared_handler(|requests| requests.size.lock().ok()?.take())?;
        Some([size.width, size.height])
    }
}
