//! Channels filters one part of each pair, and Spread tunes its sides apart.

use butterknife_host::Audio;

use crate::rig::{RATE, Rig, Values};
use crate::signal::*;

fn noises(channels: usize) -> Audio {
    (0..channels).map(|seed| noise(seed as u64, -12.0, 4000)).collect()
}

fn rendered(values: Values, input: &Audio) -> Audio {
    Rig::at(RATE, input.len(), values).render(input.clone(), &[], || 300)
}

fn mid_and_side(pair: &[Vec<f32>]) -> Audio {
    let part =
        |sign: f32| pair[0].iter().zip(&pair[1]).map(|(l, r)| 0.5 * (l + sign * r)).collect();
    vec![part(1.0), part(-1.0)]
}

const VOICE: Values = &[("resonance", "2"), ("gain", "-4"), ("mix", "80")];

#[test]
fn one_side_is_filtered_and_the_other_is_the_dry_signal_bit_for_bit() {
    let input = noises(2);
    for voice in [VOICE, &[("drive", "12"), ("response", "analog")], &[("circuit", "ladder")]] {
        let all = rendered(voice, &input);
        for (choice, side) in [("left", 0), ("right", 1)] {
            let output = rendered(&[voice, &[("channels", choice)]].concat(), &input);
            assert!(null_db(&output[side], &all[side]) < -120.0);
            // Resampling turns its phase, as it does the dry signal's.
            let dry = rendered(&[voice, &[("mix", "0"), ("gain", "0")]].concat(), &input);
            assert!(output[1 - side] == dry[1 - side], "{choice}: {voice:?}");
            assert!(voice != VOICE || dry == input);
        }
    }
}

#[test]
fn the_mid_or_the_side_is_filtered_and_the_other_is_as_it_came() {
    let input = noises(2);
    let parts = mid_and_side(&input);
    let filtered = rendered(VOICE, &parts);
    for (choice, part) in [("mid", 0), ("side", 1)] {
        // One signal has no left and right to tune apart.
        let values = [VOICE, &[("channels", choice), ("spread", "2")]].concat();
        let output = mid_and_side(&rendered(&values, &input));
        assert!(null_db(&output[part], &filtered[part]) < -120.0);
        assert!(null_db(&output[1 - part], &parts[1 - part]) < -120.0);
    }
}

#[test]
fn under_resampling_mid_and_side_keep_the_same_phase_and_so_the_image() {
    let left_only = vec![sine(5000.0, -60.0, 9600), vec![0.0; 9600]];
    for choice in ["mid", "side"] {
        let open = [("mode", "hp"), ("cutoff", "20"), ("slope", "12"), ("channels", choice)];
        let output = rendered(
            &[&open[..], &[("drive", "0.1"), ("response", "analog")]].concat(),
            &left_only,
        );
        let leak = tone_db(&output[1][4800..], 5000.0) + 60.0;
        assert!(leak < -40.0, "{leak} dB with {choice}");
    }
}

#[test]
fn under_resampling_left_and_right_keep_the_same_phase_and_so_the_mono_sum() {
    for hz in (1..=18).map(|khz| 1000.0 * f64::from(khz)) {
        for choice in ["left", "right"] {
            let values = [
                ("mode", "hp"),
                ("cutoff", "20"),
                ("channels", choice),
                ("drive", "0.1"),
                ("response", "analog"),
            ];
            let output = mid_and_side(&rendered(&values, &vec![sine(hz, -30.0, 9600); 2]));
            assert!((tone_db(&output[0][4800..], hz) + 30.0).abs() < 0.2, "{hz} Hz with {choice}");
        }
    }
}

#[test]
fn a_channel_with_no_side_counts_as_mid_and_has_no_spread() {
    // Mono, and the centre and LFE of 5.1.
    for (width, sideless) in [(1, 0..1), (6, 2..4)] {
        let input = noises(width);
        let all = rendered(VOICE, &input);
        for choice in ["all", "mid", "side", "left", "right"] {
            let output =
                rendered(&[VOICE, &[("channels", choice), ("spread", "1")]].concat(), &input);
            let expected = if matches!(choice, "all" | "mid") { &all } else { &input };
            for channel in sideless.clone() {
                assert!(
                    null_db(&output[channel], &expected[channel]) < -120.0,
                    "{choice} in {width}"
                );
            }
        }
    }
}

#[test]
fn spread_moves_every_left_and_right_cutoff_by_half_each_way() {
    let input = noises(6);
    let output = rendered(&[("spread", "2")], &input);
    for (cutoff, channels) in [("500", [0, 4]), ("2k", [1, 5])] {
        let expected = rendered(&[("cutoff", cutoff)], &input);
        assert!(channels.iter().all(|&i| null_db(&output[i], &expected[i]) < -100.0), "{cutoff}");
    }
}
