//! What a VST3 host looks for in the library, and the factory that it finds there.

use std::ffi::c_void;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::{Component, answer};
use crate::plugin::Butterknife;

/// The factory, with one reference that the host must release.
#[unsafe(no_mangle)]
pub extern "system" fn GetPluginFactory() -> *mut c_void {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Butterknife>()));
    factory.to_com_ptr::<IPluginFactory>().map(|it| it.into_raw().cast()).unwrap_or_default()
}

/// Defines the two functions that a host calls after loading the library and before unloading it.
macro_rules! entry_and_exit {
    ($abi:literal, $entry:ident($($module:ident)?), $exit:ident) => {
        /// The library has been loaded.
        #[unsafe(no_mangle)]
        pub extern $abi fn $entry($($module: *mut c_void)?) -> bool {
            setup_logger::<Butterknife>();
            true
        }

        /// The library is about to be unloaded.
        #[unsafe(no_mangle)]
        pub extern $abi fn $exit() -> bool {
            true
        }
    };
}

#[cfg(all(unix, not(target_os = "macos")))]
entry_and_exit!("C", ModuleEntry(_module), ModuleExit);
#[cfg(target_os = "macos")]
entry_and_exit!("C", bundleEntry(_bundle), bundleExit);
#[cfg(windows)]
entry_and_exit!("system", InitDll(), ExitDll);

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, Some(self.0.create_factory_info())) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info())) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: a class ID is sixteen bytes.
        let is_ours = unsafe { class.cast::<[u8; 16]>().as_ref() } == Some(self.0.cid);
        if !is_ours || interface.is_null() || object.is_null() {
            return kInvalidArgument;
        }
        let Some(unknown) = ComWrapper::new(Component::new()).to_com_ptr::<FUnknown>() else {
            return kNoInterface;
        };
        let raw = unknown.as_ptr();
        // SAFETY: the object is alive, and the host gives an interface ID and a place for it.
        unsafe { ((*(*raw).vtbl).queryInterface)(raw, interface.cast(), object) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info_2())) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info_unicode())) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}
