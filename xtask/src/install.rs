//! Copies the bundles to the user's standard plugin folders.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::bundles::{self, Bundles, NAME};
use crate::vstpresets;

pub fn run(bundles: &Bundles) -> Result<()> {
    let (variable, folders) = standard_folders(env::consts::OS);
    let base = env::var_os(variable)
        .filter(|base| !base.is_empty())
        .with_context(|| format!("{variable} is not set"))?;
    for (bundle, folder) in [&bundles.clap, &bundles.vst3].into_iter().zip(folders) {
        let folder = Path::new(&base).join(folder);
        let installed = install(bundle, &folder)
            .with_context(|| format!("could not install into {}", folder.display()))?;
        println!("Installed {}", installed.display());
    }
    let folder = presets_folder(env::consts::OS).context("there is no home folder")?;
    let installed = install(&vstpresets::make(bundles)?.join(NAME), &folder)
        .with_context(|| format!("could not install into {}", folder.display()))?;
    println!("Installed {}", installed.display());
    if cfg!(windows) {
        println!(
            "Not every DAW scans these folders. If yours does not find Butterknife, copy the two \
             into CLAP and VST3 under C:\\Program Files\\Common Files, which all of them scan."
        );
    }
    Ok(())
}

/// An environment variable, and the CLAP and the VST3 folder under it.
fn standard_folders(system: &str) -> (&'static str, [&'static str; 2]) {
    match system {
        "macos" => ("HOME", ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"]),
        "windows" => ("LOCALAPPDATA", [r"Programs\Common\CLAP", r"Programs\Common\VST3"]),
        _ => ("HOME", [".clap", ".vst3"]),
    }
}

/// Where VST3 hosts look for a user's presets.
fn presets_folder(system: &str) -> Option<PathBuf> {
    Some(match system {
        "macos" => dirs::home_dir()?.join("Library/Audio/Presets"),
        "windows" => dirs::document_dir()?.join("VST3 Presets"),
        _ => dirs::home_dir()?.join(".vst3/presets"),
    })
}

/// Each file is renamed into place. Writing into a library that a running DAW has loaded would
/// crash that DAW.
fn install(bundle: &Path, folder: &Path) -> Result<PathBuf> {
    for (source, name) in bundles::files(bundle)? {
        let destination = folder.join(name);
        let incoming = destination.with_added_extension("incoming");
        fs::create_dir_all(destination.parent().unwrap_or(folder))?;
        fs::copy(source, &incoming)?;
        fs::rename(&incoming, &destination)?;
    }
    Ok(folder.join(bundle.file_name().unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn installing_again_replaces_files_without_writing_into_them() {
        let scratch = tempfile::tempdir().unwrap();
        let (bundles, folder) =
            (Bundles::stand_ins(scratch.path()), scratch.path().join("plug ins"));
        let vst3 = install(&bundles.vst3, &folder).unwrap();
        assert_eq!(fs::read(vst3.join("Contents/x86_64-linux/Butterknife.so")).unwrap(), b"so");

        let clap = install(&bundles.clap, &folder).unwrap();
        let loaded = scratch.path().join("loaded");
        fs::hard_link(&clap, &loaded).unwrap();
        fs::write(&bundles.clap, "newer").unwrap();
        install(&bundles.clap, &folder).unwrap();
        assert_eq!([clap, loaded].map(|path| fs::read_to_string(path).unwrap()), ["newer", "clap"]);
    }
}
