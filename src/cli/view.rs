//! `muster view`.

use super::args::{Outputs, ViewArgs};
use super::open::open;
use super::run::run_site;
use super::{Failure, tell};
use crate::sim::Site;

pub(super) fn view(args: &ViewArgs) -> Result<(), Failure> {
    let site = open(&args.scene, &args.settings)?.site;
    match show(&site, args)? {
        Showing::Done => Ok(()),
        Showing::Impossible(reason) => {
            tell(format_args!("warning: {reason}; running the scene without a window"));
            run_site(&site, args.settings.machine.simd, &Outputs::default())
        }
    }
}

enum Showing {
    #[cfg_attr(not(feature = "view"), expect(dead_code, reason = "only a window gets that far"))]
    Done,
    Impossible(String),
}

#[cfg(feature = "view")]
fn show(site: &Site, args: &ViewArgs) -> Result<Showing, Failure> {
    use crate::ui::{WindowError, open_window};

    let mut show = args.look.show(site, args.settings.machine.simd)?;
    show.playback.is_playing = !args.paused;
    // Whoever started the window from a terminal keeps the result after closing it.
    match open_window(show, crate::view::Sound { is_on: !args.mute }, |summary| {
        drop(super::print(&super::report::describe(summary)))
    }) {
        Ok(()) => Ok(Showing::Done),
        Err(WindowError::Unavailable(reason)) => Ok(Showing::Impossible(reason)),
        Err(WindowError::Failed) => Err(Failure::Window),
    }
}

#[cfg(not(feature = "view"))]
fn show(_: &Site, _: &ViewArgs) -> Result<Showing, Failure> {
    Ok(Showing::Impossible("this program was built without the `view` feature".to_owned()))
}
