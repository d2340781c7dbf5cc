//! A Mac's desktop, as far as it takes to hold an editor. A frame is known by its view's address.

use std::cell::RefCell;
use std::time::Duration;

use anyhow::{Context, Result};
use objc2::rc::{Retained, autoreleasepool};
use objc2::{MainThreadMarker, MainThreadOnly};
use objc2_app_kit::{NSApplication, NSBackingStoreType, NSEventMask, NSWindow, NSWindowStyleMask};
use objc2_foundation::{NSDate, NSDefaultRunLoopMode, NSPoint, NSRect, NSSize};

pub struct Desk {
    application: Retained<NSApplication>,
    frames: RefCell<Vec<(usize, Retained<NSWindow>)>>,
}

fn size_of([width, height]: [u32; 2]) -> NSSize {
    NSSize::new(width.into(), height.into())
}

impl Desk {
    pub fn connect() -> Result<Self> {
        let main = MainThreadMarker::new().context("this is not the main thread")?;
        let application = NSApplication::sharedApplication(main);
        application.finishLaunching();
        Ok(Self { application, frames: RefCell::default() })
    }

    pub fn open_frame(&self, [x, y]: [i16; 2], size: [u32; 2]) -> Result<usize> {
        let place = NSRect::new(NSPoint::new(x.into(), y.into()), size_of(size));
        // SAFETY: the window is told not to release itself, as we hold it.
        let window = unsafe {
            let window = NSWindow::initWithContentRect_styleMask_backing_defer(
                NSWindow::alloc(self.application.mtm()),
                place,
                NSWindowStyleMask::Titled,
                NSBackingStoreType::Buffered,
                false,
            );
            window.setReleasedWhenClosed(false);
            window
        };
        window.orderFrontRegardless();
        let view = Retained::as_ptr(&window.contentView().context("no view")?) as usize;
        self.frames.borrow_mut().push((view, window));
        Ok(view)
    }

    pub fn resize_frame(&self, frame: usize, size: [u32; 2]) -> Result<()> {
        let frames = self.frames.borrow();
        frames.iter().find(|it| it.0 == frame).context("no frame")?.1.setContentSize(size_of(size));
        Ok(())
    }

    pub fn close_frame(&self, frame: usize) -> Result<()> {
        let index = self.frames.borrow().iter().position(|it| it.0 == frame).context("no frame")?;
        autoreleasepool(|_| self.frames.borrow_mut().remove(index).1.close());
        Ok(())
    }

    /// Runs the event loop, which is also the editor's.
    pub fn pause(&self, time: Duration) {
        autoreleasepool(|_| {
            let end = NSDate::dateWithTimeIntervalSinceNow(time.as_secs_f64());
            // SAFETY: it is one of Foundation's constants.
            let mode = unsafe { NSDefaultRunLoopMode };
            let application = &self.application;
            while let Some(event) = application.nextEventMatchingMask_untilDate_inMode_dequeue(
                NSEventMask::Any,
                Some(&end),
                mode,
                true,
            ) {
                application.sendEvent(&event);
            }
        });
    }
}
