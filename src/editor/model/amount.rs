//! A route's amount in its target's own unit, as its row shows it and as it is typed.

use super::gestures::Gestures;
use super::route_list::Route;
use crate::dsp::settings::{
    CUTOFF_OCTAVES, DIVISION_DOUBLINGS, Polarity, Range, Source, Taper, Target, db_to_gain,
};
use crate::params::{Id, Kind, Unit};

/// What stands before a swing, and before one that is turned upside down. Each is written in the first
/// of its forms, and read in any.
const SWING_SIGNS: [(f64, &[&str]); 2] = [(1.0, &["±", "+/-", "+-"]), (-1.0, &["-/+", "∓", "-+"])];

/// A target's value at some travel, as its knob would show it.
pub fn value_text(target: Target, travel: f64) -> String {
    let kind = Id::of_target(target).spec().kind;
    kind.write(kind.value(travel.clamp(0.0, 1.0) as f32))
}

/// How an amount is measured.
enum Measure {
    /// As a distance in a unit, so many of which span the target's travel.
    Distance(Unit, f64),
    /// By the value that it leads to. Equal steps of a resonance's travel are no equal steps in any unit.
    Destination,
    /// In doublings of a synced LFO's speed.
    Doublings,
}

const SHARE: Measure = Measure::Distance(Unit::Percent, 100.0);

fn swings(route: Route) -> bool {
    route.connection.source.is_an_lfo() && route.connection.polarity == Polarity::Both
}

/// The measure that suits a route's target.
fn own_measure(route: Route) -> Measure {
    let target = route.connection.target;
    if Target::DIVISIONS.contains(&target) {
        return if route.connection.source == Source::Key { SHARE } else { Measure::Doublings };
    }
    let Kind::Number(range, unit) = Id::of_target(target).spec().kind else { return SHARE };
    match range.taper {
        // The keys' amount on a cutoff is how closely it tracks them.
        _ if route.connection.source == Source::Key || unit == Unit::Vowels => SHARE,
        _ if target == Target::CutoffShift => Measure::Distance(Unit::Octaves, CUTOFF_OCTAVES),
        Taper::Log => Measure::Distance(Unit::Octaves, (range.max / range.min).log2()),
        Taper::Linear => Measure::Distance(unit, range.max - range.min),
        Taper::Square | Taper::SquareLog => Measure::Destination,
    }
}

/// The travel that a route leads to from a knob at the travel `knob`. For a swing it is the upper end.
fn destination(route: Route, knob: f64) -> f64 {
    knob + if swings(route) { route.amount.abs() } else { route.direction() * route.amount }
}

/// The measure that a route is shown in. A destination beyond the knob's ends, or one that reads as the
/// knob does, would stand for many amounts, so a share is shown in its place.
fn shown_measure(route: Route, knob: f64) -> Measure {
    let (target, end) = (route.connection.target, destination(route, knob));
    let is_ambiguous = || {
        !(-1e-6..=1.0 + 1e-6).contains(&end) || value_text(target, end) == value_text(target, knob)
    };
    match own_measure(route) {
        Measure::Destination if is_ambiguous() => SHARE,
        measure => measure,
    }
}

/// How far a route moves a knob that stands at the travel `knob`, such as "±1.50 oct" or "to Q 5.62".
fn write(route: Route, knob: f64) -> String {
    let way = route.direction() * route.amount;
    let sign = match swings(route) {
        true => SWING_SIGNS[usize::from(way < 0.0)].1[0],
        false => ["+", "-"][usize::from(way < 0.0)],
    };
    match shown_measure(route, knob) {
        Measure::Distance(unit, whole) => {
            let size = unit.write(whole * way.abs());
            let sign = if size == unit.write(0.0) { "" } else { sign };
            format!("{sign}{}", size.trim_start_matches('+'))
        }
        Measure::Doublings => {
            let size = (100.0 * DIVISION_DOUBLINGS * way.abs()).round() / 100.0;
            let sign = if size == 0.0 { "" } else { sign };
            format!("{sign}{size} doubling{}", if size == 1.0 { "" } else { "s" })
        }
        Measure::Destination => {
            let value = value_text(route.connection.target, destination(route, knob));
            if swings(route) { format!("{sign} to {value}") } else { format!("to {value}") }
        }
    }
}

