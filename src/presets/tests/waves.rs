//! A drawn wave in a preset's file.

use crate::presets::file;

fn read(wave: &str) -> Result<crate::presets::Preset, String> {
    file::read(format!(r#"{{"values": {{"lfo_drawn": "On"}}, "wave": {wave}}}"#).as_bytes(), "A")
}

#[test]
fn a_wave_is_written_as_it_was_read() {
    let preset = read("[[0, -1, 0.3], [0.3333, 1, 0], [0.3333, 0.1, -1]]").unwrap();
    assert_eq!(
        preset.patch.wave.points(),
        [[0.0, -1.0, 0.3], [0.3333, 1.0, 0.0], [0.3333, 0.1, -1.0]]
    );
    assert_eq!(
        file::read(file::write(&preset).as_bytes(), "A").unwrap().patch.wave,
        preset.patch.wave
    );
}

#[test]
fn a_bad_or_oversized_wave_is_refused_with_its_cause() {
    let cases = [
        ("7", "not a list"),
        ("[]", "not a list"),
        ("[[0, 0, 0], [1, 0]]", "Point 2 of the wave is not three numbers"),
        ("[[0, 1.5, 0]]", "Point 1 of the wave needs"),
        (r#"[["nan", 0, 0]]"#, "Point 1 of the wave needs"),
        ("[[0.5, 0, 0], [0.4, 0, 0]]", "Point 2 of the wave lies left"),
        (&format!("{:?}", [[0, 0, 0]; 129]), "more than 128"),
    ];
    for (wave, cause) in cases {
        assert!(read(wave).is_err_and(|error| error.contains(cause)), "{wave}");
    }
}
