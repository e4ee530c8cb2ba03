//! Editing a scene and saving it: nothing of the user's is lost.

mod files;
mod random_edits;
mod recovery;

use crate::draft::Draft;
use crate::scene::{Door, Model, Room, Scene, Shape};
use crate::tests::support::*;

const BY_HAND: &str = r#"// The east wing.
Scene(
    version: 1,
    seed: 4, // found by trying
    floors: [
        Floor(
            walkable: [Rect(0.0, 0.0, 12, 2)],
            rooms: [
                // Offices
                Room(name: "A", area: Rect(0, 2, 4, 6)), // the porter's
                Room(name: "B",   area: Rect(4, 2, 8, 6)),

                /* Storage */
                Room(name: "C", area: Rect(8, 2, 12, 6.00)), // locked
            ],
            parts: [Part(include: "parts/exit.ron", at: (11, 0))],
        ),
    ],
)
"#;

const PART: &str = r#"Part(exits: [Exit(name: "Out", area: Rect(0, 0, 1, 2))])"#;

/// A folder with `wing.ron` and the part that it includes.
fn wing(bytes: impl AsRef<[u8]>) -> (Workplace, Draft) {
    let place = Workplace::empty();
    std::fs::create_dir(place.path("parts")).unwrap();
    std::fs::write(place.path("parts/exit.ron"), PART).unwrap();
    std::fs::write(place.path("wing.ron"), bytes).unwrap();
    let draft = Draft::open(&place.path("wing.ron")).unwrap();
    (place, draft)
}

/// Holds that the edit changes just that text. Returns the notes.
#[track_caller]
fn assert_edit(edit: impl FnOnce(&mut Scene), old: &str, new: &str) -> Vec<String> {
    let (place, mut draft) = wing(BY_HAND);
    edit(&mut draft.scene);
    assert!(!draft.is_saved() && BY_HAND.contains(old));
    let notes = draft.save().unwrap().notes;
    assert_eq!(place.read("wing.ron"), BY_HAND.replacen(old, new, 1));
    assert!(draft.is_saved());
    notes
}

#[test]
fn only_the_text_of_what_changed_is_changed() {
    let notes = [
        assert_edit(|scene| scene.seed = 9, "seed: 4", "seed: 9"),
        assert_edit(|scene| scene.seed = 1, "seed: 4", "seed: 1"),
        assert_edit(|scene| scene.model = Model::Disc, "trying\n", "trying\n    model: Disc,\n"),
        assert_edit(|scene| scene.floors[0].rooms[2].area = Shape::Rect(8.0, 2.5, 12.0, 6.0), "8, 2, 12", "8, 2.5, 12"),
        assert_edit(|scene| scene.floors[0].rooms[1].thickness = 0.2, "8, 6))", "8, 6), thickness: 0.2)"),
        assert_edit(|scene| scene.floors[0].rooms[1].name.clear(), r#"name: "B",   "#, ""),
        assert_edit(|scene| scene.floors[0].parts[0].at.y = 0.5, "(11, 0)", "(11, 0.5)"),
        assert_edit(
            |scene| scene.floors[0].walkable.push(Shape::Rect(1.0, 1.0, 2.0, 3.5)),
            "2)]",
            "2), Rect(1, 1, 2, 3.5)]",
        ),
        assert_edit(
            |scene| drop(scene.floors[0].rooms.remove(1)),
            "                Room(name: \"B\",   area: Rect(4, 2, 8, 6)),\n",
            "",
        ),
        assert_edit(
            |scene| scene.floors[0].rooms.push(Room::new("", Shape::Rect(0.0, -4.0, 4.0, 0.0))),
            "// locked\n",
            "// locked\n                Room(area: Rect(0, -4, 4, 0)),\n",
        ),
        assert_edit(
            |scene| scene.floors[0].doors.push(Door::new([1.0, 2.0], 0.9)),
            "            parts:",
            "            doors: [Door(at: (1, 2))],\n            parts:",
        ),
    ];
    assert!(notes.iter().all(Vec::is_empty), "{notes:?}");
}

#[test]
fn a_comment_on_what_was_deleted_stays_and_is_pointed_out() {
    let old = r#"Room(name: "C", area: Rect(8, 2, 12, 6.00)), // locked"#;
    let notes = assert_edit(|scene| drop(scene.floors[0].rooms.pop()), old, "// locked");
    assert_mentions(&notes[0], &["/* Storage */", "1 more"]);
}

#[test]
fn comments_stay_with_their_items_when_one_goes_and_the_others_move() {
    let (_place, mut draft) = wing(BY_HAND);
    let rooms = &mut draft.scene.floors[0].rooms;
    rooms.remove(1);
    rooms.iter_mut().for_each(|room| room.area = Shape::Rect(1.0, 3.0, 5.0, 7.0));
    assert_mentions(
        &draft.to_ron(),
        &[r#""A", area: Rect(1, 3, 5, 7)), // the porter's"#, r#""C", area: Rect(1, 3, 5, 7)), // locked"#],
    );
}

#[test]
fn a_list_that_outgrows_its_line_gets_a_line_for_each_item() {
    let (_place, mut draft) = wing(BY_HAND);
    draft.scene.floors[0].walkable.extend((0..6).map(|x| Shape::Rect(x.into(), 0.0, 20.5, 30.5)));
    let opening = "walkable: [\n                Rect(0.0, 0.0, 12, 2),\n                Rect(0, 0, 20.5, 30.5),\n";
    assert_mentions(&draft.to_ron(), &[opening, "Rect(5, 0, 20.5, 30.5),\n            ],\n"]);
}

#[test]
fn a_bundled_scene_keeps_its_comments_and_its_variant() {
    let document = crate::import::open("museum-fire".as_ref()).unwrap();
    let draft = Draft::of(document.clone());
    assert!(draft.is_saved() && draft.file().is_none());
    assert_eq!(parse(&draft.to_ron()), document.scene);
    let original = crate::scene::BundledScene::find("museum").unwrap().text;
    let text = draft.to_ron();
    assert_eq!(original.lines().filter(|line| !text.contains(line)).count(), 2, "the name and the description");
}

#[test]
fn a_long_outline_fills_its_lines_and_is_edited_in_place() {
    let corners = (0..20_000).map(|corner| [f64::from(corner) / 8.0, f64::from(corner % 7)].into()).collect();
    let mut draft = Draft::blank();
    draft.scene.floors[0].walkable.push(Shape::Polygon(corners));
    let (place, file) = (Workplace::empty(), "traced.ron");
    draft.save_as(&place.path(file)).unwrap();
    let before = place.read(file);
    assert!(before.lines().all(|line| line.len() <= 120) && before.lines().count() < 4000);

    let Shape::Polygon(corners) = &mut draft.scene.floors[0].walkable[0] else { unreachable!() };
    corners.remove(100);
    corners[19_000].y = 9.0;
    draft.save().unwrap();
    assert_eq!(before.lines().zip(place.read(file).lines()).filter(|(old, new)| old != new).count(), 2);
    assert_eq!(parse(&place.read(file)), draft.scene);
}

#[test]
fn a_comment_beside_a_changed_value_stays() {
    let text = "Scene(version: 1, seed: 1 /* lucky */, floors: [])";
    let mut draft = Draft::of(crate::scene::Document::from_ron("plan", text).unwrap());
    draft.scene.seed = 7;
    assert_eq!(draft.to_ron(), "Scene(version: 1, seed: 7 /* lucky */, floors: [])");
}
