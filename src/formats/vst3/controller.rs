//! VST3's `IEditController`: the parameters as a host's own controls see them.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComRef, ComWrapper};

use super::view::View;
use super::{Component, answer};
use crate::formats::ffi::utf16;
use crate::params::Id;

fn describe(id: Id) -> ParameterInfo {
    use ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass};
    let spec = id.spec();
    ParameterInfo {
        id: id.number(),
        title: utf16(spec.name),
        shortTitle: utf16(spec.name),
        units: utf16(""),
        stepCount: spec.kind.steps().unwrap_or(0) as int32,
        defaultNormalizedValue: id.default_travel().into(),
        unitId: kRootUnitId,
        flags: if id == Id::Bypass { kCanAutomate | kIsBypass } else { kCanAutomate },
    }
}

impl IEditControllerTrait for Component {
    /// This and the controller's own state are empty: the component's holds everything.
    unsafe fn setComponentState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn setState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> int32 {
        Id::ALL.len() as int32
    }

    unsafe fn getParameterInfo(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, Id::ALL.get(index as usize).copied().map(describe)) }
    }

    unsafe fn getParamStringByValue(
        &self,
        number: ParamID,
        travel: ParamValue,
        text: *mut String128,
    ) -> tresult {
        let write = |id| utf16(&self.shared.instance.text(id, travel as f32));
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(text, Id::numbered(number).map(write)) }
    }

    unsafe fn getParamValueByString(
        &self,
        number: ParamID,
        text: *mut TChar,
        travel: *mut ParamValue,
    ) -> tresult {
        let Some(id) = Id::numbered(number).filter(|_| !text.is_null()) else {
            return kInvalidArgument;
        };
        // SAFETY: the host's text ends with a zero, and nothing after that is read.
        let units = (0..).map(|i| unsafe { text.add(i).read() }).take_while(|&unit| unit != 0);
        let text = String::from_utf16_lossy(&units.collect::<Vec<_>>());
        match self.shared.instance.parse(id, &text) {
            // SAFETY: the host gives a place for the answer.
            Some(found) => unsafe { answer(travel, Some(found.into())) },
            None => kResultFalse,
        }
    }

    unsafe fn normalizedParamToPlain(&self, number: ParamID, travel: ParamValue) -> ParamValue {
        let param = Id::numbered(number).map(|id| self.shared.instance.parameters.get(id));
        param.map_or(travel, |param| param.plain_at(travel as f32).into())
    }

    unsafe fn plainParamToNormalized(&self, number: ParamID, plain: ParamValue) -> ParamValue {
        let param = Id::numbered(number).map(|id| self.shared.instance.parameters.get(id));
        param.map_or(plain, |param| param.travel_at(plain as f32).into())
    }

    unsafe fn getParamNormalized(&self, number: ParamID) -> ParamValue {
        let Some(id) = Id::numbered(number) else { return 0.5 };
        let param = self.shared.instance.parameters.get(id);
        let last_set = self.last_set[id as usize].load(Relaxed);
        let still_holds = last_set.is_finite() && param.plain_at(last_set as f32) == param.plain();
        if still_holds { last_set } else { param.travel().into() }
    }

    unsafe fn setParamNormalized(&self, number: ParamID, travel: ParamValue) -> tresult {
        let Some(id) = Id::numbered(number).filter(|_| travel.is_finite()) else {
            return kInvalidArgument;
        };
        let (instance, travel) = (&self.shared.instance, travel.clamp(0.0, 1.0));
        let param = instance.parameters.get(id);
        self.last_set[id as usize].store(travel, Relaxed);
        // A host may hand one of the editor's own edits straight back, which must still be heard.
        if param.plain_at(travel as f32) != param.plain() {
            self.shared.host.note_echo(id);
            instance.parameters.set_travel(id, travel as f32);
            instance.gui.repaint();
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host's handler is alive, and we take a reference of our own.
        self.shared
            .host
            .set_handler(unsafe { ComRef::from_raw(handler) }.map(|it| it.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, _name: FIDString) -> *mut IPlugView {
        let view = ComWrapper::new(View::new(Arc::clone(&self.shared)));
        let raw = view.to_com_ptr::<IPlugView>().map(|it| it.into_raw()).unwrap_or_default();
        view.set_own_pointer(raw);
        raw
    }
}

/// Tuning is the one expression that a filter has a use for.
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
