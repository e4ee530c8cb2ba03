//! Unsaved work outlasts its window.

use super::{BY_HAND, wing};
use crate::draft::{Draft, SaveError};
use crate::tests::support::*;

#[test]
fn unsaved_work_is_offered_once_its_window_is_gone() {
    let (place, mut draft) = wing(BY_HAND.replace('\n', "\r\n"));
    let state = place.path("state");
    draft.scene.seed = 6;
    draft.clone().keep_safe_in(&state).unwrap();
    assert!(Draft::recoverable_in(&state).is_empty(), "its window is still open");
    drop(draft);

    let found = Draft::recoverable_in(&state);
    assert_eq!((found.len(), &*found[0].title), (1, "wing"));
    let mut draft = found[0].open().unwrap();
    assert_eq!(draft.file(), Some(&*place.path("wing.ron")));
    assert_mentions(&found[0].open().unwrap_err().to_string(), &["another window"]);
    assert!(!draft.is_saved() && draft.document().is_ok());
    draft.save().unwrap();
    assert_eq!(place.read("wing.ron"), BY_HAND.replace("seed: 4", "seed: 6").replace('\n', "\r\n"));
    assert_eq!(state.read_dir().unwrap().count(), 0);
}

#[test]
fn recovered_work_does_not_overwrite_what_was_saved_since() {
    let (place, mut draft) = wing(BY_HAND);
    draft.scene.seed = 6;
    draft.keep_safe_in(&place.path("state")).unwrap();
    drop(draft);
    std::fs::write(place.path("wing.ron"), BY_HAND.replace("east", "west")).unwrap();
    let saved = Draft::recoverable_in(&place.path("state"))[0].open().unwrap().save();
    assert!(matches!(saved, Err(SaveError::ChangedOnDisk(_))));
}

#[test]
fn each_window_has_a_copy_of_its_own_until_it_is_discarded_or_undone() {
    let state = tempfile::tempdir().unwrap();
    let drafts = ["One", "Two", "Three", "Four"].map(|name| {
        let mut draft = Draft::blank();
        draft.scene.name = name.to_owned();
        draft.keep_safe_in(state.path()).unwrap();
        draft
    });
    let [one, two, three, mut four] = drafts;
    three.discard();
    four.scene.name.clear();
    four.keep_safe_in(state.path()).unwrap();
    drop((one, two, three, four));

    let found = Draft::recoverable_in(state.path());
    let mut titles: Vec<&str> = found.iter().map(|recovered| recovered.title.as_str()).collect();
    titles.sort_unstable();
    assert_eq!(titles, ["One", "Two"]);
    found.iter().for_each(|recovered| recovered.discard());
    assert_eq!(state.path().read_dir().unwrap().count(), 0);
}
