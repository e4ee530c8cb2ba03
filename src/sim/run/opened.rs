//! A document that is ready to run, with its commands if it is a replay.

use super::replay::Replay;
use super::simulation::Simulation;
use crate::scene::{Diagnostic, Document, InputError, Scene};
use crate::sim::common::Simd;
use crate::sim::site::Site;

impl Site {
    /// As [`Site::new`], but each mistake comes with the file and line where it was written.
    pub fn of(document: &Document) -> Result<Self, InputError> {
        Self::new(&document.scene).map_err(|error| document.locate_all(error))
    }
}

pub(crate) struct Opened {
    pub site: Site,
    /// Those of the site. The document has its own.
    pub warnings: Vec<Diagnostic>,
    /// If the file was one. Its scene is as saved, and the site's has the later changes.
    pub replay: Option<Replay>,
}

impl Opened {
    pub fn of(document: &Document) -> Result<Self, InputError> {
        let site = Site::of(document)?;
        let mut warnings: Vec<_> = site.warnings().iter().map(|problem| document.locate(problem.clone())).collect();
        let replay = document.replay.as_ref().map(Replay::from_source).transpose()?;
        warnings.extend(
            replay.iter().zip(&document.replay).flat_map(|(replay, source)| replay.idle_commands(source, &site)),
        );
        Ok(Self { site, warnings, replay })
    }

    pub fn start(&self, simd: Simd) -> Simulation {
        let plain = || Simulation::on_site(&self.site, self.site.scene().seed);
        self.replay.as_ref().map_or_else(plain, |replay| replay.start_on(&self.site)).with_simd(simd)
    }

    /// The replay that the run should agree with. A change to the scene makes another run of it.
    pub fn original(&self) -> Option<&Replay> {
        // A scene with no name gets that of its file.
        let named = |scene: &Scene| Scene { name: self.site.scene().name.clone(), ..scene.clone() };
        self.replay.as_ref().filter(|replay| named(&replay.scene) == *self.site.scene())
    }
}
