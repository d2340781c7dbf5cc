//! The groups that hosts list the parameters in. They are the editor's panels.

use super::table::Id::{self, *};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Group {
    Filter,
    Tone,
    Lfo,
    Envelope,
    Keys,
    Output,
    SecondFilter,
}

impl Group {
    /// VST3 knows a group by its place here.
    pub const ALL: [Self; 7] = [
        Self::Filter,
        Self::Tone,
        Self::Lfo,
        Self::Envelope,
        Self::Keys,
        Self::Output,
        Self::SecondFilter,
    ];

    pub const fn name(self) -> &'static str {
        ["Filter", "Tone", "LFO", "Envelope", "Keys", "Output", "Filter 2"][self as usize]
    }
}

impl Id {
    /// `None` for the switches in the editor's header.
    pub fn group(self) -> Option<Group> {
        Some(match self {
            Guard | Bypass => return None,
            Cutoff | Resonance | Slope | OddSlope | Mode => Group::Filter,
            Drive | DrivePosition | Response | Morph | Compensation | Circuit | Heat => Group::Tone,
            LfoDepth | LfoRate | LfoSync | LfoDivision | LfoShape | LfoStereo | LfoTarget
            | LfoAmount | LfoPhase | LfoRetrigger | LfoDrawn | LfoOnce | LfoHits | LfoSmooth => {
                Group::Lfo
            }
            Filter2 | Cutoff2 | Resonance2 | Slope2 | Mode2 | Follow2 | Level2 | OddSlope2
            | Invert2 => Group::SecondFilter,
            EnvDepth | EnvAttack | EnvRelease | EnvSource | EnvGain | EnvTarget | EnvAmount
            | EnvHold | EnvLow | EnvHigh => Group::Envelope,
            KeyTrack | KeyGlide | BendRange | KeyMode | MpeRange | Velocity | Pressure
            | ModWheel => Group::Keys,
            Gain | Mix | MixLaw | Channels | Spread | Latency => Group::Output,
        })
    }
}
