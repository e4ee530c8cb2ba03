//! Damages good files at random. Each reader must give a result or an error. `MUSTER_CASES=0..100000` goes on longer.

use std::path::Path;

use muster::scene::{Document, Draft, InputError, Model, Override};
use muster::sim::{Replay, Site};
use muster::{Simulation, import};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::support::*;

const SCENE: &str = include_str!("../fixtures/every-field-1.ron");
const REPLAY: &str = include_str!("../fixtures/every-command-1.ron");

const NUMBERS: [&str; 20] = [
    "0",
    "1",
    "-1",
    "2",
    "7",
    "0.5",
    "0.01",
    "0.1",
    "1e-9",
    "-0.0",
    "100",
    "255",
    "65536",
    "4294967295",
    "1e8",
    "1e300",
    "NaN",
    "inf",
    "1,5",
    "18446744073709551615",
];
const MARKS: [&str; 30] = [
    "(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "/*", "*/", "//", "r#\"", "#", "\n", "\r", "\0", "é",
    "\u{A0}", "\u{FEFF}", "“", "Some(", "None", "=", "%", ".", "<", ">",
];

/// Half of the files only get other numbers, since those are still read to their end.
fn damaged(good: &[u8], luck: &mut Luck) -> Vec<u8> {
    let (mut bytes, kinds) = (good.to_vec(), if luck.random_bool(0.5) { 1 } else { 7 });
    for _ in 0..luck.random_range(1..4) {
        let at = luck.random_range(0..=bytes.len());
        let end = bytes.len().min(at + luck.random_range(0..40));
        let from = luck.random_range(0..good.len());
        let (span, new): (_, &[u8]) = match luck.random_range(0..kinds) {
            0 => {
                let start = at + bytes[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
                let length = bytes[start..].iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
                (start..start + length, NUMBERS.choose(luck).unwrap().as_bytes())
            }
            1 | 2 => (at..at, MARKS.choose(luck).unwrap().as_bytes()),
            3 => (at..end, &[]),
            4 => (at..at, &good[from..good.len().min(from + 80)]),
            5 => (at..bytes.len().min(at + 1), &[luck.random()]),
            _ => (at..bytes.len(), &[]),
        };
        bytes.splice(span, new.iter().copied());
    }
    bytes
}

/// `read` gets a damaged copy of one of the files, in a folder with the others.
fn fuzz(cases: u64, files: &[(&str, &[u8])], read: impl Fn(&Path, &mut Luck) -> Result<(), InputError>) {
    let place = Workplace::empty();
    let restore = || files.iter().for_each(|(name, good)| std::fs::write(place.path(name), good).unwrap());
    restore();
    let first = place.path(files[0].0);
    read(&first, &mut rand::SeedableRng::seed_from_u64(0)).unwrap_or_else(|error| panic!("{error}"));
    for_each_case(cases, |luck| {
        restore();
        let (name, good) = files.choose(luck).unwrap();
        std::fs::write(place.path(name), damaged(good, luck)).unwrap();
        if let Err(error) = read(&first, luck) {
            assert_mentions(&error.to_string(), &["error"]);
        }
    });
}

/// Shows the warnings, and takes a few steps of what is not large.
fn try_out(document: &Document, luck: &mut Luck, start: impl Fn(&Site) -> Simulation) -> Result<(), InputError> {
    document.warnings.iter().for_each(|warning| assert!(!warning.to_string().is_empty()));
    let model = *[Model::SocialForce, Model::Panic, Model::FloorField, Model::Disc, Model::Flow].choose(luck).unwrap();
    let site = Site::new(&changed(document.scene.clone(), |scene| scene.model = model))
        .map_err(|error| document.locate_all(error))?;
    site.warnings().iter().for_each(|problem| assert!(!document.locate(problem.clone()).to_string().is_empty()));
    if site.people() <= 1000 {
        let mut simulation = start(&site);
        (0..30).for_each(|_| simulation.step());
        assert!(simulation.frame().people.iter().all(|person| person.position.is_finite()));
    }
    Ok(())
}

fn open_and_run(file: &Path, luck: &mut Luck) -> Result<(), InputError> {
    try_out(&import::open(file)?, luck, |site| Simulation::on_site(site, 1))
}

#[test]
fn scenes() {
    fuzz(60, &[("scene.ron", SCENE.as_bytes())], open_and_run);
}

#[test]
fn replays() {
    fuzz(60, &[("replay.ron", REPLAY.as_bytes())], |file, luck| {
        let (document, replay) = (import::open(file)?, Replay::read(file)?);
        try_out(&document, luck, |site| replay.start_on(site))
    });
}

#[test]
fn drafts() {
    let text = muster::scene::Bundled::find("gallery").unwrap().text;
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
fn overrides() {
    let good = [
        "floors[0].exits.*.capacity=Some(15)",
        "floors.0.crowds.1.at=[(1.0, 2)]",
        "news=Circle(speed: 2)",
        "name=\"a\"",
    ];
    let document = Document::from_ron("plan.ron", include_str!("../fixtures/version-1.ron")).unwrap();
    for_each_case(1000, |luck| {
        let text = String::from_utf8_lossy(&damaged(good.choose(luck).unwrap().as_bytes(), luck)).into_owned();
        let (Ok(change), mut changed) = (text.parse::<Override>(), document.clone()) else { return };
        match changed.set(&change) {
            Ok(()) => assert_eq!(changed.scene.floors[0].walkable, document.scene.floors[0].walkable, "{text}"),
            Err(error) => assert!(changed.scene == document.scene && error.to_string().starts_with("error"), "{text}"),
        }
    });
}

#[test]
fn picture_plans() {
    let (_folder, file) = crate::picture_plans::write_deck(b"", png::BitDepth::Four);
    let picture = std::fs::read(file.with_file_name("deck.png")).unwrap();
    fuzz(300, &[("deck.conf", crate::picture_plans::CONF.as_bytes()), ("deck.png", &picture)], open_and_run);
}

#[test]
fn lessons() {
    let text = include_str!("../../scenes/lessons/faster-is-slower.ron");
    fuzz(100, &[("lesson.ron", text.as_bytes())], |file, _| {
        let printed = Printed::by(muster().arg("check").arg(file));
        assert!([0, 2].contains(&printed.code), "{}", printed.stderr);
        Ok(())
    });
}

#[test]
fn plans_of_other_programs() {
    for name in ["room.dxf", "room.wkt", "room.scenario"] {
        let good = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/plans").join(name));
        fuzz(60, &[(name, &good.unwrap())], open_and_run);
    }
}

#[test]
fn tracks() {
    fuzz(40, &[("tracks.txt", include_bytes!("../fixtures/plans/tracks.txt"))], |file, _| {
        let printed = Printed::by(muster().args(["run", "--duration", "2", "--tracks"]).arg(file));
        assert!([0, 2].contains(&printed.code), "{}", printed.stderr);
        import::read_tracks(file).map(drop)
    });
}

#[test]
fn drawings_and_maps() {
    let drawing = br##"<svg xmlns="http://www.w3.org/2000/svg" width="20cm" height="10cm" viewBox="0 0 200 100">
        <defs><circle id="pillar" r="4"/></defs><rect id="floor" width="200" height="100" rx="3"/>
        <g id="obstacles" transform="rotate(5) translate(100 40)"><use href="#pillar" x="10"/></g>
        <path class="wall" d="M50 0v60c0 5 5 9 20 9" stroke="black" stroke-width="2" fill="none"/>
        <rect class="exit" width="10" height="100"/></svg>"##;
    let is_wall = |x: u32, y: u32| (x % 100 < 3 || y % 60 < 3) && !(x < 3 && (20..32).contains(&y));
    let mut map = Vec::new();
    image::GrayImage::from_fn(103, 63, |x, y| [if is_wall(x, y) { 0 } else { 255 }].into())
        .write_to(&mut std::io::Cursor::new(&mut map), image::ImageFormat::Jpeg)
        .unwrap();
    for (name, good) in [("plan.svg", &drawing[..]), ("plan.jpg", &map)] {
        fuzz(25, &[(name, good)], |file, _| {
            let mut command = muster();
            command.args(["import", "--scale", "0.1", "--force", "-o"]).arg(file.with_extension("ron")).arg(file);
            let printed = Printed::by(&mut command);
            assert!([0, 2].contains(&printed.code), "{}", printed.stderr);
            assert!(printed.code == 0 || std::fs::read(file).unwrap() != good, "{}", printed.stderr);
            Ok(())
        });
    }
}
