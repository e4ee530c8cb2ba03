//! A sound track, kept on disk until the film is whole.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::PendingFile;
use crate::disk::WriteError;

pub(crate) struct WaveFile {
    writer: WavWriter<BufWriter<File>>,
    pending: PendingFile,
}

impl WaveFile {
    pub fn beside(film: &Path, rate_hz: u32) -> Result<Self, WriteError> {
        let pending = PendingFile::beside(film, "wav")?;
        let spec = WavSpec { channels: 2, sample_rate: rate_hz, bits_per_sample: 16, sample_format: SampleFormat::Int };
        let writer = WavWriter::create(pending.file(), spec).map_err(failure(film))?;
        Ok(Self { writer, pending })
    }

    /// Samples for the left and the right, from -1 to 1.
    pub fn add(&mut self, samples: &[[f32; 2]]) -> Result<(), WriteError> {
        let mut levels = samples.as_flattened().iter().map(|sample| (sample * f32::from(i16::MAX)) as i16);
        levels.try_for_each(|level| self.writer.write_sample(level)).map_err(failure(self.pending.target()))
    }

    pub fn finish(self) -> Result<PendingFile, WriteError> {
        self.writer.finalize().map_err(failure(self.pending.target()))?;
        Ok(self.pending)
    }
}

fn failure(film: &Path) -> impl FnOnce(hound::Error) -> WriteError {
    move |error| WriteError::at(film)(io::Error::other(error))
}
