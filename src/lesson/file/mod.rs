//! Reads a lesson's file.

mod controls;
mod reader;
mod schema;

use std::path::Path;

use super::Lesson;
use crate::import;
use crate::import::{LocalFiles, read_source};
use crate::scene::{BundledScene, Diagnostic, Document, FieldPath, InputError, Source, parse};
use reader::{LessonReader, one_line};

const VERSION: u32 = 1;
pub(crate) const MOST_SEEDS: usize = 1000;

pub(super) fn is_a_lesson(source: &Source) -> bool {
    source.place_of(&FieldPath::default()).text().starts_with("Lesson")
}

/// `file` is where the text came from, if it is not bundled.
pub(super) fn read(source: &Source, file: Option<&Path>) -> Result<Lesson, InputError> {
    parse::expect_version(source, VERSION)?;
    let written: schema::Lesson = parse::parse(source).map_err(|error| *error)?;
    let reader = LessonReader { source };
    if !(1..=MOST_SEEDS).contains(&written.seeds) {
        return Err(reader.refusal(FieldPath::of("seeds"), format!("expected a number from 1 to {MOST_SEEDS}")));
    }
    let title = reader.label(FieldPath::of("title"), &written.title)?;
    let sliders = reader.sliders(&written.sliders)?;
    let chart = reader.chart(&written.chart, &sliders)?;

    let mut base = scene(&reader, file)?;
    file.iter().for_each(|file| base.record_file(file));
    base.scene.name.clone_from(&title);
    // A replay's commands were given to another run than any that the sliders make.
    base.replay = None;
    for template in reader.templates(&FieldPath::default(), &written.set)? {
        template.as_written().apply(&mut base)?;
    }
    Ok(Lesson {
        title,
        text: paragraphs(&written.text),
        question: paragraphs(&written.question),
        answer: paragraphs(&written.answer),
        sliders,
        chart,
        measure: written.measure,
        seeds: written.seeds,
        base,
        flags: Vec::new(),
    })
}

fn scene(reader: &LessonReader, file: Option<&Path>) -> Result<Document, InputError> {
    let path = FieldPath::of("scene");
    let place = reader.source.place_of(&path);
    let Ok(name) = ron::from_str::<String>(place.text()) else {
        if !place.text().contains('(') {
            return Err(reader.refusal(path, "expected a name in double quotes, or `Scene(...)`"));
        }
        return Document::from_source(&place.alone(), file.map(LocalFiles::at));
    };
    let beside = file.map(|file| file.with_file_name(name.replace('\\', "/")));
    if let Some(bundled) = BundledScene::find(&name).filter(|_| !beside.as_ref().is_some_and(|file| file.is_file())) {
        return bundled.document();
    }
    let scene_file = beside.unwrap_or_else(|| name.clone().into());
    if read_source(&scene_file).is_ok_and(|source| is_a_lesson(&source)) {
        return Err(reader.refusal(path, format!("`{name}` is a lesson, not a scene")));
    }
    let here = |diagnostic: Diagnostic| match diagnostic.place {
        Some(_) => diagnostic,
        None => Diagnostic::at(place.clone(), diagnostic.problem),
    };
    import::open(&scene_file).map_err(|error| error.map(here))
}

/// The file's line breaks and indentation are its own; only a blank line ends a paragraph.
fn paragraphs(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let written = lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
    written.map(|lines| one_line(&lines.join(" "))).collect::<Vec<_>>().join("\n\n")
}
