//! How the window speaks in the terminal, so that results outlast it.

use bevy::prelude::*;

use crate::analysis::Summary;

pub(crate) enum Outcome<'a> {
    Run(&'a Summary),
    Said(&'a str),
    Trouble(&'a str),
    /// A warning or an error that says itself which it is.
    Quoted(&'a str),
}

#[derive(Resource, Clone, Copy)]
pub(crate) struct Terminal(pub fn(Outcome));
