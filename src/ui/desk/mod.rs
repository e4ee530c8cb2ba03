//! What is open in the window, and how it is changed for something else.

mod choices;
mod chooser;
pub mod dialogs;
mod held;
mod loading;
mod many_seeds;
mod rival;
mod subject;

pub(super) use chooser::Purpose;
pub(crate) use held::Greeting;
pub(super) use held::{Desk, Screen};
pub(crate) use loading::Own;
pub(super) use loading::{Arrival, Loaded};
pub(super) use many_seeds::{ManySeeds, Runs};
pub(crate) use rival::Rival;
pub(super) use subject::Teaching;
pub(crate) use subject::{Started, Subject};
