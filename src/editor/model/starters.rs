//! Waves to start a drawing from.

use super::drawing::tidied;
use crate::dsp::drawn::{Point, Wave};

const FALL: &[Point] = &[[0.0, 1.0, -0.5], [1.0, -1.0, 0.0]];
const DUCK: &[Point] = &[[0.0, -1.0, 0.0], [0.125, -1.0, -0.3], [0.75, 1.0, 0.0], [1.0, 1.0, 0.0]];
const ARCH: &[Point] = &[[0.0, -1.0, -0.4], [0.5, 1.0, 0.4], [1.0, -1.0, 0.0]];
const GATE: &[Point] = &[[0.0, 1.0, 0.0], [0.5, 1.0, 0.0], [0.5, -1.0, 0.0], [1.0, -1.0, 0.0]];
const SWELL: &[Point] = &[[0.0, -1.0, 0.5], [1.0, 1.0, 0.0]];
const ENVELOPE: &[Point] = &[
    [0.0, -1.0, -0.3],
    [0.0625, 1.0, -0.4],
    [0.375, 0.0, 0.0],
    [0.75, 0.0, -0.4],
    [1.0, -1.0, 0.0],
];

/// One figure again and again, each time with the next of `lengths`.
fn repeated(figure: &[Point], lengths: &[u8]) -> Vec<Point> {
    let (whole, mut start) = (f32::from(lengths.iter().sum::<u8>()), 0.0);
    let mut points = Vec::new();
    for length in lengths.iter().copied().map(f32::from) {
        points.extend(figure.iter().map(|&[x, y, curve]| [(start + x * length) / whole, y, curve]));
        start += length;
    }
    points
}

/// Equal steps, with their levels in twelfths: semitones, at a Depth of one octave.
fn steps(levels: &[i8]) -> Vec<Point> {
    let step = |(index, &level): (usize, &i8)| {
        [index, index + 1]
            .map(|edge| [edge as f32 / levels.len() as f32, f32::from(level) / 12.0, 0.0])
    };
    levels.iter().enumerate().flat_map(step).collect()
}

pub fn all() -> impl Iterator<Item = (&'static str, Wave)> {
    let waves = [
        ("Pluck", FALL.to_vec()),
        ("Swell", SWELL.to_vec()),
        ("Envelope", ENVELOPE.to_vec()),
        ("Duck", DUCK.to_vec()),
        ("Four ducks", repeated(DUCK, &[1; 4])),
        ("Gate", repeated(GATE, &[1; 8])),
        ("Three three two", repeated(FALL, &[3, 3, 2])),
        ("Clave", repeated(FALL, &[3, 3, 4, 2, 4])),
        ("Gallop", repeated(FALL, &[2, 1, 1, 2, 1, 1])),
        ("Bounce", repeated(ARCH, &[12, 8, 5, 3, 2, 2])),
        ("Stairs", steps(&[-12, -8, -4, 0, 4, 8, 12, 0])),
        ("Arpeggio", steps(&[0, 3, 7, 12, 7, 3, 0, -5])),
    ];
    waves.into_iter().map(|(name, points)| (name, tidied(points).unwrap_or_default()))
}

#[test]
fn each_is_a_wave() {
    assert_eq!(all().filter(|(_, wave)| wave.points().len() >= 2).count(), 12);
}
