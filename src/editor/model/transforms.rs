//! Changes to a whole drawn wave.

use super::drawing::tidied;
use crate::dsp::drawn::{Point, Wave};

/// Every grid's lines are among so many.
const FINEST: f32 = 96.0;

/// Puts an x that has been a line of a grid back on it, so that roundings do not add up.
fn settled(x: f32) -> f32 {
    let line = (x * FINEST).round() / FINEST;
    if (x - line).abs() < 1e-5 { line } else { x }
}

pub fn flipped(wave: &Wave) -> Option<Wave> {
    Wave::new(wave.points().iter().map(|&[x, y, curve]| [x, 0.0 - y, curve])).ok()
}

/// Each curve belongs to the point at its segment's start, which was its end.
pub fn reversed(wave: &Wave) -> Option<Wave> {
    let points = wave.points();
    let curve_before = |i: usize| points[(i + points.len() - 1) % points.len()][2];
    let mirrored = |i: usize| [settled(1.0 - points[i][0]), points[i][1], 0.0 - curve_before(i)];
    Wave::new((0..points.len()).rev().map(mirrored)).ok()
}

/// Later by a share of the cycle, or earlier. What leaves at one end comes in at the other.
pub fn shifted(wave: &Wave, by: f32) -> Option<Wave> {
    let by = by.rem_euclid(1.0);
    let moved = |offset: f32| move |&[x, y, curve]: &Point| [settled(x + offset + by), y, curve];
    let (staying, leaving) =
        wave.points().split_at(wave.points().partition_point(|it| settled(it[0] + by) <= 1.0));
    tidied(leaving.iter().map(moved(-1.0)).chain(staying.iter().map(moved(0.0))).collect())
}

pub fn cleared() -> Option<Wave> {
    Wave::new([[0.0; 3], [1.0, 0.0, 0.0]]).ok()
}

#[test]
fn each_does_to_every_starter_just_what_it_says() {
    for (name, wave) in super::starters::all() {
        let is = |changed: Option<Wave>, expected: &dyn Fn(f64) -> f64| {
            let (changed, mut xs) =
                (changed.unwrap(), (0..200).map(|i| (f64::from(i) + 0.37) / 200.0));
            assert!(xs.all(|x| (changed.at(x) - expected(x)).abs() < 1e-4), "{name}");
        };
        is(flipped(&wave), &|x| -wave.at(x));
        is(reversed(&wave), &|x| wave.at(1.0 - x));
        is(shifted(&wave, -1.0 / 16.0), &|x| wave.at(x + 1.0 / 16.0));
        is((0..48).try_fold(wave.clone(), |it, _| shifted(&it, 1.0 / 48.0)), &|x| wave.at(x));
    }
}
