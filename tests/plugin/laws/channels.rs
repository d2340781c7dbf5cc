//! Every channel is treated alike.

use butterknife_host::Layout;

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::scene;
use crate::signal::*;

/// The settings that are meant to tell the channels apart, each where it does not.
const NO_STEREO: Values = &[
    ("channels", "all"),
    ("spread", "0"),
    ("pan", "0"),
    ("lfo_stereo", "0"),
    ("lfo_2_stereo", "0"),
];

#[test]
fn with_no_stereo_setting_one_signal_comes_out_the_same_on_every_channel_of_every_layout() {
    let (input, mut findings) = (&music::BEAT[..SECOND / 5], Findings::default());
    let layouts: Vec<_> = Layout::NAMED.into_iter().chain([Layout::of_width(11)]).collect();
    for (scene, other) in scene::all().zip(layouts.iter().cycle()) {
        let scene = scene.with(NO_STEREO).with(&[("volume", "80")]).unrouted(&["Spread", "Pan"]);
        let expected = audible(scene.rig().filter(input));
        for layout in [&Layout::of_width(1), other] {
            let outputs = scene.laid_out(layout).play_all(input, &[]);
            let worst_db = outputs.iter().map(|it| null_db(it, &expected)).max_by(f64::total_cmp);
            findings.note(format!("{}, {layout:?}", scene.name), worst_db.unwrap(), -120.0);
        }
    }
    findings.judge();
}

#[test]
fn volume_acts_once_at_every_width() {
    for channels in 1..=16 {
        let outputs =
            Rig::at(RATE, channels, &[("mix", "0"), ("volume", "50")]).play_all(&[0.5; 99], &[]);
        assert!(outputs.iter().flatten().all(|&sample| sample == 0.25), "{channels} channels");
    }
}
