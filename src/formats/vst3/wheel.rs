//! VST3 has no MIDI controllers: a host sends the pitch wheel as a parameter that the plugin names.
//! One hidden parameter serves all sixteen channels. It is not saved.

use vst3::Steinberg::Vst::*;

use crate::formats::ffi::utf16;
use crate::keyboard;

pub const ID: ParamID = 0x7FFF_0000;
const STEPS: f64 = 16383.0;
pub const CENTRE: f64 = 8192.0 / STEPS;

pub fn describe() -> ParameterInfo {
    ParameterInfo {
        id: ID,
        title: utf16("Pitch Bend"),
        shortTitle: utf16("Bend"),
        units: utf16(""),
        stepCount: 0,
        defaultNormalizedValue: CENTRE,
        unitId: kRootUnitId,
        flags: ParameterInfo_::ParameterFlags_::kIsHidden,
    }
}

/// From −1 to 1. Hosts put the centre at 0.5 or at 8192 / 16383, and both round to MIDI's.
pub fn position(travel: f64) -> f64 {
    keyboard::wheel((travel * STEPS).round())
}
