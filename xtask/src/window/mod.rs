//! The editor's real window, in our own CLAP host on a virtual display.
//!
//! Each job runs in a process of its own, so that it can have its own display and a crash is seen
//! as one.

mod checks;
mod desk;
mod screenshot;
mod track;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use butterknife_host::Library;

use crate::bundle::Bundles;
use crate::system::{self, Display};

/// How this program calls itself to run one job.
pub const CHILD_COMMAND: &str = "window-job";

const SCREENSHOTS: &str = "screenshots";

#[derive(Clone, Copy, PartialEq)]
enum Screen {
    Normal,
    WithoutOpenGl,
    Absent,
}

pub fn run_checks() -> Result<()> {
    let mut failed = 0;
    for (name, screen, _) in checks::ALL {
        let result = spawn_job(name, screen);
        println!("window: {name} ... {}", if result.is_ok() { "ok" } else { "FAILED" });
        failed += usize::from(result.is_err());
    }
    println!("window: {} passed, {failed} failed", checks::ALL.len() - failed);
    ensure!(failed == 0, "the editor's window failed a check");
    Ok(())
}

pub fn take_screenshots() -> Result<()> {
    system::require(&system::WINDOW_PACKAGES)?;
    Bundles::build(false)?;
    spawn_job(SCREENSHOTS, Screen::Normal)
}

fn spawn_job(name: &str, screen: Screen) -> Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD_COMMAND, name]).env_remove("DISPLAY");
    let display = match screen {
        Screen::Normal => Some(Display::start(&[])?),
        Screen::WithoutOpenGl => {
            command.env("__EGL_VENDOR_LIBRARY_FILENAMES", "");
            Some(Display::start(&["-extension", "GLX"])?)
        }
        Screen::Absent => None,
    };
    crate::run(command.envs(display.iter().map(|display| ("DISPLAY", &display.name))))
}

pub fn run_job(name: &str) -> Result<()> {
    let bundles = Bundles::locate()?;
    let library = Library::load(&bundles.clap)?;
    if name == SCREENSHOTS {
        return screenshot::take_all(&library, &bundles.target);
    }
    let (_, _, check) =
        checks::ALL.into_iter().find(|check| check.0 == name).context("no such check")?;
    check(&library)
}
