//! Tests the release bundles: on real recordings in our own host, in pedalboard, DawDreamer and
//! Ardour, and with the editor's window.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::bundles::{Bundles, FORMATS, test_program};
use crate::display::{self, Display};
use crate::system::{self, Requirement};
use crate::window;

const RECORDINGS: &str = "/usr/share/sonic-pi/samples";

const PACKAGES: [Requirement; 10] = [
    ("sonic-pi-samples", "test -d /usr/share/sonic-pi/samples"),
    ("at-spi2-core", "test -e /usr/share/dbus-1/services/org.a11y.Bus.service"),
    ("dbus", "command -v dbus-daemon"),
    ("python3-pyatspi", "/usr/bin/python3 -c 'import pyatspi'"),
    ("fonts-dejavu-core", "find /usr/share/fonts -name DejaVuSans.ttf | grep ."),
    ("x11-xkb-utils", "command -v setxkbmap"),
    ("python3-venv", "python3 -c 'import ensurepip, venv'"),
    ("ardour", "ls /usr/bin/ardour*-lua"),
    ("openbox", "command -v openbox"),
    ("xdotool", "command -v xdotool"),
];

pub fn run() -> Result<()> {
    system::require(&[PACKAGES.as_slice(), &display::PACKAGES].concat())?;
    let bundles = Bundles::build(false)?;
    for format in FORMATS {
        let mut tests = bundles.tests(&["--test", "plugin"]);
        crate::run(
            tests.env("BUTTERKNIFE_FORMAT", format).env("BUTTERKNIFE_RECORDINGS", RECORDINGS),
        )?;
    }
    let zip = crate::package::unchecked(&bundles)?;
    let python = python_environment(&bundles.target.join("hosts-venv"))?;
    let display = Display::start(&[])?;
    let mut pytest = Command::new(python);
    pytest.args(["-B", "-m", "pytest", "-v", "-p", "no:cacheprovider", "tests/hosts"]);
    pytest.env("BUTTERKNIFE_ZIP", zip);
    crate::run(pytest.env("BUTTERKNIFE_VST3", &bundles.vst3).env("DISPLAY", &display.name))?;
    let program = test_program(&mut bundles.tests(&[]), "--test=window")?;
    let checks = || {
        let mut command = Command::new(&program);
        bundles.name_to(&mut command);
        command
    };
    window::run_checks(checks, |_| Ok(()))
}

/// Returns its interpreter.
fn python_environment(folder: &Path) -> Result<PathBuf> {
    let python = folder.join("bin/python");
    if !folder.join("bin/pip").exists() {
        crate::run(Command::new("python3").args(["-m", "venv"]).arg(folder))?;
    }
    crate::run(Command::new(&python).args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "-r",
        "tests/hosts/requirements.txt",
    ]))?;
    Ok(python)
}
