//! Memory per instance, and the editor's time to build a frame.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use butterknife::Butterknife;
use butterknife_host::{Instance, Library, synth};
use nice_plug::context::gui::GuiContext;
use nice_plug::context::process::SendEventError;
use nice_plug::prelude::*;

use crate::cases::EVERYTHING;
use crate::timing::{RATE_HZ, quantile};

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
    println!("\nKiB of heap per instance, active and with the editor closed");
    // Only a library that is linked in uses this program's allocator.
    let libraries = [
        Library::linked(&butterknife::clap_entry).unwrap(),
        Library::linked_vst3(butterknife::GetPluginFactory),
    ];
    for (library, channels) in libraries.iter().flat_map(|it| [(it, 2), (it, 16)]) {
        let size = kibibytes(|| {
            let mut instance = Instance::new(library).unwrap();
            // The host's own buffers go, and the plugin keeps all of its.
            drop(instance.activate(RATE_HZ.into(), channels).unwrap());
            instance
        });
        println!("  {:<36}{size:>8.0}", format!("{:?}, {channels} channels", library.format()));
    }

    println!("\nMilliseconds to analyse, lay out and tessellate one frame of the editor");
    let times = editor_frames_ms();
    let [even, odd] =
        [0, 1].map(|first| quantile(times.iter().copied().skip(first).step_by(2).collect(), 0.5));
    println!("  {:<36}{:>8.2}", "A frame that measures the spectra", even.max(odd));
    println!("  {:<36}{:>8.2}", "The frame between", even.min(odd));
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

/// A host that plays no song and sends no notes.
struct Stopped(Transport);

impl ProcessContext<Butterknife> for Stopped {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }
    fn transport(&self) -> &Transport {
        &self.0
    }
    fn next_event(&mut self) -> Option<NoteEvent<()>> {
        None
    }
    fn try_send_event(
        &mut self,
        event: NoteEvent<()>,
    ) -> Result<(), (NoteEvent<()>, SendEventError)> {
        Err((event, SendEventError::NoOutputBuffer))
    }
    fn execute_background(&self, _: <Butterknife as Plugin>::BackgroundTask) {}
    fn execute_gui(&self, _: <Butterknife as Plugin>::BackgroundTask) {}
    fn set_latency_samples(&self, _: u32) {}
    fn request_restart(&self) {}
    fn set_current_voice_capacity(&self, _: u32) {}
}

/// At the default size, with everything on.
fn editor_frames_ms() -> Vec<f64> {
    // A frame after every block: 62.5 a second.
    const BLOCK: usize = 768;
    let (mut plugin, context) = (Butterknife::default(), egui::Context::default());
    for (key, param, _) in plugin.params().param_map() {
        if let Some((_, text)) = EVERYTHING.iter().find(|value| value.0 == key) {
            // SAFETY: the parameter lives in `plugin`, and this is its host.
            unsafe {
                param
                    ._internal_set_normalized_value(param.string_to_normalized_value(text).unwrap())
            };
        }
    }
    let mut editor = plugin.headless_editor(&context, GuiContext::new(Arc::new(Untouched)));
    let mut audio = synth::demo_loop(RATE_HZ.into());
    let [left, right] = &mut audio[..] else { unreachable!("the loop is stereo") };
    let blocks = left.chunks_exact_mut(BLOCK).zip(right.chunks_exact_mut(BLOCK)).enumerate();
    let time = |(index, (left, right))| {
        let mut buffer = Buffer::default();
        // SAFETY: both slices have the stated length, and outlive the buffer.
        unsafe {
            buffer.set_slices(BLOCK, |slices| slices.extend::<[&mut [f32]; 2]>([left, right]))
        };
        let mut no_ports = AuxiliaryBuffers { inputs: &mut [], outputs: &mut [] };
        plugin.process(&mut buffer, &mut no_ports, &mut Stopped(Transport::new(RATE_HZ)));

        let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1040.0, 640.0));
        let now_s = (index * BLOCK) as f64 / f64::from(RATE_HZ);
        let input =
            egui::RawInput { screen_rect: Some(screen), time: Some(now_s), ..Default::default() };
        let start = Instant::now();
        let mut output = context.run_ui(input, &mut editor);
        black_box(context.tessellate(std::mem::take(&mut output.shapes), 1.0));
        output.textures_delta.clear();
        start.elapsed().as_secs_f64() * 1e3
    };
    blocks.map(time).collect()
}
