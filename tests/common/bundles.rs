//! The bundles under test: those that `cargo xtask` names, or else the library that cargo has built.

use std::env;
use std::path::PathBuf;
use std::sync::{LazyLock, OnceLock};

use butterknife_host::{Format, Library};

/// The format of this run.
pub static FORMAT: LazyLock<Format> = LazyLock::new(|| match env::var("BUTTERKNIFE_FORMAT") {
    Ok(name) if name == "vst3" => Format::Vst3,
    _ => Format::Clap,
});

pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| library(*FORMAT).clone());

pub fn library(format: Format) -> &'static Library {
    static LOADED: [OnceLock<Library>; 2] = [const { OnceLock::new() }; 2];
    let beside = || {
        let name = format!("{}butterknife{}", env::consts::DLL_PREFIX, env::consts::DLL_SUFFIX);
        env::current_exe().unwrap().with_file_name(name)
    };
    LOADED[format as usize].get_or_init(|| {
        let variable = format!("BUTTERKNIFE_{format:?}").to_uppercase();
        Library::load_as(&env::var_os(variable).map_or_else(beside, PathBuf::from), format).unwrap()
    })
}
