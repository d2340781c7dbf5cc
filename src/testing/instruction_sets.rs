//! The whole engine on each instruction set. Inside its own crate this would compile it a second time.

use std::cell::Cell;

use crate::dsp::layout::{Buses, Layout};
use crate::dsp::settings::LfoShape::*;
use crate::dsp::settings::{
    Circuit, DrivePosition, DriveSettings, FilterSettings, FilterType, Response, Routing, Row,
    Settings,
};
use crate::dsp::{Engine, Expression, Performance};
use crate::params::default_settings;

fn render(mut engine: Engine, block: usize, settings: &Settings) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut audio = [(); 3].map(|()| [(); 6000].map(|()| random.f32() - 0.5));
    (audio[0][700], audio[1][2000], audio[2][3000]) = (f32::NAN, 1e9, 40.0);
    let bus = audio.each_mut().map(|x| Cell::from_mut(&mut x[..]).as_slice_of_cells());
    let buses = Buses { frames: 6000, input: &bus, sidechain: &[], output: &bus };
    engine.allocate(48_000.0, 2);
    engine.prepare(48_000.0, Layout::new(3, [[0, 1]]));
    // Nothing glides until a frame has passed.
    engine.process(&buses, 0..1, &[]);
    engine.set_settings(settings);
    let expression = Expression { velocity: 0.5, pressure: 0.5, mod_wheel: 0.5 };
    engine.set_performance(Performance {
        key: Some(72),
        bend_semitones: 0.0,
        expression,
        is_held: true,
    });
    for start in (1..6000).step_by(block) {
        engine.process(&buses, start..6000.min(start + block), &[]);
    }
    audio.concat()
}

/// In blocks of one frame, reading and writing take their general paths.
#[test]
fn each_reads_modulates_and_writes_as_the_general_paths_do() {
    let engines = || Engine::for_each_instruction_set(&default_settings(), 48_000.0);
    for shape in [Sine, Triangle, SawUp, SawDown, Square, SampleAndHold] {
        let mut settings = default_settings();
        settings.filters[0].q = 2.0;
        settings.output.gain_db = -3.0;
        settings.output.mix = 0.7;
        settings.lfos[0].shape = shape;
        settings.lfos[0].rate_hz = 30.0;
        settings.lfos[0].stereo_degrees = 90.0;
        for (row, amount) in [
            (Row::KeyTrack, 0.5),
            (Row::LfoDepth, 0.2),
            (Row::EnvelopeDepth, 0.1),
            (Row::Velocity, -0.1),
        ] {
            settings.routes[row].amount = amount;
        }
        let expected = render(engines().remove(0), 1, &settings);
        for (index, engine) in engines().into_iter().enumerate() {
            for (found, expected) in render(engine, 499, &settings).iter().zip(&expected) {
                assert!(
                    (found - expected).abs() < 1e-6,
                    "set {index}, {shape:?}: {found} for {expected}"
                );
            }
        }
    }
}

/// The oversampled stages work in f32, where a fused multiply-add changes the last bit.
#[test]
fn each_drives_resamples_and_aligns_as_the_plainest_does() {
    for circuit in [Circuit::Clean, Circuit::Ladder, Circuit::Diode, Circuit::SallenKey] {
        for (routing, drive_position, is_aligned) in [
            (Routing::Series, DrivePosition::Before, false),
            (Routing::Parallel, DrivePosition::After, true),
        ] {
            let drive = DriveSettings { gain_db: 12.0, position: drive_position };
            let mut settings = Settings { drive, is_aligned, ..default_settings() };
            settings.for_both_filters(|filter| {
                filter.circuit = circuit;
                filter.heat_db = 6.0;
                filter.response = Response::Analog;
            });
            settings.filters[0].q = 3.0;
            settings.output.mix = 0.8;
            settings.pair.routing = routing;
            let engines = || Engine::for_each_instruction_set(&settings, 48_000.0);
            let mut moved = settings;
            moved.filters[0].cutoff_hz = 3000.0;
            let expected = render(engines().remove(0), 1, &moved);
            assert!(expected.iter().any(|sample| sample.abs() > 0.1));
            for (index, engine) in engines().into_iter().enumerate() {
                for (found, expected) in render(engine, 499, &moved).iter().zip(&expected) {
                    assert!(
                        (found - expected).abs() < 1e-4,
                        "set {index}: {found} for {expected}: {settings:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn each_runs_every_type_as_the_plainest_does() {
    use FilterType::*;
    for kind in [Classic, Dj, Phaser, AllPass, Comb, Vowel] {
        let mut settings = default_settings();
        settings.filters[0] = FilterSettings {
            kind,
            q: 6.0,
            balance: true,
            sweep: -0.4,
            damping: 0.5,
            spread_octaves: 1.0,
            ..settings.filters[0]
        };
        let engines = || Engine::for_each_instruction_set(&settings, 48_000.0);
        let mut moved = settings;
        moved.filters[0] = FilterSettings {
            cutoff_hz: 300.0,
            sweep: 0.5,
            stages: 12,
            vowel: 0.6,
            ..moved.filters[0]
        };
        let expected = render(engines().remove(0), 1, &moved);
        assert!(expected.iter().any(|sample| sample.abs() > 0.1));
        for (index, engine) in engines().into_iter().enumerate() {
            for (found, expected) in render(engine, 499, &moved).iter().zip(&expected) {
                assert!(
                    (found - expected).abs() < 1e-5,
                    "set {index}, {kind:?}: {found} for {expected}"
                );
            }
        }
    }
}
