//! CLAP's main thread, through clack wherever the rules are kept.

mod callbacks;
mod discovery;
mod renderer;
mod services;

use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::ParamValueEvent;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use clap_sys::ext;
use clap_sys::ext::configurable_audio_ports::*;

use crate::backend::{self, InputInfo, MAX_BLOCK, ParamInfo, Renderer};
use crate::layout::Layout;
use crate::messages::Call;
use callbacks::{Host, MainThread, Requests, TailNotices};

use crate::services::Log;
pub use discovery::discover;

fn info() -> Result<HostInfo> {
    Ok(HostInfo::new("Butterknife host", "Butterknife", "", env!("CARGO_PKG_VERSION"))?)
}

pub struct Plugin(PluginInstance<Host>, Arc<Log>);

impl Plugin {
    pub fn new(entry: &PluginEntry, is_bare: bool) -> Result<Self> {
        let log = Arc::<Log>::default();
        let requests = Requests { is_bare, log: Arc::clone(&log), ..Requests::default() };
        let (main, id) = (MainThread(Arc::clone(&log)), c"butterknife.filter");
        Ok(Self(PluginInstance::new(|_| requests, |_| main, entry, id, &info()?)?, log))
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(
        &mut self,
    ) -> Result<(E, PluginMainThreadHandle<'_>)> {
        let handle = self.0.plugin_handle();
        let name = std::any::type_name::<E>();
        Ok((handle.get_extension().with_context(|| format!("the plugin lacks {name}"))?, handle))
    }

    /// # Safety
    /// `T` is the structure that `id` names.
    unsafe fn raw_extension<T>(&self, id: &CStr) -> Option<&T> {
        let raw = self.0.raw_instance();
        // SAFETY: the plugin answers with null, or with the structure that the ID names.
        unsafe { raw.get_extension?(raw, id.as_ptr()).cast::<T>().as_ref() }
    }

    /// The name and the output's width of each layout in the plugin's menu.
    fn menu(&mut self) -> Result<Vec<(String, usize)>> {
        let (configs, handle) = self.extension::<PluginAudioPortsConfig>()?;
        let mut buffer = AudioPortsConfigBuffer::default();
        let entry = |index| {
            let config = configs.get(&handle, index, &mut buffer)?;
            let name = String::from_utf8_lossy(config.name).into_owned();
            Some((name, config.main_output?.channel_count as usize))
        };
        Ok((0..configs.count(&handle)).filter_map(entry).collect())
    }

    /// `kinds` has the type and the details of the input, and of the output.
    fn request_ports(
        &self,
        widths: [usize; 2],
        kinds: [(*const c_char, *const c_void); 2],
    ) -> Option<bool> {
        let requests = [0, 1].map(|side| clap_audio_port_configuration_request {
            is_input: side == 0,
            port_index: 0,
            channel_count: widths[side] as u32,
            port_type: kinds[side].0,
            port_details: kinds[side].1,
        });
        // SAFETY: the ID names that structure, and there are two requests.
        unsafe {
            let ports: &clap_plugin_configurable_audio_ports =
                self.raw_extension(CLAP_EXT_CONFIGURABLE_AUDIO_PORTS)?;
            Some(ports.apply_configuration?(self.0.raw_instance(), requests.as_ptr(), 2))
        }
    }
}

impl backend::Plugin for Plugin {
    fn layouts(&mut self) -> Result<Vec<usize>> {
        Ok(self.menu()?.into_iter().map(|(_, width)| width).collect())
    }

    fn select(&mut self, layout: &Layout) -> Result<()> {
        let Some(index) = self.menu()?.iter().position(|(name, _)| name == layout.name) else {
            ensure!(
                self.request_ports(layout.widths(), Default::default()) == Some(true),
                "no such layout"
            );
            return Ok(());
        };
        let (configs, handle) = self.extension::<PluginAudioPortsConfig>()?;
        Ok(configs.select(&handle, ClapId::new(index as u32))?)
    }

