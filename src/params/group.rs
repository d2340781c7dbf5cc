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
}

impl Group {
    /// VST3 knows a group by its place here.
    pub const ALL: [Self; 6] =
        [Self::Filter, Self::Tone, Self::Lfo, Self::Envelope, Self::Keys, Self::Output];

    pub const fn name(self) -> &'static str {
        ["Filter", "Tone", "LFO", "Envelope", "Keys", "Output"][self as usize]
    }
}

impl Id {
    /// `None` for the switches in the editor's header.
    pub fn group(self) -> Option<Group> {
        Some(match self {
            Guard | Bypass => return None,
            Cutoff | Resonance | Slope | Mode => Group::Filter,
            Drive | DrivePosition | Response | Morph | Compensation | Circuit | Heat => Group::Tone,
            LfoDepth | LfoRate | LfoSync | LfoDivision | LfoShape | LfoStereo | LfoTarget
            | LfoAmount | LfoPhase | LfoRetrigger => Group::Lfo,
            EnvDepth | EnvAttack | EnvRelease | EnvSource | EnvGain | EnvTarget | EnvAmount => {
                Group::Envelope
            }
            KeyTrack | KeyGlide | BendRange => Group::Keys,
            Gain | Mix | MixLaw | Channels | Spread | Latency => Group::Output,
        })
    }
}
