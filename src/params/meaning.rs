//! What each parameter asks of the filter.

use super::choices;
use super::table::Id;
use crate::dsp::settings::Settings;

/// The settings for each parameter's number, or index of a choice.
pub fn settings_from(value: impl Fn(Id) -> f64) -> Settings {
    let mut settings = Settings::default();
    for id in Id::ALL {
        apply(&mut settings, id, value(id));
    }
    settings
}

#[inline]
pub fn apply(settings: &mut Settings, id: Id, value: f64) {
    let (is_on, share) = (value != 0.0, value / 100.0);
    match id {
        Id::Cutoff => settings.cutoff_hz = value,
        Id::Resonance => settings.q = value,
        Id::Gain => settings.gain_db = value,
        Id::Slope => settings.slope = choices::SLOPES.pick(value),
        Id::Guard => settings.guard = is_on,
        Id::Bypass => settings.bypass = is_on,
        Id::Mode => settings.mode = choices::MODES.pick(value),
        Id::Mix => settings.mix = share,
        Id::LfoDepth => settings.lfo.depth_octaves = value,
        Id::LfoRate => settings.lfo.rate_hz = value,
        Id::LfoSync => settings.lfo.sync = is_on,
        Id::LfoDivision => settings.lfo.division = choices::DIVISIONS.pick(value),
        Id::LfoShape => settings.lfo.shape = choices::SHAPES.pick(value),
        Id::LfoStereo => settings.lfo.stereo_degrees = value,
        Id::EnvDepth => settings.envelope.depth_octaves = value,
        Id::EnvAttack => settings.envelope.attack_ms = value,
        Id::EnvRelease => settings.envelope.release_ms = value,
        Id::KeyTrack => settings.key_track = share,
        Id::Drive => settings.drive_db = value,
        Id::DrivePosition => settings.drive_position = choices::DRIVE_POSITIONS.pick(value),
        Id::Response => settings.response = choices::RESPONSES.pick(value),
        Id::Morph => settings.morph = share,
        Id::Compensation => settings.compensation = share,
        Id::MixLaw => settings.mix_law = choices::MIX_LAWS.pick(value),
        Id::Channels => settings.channels = choices::CHANNELS.pick(value),
        Id::Spread => settings.spread_octaves = value,
        Id::EnvSource => settings.envelope.source = choices::SOURCES.pick(value),
        Id::EnvGain => settings.envelope.gain_db = value,
        Id::EnvTarget => settings.envelope.route.target = choices::TARGETS.pick(value),
        Id::EnvAmount => settings.envelope.route.amount = share,
        Id::LfoTarget => settings.lfo.route.target = choices::TARGETS.pick(value),
        Id::LfoAmount => settings.lfo.route.amount = share,
        Id::LfoPhase => settings.lfo.phase_degrees = value,
        Id::LfoRetrigger => settings.lfo.retrigger = is_on,
        Id::KeyGlide => settings.key_glide_ms = value,
        Id::BendRange => settings.bend_range_semitones = value,
        Id::Circuit => settings.circuit = choices::CIRCUITS.pick(value),
        Id::Heat => settings.heat_db = value,
        Id::Latency => settings.is_aligned = choices::LATENCIES.pick(value),
        Id::Filter2 => settings.second.routing = choices::ROUTINGS.pick(value),
        Id::Cutoff2 => settings.second.cutoff_hz = value,
        Id::Resonance2 => settings.second.q = value,
        Id::Slope2 => settings.second.slope = choices::SLOPES.pick(value),
        Id::Mode2 => {
            (settings.second.mode, settings.second.morph) = choices::SECOND_MODES.pick(value)
        }
        Id::Follow2 => settings.second.follow = share,
        Id::Level2 => settings.second.level_db = value,
        Id::LfoDrawn => settings.lfo.is_drawn = is_on,
        Id::LfoOnce => settings.lfo.once = is_on,
        Id::LfoHits => settings.lfo.hits = share,
        Id::EnvHold => settings.envelope.hold_ms = value,
        Id::MpeRange => settings.mpe_range_semitones = value,
        Id::OddSlope => settings.is_odd = is_on,
        Id::OddSlope2 => settings.second.is_odd = is_on,
        Id::Invert2 => settings.second.is_inverted = is_on,
        Id::Velocity => settings.touch_octaves[0] = value,
        Id::Pressure => settings.touch_octaves[1] = value,
        Id::ModWheel => settings.touch_octaves[2] = value,
        Id::LfoSmooth => settings.lfo.smooth = share,
        Id::EnvLow => settings.envelope.band_hz[0] = value,
        Id::EnvHigh => settings.envelope.band_hz[1] = value,
        Id::KeyMode => settings.key_mode = choices::KEY_MODES.pick(value),
    }
}