    fn speakers(&mut self) -> Result<u64> {
        let mut map = [0; 32];
        // SAFETY: the ID names that structure, and the buffer is as long as is claimed.
        let count = unsafe {
            let surround = self.raw_extension(ext::surround::CLAP_EXT_SURROUND);
            let get =
                surround.and_then(|it: &ext::surround::clap_plugin_surround| it.get_channel_map);
            get.context("no surround extension")?(
                self.0.raw_instance(),
                false,
                0,
                map.as_mut_ptr(),
                32,
            )
        };
        Ok(map[..count as usize].iter().map(|speaker| 1 << speaker).sum())
    }

    fn inputs(&mut self) -> Result<Vec<InputInfo>> {
        let (ports, handle) = self.extension::<PluginAudioPorts>()?;
        let mut buffer = AudioPortInfoBuffer::new();
        let describe = |index| {
            let port = ports.get(&handle, index, true, &mut buffer).context("no such input")?;
            Ok(InputInfo {
                name: String::from_utf8_lossy(port.name).into_owned(),
                width: port.channel_count as usize,
                is_main: port.flags.contains(AudioPortFlags::IS_MAIN),
            })
        };
        (0..ports.count(&handle, true)).map(describe).collect()
    }

    fn activate(&mut self, rate_hz: f64, layout: &Layout) -> Result<Box<dyn Renderer>> {
        if self.0.is_active() {
            self.0.try_deactivate()?;
        }
        self.select(layout)?;
        let config = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: MAX_BLOCK as u32,
        };
        let notices = TailNotices::default();
        let started = self.0.activate(|_, _| notices.clone(), config)?.start_processing();
        let started = started.ok().context("processing did not start")?;
        Ok(Box::new(renderer::Renderer::new(started, notices, Arc::clone(&self.1), rate_hz)))
    }

    fn call(&mut self, call: Call) -> bool {
        let raw = self.0.raw_instance();
        // SAFETY: they are the plugin's own functions, and ours must survive them in any order.
        let answer = unsafe {
            match call {
                Call::Activate(rate_hz) => {
                    raw.activate.map(|it| it(raw, rate_hz, 1, MAX_BLOCK as u32))
                }
                Call::Start => raw.start_processing.map(|it| it(raw)),
                Call::Stop => raw.stop_processing.map(|it| it(raw)).map(|()| true),
                Call::Deactivate => raw.deactivate.map(|it| it(raw)).map(|()| true),
            }
        };
        answer == Some(true)
    }

    fn answers_for_index(&mut self, index: u32) -> usize {
        use ext::{audio_ports::*, audio_ports_config::*, note_ports::*};
        use ext::{params::*, remote_controls::*};
        let raw = self.0.raw_instance();
        macro_rules! ask {
            ($id:ident, $extension:ty, $function:ident $(, $is_input:literal)?) => {
                // SAFETY: the ID names that structure, and there is a place for the answer.
                unsafe {
                    let function = self.raw_extension::<$extension>($id).and_then(|it| it.$function);
                    function.is_some_and(|it| it(raw, index, $($is_input,)? MaybeUninit::uninit().as_mut_ptr()))
                }
            };
        }
        let answers = [
            ask!(CLAP_EXT_PARAMS, clap_plugin_params, get_info),
            ask!(CLAP_EXT_REMOTE_CONTROLS, clap_plugin_remote_controls, get),
            ask!(CLAP_EXT_AUDIO_PORTS_CONFIG, clap_plugin_audio_ports_config, get),
            ask!(CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports, get, true),
            ask!(CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports, get, false),
            ask!(CLAP_EXT_NOTE_PORTS, clap_plugin_note_ports, get, true),
        ];
        answers.into_iter().filter(|&answered| answered).count()
    }

