//! VST3's `IEditController`: the parameters as a host's own controls see them.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComRef, ComWrapper};

use super::midi::Controller;
use super::view::View;
use super::{Component, answer};
use crate::formats::ffi::utf16;
use crate::params::{Id, Kind, Unit, Way};

enum Entry {
    Ours(Id),
    Hidden(Controller),
}

/// Every parameter, in the order of their indices. Some scripts know a parameter by its index, so each
/// keeps its place: a release's own come after all of the release before, and its hidden ones last.
fn listed() -> impl Iterator<Item = Entry> {
    let newest = Id::ALL.into_iter().map(|id| id.spec().release).max().unwrap_or_default();
    (1..=newest).flat_map(|release| {
        let ours = Id::ALL.into_iter().filter(move |id| id.spec().release == release);
        let hidden =
            (0..Controller::COUNT).map(Controller).filter(move |it| it.release() == release);
        ours.map(Entry::Ours).chain(hidden.map(Entry::Hidden))
    })
}

fn describe(id: Id, unit: UnitID) -> ParameterInfo {
    use ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass, kIsList};

    let spec = id.spec();
    let flags = [
        (id.is_automatable(), kCanAutomate),
        (id == Id::Bypass, kIsBypass),
        (matches!(spec.kind, Kind::Choice(_)), kIsList),
    ];
    ParameterInfo {
        id: id.number(),
        title: utf16(spec.name),
        shortTitle: utf16(spec.name),
        units: utf16(""),
        stepCount: spec.kind.steps().unwrap_or(0) as int32,
        defaultNormalizedValue: id.default_travel().into(),
        unitId: unit,
        flags: flags.into_iter().filter_map(|(is_so, flag)| is_so.then_some(flag)).sum(),
    }
}

impl IEditControllerTrait for Component {
    /// The controller has no state to take or to keep: the component's holds everything.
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
        (Id::ALL.len() + Controller::COUNT) as int32
    }

    unsafe fn getParameterInfo(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        let described = listed().nth(index as usize).map(|entry| match entry {
            Entry::Ours(id) => describe(id, self.unit_of(id.spec().group)),
            Entry::Hidden(controller) => controller.describe(),
        });
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, described) }
    }

    unsafe fn getParamStringByValue(
        &self,
        number: ParamID,
        travel: ParamValue,
        text: *mut String128,
    ) -> tresult {
        let written = match Controller::with_id(number) {
            Some(controller) => Some(Unit::Percent.write(100.0 * controller.position(travel))),
            None => Id::numbered(number).map(|id| self.shared.instance.text(id, travel as f32)),
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(text, written.as_deref().map(utf16)) }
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
        let Some(id) = Id::numbered(number) else {
            let controller = Controller::with_id(number);
            return controller.map_or(0.0, |it| self.midi_travels[it.0].load(Relaxed));
        };
        let param = self.shared.instance.parameters.get(id);
        let last_set = self.last_set[id as usize].load(Relaxed);
        let still_holds = last_set.is_finite() && param.plain_at(last_set as f32) == param.plain();
        if still_holds { last_set } else { param.travel().into() }
    }

    unsafe fn setParamNormalized(&self, number: ParamID, travel: ParamValue) -> tresult {
        if let Some(controller) = Controller::with_id(number).filter(|_| travel.is_finite()) {
            self.midi_travels[controller.0].store(travel, Relaxed);
            return kResultOk;
        }
        let Some(id) = Id::numbered(number).filter(|_| travel.is_finite()) else {
            return kInvalidArgument;
        };
        let (instance, travel) = (&self.shared.instance, travel.clamp(0.0, 1.0));
        self.last_set[id as usize].store(travel, Relaxed);
        let is_change = !instance.parameters.arbiter.overrules(Way::Controller, id, travel as f32)
            && !instance.parameters.get(id).is_at(travel as f32);
        if !self.echoes.is_echo(id, travel as f32, is_change) && is_change {
            instance.parameters.set_travel(id, travel as f32);
            instance.mailbox.repaint();
        }
        self.shared.host.announce_latency(&instance.parameters);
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

impl IAutomationStateTrait for Component {
    unsafe fn setAutomationState(&self, state: int32) -> tresult {
        let is_writing = state & IAutomationState_::AutomationStates_::kWriteState as int32 != 0;
        self.shared.instance.parameters.recording.set_armed(is_writing);
        kResultOk
    }
}
