//! Hosts that leave things out, or break the rules, get an answer and not a crash.

use std::ptr::null_mut;

use butterknife_host::{
    Action, Block, Call, Format, Instance, Layout, Message, RawBus, Transport, param_id,
};
use fastrand::Rng;

use crate::rig::{LIBRARY, RATE, Rig, library};
use crate::search;
use crate::signal::*;

const FRAMES: usize = 700;

/// Runs a block over numbered buffers. `None` is a null channel, or an absent bus.
fn process(
    rig: &mut Rig,
    buffers: &mut [Vec<f32>],
    frames: usize,
    buses: [Option<Vec<Option<usize>>>; 3],
    messages: &[(i32, Message)],
) -> bool {
    let starts: Vec<*mut f32> = buffers.iter_mut().map(|buffer| buffer.as_mut_ptr()).collect();
    let mut buses = buses.map(|bus| {
        bus.map(|bus| bus.iter().map(|it| it.map_or(null_mut(), |i| starts[i])).collect::<Vec<_>>())
    });
    // An empty array stands for a null one that claims two channels.
    let raw = |bus: &mut Vec<_>| {
        if bus.is_empty() { (null_mut(), 2) } else { (bus.as_mut_ptr(), bus.len()) }
    };
    let [input, sidechain, output]: [Option<RawBus>; 3] =
        buses.each_mut().map(|bus| bus.as_mut().map(raw));
    let inputs: Vec<RawBus> = input.into_iter().chain(sidechain).collect();
    assert!(buffers.iter().all(|buffer| buffer.len() >= frames));
    let block = Block { frames, inputs: &inputs, outputs: output.as_slice(), messages };
    // SAFETY: each pointer is null, or to one of the buffers, which are long enough.
    unsafe { rig.processor.process_raw(&block) }.is_ok()
}

#[test]
fn absent_null_and_short_inputs_are_silence() {
    let input = noise(1, -12.0, FRAMES);
    let (filtered, silence) = (Rig::new(&[]).filter(&input), vec![0.0; FRAMES]);
    let cases = [
        (None, [&silence, &silence]),
        (Some(vec![]), [&silence, &silence]),
        (Some(vec![None, None]), [&silence, &silence]),
        (Some(vec![None, Some(0)]), [&silence, &filtered]),
        (Some(vec![Some(0)]), [&filtered, &silence]),
        (Some(vec![Some(0); 5]), [&filtered, &filtered]),
    ];
    for (bus, expected) in cases {
        let mut buffers = [input.clone(), vec![9.0; FRAMES], vec![9.0; FRAMES]];
        let buses = [bus.clone(), None, Some(vec![Some(1), Some(2)])];
        assert!(process(&mut Rig::new(&[]), &mut buffers, FRAMES, buses, &[]));
        assert!([&buffers[1], &buffers[2]] == expected, "{bus:?}");
    }
}

#[test]
fn inputs_and_outputs_may_share_memory_crosswise() {
    for values in [&[][..], &[("bypass", "on")]] {
        let mut buffers = vec![noise(1, -12.0, FRAMES), noise(2, -12.0, FRAMES)];
        let mut expected = Rig::new(values).render(buffers.clone(), &[], || FRAMES);
        expected.reverse();
        let buses = [Some(vec![Some(0), Some(1)]), None, Some(vec![Some(1), Some(0)])];
        assert!(process(&mut Rig::new(values), &mut buffers, FRAMES, buses, &[]));
        assert!(buffers == expected);
    }
}

#[test]
fn an_index_out_of_range_gets_no_answer() {
    let mut plugin = Instance::new(&LIBRARY).unwrap();
    assert_eq!(plugin.answers_for_index(0), 6);
    let answers: Vec<usize> = (0..200).map(|index| plugin.answers_for_index(index)).collect();
    assert!(answers.is_sorted_by(|a, b| a >= b) && answers[199] == 0);
    assert_eq!([u32::MAX, 1 << 31].map(|index| plugin.answers_for_index(index)), [0, 0]);
}

