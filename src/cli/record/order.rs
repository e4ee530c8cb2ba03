//! What is to be made, as the file's name and the flags say. Whatever cannot be made is refused before any work is done.

use std::path::Path;

use bevy::math::UVec2;

use super::args::{EncoderChoice, RecordArgs};
use crate::cli::{Failure, warn};
use crate::export::{Encoder, Ffmpeg, FilmFormat, NoFfmpeg, PictureFiles};
use crate::import::extension;

const USUAL: FilmFormat = FilmFormat { size: UVec2::new(1280, 720), fps: 30.0 };
const USUAL_GIF: FilmFormat = FilmFormat { size: UVec2::new(640, 360), fps: 10.0 };

pub(super) struct Order {
    pub product: Product,
    pub format: FilmFormat,
    /// If it is to have sound.
    pub dubber: Option<Ffmpeg>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Product {
    Still,
    Sequence,
    Film(Encoder),
}

impl Order {
    pub fn of(args: &RecordArgs) -> Result<Self, Failure> {
        let refusal = |why: String| Failure::refusal(format!("cannot record to {}: {why}", args.output.display()));
        let product = product(args).map_err(refusal)?;
        let usual = if product == Product::Film(Encoder::Gif) { USUAL_GIF } else { USUAL };
        let format = FilmFormat { size: args.size.unwrap_or(usual.size), fps: args.fps.unwrap_or(usual.fps) };
        if let Product::Film(encoder) = product
            && let Some(why) = encoder.why_unfit(format)
        {
            return Err(refusal(why));
        }
        if let Some(to) = args.to.filter(|&to| to <= args.from && product != Product::Still) {
            return Err(Failure::refusal(format!("--to {to} must be later than --from {}", args.from)));
        }
        if args.split.is_some() && args.versus.second(&args.scene)?.is_none() {
            return Err(Failure::refusal("--split needs a second run, from --versus or --versus-set"));
        }
        warn(args.fps.filter(|_| product == Product::Still).map(|_| "--fps has no effect on a still"));
        Ok(Self { product, format, dubber: dubber(args, product).map_err(refusal)? })
    }
}

fn product(args: &RecordArgs) -> Result<Product, String> {
    let path = &args.output;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(format!("there is no folder {}", folder.display()));
    }
    if path.is_dir() {
        return Err("it is a folder".to_owned());
    }
    match extension(path).unwrap_or_default().as_str() {
        "png" | "gif" if args.encoder.is_some() => Err("--encoder is only for an MP4".to_owned()),
        "png" if PictureFiles::named(path).is_sequence() => Ok(Product::Sequence),
        "png" => Ok(Product::Still),
        "gif" => Ok(Product::Film(Encoder::Gif)),
        "mp4" => mp4_encoder(args.encoder).map(Product::Film).map_err(|why| why.to_string()),
        _ => Err("the name must end in .mp4, .gif or .png".to_owned()),
    }
}

fn mp4_encoder(choice: Option<EncoderChoice>) -> Result<Encoder, NoFfmpeg> {
    match choice {
        Some(EncoderChoice::BuiltIn) => Ok(Encoder::BuiltIn),
        Some(EncoderChoice::Ffmpeg) => Ffmpeg::find().map(Encoder::Ffmpeg),
        None => Ffmpeg::find().map(Encoder::Ffmpeg).or_else(|why| {
            if matches!(why, NoFfmpeg::Useless) {
                warn([format!("{why}; using the built-in encoder")]);
            }
            Ok(Encoder::BuiltIn)
        }),
    }
}

fn dubber(args: &RecordArgs, product: Product) -> Result<Option<Ffmpeg>, String> {
    if !args.sound && args.narration.is_none() {
        return Ok(None);
    }
    let ffmpeg = match product {
        Product::Film(Encoder::Ffmpeg(ffmpeg)) => ffmpeg,
        Product::Film(Encoder::BuiltIn) => Ffmpeg::find().map_err(|why| format!("sound needs ffmpeg, and {why}"))?,
        _ => return Err("only an MP4 can have sound".to_owned()),
    };
    if let Some(file) = &args.narration {
        ffmpeg.check_sound(file).map_err(|why| format!("no sound can be read from {}: {why}", file.display()))?;
    }
    Ok(Some(ffmpeg))
}
