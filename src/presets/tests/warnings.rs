//! Files that load, but not as their authors meant.

use crate::params::Id;
use crate::presets::{Preset, file, remarks};

const ROUTE: &str = r#""source": "lfo", "target": "volume", "amount": "30 %""#;
const OTHER_ROUTE: &str = r#""source": "key", "target": "cutoff", "amount": "10 %""#;

/// A file with these fields after its values. `ROUTE` and `OTHER` stand for the keys of two routes.
fn read(fields: &str) -> Preset {
    let fields = fields.replace("ROUTE", ROUTE).replace("OTHER", OTHER_ROUTE);
    file::read(format!(r#"{{"values": {{"mix": 50}}, {fields}}}"#).as_bytes(), "A").unwrap()
}

#[test]
fn a_misread_file_sounds_as_it_always_did_and_names_what_was_ignored() {
    let (plain, routed) = (r#""name": "A""#, r#""routes": [{ROUTE}]"#);
    let cases = [
        (r#""routes": [{ROUTE, "polarity": "down"}]"#, routed, "“polarity” in Route 1"),
        (r#""routes": [{ROUTE, "rnage": "down"}]"#, routed, "“rnage” in Route 1"),
        (r#""route": [{ROUTE}]"#, plain, "“route” ("),
        (r#""route": {ROUTE}"#, plain, "“route” ("),
        (r#""modulation": [{ROUTE}]"#, plain, "“modulation” ("),
        (r#""routes": [{"from": "lfo", "to": "volume", "amount": 30}]"#, plain, "“routes” ("),
        (r#""routes": [["lfo", "volume", "30 %"]]"#, plain, "“routes” ("),
        (r#""routes": ["LFO to cutoff"]"#, plain, "“routes” ("),
        (r#""routes": [{OTHER, ROUTE}]"#, routed, "all but one “source” in Route 1"),
        (r#""routes": [{OTHER, ROUTE,}] // mended"#, routed, "all but one “source” in Route 1"),
        (r#""routes": [{OTHER}], "routes": [{ROUTE}]"#, routed, "all but one “routes”"),
        (r#""lfo_2_wave": [[0, 1, 0], [1, -1, 0]]"#, plain, "“lfo_2_wave” ("),
        (r#""lfo_2_wave": "square""#, plain, "“lfo_2_wave” ("),
        (r#""wave_2": [[0, 1], [1, -1]]"#, plain, "“wave_2” ("),
        (r#""routes": [{ROUTE}], "muted": "route_1""#, routed, "“muted” ("),
        (r#""type": "Comb""#, plain, "“type” (it belongs in “values”)"),
        (r#""filter": {"cutoff": "2k"}"#, plain, "“filter” ("),
        (r#""values": {"mix": 50}"#, plain, "all but one “values”"),
    ];
    for (fields, as_heard, named) in cases {
        let (found, expected) = (read(&format!("{fields}\n")), read(as_heard));
        assert_eq!(
            (&found.travels, &found.patch),
            (&expected.travels, &expected.patch),
            "{fields}"
        );
        let warning = found.warning.unwrap_or_default();
        assert!(warning.starts_with(&format!("Ignored: {named}")), "{fields}: {warning}");
        assert!(!warning.contains(';'), "{fields}: {warning}");
    }
}

#[test]
fn a_value_that_is_given_twice_or_that_no_preset_holds_is_named() {
    let json = r#"{"values": {"cutoff": "2k", "bypass": "On", "Cutoff": "3k"}}"#;
    assert_eq!(
        file::read(json.as_bytes(), "A").unwrap().warning.unwrap(),
        "Ignored: all but one “Cutoff”; “bypass” (no preset holds it)."
    );
}

#[test]
fn a_plain_remark_gets_no_warning() {
    let remarks = [
        r#""author": "A friend", "author": "And another""#,
        r#""version": 2, "rating": 5, "type": "bass", "source": "a forum""#,
        r#""tags": ["lfo", "cutoff"], "wave": "synthwave""#,
        r#""notes": "The LFO moves the cutoff.""#,
        r#""about": {"key": "A minor", "use": "on the mix"}"#,
        r#""routes": "send it to the reverb""#,
        r#""routes": ["drums", "bass"]"#,
        r#""routes": []"#,
        r#""routes": [null, {ROUTE, "comment": "tremolo", "//": "slow"}]"#,
    ];
    for fields in remarks {
        assert_eq!(read(fields).warning, None, "{fields}");
    }
}

#[test]
fn a_long_list_of_findings_is_counted() {
    let preset = read(r#""routes": [{ROUTE, "a": 1, "b": 1, "c": 1, "d": 1, "e": 1}]"#);
    assert!(preset.warning.unwrap().ends_with("“c” in Route 1; and 2 more."));
}

#[test]
fn only_the_remarks_pass_to_a_sound_that_is_saved_over_the_file() {
    let preset = read(r#""author": "A friend", "type": "Comb""#);
    assert_eq!(remarks(&preset).into_keys().collect::<Vec<_>>(), ["author"]);
}

#[test]
fn a_whole_number_with_a_point_names_its_choice() {
    let read = |values: &str| file::read(format!(r#"{{"values": {{{values}}}}}"#).as_bytes(), "A");
    let expected = read(r#""stages": 12, "slope": 18, "lfo_sync": 1"#).unwrap();
    assert_eq!(
        Id::Stages.spec().kind.write(Id::Stages.spec().kind.value(expected.travel(Id::Stages))),
        "12"
    );
    assert_eq!(read(r#""stages": 12.0, "slope": 18.0, "lfo_sync": 1.0"#), Ok(expected));
    assert!(read(r#""stages": 11.5"#).is_err());
}
