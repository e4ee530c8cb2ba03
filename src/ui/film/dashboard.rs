//! The cards in a film's upper left corner: the run's name, the clock and the count, the chart and the speed.

use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::lettering::{Item, Lettering};
use crate::sim::Headcount;
use crate::ui::paint::captions::{self, TextSpan};
use crate::ui::paint::style::{ACCENT, CARD, DANGER, GAP, QUIET_TEXT, ROUNDING, TEXT};
use crate::view::Playback;

/// About what the cards cover, with the chart.
pub(super) const SIZE: Vec2 = vec2(230.0, 170.0);
const BETWEEN: f32 = 5.0;
const CHART_HEIGHT: f32 = 104.0;
const AXES: Color32 = Color32::from_gray(90);

pub(super) fn has_room_for_a_chart(lettering: &Lettering, height: f32) -> bool {
    const NAME_HEIGHT: f32 = 38.0;
    height >= SIZE.y + f32::from(lettering.run_name.is_some()) * NAME_HEIGHT
}

pub(super) fn show(painter: &Painter, free: Rect, lettering: &Lettering, playback: &Playback, has_chart: bool) {
    let mut corner = free.min + Vec2::splat(GAP);
    let tag =
        |corner: Pos2, span: TextSpan| captions::card(painter, corner, Align2::LEFT_TOP, vec2(12.0, 4.0), &[span]);
    if let Some(name) = &lettering.run_name {
        corner.y = tag(corner, TextSpan(name, 19.0, TEXT)).bottom() + BETWEEN;
    }
    if lettering.has(Item::Count) {
        corner.y = captions::show_count(painter, corner, playback).bottom() + BETWEEN;
    }
    if has_chart {
        let place = Rect::from_min_size(corner, vec2(captions::count_width(playback), CHART_HEIGHT));
        show_chart(painter, place, playback, lettering.end_s);
        corner.y = place.bottom() + BETWEEN;
    }
    if !lettering.has(Item::Count) {
        return;
    }
    if playback.speed != 1.0 {
        let name = if playback.speed > 1.0 { "Time-lapse" } else { "Slow motion" };
        corner.y = tag(corner, TextSpan(&format!("{name}, {}×", playback.speed), 14.0, QUIET_TEXT)).bottom() + BETWEEN;
    }
    let Headcount { casualties, stranded, .. } = captions::headcount(playback);
    let overcome = playback.frame().overcome();
    for (count, state) in [(overcome, "overcome"), (casualties - overcome, "injured"), (stranded, "stranded")] {
        if count > 0 {
            corner.y = tag(corner, TextSpan(&format!("{count} {state}"), 15.0, DANGER)).bottom() + BETWEEN;
        }
    }
}

/// Its axes are those of the whole film, so that they stand still and two runs can be compared.
fn show_chart(painter: &Painter, place: Rect, playback: &Playback, end_s: f64) {
    const STEPS: u16 = 120;
    let (people, end_s, font) = (playback.site().people(), end_s.max(1.0), FontId::proportional(12.5));
    let plot = Rect::from_min_max(place.min + vec2(12.0, 12.0), place.max - vec2(12.0, 24.0));
    painter.rect_filled(place, ROUNDING, CARD);
    painter.line(vec![plot.left_top(), plot.left_bottom(), plot.right_bottom()], Stroke::new(1.0, AXES));
    painter.extend(Shape::dashed_line(&[plot.left_top(), plot.right_top()], Stroke::new(1.0, AXES), 3.0, 3.0));
    let label = |at: Pos2, pivot: Align2, text: String| painter.text(at, pivot, text, font.clone(), QUIET_TEXT);
    label(plot.left_top() + vec2(5.0, 3.0), Align2::LEFT_TOP, format!("all {people}"));
    label(plot.left_bottom() + vec2(0.0, 4.0), Align2::LEFT_TOP, "0".to_owned());
    label(plot.center_bottom() + vec2(0.0, 4.0), Align2::CENTER_TOP, "People out".to_owned());
    label(plot.right_bottom() + vec2(0.0, 4.0), Align2::RIGHT_TOP, format!("{end_s:.0} s"));

    let (now_s, departures_s) = (playback.frame().time_s, playback.record().departures_s());
    let point = |time_s: f64| {
        let out = departures_s.partition_point(|&left_s| left_s <= time_s) as f32;
        plot.lerp_inside(vec2((time_s / end_s).min(1.0) as f32, 1.0 - out / people.max(1) as f32))
    };
    let earlier_s =
        (0..STEPS).map(|step| end_s * f64::from(step) / f64::from(STEPS)).take_while(|&time_s| time_s < now_s);
    painter.line(earlier_s.chain([now_s]).map(point).collect(), Stroke::new(2.0, ACCENT));
    painter.circle_filled(point(now_s), 3.5, ACCENT);
}
