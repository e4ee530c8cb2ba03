//! The file of a draft: its habits, its neighbours, and others who write it.

use std::fs;

use super::{BY_HAND, wing};
use crate::draft::{Draft, SaveError};
use crate::import::read_document;
use crate::scene::Document;
use crate::sim::Replay;
use crate::tests::support::*;

#[test]
fn line_endings_tabs_and_a_byte_order_mark_are_kept() {
    let as_on_windows = |text: &str| format!("\u{FEFF}{}", text.replace("    ", "\t").replace('\n', "\r\n"));
    let (place, mut draft) = wing(as_on_windows(BY_HAND));
    draft.scene.alarm = 5.0;
    assert_eq!(draft.save().unwrap().notes, [""; 0]);
    assert_eq!(place.read("wing.ron"), as_on_windows(&BY_HAND.replace("trying\n", "trying\n    alarm: 5,\n")));
}

#[test]
fn another_encoding_becomes_utf8_and_saving_says_so() {
    let (place, mut draft) = wing([b"// Caf\xE9\n", BY_HAND.as_bytes()].concat());
    assert_mentions(&draft.save().unwrap().notes[0], &["UTF-8"]);
    assert_eq!(place.read("wing.ron"), format!("// Café\n{BY_HAND}"));
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let (place, mut draft) = wing(BY_HAND);
    fs::write(place.path("wing.ron"), BY_HAND).unwrap();
    assert!(!draft.has_changed_on_disk());
    let theirs = BY_HAND.replace("seed: 4", "seed: 5");
    fs::write(place.path("wing.ron"), &theirs).unwrap();
    draft.scene.seed = 6;
    assert!(matches!(draft.save(), Err(SaveError::ChangedOnDisk(_))));
    assert_eq!(place.read("wing.ron"), theirs);

    assert_mentions(&draft.save_anyway().unwrap().notes[0], &["wing.backup-1.ron"]);
    assert_eq!(place.read("wing.backup-1.ron"), theirs);
    assert!(place.read("wing.ron").contains("seed: 6") && !draft.has_changed_on_disk());
}

#[test]
fn reloading_a_broken_file_leaves_the_draft_as_it_was() {
    let (place, mut draft) = wing(BY_HAND);
    fs::write(place.path("wing.ron"), BY_HAND.replace("seed", "sed")).unwrap();
    assert_mentions(&draft.reload().unwrap_err().to_string(), &["wing.ron:4:", "`seed`"]);
    assert_eq!(draft.scene.seed, 4);
    fs::write(place.path("wing.ron"), BY_HAND.replace("seed: 4", "alarm: -1")).unwrap();
    draft.reload().unwrap();
    assert_eq!((draft.scene.alarm, draft.is_saved()), (-1.0, true));
}

#[test]
fn saving_to_another_folder_keeps_includes_and_pictures_working() {
    let (place, mut draft) =
        wing(BY_HAND.replace("parts:", r#"pictures: [Picture(at: (1, 0), file: "a.png")], parts:"#));
    fs::write(place.path("a.png"), "").unwrap();
    assert_eq!(draft.document().unwrap().files(), [place.path("wing.ron"), place.path("parts/exit.ron")]);
    fs::create_dir_all(place.path("term/two")).unwrap();
    draft.save_as(&place.path("term/two/copy.ron")).unwrap();
    assert_mentions(&place.read("term/two/copy.ron"), &["\"../../parts/exit.ron\"", "\"../../a.png\"", "// locked"]);

    let floor = &read_document(&place.path("term/two/copy.ron")).unwrap().scene.floors[0];
    assert_eq!(floor.parts[0].parts[0].exits[0].name, "Out");
    assert!(floor.pictures[0].file.as_ref().unwrap().is_file() && draft.is_saved());
}

#[test]
fn saving_over_another_file_keeps_it_and_an_included_one_is_refused() {
    let (place, mut draft) = wing(BY_HAND);
    assert_mentions(&draft.save_as(&place.path("parts/exit.ron")).unwrap_err().to_string(), &["includes that file"]);
    assert!(matches!(Draft::blank().save(), Err(SaveError::NoFile)));
    Draft::blank().save_as(&place.path("wing.ron")).unwrap();
    assert_eq!(place.read("wing.backup-1.ron"), BY_HAND);
}

#[test]
fn a_failed_save_leaves_the_file_and_the_changes() {
    let (place, mut draft) = wing(BY_HAND);
    fs::create_dir(place.path("wing.ron.partial")).unwrap();
    draft.scene.seed = 6;
    assert_mentions(&draft.save().unwrap_err().to_string(), &["cannot write", "wing.ron"]);
    assert_eq!((place.read("wing.ron").as_str(), draft.is_saved()), (BY_HAND, false));
}

#[test]
#[cfg(unix)]
fn a_link_stays_a_link_and_permissions_stay() {
    use std::os::unix::fs::PermissionsExt;
    let (place, _) = wing(BY_HAND);
    let set_mode = |mode| fs::set_permissions(place.path("wing.ron"), fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o640);
    std::os::unix::fs::symlink("wing.ron", place.path("link.ron")).unwrap();
    let mut draft = Draft::open(&place.path("link.ron")).unwrap();
    draft.scene.seed = 6;
    draft.save().unwrap();
    assert!(place.path("link.ron").is_symlink() && place.read("wing.ron").contains("seed: 6"));
    assert_eq!(fs::metadata(place.path("wing.ron")).unwrap().permissions().mode() & 0o777, 0o640);
    set_mode(0o440);
    assert_mentions(&draft.save().unwrap_err().to_string(), &["read-only"]);
}

#[test]
fn a_replay_opens_as_a_scene_that_cannot_overwrite_it() {
    let place = Workplace::empty();
    fs::write(place.path("replay.ron"), Replay::of(&start(&scene("", SMALL_ROOM))).to_ron()).unwrap();
    let draft = Draft::open(&place.path("replay.ron")).unwrap();
    assert_eq!((draft.file(), draft.scene.floors.len()), (None, 1));
    assert!(draft.to_ron().starts_with("Scene("));
}

#[test]
fn a_damaged_file_is_refused_or_survives_an_edit() {
    let text = crate::scene::BundledScene::find("gallery").unwrap().text;
    fuzz(60, &[("scene.ron", text.as_bytes())], |file, _| {
        let mut draft = Draft::open(file)?;
        for floor in &mut draft.scene.floors {
            floor.rooms.reverse();
            floor.crowds.pop();
        }
        // By its text, since NaN is not equal to itself.
        assert_eq!(Document::from_ron("saved", &draft.to_ron())?.scene.to_ron(), draft.scene.to_ron());
        Ok(())
    });
}

#[test]
fn the_deepest_nesting_can_be_written_again() {
    let floor = (0..32).fold(SMALL_ROOM.to_owned(), |inner, _| format!("parts: [Part({inner})]"));
    let draft = Draft::of(Document::from_ron("deep", &scene_text("", &floor)).unwrap());
    assert_eq!(parse(&draft.to_ron()), draft.scene);
}
