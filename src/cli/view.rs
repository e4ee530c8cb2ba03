//! `muster view`.

use super::args::{Outputs, ViewArgs};
use super::open::{Opened, open};
use super::run::run_opened;
use super::{Failure, tell};

pub(super) fn view(args: &ViewArgs) -> Result<(), Failure> {
    let opened = open(&args.scene, &args.settings)?;
    match show(&opened, args)? {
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
fn show(opened: &Opened, args: &ViewArgs) -> Result<Showing, Failure> {
    use crate::ui::{Outcome, PublicScreen, WindowError, WindowOptions, open_window};
    use crate::view::{CameraChoice, Sound};

    let usual = if args.public { CameraChoice::Tour } else { CameraChoice::Overview };
    let mut show = args.look.show(opened.playback(args.settings.machine.simd), usual)?;
    show.playback.is_playing = !args.paused;
    let public = args.public.then(|| PublicScreen { patience: std::time::Duration::from_secs_f64(args.idle) });
    // Whoever started the window from a terminal keeps the results after closing it.
    let tell_result = |result: Outcome| match result {
        Outcome::Run(summary) => drop(super::print(&super::report::describe(summary))),
        Outcome::Said(sentence) => drop(super::print(sentence)),
        Outcome::Trouble(cause) => tell(format_args!("warning: {cause}")),
    };
    let (sound, discrepancy) = (Sound { is_on: !args.mute }, opened.original().map(crate::sim::Replay::discrepancy));
    match open_window(show, WindowOptions { sound, public, folder: args.out.clone(), discrepancy }, tell_result) {
        Ok(()) => Ok(Showing::Done),
        Err(WindowError::Unavailable(reason)) => Ok(Showing::Impossible(reason)),
        Err(WindowError::Failed) => Err(Failure::Window),
    }
}

#[cfg(not(feature = "view"))]
fn show(_: &Opened, _: &ViewArgs) -> Result<Showing, Failure> {
    Ok(Showing::Impossible("this program was built without the `view` feature".to_owned()))
}
