//! Films. Each picture is encoded as it comes, on a thread of its own, so a film's length costs no memory.

mod ffmpeg;
mod gif;
mod h264;
mod palette;
mod pending;
mod sink;
mod wave;
mod yuv;

use std::io;
use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

pub(crate) use ffmpeg::{Ffmpeg, NoFfmpeg, SoundTrack};
pub(crate) use pending::PendingFile;
pub(crate) use sink::FilmFormat;
use sink::FrameSink;
pub(crate) use wave::WaveFile;

use super::RgbPicture;
use crate::disk::WriteError;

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
            Self::BuiltIn if size.max_element() > h264::LARGEST.x || size.min_element() > h264::LARGEST.y => {
                Some(format!("without ffmpeg, an MP4 is at most {}x{}", h264::LARGEST.x, h264::LARGEST.y))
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
            let file = std::fs::File::create(pending.file())?;
            let mut sink: Box<dyn FrameSink> = match encoder {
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
        self.queue
            .send(picture)
            .or_else(|_| wait_for(self.encoding.take()))
            .map_err(WriteError::at(self.pending.target()))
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
