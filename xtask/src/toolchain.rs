//! The compiler for another platform: rustup's if it has the target, and otherwise Debian's, which
//! builds the standard library from its sources.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::system::{self, Requirement};

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const ARM: &str = "aarch64-unknown-linux-gnu";

const DEBIAN_RUST: [Requirement; 4] = [
    ("rustc-web", "/usr/bin/rustc --version"),
    ("cargo-web", "/usr/bin/cargo --version"),
    ("rust-web-clippy", "test -x /usr/bin/cargo-clippy"),
    ("rust-web-src", "test -d \"$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library\""),
];

pub struct Toolchain {
    pub target: String,
    /// Apart from the native build's, which another compiler's build would keep making stale.
    pub folder: PathBuf,
    pub builds_std: bool,
}

impl Toolchain {
    pub fn find(target: &str, target_folder: &Path) -> Self {
        let libraries = crate::output(Command::new("rustc").args([
            "--print=target-libdir",
            "--target",
            target,
        ]));
        let is_installed = libraries.is_ok_and(|folder| Path::new(folder.trim()).is_dir());
        Self {
            target: target.to_owned(),
            folder: target_folder.join("cross"),
            builds_std: !is_installed,
        }
    }

    /// The packages that it takes to build and link, from Linux.
    pub fn requirements(&self) -> Vec<Requirement> {
        let linker: &[Requirement] = match self.target.as_str() {
            _ if !cfg!(target_os = "linux") => return Vec::new(),
            WINDOWS => &[("gcc-mingw-w64-x86-64-win32", "command -v x86_64-w64-mingw32-gcc")],
            ARM => &[
                ("gcc-aarch64-linux-gnu", "command -v aarch64-linux-gnu-gcc"),
                ("libc6-dev-arm64-cross", "test -e /usr/aarch64-linux-gnu/lib/libc.so"),
            ],
            _ => &[],
        };
        [linker, if self.builds_std { &DEBIAN_RUST } else { &[] }].concat()
    }

    pub fn require(&self) -> Result<()> {
        anyhow::ensure!(
            cfg!(target_os = "linux") || !self.builds_std,
            "the target is missing: run `rustup target add {}`",
            self.target
        );
        system::require(&self.requirements())
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        // Left to itself, Debian's Cargo would find rustup's compiler and rustup's clippy.
        let mut command = Command::new(match (self.builds_std, subcommand) {
            (true, "clippy") => "/usr/bin/cargo-clippy",
            (true, _) => "/usr/bin/cargo",
            (false, _) => env!("CARGO"),
        });
        command.args([subcommand, "--locked", "--target", &self.target, "--target-dir"]);
        command.arg(&self.folder);
        if self.builds_std {
            command.arg("-Zbuild-std=std,panic_unwind");
            command.env("PATH", "/usr/bin:/bin").env("RUSTC_BOOTSTRAP", "1");
            command.env("CARGO", "/usr/bin/cargo").env("RUSTC", "/usr/bin/rustc");
            command.env_remove("RUSTUP_TOOLCHAIN").env_remove("LD_LIBRARY_PATH");
        }
        if self.target == ARM && cfg!(not(target_arch = "aarch64")) {
            command.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
        }
        command
    }
}
