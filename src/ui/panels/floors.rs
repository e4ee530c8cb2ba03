//! The scene's name, and the choice of floors for a site that has several.

use bevy::prelude::{DetectChangesMut, Res, ResMut};
use bevy_egui::egui::{self, Button, RichText};

use super::WindowUi;
use crate::language::{Language, say};
use crate::scene::Arrangement;
use crate::ui::paint::style;
use crate::ui::paint::text::legible;
use crate::ui::state::cameras;
use crate::ui::workspace::Workspace;
use crate::view::{OverviewCamera, Playback, Stacking};

const WIDTH: f32 = 168.0;
const ARRANGEMENTS: [Arrangement; 4] =
    [Arrangement::Apart, Arrangement::Stacked, Arrangement::CutAway, Arrangement::One];

pub fn next_arrangement(now: Arrangement) -> Arrangement {
    let index = ARRANGEMENTS.iter().position(|&arrangement| arrangement == now).unwrap_or(0);
    ARRANGEMENTS[(index + 1) % ARRANGEMENTS.len()]
}

fn label(arrangement: Arrangement, floors: usize) -> &'static str {
    match arrangement {
        Arrangement::Apart if floors == 1 => "floors-roofless",
        Arrangement::Apart => "floors-apart",
        Arrangement::Stacked => "floors-outside",
        Arrangement::CutAway => "floors-cut-away",
        Arrangement::One => "floors-one",
    }
}

pub(super) fn show(
    window: Res<WindowUi>,
    (playback, workspace, language): (Res<Playback>, Res<Workspace>, Res<Language>),
    mut stacking: ResMut<Stacking>,
    mut overview: ResMut<OverviewCamera>,
) {
    let (context, free, floors) = (window.ui.ctx(), window.viewport, playback.site().floors());
    if floors.len() < 2 && (window.is_split() || workspace.open.open_lesson.is_some() || workspace.open.is_game()) {
        return;
    }
    let mut wanted = stacking.clone();
    let card = egui::Area::new("floors".into()).fixed_pos(window.card_corner).show(context, |ui| {
        style::card().show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().button_padding = egui::vec2(6.0, 2.0);
            let name = Some(playback.site().scene().name.as_str()).filter(|name| !name.is_empty());
            ui.label(RichText::new(legible(&language.name(name.unwrap_or("Untitled")))).size(17.0).color(style::TEXT));
            let chooser = egui::ComboBox::from_id_salt("arrangement").width(WIDTH);
            chooser.selected_text(say!(language, label(wanted.arrangement, floors.len()))).show_ui(ui, |ui| {
                for arrangement in ARRANGEMENTS {
                    ui.selectable_value(
                        &mut wanted.arrangement,
                        arrangement,
                        say!(language, label(arrangement, floors.len())),
                    )
                    .on_hover_text("V");
                }
            });
            // In a narrow window the list would hide what it chooses from.
            if floors.len() < 2 || style::is_narrow(context) && cameras::chosen_floor(&wanted).is_none() {
                return;
            }
            let mut counts = vec![0; floors.len()];
            playback.people().for_each(|person| counts[person.floor.index()] += 1);
            let list = egui::ScrollArea::vertical().min_scrolled_height(0.6 * free.height());
            list.max_height(0.6 * free.height()).show(ui, |ui| {
                for floor in floors.iter().rev() {
                    let is_chosen = cameras::chosen_floor(&wanted) == Some(floor.id);
                    let count = RichText::new(counts[floor.id.index()].to_string()).color(style::QUIET_TEXT);
                    let button = Button::selectable(is_chosen, legible(&language.name(&floor.name)))
                        .right_text(count)
                        .truncate();
                    if ui
                        .add_sized([WIDTH, if workspace.open.is_game() { 36.0 } else { 20.0 }], button)
                        .on_hover_text("U, D")
                        .clicked()
                    {
                        wanted.choose(floor.id.index());
                    }
                }
            });
        });
    });
    stacking.set_if_neq(wanted);
    // A long list would hide part of the plan. Two runs have no room to spare.
    if floors.len() > 1 && !window.is_split() && !style::is_narrow(context) {
        overview.free.min.x = card.response.rect.right() / context.viewport_rect().width();
    }
}
