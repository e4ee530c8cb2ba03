//! Reading scenes, changing them with `--set`, and the messages for what is wrong with them.

use std::fs;

use muster::import;
use muster::scene::{Document, Override};
use muster::sim::Site;

use crate::support::*;

const SAMPLE: &str = include_str!("fixtures/version-1.ron");

/// The message for the first thing that is wrong.
fn complaint(document: Result<Document, muster::scene::InputError>, changes: &[&str]) -> String {
    let attempt = document.and_then(|mut document| {
        changes.iter().try_for_each(|change| document.set(&change.parse::<Override>().unwrap()))?;
        Site::of(&document)
    });
    attempt.err().expect("the scene should be refused").to_string()
}

fn complaint_about_sample(old: &str, new: &str) -> String {
    assert!(SAMPLE.contains(old), "{old}");
    complaint(Document::from_ron("plan.ron", &SAMPLE.replace(old, new)), &[])
}

#[test]
fn the_version_1_sample_runs() {
    let run = run(&parse(SAMPLE));
    assert_eq!(run.summary.headcount.people, 201);
    assert_eq!(run.summary.headcount.evacuated + run.summary.headcount.casualties, 201);
}

#[test]
fn the_show_scenes_run_to_their_end() {
    for name in ["cruise-ship", "one-room", "panic-room", "two-boats"] {
        run(&open(name, &[])).assert_everyone_left();
    }
    let gallery = run(&open("gallery", &[])).summary.headcount;
    assert_eq!((gallery.stranded, gallery.inside), (2, 0), "the wheelchair users wait at the refuge");
}

