//! Tests the Windows build under Wine and the ARM build under qemu, and lints for Windows and the Mac.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bundles::{Bundles, FORMATS, test_program};
use crate::system::{self, Requirement};
use crate::toolchain::{ARM, Toolchain, WINDOWS};
use crate::{display, imports, window};

const EMULATORS: [Requirement; 3] = [
    ("wine", "command -v wine"),
    ("wine64", "command -v wine64 || test -x /usr/lib/wine/wine64"),
    ("qemu-user", "command -v qemu-aarch64"),
];

/// What is built for them, in one go, so that each dependency is built once.
const SCOPE: [&str; 2] = ["--package=butterknife", "--package=butterknife-tests"];
/// It knows no system, so its own tests are built for the other processor alone.
const ENGINE: &str = "--package=butterknife-dsp";
/// Nothing opens an editor on ARM, so only the engine is worth optimising.
const UNOPTIMISED: [&str; 3] = ["dev", "dev.package.egui", "dev.package.epaint"];
/// The engine's own tests, and the saved states.
const ON_ARM: [&str; 8] = [
    "blocks::",
    "settings::",
    "filter::",
    "::shapes::",
    "::drawn::",
    "response::",
    "instruction_sets::",
    "state::",
];
const NO_RUN: &str = "--no-run";
const LINT_ONLY: &str = "--lint";

/// What the workflow gives `cargo clippy` on each platform, after `--locked`.
const LINT: [&str; 5] = ["--workspace", "--all-targets", "--", "-D", "warnings"];
/// The workflow's Windows has this target. Linting for it takes no linker.
const WINDOWS_MSVC: &str = "x86_64-pc-windows-msvc";

/// Every platform, unless some are named.
pub fn run(arguments: &[&str]) -> Result<()> {
    const ALL: [&str; 3] = ["macos", "arm", "windows"];
    let (flags, names): (Vec<&str>, Vec<&str>) =
        arguments.iter().partition(|it| [NO_RUN, LINT_ONLY].contains(it));
    ensure!(names.iter().all(|name| ALL.contains(name)), "the platforms are {}", ALL.join(", "));
    let is_wanted = |name| names.is_empty() || names.contains(&name);
    let folder = Bundles::locate()?.target;
    let find = |target| Toolchain::find(target, &folder);
    let lints = [
        ("windows", WINDOWS_MSVC),
        ("macos", "aarch64-apple-darwin"),
        ("macos", "x86_64-apple-darwin"),
    ];
    let linted: Vec<_> = lints
        .into_iter()
        .filter(|&(name, _)| is_wanted(name))
        .map(|(_, target)| find(target))
        .collect();
    let (windows, arm) = (find(WINDOWS), find(ARM));
    let builds = !flags.contains(&LINT_ONLY);
    let mut needs: Vec<_> = linted.iter().flat_map(Toolchain::requirements).collect();
    if builds {
        needs.extend([&windows, &arm].into_iter().flat_map(Toolchain::requirements));
        needs.extend(EMULATORS.into_iter().chain(display::PACKAGES));
    }
    system::require(&needs)?;

    linted.iter().try_for_each(lint)?;
    if builds && is_wanted("windows") {
        let bundles = build_windows(&windows)?;
        if flags.is_empty() {
            test_windows(&windows, &bundles)?;
        }
    }
    if builds && is_wanted("arm") {
        crate::run(arm_tests(&arm).args(&flags).arg("--").args(ON_ARM))?;
    }
    Ok(())
}

fn lint(toolchain: &Toolchain) -> Result<()> {
    crate::run(toolchain.cargo("clippy").args(LINT))?;
    println!("platforms: {} passes clippy", toolchain.target);
    Ok(())
}

fn arm_tests(toolchain: &Toolchain) -> Command {
    let mut tests = toolchain.cargo("test");
    tests.env(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
        "qemu-aarch64 -L /usr/aarch64-linux-gnu",
    );
    tests.args(UNOPTIMISED.map(|profile| format!("--config=profile.{profile}.opt-level=0")));
    tests.args(SCOPE).args([ENGINE, "--lib", "--test=plugin"]);
    tests
}

fn build_windows(toolchain: &Toolchain) -> Result<Bundles> {
    let targets = ["--lib", "--test=plugin", "--test=window", "--test=endurance"];
    crate::run(toolchain.cargo("build").args(SCOPE).args(targets))?;
    crate::run(toolchain.cargo("test").args(SCOPE).args(["--lib", NO_RUN]))?;
    let bundles = Bundles::of_built(toolchain, "debug")?;
    imports::check(&bundles.clap).map(|()| bundles)
}

fn test_windows(toolchain: &Toolchain, bundles: &Bundles) -> Result<()> {
    let program = |target| test_program(toolchain.cargo("test").args(SCOPE), target);
    let (plugin, unit) = (program("--test=plugin")?, program("--lib")?);
    let checks = program("--test=window")?;
    let wine = Wine::set_up(toolchain.folder.join("wine"))?;
    let tests = |program: &Path| {
        let mut command = Command::new("wine");
        wine.configure(bundles.name_to(command.arg(program).env_remove("DISPLAY")));
        command
    };
    for format in FORMATS {
        crate::run(tests(&plugin).current_dir("tests").env("BUTTERKNIFE_FORMAT", format))?;
    }
    // The limit on a pack's size is the same everywhere, and Wine takes a minute to write one.
    crate::run(tests(&unit).arg("--skip=a_huge_pack"))?;
    window::run_checks(|| tests(&checks), |name| wine.restart(dots_per_inch(name)))?;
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
    /// As last set.
    dots_per_inch: RefCell<String>,
}

impl Wine {
    fn set_up(prefix: PathBuf) -> Result<Self> {
        let wine = Self { prefix, dots_per_inch: RefCell::default() };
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
        if self.dots_per_inch.replace(dots_per_inch.to_owned()) == dots_per_inch {
            return Ok(());
        }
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

#[test]
fn the_lint_is_the_workflows_own() {
    let workflow = include_str!("../../.github/workflows/ci.yml");
    let lints: Vec<_> = workflow.lines().filter(|line| line.contains("cargo clippy")).collect();
    assert_eq!(lints, [format!("      - run: cargo clippy --locked {}", LINT.join(" "))]);
}
