//! The row of panels under the graph: the filter, and the three things that move it.

use egui::{Align2, Rect, Ui, pos2, vec2};

use super::knob::Knob;
use super::{Input, selector, theme, toggle};
use crate::analysis::Monitor;
use crate::analysis::curve::resonance_db;
use crate::params::Id;
use crate::params::{Unit, text};

/// Each panel's share of the row: filter, LFO, envelope and keys. They are its width in points at
/// the smallest window.
const SHARES: [f32; 4] = [340.0, 258.0, 224.0, 70.0];

/// In a wide window a panel's controls stay together, within this many times its share.
const MAX_STRETCH: f32 = 1.45;

const PADDING: f32 = 8.0;
const TITLE_HEIGHT: f32 = 38.0;
const LARGE: f32 = 29.0;
const SMALL: f32 = 21.0;

pub fn show(ui: &mut Ui, input: &mut Input, row: Rect, monitor: &Monitor) {
    let stretch =
        (row.width() - theme::GAP * (SHARES.len() - 1) as f32) / SHARES.iter().sum::<f32>();
    let mut left = row.left();
    let [filter, lfo, envelope, keys] = SHARES.map(|share| {
        let rect =
            Rect::from_x_y_ranges(left.round()..=(left + share * stretch).round(), row.y_range());
        left += share * stretch + theme::GAP;
        Panel { rect, content_width: share * stretch.min(MAX_STRETCH) - PADDING }
    });
    show_filter(ui, input, &filter, monitor);
    show_lfo(ui, input, &lfo);

    envelope.paint(ui, "ENVELOPE");
    let knobs = [(Id::EnvDepth, "Depth"), (Id::EnvAttack, "Attack"), (Id::EnvRelease, "Release")];
    envelope.show_knobs(ui, input, knobs.map(|(id, label)| modulation_knob(id, label)));
    keys.paint(ui, "KEYS");
    keys.show_knobs(ui, input, [modulation_knob(Id::KeyTrack, "Track")]);
}

fn show_filter(ui: &mut Ui, input: &mut Input, panel: &Panel, monitor: &Monitor) {
    panel.paint(ui, "FILTER");
    let settings = input.gestures.settings();
    let cutoff = Id::Cutoff.spec().kind;
    let sides = [0, usize::from(monitor.is_split)]
        .map(|side| cutoff.travel(monitor.running.sides[side].cutoff_hz));
    // A glide also leaves the running cutoff behind the knob, but that is not modulation.
    let depths = [settings.lfo.depth_octaves, settings.envelope.depth_octaves, settings.key_track];
    let moved = depths != [0.0; 3] || input.gestures.parameters.modulation(Id::Cutoff) != 0.0;
    let knob = |id: Id, radius, remark| Knob {
        id,
        label: id.spec().name,
        radius,
        colour: theme::BUTTER,
        remark,
        modulated: None,
    };
    let peak = Unit::Decibels.write(resonance_db(settings.q, settings.slope));
    let knobs = [
        Knob {
            modulated: moved.then_some(sides),
            ..knob(Id::Cutoff, LARGE, Some(text::note(settings.cutoff_hz)))
        },
        knob(Id::Resonance, LARGE, Some(peak)),
        knob(Id::Mix, SMALL, None),
        knob(Id::Gain, SMALL, None),
    ];

    let (unit, slope) = (panel.slot(0.0, 42.0), panel.slot(42.0, 120.0));
    selector::show(
        ui,
        input,
        panel.slot(170.0, 102.0),
        Id::Mode,
        theme::BUTTER,
        selector::mode_face,
    );
    selector::show(ui, input, slope, Id::Slope, theme::BUTTER, selector::slope_face);
    theme::text(
        ui.painter(),
        unit.center(),
        Align2::CENTER_CENTER,
        "dB/oct",
        theme::regular(10.5),
        theme::TEXT_FAINT,
    );
    panel.show_knobs(ui, input, knobs);
}

fn show_lfo(ui: &mut Ui, input: &mut Input, panel: &Panel) {
    panel.paint(ui, "LFO");
    selector::show(
        ui,
        input,
        panel.slot(64.0, 144.0),
        Id::LfoShape,
        theme::MINT,
        selector::shape_face,
    );
    toggle::show(ui, input, panel.slot(0.0, 58.0), Id::LfoSync, "Sync", theme::MINT);
    let speed = if input.gestures.value(Id::LfoSync) != 0.0 {
        (Id::LfoDivision, "Division")
    } else {
        (Id::LfoRate, "Rate")
    };
    let knobs = [(Id::LfoDepth, "Depth"), speed, (Id::LfoStereo, "Stereo")];
    panel.show_knobs(ui, input, knobs.map(|(id, label)| modulation_knob(id, label)));
}

fn modulation_knob(id: Id, label: &str) -> Knob<'_> {
    Knob { id, label, radius: SMALL, colour: theme::MINT, remark: None, modulated: None }
}

struct Panel {
    rect: Rect,
    content_width: f32,
}

impl Panel {
    fn paint(&self, ui: &Ui, title: &str) {
        ui.painter().rect_filled(self.rect, theme::PANEL_RADIUS, theme::PANEL);
        let at = pos2(self.rect.left() + 12.0, self.slot(0.0, 0.0).center().y);
        theme::text(
            ui.painter(),
            at,
            Align2::LEFT_CENTER,
            title,
            theme::strong(10.5),
            theme::TEXT_DIM,
        );
    }

    /// A place in the title row, `inset` from its right end.
    fn slot(&self, inset: f32, width: f32) -> Rect {
        let corner = self.rect.right_top() + vec2(-PADDING - inset - width, PADDING);
        Rect::from_min_size(corner, vec2(width, theme::BUTTON_HEIGHT))
    }

    /// Spreads knobs under the title row, giving the large ones wider columns.
    fn show_knobs<const N: usize>(&self, ui: &mut Ui, input: &mut Input, knobs: [Knob; N]) {
        let scale = self.content_width / knobs.iter().map(|knob| knob.radius).sum::<f32>();
        let mut left = self.rect.center().x - self.content_width / 2.0;
        for knob in knobs {
            let right = left + knob.radius * scale;
            knob.show(
                ui,
                input,
                Rect::from_x_y_ranges(
                    left..=right,
                    self.rect.top() + TITLE_HEIGHT..=self.rect.bottom(),
                ),
            );
            left = right;
        }
    }
}
