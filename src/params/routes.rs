//! The parameters that stand for the routes' rows and targets, and the words for sources and ranges.

use enumset::EnumSet;

use super::table::Id;
use crate::dsp::settings::{Connection, Polarity, Row, Source, Target};

/// Each knob that a route can move, in the order that menus list them. A target is saved under the key
/// of its parameter.
pub const TARGETS: [(Id, Target); Target::CutoffShift as usize] = {
    let mut targets = [(Id::Cutoff, Target::Cutoff); _];
    let mut row = 0;
    while row < Id::ALL.len() {
        if let Some(target) = Id::ALL[row].target() {
            targets[target as usize] = (Id::ALL[row], target);
        }
        row += 1;
    }
    targets
};

/// How the keys of each LFO's parameters begin. Those of one control go on alike.
const LFO_PREFIXES: [&str; 2] = ["lfo_", "lfo_2_"];

impl Id {
    /// The amounts of the free routes, which follow one another in the table.
    pub const ROUTES: [Self; Row::FREE.len()] =
        *Self::ALL.split_at(Self::Route1 as usize).1.first_chunk().unwrap();

    /// The amount of each row that has a source of its own.
    pub const FIXED_ROUTES: [(Self, Row); 8] = [
        (Self::LfoDepth, Row::LfoDepth),
        (Self::LfoAmount, Row::LfoAmount),
        (Self::EnvDepth, Row::EnvelopeDepth),
        (Self::EnvAmount, Row::EnvelopeAmount),
        (Self::KeyTrack, Row::KeyTrack),
        (Self::Velocity, Row::Velocity),
        (Self::Pressure, Row::Pressure),
        (Self::ModWheel, Row::ModWheel),
    ];

    /// The amount of every route: the fixed ones, and then the free ones.
    pub fn amounts() -> impl Iterator<Item = Self> {
        Self::FIXED_ROUTES.into_iter().map(|(id, _)| id).chain(Self::ROUTES)
    }

    /// The row of the route whose amount this is.
    pub fn row(self) -> Option<Row> {
        let fixed = Self::FIXED_ROUTES.into_iter().find(|&(id, _)| id == self).map(|(_, row)| row);
        fixed.or_else(|| Some(Row::FREE[self.route_index()?]))
    }

    /// For the LFO's or the envelope's Amount, the parameter that chooses its target.
    pub fn target_choice(self) -> Option<Self> {
        match self {
            Self::LfoAmount => Some(Self::LfoTarget),
            Self::EnvAmount => Some(Self::EnvTarget),
            _ => None,
        }
    }

    /// Whether it is an amount that has no knob, so that its row in the list is its only control.
    pub fn is_only_in_the_list(self) -> bool {
        self.route_index().is_some() || self.target_choice().is_some()
    }

    /// The target that moves this parameter's knob, if there is one.
    pub const fn target(self) -> Option<Target> {
        self.spec().target
    }

    /// The knob that a target moves. The cutoff's shift has none, and is seen on Cutoff.
    pub fn of_target(target: Target) -> Self {
        TARGETS.into_iter().find(|&(_, it)| it == target).map_or(Self::Cutoff, |(id, _)| id)
    }

    /// The place among the free routes of the one whose amount this is.
    pub fn route_index(self) -> Option<usize> {
        Self::ROUTES.iter().position(|&id| id == self)
    }

    /// What one of the first LFO's parameters is for the LFO at `index`. Any other stays itself.
    pub fn of_lfo(self, index: usize) -> Self {
        if index == 0 { self } else { self.counterpart(0, index).unwrap_or(self) }
    }

    /// For a parameter of the second LFO, the first LFO's and 1. For any other, itself and 0.
    pub fn as_of_first_lfo(self) -> (Self, usize) {
        self.counterpart(1, 0).map_or((self, 0), |first| (first, 1))
    }

    /// If this is a parameter of the LFO at index `from`, the same one of the LFO at index `to`.
    fn counterpart(self, from: usize, to: usize) -> Option<Self> {
        let control = self.spec().key.strip_prefix(LFO_PREFIXES[from])?;
        let is_it = |id: &Self| id.spec().key.strip_prefix(LFO_PREFIXES[to]) == Some(control);
        Self::ALL.into_iter().find(is_it)
    }
}