/// The amount that a text stands for. A bare number is in the unit that the row shows, and a percentage
/// of a knob with another unit is a share of its travel, as hosts show it. The error says what to type.
fn read(route: Route, knob: f64, text: &str) -> Result<f64, String> {
    let text = text.to_lowercase().replace(char::is_whitespace, "").replace('−', "-");
    let mut signs =
        SWING_SIGNS.iter().flat_map(|(sign, forms)| forms.iter().map(move |it| (*sign, it)));
    let signed = signs.find_map(|(sign, form)| Some((sign, text.strip_prefix(form)?)));
    let (sign, text) = signed.unwrap_or((1.0, &text));
    // A size with no sign keeps a gate or a duck going down.
    let is_a_duck =
        route.connection.target == Target::Volume && route.amount < 0.0 && !swings(route);
    let goes_down = route.connection.polarity == Polarity::Down || is_a_duck;
    let has_sign = signed.is_some() || text.starts_with(['+', '-']);
    if route.connection.target == Target::Volume && text.ends_with("db") {
        let level = Kind::Number(Range::linear(-200.0, 200.0), Unit::Decibels).read(text);
        let db = level.map_err(|it| it.to_string())?;
        let gain = db_to_gain(if goes_down && !has_sign { -db } else { db });
        return Ok(sign * knob * (gain - 1.0) * route.direction());
    }
    let measure = match own_measure(route) {
        own @ Measure::Distance(Unit::Percent, _) => own,
        _ if text.ends_with('%') => SHARE,
        own if text.contains(char::is_alphabetic) => own,
        _ => shown_measure(route, knob),
    };
    let is_a_size = !has_sign && !matches!(measure, Measure::Destination);
    let sign = if goes_down && is_a_size { -1.0 } else { sign };
    let way = match measure {
        // No knob that is measured so has a value of zero.
        Measure::Destination if text.parse() == Ok(0.0) => 0.0,
        Measure::Distance(unit, whole) => {
            let distance = Kind::Number(Range::linear(-whole, whole), unit).read(text);
            distance.map_err(|refusal| refusal.to_string())? / whole
        }
        Measure::Doublings => {
            let number = text.trim_end_matches("doublings").trim_end_matches("doubling");
            // A doubling is an octave of speed, which is what a route to Rate is typed in.
            let range = Range::linear(-DIVISION_DOUBLINGS, DIVISION_DOUBLINGS);
            let doublings = Kind::Number(range, Unit::Octaves).read(number);
            doublings.map_err(|_| "Not a number of doublings. Try 2 or -1.")? / DIVISION_DOUBLINGS
        }
        Measure::Destination => {
            let kind = Id::of_target(route.connection.target).spec().kind;
            let value = kind.read(text.trim_start_matches("to")).map_err(|it| it.to_string())?;
            let way = kind.range().travel(value) - knob;
            // What is typed is the top of a swing, which cannot lie below the knob.
            if swings(route) { way.max(0.0) } else { way }
        }
    };
    Ok(sign * way * route.direction())
}

impl Gestures {
    /// The travel of the knob that a target moves. A Division's is counted in doublings, so that what is
    /// left of it is what a route can add.
    pub(super) fn knob(&self, target: Target) -> f64 {
        match Target::DIVISIONS.iter().position(|&it| it == target) {
            Some(lfo) => {
                1.0 - self.settings().lfos[lfo].division.doublings()[1] / DIVISION_DOUBLINGS
            }
            None => self.travel(Id::of_target(target)).into(),
        }
    }

    /// A route's amount, as its row shows it.
    pub fn amount_text(&self, route: Route) -> String {
        write(route, self.knob(route.connection.target))
    }

    /// A parameter's value, or for a route's amount what its row shows.
    pub fn row_text(&self, id: Id) -> String {
        self.route(id).map_or_else(|| self.text(id), |route| self.amount_text(route))
    }

    /// The travels that a text typed into a control stands for. The error says what to type instead.
    pub fn read(&self, id: Id, text: &str) -> Result<Vec<(Id, f32)>, String> {
        let Some(route) = self.route(id) else {
            return id.read(text).map_err(|refusal| refusal.to_string());
        };
        let amount = read(route, self.knob(route.connection.target), text)?;
        Ok(vec![(id, route.travel_for(amount))])
    }

    /// Takes a text that was typed into a route's row. An amount that a fixed route cannot hold moves it
    /// to a lane. The error says what to do instead.
    pub fn type_in_row(&mut self, route: Route, text: &str) -> Result<(), String> {
        let amount = read(route, self.knob(route.connection.target), text)?.clamp(-1.0, 1.0);
        if route.can_hold(amount) {
            self.set(route.id, route.travel_for(amount));
            return Ok(());
        }
        if self.settings().has_second() {
            return Err("Too far for this route. Choose a single cutoff as its target.".to_owned());
        }
        if self.routes().iter().any(|it| it.id != route.id && it.goes_with(route.id)) {
            return Err("Too far for a Depth that another route turns.".to_owned());
        }
        self.move_to_a_lane(route, amount).map_err(|refusal| refusal.to_string())
    }
}

#[cfg(test)]
mod tests {
    use enumset::EnumSet;

    use super::*;
    use crate::dsp::settings::Connection;