#[test]
fn mistakes_are_shown_with_file_line_field_and_remedy() {
    let cases: [(&str, &str, &[&str]); 16] = [
        (
            "capacity:",
            "capacty:",
            &["plan.ron:12:", "floors[0].exits[0]", "unknown field `capacty`", "did you mean `capacity`?"],
        ),
        ("Fixed(1.0)", "Fixed(-1.0)", &["plan.ron:15:", "floors[0].crowds[1].speed", "0.05 to 10 m/s"]),
        ("Fixed(1.0)", "Fixed(NaN)", &["crowds[1].speed", "NaN is out of range"]),
        ("Fixed(1.0)", "1.0", &["plan.ron:15:", "expected a distribution", "Fixed(value)"]),
        ("Uniform(0.18, 0.22)", "Uniform(0.22, 0.18)", &["plan.ron:14:", "write Uniform(0.18, 0.22)"]),
        ("SocialForce,", "Socialforce,", &["plan.ron:5:", "did you mean `SocialForce`?"]),
        ("count: 200", "count: -3", &["plan.ron:14:", "count", "whole number"]),
        ("count: 200, ", "", &["crowds[0]", "needs a `count`"]),
        ("count: 200", "count: 2000000000", &["count", "limits are 0 to 2000000"]),
        (r#"exit: "Door""#, r#"exit: "Dor""#, &["plan.ron:15:", "no exit called `Dor`", "did you mean `Door`?"]),
        ("Rect(16, 7, 17, 8)", "Rect(26, 7, 27, 8)", &["plan.ron:12:", "`Door` does not touch the walkable floor"]),
        ("(1.0, 1.0)", "(3.0, 3.0)", &["plan.ron:15:", "at[0]", "in a wall or off the floor"]),
        ("Rect(0, 0, 14, 15)", "Rect(20, 0, 24, 15)", &["plan.ron:14:", "not on the walkable floor"]),
        ("Rect(0, 0, 15, 15)", "Rect(0, 0, 15000, 15000)", &["limit of 2000 m", "coordinates are in metres"]),
        ("version: 1,", "version: 7, hovercraft: [],", &["plan.ron:2:", "version 1, not 7"]),
        (r#"name: "Door""#, r#"name: "\u{1b}[2J""#, &["exits[0].name", "control characters"]),
    ];
    for (old, new, phrases) in cases {
        assert_mentions(&complaint_about_sample(old, new), phrases);
    }
}

#[test]
fn no_cut_or_garbled_scene_causes_a_panic() {
    let text = SAMPLE.replace("One room", "Café ⛴").replace("count: 200", "count: 2");
    let mut refused = 0;
    for (at, letter) in text.char_indices() {
        let (head, tail) = (&text[..at], &text[at + letter.len_utf8()..]);
        for garbled in [head.to_owned(), format!("{head}{tail}"), format!("{head}é{tail}"), format!("{head}0{tail}")] {
            let result = Document::from_ron("plan.ron", &garbled).and_then(|document| Site::of(&document));
            refused += usize::from(result.is_err_and(|error| error.to_string().starts_with("error")));
        }
    }
    assert!(refused > text.len());
}

#[test]
fn set_reaches_any_field_by_number_name_or_star() {
    let changes = [
        "floors[0].exits.Far boat.capacity=None",
        "floors.Deck.exits.*.boarding_rate=0.5",
        "news.speed=2",
        "panic.friction=0",
        "name=Drill, 2 (night)",
        "floors.0.walkable.0.2=50",
    ];
    let scene = open("two-boats", &changes);
    let exits = &scene.floors[0].exits;
    assert_eq!((exits[0].capacity, exits[1].capacity), (Some(30), None));
    assert!(exits.iter().all(|exit| exit.boarding_rate == Some(0.5)));
    assert_eq!((scene.news, scene.panic.friction), (muster::scene::News::Circle { speed: 2.0 }, 0.0));
    assert_eq!(scene.name, "Drill, 2 (night)");
    assert_eq!(scene.floors[0].walkable[0], muster::scene::Shape::Rect(0.0, 0.0, 50.0, 10.0));
}

#[test]
fn a_bad_change_is_blamed_on_its_flag() {
    let cases: [(&str, &[&str]); 5] = [
        ("routng=Nearest", &["--set routng=Nearest", "did you mean `routing`?"]),
        ("routing=Neerest", &["did you mean `Nearest`?"]),
        ("floors.3.name=x", &["numbered from 0 to 0"]),
        ("panic.mass=1", &["--set panic.mass=1", "10 to 300 kg"]),
        ("seed=1, people: 5", &["seed", "not one whole value"]),
    ];
    for (change, phrases) in cases {
        assert_mentions(&complaint(Document::from_ron("plan.ron", SAMPLE), &[change]), phrases);
    }
}

#[test]
fn the_total_of_people_is_shared_exactly_among_the_start_areas() {
    for people in [0, 1, 333, 1001] {
        assert_eq!(start(&open("cruise-ship", &[&format!("people={people}")])).site().people(), people);
    }
    assert_mentions(&complaint(Document::from_ron("plan.ron", SAMPLE), &["people=0"]), &["places 1 at fixed points"]);
}

#[test]
fn a_deck_of_cabins_comes_from_one_included_cabin() {
    let folder = tempfile::tempdir().unwrap();
    let (deck, cabin) = (folder.path().join("deck.ron"), folder.path().join("cabin.ron"));
    let floor = r#"walkable: [Rect(-3, -1, 30, 1)], exits: [Exit(name: "Stairs", area: Rect(-3, -1, -2, 1))],
        parts: [Part(include: "cabin.ron", at: (0, 1), repeat: 10, step: (3, 0), mirror_y: 0)]"#;
    let cabin_text = "Part(\nrooms: [Room(area: Rect(0, 0, 3, 4))],\ndoors: [Door(at: (1, 0))],\ncrowds: [Crowd(at: [(1, 3), (2, 2)])])";
    fs::write(&deck, scene_text("", floor)).unwrap();
    fs::write(&cabin, cabin_text).unwrap();
    assert_eq!(run(&open(&deck, &[])).counts(), [40]);

    fs::write(&cabin, cabin_text.replace("(1, 0)", "(1, 2)")).unwrap();
    assert_mentions(&complaint(import::open(&deck), &[]), &["cabin.ron:3:", "no wall here"]);
    fs::write(&cabin, r#"Part(include: "./cabin.ron")"#).unwrap();
    assert_mentions(&complaint(import::open(&deck), &[]), &["cabin.ron:1:", "includes itself"]);
    fs::remove_file(&cabin).unwrap();
    assert_mentions(&complaint(import::open(&deck), &[]), &["deck.ron:2:", "cannot read", "cabin.ron"]);
}

#[test]
fn runaway_repeats_are_refused_before_they_are_unfolded() {
    let floor = format!(
        "parts: [{} walkable: [Rect(0, 0, 1, 1)] {}",
        "Part(repeat: 9999, step: (0.1, 0), parts: [".repeat(4) + "Part(",
        ")]".repeat(5)
    );
    assert_mentions(
        &complaint(Document::from_ron("plan.ron", &scene_text("", &floor)), &[]),
        &["limit of 200000 items"],
    );
}
