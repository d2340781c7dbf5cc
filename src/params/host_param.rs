//! One parameter as nice-plug, and so the host, sees it.
//!
//! nice-plug has no logarithmic range, so a tapered parameter's "plain" value is its travel. Its
//! enum parameters accept only their exact labels, so a choice is an integer with our own text.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use super::table::{Id, Kind};
use super::travel::{Range, Taper};

pub enum HostParam {
    Linear(FloatParam),
    Tapered(FloatParam, Range),
    Choice(IntParam),
    Switch(BoolParam),
}

/// Evaluates `$body` with `$param` bound to the nice-plug parameter, whichever type it has.
macro_rules! with_param {
    ($host_param:expr, $param:ident => $body:expr) => {
        match $host_param {
            HostParam::Linear($param) | HostParam::Tapered($param, _) => $body,
            HostParam::Choice($param) => $body,
            HostParam::Switch($param) => $body,
        }
    };
}

impl HostParam {
    /// The parameter raises `changed` whenever its value changes.
    pub fn new(id: Id, changed: &Arc<AtomicBool>) -> Self {
        let spec = id.spec();
        let (kind, range) = (spec.kind, spec.kind.range());
        // Gives a parameter its text and its callback, through conversions from and to its plain value.
        macro_rules! connected {
            ($param:expr, $to_value:expr, $to_plain:expr) => {{
                let changed = Arc::clone(changed);
                $param
                    .with_value_to_string(Arc::new(move |plain| kind.write($to_value(plain))))
                    .with_string_to_value(Arc::new(move |text| kind.read(text).ok().map($to_plain)))
                    .with_callback(Arc::new(move |_| changed.store(true, Ordering::Release)))
            }};
        }
        match kind {
            Kind::Number(..) if range.taper == Taper::Linear => {
                let span = FloatRange::Linear { min: range.min as f32, max: range.max as f32 };
                let param = FloatParam::new(spec.name, spec.default as f32, span);
                Self::Linear(connected!(param, f64::from, |value| value as f32))
            }
            Kind::Number(..) => {
                let span = FloatRange::Linear { min: 0.0, max: 1.0 };
                let param = FloatParam::new(spec.name, id.default_travel(), span);
                Self::Tapered(
                    connected!(param, |travel| kind.value(travel), |value| kind.travel(value)),
                    range,
                )
            }
            Kind::Choice(_) => {
                let span = IntRange::Linear { min: 0, max: range.max as i32 };
                let param = IntParam::new(spec.name, spec.default as i32, span);
                Self::Choice(connected!(param, f64::from, |index| index as i32))
            }
            Kind::Switch => {
                let param = BoolParam::new(spec.name, spec.default != 0.0);
                let param = if id == Id::Bypass { param.make_bypass() } else { param };
                Self::Switch(connected!(param, f64::from, |index| index != 0.0))
            }
        }
    }

    /// A number in its unit or the index of a choice, the host's modulation included.
    pub fn value(&self) -> f64 {
        match self {
            Self::Linear(param) => param.value().into(),
            Self::Tapered(param, range) => range.value(param.value().into()),
            Self::Choice(param) => param.value().into(),
            Self::Switch(param) => param.value().into(),
        }
    }

    /// Where the control stands, without the host's modulation.
    pub fn travel(&self) -> f32 {
        with_param!(self, param => param.unmodulated_normalized_value())
    }

    /// Whether the host's modulation has moved it from there.
    pub fn is_modulated(&self) -> bool {
        with_param!(self, param => param.modulated_normalized_value()) != self.travel()
    }

    pub fn pointer(&self) -> ParamPtr {
        with_param!(self, param => param.as_ptr())
    }

    pub fn add_to(&self, page: &mut impl RemoteControlsPage) {
        with_param!(self, param => page.add_param(param));
    }

    pub fn begin_gesture(&self, host: &ParamSetter) {
        with_param!(self, param => host.begin_set_parameter(param));
    }

    pub fn set_travel(&self, host: &ParamSetter, travel: f32) {
        with_param!(self, param => host.set_parameter_normalized(param, travel));
    }

    pub fn end_gesture(&self, host: &ParamSetter) {
        with_param!(self, param => host.end_set_parameter(param));
    }

    /// The default, as a saved state holds it.
    pub fn saved_default(&self) -> ParamValue {
        match self {
            Self::Linear(param) | Self::Tapered(param, _) => {
                ParamValue::F32(param.default_plain_value())
            }
            Self::Choice(param) => ParamValue::I32(param.default_plain_value()),
            Self::Switch(param) => ParamValue::Bool(param.default_plain_value()),
        }
    }

    /// Whether this parameter could have saved `value`.
    pub fn accepts(&self, value: &ParamValue) -> bool {
        match (self, value) {
            (Self::Linear(param) | Self::Tapered(param, _), ParamValue::F32(value)) => {
                (param.preview_plain(0.0)..=param.preview_plain(1.0)).contains(value)
            }
            (Self::Choice(param), ParamValue::I32(index)) => {
                (0..=param.preview_plain(1.0)).contains(index)
            }
            (Self::Switch(_), ParamValue::Bool(_)) => true,
            _ => false,
        }
    }
}
