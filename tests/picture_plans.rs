//! The indexed picture and `.conf` format, on a plan drawn here.

use std::fs;
use std::path::PathBuf;

use muster::import;
use muster::scene::{Model, News, Routing};
use muster::sim::Site;
use tempfile::TempDir;

use crate::support::*;

pub const CONF: &str = "% A test deck
num_spawn_zones = 1
spawn_count_1 = 12  % people
num_exits = 2
exit_capacity_1 = 5
exit_capacity_2 = 20
floor_build = deck.png
meter_per_pixel = 0.5
duration = 3
dt = 0.05
A = 1.5e3
r_min = 0.25
r_max = 0.3
v0 = 1.2
dfieldupdate_enable = 1
dfieldupdate_speed = 0.5
rseed = 7
";

/// The floor touches the picture's edge, and the second boat has two patches.
const PLAN: [&str; 9] = [
    "000000000000000000044",
    "332222222211111111144",
    "332222222211111111111",
    "332222222211000111111",
    "112222222211000111111",
    "112222222211111111111",
    "112222222211111111111",
    "111111111111111111144",
    "111111111111111111144",
];

/// Every palette entry is the same grey: only the index counts.
pub fn write_deck(conf: &[u8], bits: png::BitDepth) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let mut encoder = png::Encoder::new(fs::File::create(folder.path().join("deck.png")).unwrap(), 21, 9);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(bits);
    encoder.set_palette(vec![128; 15]);
    let per_byte = 8 / bits as usize;
    let pack = |pixels: &[u8]| {
        (pixels.iter().zip(1..)).map(|(pixel, place)| (pixel - b'0') << (8 - place * bits as u8)).sum::<u8>()
    };
    let bytes: Vec<u8> = PLAN.iter().flat_map(|row| row.as_bytes().chunks(per_byte).map(pack)).collect();
    encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
    let file = folder.path().join("Deck é.CONF");
    fs::write(&file, conf).unwrap();
    (folder, file)
}

#[test]
fn a_deck_is_read_by_palette_index_and_runs_past_its_duration() {
    let (_folder, file) = write_deck(CONF.as_bytes(), png::BitDepth::Four);
    let scene = open(&file, &[]);
    assert_eq!((scene.model, scene.routing, scene.news), (Model::Panic, Routing::Nearest, News::Circle { speed: 0.5 }));
    assert_eq!((scene.seed, scene.panic.repulsion), (7, 1500.0));
    let site = Site::new(&scene).unwrap();
    assert!(site.exits()[0].centre.distance([0.5, 3.25].into()) < 0.05, "y must run up the page");
    assert_eq!(site.exits()[1].area.rings().count(), 2);
    assert!(
        site.exits()[1].area.rings().all(|ring| site.exits()[1].area.contains(ring[0].midpoint(ring[2]))),
        "no hole"
    );
    assert_eq!(run(&scene).counts(), [5, 7]);
    let printed = Printed::by(muster().arg("run").arg(&file));
    assert_mentions(&printed.stdout, &["target time of 3 s was passed"]);
    assert_mentions(&printed.stderr, &["skipped", "dt"]);
}

#[test]
fn a_conf_saved_another_way_gives_the_same_scene() {
    let scene_from = |conf: &[u8], bits| open(write_deck(conf, bits).1, &[]);
    let clean = scene_from(CONF.as_bytes(), png::BitDepth::Four);
    let utf16: Vec<u8> = format!("\u{FEFF}{CONF}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let rewritten = [
        CONF.replace('\n', "\r\n"),
        CONF.replace('%', "#"),
        CONF.replace(" = ", "\t=\t").to_uppercase(),
        CONF.replace('.', ",").replace("deck,png", r#"".\deck.png";"#),
    ];
    for conf in rewritten.into_iter().map(String::into_bytes).chain([utf16]) {
        assert_eq!(scene_from(&conf, png::BitDepth::Eight), clean);
    }
}

#[test]
fn mistakes_in_a_conf_are_shown_at_their_line() {
    let cases: [(&str, &str, &[&str]); 7] = [
        ("v0 = 1.2", "v0 = fast", &[".CONF:14:", "`fast` is not a number"]),
        ("v0 = 1.2", "v0 = 120", &[".CONF:14:", "0.05 to 10 m/s"]),
        ("meter_per_pixel", "meter_per_pixl", &[".CONF:8:", "did you mean `meter_per_pixel`?"]),
        ("exit_capacity_2 = 20", "", &["has no `exit_capacity_2`"]),
        ("num_exits = 2", "num_exits = 3", &["no pixel of palette index 5, for Boat 3"]),
        ("deck.png", "gone.png", &[".CONF:7:", "cannot read the picture", "gone.png"]),
        ("rseed = 7", "rseed = 7\nrseed = 8", &[".CONF:18:", "given twice"]),
    ];
    for (old, new, phrases) in cases {
        let (_folder, file) = write_deck(CONF.replace(old, new).as_bytes(), png::BitDepth::Four);
        let outcome = import::open(&file).and_then(|document| Site::of(&document));
        assert_mentions(&outcome.err().unwrap().to_string(), phrases);
    }
}

#[test]
fn several_floors_are_read_by_colour_with_soft_edges() {
    let folder = tempfile::tempdir().unwrap();
    let colour = |pixel: u8| match pixel {
        b'#' => [30, 8, 0, 255],
        b'm' => [240, 20, 235, 255],
        b'b' => [10, 0, 250, 255],
        b'1' => [0, 255, 0, 255],
        b'2' => [0, 254, 0, 255],
        _ => [0, 0, 0, 0],
    };
    let lower = ["11..........#...", "11..........#...", "............#...", "..........22#...", "..........22#..."];
    let upper = ["mmmmmm......#...", "mmmmmm...bb.#...", "mmmmmm...bb.#...", "mmmmmm......#...", "mmmmmm......#..."];
    for (name, rows) in [("lower.png", lower), ("upper.png", upper)] {
        let mut encoder = png::Encoder::new(fs::File::create(folder.path().join(name)).unwrap(), 16, 5);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&rows.concat().bytes().flat_map(colour).collect::<Vec<u8>>())
            .unwrap();
    }
    let conf = "floor_count = 2\nfloor_1_build = lower.png\nfloor_2_build = upper.png\nagents_per_floor = 10\nmeter_per_pixel = 1
        exit_count = 2\nfloor_exit = 1\nexit_1_nr = 20\nexit_2_nr = 3\nv0 = 1.2\nr_min = 0.25\nr_max = 0.25";
    let file = folder.path().join("ship.conf");
    fs::write(&file, conf).unwrap();
    let scene = open(&file, &[]);
    assert!(
        (Site::new(&scene).unwrap().floors()[0].walkable.area_m2() - 60.0).abs() < 1e-3,
        "what lies outside the wall is no floor"
    );
    assert_eq!(run(&scene).counts(), [7, 3]);
}
