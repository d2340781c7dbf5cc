//! A drawn wave in a preset's file: a list of `[x, y, curve]`.

use serde_json::Value;

use crate::dsp::drawn::{Point, Wave};

/// The error is a sentence for the user.
pub fn read(value: &Value) -> Result<Wave, String> {
    let rows = value.as_array().filter(|rows| !rows.is_empty());
    let rows = rows.ok_or("The wave is not a list of points, such as [[0, 1, 0], [1, -1, 0]].")?;
    let number = |value: &Value| match value {
        Value::String(text) => text.trim().replace(',', ".").replace('−', "-").parse().ok(),
        _ => value.as_f64().map(|number| number as f32),
    };
    let point = |row: &Value| -> Option<Point> {
        row.as_array()?.iter().map(number).collect::<Option<Vec<f32>>>()?.try_into().ok()
    };
    let points = (1..).zip(rows).map(|(place, row)| {
        point(row).ok_or_else(|| {
            format!("Point {place} of the wave is not three numbers: x, y and curve.")
        })
    });
    Wave::new(points.collect::<Result<Vec<_>, _>>()?).map_err(|flaw| flaw.to_string())
}

/// Writes each point of the wave on a line of its own.
pub fn write(wave: &Wave) -> String {
    let lines: Vec<_> =
        wave.points().iter().map(|[x, y, curve]| format!("    [{x}, {y}, {curve}]")).collect();
    format!("[\n{}\n  ]", lines.join(",\n"))
}
