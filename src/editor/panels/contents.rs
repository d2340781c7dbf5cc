//! What each panel holds, from left to right.

use egui::Color32;

use super::pictures::Picture;
use crate::dsp::settings::{FilterType, Source};
use crate::editor::theme;
use crate::params::Id::{self, *};
use Item::{Column, Knob, LargeKnob, Rule};

#[derive(Clone, Copy)]
pub enum Item {
    LargeKnob(Id),
    Knob(Id, &'static str),
    /// A choice, with its entries one above another.
    Column(Id, &'static str),
    Switch(Id),
    Picture(Picture),
    Match,
    /// The button that takes the second LFO away.
    RemoveLfo2,
    /// A line between two groups.
    Rule,
}

pub struct Panel {
    pub name: &'static str,
    pub help: &'static str,
    pub colour: Color32,
    /// The source that its tab can be dragged as.
    pub source: Option<Source>,
    /// Switches and short choices, at the end of the title's row.
    switches: &'static [(Id, &'static str)],
    /// Groups of items, so that two panels can share one.
    items: &'static [&'static [Item]],
}

impl Panel {
    /// Both LFOs' panels are written with the first one's parameters. This is the index of the one meant.
    fn lfo(&self) -> usize {
        usize::from(self.source == Some(Source::Lfo2))
    }

    pub fn switches(&self) -> impl Iterator<Item = (Id, &'static str)> {
        self.switches.iter().map(|&(id, label)| (id.of_lfo(self.lfo()), label))
    }

    pub fn items(&self) -> Vec<Item> {
        let own = |item: &Item| match *item {
            Knob(id, label) => Knob(id.of_lfo(self.lfo()), label),
            Item::Picture(Picture::Lfo(_)) => Item::Picture(Picture::Lfo(self.lfo())),
            other => other,
        };
        self.items.iter().copied().flatten().map(own).collect()
    }

    /// Every parameter that it shows.
    pub fn ids(&self) -> impl Iterator<Item = Id> {
        let in_body = self.items.iter().copied().flatten().flat_map(|item| match *item {
            Knob(LfoRate, _) => vec![LfoRate, LfoDivision],
            LargeKnob(id) | Item::Switch(id) | Knob(id, _) | Column(id, _) => vec![id],
            Item::Picture(Picture::Lfo(_)) => vec![LfoShape, LfoDrawn, LfoSeed],
            Item::Picture(_) | Item::Match | Item::RemoveLfo2 | Rule => Vec::new(),
        });
        self.switches.iter().map(|switch| switch.0).chain(in_body).map(|id| id.of_lfo(self.lfo()))
    }
}

#[test]
fn each_panel_is_the_group_that_hosts_are_told_of() {
    for panel in &PANELS {
        let group = Id::ALL
            .into_iter()
            .filter(|id| id.spec().group.is_some_and(|it| it.name() == panel.name));
        // An Amount and its Target are a row in the list of routes.
        let group = group.filter(|id| !matches!(id, LfoAmount | LfoTarget | EnvAmount | EnvTarget));
        // These two are in the graph.
        let group = group.filter(|id| !matches!(id, Band | Crossover));
        assert_eq!(
            panel.ids().collect::<enumset::EnumSet<Id>>(),
            group.collect::<enumset::EnumSet<Id>>()
        );
    }
}

/// The first filter's panel has only the controls of the type in use.
pub fn first_filter(kind: FilterType) -> &'static [Item] {
    match kind {
        FilterType::Classic => &[LargeKnob(Cutoff), LargeKnob(Resonance), Item::Switch(Balance)],
        FilterType::Dj => &[LargeKnob(Sweep), LargeKnob(Resonance), Item::Switch(Balance)],
        FilterType::Phaser | FilterType::AllPass => {
            &[LargeKnob(Cutoff), LargeKnob(Resonance), Knob(Stages, "Stages")]
        }
        FilterType::Comb => &[LargeKnob(Cutoff), LargeKnob(Resonance), Knob(Damping, "Damping")],
        FilterType::Vowel => &[LargeKnob(Vowel), LargeKnob(Resonance), Knob(Cutoff, "Cutoff")],
    }
}

