//! The system packages that a command needs.

use std::process::Command;

use anyhow::{Result, ensure};

/// A Debian package, and a shell command that succeeds if it, or its like, is installed.
pub type Requirement = (&'static str, &'static str);

/// Fails with the names of all that are missing.
pub fn require(requirements: &[Requirement]) -> Result<()> {
    let met = |probe: &str| {
        Command::new("sh").args(["-c", probe]).output().is_ok_and(|output| output.status.success())
    };
    let mut missing: Vec<&str> =
        requirements.iter().filter(|(_, probe)| !met(probe)).map(|(package, _)| *package).collect();
    missing.sort_unstable();
    missing.dedup();
    ensure!(
        missing.is_empty(),
        "system packages are missing. On Debian:\n\n    sudo apt-get install {}",
        missing.join(" ")
    );
    Ok(())
}

#[cfg(all(test, unix))]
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
