//! What the host tests need from a Linux system: some packages, and a display.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

/// A Debian package, and a shell command that succeeds if it, or its like, is installed.
pub type Requirement = (&'static str, &'static str);

pub const WINDOW_PACKAGES: [Requirement; 6] = [
    ("xvfb", "command -v Xvfb"),
    ("libgl1", "/sbin/ldconfig -p | grep libGL.so.1"),
    ("libgl1-mesa-dri", "find /usr/lib/ /usr/lib64/ -maxdepth 3 -name swrast_dri.so | grep ."),
    ("libx11-xcb1", "/sbin/ldconfig -p | grep libX11-xcb.so.1"),
    ("libxcursor1", "/sbin/ldconfig -p | grep libXcursor.so.1"),
    ("libxkbcommon-x11-0", "/sbin/ldconfig -p | grep libxkbcommon-x11.so.0"),
];

/// Fails with the names of all that are missing.
pub fn require(requirements: &[Requirement]) -> Result<()> {
    let met = |probe: &str| {
        Command::new("sh").args(["-c", probe]).output().is_ok_and(|output| output.status.success())
    };
    let missing: Vec<&str> =
        requirements.iter().filter(|(_, probe)| !met(probe)).map(|(package, _)| *package).collect();
    ensure!(
        missing.is_empty(),
        "system packages are missing. On Debian:\n\n    sudo apt-get install {}",
        missing.join(" ")
    );
    Ok(())
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_missing_package_is_named() {
        let error =
            require(&[("one", "false"), ("two", "true"), ("three", "command -v no-such-program")])
                .unwrap_err();
        assert!(error.to_string().ends_with("apt-get install one three"));
    }
}
