//! Butterknife's build and test commands.

#![doc(hidden)]

mod bundle;
mod bundles;
mod circuits;
mod demo;
#[cfg(target_os = "linux")]
mod display;
mod finish;
mod glibc;
#[cfg(target_os = "linux")]
mod hosts;
mod imports;
mod install;
mod notices;
mod package;
#[cfg(target_os = "linux")]
mod platforms;
mod plots;
mod system;
mod toolchain;
mod vstpresets;
#[cfg(target_os = "linux")]
mod window;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use bundles::Bundles;

const USAGE: &str = "\
Usage: cargo xtask <command>

  demo                    Bundle quickly, then render a filter sweep to a WAV file
  bundle                  Build optimised VST3 and CLAP bundles into target/bundled
  bundle <package> [...]  The same with cargo's build options, such as --release or --target
  bundle-universal [...]  The same for both Mac processors
  install                 Bundle, then copy the bundles and the VST3 presets to your folders
  package [--universal]   Bundle, then make a zip in target/package
  package --target <T>    The same for another platform, such as x86_64-pc-windows-gnu
  test [...]              Bundle quickly, then run every test; further arguments go to cargo test
  hosts                   Test the bundles in third-party hosts, and the editor's window (Linux)
  platforms [name...]     Test windows under Wine and arm under qemu, and lint macos (Linux)
  platforms --no-run      Only lint and build for them, so that the tests can start at once
  platforms --lint        Only run the workflow's lint for Windows and the Mac
  endurance               Open, draw, resize and close both editors fifty times, on this desktop
  screenshot              Photograph the editor's window for the README (Linux)
  plots                   Measure the plugin, and draw the manual's plots again
  circuits                Simulate the circuits' netlists with ngspice, for the tests' reference table
  known-packages          List the packages in bundler.toml";

/// Carries out the command on the command line.
pub fn main() -> Result<()> {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["bundle"] => Bundles::build(false).map(drop),
        ["bundle-universal"] => Bundles::build(true).map(drop),
        [command @ ("bundle" | "bundle-universal" | "known-packages"), options @ ..] => {
            bundle::run_bundler(command, options)
        }
        ["demo"] => demo::run(&Bundles::build_quickly()?),
        ["plots"] => plots::run(&Bundles::build_quickly()?),
        ["endurance"] => endure(&Bundles::build(false)?),
        ["circuits"] => circuits::run(),
        ["install"] => install::run(&Bundles::build(false)?),
        ["package"] => package::for_this_machine(),
        ["package", "--universal"] => package::for_both_macs(),
        ["package", "--target", target] => package::for_target(target),
        ["package", option] if let Some(target) = option.strip_prefix("--target=") => {
            package::for_target(target)
        }
        ["test", options @ ..] => {
            let is_release = options.iter().any(|it| ["--release", "-r"].contains(it));
            let bundles =
                if is_release { Bundles::build(false) } else { Bundles::build_quickly() }?;
            run(bundles.tests(options).env("BUTTERKNIFE_FORMAT", "clap"))?;
            // A further `--test plugin` does no harm, but cargo refuses to mix it with `--doc`.
            if options.contains(&"--doc") {
                return Ok(());
            }
            run(bundles
                .tests(&["--test", "plugin"])
                .args(options)
                .env("BUTTERKNIFE_FORMAT", "vst3"))
        }
        #[cfg(target_os = "linux")]
        ["hosts"] => hosts::run(),
        #[cfg(target_os = "linux")]
        ["platforms", arguments @ ..] => platforms::run(arguments),
        #[cfg(target_os = "linux")]
        ["screenshot"] => window::take_screenshots(),
        #[cfg(target_os = "linux")]
        ["window-job", name] => window::run_here(name),
        #[cfg(not(target_os = "linux"))]
        ["hosts" | "screenshot" | "platforms", ..] => bail!("this command runs on Linux only"),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("cannot make sense of `{}`\n\n{USAGE}", arguments.join(" ")),
    }
}

/// Runs the endurance test from `target/endurance`, where another OpenGL library can be put beside it.
fn endure(bundles: &Bundles) -> Result<()> {
    let built = bundles::test_program(&mut bundles.tests(&[]), "--test=endurance")?;
    let folder = bundles.target.join("endurance");
    let program = folder.join("endurance").with_extension(std::env::consts::EXE_EXTENSION);
    std::fs::create_dir_all(&folder)?;
    std::fs::copy(built, &program)?;
    run(bundles.name_to(&mut Command::new(program)))
}

/// Runs a program, and fails if it does.
fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("could not start {program}"))?;
    ensure!(status.success(), "{program} failed: {status}");
    Ok(())
}

/// Runs a command, and returns what it printed.
fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.stderr(std::process::Stdio::inherit()).output();
    let output = output.with_context(|| format!("could not start {program}"))?;
    ensure!(output.status.success(), "{program} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
