//! The output meter, on the same scale as the spectra beside it.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, pos2};

use super::plot::Plot;
use crate::analysis::axis::FLOOR_DBFS;
use crate::analysis::meter::Meter;
use crate::editor::theme;
use crate::params::text::signed;

const WIDTH: f32 = 16.0;

pub fn show(ui: &Ui, rect: Rect, plot: Plot, meters: &mut [Meter]) {
    let response = ui.interact(rect, egui::Id::unique("meter"), Sense::CLICK);
    if response.clicked() {
        meters.iter_mut().for_each(|meter| meter.clipped = false);
    }
    let clipped = meters.iter().any(|meter| meter.clipped);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, clipped, "Clip light"));
    response.on_hover_text("The output's peak in dBFS. Click to clear the clip light.");

    let painter = ui.painter();
    let (centre, pitch) = (rect.center().x.round() - 2.0, WIDTH / meters.len() as f32);
    for (channel, meter) in meters.iter().enumerate() {
        let left = centre - WIDTH / 2.0 + channel as f32 * pitch;
        let bar = |top: f32, bottom: f32| {
            Rect::from_x_y_ranges(left..=left + pitch - (pitch / 4.0).min(2.0), top..=bottom)
        };
        let y = |dbfs: f32| plot.y_of_dbfs(dbfs.min(0.0));
        let lamp = bar(plot.rect.top(), y(0.0) - 3.0);
        painter.rect_filled(lamp, 1.5, if meter.clipped { theme::RED } else { theme::GRID });
        painter.rect_filled(bar(y(0.0), plot.rect.bottom()), 1.5, theme::GRID);
        if meter.level_dbfs > FLOOR_DBFS {
            painter.rect_filled(
                bar(y(meter.level_dbfs), plot.rect.bottom()),
                1.5,
                theme::STEEL.gamma_multiply(0.8),
            );
        }
        if meter.held_dbfs > FLOOR_DBFS {
            painter.rect_filled(
                bar(y(meter.held_dbfs), y(meter.held_dbfs) + 2.0),
                0.0,
                theme::TEXT,
            );
        }
    }

    let held_dbfs = meters.iter().map(|meter| meter.held_dbfs).fold(FLOOR_DBFS, f32::max);
    let text = if held_dbfs > FLOOR_DBFS {
        signed(held_dbfs.into(), usize::from(held_dbfs < 99.0))
    } else {
        "Out".to_owned()
    };
    let colour = if held_dbfs > 0.0 { theme::RED } else { theme::TEXT_DIM };
    theme::text(
        painter,
        pos2(centre - 1.0, plot.label_y()),
        Align2::CENTER_CENTER,
        &text,
        theme::regular(10.5),
        colour,
    );
}
