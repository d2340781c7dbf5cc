//! A display for the tests of the window.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::system::Requirement;

pub const PACKAGES: [Requirement; 6] = [
    ("xvfb", "command -v Xvfb"),
    ("libgl1", "/sbin/ldconfig -p | grep libGL.so.1"),
    ("libgl1-mesa-dri", "find /usr/lib/ /usr/lib64/ -maxdepth 3 -name swrast_dri.so | grep ."),
    ("libx11-xcb1", "/sbin/ldconfig -p | grep libX11-xcb.so.1"),
    ("libxcursor1", "/sbin/ldconfig -p | grep libXcursor.so.1"),
    ("libxkbcommon-x11-0", "/sbin/ldconfig -p | grep libxkbcommon-x11.so.0"),
];

/// A virtual X server of our own, which ends with this value.
pub struct Display {
    server: Child,
    pub name: String,
}

impl Display {
    pub fn start(options: &[&str]) -> Result<Self> {
        let mut command = Command::new("Xvfb");
        command
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-screen",
                "0",
                "2560x1600x24",
            ])
            .args(options);
        let server = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("could not start Xvfb")?;
        let mut display = Self { server, name: ":".to_owned() };
        // It prints the number that it chose once it is ready.
        BufReader::new(display.server.stdout.take().context("Xvfb has no output")?)
            .read_line(&mut display.name)?;
        display.name.truncate(display.name.trim_end().len());
        ensure!(display.name != ":", "Xvfb ended at once");
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // Unlike `Child::kill`, a plain signal lets it remove its socket.
        _ = Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status();
        _ = self.server.wait();
    }
}
