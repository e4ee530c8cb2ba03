//! One person up close: what pushes them or which cells tempt them, their route, what they know, and their dose.

use bevy::prelude::{Res, ResMut, Vec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, RichText, Shape, Stroke, Ui};

use super::WindowUi;
use crate::language::Language;
use crate::sim::{CELL_M, ExitId, Explanation, Forces, PersonFrame, Reason, Site};
use crate::ui::paint::captions::COUNT_HEIGHT;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{self, ACCENT, CARD, GAP, QUIET_TEXT, TEXT};
use crate::ui::state::cameras;
use crate::ui::state::panels::PanelState;
use crate::view::{Playback, Rig, Stacking, describe_activity, to_world};

const WIDTH: f32 = 270.0;
/// An arrow's length goes with the root of its force, or a crush would dwarf all else.
const POINTS_PER_ROOT_N: f32 = 3.0;
const LONGEST_ARROW: f32 = 170.0;
const WAIST_M: f32 = 1.0;

struct Arrow {
    label: &'static str,
    colour: Color32,
    force_n: Vec2,
}

fn arrows(forces: Forces) -> [Arrow; 3] {
    [
        Arrow { label: "Drive", colour: ACCENT, force_n: forces.drive_n },
        Arrow { label: "From people", colour: Color32::from_rgb(255, 120, 200), force_n: forces.people_n },
        Arrow { label: "From walls", colour: Color32::from_rgb(255, 214, 64), force_n: forces.walls_n },
    ]
}

pub(super) fn show(
    window: Res<WindowUi>,
    (playback, stacking, projection): (Res<Playback>, Res<Stacking>, Res<ScreenProjection>),
    (mut panels, mut rig): (ResMut<PanelState>, ResMut<Rig>),
) {
    let Some(id) = panels.inspected else { return };
    let (painter, playback) = (&window.painter(), &*playback);
    // Two runs have their counts along the bottom.
    let counts_height = if window.is_split() { COUNT_HEIGHT + GAP } else { 0.0 };
    let free = window.viewport.with_max_y(window.viewport.max.y - counts_height);
    let (person, forces) = (playback.person(id), playback.simulation().forces_on(id));
    let mut corner = Align2::RIGHT_BOTTOM;
    if let Some(person) = person.filter(|person| stacking.shows(person.floor)) {
        let project = |point: Vec2, elevation_m: f32, above_m: f32| {
            projection.project(to_world(
                point,
                stacking.ground_m(playback.site().floor(person.floor), point, elevation_m) + above_m,
            ))
        };
        if project(person.position, person.elevation_m, 0.0).is_some_and(|at| at.x > free.center().x) {
            corner = Align2::LEFT_BOTTOM;
        }
        draw_route(painter, playback, &person, &project);
        draw_chances(painter, playback, &person, &project);
        draw_forces(painter, &person, forces, &project);
    }

    let (mut follows, mut closes) = (false, false);
    let area = egui::Area::new("inspector".into()).pivot(corner).fixed_pos(corner.pos_in_rect(&free.shrink(GAP)));
    area.show(painter.ctx(), |ui| {
        style::card().show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.horizontal(|ui| {
                ui.label(RichText::new(format!("Person {}", id.0)).size(18.0).color(TEXT));
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    closes = ui.button("Close").on_hover_text("Esc").clicked();
                    follows = person.is_some() && ui.button("Follow").clicked();
                });
            });
            match person {
                Some(person) => show_facts(ui, playback, &person, forces),
                None => _ = ui.label("Is not in the scene at this time."),
            }
        });
    });
    if follows {
        cameras::follow(Some(id), &mut rig, playback);
    }
    panels.inspected.take_if(|_| closes);
}

fn show_facts(ui: &mut Ui, playback: &Playback, person: &PersonFrame, forces: Option<Forces>) {
    let site = playback.site();
    ui.label(describe_activity(playback, person, Language::English));
    egui::Grid::new("facts").spacing([12.0, 2.0]).max_col_width(170.0).show(ui, |ui| {
        let mut row = |name: &str, colour: Color32, value: String| {
            ui.label(RichText::new(name).color(colour));
            ui.add(egui::Label::new(RichText::new(value).color(TEXT)).wrap());
            ui.end_row();
        };
        row("Speed", QUIET_TEXT, format!("{:.2} of {:.2} m/s", person.velocity.length(), person.intended_speed_m_s));
        for Arrow { label, colour, force_n } in forces.into_iter().flat_map(arrows) {
            row(label, colour, format!("{:.0} N", force_n.length()));
        }
        if forces.is_some() {
            row("Pressure", QUIET_TEXT, format!("{:.0} N/m", person.pressure_n_m));
        }
        if let Some(explanation) = playback.simulation().explain(person.id) {
            row("Why this way", QUIET_TEXT, in_words(explanation, site));
        }
        if let Some(knowledge) = playback.simulation().knowledge_of(person.id) {
            row("Knows of", QUIET_TEXT, listed(&knowledge.exits, site));
            if !knowledge.closed.is_empty() {
                row("Knows closed", QUIET_TEXT, listed(&knowledge.closed, site));
            }
            match knowledge.locked[..] {
                [] => {}
                [door] => row("Knows locked", QUIET_TEXT, site.doors()[door.index()].name.clone()),
                ref doors => row("Knows locked", QUIET_TEXT, format!("{} doors", doors.len())),
            }
        }
        if !playback.simulation().fires().is_empty() {
            row("Fire", QUIET_TEXT, if person.knows_of_fire { "knows of it" } else { "has not noticed" }.to_owned());
        }
        row("FED", QUIET_TEXT, format!("{:.2}; overcome at 1", person.dose));
    });
}

