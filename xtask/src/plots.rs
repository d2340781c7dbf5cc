//! Draws the manual's plots, from measurements of the built CLAP.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use butterknife_host::{Instance, Library};
use plotters::prelude::*;
use realfft::RealFftPlanner;

use realfft::num_complex::Complex64;

use crate::bundles::Bundles;
use crate::circuits;

const FRAMES: usize = 1 << 16;
const FLOOR_DB: f64 = -160.0;
const FOLDER: &str = "docs/plots";

/// The editor's colours.
const SCREEN: RGBColor = RGBColor(0x0D, 0x0F, 0x13);
const GRID: RGBColor = RGBColor(0x2A, 0x2E, 0x38);
const TEXT: RGBColor = RGBColor(0x9D, 0xA3, 0xAF);
const LINES: [RGBColor; 4] = [
    RGBColor(0xF6, 0xCD, 0x62),
    RGBColor(0x62, 0xCF, 0xC0),
    RGBColor(0x7A, 0xA2, 0xDE),
    RGBColor(0xFF, 0x94, 0x52),
];

type Values<'a> = &'a [(&'a str, &'a str)];

/// Hertz and decibels.
type Trace = Vec<(f64, f64)>;

pub fn run(bundles: &Bundles) -> Result<()> {
    let library = Library::load(&bundles.clap)?;
    let at_48k = |values: Values| response(&library, 48_000.0, values);
    let shape = |morph| at_48k(&[("morph", morph), ("resonance", "1.5")]);
    let shapes = [
        ("Low-pass", shape("0")?),
        ("Morph +50 %", shape("50")?),
        ("+100 %", shape("100")?),
        ("−50 %", shape("-50")?),
    ];
    draw("shapes", [20.0, -60.0, 12.0], &shapes)?;

    let top = |kind| response(&library, 44_100.0, &[("cutoff", "10k"), ("response", kind)]);
    let digital = top("digital")?;
    let ideal = digital
        .iter()
        .map(|&(hz, _)| (hz, -10.0 * (1.0 + (hz / 10_000.0).powi(8)).log10()))
        .collect();
    draw(
        "analog",
        [2000.0, -60.0, 6.0],
        &[("Digital", digital), ("Analog", top("analog")?), ("H(s)", ideal)],
    )?;

    let half = |law| at_48k(&[("mix", "50"), ("mix_law", law)]);
    draw("shelf", [20.0, -24.0, 6.0], &[("Blend", half("blend")?), ("Shelf", half("shelf")?)])?;
    draw_harmonics(&library)?;
    draw("drive", [100.0, FLOOR_DB, 0.0], &[("997 Hz at +24 dB", driven_spectrum(&library)?)])
}

fn render(library: &Library, rate_hz: f64, values: Values, input: Vec<f32>) -> Result<Vec<f64>> {
    let mut instance = Instance::new(library)?;
    let (events, mut audio) = (instance.typed(0, values)?, [input]);
    instance.activate(rate_hz, 1)?.render(&mut audio, &events, || 512)?;
    Ok(audio[0].iter().copied().map(f64::from).collect())
}

/// The loudest bin in each of 600 steps from 20 Hz to 20 kHz.
fn transform(samples: &mut [f64], rate_hz: f64, scale: f64) -> Result<Trace> {
    let fft = RealFftPlanner::new().plan_fft_forward(FRAMES);
    let mut bins = fft.make_output_vec();
    fft.process(samples, &mut bins)?;
    let hz = |step: f64| 20.0 * 1000f64.powf(step / 600.0);
    let bin = |step: f64| (hz(step) / rate_hz * FRAMES as f64).round() as usize;
    let point = |step: f64| {
        let loudest =
            bins[bin(step - 0.5)..=bin(step + 0.5)].iter().map(|it| it.norm()).fold(0.0, f64::max);
        (hz(step), 20.0 * (scale * loudest).log10())
    };
    Ok((0..=600).map(f64::from).map(point).collect())
}

fn response(library: &Library, rate_hz: f64, values: Values) -> Result<Trace> {
    let mut impulse = vec![0.0; FRAMES];
    impulse[0] = 0.001;
    transform(&mut render(library, rate_hz, values, impulse)?, rate_hz, 1000.0)
}

fn driven_spectrum(library: &Library) -> Result<Trace> {
    let tone = (0..2 * FRAMES).map(|n| (0.501 * (TAU * 997.0 * n as f64 / 48_000.0).sin()) as f32);
    let values = [("cutoff", "20k"), ("drive", "24"), ("drive_position", "after")];
    let mut output = render(library, 48_000.0, &values, tone.collect())?.split_off(FRAMES);
    for (n, sample) in output.iter_mut().enumerate() {
        *sample *= (PI * n as f64 / FRAMES as f64).sin().powi(4) * 8.0 / 3.0;
    }
    let trace = transform(&mut output, 48_000.0, 2.0 / FRAMES as f64)?;
    Ok(trace.into_iter().map(|(hz, db)| (hz, db.max(FLOOR_DB))).collect())
}

