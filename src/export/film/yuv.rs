//! Pictures as video codecs take them: BT.709, limited range, with one colour sample for four pixels.

use std::io;

use yuv::{YuvChromaSubsampling, YuvConversionMode, YuvPlanarImageMut, YuvRange, YuvStandardMatrix};

use crate::export::RgbPicture;

/// A picture as video codecs take it: BT.709 and limited range, as both encoders declare, in 4:2:0.
pub(super) struct YuvPicture(YuvPlanarImageMut<'static, u8>);

impl YuvPicture {
    pub fn of(RgbPicture { size, pixels }: &RgbPicture) -> io::Result<Self> {
        let mut image = YuvPlanarImageMut::alloc(size.x, size.y, YuvChromaSubsampling::Yuv420);
        let (range, matrix, mode) = (YuvRange::Limited, YuvStandardMatrix::Bt709, YuvConversionMode::Balanced);
        yuv::rgb_to_yuv420(&mut image, pixels.as_flattened(), 3 * size.x, range, matrix, mode)
            .map_err(io::Error::other)?;
        Ok(Self(image))
    }

    pub fn planes(&self) -> [&[u8]; 3] {
        [self.0.y_plane.borrow(), self.0.u_plane.borrow(), self.0.v_plane.borrow()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
