//! What the plugin says of itself to hosts.

use nice_plug::prelude::*;

use super::Butterknife;
use crate::params::Id::{self, *};

/// The names and contents of the pages that a hardware controller shows.
pub const REMOTE_PAGES: &[(&str, &[Id])] = &[
    ("Filter", &[Cutoff, Resonance, Gain, Slope, Guard, Bypass, Mode, Mix]),
    ("LFO", &[LfoDepth, LfoRate, LfoSync, LfoDivision, LfoShape, LfoStereo, Cutoff, Resonance]),
    ("Envelope", &[EnvDepth, EnvAttack, EnvRelease, KeyTrack, Mode, Mix, Cutoff, Resonance]),
    ("Voice", &[Drive, DrivePosition, Response, Morph, Compensation, MixLaw, Channels, Spread]),
    (
        "LFO Routing",
        &[LfoDepth, LfoTarget, LfoAmount, LfoPhase, LfoRetrigger, LfoRate, Cutoff, Resonance],
    ),
    (
        "Envelope Routing",
        &[EnvDepth, EnvTarget, EnvAmount, EnvSource, EnvGain, EnvAttack, EnvRelease, Cutoff],
    ),
    ("Keys", &[KeyTrack, KeyGlide, BendRange, LfoRetrigger, Mode, Compensation, Cutoff, Resonance]),
    ("Circuit", &[Circuit, Heat, Cutoff, Resonance, Drive, Compensation, Gain, Latency]),
    ("Filter 2", &[Filter2, Cutoff2, Resonance2, Slope2, Mode2, Follow2, Level2, Cutoff]),
    ("Triggers", &[LfoDrawn, LfoOnce, LfoHits, LfoRetrigger, LfoRate, LfoDepth, EnvHold, KeyMode]),
    ("Touch", &[Velocity, Pressure, ModWheel, KeyTrack, KeyMode, MpeRange, Cutoff, Resonance]),
    ("Shaping", &[Slope, OddSlope, Slope2, OddSlope2, Invert2, LfoSmooth, EnvLow, EnvHigh]),
    ("Types", &[Type, Sweep, Stages, Invert, Damping, Vowel, Cutoff, Resonance]),
    ("Balance", &[Cutoff, Resonance, Balance, Circuit, Cutoff2, Resonance2, Circuit2, Gain]),
    ("Macros", &[Macro1, Macro2, Volume, Pan, Mix, Gain, Cutoff, Resonance]),
    ("Routes", &Id::ROUTES),
    (
        "LFO 2",
        &[Lfo2Rate, Lfo2Sync, Lfo2Division, Lfo2Shape, Lfo2Stereo, Lfo2Phase, Lfo2Smooth, Lfo2Seed],
    ),
    (
        "LFO 2 Triggers",
        &[Lfo2Drawn, Lfo2Once, Lfo2Hits, Lfo2Retrigger, LfoSeed, Lfo2Seed, Cutoff, Resonance],
    ),
    ("Band and FM", &[Band, Crossover, Fm, EnvSource, EnvGain, EnvHigh, Cutoff, Resonance]),
];

impl ClapPlugin for Butterknife {
    const CLAP_ID: &'static str = "butterknife.filter";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A resonant Butterworth filter");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::AudioEffect,
        ClapFeature::Filter,
        ClapFeature::Mono,
        ClapFeature::Stereo,
        ClapFeature::Surround,
        ClapFeature::Ambisonic,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| {
            for &(name, ids) in REMOTE_PAGES {
                section.add_page(name, |page| {
                    ids.iter().for_each(|&id| self.parameters.get(id).add_to(page))
                });
            }
        });
    }
}

impl Vst3Plugin for Butterknife {
    const VST3_CLASS_ID: [u8; 16] = *b"ButterknifeFiltr";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Filter];
}
