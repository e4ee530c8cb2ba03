//! A draft's text.

use std::sync::Arc;

use crate::scene::{InputError, Scene, Source, parse};

/// A text, and the scene that it reads as.
#[derive(Debug)]
pub(super) struct Written {
    pub source: Source,
    pub scene: Scene,
}

impl Written {
    pub fn read(source: Source) -> Result<Arc<Self>, InputError> {
        Ok(Arc::new(Self { scene: parse::scene(&source)?, source }))
    }
}
