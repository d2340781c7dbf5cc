//! Everything inside the window.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use egui::{Popup, Rect, Stroke, StrokeKind, Ui, vec2};
use nice_plug::context::gui::GuiContext;

use super::keys::{self, Claim, KeyRule, Shortcut};
use super::mailbox::Mailbox;
use super::model::{Daw, Gestures};
use super::presets::Presets;
use super::size::MIN_SIZE;
use super::wave::WaveView;
use super::widgets::{Input, adjust, grip, menu, notice, parameter, source, value_field};
use super::{graph, header, input_filter, panels, routes, shade, theme};
use crate::analysis::Monitor;
use crate::analysis::link::Link;
use crate::params::{Direction, Patch};
use crate::plugin::Butterknife;
use crate::presets::Folder;

const HEADER_HEIGHT: f32 = 48.0;

pub struct RootView {
    link: Arc<Link>,
    /// `None` while the window is out of sight, and the audio thread then sends nothing.
    monitor: Option<Monitor>,
    pub input: Input,
    presets: Presets,
    /// `None` while the graph shows.
    wave: Option<WaveView>,
    /// The patch on the last frame. A host's preset can change it.
    last_patch: Option<Patch>,
    /// The keys that the last frame had a use for.
    pub claim: Claim,
}

impl RootView {
    pub fn new(gestures: Gestures, link: Arc<Link>, mailbox: Arc<Mailbox>, folder: Folder) -> Self {
        let (input, presets) = (Input::new(gestures, mailbox), Presets::new(folder));
        Self {
            link,
            monitor: None,
            input,
            presets,
            wave: None,
            last_patch: None,
            claim: Claim::Idle,
        }
    }

    /// Gives this frame's shortcuts the letters on their keys.
    pub fn respell(&self, ui: &Ui, shortcuts: &[Shortcut]) {
        ui.input_mut(|it| keys::respell(&mut it.events, shortcuts, || self.input.clipboard.text()));
    }

    pub fn key_rule(&self) -> KeyRule {
        let undoes_text = self.claim.undoes_text(self.presets.is_browsing());
        let has_step = [Direction::Undo, Direction::Redo]
            .map(|it| undoes_text || self.input.gestures.can_by_key(it));
        KeyRule { claim: self.claim, has_step }
    }

    /// Ends whatever the user was doing, and all work, until the next frame is shown.
    pub fn fall_asleep(&mut self) {
        (self.monitor, self.claim) = (None, Claim::Idle);
        self.input.gestures.end_all();
        self.input.mailbox.fall_asleep();
    }

