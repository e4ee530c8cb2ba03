//! SVG drawings.

use muster::DVec2;

use crate::maps::Import;
use crate::support::*;

/// A page of 200 x 100 units, which at 1:100 are tenths of a metre.
fn page(content: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="20cm" height="10cm"
     xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" viewBox="0 0 200 100">{content}</svg>"#
    )
}

fn import(content: &str, flags: &str) -> Import {
    Import::of("plan.svg", page(content), format!("--scale 0.1 {flags}").trim())
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 0.05, "{found} is not {wanted}");
}

const LAYERS: &str = r##"
    <g id="layer1" inkscape:label="jps-walkablearea"><rect width="200" height="100" fill="#eee"/></g>
    <g id="layer2" inkscape:label="Obstacles" transform="translate(100 0)"><circle cy="20" r="10"/></g>
    <g id="layer3" inkscape:label="Exits"><rect id="Café" x="190" width="10" height="20" fill="none" stroke="red"/></g>
    <g id="layer4" inkscape:label="distributions"><path d="M10 50h50v40h-50z"/></g>
    <g id="layer5" inkscape:label="Old obstacles" style="display:none"><rect x="120" y="50" width="30" height="30"/></g>
    <g id="layer6" inkscape:label="Notes"><text x="20" y="70"><tspan>number: 12</tspan></text><path d="M0 0 50 50" stroke="red"/></g>"##;
const HALL: &str = r#"<rect id="floor" width="200" height="100"/><rect class="exit" width="10" height="100"/>"#;

#[test]
fn layers_give_roles_and_y_runs_up() {
    let plan = import(LAYERS, "");
    assert_near(plan.area_m2(), 200.0 - std::f64::consts::PI);
    assert!(!plan.is_floor(10.0, 8.0) && plan.is_floor(10.0, 2.0) && plan.is_floor(13.0, 3.0));
    assert!(plan.site.exits()[0].name == "Café" && plan.exits()[0].distance(DVec2::new(19.5, 9.0)) < 1e-3);
    assert_mentions(&plan.said, &["walkable=jps-walkablearea", "hidden layers and figures (1)", "no role (1)"]);
    assert_eq!(run(&plan.scene).counts(), [12]);
}

#[test]
fn a_drawing_asks_for_its_scale_and_takes_it_in_four_ways() {
    let place = Workplace::empty();
    std::fs::write(place.path("plan.svg"), page(LAYERS)).unwrap();
    place.assert_refuses("run plan.svg", &["needs a scale", "200 x 100 units", "200 mm wide", "--paper-scale"]);
    let clean = import(LAYERS, "--exit 1,1").scene;
    for flags in ["--paper-scale 1:100 --exit 10,90px", "--width 20 --exit 1,1", "--distance 0,0,30,40=5 --exit 1,1"] {
        assert_eq!(Import::of("plan.svg", page(LAYERS), flags).scene, clean, "{flags}");
    }
}

#[test]
fn a_drawing_saved_another_way_gives_the_same_scene() {
    let (clean, text) = (import(LAYERS, "").scene, page(LAYERS));
    let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.replace("UTF-8", "windows-1252").chars().map(|letter| letter as u8).collect();
    let with_entities = text.replace("http://www.w3.org/2000/svg", "&ns;").replace(
        "?>",
        r#"?><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY ns "http://www.w3.org/2000/svg">]>"#,
    );
    let rewritten =
        [format!("\r\n{}", text.replace('\n', "\r\n")), text.replace("inkscape:label", "data-name"), with_entities];
    for bytes in rewritten.into_iter().map(String::into_bytes).chain([utf16, latin]) {
        assert_eq!(Import::of("plan.SVG", bytes, "--scale 10cm").scene, clean);
    }
}

#[test]
fn clones_keep_the_roles_of_their_parts_under_any_transform() {
    let clones = r##"<style>.gone { display: none }</style>
        <defs><g id="pair"><rect class="obstacle" width="10" height="20"/><rect class="gone obstacle" x="20" width="9" height="9"/></g>
        <symbol id="dot" viewBox="0 0 1 1"><rect class="obstacle" width="1" height="1"/></symbol></defs>
        <use xlink:href="#pair" x="50" y="10"/><use href="#pair" transform="translate(150 50) rotate(90) scale(2 1)"/>
        <use href="#dot" x="80" y="70" width="20" height="20"/><use href="other.svg#pair"/><image href="photo.png"/>"##;
    let plan = import(&format!("{HALL}{clones}"), "");
    assert_near(plan.area_m2(), 200.0 - 2.0 - 4.0 - 4.0);
    assert!(!plan.is_floor(5.5, 8.0) && !plan.is_floor(14.0, 4.0) && !plan.is_floor(9.0, 2.0));
    assert_mentions(&plan.said, &["clones of what is not in the file (1)", "images (1)"]);
}

