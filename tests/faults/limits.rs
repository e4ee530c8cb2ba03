//! Each limit is named when it is passed.

use std::fs;

use super::{prepare, refusal, refusal_of};
use crate::support::*;

const GROUND: &str = "walkable: [Rect(0, 0, 10, 10)],";

fn repeated(copies: u32, contents: &str) -> String {
    format!("parts: [Part(repeat: {copies}, step: (0.01, 0), {contents})]")
}

fn nested(depth: usize, contents: &str) -> String {
    format!("{}{contents}{}", "parts: [Part(".repeat(depth), ")]".repeat(depth))
}

fn polygon(corners: u32, corner: impl Fn(f64) -> (f64, f64)) -> String {
    let corners = (0..corners).map(|index| format!("{:.3?}", corner(index.into())));
    format!("Polygon([{}])", corners.collect::<Vec<_>>().join(", "))
}

#[test]
fn a_floor_past_a_limit_is_refused_with_the_figure() {
    let list = |name: &str, item: &str, count: usize| format!("{name}: [{}]", format!("{item},").repeat(count));
    let ring = polygon(1000, |index| (index.cos(), index.sin()));
    let scribble = polygon(5000, |index| (5.0 + 5.0 * (index * index).sin(), 5.0 + 5.0 * (1.7 * index * index).cos()));
    let cases = [
        (
            repeated(3, "crowds: [Crowd(area: Rect(0, 0, 9, 9), count: 1000000)]"),
            "3000000 people are past the limit of 2000000",
        ),
        (repeated(10_000, &format!("crowds: [Crowd(at: [{}])]", "(1, 1),".repeat(9000))), "limit of 2000000"),
        (repeated(10_000, &format!("obstacles: [{ring}]")), "vertices are past the limit of 500000"),
        (repeated(10_000, "obstacles: [Circle((0, 0), 500)]"), "vertices are past the limit of 500000"),
        (
            repeated(2001, r#"exits: [Exit(name: "A", area: Rect(0, 0, 1, 1))]"#),
            "2001 exits are past the limit of 2000",
        ),
        (repeated(501, r#"places: [Place(name: "A", area: Rect(0, 0, 1, 1))]"#), "limit of 500"),
        (repeated(1001, "stairs: [Stair(from: (0, 0), to: (5, 0))]"), "limit of 1000"),
        (repeated(10_000, &list("crowds", "Crowd(at: [(1, 1)])", 3)), "crowds are past the limit of 20000"),
        (repeated(10_000, &repeated(10_000, "")), "limit of 200000 items"),
        (repeated(4_000_000_000, ""), "limits are 0 to 10000 copies"),
        (repeated(2000, "walls: [Wall(along: [(0, 0), (0, 1500)])]"), "limit of 2000 km"),
        (format!("obstacles: [{scribble}]"), "cross each other more often than the limit of 1000000"),
        (list("loops", "Loop(from: (0, 0), to: (9, 0), width: 1)", 1001), "limit of 1000"),
        (list("lines", r#"Line(name: "", from: (0, 0), to: (9, 0))"#, 1001), "limit of 1000"),
        (list("fires", "Fire(at: (1, 1))", 251), "limit of 250"),
        (list("hazards", "Hazard(area: Rect(0, 0, 1, 1))", 1001), "limit of 1000"),
        (list("parts", "()", 1_000_001), "limit of 1000000 items"),
        (format!("name: {:?}", "x".repeat(1001)), "limit of 1000 characters"),
        (nested(33, ""), "nested past the limit of 32"),
        (nested(100_000, ""), "nested past the limit of 32"),
    ];
    for (floor, phrase) in cases {
        let message = refusal(&scene_text("", &format!("{GROUND} {floor}")));
        assert_mentions(&message, &[phrase]);
        assert!(message.len() < 2000, "{phrase}");
    }
}

#[test]
fn floors_past_a_limit_together_are_refused() {
    let floors = |count: usize, floor: &str| {
        refusal(&format!("Scene(version: 1, floors: [{}])", format!("Floor({floor}),").repeat(count)))
    };
    assert_mentions(&floors(201, GROUND), &["201 floors are past the limit of 200"]);
    assert_mentions(&floors(3, "walkable: [Rect(0, 0, 2000, 2000)]"), &["limit of 10000000 m2"]);
    assert_mentions(&floors(200, &repeated(10_000, "")), &["items are past the limit of 500000"]);
}

#[test]
fn the_deepest_nesting_can_be_changed_run_and_replayed() {
    let contents = SMALL_ROOM.replace("count: 6", r#"count: 6, knows: ["Door"], delay: Uniform(0, 1)"#);
    let place = Workplace::with_scene("", &nested(32, &contents));
    place.run("run scene.ron --seed 3 --out .");
    assert_eq!(place.run("run replay.ron --json").json()["evacuated"], 6);
    let replayed = open(place.path("replay.ron"), &[]);
    assert_eq!(parse(&replayed.to_ron()), replayed);
}

#[test]
fn includes_that_go_round_go_deep_or_multiply_are_refused() {
    let place = Workplace::with_scene("", &format!(r#"{GROUND} parts: [Part(include: "0.ron")]"#));
    let refusal_with = |files: usize, part: &dyn Fn(String) -> String| {
        for file in 0..files {
            fs::write(place.path(&format!("{file}.ron")), part(format!("include: \"{}.ron\"", file + 1))).unwrap();
        }
        fs::write(place.path(&format!("{files}.ron")), "Part()").unwrap();
        refusal_of(&place.path("scene.ron"))
    };
    let cycle = |next: String| format!("Part({})", next.replace('3', "0"));
    assert_mentions(&refusal_with(3, &cycle), &["2.ron:1", "`0.ron` includes itself"]);
    assert_mentions(&refusal_with(17, &|next| format!("Part({next})")), &["limit of 16"]);
    assert_mentions(&refusal_with(9, &|next| format!("Part({})", nested(20, &next))), &["limit of 32"]);
    let tenfold = |next: String| format!("Part(parts: [{}])", format!("Part({next}),").repeat(10));
    assert_mentions(&refusal_with(8, &tenfold), &["limit of 1000 includes"]);
}

#[test]
fn no_number_may_be_nan_infinite_or_absurd() {
    let text = include_str!("../fixtures/every-field-1.ron");
    let is_part_of_a_number = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | '-');
    let mut tried = 0;
    for (at, _) in text.match_indices([' ', '(']).filter(|(at, _)| text[at + 1..].starts_with(is_part_of_a_number)) {
        let (head, rest) = text.split_at(at + 1);
        let line = head.lines().last().unwrap();
        if line.matches('"').count() % 2 == 1 || line.contains("//") {
            continue;
        }
        for absurd in ["NaN", "inf", "-1e30"] {
            let changed = format!("{head}{absurd}{}", rest.trim_start_matches(is_part_of_a_number));
            let read = muster::scene::Document::from_ron("plan.ron", &changed);
            assert!(read.and_then(|read| muster::sim::Site::new(&read.scene)).is_err(), "{line}{absurd}");
            tried += 1;
        }
    }
    assert!(tried > 600, "{tried}");
}

#[test]
fn a_picture_plan_past_a_limit_is_refused() {
    let place = Workplace::empty();
    let conf = "floor_count = 1\nagents_per_floor = 1\nfloor_1_build = plan.png\nmeter_per_pixel = 0.1\n";
    fs::write(place.path("plan.conf"), conf).unwrap();
    let encoder = |side: u32| png::Encoder::new(fs::File::create(place.path("plan.png")).unwrap(), side, side);
    let checks: Vec<u8> = (0..1501 * 1501).map(|pixel| [0, 255][pixel % 2]).collect();
    encoder(1501).write_header().unwrap().write_image_data(&checks).unwrap();
    assert_mentions(&refusal_of(&place.path("plan.conf")), &["plan.conf:3", "corners, past the limit of 2000000"]);

    encoder(60_000).write_header().unwrap().write_chunk(png::chunk::IDAT, &[0]).unwrap();
    assert_mentions(&refusal_of(&place.path("plan.conf")), &["60000 x 60000", "limit of 64000000"]);

    let settings: String = (0..100_000).map(|key| format!("key_{key} = 1\n")).collect();
    fs::write(place.path("plan.conf"), settings).unwrap();
    assert_mentions(&refusal_of(&place.path("plan.conf")), &["limit of 2000 settings"]);
}

#[test]
fn a_file_that_is_too_long_is_refused_unread() {
    let place = Workplace::empty();
    fs::File::create(place.path("plan.ron")).unwrap().set_len(1 << 30).unwrap();
    assert_mentions(&refusal_of(&place.path("plan.ron")), &["limit of 256 MB"]);
    assert!(prepare(&place.path("")).is_err());
}
