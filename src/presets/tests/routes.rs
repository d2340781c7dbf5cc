//! The free routes in a preset's file.

use crate::dsp::settings::{Connection, Polarity, Source, Target};
use crate::params::Id;
use crate::presets::routes::EXAMPLE;
use crate::presets::{Preset, file};

fn read(routes: &str) -> Result<Preset, String> {
    file::read(format!(r#"{{"values": {{}}, "routes": {routes}}}"#).as_bytes(), "A")
}

#[test]
fn routes_are_written_as_they_were_read() {
    let gate = r#"{"source": "LFO 2", "target": "volume", "amount": "100 %", "range": "down"}"#;
    let preset = read(&format!("[{EXAMPLE}, null, {gate}]")).unwrap();
    let expected =
        Connection { source: Source::Lfo2, target: Target::Volume, polarity: Polarity::Down };
    assert_eq!(preset.patch.routes.0[1..3], [None, Some(expected)]);
    assert_eq!([Id::Route1, Id::Route3].map(|id| preset.travel(id)), [0.65, 1.0]);
    assert_eq!(file::read(file::write(&preset).as_bytes(), "A").unwrap(), preset);
}

#[test]
fn a_bad_route_is_refused_with_its_cause() {
    let cases = [
        (EXAMPLE.replace("lfo", "moon"), "Route 1: There is no source called “moon”."),
        (EXAMPLE.replace("volume", "gain"), "Route 1: A route cannot move “gain”."),
        (EXAMPLE.replace("volume", "lfo_2_rate"), "LFO cannot move LFO 2 Rate."),
        (EXAMPLE.replace("amount", "depth"), "It has no “amount”."),
        (EXAMPLE.replace("30 %", "lots"), "Route 1: "),
        (EXAMPLE.replace('}', r#", "range": "left" }"#), "not both, up or down"),
        (EXAMPLE.replace('}', r#", "range": "-" }"#), "not both, up or down"),
        (EXAMPLE.replace('}', r#", "range": "↑" }"#), "not both, up or down"),
        (EXAMPLE.replace("lfo", "key").replace('}', r#", "range": "up" }"#), "from an LFO"),
        ([EXAMPLE; 9].join(","), "more than 8"),
    ];
    for (routes, cause) in cases {
        assert!(read(&format!("[{routes}]")).is_err_and(|it| it.contains(cause)), "{routes}");
    }
    assert!(read(EXAMPLE).is_err_and(|it| it.contains("not a list")));
}

#[test]
fn an_older_remark_under_the_key_is_kept() {
    for remark in [r#""send it to the reverb""#, r#"["drums","bass"]"#] {
        let preset = read(remark).unwrap();
        assert!(preset.patch.routes.is_empty() && file::write(&preset).contains(remark));
    }
}

#[test]
fn a_null_range_is_none_and_the_first_lfo_may_have_its_number() {
    let expected = read(&format!("[{EXAMPLE}]")).unwrap();
    let routes = [
        EXAMPLE.replace('}', r#", "range": null }"#),
        // The stray comma sends the text through the mending, which quotes every bare word.
        EXAMPLE.replace('}', r#", "range": null, }"#),
        EXAMPLE.replace("lfo", "LFO 1"),
        EXAMPLE.replace("lfo", "lfo_1"),
    ];
    for route in routes {
        assert_eq!(read(&format!("[{route}]")).as_ref(), Ok(&expected), "{route}");
    }
}

#[test]
fn muted_routes_are_written_as_they_were_read_and_a_misspelt_one_is_warned_of() {
    let with_muted = |list: &str| read(&format!(r#"[{EXAMPLE}], "muted": {list}"#)).unwrap();
    let preset = with_muted(r#"["Route 1", "lfo_depth"]"#);
    assert_eq!((preset.patch.muted.0, &preset.warning), (Id::Route1 | Id::LfoDepth, &None));
    assert_eq!(file::read(file::write(&preset).as_bytes(), "A").unwrap(), preset);
    assert!(with_muted(r#"["rout_1"]"#).warning.is_some_and(|it| it.contains("“muted”")));
    let remark = with_muted(r#""in the verse""#);
    assert!(remark.warning.is_none() && file::write(&remark).contains("in the verse"));
}
