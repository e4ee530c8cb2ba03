//! `muster view` and `muster edit`.

mod args;
#[cfg(feature = "view")]
mod window;

use super::run::{Outputs, compare, run_opened};
use super::tracks::open_experiment;
use super::{Failure, warn};
pub(super) use args::{EditArgs, ViewArgs};
#[cfg(feature = "view")]
pub(super) use window::edit;

pub(super) fn view(args: &ViewArgs) -> Result<(), Failure> {
    args.settings.machine.start_threads()?;
    #[cfg(feature = "view")]
    let Err(window::NoWindow { reason, opened }) = window::view(args)? else { return Ok(()) };
    #[cfg(not(feature = "view"))]
    let (reason, opened) = (
        "this program was built without the `view` feature",
        super::open::prepare(&super::open::read_changed(args.scene(), &args.settings, &[])?)?,
    );
    warn([format!("{reason}; running the scene without a window")]);
    match &args.tracks {
        Some(file) => compare(open_experiment(file, args.scene.as_deref(), &args.settings)?, &Outputs::default()),
        None => run_opened(&opened, args.settings.machine.simd, &Outputs::default()),
    }
}
