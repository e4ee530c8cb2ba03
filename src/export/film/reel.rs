//! What every encoder takes.

use std::io;

use bevy::math::UVec2;

use crate::export::Picture;

#[derive(Clone, Copy)]
pub(crate) struct Format {
    pub size: UVec2,
    pub fps: f64,
}

/// A file that takes pictures.
pub(super) trait Reel: Send {
    fn add(&mut self, picture: &Picture) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}
