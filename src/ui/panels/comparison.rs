//! The second run's half of the picture, and the menu that opens it.

use bevy::prelude::{NonSendMut, Res, ResMut, UVec2};
use bevy_egui::egui::{self, Align2, Color32, Painter, Rect, Sense, TextureId, Ui, pos2, vec2};
use bevy_egui::{EguiTextureHandle, EguiUserTextures};

use super::{WindowUi, viewport};
use crate::language::Language;
use crate::scene::Model;
use crate::sim::{ExitId, Simulation};
use crate::ui::paint::captions::{self, TextSpan};
use crate::ui::paint::exit_labels;
use crate::ui::paint::notices::Notices;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{self, GAP, TEXT, exit_colour32};
use crate::ui::paint::text::model_name;
use crate::ui::workspace::{FilePurpose, Workspace};
use crate::view::{ComparisonPictures, ComparisonRun, Overlay, OverviewCamera, Playback, Rig, SharedView, Stacking};

pub(super) fn show_menu(ui: &mut Ui, run: &Simulation, workspace: &mut Workspace) {
    let (own, hint) = (run.site().scene().model, "Then change the run on the left in any way");
    if ui.button("With this run as it is").on_hover_text(hint).clicked() {
        workspace.compare_under(own, run);
    }
    ui.menu_button("With another model", |ui| {
        for &model in Model::ALL.iter().filter(|&&model| model != own) {
            if ui.button(model_name(model)).clicked() {
                workspace.compare_under(model, run);
            }
        }
    });
    for (label, purpose) in
        [("With another file…", FilePurpose::Compare), ("With measured tracks…", FilePurpose::Tracks)]
    {
        if ui.button(label).clicked() {
            workspace.choose_file(purpose);
        }
    }
    if workspace.comparison.is_some() && ui.button("Stop comparing").clicked() {
        workspace.stop_comparing();
    }
}

/// Takes the right half of what is free.
pub(super) fn show(
    mut window: ResMut<WindowUi>,
    (playback, comparison): (Res<Playback>, Option<NonSendMut<ComparisonRun>>),
    (rig, mut overview, projection): (Res<Rig>, ResMut<OverviewCamera>, Res<ScreenProjection>),
    (stacking, overlay, language): (Res<Stacking>, Res<Overlay>, Res<Language>),
    (mut workspace, mut notices): (ResMut<Workspace>, ResMut<Notices>),
    (mut pictures, mut textures): (ResMut<ComparisonPictures>, ResMut<EguiUserTextures>),
) {
    window.pictures = window.ui.available_rect_before_wrap();
    let (free, ui) = (window.pictures, &mut window.ui);
    // A camera among the people has no counterpart in the other run.
    if !matches!(*rig, Rig::Overview) {
        workspace.stop_comparing();
    }
    let names = comparison.as_ref().and_then(|other| workspace.comparison_names(&playback, other.playback()));
    let Some((mut comparison, names)) = comparison.zip(names) else { return };
    let half = egui::Panel::right("comparison").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
    let (place, response) = half
        .exact_size((free.width() / 2.0).floor())
        .show(ui, |ui| ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG))
        .inner;
    let pointer = response.hover_pos().map(|pointer| pointer - (place.min - free.min));
    viewport::move_overview(ui, &response, pointer.and_then(|pointer| projection.ray(pointer)), &mut overview);

    let painter = ui.painter_at(free);
    let size = projection.size_px().max(UVec2::ONE);
    let shared = SharedView { overview: &overview, stacking: &stacking, overlay: *overlay, size };
    if let Err(failure) = comparison.draw(&shared, &mut pictures) {
        notices.post(format!("Cannot show two runs: {failure}"));
        workspace.stop_comparing();
    }
    let texture = textures.add_image(EguiTextureHandle::Weak(ComparisonPictures::IMAGE.id()));
    paint(&ui.painter_at(place), &comparison, texture, *language);
    painter.vline(place.left(), place.y_range(), egui::Stroke::new(4.0, style::PANEL));
    let halves = [free.with_max_x(place.left()), place];
    let playbacks = [&*playback, comparison.playback()];
    for (number, ((half, name), playback)) in halves.into_iter().zip(names).zip(playbacks).enumerate() {
        show_name(&ui.painter_at(half), &name, number, playback, *language);
    }
    let closer = Rect::from_min_size(place.right_bottom() - vec2(GAP + 26.0, GAP + 26.0), vec2(26.0, 26.0));
    if ui.place(closer, egui::Button::new("×")).on_hover_text("Stop comparing").clicked() {
        workspace.stop_comparing();
    }
}

fn paint(painter: &Painter, comparison: &ComparisonRun, texture: TextureId, language: Language) {
    let place = painter.clip_rect();
    // What shines by itself has no alpha, and is added to what lies under it.
    painter.rect_filled(place, 0.0, Color32::BLACK);
    painter.image(texture, place, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    if let Some(camera) = comparison.camera() {
        exit_labels::show(
            painter,
            comparison.playback(),
            comparison.markers(),
            comparison.stacking(),
            &ScreenProjection::within(camera, place),
            None,
            language,
        );
    }
}

/// With a stripe in the colour of its line in the chart.
fn show_name(painter: &Painter, name: &str, number: usize, playback: &Playback, language: Language) {
    let half = painter.clip_rect();
    let name = captions::centred(painter, TextSpan(name, 17.0, TEXT), half.width() - 6.0 * GAP, 2);
    let card =
        captions::card_of(painter, half.center_top() + vec2(0.0, GAP), Align2::CENTER_TOP, vec2(14.0, 6.0), name);
    let stripe = card.shrink2(vec2(10.0, 1.0)).with_min_y(card.bottom() - 4.0);
    painter.rect_filled(stripe, 1.5, exit_colour32(ExitId(number as _)));
    captions::show_count(painter, half.left_bottom() + vec2(GAP, -GAP - captions::COUNT_HEIGHT), playback, language);
}
