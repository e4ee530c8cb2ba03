//! Why a command failed, and the exit code that says so.

use std::io;
use std::process::ExitCode;

use super::args::typed_command;
use crate::disk::WriteError;
use crate::scene::InputError;
use crate::study::StudyError;

#[derive(Debug, thiserror::Error)]
pub(super) enum CliError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("error: {0}")]
    Write(#[from] WriteError),
    #[error("error: cannot write to standard output: {0}")]
    Output(io::Error),
    #[error("error: cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("error: {0} of the cases failed")]
    Cases(usize),
    #[error("The run was stopped at {time_s:.1} s. Its tracks so far are marked `.partial`; earlier files are kept.")]
    RunInterrupted { time_s: f64 },
    #[error("The study was stopped, and its finished runs are kept. To go on, run it again:\n  {}", typed_command())]
    StudyInterrupted,
    #[error("The study was stopped. With --out DIR it would keep its finished runs, and could go on from them.")]
    StudyAbandoned,
    #[cfg(feature = "view")]
    #[error("The recording was interrupted.")]
    RecordingInterrupted,
    #[cfg(feature = "view")]
    #[error("error: the window failed")]
    Window,
    #[cfg(feature = "view")]
    #[error("error: the editor needs a window, but {0}")]
    NoWindow(String),
    #[cfg(feature = "view")]
    #[error("error: {0}")]
    Render(#[from] crate::view::RenderFailure),
    #[cfg(not(feature = "view"))]
    #[error("error: this program was built without the `view` feature, so it cannot draw")]
    BuiltWithoutView,
}

impl From<StudyError> for CliError {
    fn from(error: StudyError) -> Self {
        match error {
            StudyError::Input(error) => error.into(),
            StudyError::Write(error) => error.into(),
            StudyError::Interrupted => Self::StudyInterrupted,
        }
    }
}

impl CliError {
    /// Bad input, in plain words.
    pub fn bad_input(why: impl Into<String>) -> Self {
        InputError::plain(why).into()
    }

    /// A reader such as `head` that has seen enough needs no error message.
    pub fn is_worth_printing(&self) -> bool {
        !matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Self::Input(_)) { 2 } else { 1 })
    }
}
