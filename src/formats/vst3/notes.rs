//! What a VST3 host is told of the notes and the controllers that the plugin follows.

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::midi::Controller;
use super::{Component, answer};
use crate::formats::ffi::utf16;

impl IMidiMappingTrait for Component {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: int32,
        channel: int16,
        controller: CtrlNumber,
        id: *mut ParamID,
    ) -> tresult {
        let Some(controller) = Controller::for_midi(channel, controller).filter(|_| bus == 0)
        else {
            return kResultFalse;
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(id, Some(controller.id())) }
    }
}

/// Tuning is the one expression that a filter has a use for. Pressure has events of its own.
impl INoteExpressionControllerTrait for Component {
    unsafe fn getNoteExpressionCount(&self, bus: int32, _channel: int16) -> int32 {
        (bus == 0).into()
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: int32,
        _channel: int16,
        index: int32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let tuning = NoteExpressionTypeInfo {
            typeId: NoteExpressionTypeIDs_::kTuningTypeID as NoteExpressionTypeID,
            title: utf16("Tuning"),
            shortTitle: utf16("Tuning"),
            units: utf16("semitones"),
            unitId: kNoParentUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: 0.5,
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            flags: NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsBipolar as int32,
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, (bus == 0 && index == 0).then_some(tuning)) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _bus: int32,
        _channel: int16,
        _id: NoteExpressionTypeID,
        _value: NoteExpressionValue,
        _text: *mut String128,
    ) -> tresult {
        kResultFalse
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _bus: int32,
        _channel: int16,
        _id: NoteExpressionTypeID,
        _text: *const TChar,
        _value: *mut NoteExpressionValue,
    ) -> tresult {
        kResultFalse
    }
}
