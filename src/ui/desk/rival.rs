//! A run beside the window's own.

use super::subject::Subject;
use crate::lesson::Setting;

#[derive(Clone)]
pub(crate) enum Rival {
    Measured,
    Variant {
        subject: Box<Subject>,
        /// Of the two runs, if the user has given any.
        names: Option<[String; 2]>,
    },
}

impl Rival {
    /// Where its sliders stand, if it is a lesson's run.
    pub(in crate::ui) fn setting(&self) -> Option<&Setting> {
        let Self::Variant { subject, .. } = self else { return None };
        subject.teaching.as_ref().map(|teaching| &teaching.setting)
    }
}
