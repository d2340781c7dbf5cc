//! Memory per instance, and the editor's time to build a frame.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use butterknife_host::Instance;
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::*;

use crate::ours::{Ours, library};
use crate::timing::{Contender, RATE_HZ, median};
use crate::{EVERYTHING, row, verdict};

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Weighing;

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Weighing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        // SAFETY: `pointer` came from `System`, through `alloc` above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Weighing = Weighing;

/// The heap that one more value takes, once the first has set up whatever they share.
fn kibibytes<T>(make: impl Fn() -> T) -> f64 {
    let _first = make();
    let before = LIVE_BYTES.load(Relaxed);
    let _second = black_box(make());
    (LIVE_BYTES.load(Relaxed) - before) as f64 / 1024.0
}

pub fn report() {
    println!("\nKiB per instance, editor closed");
    let library = library();
    let clap = kibibytes(|| {
        let mut instance = Instance::new(&library).unwrap();
        // The plugin stays active; only the host's own buffers go.
        drop(instance.activate(RATE_HZ.into(), 8).unwrap());
        instance
    });
    row("The plugin", kibibytes(|| Box::new(Ours::new(&[]))), "");
    row("With nice-plug's CLAP wrapper", clap, &format!("target 256: {}", verdict(clap < 256.0)));

    println!("\nMilliseconds to analyse, lay out and tessellate one frame of the editor");
    let times = editor_frames_ms();
    let [even, odd] =
        [0, 1].map(|first| median(times.iter().copied().skip(first).step_by(2).collect()));
    for (name, time) in
        [("A frame that measures the spectra", even.max(odd)), ("The frame between", even.min(odd))]
    {
        row(name, time, &format!("target 1: {}", verdict(time < 1.0)));
    }
}

/// The host of an editor that nobody touches.
struct Untouched;

impl GuiContextInner for Untouched {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }
    fn get_state(&self) -> PluginState {
        unreachable!("the editor works by gestures alone")
    }
    unsafe fn raw_begin_set_parameter(&self, _: ParamPtr) {}
    unsafe fn raw_set_parameter_normalized(&self, _: ParamPtr, _: f32) {}
    unsafe fn raw_end_set_parameter(&self, _: ParamPtr) {}
    fn set_state(&self, _: PluginState) {}
    fn request_restart(&self) {}
}

/// At the default size, with everything on.
fn editor_frames_ms() -> Vec<f64> {
    let (mut ours, context) = (Ours::new(EVERYTHING), egui::Context::default());
    let mut editor = ours.plugin.headless_editor(&context, GuiContext::new(Arc::new(Untouched)));
    let (times, results) = mpsc::channel();
    let mut now_s = 0.0;
    // A frame after every block of 768: 62.5 a second.
    let filter = Box::new(move |buffer: &mut Buffer| {
        ours.process(buffer);
        now_s += buffer.samples() as f64 / f64::from(RATE_HZ);
        let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1040.0, 640.0));
        let input =
            egui::RawInput { screen_rect: Some(screen), time: Some(now_s), ..Default::default() };
        let start = Instant::now();
        let mut output = context.run_ui(input, &mut editor);
        black_box(context.tessellate(std::mem::take(&mut output.shapes), 1.0));
        times.send(start.elapsed().as_secs_f64() * 1e3).unwrap();
        output.textures_delta.clear();
    });
    let mut player = Contender { block: 768, ..Contender::new(filter) };
    (0..40).for_each(|seed| drop(player.run(seed)));
    results.try_iter().collect()
}