/// One sine's first four odd harmonics through a circuit, in dBFS.
fn harmonics(library: &Library, circuit: &str, dbfs: f64) -> Result<[f64; 4]> {
    let angle = |n: usize| TAU * 440.0 * n as f64 / 48_000.0;
    let tone = (0..9600).map(|n| (10f64.powf(dbfs / 20.0) * angle(n).sin()) as f32).collect();
    let values = [("circuit", circuit), ("resonance", "2"), ("guard", "off")];
    let output = render(library, 48_000.0, &values, tone)?.split_off(4800);
    Ok([1.0, 3.0, 5.0, 7.0].map(|harmonic| {
        let terms = output.iter().enumerate().map(|(n, x)| Complex64::cis(harmonic * angle(n)) * x);
        20.0 * (terms.sum::<Complex64>().norm() / 2400.0).log10()
    }))
}

/// The plugin as lines, and ngspice's table as dots.
fn draw_harmonics(library: &Library) -> Result<()> {
    let (path, table) =
        (format!("{FOLDER}/circuits.svg"), std::fs::read_to_string(circuits::TABLE)?);
    let canvas = SVGBackend::new(&path, (760, 300)).into_drawing_area();
    canvas.fill(&SCREEN)?;
    let font = ("sans-serif", 15).into_font().color(&TEXT);
    for (area, circuit) in canvas.split_evenly((1, 3)).iter().zip(circuits::CIRCUITS) {
        let mut chart = ChartBuilder::on(area)
            .caption(circuit, font.clone())
            .margin(12)
            .x_label_area_size(24)
            .y_label_area_size(36)
            .build_cartesian_2d(-19.0..7.0, -80.0..10.0)?;
        let whole = |value: &f64| format!("{value}");
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).x_labels(6).bold_line_style(GRID).axis_style(GRID);
        mesh.label_style(font.clone())
            .x_label_formatter(&whole)
            .y_label_formatter(&whole)
            .draw()?;
        let ours =
            (-18..=6).map(f64::from).map(|dbfs| Ok((dbfs, harmonics(library, circuit, dbfs)?)));
        let ours = ours.collect::<Result<Vec<_>>>()?;
        let rows = table.lines().filter_map(|row| row.strip_prefix(&format!("{circuit},2,440,")));
        let rows: Vec<Vec<f64>> =
            rows.map(|row| row.split(',').flat_map(str::parse).collect()).collect();
        for (i, colour) in LINES.into_iter().enumerate() {
            let shows = |point: &(f64, f64)| point.1 >= -80.0;
            let line = ours.iter().map(|(dbfs, found)| (*dbfs, found[i])).filter(shows);
            chart.draw_series(LineSeries::new(line, colour.stroke_width(2)))?;
            let dots = rows.iter().map(|row| (row[0], row[1 + i])).filter(shows);
            chart.draw_series(dots.map(|dot| Circle::new(dot, 4, WHITE.stroke_width(1))))?;
        }
    }
    canvas.present()?;
    println!("Wrote {path}");
    Ok(())
}

fn draw(
    name: &str,
    [lowest_hz, bottom_db, top_db]: [f64; 3],
    traces: &[(&str, Trace)],
) -> Result<()> {
    std::fs::create_dir_all(FOLDER)?;
    let path = format!("{FOLDER}/{name}.svg");
    let canvas = SVGBackend::new(&path, (760, 300)).into_drawing_area();
    canvas.fill(&SCREEN)?;
    let ticks = [20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4, 2e4]
        .into_iter()
        .filter(|&hz| hz >= lowest_hz);
    let frequencies = (lowest_hz..20_000.0).log_scale().with_key_points(ticks.collect());
    let mut chart = ChartBuilder::on(&canvas)
        .margin(26)
        .x_label_area_size(24)
        .y_label_area_size(50)
        .build_cartesian_2d(frequencies, bottom_db..top_db)?;
    let font = ("sans-serif", 15).into_font().color(&TEXT);
    chart
        .configure_mesh()
        .max_light_lines(0)
        .light_line_style(GRID)
        .bold_line_style(GRID)
        .axis_style(GRID)
        .label_style(font.clone())
        .x_label_formatter(&|&hz| {
            if hz < 1e3 { format!("{hz} Hz") } else { format!("{} kHz", hz / 1e3) }
        })
        .y_label_formatter(&|db| format!("{db} dB"))
        .draw()?;
    for ((label, trace), colour) in traces.iter().zip(LINES) {
        let points = trace.iter().copied().filter(|&(hz, db)| hz >= lowest_hz && db >= bottom_db);
        let style = colour.stroke_width(if *label == "H(s)" { 1 } else { 2 });
        let sample = move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style);
        chart.draw_series(LineSeries::new(points, style))?.label(*label).legend(sample);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::MiddleLeft)
        .background_style(SCREEN)
        .label_font(font)
        .draw()?;
    canvas.present()?;
    println!("Wrote {path}");
    Ok(())
}
