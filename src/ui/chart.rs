//! The live chart of people out by each exit.

use bevy_egui::egui::{Color32, Ui};
use egui_plot::{GridInput, GridMark, Line, Plot};

use super::exit_colour32;
use crate::export::running_count;
use crate::view::Playback;

/// The axes start this long, so that the first few departures do not fill the chart.
const SHORTEST_AXIS_S: f64 = 30.0;
const FEWEST_ON_AXIS: f64 = 10.0;
const GRID: Color32 = Color32::from_gray(70);

/// The exits' labels in the scene carry the lines' colours, so the chart needs no legend to cover it.
pub(super) fn show(ui: &mut Ui, playback: &Playback) {
    Plot::new("people out")
        .x_axis_label("Time (s)")
        .y_axis_label("Out by exit")
        .y_axis_min_width(30.0)
        .grid_color(GRID)
        .x_grid_spacer(|axis| round_marks(axis, 8.0))
        .y_grid_spacer(|axis| round_marks(axis, 3.0))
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

/// At most about so many marks, at round numbers. The default leaves a low chart without any but zero.
fn round_marks(axis: GridInput, most: f64) -> Vec<GridMark> {
    let (_, end) = axis.bounds;
    let power = 10_f64.powf((end / most).max(1.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| end / step <= most + 1.0)
        .unwrap_or(10.0 * power);
    // Labels fade where the marks claim to be close together.
    (0..=(end / step) as u32).map(|index| GridMark { value: f64::from(index) * step, step_size: end }).collect()
}
