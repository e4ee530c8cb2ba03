//! The files of a recording, while it is being made.

use std::path::PathBuf;

use super::args::RecordArgs;
use super::order::{Order, Product};
use crate::cli::{Failure, tell};
use crate::disk::WriteError;
use crate::export::{Film, PictureFiles, RgbPicture, SoundTrack, WaveFile};
use crate::view::{OffscreenRenderer, SoundRecorder};

pub(super) struct Output<'a> {
    args: &'a RecordArgs,
    order: &'a Order,
    files: Files,
    sound: Option<SceneSound>,
    pub pictures: u64,
}

enum Files {
    Pictures(PictureFiles),
    Film(Film),
}

struct SceneSound {
    microphone: SoundRecorder,
    file: WaveFile,
}

impl<'a> Output<'a> {
    pub fn create(args: &'a RecordArgs, order: &'a Order) -> Result<Self, WriteError> {
        let files = match order.product {
            Product::Still | Product::Sequence => Files::Pictures(PictureFiles::named(&args.output)),
            Product::Film(encoder) => Files::Film(Film::create(&args.output, order.format, encoder)?),
        };
        let file = args.sound.then(|| WaveFile::beside(&args.output, SoundRecorder::RATE_HZ)).transpose()?;
        let sound = file.map(|file| SceneSound { microphone: SoundRecorder::new(), file });
        Ok(Self { args, order, files, sound, pictures: 0 })
    }

    pub fn length_s(&self) -> f64 {
        self.pictures as f64 / self.order.format.fps
    }

    /// Adds a picture, and what is heard in a studio for as long as it is shown.
    pub fn add(&mut self, picture: RgbPicture, heard_in: &mut OffscreenRenderer) -> Result<(), WriteError> {
        match &mut self.files {
            Files::Pictures(files) => files.add(&picture)?,
            Files::Film(film) => film.add(picture)?,
        }
        self.pictures += 1;
        let until_s = self.length_s();
        self.sound.iter_mut().try_for_each(|sound| sound.file.add(&sound.microphone.listen(heard_in, until_s)))
    }

    /// Returns the name. Only a film that is all that was asked for takes the place of an earlier one.
    pub fn finish(self, is_whole: bool) -> Result<PathBuf, Failure> {
        let length_s = self.length_s();
        let Files::Film(film) = self.files else { return Ok(self.args.output.clone()) };
        let mut draft = film.finish()?;
        if let Some(ffmpeg) = self.order.dubber {
            let dubbed = self.sound.map(|sound| sound.file.finish()).transpose().and_then(|scene| {
                ffmpeg.with_sound(
                    &draft,
                    SoundTrack { scene: scene.as_ref(), narration: self.args.narration.as_deref(), length_s },
                )
            });
            match dubbed {
                Ok(dubbed) => draft = dubbed,
                Err(error) => {
                    tell(format_args!("The film is kept without sound as {}.", draft.keep_marked("silent")?.display()));
                    return Err(error.into());
                }
            }
        }
        Ok(if is_whole { draft.keep() } else { draft.keep_marked("partial") }?)
    }
}
