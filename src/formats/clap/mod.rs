//! CLAP: the entry, and the life of an instance. Each extension has a file beside this one.
//!
//! A panic in any of these functions would abort the host, so none may be possible.

mod events;
mod gui;
mod host;
mod layouts;
mod params;
mod ports;
mod process;
mod sleep;
mod state;

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::{Arc, LazyLock};

use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use nice_plug::wrapper::clap::PluginDescriptor;

use super::ffi::c_str;
use super::instance::Instance;
use crate::plugin::Butterknife;
use host::Host;
use layouts::Ports;

/// What a CLAP host looks for in the library.
#[unsafe(no_mangle)]
pub static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: clap_sys::version::CLAP_VERSION,
    init: Some(init_library),
    deinit: Some(deinit_library),
    get_factory: Some(get_factory),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Butterknife>);

extern "C" fn init_library(_path: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Butterknife>();
    true
}

extern "C" fn deinit_library() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    static FACTORY: clap_plugin_factory = clap_plugin_factory {
        get_plugin_count: Some(count_plugins),
        get_plugin_descriptor: Some(describe_plugin),
        create_plugin: Some(create_plugin),
    };
    // SAFETY: the host passes a C string.
    let is_ours = unsafe { c_str(id) } == Some(CLAP_PLUGIN_FACTORY_ID);
    if is_ours { erased(&FACTORY) } else { ptr::null() }
}

extern "C" fn count_plugins(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn describe_plugin(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { ptr::null() }
}

/// One instance. The host holds a pointer to its first field.
#[repr(C)]
struct Plugin {
    raw: clap_plugin,
    instance: Instance<process::Progress>,
    host: Arc<Host>,
    /// For the main thread.
    ports: RefCell<Ports>,
}

impl Plugin {
    /// # Safety
    /// `raw` is null, or came from [`create_plugin`] and is not destroyed during `'a`.
    unsafe fn of<'a>(raw: *const clap_plugin) -> Option<&'a Self> {
        // SAFETY: the caller promises that it points to the first field of a live `Plugin`.
        unsafe { raw.cast::<Self>().as_ref() }
    }
}

/// Defines functions for a host to call. Each gets the [`Plugin`] in place of CLAP's pointer, and
/// answers a null one with zero.
macro_rules! callbacks {
    ($(
        $(#[$attribute:meta])*
        fn $name:ident($plugin:pat $(, $argument:ident: $kind:ty)* $(,)?) $(-> $result:ty)? $body:block
    )*) => {$(
        $(#[$attribute])*
        pub(super) unsafe extern "C" fn $name(
            raw: *const clap_sys::plugin::clap_plugin $(, $argument: $kind)*
        ) $(-> $result)? {
            // SAFETY: a host calls these with a pointer from `create_plugin`, until it destroys it.
            match unsafe { $crate::formats::clap::Plugin::of(raw) } {
                Some($plugin) => $body,
                None => Default::default(),
            }
        }
    )*};
}
use callbacks;

fn erased<T>(value: &'static T) -> *const c_void {
    ptr::from_ref(value).cast()
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes a C string.
    if host.is_null() || unsafe { c_str(id) } != Some(DESCRIPTOR.clap_id()) {
        return ptr::null();
    }
    let raw = clap_plugin {
        desc: DESCRIPTOR.clap_plugin_descriptor(),
        plugin_data: ptr::null_mut(),
        init: Some(init),
        destroy: Some(destroy),
        activate: Some(activate),
        deactivate: Some(deactivate),
        start_processing: Some(start_processing),
        stop_processing: Some(stop_processing),
        reset: Some(process::reset),
        process: Some(process::process),
        get_extension: Some(get_extension),
        on_main_thread: Some(on_main_thread),
    };
    // SAFETY: CLAP has the host outlive the plugin.
    let host = Arc::new(unsafe { Host::new(host) });
    let plugin = Plugin { raw, instance: Instance::new(), host, ports: RefCell::default() };
    Box::into_raw(Box::new(plugin)).cast()
}

unsafe extern "C" fn destroy(raw: *const clap_plugin) {
    if !raw.is_null() {
        // SAFETY: it is the box that `create_plugin` gave away, and the host is done with it.
        drop(unsafe { Box::from_raw(raw.cast::<Plugin>().cast_mut()) });
    }
}

fn extension(id: &CStr) -> Option<*const c_void> {
    use ext::{ambisonic::*, configurable_audio_ports::*, remote_controls::*, surround::*};
    let extensions: [(&[&CStr], _); _] = [
        (&[ext::audio_ports::CLAP_EXT_AUDIO_PORTS], erased(&ports::AUDIO_PORTS)),
        (&[ext::audio_ports_config::CLAP_EXT_AUDIO_PORTS_CONFIG], erased(&ports::CONFIGS)),
        (
            &[CLAP_EXT_CONFIGURABLE_AUDIO_PORTS, CLAP_EXT_CONFIGURABLE_AUDIO_PORTS_COMPAT],
            erased(&ports::CONFIGURABLE),
        ),
        (&[CLAP_EXT_SURROUND, CLAP_EXT_SURROUND_COMPAT], erased(&ports::SURROUND)),
        (&[CLAP_EXT_AMBISONIC, CLAP_EXT_AMBISONIC_COMPAT], erased(&ports::AMBISONIC)),
        (&[ext::note_ports::CLAP_EXT_NOTE_PORTS], erased(&ports::NOTE_PORTS)),
        (&[ext::params::CLAP_EXT_PARAMS], erased(&params::PARAMS)),
        (&[CLAP_EXT_REMOTE_CONTROLS, CLAP_EXT_REMOTE_CONTROLS_COMPAT], erased(&params::PAGES)),
        (&[ext::state::CLAP_EXT_STATE], erased(&state::STATE)),
        (&[ext::gui::CLAP_EXT_GUI], erased(&gui::GUI)),
        (&[ext::latency::CLAP_EXT_LATENCY], erased(&process::LATENCY)),
        (&[ext::render::CLAP_EXT_RENDER], erased(&process::RENDER)),
        (&[ext::tail::CLAP_EXT_TAIL], erased(&process::TAIL)),
    ];
    extensions.into_iter().find(|(ids, _)| ids.contains(&id)).map(|(_, extension)| extension)
}

callbacks! {
    fn init(plugin) -> bool {
        plugin.host.find_extensions();
        true
    }

    fn activate(plugin, rate_hz: f64, _min_frames: u32, _max_frames: u32) -> bool {
        let ports = plugin.ports.borrow();
        plugin.instance.activate(rate_hz, ports.input.width(), &ports.output.layout())
    }

    fn deactivate(plugin) {
        plugin.instance.deactivate();
    }

    /// A host stops and starts processing around a sleep, so neither forgets anything.
    fn start_processing(_) -> bool {
        true
    }

    fn stop_processing(_) {}

    fn get_extension(_, id: *const c_char) -> *const c_void {
        // SAFETY: the host passes a C string.
        unsafe { c_str(id) }.and_then(extension).unwrap_or_default()
    }

    fn on_main_thread(plugin) {
        plugin.instance.gui.serve();
    }
}
