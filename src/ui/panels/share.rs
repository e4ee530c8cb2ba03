//! The Share button, in a browser.

use bevy::prelude::{Res, ResMut};

use crate::browser;
use crate::ui::paint::notices::Notices;
use crate::ui::workspace::{Link, Workspace};
use crate::view::Playback;

pub(super) fn share(workspace: Res<Workspace>, playback: Res<Playback>, mut notices: ResMut<Notices>) {
    match Link::to(&workspace.open, playback.simulation()) {
        Ok(Link { ending, lacks_commands }) => {
            let commands = "What you did in the run is too long for a link, and is left out. A replay holds it.";
            let comparison = "The link holds the first of the two runs.";
            let notes = [lacks_commands.then_some(commands), workspace.comparison.as_ref().map(|_| comparison)];
            browser::share_link(&ending, &notes.into_iter().flatten().collect::<Vec<_>>().join(" "));
        }
        Err(why) => notices.post(why),
    }
}
