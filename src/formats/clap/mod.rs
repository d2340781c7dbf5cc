//! CLAP, on clack: the entry, and the life of an instance. Each extension has a file beside this one.

mod events;
mod gui;
mod host;
mod indication;
mod layouts;
mod menu;
mod params;
mod ports;
mod presets;
mod process;
mod shared;
mod sleep;
mod state;
mod tail;

use std::ffi::{CStr, CString};

use clack_extensions::ambisonic::PluginAmbisonic;
use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::configurable_audio_ports::PluginConfigurableAudioPorts;
use clack_extensions::context_menu::PluginContextMenu;
use clack_extensions::gui::PluginGui;
use clack_extensions::latency::PluginLatency;
use clack_extensions::note_ports::PluginNotePorts;
use clack_extensions::param_indication::PluginParamIndication;
use clack_extensions::params::PluginParams;
use clack_extensions::preset_discovery::PluginPresetLoad;
use clack_extensions::preset_discovery::factory::PresetDiscoveryFactoryWrapper;
use clack_extensions::remote_controls::PluginRemoteControls;
use clack_extensions::render::PluginRender;
use clack_extensions::state::PluginState;
use clack_extensions::state_context::PluginStateContext;
use clack_extensions::surround::PluginSurround;
use clack_plugin::entry::prelude::*;
use clack_plugin::prelude::*;
use nice_plug::prelude::{ClapPlugin, Plugin as _};

use crate::plugin::Butterknife;
use shared::{MainThread, Shared};

/// What a CLAP host looks for in the library.
#[expect(unsafe_code, reason = "a host finds it by its name")]
#[unsafe(no_mangle)]
pub static clap_entry: EntryDescriptor = clack_plugin::clack_entry!(Library);

struct Library {
    plugins: PluginFactoryWrapper<Factory>,
    presets: PresetDiscoveryFactoryWrapper<presets::Discovery>,
}

impl Entry for Library {
    fn new(_path: Option<&CStr>) -> Result<Self, EntryLoadError> {
        nice_plug::wrapper::setup_logger::<Butterknife>();
        let features: Vec<CString> =
            Butterknife::CLAP_FEATURES.iter().flat_map(|it| CString::new(it.as_str())).collect();
        let descriptor = PluginDescriptor::new(Butterknife::CLAP_ID, Butterknife::NAME)
            .with_vendor(Butterknife::VENDOR)
            .with_version(Butterknife::VERSION)
            .with_description(Butterknife::CLAP_DESCRIPTION.unwrap_or_default())
            .with_features(features.iter().map(CString::as_c_str));
        Ok(Self {
            plugins: PluginFactoryWrapper::new(Factory(descriptor)),
            presets: PresetDiscoveryFactoryWrapper::new(presets::Discovery::new()),
        })
    }

    fn declare_factories<'a>(&'a self, factories: &mut EntryFactories<'a>) {
        factories.register_factory(&self.plugins).register_factory(&self.presets);
    }
}

struct Factory(PluginDescriptor);

impl PluginFactoryImpl for Factory {
    fn plugin_count(&self) -> u32 {
        1
    }

    fn plugin_descriptor(&self, index: u32) -> Option<&PluginDescriptor> {
        (index == 0).then_some(&self.0)
    }

    fn create_plugin<'a>(&'a self, host: HostInfo<'a>, id: &CStr) -> Option<PluginInstance<'a>> {
        (self.0.id() == Some(id))
            .then(|| PluginInstance::new::<Clap>(host, &self.0, Shared::new, MainThread::new))
    }
}

struct Clap;

impl Plugin for Clap {
    type Shared<'a> = Shared;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = process::Processor<'a>;

    fn declare_extensions(extensions: &mut PluginExtensions<Self>, _: Option<&Shared>) {
        extensions
            .register::<PluginAudioPorts>()
            .register::<PluginAudioPortsConfig>()
            .register::<PluginConfigurableAudioPorts>()
            .register::<PluginSurround>()
            .register::<PluginAmbisonic>()
            .register::<PluginNotePorts>()
            .register::<PluginParams>()
            .register::<PluginRemoteControls>()
            .register::<PluginState>()
            .register::<PluginStateContext>()
            .register::<PluginPresetLoad>()
            .register::<PluginGui>()
            .register::<PluginContextMenu>()
            .register::<PluginParamIndication>()
            .register::<PluginLatency>()
            .register::<PluginRender>()
            .register::<tail::Tail>();
    }
}