#[test]
fn fill_rules_decide_what_is_a_hole() {
    let (same_way, other_way) = ("M60 30h20v20h-20z", "M60 30v20h20v-20z");
    for (rule, inner, is_hole) in
        [("nonzero", same_way, false), ("nonzero", other_way, true), ("evenodd", same_way, true)]
    {
        let block = format!(r#"<path class="obstacle" fill-rule="{rule}" d="M50 20h40v40h-40z {inner}"/>"#);
        assert_near(import(&format!("{HALL}{block}"), "").area_m2(), if is_hole { 188.0 } else { 184.0 });
    }
}

#[test]
fn the_users_layers_and_colours_say_what_is_what() {
    let drawing = r##"<rect width="200" height="100" fill="#333"/>
        <g id="Saal"><rect x="10" y="10" width="180" height="80" fill="#fc9"/></g>
        <path id="Trenner" d="M100 10v60" stroke="#333" stroke-width="2"/>
        <rect id="Tor" x="180" y="10" width="10" height="20" fill="#0a0"/>"##;
    let by_names = "--layer walkable=saal --layer wall=Tren* --layer exit=Tor";
    for flags in [by_names, "--colour wall=333 --colour floor=fac898 --colour exit=00aa00"] {
        let plan = import(drawing, flags);
        assert_near(plan.area_m2(), 144.0 - 1.2);
        assert!(plan.exits()[0].distance(DVec2::new(18.5, 8.0)) < 1e-3, "{flags}");
    }
}

#[test]
fn with_no_names_lines_are_walls_and_white_patches_are_doors() {
    let drawing = r##"<rect width="200" height="100" fill="white"/>
        <path d="M190 44V10H10V90H190V56" fill="none" stroke="black" stroke-width="2"/>
        <line x1="100" y1="10" x2="100" y2="90" stroke="black" stroke-width="2"/>
        <rect x="98" y="20" width="4" height="10" fill="white"/><rect x="50" y="50" width="5" height="5"/>"##;
    let plan = import(drawing, "--people 20");
    assert_near(plan.floor_along([10.0, 0.0], [10.0, 10.0]), 1.0);
    assert_near(plan.floor_along([19.0, 0.0], [19.0, 10.0]), 1.2);
    assert!(plan.is_floor(3.0, 3.0) && !plan.is_floor(5.25, 4.75) && !plan.is_floor(0.4, 5.0));
    assert_mentions(&plan.said, &["lines and dark areas are walls"]);
    assert_eq!(run(&plan.scene).counts(), [20]);
}

#[test]
fn a_drawing_that_cannot_be_read_says_why() {
    let doubling: String =
        (1..40).map(|n| format!(r##"<g id="g{n}"><use href="#g{0}"/><use href="#g{0}"/></g>"##, n - 1)).collect();
    let entity = format!(r#"<!DOCTYPE svg [<!ENTITY a "{}">]><svg>{}</svg>"#, "a".repeat(50_000), "&a;".repeat(50_000));
    let place = Workplace::empty();
    for (text, flags, phrase) in [
        (page(&format!("{}{}", "<g>".repeat(50_000), "</g>".repeat(50_000))), "", "limit of 100"),
        (page(&format!(r##"<defs><g id="g0"/>{doubling}</defs><use href="#g39"/>"##)), "", "limit of 400000 elements"),
        (page(r##"<g id="a"><use href="#a"/></g>"##), "", "holds itself"),
        (entity, "", "limit of 128 MB"),
        (page(r#"<rect id="floor" width="1e30" height="1"/>"#), "", "limit"),
        (page(HALL)[..300].to_owned(), "", "not well-formed XML"),
        ("<html/>".to_owned(), "", "not an SVG"),
        (page(r#"<image href="scan.png" width="9" height="9"/>"#), "", "no visible shapes"),
        (page(r#"<rect id="Saal" width="90" height="90" fill="pink"/>"#), "", "Names: `Saal`. Colours: ffc0cb"),
        (page(HALL), " --layer wall=Mauer", "`Mauer`"),
    ] {
        std::fs::write(place.path("plan.svg"), text).unwrap();
        place.assert_refuses(&format!("import plan.svg -o plan.ron --scale 0.1{flags}"), &[phrase]);
    }
}
