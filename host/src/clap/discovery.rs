//! The host's browser: it asks a library for its presets, with no instance.

use std::ffi::{CStr, CString};

use anyhow::{Context, Result};
use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::*;

use crate::services::Listed;

fn text(text: &CStr) -> String {
    text.to_string_lossy().into_owned()
}

#[derive(Default)]
struct Declared {
    extensions: Vec<String>,
    /// `None` is the plugin itself.
    folders: Vec<Option<String>>,
}

impl IndexerImpl for Declared {
    fn declare_filetype(&mut self, kind: FileType) -> Result<(), HostError> {
        self.extensions.extend(kind.file_extension.map(text));
        Ok(())
    }

    fn declare_location(&mut self, info: LocationInfo) -> Result<(), HostError> {
        self.folders.push(info.location.file_path().map(text));
        Ok(())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

/// What one file, or the plugin itself, holds.
#[derive(Default)]
struct Found(Vec<Listed>);

impl MetadataReceiverImpl for Found {
    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.0.push(Listed { error: message.map(text), ..Listed::default() });
    }

    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        let name = name.map(text).unwrap_or_default();
        self.0.push(Listed { name, key: key.map(text), ..Listed::default() });
        Ok(())
    }

    fn set_description(&mut self, description: &CStr) {
        self.0.last_mut().into_iter().for_each(|it| it.description = text(description));
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.0.last_mut().into_iter().for_each(|it| it.features.push(text(feature)));
    }

    fn add_plugin_id(&mut self, _: UniversalPluginId) {}
    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn set_flags(&mut self, _: Flags) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}

pub fn location(file: Option<&CStr>) -> Location<'_> {
    file.map_or(Location::Plugin, |path| Location::File { path })
}

pub fn discover(entry: &PluginEntry) -> Result<Vec<Listed>> {
    let factory: PresetDiscoveryFactory = entry.get_factory().context("no preset discovery")?;
    let id = factory.get_provider_descriptor(0).and_then(|it| it.id()).context("no provider")?;
    let mut provider = Provider::instantiate(Declared::default(), entry, id, &super::info()?)?;
    let Declared { extensions, folders } = std::mem::take(provider.indexer_mut());
    let mut files = Vec::new();
    for folder in folders {
        let Some(folder) = folder else {
            files.push(None);
            continue;
        };
        for file in std::fs::read_dir(folder)? {
            let file = file?.path().display().to_string();
            files.extend(extensions.iter().any(|it| file.ends_with(it)).then_some(Some(file)));
        }
    }
    files.sort();
    let mut listed = Vec::new();
    for file in files {
        let (path, mut found) = (file.clone().map(CString::new).transpose()?, Found::default());
        provider.get_metadata(location(path.as_deref()), &mut found);
        listed.extend(found.0.into_iter().map(|it| Listed { file: file.clone(), ..it }));
    }
    Ok(listed)
}