    fn params(&mut self) -> Result<Vec<ParamInfo>> {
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

    fn value(&mut self, id: u32) -> Result<f64> {
        let (params, handle) = self.extension::<PluginParams>()?;
        params.get_value(&handle, ClapId::new(id)).context("it has no value")
    }

    fn set(&mut self, id: u32, value: f64) -> Result<()> {
        let mut events = EventBuffer::new();
        events.push(&ParamValueEvent::new(0, ClapId::new(id), Pckn::match_all(), value));
        let (input, output) = (events.as_input(), &mut OutputEvents::void());
        // SAFETY: the ID names that structure, and both lists outlive the call.
        unsafe {
            let params = self.raw_extension(ext::params::CLAP_EXT_PARAMS);
            let flush = params.and_then(|it: &ext::params::clap_plugin_params| it.flush);
            flush.context("no flush")?(self.0.raw_instance(), input.as_raw(), output.as_raw_mut());
        }
        Ok(())
    }

    fn text(&mut self, id: u32, value: f64) -> Result<String> {
        let (params, handle) = self.extension::<PluginParams>()?;
        let mut buffer = [0; 256];
        let text = params.value_to_text(&handle, ClapId::new(id), value, &mut buffer)?;
        Ok(String::from_utf8(text.to_vec())?)
    }

    fn parse(&mut self, id: u32, text: &str) -> Result<f64> {
        let (params, handle) = self.extension::<PluginParams>()?;
        params.text_to_value(&handle, ClapId::new(id), &CString::new(text)?).context("no value")
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let (state, handle) = self.extension::<PluginState>()?;
        let mut bytes = Vec::new();
        state.save(&handle, &mut bytes)?;
        Ok(bytes)
    }

    fn load(&mut self, mut bytes: &[u8]) -> Result<()> {
        let (state, handle) = self.extension::<PluginState>()?;
        Ok(state.load(&handle, &mut bytes)?)
    }

    fn latency(&mut self) -> Result<u32> {
        let (latency, handle) = self.extension::<PluginLatency>()?;
        Ok(latency.get(&handle))
    }

    fn remote_pages(&mut self) -> Result<Vec<Vec<u32>>> {
        let (remote, handle) = self.extension::<PluginRemoteControls>()?;
        let mut buffer = RemoteControlsPageBuffer::new();
        let page = |index| {
            let ids = remote.get(&handle, index, &mut buffer)?.param_ids;
            Some(ids.iter().flatten().map(|id| id.get()).collect())
        };
        Ok((0..remote.count(&handle)).filter_map(page).collect())
    }

    fn create_editor(&mut self, scale: f64) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        let api_type = GuiApiType::default_for_current_platform().context("no window system")?;
        gui.create(&handle, GuiConfiguration { api_type, is_floating: false })?;
        // A refusal shows in the size.
        _ = gui.set_scale(&handle, scale);
        Ok(())
    }

    fn editor_size(&mut self) -> Result<[u32; 2]> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        let size = gui.get_size(&handle).context("the editor has no size")?;
        Ok([size.width, size.height])
    }

    fn show_editor(&mut self, parent: usize) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        // SAFETY: both kinds of handle are numbers, not pointers. A stale one only fails a request.
        unsafe {
            let window = match std::env::consts::OS {
                "windows" => Window::from_win32_hwnd(parent as *mut c_void),
                "macos" => Window::from_cocoa_nsview(parent as *mut c_void),
                _ => Window::from_x11_handle(parent as _),
            };
            gui.set_parent(&handle, window)?;
        }
        Ok(gui.show(&handle)?)
    }

    fn resize_editor(&mut self, [width, height]: [u32; 2]) -> Result<[u32; 2]> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        let size = gui.adjust_size(&handle, GuiSize { width, height }).context("no size fits")?;
        gui.set_size(&handle, size)?;
        Ok([size.width, size.height])
    }

    fn destroy_editor(&mut self) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        gui.destroy(&handle);
        Ok(())
    }

    fn idle(&mut self) -> Option<[u32; 2]> {
        self.0.call_on_main_thread_callback();
        let size = self.0.access_shared_handler(|requests| requests.size.lock().ok()?.take())?;
        Some([size.width, size.height])
    }
}
