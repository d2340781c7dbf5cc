//! Every layout from mono to sixteen channels.

use butterknife_host::{Format, InputInfo, Instance, Layout};

use crate::rig::{FORMAT, LIBRARY, RATE, Rig, library};
use crate::signal::*;

fn named(name: &str) -> Layout {
    Layout::NAMED.into_iter().find(|layout| layout.name == name).unwrap()
}

#[test]
fn each_channel_of_every_width_is_filtered_on_its_own() {
    for channels in 1..=16 {
        let values = [("resonance", "3")];
        let input: Vec<_> = (0..channels).map(|seed| noise(seed as u64, -24.0, 4000)).collect();
        let output = Rig::at(RATE, channels, &values).render(input.clone(), &[], || 300);
        for (input, output) in input.iter().zip(&output) {
            assert!(
                *output == Rig::at(RATE, 1, &values).render(vec![input.clone()], &[], || 300)[0]
            );
        }
    }
}

#[test]
fn a_wider_layout_is_refused_and_the_last_one_stays() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    plugin.select(&named("5.0")).unwrap();
    let stereo_to_mono = Layout { name: "", speakers: [0b11, 0b1] };
    for layout in [0, 17, 25].map(Layout::of_width).into_iter().chain([stereo_to_mono]) {
        assert!(plugin.select(&layout).is_err(), "{layout:?}");
    }
    assert_eq!(plugin.speakers().unwrap(), named("5.0").speakers[1]);
}

#[test]
fn the_clap_menu_begins_as_released_and_has_every_width() {
    let widths = Instance::new(library(Format::Clap)).unwrap().layouts().unwrap();
    assert_eq!(widths[..4], [2, 1, 6, 8]);
    assert!((1..=16).all(|width| widths.contains(&width)));
}

#[test]
fn speakers_read_back_as_they_were_set() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    for layout in Layout::NAMED {
        plugin.select(&layout).unwrap();
        let is_surround = layout.widths()[1] > 2 && !layout.name.starts_with("Ambisonic");
        let expected = if is_surround || *FORMAT == Format::Vst3 { layout.speakers[1] } else { 0 };
        assert_eq!(plugin.speakers().unwrap(), expected, "{}", layout.name);
    }
}

#[test]
fn every_layout_has_a_sidechain_after_its_main_input() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    let input = |name: &str, width, is_main| InputInfo { name: name.to_owned(), width, is_main };
    for layout in Layout::NAMED {
        plugin.select(&layout).unwrap();
        let [width, _] = layout.widths();
        // A CLAP layout includes its sidechain. In VST3 that stays as it is until a host sets it.
        let sidechain = if *FORMAT == Format::Clap { width.min(2) } else { 2 };
        let expected = [input("Input", width, true), input("Sidechain", sidechain, false)];
        assert_eq!(plugin.inputs().unwrap(), expected, "{layout:?}");
    }
}

#[test]
fn mono_goes_to_both_sides_of_stereo_in_place_or_not() {
    let (values, input) = ([("lfo_depth", "2"), ("lfo_stereo", "90")], noise(1, -12.0, 4000));
    for in_place in [false, true] {
        let mut rig = Rig::laid_out(*FORMAT, RATE, &named("Mono to stereo"), &values);
        rig.processor.in_place = in_place;
        let output = rig.render(vec![input.clone(), vec![9.0; 4000]], &[], || 512);
        assert!(output == Rig::new(&values).play_all(&input, &[]));
    }
}

#[test]
fn lfo_stereo_parts_only_the_channels_that_are_known_to_be_right() {
    let cases = [
        (named("7.1"), "LRLLLRLR"),
        (named("LCR"), "LRL"),
        (named("Quad"), "LRLR"),
        (named("5.0"), "LRLLR"),
        (named("7.1.4"), "LRLLLRLRLRLR"),
        (named("Ambisonic, first order"), "LLLL"),
        (Layout::of_width(11), "LLLLLLLLLLL"),
    ];
    let (values, input) = ([("lfo_depth", "2"), ("lfo_stereo", "180")], noise(1, -12.0, 9000));
    let stereo = Rig::new(&values).play_all(&input, &[]);
    for (layout, expected) in cases {
        let output = Rig::laid_out(*FORMAT, RATE, &layout, &values).play_all(&input, &[]);
        let side = |channel: &Vec<f32>| {
            stereo
                .iter()
                .position(|side| null_db(channel, side) < -120.0)
                .map_or("?", |i| ["L", "R"][i])
        };
        assert_eq!(output.iter().map(side).collect::<String>(), expected, "{layout:?}");
    }
}
