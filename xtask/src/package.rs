//! Makes a zip of the bundles, with their presets, their licences and a note on where they go.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundles::{self, Bundles, NAME};
use crate::toolchain::Toolchain;
use crate::{glibc, imports, notices, vstpresets};

fn this_machine() -> Result<String> {
    let version = crate::output(Command::new("rustc").arg("-vV"))?;
    Ok(version.lines().find_map(|line| line.strip_prefix("host: ")).context("no host")?.to_owned())
}

pub fn for_this_machine() -> Result<()> {
    Bundles::locate()?.remove();
    let bundles = Bundles::build(false)?;
    run(&bundles, &bundles, &[&this_machine()?])
}

pub fn for_both_macs() -> Result<()> {
    Bundles::locate()?.remove();
    let bundles = Bundles::build(true)?;
    run(&bundles, &bundles, &["aarch64-apple-darwin", "x86_64-apple-darwin"])
}

pub fn for_target(target: &str) -> Result<()> {
    platform(&[target])?;
    let toolchain = Toolchain::find(target, &Bundles::locate()?.target);
    run(&Bundles::cross_build(&toolchain)?, &Bundles::build(false)?, &[target])?;
    if toolchain.builds_std {
        println!("This zip is for checks. For a release, run `rustup target add {target}` first.");
    }
    Ok(())
}

/// The system and the processor, as the zip's name has them.
fn platform<'a>(targets: &[&'a str]) -> Result<[&'a str; 2]> {
    let systems = [("-windows-", "windows"), ("-apple-darwin", "macos"), ("-linux-gnu", "linux")];
    let system = systems.into_iter().find(|(part, _)| targets[0].contains(part));
    let (_, system) = system.with_context(|| format!("cannot package for {}", targets[0]))?;
    let processor = targets[0].split('-').next().filter(|_| targets.len() == 1);
    Ok([system, processor.unwrap_or("universal")])
}

/// The presets are made by `native` bundles, which this machine can load.
fn run(bundles: &Bundles, native: &Bundles, targets: &[&str]) -> Result<()> {
    // Both bundles hold the same library.
    match platform(targets)?[0] {
        "linux" => glibc::check(&bundles.clap)?,
        "windows" => imports::check(&bundles.clap)?,
        _ => {}
    }
    println!("Packaged {}", zip(bundles, native, targets, "package")?.display());
    Ok(())
}

/// For the tests, which may run on a system too new for a release.
#[cfg(target_os = "linux")]
pub fn unchecked(bundles: &Bundles) -> Result<PathBuf> {
    zip(bundles, bundles, &[&this_machine()?], "tested")
}

fn zip(bundles: &Bundles, native: &Bundles, targets: &[&str], subfolder: &str) -> Result<PathBuf> {
    let [system, processor] = platform(targets)?;
    let folder = Bundles::locate()?.target;
    let name = format!("{NAME}-{}-{system}-{processor}.zip", env!("CARGO_PKG_VERSION"));
    let path = folder.join(subfolder).join(name);
    let notices = notices::generate(&folder, targets)?;
    let documents = [
        "LICENSE".into(),
        "assets/INSTALL.txt".into(),
        notices,
        font_licence()?,
        vstpresets::make(native)?,
    ];
    write(&path, bundles, &documents).map(|()| path)
}

/// The editor's typeface is compiled in, and its licence must travel with it.
fn font_licence() -> Result<PathBuf> {
    let metadata = cargo_metadata::MetadataCommand::new().exec()?;
    let font =
        metadata.packages.iter().find(|package| package.name.as_str() == "damascene-fonts-inter");
    let manifest = &font.context("the font's crate is missing")?.manifest_path;
    Ok(manifest.with_file_name("fonts/LICENSE-Inter.txt").into())
}

fn write(path: &Path, bundles: &Bundles, documents: &[PathBuf]) -> Result<()> {
    fs::create_dir_all(path.parent().context("a zip lies in a folder")?)?;
    let mut zip = ZipWriter::new(File::create(path)?);
    let items = [(&bundles.clap, 0o755), (&bundles.vst3, 0o755)]
        .into_iter()
        .chain(documents.iter().map(|path| (path, 0o644)));
    for (item, permissions) in items {
        for (source, name) in bundles::files(item)? {
            zip.start_file_from_path(
                name,
                SimpleFileOptions::default().unix_permissions(permissions),
            )?;
            zip.write_all(&fs::read(source)?)?;
        }
    }
    zip.finish()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_zip_is_named_after_its_target() {
        assert_eq!(platform(&["aarch64-pc-windows-msvc"]).unwrap(), ["windows", "aarch64"]);
        assert_eq!(platform(&["x86_64-unknown-linux-gnu"]).unwrap(), ["linux", "x86_64"]);
        assert_eq!(platform(&["aarch64-apple-darwin"; 2]).unwrap(), ["macos", "universal"]);
        assert!(platform(&["wasm32-wasip1"]).is_err());
    }

    #[test]
    fn the_zip_holds_whole_bundles_under_relative_names() {
        let scratch = tempfile::tempdir().unwrap();
        let (path, unpacked) =
            (scratch.path().join("out/test.zip"), scratch.path().join("elsewhere"));
        write(&path, &Bundles::stand_ins(scratch.path()), &[]).unwrap();
        zip::ZipArchive::new(File::open(path).unwrap()).unwrap().extract(&unpacked).unwrap();
        assert_eq!(fs::read(unpacked.join("Butterknife.clap")).unwrap(), b"clap");
        assert_eq!(
            fs::read(unpacked.join("Butterknife.vst3/Contents/x86_64-linux/Butterknife.so"))
                .unwrap(),
            b"so"
        );
    }
}
