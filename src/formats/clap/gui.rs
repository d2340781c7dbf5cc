//! CLAP's GUI extension. It works in a host that has none of its own, which then cannot be asked
//! to resize.

use std::error::Error;
use std::sync::Arc;

use clack_extensions::gui::*;
use clack_plugin::prelude::*;
use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{HostCallbacks, HostMethods};
use nice_plug::prelude::PluginApi;

use super::host::Host;
use super::shared::{MainThread, require};
use crate::formats::defer::Deferred;
use crate::formats::edits;
use crate::formats::gui::{self, Caller};

/// The host, as the window sees it.
struct Frame(Arc<Host>);

impl HostCallbacks for Frame {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let NativeSize { width, height } = NativeSize::from_size(size, scale);
        let gui = self.0.gui.ok_or("the host cannot be asked")?;
        Ok(gui.request_resize(&self.0.handle, width, height)?)
    }

    fn destroyed(&mut self) {
        self.0.gui.inspect(|gui| gui.closed(&self.0.handle, true));
    }
}

fn gui_size(NativeSize { width, height }: NativeSize<u32>) -> GuiSize {
    GuiSize { width, height }
}

impl PluginGuiImpl for MainThread<'_> {
    fn is_api_supported(&self, wanted: GuiConfiguration) -> bool {
        !wanted.is_floating && Some(wanted.api_type) == GuiApiType::default_for_current_platform()
    }

    fn get_preferred_api(&self) -> Option<GuiConfiguration<'_>> {
        let api_type = GuiApiType::default_for_current_platform()?;
        Some(GuiConfiguration { api_type, is_floating: false })
    }

    fn create(&self, wanted: GuiConfiguration) -> Result<(), PluginError> {
        require(self.is_api_supported(wanted), "That kind of window is not offered.")?;
        let [asked, told] = [(); 2].map(|()| Arc::clone(self.host));
        let (deferred, bell) = Deferred::new(move || asked.ask_for_calls())
            .ok_or(PluginError::Message("The system refused."))?;
        let methods = HostMethods {
            callbacks: Box::new(Frame(Arc::clone(self.host))),
            main_thread_caller: Box::new(Caller(Some(Arc::clone(&bell)))),
        };
        let tell = move |notice| {
            told.queue(notice);
            bell();
        };
        let ways_back = edits::ways_back(
            PluginApi::Clap,
            &self.instance.parameters,
            self.host.menu.is_some(),
            tell,
        );
        require(self.gui.open(None, ways_back, methods), "The window could not open.")?;
        self.deferred.set(Some(deferred));
        Ok(())
    }

    fn destroy(&self) {
        self.gui.close();
        while self.host.menus.pop().is_some() {}
        self.deferred.take();
        self.host.ask_for_calls();
        self.host.deliver(&self.handle);
    }

    fn set_scale(&self, scale: f64) -> Result<(), PluginError> {
        require(self.gui.set_scale(scale), "That scale is not used.")
    }

    fn get_size(&self) -> Option<GuiSize> {
        Some(gui_size(self.gui.size()))
    }

    fn can_resize(&self) -> bool {
        true
    }

    fn get_resize_hints(&self) -> Option<GuiResizeHints> {
        Some(GuiResizeHints {
            can_resize_horizontally: true,
            can_resize_vertically: true,
            strategy: AspectRatioStrategy::Disregard,
        })
    }

    fn adjust_size(&self, size: GuiSize) -> Option<GuiSize> {
        Some(gui_size(self.gui.nearest_legal(NativeSize::new(size.width, size.height))))
    }

    fn set_size(&self, size: GuiSize) -> Result<(), PluginError> {
        require(self.gui.set_size(NativeSize::new(size.width, size.height)), "There is no window.")
    }

    fn set_parent(&self, window: Window) -> Result<(), PluginError> {
        let is_ours = Some(window.api_type()) == GuiApiType::default_for_current_platform();
        let parent = gui::parent(window.as_generic_ptr()).filter(|_| is_ours);
        require(parent.is_some_and(|it| self.gui.set_parent(it)), "That parent cannot be used.")
    }

    fn set_transient(&self, _: Window) -> Result<(), PluginError> {
        require(false, "A floating window is not offered.")
    }

    fn show(&self) -> Result<(), PluginError> {
        require(self.gui.show(), "There is no window.")
    }

    fn hide(&self) -> Result<(), PluginError> {
        require(self.gui.hide(), "There is no window.")
    }
}
