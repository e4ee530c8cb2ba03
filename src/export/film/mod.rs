//! Films. Each picture is encoded as it comes, on a thread of its own, so a film's length costs no memory.

mod ffmpeg;
mod gif;
#[cfg(not(target_family = "wasm"))]
mod h264;
#[cfg(not(target_family = "wasm"))]
mod index;
mod yuv_picture;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use bevy::math::UVec2;

use super::RgbPicture;
use crate::disk::{PartialFile, WriteError};
pub(crate) use ffmpeg::{Ffmpeg, NoFfmpeg, SoundTrack, WaveFile};

/// Or the same, upright.
const LARGEST_BUILT_IN: UVec2 = UVec2::new(3840, 2160);
/// So many pictures may wait for the encoder. Then the drawing waits.
const QUEUE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoder {
    /// H.264 in MP4, by OpenH264.
    BuiltIn,
    /// H.264 in MP4, by x264, which makes smaller files.
    Ffmpeg(Ffmpeg),
    Gif,
}

impl Encoder {
    /// The better one for MP4 that there is.
    pub fn for_mp4() -> Self {
        Ffmpeg::find().map_or(Self::BuiltIn, Self::Ffmpeg)
    }

    /// Why it cannot make such a film, if it cannot.
    pub fn why_unfit(self, FilmFormat { size, fps }: FilmFormat) -> Option<String> {
        let even = size / 2 * 2;
        match self {
            Self::Gif if !gif::RATES.contains(&fps) => {
                Some(format!("a GIF has from {} to {} pictures a second", gif::RATES.start(), gif::RATES.end()))
            }
            Self::Gif => None,
            _ if size != even => Some(format!("an MP4's width and height must be even; try {}x{}", even.x, even.y)),
            Self::BuiltIn if size.max_element() > LARGEST_BUILT_IN.x || size.min_element() > LARGEST_BUILT_IN.y => {
                Some(format!("without ffmpeg, an MP4 is at most {}x{}", LARGEST_BUILT_IN.x, LARGEST_BUILT_IN.y))
            }
            _ => None,
        }
    }
}

pub(crate) struct Film {
    queue: SyncSender<RgbPicture>,
    /// `None` once it has failed.
    encoding: Option<JoinHandle<io::Result<()>>>,
    pending: PendingFile,
    is_empty: bool,
}

impl Film {
    /// Nothing happens to a file of this name until the pending file is kept.
    pub fn create(path: &Path, format: FilmFormat, encoder: Encoder) -> Result<Self, WriteError> {
        let pending = PendingFile::of(path)?;
        let start = || {
            let file =
                std::fs::File::options().read(true).write(true).create(true).truncate(true).open(pending.file())?;
            let mut sink: Box<dyn FrameSink> = match encoder {
                #[cfg(target_family = "wasm")]
                Encoder::BuiltIn => return Err(io::Error::other("a browser records no films")),
                #[cfg(not(target_family = "wasm"))]
                Encoder::BuiltIn => Box::new(h264::Mp4File::new(file, format)?),
                Encoder::Ffmpeg(ffmpeg) => Box::new(ffmpeg.encode(pending.file(), format)?),
                Encoder::Gif => Box::new(gif::GifFile::new(file, format)?),
            };
            let (queue, pictures) = mpsc::sync_channel(QUEUE);
            let encoding = thread::Builder::new().name("encoder".to_owned()).spawn(move || {
                pictures.iter().try_for_each(|picture| sink.add(&picture))?;
                sink.finish()
            })?;
            Ok((queue, encoding))
        };
        let (queue, encoding) = start().map_err(WriteError::at(path))?;
        Ok(Self { queue, encoding: Some(encoding), pending, is_empty: true })
    }

    /// The picture has the film's size.
    pub fn add(&mut self, picture: RgbPicture) -> Result<(), WriteError> {
        self.is_empty = false;
        let sent = self.queue.send(picture).or_else(|_| wait_for(self.encoding.take()));
        sent.map_err(WriteError::at(self.pending.target()))
    }

    pub fn finish(self) -> Result<PendingFile, WriteError> {
        let Self { queue, encoding, pending, is_empty } = self;
        drop(queue);
        let finished = wait_for(encoding);
        let outcome =
            if is_empty { Err(io::Error::other("it was stopped before its first picture")) } else { finished };
        outcome.map_err(WriteError::at(pending.target()))?;
        Ok(pending)
    }
}

fn wait_for(encoding: Option<JoinHandle<io::Result<()>>>) -> io::Result<()> {
    encoding.and_then(|thread| thread.join().ok()).unwrap_or_else(|| Err(io::Error::other("the encoder has stopped")))
}

#[derive(Clone, Copy)]
pub(crate) struct FilmFormat {
    pub size: UVec2,
    pub fps: f64,
}

/// A file that takes pictures.
trait FrameSink: Send {
    fn add(&mut self, picture: &RgbPicture) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// A [`PartialFile`] that is removed unless it is kept, since no player opens half of one.
pub(crate) struct PendingFile {
    target: PathBuf,
    file: RemoveOnDrop,
    partial: PartialFile,
}

struct RemoveOnDrop(PathBuf);

impl Drop for RemoveOnDrop {
    fn drop(&mut self) {
        // It is not there if it was kept.
        std::fs::remove_file(&self.0).ok();
    }
}

impl PendingFile {
    fn of(target: &Path) -> Result<Self, WriteError> {
        Ok(Self::in_file(target, PartialFile::create(target)?))
    }

    /// Another file for the same target, called `NAME.STAGE.partial`.
    fn beside(target: &Path, stage: &str) -> Result<Self, WriteError> {
        Ok(Self::in_file(target, PartialFile::create_staged(target, stage)?))
    }

    fn in_file(target: &Path, partial: PartialFile) -> Self {
        Self { target: target.to_owned(), file: RemoveOnDrop(partial.partial_path()), partial }
    }

    fn target(&self) -> &Path {
        &self.target
    }

    fn file(&self) -> &Path {
        &self.file.0
    }

    /// Gives it its name, in place of an earlier file. Returns the name.
    pub fn keep(self) -> Result<PathBuf, WriteError> {
        self.partial.finish()?;
        Ok(self.target)
    }

    /// Gives it a name that no file has yet and that says what it lacks, such as `ship.partial.mp4`.
    pub fn keep_marked(self, mark: &str) -> Result<PathBuf, WriteError> {
        let ending = self.target.extension().unwrap_or_default();
        let marks = std::iter::once(mark.to_owned()).chain((2..).map(|number| format!("{mark}-{number}")));
        let mut names = marks.map(|mark| self.target.with_extension(mark).with_added_extension(ending));
        let name = names.find(|name| !name.exists()).expect("the names never run out");
        self.partial.finish_as(&name)?;
        Ok(name)
    }
}
