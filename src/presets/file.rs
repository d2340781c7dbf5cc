//! A preset's file: JSON with a name, a description, values as they would be typed, and any drawn
//! waves and routes. What is left out has its default.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::decode::{self, as_typed};
use super::names::tidied;
use super::preset::Preset;
use super::repeats::Members;
use super::{ignored, routes, wave};
use crate::params::Id;
use crate::params::routes::folded;

/// A preset takes about one kibibyte.
pub const MAX_BYTES: usize = 64 << 10;

/// A file with no name in it has `fallback_name`. The error is a sentence for the user.
pub fn read(bytes: &[u8], fallback_name: &str) -> Result<Preset, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("The file is larger than {} KiB.", MAX_BYTES >> 10));
    }
    let mut preset = Preset::new(&tidied(fallback_name), Id::default_travel);
    let (Value::Object(fields), json) = decode::json(bytes)? else {
        return Err(NOT_A_PRESET.to_owned());
    };
    let mut unread = ignored::repeated_keys(&json);
    let mut values = None;
    let mut extras = Map::new();
    for (key, field) in fields {
        match (folded(&key).as_str(), field) {
            ("name", name) if !tidied(&as_typed(&name)).is_empty() => {
                preset.name = tidied(&as_typed(&name))
            }
            ("name", _) => {}
            ("description", description) => preset.description = as_typed(&description),
            ("values", Value::Object(found)) => values = Some(found),
            (_, field) => _ = extras.insert(key, field),
        }
    }
    for (key, value) in values.ok_or(NOT_A_PRESET)? {
        let id = Id::ALL.into_iter().find(|id| folded(id.spec().key) == folded(&key));
        let id = id.ok_or_else(|| format!("There is no setting called “{}”.", tidied(&key)))?;
        let travels =
            id.read(&as_typed(&value)).map_err(|why| format!("{}: {why}", id.spec().name))?;
        unread.extend((!id.is_of_sound()).then(|| ignored::outside_presets(&key)));
        // An even slope leaves Odd Slope as it is, since the file may set that by its own key.
        for (set, travel) in travels.into_iter().filter(|it| it.0 == id || it.1 > 0.0) {
            preset.set_travel(set, travel);
        }
    }
    // An older file may have a remark of its author's under any of these keys.
    let mut take = |name: &str, is_meant: &dyn Fn(&Value) -> bool| {
        let key =
            extras.iter().find(|(key, it)| folded(key) == folded(name) && is_meant(it))?.0.clone();
        extras.remove(&key)
    };
    for (lfo, name) in WAVE_KEYS.into_iter().enumerate() {
        let is_drawn = preset.travel(Id::LfoDrawn.of_lfo(lfo)) == 1.0;
        // Before there was a second wave, any list under its key was a remark.
        let is_meant =
            |it: &Value| is_drawn || (it.is_array() && (lfo == 0 || wave::read(it).is_ok()));
        if let Some(points) = take(name, &is_meant) {
            *preset.patch.wave_mut(lfo) = wave::read(&points)?;
        }
    }
    if let Some(list) = take("routes", &routes::is_meant) {
        routes::read(&list, &mut preset)?;
        unread.extend(ignored::in_routes(&list));
    }
    if let Some(list) = take("muted", &|it| routes::read_muted(it).is_some()) {
        preset.patch.muted = routes::read_muted(&list).unwrap_or_default();
    }
    unread.extend(extras.iter().filter_map(|(key, field)| ignored::extra(key, field)));
    preset.warning = ignored::warning(&unread);
    preset.extras = extras.into_iter().map(|(key, field)| (key, field.to_string())).collect();
    Ok(preset)
}

/// A preset's file under another name. Every other key keeps its text, even one that is repeated or
/// ignored, so that its author can still mend it. The error is a sentence for the user.
pub fn renamed(bytes: &[u8], name: &str) -> Result<String, String> {
    read(bytes, name)?;
    let (_, json) = decode::json(bytes)?;
    let (members, name) = (Members::of(&json), Value::from(name).to_string());
    let others = members.iter().filter(|(key, _)| folded(key) != "name");
    let lines: Vec<_> = [("name", name.as_str())]
        .into_iter()
        .chain(others)
        .map(|(key, json)| format!("  {}: {json}", Value::from(key)))
        .collect();
    Ok(format!("{{\n{}\n}}\n", lines.join(",\n")))
}

/// The extras that are plain remarks, and so still hold for another sound that is saved over this one.
pub fn remarks(preset: &Preset) -> BTreeMap<String, String> {
    let mut extras = preset.extras.clone();
    extras.retain(|key, json| {
        serde_json::from_str(json).is_ok_and(|value| ignored::extra(key, &value).is_none())
    });
    extras
}

const NOT_A_PRESET: &str = "It has no “values”, so it is not a preset.";

const WAVE_KEYS: [&str; 2] = ["wave", "wave_2"];

/// The settings come in the parameters' order, and not the alphabet's.
pub fn write(preset: &Preset) -> String {
    let line = |indent: usize, key: &str, value: Value| {
        format!("{:indent$}{}: {value}", "", Value::from(key))
    };
    // The amount of a route that is connected stands in the list of routes.
    let is_listed = |id: Id| id.route_index().is_some_and(|it| preset.patch.routes.0[it].is_some());
    let changed = preset
        .travels
        .iter()
        .filter(|&&(id, travel)| (travel - id.default_travel()).abs() > 1e-7 && !is_listed(id));
    let values: Vec<String> = changed
        .map(|&(id, travel)| line(4, id.spec().key, id.spec().kind.write_exactly(travel).into()))
        .collect();
    let mut lines = vec![
        line(2, "name", preset.name.as_str().into()),
        line(2, "description", preset.description.as_str().into()),
    ];
    let mut lists = Vec::new();
    let mut taken_keys = Vec::new();
    for (lfo, (key, points)) in WAVE_KEYS.into_iter().zip(preset.patch.waves()).enumerate() {
        lists.extend((!points.is_empty()).then(|| (key, wave::write(points))));
        taken_keys.extend((preset.travel(Id::LfoDrawn.of_lfo(lfo)) == 1.0).then(|| folded(key)));
    }
    lists.extend((!preset.patch.routes.is_empty()).then(|| ("routes", routes::write(preset))));
    let muted = serde_json::to_string(&preset.patch.muted).ok();
    lists.extend(muted.filter(|_| !preset.patch.muted.is_empty()).map(|json| ("muted", json)));
    taken_keys.extend(lists.iter().map(|(key, _)| folded(key)));
    let extras = preset.extras.iter().filter(|(key, _)| !taken_keys.contains(&folded(key)));
    lines.extend(extras.map(|(key, json)| format!("  {}: {json}", Value::from(key.as_str()))));
    lines.push(format!("  \"values\": {{\n{}\n  }}", values.join(",\n")));
    lines.extend(lists.iter().map(|(key, json)| format!("  \"{key}\": {json}")));
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}