fn in_words(Explanation { reason, detour_m }: Explanation, site: &Site) -> String {
    let name = |exit: ExitId| &site.exit(exit).name;
    let why = match reason {
        Reason::Shortest => return "from here it is the shortest".to_owned(),
        Reason::Searching => return "knows no way out, and searches".to_owned(),
        Reason::WithTheGroup => return "keeps with the group".to_owned(),
        Reason::Assigned => "was told to take it".to_owned(),
        Reason::FollowsOthers => "follows others".to_owned(),
        Reason::Unknown(exit) => format!("does not know of {}", name(exit)),
        Reason::Closed(exit) => format!("knows that {} is closed", name(exit)),
        Reason::NotYetOpen(exit) => format!("{} is not open yet", name(exit)),
        Reason::NoSeat(exit) => format!("expects no seat in {}", name(exit)),
        Reason::Locked(door) => format!("knows that {} is locked", site.doors()[door.index()].name),
        Reason::Fire => "keeps away from the fire".to_owned(),
        Reason::Smoke => "saw smoke on the shortest".to_owned(),
        Reason::Casualties => "casualties lie on the shortest".to_owned(),
        Reason::Queue => "expects less of a queue".to_owned(),
    };
    format!("{why}; {detour_m:.0} m further")
}

fn listed(exits: &[ExitId], site: &Site) -> String {
    match exits.len() {
        0 => "no exit".to_owned(),
        1..=3 => exits.iter().map(|&exit| site.exit(exit).name.as_str()).collect::<Vec<_>>().join(", "),
        count => format!("{count} of the {} exits", site.exits().len()),
    }
}

/// From a point of the plan, its elevation and a height above that, to the picture.
type Project<'a> = &'a dyn Fn(Vec2, f32, f32) -> Option<Pos2>;

fn draw_route(painter: &Painter, playback: &Playback, person: &PersonFrame, project: Project) {
    let route = playback.simulation().route_of(person.id);
    let points: Vec<Pos2> = route.iter().map_while(|point| project(point.truncate(), point.z, 0.0)).collect();
    painter.line(points.clone(), Stroke::new(4.0, CARD));
    painter.line(points, Stroke::new(2.0, Color32::WHITE));
}

fn draw_chances(painter: &Painter, playback: &Playback, person: &PersonFrame, project: Project) {
    for cell in playback.simulation().cell_chances(person.id) {
        let corner = |side: Vec2| project(cell.centre + side * CELL_M / 2.0, person.elevation_m, 0.0);
        let sides = [Vec2::ONE, Vec2::new(1.0, -1.0), Vec2::NEG_ONE, Vec2::new(-1.0, 1.0)];
        let Some(corners) = sides.into_iter().map(corner).collect::<Option<Vec<Pos2>>>() else { continue };
        let place = Rect::from_points(&corners);
        painter.add(Shape::convex_polygon(
            corners,
            CARD.lerp_to_gamma(ACCENT, 0.7 * cell.chance),
            Stroke::new(1.0, TEXT),
        ));
        // From afar there is no room for figures.
        if place.width() > 17.0 {
            let font = FontId::proportional((place.width() / 3.0).clamp(11.0, 18.0));
            painter.text(place.center(), Align2::CENTER_CENTER, format!("{:.0}", 100.0 * cell.chance), font, TEXT);
        }
    }
}

fn draw_forces(painter: &Painter, person: &PersonFrame, forces: Option<Forces>, project: Project) {
    let at = |offset: Vec2| project(person.position + offset, person.elevation_m, WAIST_M);
    let Some((body, forces)) = at(Vec2::ZERO).zip(forces) else { return };
    for Arrow { colour, force_n, .. } in arrows(forces) {
        let Some(towards) = force_n.try_normalize().and_then(at).filter(|_| force_n.length() > 5.0) else { continue };
        let (way, length) =
            ((towards - body).normalized(), (POINTS_PER_ROOT_N * force_n.length().sqrt()).min(LONGEST_ARROW));
        let (neck, aside) = (body + way * length, way.rot90() * 7.0);
        painter.line_segment([body, neck], Stroke::new(6.0, CARD));
        painter.add(Shape::convex_polygon(
            vec![neck + aside, neck + way * 12.0, neck - aside],
            colour,
            Stroke::new(1.0, CARD),
        ));
        painter.line_segment([body, neck], Stroke::new(3.5, colour));
    }
    painter.circle(body, 4.5, TEXT, Stroke::new(1.5, CARD));
}
