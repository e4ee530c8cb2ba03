//! Given a damaged file, each reader must give a result or an error. `MUSTER_CASES=0..100000` goes on longer.

use std::path::Path;

use muster::scene::{Document, InputError, Model, Override};
use muster::sim::{Replay, Site};
use muster::{Simulation, import};
use rand::seq::IndexedRandom;

use crate::support::*;

const SCENE: &str = include_str!("../fixtures/every-field-1.ron");
const REPLAY: &str = include_str!("../fixtures/every-command-1.ron");

/// Shows the warnings, and takes a few steps of what is not large.
fn try_out(document: &Document, luck: &mut Luck, start: impl Fn(&Site) -> Simulation) -> Result<(), InputError> {
    document.warnings.iter().for_each(|warning| assert!(!warning.to_string().is_empty()));
    let model = *[Model::SocialForce, Model::Panic, Model::FloorField, Model::Disc, Model::Flow].choose(luck).unwrap();
    let site = Site::of(&changed(document.clone(), |document| document.scene.model = model))?;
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
fn models_and_pdf_drawings() {
    use crate::importing::{ifc, pdf};
    fuzz(60, &[("school.ifc", ifc::school(0.0).as_bytes())], open_and_run);
    fuzz(100, &[("hall.pdf", pdf::document(&[pdf::hall("1:100")]).as_bytes())], open_and_run);
}

#[test]
fn tracks() {
    fuzz_tracks("tracks.txt", include_bytes!("../fixtures/plans/tracks.txt"));
    fuzz_tracks("tracks.h5", include_bytes!("../fixtures/plans/tracks.h5"));
}

fn fuzz_tracks(name: &str, good: &[u8]) {
    fuzz(40, &[(name, good)], |file, _| {
        let printed = Printed::by(muster().args(["run", "--duration", "2", "--tracks"]).arg(file));
        assert!([0, 2].contains(&printed.code), "{}", printed.stderr);
        assert!(printed.code == 0 || std::fs::read(file).unwrap() != good, "{}", printed.stderr);
        assert!(printed.code == 0 || printed.stderr.contains("error"), "{}", printed.stderr);
        Ok(())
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
