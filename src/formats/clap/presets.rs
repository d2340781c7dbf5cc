//! Our presets in a CLAP host's browser: how it finds them, and how it loads one.

use std::ffi::{CStr, CString};

use clack_extensions::preset_discovery::prelude::*;
use clack_plugin::prelude::*;
use nice_plug::prelude::{ClapPlugin, Plugin as _};

use super::shared::{MainThread, require};
use crate::params::PresetName;
use crate::plugin::Butterknife;
use crate::presets::{Folder, Preset, factory};

fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// A file's preset, or else the factory's that has `key` for its name. The error is for the user.
fn find(location: Location, key: Option<&CStr>) -> Result<(Preset, PresetName), String> {
    if let Some(path) = location.file_path() {
        let entry = Folder::of_user().read(path.to_string_lossy().as_ref().into());
        let identity = entry.identity();
        return Ok((entry.preset?, identity));
    }
    let found = factory::all().find(|preset| key == Some(&c_text(&preset.name)));
    let preset = found.ok_or("There is no such factory preset.")?;
    Ok((preset.clone(), preset.factory_identity()))
}

pub struct Discovery(ProviderDescriptor);

impl Discovery {
    pub fn new() -> Self {
        let id = format!("{}.presets", Butterknife::CLAP_ID);
        Self(ProviderDescriptor::new(&id, Butterknife::NAME).with_vendor(Butterknife::VENDOR))
    }
}

impl PresetDiscoveryFactoryImpl for Discovery {
    fn provider_count(&self) -> u32 {
        1
    }

    fn provider_descriptor(&self, index: u32) -> Option<&ProviderDescriptor> {
        (index == 0).then_some(&self.0)
    }

    fn create_provider<'a>(
        &'a self,
        host: IndexerInfo<'a>,
        id: &CStr,
    ) -> Option<ProviderInstance<'a>> {
        (self.0.id() == Some(id)).then(|| ProviderInstance::new(host, &self.0, Shelves::declare))
    }
}

struct Shelves;

impl Shelves {
    fn declare(mut indexer: Indexer) -> Result<Self, PluginError> {
        let (name, flags) = (c"Butterknife", Flags::IS_FACTORY_CONTENT);
        indexer.declare_location(LocationInfo { name, flags, location: Location::Plugin })?;
        // A host can watch only a folder that exists. One that wants no files may refuse them.
        if let Ok(folder) = Folder::of_user().create() {
            let (path, flags) = (c_text(&folder.to_string_lossy()), Flags::IS_USER_CONTENT);
            let kind = FileType {
                name: c"Butterknife preset",
                description: None,
                file_extension: Some(c"json"),
            };
            _ = indexer.declare_filetype(kind);
            let location = Location::File { path: &path };
            _ = indexer.declare_location(LocationInfo { name: c"Your presets", flags, location });
        }
        Ok(Self)
    }
}

/// A preset in a `group` is the factory's, and has its name for a key.
fn describe(
    receiver: &mut MetadataReceiver,
    preset: &Preset,
    group: Option<&str>,
) -> Result<(), PluginError> {
    let name = c_text(&preset.name);
    receiver
        .begin_preset(Some(&name), group.map(|_| name.as_c_str()))?
        .add_plugin_id(UniversalPluginId::clap(&c_text(Butterknife::CLAP_ID)))
        .set_flags(if group.is_some() {
            Flags::IS_FACTORY_CONTENT
        } else {
            Flags::IS_USER_CONTENT
        });
    let description =
        format!("{} {}", preset.warning.as_deref().unwrap_or_default(), preset.description);
    if !description.trim().is_empty() {
        receiver.set_description(&c_text(description.trim()));
    }
    if let Some(group) = group {
        receiver.add_creator(&c_text(Butterknife::VENDOR)).add_feature(&c_text(group));
    }
    Ok(())
}

impl ProviderImpl<'_> for Shelves {
    fn get_metadata(
        &mut self,
        location: Location,
        receiver: &mut MetadataReceiver,
    ) -> Result<(), PluginError> {
        if location.file_path().is_none() {
            return factory::groups().iter().try_for_each(|group| {
                group.presets.iter().try_for_each(|it| describe(receiver, it, Some(group.name)))
            });
        }
        // clack hands an error's text to the host.
        let (preset, _) = find(location, None).map_err(|cause| PluginError::Error(cause.into()))?;
        describe(receiver, &preset, None)
    }
}

impl PluginPresetLoadImpl for MainThread<'_> {
    fn load_from_location(
        &self,
        location: Location,
        key: Option<&CStr>,
    ) -> Result<(), PluginError> {
        let browser = self.host.handle.get_extension::<HostPresetLoad>();
        let found = find(location, key);
        match &found {
            Ok((preset, identity)) => {
                self.instance.recall(preset, identity.clone());
                self.host.rescan_values(&self.handle);
                browser.inspect(|it| it.loaded(&self.handle, location, key));
            }
            Err(cause) => {
                browser.inspect(|it| {
                    it.on_error(&self.handle, location, key, 0, Some(&c_text(cause)))
                });
            }
        }
        require(found.is_ok(), "The preset is damaged.")
    }
}
