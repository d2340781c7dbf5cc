//! The sound is the same in both formats, in playback and in a bounce.

use butterknife_host::{Action, Event, Format, Message, Transport, param_id, synth};

use crate::rig::{RATE, Rig, SECOND};
use crate::signal::*;

#[test]
fn both_formats_filter_the_demo_loop_alike() {
    let values = [("resonance", "4"), ("lfo_depth", "1"), ("lfo_stereo", "90"), ("env_depth", "2")];
    let [clap, vst3] = [Format::Clap, Format::Vst3].map(|format| {
        let mut rig = Rig::of(format, &values);
        rig.processor.transport = Some(Transport::playing(synth::TEMPO_BPM, 0.0));
        let events = rig.events(100_001, &[("cutoff", "300"), ("mode", "hp"), ("lfo_sync", "on")]);
        rig.render(synth::demo_loop(RATE), &events, || 512).concat()
    });
    assert!(null_db(&vst3, &clap) < -120.0);
}

#[test]
fn vst3_points_are_joined_by_straight_lines_at_every_block_size() {
    let input = noise(1, -12.0, SECOND);
    for key in ["cutoff", "resonance", "gain", "mix"] {
        let id = param_id(key);
        let travel = |frame: usize| 0.1 + 0.8 * (frame + 1) as f64 / SECOND as f64;
        let start = [Event { frame: 0, action: Action::Set(id, 0.1) }];
        let render = |format, block: usize| {
            let mut rig = Rig::of(format, &[]);
            rig.send(&start);
            for frame in (1..=SECOND.div_ceil(block)).map(|n| (n * block).min(SECOND) - 1) {
                rig.processor.schedule(frame, Message::Point(id, travel(frame)));
            }
            rig.render(vec![input.clone(); 2], &[], || block).swap_remove(0)
        };
        let expected = render(Format::Clap, 1);
        for block in [1, 17, 32, 100, 512, 2048, 8192] {
            let null = null_db(&render(Format::Vst3, block), &expected);
            assert!(null < -45.0, "{null} dB sweeping {key} in blocks of {block}");
        }
    }
}

#[test]
fn choices_and_switches_step_at_their_points() {
    let input = noise(1, -12.0, 8192);
    for (key, value) in [("mode", 2.0), ("slope", 3.0), ("bypass", 1.0)] {
        let [clap, vst3] = [Format::Clap, Format::Vst3].map(|format| {
            let mut rig = Rig::of(format, &[]);
            rig.processor.schedule(4000, Message::Point(param_id(key), value));
            rig.render(vec![input.clone(); 2], &[], || 8192)
        });
        assert!(clap == vst3, "{key}");
    }
}

#[test]
fn a_free_lfo_plays_back_as_it_bounces_however_long_it_sat_idle() {
    let values = [("lfo_depth", "2"), ("lfo_rate", "0.7")];
    let input = noise(1, -12.0, SECOND);
    let mut bounce = Rig::new(&values);
    bounce.processor.transport = Some(Transport::playing(120.0, 0.0));
    let [first, second, third] = [(); 3].map(|()| bounce.filter(&input));
    assert!(first == Rig::new(&values).filter(&input));

    let settled = SECOND / 20..;
    for idle_frames in [0, 12_345] {
        let mut rig = Rig::new(&values);
        rig.processor.transport =
            Some(Transport { playing: false, ..Transport::playing(120.0, 0.0) });
        rig.filter(&input[..idle_frames]);
        // Playback starts one second into the song, and then loops back to its start.
        for (beats, expected) in [(2.0, &second), (0.0, &third)] {
            rig.processor.transport = Some(Transport::playing(120.0, beats));
            let null = null_db(&rig.filter(&input)[settled.clone()], &expected[settled.clone()]);
            assert!(null < -100.0, "{null} dB from beat {beats}, after {idle_frames} frames");
        }
    }
}

#[test]
fn a_clap_transport_event_counts_from_its_own_frame() {
    let input = noise(1, -12.0, 8000);
    let (before, after) = (Transport::playing(120.0, 0.0), Transport::playing(90.0, 17.3));
    let rig = || {
        let mut rig = Rig::of(Format::Clap, &[("lfo_depth", "2"), ("lfo_sync", "on")]);
        rig.processor.transport = Some(before);
        rig
    };
    let mut split = rig();
    let mut expected = split.filter(&input[..3000]);
    split.processor.transport = Some(after);
    expected.extend(split.filter(&input[3000..]));
    let mut whole = rig();
    whole.processor.schedule(3000, Message::Transport(after));
    assert!(null_db(&whole.render(vec![input; 2], &[], || 8000)[0], &expected) < -120.0);
}

#[test]
fn an_event_does_not_move_the_bar_lines() {
    let input = noise(1, -12.0, SECOND);
    let render = |splits: bool| {
        let mut rig =
            Rig::new(&[("lfo_depth", "2"), ("lfo_sync", "on"), ("lfo_division", "1 bar")]);
        let waltz = Transport { signature: [3, 4], ..Transport::playing(180.0, 4.0) };
        rig.processor.transport = Some(Transport { signature_start_beats: 4.0, ..waltz });
        let events = rig.events(7, if splits { &[("gain", "0")] } else { &[] });
        let mut output = rig.play(&input, &events);
        // The song goes back to a waltz whose bar lines do count from its start.
        rig.processor.transport.as_mut().unwrap().signature_start_beats = 0.0;
        output.extend(rig.filter(&input));
        output
    };
    let mut direct = Rig::new(&[("lfo_depth", "2"), ("lfo_sync", "on"), ("lfo_division", "1 bar")]);
    direct.processor.transport =
        Some(Transport { signature: [3, 4], ..Transport::playing(180.0, 7.0) });
    let output = render(true);
    assert!(null_db(&output, &render(false)) < -120.0);
    assert!(null_db(&output[SECOND + 4000..], &direct.filter(&input)[4000..]) < -100.0);
}