#[test]
fn an_event_timed_outside_its_block_still_takes_effect() {
    for frame in [FRAMES as i32, 1_000_000, i32::MAX, -1] {
        let mut rig = Rig::new(&[]);
        let messages = [(frame, Message::Point(param_id("cutoff"), 0.5))];
        let stereo = || Some(vec![Some(0), Some(1)]);
        let buffers = &mut [noise(1, -12.0, FRAMES), noise(2, -12.0, FRAMES)];
        assert!(process(&mut rig, buffers, FRAMES, [stereo(), None, stereo()], &messages));
        assert_eq!(rig.instance.shown("cutoff").unwrap(), "632 Hz");
    }
}

#[test]
fn a_vst3_that_is_not_active_leaves_silence_in_its_output() {
    let mut rig = Rig::of(Format::Vst3, &[]);
    rig.instance.call(Call::Deactivate);
    let mut buffers = [noise(1, -12.0, FRAMES), vec![9.0; FRAMES], vec![9.0; FRAMES]];
    let buses = [Some(vec![Some(0); 2]), None, Some(vec![Some(1), Some(2)])];
    process(&mut rig, &mut buffers, FRAMES, buses, &[]);
    assert!(buffers[1..].concat().iter().all(|&sample| sample == 0.0));
}

#[test]
fn an_active_vst3_follows_a_new_rate_or_arrangement_or_refuses_it() {
    let input = noise(1, -12.0, FRAMES);
    let expected = Rig::at(96_000.0, 1, &[]).filter(&input);
    let mut rig = Rig::of(Format::Vst3, &[]);
    rig.instance.set_up(96_000.0).unwrap();
    assert!(rig.instance.set_up(0.0).is_err());
    rig.instance.select(&Layout::of_width(3)).unwrap();
    let (mut buffers, bus) = (vec![input; 3], || Some((0..3).map(Some).collect()));
    assert!(process(&mut rig, &mut buffers, FRAMES, [bus(), None, bus()], &[]));
    assert!(buffers.iter().all(|channel| *channel == expected));
}

#[test]
fn a_vst3_sidechain_is_heard_only_while_it_is_switched_on() {
    let render = |is_on: bool, key: f32| {
        let mut rig = Rig::of(Format::Vst3, &[("env_source", "sidechain"), ("env_depth", "2")]);
        rig.instance.switch_sidechain(is_on).unwrap();
        let input = noise(1, -12.0, FRAMES);
        rig.render(vec![input.clone(), input, vec![key; FRAMES]], &[], || 512).swap_remove(0)
    };
    assert!(render(false, 1.0) == render(true, 0.0) && render(true, 1.0) != render(true, 0.0));
}

#[test]
fn clap_ports_of_two_kinds_are_no_in_place_pair() {
    assert!(!Instance::new(library(Format::Clap)).unwrap().pairs_unlike_ports().unwrap());
}

/// Arithmetic on them is slow on some processors, so they must not get as far as the filter.
#[test]
fn subnormal_input_is_silence_and_lets_a_clap_sleep() {
    let mut rig = Rig::of(Format::Clap, &[("drive", "12")]);
    let output = rig.filter(&noise(1, -780.0, FRAMES));
    assert!(rig.processor.may_sleep() && output.iter().all(|&sample| sample == 0.0));
}

fn odd_number(random: &mut Rng) -> f64 {
    let odd = [f64::NAN, f64::INFINITY, -1e300, -1.0, 0.0, 1.0, 1e9];
    if random.u8(..8) == 0 { random.choice(odd).unwrap() } else { random.f64() }
}

fn odd_transport(random: &mut Rng) -> Transport {
    let playing = Transport::playing(300.0 * odd_number(random), 99.0 * odd_number(random));
    Transport { playing: random.bool(), signature: [random.u16(..9), random.u16(..9)], ..playing }
}

