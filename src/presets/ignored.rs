//! What a preset's file seems to mean for the sound, but says in a way that is not read. Such a file
//! loads, and is listed with a warning. Each finding is a phrase for that warning.

use enumset::EnumSet;
use serde_json::Value;
use serde_json::value::RawValue;

use super::decode::as_typed;
use super::names::tidied;
use super::repeats::Members;
use crate::dsp::settings::Source;
use crate::params::Id;
use crate::params::routes::{TARGETS, folded, source_words};

/// The browser has one line for a warning, so it counts any further findings.
const MAX_NAMED: usize = 3;

/// The folded keys under which a file has its sound.
const SOUND_KEYS: [&str; 5] = ["values", "routes", "muted", "wave", "wave2"];

/// The folded keys that hold a remark inside a route. The empty one stands for `//` and `#`.
const REMARK_KEYS: [&str; 11] = [
    "",
    "author",
    "comment",
    "comments",
    "description",
    "label",
    "name",
    "note",
    "notes",
    "remark",
    "title",
];

/// The sentence that names the findings, if there are any.
pub fn warning(findings: &[String]) -> Option<String> {
    let named = findings[..findings.len().min(MAX_NAMED)].join("; ");
    match findings.len() {
        0 => None,
        1..=MAX_NAMED => Some(format!("Ignored: {named}.")),
        count => Some(format!("Ignored: {named}; and {} more.", count - MAX_NAMED)),
    }
}

fn quoted(key: &str) -> String {
    format!("“{}”", tidied(key))
}

/// The finding for a parameter that no preset holds, such as Bypass.
pub fn outside_presets(key: &str) -> String {
    format!("{} (no preset holds it)", quoted(key))
}

/// The keys of the sound that a file's JSON text gives more than once.
pub fn repeated_keys(json: &str) -> Vec<String> {
    let file = Members::of(json);
    let values = Members::of(file.last("values"));
    let keys = file.repeated().filter(|key| SOUND_KEYS.contains(&folded(key).as_str()));
    let mut findings: Vec<_> =
        keys.chain(values.repeated()).map(|key| format!("all but one {}", quoted(key))).collect();
    let routes: Vec<&RawValue> = serde_json::from_str(file.last("routes")).unwrap_or_default();
    for (route, id) in routes.into_iter().zip(Id::ROUTES) {
        let members = Members::of(route.get());
        let Some(key) = members.repeated().find(|key| is_read_in_a_route(key)) else { continue };
        let (key, route) = (quoted(key), id.spec().name);
        findings.push(format!("all but one {key} in {route} (is “}}, {{” missing?)"));
    }
    findings
}

fn is_read_in_a_route(key: &str) -> bool {
    super::routes::KEYS.contains(&folded(key).as_str())
}

/// The keys in a list of routes that are neither read nor a remark.
pub fn in_routes(list: &Value) -> Vec<String> {
    let mut findings = Vec::new();
    for (route, id) in list.as_array().into_iter().flatten().zip(Id::ROUTES) {
        let keys = route.as_object().into_iter().flat_map(|route| route.keys());
        let unknown = keys
            .filter(|key| !is_read_in_a_route(key) && !REMARK_KEYS.contains(&folded(key).as_str()));
        findings.extend(unknown.map(|key| format!("{} in {}", quoted(key), id.spec().name)));
    }
    findings
}

/// The finding for a field beside `"values"` that was not read. A plain remark has none.
pub fn extra(key: &str, value: &Value) -> Option<String> {
    let name = folded(key);
    let advice = if is_a_setting(&name, value) {
        "it belongs in “values”"
    } else if name.starts_with("mute") && (value.is_array() || names_a_route(value)) {
        "“muted” lists routes by their amounts' IDs, such as “route_1”"
    } else if holds_routes(&name, value) {
        "“routes” is one list, with a “source”, “target” and “amount” in each entry"
    } else if holds_a_wave(&name, value) {
        "a drawn wave is one list of points, under “wave” or “wave_2”"
    } else if value.as_object()?.iter().any(|(key, it)| is_a_setting(&folded(key), it)) {
        "settings belong in “values”"
    } else {
        return None;
    };
    Some(format!("{} ({advice})", quoted(key)))
}

/// Whether it is a text with the key of a route's amount in it.
fn names_a_route(value: &Value) -> bool {
    let text = folded(value.as_str().unwrap_or_default());
    Id::amounts().any(|id| text.contains(&folded(id.spec().key)))
}

/// A parameter's key with a value that some parameter takes. So `"type": "bass"` is a remark.
fn is_a_setting(name: &str, value: &Value) -> bool {
    Id::of_sound().any(|id| folded(id.spec().key) == name)
        && Id::of_sound().any(|id| id.read(&as_typed(value)).is_ok())
}

/// Whether it has entries that name a source and a target. Under a key like `"routes"`, either the
/// entries or the names are enough.
fn holds_routes(name: &str, value: &Value) -> bool {
    let is_nested = |it: &Value| it.is_object() || it.is_array();
    let has_entries = match value {
        Value::Object(fields) => !fields.is_empty(),
        Value::Array(list) => list.iter().any(is_nested),
        _ => false,
    };
    let text = folded(&value.to_string());
    let names_both = || {
        EnumSet::<Source>::all().iter().any(|it| text.contains(&folded(source_words(it).key)))
            && TARGETS.iter().any(|(id, _)| text.contains(&folded(id.spec().key)))
    };
    match name.starts_with("rout") {
        true => has_entries || names_both(),
        false => has_entries && value.is_array() && names_both(),
    }
}

/// Whether it is a wave's points. Under a key like `"wave"`, any list of numbers or a shape's name counts.
fn holds_a_wave(name: &str, value: &Value) -> bool {
    let has_numbers = value.as_array().is_some_and(|list| !list.iter().all(Value::is_string));
    let is_a_shape = || Id::LfoShape.read(&as_typed(value)).is_ok();
    super::wave::read(value).is_ok() || (name.contains("wave") && (has_numbers || is_a_shape()))
}
