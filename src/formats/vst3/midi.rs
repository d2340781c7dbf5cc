//! VST3 has no MIDI controllers: a host sends each as a parameter that the plugin names. They are
//! hidden, and not saved.

use vst3::Steinberg::Vst::*;

use crate::formats::ffi::utf16;
use crate::keyboard::{self, KeyEvent};

const FIRST_ID: ParamID = 0x7FFF_0000;
const WHEEL_STEPS: f64 = 16383.0;

/// The MIDI controllers that are followed, and their names. Each serves all sixteen channels.
const SWITCHES: [(u8, &str); 4] = [
    (keyboard::SUSTAIN, "Sustain"),
    (keyboard::ALL_SOUND_OFF, "All Sound Off"),
    (keyboard::RESET_ALL_CONTROLLERS, "Reset All Controllers"),
    (keyboard::ALL_NOTES_OFF, "All Notes Off"),
];

/// One of those parameters, by its index: each channel's pitch wheel, and then the switches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller(pub usize);

impl Controller {
    pub const COUNT: usize = keyboard::CHANNELS + SWITCHES.len();

    pub fn id(self) -> ParamID {
        FIRST_ID + self.0 as ParamID
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        Some(Self(id.checked_sub(FIRST_ID)? as usize)).filter(|it| it.0 < Self::COUNT)
    }

    pub fn for_midi(channel: i16, number: CtrlNumber) -> Option<Self> {
        if number == ControllerNumbers_::kPitchBend as CtrlNumber {
            return Some(Self(channel as usize)).filter(|wheel| wheel.0 < keyboard::CHANNELS);
        }
        let switch = SWITCHES.iter().position(|it| CtrlNumber::from(it.0) == number)?;
        Some(Self(keyboard::CHANNELS + switch))
    }

    pub fn is_wheel(self) -> bool {
        self.0 < keyboard::CHANNELS
    }

    /// `None` for a wheel.
    fn switch(self) -> Option<(u8, &'static str)> {
        SWITCHES.get(self.0.checked_sub(keyboard::CHANNELS)?).copied()
    }

    pub fn default_travel(self) -> f64 {
        self.switch().map_or(8192.0 / WHEEL_STEPS, |_| 0.0)
    }

    pub fn describe(self) -> ParameterInfo {
        use ParameterInfo_::ParameterFlags_::{kIsHidden, kIsReadOnly};

        let name = &match (self.switch(), self.0) {
            (Some((_, name)), _) => name.to_owned(),
            (None, 0) => "Pitch Bend".to_owned(),
            (None, channel) => format!("Pitch Bend {}", channel + 1),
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
        self.switch().map_or(keyboard::wheel((travel * WHEEL_STEPS).round()), |_| travel)
    }

    pub fn event(self, travel: f32) -> KeyEvent {
        let position = self.position(travel.into());
        let switched = self.switch().and_then(|(number, _)| KeyEvent::controller(number, position));
        switched.unwrap_or(KeyEvent::Bend(self.0 as u8, position))
    }
}
