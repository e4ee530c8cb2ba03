//! From a scene's name and the flags to a site that is ready to run.

use std::path::Path;

use super::args::Settings;
use super::{Failure, tell};
use crate::lesson::{Lesson, open_scene};
use crate::scene::{Document, InputError, Override, Scene};
use crate::sim::{Replay, Simd, Simulation, Site};

pub(super) struct Opened {
    pub site: Site,
    pub warnings: usize,
    /// If the file was one. Its scene is as saved, and the site's has the flags applied.
    pub replay: Option<Replay>,
}

impl Opened {
    pub fn start(&self, simd: Simd) -> Simulation {
        let plain = || Simulation::on_site(&self.site, self.site.scene().seed);
        self.replay.as_ref().map_or_else(plain, |replay| replay.start_on(&self.site)).with_simd(simd)
    }

    #[cfg(feature = "view")]
    pub fn playback(&self, simd: Simd) -> crate::view::Playback {
        crate::view::Playback::of(self.start(simd), self.original().map(|replay| replay.fingerprint))
    }

    /// The replay that the run should agree with. Flags that change the scene make another run of it.
    pub fn original(&self) -> Option<&Replay> {
        // A scene with no name gets that of its file.
        let named = |scene: &Scene| Scene { name: self.site.scene().name.clone(), ..scene.clone() };
        self.replay.as_ref().filter(|replay| named(&replay.scene) == *self.site.scene())
    }

    /// Warns once, in the step that shows the run to differ from the replay's. Call it after each step.
    pub fn discrepancy_watch(&self) -> impl FnMut(&Simulation) {
        let mut original = self.original();
        move |simulation| {
            if let Some(replay) = original.take_if(|replay| replay.fingerprint.is_contradicted_by(simulation)) {
                tell(format_args!("warning: {}", replay.discrepancy()));
            }
        }
    }
}

/// Starts the threads, reads the scene, applies the flags and prints the warnings.
pub(super) fn open(scene: &Path, settings: &Settings) -> Result<Opened, Failure> {
    prepare(&read(scene, settings)?)
}

/// The first half of [`open`], for those who go on to change the scene.
pub(super) fn read(scene: &Path, settings: &Settings) -> Result<Document, Failure> {
    settings.machine.start_threads()?;
    read_changed(scene, settings, &[])
}

/// For a second scene, when the threads are running. The changes come after the flags.
pub(super) fn read_changed(scene: &Path, settings: &Settings, changes: &[Override]) -> Result<Document, Failure> {
    changed(open_scene(scene)?, settings, changes)
}

/// Applies the flags and then the changes, and prints the warnings.
pub(super) fn changed(mut document: Document, settings: &Settings, changes: &[Override]) -> Result<Document, Failure> {
    for change in flags_as_overrides(settings).chain(changes.iter().cloned()) {
        document.set(&change)?;
    }
    document.warnings.iter().for_each(tell);
    Ok(document)
}

/// `None` if it is no lesson. The flags hold wherever its sliders stand.
pub(super) fn read_lesson(name: &Path, settings: &Settings) -> Option<Result<Lesson, InputError>> {
    Some(Lesson::open(name)?.map(|lesson| lesson.with_flags(flags_as_overrides(settings).collect())))
}

/// The second half of [`open`].
pub(super) fn prepare(document: &Document) -> Result<Opened, Failure> {
    let site = Site::new(&document.scene).map_err(|error| document.locate_all(error))?;
    site.warnings().iter().for_each(|problem| tell(document.locate(problem.clone())));
    let replay = document.replay.as_ref().map(Replay::from_source).transpose()?;
    Ok(Opened { warnings: document.warnings.len() + site.warnings().len(), site, replay })
}

fn flags_as_overrides(settings: &Settings) -> impl Iterator<Item = Override> {
    let flag = |name: &str, value: String, typed: &str| Override::new(name, value).spelled(format!("--{name} {typed}"));
    let number = |name: &str, value: String| flag(name, value.clone(), &value);
    let named = [
        settings.seed.map(|seed| number("seed", seed.to_string())),
        settings.model.map(|model| flag("model", format!("{model:?}"), model.flag_name())),
        settings.duration.map(|duration| number("duration", format!("{duration:?}"))),
        settings.people.map(|people| number("people", people.to_string())),
    ];
    settings.set.iter().cloned().chain(named.into_iter().flatten())
}
