//! What every encoder takes.

use std::io;

use bevy::math::UVec2;

use crate::export::RgbPicture;

#[derive(Clone, Copy)]
pub(crate) struct FilmFormat {
    pub size: UVec2,
    pub fps: f64,
}

/// A file that takes pictures.
pub(super) trait FrameSink: Send {
    fn add(&mut self, picture: &RgbPicture) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}
