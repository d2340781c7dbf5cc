//! The notices that our dependencies' licences require, made from `Cargo.lock`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use cargo_metadata::{MetadataCommand, Package};
use spdx::{Expression, Licensee, ParseMode};

/// The licences that a dependency may have, the most welcome first.
const ACCEPTED: [&str; 10] = [
    "MIT",
    "Apache-2.0",
    "ISC",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "Zlib",
    "BSL-1.0",
    "Unicode-3.0",
    "OFL-1.1",
    "MPL-2.0",
];

const PREFACE: &str = "\
Butterknife contains the software below, unchanged, and Rust's standard library (MIT licence).
The source of each part, those under the Mozilla Public License included, is at the address
beside it.
";

/// Fails on a licence that is not accepted. Returns the file.
pub fn generate(target_folder: &Path, targets: &[&str]) -> Result<PathBuf> {
    let shipped = shipped_crates(targets)?;
    let mut users_by_text = BTreeMap::<String, String>::new();
    for package in MetadataCommand::new().exec()?.packages {
        let Package { name, version, license, repository, .. } = &package;
        if package.source.is_none() || !shipped.contains(&format!("{name} v{version}")) {
            continue;
        }
        let license = license.as_deref().unwrap_or_default();
        let standard = standard_texts(license)
            .with_context(|| format!("the licence of {name}, {license:?}, is not accepted"))?;
        let own = own_texts(&package)?;
        for text in if own.is_empty() { standard } else { own } {
            let address = repository.as_deref().unwrap_or_default();
            *users_by_text.entry(text).or_default() +=
                &format!("  {name} {version} ({license})  {address}\n");
        }
    }
    let mut notices = PREFACE.to_owned();
    for (text, users) in users_by_text {
        notices += &format!("\n{:=<80}\n{users}{:-<80}\n{text}\n", "", "");
    }
    let path = target_folder.join("THIRD-PARTY-NOTICES.txt");
    fs::write(&path, notices)?;
    Ok(path)
}

/// Each as its name and version.
fn shipped_crates(targets: &[&str]) -> Result<BTreeSet<String>> {
    let mut tree = Command::new(env!("CARGO"));
    tree.args(["tree", "--locked", "--package=butterknife", "--edges=normal", "--prefix=none"]);
    tree.args(targets.iter().flat_map(|target| ["--target", target]));
    let named = |line: &str| line.split(" (").next().unwrap_or(line).to_owned();
    Ok(crate::output(&mut tree)?.lines().map(named).collect())
}

/// The fewest accepted licences that satisfy an SPDX expression.
fn standard_texts(expression: &str) -> Result<Vec<String>> {
    let accepted = ACCEPTED.map(Licensee::parse).into_iter().collect::<Result<Vec<_>, _>>()?;
    let needed =
        Expression::parse_mode(expression, ParseMode::LAX)?.minimized_requirements(&accepted)?;
    Ok(needed.iter().filter_map(|it| Some(it.license.id()?.text().trim().to_owned())).collect())
}

/// The licence files at the top of a crate, which name its authors.
fn own_texts(package: &Package) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in fs::read_dir(package.manifest_path.with_file_name(""))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        let is_notice = ["LICEN", "COPYING", "NOTICE"].iter().any(|it| name.starts_with(it));
        if is_notice && path.is_file() {
            texts.push(String::from_utf8_lossy(&fs::read(path)?).trim().to_owned());
        }
    }
    Ok(texts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crate_needs_an_accepted_licence_for_each_of_its_terms() {
        let count = |expression| standard_texts(expression).map(|texts| texts.len()).ok();
        assert_eq!(["MIT/Apache-2.0", "GPL-3.0-only OR Zlib"].map(count), [Some(1); 2]);
        assert_eq!(count("(MIT OR Apache-2.0) AND Unicode-3.0"), Some(2));
        assert_eq!(["GPL-3.0-only", "MIT AND GPL-3.0-only", ""].map(count), [None; 3]);
    }
}
