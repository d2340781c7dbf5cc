//! Carries egui's account of the controls to the system's screen reader, and its actions back.
//! While no reader listens, egui gives no account.
//!
//! A Mac has none of this. AccessKit would give the view a subclass, which baseview's `dealloc` does
//! not survive, and a second copy of it in the process panics on the names of its classes.

mod inbox;
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "linux.rs")]
mod platform;

use egui::accesskit::{Node, NodeId, TreeUpdate};
use egui::{Context, Event, FullOutput, RawInput};
use nice_plug_egui::RepaintNotifier;
use raw_window_handle::HasWindowHandle;

use inbox::Inbox;

/// A change this soon after the user's last action is taken for its result.
const RESULT_S: f64 = 0.5;
/// Any other is the host's, and is passed on no more often than this.
const UNASKED_S: f64 = 1.0;

pub struct Reader {
    inbox: Inbox,
    adapter: Option<platform::Adapter>,
    throttle: Throttle,
}

impl Reader {
    pub fn new(window: &impl HasWindowHandle, notifier: RepaintNotifier) -> Self {
        let inbox = Inbox::new(notifier);
        let handle = window.window_handle().ok().map(|handle| handle.as_raw());
        let adapter = handle.and_then(|handle| platform::Adapter::new(handle, inbox.clone()));
        Self { inbox, adapter, throttle: Throttle::default() }
    }
}

impl egui::Plugin for Reader {
    fn debug_name(&self) -> &'static str {
        "screen reader"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let news = self.inbox.take();
        input.events.extend(news.requests.into_iter().map(Event::AccessKitActionRequest));
        match news.is_listening {
            Some(true) => context.enable_accesskit(),
            Some(false) => context.disable_accesskit(),
            None => {}
        }
        let is_action =
            |event: &Event| !matches!(event, Event::PointerMoved(_) | Event::PointerGone);
        let is_dragging = context.input(|state| state.pointer.any_down());
        if news.is_listening.is_some() || is_dragging || input.events.iter().any(is_action) {
            self.throttle.action_s = input.time.unwrap_or_default();
        }
    }

    fn output_hook(&mut self, context: &Context, output: &mut FullOutput) {
        let update = output.platform_output.accesskit_update.take();
        let Some((mut update, adapter)) = update.zip(self.adapter.as_mut()) else { return };
        let (now_s, has_focus) = context.input(|state| (state.time, state.focused));
        if self.throttle.passes(&mut update, now_s) {
            adapter.update(update, has_focus);
        } else {
            context.request_repaint_after_secs(UNASKED_S as f32);
        }
    }
}

/// A reader speaks every change to the control that has the focus. So while only automation moves
/// that one, it is told as it last was.
#[derive(Default)]
struct Throttle {
    action_s: f64,
    told_s: f64,
    focused: Option<(NodeId, Node)>,
}

impl Throttle {
    /// Whether to pass an update on, as it is after this call.
    fn passes(&mut self, update: &mut TreeUpdate, now_s: f64) -> bool {
        let is_result = now_s - self.action_s < RESULT_S;
        if !is_result && now_s - self.told_s < UNASKED_S {
            return false;
        }
        self.told_s = now_s;
        let root = update.tree.as_ref().map(|tree| tree.root);
        for (id, node) in &mut update.nodes {
            if Some(*id) == root {
                node.set_label("Butterknife");
            } else if *id == update.focus && node.children().is_empty() {
                match &self.focused {
                    Some((told, as_told)) if told == id && !is_result => node.clone_from(as_told),
                    _ => self.focused = Some((*id, node.clone())),
                }
            }
        }
        true
    }
}
