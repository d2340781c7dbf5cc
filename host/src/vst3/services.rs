//! What only some VST3 hosts do.

use std::mem::zeroed;

use anyhow::{Context, Result};
use vst3::ComWrapper;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::callbacks::Application;
use super::stream::Stream;
use super::{AUDIO, INPUT, Plugin, check, pointer, string};
use crate::services::{Log, ParamDetails, Services};

impl Plugin {
    /// Empty for the root, and for a unit that the plugin does not describe.
    fn unit_name(&self, id: UnitID) -> String {
        let Some(units) = self.faces.controller.cast::<IUnitInfo>() else { return String::new() };
        // SAFETY: zeros make a valid description.
        let describe = |index| unsafe {
            let mut unit: UnitInfo = zeroed();
            check(units.getUnitInfo(index, &mut unit)).ok().map(|()| unit)
        };
        let found = (0..).map_while(describe).find(|unit| unit.id == id && id != kRootUnitId);
        found.map(|unit| string(&unit.name)).unwrap_or_default()
    }
}

impl Services for Plugin {
    fn log(&self) -> &Log {
        &self.handler.log
    }

    fn load_as_preset(&mut self, bytes: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream::with_attribute(
            bytes,
            PresetAttributes::kFilePathStringType,
            "Mine.vstpreset",
        ));
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.component.setState(pointer(&stream)) })
    }

    fn introduce_as(&mut self, name: &'static str) -> Result<()> {
        let application = ComWrapper::new(Application(name));
        let context: *mut IHostApplication = pointer(&application);
        // SAFETY: we hold the object. Every interface starts as `FUnknown`, and the plugin counts any
        // reference that it keeps.
        check(unsafe { self.faces.controller.initialize(context.cast()) })
    }

    fn load_typed(&mut self, bytes: &[u8], kind: &'static str) -> Result<()> {
        let stream =
            ComWrapper::new(Stream::with_attribute(bytes, PresetAttributes::kStateType, kind));
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.component.setState(pointer(&stream)) })
    }

    fn say_recording(&mut self, _: u32, is_recording: bool) -> Result<()> {
        use IAutomationState_::AutomationStates_::{kReadState, kReadWriteState};

        let listener = self.faces.controller.cast::<IAutomationState>().context("no listener")?;
        let state = if is_recording { kReadWriteState } else { kReadState };
        // SAFETY: we hold the object.
        check(unsafe { listener.setAutomationState(state as int32) })
    }

    fn editor_closer(&mut self) -> Result<Box<dyn Fn()>> {
        let view = self.view()?.clone();
        // SAFETY: we hold the object.
        Ok(Box::new(move || _ = unsafe { view.removed() }))
    }

    fn switch_sidechain(&mut self, is_on: bool) -> Result<()> {
        // SAFETY: we hold the object.
        check(unsafe { self.faces.component.activateBus(AUDIO, INPUT, 1, is_on.into()) })
    }

    fn set_up(&mut self, rate_hz: f64) -> Result<()> {
        check(self.faces.set_up(rate_hz))
    }

    fn param_details(&mut self) -> Result<Vec<ParamDetails>> {
        use ParameterInfo_::ParameterFlags_::*;

        let describe = |index| {
            // SAFETY: zeros make a valid description.
            let info = unsafe {
                let mut info: ParameterInfo = zeroed();
                check(self.faces.controller.getParameterInfo(index, &mut info)).ok()?;
                info
            };
            Some(ParamDetails {
                name: string(&info.title),
                group: self.unit_name(info.unitId),
                is_list: info.flags & kIsList != 0,
                is_automatable: info.flags & kCanAutomate != 0,
                is_hidden: info.flags & kIsHidden != 0,
                is_read_only: info.flags & kIsReadOnly != 0,
                is_program: info.flags & kIsProgramChange != 0,
            })
        };
        Ok((0..).map_while(describe).collect())
    }

    fn set_editor_scale(&mut self, scale: f64) -> Result<()> {
        let scaling = self.view()?.cast::<IPlugViewContentScaleSupport>().context("no scaling")?;
        // SAFETY: we hold the object.
        check(unsafe { scaling.setContentScaleFactor(scale as f32) })
    }

    fn offer_key(&mut self, character: char) -> Result<()> {
        let (character, code) = match character {
            ' ' => (0, VirtualKeyCodes_::KEY_SPACE),
            '\n' => (0, VirtualKeyCodes_::KEY_RETURN),
            _ => (character as char16, 0),
        };
        // SAFETY: we hold the object.
        check(unsafe { self.view()?.onKeyDown(character, code as int16, 0) })
    }

    fn param_at(&mut self, [x, y]: [i32; 2]) -> Result<u32> {
        let (finder, mut id) = (self.view()?.cast::<IParameterFinder>().context("no finder")?, 0);
        // SAFETY: we hold the object, and the place is ours.
        check(unsafe { finder.findParameter(x, y, &mut id) }).map(|()| id)
    }

    fn choose(&mut self, id: u32, label: &str) -> Result<()> {
        let menu = self.handler.menu.lock().ok().and_then(|mut menu| menu.take());
        menu.filter(|menu| menu.param == id).context("no such menu")?.choose(label)
    }
}