    fn route(source: Source, target: Target, polarity: Polarity, amount: f64) -> Route {
        let connection = Connection { source, target, polarity };
        Route { id: Id::Route1, connection, amount, is_muted: false }
    }

    #[test]
    fn an_amount_is_shown_in_the_unit_of_its_target() {
        let cases = [
            (Source::Lfo, Target::Cutoff, 0.25, "±2.49 oct"),
            (Source::Macro1, Target::Drive, 0.5, "+18.0 dB"),
            (Source::Envelope, Target::Volume, -0.8, "-80 %"),
            (Source::ModWheel, Target::Resonance, 0.5, "to Q 5.62"),
            (Source::ModWheel, Target::Resonance, -0.5, "-50 %"),
            (Source::Lfo, Target::Resonance, -0.5, "-/+ to Q 5.62"),
            (Source::Key, Target::Cutoff2, 1.0, "+100 %"),
            (Source::ModWheel, Target::LfoDivision, 2.0 / 9.0, "+2 doublings"),
            (Source::Lfo2, Target::LfoDivision, 1.0 / 9.0, "±1 doubling"),
        ];
        for (source, target, amount, expected) in cases {
            assert_eq!(write(route(source, target, Polarity::Both, amount), 0.0), expected);
        }
    }

    #[test]
    fn an_amount_is_typed_in_the_unit_of_its_target() {
        let octave = 1.0 / CUTOFF_OCTAVES;
        let cases = [
            (Source::Lfo, Target::Cutoff, Polarity::Both, "1 oct", octave),
            (Source::Lfo, Target::Cutoff, Polarity::Both, "+/- 12 st", octave),
            (Source::Lfo, Target::Cutoff, Polarity::Both, "25 %", 0.25),
            (Source::Lfo, Target::Volume, Polarity::Down, "−50", 0.5),
            (Source::Lfo, Target::Volume, Polarity::Down, "50", 0.5),
            (Source::Lfo, Target::Volume, Polarity::Down, "+50", -0.5),
            (Source::Macro1, Target::Sweep, Polarity::Both, "80", 0.4),
            (Source::Macro1, Target::Drive, Polarity::Both, "900", 1.0),
            (Source::Macro1, Target::Resonance, Polarity::Both, "1000", 1.0),
            (Source::Macro1, Target::Lfo2Division, Polarity::Both, "-3", -1.0 / 3.0),
        ];
        for (source, target, polarity, text, expected) in cases {
            let found = read(route(source, target, polarity, 0.3), 0.0, text).unwrap();
            assert!((found - expected).abs() < 1e-9, "{text} gave {found}");
        }
        let refusal = read(route(Source::Lfo, Target::Drive, Polarity::Up, 0.3), 0.0, "1 oct");
        assert_eq!(refusal.unwrap_err(), "Not a level. Try -6 or 3 dB.");
    }

    #[test]
    fn a_duck_is_typed_as_a_bare_size_or_in_decibels() {
        let duck = route(Source::Envelope, Target::Volume, Polarity::Both, -1.0);
        for (text, expected) in [("50", -0.5), ("-20 dB", -0.9), ("20 dB", -0.9)] {
            assert!((read(duck, 1.0, text).unwrap() - expected).abs() < 1e-9, "{text}");
        }
    }

    #[test]
    fn a_low_number_never_raises_a_resonance() {
        let knob = Target::Resonance.range().travel(10.0);
        for (source, text) in [(Source::Lfo, "0"), (Source::Lfo, "2"), (Source::Envelope, "0")] {
            let shown = route(source, Target::Resonance, Polarity::Both, 0.05);
            assert_eq!(read(shown, knob, text), Ok(0.0), "{source:?} {text}");
        }
    }

    #[test]
    fn typing_what_a_row_shows_gives_that_amount_for_every_target_and_range() {
        let kinds = [(Source::Envelope, Polarity::Both), (Source::Key, Polarity::Both)];
        let kinds = kinds.into_iter().chain(Polarity::ALL.map(|it| (Source::Lfo, it)));
        for (source, polarity) in kinds {
            for target in EnumSet::<Target>::all() {
                for knob in [0.0, 0.3, 0.77, 1.0] {
                    for amount in (-100..=100).map(|step| f64::from(step) * 0.009_97) {
                        let shown = route(source, target, polarity, amount);
                        let text = write(shown, knob);
                        let typed = read(Route { amount: 0.123, ..shown }, knob, &text).unwrap();
                        // Three figures place a Q next to 1 no more finely than this.
                        let is_near_q_1 = text.contains("Q 1.0");
                        let rounding = if is_near_q_1 { 0.027 } else { 0.005_001 };
                        assert!((typed - amount).abs() < rounding, "{shown:?} at {knob}: {text}");
                        assert_eq!(write(Route { amount: typed, ..shown }, knob), text);
                    }
                }
            }
        }
    }
}
