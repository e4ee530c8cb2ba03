//! What the visitor is told during a drill: the time, the dose, the announcement, and what the crew says.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::cards::{button_at, game_text};
use crate::geometry::Segment;
use crate::language::{Language, say};
use crate::lesson::game::Rules;
use crate::scene::Role;
use crate::sim::{Activity, DrillState, WayOut};
use crate::ui::paint::captions::{self, TextSpan};
use crate::ui::paint::style::{self, ACCENT, CARD, DANGER, GAP, QUIET_TEXT, ROUNDING, TEXT};
use crate::ui::panels::WindowUi;
use crate::ui::state::device::InputDevice;
use crate::ui::state::game::{GamePlay, Stage, pause, toggle_crouch};
use crate::ui::state::steering::PointerSteering;
use crate::view::{GroundPose, Playback, Rig, minutes};

/// For so long after the alarm.
const ANNOUNCEMENT_S: f64 = 10.0;
/// Staff speak to whoever is this near, and in sight.
const EARSHOT_M: f32 = 5.0;
const GAUGES: Vec2 = vec2(210.0, 76.0);
const BUTTON: Vec2 = vec2(150.0, 60.0);

pub(in crate::ui::panels) fn show(
    window: Res<WindowUi>,
    (play, playback, rig): (Res<GamePlay>, Res<Playback>, Res<Rig>),
    (language, device, mut steering): (Res<Language>, Res<InputDevice>, ResMut<PointerSteering>),
    mut commands: Commands,
) {
    let (Stage::Escaping, Rules::Drill(rules), Rig::Walk(visitor)) = (&play.stage, &play.game.rules, &*rig) else {
        return;
    };
    let Some(drill) = playback.simulation().drill() else { return };
    let (painter, free, language) = (&window.painter(), window.viewport, *language);
    let since_alarm_s = playback.shown_s() - playback.site().alarm_s();
    redden_edges(painter, free, drill.dose.fed());
    show_gauges(painter, free, &drill, since_alarm_s, language);

    let said = match since_alarm_s {
        ..0.0 => Some((say!(language, "look-round"), QUIET_TEXT)),
        ..ANNOUNCEMENT_S => Some((game_text(&play.game, "announcement", &rules.announcement, language), TEXT)),
        _ => drill.should_crouch.then(|| (say!(language, "get-low", device = device.selector()), DANGER)),
    };
    if let Some((words, colour)) = said {
        // Between the gauges and the pause button, or under them.
        let (width, down) = match style::is_narrow(painter.ctx()) {
            true => (free.width() - 5.0 * GAP, GAUGES.y + GAP),
            false => ((free.width() - 520.0).clamp(160.0, 640.0), 0.0),
        };
        let text = captions::centred(painter, TextSpan(&words, 22.0, colour), width, 8);
        captions::card_of(
            painter,
            free.center_top() + vec2(0.0, GAP + down),
            Align2::CENTER_TOP,
            vec2(18.0, 9.0),
            text,
        );
    }
    if playback.is_alarm() {
        show_directions(painter, free, visitor.ground_pose(), &playback, language);
    }

    let context = window.ui.ctx();
    let corner = Align2::RIGHT_TOP.anchor_size(free.right_top() + vec2(-GAP, GAP), Vec2::splat(52.0));
    if button_at(context, "pause".into(), corner, "⏸", false) {
        commands.run_system_cached(pause);
    }
    let place = |row: f32| Align2::RIGHT_BOTTOM.anchor_size(free.max - vec2(GAP, GAP + row * (BUTTON.y + GAP)), BUTTON);
    if button_at(context, "crouch".into(), place(0.0), &say!(language, "crouch"), drill.dose.stoop > 0.0) {
        commands.run_system_cached(toggle_crouch);
    }
    steering.keeps_running ^=
        button_at(context, "run".into(), place(1.0), &say!(language, "run"), steering.keeps_running);
}

/// The time that is left, and the dose as a share of what overcomes.
fn show_gauges(painter: &Painter, free: Rect, drill: &DrillState, since_alarm_s: f64, language: Language) {
    let place = Rect::from_min_size(free.min + Vec2::splat(GAP), GAUGES);
    let (inner, fed) = (place.shrink(12.0), drill.dose.fed().min(1.0));
    painter.rect_filled(place, ROUNDING, CARD);
    let left_s = (drill.limit_s - since_alarm_s.max(0.0)).max(0.0);
    painter.text(
        inner.left_top(),
        Align2::LEFT_TOP,
        minutes(left_s.ceil()),
        FontId::monospace(26.0),
        if left_s < 20.0 { DANGER } else { TEXT },
    );
    let bar = inner.with_min_y(inner.max.y - 7.0);
    let dose = say!(language, "dose", percent = (100.0 * fed).round());
    painter.text(bar.right_top() - vec2(0.0, 5.0), Align2::RIGHT_BOTTOM, dose, FontId::proportional(15.0), QUIET_TEXT);
    painter.rect_filled(bar, 3.0, Color32::from_gray(70));
    painter.rect_filled(bar.with_max_x(bar.min.x + bar.width() * fed), 3.0, DANGER);
}

fn redden_edges(painter: &Painter, free: Rect, fed: f32) {
    const BANDS: u8 = 8;
    for band in (0..BANDS).filter(|_| fed > 0.05) {
        let colour = Color32::from_rgb(110, 10, 0).gamma_multiply(0.2 * fed.min(1.0));
        painter.rect_stroke(free, 0.0, Stroke::new(14.0 * f32::from(band + 1), colour), StrokeKind::Inside);
    }
}

fn show_directions(painter: &Painter, free: Rect, pose: GroundPose, playback: &Playback, language: Language) {
    let (site, here) = (playback.site(), pose.location.position);
    let floor = site.floor(pose.location.floor(site));
    let mut staff =
        playback.people().filter(|person| person.role == Role::Staff && person.activity != Activity::Injured);
    let is_heard = staff.any(|person| {
        let is_hidden = || floor.unfurnished.edges().any(|wall| wall.crosses(Segment::new(here, person.position)));
        person.floor == floor.id && person.position.distance(here) < EARSHOT_M && !is_hidden()
    });
    let way = is_heard.then(|| playback.simulation().way_out_as_known(pose.location.footing, here)).flatten();
    let Some(WayOut { exit, walk }) = way else { return };
    let Some(ahead) = walk.direction(site) else { return };
    let words = say!(language, "staff-says", exit = language.name(&site.exit(exit).name));
    let at = free.center_bottom() - vec2(0.0, if style::is_narrow(painter.ctx()) { 14.0 } else { 6.0 } * GAP);
    let card = captions::card(painter, at, Align2::CENTER_BOTTOM, vec2(16.0, 8.0), &[TextSpan(&words, 20.0, TEXT)]);
    let (middle, way) =
        (card.center_top() - vec2(0.0, 34.0), Vec2::angled(-pose.gaze.forward().angle_to(ahead)).rot90());
    painter.circle_filled(middle, 28.0, CARD);
    painter.arrow(middle - 18.0 * way, 36.0 * way, Stroke::new(4.0, ACCENT));
}
