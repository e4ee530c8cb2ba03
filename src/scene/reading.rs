//! From the text of a scene or a replay to a document.

use super::includes::{Includes, SceneFile};
use super::{Document, FieldOrigin, FieldPath, InputError, Scene, Source, outline, parse};

/// The version of the replay format that this release writes.
pub(crate) const REPLAY_VERSION: u32 = 1;

impl Document {
    /// Reads a scene from RON text. `name` stands for the file in messages.
    pub fn from_ron(name: &str, text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::new(name, text), None)
    }

    pub(crate) fn from_source(source: &Source, file: Option<SceneFile>) -> Result<Self, InputError> {
        let replay = is_replay(source).then(|| source.clone());
        replay.iter().try_for_each(|replay| parse::expect_version(replay, REPLAY_VERSION))?;
        let source = &replay.as_ref().map_or_else(|| Ok(source.clone()), scene_within)?;
        let mut document = Self::from_written(parse::scene(source)?, Some(source), file)?;
        document.replay = replay;
        Ok(document)
    }

    /// From a scene as it stands in its file, or would stand there.
    pub(crate) fn from_written(
        scene: Scene,
        source: Option<&Source>,
        file: Option<SceneFile>,
    ) -> Result<Self, InputError> {
        let mut document = Self::from(scene);
        source
            .iter()
            .for_each(|&source| document.record_origin(FieldPath::default(), FieldOrigin::Ron(source.clone())));
        file.iter().for_each(|file| document.record_file(file.path));
        Includes::resolve(&mut document, file)?;
        if let Some(file) = file.filter(|_| document.scene.name.is_empty()) {
            document.name_after(file.path);
        }
        Ok(document)
    }
}

pub(crate) fn is_replay(source: &Source) -> bool {
    source.text[outline::root(&source.text)].starts_with("Replay")
}

/// A replay holds its scene in a field.
fn scene_within(replay: &Source) -> Result<Source, InputError> {
    let members = outline::members(&replay.text, outline::root(&replay.text));
    let Some(scene) = members.into_iter().find(|member| member.key == Some("scene")) else {
        return Err(InputError::plain(format!("the replay {} has no scene; it may have been cut short", replay.name)));
    };
    Ok(replay.place(scene.value).alone())
}
