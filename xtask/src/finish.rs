//! Corrects what nice-plug's bundler leaves wrong.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundles::Bundles;

pub fn run(bundles: &Bundles) -> Result<()> {
    finish(bundles, "codesign")
}

fn finish(bundles: &Bundles, signer: &str) -> Result<()> {
    let contents = bundles.vst3.join("Contents");
    let (misnamed, expected) = (contents.join("arm_64-win"), contents.join("arm64-win"));
    if misnamed.exists() {
        _ = fs::remove_dir_all(&expected);
        fs::rename(misnamed, expected)?;
    }
    for (bundle, format) in [(&bundles.clap, "clap"), (&bundles.vst3, "vst3")] {
        let list = bundle.join("Contents/Info.plist");
        if list.exists() {
            describe(&list, format)?;
            // The list is part of what is signed, and an ARM Mac runs nothing unsigned.
            crate::run(Command::new(signer).args(["--force", "--sign", "-"]).arg(bundle))
                .with_context(|| format!("could not sign {}", bundle.display()))?;
        }
    }
    Ok(())
}

/// macOS tells bundles apart by their identifiers, and a host may load both.
fn describe(list: &Path, format: &str) -> Result<()> {
    let mut values: plist::Dictionary = plist::from_file(list)?;
    let corrections = [
        ("CFBundleIdentifier", format!("butterknife.filter.{format}")),
        ("CFBundleShortVersionString", env!("CARGO_PKG_VERSION").to_owned()),
        ("CFBundleVersion", env!("CARGO_PKG_VERSION").to_owned()),
    ];
    for (key, value) in corrections {
        ensure!(
            values.insert(key.to_owned(), value.into()).is_some(),
            "the bundler wrote no {key}"
        );
    }
    Ok(plist::to_file_xml(list, &values)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn mac_bundles_get_our_version_and_identifiers_of_their_own_and_must_be_signed() {
        use nice_plug_xtask::{BundleType, CompilationTarget, maybe_create_macos_bundle_metadata};
        let scratch = tempfile::tempdir().unwrap();
        let bundles = Bundles::in_folder(scratch.path().to_owned());
        for bundle in [&bundles.clap, &bundles.vst3] {
            fs::create_dir_all(bundle.join("Contents")).unwrap();
            let (target, kind) = (CompilationTarget::MacOSUniversal, BundleType::Plugin);
            maybe_create_macos_bundle_metadata("butterknife", "Butterknife", bundle, target, kind)
                .unwrap();
        }
        assert!(finish(&bundles, "false").unwrap_err().to_string().starts_with("could not sign"));
        finish(&bundles, "true").unwrap();
        for (bundle, identifier) in
            [(bundles.clap, "butterknife.filter.clap"), (bundles.vst3, "butterknife.filter.vst3")]
        {
            let values: plist::Dictionary =
                plist::from_file(bundle.join("Contents/Info.plist")).unwrap();
            let found = ["CFBundleIdentifier", "CFBundleVersion", "CFBundleShortVersionString"]
                .map(|key| values[key].as_string().unwrap());
            assert_eq!(found, [identifier, env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_VERSION")]);
        }
    }

    #[test]
    fn the_windows_arm_folder_gets_the_name_that_hosts_look_for() {
        let scratch = tempfile::tempdir().unwrap();
        let bundles = Bundles::in_folder(scratch.path().to_owned());
        for build in ["first", "second"] {
            let misnamed = bundles.vst3.join("Contents/arm_64-win");
            fs::create_dir_all(&misnamed).unwrap();
            fs::write(misnamed.join("Butterknife.vst3"), build).unwrap();
            run(&bundles).unwrap();
            let found =
                fs::read_to_string(bundles.vst3.join("Contents/arm64-win/Butterknife.vst3"));
            assert_eq!((found.unwrap().as_str(), misnamed.exists()), (build, false));
        }
    }
}
