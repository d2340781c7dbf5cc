//! Builds the bundles, through nice-plug's bundler.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use walkdir::WalkDir;

use crate::finish;
use crate::toolchain::Toolchain;

const PACKAGE: &str = "butterknife";

/// As in `bundler.toml`.
pub const NAME: &str = "Butterknife";

/// What `BUTTERKNIFE_FORMAT` tells the tests.
pub const FORMATS: [&str; 2] = ["clap", "vst3"];

/// Where the built bundles are.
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

    pub fn cross_build(toolchain: &Toolchain) -> Result<Self> {
        toolchain.require()?;
        crate::run(toolchain.cargo("build").args(["--release", "--package", PACKAGE]))?;
        let bundles = Self::in_folder(toolchain.folder.clone());
        bundles.remove();
        let options = ["--release".to_owned(), format!("--target={}", toolchain.target)];
        nice_plug_xtask::bundle(&bundles.target, PACKAGE, &options, false)?;
        finish::run(&bundles)?;
        Ok(bundles)
    }

    pub fn build(universal: bool) -> Result<Self> {
        run_bundler(
            if universal { "bundle-universal" } else { "bundle" },
            &[PACKAGE, "--release", "--locked"],
        )?;
        Self::locate()
    }

    /// `cargo test` with these options, on these bundles.
    pub fn tests(&self, options: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        // With the whole workspace named, every selection of tests shares one build.
        command.args(["test", "--workspace", "--locked"]).args(options);
        self.name_to(&mut command);
        command
    }

    /// Tells a test where they are.
    pub fn name_to<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("BUTTERKNIFE_CLAP", &self.clap).env("BUTTERKNIFE_VST3", &self.vst3)
    }
}

/// Does what nice-plug's own command line does. That one works in the outermost folder with a
/// `Cargo.toml`, which is the wrong one for a checkout inside another project.
pub fn run_bundler(command: &str, arguments: &[&str]) -> Result<()> {
    if command == "known-packages" {
        return nice_plug_xtask::list_known_packages();
    }
    let (packages, options) = split_packages(arguments)?;
    let universal = command == "bundle-universal";
    if !universal {
        nice_plug_xtask::build(&packages, &options)?;
    } else if options.iter().any(|option| option.split('=').next() == Some("--target")) {
        bail!("bundle-universal chooses its own targets");
    } else {
        for processor in ["x86_64", "aarch64"] {
            let target = format!("--target={processor}-apple-darwin");
            nice_plug_xtask::build(&packages, &[options.as_slice(), &[target]].concat())?;
        }
    }
    let bundles = Bundles::locate()?;
    for package in &packages {
        nice_plug_xtask::bundle(&bundles.target, package, &options, universal)?;
    }
    finish::run(&bundles)
}

/// The packages, named first or each after `-p`, and cargo's options.
fn split_packages(mut arguments: &[&str]) -> Result<(Vec<String>, Vec<String>)> {
    let mut packages = Vec::new();
    loop {
        arguments = match arguments {
            ["-p"] => bail!("-p needs a package's name"),
            ["-p", package, rest @ ..] | [package, rest @ ..] if !package.starts_with('-') => {
                packages.push((*package).to_owned());
                rest
            }
            _ => break,
        };
    }
    if packages.is_empty() {
        packages.push(PACKAGE.to_owned());
    }
    // The bundler knows only the long form.
    let option = |&option: &&str| if option == "-r" { "--release" } else { option }.to_owned();
    Ok((packages, arguments.iter().map(option).collect()))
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

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Bundles in the shape that Linux has, each file holding its own extension.
    pub fn stand_ins(folder: &Path) -> Bundles {
        let [clap, vst3] = ["Butterknife.clap", "Butterknife.vst3"].map(|name| folder.join(name));
        fs::create_dir_all(vst3.join("Contents/x86_64-linux")).unwrap();
        fs::write(vst3.join("Contents/x86_64-linux/Butterknife.so"), "so").unwrap();
        fs::write(&clap, "clap").unwrap();
        Bundles { target: folder.to_owned(), clap, vst3 }
    }

    #[test]
    fn every_form_of_the_bundler_names_the_package() {
        let forms: [&[&str]; 4] = [
            &["butterknife", "--release"],
            &["-p", "butterknife", "--release"],
            &["--release"],
            &["-r"],
        ];
        for arguments in forms {
            assert_eq!(
                split_packages(arguments).unwrap(),
                (vec![PACKAGE.to_owned()], vec!["--release".to_owned()])
            );
        }
        assert!(include_str!("../../bundler.toml").contains(&format!("name = \"{NAME}\"")));
    }
}
