//! A VST3 host repeats its automation to the controller, at any lag. That must change nothing.

use butterknife_host::{Format, Message, param_id};

use crate::rig::Rig;
use crate::signal::*;

const BLOCK: usize = 480;

#[test]
fn an_echo_changes_nothing_that_is_heard_shown_or_saved_at_any_lag() {
    let input = noise(1, -12.0, BLOCK);
    let rising: fn(usize) -> f64 = |block| 0.2 + 0.0005 * block as f64;
    let swinging: fn(usize) -> f64 = |block| 0.5 + 0.3 * (0.1 * block as f64).sin();
    for (lane, blocks) in [(rising, 100), (swinging, 150), (rising, 1200)] {
        let render = |lag: Option<usize>| {
            let (mut rig, mut record) = (Rig::of(Format::Vst3, &[]), Vec::new());
            for block in 0..blocks + 1100 {
                if block < blocks {
                    rig.processor
                        .schedule(BLOCK - 1, Message::Point(param_id("cutoff"), lane(block)));
                }
                let output = rig.filter(&input);
                let echoed = lag.and_then(|lag| block.checked_sub(lag)).filter(|&it| it < blocks);
                echoed.into_iter().for_each(|it| rig.instance.set("cutoff", lane(it)).unwrap());
                let saved = (block % 10 == 0).then(|| rig.instance.save().unwrap());
                record.push((output, rig.instance.shown("cutoff").unwrap(), saved));
            }
            record
        };
        let expected = render(None);
        for lag in [0, 9, 20, 70, 1000] {
            assert!(render(Some(lag)) == expected, "{lag} blocks late, of {blocks}");
        }
    }
}

#[test]
fn a_host_that_speaks_only_to_the_controller_is_heard_straight_after_automation() {
    let input = sine(4000.0, -20.0, 20 * BLOCK);
    let mut rig = Rig::of(Format::Vst3, &[]);
    for travel in [0.3, 0.4] {
        rig.processor.schedule(0, Message::Point(param_id("cutoff"), travel));
        rig.filter(&input[..BLOCK]);
    }
    for (travel, is_open) in [(1.0, true), (0.3, false), (1.0, true)] {
        rig.instance.set("cutoff", travel).unwrap();
        assert_eq!(peak_db(&rig.filter(&input)[15 * BLOCK..]) > -21.0, is_open);
    }
}
