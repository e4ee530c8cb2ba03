//! Keeps the page in a browser and the window in step.

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;

use crate::browser;
use crate::ui::state::device::InputDevice;
use crate::ui::state::projector::Projector;
use crate::ui::state::steering::PointerSteering;

/// The first pictures lack meshes and glyphs that are still on their way.
const FIRST_WHOLE_PICTURE: u32 = 3;

pub(super) fn plugin(app: &mut App) {
    if browser::is_touch_screen() {
        app.insert_resource(InputDevice::Touch);
    }
    app.add_systems(First, follow_the_browser).add_systems(Last, (show_title, show_picture, report_exit));
}

/// The browser keeps Esc to itself when that frees the mouse or leaves the full screen.
fn follow_the_browser(mut steering: ResMut<PointerSteering>, mut projector: ResMut<Projector>) {
    steering.is_mouse_captured &= !browser::has_lost_pointer_lock();
    if browser::has_lost_full_screen() {
        projector.set_if_neq(Projector { is_on: false });
    }
}

fn show_title(window: Single<&Window, Changed<Window>>) {
    browser::set_title(&window.title);
}

fn show_picture(count: Res<FrameCount>) {
    if count.0 == FIRST_WHOLE_PICTURE {
        browser::show_picture();
    }
}

fn report_exit(mut exits: MessageReader<AppExit>) {
    if exits.read().any(AppExit::is_error) {
        browser::report_failure("the graphics adapter failed");
    }
}
