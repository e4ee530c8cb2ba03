//! Why a study did not come to its end.

use crate::disk::WriteError;
use crate::scene::InputError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum StudyError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("the study was interrupted")]
    Interrupted,
}

impl StudyError {
    /// Bad input, in plain words.
    pub fn refusal(why: impl Into<String>) -> Self {
        InputError::plain(why).into()
    }
}
