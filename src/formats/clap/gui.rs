//! CLAP's GUI extension. It works in a host that has none of its own, which then cannot be asked
//! to resize.

use std::error::Error;
use std::ffi::{CStr, c_char};
use std::sync::Arc;

use clap_sys::ext::gui::*;
use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use nice_plug::prelude::PluginApi;

use super::callbacks;
use super::host::Host;
use crate::formats::ffi::{answer, c_str};
use crate::formats::{edits, gui};

pub static GUI: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_api_supported),
    get_preferred_api: Some(get_preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(get_size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(get_resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

const API: &CStr = if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else {
    CLAP_WINDOW_API_X11
};

/// The host, as the window sees it.
struct Frame(Arc<Host>);

impl HostCallbacks for Frame {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let NativeSize { width, height } = NativeSize::from_size(size, scale);
        if self.0.request_resize(width, height) { Ok(()) } else { Err("the host refused".into()) }
    }

    fn destroyed(&mut self) {
        self.0.window_destroyed();
    }
}

impl HostMainThreadCaller for Frame {
    fn call_main_thread(&mut self) {
        self.0.request_callback();
    }
}

callbacks! {
    fn is_api_supported(_, api: *const c_char, is_floating: bool) -> bool {
        // SAFETY: the host passes a C string.
        !is_floating && unsafe { c_str(api) } == Some(API)
    }

    fn get_preferred_api(_, api: *mut *const c_char, is_floating: *mut bool) -> bool {
        // SAFETY: the host gives places for the answers.
        unsafe { answer(api, Some(API.as_ptr())) && answer(is_floating, Some(false)) }
    }

    fn create(plugin, api: *const c_char, is_floating: bool) -> bool {
        let frame = || Box::new(Frame(Arc::clone(&plugin.host)));
        let methods = HostMethods { callbacks: frame(), main_thread_caller: frame() };
        let (host, parameters) = (Arc::clone(&plugin.host), Arc::clone(&plugin.instance.parameters));
        let context = edits::context(PluginApi::Clap, parameters, move |id, edit| host.tell(id, edit));
        // SAFETY: the host passes a C string.
        let is_supported = !is_floating && unsafe { c_str(api) } == Some(API);
        is_supported && plugin.instance.gui.open(None, context, methods)
    }

    fn destroy(plugin) {
        plugin.instance.gui.close();
    }

    fn set_scale(plugin, scale: f64) -> bool {
        plugin.instance.gui.set_scale(scale)
    }

    fn get_size(plugin, width: *mut u32, height: *mut u32) -> bool {
        let size = plugin.instance.gui.size();
        // SAFETY: the host gives places for the answers.
        unsafe { answer(width, Some(size.width)) && answer(height, Some(size.height)) }
    }

    fn can_resize(_) -> bool {
        true
    }

    fn get_resize_hints(_, hints: *mut clap_gui_resize_hints) -> bool {
        let freely = clap_gui_resize_hints {
            can_resize_horizontally: true,
            can_resize_vertically: true,
            preserve_aspect_ratio: false,
            aspect_ratio_width: 1,
            aspect_ratio_height: 1,
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(hints, Some(freely)) }
    }

    fn adjust_size(plugin, width: *mut u32, height: *mut u32) -> bool {
        // SAFETY: the host gives two numbers to change.
        let (Some(width), Some(height)) = (unsafe { (width.as_mut(), height.as_mut()) }) else {
            return false;
        };
        let size = plugin.instance.gui.nearest_legal(NativeSize::new(*width, *height));
        (*width, *height) = (size.width, size.height);
        true
    }

    fn set_size(plugin, width: u32, height: u32) -> bool {
        plugin.instance.gui.set_size(NativeSize::new(width, height))
    }

    fn set_parent(plugin, window: *const clap_window) -> bool {
        // SAFETY: the host's window lives through the call. Its API is a C string, and each kind of
        // handle in the union is as wide as a pointer.
        let handle = unsafe {
            window.as_ref().filter(|it| c_str(it.api) == Some(API)).map(|it| it.specific.ptr)
        };
        handle.and_then(gui::parent).is_some_and(|parent| plugin.instance.gui.set_parent(parent))
    }

    /// This and the title are for floating windows, which are not offered.
    fn set_transient(_, _window: *const clap_window) -> bool {
        false
    }

    fn suggest_title(_, _title: *const c_char) {}

    fn show(plugin) -> bool {
        plugin.instance.gui.show()
    }

    fn hide(plugin) -> bool {
        plugin.instance.gui.hide()
    }
}