pub const SECOND_FILTER: &[Item] =
    &[LargeKnob(Cutoff2), LargeKnob(Resonance2), Knob(Follow2, "Follow"), Knob(Level2, "Level")];

const LFO_SWITCHES: &[(Id, &str)] =
    &[(LfoSync, "Sync"), (LfoRetrigger, "Retrigger"), (LfoOnce, "Once")];

const LFO_ITEMS: &[Item] = &[
    Item::Picture(Picture::Lfo(0)),
    Knob(LfoRate, "Rate"),
    Knob(LfoPhase, "Phase"),
    Knob(LfoStereo, "Stereo"),
    Knob(LfoSmooth, "Smooth"),
    Knob(LfoHits, "Hits"),
];

pub static PANELS: [Panel; 6] = [
    Panel {
        name: "Tone",
        help: "The filter's circuit and shape, and saturation.",
        colour: theme::BUTTER,
        source: None,
        switches: &[(Response, "")],
        items: &[&[
            Column(Circuit, "Circuit"),
            Knob(Heat, "Heat"),
            Rule,
            Item::Picture(Picture::Ring),
            Knob(Morph, "Morph"),
            Knob(Compensation, "Compensation"),
            Rule,
            Item::Picture(Picture::Drive),
            Knob(Drive, "Drive"),
            Column(DrivePosition, "Position"),
        ]],
    },
    Panel {
        name: "LFO",
        help: "Moves the filter in a cycle.",
        colour: theme::MINT,
        source: Some(Source::Lfo),
        switches: LFO_SWITCHES,
        items: &[LFO_ITEMS, &[Rule, Knob(LfoDepth, "Depth")]],
    },
    Panel {
        name: "LFO 2",
        help: "A second LFO, which moves whatever it is routed to.",
        colour: theme::LILAC,
        source: Some(Source::Lfo2),
        switches: LFO_SWITCHES,
        items: &[LFO_ITEMS, &[Rule, Item::RemoveLfo2]],
    },
    Panel {
        name: "Envelope",
        help: "Moves the filter with the level or the waveform of this track, or of another.",
        colour: theme::LIME,
        source: Some(Source::Envelope),
        switches: &[(EnvSource, "")],
        items: &[&[
            Item::Picture(Picture::Envelope),
            Knob(EnvGain, "Gain"),
            Knob(EnvLow, "Low"),
            Knob(EnvHigh, "High"),
            Knob(EnvAttack, "Attack"),
            Knob(EnvHold, "Hold"),
            Knob(EnvRelease, "Release"),
            Rule,
            Knob(EnvDepth, "Depth"),
            Knob(Fm, "FM"),
        ]],
    },
    Panel {
        name: "Keys",
        help: "Moves the cutoff with MIDI notes, and with how they are played.",
        colour: theme::SKY,
        source: Some(Source::Key),
        switches: &[],
        items: &[&[
            Item::Picture(Picture::Keys),
            Knob(KeyTrack, "Track"),
            Knob(KeyGlide, "Glide"),
            Knob(BendRange, "Bend Range"),
            Column(KeyMode, "Mode"),
            Knob(MpeRange, "MPE Range"),
            Rule,
            Knob(Velocity, "Velocity"),
            Knob(Pressure, "Pressure"),
            Knob(ModWheel, "Mod Wheel"),
        ]],
    },
    Panel {
        name: "Output",
        help: "Mix, stereo, level and latency.",
        colour: theme::BUTTER,
        source: None,
        switches: &[],
        items: &[&[
            Knob(Mix, "Mix"),
            Column(MixLaw, "Mix Law"),
            Rule,
            Column(Channels, "Channels"),
            Knob(Spread, "Spread"),
            Rule,
            Knob(Gain, "Gain"),
            Item::Match,
            Rule,
            Knob(Volume, "Volume"),
            Knob(Pan, "Pan"),
            Rule,
            Column(Latency, "Latency"),
        ]],
    },
];
