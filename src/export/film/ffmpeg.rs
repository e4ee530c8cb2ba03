//! The `ffmpeg` program, where it is installed: better compression, and a sound track.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use hound::{SampleFormat, WavSpec, WavWriter};

use super::yuv_picture::YuvPicture;
use super::{FilmFormat, FrameSink, PendingFile};
use crate::disk::WriteError;
use crate::export::RgbPicture;

const COLOURS: &str = "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709";
/// With the index first, a film plays while it is still being downloaded.
const INTO_MP4: &str = "-movflags +faststart -f mp4 -y";

/// Proof that an `ffmpeg` on the `PATH` can encode H.264.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ffmpeg(());

#[derive(Debug, thiserror::Error)]
pub(crate) enum NoFfmpeg {
    #[error("ffmpeg is not installed")]
    Missing,
    #[error("the ffmpeg that is installed does not work, or lacks the encoder libx264")]
    Useless,
}

/// What a film is to sound like.
pub(crate) struct SoundTrack<'a> {
    pub scene: Option<&'a PendingFile>,
    pub narration: Option<&'a Path>,
    pub length_s: f64,
}

impl Ffmpeg {
    pub fn find() -> Result<Self, NoFfmpeg> {
        let listed = command().arg("-encoders").output().map_err(|_| NoFfmpeg::Missing)?;
        String::from_utf8_lossy(&listed.stdout).contains("libx264").then_some(Self(())).ok_or(NoFfmpeg::Useless)
    }

    /// Fails if the file has no sound that ffmpeg can read.
    pub fn check_sound(self, file: &Path) -> io::Result<()> {
        File::open(file)?;
        FfmpegProcess::start(input(&mut command(), file).args(words("-map 0:a:0 -t 0.1 -f null -")))?.wait()
    }

    /// Fails if it could not make the sound track, of two sounds or of one. It tries on a moment of silence.
    pub fn check_mixing(self, is_of_two: bool) -> io::Result<()> {
        let mix = mix(is_of_two, 0.1).replace("[1:a:0]", "[first]").replace("[2:a:0]", "[second]");
        let sources =
            if is_of_two { "anullsrc,atrim=end=0.1,asplit[first][second]" } else { "anullsrc,atrim=end=0.1[first]" };
        let mut command = command();
        command.args(["-filter_complex", &format!("{sources};{mix}")]).args(words("-map [sound] -c:a aac -f null -"));
        FfmpegProcess::start(&mut command)?.wait()
    }

    pub(super) fn encode(self, file: &Path, FilmFormat { size, fps }: FilmFormat) -> io::Result<FfmpegProcess> {
        let source =
            format!("-f rawvideo -pix_fmt yuv420p -s {}x{} -framerate {fps} {COLOURS} -i pipe:0", size.x, size.y);
        let mut command = command();
        command.args(words(&source)).args(words("-c:v libx264 -preset veryfast -crf 19")).args(words(COLOURS));
        FfmpegProcess::start(command.args(words(INTO_MP4)).arg(as_file(file)).stdin(Stdio::piped()))
    }

    /// A copy of the film with a sound track of just its length.
    pub fn with_sound(
        self,
        film: &PendingFile,
        SoundTrack { scene, narration, length_s }: SoundTrack,
    ) -> Result<PendingFile, WriteError> {
        let (dubbed, mut command) = (PendingFile::beside(film.target(), "dubbed")?, command());
        for file in [Some(film.file()), scene.map(PendingFile::file), narration].into_iter().flatten() {
            input(&mut command, file);
        }
        let mix = mix(scene.is_some() && narration.is_some(), length_s);
        command.args(["-filter_complex", &mix]).args(words("-map 0:v -map [sound] -c:v copy -c:a aac -b:a 160k"));
        let process = FfmpegProcess::start(command.args(words(INTO_MP4)).arg(as_file(dubbed.file())));
        process.and_then(|mut process| process.wait()).map_err(WriteError::at(film.target()))?;
        Ok(dubbed)
    }
}

/// The filters that make `[sound]` of the second input, or of the second and the third.
fn mix(is_of_two: bool, length_s: f64) -> String {
    // `amix` halves two sounds for as long as both last. Its `normalize` came only with ffmpeg 4.4.
    let both = "[1:a:0]volume=0.3[low];[2:a:0]apad[voice];[low][voice]amix=duration=first,volume=2,";
    format!("{}apad,atrim=end={length_s}[sound]", if is_of_two { both } else { "[1:a:0]" })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ')
}

fn command() -> Command {
    let mut command = Command::new("ffmpeg");
    command.args(words("-hide_banner -nostdin -v error")).stdin(Stdio::null());
    // Ctrl-C in the terminal is for Muster alone, which then ends the film in good order.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
    command
}

/// A playlist must not send ffmpeg to the network.
fn input<'a>(command: &'a mut Command, file: &Path) -> &'a mut Command {
    command.args(words("-protocol_whitelist file -i")).arg(as_file(file))
}

/// Otherwise ffmpeg would take some names for options or addresses.
fn as_file(path: &Path) -> OsString {
    ["file:".as_ref(), path.as_os_str()].into_iter().collect()
}

pub(super) struct FfmpegProcess {
    child: Child,
    /// A pipe could fill up and stall it.
    stderr: File,
}

impl FfmpegProcess {
    fn start(command: &mut Command) -> io::Result<Self> {
        let stderr = tempfile::tempfile()?;
        let child = command.stdout(Stdio::null()).stderr(stderr.try_clone()?).spawn();
        Ok(Self { child: child.map_err(|cause| io::Error::other(format!("ffmpeg does not start: {cause}")))?, stderr })
    }

    fn wait(&mut self) -> io::Result<()> {
        let status = self.child.wait()?;
        let mut said = Vec::new();
        self.stderr.rewind()?;
        self.stderr.read_to_end(&mut said)?;
        let said = String::from_utf8_lossy(&said);
        // Some releases report a full disk at the very end, and still exit with 0.
        if status.success() && !said.contains("Error writing") && !said.contains("Error closing") {
            return Ok(());
        }
        let cause = said.lines().next().map_or_else(String::new, |line| format!(": {}", line.trim()));
        Err(io::Error::other(format!("ffmpeg failed ({status}){cause}")))
    }
}

impl FrameSink for FfmpegProcess {
    fn add(&mut self, picture: &RgbPicture) -> io::Result<()> {
        let pipe = self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        YuvPicture::of(picture)?.planes().iter().try_for_each(|plane| pipe.write_all(plane)).or_else(|_| {
            self.wait()?;
            Err(io::Error::other("ffmpeg stopped before the film's end"))
        })
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.wait()
    }
}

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
