//! Where the built bundles lie, and how a test is told of them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use cargo_metadata::Message;
use walkdir::WalkDir;

/// As in `bundler.toml`.
pub const NAME: &str = "Butterknife";
/// What `BUTTERKNIFE_FORMAT` tells the tests.
#[cfg(target_os = "linux")]
pub const FORMATS: [&str; 2] = ["clap", "vst3"];
/// With the whole workspace named, every selection of tests shares one build. The one default feature
/// is the debug library, for which the bundles stand in.
pub const SCOPE: [&str; 3] = ["--workspace", "--locked", "--no-default-features"];

pub struct Bundles {
    pub target: PathBuf,
    pub clap: PathBuf,
    pub vst3: PathBuf,
}

impl Bundles {
    pub fn locate() -> Result<Self> {
        let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
        Ok(Self::in_folder(metadata.target_directory.into_std_path_buf()))
    }

    pub fn in_folder(target: PathBuf) -> Self {
        let bundle = |extension| target.join("bundled").join(NAME).with_extension(extension);
        Self { clap: bundle("clap"), vst3: bundle("vst3"), target }
    }

    /// The bundler would leave another platform's files in them.
    pub fn remove(&self) {
        for bundle in [&self.clap, &self.vst3] {
            _ = fs::remove_dir_all(bundle).or_else(|_| fs::remove_file(bundle));
        }
    }

    /// `cargo test` with these options, on these bundles.
    pub fn tests(&self, options: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.arg("test").args(SCOPE).args(options);
        self.name_to(&mut command);
        command
    }

    /// Tells a test where they are.
    pub fn name_to<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("BUTTERKNIFE_CLAP", &self.clap).env("BUTTERKNIFE_VST3", &self.vst3)
    }

    /// Bundles in the shape that Linux has, each file holding its own extension.
    #[cfg(test)]
    pub fn stand_ins(folder: &Path) -> Self {
        let [clap, vst3] = ["Butterknife.clap", "Butterknife.vst3"].map(|name| folder.join(name));
        fs::create_dir_all(vst3.join("Contents/x86_64-linux")).unwrap();
        fs::write(vst3.join("Contents/x86_64-linux/Butterknife.so"), "so").unwrap();
        fs::write(&clap, "clap").unwrap();
        Self { target: folder.to_owned(), clap, vst3 }
    }
}

/// Builds one target of this `cargo test`, and returns its program. Run through cargo, each test would
/// wait for cargo to start, and for any build that has the folder locked.
pub fn test_program(cargo: &mut Command, target: &str) -> Result<PathBuf> {
    let options = [target, "--no-run", "--message-format=json-render-diagnostics"];
    let messages = crate::output(cargo.args(options))?;
    let program = Message::parse_stream(messages.as_bytes()).find_map(|message| match message {
        Ok(Message::CompilerArtifact(it)) if it.profile.test => it.executable,
        _ => None,
    });
    Ok(program.with_context(|| format!("cargo built no tests for {target}"))?.into())
}

/// Each file of a bundle, with its path from the bundle's name on. A bundle may be a single file.
pub fn files(bundle: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let folder = bundle.parent().context("a bundle lies in a folder")?;
    let mut files = Vec::new();
    for entry in WalkDir::new(bundle).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((path.clone(), path.strip_prefix(folder)?.to_owned()));
        }
    }
    Ok(files)
}
