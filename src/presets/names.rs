//! A preset's name lives inside its file, so it can be anything. The file's own name only resembles
//! it, in a form that every system takes.

/// In characters.
pub const MAX_NAME: usize = 64;

/// In bytes, which leaves room for a number and the extension within any system's limit.
const MAX_STEM: usize = 120;

/// On one line, with no space at either end.
pub fn tidied(name: &str) -> String {
    let one_line: String = name.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    one_line.trim().chars().take(MAX_NAME).collect::<String>().trim_end().to_owned()
}

/// Whether people would take two names for the same.
pub fn are_alike(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

/// The name in a form that every system takes, for a file or a folder.
pub fn stem(name: &str) -> String {
    let safe = |c: char| if c.is_control() || r#"/\:*?"<>|."#.contains(c) { '_' } else { c };
    let mut stem: String = name.chars().map(safe).collect();
    stem.truncate(stem.floor_char_boundary(MAX_STEM));
    let mut stem = stem.trim().to_owned();
    if stem.is_empty() || is_device(&stem) {
        stem.push('_');
    }
    stem
}

/// The file names that a preset may take, the plainest first.
pub fn file_names(name: &str) -> impl Iterator<Item = String> + use<> {
    let stem = stem(name);
    (1..10_000)
        .map(move |n| if n == 1 { format!("{stem}.json") } else { format!("{stem} {n}.json") })
}

/// Windows keeps these names for its devices, whatever the extension.
fn is_device(stem: &str) -> bool {
    let stem = stem.to_uppercase();
    let port = stem.strip_prefix("COM").or_else(|| stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || port.is_some_and(|number| number.chars().count() == 1)
}
