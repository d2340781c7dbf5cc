//! What the Windows bundles import. A library that Windows does not ship would keep them from
//! loading, and the DAW would not say why.

use std::path::Path;

use anyhow::{Result, ensure};
use goblin::pe::PE;

/// Each is a part of Windows 10, as are the API sets.
const SHIPPED: [&str; 25] = [
    "advapi32",
    "bcrypt",
    "bcryptprimitives",
    "combase",
    "comctl32",
    "dbghelp",
    "dwmapi",
    "dwrite",
    "gdi32",
    "imm32",
    "kernel32",
    "msvcrt",
    "ntdll",
    "ole32",
    "oleaut32",
    "opengl32",
    "propsys",
    "rpcrt4",
    "shell32",
    "shlwapi",
    "uiautomationcore",
    "user32",
    "userenv",
    "uxtheme",
    "ws2_32",
];

pub fn check(library: &Path) -> Result<()> {
    let bytes = std::fs::read(library)?;
    let mut foreign = PE::parse(&bytes)?.libraries;
    foreign.retain(|name| !is_shipped(name));
    ensure!(
        foreign.is_empty(),
        "{} imports {}, which Windows does not ship. If RUSTFLAGS is set, add `-C target-feature=+crt-static`.",
        library.display(),
        foreign.join(" and ")
    );
    Ok(())
}

fn is_shipped(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with("api-ms-win-") || SHIPPED.contains(&name.trim_end_matches(".dll"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compilers_runtime_is_no_part_of_windows() {
        assert!(["KERNEL32.dll", "api-ms-win-core-synch-l1-2-0.dll"].into_iter().all(is_shipped));
        let runtimes =
            ["VCRUNTIME140.dll", "MSVCP140.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll"];
        assert!(!runtimes.into_iter().any(is_shipped));
    }
}
