//! What Butterknife costs, beside its peers. `docs/performance.md` explains the method.
//!
//! `cargo bench -- WORD` runs only the parts, or the cases, that have the word in their names.

#[path = "../../tests/common/bundles.rs"]
#[allow(dead_code, reason = "both formats are timed in one run")]
mod bundles;
mod cases;
mod footprint;
mod peers;
mod ramped;
mod timing;

/// Takes modules of the window's tests, of which only a part is used here.
macro_rules! from_the_tests {
    ($($name:ident = $path:literal),*) => {
        $(#[cfg(target_os = "linux")] #[path = $path] #[allow(dead_code)] mod $name;)*
    };
}

from_the_tests!(
    desk = "../../tests/window/x11.rs",
    home = "../../tests/window/home.rs",
    picture = "../../tests/window/picture.rs",
    track = "../../tests/window/track.rs",
    user = "../../tests/window/user.rs"
);
#[cfg(target_os = "linux")]
mod window;

use std::env;
use std::path::Path;

use butterknife_host::{Format, Library};

use bundles::library;
use cases::{CASES, Case, Measure, RESONANT_SWEEP, REST, SWEEP};
use timing::{Contender, RATE_HZ, race};

const FORMATS: [Format; 2] = [Format::Clap, Format::Vst3];

fn main() {
    let word =
        env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default().to_lowercase();
    let is_wanted = |name: &str| name.to_lowercase().contains(&word);
    peers::check_responses(REST.contender(library(Format::Clap)));
    println!("All filters compute the same response. Times are nanoseconds per stereo frame:");
    println!("the median, then the best. A ! between them says that the machine was disturbed.");
    if is_wanted("peers") {
        against_peers();
    }
    if is_wanted("cases") || CASES.iter().any(|case| is_wanted(case.0.name)) {
        each_case(|case| is_wanted("cases") || is_wanted(case.name));
    }
    if is_wanted("ladders") {
        against_a_ladder();
    }
    if is_wanted("scaling") {
        scaling();
    }
    if is_wanted("footprint") {
        footprint::report();
    }
    #[cfg(target_os = "linux")]
    if is_wanted("window") && env::var_os("DISPLAY").is_some() {
        let baselines = baselines();
        window::report(&builds(&baselines)).unwrap();
    }
    against_baseline(|case| is_wanted("baseline") || is_wanted(case.name));
}

/// Another build's library in each format, to see what a change has done.
fn baselines() -> Vec<Library> {
    let Some(path) = env::var_os("BUTTERKNIFE_BASELINE") else { return Vec::new() };
    FORMATS.map(|format| Library::load_as(Path::new(&path), format).unwrap()).into()
}

fn builds(baselines: &[Library]) -> Vec<(&'static str, &Library)> {
    let ours = FORMATS.map(|format| ("Butterknife", library(format)));
    ours.into_iter().chain(baselines.iter().map(|it| ("Baseline", it))).collect()
}

fn against_baseline(is_wanted: impl Fn(&Case) -> bool) {
    let cases: Vec<_> = CASES.iter().map(|row| row.0).filter(is_wanted).collect();
    for baseline in baselines().into_iter().filter(|_| !cases.is_empty()) {
        println!("\n{:?}: the baseline, this build, and both ratios", baseline.format());
        for case in cases.iter().filter(|case| case.suits(&baseline)) {
            let builds = [&baseline, library(baseline.format())];
            let times = race(&mut builds.map(|it| case.contender(it)));
            let [old, new] = [times[0], times[1]];
            let (median, best) = (new.median / old.median, new.best / old.best);
            println!("  {:<36}{old}{new}{median:>8.3}{best:>7.3}", case.name);
        }
    }
}

fn against_peers() {
    let baselines = baselines();
    let races =
        [(REST, peers::at_rest()), (SWEEP, peers::moving()), (RESONANT_SWEEP, peers::moving())];
    for (case, peers) in races {
        println!("\n{}", case.name);
        let count = peers.len();
        let mut field: Vec<_> = peers
            .into_iter()
            .map(|(name, filter)| {
                (name.to_owned(), Contender { signal: case.signal, ..Contender::new(filter) })
            })
            .collect();
        for (build, library) in builds(&baselines) {
            field.push((format!("{build}, {:?}", library.format()), case.contender(library)));
        }
        let (names, mut contenders): (Vec<_>, Vec<_>) = field.into_iter().unzip();
        let times = race(&mut contenders);
        let fastest = times[..count].iter().map(|time| time.median).fold(f64::MAX, f64::min);
        for (name, time) in names.iter().zip(times) {
            println!(
                "  {name:<36}{time}  {:.2} × as fast as the fastest peer",
                fastest / time.median
            );
        }
    }
}

/// fundsp's runs at the host's rate, with one tanh and no solver.
fn against_a_ladder() {
    let ours = CASES.iter().map(|row| row.0).filter(|case| case.name.starts_with("Ladder"));
    for (case, is_moving) in ours.zip([false, true]) {
        let peer = Contender::new(peers::ladder(is_moving));
        let times = race(&mut [case.contender(library(Format::Clap)), peer]);
        println!(
            "\n{:<38}{}\n{:<38}{}",
            case.name, times[0], "fundsp's, with no oversampling", times[1]
        );
    }
}

fn each_case(is_wanted: impl Fn(&Case) -> bool) {
    let is_a_measure = |case: &Case| {
        CASES
            .iter()
            .any(|it| is_wanted(&it.0) && matches!(it.1, Measure::Of(name) if name == case.name))
    };
    let rows: Vec<_> = CASES
        .iter()
        .enumerate()
        .filter(|(i, it)| *i < 2 || is_wanted(&it.0) || is_a_measure(&it.0))
        .map(|it| it.1)
        .collect();
    let contenders =
        rows.iter().flat_map(|row| FORMATS.map(|format| row.0.contender(library(format))));
    let times = race(&mut contenders.collect::<Vec<_>>());
    let times = times.as_chunks::<2>().0;
    println!("\n{:<36}{:^37}{:^37}", "", "CLAP", "VST3");
    println!("{:<36}{}", "", "  median    best  99.9 %    relative ".repeat(2));
    for (&&(case, measure, limit), pair) in rows.iter().zip(times) {
        let (unit, one) = match measure {
            Measure::Rests => ("× rest ", times[0].map(|time| time.median)),
            Measure::Sweeps => ("× sweep", times[1].map(|time| time.median)),
            Measure::Of(name) => {
                let row = rows.iter().position(|row| row.0.name == name);
                ("× base ", row.map_or([f64::NAN; 2], |row| times[row].map(|time| time.median)))
            }
            Measure::Core => ("% core ", [1e7 / f64::from(RATE_HZ); 2]),
        };
        let costs = [0, 1].map(|i| pair[i].median / one[i]);
        print!("  {:<34}", case.name);
        for (time, cost) in pair.iter().zip(costs) {
            print!("{time}{:>8.1}{cost:>6.2} {unit}", time.worst);
        }
        let verdict = |limit: f64| {
            format!(
                "  target {limit}: {}",
                if costs.iter().all(|&it| it <= limit) { "met" } else { "MISSED" }
            )
        };
        println!("{}", limit.map(verdict).unwrap_or_default());
    }
}

fn scaling() {
    println!("\nPer channel{:>15}{:>22}", "at rest", "cutoff moving");
    println!("{:<12}{}", "", "    CLAP    VST3  ".repeat(2));
    for channels in 1..=16 {
        let cases = [REST, SWEEP].map(|case| {
            FORMATS.map(|format| case.with_channels(channels).contender(library(format)))
        });
        let times = race(&mut cases.into_iter().flatten().collect::<Vec<_>>());
        let each: Vec<f64> = times.iter().map(|time| time.median / channels as f64).collect();
        println!(
            "  {channels:<10}{:>8.2}{:>8.2}  {:>8.2}{:>8.2}",
            each[0], each[1], each[2], each[3]
        );
    }

    println!("\nAt rest, with so many instances taking turns");
    let counts = [1, 10, 100];
    let times = race(&mut counts.map(|count| {
        let mut instances: Vec<_> =
            (0..count).map(|_| REST.contender(library(Format::Clap)).filter).collect();
        let mut turn = 0;
        Contender::new(Box::new(move |audio| {
            turn = (turn + 1) % count;
            instances[turn](audio);
        }))
    }));
    counts
        .into_iter()
        .zip(times)
        .for_each(|(count, time)| println!("  {count:<10}{:>8.2}", time.median));
}
