//! `muster view`.

use super::args::{Outputs, ViewArgs};
use super::open::open;
use super::run::run_opened;
use super::{Failure, tell};
use crate::sim::Site;

pub(super) fn view(args: &ViewArgs) -> Result<(), Failure> {
    let opened = open(&args.scene, &args.settings)?;
    match show(&opened.site, args)? {
        Showing::Done => Ok(()),
        Showing::Impossible(reason) => {
            tell(format_args!("warning: {reason}; running the scene without a window"));
            run_opened(&opened, args.settings.machine.simd, &Outputs::default())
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
    use crate::ui::{Outcome, PublicScreen, WindowError, open_window};
    use crate::view::{CameraChoice, Sound};

    let usual = if args.public { CameraChoice::Tour } else { CameraChoice::Overview };
    let mut show = args.look.show(site, args.settings.machine.simd, usual)?;
    show.playback.is_playing = !args.paused;
    let public = args.public.then(|| PublicScreen { patience: std::time::Duration::from_secs_f64(args.idle) });
    // Whoever started the window from a terminal keeps the results after closing it.
    let tell_result = |result: Outcome| match result {
        Outcome::Run(summary) => drop(super::print(&super::report::describe(summary))),
        Outcome::Visitor(sentence) => drop(super::print(sentence)),
    };
    match open_window(show, Sound { is_on: !args.mute }, public, tell_result) {
        Ok(()) => Ok(Showing::Done),
        Err(WindowError::Unavailable(reason)) => Ok(Showing::Impossible(reason)),
        Err(WindowError::Failed) => Err(Failure::Window),
    }
}

#[cfg(not(feature = "view"))]
fn show(_: &Site, _: &ViewArgs) -> Result<Showing, Failure> {
    Ok(Showing::Impossible("this program was built without the `view` feature".to_owned()))
}