    /// Builds one frame, on a ground of [`theme::SCREEN`]. The context must have had [`theme::install`].
    pub fn show(&mut self, ui: &mut Ui) {
        let Self { link, monitor, input, presets, wave, last_patch, claim } = self;
        let mailbox = Arc::clone(&input.mailbox);
        mailbox.is_awake.store(true, Relaxed);
        let monitor = monitor.get_or_insert_with(|| {
            // Whatever the user was doing when the window went out of sight is over.
            adjust::cancel_drag(ui.ctx());
            menu::close(ui.ctx());
            let mailbox = Arc::clone(&mailbox);
            Monitor::new(link.listen(move || mailbox.stir()))
        });
        let now_s = ui.input(|state| state.time);
        input.begin_frame(ui.ctx());
        input_filter::apply(ui, input, *claim, presets.is_browsing());
        let patch = input.gestures.parameters.patch();
        let has_new_patch = last_patch.replace(patch.clone()).is_some_and(|last| last != patch);
        if std::mem::take(&mut input.gestures.has_new_tone) || has_new_patch {
            monitor.loudness.forget();
        }
        monitor.loudness.watch(|id| input.gestures.travel(id));
        let picture_due_s =
            mailbox.pace.update(|| monitor.update(&input.gestures.settings(), now_s));

        // A host can force any size on the window. One that is too small shows part of the layout.
        let screen = ui.ctx().content_rect();
        let window = Rect::from_min_size(screen.min, screen.size().max(MIN_SIZE.into()));
        let inside =
            window.shrink2(vec2(theme::MARGIN, 0.0)).with_max_y(window.bottom() - theme::MARGIN);
        let (header, body) = inside.split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
        let (display, panels) = body.split_top_bottom_at_y(body.bottom() - panels::HEIGHT);
        let is_browsing = presets.is_browsing();
        let panels = if is_browsing { Presets::browser_place(screen) } else { panels };
        let display = display.with_max_y(panels.top() - theme::GAP);
        // The browser shows each preset's curve, and so closes the wave's view.
        input.is_drawing &=
            !is_browsing && input.gestures.settings().lfos[input.gestures.lfo].is_drawn;
        let shows_list = input.shows_routes && !input.is_drawing && !is_browsing;
        let list = shows_list.then(|| routes::place(input, display));
        let display = list.map_or(display, |list| display.with_max_y(list.top() - theme::GAP));
        paint_surround(ui, window, display, list.into_iter().chain([panels]));

        // Tab follows this order.
        header::show(ui, input, presets, header, monitor.running.sides[0].guard_reduction_db());
        if input.is_drawing {
            wave.get_or_insert_with(|| WaveView::open(ui, input)).show(ui, input, display, monitor);
        } else {
            *wave = None;
            graph::show(ui, input, display, monitor, is_browsing);
        }
        if let Some(list) = list {
            routes::show_list(ui, input, list);
        }
        if !is_browsing {
            panels::show(ui, input, panels, monitor);
        }
        if is_browsing != presets.is_browsing() {
            ui.ctx().request_repaint();
        }
        source::show_drag(ui, input);
        notice::show(ui, display);
        grip::show(ui, input, window);
        value_field::show_floating(ui, input);
        // The host can take a knob away, field and all, by switching Sync.
        if Claim::of(ui.ctx(), true) != Claim::Typing {
            value_field::close(ui.ctx());
        }
        menu::show(ui, input);

        let is_in_a_menu = menu::is_open(ui.ctx()) || Popup::is_any_open(ui.ctx());
        *claim =
            presets.claim().unwrap_or(match Claim::of(ui.ctx(), value_field::is_open(ui.ctx())) {
                Claim::Typing => Claim::Typing,
                // Delete must never reach the DAW, where it removes a clip, while there are points in sight.
                _ if input.is_drawing => Claim::Point,
                _ if is_in_a_menu => Claim::Control,
                other => other,
            });
        let scale = parameter::units_per_point(ui.ctx());
        let mut mail = mailbox.mail();
        mail.places = input.places.iter().map(|place| (place.id, place.rect * scale)).collect();
        drop(mail);

        for due_s in [picture_due_s, input.gestures.end_frame()].into_iter().flatten() {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(due_s));
        }
        let key_rule = self.key_rule();
        mailbox.mail().key_rule = key_rule;
    }
}

impl Drop for RootView {
    fn drop(&mut self) {
        self.fall_asleep();
    }
}

/// Paints around the graph and the `panels` that lie one below another, and not under them: a software
/// renderer pays for every pixel of every layer.
fn paint_surround(ui: &Ui, window: Rect, display: Rect, panels: impl Iterator<Item = Rect>) {
    let mut strips = vec![
        window.with_max_y(display.top()),
        window.with_max_x(display.left()),
        window.with_min_x(display.right()),
    ];
    let mut below = window.with_min_y(display.bottom());
    for panel in panels {
        strips.push(below.with_max_y(panel.top() + theme::PANEL_RADIUS));
        below = window.with_min_y(panel.bottom() - theme::PANEL_RADIUS);
    }
    strips.push(below);
    for strip in strips {
        shade::block(ui.painter(), strip, theme::BACKGROUND);
    }
    let corners = Stroke::new(theme::PANEL_RADIUS, theme::BACKGROUND);
    ui.painter().rect_stroke(display, theme::PANEL_RADIUS, corners, StrokeKind::Outside);
}

impl Butterknife {
    /// The editor without a window, for the benchmark: a function that builds one frame of it.
    #[doc(hidden)]
    pub fn headless_editor(
        &self,
        context: &egui::Context,
        host: GuiContext,
    ) -> impl FnMut(&mut Ui) + use<> {
        theme::install(context);
        let gestures = Gestures::new(Arc::clone(&self.parameters), host, Daw::default());
        let mut root =
            RootView::new(gestures, Arc::clone(&self.link), Arc::default(), Folder::default());
        move |ui| root.show(ui)
    }
}
