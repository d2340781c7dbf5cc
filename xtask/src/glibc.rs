//! The oldest glibc that the Linux bundles load on. A build on a newer system can raise it unseen.

use std::path::Path;

use anyhow::{Result, ensure};
use goblin::elf::Elf;

/// Ubuntu 22.04's. The README and INSTALL.txt promise it.
const FLOOR: [u32; 2] = [2, 35];

pub fn check(library: &Path) -> Result<()> {
    let bytes = std::fs::read(library)?;
    let elf = Elf::parse(&bytes)?;
    let mut too_new = Vec::new();
    for needed in elf.verneed.iter().flatten() {
        let names = needed.iter().filter_map(|version| elf.dynstrtab.get_at(version.vna_name));
        too_new.extend(names.filter(|name| is_too_new(name)));
    }
    let [major, minor] = FLOOR;
    ensure!(
        too_new.is_empty(),
        "{} needs {}, but must load on glibc {major}.{minor}. Build it on an older system.",
        library.display(),
        too_new.join(" and ")
    );
    Ok(())
}

/// A version with a name for a number, such as `GLIBC_ABI_DT_RELR`, is newer than the floor too.
fn is_too_new(name: &str) -> bool {
    let number = |part: &str| part.parse().unwrap_or(u32::MAX);
    name.strip_prefix("GLIBC_")
        .is_some_and(|version| version.split('.').take(2).map(number).gt(FLOOR))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_compared_as_numbers() {
        assert!(
            !["GLIBC_2.2.5", "GLIBC_2.4", "GLIBC_2.35", "GCC_4.2.0"].into_iter().any(is_too_new)
        );
        assert!(["GLIBC_2.36", "GLIBC_2.100", "GLIBC_ABI_DT_RELR"].into_iter().all(is_too_new));
    }

    #[test]
    fn the_documents_promise_the_same_floor() {
        for text in [include_str!("../../README.md"), include_str!("../../assets/INSTALL.txt")] {
            assert!(text.contains(&format!("glibc {}.{}", FLOOR[0], FLOOR[1])));
        }
    }
}
