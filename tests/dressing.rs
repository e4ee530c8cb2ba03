//! Furniture, finishes, and the user's own pictures and models.

use std::fs;

use muster::import;
use muster::scene::Document;
use muster::sim::Site;

use crate::support::*;

const HALL: &str = r#"walkable: [Rect(0, 0, 12, 6)], exits: [Exit(name: "Door", area: Rect(11, 0, 12, 6))],
    crowds: [Crowd(at: [(1, 3)], speed: Fixed(1))],"#;

#[test]
fn people_walk_round_solid_furniture_and_nothing_else_changes_a_run() {
    let time_s = |settings: &str, dressing: &str| mean_time_s(&scene(settings, &format!("{HALL} {dressing}")), 1);
    let counter = |solid: bool| format!("furniture: [Furniture(kind: Counter, at: (4, 3), turn: 90, solid: {solid})]");
    let bare_s = time_s("", "");
    assert!(time_s("", &counter(true)) > bare_s + 0.5);
    assert_eq!(time_s("", &counter(false)), bare_s);
    let finery = r##"furniture: [Furniture(kind: Rug, at: (4, 3))], pictures: [Picture(at: (5, 6))],
        zones: [Zone(area: Rect(0, 0, 6, 6), finish: Finish(floor: Marble, wall_colour: "#a03c28", cover: Sky))]"##;
    assert_eq!(time_s("theme: Museum,", finery), bare_s);
}

#[test]
fn mistakes_in_the_dressing_are_named() {
    let cases: [(&str, &[&str]); 6] = [
        ("furniture: [Furniture(kind: Sofer)]", &["furniture[0].kind", "did you mean `Sofa`?"]),
        ("furniture: [Furniture(kind: Bed, size: (2, 0))]", &["furniture[0].size[1]", "0.1 to 200 m"]),
        ("furniture: [Furniture(kind: Model)]", &["needs a `file`"]),
        (r#"furniture: [Furniture(kind: Bed, file: "bed.glb")]"#, &["only `kind: Model`"]),
        (r#"furniture: [Furniture(kind: Bed, colour: "red")]"#, &["furniture[0].colour", "is not a colour"]),
        ("pictures: [Picture(at: (5, 6), width: -1)]", &["pictures[0].width", "0.1 to 30 m"]),
    ];
    for (dressing, phrases) in cases {
        let document = Document::from_ron("plan.ron", &scene_text("", &format!("{HALL} {dressing}")));
        let site = document.and_then(|document| Site::new(&document.scene));
        assert_mentions(&site.err().expect(dressing).to_string(), phrases);
    }
    let site = Site::new(&scene("", &format!("{HALL} pictures: [Picture(at: (5, 3))]"))).unwrap();
    assert_mentions(&site.warnings()[0].to_string(), &["no wall within 1 m"]);
}

#[test]
fn a_file_is_sought_beside_the_file_that_names_it_and_a_missing_one_is_only_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let (plan, wing) = (folder.path().join("plan.ron"), folder.path().join("wing"));
    fs::create_dir(&wing).unwrap();
    fs::write(&plan, scene_text("", &format!(r#"{HALL} parts: [Part(include: "wing/wing.ron")]"#))).unwrap();
    fs::write(wing.join("wing.ron"), r#"Part(pictures: [Picture(at: (5, 6), file: "view.png")])"#).unwrap();
    let open = || Site::new(&import::open(&plan).unwrap().scene).unwrap();
    assert_mentions(&open().warnings()[0].to_string(), &["pictures[0].file", "view.png", "stand-in"]);
    fs::write(wing.join("view.png"), "").unwrap();
    assert_eq!(open().warnings(), []);
}

#[test]
#[cfg(feature = "view")]
#[ignore = "needs a graphics adapter"]
fn the_users_picture_and_model_are_drawn_and_broken_ones_get_a_warning_and_a_stand_in() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let dressing = r#"pictures: [Picture(at: (4.5, 6), width: 2, file: "blue.png")],
        furniture: [Furniture(kind: Model, at: (7.5, 5), file: "red.gltf")]"#;
    fs::write(file("plan.ron"), scene_text("", &format!("{HALL} {dressing}"))).unwrap();
    // The pixels that are pure blue, pure red, and the red of the stand-in's stripes.
    let record = || {
        let flags = ["--size", "320x180", "--quality", "light", "--camera", "free:6,1,1.5:6,6,1.5", "-o"];
        let printed = Printed::by(muster().arg("record").arg(file("plan.ron")).args(flags).arg(file("out.png")));
        assert_eq!(printed.code, 0, "{}", printed.stderr);
        let picture = image::open(file("out.png")).unwrap().into_rgb8();
        let count = |is: fn([u8; 3]) -> bool| picture.pixels().filter(|pixel| is(pixel.0)).count();
        let counts = [
            count(|[red, green, blue]| blue > 120 && red.max(green) < 8),
            count(|[red, green, blue]| red > 120 && green.max(blue) < 8),
            count(|[red, green, blue]| red > 120 && (20..60).contains(&green) && blue < 60),
        ];
        (counts.map(|pixels| pixels > 200), printed.stderr)
    };

    image::RgbImage::from_pixel(3, 2, image::Rgb([0, 0, 255])).save(file("blue.png")).unwrap();
    fs::write(file("red.gltf"), include_str!("fixtures/triangle.gltf")).unwrap();
    let (shown, messages) = record();
    assert_eq!((shown, messages.contains("warning")), ([true, true, false], false), "{messages}");

    fs::write(file("blue.png"), "not a picture").unwrap();
    fs::write(file("red.gltf"), "{").unwrap();
    let (shown, messages) = record();
    assert_eq!(shown, [false, false, true]);
    assert_mentions(&messages, &["blue.png", "red.gltf", "a stand-in is drawn"]);
}
