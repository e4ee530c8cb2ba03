//! The Share button, in a browser.

use bevy::prelude::{Res, ResMut};

use crate::browser;
use crate::ui::paint::notices::Notices;
use crate::ui::workspace::{Link, Workspace};
use crate::view::Playback;

pub(super) fn share(workspace: Res<Workspace>, playback: Res<Playback>, mut notices: ResMut<Notices>) {
    match Link::to(&workspace.open, playback.simulation()) {
        Ok(Link { ending, lacks_commands: false }) => browser::share_link(&ending, ""),
        Ok(Link { ending, lacks_commands: true }) => {
            browser::share_link(
                &ending,
                "What you did in the run is too long for a link, and is left out. A replay holds it.",
            );
        }
        Err(why) => notices.post(why),
    }
}
