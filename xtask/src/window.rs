//! Runs the tests of the editor's real window, each in a process and on a display of its own.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::bundles::{Bundles, FORMATS};
use crate::display::{self, Display};
use crate::system;

const TARGET: [&str; 2] = ["--test", "window"];
const SCREENSHOTS: &str = "screenshot::";

/// `tests` makes the command that runs their program. `prepare` is given each test's name.
pub fn run_checks(tests: impl Fn() -> Command, prepare: impl Fn(&str) -> Result<()>) -> Result<()> {
    let listing = crate::output(tests().arg("--list").env_remove("DISPLAY"))?;
    let names = listing.lines().filter_map(|line| line.trim_end().strip_suffix(": test"));
    let (mut passed, mut failed) = (0, 0);
    for name in names.filter(|name| !name.starts_with(SCREENSHOTS)) {
        for format in FORMATS {
            prepare(name)?;
            let is_ok =
                run_alone(tests().current_dir("tests").env("BUTTERKNIFE_FORMAT", format), name)
                    .is_ok();
            println!("window: {format} {name} ... {}", if is_ok { "ok" } else { "FAILED" });
            *(if is_ok { &mut passed } else { &mut failed }) += 1;
        }
    }
    println!("window: {passed} passed, {failed} failed");
    ensure!(passed > 0 && failed == 0, "the editor's window failed a check");
    Ok(())
}

pub fn take_screenshots() -> Result<()> {
    system::require(&display::PACKAGES)?;
    run_alone(Bundles::build(false)?.tests(&TARGET).arg("--"), SCREENSHOTS)
}

/// Runs the tests that match `name` on the bundles as they are, and on the present display.
pub fn run_here(name: &str) -> Result<()> {
    crate::run(Bundles::locate()?.tests(&TARGET).args(["--", "--test-threads=1", name]))
}

fn run_alone(command: &mut Command, name: &str) -> Result<()> {
    command.args(["--quiet", "--nocapture", name]).env_remove("DISPLAY");
    let display = match name.split("::").next() {
        Some("without_display") => None,
        Some("without_opengl") => {
            command.env("__EGL_VENDOR_LIBRARY_FILENAMES", "");
            Some(Display::start(&["-extension", "GLX"])?)
        }
        _ => Some(Display::start(&[])?),
    };
    crate::run(command.envs(display.iter().map(|display| ("DISPLAY", &display.name))))
}
