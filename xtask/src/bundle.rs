//! Builds the bundles, through nice-plug's bundler.

use std::process::Command;

use anyhow::{Result, bail};

use crate::bundles::{Bundles, SCOPE};
use crate::finish;
use crate::toolchain::Toolchain;

const PACKAGE: &str = "butterknife";

impl Bundles {
    pub fn cross_build(toolchain: &Toolchain) -> Result<Self> {
        toolchain.require()?;
        crate::run(toolchain.cargo("build").args(["--release", "--package", PACKAGE]))?;
        Self::of_built(toolchain, "release")
    }

    /// Bundles the library that lies in that profile's folder.
    pub fn of_built(toolchain: &Toolchain, profile: &str) -> Result<Self> {
        let bundles = Self::in_folder(toolchain.folder.clone());
        bundles.remove();
        let options = [format!("--profile={profile}"), format!("--target={}", toolchain.target)];
        nice_plug_xtask::bundle(&bundles.target, PACKAGE, &options, false)?;
        finish::run(&bundles)?;
        Ok(bundles)
    }

    /// With the engine fully optimised and little else, from the build that the tests use too.
    pub fn build_quickly() -> Result<Self> {
        // There are no examples. Asking for them gives each dependency the features that it has in
        // the tests, so that none is built twice.
        crate::run(
            Command::new(env!("CARGO")).arg("build").args(SCOPE).args(["--lib", "--examples"]),
        )?;
        let bundles = Self::locate()?;
        nice_plug_xtask::bundle(&bundles.target, PACKAGE, &[], false)?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bundles::NAME;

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
