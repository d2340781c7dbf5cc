//! Values as people type them. The host, the editor and the presets all come through here.

use std::fmt;

use super::kind::{Kind, Unit};
use super::text::{CONCERT_PITCH, VOWELS};

/// Text that names no value. It displays as what to type instead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    NotANumber(Unit),
    NotAChoice(&'static [&'static str]),
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (what, examples) = match self {
            Self::NotANumber(Unit::Pitch) => ("a frequency or a note", "440, 2k or A4"),
            Self::NotANumber(Unit::Hertz) => ("a frequency", "0.5 or 4 Hz"),
            Self::NotANumber(Unit::Q) => ("a Q", "2.5 or Q 10"),
            Self::NotANumber(Unit::Decibels) => ("a level", "-6 or 3 dB"),
            Self::NotANumber(Unit::Percent) => ("a percentage", "50 or 75 %"),
            Self::NotANumber(Unit::Octaves) => ("a number of octaves", "2 or -1.5 oct"),
            Self::NotANumber(Unit::Semitones) => ("a number of semitones", "2 or 12 st"),
            Self::NotANumber(Unit::Degrees) => ("an angle", "90 or 180°"),
            Self::NotANumber(Unit::Milliseconds) => ("a time", "20 or 0.1 s"),
            Self::NotANumber(Unit::Vowels) => ("a vowel or a percentage", "A, U or 40 %"),
            Self::NotAChoice(labels) => {
                let (first, last) = (labels[0], labels[labels.len() - 1]);
                return write!(formatter, "Not one of the choices. Try {first} or {last}.");
            }
        };
        write!(formatter, "Not {what}. Try {examples}.")
    }
}

impl Kind {
    /// The number, clamped to its range, or the index of the choice that `text` names.
    pub fn read(self, text: &str) -> Result<f64, Refusal> {
        let text = simplified(text);
        match self {
            Self::Number(range, unit) => quantity(&text, unit, range.max)
                .map(|value| value.clamp(range.min, range.max))
                .ok_or(Refusal::NotANumber(unit)),
            _ => {
                let labels = self.labels().unwrap_or_default();
                choice(&text, labels).map(|index| index as f64).ok_or(Refusal::NotAChoice(labels))
            }
        }
    }
}

/// In lower case, without spaces, and with the ASCII form of each typographic sign.
fn simplified(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{2010}'..='\u{2015}' | '−' => '-',
        '♯' => '#',
        '♭' => 'b',
        'º' | '˚' => '°',
        '⁄' | '∕' => '/',
        // The full-width forms that East Asian keyboards type.
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    };
    let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}');
    text.chars().filter(|&c| !invisible(c)).map(plain).flat_map(char::to_lowercase).collect()
}

impl Unit {
    /// What may follow the number, and what it multiplies it by.
    fn suffixes(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Pitch | Self::Hertz => {
                &[("hz", 1.0), ("hertz", 1.0), ("khz", 1000.0), ("k", 1000.0)]
            }
            Self::Q => &[("q", 1.0), ("k", 1000.0)],
            Self::Decibels => &[("db", 1.0)],
            Self::Percent | Self::Vowels => &[("%", 1.0), ("percent", 1.0)],
            Self::Octaves => &[("oct", 1.0), ("octave", 1.0), ("octaves", 1.0), ("st", 1.0 / 12.0)],
            Self::Semitones => &[("st", 1.0), ("semitone", 1.0), ("semitones", 1.0), ("oct", 12.0)],
            Self::Degrees => &[("°", 1.0), ("deg", 1.0), ("degrees", 1.0)],
            Self::Milliseconds => &[("ms", 1.0), ("s", 1000.0), ("sec", 1000.0)],
        }
    }
}

fn quantity(text: &str, unit: Unit, max: f64) -> Option<f64> {
    let text = match (unit, text.strip_prefix('q')) {
        (Unit::Q, Some(rest)) => rest.strip_prefix(['=', ':']).unwrap_or(rest),
        _ => text,
    };
    let plain = unit.suffixes().iter().chain(&[("", 1.0)]).find_map(|&(suffix, factor)| {
        Some(factor * number(text.strip_suffix(suffix)?, 1000.0 * factor <= max)?)
    });
    match unit {
        Unit::Pitch => plain.or_else(|| infix_kilohertz(text)).or_else(|| note_hz(text)),
        Unit::Vowels => plain.or_else(|| {
            Some(25.0 * VOWELS.iter().position(|it| it.eq_ignore_ascii_case(text))? as f64)
        }),
        _ => plain,
    }
}

