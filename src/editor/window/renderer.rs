//! What draws the window, and how long it takes.

#![expect(unsafe_code, reason = "this is the system's own interface")]

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Context, LayerId, PaintCallback};
use egui_glow::CallbackFn;
use egui_glow::glow::{self, HasContext};
use nice_plug_egui::Frame;

/// Mesa's three, Google's, Windows' and Apple's, as OpenGL names them.
const SOFTWARE: [&str; 6] =
    ["llvmpipe", "softpipe", "Software Rasterizer", "SwiftShader", "GDI Generic", "Apple Software"];

/// Whether the processor draws, and not a graphics card. Call it between frames.
pub fn is_software(frame: &Frame) -> bool {
    let Some(context) = frame.baseview_window().gl_context() else { return false };
    // SAFETY: this is the window's own thread, and between frames its context is current nowhere.
    // OpenGL is asked only while it is current here.
    let name = unsafe {
        let name = context.make_current().map(|()| frame.gl().get_parameter_string(glow::RENDERER));
        _ = context.make_not_current();
        name
    };
    name.is_ok_and(|name| SOFTWARE.iter().any(|it| name.contains(it)))
}

/// Calls `report` with the time from now until this frame's last pixel is drawn. It would stall a
/// graphics card, but a software renderer is waited for anyway.
pub fn time_frame(context: &Context, report: impl Fn(Duration) + Send + Sync + 'static) {
    let start = Instant::now();
    let callback = Arc::new(CallbackFn::new(move |_, painter| {
        // SAFETY: the context is current while the frame is painted.
        unsafe { painter.gl().finish() };
        report(start.elapsed());
    }));
    let topmost = context.layer_painter(LayerId::debug());
    topmost.add(PaintCallback { rect: context.content_rect(), callback });
}
