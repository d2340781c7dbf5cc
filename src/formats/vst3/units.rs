//! VST3's units, which are the parameters' groups. There are no programs: a host sends a program
//! change again when a project opens, which would undo the project's own values.

use std::sync::atomic::Ordering::Relaxed;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::{Component, answer};
use crate::formats::ffi::utf16;
use crate::params::Group;

/// JUCE sorts a plugin's parameters by their units. Scripts for these two hosts know a parameter by
/// its index, and would then move another.
pub fn suit(host_name: &str) -> bool {
    !["dawdreamer", "pedalboard"].iter().any(|name| host_name.contains(name))
}

impl Component {
    pub(super) fn unit_of(&self, group: Option<Group>) -> UnitID {
        group.filter(|_| self.has_units.load(Relaxed)).map_or(kRootUnitId, |it| it as UnitID + 1)
    }

    fn units(&self) -> impl Iterator<Item = UnitInfo> {
        let groups = Group::ALL.into_iter().filter(|_| self.has_units.load(Relaxed)).map(Some);
        [None].into_iter().chain(groups).map(|group| UnitInfo {
            id: self.unit_of(group),
            parentUnitId: if group.is_some() { kRootUnitId } else { kNoParentUnitId },
            name: utf16(group.map_or("Root", Group::name)),
            programListId: kNoProgramListId,
        })
    }
}

/// Defines the methods that are about programs.
macro_rules! no_programs {
    ($($name:ident($($kind:ty),*)),*) => {
        $(unsafe fn $name(&self, $(_: $kind),*) -> tresult {
            kResultFalse
        })*
    };
}

impl IUnitInfoTrait for Component {
    unsafe fn getUnitCount(&self) -> int32 {
        self.units().count() as int32
    }

    unsafe fn getUnitInfo(&self, index: int32, info: *mut UnitInfo) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, self.units().nth(index as usize)) }
    }

    unsafe fn getSelectedUnit(&self) -> UnitID {
        kRootUnitId
    }

    unsafe fn selectUnit(&self, _unit: UnitID) -> tresult {
        kResultOk
    }

    unsafe fn getUnitByBus(
        &self,
        _: MediaType,
        _: BusDirection,
        _: int32,
        _: int32,
        unit: *mut UnitID,
    ) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(unit, Some(kRootUnitId)) }
    }

    unsafe fn getProgramListCount(&self) -> int32 {
        0
    }

    no_programs!(
        getProgramListInfo(int32, *mut ProgramListInfo),
        getProgramName(ProgramListID, int32, *mut String128),
        getProgramInfo(ProgramListID, int32, FIDString, *mut String128),
        hasProgramPitchNames(ProgramListID, int32),
        getProgramPitchName(ProgramListID, int32, int16, *mut String128),
        setUnitProgramData(int32, int32, *mut IBStream)
    );
}