/// A decimal number, with a point or a comma. One comma before three digits marks thousands only
/// if the parameter `has_thousands`: `1,200` is 1200 Hz, but 1.2 kHz and 1.2 dB.
fn number(text: &str, has_thousands: bool) -> Option<f64> {
    // Rust also parses "inf" and "nan".
    if text.contains(|c: char| c.is_alphabetic() && c != 'e') {
        return None;
    }
    let ungrouped = |separator: char, point: char| {
        let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
        let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
        let first = groups.next()?;
        let grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3);
        grouped.then(|| format!("{}.{fraction}", whole.replace(separator, "")).parse().ok())?
    };
    let decimal = || text.replace(',', ".").parse().ok();
    let grouped = || {
        [(',', '.'), ('\'', '.'), ('’', '.')]
            .into_iter()
            .find_map(|(separator, point)| ungrouped(separator, point))
    };
    let first_reading =
        if has_thousands { grouped().or_else(decimal) } else { decimal().or_else(grouped) };
    first_reading.or_else(|| ungrouped('.', ','))
}

/// The engineer's `1k5`.
fn infix_kilohertz(text: &str) -> Option<f64> {
    let (whole, fraction) = text.strip_suffix("hz").unwrap_or(text).split_once('k')?;
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    (digits(whole) && digits(fraction)).then(|| format!("{whole}.{fraction}e3").parse().ok())?
}

/// A note such as `a4`, `eb2` or `c#4`.
fn note_hz(text: &str) -> Option<f64> {
    let mut characters = text.chars();
    let natural = "c d ef g a b".find(characters.next()?)? as f64;
    let rest = characters.as_str();
    let (accidental, octave) = match (rest.strip_prefix('#'), rest.strip_prefix('b')) {
        (Some(octave), _) => (1.0, octave),
        (_, Some(octave)) => (-1.0, octave),
        _ => (0.0, rest),
    };
    let note = 12.0 * (f64::from(octave.parse::<i8>().ok()?) + 1.0) + natural + accidental;
    Some(CONCERT_PITCH.1 * ((note - CONCERT_PITCH.0) / 12.0).exp2())
}

/// Other names for a label, in the form that [`canonical`] gives.
const ALIASES: &[(&str, &[&str])] = &[
    ("off", &["0", "false", "no"]),
    ("on", &["1", "true", "yes"]),
    ("lowpass", &["lp", "lpf", "low"]),
    ("bandpass", &["bp", "bpf", "band"]),
    ("highpass", &["hp", "hpf", "high"]),
    ("sine", &["sin"]),
    ("triangle", &["tri"]),
    ("sawup", &["saw", "rampup"]),
    ("sawdown", &["rampdown"]),
    ("sample&hold", &["s&h", "s/h", "sh", "random"]),
    ("1bar", &["1/1"]),
    ("sidechain", &["sc", "external", "ext"]),
    ("resonance", &["res", "q"]),
    ("before", &["pre"]),
    ("after", &["post"]),
    ("analog", &["analogue"]),
    ("sallenkey", &["sk"]),
    ("all", &["stereo", "both"]),
    ("mid", &["m"]),
    ("side", &["s", "sides"]),
    ("left", &["l"]),
    ("right", &["r"]),
];

fn choice(text: &str, labels: &[&str]) -> Option<usize> {
    let typed = canonical(text);
    // A program may write the choice "12" as 12.0.
    let typed = number(&typed, false).map_or(typed, |number| number.to_string());
    let alias = ALIASES.iter().find(|(_, aliases)| aliases.contains(&typed.as_str()));
    let labels: Vec<String> = labels.iter().map(|label| canonical(&simplified(label))).collect();
    let named = |name: &str| labels.iter().position(|label| label == name);
    let bars = || named(&format!("{typed}bar"));
    named(&typed).or_else(|| named(alias?.0)).or_else(bars).or_else(|| nearest_end(text, &labels))
}

/// A choice's text without the parts that people spell in more than one way.
fn canonical(text: &str) -> String {
    const ENDINGS: [(&str, &str); 8] = [
        ("db/octave", ""),
        ("db/oct", ""),
        ("db", ""),
        ("bars", "bar"),
        ("dotted", "d"),
        (".", "d"),
        ("triplet", "t"),
        ("andhold", "&hold"),
    ];
    let text = if text.starts_with(char::is_alphabetic) {
        text.replace(['-', '_'], "")
    } else {
        text.to_owned()
    };
    let respelled = ENDINGS
        .iter()
        .find_map(|(ending, form)| Some(format!("{}{form}", text.strip_suffix(ending)?)));
    respelled.unwrap_or(text)
}

/// Among choices that are plain numbers, a number out of their range is clamped.
fn nearest_end(text: &str, labels: &[String]) -> Option<usize> {
    let typed = number(&canonical(text), false)?;
    let (first, last) = (number(labels.first()?, false)?, number(labels.last()?, false)?);
    (typed <= first).then_some(0).or((typed >= last).then_some(labels.len() - 1))
}

#[cfg(test)]
mod tests;
