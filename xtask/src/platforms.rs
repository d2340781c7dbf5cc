//! Tests the Windows build under Wine and the ARM build under qemu, and type-checks the Mac's.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bundles::{Bundles, FORMATS};
use crate::system::{self, Requirement};
use crate::toolchain::{ARM, Toolchain, WINDOWS};
use crate::{display, window};

const EMULATORS: [Requirement; 3] = [
    ("wine", "command -v wine"),
    ("wine64", "command -v wine64 || test -x /usr/lib/wine/wine64"),
    ("qemu-user", "command -v qemu-aarch64"),
];

/// The tests are built in a profile that spends no time on optimising their dependencies.
const TESTS: [&str; 2] = ["--profile", "emulated"];

/// Every platform, unless some are named.
pub fn run(names: &[&str]) -> Result<()> {
    const ALL: [&str; 3] = ["macos", "arm", "windows"];
    ensure!(names.iter().all(|name| ALL.contains(name)), "the platforms are {}", ALL.join(", "));
    let is_wanted = |name| names.is_empty() || names.contains(&name);
    let folder = Bundles::locate()?.target;
    let toolchains = [WINDOWS, ARM, "aarch64-apple-darwin", "x86_64-apple-darwin"]
        .map(|target| Toolchain::find(target, &folder));
    let mut needs: Vec<_> = toolchains.iter().flat_map(Toolchain::requirements).collect();
    needs.extend(EMULATORS.into_iter().chain(display::PACKAGES));
    system::require(&needs)?;

    let [windows, arm, macs @ ..] = &toolchains;
    if is_wanted("macos") {
        macs.iter().try_for_each(lint)?;
    }
    if is_wanted("arm") {
        test_arm(arm)?;
    }
    if is_wanted("windows") {
        lint(windows)?;
        test_windows(windows)?;
    }
    Ok(())
}

fn lint(toolchain: &Toolchain) -> Result<()> {
    let mut clippy = toolchain.cargo("clippy");
    clippy.args(TESTS).args(["--all-targets", "--", "-D", "warnings"]);
    if toolchain.target == WINDOWS {
        // On this target it asks for `const` even where that is written.
        clippy.args(["-A", "clippy::missing_const_for_thread_local"]);
    }
    crate::run(&mut clippy)?;
    println!("platforms: {} passes clippy", toolchain.target);
    Ok(())
}

fn test_arm(toolchain: &Toolchain) -> Result<()> {
    let mut tests = toolchain.cargo("test");
    tests.env(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
        "qemu-aarch64 -L /usr/aarch64-linux-gnu",
    );
    crate::run(tests.args(TESTS).args(["--lib", "--test", "plugin", "--", "dsp::", "state::"]))
}

fn test_windows(toolchain: &Toolchain) -> Result<()> {
    let bundles = Bundles::cross_build(toolchain)?;
    let wine = Wine::set_up(toolchain.folder.join("wine"))?;
    let tests = |target: &str| {
        let mut command = toolchain.cargo("test");
        command.args(TESTS).arg(target);
        wine.configure(bundles.name_to(&mut command));
        command.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
        command
    };
    for format in FORMATS {
        crate::run(tests("--test=plugin").env("BUTTERKNIFE_FORMAT", format).env_remove("DISPLAY"))?;
    }
    // Windows has its own rules for the names of files, and for replacing one.
    crate::run(tests("--lib").arg("presets::").env_remove("DISPLAY"))?;
    window::run_checks(|| tests("--test=window"), |name| wine.restart(dots_per_inch(name)))?;
    wine.stop();
    Ok(())
}

/// A test's module may ask for a screen, as `at_144_dpi` does.
fn dots_per_inch(test: &str) -> &str {
    test.split("::").find_map(|part| part.strip_prefix("at_")?.strip_suffix("_dpi")).unwrap_or("96")
}

/// A Windows installation of our own.
struct Wine {
    prefix: PathBuf,
}

impl Wine {
    fn set_up(prefix: PathBuf) -> Result<Self> {
        let wine = Self { prefix };
        crate::run(
            wine.configure(Command::new("wine").args(["wineboot", "--init"])).env_remove("DISPLAY"),
        )?;
        let library = wine.prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
            compiler.args(["-shared", "tests/wine/bcryptprimitives.c", "-ladvapi32", "-o"]);
            crate::run(compiler.arg(library))?;
        }
        Ok(wine)
    }

    fn configure<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        // Without the overrides Wine offers to download .NET and a browser.
        let settings = [("WINEDEBUG", "-all"), ("WINEDLLOVERRIDES", "mscoree,mshtml=")];
        command.env("WINEPREFIX", &self.prefix).envs(settings)
    }

    /// Wine keeps its display and its scale until it is stopped.
    fn restart(&self, dots_per_inch: &str) -> Result<()> {
        self.stop();
        // Without the second, Wine would not let a program choose its awareness of the screen.
        for (name, value) in [("LogPixels", dots_per_inch), ("DpiScalingVer", "1")] {
            let mut setting = Command::new("wine");
            setting.args(["reg", "add", r"HKCU\Control Panel\Desktop", "/v", name, "/f"]);
            setting.args(["/t", "REG_DWORD", "/d", value]).env_remove("DISPLAY");
            crate::output(self.configure(&mut setting))?;
        }
        self.stop();
        Ok(())
    }

    fn stop(&self) {
        // It fails if nothing is running.
        for option in ["--kill", "--wait"] {
            _ = self.configure(Command::new("wineserver").arg(option)).status();
        }
    }
}
