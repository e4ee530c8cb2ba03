//! What the window prints in the terminal, so that results outlast it.

use bevy::prelude::*;

use crate::analysis::Summary;

pub(crate) enum TerminalText<'a> {
    Summary(&'a Summary),
    Line(&'a str),
    Warning(&'a str),
    /// A warning or an error that says itself which it is.
    Diagnostic(&'a str),
}

#[derive(Resource, Clone, Copy)]
pub(crate) struct Terminal(pub fn(TerminalText));
