//! A picture as video encoders take it.

use std::io;

use yuv::{YuvChromaSubsampling, YuvConversionMode, YuvPlanarImageMut, YuvRange, YuvStandardMatrix};

use crate::export::RgbPicture;

/// A picture as video codecs take it: BT.709 and limited range, as both encoders declare, in 4:2:0.
pub(super) struct YuvPicture(YuvPlanarImageMut<'static, u8>);

impl YuvPicture {
    pub fn of(RgbPicture { size, pixels }: &RgbPicture) -> io::Result<Self> {
        let mut image = YuvPlanarImageMut::alloc(size.x, size.y, YuvChromaSubsampling::Yuv420);
        let (range, matrix, mode) = (YuvRange::Limited, YuvStandardMatrix::Bt709, YuvConversionMode::Professional);
        yuv::rgb_to_yuv420(&mut image, pixels.as_flattened(), 3 * size.x, range, matrix, mode)
            .map_err(io::Error::other)?;
        Ok(Self(image))
    }

    pub fn planes(&self) -> [&[u8]; 3] {
        [self.0.y_plane.borrow(), self.0.u_plane.borrow(), self.0.v_plane.borrow()]
    }
}
