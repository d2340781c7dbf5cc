//! Makes a zip of the bundles, with their licences and a note on where they go.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::{self, Bundles, NAME};

pub fn run(bundles: &Bundles, processor: &str) -> Result<()> {
    let name =
        format!("{NAME}-{}-{}-{processor}.zip", env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    let path = bundles.target.join("package").join(name);
    let documents =
        [PathBuf::from("LICENSE"), PathBuf::from("assets/INSTALL.txt"), font_licence()?];
    write(&path, bundles, &documents)?;
    println!("Packaged {}", path.display());
    Ok(())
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
        for (source, name) in bundle::files(item)? {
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
    fn the_zip_holds_whole_bundles_under_relative_names() {
        let scratch = tempfile::tempdir().unwrap();
        let (path, unpacked) =
            (scratch.path().join("out/test.zip"), scratch.path().join("elsewhere"));
        write(&path, &bundle::tests::stand_ins(scratch.path()), &[]).unwrap();
        zip::ZipArchive::new(File::open(path).unwrap()).unwrap().extract(&unpacked).unwrap();
        assert_eq!(fs::read(unpacked.join("Butterknife.clap")).unwrap(), b"clap");
        assert_eq!(
            fs::read(unpacked.join("Butterknife.vst3/Contents/x86_64-linux/Butterknife.so"))
                .unwrap(),
            b"so"
        );
    }
}
