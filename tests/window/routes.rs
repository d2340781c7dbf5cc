//! A route that is made, set and muted with the mouse, as the host sees it.

use anyhow::{Result, ensure};

use crate::desk::Desk;
use crate::track::Track;

// Places in the window at its default size.
const LFO_TAB: [i16; 2] = [412, 482];
const OUTPUT_TAB: [i16; 2] = [655, 482];
const CUTOFF: [i16; 2] = [58, 556];
const TOP_OF_CUTOFFS_ARC: [i16; 2] = [62, 524];
const VOLUME: [i16; 2] = [840, 556];
const FIRST_ROWS_MUTE: [i16; 2] = [31, 408];

#[test]
fn a_drop_an_arc_and_a_mute_reach_the_host() -> Result<()> {
    let desk = Desk::connect()?;
    let mut track = Track::play(&[])?;
    track.open(&desk, [0, 0], 1.0)?;
    let raised = [TOP_OF_CUTOFFS_ARC[0], TOP_OF_CUTOFFS_ARC[1] - 24];
    for (from, to, expected) in
        [(LFO_TAB, CUTOFF, "+1.50 oct"), (TOP_OF_CUTOFFS_ARC, raised, "+2.50 oct")]
    {
        desk.drag(from, to)?;
        desk.let_go()?;
        track.wait(&desk, 1.0)?;
        let depth = track.plugin.shown("lfo_depth")?;
        ensure!(depth == expected, "Depth is {depth}");
    }
    ensure!(track.plugin.shown("cutoff")? == "1.00 kHz", "the arc has turned its knob");

    // The pointer rests on the tab, so no event wakes the editor to open it.
    desk.drag(LFO_TAB, OUTPUT_TAB)?;
    track.wait(&desk, 1.5)?;
    desk.point_at(VOLUME)?;
    desk.let_go()?;
    track.wait(&desk, 1.0)?;
    ensure!(track.plugin.shown("route_1")? == "100 %", "there is no gate");

    desk.click(FIRST_ROWS_MUTE)?;
    track.wait(&desk, 1.0)?;
    let state = String::from_utf8_lossy(&track.plugin.save()?).into_owned();
    ensure!(state.contains(r#""muted":"[\"lfo_depth\"]""#), "the mute is not saved");
    track.close(&desk)?;
    track.stop().map(drop)
}
