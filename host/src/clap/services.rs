//! What only some CLAP hosts do.

use std::ffi::CString;

use anyhow::{Context, Result, ensure};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::context_menu::*;
use clack_extensions::gui::PluginGui;
use clack_extensions::param_indication::{ParamIndicationAutomation, PluginParamIndication};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::preset_discovery::PluginPresetLoad;
use clack_extensions::state_context::{PluginStateContext, StateContextType};
use clack_host::prelude::*;
use clap_sys::ext::ambisonic::{CLAP_PORT_AMBISONIC, clap_ambisonic_config};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::ext::surround::CLAP_PORT_SURROUND;

use super::{Plugin, discovery};
use crate::services::{Log, ParamDetails, Services};

/// Looks through a menu for one label.
struct Seeker<'a>(&'a str, Option<ClapId>);

impl ContextMenuBuilderImpl for Seeker<'_> {
    fn supports(&mut self, _: ItemKind) -> bool {
        true
    }

    fn add_item(&mut self, item: Item) -> Result<(), ContextMenuError> {
        if let Item::Entry { label, action_id, enabled: true } = item
            && label.to_str() == Ok(self.0)
        {
            self.1 = Some(action_id);
        }
        Ok(())
    }
}

impl Services for Plugin {
    fn log(&self) -> &Log {
        &self.1
    }

    fn load_as_preset(&mut self, mut bytes: &[u8]) -> Result<()> {
        let (state, handle) = self.extension::<PluginStateContext>()?;
        Ok(state.load(&handle, &mut bytes, StateContextType::ForPreset)?)
    }

    fn load_listed(&mut self, file: Option<&str>, key: Option<&str>) -> Result<()> {
        let (presets, handle) = self.extension::<PluginPresetLoad>()?;
        let (file, key) = (file.map(CString::new).transpose()?, key.map(CString::new).transpose()?);
        Ok(presets.load_from_location(
            &handle,
            discovery::location(file.as_deref()),
            key.as_deref(),
        )?)
    }

    fn pairs_unlike_ports(&mut self) -> Result<bool> {
        let (speakers, order) =
            ([0u8, 1, 4, 5], clap_ambisonic_config { ordering: 1, normalization: 1 });
        let kinds = [
            (CLAP_PORT_SURROUND.as_ptr(), speakers.as_ptr().cast()),
            (CLAP_PORT_AMBISONIC.as_ptr(), std::ptr::from_ref(&order).cast()),
        ];
        ensure!(self.request_ports([4; 2], kinds) == Some(true), "no such layout");
        let (ports, handle) = self.extension::<PluginAudioPorts>()?;
        let mut buffer = AudioPortInfoBuffer::new();
        Ok(ports.get(&handle, 0, true, &mut buffer).context("no input")?.in_place_pair.is_some())
    }

    fn param_details(&mut self) -> Result<Vec<ParamDetails>> {
        let (params, handle) = self.extension::<PluginParams>()?;
        let mut buffer = ParamInfoBuffer::new();
        let describe = |index| {
            params.get_info(&handle, index, &mut buffer).map(|info| ParamDetails {
                name: String::from_utf8_lossy(info.name).into_owned(),
                group: String::from_utf8_lossy(info.module).into_owned(),
                is_list: info.flags.contains(ParamInfoFlags::IS_ENUM),
                is_automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
                is_hidden: info.flags.contains(ParamInfoFlags::IS_HIDDEN),
                is_read_only: info.flags.contains(ParamInfoFlags::IS_READONLY),
                is_program: false,
            })
        };
        Ok((0..params.count(&handle)).filter_map(describe).collect())
    }

    fn set_editor_scale(&mut self, scale: f64) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        Ok(gui.set_scale(&handle, scale)?)
    }

    fn set_editor_hidden(&mut self, is_hidden: bool) -> Result<()> {
        let (gui, handle) = self.extension::<PluginGui>()?;
        Ok(if is_hidden { gui.hide(&handle) } else { gui.show(&handle) }?)
    }

    fn choose(&mut self, id: u32, label: &str) -> Result<()> {
        let (menu, handle) = self.extension::<PluginContextMenu>()?;
        let (target, mut seeker) = (ContextMenuTarget::Param(ClapId::new(id)), Seeker(label, None));
        menu.populate(&handle, target, &mut ContextMenuBuilder::new(&mut seeker))?;
        Ok(menu.perform(&handle, target, seeker.1.context("no such entry")?)?)
    }

    fn editor_closer(&mut self) -> Result<Box<dyn Fn()>> {
        // SAFETY: the ID names the structure.
        let gui = unsafe { self.raw_extension::<clap_plugin_gui>(CLAP_EXT_GUI) };
        let destroy = gui.and_then(|gui| gui.destroy).context("no editor")?;
        let plugin = std::ptr::from_ref(self.0.raw_instance());
        // SAFETY: the caller of `Instance::editor_closer` promises that the plugin is alive.
        Ok(Box::new(move || unsafe { destroy(plugin) }))
    }

    fn say_recording(&mut self, id: u32, is_recording: bool) -> Result<()> {
        use ParamIndicationAutomation::{None as Unautomated, Recording};

        let (indication, handle) = self.extension::<PluginParamIndication>()?;
        let state = if is_recording { Recording } else { Unautomated };
        indication.set_automation(&handle, ClapId::new(id), state, None);
        Ok(())
    }

    fn indicate(&mut self, id: u32, is_mapped: bool, is_automated: bool) -> Result<()> {
        use ParamIndicationAutomation::{None as Unautomated, Playing};

        let (indication, handle) = self.extension::<PluginParamIndication>()?;
        let (id, state) = (ClapId::new(id), if is_automated { Playing } else { Unautomated });
        indication.set_mapping(&handle, id, is_mapped, None, Some(c"CC 74"), None);
        indication.set_automation(&handle, id, state, None);
        Ok(())
    }
}
