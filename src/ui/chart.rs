//! The live chart of people out by each exit.

use bevy_egui::egui::Ui;
use egui_plot::{Line, Plot};

use super::exit_colour32;
use crate::export::running_count;
use crate::view::Playback;

/// The axes start this long, so that the first few departures do not fill the chart.
const SHORTEST_AXIS_S: f64 = 30.0;
const FEWEST_ON_AXIS: f64 = 10.0;

/// The exits' labels in the scene carry the lines' colours, so the chart needs no legend to cover it.
pub(super) fn show(ui: &mut Ui, playback: &Playback) {
    Plot::new("people out")
        .x_axis_label("Time (s)")
        .y_axis_label("Out by each exit")
        .y_axis_min_width(30.0)
        .include_x(SHORTEST_AXIS_S)
        .include_y(FEWEST_ON_AXIS)
        .set_margin_fraction([0.01, 0.06].into())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show(ui, |plot| {
            for (exit, record) in playback.site().exits().iter().zip(&playback.record().exits) {
                let points = running_count(&record.departures_s, playback.frame().time_s);
                plot.line(Line::new(&exit.name, points).color(exit_colour32(exit.id)).width(2.0));
            }
        });
}
