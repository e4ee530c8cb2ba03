//! What holds for every bundled scene.

use crate::scene::{BUNDLED, Document};
use crate::sim::{Replay, Site};
use crate::tests::support::*;

#[test]
fn every_bundled_scene_opens_without_warnings() {
    for bundled in BUNDLED {
        let scene = bundled.document().unwrap().scene;
        assert_eq!(Site::new(&scene).unwrap().warnings(), [], "{}", bundled.name);
        assert!(!scene.description.is_empty());
    }
}

#[test]
fn a_change_leaves_the_rest_of_a_scene_exactly_as_it_was() {
    for bundled in BUNDLED {
        assert_eq!(open(bundled.name, &["seed=1"]), open(bundled.name, &[]));
    }
}

#[test]
fn a_replay_holds_every_bundled_scene_whole() {
    let mut replay = Replay::of(&start(&open("one-room", &[])));
    for bundled in BUNDLED {
        replay.scene = bundled.document().unwrap().scene;
        let text = replay.to_ron();
        assert!(Replay::from_ron("saved.ron", &text).unwrap() == replay, "{}", bundled.name);
        assert!(Document::from_ron("saved.ron", &text).unwrap().scene == replay.scene, "{}", bundled.name);
    }
}

#[test]
fn a_written_scene_reads_back_the_same_and_leaves_out_the_defaults() {
    for bundled in BUNDLED {
        let scene = bundled.document().unwrap().scene;
        assert_eq!(parse(&scene.to_ron()), scene, "{}", bundled.name);
    }
    let text = r#"Scene(version: 1, name: "a (b, c: 1.0", floors: [Floor(walkable: [Rect(0, 0, 2.5, -1)])])"#;
    assert_eq!(parse(text).to_ron().trim_end(), text);
}