fn odd_message(random: &mut Rng, params: &[(u32, f64)]) -> (i32, Message) {
    let (id, max) =
        random.choice(params.iter().copied().chain([(1, 1.0)]).collect::<Vec<_>>()).unwrap();
    let message = match random.u8(..9) {
        0..3 => Message::Action(Action::Set(id, max * odd_number(random))),
        3 => Message::Point(id, max * odd_number(random)),
        4 => Message::Action(Action::Modulate(id, odd_number(random) - 0.5)),
        5 => Message::Action(Action::NoteOn(random.u8(..))),
        6 if random.bool() => Message::Bend(random.u16(..)),
        6 => Message::Midi([
            random.u8(0x80..),
            random.choice([60, 64, 121, 123, 255]).unwrap(),
            random.u8(..),
        ]),
        7 => Message::Tuning(random.u8(..), 200.0 * (odd_number(random) - 0.5)),
        _ => Message::Transport(odd_transport(random)),
    };
    (if random.u8(..10) == 0 { random.i32(..) } else { random.i32(0..FRAMES as i32) }, message)
}

/// Mostly the buffers from `first` on, in order.
fn odd_bus(random: &mut Rng, first: usize) -> Option<Vec<Option<usize>>> {
    let width = random.usize(..=18);
    let is_tidy = random.u8(..3) > 0;
    let channel =
        |index| if is_tidy { Some(first + index) } else { random.usize(..44).checked_sub(8) };
    let bus = (0..width).map(channel).collect();
    (random.u8(..12) > 0).then_some(bus)
}

#[test]
fn any_order_of_calls_layouts_states_events_and_buffers_leaves_every_sample_finite() {
    let seeds = search::length(150);
    let mut blocks = 0;
    for seed in 0..seeds as u64 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new(&[]);
        let params: Vec<_> =
            rig.instance.params().unwrap().iter().map(|it| (it.id, it.max)).collect();
        let mut states = vec![rig.instance.save().unwrap()];
        for _ in 0..80 {
            let plugin = &mut rig.instance;
            match random.u8(..24) {
                0 | 1 => {
                    let rate =
                        random.choice([RATE, RATE, 100.0, 22_050.5, 768_000.0, 0.0, f64::NAN]);
                    plugin.call(Call::Activate(rate.unwrap()));
                }
                2 => {
                    _ = plugin
                        .call(random.choice([Call::Start, Call::Stop, Call::Deactivate]).unwrap())
                }
                3 => rig.processor.reset(),
                4 => _ = plugin.select(&random.choice(Layout::NAMED).unwrap()),
                5 => _ = plugin.select(&Layout::of_width(random.usize(..20))),
                6 => states.push(plugin.save().unwrap()),
                7 | 8 => {
                    let mut state = random.choice(&states).unwrap().clone();
                    for _ in 0..random.u8(..3) {
                        let index = random.usize(..state.len());
                        state[index] = random.choice([b'9', b'-', b'e', 0xFF]).unwrap();
                    }
                    _ = plugin.load(&state);
                }
                9 => _ = plugin.set("resonance", odd_number(random)),
                10 => _ = plugin.answers_for_index(random.u32(..50)),
                11 => assert!(rig.processor.tail().unwrap().is_none_or(|frames| frames > 0)),
                12 => rig.processor.transport = random.bool().then(|| odd_transport(random)),
                _ => {
                    let level = random.choice([-900.0, -20.0, 0.0, 59.0]).unwrap();
                    let mut buffers = vec![noise(seed, level, FRAMES); 36];
                    // The first four are inputs that no output shares.
                    buffers[random.usize(..4)][5] = odd_number(random) as f32;
                    let mut buses = [0, 2, 18].map(|first| odd_bus(random, first));
                    let outputs = buses[2].iter_mut().flatten().flatten();
                    outputs.for_each(|index| *index = (*index).max(4));
                    let messages: Vec<_> =
                        (0..random.u8(..30)).map(|_| odd_message(random, &params)).collect();
                    let frames = random.choice([0, 1, 3, 64, 257, FRAMES]).unwrap();
                    blocks +=
                        usize::from(process(&mut rig, &mut buffers, frames, buses, &messages));
                    assert!(buffers[4..].iter().flatten().all(|x| x.is_finite()), "seed {seed}");
                }
            }
        }
    }
    assert!(blocks > 20 * seeds, "only {blocks} blocks were processed");
}
