//! H.264 in MP4, with nothing installed.

use std::fs::File;
use std::io::{self, BufWriter};

use mp4::{AvcConfig, Mp4Config, Mp4Sample, Mp4Writer, TrackConfig};
use openh264::OpenH264API;
use openh264::encoder::{
    BitRate, Encoder, EncoderConfig, FrameRate, FrameType, IntraFramePeriod, RateControlMode, VuiConfig,
};
use openh264::formats::YUVSlices;

use super::yuv_picture::YuvPicture;
use super::{FilmFormat, FrameSink, index};
use crate::export::RgbPicture;

const TICKS_PER_PICTURE: u32 = 1000;
/// A player can jump only to these.
const PICTURES_PER_KEY_PICTURE: u32 = 60;
const TRACK: u32 = 1;
/// The kinds of unit in an H.264 stream that MP4 keeps in its header.
const SEQUENCE_PARAMETERS: u8 = 7;
const PICTURE_PARAMETERS: u8 = 8;

pub(super) struct Mp4File {
    encoder: Encoder,
    writer: Mp4Writer<BufWriter<File>>,
    ticks_per_s: u32,
    pictures: u64,
}

impl Mp4File {
    pub fn new(file: File, FilmFormat { size, fps }: FilmFormat) -> io::Result<Self> {
        // The quality is constant. The rates only choose the level that the stream claims.
        let config = EncoderConfig::new()
            .rate_control_mode(RateControlMode::Off)
            .skip_frames(false)
            .adaptive_quantization(false)
            .background_detection(false)
            .bitrate(BitRate::from_bps(8 * size.element_product()))
            .max_frame_rate(FrameRate::from_hz(fps.clamp(1.0, 60.0) as f32))
            .intra_frame_period(IntraFramePeriod::from_num_frames(PICTURES_PER_KEY_PICTURE))
            .num_threads(1)
            .vui(VuiConfig::bt709());
        let encoder = Encoder::with_api_config(OpenH264API::from_source(), config).map_err(io::Error::other)?;
        let ticks_per_s = (fps * f64::from(TICKS_PER_PICTURE)).round() as u32;
        let header = Mp4Config {
            major_brand: (*b"isom").into(),
            minor_version: 512,
            compatible_brands: [*b"isom", *b"iso2", *b"avc1", *b"mp41"].map(Into::into).into(),
            timescale: ticks_per_s,
        };
        let writer = Mp4Writer::write_start(BufWriter::new(file), &header).map_err(cause)?;
        Ok(Self { encoder, writer, ticks_per_s, pictures: 0 })
    }
}

impl FrameSink for Mp4File {
    fn add(&mut self, picture: &RgbPicture) -> io::Result<()> {
        let yuv = YuvPicture::of(picture)?;
        let ([y, u, v], width, height) = (yuv.planes(), picture.size.x as usize, picture.size.y as usize);
        let planes = YUVSlices::new((y, u, v), (width, height), (width, width / 2, width / 2));
        let encoded = self.encoder.encode(&planes).map_err(io::Error::other)?;

        let mut track = AvcConfig { width: width as u16, height: height as u16, ..AvcConfig::default() };
        let mut bytes = Vec::new();
        for layer in (0..encoded.num_layers()).filter_map(|layer| encoded.layer(layer)) {
            for unit in (0..layer.nal_count()).filter_map(|unit| layer.nal_unit(unit)) {
                // In the stream a unit follows zeros and a one; in MP4 it follows its length.
                let unit = &unit[unit.iter().position(|&byte| byte == 1).map_or(0, |one| one + 1)..];
                match unit.first().map(|header| header & 0x1f) {
                    Some(SEQUENCE_PARAMETERS) => track.seq_param_set = unit.to_vec(),
                    Some(PICTURE_PARAMETERS) => track.pic_param_set = unit.to_vec(),
                    _ => bytes.extend((unit.len() as u32).to_be_bytes().iter().chain(unit)),
                }
            }
        }
        if self.pictures == 0 {
            self.writer.add_track(&TrackConfig { timescale: self.ticks_per_s, ..track.into() }).map_err(cause)?;
        }
        let sample = Mp4Sample {
            start_time: self.pictures * u64::from(TICKS_PER_PICTURE),
            duration: TICKS_PER_PICTURE,
            rendering_offset: 0,
            is_sync: matches!(encoded.frame_type(), FrameType::IDR),
            bytes: bytes.into(),
        };
        self.pictures += 1;
        self.writer.write_sample(TRACK, &sample).map_err(cause)
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.writer.write_end().map_err(cause)?;
        index::move_to_front(&self.writer.into_writer().into_inner()?).map_err(cause)
    }
}

fn cause(error: mp4::Error) -> io::Error {
    match error {
        mp4::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use bevy::math::UVec2;

    use super::*;

    #[test]
    fn the_index_comes_first_and_follows_the_standard() {
        let (file, size) = (tempfile::NamedTempFile::new().unwrap(), UVec2::new(64, 48));
        let mut film = Box::new(Mp4File::new(file.reopen().unwrap(), FilmFormat { size, fps: 10.0 }).unwrap());
        (0..30).for_each(|grey| film.add(&RgbPicture { size, pixels: vec![[8 * grey; 3]; 64 * 48] }).unwrap());
        film.finish().unwrap();

        let bytes = std::fs::read(file.path()).unwrap();
        let after = |name: &[u8]| bytes.windows(4).position(|four| four == name).unwrap() + 4;
        assert!(after(b"moov") < after(b"mdat"));
        assert_eq!(bytes[after(b"vmhd")..][..4], [0, 0, 0, 1]);
        assert_eq!(bytes[after(b"mvhd") + 96..][..4], [0, 0, 0, 2]);
        let mut read = mp4::read_mp4(file.reopen().unwrap()).unwrap();
        for number in 1..=30 {
            let sample = read.read_sample(TRACK, number).unwrap().unwrap().bytes;
            assert_eq!(sample[..4], (sample.len() as u32 - 4).to_be_bytes(), "picture {number}");
        }
    }

    #[test]
    fn colour_bars_have_the_values_of_the_standard() {
        for (colour, expected) in [
            ([0, 0, 0], [16, 128, 128]),
            ([255, 255, 255], [235, 128, 128]),
            ([255, 0, 0], [63, 102, 240]),
            ([0, 255, 0], [173, 42, 26]),
            ([0, 0, 255], [32, 240, 118]),
        ] {
            let picture = YuvPicture::of(&RgbPicture { size: [2, 2].into(), pixels: vec![colour; 4] }).unwrap();
            assert_eq!(picture.planes(), [vec![expected[0]; 4], vec![expected[1]], vec![expected[2]]]);
        }
    }
}
