//! Showing a folder in the system's file manager.

use std::path::Path;
use std::process::{Command, Stdio};

/// It does not wait, and leaves neither a thread nor a child in the host: the shell ends at once,
/// and the file manager is then the system's to look after.
pub fn folder(path: &Path) {
    let mut command = Command::new(if cfg!(windows) { "explorer" } else { "sh" });
    if cfg!(unix) {
        let opener = if cfg!(target_os = "macos") { "open" } else { "xdg-open" };
        command.args(["-c", r#""$0" "$1" &"#, opener]);
    }
    command.arg(path).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    if let Some(mut shell) = command.spawn().ok().filter(|_| cfg!(unix)) {
        _ = shell.wait();
    }
}
