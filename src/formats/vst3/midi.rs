//! VST3 has no MIDI controllers: a host sends each as a parameter that the plugin names. They are
//! hidden, and not saved.

use vst3::Steinberg::Vst::*;

use crate::formats::ffi::utf16;
use crate::keyboard::{self, RESET_ALL_CONTROLLERS};
use crate::plugin::Event;

const FIRST_ID: ParamID = 0x7FFF_0000;
const WHEEL_STEPS: f64 = 16383.0;

/// One of those parameters. Each serves all sixteen channels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Controller {
    Wheel,
    Reset,
}

impl Controller {
    /// Their IDs follow this order.
    pub const ALL: [Self; 2] = [Self::Wheel, Self::Reset];

    pub fn index(self) -> usize {
        self as usize
    }

    pub fn id(self) -> ParamID {
        FIRST_ID + self.index() as ParamID
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        Self::ALL.get(id.checked_sub(FIRST_ID)? as usize).copied()
    }

    pub fn for_midi(number: CtrlNumber) -> Option<Self> {
        match number {
            _ if number == ControllerNumbers_::kPitchBend as CtrlNumber => Some(Self::Wheel),
            _ if number == CtrlNumber::from(RESET_ALL_CONTROLLERS) => Some(Self::Reset),
            _ => None,
        }
    }

    pub fn default_travel(self) -> f64 {
        if self == Self::Wheel { 8192.0 / WHEEL_STEPS } else { 0.0 }
    }

    pub fn describe(self) -> ParameterInfo {
        use ParameterInfo_::ParameterFlags_::{kIsHidden, kIsReadOnly};
        let name = match self {
            Self::Wheel => "Pitch Bend",
            Self::Reset => "Reset All Controllers",
        };
        ParameterInfo {
            id: self.id(),
            title: utf16(name),
            shortTitle: utf16(name),
            units: utf16(""),
            stepCount: 0,
            defaultNormalizedValue: self.default_travel(),
            unitId: kRootUnitId,
            flags: kIsHidden | kIsReadOnly,
        }
    }

    /// The wheel from −1 to 1, and any other from 0 to 1. Hosts put the wheel's centre at 0.5 or at
    /// 8192 / 16383, and both round to MIDI's.
    pub fn position(self, travel: f64) -> f64 {
        if self == Self::Wheel { keyboard::wheel((travel * WHEEL_STEPS).round()) } else { travel }
    }

    pub fn event(self, travel: f32) -> Event {
        match self {
            Self::Wheel => Event::Bend(self.position(travel.into())),
            Self::Reset => Event::Bend(0.0),
        }
    }
}