/// How a source or a range is saved, and how it is shown. A key never changes.
pub struct Words {
    pub key: &'static str,
    pub name: &'static str,
}

pub fn source_words(source: Source) -> Words {
    let (key, name) = match source {
        Source::Lfo => ("lfo", "LFO"),
        Source::Lfo2 => ("lfo_2", "LFO 2"),
        Source::Envelope => ("envelope", "Envelope"),
        Source::Key => ("key", "Key"),
        Source::Velocity => ("velocity", "Velocity"),
        Source::Pressure => ("pressure", "Pressure"),
        Source::ModWheel => ("mod_wheel", "Mod Wheel"),
        Source::Macro1 => ("macro_1", "Macro 1"),
        Source::Macro2 => ("macro_2", "Macro 2"),
    };
    Words { key, name }
}

pub fn range_words(polarity: Polarity) -> Words {
    let (key, name) = match polarity {
        Polarity::Both => ("both", "Both"),
        Polarity::Up => ("up", "Up"),
        Polarity::Down => ("down", "Down"),
    };
    Words { key, name }
}

/// A key without its letter case, spaces and underscores.
pub fn folded(key: &str) -> String {
    key.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The connection that some keys name. The error says what is wrong with them.
pub fn connection(source: &str, target: &str, range: Option<&str>) -> Result<Connection, String> {
    let is = |key: &str, text: &str| folded(key) == folded(text);
    let shown = |text: &str| text.chars().filter(|c| !c.is_control()).take(40).collect::<String>();
    let source = (EnumSet::<Source>::all().iter().find(|&it| is(source_words(it).key, source)))
        .ok_or_else(|| format!("There is no source called “{}”.", shown(source)))?;
    let (id, target) = (TARGETS.into_iter().find(|(id, _)| is(id.spec().key, target)))
        .ok_or_else(|| format!("A route cannot move “{}”.", shown(target)))?;
    let range = range.unwrap_or("both");
    let polarity = (Polarity::ALL.into_iter().find(|&it| is(range_words(it).key, range)))
        .ok_or_else(|| format!("The range is “{}”, and not both, up or down.", shown(range)))?;
    if !source.can_move(target) {
        return Err(format!("{} cannot move {}.", source_words(source).name, id.spec().name));
    }
    if polarity != Polarity::Both && !source.is_an_lfo() {
        return Err("Only a route from an LFO has a range.".to_owned());
    }
    Ok(Connection { source, target, polarity })
}

#[test]
fn every_target_has_the_travel_of_its_knob() {
    assert_eq!(TARGETS.into_iter().map(|it| it.1).collect::<EnumSet<_>>(), !Target::CutoffShift);
    for (id, target) in TARGETS.into_iter().filter(|(_, target)| target.has_ends()) {
        let settings =
            super::settings_from(|it| it.spec().kind.value(if it == id { 0.3 } else { 0.8 }));
        assert!((settings.travel(target) - 0.3).abs() < 1e-6, "{id:?}");
    }
}

#[test]
fn each_lane_and_each_lfo_is_set_by_its_own_parameters() {
    let turned = |id: Id| {
        super::settings_from(
            |it| if it == id { it.spec().kind.range().max } else { it.spec().default },
        )
    };
    let fresh = turned(Id::Mix);
    for (lane, id) in Id::ROUTES.into_iter().enumerate() {
        assert_eq!(id.spec().key, format!("route_{}", lane + 1));
        assert_eq!(turned(id).routes[Row::FREE[lane]].amount, 1.0);
    }
    for second in Id::ALL.into_iter().filter(|id| id.spec().group == Some(super::Group::SecondLfo))
    {
        let (first, index) = second.as_of_first_lfo();
        assert_eq!((first.of_lfo(1), index), (second, 1));
        for (lfo, id) in [first, second].into_iter().enumerate() {
            let lfos = turned(id).lfos;
            assert!(lfos[lfo] != fresh.lfos[lfo] && lfos[1 - lfo] == fresh.lfos[1 - lfo], "{id:?}");
        }
    }
}
