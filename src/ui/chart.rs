//! The live charts.

use bevy_egui::egui::{self, Color32, Ui};
use egui_plot::{Corner, GridInput, GridMark, Legend, Line, Plot, Points};

use super::Controls;
use super::capture::Wish;
use crate::export::{LiveChart, Topic, exit_colour};

/// The axes start this long, so that the first few departures do not fill the chart.
const SHORTEST_AXIS_S: f64 = 30.0;
const DENSEST_PER_M2: f64 = 4.0;
const GRID: Color32 = Color32::from_gray(70);

/// The choice of chart, and its button.
pub(super) fn show_choice(ui: &mut Ui, controls: &mut Controls) {
    let topic = &mut controls.panels.topic;
    ui.horizontal(|ui| {
        egui::ComboBox::from_id_salt("chart").selected_text(topic.title()).width(200.0).show_ui(ui, |ui| {
            Topic::ALL.into_iter().for_each(|one| _ = ui.selectable_value(topic, one, one.title()));
        });
        if ui.button("💾 Chart").on_hover_text("Save it as a table and as a picture").clicked() {
            controls.capture.wishes.push(Wish::Chart(*topic));
        }
    });
}

pub(super) fn show(ui: &mut Ui, LiveChart { topic, traces }: LiveChart) {
    let least_y = match topic {
        Topic::PeopleOut => 10.0,
        Topic::Flow | Topic::Gaps | Topic::SpeedAndDensity => 1.5,
        Topic::Pressure => 100.0,
    };
    // The exits' labels in the scene carry the lines' colours, so those need no legend to cover them.
    let plot = Plot::new(topic.title());
    let plot = if topic.is_by_exit() { plot } else { plot.legend(Legend::default().position(Corner::RightTop)) };
    plot.x_axis_label(topic.x_label())
        .y_axis_label(topic.y_label())
        .y_axis_min_width(30.0)
        .x_axis_formatter(|mark, _| short(mark.value))
        .y_axis_formatter(|mark, _| short(mark.value))
        .grid_color(GRID)
        .x_grid_spacer(|axis| round_marks(axis, 8.0))
        .y_grid_spacer(|axis| round_marks(axis, 3.0))
        .include_x(0.0)
        .include_x(if topic == Topic::SpeedAndDensity { DENSEST_PER_M2 } else { SHORTEST_AXIS_S })
        .include_y(0.0)
        .include_y(least_y)
        .set_margin_fraction([0.01, 0.06].into())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show(ui, |plot| {
            for trace in traces {
                let [red, green, blue] = exit_colour(trace.colour);
                let colour = Color32::from_rgb(red, green, blue);
                if trace.is_a_line {
                    plot.line(Line::new(trace.label, trace.points).color(colour).width(2.0));
                } else {
                    plot.points(Points::new(trace.label, trace.points).color(colour).radius(if topic == Topic::Gaps {
                        2.0
                    } else {
                        3.5
                    }));
                }
            }
        });
}

fn short(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}

/// At most about so many marks, at round numbers. The default leaves a low chart without any but zero.
fn round_marks(axis: GridInput, most: f64) -> Vec<GridMark> {
    let (_, end) = axis.bounds;
    let power = 10_f64.powf((end / most).max(0.1).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| end / step <= most + 1.0)
        .unwrap_or(10.0 * power);
    // Labels fade where the marks claim to be close together.
    (0..=(end / step) as u32).map(|index| GridMark { value: f64::from(index) * step, step_size: end }).collect()
}
