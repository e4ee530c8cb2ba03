//! A run beside the window's own.

use super::subject::Subject;

#[derive(Clone)]
pub(crate) enum Rival {
    Measured,
    Variant {
        subject: Box<Subject>,
        /// Of the two runs, if the user has given any.
        names: Option<[String; 2]>,
    },
}
