//! A home for this process alone, so that no test meets a real user's presets, zoom or session bus.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

/// The first call must come before the plugin is loaded.
pub fn folder() -> &'static Path {
    static HOME: LazyLock<PathBuf> = LazyLock::new(|| {
        let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join("home");
        _ = fs::remove_dir_all(&home);
        fs::create_dir_all(home.join("Butterknife/Presets")).unwrap();
        // SAFETY: each test has a process of its own, and has started no thread yet.
        unsafe {
            for name in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"] {
                env::set_var(name, &home);
            }
            env::set_var("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}/bus", home.display()));
        }
        home
    });
    &HOME
}

pub fn presets() -> PathBuf {
    folder().join("Butterknife/Presets")
}
