//! The edits that can be made to a drawn wave. One that would not leave a wave gives `None`.

use crate::dsp::drawn::{Point, SHARPEST, Wave};
use crate::dsp::settings::LfoShape;
use crate::dsp::wave_at;

/// Just beside a place, to read one side of a jump.
const HAIR: f64 = 1e-7;

/// The curve that takes a segment through `y` at its middle.
pub fn curve_through(y: f32, [from, to]: [f32; 2]) -> f32 {
    let share = f64::from((y - from) / (to - from)).clamp(1e-6, 1.0 - 1e-6);
    let curve = (1.0 / share - 1.0).log(SHARPEST).clamp(-1.0, 1.0);
    if from == to { 0.0 } else { curve as f32 }
}

/// The wave that is heard under Drawn: the one that has been drawn, or else the shape as points.
pub fn or_shape(wave: Wave, shape: LfoShape) -> Wave {
    if wave.is_empty() { of_shape(shape) } else { wave }
}

/// Sample & Hold gives its first eight values, as the steps of one cycle.
pub fn of_shape(shape: LfoShape) -> Wave {
    let (segments, cycles) = match shape {
        LfoShape::SawUp | LfoShape::SawDown => (1, 1.0),
        LfoShape::Square => (2, 1.0),
        LfoShape::Triangle => (4, 1.0),
        LfoShape::Sine => (8, 1.0),
        LfoShape::SampleAndHold => (8, 8.0),
    };
    let rounded = |value: f64| (value * 1e4).round() as f32 / 1e4 + 0.0;
    let segment = |index: i32| {
        let x = |share: f64| (f64::from(index) + share) / f64::from(segments);
        let [from, middle, to] =
            [HAIR, 0.5, 1.0 - HAIR].map(|share| rounded(wave_at(shape, cycles * x(share))));
        [
            [x(0.0) as f32, from, rounded(curve_through(middle, [from, to]).into())],
            [x(1.0) as f32, to, 0.0],
        ]
    };
    tidied((0..segments).flat_map(segment).collect()).unwrap_or_default()
}

/// Without the points that add nothing: one that is said twice, and one inside a level stretch.
pub(super) fn tidied(mut points: Vec<Point>) -> Option<Wave> {
    points.dedup_by(|later, earlier| {
        let is_same = later[..2] == earlier[..2];
        if is_same {
            earlier[2] = later[2];
        }
        is_same
    });
    let is_level = |i: usize| {
        i > 0 && points.get(i - 1..=i + 1).is_some_and(|it| it.iter().all(|p| p[1] == it[0][1]))
    };
    Wave::new((0..points.len()).filter(|&i| !is_level(i)).map(|i| points[i])).ok()
}

/// A point cannot pass its neighbours.
pub fn moved(wave: &Wave, index: usize, [x, y]: [f32; 2]) -> Option<Wave> {
    let mut points = wave.points().to_vec();
    let least = index.checked_sub(1).map_or(0.0, |before| points[before][0]);
    let most = points.get(index + 1).map_or(1.0, |after| after[0]);
    points.get_mut(index)?[..2].copy_from_slice(&[x.max(least).min(most), y.clamp(-1.0, 1.0)]);
    Wave::new(points).ok()
}

pub fn bent(wave: &Wave, index: usize, curve: f32) -> Option<Wave> {
    let mut points = wave.points().to_vec();
    points.get_mut(index)?[2] = curve.clamp(-1.0, 1.0);
    Wave::new(points).ok()
}

/// Also returns its index. There are never two in one place.
pub fn with_point(wave: &Wave, [x, y]: [f32; 2]) -> Option<(Wave, usize)> {
    let mut points = wave.points().to_vec();
    if let Some(index) = points.iter().position(|point| point[..2] == [x, y]) {
        return Some((wave.clone(), index));
    }
    let index = points.partition_point(|point| point[0] <= x);
    points.insert(index, [x.clamp(0.0, 1.0), y.clamp(-1.0, 1.0), 0.0]);
    Some((Wave::new(points).ok()?, index))
}

/// A point midway from this one to the next, or to the one before if it ends the wave.
pub fn with_one_after(wave: &Wave, index: usize) -> Option<(Wave, usize)> {
    let corners: Vec<f32> = wave.points().iter().map(|point| point[0]).chain([1.0]).collect();
    let spans = || corners.windows(2).enumerate().filter(|(_, span)| span[1] > span[0]);
    let span = spans().find(|&(i, _)| i >= index).or(spans().next_back());
    let x = span.map_or(0.5, |(_, span)| 0.5 * (span[0] + span[1]));
    with_point(wave, [x, wave.at(x.into()) as f32])
}

/// The last two stay.
pub fn without_point(wave: &Wave, index: usize) -> Option<Wave> {
    let others = wave.points().iter().enumerate().filter(|&(i, _)| i != index);
    Wave::new(others.map(|(_, &point)| point)).ok().filter(|wave| wave.points().len() >= 2)
}

/// Level at `y` from one x to another, and as it was elsewhere.
pub fn with_step(wave: &Wave, [from, to]: [f32; 2], y: f32) -> Option<Wave> {
    let (old, y) = (wave.points(), y.clamp(-1.0, 1.0));
    let beside = |x: f32, side: f64| {
        [x, (wave.at(f64::from(x) + side * HAIR) * 1e4).round() as f32 / 1e4, 0.0]
    };
    let mut points = Vec::new();
    if from > 0.0 {
        points.extend(old.first().filter(|first| first[0] > 0.0).map(|_| beside(0.0, 1.0)));
        points.extend(old.iter().filter(|point| point[0] < from));
        points.push(beside(from, -1.0));
    }
    points.extend([[from, y, 0.0], [to, y, 0.0]]);
    if to < 1.0 {
        let curve = old.iter().rfind(|point| point[0] <= to).map_or(0.0, |point| point[2]);
        points.push([to, beside(to, 1.0)[1], curve]);
        points.extend(old.iter().filter(|point| point[0] > to));
        points.extend(old.last().filter(|last| last[0] < 1.0).map(|_| beside(1.0, -1.0)));
    }
    tidied(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::choices::SHAPES;

    #[test]
    fn each_shape_becomes_a_few_points_that_trace_it() {
        for (index, count) in [9, 5, 2, 2, 4].into_iter().enumerate() {
            let shape = SHAPES.pick(index as f64);
            let wave = of_shape(shape);
            assert_eq!(wave.points().len(), count, "{wave:?}");
            let error = |x: f64| (wave.at(x) - wave_at(shape, x)).abs();
            assert!((0..100).all(|i| error(0.005 + 0.01 * f64::from(i)) < 0.02), "{shape:?}");
        }
    }

    #[test]
    fn the_finest_grid_can_be_painted_over_a_sine_and_over_itself() {
        let mut wave = of_shape(LfoShape::Sine);
        let level = |step: usize| (step * 7 % 16) as f32 / 8.0 - 1.0;
        for step in (0..48).chain(0..48) {
            wave =
                with_step(&wave, [step, step + 1].map(|it| it as f32 / 48.0), level(step)).unwrap();
        }
        assert!((0..48).all(|step| wave.at((step as f64 + 0.5) / 48.0) == f64::from(level(step))));
    }
}
