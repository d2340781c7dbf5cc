//! The free routes in a preset's file: a list whose first entry is Route 1.

use serde_json::Value;

use super::decode::as_typed;
use super::preset::Preset;
use crate::dsp::settings::{Connection, Polarity};
use crate::params::routes::{connection, folded, range_words, source_words};
use crate::params::{Id, Muted};

/// Every key that is read in a route.
pub const KEYS: [&str; 4] = ["source", "target", "amount", "range"];

pub const EXAMPLE: &str = r#"{ "source": "lfo", "target": "volume", "amount": "30 %" }"#;

/// Whether a value is meant as routes. An older file may have a remark of its author's under their key.
pub fn is_meant(value: &Value) -> bool {
    let is_a_route = |it: &Value| field(it, "source").or(field(it, "target")).is_some();
    is_a_route(value) || value.as_array().is_some_and(|list| list.iter().any(is_a_route))
}

fn field(route: &Value, name: &str) -> Option<String> {
    route.as_object()?.iter().find(|(key, _)| folded(key) == name).map(|(_, value)| as_typed(value))
}

/// Gives a preset these routes and their amounts. The error is a sentence for the user.
pub fn read(value: &Value, preset: &mut Preset) -> Result<(), String> {
    let list =
        value.as_array().ok_or(format!("The routes are not a list, such as [{EXAMPLE}]."))?;
    if list.len() > Id::ROUTES.len() {
        return Err(format!("There are more than {} routes.", Id::ROUTES.len()));
    }
    for (index, route) in list.iter().enumerate().filter(|(_, route)| !route.is_null()) {
        let id = Id::ROUTES[index];
        let (connection, travel) =
            read_one(route, id).map_err(|why| format!("{}: {why}", id.spec().name))?;
        preset.patch.routes.0[index] = Some(connection);
        preset.set_travel(id, travel);
    }
    Ok(())
}

/// Returns its connection, and the travel of its amount.
fn read_one(route: &Value, id: Id) -> Result<(Connection, f32), String> {
    let required = |name: &str| field(route, name).ok_or(format!("It has no “{name}”."));
    // In a file that needed mending, `null` has become a string.
    let is_null = |range: &str| range.is_empty() || range.eq_ignore_ascii_case("null");
    let range = field(route, "range").filter(|range| !is_null(range.trim()));
    let source = required("source")?;
    let source = if folded(&source) == "lfo1" { "lfo" } else { &source };
    let connection = connection(source, &required("target")?, range.as_deref())?;
    let kind = id.spec().kind;
    let amount = kind.read(&required("amount")?).map_err(|why| why.to_string())?;
    Ok((connection, kind.travel(amount)))
}

/// The routes that a list names by the keys of their amounts. Any other value is `None`: an older file may
/// have a remark of its author's under the same key.
pub fn read_muted(value: &Value) -> Option<Muted> {
    let amount =
        |key: &Value| Id::amounts().find(|id| folded(id.spec().key) == folded(&as_typed(key)));
    value.as_array()?.iter().map(amount).collect::<Option<_>>().map(Muted)
}

/// Writes each route on a line of its own.
pub fn write(preset: &Preset) -> String {
    let line = |(route, id): (&Option<Connection>, Id)| {
        let Some(Connection { source, target, polarity }) = *route else {
            return "    null".to_owned();
        };
        let source = source_words(source).key;
        let target = Id::of_target(target).spec().key;
        let amount = id.spec().kind.write_exactly(preset.travel(id));
        let range = match polarity {
            Polarity::Both => String::new(),
            _ => format!(r#", "range": "{}""#, range_words(polarity).key),
        };
        format!(
            r#"    {{ "source": "{source}", "target": "{target}", "amount": "{amount}"{range} }}"#
        )
    };
    let lines: Vec<_> =
        preset.patch.routes.up_to_the_last().iter().zip(Id::ROUTES).map(line).collect();
    format!("[\n{}\n  ]", lines.join(",\n"))
}
