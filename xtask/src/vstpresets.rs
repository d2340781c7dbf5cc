//! The factory's presets as `.vstpreset` files, for a VST3 host's browser. The built CLAP lists and
//! loads each, and the state that it then saves is the same in both formats.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use butterknife_host::{Instance, Library, Listed};
use serde_json::Value;

use crate::bundles::{Bundles, NAME};

const CLASS_ID: &[u8; 16] = b"ButterknifeFiltr";

/// Makes a folder beside the bundles that holds the maker's, and in that the plugin's. Returns it.
pub fn make(bundles: &Bundles) -> Result<PathBuf> {
    let top = bundles.vst3.with_file_name("VST3 Presets");
    _ = fs::remove_dir_all(&top);
    write_all(&Library::load(&bundles.clap)?, &top.join(NAME).join(NAME))?;
    Ok(top)
}

/// Whether a file was made here. A preset that a host saves never has this field.
pub fn is_the_factorys(path: &Path) -> bool {
    const MARK: &[u8] = br#""purpose":"preset""#;
    fs::read(path).is_ok_and(|bytes| bytes.windows(MARK.len()).any(|part| part == MARK))
}

fn write_all(library: &Library, folder: &Path) -> Result<()> {
    // Ardour does not look in subfolders, so the group is an attribute.
    fs::create_dir_all(folder)?;
    for preset in library.presets()?.iter().filter(|preset| preset.file.is_none()) {
        let mut instance = Instance::new(library)?;
        instance.load_listed(None, preset.key.as_deref())?;
        // A CLAP's state starts with its length.
        let mut state: Value = serde_json::from_slice(&instance.save()?[8..])?;
        state["fields"]["purpose"] = "preset".into();
        let chunks = [(b"Comp", state.to_string()), (b"Info", information(preset))];
        fs::write(folder.join(format!("{}.vstpreset", preset.name)), container(&chunks))?;
    }
    Ok(())
}

fn information(preset: &Listed) -> String {
    let attributes = [
        ("MediaType", "VstPreset"),
        ("PlugInName", NAME),
        ("PlugInCategory", "Fx|Filter"),
        ("MusicalCharacter", preset.features.first().map_or("", String::as_str)),
        ("Name", &preset.name),
        ("Comment", &preset.description),
    ];
    let lines = attributes.map(|(id, value)| {
        let value = value.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
        format!("<Attribute id=\"{id}\" value=\"{value}\" type=\"string\"/>\n")
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<MetaInfo>\n{}</MetaInfo>\n",
        lines.concat()
    )
}

/// A header, the chunks, and a list of where each lies. Numbers are little-endian.
fn container(chunks: &[(&[u8; 4], String)]) -> Vec<u8> {
    const HEADER_BYTES: usize = 48;

    let mut list = [b"List", &(chunks.len() as u32).to_le_bytes()[..]].concat();
    let mut data = Vec::new();
    for (id, content) in chunks {
        list.extend(*id);
        list.extend(
            [HEADER_BYTES + data.len(), content.len()].map(|it| (it as u64).to_le_bytes()).concat(),
        );
        data.extend(content.bytes());
    }
    let class = CLASS_ID.map(|byte| format!("{byte:02X}")).concat();
    let list_start = ((HEADER_BYTES + data.len()) as u64).to_le_bytes();
    [b"VST3", &1u32.to_le_bytes()[..], class.as_bytes(), &list_start, &data, &list].concat()
}
